package mip

import (
	"context"
	"math"
	"slices"

	"infeas/core/internal/conic"
	"infeas/core/internal/factorable"
	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/nlp"
	"infeas/core/progress"
)

// localSolveIsDue keeps local solves to a share of the work, which is less once there is a point.
func (s *search) localSolveIsDue() bool {
	share := 0.3
	if s.best != nil {
		share = 0.15
	}
	return s.localSolves == 0 || float64(s.localWork) <= share*float64(s.work())
}

// solveLocally runs a local solve of a part of base that has no discrete choice left, and offers its point.
func (s *search) solveLocally(part *model.Model, start []float64, restarts int) conic.Result {
	found := nlp.Solve(s.ctx, part, nlp.Options{Tolerance: s.tolerance(), Start: start, Restarts: restarts, MaxWork: s.localLimit()})
	found.Work += 200 * numeric.Entries(part) // for compiling it
	s.outsideWork, s.localWork, s.localSolves = s.outsideWork+found.Work, s.localWork+found.Work, s.localSolves+1
	earlier, value := s.best, s.bestValue
	if found.Feasible && s.offer(found.Point) && !s.anyPoint && (earlier == nil || s.bestValue < value) {
		s.addConvexTangents(s.lifting.Extend(found.Point))
		s.unbounded = !s.original.Nonlinear() && !s.original.Discrete() && conic.StartsRay(s.original, s.best, earlier)
	}
	return localResult(part, found)
}

func localResult(m *model.Model, found nlp.Result) conic.Result {
	if !found.Feasible {
		return conic.Result{Bound: -model.Inf, Local: true, Work: found.Work}
	}
	return conic.Result{Status: model.Feasible, Point: found.Point, Objective: m.Objective(found.Point), Bound: -model.Inf, Local: true, Work: found.Work}
}

// startLocally solves from the hint or the model's starting values.
func (s *search) startLocally() {
	start, hinted := s.Start, len(s.Start) == len(s.base.Columns)
	if !hinted {
		start = nlp.StartingPoint(s.base)
	}
	if s.offer(start); s.over() {
		return
	}
	switch {
	case !s.base.Discrete():
		s.solveLocally(s.base, start, 0)
		s.solveFarOut(start)
	case hinted || slices.ContainsFunc(s.base.Start, func(value float64) bool { return !math.IsNaN(value) }):
		s.target = start
		s.complete(start)
	}
}

// solveFarOut solves again from the start's nearest point in the box that intervals
// leave, if there is no point yet and that box lies beyond the reach of branching.
func (s *search) solveFarOut(start []float64) {
	lower, upper := s.baseBounds()
	if s.best != nil || s.over() || !factorable.Tighten(s.base, lower, upper) {
		return
	}
	moved, far := make([]float64, len(start)), false
	for j, x := range start {
		moved[j] = min(max(x, lower[j]), upper[j])
		far = far || math.Abs(moved[j]-x) > numeric.EnvelopeLargestSlope
	}
	if far {
		s.solveLocally(s.base, moved, 0)
	}
}

// restartLocally seeks points that the relaxation's vertices, being often saddles,
// may never lead to: from scattered starts if the model is continuous, and by
// the MPEC heuristic if it has binaries and no point yet.
func (s *search) restartLocally() {
	const restarts = 4
	switch {
	case s.lifting == nil || s.over():
		return
	case !s.base.Discrete():
		s.solveLocally(s.base, s.best, restarts)
	case s.best == nil && s.without&mpecHeuristic == 0 && !s.triedMPEC:
		s.triedMPEC = true
		options := Options{Tolerance: s.Tolerance, MaxWork: s.localLimit(), MPEC: MPECOptions{Theta: s.MPEC.Theta, Factor: s.MPEC.Factor}}
		found := solveByMPEC(progress.With(s.ctx, nil), s.base, options)
		if s.outsideWork += found.Work; found.Point != nil {
			s.offer(found.Point)
		}
	}
	s.propagateRoot()
}

// localLimit keeps one local search in proportion to the model, or to the work so far.
func (s *search) localLimit() int64 {
	limit := min(numeric.LocalSolveWork, max(numeric.Second/10+200*s.allowance(), s.work()))
	if s.MaxWork > 0 {
		return min(limit, s.workLeft())
	}
	return limit
}

// solveContinuous minimises a model that has nothing discrete: locally, unless it is linear or convex quadratic.
func solveContinuous(ctx context.Context, m *model.Model, o conic.Options) conic.Result {
	const restarts = 2
	switch {
	case isLinear(m):
		return solveLP(ctx, m)
	case conic.Accepts(m):
		return conic.Solve(ctx, m, o)
	}
	options := nlp.Options{Tolerance: o.Tolerance, Start: o.Start, MaxWork: min(o.MaxWork, numeric.LocalSolveWork)}
	if o.Start == nil {
		options.Restarts = restarts
	}
	return localResult(m, nlp.Solve(ctx, m, options))
}
