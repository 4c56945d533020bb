package relax_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/testmodels"
)

// claimsNoMoreThan fails if the repair's bound, or its proof, is above the value of a known repair.
func claimsNoMoreThan(t *testing.T, r *relax.Repair, known, rounding float64, moment string, seed int) {
	t.Helper()
	if r != nil && (r.LowerBound > known*(1+1e-5)+rounding || r.Optimal && r.LowerBound != r.Value) {
		t.Errorf("seed %d, %s: %v repair of %g, proven %v, with bound %g, but one costs %g", seed, moment, r.Metric, r.Value, r.Optimal, r.LowerBound, known)
	}
}

// checkEveryMoment stops the search ever later: by its limit on work, and by
// cancelling it at an improvement. It also looks at each repair that is streamed.
func checkEveryMoment(t *testing.T, m *model.Model, o relax.Options, known, rounding float64, seed int) (proven bool) {
	t.Helper()
	for round := range 8 {
		ctx, cancel := context.WithCancel(t.Context())
		streamed := 0
		o.MaxWork, o.Improved = int64(300+seed%300)<<(2*round), func(r *relax.Repair) {
			claimsNoMoreThan(t, r, known, rounding, "streamed", seed)
			if streamed++; streamed > round && round%2 == seed/4%2 {
				cancel()
			}
		}
		r := relax.Solve(ctx, m, o).Repair
		cancel()
		if claimsNoMoreThan(t, r, known, rounding, "stopped", seed); r != nil && r.Optimal {
			return true
		}
	}
	return false
}

// extremeIntegers returns a few integers of a few values each, under rows whose numbers run from 1e-10 to 1e15.
func extremeIntegers(rng *rand.Rand) *model.Model {
	m := &model.Model{}
	for range 2 + rng.IntN(3) {
		lower := float64(rng.IntN(5)-2) * math.Pow10(rng.IntN(2)*rng.IntN(7))
		m.Columns = append(m.Columns, model.Column{Lower: lower, Upper: lower + float64(1+rng.IntN(3)), Integer: true})
	}
	for range 2 + rng.IntN(3) {
		row, size, centre := model.Row{}, rng.IntN(25)-10, make([]float64, len(m.Columns))
		for j, column := range m.Columns {
			coef := float64(rng.IntN(19)-9) * math.Pow10([...]int{size, size, 0, rng.IntN(25) - 10}[rng.IntN(4)])
			if centre[j] = column.Lower + 4*rng.Float64() - 1; coef != 0 && math.Abs(coef*centre[j]) <= 1e15 {
				row.Terms = append(row.Terms, model.Term{Col: j, Coef: coef})
			}
		}
		level := row.Level(centre)
		row.Lower, row.Upper = [...]float64{level, level, -model.Inf}[rng.IntN(3)], [...]float64{level, model.Inf}[rng.IntN(2)]
		m.Rows = append(m.Rows, row)
	}
	return m
}

func TestAProvenRepairIsNoDearerThanEnumerationFinds(t *testing.T) {
	const models = 120
	proven := 0
	for seed := range models {
		m := extremeIntegers(testmodels.Seeded(seed))
		o := relax.Options{Metric: relax.Metrics()[seed%4], Weights: model.NewTable(m, 1)}
		relax.ProtectBounds.Apply(m, o.Weights)
		least := model.Inf
		testmodels.Enumerate(m, model.Inf, func(part *model.Model) {
			x := make([]float64, len(m.Columns))
			for j := range x {
				x[j] = part.Columns[j].Lower
			}
			var missed []model.Violation
			for i := range m.Rows {
				row := &m.Rows[i]
				if level := row.Level(x); level < row.Lower || level > row.Upper {
					missed = append(missed, model.Violation{Member: model.RowMember(i, model.Lower), Amount: max(row.Lower-level, level-row.Upper)})
				}
			}
			least = min(least, metricOf(o, missed))
		})
		if checkEveryMoment(t, m, o, least, 1e-5, seed) {
			proven++
		}
	}
	if proven < models/2 {
		t.Errorf("only %d of %d repairs were proven", proven, models)
	}
}
