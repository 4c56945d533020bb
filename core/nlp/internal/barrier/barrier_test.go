package barrier

import (
	"context"
	"math"
	"testing"

	"infeas/core/model"
)

// disc is min x + y subject to x² + y² ≤ 2, whose optimum is (−1, −1) with the multiplier ½.
func disc() *model.Model {
	free := model.Column{Lower: -model.Inf, Upper: model.Inf, Cost: 1}
	return &model.Model{
		Columns: []model.Column{free, free},
		Rows:    []model.Row{{Lower: -model.Inf, Upper: 2, Quad: []model.QuadTerm{{I: 0, J: 0, Coef: 1}, {I: 1, J: 1, Coef: 1}}}},
	}
}

func solveFrom(ctx context.Context, m *model.Model, o Options, start ...float64) Answer {
	if o.Tolerance = model.DefaultTolerance; o.MaxWork == 0 {
		o.MaxWork = math.MaxInt64
	}
	p := New(m)
	return p.Solve(ctx, p.Interior(start, o.Warm), o)
}

func at(a Answer, x, y float64) bool {
	return a.Converged && math.Hypot(a.Point[0]-x, a.Point[1]-y) < 1e-5
}

func TestKnownOptima(t *testing.T) {
	for _, c := range []struct {
		name         string
		edit         func(m *model.Model)
		weight, x, y float64
	}{
		{"minimum", func(*model.Model) {}, 1, -1, -1},
		{"maximum", func(*model.Model) {}, -1, 1, 1},
		{"equation", func(m *model.Model) { m.Rows[0].Lower = 2 }, 1, -1, -1},
		{"repeated equation", func(m *model.Model) { m.Rows[0].Lower = 2; m.Rows = append(m.Rows, m.Rows[0]) }, 1, -1, -1},
		{"active bound", func(m *model.Model) { m.Columns[0].Lower = 0 }, 1, 0, -math.Sqrt2},
		{"fixed column", func(m *model.Model) { m.Columns[0].Lower, m.Columns[0].Upper = 1, 1 }, 1, 1, -1},
		{"badly scaled row", func(m *model.Model) {
			m.Rows[0].Upper, m.Rows[0].Quad[0].Coef, m.Rows[0].Quad[1].Coef = 2e6, 1e6, 1e6
		}, 1, -1, -1},
		{"multiplier above the first penalty", func(m *model.Model) {
			m.Rows[0].Upper, m.Rows[0].Quad[0].Coef, m.Rows[0].Quad[1].Coef = 2e-3, 1e-3, 1e-3
		}, 1, -1, -1},
	} {
		m := disc()
		c.edit(m)
		if a := solveFrom(t.Context(), m, Options{Weight: c.weight}, 3, -2); !at(a, c.x, c.y) {
			t.Errorf("%s: %+v, want (%g, %g)", c.name, a, c.x, c.y)
		}
	}
}

func TestTheMultiplierIsAShareOfThePenalty(t *testing.T) {
	if a := solveFrom(t.Context(), disc(), Options{Weight: 1}, 0, 0); math.Abs(a.Multipliers[0]-0.5/firstPenalty) > 1e-6 {
		t.Errorf("%+v", a)
	}
}

func TestNegativeCurvatureLeadsAwayFromAMaximum(t *testing.T) {
	m := &model.Model{Quad: []model.QuadTerm{{I: 0, J: 0, Coef: -1}, {I: 1, J: 1, Coef: -1}}, Columns: []model.Column{{Lower: -2, Upper: 2}, {Lower: -3, Upper: 3}}}
	if a := solveFrom(t.Context(), m, Options{Weight: 1}, 0.01, -0.01); !at(a, 2, -3) {
		t.Errorf("%+v", a)
	}
}

func TestAnInfeasibleModelEndsAtItsLeastViolation(t *testing.T) {
	m := disc()
	m.Columns[0].Lower = 3
	if a := solveFrom(t.Context(), m, Options{}, 5, 4); !at(a, 3, 0) || a.Multipliers[0] < 0.99 {
		t.Errorf("%+v", a)
	}
}

func TestAnUndefinedStartGivesNoPoint(t *testing.T) {
	m := disc()
	m.Rows[0].Expr = model.Apply(model.OpLog, model.Variable(0))
	if a := solveFrom(t.Context(), m, Options{Weight: 1}, -1, 0); a.Point != nil || a.Converged {
		t.Errorf("%+v", a)
	}
}

func TestASolveEndsAtItsLimitOrItsContext(t *testing.T) {
	whole := solveFrom(t.Context(), disc(), Options{Weight: 1}, 3, -2)
	if a := solveFrom(t.Context(), disc(), Options{Weight: 1, MaxWork: whole.Work / 4}, 3, -2); a.Converged || a.Point == nil || a.Work > whole.Work/2 {
		t.Errorf("%+v, where the whole solve takes %d", a, whole.Work)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if a := solveFrom(ctx, disc(), Options{Weight: 1}, 3, -2); a.Converged {
		t.Errorf("%+v", a)
	}
}
