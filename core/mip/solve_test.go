package mip

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"infeas/core/format"
	"infeas/core/internal/shape"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

// parse reads LP format with ";" for the line break.
func parse(t *testing.T, text string) *model.Model {
	t.Helper()
	m, _, err := format.Read(t.Context(), strings.NewReader(strings.ReplaceAll(text, ";", "\n")+"\nEnd\n"), "test.lp", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestKnownAnswers(t *testing.T) {
	const free = ";Bounds;x free;y free;z free;General;x y z"
	for _, c := range []struct {
		name, text string
		status     model.Status
		objective  float64
	}{
		{"an even sum is not odd", "Min;0 x;st;2 x - 4 y = 5" + free, model.Infeasible, 0},
		{"nor nearly odd", "Min;0 x;st;2 x - 4 y + s = 5;s <= 0.5" + free, model.Infeasible, 0},
		{"a thin strip of two rows", "Min;0 x;st;0.3 x - 0.3 y >= 0.1;3 x - 3 y <= 2" + free, model.Infeasible, 0},
		{"both even and odd", "Min;0 x;st;x - 2 y = 0;x - 2 z = 1" + free, model.Infeasible, 0},
		{"even and odd through a continuous column", "Min;0 x;st;w - 6 y = 0;w - 4 z + 10 x = 1" + free, model.Infeasible, 0},
		{"an empty triangular prism", "Min;0 x;st;5 x - 5 z >= 1;5 y - 5 z >= 1;5 x + 5 y - 10 z <= 9" + free, model.Infeasible, 0},
		{"wide bounds are no better than none", "Min;0 x;st;x - 2 y = 0;x - 2 z = 1;Bounds;x <= 1e8;y <= 1e8;z <= 1e8;General;x y z", model.Infeasible, 0},
		{"a far point on a line", "Min;0 x;st;1013 x - 1999 y = 1" + free, model.Optimal, 0},
		{"remainders", "Min;x;st;x - 97 y = 11;x - 89 z = 50;General;x y z", model.Optimal, 1563},
		{"the repair of an odd sum", "Min;s + t;st;2 x - 4 y + s - t = 5.5;x - 3 z = 0" + free, model.Optimal, 0.5},
		{"a big M hides nothing", "Min;b;st;x - 1e9 b <= 0;x + w >= 1;x - w >= 0;Binary;b", model.Optimal, 1},
		{"nor makes a point", "Min;0 b;st;x - 1e9 b <= 0;w - 1e9 c <= 0;x - w = 0;x + w >= 1;b + c <= 1;Binary;b c", model.Infeasible, 0},
		{"a fraction too far out for propagation", "Min;0 x;st;0.6 x = 3.8e12;y + z >= 0" + free, model.Infeasible, 0},
		{"unbounded", "Max;x;st;2 x - 3 y = 1;General;x y", model.Unbounded, 0},
		{"an unbounded relaxation with no point", "Max;w;st;w - x >= 0;x - 2 y = 0;x - 2 z = 1" + free, model.Infeasible, 0},
		{"indicators bound what the relaxation does not", "Max;x;st;b = 1 -> x <= 3;b = 0 -> x <= 1e7;Binary;b", model.Optimal, 1e7},
		{"a set does too", "Max;x + y;st;x - y <= 2;y - x <= 5;SOS;s: S1:: x:1 y:2", model.Optimal, 5},
		{"a semi-continuous column with no upper bound", "Min;x;st;x >= 0.1;Bounds;x >= 4;Semi-continuous;x", model.Optimal, 4},
		{"a square of an integer", "Min;- 7.2 x + [ 2 x^2 ] / 2;st;x >= 0;General;x", model.Optimal, -12.8},
		{"a disc between the lattice points", "Min;0 x;st;- x - y + [ x^2 + y^2 ] <= -0.1" + free, model.Infeasible, 0},
		{"a product and a switch", "Min;x + y + 3 b;st;[ x * y ] >= 9;x - 4 b <= 0;Bounds;y <= 4;Binary;b", model.Optimal, 9},
	} {
		t.Run(c.name, func(t *testing.T) {
			m := parse(t, c.text)
			got := Solve(t.Context(), m, Options{MaxNodes: 20000})
			if got.Status != c.status || (c.status == model.Optimal && !near(got.Objective, c.objective)) {
				t.Errorf("%v %v after %d nodes (%s), want %v %v", got.Status, got.Objective, got.Nodes, got.Note, c.status, c.objective)
			}
			if trial := NewTester(m, 0).Test(t.Context(), m.Members(), nil, 20000); trial.Status == model.Undecided ||
				(trial.Status == model.Infeasible) != (c.status == model.Infeasible) {
				t.Errorf("the tester says %v", trial.Status)
			}
		})
	}
}

// marketSplit returns equations with large coefficients over binaries, which
// have a solution that no quick search finds.
func marketSplit(rows, columns int) *model.Model {
	rng, m := testmodels.Seeded(1), &model.Model{}
	point := make([]float64, columns)
	for j := range point {
		m.Columns, point[j] = append(m.Columns, model.Column{Upper: 1, Integer: true}), float64(rng.IntN(2))
	}
	for range rows {
		var row model.Row
		for j := range point {
			row.Terms = append(row.Terms, model.Term{Col: j, Coef: float64(1 + rng.IntN(99))})
		}
		row.Lower, row.Upper = row.Level(point), row.Level(point)
		m.Rows = append(m.Rows, row)
	}
	return m
}

func TestALimitProvesNothing(t *testing.T) {
	m := marketSplit(5, 40)
	if got := Solve(t.Context(), m, Options{MaxNodes: 100}); got.Status != model.Undecided || !got.Stopped || got.Note == "" {
		t.Errorf("at the node limit: %+v", got)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got := Solve(ctx, m, Options{}); got.Status != model.Undecided || !got.Stopped {
		t.Errorf("when cancelled: %+v", got)
	}
}

func TestBoundsEncloseTheOptimum(t *testing.T) {
	stopped := 0
	for seed := range 150 {
		planted, _ := plantedModel(seed)
		m := shape.Minimising(planted)
		optimum, last := Solve(t.Context(), m, Options{}).Objective, model.Inf
		got := Solve(t.Context(), m, Options{MaxNodes: 1 + seed%60, Improved: func(point []float64, bound float64) {
			if value := m.Objective(point); value >= last || bound > optimum+1e-4 || !m.Feasible(point, model.DefaultTolerance) {
				t.Fatalf("seed %d: streamed %v after %v with bound %v; the optimum is %v", seed, value, last, bound, optimum)
			}
			last = m.Objective(point)
		}})
		if got.Bound > optimum+1e-4 || (got.Status == model.Optimal && !near(got.Objective, optimum)) || got.Status == model.Infeasible {
			t.Fatalf("seed %d: %v %v with bound %v; the optimum is %v", seed, got.Status, got.Objective, got.Bound, optimum)
		}
		if got.Stopped {
			stopped++
		}
	}
	if stopped == 0 {
		t.Error("no search met its limit")
	}
}

func TestAFeasibleStartIsKept(t *testing.T) {
	m := marketSplit(5, 40)
	rng, start := testmodels.Seeded(1), make([]float64, 40)
	for j := range start {
		start[j] = float64(rng.IntN(2))
	}
	if got := Solve(t.Context(), m, Options{Start: start, MaxNodes: 1}); !slices.Equal(got.Point, start) {
		t.Errorf("%v with point %v", got.Status, got.Point)
	}
}

// Equations over free integers are built around a point, and then put out of reach by parity.
func TestFreeIntegersAreDecided(t *testing.T) {
	for seed := range 150 {
		rng, m := testmodels.Seeded(seed), &model.Model{}
		point := make([]float64, 3+rng.IntN(4))
		for j := range point {
			m.Columns, point[j] = append(m.Columns, model.Column{Lower: -model.Inf, Upper: model.Inf, Integer: true}), float64(rng.IntN(41)-20)
		}
		m.Rows = make([]model.Row, 2)
		for j := range point {
			// The two rows add up to even coefficients.
			a := float64(1 + rng.IntN(12))
			m.Rows[0].Terms = append(m.Rows[0].Terms, model.Term{Col: j, Coef: a})
			m.Rows[1].Terms = append(m.Rows[1].Terms, model.Term{Col: j, Coef: -a - 2*float64(rng.IntN(6))})
		}
		for odd, want := range [...]model.Status{model.Optimal, model.Infeasible} {
			for i := range m.Rows {
				level := m.Rows[i].Level(point) + float64(odd*i)
				m.Rows[i].Lower, m.Rows[i].Upper = level, level
			}
			if got := Solve(t.Context(), m, Options{MaxNodes: 20000}); got.Status != want {
				t.Fatalf("seed %d: %v after %d nodes, want %v", seed, got.Status, got.Nodes, want)
			}
		}
	}
}

// A penalty on independent blocks is the sum of the blocks' own, however few rows the search looks at.
func TestLocalTroubleInALargeModel(t *testing.T) {
	m, want := &model.Model{}, 0.0
	for seed := range 60 {
		block := testmodels.RandomMIP(testmodels.Seeded(seed), 3, 5).WithoutObjective()
		for i := range block.Rows {
			for _, sign := range [...]float64{1, -1} {
				block.Rows[i].Terms = append(block.Rows[i].Terms, model.Term{Col: len(block.Columns), Coef: sign})
				block.Columns = append(block.Columns, model.Column{Upper: model.Inf, Cost: 1})
			}
		}
		_, least := byEnumeration(block)
		want += least
		for _, row := range block.Rows {
			for k := range row.Terms {
				row.Terms[k].Col += len(m.Columns)
			}
			m.Rows = append(m.Rows, row)
		}
		m.Columns = append(m.Columns, block.Columns...)
	}
	got := minimiseByRowGeneration(t.Context(), m, settings{})
	if want == 0 || got.Status != model.Optimal || math.Abs(got.Objective-want) > 1e-6 {
		t.Errorf("%v %v, want %v", got.Status, got.Objective, want)
	}
}

func TestWorkIsRepeatableAndLimited(t *testing.T) {
	const limit = 3_000_000
	m := marketSplit(4, 30)
	first, second := Solve(t.Context(), m, Options{MaxWork: limit}), Solve(t.Context(), m, Options{MaxWork: limit})
	if !first.Stopped || first.Status == model.Infeasible || first.Work < limit || first.Work > limit*11/10 || second.Work != first.Work {
		t.Errorf("%v, stopped %v, after %d and then %d work", first.Status, first.Stopped, first.Work, second.Work)
	}
	if trial := NewTester(m, 0).Ask(t.Context(), Question{Members: m.Members(), MaxWork: limit}); trial.Status != model.Undecided || trial.Work > limit*11/10 {
		t.Errorf("the trial is %v after %d work", trial.Status, trial.Work)
	}
}

// A search that drifts along free integers hands its point to a second one, which has proved nothing yet.
func TestAnInheritedPointIsNotItsOwnBound(t *testing.T) {
	m := parse(t, "Min;x;st;x - 97 y = 11;x - 89 z = 50;General;x y z")
	var bounds []float64
	set := settings{explain: true, Options: Options{Improved: func(_ []float64, bound float64) { bounds = append(bounds, bound) }}}
	first := newSearch(t.Context(), prepare(t.Context(), m, set), set)
	first.incumbent.offer([]float64{10196, 105, 114})
	newSearch(t.Context(), first.problem, set).inherit(first)
	if len(bounds) != 2 || slices.Max(bounds) > 1563 {
		t.Errorf("the bounds are %v, and the optimum is 1563", bounds)
	}
}
