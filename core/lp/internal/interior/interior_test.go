package interior

import (
	"context"
	"math"
	"testing"

	"infeas/core/lp/internal/sparse"
	"infeas/internal/testmodels"
)

var inf = math.Inf(1)

func always(int64) bool { return true }

// dense makes a problem of its rows, with one variable for each column.
func dense(rows [][]float64, rightSide []float64, variables ...Variable) Problem {
	p := Problem{Columns: make([][]sparse.Entry, len(variables)), RightSide: rightSide, Variables: variables}
	for j := range variables {
		variables[j].Column = int32(j)
		for i, row := range rows {
			if row[j] != 0 {
				p.Columns[j] = append(p.Columns[j], sparse.Entry{Index: int32(i), Value: row[j]})
			}
		}
	}
	return p
}

func costing(cost float64) Variable { return Variable{Upper: inf, Cost: cost} }

func TestKnownOptima(t *testing.T) {
	for name, c := range map[string]struct {
		Problem
		want []float64
	}{
		"vertex":           {dense([][]float64{{1, 1}}, []float64{4}, costing(1), costing(2)), []float64{4, 0}},
		"centre of a face": {dense([][]float64{{1, 1, 1}}, []float64{4}, costing(1), costing(1), costing(2)), []float64{2, 2, 0}},
		"upper bound":      {dense([][]float64{{1, 1}}, []float64{4}, Variable{Upper: 3, Cost: 1}, costing(2)), []float64{3, 1}},
		"free variable":    {dense([][]float64{{1, 1}}, []float64{-4}, Variable{Lower: -inf, Upper: inf}, costing(1)), []float64{-4, 0}},
		"dependent rows":   {dense([][]float64{{1, 1}, {2, 2}, {0, 0}}, []float64{4, 8, 0}, costing(1), costing(2)), []float64{4, 0}},
		"no interior":      {dense([][]float64{{1, 1, 0}, {0, 1, 1}}, []float64{0, 5}, costing(-1), costing(1), costing(1)), []float64{0, 0, 5}},
	} {
		solution := Solve(t.Context(), c.Problem, always)
		if solution == nil {
			t.Fatalf("%s: no solution", name)
		}
		for k, want := range c.want {
			if got := solution.Values[k]; math.Abs(got-want) > 1e-6 || want == 0 && got != 0 {
				t.Errorf("%s: %v, want %v", name, solution.Values, c.want)
			}
		}
	}
}

// capacityPlan buys one capacity, a dense column, that covers the demand of every hour.
func capacityPlan(hours int) (p Problem, peak float64) {
	rng := testmodels.Seeded(1)
	p = Problem{Columns: make([][]sparse.Entry, 1), Variables: []Variable{costing(1)}}
	for hour := range int32(hours) {
		p.RightSide = append(p.RightSide, rng.Float64())
		p.Columns[0] = append(p.Columns[0], sparse.Entry{Index: hour, Value: 1})
		p.Columns, p.Variables = append(p.Columns, []sparse.Entry{{Index: hour, Value: -1}}), append(p.Variables, Variable{Column: hour + 1, Upper: inf})
		peak = max(peak, p.RightSide[hour])
	}
	return p, peak
}

func TestADenseColumnCausesNoFill(t *testing.T) {
	const hours = 2000
	p, peak := capacityPlan(hours)
	if size := newMethod(t.Context(), p).system.Fill(); size > 3*hours {
		t.Errorf("the factors have %d entries", size)
	}
	if solution := Solve(t.Context(), p, always); solution == nil || math.Abs(solution.Values[0]-peak) > 1e-7 {
		t.Errorf("no optimum of %v", peak)
	}
}

func TestAProblemWithoutAnOptimumHasNoSolution(t *testing.T) {
	for name, p := range map[string]Problem{
		"infeasible":        dense([][]float64{{1, 1}}, []float64{-1}, costing(1), costing(1)),
		"inconsistent rows": dense([][]float64{{1, 1}, {1, 1}}, []float64{1, 2}, costing(1), costing(1)),
		"unbounded":         dense([][]float64{{1, -1}}, []float64{1}, costing(-1), costing(0)),
	} {
		if solution := Solve(t.Context(), p, always); solution != nil {
			t.Errorf("%s: %+v", name, solution)
		}
	}
}

func TestItStopsWhenTold(t *testing.T) {
	p, _ := capacityPlan(100)
	calls, last := 0, int64(0)
	if solution := Solve(t.Context(), p, func(work int64) bool {
		if calls++; work < last {
			t.Errorf("the work fell from %d to %d", last, work)
		}
		last = work
		return calls < 3
	}); solution != nil || calls != 3 {
		t.Errorf("it went on for %d calls", calls)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if Solve(ctx, p, always) != nil {
		t.Error("it finished under a cancelled context")
	}
}
