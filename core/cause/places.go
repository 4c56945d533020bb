package cause

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"infeas/core/cause/internal/score"
	"infeas/core/internal/phrase"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/text"
)

const mostPlaces, mostObservations = 3, 2

// candidate is a place that is yet to be ranked: members of one family that are in some conflict.
type candidate struct {
	score.Place
	members      []model.Member
	observations []observation
}

// candidates lists each family's part in the conflicts, and each part of that which an observation or a cure singles out.
func (s *search) candidates() (all []*candidate) {
	if s.independent == nil {
		s.independent = proofs{s.first}
	}
	conflicting := distinct(lists.Flat(s.independent, func(p *proof) []model.Member { return p.members }))
	seen := map[key]bool{}
	add := func(members []model.Member) {
		var sum key
		for _, k := range members {
			sum += keyPart(int(k.Kind), int32(k.Index))
		}
		if len(members) > 0 && members[0].Kind != model.KindSet && firstTime(seen, sum) {
			all = append(all, &candidate{members: members})
		}
	}
	for _, family := range s.labels.Fold(conflicting) {
		add(family)
	}
	observations := s.observed()
	for _, o := range observations {
		add(common(o.members, conflicting))
	}
	edited := make([][]model.Member, len(s.standing))
	for at, h := range s.standing {
		if edited[at] = editedMembers(h.Edits); len(s.labels.Fold(edited[at])) == 1 {
			add(common(edited[at], conflicting))
		}
	}
	for _, c := range all {
		c.observations = lists.Keep(observations, func(o observation) bool { return covers(o.members, c.members) })
		for at := range s.standing {
			if covers(edited[at], c.members) {
				c.Causes = append(c.Causes, at)
			}
		}
		s.describePlace(c)
	}
	return all
}

// common returns those of some members that are in a sorted list.
func common(members, sorted []model.Member) []model.Member {
	return lists.Keep(distinct(members), func(k model.Member) bool { return member.Among(sorted, k) })
}

// covers reports whether some members hold most of a place.
func covers(members, place []model.Member) bool { return 2*len(common(members, place)) > len(place) }

// observed returns the strongest observations of all passes, the strongest first.
func (s *search) observed() (all []observation) {
	for _, p := range s.passes {
		all = append(all, p.observations...)
	}
	// A default bound of 0 and a lone row are remarks on a member, which the traits of a place hold already.
	return strongest(slices.DeleteFunc(all, func(o observation) bool { return o.analyser.Member != nil && o.analyser.Kind == "" && o.strength < 1 }))
}

// strongest keeps a few dozen observations, and one for each analyser and first member.
func strongest(all []observation) []observation {
	const most = 40
	slices.SortStableFunc(all, func(a, b observation) int { return cmp.Compare(b.strength, a.strength) })
	type subject struct {
		analyser *analyser
		first    model.Member
		count    int
	}
	seen := map[subject]bool{}
	all = slices.DeleteFunc(all, func(o observation) bool {
		return len(o.members) == 0 || !firstTime(seen, subject{o.analyser, o.members[0], len(o.members)})
	})
	return all[:min(len(all), most)]
}

// describePlace gives a candidate its features.
func (s *search) describePlace(c *candidate) {
	add := func(name string, value float64) { c.Features.Either("place: "+name, value) }
	f, count := s.labels.Family(c.members[0]), float64(len(c.members))
	noted := map[*analyser]bool{}
	for at, o := range c.observations {
		if firstTime(noted, o.analyser) {
			c.Features.For("place: "+o.analyser.Name, 1)
		}
		c.Features.For("place: how far out of line", o.strength*indicator(at == 0))
	}
	add("its family is in every conflict", indicator(s.conflictsWith(f) == len(s.independent)))
	add("its family is in every known proof", indicator(lists.Every(s.proofs, func(p *proof) bool { return s.hasPart(p, f) })))
	c.Features.For("place: some edit there cures", indicator(slices.ContainsFunc(c.Causes, func(at int) bool { return s.standing[at].Cures })))
	add("many members", ramp(math.Log(count), 0, math.Log(100)))
	add("much of its family", count/float64(len(f.Members))*patternStrength(len(f.Members)))
	add("part of its family's conflicts", indicator(slices.ContainsFunc(f.Members, func(index int) bool {
		return !member.Among(c.members, memberOf(f, index)) && s.inConflict(memberOf(f, index))
	})))
	add("one of a kind", indicator(len(f.Members) == 1))
	shares := map[string]float64{}
	for at := range spread(len(c.members), sampledMembers) {
		for _, trait := range s.traits(c.members[at]) {
			shares[trait] += 1 / min(count, sampledMembers)
		}
	}
	for _, trait := range slices.Sorted(maps.Keys(shares)) {
		add(trait, shares[trait])
	}
}

const sampledMembers = 32

// traits lists what is true of a row or column.
func (s *search) traits(k model.Member) (traits []string) {
	add := func(trait string, holds bool) {
		if holds {
			traits = append(traits, trait)
		}
	}
	lower, upper := boundsOf(s.m, k)
	if k.Kind == model.KindColumn {
		held := func(side model.Side) bool {
			return slices.ContainsFunc(s.independent, func(p *proof) bool { return p.has(member.On(k, side)) })
		}
		add("columns", true)
		add("a bound of 0", held(model.Lower) && lower == 0)
		add("a bound of data", held(model.Lower) && lower != 0 || held(model.Upper) && !s.m.Columns[k.Index].Binary())
		return traits
	}
	row, f, side := &s.m.Rows[k.Index], s.labels.Family(k), sideOf(&s.m.Rows[k.Index])
	time := f.TimeDimension()
	add("equalities", lower == upper)
	add("upper limits", senseOf(row) == below)
	add("a right side of data", ordinary(side) && math.Abs(side) != 1)
	add("a right side of 1", math.Abs(side) == 1)
	add("coefficients of data", slices.ContainsFunc(row.Terms, func(t model.Term) bool { return math.Abs(t.Coef) != 1 }))
	add("one term", len(row.Terms) == 1)
	add("several families of columns", len(s.blocksOf(f).list) > 1)
	add("a balance of stocks", slices.ContainsFunc(row.Terms[:min(len(row.Terms), sampledMembers)], func(t model.Term) bool {
		return s.neighbourCoefficient(s.blockAt(k.Index, t.Col), entry{owner: k.Index, column: t.Col}) != 0
	}))
	add("a switch", slices.ContainsFunc(row.Terms, func(t model.Term) bool { return s.m.Columns[t.Col].Binary() && math.Abs(t.Coef) > 1 }) && side == 0)
	add("a long sum", len(row.Terms) > sampledMembers)
	add("the first period", time >= 0 && len(f.Dimensions[time].Values) >= fewestInTime && s.labels.Index(k)[time] == 0)
	return traits
}

func (s *survey) hasPart(p *proof, f *labels.Family) bool {
	return slices.ContainsFunc(p.members, func(k model.Member) bool { return s.labels.Family(k) == f })
}

func (s *search) conflictsWith(f *labels.Family) int {
	return lists.Count(s.independent, func(p *proof) bool { return s.hasPart(p, f) })
}

// places returns the best few candidates, one for each family. What a likely cause edits comes first.
func (s *search) places(candidates []*candidate, order []int, causes []Cause) (places []Place) {
	seen := map[*labels.Family]bool{}
	if len(causes) > 0 && causes[0].Likely {
		places = s.placesOfChange(&causes[0])
		for _, k := range editedMembers(causes[0].Edits) {
			seen[s.labels.Family(k)] = true
		}
	}
	for _, at := range order {
		if c := candidates[at]; len(places) < mostPlaces && firstTime(seen, s.labels.Family(c.members[0])) {
			facts := s.factsOf(c)
			if len(places) == 0 {
				facts = append(facts, s.partOf(c)...)
			}
			places = append(places, s.place(c.members, facts))
		}
	}
	return places
}

// placesOfChange returns the place that a cause edits, if it edits rows or columns that the model has.
func (s *survey) placesOfChange(c *Cause) []Place {
	members := editedMembers(slices.DeleteFunc(slices.Clone(c.Edits), func(e Edit) bool {
		return e.Member.Kind == model.KindSet || e.Member.Kind == model.KindColumn && e.Member.Index >= len(s.m.Columns)
	}))
	if len(members) == 0 {
		return nil
	}
	return []Place{s.place(members, []string{phrase.Choose(c.Fact == "", "It differs from the earlier model", c.Fact) + "."})}
}

func (s *survey) place(members []model.Member, observations []string) Place {
	p := Place{Observations: observations}
	var names []string
	for _, family := range s.labels.Fold(members) {
		names = append(names, phrase.Part(s.labels, family))
	}
	p.Title = text.SomeOf(names, mostPlaces)
	for _, k := range members {
		if k.Kind == model.KindRow {
			p.Rows = append(p.Rows, k.Index)
		} else {
			p.Columns = append(p.Columns, k.Index)
		}
	}
	return p
}

// factsOf returns the strongest observations of a place.
func (s *search) factsOf(c *candidate) (facts []string) {
	for _, o := range c.observations {
		fact := s.sentence(distinct(o.members), o.remark()) + "."
		if len(facts) < mostObservations && !slices.Contains(facts, fact) && (len(facts) == 0 || o.analyser.Numbers == nil && o.strength > remarkable) {
			facts = append(facts, fact)
		}
	}
	return facts
}

// partOf returns a sentence on a place's part in the conflicts, unless they are too small for that to say anything.
func (s *search) partOf(c *candidate) []string {
	const small = 8
	f := s.labels.Family(c.members[0])
	switch count, all := s.conflictsWith(f), len(s.independent); {
	case isNamed(f) && count > 1:
		return []string{fmt.Sprintf("%s is in %s independent conflicts.", f.Name, phrase.Choose(count == all, phrase.Choose(all == 2, "both", "each of "+text.Count(all)), fmt.Sprintf("%d of %d", count, all)))}
	case len(s.first.members) <= small:
		return nil
	case len(f.Members) > 1:
		return []string{fmt.Sprintf("The conflict needs %s of the %s of %s.", text.Count(len(c.members)), text.Counted(len(f.Members), f.Kind.String()), f.Name)}
	default:
		return []string{"The conflict needs it, and it is the only " + f.Kind.String() + " of its kind."}
	}
}
