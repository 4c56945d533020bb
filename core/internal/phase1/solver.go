// Package phase1 decides whether the rows and bounds of a linear model have a
// point. It tries bound propagation, then row generation, then the simplex
// method on the whole, with iterative refinement beyond the simplex's tolerance.
package phase1

import (
	"context"
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/progress"
)

// Solver decides one linear model many times, each from the last basis. It
// reads the bounds anew at each solve. They must not cross.
type Solver struct {
	m          *model.Model
	tolerance  float64
	propagator *propagator
	simplex    *lp.Solver
	// start is the basis for a simplex that is yet to be made. It may be empty.
	start lp.Basis
	// approachWork is what the last cold approach took. It is 0 unless the basis is nearly feasible.
	approachWork int64
	// approached is the member of the last approach, if no bound has changed since.
	approached *model.Member
	// spent is the work done outside the present simplex, and limit the total at which solves stop.
	spent, limit int64
}

// New returns a solver for m.
func New(m *model.Model, tolerance float64) *Solver {
	return &Solver{m: m, tolerance: tolerance, limit: math.MaxInt64}
}

// For returns a solver that starts from the basis of s, for a model of the same shape.
func (s *Solver) For(m *model.Model, sameMatrix bool) *Solver {
	next := New(m, s.tolerance)
	next.approachWork = s.approachWork
	if sameMatrix && s.simplex != nil {
		next.Resume(s.simplex.Clone())
	} else {
		next.start = s.Basis()
	}
	return next
}

// Resume takes over a simplex that holds the model. Its work so far is not counted.
func (s *Solver) Resume(simplex *lp.Solver) {
	s.spent, s.simplex = s.Work()-simplex.Work(), simplex
}

// Basis returns the last basis, which is empty if the simplex has not run.
func (s *Solver) Basis() lp.Basis {
	if s.simplex == nil {
		return s.start
	}
	return s.simplex.Basis()
}

// SetBasis makes the next solve start from a basis that is nearly feasible, unless it is empty.
func (s *Solver) SetBasis(basis lp.Basis) {
	if len(basis.Rows) > 0 {
		s.restart()
		s.start, s.approachWork = basis, numeric.ColdSolveEstimate.For(s.m)
	}
}

// load makes sure that there is a simplex, and that it has no costs.
func (s *Solver) load() {
	if s.simplex == nil {
		if s.simplex = lp.New(s.m); len(s.start.Rows) > 0 {
			s.simplex.SetBasis(s.start)
		}
	}
	s.simplex.ClearCosts()
}

// Work returns the effort so far.
func (s *Solver) Work() int64 {
	if s.simplex == nil {
		return s.spent
	}
	return s.spent + s.simplex.Work()
}

// Allow limits the further work of all solves together. Zero removes the limit.
func (s *Solver) Allow(work int64) {
	if s.limit = math.MaxInt64; work > 0 {
		s.limit = s.Work() + work
	}
}

// Exhausted reports whether the work allowed is spent.
func (s *Solver) Exhausted() bool { return s.Work() >= s.limit }

// left returns the work limit of the next solve, as package lp takes it.
func (s *Solver) left() int64 {
	if s.limit == math.MaxInt64 {
		return 0
	}
	return max(s.limit-s.Work(), 1)
}

// Changed says that bounds have changed.
func (s *Solver) Changed() { s.approached = nil }

// Edited says how many rows and columns have changed. After many edits a large
// model starts afresh, as presolve then does more for it than its old basis.
func (s *Solver) Edited(lines int) {
	const many = 50 // one line in this many
	if many*lines > len(s.m.Rows)+len(s.m.Columns) && s.m.Nonzeros() >= presolveFrom {
		s.restart()
	}
}

// restart forgets the basis.
func (s *Solver) restart() {
	s.spent, s.simplex, s.start, s.approachWork = s.Work(), nil, lp.Basis{}, 0
}

func (s *Solver) cold() bool { return s.simplex == nil && len(s.start.Rows) == 0 }

// Decide returns Infeasible once accept has taken a ray, and Feasible with a
// point that holds within the tolerance, and nearly always to rounding.
func (s *Solver) Decide(ctx context.Context, accept Accept) (model.Status, []float64) {
	const readings = 12 // of the model, by propagation and the checks
	if s.spent += readings * numeric.Entries(s.m); s.propagator == nil {
		s.propagator = newPropagator(s.m)
	}
	if ctx.Err() == nil && s.offer(ctx, s.propagator.rays(ctx), nil, accept) {
		return model.Infeasible, nil
	}
	progress.Report(ctx, "looking for a feasible point", "")
	if s.cold() && len(s.m.Rows) >= rowGenerationFrom && ctx.Err() == nil && s.generateRows(ctx, accept) {
		return model.Infeasible, nil
	}
	return s.DecideBySimplex(ctx, accept)
}

// DecideBySimplex is [Solver.Decide] by the simplex alone. If rounding spoils
// the plain answer, it starts afresh with the bounds a little wider, which
// hides conflicts at the level of rounding; and then minimises the total violation, which
// leads to another basis.
func (s *Solver) DecideBySimplex(ctx context.Context, accept Accept) (model.Status, []float64) {
	var near []float64
	s.approachWork = 0
	for _, width := range [...]float64{0, s.tolerance / 2} {
		if ctx.Err() != nil {
			return model.Undecided, nil
		}
		point, status := s.refine(ctx, width)
		if status == lp.Infeasible && s.offerBasisRays(ctx, accept) {
			return model.Infeasible, nil
		}
		if ctx.Err() != nil || (status == lp.Stopped && s.Exhausted()) {
			return model.Undecided, nil
		}
		if near == nil && s.m.Feasible(point, s.tolerance) {
			near = point
		}
		if near != nil && status == lp.Optimal {
			return model.Feasible, near
		}
		s.restart()
	}
	if near != nil {
		return model.Feasible, near
	}
	return s.decideElastic(ctx, accept)
}

// decideElastic lets every row pass its bounds at a price. The duals are then a ray, or the point is feasible.
func (s *Solver) decideElastic(ctx context.Context, accept Accept) (model.Status, []float64) {
	elastic := lp.New(s.m)
	elastic.ClearCosts()
	for i := range s.m.Rows {
		elastic.SetRowElastic(i, lp.Elastic{Cost: [2]float64{1, 1}, Reach: [2]float64{model.Inf, model.Inf}})
	}
	elastic.SetWorkLimit(s.left())
	status := elastic.Solve(ctx)
	s.spent += elastic.Work()
	switch {
	case status == lp.Optimal && accept(Sparse(elastic.Duals()), nil):
		return model.Infeasible, nil
	case status == lp.Optimal && s.m.Feasible(elastic.Point(), s.tolerance):
		return model.Feasible, elastic.Point()
	default:
		return model.Undecided, nil
	}
}
