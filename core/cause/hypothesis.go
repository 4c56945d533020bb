package cause

import (
	"math"
	"slices"

	"infeas/core/cause/internal/score"
	"infeas/core/labels"
	"infeas/core/model"
)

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
