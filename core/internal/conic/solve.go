// Package conic solves convex models with quadratic terms.
//
// A convex objective over convex rows goes to an interior-point method, which
// also gives least-squares repairs. Convex quadratic rows and second-order cones
// are approximated from outside by tangents on the warm simplex (Kelley's
// cutting-plane method), and the tangents prove infeasibility.
package conic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"infeas/core/internal/conic/internal/meter"
	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/model"
)

// Options adjusts a solve. The zero value is the default.
type Options struct {
	// Tolerance is the violation that counts as none; 0 means [model.DefaultTolerance].
	Tolerance float64
	// Start is a point to fall back on, if it is feasible.
	Start []float64
	// Brief skips the further solves that tell an infeasible or unbounded model from an unsolved one.
	Brief bool
	// MaxWork limits the effort, in the unit of the simplex; 0 means no limit.
	MaxWork int64
}

// Result is the outcome of a solve, with the fields of the same names in package qp.
type Result struct {
	Status           model.Status
	Objective, Bound float64
	Point            []float64
	Local, Stopped   bool
	Note             string
	Nodes            int // always 0, as nothing here branches
	Suspects         []int
	Work             int64
}

// Accepts reports whether [Solve] can take the model: once its fixed columns
// are substituted it is convex, and has no integer left.
func Accepts(m *model.Model) bool {
	if m.Nonlinear() {
		return false
	}
	plain := prepare(m)
	return Convex(plain) && !slices.ContainsFunc(plain.Columns, func(c model.Column) bool { return c.Integer && c.Lower < c.Upper })
}

// Solve optimises a model that it [Accepts]. It ignores semi-continuity, sets and the conditions of rows.
func Solve(ctx context.Context, m *model.Model, o Options) Result {
	ctx, finish := meter.Start(ctx, o.MaxWork)
	r := solve(ctx, m, o)
	r.Work = finish()
	return r
}

func solve(ctx context.Context, m *model.Model, o Options) Result {
	s := newCuttingPlanes(prepare(m), o)
	if len(s.model.Quad) > 0 {
		s.solveByInteriorPoint(ctx)
	}
	if !s.gapClosed() {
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
	return !m.Nonlinear() && shape.Convex(m.Quad, numeric.Sense(m))
}

// ConeBounds returns the column bounds that make a side of a row a
// second-order cone, or nil if it is none. Moving one of them, or the side
// itself, may leave a set that is not convex.
func ConeBounds(m *model.Model, k model.Member) []model.Member {
	if k.Kind != model.KindRow || !m.Has(k) || m.Rows[k.Index].Class() != model.ClassQuadratic {
		return nil
	}
	cone, _ := shape.Recognise(m, k)
	return cone.Needs
}

// prepare returns m as a minimisation in which no product has a
// fixed column, which often makes it convex.
func prepare(m *model.Model) *model.Model {
	plain, sign := m.Clone(), numeric.Sense(m)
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
			c.Lower, c.Upper = math.Ceil(c.Lower-model.DefaultTolerance), math.Floor(c.Upper+model.DefaultTolerance)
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
			sum.Add(coef, shape.Single(j))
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

func (s *cuttingPlanes) result(ctx context.Context, m *model.Model) Result {
	bound := min(max(s.bound, s.dualBound), s.value)
	r := Result{Point: s.best, Bound: numeric.Sense(m) * bound}
	if s.best != nil {
		r.Status, r.Objective = model.Feasible, m.Objective(s.best)
	}
	switch {
	case s.unbounded:
		r.Status, r.Bound = model.Unbounded, numeric.NoBound(m)
	case s.best != nil && s.value-bound <= numeric.OptimalGap*max(1, math.Abs(s.value)):
		r.Status = model.Optimal
	case bound == model.Inf:
		r.Status, r.Suspects = model.Infeasible, s.relax.rowsOfRay()
	case ctx.Err() != nil:
		r.Stopped, r.Note = true, "stopped before the answer was proved"
	case s.best == nil:
		r.Note = "the tangents led neither to a point nor to a proof that there is none"
	case bound == -model.Inf:
		r.Note = "no bound on the objective was found; it may improve without end"
	default:
		r.Note = "rounding errors kept the bound from meeting the objective"
	}
	return r
}

func (o Options) tolerance() float64 { return cmp.Or(o.Tolerance, model.DefaultTolerance) }
