package lp

import (
	"iter"

	"infeas/core/model"
)

// readSolution unscales the engine's solution, so that it outlasts later edits.
func (s *Solver) readSolution() {
	s.objective = 0
	k := 0
	for _, variables := range [...][]variable{s.columns, s.rows} {
		for at := range variables {
			v := &variables[at]
			v.value, v.dual = s.engine.Value(k)*v.unit, s.engine.Reduced(k)/v.unit
			if v.lower > v.upper {
				below, above := v.rates()
				v.dual -= above - below
			}
			s.objective += v.cost*v.value + v.penalty(v.value)
			k++
		}
	}
}

// Objective returns cᵀx plus the elastic costs at the last solve's point. After
// an unfinished solve it is an estimate; [Solver.Bound] is a proof.
func (s *Solver) Objective() float64 { return s.objective }

// Bound returns the lower bound on the optimum that the current basis proves, perhaps -Inf.
func (s *Solver) Bound() float64 {
	if s.empty > 0 || s.hasRay {
		return model.Inf
	}
	s.load()
	return s.engine.Bound() + s.constant()
}

// Value returns the value of column j in the last solve.
func (s *Solver) Value(j int) float64 { return s.columns[j].value }

// Activity returns the level of row i in the last solve.
func (s *Solver) Activity(i int) float64 { return s.rows[i].value }

// Dual returns the dual of row i in the last solve: positive if its lower bound
// holds the objective up, negative if its upper bound does.
func (s *Solver) Dual(i int) float64 { return s.rows[i].dual }

// ReducedCost returns cⱼ − yᵀAⱼ in the last solve, which is signed as a dual is.
func (s *Solver) ReducedCost(j int) float64 { return s.columns[j].dual }

// Point returns a new slice with the value of every column.
func (s *Solver) Point() []float64 {
	point := make([]float64, len(s.columns))
	for j := range point {
		point[j] = s.columns[j].value
	}
	return point
}

// Duals returns a new slice with the dual of every row.
func (s *Solver) Duals() []float64 {
	duals := make([]float64, len(s.rows))
	for i := range duals {
		duals[i] = s.rows[i].dual
	}
	return duals
}

// Ray returns the Farkas ray of an [Infeasible] solve: a multiplier y for each
// row, positive on lower sides and negative on upper sides. With multipliers
// −Aᵀy on the columns, the bounds, widened by their reach, add up to 0 ≥ gap > 0.
//
// It is nil if the cause is one variable's crossed bounds, and after any edit.
func (s *Solver) Ray() []float64 {
	for ray := range s.Rays() {
		return ray
	}
	return nil
}

// Rays yields [Solver.Ray], and then each other row of the basis inverse that is
// a ray too. The solver must not be edited or solved meanwhile.
func (s *Solver) Rays() iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		if !s.hasRay {
			return
		}
		for entries := range s.engine.Rays() {
			ray := make([]float64, len(s.rows))
			for _, e := range entries {
				ray[e.Index] = e.Value / s.rows[e.Index].unit
			}
			if !yield(ray) {
				return
			}
		}
	}
}

// TableauRow expresses basic column j through the nonbasic columns and row levels:
//
//	xⱼ + Σ columns + Σ rows = 0.
//
// In rows, Col names a row. Both are empty if j is not basic.
func (s *Solver) TableauRow(j int) (columns, rows []model.Term) {
	s.load()
	for _, e := range s.engine.TableauRow(j) {
		k := int(e.Index)
		coef := e.Value * s.columns[j].unit / s.variable(k).unit
		if k < len(s.columns) {
			columns = append(columns, model.Term{Col: k, Coef: coef})
		} else {
			rows = append(rows, model.Term{Col: k - len(s.columns), Coef: coef})
		}
	}
	return columns, rows
}
