package solve_test

import (
	"context"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"infeas/core/format"
	"infeas/core/model"
	"infeas/core/solve"
	"infeas/internal/testmodels"
)

func TestEveryKindOfModelGetsEveryVerdict(t *testing.T) {
	kinds := map[string]string{
		"linear":            "",
		"quadratic":         " [ z^2 ] <= 1\n",
		"integer":           "Generals\n x\n",
		"integer quadratic": " [ z^2 ] <= 1\nGenerals\n x\n",
	}
	verdicts := map[string]model.Status{"x <= 4": model.Optimal, "x <= -1": model.Infeasible, "x >= 4": model.Unbounded}
	for kind, rest := range kinds {
		for row, want := range verdicts {
			text := "Maximize\n x + 10\nSubject To\n " + row + "\n" + rest + "End\n"
			m, _, err := format.Read(t.Context(), strings.NewReader(text), "test.lp", format.Options{})
			if err != nil {
				t.Fatal(err)
			}
			r := solve.Solve(t.Context(), m, solve.Options{})
			if r.Status != want || want == model.Optimal && (r.Objective != 14 || math.Abs(r.Bound-14) > 1e-6) {
				t.Errorf("%s with %s: got %+v, want %v", kind, row, r, want)
			}
		}
	}
}

func TestAStoppedSolveNeverGivesAWrongVerdict(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range 200 {
		m := randomCurved(testmodels.Seeded(seed), seed%2 == 0)
		if seed%4 < 2 {
			m = m.Continuous()
		}
		stopped, whole := solve.Solve(ctx, m, solve.Options{}), solve.Solve(t.Context(), m, solve.Options{})
		if !stopped.Stopped && stopped.Status != whole.Status {
			t.Errorf("seed %d: %v when stopped, but really %v", seed, stopped.Status, whole.Status)
		}
	}
}

const (
	columns = 3
	reach   = 3
)

// randomCurved returns a small pure integer model with a quadratic objective and quadratic rows.
func randomCurved(rng *rand.Rand, convex bool) *model.Model {
	between := func(size int) float64 { return float64(rng.IntN(2*size+1) - size) }
	quad := func() (terms []model.QuadTerm) {
		for j := range columns {
			if convex {
				terms = append(terms, model.QuadTerm{I: j, J: j, Coef: 1 + rng.Float64()})
			} else {
				terms = append(terms, model.QuadTerm{I: rng.IntN(j + 1), J: j, Coef: 0.5 + between(2)})
			}
		}
		return terms
	}
	m := &model.Model{Quad: quad()}
	for range columns {
		m.Columns = append(m.Columns, model.Column{Lower: -reach, Upper: reach, Cost: between(9), Integer: true})
	}
	for range 3 {
		row := model.Row{Lower: -model.Inf, Upper: between(6), Quad: quad()}
		for j := range columns {
			row.Terms = append(row.Terms, model.Term{Col: j, Coef: 0.25 + between(6)})
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

// leastByEnumeration returns +Inf if no point is feasible.
func leastByEnumeration(m *model.Model, x []float64) float64 {
	if len(x) == len(m.Columns) {
		if m.Feasible(x, 1e-9) {
			return m.Objective(x)
		}
		return model.Inf
	}
	least := model.Inf
	for value := -reach; value <= reach; value++ {
		least = min(least, leastByEnumeration(m, append(x, float64(value))))
	}
	return least
}

func TestIntegerQuadraticModelsAgreeWithEnumeration(t *testing.T) {
	for seed := range 300 {
		m := randomCurved(testmodels.Seeded(seed), seed%2 == 0)
		r, want := solve.Solve(t.Context(), m, solve.Options{}), leastByEnumeration(m, nil)
		if r.Status == model.Infeasible {
			r.Objective = model.Inf
		} else if r.Status != model.Optimal {
			t.Errorf("seed %d: %v (%s)", seed, r.Status, r.Note)
		}
		if r.Objective != want && math.Abs(r.Objective-want) > 1e-5 {
			t.Errorf("seed %d: %v at %v, want %v", seed, r.Status, r.Objective, want)
		}
	}
}
