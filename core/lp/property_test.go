package lp_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	gonumlp "gonum.org/v1/gonum/optimize/convex/lp"

	"infeas/core/lp"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(b)) }

// gonumOptimum solves m in the form Gx ≤ h with gonum's dense simplex.
func gonumOptimum(m *model.Model) (value float64, err error) {
	defer func() {
		if recover() != nil {
			err = errors.New("gonum cannot take this shape")
		}
	}()
	n := len(m.Columns)
	var g, h []float64
	for _, k := range m.Members() {
		sign, line := 2*float64(k.Side)-1, make([]float64, n)
		if k.Kind == model.KindColumn {
			line[k.Index] = sign
		} else {
			for _, t := range m.Rows[k.Index].Terms {
				line[t.Col] = sign * t.Coef
			}
		}
		g, h = append(g, line...), append(h, sign*m.Bound(k))
	}
	costs, s := make([]float64, n), lp.New(m)
	for j := range costs {
		costs[j] = s.Cost(j)
	}
	c, a, b := gonumlp.Convert(costs, mat.NewDense(len(h), n, g), h, nil, nil)
	value, _, err = gonumlp.Simplex(c, a, b, 1e-9, nil)
	return value, err
}

func TestOptimaAgreeWithGonum(t *testing.T) {
	compared := 0
	for seed := range 1500 {
		m := testmodels.RandomLP(testmodels.Seeded(seed), 4, 4)
		s, status := lp.Optimize(t.Context(), m)
		if want, err := gonumOptimum(m); err == nil {
			if compared++; status != lp.Optimal || !near(s.Objective(), want) {
				t.Errorf("seed %d: %v %g, gonum finds %g", seed, status, s.Objective(), want)
			}
		}
	}
	if compared < 200 {
		t.Errorf("gonum solved only %d models", compared)
	}
}

// loosened returns a random model that is often feasible, whatever its size.
func loosened(rng *rand.Rand, size int) *model.Model {
	m := testmodels.RandomLP(rng, size, size)
	point := make([]float64, len(m.Columns))
	for j, column := range m.Columns {
		if point[j] = min(max(0, column.Lower), column.Upper); rng.IntN(4) > 0 {
			m.Columns[j].Lower, m.Columns[j].Upper = max(column.Lower, -9), min(column.Upper, 9)
		}
	}
	for _, v := range m.Violations(point, 0) {
		if rng.IntN(5) > 0 {
			row := &m.Rows[v.Member.Index]
			row.Lower, row.Upper = row.Lower+v.Amount, row.Upper+v.Amount
		}
	}
	return m
}

// improvesWithoutEnd confirms unboundedness: a wider box gives a better optimum.
func improvesWithoutEnd(ctx context.Context, m *model.Model) bool {
	var optima [2]float64
	for k, size := range [...]float64{1e6, 1e7} {
		boxed := m.Clone()
		for j := range boxed.Columns {
			column := &boxed.Columns[j]
			column.Lower, column.Upper = max(column.Lower, -size), min(column.Upper, size)
		}
		s, _ := lp.Optimize(ctx, boxed)
		optima[k] = s.Objective()
	}
	return optima[1] < optima[0]-1
}

func TestEveryVerdictCarriesItsProof(t *testing.T) {
	seen := map[lp.Status]int{}
	for seed := range 4000 {
		m := loosened(testmodels.Seeded(seed), 3+seed%40)
		s := lp.New(m)
		presolved, status := lp.Optimize(t.Context(), m)
		if plain := s.Solve(t.Context()); plain != status {
			t.Fatalf("seed %d: %v, but %v after presolve", seed, plain, status)
		}
		if err := errors.Join(checkVerdict(m, s, status), checkVerdict(m, presolved, status)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if status == lp.Unbounded && !improvesWithoutEnd(t.Context(), m) {
			t.Fatalf("seed %d: called unbounded, but is not", seed)
		}
		seen[status]++
	}
	if min(seen[lp.Optimal], seen[lp.Infeasible], seen[lp.Unbounded]) < 100 {
		t.Errorf("the verdicts are too one-sided to test: %v", seen)
	}
}

// edit makes one random change to both the model and its solver.
func edit(rng *rand.Rand, m *model.Model, s *lp.Solver) *lp.Solver {
	donor := testmodels.RandomLP(rng, 1, len(m.Columns))
	row, column := donor.Rows[0], donor.Columns[0]
	i, j := rng.IntN(len(m.Rows)), rng.IntN(len(m.Columns))
	switch rng.IntN(8) {
	case 0:
		m.Rows[i].Lower, m.Rows[i].Upper = row.Lower, row.Upper
		s.SetRowBounds(i, row.Lower, row.Upper)
	case 1:
		m.Columns[j].Lower, m.Columns[j].Upper = column.Lower, column.Upper
		s.SetColumnBounds(j, column.Lower, column.Upper)
	case 2:
		m.Columns[j].Cost = column.Cost
		s.SetCost(j, column.Cost)
	case 3:
		m.Rows = append(m.Rows, row)
		s.AddRow(row.Terms, row.Lower, row.Upper)
	case 4:
		if len(m.Rows) > 1 {
			m.Rows = slices.Delete(m.Rows, i, i+1)
			s.RemoveRows(func(k int) bool { return k == i })
		}
	case 5:
		m.Rows[i].Terms = append(slices.Clip(m.Rows[i].Terms), model.Term{Col: len(m.Columns), Coef: 300})
		m.Columns = append(m.Columns, column)
		s.AddColumn(column.Lower, column.Upper, column.Cost, []model.Term{{Col: i, Coef: 300}})
	case 6:
		basis := s.Basis()
		basis.Rows[i], basis.Columns[j] = lp.Place(rng.IntN(8)), lp.Place(rng.IntN(8))
		s.SetBasis(basis)
	default:
		return s.Clone()
	}
	return s
}

func TestWarmSolvesFollowEdits(t *testing.T) {
	for seed := range 600 {
		rng := testmodels.Seeded(seed)
		m := loosened(rng, 12)
		m.Maximize = false
		s := lp.New(m)
		for step := range 25 {
			status := s.Solve(t.Context())
			if err := checkVerdict(m, s, status); err != nil {
				t.Fatalf("seed %d, step %d: %v", seed, step, err)
			}
			if cold := lp.New(m).Solve(t.Context()); cold != status {
				t.Fatalf("seed %d, step %d: %v warm, %v cold", seed, step, status, cold)
			}
			s = edit(rng, m, s)
		}
	}
}

// spelledOut writes elastic bounds with a row for each member and a column for each amount.
func spelledOut(m *model.Model, elastic map[model.Member]lp.Elastic) *model.Model {
	out := &model.Model{Maximize: m.Maximize, Columns: slices.Clone(m.Columns)}
	for j := range out.Columns {
		out.Columns[j].Lower, out.Columns[j].Upper = -model.Inf, model.Inf
	}
	for _, k := range m.Members() {
		terms := []model.Term{{Col: k.Index, Coef: 1}}
		if k.Kind == model.KindRow {
			terms = slices.Clone(m.Rows[k.Index].Terms)
		}
		terms = append(terms, model.Term{Col: len(out.Columns), Coef: 1 - 2*float64(k.Side)})
		e := elastic[model.Member{Kind: k.Kind, Index: k.Index}]
		out.Columns = append(out.Columns, model.Column{Upper: e.Reach[k.Side], Cost: e.Cost[k.Side]})
		out.Rows = append(out.Rows, model.Row{Lower: -model.Inf, Upper: model.Inf, Terms: terms})
		out.SetBound(model.RowMember(len(out.Rows)-1, k.Side), m.Bound(k))
	}
	return out
}

func TestElasticBoundsEqualElasticColumns(t *testing.T) {
	for seed := range 1000 {
		rng := testmodels.Seeded(seed)
		m := testmodels.RandomLP(rng, 3+seed%15, 3+seed%11)
		if m.Maximize = false; seed%2 == 0 {
			m = m.WithoutObjective()
		}
		if seed%5 == 0 {
			m.Columns[0].Lower, m.Columns[0].Upper = 2, -1
		}
		s, elastic := lp.New(m), map[model.Member]lp.Elastic{}
		for round := range 5 {
			for _, k := range m.Members() {
				if round > 0 && rng.IntN(4) > 0 {
					continue
				}
				var e lp.Elastic
				for side := range 2 {
					e.Cost[side] = float64(rng.IntN(5))
					e.Reach[side] = []float64{0, 1, 2.5, model.Inf, model.Inf}[rng.IntN(5)]
				}
				if elastic[model.Member{Kind: k.Kind, Index: k.Index}] = e; k.Kind == model.KindRow {
					s.SetRowElastic(k.Index, e)
				} else {
					s.SetColumnElastic(k.Index, e)
				}
			}
			plain, want := lp.Optimize(t.Context(), spelledOut(m, elastic))
			got := s.Solve(t.Context())
			if got != want || (got == lp.Optimal && !(near(s.Objective(), plain.Objective()) && near(s.Bound(), plain.Objective()))) {
				t.Fatalf("seed %d, round %d: %v %g, want %v %g", seed, round, got, s.Objective(), want, plain.Objective())
			}
		}
	}
}

func TestCutoffAndBoundNeverPassTheOptimum(t *testing.T) {
	cutoffs := 0
	for seed := range 1500 {
		m := loosened(testmodels.Seeded(seed), 25)
		best, status := lp.Optimize(t.Context(), m)
		if status != lp.Optimal {
			continue
		}
		s := lp.New(m)
		s.SetIterationLimit(2)
		if s.Solve(t.Context()); s.Bound() > best.Objective()+1e-6 {
			t.Fatalf("seed %d: bound %g is above the optimum %g", seed, s.Bound(), best.Objective())
		}
		s.SetIterationLimit(0)
		lower := s.Clone()
		if s.SetCutoff(best.Objective() + 1e-5); s.Solve(t.Context()) != lp.Optimal {
			t.Fatalf("seed %d: a cutoff above the optimum ended the solve", seed)
		}
		if lower.SetCutoff(best.Objective() - 1); lower.Solve(t.Context()) == lp.Cutoff {
			cutoffs++
		}
	}
	if cutoffs < 50 {
		t.Errorf("only %d solves were cut off", cutoffs)
	}
}

func TestTableauRowsHoldAtAnyPoint(t *testing.T) {
	for seed := range 200 {
		rng := testmodels.Seeded(seed)
		m := loosened(rng, 10)
		m.Rows[0].Terms = []model.Term{{Col: 0, Coef: 500}}
		s, _ := lp.Optimize(t.Context(), m)
		x := make([]float64, len(m.Columns))
		for j := range x {
			x[j] = rng.NormFloat64()
		}
		for j, place := range s.Basis().Columns {
			columns, rows := s.TableauRow(j)
			sum := x[j] + (&model.Row{Terms: columns}).Level(x)
			for _, r := range rows {
				sum += r.Coef * m.Rows[r.Col].Level(x)
			}
			if place == lp.Basic && !near(sum, 0) {
				t.Fatalf("seed %d: the row of column %d sums to %g", seed, j, sum)
			}
		}
	}
}

// withLongRow returns a chain of needs, x[j] + x[j+1] ≥ need, under one cap on them all.
func withLongRow(rng *rand.Rand) *model.Model {
	const size = 300
	m, budget := &model.Model{}, model.Row{Lower: -model.Inf, Upper: size * 3 * rng.Float64()}
	costly, rate := rng.IntN(2), []float64{0.4, 3}[rng.IntN(2)]
	for j := range size {
		m.Columns = append(m.Columns, model.Column{Upper: 5, Cost: float64(costly * (rng.IntN(7) - 2))})
		pair := []model.Term{{Col: j, Coef: 1}, {Col: (j + 1) % size, Coef: 1}}
		m.Rows = append(m.Rows, model.Row{Lower: float64(rng.IntN(6)), Upper: model.Inf, Terms: pair})
		budget.Terms = append(budget.Terms, model.Term{Col: j, Coef: rate * (0.5 + rng.Float64())})
	}
	m.Rows = append(m.Rows, budget)
	return m
}

func TestOneLongRowChangesNoAnswer(t *testing.T) {
	for seed := range 40 {
		m := withLongRow(testmodels.Seeded(seed))
		s := lp.New(m)
		if err := checkVerdict(m, s, s.Solve(t.Context())); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		s, elastic := lp.New(m), map[model.Member]lp.Elastic{}
		for i := range m.Rows {
			e := lp.Elastic{Cost: [2]float64{1, 1}, Reach: [2]float64{model.Inf, model.Inf}}
			elastic[model.RowMember(i, model.Lower)] = e
			s.SetRowElastic(i, e)
		}
		plain, _ := lp.Optimize(t.Context(), spelledOut(m, elastic))
		if status := s.Solve(t.Context()); status != lp.Optimal || !near(s.Objective(), plain.Objective()) {
			t.Fatalf("seed %d: %v %g, want %g", seed, status, s.Objective(), plain.Objective())
		}
	}
}
