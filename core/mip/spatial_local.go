package mip

import (
	"cmp"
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
func (f *finisher) localSolveIsDue() bool {
	share := 0.3
	if f.incumbent.point != nil {
		share = 0.15
	}
	return f.localSolves == 0 || float64(f.localWork) <= share*float64(f.work())
}

// solveLocally runs a local solve of a part of base that has no discrete choice left, and offers its point.
func (f *finisher) solveLocally(part *model.Model, start []float64, restarts int) conic.Result {
	found := nlp.Solve(f.ctx, part, nlp.Options{Tolerance: f.tolerance(), Start: start, Restarts: restarts, MaxWork: f.localLimit()})
	found.Work += 200 * numeric.Entries(part) // for compiling it
	f.outsideWork, f.localWork, f.localSolves = f.outsideWork+found.Work, f.localWork+found.Work, f.localSolves+1
	earlier, value := f.incumbent.point, f.incumbent.value
	if found.Feasible && f.incumbent.offer(found.Point) && !f.anyPoint && (earlier == nil || f.incumbent.value < value) {
		f.estimators.addConvexTangents(f.lifting.Extend(found.Point))
		f.unbounded = !f.original.Nonlinear() && !f.original.Discrete() && conic.StartsRay(f.original, f.incumbent.point, earlier)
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
func (f *finisher) startLocally() {
	start, hinted := f.Start, len(f.Start) == len(f.base.Columns)
	if !hinted {
		start = nlp.StartingPoint(f.base)
	}
	if f.incumbent.offer(start); f.over() {
		return
	}
	switch {
	case !f.base.Discrete():
		f.solveLocally(f.base, start, 0)
		f.solveFarOut(start)
	case hinted || slices.ContainsFunc(f.base.Start, func(value float64) bool { return !math.IsNaN(value) }):
		f.incumbent.target = start
		f.complete(start)
	}
}

// solveFarOut solves again from the start's nearest point in the box that intervals
// leave, if there is no point yet and that box lies beyond the reach of branching.
func (f *finisher) solveFarOut(start []float64) {
	lower, upper := f.baseBounds()
	if f.incumbent.point != nil || f.over() || !factorable.Tighten(f.base, lower, upper) {
		return
	}
	moved, far := make([]float64, len(start)), false
	for j, x := range start {
		moved[j] = min(max(x, lower[j]), upper[j])
		far = far || math.Abs(moved[j]-x) > numeric.EnvelopeLargestSlope
	}
	if far {
		f.solveLocally(f.base, moved, 0)
	}
}

// restartLocally seeks points that the relaxation's vertices, being often saddles,
// may never lead to: from scattered starts if the model is continuous, and by
// the MPEC heuristic if it has binaries and no point yet.
func (f *finisher) restartLocally() {
	const restarts = 4
	switch {
	case !f.base.Discrete():
		f.solveLocally(f.base, f.incumbent.point, restarts)
	case f.incumbent.point == nil && f.without&mpecHeuristic == 0 && !f.triedMPEC:
		f.triedMPEC = true
		options := Options{Tolerance: f.Tolerance, MaxWork: f.localLimit(), MPEC: MPECOptions{Theta: f.MPEC.Theta, Factor: f.MPEC.Factor}}
		found := solveByMPEC(progress.With(f.ctx, nil), f.base, options)
		if f.outsideWork += found.Work; found.Point != nil {
			f.incumbent.offer(found.Point)
		}
	}
}

// localLimit keeps one local search in proportion to the model, or to the work so far.
func (f *finisher) localLimit() int64 {
	limit := min(numeric.LocalSolveWork, max(numeric.Second/10+200*f.allowance(), f.work()))
	return min(limit, cmp.Or(f.workLeft(), limit))
}
