package phase1

import (
	"context"
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/internal/lists"
)

// Nearest returns the point of an infeasible model whose largest violation is
// least, or nil if that is above the tolerance. forced is a lower bound on it.
//
// Widening every bound by the lower bound gives either the point or a ray
// with a higher bound (Dinkelbach's method).
func (s *Solver) Nearest(ctx context.Context, forced float64) []float64 {
	progress.Report(ctx, "measuring the margin", "")
	best, status := s.refine(ctx, s.tolerance)
	if status != lp.Optimal {
		return nil
	}
	const mostRounds, clearance = 30, 1 + numeric.MarginStepShare
	for range mostRounds {
		point, status := s.refine(ctx, forced*clearance)
		if status == lp.Optimal {
			return point
		}
		if status != lp.Infeasible {
			break
		}
		next := Sparse(s.simplex.Ray()).Combine(s.m).Forced()
		if !(next > forced*clearance) {
			next = 2 * max(forced, numeric.NegligibleViolation)
		}
		if forced = next; forced >= s.tolerance {
			break
		}
	}
	return best
}

// LargestViolation returns the most by which x misses a member.
func LargestViolation(m *model.Model, x []float64) float64 {
	return lists.Most(m.Violations(x, 0), func(v model.Violation) float64 { return math.Abs(v.Amount) })
}
