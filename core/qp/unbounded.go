package qp

import (
	"context"
	"math"
	"slices"

	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/qp/internal/shape"
	"infeas/core/qp/internal/smooth"
)

// hasFlatRay reports whether the objective of a minimisation falls along a
// direction d that every bound allows and that no quadratic form Q notices:
// Qd = 0. The model is then unbounded if it is feasible. For a convex objective
// over linear rows the converse holds too.
func hasFlatRay(ctx context.Context, m *model.Model) bool {
	rays := &model.Model{Columns: make([]model.Column, len(m.Columns)), Rows: nullRows(m.Quad)}
	for j, c := range m.Columns {
		lower, upper := recession(c.Lower, c.Upper)
		rays.Columns[j] = model.Column{Lower: max(lower, -1), Upper: min(upper, 1), Cost: c.Cost}
	}
	for i := range m.Rows {
		if len(sidesOf(m, i)) > 0 {
			row := model.Row{Terms: m.Rows[i].Terms}
			row.Lower, row.Upper = recession(m.Rows[i].Lower, m.Rows[i].Upper)
			rays.Rows = append(append(rays.Rows, row), nullRows(m.Rows[i].Quad)...)
		}
	}
	solver := lp.New(rays)
	solver.SetTolerance(strictTolerance)
	return solver.Solve(ctx) == lp.Optimal && isRay(m, make([]float64, len(m.Columns)), solver.Point())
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
			sums[placeOf[pair[0]]].Add(q.Coef, single(pair[1]))
		}
	}
	rows := make([]model.Row, len(sums))
	for i := range rows {
		rows[i].Terms = sums[i].Affine().Terms
	}
	return rows
}

// settleFlatRay decides a model that has a flat ray by looking for any point,
// and reports whether there is none.
func (s *search) settleFlatRay(ctx context.Context) (empty bool) {
	if s.best == nil {
		found := Solve(ctx, s.model.WithoutObjective(), s.Options)
		s.best, empty = found.Point, found.Status == model.Infeasible
	}
	s.unbounded = s.best != nil
	return empty
}

// escapes reports whether the feasible point x, if it lies far out, starts a
// ray that leads on from the origin or from an earlier point.
func escapes(m *model.Model, x, earlier []float64) bool {
	const farOut = 1e4
	if !slices.ContainsFunc(x, func(value float64) bool { return math.Abs(value) > farOut }) {
		return false
	}
	step := slices.Clone(x)
	for j := range earlier {
		step[j] -= earlier[j]
	}
	return isRay(m, x, withoutSmall(step)) || isRay(m, x, withoutSmall(slices.Clone(x)))
}

// withoutSmall clears the entries of a direction that are small beside its largest.
func withoutSmall(d []float64) []float64 {
	small := 1e-3 * max(slices.Max(d), -slices.Min(d))
	for j := range d {
		if math.Abs(d[j]) < small {
			d[j] = 0
		}
	}
	return d
}

// isRay reports whether, from x along d, the objective falls without end and
// no level ever moves towards a bound.
func isRay(m *model.Model, x, d []float64) bool {
	for j, c := range m.Columns {
		if d[j] < -1e-12 && c.Lower > -model.Inf || d[j] > 1e-12 && c.Upper < model.Inf {
			return false
		}
	}
	for i := range m.Rows {
		row := &m.Rows[i]
		slope, bend := trend(row, x, d)
		if min(slope, bend) < 0 && row.Lower > -model.Inf || max(slope, bend) > 0 && row.Upper < model.Inf {
			return false
		}
	}
	objective := objectiveRow(m)
	slope, bend := trend(&objective, x, d)
	return bend < 0 || bend == 0 && slope < 0
}

// trend returns the coefficients of t and t² in the row's level at x + t·d,
// each as 0 if it is no more than the rounding of its terms.
func trend(row *model.Row, x, d []float64) (slope, bend float64) {
	const cancellation = 1e-11
	slope, bend = smooth.Along(row, x, d)
	var slopeSize, bendSize float64
	for _, t := range row.Terms {
		slopeSize += math.Abs(t.Coef * d[t.Col])
	}
	for _, q := range row.Quad {
		slopeSize += math.Abs(q.Coef*x[q.I]*d[q.J]) + math.Abs(q.Coef*x[q.J]*d[q.I])
		bendSize += math.Abs(q.Coef * d[q.I] * d[q.J])
	}
	if math.Abs(slope) <= cancellation*slopeSize {
		slope = 0
	}
	if math.Abs(bend) <= cancellation*bendSize {
		bend = 0
	}
	return slope, bend
}
