package conic

import (
	"context"
	"math"

	"infeas/core/internal/shape"
	"infeas/core/model"
	"infeas/internal/lists"
)

// Tangent is a linear row that one side of a quadratic row implies.
type Tangent struct {
	Member model.Member
	// Row is over the model's columns, and has a bound on the member's side only.
	Row model.Row
}

// Refute looks for tangents, at most one for each side of a quadratic row, that
// no point meets together with the model's linear rows and bounds. It reports
// false if it finds none. It makes no use of what is discrete or not convex.
func Refute(ctx context.Context, m *model.Model, tolerance float64) ([]Tangent, bool) {
	convex, members := convexPart(m)
	s := newCuttingPlanes(convex, Options{Tolerance: tolerance})
	if s.run(ctx); s.best != nil || s.bound < model.Inf {
		return nil, false
	}
	ray := s.relax.solver.Ray()
	if ray == nil {
		return nil, true // bounds cross
	}
	var tangents []Tangent
	for index, slopes := range s.relax.meanSlopes(ray) {
		if g := s.relax.groups[index]; slopes != nil {
			k := members[g.row]
			cone, _ := shape.Recognise(m, k)
			row := cone.Tangent(cone.Touching(slopes), k.Side)
			row.Name = m.Rows[k.Index].Name
			tangents = append(tangents, Tangent{Member: k, Row: row})
		}
	}
	return tangents, true
}

// convexPart returns the linear rows of m and a row for each convex side of a
// quadratic one, and for the latter the member that each stands for.
func convexPart(m *model.Model) (*model.Model, map[int]model.Member) {
	part := &model.Model{Columns: lists.Map(m.Columns, func(c model.Column) model.Column { return model.Column{Lower: c.Lower, Upper: c.Upper} })}
	members := map[int]model.Member{}
	for i, row := range m.Rows {
		switch {
		case row.When != nil || row.General != nil || row.Expr != nil:
		case len(row.Quad) == 0:
			part.Rows = append(part.Rows, row)
		default:
			for _, k := range sidesOf(m, i) {
				if _, ok := shape.Recognise(m, k); ok {
					members[len(part.Rows)], part.Rows = k, append(part.Rows, row)
					part.Drop(model.RowMember(len(part.Rows)-1, model.Upper-k.Side))
				}
			}
		}
	}
	return part, members
}

// meanSlopes returns, for each group whose row the ray uses, the mean slope of
// each leg's tangents, weighted by the ray. By convexity the one tangent at
// those slopes says at least as much as the ray's mixture of them.
func (r *relaxation) meanSlopes(ray []float64) [][]float64 {
	slopes := make([][]float64, len(r.groups))
	for index, g := range r.groups {
		if g.row >= 0 && ray[g.row] != 0 {
			slopes[index] = make([]float64, len(g.cone.Legs))
		}
	}
	for k, c := range r.added {
		if slopes[c.group] != nil {
			slopes[c.group][c.leg] += c.slope * math.Abs(ray[len(r.master.Rows)+k]/ray[r.groups[c.group].row])
		}
	}
	return slopes
}

// Supports reports whether the member, a side of a quadratic row, implies the
// same side of the tangent. It also returns the column bounds on which that
// rests: those that keep a second-order cone to one of its two halves.
func Supports(m *model.Model, k model.Member, tangent *model.Row) (needs []model.Member, ok bool) {
	if k.Kind != model.KindRow || !m.Has(k) || m.Rows[k.Index].When != nil || m.Rows[k.Index].Expr != nil || len(tangent.Quad) > 0 {
		return nil, false
	}
	cone, ok := shape.Recognise(m, k)
	return cone.Needs, ok && cone.Implies(tangent, k.Side)
}
