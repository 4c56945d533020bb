package phase1

import (
	"infeas/core/lp"
	"infeas/core/model"
)

// SetElastic says how the member's row or column may pass its bounds.
func SetElastic(solver *lp.Solver, k model.Member, elastic lp.Elastic) {
	if k.Kind == model.KindRow {
		solver.SetRowElastic(k.Index, elastic)
	} else {
		solver.SetColumnElastic(k.Index, elastic)
	}
}

// Loosen lets a member pass its bound at a cost of 1 a unit, and makes the other side hard.
func Loosen(solver *lp.Solver, k model.Member) {
	var elastic lp.Elastic
	elastic.Cost[k.Side], elastic.Reach[k.Side] = 1, model.Inf
	SetElastic(solver, k, elastic)
}

// Beyond returns the place of a basic variable that pays for passing a side.
func Beyond(side model.Side) lp.Place {
	return [...]lp.Place{model.Lower: lp.BasicBelow, model.Upper: lp.BasicAbove}[side]
}

// MovePlace gives the solver the basis with the member's row or column at the place to, if it is at from.
func MovePlace(solver *lp.Solver, basis lp.Basis, k model.Member, from, to lp.Place) {
	if place := &[...][]lp.Place{model.KindRow: basis.Rows, model.KindColumn: basis.Columns}[k.Kind][k.Index]; *place == from {
		*place = to
		solver.SetBasis(basis)
	}
}
