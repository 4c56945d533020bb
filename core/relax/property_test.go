package relax_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/solve"
	"infeas/internal/testmodels"
)

// randomCase returns a small LP, now and then with crossed bounds, and mixed weights and caps.
func randomCase(seed, rows, columns int) (*model.Model, relax.Options) {
	rng := testmodels.Seeded(seed)
	m := testmodels.RandomLP(rng, rows, columns)
	if members := m.Members(); len(members) > 0 && rng.IntN(5) == 0 {
		k := members[rng.IntN(len(members))]
		m.SetBound(model.Member{Kind: k.Kind, Index: k.Index, Side: model.Lower}, 2)
		m.SetBound(model.Member{Kind: k.Kind, Index: k.Index, Side: model.Upper}, -1)
	}
	return m, randomOptions(rng, m)
}

func randomOptions(rng *rand.Rand, m *model.Model) relax.Options {
	o := relax.Options{Weights: model.NewTable(m, 1), Caps: model.NewTable(m, model.Inf)}
	weights := []float64{relax.Never, relax.Never, 0, 0.5, 1, 1, 1, 1, 2, 3, 7}
	for _, k := range movable(m, relax.Options{}) {
		o.Weights.Set(k, weights[rng.IntN(len(weights))])
		if rng.IntN(5) == 0 {
			o.Caps.Set(k, float64(rng.IntN(7))/2)
		}
	}
	return o
}

func movable(m *model.Model, o relax.Options) []model.Member {
	return slices.DeleteFunc(m.Members(), func(k model.Member) bool {
		return !m.Relaxable(k) || o.Weights != nil && o.Weights.At(k) < 0 || o.Caps != nil && o.Caps.At(k) == 0
	})
}

func near(a, b float64) bool {
	return a == b || math.Abs(a-b) <= 2e-5*(1+min(math.Abs(a), math.Abs(b)))
}

func sense(m *model.Model) float64 {
	if m.Maximize {
		return -1
	}
	return 1
}

// metricOf adds up violations at the given weights.
func metricOf(o relax.Options, violations []model.Violation) float64 {
	value := 0.0
	for _, violation := range violations {
		w, v := 1.0, math.Abs(violation.Amount)
		if o.Weights != nil {
			w = o.Weights.At(violation.Member)
		}
		value = [...]float64{value + w*v, max(value, w*v), value + w*v*v, value + w}[o.Metric]
	}
	return value
}

// checkRepair holds a repair to everything that can be seen without a solver.
func checkRepair(t *testing.T, m *model.Model, o relax.Options, r *relax.Repair) {
	t.Helper()
	allowed := movable(m, o)
	var listed []model.Violation
	for _, move := range r.Moves {
		listed = append(listed, model.Violation{Member: move.Member, Amount: move.Violation})
		if !slices.Contains(allowed, move.Member) {
			t.Fatalf("moves the protected %v", move.Member)
		}
		if o.Caps != nil && math.Abs(move.NewBound-move.Bound) > o.Caps.At(move.Member)+1e-6 {
			t.Fatalf("%+v passes its cap", move)
		}
		if !near(m.Level(move.Member, r.Point), move.Bound+move.Violation) || !near(move.NewBound, move.Bound+move.Violation) {
			t.Fatalf("%+v does not match the level %v", move, m.Level(move.Member, r.Point))
		}
	}
	if left := r.Apply(m).Violations(r.Point, model.DefaultTolerance); len(left) > 0 {
		t.Fatalf("the repaired model still has %v", left)
	}
	if want := metricOf(o, listed); !near(r.Value, want) || r.LowerBound > r.Value {
		t.Fatalf("value %v with bound %v, but the moves cost %v", r.Value, r.LowerBound, want)
	}
}

// mustRepair returns the checked and optimal repair, or nil if there is a checked conflict instead.
func mustRepair(t *testing.T, m *model.Model, o relax.Options, result relax.Result) *relax.Repair {
	t.Helper()
	if result.Repair == nil {
		if result.Conflict == nil {
			t.Fatalf("neither repair nor conflict: %s", result.Note)
		}
		clash := result.Widest.Subset(result.Conflict.Members).Model
		if status := solve.Solve(t.Context(), clash, solve.Options{}).Status; status != model.Infeasible {
			t.Fatalf("the conflict is %v", status)
		}
		return nil
	}
	checkRepair(t, m, o, result.Repair)
	if !result.Repair.Optimal {
		t.Fatalf("not optimal: %+v %s", result.Repair, result.Note)
	}
	return result.Repair
}

// forSeeds runs a subtest for each seed and metric.
func forSeeds(t *testing.T, seeds int, metrics []relax.Metric, test func(t *testing.T, seed int, metric relax.Metric)) {
	for _, metric := range metrics {
		for seed := range seeds {
			t.Run(fmt.Sprint(metric, "/", seed), func(t *testing.T) { test(t, seed, metric) })
		}
	}
}

func TestValueIsTheOptimumOfTheWrittenProblem(t *testing.T) {
	forSeeds(t, 200, relax.Metrics(), func(t *testing.T, seed int, metric relax.Metric) {
		m, o := randomCase(seed, 7, 4)
		for _, o.Objective = range []relax.Objective{relax.Ignore, relax.Blend} {
			o.Metric = metric
			result := relax.Solve(t.Context(), m, o)
			r := mustRepair(t, m, o, result)
			elastic, err := relax.Elastic(m, o, relax.Names{})
			if err != nil {
				t.Fatal(err)
			}
			want := solve.Solve(t.Context(), elastic, solve.Options{})
			if (r == nil) != (want.Status == model.Infeasible) || (r != nil && r.Unbounded) != (want.Status == model.Unbounded) {
				t.Fatalf("%v: %+v, but the written problem is %v", o.Objective, r, want.Status)
			}
			if plain := solve.Solve(t.Context(), m.WithoutObjective(), solve.Options{}); (plain.Status == model.Infeasible) != (result.Status == model.Infeasible) {
				t.Fatalf("verdict %v on a model that is %v", result.Status, plain.Status)
			}
			if r == nil || r.Unbounded {
				continue
			}
			got := r.Value
			if o.Objective == relax.Blend {
				got = r.Objective + sense(m)*r.Value
			}
			if !near(got, want.Objective) {
				t.Fatalf("%v: got %v, want %v (%v)", o.Objective, got, want.Objective, want.Status)
			}
		}
	})
}

// opened returns m with the given members, and those of weight 0, moved as far as they may go.
func opened(m *model.Model, o relax.Options, members []model.Member) *model.Model {
	wide := m.Clone()
	for _, k := range movable(m, o) {
		if o.Weights.At(k) == 0 || slices.Contains(members, k) {
			wide.SetBound(k, m.Bound(k)+[...]float64{-1, 1}[k.Side]*o.Caps.At(k))
		}
	}
	return wide
}

// subsets returns every subset of the members.
func subsets(members []model.Member) [][]model.Member {
	all := [][]model.Member{nil}
	for _, k := range members {
		for _, subset := range all {
			all = append(all, append(slices.Clone(subset), k))
		}
	}
	return all
}

func TestCountAgreesWithBruteForce(t *testing.T) {
	forSeeds(t, 200, []relax.Metric{relax.Count}, func(t *testing.T, seed int, metric relax.Metric) {
		m, o := randomCase(seed, 6, 3)
		o.Metric, o.Objective = metric, relax.Then
		weighted := slices.DeleteFunc(movable(m, o), func(k model.Member) bool { return o.Weights.At(k) == 0 })
		count, objective := model.Inf, model.Inf
		for _, subset := range subsets(weighted) {
			weight := 0.0
			for _, k := range subset {
				weight += o.Weights.At(k)
			}
			if weight > count {
				continue
			}
			best := solve.Solve(t.Context(), opened(m, o, subset), solve.Options{})
			if best.Status == model.Infeasible {
				continue
			}
			if weight < count {
				count, objective = weight, model.Inf
			}
			if objective = min(objective, sense(m)*best.Objective); best.Status == model.Unbounded {
				objective = -model.Inf
			}
		}
		r := mustRepair(t, m, o, relax.Solve(t.Context(), m, o))
		if (r == nil) != (count == model.Inf) {
			t.Fatalf("%+v, but the least count is %v", r, count)
		}
		if r != nil && (r.Value != count || r.Unbounded != (objective == -model.Inf) || !r.Unbounded && !near(sense(m)*r.Objective, objective)) {
			t.Fatalf("%+v, want count %v and objective %v", r, count, objective)
		}
	})
}

func TestThenIsBestAmongTheCheapest(t *testing.T) {
	forSeeds(t, 200, []relax.Metric{relax.Sum, relax.Max}, func(t *testing.T, seed int, metric relax.Metric) {
		m, o := randomCase(seed, 8, 5)
		o.Metric, o.Objective = metric, relax.Then
		r := mustRepair(t, m, o, relax.Solve(t.Context(), m, o))
		if r == nil {
			return
		}
		elastic, _ := relax.Elastic(m, o, relax.Names{})
		value := &elastic.Columns[len(elastic.Columns)-1]
		value.Upper = solve.Solve(t.Context(), elastic, solve.Options{}).Objective + 1e-9
		value.Cost, elastic.Maximize = 0, m.Maximize
		for j := range m.Columns {
			elastic.Columns[j].Cost = m.Columns[j].Cost
		}
		want := solve.Solve(t.Context(), elastic, solve.Options{})
		if !near(r.Value, value.Upper) || r.Unbounded != (want.Status == model.Unbounded) || !r.Unbounded && !near(r.Objective, want.Objective) {
			t.Fatalf("%+v, want value %v and %+v", r, value.Upper, want)
		}
	})
}

func TestScalingTheWeightsScalesTheValue(t *testing.T) {
	forSeeds(t, 100, relax.Metrics(), func(t *testing.T, seed int, metric relax.Metric) {
		m, o := randomCase(seed, 10, 5)
		o.Metric = metric
		plain := mustRepair(t, m, o, relax.Solve(t.Context(), m, o))
		factor := []float64{1e-9, 0.3, 17, 1e9}[seed%4]
		for _, k := range movable(m, o) {
			o.Weights.Set(k, factor*o.Weights.At(k))
		}
		scaled := relax.Solve(t.Context(), m, o).Repair
		if (plain == nil) != (scaled == nil) || plain != nil && (!near(plain.Value, scaled.Value/factor) || !scaled.Optimal) {
			t.Fatalf("%+v, but times %v: %+v", plain, factor, scaled)
		}
	})
}

func TestNoMoveIsLongerThanNeeded(t *testing.T) {
	forSeeds(t, 150, relax.Metrics(), func(t *testing.T, seed int, metric relax.Metric) {
		m, o := randomCase(seed, 8, 4)
		o.Metric = metric
		r := mustRepair(t, m, o, relax.Solve(t.Context(), m, o))
		if r == nil {
			return
		}
		for _, move := range r.Moves {
			short := r.Apply(m)
			short.SetBound(move.Member, move.NewBound-move.Violation/10)
			if solve.Solve(t.Context(), short.WithoutObjective(), solve.Options{}).Status != model.Infeasible {
				t.Fatalf("%+v could be shorter", move)
			}
		}
	})
}

func TestSessionAgreesWithFreshSolves(t *testing.T) {
	session := relax.NewSession()
	for seed := range 60 {
		m, rng := testmodels.RandomLP(testmodels.Seeded(seed), 12, 8), testmodels.Seeded(-seed)
		for range 8 {
			if members := movable(m, relax.Options{}); len(members) > 0 {
				m = m.Clone()
				m.SetBound(members[rng.IntN(len(members))], float64(rng.IntN(9)-4))
			}
			o := randomOptions(rng, m)
			o.Metric, o.Objective = relax.Metrics()[rng.IntN(4)], relax.Objective(rng.IntN(2))
			warm := mustRepair(t, m, o, session.Solve(t.Context(), m, o))
			cold := relax.Solve(t.Context(), m, o).Repair
			if (warm == nil) != (cold == nil) || warm != nil && !near(warm.Value, cold.Value) {
				t.Fatalf("seed %d: warm %+v, cold %+v", seed, warm, cold)
			}
		}
	}
}

func TestAnotherIsTheNextBestByBruteForce(t *testing.T) {
	forSeeds(t, 60, relax.Metrics(), func(t *testing.T, seed int, metric relax.Metric) {
		m, o := randomCase(seed, 5, 2)
		o.Metric = metric
		first := relax.Solve(t.Context(), m, o).Repair
		for seen := []*relax.Repair{first}; first != nil && len(seen) < 3; {
			want, next := bestAvoiding(t, m, o, seen), relax.Another(t.Context(), m, o, seen).Repair
			if (next == nil) != (want == model.Inf) || next != nil && (!near(next.Value, want) || !next.Optimal) {
				t.Fatalf("after %d: %+v, want %v", len(seen), next, want)
			}
			if next == nil {
				return
			}
			checkRepair(t, m, o, next)
			seen = append(seen, next)
		}
	})
}

// bestAvoiding tries every way to protect one member of each repair.
func bestAvoiding(t *testing.T, m *model.Model, o relax.Options, seen []*relax.Repair) float64 {
	best := model.Inf
	if len(seen) == 0 {
		if r := relax.Solve(t.Context(), m, o).Repair; r != nil {
			best = r.Value
		}
		return best
	}
	for _, move := range seen[0].Moves {
		narrow := o
		narrow.Weights = o.Weights.Clone()
		narrow.Weights.Set(move.Member, relax.Never)
		best = min(best, bestAvoiding(t, m, narrow, seen[1:]))
	}
	return best
}

// integerCase returns a model over a small box of integers, in which only rows may move.
func integerCase(seed int) (*model.Model, relax.Options) {
	rng := testmodels.Seeded(seed)
	m := testmodels.RandomLP(rng, 5, 3)
	for j := range m.Columns {
		m.Columns[j].Integer, m.Columns[j].Lower, m.Columns[j].Upper = true, -float64(rng.IntN(3)), float64(1+rng.IntN(2))
	}
	for i := range m.Rows {
		if row := &m.Rows[i]; rng.IntN(3) == 0 {
			row.Lower, row.Upper = row.Lower+0.25, row.Upper+0.25
		} else if j := rng.IntN(len(m.Columns)); m.Columns[j].Binary() {
			row.When = &model.Indicator{Col: j, Value: float64(rng.IntN(2))}
		}
	}
	o := randomOptions(rng, m)
	relax.ProtectBounds.Apply(m, o.Weights)
	return m, o
}

// boxPoints returns every integer point within the columns' bounds.
func boxPoints(columns []model.Column) [][]float64 {
	points := [][]float64{nil}
	for _, column := range columns {
		var longer [][]float64
		for _, point := range points {
			for x := column.Lower; x <= column.Upper; x++ {
				longer = append(longer, append(slices.Clone(point), x))
			}
		}
		points = longer
	}
	return points
}

func TestIntegerRepairsAgreeWithEnumeration(t *testing.T) {
	forSeeds(t, 100, relax.Metrics(), func(t *testing.T, seed int, metric relax.Metric) {
		m, o := integerCase(seed)
		o.Metric = metric
		value, then, blend := model.Inf, model.Inf, model.Inf
		for _, point := range boxPoints(m.Columns) {
			if !opened(m, o, movable(m, o)).Feasible(point, 1e-9) {
				continue
			}
			cost, objective := metricOf(o, m.Violations(point, 1e-9)), sense(m)*m.Objective(point)
			if cost < value || cost == value && objective < then {
				value, then = cost, objective
			}
			blend = min(blend, cost+objective)
		}
		for _, o.Objective = range []relax.Objective{relax.Ignore, relax.Then, relax.Blend} {
			r := mustRepair(t, m, o, relax.Solve(t.Context(), m, o))
			if (r == nil) != (value == model.Inf) {
				t.Fatalf("%+v, but the least value is %v", r, value)
			}
			if r == nil {
				return
			}
			objective := sense(m) * r.Objective
			if !([...]bool{near(r.Value, value), near(r.Value, value) && near(objective, then), near(r.Value+objective, blend)})[o.Objective] {
				t.Fatalf("%v: %+v, want value %v, then %v, blend %v", o.Objective, r, value, then, blend)
			}
		}
	})
}
