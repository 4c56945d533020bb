package qp_test

import (
	"math"
	"testing"

	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/qp"
	"infeas/internal/testmodels"
)

const seeds = 300

func near(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance*max(1, math.Abs(b)) }

func TestAModelBuiltAroundAPointIsNeverCalledInfeasible(t *testing.T) {
	for seed := range seeds {
		rng := testmodels.Seeded(seed)
		convex, boxed := seed%2 == 0, seed%4 < 2
		m, point := around(rng, 1+rng.IntN(5), convex, boxed)
		if rng.IntN(2) == 0 {
			m.Quad = randomSquares(rng, len(point))
		}
		if r := qp.Solve(t.Context(), m.WithoutObjective(), qp.Options{}); r.Status != model.Optimal {
			t.Errorf("seed %d: the verdict is %v (%s)", seed, r.Status, r.Note)
		}
		r := qp.Solve(t.Context(), m, qp.Options{MaxNodes: 300})
		known := m.Objective(point)
		switch {
		case !m.Feasible(r.Point, model.DefaultTolerance):
			t.Errorf("seed %d: %v, with no feasible point (%s)", seed, r.Status, r.Note)
		case r.Bound > known && !near(r.Bound, known, 1e-6):
			t.Errorf("seed %d: the bound %v is above a point's value %v", seed, r.Bound, known)
		case boxed && r.Status != model.Optimal:
			t.Errorf("seed %d: %v at %v with bound %v (%s)", seed, r.Status, r.Objective, r.Bound, r.Note)
		}
	}
}

func TestNonconvexOptimaBeatEveryPointOfAGrid(t *testing.T) {
	for seed := range seeds {
		rng := testmodels.Seeded(seed)
		m, _ := around(rng, 2, false, true)
		m.Quad, m.Maximize = randomProducts(rng, 2), true
		m.Rows[0].Upper -= float64(rng.IntN(3))
		r := qp.Solve(t.Context(), m, qp.Options{})
		if r.Status != model.Optimal && r.Status != model.Infeasible {
			t.Errorf("seed %d: %v (%s)", seed, r.Status, r.Note)
		}
		const steps = 30
		for k := range (steps + 1) * (steps + 1) {
			x := []float64{float64(k % (steps + 1)), float64(k / (steps + 1))}
			for j, c := range m.Columns {
				x[j] = c.Lower + x[j]/steps*(c.Upper-c.Lower)
			}
			if value := m.Objective(x); m.Feasible(x, 0) && value > r.Bound+1e-6*max(1, math.Abs(value)) {
				t.Fatalf("seed %d: %v with bound %v, but %v gives %v", seed, r.Status, r.Bound, x, value)
			}
		}
	}
}

func disc(x, y, radius float64) model.Row {
	return model.Row{
		Lower: -model.Inf, Upper: radius*radius - x*x - y*y,
		Terms: []model.Term{{Col: 0, Coef: -2 * x}, {Col: 1, Coef: -2 * y}},
		Quad:  []model.QuadTerm{{I: 0, J: 0, Coef: 1}, {I: 1, J: 1, Coef: 1}},
	}
}

func plane(rows ...model.Row) *model.Model {
	free := model.Column{Lower: -model.Inf, Upper: model.Inf}
	return &model.Model{Columns: []model.Column{free, free}, Rows: rows}
}

func TestDiscsAndHalfPlanesAgreeWithTheirGeometry(t *testing.T) {
	for seed := range seeds {
		rng := testmodels.Seeded(seed)
		size := math.Pow(10, float64(rng.IntN(3)))
		x, y, radius := size*rng.NormFloat64(), size*rng.NormFloat64(), size*(0.1+rng.Float64())
		sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
		apart := radius * math.Copysign(math.Pow(10, -3*rng.Float64()), rng.NormFloat64()) / 2
		reach, other := radius+apart, size*(0.1+rng.Float64())
		line := model.Row{Terms: []model.Term{{Col: 0, Coef: cos}, {Col: 1, Coef: sin}}, Lower: x*cos + y*sin + reach, Upper: model.Inf}
		for _, second := range []model.Row{line, disc(x+(reach+other)*cos, y+(reach+other)*sin, other)} {
			m := plane(disc(x, y, radius), second)
			r := qp.Solve(t.Context(), m, qp.Options{})
			if want := map[bool]model.Status{true: model.Infeasible, false: model.Optimal}[apart > 0]; r.Status != want {
				t.Errorf("seed %d: %v apart, yet %v (%s)", seed, apart, r.Status, r.Note)
			}
			checkRefutation(t, seed, m, r.Status)
		}
		m := plane(disc(x, y, radius))
		m.Columns[0].Cost, m.Columns[1].Cost = cos, sin
		r := qp.Solve(t.Context(), m, qp.Options{})
		if r.Status != model.Optimal || math.Hypot(r.Point[0]-x+radius*cos, r.Point[1]-y+radius*sin) > 1e-6*max(1, size) {
			t.Errorf("seed %d: %v at %v, want (%v, %v)", seed, r.Status, r.Point, x-radius*cos, y-radius*sin)
		}
	}
}

// checkRefutation demands valid tangents that make an infeasible linear programme, exactly if m is infeasible.
func checkRefutation(t *testing.T, seed int, m *model.Model, status model.Status) {
	t.Helper()
	tangents, ok := qp.Refute(t.Context(), m, 0)
	if ok != (status == model.Infeasible) {
		t.Errorf("seed %d: %v, but refuted is %v", seed, status, ok)
	}
	if !ok {
		return
	}
	linear := &model.Model{Columns: m.Columns}
	for _, row := range m.Rows {
		if len(row.Quad) == 0 {
			linear.Rows = append(linear.Rows, row)
		}
	}
	for _, tangent := range tangents {
		if _, valid := qp.Supports(m, tangent.Member, &tangent.Row); !valid {
			t.Errorf("seed %d: the tangent %+v is not valid", seed, tangent)
		}
		linear.Rows = append(linear.Rows, tangent.Row)
	}
	if _, got := lp.Optimize(t.Context(), linear.WithoutObjective()); got != lp.Infeasible {
		t.Errorf("seed %d: the tangents leave a model that is %v", seed, got)
	}
}

func TestConvexRowsAndConesGetAnOptimumOrTangents(t *testing.T) {
	infeasible := 0
	for seed := range seeds {
		rng := testmodels.Seeded(seed)
		m, _ := around(rng, 1+rng.IntN(6), true, false)
		addCone(rng, m)
		m.Rows[0].Upper -= 10 * rng.Float64()
		r := qp.Solve(t.Context(), m, qp.Options{})
		if r.Status == model.Infeasible {
			infeasible++
		} else if r.Status != model.Optimal || !qp.Convex(m) {
			t.Errorf("seed %d: %v at %v with bound %v (%s)", seed, r.Status, r.Objective, r.Bound, r.Note)
		}
		checkRefutation(t, seed, m, r.Status)
	}
	if infeasible < seeds/10 || infeasible > 9*seeds/10 {
		t.Errorf("%d of %d models are infeasible, so one kind is hardly tested", infeasible, seeds)
	}
}

// The interior-point method gets the objective as it is, and the tangents get it as a row.
func TestInteriorPointAgreesWithOuterApproximation(t *testing.T) {
	for seed := range seeds {
		rng := testmodels.Seeded(seed)
		m := testmodels.RandomLP(rng, 5, 7)
		m.Maximize, m.Quad = false, randomSquares(rng, len(m.Columns))
		asRow := m.Clone()
		asRow.Quad, asRow.Columns = nil, append(asRow.Columns, model.Column{Upper: model.Inf, Cost: 1})
		asRow.Rows = append(asRow.Rows, model.Row{Lower: -model.Inf, Quad: m.Quad, Terms: []model.Term{{Col: len(m.Columns), Coef: -1}}})
		got, want := qp.Solve(t.Context(), m, qp.Options{}), qp.Solve(t.Context(), asRow, qp.Options{})
		if got.Status != want.Status || got.Note != "" || got.Status == model.Optimal && !near(got.Objective, want.Objective, 1e-5) {
			t.Errorf("seed %d: %v at %v (%s), but as a row %v at %v (%s)", seed, got.Status, got.Objective, got.Note, want.Status, want.Objective, want.Note)
		}
	}
}
