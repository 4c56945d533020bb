package workspace_test

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"infeas/core/cause"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/workspace"
	"infeas/internal/testmodels"
)

func plant() *model.Model {
	x := []model.Term{{Col: 0, Coef: 1}}
	both := []model.Term{{Col: 0, Coef: 1}, {Col: 1, Coef: -1}}
	return &model.Model{
		Name: "plant",
		Rows: []model.Row{
			{Name: "demand", Lower: 10, Upper: model.Inf, Terms: x},
			{Name: "cap[a,1]", Lower: -model.Inf, Upper: 7, Terms: x},
			{Name: "total", Terms: both},
		},
		Columns: []model.Column{{Name: "x", Upper: model.Inf}, {Name: "größe", Upper: 20, Integer: true}},
		Sets:    []model.Set{{Name: "one", Order: 1, Terms: both}},
	}
}

var (
	demand   = model.RowMember(0, model.Lower)
	capacity = model.RowMember(1, model.Upper)
)

func only(k model.Member) []model.Member { return []model.Member{k} }

// state spells out all that a workspace hands to an analysis.
func state(w *workspace.Workspace) string {
	o := w.RelaxOptions()
	table := func(t *model.Table, otherwise float64) *model.Table {
		return cmp.Or(t, model.NewTable(w.Original(), otherwise))
	}
	return fmt.Sprint(*w.Model(), o.Metric, o.Objective, o.Relative, o.Fair, table(o.Weights, 1), table(o.Caps, model.Inf), table(o.Priorities, 0), o.Definitions)
}

// weighAtRandom makes one edit of those that a table of weights can hold.
func weighAtRandom(w *workspace.Workspace, seed int) {
	rng := testmodels.Seeded(seed + 5000)
	pick := func(words ...string) string { return words[rng.IntN(len(words))] }
	selector := pick("*", "row:*", "?*@upper", "dem*", "demand", "total@lower", "cap[a,1]", "family:cap", "group:a", "group:b@lower", "col:*")
	edits := []func(){
		func() { _ = w.Weigh(selector, workspace.Weight, pick("never", "1", "0", "1.234")) },
		func() { _ = w.Weigh(selector, workspace.Weight, pick("*2", "*0.5", "*1.125")) },
		func() { _ = w.Weigh(selector, workspace.Cap, pick("inf", "0", "0.2", "1.234", "12.125%")) },
		func() { _ = w.Weigh(selector, workspace.Priority, pick("0", "3", "-1")) },
		func() { _ = w.AddToGroup(pick("a", "b"), selector) },
		func() { w.ApplyPreset(relax.Preset(rng.IntN(3))) },
		func() {
			[]func(){w.ResetWeighing, func() { w.RemoveGroup("a") }, func() { w.RemoveGroup("b") }}[rng.IntN(3)]()
		},
		func() {
			if count := len(w.Rules()); count > 0 {
				w.RemoveRule(rng.IntN(count))
			}
		},
	}
	edits[rng.IntN(len(edits))]()
}

func TestOnlySuggestionsAreWithdrawn(t *testing.T) {
	typed := func(w *workspace.Workspace) {
		w.SetBound(only(capacity), 8)
		w.SetWeight(only(demand), 3)
	}
	w, want := workspace.New(plant()), workspace.New(plant())
	w.SetBound(only(demand), 11)
	want.SetBound(only(demand), 11)
	w.ApplyCure(demand, 7)
	w.ApplyCure(capacity, math.NaN())
	if err := w.ApplyCause(cause.Cause{Edits: []cause.Edit{{Op: cause.SetCoefficient, Member: demand, Term: model.Term{Coef: 2}}}}); err != nil {
		t.Fatal(err)
	}
	typed(w)
	typed(want)
	w.ApplyRepair(&relax.Repair{Moves: []relax.Move{{Member: demand, NewBound: 1}, {Member: capacity, NewBound: 9}}})
	if count := w.WithdrawSuggestions(); count != 4 || !reflect.DeepEqual(w.Model().Rows, want.Model().Rows) || w.Weight(demand) != 3 {
		t.Errorf("withdrawing %d suggestions left %s", count, state(w))
	}
}

func editAtRandom(w *workspace.Workspace, seed int) {
	rng, all := testmodels.Seeded(seed), w.Original().Members()
	members := []model.Member{all[rng.IntN(len(all))], all[rng.IntN(len(all))], all[rng.IntN(len(all))]}
	value := []float64{0, 1, 0.1, 1.234, 1e-30, 7, -1, model.Inf, math.NaN()}[rng.IntN(9)]
	edits := []func(){
		func() { w.SetWeight(members, value) },
		func() { w.ScaleWeight(members, 2) },
		func() { w.SetCap(members, value) },
		func() { w.SetBound(members, value) },
		func() { w.SetOff(members, rng.IntN(3) > 0) },
		func() { _ = w.Define(2, rng.IntN(3)-1) },
		func() { w.SetMetric(relax.Metric(rng.IntN(4))) },
		func() { w.SetObjective(relax.Objective(rng.IntN(3))) },
		func() { w.SetCoefficient(rng.IntN(3), rng.IntN(2), value) },
		func() {
			_ = w.ApplyCause(cause.Cause{Edits: []cause.Edit{
				{Op: cause.SetCost, Term: model.Term{Col: rng.IntN(2), Coef: value}}, {Op: cause.SetSense, Maximize: rng.IntN(2) == 0},
			}})
		},
		func() { w.SetRelative(rng.IntN(2) == 0) },
		func() { w.SetFair(rng.IntN(2) == 0) },
		func() {
			_ = w.Pin(fmt.Sprint(rng.IntN(2)), &relax.Repair{Objective: value, Moves: []relax.Move{{Member: demand}}})
		},
		func() { _, _ = w.Restore(fmt.Sprint(rng.IntN(2))) },
	}
	if seed%3 == 0 {
		weighAtRandom(w, seed)
		return
	}
	edits[rng.IntN(len(edits))]()
}

func TestUndoAndRedoRetraceEveryEdit(t *testing.T) {
	w := workspace.New(plant())
	visited := []string{state(w)}
	for seed := range 400 {
		editAtRandom(w, seed)
		visited = append(visited, state(w))
	}
	walk := func(move func() (string, bool)) []string {
		states := []string{state(w)}
		for _, ok := move(); ok; _, ok = move() {
			states = append(states, state(w))
		}
		return slices.Compact(states)
	}
	back := walk(w.Undo)
	slices.Reverse(back)
	if w.Dirty() || w.Model() != w.Original() || fmt.Sprint(*w.Original()) != fmt.Sprint(*plant()) {
		t.Error("undoing everything did not give the untouched model back")
	}
	if visited = slices.Compact(visited); !slices.Equal(back, visited) || !slices.Equal(walk(w.Redo), visited) {
		t.Error("undo or redo passed through other states than the edits did")
	}
}

func TestSnapshotsOutliveEdits(t *testing.T) {
	w := workspace.New(plant())
	w.SetWeight(only(demand), 3)
	w.SetBound(only(capacity), 8)
	before, options := w.Model(), w.RelaxOptions()
	w.SetWeight(only(demand), 4)
	if w.Model() != before {
		t.Error("a weight edit made a new model")
	}
	w.SetBound(only(capacity), 9)
	if before.Bound(capacity) != 8 || options.Weights.At(demand) != 3 || w.Model().Bound(capacity) != 9 {
		t.Error("an edit reached an earlier snapshot, or missed the new one")
	}
}

func TestSwitchingOffKeepsTheWhatIfBound(t *testing.T) {
	w := workspace.New(plant())
	w.ApplyRepair(&relax.Repair{Moves: []relax.Move{{Member: capacity, NewBound: 10}}})
	w.SetOff(only(capacity), true)
	if w.Model().Has(capacity) || !w.IsOff(capacity) {
		t.Error("the member is still there")
	}
	w.SetOff(only(capacity), false)
	if got := w.Model().Bound(capacity); got != 10 {
		t.Errorf("the bound came back as %v", got)
	}
	if w.SetBound(only(capacity), 7); w.Edited(capacity) {
		t.Error("the original value counts as an edit")
	}
}

func TestOnlyAnEqualityDefinesOneOfItsColumns(t *testing.T) {
	m := plant()
	m.Rows[1].Lower = 7
	w := workspace.New(m)
	if w.Define(0, 0) == nil || w.Define(1, 1) == nil || w.Dirty() {
		t.Error("an inequality, or a row without the column, was taken as a definition")
	}
	if err := w.Define(1, 0); err != nil || len(w.RelaxOptions().Definitions) != 1 {
		t.Errorf("a proper definition was not kept: %v", err)
	}
}

func wide(rows int) *model.Model {
	m := &model.Model{Rows: make([]model.Row, rows)}
	for i := range m.Rows {
		m.Rows[i].Name = fmt.Sprint("r", i)
	}
	return m
}

func TestHistoryForgetsOnlyItsOldestSteps(t *testing.T) {
	w := workspace.New(wide(1 << 17))
	all := w.Original().Members()
	for weight := 2.0; weight <= 40; weight++ {
		w.SetWeight(all, weight)
	}
	steps := 0
	for _, ok := w.Undo(); ok; _, ok = w.Undo() {
		steps++
	}
	if steps != 32 || w.Weight(all[0]) != 8 || !w.Dirty() {
		t.Errorf("undid %d steps, to weight %v, dirty %v", steps, w.Weight(all[0]), w.Dirty())
	}
}

func BenchmarkEditSnapshotAndUndo(b *testing.B) {
	w := workspace.New(wide(350_000))
	for b.Loop() {
		w.SetWeight(only(demand), 2)
		w.RelaxOptions()
		w.Undo()
	}
}

func TestABatchIsOneStep(t *testing.T) {
	w := workspace.New(plant())
	w.Batch("both", func() {
		w.SetBound(only(demand), 2)
		w.SetBound(only(capacity), 8)
	})
	if what, _ := w.Undo(); what != "both" || w.Model() != w.Original() {
		t.Errorf("undid %q, leaving %s", what, state(w))
	}
}
