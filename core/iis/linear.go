package iis

import (
	"infeas/core/lp"
	"infeas/core/model"
)

// entries measures a model, for bounding effort.
func entries(m *model.Model) int { return m.Nonzeros() + len(m.Rows) + len(m.Columns) }

func setElastic(solver *lp.Solver, k model.Member, e lp.Elastic) {
	if k.Kind == model.KindRow {
		solver.SetRowElastic(k.Index, e)
	} else {
		solver.SetColumnElastic(k.Index, e)
	}
}

// direction is the sign of a multiplier on the side.
func direction(side model.Side) float64 { return 1 - 2*float64(side) }

// loosened lets a side pass its bound at a cost of 1 a unit.
func loosened(side model.Side) lp.Elastic {
	var e lp.Elastic
	e.Cost[side], e.Reach[side] = 1, model.Inf
	return e
}
