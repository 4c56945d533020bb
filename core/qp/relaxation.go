package qp

import (
	"context"
	"slices"

	"infeas/core/lp"
	"infeas/core/model"
)

const (
	// Tangents bite only as deep as the simplex is strict, so it is kept at
	// strictTolerance until that gives trouble.
	strictTolerance = 1e-9
	plainTolerance  = 1e-7
	// noCut marks an added row that is an envelope.
	noCut = -1
)

// relaxation is an outer approximation on the warm simplex.
type relaxation struct {
	*Outer
	solver *lp.Solver
	added  []cut // what each row after the master's stands for
	strict bool
}

func newRelaxation(m *model.Model) *relaxation {
	outer := newOuter(m)
	r := &relaxation{Outer: outer, solver: lp.New(outer.master), strict: true}
	r.solver.SetTolerance(strictTolerance)
	return r
}

// solve believes nothing but an optimum at the strict tolerance, and starts afresh after a failure.
func (r *relaxation) solve(ctx context.Context) lp.Status {
	status := r.solver.Solve(ctx)
	if r.strict && (status == lp.Infeasible || status == lp.Failed) {
		r.solver.SetTolerance(plainTolerance)
		status = r.solver.Solve(ctx)
		if r.strict = status == lp.Infeasible; r.strict {
			r.solver.SetTolerance(strictTolerance)
		}
	}
	if status == lp.Failed {
		r.solver.SetBasis(lp.Basis{})
		status = r.solver.Solve(ctx)
	}
	return status
}

// add adds tangents. When there are many, those that do not bind go first.
func (r *relaxation) add(cuts []cut) {
	if len(r.added) > 200+8*(len(r.master.Columns)-len(r.source.Columns)) {
		r.remove(func(c cut, row int) bool {
			_, upper := r.solver.RowBounds(row)
			return c.group != noCut && r.solver.Dual(row) == 0 && r.solver.Activity(row) < upper-plainTolerance
		})
	}
	for _, row := range r.rowsOf(cuts) {
		r.solver.AddRow(row.Terms, row.Lower, row.Upper)
	}
	r.added = append(r.added, cuts...)
}

func (r *relaxation) remove(drop func(c cut, row int) bool) {
	dropped := make([]bool, r.solver.NumRows())
	first, kept := len(r.master.Rows), r.added[:0]
	for k, c := range r.added {
		if dropped[first+k] = drop(c, first+k); !dropped[first+k] {
			kept = append(kept, c)
		}
	}
	r.added = kept
	if slices.Contains(dropped, true) {
		r.solver.RemoveRows(func(i int) bool { return dropped[i] })
	}
}

// confine restricts the columns to a box, and gives the products its envelopes.
func (r *relaxation) confine(lower, upper []float64) {
	for j := range lower {
		r.solver.SetColumnBounds(j, lower[j], upper[j])
	}
	r.remove(func(c cut, _ int) bool { return c.group == noCut })
	for _, row := range r.envelopes(lower, upper) {
		r.solver.AddRow(row.Terms, row.Lower, row.Upper)
		r.added = append(r.added, cut{group: noCut})
	}
}

// pointWithin returns the best point whose curved columns lie within radius of
// 0, or nil. It gives an unbounded relaxation somewhere to put its tangents.
func (r *relaxation) pointWithin(ctx context.Context, curved []int, radius float64) []float64 {
	for _, j := range curved {
		lower, upper := r.solver.ColumnBounds(j)
		defer r.solver.SetColumnBounds(j, lower, upper)
		r.solver.SetColumnBounds(j, min(max(lower, -radius), upper), max(min(upper, radius), lower))
	}
	if status := r.solve(ctx); status != lp.Optimal && status != lp.Unbounded {
		return nil
	}
	return slices.Clone(r.solver.Point())
}
