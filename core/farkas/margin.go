package farkas

import (
	"context"
	"math"

	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/progress"
)

// forced returns the violation that the certificate forces on some member at
// every point: its gap, spread over all the multipliers.
func (c *Certificate) forced() float64 {
	weight := 0.0
	for _, t := range c.Terms {
		weight += math.Abs(t.Multiplier)
	}
	return c.Gap / weight
}

// nearest returns the point of an infeasible model whose largest violation is
// least, or nil if that is above the tolerance. forced is a lower bound on it.
//
// Widening every bound by the lower bound gives either the point or a ray
// with a higher bound (Dinkelbach's method).
func (s *simplex) nearest(ctx context.Context, forced float64) []float64 {
	progress.Report(ctx, "measuring the margin", "")
	best, status := s.solve(ctx, s.tolerance)
	if status != lp.Optimal {
		return nil
	}
	const mostRounds, clearance = 30, 1 + 1e-7
	for range mostRounds {
		point, status := s.solve(ctx, forced*clearance)
		if status == lp.Optimal {
			return point
		}
		if status != lp.Infeasible {
			break
		}
		next := newSupport(s.m, sparse(s.solver.Ray()).usable(s.m)).outline().forced()
		if !(next > forced*clearance) {
			next = 2 * max(forced, negligible)
		}
		if forced = next; forced >= s.tolerance {
			break
		}
	}
	return best
}

func largestViolation(m *model.Model, x []float64) float64 {
	largest := 0.0
	for _, v := range m.Violations(x, 0) {
		largest = max(largest, math.Abs(v.Amount))
	}
	return largest
}
