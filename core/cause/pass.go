package cause

import (
	"context"
	"math"
	"slices"
	"sync"

	"infeas/core/internal/numeric"
	"infeas/core/internal/phrase"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// trouble is what a hypothesis must end: a conflict, or an unbounded ray.
type trouble interface {
	// survives reports whether the trouble outlasts some edits.
	survives(edits []Edit) bool
	// involves reports whether an edit to a row or column could bear on it.
	involves(k model.Member) bool
	// needed returns the share of the edits' effect that it takes to end it, or NaN if that cannot be told.
	needed(edits []Edit) float64
}

// observation is a fact about some rows or columns of one family, which holds whatever the mistake is.
type observation struct {
	analyser *analyser
	members  []model.Member
	// strength is how far the fact is from what is usual, from 0 to 1.
	strength float64
	// remark follows the members' name in a sentence.
	remark func() string
}

// pass runs the analysers on one trouble.
type pass struct {
	*survey
	trouble
	members []model.Member
	// analyser is the one that is running.
	analyser     *analyser
	hypotheses   []*hypothesis
	observations []observation

	// loneMembers counts the members that are alone in their families.
	loneMembers func() int

	lines map[*line]bool
	runs  map[*int]bool
	// done holds what an analyser has dealt with already.
	done map[visit]bool
}

// visit is an analyser's own number for something in a family.
type visit struct {
	analyser *analyser
	family   *labels.Family
	number   key
}

func newPass(s *survey, t trouble, members []model.Member) *pass {
	lone := sync.OnceValue(func() int { return lists.Count(members, s.isLone) })
	return &pass{survey: s, trouble: t, members: members, loneMembers: lone, lines: map[*line]bool{}, runs: map[*int]bool{}, done: map[visit]bool{}}
}

func firstTime[K comparable](seen map[K]bool, k K) bool {
	first := !seen[k]
	seen[k] = true
	return first
}

// first reports whether the running analyser meets something for the first time.
func (p *pass) first(f *labels.Family, number key) bool {
	return firstTime(p.done, visit{p.analyser, f, number})
}

func (p *pass) each(run func(*analyser)) {
	for _, p.analyser = range analysers {
		run(p.analyser)
	}
}

// mostNumberedTerms bounds the terms of a conflict's numbered rows that are worth
// a look. Among more, with no true siblings, some always seem odd by chance.
const mostNumberedTerms = 150

// overMembers runs the analysers of single rows and columns, and of their numbers.
func (p *pass) overMembers(ctx context.Context) {
	numberedTerms := 0
	for _, k := range p.members {
		if k.Kind == model.KindRow && p.labels.Family(k).Numbered {
			numberedTerms += len(p.m.Rows[k.Index].Terms)
		}
	}
	for _, k := range p.members {
		if ctx.Err() != nil {
			return
		}
		if k.Side.IsBound() && p.m.GeneralOf(k) == nil {
			p.overNumbers(p.boundTable(k), placeOf(p.labels.Family(k), k.Index))
			p.each(func(a *analyser) {
				if a.Member != nil {
					a.Member(p, k)
				}
			})
		}
		if k.Kind == model.KindRow && (!p.labels.Family(k).Numbered || numberedTerms <= mostNumberedTerms) {
			p.overRow(k.Index)
		}
	}
}

func (p *pass) overRow(row int) {
	p.each(func(a *analyser) {
		if a.Row != nil {
			a.Row(p, row)
		}
	})
	for _, b := range p.blocksOf(p.labels.Family(rowAt(row))).list {
		from, to := b.termsOf(row)
		for place := from; place < to; place++ {
			p.termTables(b)
			p.overNumbers(b.tableOf[place], b.placeIn[place])
		}
	}
}

// overNumbers runs the analysers on one entry of a table, and on each series that holds it.
func (p *pass) overNumbers(t *table, place int) {
	for _, gr := range p.groupsOf(t, place) {
		p.each(func(a *analyser) {
			if a.Numbers != nil {
				a.Numbers(p, gr)
			}
		})
	}
}

// overFamilies runs the analysers of formulas on the families that are large, or on those that are not.
func (p *pass) overFamilies(ctx context.Context, large bool) {
	seen := map[familySide]bool{}
	for _, k := range p.members {
		f := p.labels.Family(k)
		if k.Kind == model.KindRow {
			k.Side = model.Lower
		}
		if !firstTime(seen, familySide{f, k.Side}) || p.isLarge(f) != large {
			continue
		}
		p.each(func(a *analyser) {
			switch {
			case ctx.Err() != nil:
			case k.Kind == model.KindRow && a.Rows != nil:
				a.Rows(p, f)
			case k.Kind == model.KindColumn && a.Columns != nil:
				a.Columns(p, f, k.Side)
			}
		})
	}
	p.each(func(a *analyser) {
		if a.Whole != nil && !large {
			a.Whole(p)
		}
	})
}

func (s *survey) isLarge(f *labels.Family) bool {
	return f.Kind == model.KindRow && lists.Sum(f.Members, func(i int) int { return len(s.m.Rows[i].Terms) }) > numeric.PromptFormulaTerms
}

// rowFamilies lists the families of the trouble's rows that are not large.
func (p *pass) rowFamilies() (families []*labels.Family) {
	seen := map[*labels.Family]bool{}
	for _, k := range p.members {
		if f := p.labels.Family(k); k.Kind == model.KindRow && firstTime(seen, f) && !p.isLarge(f) {
			families = append(families, f)
		}
	}
	return families
}

// involved keeps those of a family's members that have a part in the trouble.
func (p *pass) involved(f *labels.Family) []int {
	return lists.Keep(f.Members, func(index int) bool { return p.involves(memberOf(f, index)) })
}

func (p *pass) observe(members []model.Member, strength float64, remark func() string) {
	// The families of a fragment are cut short, so nothing in them is rare.
	if p.m.Fragment && p.analyser.Member == nil {
		return
	}
	p.observations = append(p.observations, observation{p.analyser, members, strength, remark})
}

// sentence states a remark of some members, without the full stop.
func (s *survey) sentence(members []model.Member, remark string) string {
	return phrase.Part(s.labels, members) + " " + remark
}

// ramp rises from 0 to 1 as a value goes from low to high.
func ramp(v, low, high float64) float64 { return max(0, min(1, (v-low)/(high-low))) }

// ratioFeature maps a likelihood ratio to between −1 and 1.
func ratioFeature(ratio float64) float64 {
	const decisive = 30
	return max(-1, min(1, math.Log(ratio)/math.Log(decisive)))
}

// editedMembers lists the rows or columns that some edits change, once each.
func editedMembers(edits []Edit) []model.Member {
	return distinct(lists.Map(edits, func(e Edit) model.Member { return e.Member }))
}

// distinct returns the rows and columns of some members, in order and once each.
func distinct(members []model.Member) []model.Member {
	members = lists.Map(members, func(k model.Member) model.Member { return member.On(k, model.Lower) })
	slices.SortFunc(members, model.Member.Compare)
	return slices.Compact(members)
}

func membersOf(f *labels.Family, indices []int) []model.Member { return member.Owners(f.Kind, indices) }
