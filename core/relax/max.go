package relax

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/progress"
)

// leastMax minimises the largest w·v without a row for each member. It gives
// every soft the reach t/w and solves. While that is infeasible, the ray shows
// how far t must rise, and the last ray is the proof (Dinkelbach's method).
// It leaves the engine confined to the optima.
func (e *linear) leastMax(ctx context.Context) outcome {
	weights := e.weights()
	var bound, t, overshoot float64
	home, began := e.solver.Basis(), e.solver.Work()
	for {
		e.confine(e.each(func(s *soft) float64 { return s.reachAt(t) }))
		e.price(weights, false)
		// A solve that stalls starts again from home, with more work allowed each time.
		limit := numeric.RepairStallWorkPerEntry*numeric.Entries(e.model) + numeric.RepairTrialWork + numeric.RepairTrialSolves*(e.solver.Work()-began)
		switch e.budget.solve(ctx, e.solver, limit) {
		case lp.Optimal:
			point := e.solver.Point()
			if overshoot > numeric.OptimalGap || e.value(Max, e.realAmounts(point)) <= t*(1+numeric.OptimalGap/10) {
				return outcome{status: model.Optimal, point: point, bound: bound}
			}
		case lp.Infeasible:
			for _, proof := range e.rayProofs() {
				if closes := e.closes(proof, t); closes > bound {
					bound, e.lastRay = closes, proof
				}
			}
		default:
			if ctx.Err() != nil {
				return e.unfinishedMax(bound)
			}
			e.solver.SetBasis(home)
		}
		if bound == model.Inf {
			return outcome{status: model.Infeasible}
		}
		if bound <= t*(1+numeric.RepairLastDigitShare) {
			// At the very edge of feasibility rounding can stall the method,
			// so step past it, further each time.
			if overshoot = max(4*overshoot, numeric.RepairLastDigitShare); overshoot > 1 {
				return e.unfinishedMax(bound)
			}
		}
		if bound <= t*(1+numeric.RepairSlowShare) {
			// The last steps are the slowest, and are below what a proof needs.
			overshoot = max(overshoot, numeric.OptimalGap/10)
		}
		t = max(bound, t) * (1 + overshoot)
		progress.Report(ctx, "minimising the largest move", fmt.Sprintf("at least %.6g", bound))
	}
}

// unfinishedMax returns the simplex's present point if it is a repair at all.
func (e *linear) unfinishedMax(bound float64) outcome {
	e.confine(e.reaches())
	found := e.unfinished()
	found.bound = bound
	return found
}

// reachAt returns how far the bound may move if no w·v may exceed t.
func (s *soft) reachAt(t float64) float64 {
	if s.weight == 0 {
		return s.reach
	}
	return min(s.reach, t/s.weight)
}

// closes returns the least t at which a proof, made at t = from, has no gap
// left. It is +Inf if the caps stop its members short of that.
func (p *problem) closes(proof rayProof, from float64) float64 {
	type part struct{ rate, until float64 }
	var capped []part
	open := 0.0
	for place, k := range proof.softs {
		s := &p.softs[k]
		switch {
		case s.weight == 0:
		case s.reach == model.Inf:
			open += proof.rates[place] / s.weight
		case s.reach*s.weight > from:
			capped = append(capped, part{proof.rates[place] / s.weight, s.reach * s.weight})
		}
	}
	slices.SortFunc(capped, func(a, b part) int { return cmp.Compare(a.until, b.until) })
	// rates[i] is how fast the gap falls until capped[i] meets its cap.
	rates := append(make([]float64, len(capped)), open)
	for i, c := range slices.Backward(capped) {
		rates[i] = rates[i+1] + c.rate
	}
	t, gap := from, proof.gap
	for i, c := range capped {
		if gain := rates[i] * (c.until - t); gap > gain*(1+numeric.RepairCancelShare) {
			t, gap = c.until, gap-gain
			continue
		}
		return t + gap/rates[i]
	}
	return t + gap/open
}
