package cause

import (
	"fmt"
	"slices"

	"infeas/core/internal/phrase"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// This file holds the analysers of rows that should not exist.

func dropRows(rows []int) []Edit {
	return lists.Map(rows, func(i int) Edit { return boundsEdit(rowAt(i), -model.Inf, model.Inf) })
}

// dropping returns the hypothesis that some rows of a family should not exist.
func (p *pass) dropping(f *labels.Family, rows []int) *hypothesis {
	scope := Series
	if len(rows) == 1 {
		scope = Number
	} else if len(rows) == len(f.Members) {
		scope = Formula
	}
	h := p.newHypothesis(f, scope, dropRows(rows))
	h.mended = func() string { return phrase.Choose(len(h.Edits) == 1, "without the row", "without those rows") }
	return h
}

// where keeps the rows of a family whose index meets a condition.
func (s *survey) where(f *labels.Family, holds func(index []int32) bool) []int {
	return lists.Keep(f.Members, func(i int) bool { return holds(s.labels.Index(rowAt(i))) })
}

// guessStaleRule proposes that a whole family should not exist. Which of two rules is the stale one
// does not show in one version of a model, so this is never more than a possibility.
func guessStaleRule(p *pass, f *labels.Family) {
	if f.Numbered {
		return
	}
	h := p.dropping(f, f.Members)
	h.ordinary = true
	remark := phrase.Choose(len(f.Members) == 1, "is a rule of its own", "is a rule of "+text.Counted(len(f.Members), "row"))
	if a, b, opposed := p.opposed(); opposed && p.labels.Family(a) != p.labels.Family(b) {
		remark = "says the opposite of " + phrase.Choose(p.labels.Family(a) == f, p.labels.Family(b).Name, p.labels.Family(a).Name) + " about the same sum"
		h.features.For(h.own("meets its opposite"), 1)
	}
	h.says(remark, h.mended())
	h.features.Either(h.own("one row"), indicator(len(f.Members) == 1))
	h.features.Against(h.own("equalities"), indicator(senseOf(&p.m.Rows[f.Members[0]]) == equal))
	p.propose(h)
}

// guessSurplusRows proposes that a family was made for index values that it should leave out: one value, or all from some time on.
func guessSurplusRows(p *pass, f *labels.Family) {
	const mostValues = 3
	if !isNamed(f) {
		return
	}
	involved := p.involved(f)
	for _, d := range varying(f) {
		var values []int32
		for _, i := range involved {
			values = append(values, p.labels.Index(rowAt(i))[d])
		}
		slices.Sort(values)
		values = slices.Compact(values)
		for _, value := range values {
			ends := f.Dimensions[d].Kind != labels.Plain && (value == 0 || int(value) == len(f.Dimensions[d].Values)-1)
			if lacking := p.lacking(f, d, value); len(values) <= mostValues || ends || lacking != nil {
				p.proposeSlice(f, d, value, ends, lacking)
			}
		}
		if f.Dimensions[d].Kind != labels.Plain && len(values) == 1 {
			p.proposeTail(f, d, values[0])
		}
	}
	p.proposeZeroLimits(f)
}

func (p *pass) proposeSlice(f *labels.Family, d int, value int32, ends bool, lacking *labels.Family) {
	rows := p.where(f, func(index []int32) bool { return index[d] == value })
	remark := "is made for " + f.Dimensions[d].Values[value] + " too"
	h := p.dropping(f, rows)
	h.features.For(h.own("a first or last index"), indicator(ends))
	h.features.Against(h.own("equalities"), indicator(senseOf(&p.m.Rows[rows[0]]) == equal))
	pinned := p.pinnedAt(f.Dimensions[d].Values[value])
	if lacking != nil {
		remark += ", which " + phrase.Choose(lacking == f, "its other index", lacking.Name) + " leaves out"
	} else if pinned != "" {
		remark += ", though " + pinned + " alone of its family is fixed"
	}
	// Each of its rows closes another way out, so the conflict needs most of them.
	needed := float64(len(lists.Keep(rows, func(i int) bool { return p.involves(rowAt(i)) }))) / float64(len(rows))
	h.features.For(h.own("a special index"), indicator(lacking != nil || pinned != ""))
	p.proposeObserved(h.says(remark, h.mended()), indicator(lacking != nil || pinned != "")*max(remarkable, ramp(needed, 0.5, 1)*patternStrength(len(rows))*indicator(senseOf(&p.m.Rows[rows[0]]) != equal)))
}

// pinnedAt names a column of the trouble that has a value for its index, if it is the only one of its family that is fixed.
func (p *pass) pinnedAt(value string) string {
	fixed := p.idleness().fixed
	for _, k := range p.members {
		if k.Kind == model.KindRow && len(p.m.Rows[k.Index].Terms) == 1 {
			k = columnAt(p.m.Rows[k.Index].Terms[0].Col)
		}
		if f := p.labels.Family(k); k.Kind == model.KindColumn && fixed[k.Index] && isNamed(f) && slices.Equal(p.labels.Values(k), []string{value}) &&
			!slices.ContainsFunc(f.Members, func(j int) bool { return fixed[j] && j != k.Index }) {
			return p.labels.Label(k)
		}
	}
	return ""
}

// lacking returns a family of rows with a dimension that has all the values of one of f's, but for one.
func (s *survey) lacking(f *labels.Family, d int, value int32) *labels.Family {
	values := f.Dimensions[d].Values
	if f.Dimensions[d].Kind == labels.Time || len(values) <= fewestAlike+1 {
		return nil
	}
	for _, g := range s.labels.Families(model.KindRow) {
		for _, other := range g.Dimensions {
			if len(other.Values) != len(values)-1 {
				continue
			}
			if positions, shared := positionsIn(f.Dimensions[d], other); shared == len(other.Values) && positions[value] < 0 {
				return g
			}
		}
	}
	return nil
}

// proposeTail proposes that a family should stop early. It starts from a time in trouble, and goes back until that cures.
func (p *pass) proposeTail(f *labels.Family, d int, from int32) {
	const mostTries = 24
	values := f.Dimensions[d].Values
	var starts []float64
	for start := from; 2*int(start) >= len(values) && len(starts) < mostTries; start-- {
		starts = append(starts, float64(start))
	}
	if starts == nil {
		return
	}
	h := p.dropping(f, nil).tries(func(start float64) []Edit {
		return dropRows(p.where(f, func(index []int32) bool { return index[d] >= int32(start) }))
	}, starts...)
	h.Edits, h.Scope, h.amount = h.at(starts[0]), Series, starts[0]
	h.remark = func() string { return "is made for every index from " + values[int(h.amount)] + " on" }
	h.tried = func() bool { return int(h.amount) < len(values)-1 }
	h.features.Either(h.own("the last periods"), 1)
	// A rule that runs past the horizon asks for what another rule forbids there.
	a, b, opposed := p.opposed()
	p.proposeObserved(h, indicator(opposed && sideOf(&p.m.Rows[p.involved(f)[0]]) != 0 && p.m.Bound(a)*p.m.Bound(b) == 0 && len(values)-int(from) > fewestAlike))
}

// proposeZeroLimits proposes that the rows which forbid a sum should not exist, where the others of their family allow some of it.
func (p *pass) proposeZeroLimits(f *labels.Family) {
	forbidding := slices.DeleteFunc(slices.Clone(f.Members), func(i int) bool {
		row := &p.m.Rows[i]
		return row.Upper != 0 || row.Lower == 0 || len(row.Terms) == 0 || slices.ContainsFunc(row.Terms, func(t model.Term) bool { return t.Coef < 0 || p.m.Columns[t.Col].Lower != 0 })
	})
	if others := len(f.Members) - len(forbidding); others > 0 && len(forbidding) > 0 {
		h := p.dropping(f, forbidding)
		h.says("allows nothing at all"+phrase.InHowMany(p.labels, membersOf(f, forbidding))+unlike(others, "allows some", "allow some"), h.mended())
		h.features.Either(h.own("limits of 0"), 1)
		h.features.For(h.own("mostly limits of 0"), float64(len(forbidding))/float64(len(f.Members)))
		if p.propose(h) {
			p.observe(membersOf(f, forbidding), remarkable, h.remark)
		}
	}
}

// guessSelfPairs proposes that the rows which have one value in two places of their index should not exist.
func guessSelfPairs(p *pass) {
	var all []int
	var first *labels.Family
	collapsed := 0.0
	for _, f := range p.rowFamilies() {
		rows := p.selfPairs(f)
		if !slices.ContainsFunc(rows, func(i int) bool { return p.involves(rowAt(i)) }) {
			continue
		}
		// A formula that is meant for two items has fewer terms on one, as they cancel or add up.
		usual := median(lists.Map(f.Members, func(i int) float64 { return float64(len(p.m.Rows[i].Terms)) }))
		collapsed += float64(lists.Count(rows, func(i int) bool { return float64(len(p.m.Rows[i].Terms)) < usual && len(p.m.Rows[i].Terms) > 0 }))
		if all = append(all, rows...); first == nil {
			first = f
		}
	}
	if first != nil {
		h := p.dropping(first, all)
		p.proposeObserved(h.says(fmt.Sprintf("pairs an item with itself in %s of the %s of %s", text.Count(len(p.selfPairs(first))), text.Counted(len(first.Members), "row"), first.Name), h.mended()), max(remarkable, collapsed/float64(len(all))))
	}
}

// selfPairs returns the rows of a family that have the same value in two dimensions over one set of items.
func (s *survey) selfPairs(f *labels.Family) []int {
	for _, a := range varying(f) {
		for _, b := range varying(f) {
			first, second := f.Dimensions[a], f.Dimensions[b]
			positions, shared := positionsIn(first, second)
			// Two counts, such as days and shifts, share values by chance. Over one set they have as many.
			if a < b && shared >= max(len(first.Values), len(second.Values))-int(indicator(first.Kind == labels.Plain)) {
				return s.where(f, func(index []int32) bool { return positions[index[a]] == index[b] })
			}
		}
	}
	return nil
}
