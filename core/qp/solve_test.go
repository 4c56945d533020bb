package qp_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"infeas/core/model"
	"infeas/core/qp"
	"infeas/internal/testmodels"
)

const pooling = `Minimize
 obj: 6 a + 16 b + 10 cx + 10 cy - 9 x - 15 y
Subject To
 pool: px + py - a - b = 0
 mixx: x - px - cx = 0
 mixy: y - py - cy = 0
 quality: -3 a - b + [ p * px + p * py ] = 0
 specx: 2 cx - 2.5 x + [ p * px ] <= 0
 specy: 2 cy - 1.5 y + [ p * py ] <= 0
Bounds
 x <= 100
 y <= 200
 1 <= p <= 3`

func TestKnownAnswers(t *testing.T) {
	const cone = "Subject To\n c: [ x^2 + y^2 - t^2 ] <= 0\n a: x >= 3\n b: y >= 4\n"
	for _, c := range []struct {
		name, text string
		status     model.Status
		objective  float64
	}{
		{"cone", "Minimize\n t\n" + cone, model.Optimal, 5},
		{"cone under a lid", "Minimize\n t\n" + cone + "Bounds\n t <= 4.5", model.Infeasible, 0},
		{"mirror image of a cone", "Maximize\n t\n" + cone + "Bounds\n -inf <= t <= 4.5", model.Optimal, -5},
		{"rotated cone", "Minimize\n x + 4 y\nSubject To\n [ x * y ] >= 25", model.Optimal, 20},
		{"concave objective", "Maximize\n [ 2 x^2 ] / 2\nSubject To\nBounds\n -3 <= x <= 2", model.Optimal, 9},
		{"pooling, which has a worse local optimum", pooling, model.Optimal, -400},
		{"whole factors", "Minimize\n x + y\nSubject To\n [ x * y ] = 35\nGenerals\n x y", model.Optimal, 12},
		{"no square is 2", "Minimize\n x\nSubject To\n [ x^2 ] = 2\nGenerals\n x", model.Infeasible, 0},
		{"flat ray", "Minimize\n - x + [ x^2 - 2 x * y + y^2 ] / 2\nSubject To", model.Unbounded, 0},
		{"parabola", "Maximize\n x\nSubject To\n - y + [ x^2 ] <= 0", model.Unbounded, 0},
		{"axis of a cone", "Maximize\n t\n" + cone, model.Unbounded, 0},
		{"concave ray", "Maximize\n [ x^2 ] / 2\nSubject To", model.Unbounded, 0},
		{"a ray but no point", "Maximize\n z\nSubject To\n [ x^2 ] <= -1", model.Infeasible, 0},
		{"bounded by the curve alone", "Maximize\n 1000 x - y\nSubject To\n - y + [ x^2 ] <= 0", model.Optimal, 250000},
	} {
		r := qp.Solve(t.Context(), parse(t, c.text), qp.Options{})
		if r.Status != c.status || c.status == model.Optimal && !near(r.Objective, c.objective, 1e-7) {
			t.Errorf("%s: %v at %v (%s), want %v at %v", c.name, r.Status, r.Objective, r.Note, c.status, c.objective)
		}
	}
}

func TestALocalSolveSaysSo(t *testing.T) {
	m := parse(t, pooling)
	r := qp.Solve(t.Context(), m, qp.Options{LocalOnly: true})
	if r.Status != model.Feasible || !r.Local || r.Note == "" || r.Bound > -400 || !m.Feasible(r.Point, 1e-6) {
		t.Errorf("got %+v", r)
	}
}

func TestAStoppedSolveClaimsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r := qp.Solve(ctx, parse(t, pooling), qp.Options{}); r.Status != model.Undecided || !r.Stopped {
		t.Errorf("got %+v", r)
	}
}

func TestConvexity(t *testing.T) {
	for rows, want := range map[string]bool{
		"[ x^2 + 2 x * y + y^2 ] <= 1":                     true,
		"[ x^2 + 2.001 x * y + y^2 ] <= 1":                 false,
		"[ - x^2 ] >= -1":                                  true,
		"[ x^2 ] = 1\nBounds\n x free":                     false,
		"[ x^2 - t^2 ] <= 0":                               true,
		"[ x^2 - t^2 ] <= 0\nBounds\n t free":              false,
		"[ x^2 - t^2 ] <= 0\nBounds\n -inf <= t <= 0":      true,
		"[ x^2 - t^2 ] <= 1":                               false,
		"- v + [ x^2 - t^2 ] <= 0":                         false,
		"- 2 x + [ x^2 - t^2 ] <= -1":                      true,
		"2 t + [ x^2 - t^2 ] <= 1":                         false,
		"2 t + [ x^2 - t^2 ] <= 1\nBounds\n t >= 1":        true,
		"[ x^2 - 2 s * t ] <= 0":                           true,
		"[ x^2 - 2 s * t ] <= 0\nBounds\n s free\n t free": false,
	} {
		if got := qp.Convex(parse(t, "Minimize\n 0 x\nSubject To\n "+rows)); got != want {
			t.Errorf("%q: convex is %v", rows, got)
		}
	}
}

func TestSupportsRejectsWhatTheRowDoesNotImply(t *testing.T) {
	m := parse(t, "Minimize\n 0 x + 0 y + 0 t\nSubject To\n disc: [ x^2 + y^2 ] <= 2\n cone: [ x^2 + y^2 - t^2 ] <= 0")
	disc, cone := model.RowMember(0, model.Upper), model.RowMember(1, model.Upper)
	atMost := func(bound float64, coefs ...float64) *model.Row {
		row := &model.Row{Lower: -model.Inf, Upper: bound}
		for j, coef := range coefs {
			row.Terms = append(row.Terms, model.Term{Col: j, Coef: coef})
		}
		return row
	}
	for _, c := range []struct {
		member  model.Member
		tangent *model.Row
		valid   bool
	}{
		{disc, atMost(4, 2, 2), true},
		{disc, atMost(3.999999, 2, 2), false},
		{disc, atMost(4, 2, 2, 1e-6), false},
		{disc, atMost(math.NaN(), 2, 2), false},
		{cone, atMost(0, 1.2, 1.6, -2), true},
		{cone, atMost(0, 1.2, 1.6, -1.999999), false},
		{cone, atMost(-1e-6, 1.2, 1.6, -2), false},
	} {
		if _, ok := qp.Supports(m, c.member, c.tangent); ok != c.valid {
			t.Errorf("%s and %+v: valid is %v", m.NameOf(c.member), *c.tangent, ok)
		}
	}
	sign, tangent := model.ColumnMember(2, model.Lower), atMost(0, 1.2, 1.6, -2)
	if needs, _ := qp.Supports(m, cone, tangent); !slices.Equal(needs, []model.Member{sign}) {
		t.Errorf("the cone's tangent needs %v, want the sign of t", needs)
	}
	m.Drop(sign)
	if _, ok := qp.Supports(m, cone, tangent); ok {
		t.Error("the tangent passes without the sign of t")
	}
}

func TestTightenKeepsEveryFeasiblePoint(t *testing.T) {
	m := parse(t, "Minimize\n 0 x + 0 y\nSubject To\n - 6 x + [ x^2 ] <= -5\n [ x * y ] >= 10\nBounds\n x free\n y free")
	lower, upper := []float64{-model.Inf, -model.Inf}, []float64{model.Inf, model.Inf}
	if !qp.NewOuter(m).Tighten(lower, upper) || !near(lower[0], 1, 1e-8) || !near(upper[0], 5, 1e-8) || !near(lower[1], 2, 1e-8) {
		t.Errorf("got %v to %v, want 1 ≤ x ≤ 5 and y ≥ 2", lower, upper)
	}
	if lower[0] > 1 || upper[0] < 5 || lower[1] > 2 {
		t.Errorf("%v to %v is rounded inward", lower, upper)
	}
}

func TestAProofByPropagationNamesItsRows(t *testing.T) {
	m := parse(t, "Minimize\n 0 x\nSubject To\n cap: x + y <= 4\n aside: [ u * v ] = 3\n link: z - y <= 1\n area: [ x * z + y^2 ] = 50")
	if r := qp.Solve(t.Context(), m, qp.Options{}); r.Status != model.Infeasible || !slices.Equal(r.Suspects, []int{0, 2, 3}) {
		t.Errorf("%v because of rows %v, want all but the second", r.Status, r.Suspects)
	}
}

func TestConvexSolvesKeepToTheirWork(t *testing.T) {
	solvers := map[string]func(*model.Model, qp.Options) qp.Result{
		"tangents": func(m *model.Model, o qp.Options) qp.Result { return qp.Solve(t.Context(), m, o) },
		"interior point": func(m *model.Model, o qp.Options) qp.Result {
			m = m.Clone()
			m.Quad = randomSquares(testmodels.Seeded(0), len(m.Columns))
			return qp.Solve(t.Context(), m, o)
		},
		"least squares": func(m *model.Model, o qp.Options) qp.Result {
			m = m.Clone()
			for i := range m.Rows {
				m.Rows[i].Quad = nil
			}
			return qp.LeastSquares(t.Context(), m, allSoft(m), o)
		},
	}
	for name, solve := range solvers {
		stopped := 0
		for seed := range 20 {
			m, _ := around(testmodels.Seeded(seed), 8, true, true)
			whole := solve(m, qp.Options{})
			r := solve(m, qp.Options{MaxWork: whole.Work/5 + 1})
			if r.Stopped {
				stopped++
			}
			if whole.Work == 0 || r.Work > whole.Work*2/3 && r.Stopped || r.Stopped == (r.Status == model.Optimal) || r.Bound > whole.Objective+1e-6*(1+math.Abs(whole.Objective)) {
				t.Errorf("%s, seed %d: %+v with a fifth of the work of %+v", name, seed, r, whole)
			}
		}
		if stopped < 10 {
			t.Errorf("%s: only %d of 20 solves were stopped", name, stopped)
		}
	}
}
