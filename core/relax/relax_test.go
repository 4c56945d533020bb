package relax_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"infeas/core/farkas"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/testmodels"
)

// weighted returns unit weights, changed by pairs such as "row:*=-1" in turn.
func weighted(t *testing.T, m *model.Model, settings string) *model.Table {
	t.Helper()
	weights := model.NewTable(m, 1)
	for setting := range strings.FieldsSeq(settings) {
		pattern, number, _ := strings.Cut(setting, "=")
		selector, err := model.ParseSelector(pattern)
		if err != nil {
			t.Fatal(err)
		}
		members, err := selector.Match(m)
		if err != nil {
			t.Fatal(err)
		}
		var weight float64
		if _, err := fmt.Sscan(number, &weight); err != nil {
			t.Fatal(err)
		}
		for _, k := range members {
			weights.Set(k, weight)
		}
	}
	return weights
}

const (
	demand    = "Minimize\n 4 x\nSubject To\n demand: x >= 10\n cap: x <= 7\nEnd"
	crossed   = "Minimize\n 0 x\nSubject To\n r: x + y >= 1\nBounds\n 6 <= x <= 2\nEnd"
	oddCycle  = "Minimize\n a\nSubject To\n ab: a + b = 1\n bc: b + c = 1\n ac: a + c = 1\nBinaries\n a b c\nEnd"
	disc      = "Minimize\n x\nSubject To\n disc: [ x^2 + y^2 ] <= 2\n line: x + y >= 4\nBounds\n x free\n y free\nEnd"
	cone      = "Minimize\n 0 x\nSubject To\n cone: [ x^2 + y^2 - t^2 ] <= 0\n a: x >= 3\n b: y >= 4\n lid: t <= 4.5\nEnd"
	switched  = "Minimize\n 0 x\nSubject To\n when: on = 1 -> x <= 3\n unless: on = 0 -> x <= 1\n need: x >= 5\nBinaries\n on\nEnd"
	bilinear  = "Minimize\n 0 x\nSubject To\n area: [ x * y ] >= 20\n gate: x - 4 b <= 0\nBounds\n x <= 4\n y <= 4\nBinaries\n b\nEnd"
	semi      = "Minimize\n 0 x\nSubject To\n few: x <= 4\n some: x >= 3\nBounds\n 5 <= x <= 9\nSemi-Continuous\n x\nEnd"
	eitherOne = "Minimize\n 0 x\nSubject To\n a: x >= 2\n b: y >= 3\nSOS\n s: S1:: x:1 y:2\nEnd"
	bowl      = "Minimize\n obj: [ 2 x^2 ] / 2 - 16 x\nSubject To\n demand: x >= 10\n cap: x <= 7\nEnd"
)

func TestKnownRepairs(t *testing.T) {
	for _, c := range []struct {
		why, model, weights string
		metric              relax.Metric
		objective           relax.Objective
		want                string
	}{
		{"max moves only what it must", workshop, "col:*=-1", relax.Max, relax.Ignore, "27.5, cutting 630 → 650, packing 135 → 162.5"},
		{"count takes the least sum", workshop, "x1=-1", relax.Count, relax.Ignore, "1, x2 650 → 540"},
		{"free, but no further", demand, "cap=0", relax.Sum, relax.Ignore, "0, cap 7 → 10"},
		{"goal programming", demand, "demand=5 cap=2 col:*=-1", relax.Sum, relax.Blend, "15, demand 10 → 7"},
		{"ties go to the objective", demand, "", relax.Sum, relax.Then, "3, demand 10 → 7"},
		{"a quadratic objective breaks ties", bowl, "", relax.Sum, relax.Then, "3, demand 10 → 8, cap 7 → 8"},
		{"and blends", bowl, "demand=3", relax.Sum, relax.Blend, "5, demand 10 → 9, cap 7 → 9"},
		{"crossed bounds meet", crossed, "", relax.Max, relax.Ignore, "2, x 6 → 4, x 2 → 4"},
		{"integrality is kept", oddCycle, "ab=2 bc=2 ac@upper=2", relax.Squared, relax.Ignore, "1, ac 1 → 0"},
		{"a disc", disc, "", relax.Sum, relax.Ignore, "2, line 4 → 2"},
		{"a disc grows", disc, "line=3", relax.Count, relax.Ignore, "1, disc 2 → 8"},
		{"a cone", cone, "*=-1 lid=1", relax.Squared, relax.Ignore, "0.25, lid 4.5 → 5"},
		{"an indicator row", switched, "need=2", relax.Sum, relax.Ignore, "2, when 3 → 5"},
		{"semi-continuity is kept", semi, "", relax.Sum, relax.Ignore, "1, few 4 → 5"},
		{"a set is kept", eitherOne, "", relax.Max, relax.Ignore, "2, a 2 → 0"},
	} {
		t.Run(c.why, func(t *testing.T) {
			m := parse(c.model)
			o := relax.Options{Metric: c.metric, Objective: c.objective, Weights: weighted(t, m, c.weights)}
			result := relax.Solve(t.Context(), m, o)
			if got := describe(m, mustRepair(t, m, o, result)); got != c.want || result.Status != model.Infeasible {
				t.Errorf("%v: %s, want %s", result.Status, got, c.want)
			}
		})
	}
}

func TestNonconvexRepairsAreProvenOrLocal(t *testing.T) {
	for text, want := range map[string]float64{bilinear: 1, cone: 0.5} {
		m := parse(text)
		result := relax.Solve(t.Context(), m, relax.Options{})
		r := result.Repair
		checkRepair(t, m, relax.Options{}, r)
		if !near(r.Value, want) || r.Optimal == r.Local || r.Local != strings.Contains(result.Note, "local") {
			t.Errorf("%+v (%s), want %v", r, result.Note, want)
		}
	}
}

func TestUnboundedObjectiveKeepsTheRepair(t *testing.T) {
	m := parse("Maximize\n t\nSubject To\n lo: x >= 6\n hi: x <= 4\nEnd")
	for metric, want := range []float64{2, 1, 2, 1} {
		for _, objective := range []relax.Objective{relax.Then, relax.Blend} {
			o := relax.Options{Metric: relax.Metric(metric), Objective: objective}
			result := relax.Solve(t.Context(), m, o)
			if r := mustRepair(t, m, o, result); !r.Unbounded || !near(r.Value, want) || !strings.Contains(result.Note, "unbounded") {
				t.Errorf("%v, %v: %+v", o.Metric, objective, r)
			}
		}
	}
}

func TestCapsThatAreTooTightGiveTheirConflict(t *testing.T) {
	m := parse(demand)
	want := []model.Member{model.RowMember(0, model.Lower), model.RowMember(1, model.Upper)}
	for _, metric := range relax.Metrics() {
		result := relax.Solve(t.Context(), m, relax.Options{Metric: metric, Caps: model.NewTable(m, 1)})
		if result.Repair != nil || !slices.Equal(result.Conflict.Members, want) || result.Widest.Bound(want[0]) != 9 {
			t.Errorf("%v: %+v", metric, result)
		}
	}
}

func TestBorderlineModelsGetTheirTinyMove(t *testing.T) {
	for _, excess := range []float64{4e-7, 1e-9, 1e-11, 1e-13} {
		m := parse(fmt.Sprintf("Minimize\n 0 x\nSubject To\n a: x + y >= %v\n b: x + y <= 1\nEnd", 1+excess))
		before := farkas.Decide(t.Context(), m, farkas.Options{}).Status
		for _, metric := range relax.Metrics() {
			result := relax.Solve(t.Context(), m, relax.Options{Metric: metric})
			after := farkas.Decide(t.Context(), result.Repair.Apply(m), farkas.Options{}).Status
			if result.Status != before || after != model.Feasible || excess >= 1e-9 && before != model.Infeasible {
				t.Errorf("%v over, %v: %v, and %v after %+v", excess, metric, result.Status, after, result.Repair)
			}
		}
	}
}

func TestNewBoundsAreRoundedOutward(t *testing.T) {
	m := parse("Minimize\n 0 x\nSubject To\n a: 3 x >= 1\n b: x <= 0\n c: 3 y <= -2\n d: y >= 0\nBounds\n x free\n y free\nEnd")
	r := relax.Solve(t.Context(), m, relax.Options{}).Repair
	if len(r.Moves) != 2 || r.Moves[0].NewBound != 0.333333334 || r.Moves[1].NewBound != -0.666666667 {
		t.Errorf("%+v", r.Moves)
	}
}

func TestDefinitionsAreReportedOnTheirColumn(t *testing.T) {
	m := parse("Minimize\n 0 x\nSubject To\n total: y - 0.5 x = 0\nBounds\n x >= 10\n y <= 2\nEnd")
	o := relax.Options{Weights: weighted(t, m, "col:*=-1"), Definitions: map[int]int{0: 1}}
	if moves := relax.Solve(t.Context(), m, o).Repair.Moves; len(moves) != 1 || moves[0].Defines != 1 || moves[0].Violation != -3 {
		t.Errorf("%+v", moves)
	}
}

func TestPresets(t *testing.T) {
	m := parse(workshop)
	packing, x1, x2 := model.RowMember(3, model.Upper), model.ColumnMember(0, model.Lower), model.ColumnMember(1, model.Lower)
	for preset, want := range map[relax.Preset][3]float64{
		relax.ProtectBounds:        {1, relax.Never, relax.Never},
		relax.ProtectNonNegativity: {1, relax.Never, 1},
		relax.RelativeChange:       {1.0 / 135, 1, 1.0 / 650},
	} {
		weights := model.NewTable(m, 1)
		preset.Apply(m, weights)
		if got := [3]float64{weights.At(packing), weights.At(x1), weights.At(x2)}; got != want {
			t.Errorf("%v: %v, want %v", preset, got, want)
		}
	}
}

func TestOptionsThatDoNotFitAreRefused(t *testing.T) {
	m := parse(workshop)
	for want, o := range map[string]relax.Options{
		"2 rows":       {Weights: model.NewTable(parse(demand), 1)},
		"not a number": {Caps: model.NewTable(m, math.NaN())},
		"metric 9":     {Metric: 9},
	} {
		if result := relax.Solve(t.Context(), m, o); result.Repair != nil || !strings.Contains(result.Note, want) {
			t.Errorf("%+v lacks %q", result, want)
		}
	}
}

func TestFeasibilityProblemNames(t *testing.T) {
	m := parse("Minimize\n 0 x\nSubject To\n a: x + lo_a >= 1\nBounds\n lo_a free\nEnd")
	m.Name = "plan"
	for _, c := range []struct {
		metric relax.Metric
		names  relax.Names
		want   string
	}{
		{relax.Sum, relax.Names{}, "Feasibility problem of plan: a MSK-x WSUMVIOLCON; x lo_a LO*a LO*MSK-x WSUMVIOLVAR"},
		{relax.Max, relax.Names{}, "Feasibility problem of plan: a MSK-x LIM*LO*a LIM*LO*MSK-x; x lo_a LO*a LO*MSK-x MaximumViolation"},
		{relax.Sum, relax.Names{Title: "T", Lower: "lo_", BoundRow: "b_", TotalRow: "a", Total: "all"}, "T: a b_x a~2; x lo_a lo_a~2 lo_b_x all"},
	} {
		elastic, err := relax.Elastic(m, relax.Options{Metric: c.metric}, c.names)
		if err != nil {
			t.Fatal(err)
		}
		got := elastic.Name + ":"
		for _, row := range elastic.Rows {
			got += " " + row.Name
		}
		got += ";"
		for _, column := range elastic.Columns {
			got += " " + column.Name
		}
		if got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

// overlapping returns points of two classes that no plane separates, as one row each.
func overlapping(points, dimensions int) *model.Model {
	rng, m := testmodels.Seeded(1), &model.Model{}
	for range dimensions {
		m.Columns = append(m.Columns, model.Column{Lower: -model.Inf, Upper: model.Inf})
	}
	for range points {
		row := model.Row{Lower: 1, Upper: model.Inf}
		for j := range dimensions {
			row.Terms = append(row.Terms, model.Term{Col: j, Coef: 0.3 + rng.NormFloat64()})
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

func TestCountStreamsAndKeepsItsBestWhenStopped(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	m, o := overlapping(300, 6), relax.Options{Metric: relax.Count}
	var seen []*relax.Repair
	o.Improved = func(r *relax.Repair) {
		if seen = append(seen, r); r.LowerBound > 1 {
			stop()
		}
	}
	result := relax.Solve(ctx, m, o)
	seen = append(seen, result.Repair)
	for place, r := range seen[1:] {
		checkRepair(t, m, o, r)
		if before := seen[place]; r.Value > before.Value || r.LowerBound < before.LowerBound {
			t.Errorf("%v ≥ %v came after %v ≥ %v", r.Value, r.LowerBound, before.Value, before.LowerBound)
		}
	}
	if r := result.Repair; !result.Stopped || r.Optimal || r.Value >= seen[0].Value || result.Status != model.Infeasible {
		t.Errorf("stopped %v, optimal %v, from %v to %v", result.Stopped, r.Optimal, seen[0].Value, r.Value)
	}
}

func TestAStoppedContextClaimsNothing(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	if result := relax.Solve(ctx, parse(workshop), relax.Options{}); !result.Stopped || result.Status != model.Undecided {
		t.Errorf("%+v", result)
	}
}

func TestAMistypedNumberMovesAlone(t *testing.T) {
	m := parse("Minimize\n 0 a\nSubject To\n one: a >= 30\n typo: b >= 5000\n two: c >= 40\n stock: a + b + c <= 200\nEnd")
	if got := describe(m, relax.Solve(t.Context(), m, relax.Options{}).Repair); got != "4870, typo 5000 → 130" {
		t.Error(got)
	}
}

func TestRepairedIntegerModelsAreFeasibleWithoutTolerance(t *testing.T) {
	forSeeds(t, 60, relax.Metrics(), func(t *testing.T, seed int, metric relax.Metric) {
		m, o := randomCase(seed, 7, 4)
		m.Columns[0].Integer, o.Metric, o.Objective = true, metric, relax.Objective(seed%2)
		if r := mustRepair(t, m, o, relax.Solve(t.Context(), m, o)); r != nil && !r.Apply(m).Feasible(r.Point, 1e-11) {
			t.Errorf("%+v", r)
		}
	})
}

// Raising y pays 1e-15 a unit, which the simplex takes for zero, over 1e18 units.
func TestAGainBelowTheSimplexsToleranceIsNotProvenAway(t *testing.T) {
	m := parse("Minimize\n x\nSubject To\n a: 1e15 x + y >= 1e19\n b: x <= 1\n c: y <= 1e18\nEnd")
	const cheapest = 8999
	if r := relax.Solve(t.Context(), m, relax.Options{}).Repair; r.LowerBound > cheapest+1e-6 || r.Optimal && !near(r.Value, cheapest) {
		t.Errorf("value %g, bound %g, optimal %v; the optimum is %d", r.Value, r.LowerBound, r.Optimal, cheapest)
	}
}
