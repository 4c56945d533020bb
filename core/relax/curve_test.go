package relax_test

import (
	"math"
	"slices"
	"testing"

	"infeas/core/farkas"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/testmodels"
)

// valueAt reads a curve between its points.
func valueAt(curve relax.Curve, x float64) float64 {
	points := curve.Points
	for len(points) > 2 && points[1].X < x {
		points = points[1:]
	}
	if len(points) == 1 {
		return points[0].Y
	}
	return points[0].Y + (points[1].Y-points[0].Y)*(x-points[0].X)/(points[1].X-points[0].X)
}

func TestCurvesAgreeWithSingleSolves(t *testing.T) {
	bent := 0
	for seed := range 300 {
		m, o := randomCase(seed, 10, 5)
		first := relax.Solve(t.Context(), m, o).Repair
		if first == nil || len(first.Moves) == 0 {
			continue
		}
		k, share := first.Moves[0].Member, testmodels.Seeded(seed).Float64()
		o.Caps.Set(k, model.Inf)
		byWeight, byBound := relax.WeightCurve(t.Context(), m, k, o), relax.BoundCurve(t.Context(), m, k, o)
		if !byWeight.Complete || !byBound.Complete {
			t.Fatalf("seed %d: %+v and %+v", seed, byWeight, byBound)
		}
		if len(byBound.Points) > 2 {
			bent++
		}
		weight := share * 1.5 * byWeight.Points[len(byWeight.Points)-1].X
		o.Weights.Set(k, weight)
		if want := relax.Solve(t.Context(), m, o).Repair.Value; !near(valueAt(byWeight, weight), want) {
			t.Errorf("seed %d: %v, want %v at a weight of %v", seed, byWeight.Points, want, weight)
		}
		moved, bound := m.Clone(), share*byBound.Points[0].X+(1-share)*byBound.Points[len(byBound.Points)-1].X
		moved.SetBound(k, bound)
		o.Weights.Set(k, relax.Never)
		if want := relax.Solve(t.Context(), moved, o).Repair; want != nil && !near(valueAt(byBound, bound), want.Value) {
			t.Errorf("seed %d: %v, want %v at a bound of %v", seed, byBound.Points, want.Value, bound)
		}
	}
	if bent < 20 {
		t.Errorf("only %d curves had a breakpoint", bent)
	}
}

func TestACurveFollowsTheScaleAndThePriorities(t *testing.T) {
	checked := 0
	for seed := range 300 {
		m, o := randomCase(seed, 10, 5)
		rng := testmodels.Seeded(seed)
		o.Relative, o.Priorities = true, model.NewTable(m, 0)
		for _, k := range m.Members() {
			if k.Side.IsBound() {
				o.Priorities.Set(k, float64(rng.IntN(2)))
			}
		}
		first := relax.Solve(t.Context(), m, o).Repair
		if first == nil || len(first.Moves) == 0 {
			continue
		}
		k := first.Moves[0].Member
		o.Caps.Set(k, model.Inf) // a curve does without it
		curve := relax.WeightCurve(t.Context(), m, k, o)
		if !curve.Complete {
			t.Fatalf("seed %d: %+v", seed, curve)
		}
		weight := rng.Float64() * 1.5 * curve.Points[len(curve.Points)-1].X
		o.Weights.Set(k, weight)
		levels := relax.Solve(t.Context(), m, o).Repair.Levels
		want := levels[slices.IndexFunc(levels, func(l relax.Level) bool { return l.Priority == int(o.Priorities.At(k)) })].Value
		if checked++; !near(valueAt(curve, weight), want) {
			t.Errorf("seed %d: %v, want %v at a weight of %v", seed, curve.Points, want, weight)
		}
	}
	if checked < 50 {
		t.Errorf("only %d curves were checked", checked)
	}
}

// capped meets a demand in each hour from three plants, of which the cheaper emit more. Its last row caps emissions.
func capped(hours int, limit float64) (*model.Model, model.Member) {
	m, emissions := &model.Model{}, model.Row{Name: "emissions", Lower: -model.Inf, Upper: limit}
	for range hours {
		demand := model.Row{Lower: 15, Upper: 15}
		for _, plant := range []struct{ cost, emits float64 }{{1, 8}, {2, 4}, {5, 2}} {
			j := len(m.Columns)
			m.Columns = append(m.Columns, model.Column{Upper: 10, Cost: plant.cost})
			demand.Terms, emissions.Terms = append(demand.Terms, model.Term{Col: j, Coef: 1}), append(emissions.Terms, model.Term{Col: j, Coef: plant.emits})
		}
		m.Rows = append(m.Rows, demand)
	}
	m.Rows = append(m.Rows, emissions)
	return m, model.RowMember(hours, model.Upper)
}

func TestThePriceOfACapChangesWithThePlantAtTheMargin(t *testing.T) {
	m, k := capped(1, 30)
	curve := relax.BoundCurve(t.Context(), m, k, relax.Options{Objective: relax.Then})
	want := []relax.CurvePoint{{X: 40, Y: 60}, {X: 50, Y: 45}, {X: 80, Y: 25}, {X: 100, Y: 20}}
	if !curve.Complete || !slices.EqualFunc(curve.Points, want, func(a, b relax.CurvePoint) bool { return near(a.X, b.X) && near(a.Y, b.Y) }) {
		t.Errorf("%+v, want %v", curve, want)
	}
}

func TestACurveThatCannotBeHadSaysWhy(t *testing.T) {
	m, k := capped(2, 30)
	integer, broken := m.Clone(), m.Clone()
	integer.Columns[0].Integer, broken.Rows[0].Lower, broken.Rows[0].Upper = true, 99, 99
	for name, curve := range map[string]relax.Curve{
		"integers":         relax.BoundCurve(t.Context(), integer, k, relax.Options{}),
		"no bound":         relax.WeightCurve(t.Context(), m, model.RowMember(k.Index, model.Lower), relax.Options{}),
		"another conflict": relax.BoundCurve(t.Context(), broken, k, relax.Options{Objective: relax.Then}),
		"no work":          relax.BoundCurve(t.Context(), m, k, relax.Options{MaxWork: 1}),
	} {
		if len(curve.Points) > 0 || curve.Complete || curve.Stopped || curve.Note == "" {
			t.Errorf("%s: %+v", name, curve)
		}
	}
}

func TestALargeCappedModelIsFirstRepairedByItsCap(t *testing.T) {
	const hours = 4000
	m, k := capped(hours, 39*hours)
	for _, verdict := range []*farkas.Verdict{nil, new(farkas.Decide(t.Context(), m, farkas.Options{}))} {
		var drafts []*relax.Repair
		o := relax.Options{Verdict: verdict, Improved: func(r *relax.Repair) { drafts = append(drafts, r) }}
		// Lowering the dirtiest plant below zero saves 4 for each unit, and so does shedding demand.
		if r := relax.Solve(t.Context(), m, o).Repair; !r.Optimal || !near(r.Value, hours/4) {
			t.Errorf("value %v, want %v", r.Value, hours/4)
		}
		if len(drafts) == 0 || len(drafts[0].Moves) != 1 || drafts[0].Moves[0].Member != k || math.Abs(drafts[0].Value-hours) > 1e-6 {
			t.Errorf("the first of %d drafts does not move the cap alone", len(drafts))
		}
	}
}
