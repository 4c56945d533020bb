package mip

import (
	"context"
	"math"

	"infeas/core/internal/conic"
	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/lp"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
)

// incumbent is the best point so far, and what it asks of the next.
type incumbent struct {
	// anyPoint says that the first point ends the search; the objective is then only a surrogate.
	anyPoint  bool
	objective []model.Term
	surrogate *surrogate
	// objectiveSupport is what the cutoff rests on: the surrogate's row, if any.
	objectiveSupport domain.Support
	// step, if not 0, divides every value of the objective but for its offset.
	step     float64
	leastGap float64
	// cutoff is the worst value still of interest.
	cutoff float64

	// best is a point of the original, and target the point of base that dives lean towards.
	best, target []float64
	bestValue    float64
}

func (s *search) startObjective(anyPoint bool) {
	s.anyPoint, s.objective, s.cutoff = anyPoint, costTerms(s.linear), model.Inf
	s.step, s.leastGap = stepOf(s.objective, s.integral), numeric.TreeAbsoluteGap
	for _, t := range s.objective {
		s.leastGap = min(s.leastGap, numeric.TreeAbsoluteGap*math.Abs(t.Coef))
	}
	switch g := s.surrogate; {
	case g != nil:
		if s.explain {
			s.step = 0 // a proof would rest on the integrality of every column in the row
		}
		s.objectiveSupport = s.domain.Support(g.member)
		s.lowerCutoff(g.limit + s.tolerance() + numeric.SameShare*math.Abs(g.limit))
	case !anyPoint:
		if s.lifting != nil {
			s.leastGap *= numeric.SpatialAbsoluteGap / numeric.TreeAbsoluteGap
		}
		s.domain.AddRow(&domain.Row{
			Terms: domain.TermsOf(s.objective, 1), Limit: -s.linear.Offset, Objective: true, Tolerance: s.leastGap / 2,
		})
		if s.below != nil {
			s.lowerCutoff(*s.below)
		}
	}
}

func (s *search) lowerCutoff(cutoff float64) {
	if s.step > 0 {
		steps := math.Floor((cutoff-s.linear.Offset)/s.step + numeric.SameShare)
		cutoff = min(cutoff, s.linear.Offset+s.step*(steps+0.01))
	}
	s.cutoff = min(s.cutoff, cutoff)
	s.domain.SetCutoff(s.cutoff)
	s.lp.SetCutoff(s.cutoff - s.linear.Offset)
}

// dropSurrogate goes on without an objective, since the surrogate can be improved without end.
func (s *search) dropSurrogate() {
	if i := s.surrogateRow(); i >= 0 {
		s.addCut(s.linear.Rows[i], s.objectiveSupport)
		s.cuts[len(s.cuts)-1].permanent = true
	}
	s.objective, s.cutoff, s.step = nil, model.Inf, 0
	s.lp.ClearCosts()
	s.lp.SetCutoff(model.Inf)
}

func (s *search) gapAt(value float64) float64 {
	return max(s.leastGap, numeric.OptimalGap*math.Abs(value))
}

// offer rounds a point of base or linear and keeps it if it is feasible and
// better than the best. It reports whether the point is feasible.
func (s *search) offer(x []float64) bool {
	point := s.restore(x)
	s.outsideWork += int64(len(point))
	if !s.original.Feasible(point, s.tolerance()) || s.original.Expr.Undefined(point) != nil {
		return false
	}
	s.improve(point)
	return true
}

func (s *search) improve(point []float64) {
	value := s.original.Objective(point)
	if s.best != nil && value >= s.bestValue {
		return
	}
	s.best, s.bestValue, s.target = point, value, s.project(point)
	if !s.anyPoint {
		s.lowerCutoff(value - max(s.gapAt(value), s.step/2))
		if s.Improved != nil {
			s.Improved(point, s.bound())
		}
	}
}

// complete keeps the discrete choices of x, solves for the rest, and offers the result.
func (s *search) complete(x []float64) conic.Result {
	lower, upper := choicesAt(s.base, x)
	return s.completeWithin(lower, upper, conic.Options{Start: x, Brief: true})
}

// completeWithin is complete for bounds that leave no discrete choice open.
func (s *search) completeWithin(lower, upper []float64, o conic.Options) conic.Result {
	o.Tolerance, o.Start, o.MaxWork = s.Tolerance, o.Start[:len(lower)], s.workLeft()
	part := restrict(s.base, lower, upper)
	if s.anyPoint {
		part = part.WithoutObjective()
	}
	if s.lifting != nil {
		return s.solveLocally(part, o.Start, 0)
	}
	found := solveContinuous(s.ctx, part, o)
	s.outsideWork += 20 * int64(s.base.Nonzeros())
	if found.Point == nil {
		return found
	}
	if !s.offer(found.Point) && found.Status != model.Unbounded {
		found.Status = model.Undecided
	}
	if s.outer != nil {
		s.touch(found.Point)
	}
	return found
}

// polish solves the original for the continuous columns of the best point,
// which clears the traces that presolve and cuts leave in the last digits.
func (s *search) polish() {
	if s.best == nil || s.anyPoint || !s.isLinear() || s.ctx.Err() != nil {
		return
	}
	lower, upper := choicesAt(s.original, s.best)
	found := solveLP(s.ctx, restrict(s.original, lower, upper))
	if found.Point != nil && found.Objective <= s.bestValue+s.gapAt(s.bestValue) && s.original.Feasible(found.Point, s.tolerance()) {
		s.best, s.bestValue = found.Point, found.Objective
	}
}

// solveLP minimises a linear programme. Infeasible needs a ray that rounding cannot explain.
func solveLP(ctx context.Context, m *model.Model) conic.Result {
	found := conic.Result{Bound: -model.Inf}
	switch solver, status := lp.Optimize(ctx, m); status {
	case lp.Optimal:
		found.Status, found.Point = model.Optimal, solver.Point()
		for j, x := range found.Point {
			found.Point[j] = min(max(x, m.Columns[j].Lower), m.Columns[j].Upper) + 0
		}
		found.Objective = m.Objective(found.Point)
		found.Bound = found.Objective
	case lp.Infeasible:
		if sum := phase1.Sparse(solver.Ray()).Combine(m); sum.Holds && sum.Forced() > numeric.FineFeasibility || phase1.Crossed(m) != nil {
			found.Status, found.Bound = model.Infeasible, model.Inf
		}
	case lp.Unbounded:
		found.Status = model.Unbounded
	}
	return found
}
