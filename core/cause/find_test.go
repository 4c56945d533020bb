package cause_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"infeas/core/cause"
	"infeas/core/iis"
	"infeas/core/model"
	"infeas/core/solve"
	"infeas/internal/testmodels"
)

// slips are mistakes to plant, given a town and an hour away from the ends of the day.
var slips = []struct {
	name  string
	kind  cause.Kind
	scope cause.Scope
	plant func(w waterworks, town, hour int) []cause.Edit
}{
	{"a bound in other units", cause.Unit, cause.Number, func(w waterworks, town, hour int) []cause.Edit {
		return w.scaled(w.row("use", town, hour), 1000)
	}},
	{"a day's use in each hour", cause.Unit, cause.Series, func(w waterworks, town, _ int) []cause.Edit {
		return series(0, hours, func(hour int) []cause.Edit { return w.scaled(w.row("use", town, hour), 24) })
	}},
	{"a gap in a series", cause.Missing, cause.Series, func(w waterworks, town, hour int) []cause.Edit {
		return series(hour, hour+4, func(hour int) []cause.Edit { return bounds(w.row("pump_max", town, hour), -model.Inf, 0) })
	}},
	{"a bound's sign", cause.Sign, cause.Number, func(w waterworks, town, hour int) []cause.Edit {
		row := w.row("level_max", town, hour)
		return bounds(row, -model.Inf, -w.Rows[row].Upper)
	}},
	{"a coefficient's sign", cause.Sign, cause.Number, func(w waterworks, town, hour int) []cause.Edit {
		return term(w.row("use", town, hour), w.column("draw", town, hour), -1)
	}},
	{"a term left out", cause.Term, cause.Number, func(w waterworks, town, hour int) []cause.Edit {
		return term(w.row("use", town, hour), w.column("draw", town, hour), 0)
	}},
	{"a term left out of a series", cause.Term, cause.Series, func(w waterworks, town, _ int) []cause.Edit {
		return series(0, hours, func(hour int) []cause.Edit { return term(w.row("tank", town, hour), w.column("pump", town, hour), 0) })
	}},
	{"a term left out of a formula", cause.Term, cause.Formula, func(w waterworks, _, _ int) []cause.Edit {
		return everywhere(func(town, hour int) []cause.Edit {
			return term(w.row("tank", town, hour), w.column("pump", town, hour), 0)
		})
	}},
	{"a formula's index off by one", cause.Index, cause.Formula, func(w waterworks, _, _ int) []cause.Edit {
		return everywhere(func(town, hour int) []cause.Edit {
			edits := term(w.row("tank", town, hour), w.column("pump", town, hour), 0)
			if hour > 0 {
				edits = append(edits, term(w.row("tank", town, hour), w.column("pump", town, hour-1), -0.9)...)
			}
			return edits
		})
	}},
	{"a formula's sign", cause.Sign, cause.Formula, func(w waterworks, _, _ int) []cause.Edit {
		return everywhere(func(town, hour int) []cause.Edit {
			return term(w.row("tank", town, hour), w.column("pump", town, hour), 0.9)
		})
	}},
	{"a formula's direction", cause.Direction, cause.Formula, func(w waterworks, _, _ int) []cause.Edit {
		return everywhere(func(town, hour int) []cause.Edit {
			row := w.row("level_max", town, hour)
			return bounds(row, w.Rows[row].Upper, model.Inf)
		})
	}},
	{"a limit as an equality", cause.Equality, cause.Formula, func(w waterworks, _, _ int) []cause.Edit {
		return everywhere(func(town, hour int) []cause.Edit {
			row := w.row("pump_max", town, hour)
			return bounds(row, w.Rows[row].Upper, w.Rows[row].Upper)
		})
	}},
	{"two slips at once", cause.Several, cause.File, func(w waterworks, town, hour int) []cause.Edit {
		return slices.Concat(w.scaled(w.row("use", town, hour), 100), term(w.row("use", town+3, hour-2), w.column("draw", town+3, hour-2), -1))
	}},
	{"a number and a formula at once", cause.Several, cause.File, func(w waterworks, town, hour int) []cause.Edit {
		return slices.Concat(w.scaled(w.row("use", town, hour), 100), everywhere(func(town, hour int) []cause.Edit {
			row := w.row("pump_max", town, hour)
			return bounds(row, w.Rows[row].Upper, w.Rows[row].Upper)
		}))
	}},
}

func TestPlantedSlipsAreNamedFirstAndMended(t *testing.T) {
	const seeds = 4
	for _, slip := range slips {
		t.Run(slip.name, func(t *testing.T) {
			tried := 0
			for seed := range seeds {
				w := newWaterworks(t, seed, false)
				planted := slip.plant(w, w.rng.IntN(len(towns)), 3+w.rng.IntN(hours-8))
				r, infeasible := find(t, cause.Apply(w.Model, planted), cause.Options{})
				if !infeasible {
					continue
				}
				if tried++; len(r.Causes) == 0 {
					t.Errorf("seed %d: no cause", seed)
				} else if c := r.Causes[0]; c.Kind != slip.kind || c.Scope != slip.scope || !c.Cures || !slices.Equal(places(c.Edits), places(planted)) {
					t.Errorf("seed %d: %s", seed, brief(r))
				}
			}
			if tried < seeds/2 {
				t.Errorf("only %d seeds gave an infeasible model", tried)
			}
		})
	}
}

func TestOneIndexOffByOne(t *testing.T) {
	var rows strings.Builder
	for week := range 12 {
		taken := map[bool]int{false: week, true: week + 1}[week == 5]
		fmt.Fprintf(&rows, "order(%d): make(%d) + buy(%[1]d) = %[3]d\nquota(%[1]d): buy(%[1]d) <= 2\n", week, taken, 20+10*(week%3))
	}
	m := read(t, "Minimize\nSubject To\n"+rows.String()+"Bounds\nmake(5) >= 0\nEnd\n")
	r, _ := find(t, m, cause.Options{})
	if len(r.Causes) == 0 || r.Causes[0].Kind != cause.Index || !r.Causes[0].Cures {
		t.Fatalf("%s", brief(r))
	}
}

func TestAnIntegerConflictHasACause(t *testing.T) {
	w := newWaterworks(t, 1, true)
	// The pump must run, and its least output is now more than its most.
	edits := series(0, hours, func(hour int) []cause.Edit {
		row, on := w.row("pump_min", 2, hour), w.column("on", 2, hour)
		return term(row, on, 100*cause.Coefficient(w.Model, row, on))
	})
	if r, _ := find(t, cause.Apply(w.Model, edits), cause.Options{}); len(r.Causes) == 0 || !r.Causes[0].Cures || !slices.Equal(places(r.Causes[0].Edits), places(edits)) {
		t.Errorf("%s", brief(r))
	}
	var rows strings.Builder
	for day := range 9 {
		fmt.Fprintf(&rows, "crates(%d): 2 small(%[1]d) + 4 large(%[1]d) = %v\n", day, map[bool]float64{false: 50 + 2*float64(day%3), true: 5.2}[day == 4])
	}
	m := read(t, "Minimize\nSubject To\n"+rows.String()+"End\n")
	for j := range m.Columns {
		m.Columns[j].Integer = true
	}
	if r, _ := find(t, m, cause.Options{}); len(r.Causes) == 0 || !r.Causes[0].Cures || !slices.Equal(r.Causes[0].Edits, bounds(4, 52, 52)) {
		t.Errorf("a conflict with no certificate: %s", brief(r))
	}
}

func TestAQuadraticConflictHasACause(t *testing.T) {
	var rows strings.Builder
	for line := range 9 {
		fmt.Fprintf(&rows, "rating(%d): [ p(%[1]d) ^2 + q(%[1]d) ^2 ] <= %v\nload(%[1]d): p(%[1]d) + q(%[1]d) >= %[3]d\n", line, map[bool]float64{false: 400, true: 0.4}[line == 5], 10+line)
	}
	r, _ := find(t, read(t, "Minimize\nSubject To\n"+rows.String()+"End\n"), cause.Options{})
	if len(r.Causes) == 0 || !r.Causes[0].Cures || !slices.Equal(r.Causes[0].Edits, bounds(10, -model.Inf, 400)) {
		t.Errorf("%s", brief(r))
	}
}

// withCap adds a limit on all pumping that is a little below the least that is possible.
func withCap(t *testing.T, m *model.Model) *model.Model {
	t.Helper()
	m, total := m.Clone(), model.Row{Name: "abstraction", Lower: -model.Inf}
	for j := range m.Columns {
		if m.Columns[j].Cost = 0; strings.HasPrefix(m.Columns[j].Name, "pump") {
			m.Columns[j].Cost, total.Terms = 1, append(total.Terms, model.Term{Col: j, Coef: 1})
		}
	}
	total.Upper = float64(int(0.95 * solve.Solve(t.Context(), m, solve.Options{}).Objective))
	m.Rows = append(m.Rows, total)
	return m
}

func TestNothingStandsOutInAModelThatIsOnlyTooTight(t *testing.T) {
	models := []*model.Model{read(t, "Minimize\nSubject To\nneed: 2 x + y >= 10\ncap: x + y <= 4\nEnd\n")}
	for seed := range 3 {
		models = append(models, withCap(t, newWaterworks(t, seed, false).Model))
	}
	for _, m := range models {
		if r, infeasible := find(t, m, cause.Options{}); !infeasible || len(r.Causes) > 0 && r.Causes[0].Likely || len(r.Places) == 0 {
			t.Errorf("infeasible %v, with the causes %s", infeasible, brief(r))
		}
	}
}

func TestAPlainSlipIsNamedBesideAConflictThatHasNone(t *testing.T) {
	w := newWaterworks(t, 1, false)
	planted := term(w.row("use", 1, 5), w.column("draw", 1, 5), -1)
	r, _ := find(t, cause.Apply(withCap(t, w.Model), planted), cause.Options{})
	if len(r.Causes) == 0 || r.Causes[0].Cures || !r.Causes[0].Partial || !slices.Equal(places(r.Causes[0].Edits), places(planted)) {
		t.Errorf("%s", brief(r))
	}
}

func TestCutDigitsAreToldFromAMistake(t *testing.T) {
	for rows, rounding := range map[string]bool{
		"all: a + b + c >= 100\nBounds\na <= 33.3333\nb <= 33.3333\nc <= 33.3333":                                            true,
		"all: a + b + c >= 100\nBounds\na <= 33.3333\nb <= 33.3333\nc <= 33.3033":                                            false,
		"all: a + b + c >= 100\nBounds\na <= 33\nb <= 33\nc <= 33":                                                           false,
		"in: z = 900\nout: a + b + c - z = 0\nsa: a - 0.33333 z = 0\nsb: b - 0.33333 z = 0\nsc: c - 0.33333 z = 0\nBounds\n": true,
	} {
		r, infeasible := find(t, read(t, "Minimize\nSubject To\n"+rows+"\nEnd\n"), cause.Options{})
		if found := len(r.Causes) > 0 && r.Causes[0].Kind == cause.Rounding && r.Causes[0].Cures; !infeasible || found != rounding {
			t.Errorf("%q: %s", rows, brief(r))
		}
	}
}

func TestNoCureIsFalseOnRandomModels(t *testing.T) {
	causes := 0
	for seed := range 300 {
		rng := testmodels.Seeded(seed)
		m := testmodels.RandomLP(rng, 3+rng.IntN(12), 3+rng.IntN(8))
		for i := range m.Rows {
			m.Rows[i].Name = fmt.Sprintf("%s[%d,%d]", []string{"max", "balance"}[i%2], i/4, i/2%2)
		}
		for j := range m.Columns {
			m.Columns[j].Name, m.Columns[j].Integer = fmt.Sprintf("x[%d]", j), seed%5 == 0 && m.Columns[j].Upper-m.Columns[j].Lower < model.Inf
		}
		before := fmt.Sprint(*m)
		r, _ := find(t, m, cause.Options{})
		if causes += len(r.Causes); fmt.Sprint(*m) != before {
			t.Fatalf("seed %d: the model was changed", seed)
		}
	}
	if causes == 0 {
		t.Error("no model had a cause to check")
	}
}

func TestAStoppedSearchSaysSo(t *testing.T) {
	w := newWaterworks(t, 0, false)
	m := cause.Apply(w.Model, w.scaled(w.row("use", 0, 5), 1000))
	conflicts := iis.Find(t.Context(), m, iis.Options{}).Conflicts
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r := cause.Find(ctx, m, conflicts, cause.Options{Since: w.Model}); !r.Stopped || len(r.Causes) > 0 {
		t.Errorf("%s", brief(r))
	}
}

func TestAnUnboundedModelHasACause(t *testing.T) {
	var costs, rows, limits strings.Builder
	for hour := range 12 {
		fmt.Fprintf(&costs, " + 0.3 buy(%d) - 0.1 sell(%[1]d)", hour)
		fmt.Fprintf(&rows, "meter(%d): buy(%[1]d) - sell(%[1]d) = 4\n", hour)
		fmt.Fprintf(&limits, "sell(%d) <= 50\n", hour)
	}
	free := "Minimize\n" + costs.String() + "\nSubject To\n" + rows.String()
	limited := strings.ReplaceAll(free, "- 0.1", "- 0.4") + "Bounds\n" + limits.String()
	for text, want := range map[string]cause.Edit{
		strings.Replace(free, "0.3 buy(7)", "0.03 buy(7)", 1):                       {Op: cause.SetCost, Member: model.ColumnMember(14, model.Lower), Term: model.Term{Col: 14, Coef: 0.3}},
		strings.Replace(limited, "sell(7) <= 50\n", "", 1):                          {Op: cause.SetBounds, Member: model.ColumnMember(15, model.Lower), Upper: 50},
		strings.NewReplacer("Minimize", "Maximize", "- 0.1", "+ 0.1").Replace(free): {Op: cause.SetSense},
	} {
		r := cause.FindUnbounded(t.Context(), read(t, text+"End\n"), []model.Term{{Col: 14, Coef: 1}, {Col: 15, Coef: 1}}, cause.Options{})
		if len(r.Causes) == 0 || !r.Causes[0].Cures || !slices.Equal(r.Causes[0].Edits, []cause.Edit{want}) {
			t.Errorf("want %+v, got %s", want, brief(r))
		}
	}
}
