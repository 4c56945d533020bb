package cause

import (
	"cmp"
	"context"
	"math"
	"slices"

	"infeas/core/cause/internal/score"
	"infeas/core/internal/numeric"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/core/solve"
	"infeas/internal/lists"
)

// search tries hypotheses on one model, the best first.
type search struct {
	*survey
	*trials
	// decide says whether some edits cure.
	decide func(context.Context, []Edit) solve.Answer
	// proofs holds all that are known, and first is the one that the hypotheses come from.
	proofs proofs
	first  *proof
	// independent holds proofs that have no row in common, once they were sought. Exhaustive says that there is no other.
	independent proofs
	exhaustive  bool
	// passes holds those that were made, one for each proof.
	passes []*pass
	// standing holds the hypotheses that cure or were not decided, and seen what each makes of the model.
	standing []*hypothesis
	seen     map[key]bool
	// best is the highest score of any account so far.
	best float64
	// certain, if set, is a cause that was found without a score: rounding, or several slips.
	certain *Cause
}

func newSearch(m *model.Model, o Options) *search {
	if o.Labels == nil {
		o.Labels = labels.New(m)
	}
	return searchOf(newSurvey(m, o.Labels), newTrials(m, cmp.Or(o.Tolerance, model.DefaultTolerance)))
}

func searchOf(survey *survey, t *trials) *search {
	s := &search{survey: survey, trials: t, seen: map[key]bool{}}
	s.decide = s.decideFeasible
	return s
}

// start picks the proof to work from, and reports whether there is one.
func (s *search) start() bool {
	s.first = s.proofs.shortest()
	return s.first != nil
}

// run looks for a cause of at most so many slips.
func (s *search) run(ctx context.Context, slips int) {
	p := s.passOver(ctx, s.first)
	if s.m.Fragment {
		return
	}
	if c, found := s.rounding(ctx, s.first); found {
		s.certain = &c
		return
	}
	// No formula is at fault in a row that has no terms.
	if k := s.first.members[0]; k.Kind != model.KindRow || !s.isEmpty(k.Index) {
		p.overFamilies(ctx, false)
	}
	// Numbers that are plainly odd come first, as their trials are the cheapest.
	plain, others := lists.Partition(p.hypotheses, func(h *hypothesis) bool { return h.odd && h.promise() > 0 })
	s.tryInTurn(ctx, plain)
	s.tryInTurn(ctx, others)
	if tried := len(p.hypotheses); !slices.ContainsFunc(s.standing, func(h *hypothesis) bool { return h.Cures && h.odd }) {
		if p.overFamilies(ctx, true); len(p.hypotheses) > tried {
			s.left = max(s.left, s.each)
			s.tryInTurn(ctx, p.hypotheses[tried:])
		}
	}
	if !s.settled() {
		s.findIndependent(ctx)
		s.tryHarder(ctx)
		s.noteOptima(ctx)
	}
	if slips > 1 && !s.settled() {
		s.certain = s.several(ctx, slips)
	}
}

func (s *search) passOver(ctx context.Context, of *proof) *pass {
	p := newPass(s.survey, of, of.members)
	p.overMembers(ctx)
	s.passes = append(s.passes, p)
	return p
}

// weighed returns the accounts of the model that stand so far.
func (s *search) weighed() score.Case {
	c := score.Case{NoSlip: s.noSlipFeatures()}
	for _, h := range s.standing {
		weighed := score.Cause{Features: h.features, Assertable: h.Cures && !h.ordinary}
		for at, other := range s.standing {
			if other == h || h.agrees(other) {
				weighed.Agrees = append(weighed.Agrees, at)
			}
		}
		c.Causes = append(c.Causes, weighed)
	}
	return c
}

// beyondDoubt is the chance from which no more evidence is worth its cost.
const beyondDoubt = 0.9

// settled reports whether it is beyond doubt which numbers are at fault, be they a slip or ordinary data.
func (s *search) settled() bool {
	c := s.weighed()
	v := score.Fitted.Judge(&c)
	return v.Chance >= beyondDoubt && s.standing[v.Order[0]].Cures && s.standing[v.Order[0]].Scope != Formula
}

const (
	// furthestBehind is how far a hypothesis may score below the best account and still be tried.
	furthestBehind = 7.0
	// unexaminedHope is about the most that examining adds to the score of a slip in a formula.
	unexaminedHope = 3.0
)

func (h *hypothesis) needsExamining() bool {
	return !h.examined && (h.Scope == Series || h.Scope == Formula)
}

// promise is the score of a hypothesis, with the hope of what is not yet known.
func (h *hypothesis) promise() float64 {
	return score.Fitted.Of(h.features) + unexaminedHope*indicator(!h.examined && h.Scope == Formula)
}

// tryInTurn tries the hypotheses that could still matter, the most promising first.
func (s *search) tryInTurn(ctx context.Context, hypotheses []*hypothesis) {
	byScore := func(a, b *hypothesis) int { return cmp.Compare(b.Score, a.Score) }
	for _, h := range hypotheses {
		h.Score = h.promise()
	}
	queue := slices.SortedStableFunc(slices.Values(hypotheses), byScore)
	for len(queue) > 0 && queue[0].Score >= s.best-furthestBehind && !s.spent(ctx) {
		h := queue[0]
		if queue = queue[1:]; !s.screen(h) {
			continue
		}
		if h.needsExamining() && len(h.amounts) <= 1 {
			s.examine(ctx, h)
			h.Score = h.promise()
			at, _ := slices.BinarySearchFunc(queue, h, byScore)
			queue = slices.Insert(queue, at, h)
		} else if s.test(ctx, h) {
			s.standing, s.best = append(s.standing, h), max(s.best, score.Fitted.Of(h.features))
			if s.settled() {
				s.left = min(s.left, numeric.OtherCauses.For(s.m))
			} else if h.Cures && h.odd {
				s.left = min(s.left, numeric.RivalCauses.For(s.m))
			}
		}
	}
}

// tryHarder gives a longer trial to the best hypothesis, if it was not decided and may be likely.
func (s *search) tryHarder(ctx context.Context) {
	work := numeric.LongTrial.For(s.m)
	scoreIfCures := func(h *hypothesis) float64 {
		return score.Fitted.Of(h.features) - score.Fitted[undecided]*indicator(!h.Cures)
	}
	if len(s.standing) == 0 {
		return
	}
	h := slices.MaxFunc(s.standing, func(a, b *hypothesis) int { return cmp.Compare(scoreIfCures(a), scoreIfCures(b)) })
	if h.Cures || scoreIfCures(h) < 1 {
		return
	}
	s.left = max(s.left, work)
	switch a := s.ask(ctx, Apply(s.m, h.Edits), solve.Question{MaxWork: work}); a.Status {
	case model.Feasible:
		h.Cures, h.Point = true, a.Point
		h.features = slices.DeleteFunc(h.features, func(f score.Feature) bool { return f.Name == undecided })
	case model.Infeasible:
		s.standing = slices.DeleteFunc(s.standing, func(other *hypothesis) bool { return other == h })
	default:
	}
}

const undecided = "not known to cure"

// screen moves a hypothesis on to its first amount that no proof refutes, and reports whether there is one.
func (s *search) screen(h *hypothesis) bool {
	for ; len(h.amounts) > 0; h.amounts = h.amounts[1:] {
		h.amount, h.Edits = h.amounts[0], h.at(h.amounts[0])
		if s.left -= numeric.EditWork * int64(len(h.Edits)); len(h.Edits) > 0 && s.proofs.refuting(h.Edits) == nil {
			return true
		}
		h.short = h.amount
	}
	return h.at == nil && s.proofs.refuting(h.Edits) == nil
}

// test tries a hypothesis on the whole model, at one amount after another, and reports whether it stands.
func (s *search) test(ctx context.Context, h *hypothesis) bool {
	if h.Scope != Number {
		s.findIndependent(ctx)
	}
	for s.screen(h) && !s.spent(ctx) {
		a := s.decide(ctx, h.Edits)
		if a.Status != model.Infeasible {
			h.Cures, h.Point = a.Status == model.Feasible, a.Point
			h.features.Against(undecided, indicator(!h.Cures))
			if h.needsExamining() {
				s.examine(ctx, h)
			}
			return (h.tried == nil || h.tried()) && firstTime(s.seen, s.fingerprint(h.Edits))
		}
		if len(h.amounts) <= 1 {
			break
		}
		h.short, h.amounts = h.amount, h.amounts[1:]
	}
	return false
}

// decideFeasible tries some edits, on the linear relaxation first, since its ray refutes many other hypotheses.
func (s *search) decideFeasible(ctx context.Context, edits []Edit) (a solve.Answer) {
	edited := Apply(s.m, edits)
	if edited.Discrete() {
		a = s.ask(ctx, edited, solve.Question{MaxWork: s.each, Relaxation: true})
	}
	if a.Status != model.Infeasible {
		a = s.try(ctx, edited)
	}
	s.proofs.learn(s.m, edits, a)
	return a
}

// shrink looks for the least amount that cures, to two digits, by bisection between one that does and one that does not.
func (s *search) shrink(ctx context.Context, h *hypothesis) {
	const mostTrials = 8
	s.left = max(s.left, s.each)
	for trial := 0; h.least && h.Cures && trial < mostTrials; trial++ {
		middle := math.Sqrt(h.amount * h.short)
		unit := max(1, math.Pow(10, math.Floor(math.Log10(middle))-1))
		if middle = unit * math.Ceil(middle/unit); middle >= h.amount {
			middle -= unit
		}
		if middle <= h.short {
			return
		}
		edits, a := h.at(middle), solve.Answer{Status: model.Infeasible}
		if s.proofs.refuting(edits) == nil {
			a = s.decide(ctx, edits)
		}
		switch a.Status {
		case model.Feasible:
			h.amount, h.Edits, h.Point = middle, edits, a.Point
		case model.Infeasible:
			h.short = middle
		default:
			return
		}
	}
}
