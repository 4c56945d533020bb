package cause

import (
	"context"
	"math"
	"slices"

	"infeas/core/cause/internal/score"
	"infeas/core/internal/numeric"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/core/solve"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// This file holds the features that any hypothesis has, and that take solves or a copy of the model.

// manyConflicts is the number of independent conflicts from which the trouble counts as widespread.
const manyConflicts = 5

// findIndependent finds a few proofs with no row in common, once. It takes them from those known, or else from brief trials.
func (s *search) findIndependent(ctx context.Context) {
	if s.independent != nil || s.first == nil {
		return
	}
	var without []Edit
	next := func() *proof { return s.proofs.in(s.m, nil).refuting(without) }
	for p := s.first; p != nil && !slices.ContainsFunc(s.independent, p.sameAs); p = next() {
		if s.independent = append(s.independent, p); len(s.independent) == manyConflicts {
			return
		}
		without = slices.Concat(without, s.withdrawing(p))
		if next() == nil {
			a := s.glance(ctx, Apply(s.m, without), s.first)
			s.proofs.learn(s.m, nil, a)
			s.exhaustive = a.Status == model.Feasible
		}
	}
}

func (p *proof) sameAs(other *proof) bool { return slices.Equal(p.members, other.members) }

// withdrawing returns the edits that take away the rows of a proof, or its columns' bounds if it has no rows.
func (s *survey) withdrawing(p *proof) (edits []Edit) {
	for _, k := range p.members {
		if k.Kind == p.members[0].Kind && k.Side.IsBound() {
			edits = append(edits, boundsEdit(k, -model.Inf, model.Inf))
		}
	}
	return slices.Compact(edits)
}

// breadth rises from 0 for one independent conflict to 1 for many.
func (s *search) breadth() float64 { return ramp(float64(len(s.independent)), 1, manyConflicts) }

// inConflict reports whether a row or column is in an independent conflict.
func (s *search) inConflict(k model.Member) bool {
	return slices.ContainsFunc(s.independent, func(p *proof) bool {
		return p.involves(member.On(k, model.Lower)) || p.has(member.On(k, model.Integer))
	})
}

// examine adds the features of a slip in many numbers. A wrong formula seldom troubles only a few of its rows.
func (s *search) examine(ctx context.Context, h *hypothesis) {
	const fewShare, grossMiss = 0.02, 30
	h.examined, s.left = true, s.left-s.setUp
	edited := Apply(s.m, h.Edits)
	if h.resizes() || h.Kind == BigM {
		s.noteScale(h, edited)
	}
	s.notePurpose(h, edited)
	s.findIndependent(ctx)
	if h.resizes() && h.Kind != Doubled {
		h.features.For("a gross miss", ramp(math.Log(s.missFactor()), math.Log(2), math.Log(grossMiss)))
	}
	members := editedMembers(h.Edits)
	h.features.For("many conflicts", s.breadth()*patternStrength(len(members)))
	if troubled := lists.Keep(members, func(k model.Member) bool { return s.inConflict(k) }); s.exhaustive {
		h.doubt("little of it is in any conflict", ramp(math.Log(float64(len(members))/float64(len(troubled))), 0, -math.Log(fewShare)))
	}
}

// missFactor returns what a proof asks for over what it allows: the sum of its terms that widen
// the gap, over that of those which narrow it. It is NaN for a proof without multipliers.
func (p *proof) missFactor() float64 {
	if p.rows == nil {
		return math.NaN()
	}
	size, gap := p.sum.finite.Size(), p.sum.gap()
	return (size + gap) / max(size-gap, 0)
}

// missFactor returns the median of those of the independent proofs, or that of the first if they were not sought.
func (s *search) missFactor() float64 {
	var factors []float64
	for _, p := range s.independent {
		if p.rows != nil {
			factors = append(factors, p.missFactor())
		}
	}
	if factors == nil && s.first != nil {
		return s.first.missFactor()
	} else if factors == nil {
		return math.NaN()
	}
	return median(factors)
}

// noSlipFeatures returns what speaks for and against there being no slip.
func (s *search) noSlipFeatures() (features score.Features) {
	const modest, large = 3, 1000
	features.Either("no slip", 1)
	if s.first == nil {
		return features
	}
	miss := s.missFactor()
	features.For("no slip: a modest miss", 1-ramp(math.Log(miss), 0, math.Log(modest)))
	features.Against("no slip: nothing is allowed", indicator(math.IsInf(miss, 1)))
	features.Either("no slip: it needs whole numbers", indicator(s.first.rows == nil))
	features.Against("no slip: many conflicts", s.breadth())
	features.Either("no slip: a large conflict", ramp(math.Log(float64(len(s.first.members))), 0, math.Log(large)))
	features.Against("no slip: a cure rests on an observation", lists.Most(s.standing, func(h *hypothesis) float64 { return h.observed * indicator(h.Cures) }))
	return features
}

// noteOptima adds the features that say how sensible a model each cure leaves, from the optimum of its
// relaxation. A true mend leaves its rows able to bind, and the rest of the model in use. A false one
// switches something off, and the cost collapses. If one optimum is not reached in brief, no cure has these features.
func (s *search) noteOptima(ctx context.Context) {
	const collapse, manyUnused, fewestSetUps = 4, 3, 4
	cures := lists.Keep(s.standing, func(h *hypothesis) bool { return h.Cures })
	left := numeric.CureOptima.For(s.m)
	if left < fewestSetUps*s.setUp || !s.m.HasObjective() || !slices.ContainsFunc(cures, func(h *hypothesis) bool { return h.Scope != Number }) {
		return
	}
	own, costs, unused := make([]score.Features, len(cures)), make([]float64, len(cures)), make([]float64, len(cures))
	for at, h := range cures {
		edited := Apply(s.m, h.Edits).Continuous()
		r := solve.Solve(ctx, edited, solve.Options{Tolerance: s.tolerance, MaxWork: max(1, left/int64(len(cures)-at))})
		switch left -= r.Work + s.setUp; r.Status {
		case model.Optimal:
			own[at], costs[at], unused[at] = s.atOptimum(h, edited, r.Point), r.Objective*numeric.Sense(s.m), s.unusedFamilies(edited, r.Point)
		case model.Unbounded:
			costs[at], unused[at] = -model.Inf, model.Inf
		default:
			return
		}
	}
	dearest, fewest := slices.Max(costs), slices.Min(unused)
	for at, h := range cures {
		h.features = append(h.features, own[at]...)
		// The share by which the cost falls, or the profit rises, saturates at 1 − 1/collapse.
		if fall := (dearest - costs[at]) / max(math.Abs(dearest), math.Abs(costs[at])); costs[at] < dearest {
			// An observation that the signs of a balance disagree does not say which is wrong. The wrong one makes something out of nothing.
			h.features.Against("another cure leaves a far dearer optimum", ramp(fall, 0, 1-1.0/collapse)*max(1-h.observed, indicator(h.Kind == Sign)))
		}
		h.features.Against("costs nothing", indicator(costs[at] == 0 && dearest > 0))
		h.features.Against("leaves no optimum", indicator(math.IsInf(costs[at], -1)))
		h.doubt("leaves families unused at the optimum", ramp(unused[at]-fewest, 0, manyUnused))
	}
}

// binds reports whether a row or column is at one of its bounds.
func binds(m *model.Model, k model.Member, x []float64) bool {
	lower, upper := boundsOf(m, k)
	level := m.Level(k, x)
	return min(level-lower, upper-level) <= model.DefaultTolerance*max(1, math.Abs(level))
}

// atOptimum returns the features of the edited rows and columns at the optimum.
func (s *survey) atOptimum(h *hypothesis, edited *model.Model, x []float64) (features score.Features) {
	members := editedMembers(h.Edits)
	var binding, broken float64
	for _, k := range members {
		lower, upper := boundsOf(s.m, k)
		level := s.m.Level(k, x)
		binding += indicator(binds(edited, k, x))
		broken += indicator(max(lower-level, level-upper) > model.DefaultTolerance*max(1, math.Abs(level)))
	}
	if h.Kind != Surplus && members[0].Kind == model.KindRow && len(members) > 1 {
		features.Against("its rows no longer bind", indicator(binding == 0)*(1-h.observed))
	}
	if h.Scope != Number {
		needed := (2*broken/float64(len(members)) - 1) * patternStrength(len(members))
		features.For("the optimum needs most of it", needed*(1-h.observed))
		features.Either("equality: mostly slack at the optimum", needed*indicator(h.Kind == Equality))
	}
	return features
}

// unusedFamilies counts the families of columns that are all 0 at a point, and of rows none of which binds.
func (s *survey) unusedFamilies(m *model.Model, x []float64) (count float64) {
	for _, f := range slices.Concat(s.labels.Families(model.KindRow), s.labels.Families(model.KindColumn)) {
		count += indicator(!isUsed(m, f, x))
	}
	return count
}

func isUsed(m *model.Model, f *labels.Family, x []float64) bool {
	return slices.ContainsFunc(f.Members, func(index int) bool {
		if f.Kind == model.KindColumn {
			return math.Abs(x[index]) > model.DefaultTolerance
		}
		return binds(m, rowAt(index), x)
	})
}
