package mip

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"infeas/core/internal/conic"
	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

// byEnumeration returns the status and optimum over all settings of the discrete parts.
func byEnumeration(m *model.Model) (model.Status, float64) {
	turned, sign := shape.Minimising(m), numeric.Sense(m)
	status, best := model.Infeasible, model.Inf
	testmodels.Enumerate(turned, model.Inf, func(part *model.Model) {
		switch found := solveContinuous(context.Background(), part, conic.Options{}); {
		case found.Status == model.Unbounded:
			status, best = model.Unbounded, -model.Inf
		case found.Point != nil && found.Objective < best:
			status, best = model.Optimal, found.Objective
		}
	})
	return status, sign * best
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-5*max(1, math.Abs(b)) }

func randomModel(seed int) *model.Model {
	rng := testmodels.Seeded(seed)
	m := testmodels.RandomMIP(rng, 5, 8)
	if seed%2 == 0 {
		testmodels.AddDisjunctions(rng, m)
	}
	return m
}

func agreeWithEnumeration(t *testing.T, seeds int, build func(seed int) *model.Model) {
	t.Helper()
	seen := map[model.Status]int{}
	for seed := range seeds {
		m := build(seed)
		status, optimum := byEnumeration(m)
		got := Solve(t.Context(), m, Options{})
		if seen[status]++; got.Status != status || (status == model.Optimal && !near(got.Objective, optimum)) {
			t.Fatalf("seed %d: %v %v (%s), want %v %v", seed, got.Status, got.Objective, got.Note, status, optimum)
		}
		if got.Point != nil && !m.Feasible(got.Point, model.DefaultTolerance) {
			t.Fatalf("seed %d: the point is not feasible", seed)
		}
		if plain := Solve(t.Context(), m.WithoutObjective(), Options{}); (plain.Status == model.Infeasible) != (status == model.Infeasible) || plain.Status == model.Undecided {
			t.Fatalf("seed %d: %v without the objective, %v with it", seed, plain.Status, status)
		}
	}
	if seen[model.Optimal] < seeds/10 || seen[model.Infeasible] < seeds/10 {
		t.Errorf("the models are too alike: %v", seen)
	}
}

func TestOptimaAgreeWithEnumeration(t *testing.T) {
	agreeWithEnumeration(t, 1000, randomModel)
}

func TestConvexOptimaAgreeWithEnumeration(t *testing.T) {
	agreeWithEnumeration(t, 150, func(seed int) *model.Model {
		rng := testmodels.Seeded(seed)
		m := testmodels.RandomMIP(rng, 3, 5)
		ball := model.Row{Lower: -model.Inf, Upper: 1.3 + float64(rng.IntN(8))}
		m.Maximize = false
		for j := range m.Columns {
			m.Quad = append(m.Quad, model.QuadTerm{I: j, J: j, Coef: float64(1 + rng.IntN(3))})
			ball.Quad = append(ball.Quad, model.QuadTerm{I: j, J: j, Coef: 1})
		}
		if seed%2 == 0 {
			m.Rows = append(m.Rows, ball)
		}
		if seed%3 == 0 {
			testmodels.AddDisjunctions(rng, m)
		}
		return m
	})
}

// someMembers drops about one member in six, which leaves columns free and switches continuous.
func someMembers(rng *rand.Rand, m *model.Model) []model.Member {
	return slices.DeleteFunc(m.Members(), func(model.Member) bool { return rng.IntN(6) == 0 })
}

func TestProofsNameEnoughMembers(t *testing.T) {
	proofs := 0
	for seed := range 2500 {
		m := randomModel(seed)
		members := m.Members()
		if seed%3 == 0 {
			members = someMembers(testmodels.Seeded(seed), m)
		}
		switch trial := NewTester(m, 0).Test(t.Context(), members, nil, 20000); trial.Status {
		case model.Feasible:
			for _, v := range m.Violations(trial.Point, model.DefaultTolerance) {
				if slices.Contains(members, v.Member) {
					t.Fatalf("seed %d: the point misses %v", seed, v.Member)
				}
			}
		case model.Infeasible:
			proofs++
			used := m.Subset(trial.Used).Model
			if again := Solve(t.Context(), used, Options{MaxNodes: 2000}); again.Point != nil {
				t.Fatalf("seed %d: the members used, %v, are feasible", seed, trial.Used)
			}
		default:
			t.Fatalf("seed %d: undecided after %d nodes", seed, trial.Nodes)
		}
	}
	if proofs < 200 {
		t.Errorf("only %d models were infeasible", proofs)
	}
}

// plantedModel returns a model too large to enumerate, and a feasible point of it.
func plantedModel(seed int) (*model.Model, []float64) {
	rng := testmodels.Seeded(seed)
	m := testmodels.RandomMIP(rng, 14, 26)
	point := make([]float64, len(m.Columns))
	for j := range m.Columns {
		column := &m.Columns[j]
		column.Upper = min(column.Upper, 9)
		point[j] = column.Lower + math.Round(rng.Float64()*(column.Upper-column.Lower))
	}
	for i := range m.Rows {
		row := &m.Rows[i]
		shift := row.Level(point) - row.Upper
		if row.Upper == model.Inf {
			shift = row.Level(point) - row.Lower
		}
		row.Lower, row.Upper = row.Lower+shift, row.Upper+shift
	}
	return m, point
}

// Plain branching is the reference for cuts, nogoods and presolve on models where they all come into play.
func TestOptimaAgreeWithPlainBranching(t *testing.T) {
	for seed := range 120 {
		planted, point := plantedModel(seed)
		m := shape.Minimising(planted)
		want := plainBranching(m, lp.New(m), m.Objective(point)-m.Offset) + m.Offset
		if got := Solve(t.Context(), m, Options{}); got.Status != model.Optimal || !near(got.Objective, want) {
			t.Fatalf("seed %d: %v %v, want %v", seed, got.Status, got.Objective, want)
		}
		m = m.Clone()
		m.Rows = append(m.Rows, model.Row{Terms: shape.Objective(m).Terms, Lower: -model.Inf, Upper: want - m.Offset - 0.01})
		trial := NewTester(m, 0).Test(t.Context(), m.Members(), nil, 0)
		if trial.Status != model.Infeasible {
			t.Fatalf("seed %d: %v with a budget below the optimum", seed, trial.Status)
		}
		if Solve(t.Context(), m.Subset(trial.Used).Model, Options{MaxNodes: 2000}).Point != nil {
			t.Fatalf("seed %d: the members used are feasible", seed)
		}
	}
}

func plainBranching(m *model.Model, solver *lp.Solver, best float64) float64 {
	if solver.Solve(context.Background()) != lp.Optimal || solver.Objective() > best-1e-7 {
		return best
	}
	for j := range m.Columns {
		if x := solver.Value(j); m.Columns[j].Integer && math.Abs(x-math.Round(x)) > 1e-6 {
			lower, upper := solver.ColumnBounds(j)
			defer solver.SetColumnBounds(j, lower, upper)
			solver.SetColumnBounds(j, lower, math.Floor(x))
			best = plainBranching(m, solver, best)
			solver.SetColumnBounds(j, math.Ceil(x), upper)
			return plainBranching(m, solver, best)
		}
	}
	return solver.Objective()
}

// rescaled returns the same model in other units: each row and continuous column is scaled by up to a thousand.
func rescaled(rng *rand.Rand, m *model.Model) *model.Model {
	factor := func() float64 { return math.Pow(10, 5*rng.Float64()-2) }
	scaled, units := m.Clone(), make([]float64, len(m.Columns))
	for j := range scaled.Columns {
		column := &scaled.Columns[j]
		if units[j] = 1; !column.Integer {
			units[j] = factor()
		}
		column.Lower, column.Upper, column.Threshold = column.Lower*units[j], column.Upper*units[j], column.Threshold*units[j]
		column.Cost /= units[j]
	}
	for i := range scaled.Rows {
		row, by := &scaled.Rows[i], factor()
		row.Lower, row.Upper, row.Terms = row.Lower*by, row.Upper*by, slices.Clone(row.Terms)
		for k, t := range row.Terms {
			row.Terms[k].Coef = t.Coef * by / units[t.Col]
		}
	}
	return scaled
}

func TestUnitsDoNotChangeTheAnswer(t *testing.T) {
	for seed := range 600 {
		m := randomModel(seed)
		if seed%5 == 0 {
			m, _ = plantedModel(seed)
		}
		want, scaled := Solve(t.Context(), m, Options{}), rescaled(testmodels.Seeded(seed), m)
		if got := Solve(t.Context(), scaled, Options{}); got.Status != want.Status ||
			(want.Status == model.Optimal && math.Abs(got.Objective-want.Objective) > 1e-3) {
			t.Errorf("seed %d: %v %v (%s), want %v %v", seed, got.Status, got.Objective, got.Note, want.Status, want.Objective)
		}
		if trial := NewTester(scaled, 0).Test(t.Context(), scaled.Members(), nil, 0); trial.Status == model.Undecided ||
			(trial.Status == model.Infeasible) != (want.Status == model.Infeasible) {
			t.Errorf("seed %d: the tester says %v of a model that is %v", seed, trial.Status, want.Status)
		}
	}
}

// plantedNonconvex returns a minimisation with products in its first rows, and a feasible point of it.
func plantedNonconvex(seed int) (*model.Model, []float64) {
	m, point := plantedModel(seed)
	rng := testmodels.Seeded(seed)
	for i := range m.Rows[:min(3, len(m.Rows))] {
		row, a, b := &m.Rows[i], rng.IntN(len(point)), rng.IntN(len(point))
		row.Quad = []model.QuadTerm{{I: min(a, b), J: max(a, b), Coef: float64(2*rng.IntN(4) - 3)}}
		shift := row.Quad[0].Coef * point[a] * point[b]
		row.Lower, row.Upper = row.Lower+shift, row.Upper+shift
	}
	m = shape.Minimising(m)
	return m, point
}

func TestNonconvexModelsAroundAPointAreNeverInfeasible(t *testing.T) {
	found := 0
	for seed := range 40 {
		m, point := plantedNonconvex(seed)
		got := Solve(t.Context(), m, Options{})
		proven := got.Status == model.Optimal
		if got.Status == model.Infeasible || got.Bound > m.Objective(point)+1e-4 || proven == got.Local {
			t.Fatalf("seed %d: %v, local %v, with bound %v above %v", seed, got.Status, got.Local, got.Bound, m.Objective(point))
		}
		if m.Feasible(got.Point, model.DefaultTolerance) {
			found++
		}
	}
	if found < 36 {
		t.Errorf("only %d points were found", found)
	}
}

// withBigM writes each indicator row as rows that a large multiple of its switch releases.
func withBigM(m *model.Model, big float64) *model.Model {
	written := m.Clone()
	written.Rows = nil
	for _, row := range m.Rows {
		if row.When == nil {
			written.Rows = append(written.Rows, row)
			continue
		}
		// off is a new binary that is 1 exactly when the row is off.
		off, sign := len(written.Columns), 2*row.When.Value-1
		written.Columns = append(written.Columns, model.Column{Upper: 1, Integer: true})
		written.Rows = append(written.Rows,
			model.Row{Terms: []model.Term{{Col: off, Coef: 1}, {Col: row.When.Col, Coef: sign}}, Lower: row.When.Value, Upper: row.When.Value},
			model.Row{Terms: append(slices.Clone(row.Terms), model.Term{Col: off, Coef: big}), Lower: row.Lower, Upper: model.Inf},
			model.Row{Terms: append(slices.Clone(row.Terms), model.Term{Col: off, Coef: -big}), Lower: -model.Inf, Upper: row.Upper})
	}
	return written
}

func TestABigMAgreesWithItsIndicator(t *testing.T) {
	for seed := range 600 {
		rng := testmodels.Seeded(seed)
		m := testmodels.RandomMIP(rng, 8, 14)
		testmodels.AddDisjunctions(rng, m)
		want := Solve(t.Context(), m, Options{})
		if want.Status == model.Unbounded {
			continue
		}
		written := withBigM(m, math.Pow(10, float64(5+seed%5)))
		if got := Solve(t.Context(), written, Options{}); got.Status != want.Status || math.Abs(got.Objective-want.Objective) > 1e-3 {
			t.Errorf("seed %d: %v %v (%s), want %v %v", seed, got.Status, got.Objective, got.Note, want.Status, want.Objective)
		}
		if trial := NewTester(written, 0).Test(t.Context(), written.Members(), nil, 0); trial.Status == model.Undecided ||
			(trial.Status == model.Infeasible) != (want.Status == model.Infeasible) {
			t.Errorf("seed %d: the tester says %v of a model that is %v", seed, trial.Status, want.Status)
		}
	}
}
