package conic

import (
	"context"
	"slices"

	"infeas/core/internal/conic/internal/meter"
	"infeas/core/internal/numeric"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/internal/lists"
)

// relaxation is an outer approximation on the warm simplex. Tangents are only as
// exact as the simplex is strict, so it is kept strict until that gives trouble.
type relaxation struct {
	*Outer
	solver *lp.Solver
	added  []cut // what each row after the master's stands for
	strict bool
}

func newRelaxation(m *model.Model) *relaxation {
	outer := newOuter(m)
	r := &relaxation{Outer: outer, solver: lp.New(outer.master), strict: true}
	r.solver.SetTolerance(numeric.FineFeasibility)
	return r
}

// solveMetered runs the simplex within the work that the context has left.
func solveMetered(ctx context.Context, solver *lp.Solver) lp.Status {
	before := solver.Work()
	solver.SetWorkLimit(meter.Left(ctx))
	status := solver.Solve(ctx)
	meter.Charge(ctx, solver.Work()-before)
	return status
}

// solve confirms "infeasible" at the default tolerance, and starts afresh after a failure.
func (r *relaxation) solve(ctx context.Context) lp.Status {
	status := solveMetered(ctx, r.solver)
	if r.strict && (status == lp.Infeasible || status == lp.Failed) {
		r.solver.SetTolerance(numeric.SimplexFeasibility)
		status = solveMetered(ctx, r.solver)
		if r.strict = status == lp.Infeasible; r.strict {
			r.solver.SetTolerance(numeric.FineFeasibility)
		}
	}
	if status == lp.Failed {
		r.solver.SetBasis(lp.Basis{})
		status = solveMetered(ctx, r.solver)
	}
	return status
}

// add adds tangents. When there are many, those that do not bind go first.
func (r *relaxation) add(cuts []cut) {
	if len(r.added) > 200+8*(len(r.master.Columns)-len(r.source.Columns)) {
		r.remove(func(row int) bool {
			_, upper := r.solver.RowBounds(row)
			return r.solver.Dual(row) == 0 && r.solver.Activity(row) < upper-numeric.SimplexFeasibility
		})
	}
	for _, row := range r.rowsOf(cuts) {
		r.solver.AddRow(row.Terms, row.Lower, row.Upper)
	}
	r.added = append(r.added, cuts...)
}

func (r *relaxation) remove(drop func(row int) bool) {
	dropped := make([]bool, r.solver.NumRows())
	first, kept := len(r.master.Rows), r.added[:0]
	for k, c := range r.added {
		if dropped[first+k] = drop(first + k); !dropped[first+k] {
			kept = append(kept, c)
		}
	}
	r.added = kept
	if slices.Contains(dropped, true) {
		r.solver.RemoveRows(func(i int) bool { return dropped[i] })
	}
}

// pointWithin returns the best point whose given columns lie within radius of
// 0, or nil. It gives an unbounded relaxation somewhere to put its tangents.
func (r *relaxation) pointWithin(ctx context.Context, columns []int, radius float64) []float64 {
	for _, j := range columns {
		lower, upper := r.solver.ColumnBounds(j)
		defer r.solver.SetColumnBounds(j, lower, upper)
		r.solver.SetColumnBounds(j, min(max(lower, -radius), upper), max(min(upper, radius), lower))
	}
	if status := r.solve(ctx); status != lp.Optimal && status != lp.Unbounded {
		return nil
	}
	return r.solver.Point()
}

// rowsOfRay returns, rising, the rows of the model that the last ray used.
func (r *relaxation) rowsOfRay() []int {
	ray := r.solver.Ray()
	return lists.Where(min(len(ray), len(r.source.Rows)), func(i int) bool { return ray[i] != 0 })
}
