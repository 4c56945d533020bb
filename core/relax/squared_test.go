package relax_test

import (
	"math"
	"testing"

	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/testmodels"
)

// ballBeyondPlane returns Σ x² ≤ 1, and a plane whose distance from the centre is given.
func ballBeyondPlane(normal []float64, distance float64) *model.Model {
	m := &model.Model{Rows: []model.Row{{Lower: -model.Inf, Upper: 1}, {Lower: distance, Upper: model.Inf}}}
	length := 0.0
	for _, entry := range normal {
		length = math.Hypot(length, entry)
	}
	for j, entry := range normal {
		m.Columns = append(m.Columns, model.Column{Lower: -model.Inf, Upper: model.Inf})
		m.Rows[0].Quad = append(m.Rows[0].Quad, model.QuadTerm{I: j, J: j, Coef: 1})
		m.Rows[1].Terms = append(m.Rows[1].Terms, model.Term{Col: j, Coef: entry / length})
	}
	return m
}

// The best point lies on the normal, at some radius r, and moves the ball by
// r² − 1 and the plane by distance − r. With integers the normal is an axis.
func TestRepairsOfABallAndAPlaneAgreeWithTheirGeometry(t *testing.T) {
	prices := map[relax.Metric]func(a, b float64) float64{
		relax.Sum:     func(a, b float64) float64 { return a + b },
		relax.Max:     math.Max,
		relax.Squared: func(a, b float64) float64 { return a*a + b*b },
		relax.Count:   func(a, b float64) float64 { return math.Ceil(a/1000) + math.Ceil(b/1000) },
	}
	for seed := range 16 {
		rng := testmodels.Seeded(seed)
		normal, distance, steps := []float64{1}, 1.5+6*rng.Float64(), 1e5
		whole := seed%2 == 0
		for !whole && len(normal) < seed {
			normal = append(normal, rng.NormFloat64())
		}
		m := ballBeyondPlane(normal, distance)
		if m.Columns[0].Integer = whole; whole {
			steps = 1
		}
		for metric, price := range prices {
			want := model.Inf
			for k := steps; k <= 8*steps; k++ {
				r := k / steps
				want = min(want, price(r*r-1, max(0, distance-r)))
			}
			got := relax.Solve(t.Context(), m, relax.Options{Metric: metric}).Repair
			if got == nil || !got.Optimal || math.Abs(got.Value-want) > 1e-4 {
				t.Errorf("seed %d, %v: got %+v, want %v", seed, metric, got, want)
			}
		}
	}
}
