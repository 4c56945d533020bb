package relax

import (
	"context"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/nlp"
)

// leastViolation returns a first repair of a nonlinear model, or nil: a local
// minimum of the rows' violation within the bounds, with its integers rounded.
func (a *attempt) leastViolation(ctx context.Context) []float64 {
	rows := a.model.WithoutObjective()
	if !a.model.HasRows(model.ClassNonlinear) || rows.Continuous().Discrete() {
		return nil
	}
	found := nlp.Solve(ctx, rows, nlp.Options{Tolerance: a.tolerance, MaxWork: a.budget.allow(numeric.Second / 4)})
	a.budget.charge(found.Work)
	return a.admitted(found.Point, a.reach)
}

// keepingColumns returns reaches that hold the bounds of every column, or nil
// if the model has no nonlinear row or none of them could move anyway. Envelopes
// need bounds, and the repair that keeps them gives a cutoff that bounds the rest.
func (p *problem) keepingColumns() []float64 {
	onColumn := func(s soft) bool { return s.Kind == model.KindColumn }
	first := slices.IndexFunc(p.softs, onColumn) // the rows' softs come before
	if first < 0 || !p.model.HasRows(model.ClassNonlinear) {
		return nil
	}
	reach := p.reaches()
	clear(reach[first:])
	return reach
}
