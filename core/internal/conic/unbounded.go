package conic

import (
	"context"
	"math"
	"slices"

	"infeas/core/internal/conic/internal/newton"
	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/internal/lists"
)

// UnboundedIfFeasible reports whether the objective can be seen to improve
// without end from any feasible point. Integrality does not change that, since
// a direction with rational entries has a multiple in whole numbers; the
// directions tried leave alone semi-continuous columns, sets, and the columns
// of nonlinear terms and general constraints.
func UnboundedIfFeasible(ctx context.Context, m *model.Model) bool {
	plain := prepare(m)
	if len(shape.Objective(plain).Terms) == 0 {
		return false
	}
	hold := func(j int) { plain.Columns[j].Lower, plain.Columns[j].Upper = 0, 0 }
	for j := range m.Columns {
		if m.Columns[j].Threshold != 0 {
			hold(j)
		}
	}
	for _, j := range m.Expr.Columns() {
		hold(j)
	}
	for _, row := range m.Rows {
		row.Terms, row.Quad = nil, nil
		for j := range row.Columns() {
			hold(j)
		}
	}
	for _, set := range m.Sets {
		for _, t := range set.Terms {
			hold(t.Col)
		}
	}
	return hasFlatRay(ctx, withoutRecedingBounds(ctx, plain))
}

// hasFlatRay reports whether the objective of a minimisation falls along a
// direction d that every bound allows, in the null space of each quadratic form Q
// (Qd = 0), unless it curves away from its bound. The model is then unbounded if
// it is feasible. For a convex objective over linear rows the converse holds too.
func hasFlatRay(ctx context.Context, m *model.Model) bool {
	d := bestDirection(ctx, flatDirections(m))
	return d != nil && isRay(m, make([]float64, len(d)), d)
}

// flatDirections returns the linear programme over those directions, within the unit box.
func flatDirections(m *model.Model) *model.Model {
	rays := &model.Model{Columns: make([]model.Column, len(m.Columns)), Rows: nullRows(m.Quad)}
	for j, c := range m.Columns {
		lower, upper := recession(c.Lower, c.Upper)
		rays.Columns[j] = model.Column{Lower: max(lower, -1), Upper: min(upper, 1), Cost: c.Cost}
	}
	for i := range m.Rows {
		if sides := sidesOf(m, i); len(sides) > 0 {
			row := model.Row{Terms: m.Rows[i].Terms}
			row.Lower, row.Upper = recession(m.Rows[i].Lower, m.Rows[i].Upper)
			rays.Rows = append(append(rays.Rows, row), nullRows(hindering(m.Rows[i].Quad, sides))...)
		}
	}
	return rays
}

// hindering returns the parts of a row's quadratic form that can carry it past one of its sides.
func hindering(quad []model.QuadTerm, sides []model.Member) []model.QuadTerm {
	if len(sides) > 1 {
		return quad
	}
	return slices.Concat(slices.DeleteFunc(shape.Blocks(quad, -shape.Sign(sides[0].Side)), func(block []model.QuadTerm) bool {
		_, helps := shape.Squares(block)
		return helps
	})...)
}

func bestDirection(ctx context.Context, rays *model.Model) []float64 {
	solver := lp.New(rays)
	solver.SetTolerance(numeric.FineFeasibility)
	if solveMetered(ctx, solver) != lp.Optimal {
		return nil
	}
	return withoutSmall(solver.Point(), numeric.PaddingShare)
}

// withoutRecedingBounds drops every bound that a flat direction of no cost leaves
// behind. Any point can be moved that way until it meets them again, so the
// optimum stays the same; and a model that is unbounded only along a parabola,
// such as max x with x² ≤ y, then has a flat ray.
func withoutRecedingBounds(ctx context.Context, m *model.Model) *model.Model {
	const rounds = 8
	rest := m.Clone()
	for range rounds {
		rays, members := flatDirections(rest), rest.Members()
		rays.Rows = append(rays.Rows, model.Row{Terms: shape.Objective(rest).Terms, Lower: -model.Inf})
		rays = rays.WithoutObjective()
		for _, k := range members {
			for _, t := range linearPart(rest, k).Terms {
				rays.Columns[t.Col].Cost += t.Coef
			}
		}
		d := bestDirection(ctx, rays)
		members = slices.DeleteFunc(members, func(k model.Member) bool { return d == nil || linearPart(rest, k).At(d) > -numeric.RayLeastSlope })
		if len(members) == 0 {
			break
		}
		for _, k := range members {
			rest.Drop(k)
		}
	}
	return rest
}

// linearPart returns the member's linear terms, signed to grow towards its bound.
func linearPart(m *model.Model, k model.Member) shape.Affine {
	if k.Kind == model.KindColumn {
		return shape.Single(k.Index).Times(shape.Sign(k.Side))
	}
	return shape.Affine{Terms: m.Rows[k.Index].Terms}.Times(shape.Sign(k.Side))
}

// recession returns the bounds on a direction that never leaves the given ones.
func recession(lower, upper float64) (low, high float64) {
	if lower == -model.Inf {
		low = lower
	}
	if upper == model.Inf {
		high = upper
	}
	return low, high
}

// nullRows returns the equations Qd = 0.
func nullRows(quad []model.QuadTerm) []model.Row {
	var sums []shape.Sum
	placeOf := map[int]int{}
	for _, q := range quad {
		for _, pair := range [...][2]int{{q.I, q.J}, {q.J, q.I}} {
			if _, ok := placeOf[pair[0]]; !ok {
				placeOf[pair[0]], sums = len(sums), append(sums, shape.Sum{})
			}
			sums[placeOf[pair[0]]].Add(q.Coef, shape.Single(pair[1]))
		}
	}
	return lists.Map(sums, func(sum shape.Sum) model.Row { return model.Row{Terms: sum.Affine().Terms} })
}

// StartsRay reports whether the feasible point x, if it lies far out, starts a
// ray that leads on from the origin or from an earlier point.
func StartsRay(m *model.Model, x, earlier []float64) bool {
	const farOut = 1e4
	if !slices.ContainsFunc(x, func(value float64) bool { return math.Abs(value) > farOut }) {
		return false
	}
	step := slices.Clone(x)
	for j := range earlier {
		step[j] -= earlier[j]
	}
	return isRay(m, x, withoutSmall(step, numeric.RayLeastShare)) || isRay(m, x, withoutSmall(slices.Clone(x), numeric.RayLeastShare))
}

// withoutSmall clears the entries of a direction below a share of its largest.
func withoutSmall(d []float64, share float64) []float64 {
	small := share * numeric.Largest(d)
	for j := range d {
		if math.Abs(d[j]) < small {
			d[j] = 0
		}
	}
	return d
}

// isRay reports whether, from x along d, the objective falls without end and
// no level ends up moving towards a bound.
func isRay(m *model.Model, x, d []float64) bool {
	for j, c := range m.Columns {
		if d[j] < 0 && c.Lower > -model.Inf || d[j] > 0 && c.Upper < model.Inf {
			return false
		}
	}
	for i := range m.Rows {
		row := &m.Rows[i]
		course := trend(row, x, d)
		if course < 0 && row.Lower > -model.Inf || course > 0 && row.Upper < model.Inf {
			return false
		}
	}
	objective := shape.Objective(m)
	return trend(&objective, x, d) < 0
}

// trend returns the leading coefficient in t of the row's level at x + t·d,
// passing over one that is no more than the rounding of its terms.
func trend(row *model.Row, x, d []float64) float64 {
	slope, second := newton.Along(row, x, d)
	var slopeSize, secondSize float64
	for _, t := range row.Terms {
		slopeSize += math.Abs(t.Coef * d[t.Col])
	}
	for _, q := range row.Quad {
		slopeSize += math.Abs(q.Coef*x[q.I]*d[q.J]) + math.Abs(q.Coef*x[q.J]*d[q.I])
		secondSize += math.Abs(q.Coef * d[q.I] * d[q.J])
	}
	switch {
	case math.Abs(second) > numeric.CancelShare*secondSize:
		return second
	case math.Abs(slope) > numeric.CancelShare*slopeSize:
		return slope
	default:
		return 0
	}
}
