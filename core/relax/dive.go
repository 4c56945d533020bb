package relax

import (
	"context"
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/lists"
)

const (
	// diveShare is the part of the fractional columns that one round of a dive fixes.
	diveShare = 0.15
	// diveRounds is the number of rounds after which it fixes all of them.
	diveRounds = 60
	// A bisection ends after bisections trials, or once its interval is the share bisected of its top.
	bisections, bisected = 12, 0.05
)

// dive returns a first repair of an integer model, or nil. It repairs the
// relaxation, fixes the fractional columns that are nearest to whole, and
// repeats. Elastic rows take up what rounding breaks, so it seldom fails.
func (a *attempt) dive(ctx context.Context) []float64 {
	if !a.model.Discrete() || a.model.HasQuadraticRows() || a.model.HasRows(model.ClassNonlinear) {
		return nil
	}
	e, weights := a.session.linear(a.problem, Sum), a.weights()
	e.confine(a.reach)
	for round := 0; ; round++ {
		point := e.minimise(ctx, weights, false).point
		off := func(j int) float64 { return math.Abs(point[j] - math.Round(point[j])) }
		fractional := lists.Where(len(point), func(j int) bool {
			// A column that is fixed already may still be off by the simplex's tolerance.
			limit := e.lines[len(a.model.Rows)+j].limit
			return a.model.Columns[j].Integer && off(j) > numeric.RepairNoise && (limit[model.Lower] != limit[model.Upper] || !numeric.IsWhole(limit[model.Lower]))
		})
		if len(fractional) == 0 || ctx.Err() != nil {
			return a.admitted(point, a.reach)
		}
		count := len(fractional)
		if round < diveRounds {
			count = int(math.Ceil(diveShare * float64(count)))
		}
		for _, j := range highest(fractional, count, func(j int) float64 { return -off(j) }) {
			l := &e.lines[len(a.model.Rows)+j]
			whole := min(max(math.Round(point[j]), math.Ceil(l.limit[model.Lower])), math.Floor(l.limit[model.Upper]))
			l.limit = [2]float64{whole, whole}
		}
	}
}

// bisect improves a repair of a discrete model under Max. Asking
// whether the model is feasible once every soft has moved by t/w needs no
// elastic column, so propagation works there that fails on the elastic form.
func (a *attempt) bisect(ctx context.Context, point []float64) []float64 {
	tester := &oracleProber{problem: a.problem, hint: point}
	low, high := 0.0, a.value(Max, a.realAmounts(point))
	for range bisections {
		if high-low <= bisected*high || ctx.Err() != nil {
			break
		}
		t := max(math.Sqrt(low*high), high/8)
		trial := tester.test(ctx, a.each(func(s *soft) float64 { return s.reachAt(t) }), numeric.RepairQuickNodes, false)
		if trial.Point == nil {
			low = t
			continue
		}
		point, high = trial.Point, min(t, a.value(Max, a.realAmounts(trial.Point)))
	}
	return point
}
