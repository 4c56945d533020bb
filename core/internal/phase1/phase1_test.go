package phase1

import (
	"math"
	"slices"
	"testing"

	"infeas/core/lp"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

// keep accepts the first ray that adds up, and leaves it in found.
func keep(m *model.Model, found *Ray) Accept {
	return func(r Ray, _ func() lp.Basis) bool {
		*found = r
		return r.Combine(m).Holds
	}
}

// chain has the rows x₀ ≥ 1 and xᵢ − xᵢ₋₁ ≥ 1, and gives its last column an upper bound.
func chain(length int, upper float64) *model.Model {
	m := &model.Model{Columns: slices.Repeat([]model.Column{{Upper: model.Inf}}, length)}
	for j := range length {
		row := model.Row{Lower: 1, Upper: model.Inf, Terms: []model.Term{{Col: j, Coef: 1}}}
		if j > 0 {
			row.Terms = append(row.Terms, model.Term{Col: j - 1, Coef: -1})
		}
		m.Rows = append(m.Rows, row)
	}
	m.Columns[length-1].Upper = upper
	return m
}

func TestEveryMethodAgreesWithTheSimplex(t *testing.T) {
	seen, propagated := map[model.Status]int{}, 0
	for seed := range 1000 {
		m := testmodels.RandomLP(testmodels.Seeded(seed), 8, 8).WithoutObjective()
		want := model.Feasible
		if lp.New(m).Solve(t.Context()) == lp.Infeasible {
			want = model.Infeasible
		}
		seen[want]++
		for _, r := range newPropagator(m).rays(t.Context()) {
			if propagated++; want == model.Feasible || !r.Combine(m).Holds {
				t.Fatalf("seed %d: propagation gave the false ray %v", seed, r)
			}
		}
		whole, plain, elastic := New(m, 1e-6), New(m, 1e-6), New(m, 1e-6)
		for method, decide := range []func(Accept) (model.Status, []float64){
			func(a Accept) (model.Status, []float64) { return whole.Decide(t.Context(), a) },
			func(a Accept) (model.Status, []float64) { return plain.DecideBySimplex(t.Context(), a) },
			func(a Accept) (model.Status, []float64) { return elastic.decideElastic(t.Context(), a) },
		} {
			if status, point := decide(keep(m, new(Ray))); status != want || status == model.Feasible && !m.Feasible(point, 1e-9) {
				t.Fatalf("seed %d, method %d: %v at %v, want %v", seed, method, status, point, want)
			}
		}
	}
	if min(seen[model.Feasible], seen[model.Infeasible], propagated) < 100 {
		t.Errorf("the models are too alike: %v, with %d rays by propagation", seen, propagated)
	}
}

func TestNoVerdictWithoutAnAcceptedRay(t *testing.T) {
	if status, _ := New(chain(3, 2), 1e-6).Decide(t.Context(), func(Ray, func() lp.Basis) bool { return false }); status != model.Undecided {
		t.Error(status)
	}
}

func TestCombineNeedsEveryColumnToCancel(t *testing.T) {
	m := chain(2, 1.5)
	if c := (Ray{{0, 1}, {1, 1}}).Combine(m); !c.Holds || c.Gap != 0.5 || len(c.Members) != 3 || c.Forced() != 0.5/3 {
		t.Errorf("%+v", c)
	}
	if c := (Ray{{0, 2}, {1, 1}}).Combine(m); c.Holds {
		t.Errorf("x₀ has no upper bound, but %+v", c)
	}
}

func TestRefinementSeesBelowTheSimplexsTolerance(t *testing.T) {
	const gap = 3e-9
	m := chain(2, 2-gap)
	s, ray := New(m, 1e-6), Ray{}
	if status, _ := s.DecideBySimplex(t.Context(), keep(m, &ray)); status != model.Infeasible {
		t.Fatal(status)
	}
	if miss := LargestViolation(m, s.Nearest(t.Context(), ray.Combine(m).Forced())); math.Abs(miss-gap/3) > gap/30 {
		t.Errorf("the nearest point misses by %g, want %g", miss, gap/3)
	}
	if point := New(chain(2, 1.9), 1e-6).Nearest(t.Context(), 0); point != nil {
		t.Errorf("%v is not within the tolerance", point)
	}
}

func TestRowGenerationFindsALocalConflict(t *testing.T) {
	m := chain(4*rowGenerationFrom, model.Inf)
	for i := range m.Rows {
		m.Rows[i].Lower = 0
	}
	m.Rows[700].Lower, m.Columns[705].Upper = 1, 0.5
	s, ray := New(m, 1e-6), Ray{}
	s.propagator = newPropagator(m)
	if !s.generateRows(t.Context(), keep(m, &ray)) || len(ray) != 6 || ray[0].Row != 700 {
		t.Errorf("the ray is %v, want the rows 700 to 705", ray)
	}
}

func TestApproachComesAsNearAsTheOthersAllow(t *testing.T) {
	full, last := chain(5, 3), model.ColumnMember(4, model.Upper)
	m := full.Clone()
	s := New(m, 1e-6)
	for _, want := range []float64{5, 4} {
		status, point, ray := s.Approach(t.Context(), last, full)
		if status != lp.Optimal || point[4] != want || ray.Combine(m).Gap != want-3 {
			t.Errorf("%v at %v with the ray %v, want the last column at %v", status, point, ray, want)
		}
		m.Drop(model.RowMember(0, model.Lower))
		s.Changed()
	}
}

func TestALimitOnWorkLeavesTheModelUndecided(t *testing.T) {
	m := chain(200, model.Inf)
	s := New(m, 1e-6)
	s.Allow(1)
	if status, _ := s.Decide(t.Context(), keep(m, new(Ray))); status != model.Undecided || !s.Exhausted() {
		t.Errorf("%v after the work %d", status, s.Work())
	}
	s.Allow(0)
	if status, _ := s.Decide(t.Context(), keep(m, new(Ray))); status != model.Feasible {
		t.Error(status)
	}
}

func TestCrossedNamesOnlyTheMembersThatClash(t *testing.T) {
	lower, upper := model.RowMember(0, model.Lower), model.RowMember(0, model.Upper)
	terms := []model.Term{{Coef: 1}}
	for _, c := range []struct {
		row  model.Row
		want []model.Member
	}{
		{model.Row{Lower: 1, Upper: 1, Terms: terms}, nil},
		{model.Row{Lower: 2, Upper: 1, Terms: terms}, []model.Member{lower, upper}},
		{model.Row{Lower: model.Inf, Upper: model.Inf, Terms: terms}, []model.Member{lower}},
		{model.Row{Lower: 2, Upper: 1}, []model.Member{lower}},
		{model.Row{Lower: -1, Upper: -2}, []model.Member{upper}},
	} {
		if got := Crossed(&model.Model{Rows: []model.Row{c.row}, Columns: []model.Column{{}}}); !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %v, want %v", c.row, got, c.want)
		}
	}
}
