package lp

import (
	"context"
	"math"
	"slices"

	"infeas/core/internal/coupling"
	"infeas/core/internal/numeric"
	"infeas/core/lp/internal/presolve"
	"infeas/core/model"
	"infeas/internal/lists"
)

// Optimize solves m from cold, and returns a solver that holds m and the final
// basis. It solves a presolved model first, and then m itself from that basis,
// so the answer is checked as any other is.
func Optimize(ctx context.Context, m *model.Model) (*Solver, Status) {
	return OptimizeWithin(ctx, m, 0)
}

// OptimizeWithin is [Optimize] that ends as [Stopped] after about the given
// [Solver.Work]. Zero sets no limit. The solver returned has none.
func OptimizeWithin(ctx context.Context, m *model.Model, work int64) (*Solver, Status) {
	return optimize(ctx, m, work, model.Inf, false)
}

// optimize presolves m, unless that has been done and nothing new can come of it.
func optimize(ctx context.Context, m *model.Model, work int64, cutoff float64, presolved bool) (*Solver, Status) {
	const worthwhile = 20 // presolve must remove one line in this many
	s := New(m)
	s.SetWorkLimit(work)
	s.SetCutoff(cutoff)
	defer s.SetWorkLimit(0)
	k, coupled := coupling.Member(m)
	coupled = coupled && !slices.ContainsFunc(m.Columns, func(c model.Column) bool { return c.Cost != 0 })
	if s.empty > 0 || ctx.Err() != nil || presolved && !coupled {
		return s, s.Solve(ctx)
	}
	goal := m
	if coupled {
		goal, cutoff = approaching(m, k)
	}
	reduced := presolve.Reduce(ctx, goal)
	if ctx.Err() != nil || !coupled && worthwhile*reduced.Steps() <= len(m.Rows)+len(m.Columns) {
		return s, s.Solve(ctx)
	}
	smallModel := reduced.Model()
	small, status := optimize(ctx, smallModel, work, cutoff-smallModel.Offset, true)
	if status == Failed {
		return s, s.Solve(ctx)
	}
	if s.engine.Inherit(small.engine); status == Stopped {
		return s, Stopped
	}
	rows, columns := small.postsolve(reduced, smallModel)
	s.SetBasis(Basis{Rows: placesOf(rows), Columns: placesOf(columns)})
	if small.hasRay && s.tryRay(outOfBounds(rows, columns)) || coupled && s.tryRay(s.index(k.Index)) {
		return s, Infeasible
	}
	return s, s.Solve(ctx)
}

// tryRay ends the solve as Infeasible if the row of basic variable k is a ray.
func (s *Solver) tryRay(k int) bool {
	if s.hasRay = s.engine.TryRay(k); s.hasRay {
		s.engine.RefreshDuals()
		s.readSolution()
	}
	return s.hasRay
}

// approaching returns m with the row of k as its objective. Every step is then
// sparse, presolve can do more, and the duals of an optimum above the row's bound
// are a ray. Beyond the cutoff the row is missed by so much that any ray will do.
func approaching(m *model.Model, k model.Member) (goal *model.Model, cutoff float64) {
	const clearShare = 0.1
	goal = m.WithoutObjective()
	sign := -numeric.Direction(k.Side)
	bound := sign * m.Bound(k)
	for _, t := range m.Rows[k.Index].Terms {
		goal.Columns[t.Col].Cost = sign * t.Coef
	}
	goal.Rows[k.Index] = model.Row{Lower: -model.Inf, Upper: model.Inf}
	return goal, bound + clearShare*(1+math.Abs(bound))
}

// outOfBounds returns the basic variable that a ray is the row of: the only one with a multiplier.
func outOfBounds(rows, columns []presolve.Side) int {
	found, largest := 0, 0.0
	for k, side := range slices.Concat(columns, rows) {
		if side.Place == presolve.Basic && math.Abs(side.Dual) > largest {
			found, largest = k, math.Abs(side.Dual)
		}
	}
	return found
}

// postsolve maps the basis and duals of a presolved model, which s has solved, to the original.
func (s *Solver) postsolve(reduced *presolve.Problem, m *model.Model) (rows, columns []presolve.Side) {
	basis, ray := s.Basis(), s.Ray()
	rows, columns = make([]presolve.Side, len(s.rows)), make([]presolve.Side, len(s.columns))
	for j := range columns {
		if columns[j].Place = presolve.Place(basis.Columns[j]); ray == nil {
			columns[j].Dual = s.ReducedCost(j)
		}
	}
	for i := range rows {
		rows[i] = presolve.Side{Place: presolve.Place(basis.Rows[i]), Dual: s.Dual(i)}
		if ray != nil {
			rows[i].Dual = ray[i]
			for _, t := range m.Rows[i].Terms {
				columns[t.Col].Dual -= ray[i] * t.Coef
			}
		}
	}
	return reduced.Postsolve(rows, columns, ray == nil)
}

func placesOf(sides []presolve.Side) []Place {
	return lists.Map(sides, func(side presolve.Side) Place { return Place(side.Place) })
}
