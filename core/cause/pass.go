package cause

import (
	"context"
	"math"
	"slices"

	"infeas/core/cause/internal/score"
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
	return &pass{survey: s, trouble: t, members: members, lines: map[*line]bool{}, runs: map[*int]bool{}, done: map[visit]bool{}}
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

// hypothesis is a cause that is yet to be tried.
type hypothesis struct {
	Cause
	analyser *analyser
	features score.Features
	// remark says what the edited members are like now, and mended what the edits make of them.
	remark, mended func() string
	// ordinary says that it is never asserted: correct data may well look like this, or the edit is seldom the true mend.
	ordinary bool
	// at, if set, gives the edits for an amount. Until the hypothesis is tried, Edits then need
	// hold only those that bear on the trouble. Amounts are tried in turn until one cures.
	at      func(amount float64) []Edit
	amounts []float64
	// amount is the one that Edits stand for, and short the last that was proved not to cure.
	amount, short float64
	// tried, if set, adds the features that follow from the amount, and reports whether the hypothesis stands.
	tried func() bool
	// odd says that it rests on numbers or terms that are unlike more than two siblings.
	odd bool
	// observed is the strength of the observation that it rests on.
	observed float64
	// least asks for the least amount that cures, if the hypothesis is shown.
	least bool
	// examined says that the features that take a copy of the model were added.
	examined bool
}

// newHypothesis starts one for the running analyser.
func (p *pass) newHypothesis(f *labels.Family, scope Scope, edits []Edit) *hypothesis {
	return &hypothesis{Cause: Cause{Kind: p.analyser.Kind, Scope: scope, Edits: edits, Evidence: Evidence{Family: f}}, analyser: p.analyser}
}

// says gives a hypothesis a wording that does not depend on its trial.
func (h *hypothesis) says(remark, mended string) *hypothesis {
	h.remark, h.mended = func() string { return remark }, func() string { return mended }
	return h
}

// tries gives a hypothesis amounts to try.
func (h *hypothesis) tries(at func(float64) []Edit, amounts ...float64) *hypothesis {
	h.at, h.amounts = at, amounts
	return h
}

// doubt adds a sign that the edits cure only by switching something off. It counts as far as no observation speaks for them.
func (h *hypothesis) doubt(name string, value float64) {
	h.features.Against(name, value*(1-h.observed))
}

// own returns the name of a feature that has a weight of its own for the hypothesis's analyser.
func (h *hypothesis) own(name string) string { return h.analyser.Name + ": " + name }

// propose keeps a hypothesis if it ends the trouble, and reports whether it does.
func (p *pass) propose(h *hypothesis) bool {
	if len(h.Edits) == 0 || p.survives(h.Edits) {
		return false
	}
	h.features.Either(p.analyser.Name, 1)
	h.features.Either("in a series", indicator(h.Scope == Series)*(1-h.observed))
	h.features.Either("in a formula", indicator(h.Scope == Formula)*(1-h.observed))
	if h.Evidence.Family != nil && h.Evidence.Family.Numbered {
		// Its members may have nothing in common, so only what is plainly unlike them is asserted.
		h.features.Against("in rows or columns that are only numbered", 1)
		h.ordinary = h.ordinary || !h.odd && h.observed < 1
	}
	p.hypotheses = append(p.hypotheses, h)
	return true
}

// proposeObserved is propose for a hypothesis whose remark is an observation of some strength.
func (p *pass) proposeObserved(h *hypothesis, strength float64) {
	h.observed = strength
	h.features.For("rests on an observation", strength)
	if p.propose(h) && strength > 0 {
		p.observe(p.ownMembers(h, h.all()), strength, h.remark)
	}
}

// ownMembers lists the rows or columns of a hypothesis's family that some edits change.
func (s *survey) ownMembers(h *hypothesis, edits []Edit) []model.Member {
	return slices.DeleteFunc(editedMembers(edits), func(k model.Member) bool { return s.labels.Family(k) != h.Evidence.Family })
}

// leastEvidence is the likelihood ratio from which numbers or terms count as unlike their siblings.
const leastEvidence = 3

// proposeOdd is propose for what is unlike its siblings, by a likelihood ratio. Chance is the
// probability that a slip in the family falls on this part of it. If the ratio is more than chance
// gives among so many parts, the difference is an observation too.
func (p *pass) proposeOdd(h *hypothesis, ratio, chance float64) {
	const moderate, extreme, leastStriking, fewSiblings = 5, 15, 1.5, 10
	evidence := math.Log(ratio)
	h.odd = ratio > fewSiblings
	h.features.For("unlike its siblings", ramp(evidence, 0, moderate))
	h.features.For("far from its siblings", ramp(evidence, moderate, extreme))
	h.features.Against("one place among many", ramp(-math.Log(chance), 0, extreme))
	if ratio >= leastEvidence && p.propose(h) && ratio*math.Sqrt(chance) >= leastStriking {
		p.observe(editedMembers(h.all()), 1-math.Exp(-(evidence+math.Log(chance)/2)/leastStriking/2), h.remark)
	}
}

// all returns the whole of the edits for the current amount.
func (h *hypothesis) all() []Edit {
	if h.at != nil {
		return h.at(h.amount)
	}
	return h.Edits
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
