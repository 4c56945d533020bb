package qp

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"infeas/core/model"
	"infeas/core/qp/internal/shape"
)

// Solve optimises a model with no semi-continuity, sets or indicators. Integer
// columns are split like those of a nonconvex product, with no cuts or
// heuristics; that pays only where the model is not convex anyway.
func Solve(ctx context.Context, m *model.Model, o Options) Result {
	o.Tolerance = cmp.Or(o.Tolerance, model.DefaultTolerance)
	s := newSearch(prepare(m), o)
	if len(s.model.Quad) > 0 {
		s.goInside(ctx)
	}
	if !s.closes(s.proven) {
		s.run(ctx)
	}
	return s.result(ctx, m)
}

// Convex reports whether the objective is convex for its sense, and every side
// of a quadratic row is convex or a second-order cone.
func Convex(m *model.Model) bool {
	for i := range m.Rows {
		if len(m.Rows[i].Quad) == 0 {
			continue
		}
		for _, k := range sidesOf(m, i) {
			if _, ok := shape.Recognise(m, k); !ok {
				return false
			}
		}
	}
	return shape.Convex(m.Quad, sense(m))
}

// ConeBounds returns the column bounds that make a side of a row a
// second-order cone, or nil if it is none. Moving one of them, or the side
// itself, may leave a set that is not convex.
func ConeBounds(m *model.Model, k model.Member) []model.Member {
	if k.Kind != model.KindRow || !m.Has(k) || len(m.Rows[k.Index].Quad) == 0 {
		return nil
	}
	cone, _ := shape.Recognise(m, k)
	return cone.Needs
}

// prepare returns m as a minimisation in which no product has a
// fixed column, which often makes it convex.
func prepare(m *model.Model) *model.Model {
	plain, sign := m.Clone(), sense(m)
	plain.Sets, plain.Maximize = nil, false
	for i := range plain.Rows {
		row := &plain.Rows[i]
		if row.When = nil; len(row.Quad) > 0 {
			var linear shape.Affine
			row.Quad, linear = withoutFixed(m, row.Quad, row.Terms)
			row.Terms, row.Lower, row.Upper = linear.Terms, row.Lower-linear.Constant, row.Upper-linear.Constant
		}
	}
	quad, linear := withoutFixed(m, m.Quad, nil)
	for _, t := range linear.Terms {
		plain.Columns[t.Col].Cost += t.Coef
	}
	for j := range plain.Columns {
		c := &plain.Columns[j]
		if c.Threshold, c.Cost = 0, sign*c.Cost; c.Integer {
			whole := interval{c.Lower, c.Upper}.whole()
			c.Lower, c.Upper = whole.low, whole.high
		}
	}
	plain.Quad, plain.Offset = slices.Concat(shape.Blocks(quad, sign)...), sign*(m.Offset+linear.Constant)
	return plain
}

// withoutFixed puts the values of the fixed columns into a quadratic function.
func withoutFixed(m *model.Model, quad []model.QuadTerm, terms []model.Term) (kept []model.QuadTerm, linear shape.Affine) {
	fixed := func(j int) bool { return m.Columns[j].Lower == m.Columns[j].Upper }
	var sum shape.Sum
	add := func(coef float64, j int) {
		if fixed(j) {
			sum.Add(coef, shape.Affine{Constant: m.Columns[j].Lower})
		} else {
			sum.Add(coef, single(j))
		}
	}
	for _, t := range terms {
		add(t.Coef, t.Col)
	}
	for _, q := range quad {
		switch {
		case fixed(q.I):
			add(q.Coef*m.Columns[q.I].Lower, q.J)
		case fixed(q.J):
			add(q.Coef*m.Columns[q.J].Lower, q.I)
		default:
			kept = append(kept, q)
		}
	}
	return kept, sum.Affine()
}

func (s *search) result(ctx context.Context, m *model.Model) Result {
	bound := min(s.floor, s.value)
	if s.best != nil && (s.relax == nil || bound < s.proven) {
		bound = min(s.proven, s.value)
	}
	r := Result{Point: s.best, Bound: sense(m) * bound, Nodes: s.nodes}
	if s.best != nil {
		r.Objective = m.Objective(s.best)
	}
	switch {
	case s.unbounded:
		r.Status, r.Bound = model.Unbounded, -sense(m)*model.Inf
	case s.best != nil && s.value-bound <= relativeGap*max(1, math.Abs(s.value)):
		r.Status = model.Optimal
	case bound == model.Inf:
		r.Status, r.Suspects = model.Infeasible, slices.Sorted(maps.Keys(s.blamed))
		if s.nonconvex() {
			r.Note = "the quadratic rows are not convex; interval propagation and convex relaxations rule out every point"
		}
	default:
		if s.best != nil {
			r.Status = model.Feasible
		}
		r.Local, r.Stopped = s.nonconvex(), ctx.Err() != nil
		r.Note = s.doubt(r.Stopped)
	}
	return r
}

// doubt says why the search has no proof.
func (s *search) doubt(stopped bool) string {
	switch {
	case stopped:
		return "stopped before the answer was proved"
	case s.nonconvex() && s.best == nil:
		return "the model is not convex: local solves found no point, and no proof was found that there is none"
	case s.nonconvex():
		return "the model is not convex: this is a local optimum, and a better one may exist"
	case s.best == nil:
		return "the tangents led neither to a point nor to a proof that there is none"
	case s.floor == -model.Inf:
		return "no bound on the objective was found; it may improve without end"
	default:
		return "rounding errors kept the bound from meeting the objective"
	}
}
