package workspace_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"infeas/core/diagnose"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/workspace"
	"infeas/internal/lists"
)

// weeks returns a model with a demand of 10 times the week, and two limits, for each week in a range.
func weeks(first, last int) *model.Model {
	m := &model.Model{}
	for week := first; week <= last; week++ {
		terms := []model.Term{{Col: len(m.Columns), Coef: 1}}
		m.Columns = append(m.Columns, model.Column{Name: fmt.Sprintf("make[%d]", week), Upper: model.Inf, Cost: 1})
		m.Rows = append(m.Rows,
			model.Row{Name: fmt.Sprintf("demand[%d]", week), Lower: float64(10 * week), Upper: model.Inf, Terms: terms},
			model.Row{Name: fmt.Sprintf("hours[%d]", week), Lower: -model.Inf, Upper: 15, Terms: terms},
			model.Row{Name: fmt.Sprintf("rest[%d]", week), Lower: -model.Inf, Upper: 25, Terms: terms})
	}
	return m
}

func must(t *testing.T, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

// settingsOf returns the weight, cap as a distance, and priority of the one bound that a selector picks.
func settingsOf(t *testing.T, w *workspace.Workspace, selector string) string {
	t.Helper()
	members, err := w.Match(selector)
	must(t, err)
	k := lists.Keep(members, w.Original().Has)[0]
	return fmt.Sprint(w.Typed(k, workspace.Weight), " ", w.Cap(k), " ", w.Typed(k, workspace.Priority))
}

func rulesOf(w *workspace.Workspace) string {
	return strings.Join(lists.Map(w.Rules(), func(r workspace.Rule) string { return fmt.Sprint(r.Says, " → ", r.Matched) }), "; ")
}

func TestRulesReachNewRowsAndFollowNewBounds(t *testing.T) {
	w, path := workspace.New(weeks(1, 3)), fileWith(t, "")
	w.ApplyPreset(relax.RelativeChange)
	must(t,
		w.AddToGroup("labour law", "hours*"), w.AddToGroup("labour law", "family:rest"),
		w.Weigh("group:labour law", workspace.Weight, "never"),
		w.Weigh("family:demand", workspace.Weight, "*10"), w.Weigh("family:demand", workspace.Cap, "20 %"), w.Weigh("family:demand", workspace.Priority, "3"),
		w.Weigh("hours[2]", workspace.Weight, "1"), w.Weigh("*[1]", workspace.Priority, "7"), w.Save(path, true))
	loaded, gone, err := workspace.Load(path, weeks(2, 5))
	must(t, err)
	rebased, _ := w.Rebase(weeks(2, 5))
	for _, next := range []*workspace.Workspace{loaded, rebased} {
		for selector, want := range map[string]string{"demand[5]": "0.2 10 3", "rest[5]": "never +Inf 0", "hours[4]": "never +Inf 0", "hours[2]": "1 +Inf 0"} {
			if got := settingsOf(t, next, selector); got != want {
				t.Errorf("%s has %s, want %s", selector, got, want)
			}
		}
		const want = "preset relative → 16; group:labour law: weight never → 8; family:demand: weight *10, cap 20%, priority 3 → 4; *[1]: priority 7 → 0"
		if got := rulesOf(next); got != want || gone != nil || !slices.Equal(next.Unmatched(), []string{`the rule "*[1]: priority 7"`}) {
			t.Errorf("rules %s; gone %v; unmatched %v", got, gone, next.Unmatched())
		}
	}
	var table strings.Builder
	must(t, loaded.WriteRules(&table))
	const want = `name,weight,priority,cap,group
hours*,,,,"group:labour law"
family:rest,,,,"group:labour law"
preset:relative,on,,,
"group:labour law",never,,,
family:demand,*10,3,"20% of bound",
"# matches nothing: *[1]: priority 7",,,,
row:hours[2],1,,,
`
	if table.String() != want {
		t.Errorf("the table is\n%s", table.String())
	}
}

func TestRepeatedEditsLeaveFewRules(t *testing.T) {
	w := workspace.New(weeks(1, 2))
	for _, step := range [][3]string{
		{"demand*", "*2", "demand*: weight *2 → 2"},
		{"demand*", "*5", "demand*: weight *10 → 2"},
		{"demand*", "*0.1", ""},
		{"hours*", "never", "hours*: weight never → 2"},
		{"demand*", "3", "hours*: weight never → 2; demand*: weight 3 → 2"},
		{"demand*", "*2", "hours*: weight never → 2; demand*: weight 6 → 2"},
		{"hours*", "1", "demand*: weight 6 → 2"},
		{"row:*[1]", "1", "demand*: weight 6 → 2; row:*[1]: weight 1 → 3"},
		{"demand[2]", "4", "demand*: weight 6 → 2; row:*[1]: weight 1 → 3"},
	} {
		if must(t, w.Weigh(step[0], workspace.Weight, step[1])); rulesOf(w) != step[2] {
			t.Fatalf("after %s=%s the rules are %s", step[0], step[1], rulesOf(w))
		}
	}
	if must(t, w.Weigh("demand*", workspace.Weight, "*2")); settingsOf(t, w, "demand[1]") != "2 +Inf 0" || settingsOf(t, w, "demand[2]") != "8 +Inf 0" {
		t.Errorf("a factor gave %s and %s", settingsOf(t, w, "demand[1]"), settingsOf(t, w, "demand[2]"))
	}
}

func TestARuleMatchesByNamesThatAreGivenAfterLoading(t *testing.T) {
	named := func(w *workspace.Workspace) *workspace.Workspace {
		l, _, err := labels.Read(w.Original(), strings.NewReader("demand[1],orders[may]\ndemand[2],orders[june]\n"), "names.csv")
		must(t, err)
		w.UseLabels(l)
		return w
	}
	w, path := named(workspace.New(weeks(1, 2))), fileWith(t, "")
	must(t, w.Weigh("orders*", workspace.Weight, "5"), w.Weigh("orders[may]", workspace.Weight, "1"), w.Save(path, true))
	loaded, _, err := workspace.Load(path, weeks(1, 2))
	if must(t, err); len(loaded.Unmatched()) != 1 || state(named(loaded)) != state(w) {
		t.Errorf("loaded as %s", state(loaded))
	}
}

func TestACapInPerCentFollowsAWhatIfBound(t *testing.T) {
	w := workspace.New(plant())
	must(t, w.Weigh("demand", workspace.Cap, "20%"))
	before := w.RelaxOptions().Caps.At(demand)
	if w.SetBound(only(demand), -30); before != 2 || w.RelaxOptions().Caps.At(demand) != 6 {
		t.Errorf("the cap went from %v to %v", before, w.RelaxOptions().Caps.At(demand))
	}
}

func TestAGroupIsOneFamily(t *testing.T) {
	w := workspace.New(weeks(1, 2))
	must(t, w.AddToGroup("law", "hours*"), w.AddToGroup("law", "rest[1]"), w.AddToGroup("demand", "demand[2]"), w.Weigh("group:law@upper", workspace.Weight, "never"))
	rows := lists.Keep(w.Original().Members(), func(k model.Member) bool { return k.Kind == model.KindRow })
	if got := lists.Map(rows, w.FamilyOf()); !slices.Equal(got, []string{"demand", "law", "law", "demand (group)", "law", "rest"}) {
		t.Errorf("the families are %q", got)
	}
	if must(t, w.AddToGroup("law", "rest[2]")); settingsOf(t, w, "rest[2]") != "never +Inf 0" {
		t.Error("the group's rule misses a member that joined later")
	}
	if w.RemoveGroup("law"); rulesOf(w) != "" || settingsOf(t, w, "hours[1]") != "1 +Inf 0" {
		t.Errorf("the removed group left the rules %q", rulesOf(w))
	}
	for _, bad := range [][2]string{{"", "rest*"}, {"a\x1b", "rest*"}, {"law", "group:demand"}, {"law", "nothing*"}, {"a@lower", "rest*"}} {
		if w.AddToGroup(bad[0], bad[1]) == nil || len(w.Groups()) != 1 {
			t.Errorf("%q was taken", bad)
		}
	}
}

func TestScenariosAreComparedRestoredAndSaved(t *testing.T) {
	w, path := workspace.New(weeks(1, 3)), fileWith(t, "")
	solved := func() *relax.Repair { return relax.Solve(t.Context(), w.Model(), w.RelaxOptions()).Repair }
	w.ApplyPreset(relax.ProtectBounds)
	must(t, w.Weigh("demand*", workspace.Priority, "1"))
	w.SetObjective(relax.Then)
	must(t, w.Pin("serve all", solved()))
	first := state(w)
	w.SetObjective(relax.Ignore)
	w.SetCoefficient(0, 0, 2)
	must(t, w.AddToGroup("law", "hours*"), w.Weigh("group:law", workspace.Weight, "never"), w.Save(path, true))
	describe := func(w *workspace.Workspace, present *relax.Repair) (lines []string) {
		summary := w.Summary(present)
		for _, o := range summary.Repairs {
			lines = append(lines, fmt.Sprintf("%q %v %v %v", o.Name, o.Value, o.Optimised, o.Stale))
		}
		for _, f := range summary.Families {
			lines = append(lines, fmt.Sprintf("%s %d %s %s %.2v", f.Selector, len(f.Members), f.Weight, f.Priority, lists.Map(f.Moves, func(t diagnose.Tally) []float64 {
				return []float64{float64(t.Count), t.Total, t.WorstShare}
			})))
		}
		return lines
	}
	want := []string{
		`"serve all" 25 true false`, `"" 20 false false`,
		"group:law 3 never  [[2 20 1] [0 0 0]]", "family:demand 3 1 1 [[0 0 0] [2 20 -0.5]]",
		"family:rest 3 1 0 [[1 5 0.2] [0 0 0]]", "family:col:make 3 never  [[0 0 0] [0 0 0]]",
	}
	if got := describe(w, solved()); !slices.Equal(got, want) || w.Summary(nil).Repairs[0].Objective != 60 {
		t.Errorf("the summary is\n%s", strings.Join(got, "\n"))
	}
	next, _, err := workspace.Load(path, weeks(1, 2))
	if must(t, err); describe(next, nil)[0] != `"serve all" 25 true true` || describe(next, nil)[3] != "family:rest 2 1 0 [[1 5 0.2]]" {
		t.Errorf("on another version the summary is %q", describe(next, nil))
	}
	w, _, err = workspace.Load(path, weeks(1, 3))
	must(t, err)
	second := state(w)
	if _, err := w.Restore("serve all"); err != nil || state(w) != first || len(w.Groups()) != 1 || len(w.Scenarios()) != 1 {
		t.Errorf("%v; went back to %s", err, state(w))
	}
	if w.Undo(); state(w) != second {
		t.Errorf("undo gave %s", state(w))
	}
	if _, err := w.Restore("other"); err == nil || w.Pin(" ", solved()) == nil || w.Unpin("serve all") != nil || len(w.Scenarios()) > 0 {
		t.Errorf("%v, with the scenarios %q", err, w.Scenarios())
	}
}

func TestTheWorkspaceBesideAModelIsFound(t *testing.T) {
	folder := t.TempDir()
	for age, name := range []string{"plan", "week12", "week11", "plan-old", "2024"} {
		path, saved := filepath.Join(folder, name+".infeas.json"), time.Unix(1e9-int64(age)*1000, 0)
		must(t, os.WriteFile(path, nil, 0o600), os.Chtimes(path, saved, saved))
	}
	for name, want := range map[string]string{
		"plan.lp": "plan", "plan.mps.gz": "plan", "plan-next.lp": "plan", "plan-old.lp": "plan-old", "week13.lp": "week12", "week11.lp": "week11",
		"plant.lp": "", "roster.lp": "", "2025.lp": "",
	} {
		if got := strings.TrimSuffix(strings.TrimPrefix(workspace.Beside(filepath.Join(folder, name)), folder+string(filepath.Separator)), ".infeas.json"); got != want {
			t.Errorf("%s has %q beside it, want %q", name, got, want)
		}
	}
}
