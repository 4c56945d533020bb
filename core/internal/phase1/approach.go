package phase1

import (
	"context"

	"infeas/core/internal/numeric"
	"infeas/core/lp"
	"infeas/core/model"
)

// Approach minimises the violation of member k subject to all the others. The
// solver's model is full without some members. Their bounds stay in the simplex,
// to be passed at no cost, so a basis that meets the others is not lost when one
// is dropped.
//
// The point meets the others to the simplex's tolerance, if the status is Optimal.
// The ray then bounds how near k can come; after Infeasible it refutes the others.
func (s *Solver) Approach(ctx context.Context, k model.Member, full *model.Model) (lp.Status, []float64, Ray) {
	if s.approachWork > 0 {
		// Where much has changed, presolve does more than the old basis.
		warm := s.approachWork/2 + numeric.LeastWarmWork
		if left := s.left(); left > 0 {
			warm = min(warm, left)
		}
		fresh := s.simplex == nil
		s.makeElastic(k, full, fresh)
		if status, point, ray := s.solveElastic(ctx, warm); status != lp.Stopped && status != lp.Failed || s.Exhausted() || ctx.Err() != nil {
			return status, point, ray
		}
	}
	// Presolve takes no elastic bounds, so the first basis has the member's level as its objective.
	s.restart()
	var status lp.Status
	if s.simplex, status = lp.OptimizeWithin(ctx, Approaching(s.m, k), s.left()); status == lp.Stopped {
		s.restart()
		return status, nil, nil
	}
	s.approachWork = max(s.simplex.Work(), 1)
	s.makeElastic(k, full, true)
	return s.solveElastic(ctx, s.left())
}

// makeElastic gives the simplex the bounds of an approach to k. A fresh basis knows nothing of them yet.
func (s *Solver) makeElastic(k model.Member, full *model.Model, fresh bool) {
	if last := s.approached; last != nil && !fresh {
		s.approached = &k
		s.setElastic(*last, k, full)
		s.setElastic(k, k, full)
		return
	}
	s.load()
	s.approached = &k
	var basis lp.Basis
	if fresh {
		basis = s.simplex.Basis()
	}
	for i := range full.Rows {
		s.setElastic(model.RowMember(i, model.Lower), k, full)
	}
	for j := range full.Columns {
		s.setElastic(model.ColumnMember(j, model.Lower), k, full)
	}
	if fresh { // the member is violated, so it lies on the elastic side of its bound
		MovePlace(s.simplex, basis, k, lp.Basic, Beyond(k.Side))
	}
}

func (s *Solver) solveElastic(ctx context.Context, work int64) (lp.Status, []float64, Ray) {
	s.spent += numeric.Entries(s.m)
	s.simplex.SetWorkLimit(work)
	switch status := s.simplex.Solve(ctx); status {
	case lp.Optimal:
		return status, s.simplex.Point(), Sparse(s.simplex.Duals())
	case lp.Infeasible:
		return status, nil, Sparse(s.simplex.Ray())
	default:
		return status, nil, nil
	}
}

// setElastic sets the row or column of line for an approach to k.
func (s *Solver) setElastic(line, k model.Member, full *model.Model) {
	var elastic lp.Elastic
	var bounds [2]float64
	for line.Side = model.Lower; line.Side <= model.Upper; line.Side++ {
		switch bounds[line.Side] = full.Bound(line); {
		case line == k:
			elastic.Cost[line.Side], elastic.Reach[line.Side] = 1, model.Inf
		case full.Has(line) && !s.m.Has(line):
			elastic.Reach[line.Side] = model.Inf
		}
	}
	if line.Kind == model.KindRow {
		s.simplex.SetRowBounds(line.Index, bounds[model.Lower], bounds[model.Upper])
	} else {
		s.simplex.SetColumnBounds(line.Index, bounds[model.Lower], bounds[model.Upper])
	}
	SetElastic(s.simplex, line, elastic)
}

// Approaching returns m without the member, and with the aim of coming nearest to meeting it.
func Approaching(m *model.Model, k model.Member) *model.Model {
	rest := m.WithoutObjective()
	rest.Drop(k)
	rest.Maximize = k.Side == model.Lower
	switch {
	case k.Kind == model.KindRow:
		row := &m.Rows[k.Index]
		rest.Quad, rest.Expr = row.Quad, row.Expr
		for _, t := range row.Terms {
			rest.Columns[t.Col].Cost = t.Coef
		}
	case k.Side.IsBound():
		rest.Columns[k.Index].Cost = 1
	}
	return rest
}
