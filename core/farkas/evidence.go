package farkas

import (
	"context"
	"fmt"

	"infeas/core/lp"
	"infeas/core/model"
)

// decide returns the first answer of the simplex whose evidence holds. If
// rounding spoils the plain one, it starts afresh with the bounds a little
// wider, which hides the faintest clashes; and then minimises the total
// violation, which leads to another basis.
func (s *simplex) decide(ctx context.Context) Verdict {
	var near []float64
	for _, width := range [...]float64{0, s.tolerance / 2} {
		point, status := s.solve(ctx, width)
		if status == lp.Infeasible {
			if c, err := s.certificate(ctx); err == nil {
				return Verdict{Status: model.Infeasible, Certificate: c}
			}
		}
		if ctx.Err() != nil {
			return Verdict{}
		}
		if near == nil && s.m.Feasible(point, s.tolerance) {
			near = point
		}
		if near != nil && status == lp.Optimal {
			return s.verdictAt(near)
		}
		s.restart()
	}
	if near == nil {
		point, c := s.leastViolation(ctx)
		if c != nil {
			return Verdict{Status: model.Infeasible, Certificate: c}
		}
		near = point
	}
	return s.verdictAt(near)
}

// restart forgets the basis.
func (s *simplex) restart() {
	s.spent, s.solver = s.work(), nil
}

func (s *simplex) work() int64 {
	if s.solver == nil {
		return s.spent
	}
	return s.spent + s.solver.Work()
}

// leastViolation lets every row pass its bounds at a price. It returns the
// cheapest point and, if its duals give one, a certificate.
func (s *simplex) leastViolation(ctx context.Context) ([]float64, *Certificate) {
	solver := lp.New(s.m)
	solver.ClearCosts()
	for i := range s.m.Rows {
		solver.SetRowElastic(i, lp.Elastic{Cost: [2]float64{1, 1}, Reach: [2]float64{model.Inf, model.Inf}})
	}
	status := solver.Solve(ctx)
	if s.spent += solver.Work(); status != lp.Optimal {
		return nil, nil
	}
	c, _ := certify(ctx, s.m, sparse(solver.Duals()), nil)
	return solver.Point(), c
}

// verdictAt returns what a point, which may be nil, shows.
func (s *simplex) verdictAt(point []float64) Verdict {
	switch {
	case point == nil || !s.m.Feasible(point, s.tolerance):
		return Verdict{Note: "Rounding errors left neither a feasible point nor a certificate that holds."}
	case s.m.Feasible(point, negligible):
		return Verdict{Status: model.Feasible, Point: point}
	default:
		note := fmt.Sprintf("The point misses a bound by %.2g, which is within the tolerance but could not be removed.", largestViolation(s.m, point))
		return Verdict{Status: model.Feasible, Point: point, Note: note}
	}
}
