package lp_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"infeas/core/lp"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

// inOtherUnits multiplies each row, each column and the objective by a power of ten.
func inOtherUnits(rng *rand.Rand, m *model.Model, decades int) (scaled *model.Model, objectiveFactor float64) {
	factor := func() float64 { return math.Pow10(rng.IntN(2*decades+1) - decades) }
	scaled, objectiveFactor = m.Clone(), factor()
	units := make([]float64, len(m.Columns))
	for j := range units {
		column := &scaled.Columns[j]
		units[j] = factor()
		column.Lower, column.Upper, column.Cost = column.Lower/units[j], column.Upper/units[j], column.Cost*units[j]*objectiveFactor
	}
	for i := range scaled.Rows {
		row, by := &scaled.Rows[i], factor()
		row.Lower, row.Upper, row.Terms = row.Lower*by, row.Upper*by, nil
		for _, t := range m.Rows[i].Terms {
			row.Terms = append(row.Terms, model.Term{Col: t.Col, Coef: t.Coef * by * units[t.Col]})
		}
	}
	return scaled, objectiveFactor
}

func TestUnitsChangeNoAnswer(t *testing.T) {
	for seed := range 3000 {
		rng := testmodels.Seeded(seed)
		m := loosened(rng, 3+seed%30)
		plain := lp.New(m)
		want := plain.Solve(t.Context())
		scaled, factor := inOtherUnits(rng, m, 1+seed%4)
		s, got := lp.Optimize(t.Context(), scaled)
		if seed%8 < 4 {
			s = lp.New(scaled)
			got = s.Solve(t.Context())
		}
		if got != want || (got == lp.Optimal && !near(s.Objective()/factor, plain.Objective())) {
			t.Errorf("seed %d: %v %g, want %v %g", seed, got, s.Objective()/factor, want, plain.Objective())
		}
	}
}

// Coefficients of very different sizes, which no scaling evens out, must not
// make a model with a known point infeasible.
func TestWildCoefficientsAroundAKnownPoint(t *testing.T) {
	const trials = 3000
	failed := 0
	for seed := range trials {
		rng := testmodels.Seeded(seed)
		m := loosened(rng, 3+seed%30)
		point := make([]float64, len(m.Columns))
		for j, column := range m.Columns {
			point[j] = min(max(float64(rng.IntN(9)-4), column.Lower), column.Upper)
		}
		for i := range m.Rows {
			for k := range m.Rows[i].Terms {
				m.Rows[i].Terms[k].Coef *= math.Exp2(float64(rng.IntN(3) / 2 * (rng.IntN(41) - 20)))
			}
		}
		for _, v := range m.Violations(point, -1e-300) {
			if row := &m.Rows[min(v.Member.Index, len(m.Rows)-1)]; v.Member.Kind == model.KindRow {
				level := row.Level(point)
				if row.Lower == row.Upper {
					row.Lower, row.Upper = level, level
				}
				row.Lower, row.Upper = min(row.Lower, level), max(row.Upper, level)
			}
		}
		s, status := lp.Optimize(t.Context(), m)
		if seed%2 == 0 {
			s = lp.New(m)
			status = s.Solve(t.Context())
		}
		switch {
		case status == lp.Failed:
			failed++
		case status == lp.Infeasible || !m.Feasible(s.Point(), 1e-6):
			t.Errorf("seed %d: %v, with violations %v", seed, status, m.Violations(s.Point(), 1e-6))
		}
	}
	if failed > trials/200 {
		t.Errorf("%d solves failed", failed)
	}
}
