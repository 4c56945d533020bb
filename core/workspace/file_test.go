package workspace_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/workspace"
)

const versionOne = "testdata/version-1.json"

func contentOf(tb testing.TB, path string) string {
	tb.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return string(content)
}

func fileWith(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "w.json")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestVersionOneOpensWhole(t *testing.T) {
	want := workspace.New(plant())
	want.SetMetric(relax.Squared)
	want.SetObjective(relax.Then)
	want.SetWeight(only(demand), 2.5)
	want.SetCap(only(demand), 4)
	want.SetWeight(only(capacity), relax.Never)
	want.SetBound(only(capacity), 9)
	want.SetWeight(only(model.ColumnMember(0, model.Lower)), 0)
	want.SetBound(only(model.ColumnMember(0, model.Lower)), -model.Inf)
	want.SetOff([]model.Member{model.RowMember(2, model.Lower), model.ColumnMember(1, model.Integer), model.SetMember(0)}, true)
	if err := want.Define(2, 1); err != nil {
		t.Fatal(err)
	}
	got, gone, err := workspace.Load(versionOne, plant())
	if err != nil || gone != nil {
		t.Fatal(err, gone)
	}
	if state(got) != state(want) || got.Dirty() {
		t.Errorf("got  %s\nwant %s", state(got), state(want))
	}
	path := fileWith(t, "")
	if err := want.Save(path, true); err != nil || contentOf(t, path) != contentOf(t, versionOne) {
		t.Errorf("saved as\n%s\n%v", contentOf(t, path), err)
	}
}

func TestVersionTwoOpensWhole(t *testing.T) {
	const versionTwo = "testdata/version-2.json"
	want := workspace.New(plant())
	want.SetMetric(relax.Max)
	want.SetObjective(relax.Blend)
	must(t, want.Weigh("demand", workspace.Weight, "2.5"), want.Weigh("demand", workspace.Cap, "4"))
	want.SetBound(only(capacity), 9)
	want.SetCoefficient(0, 0, 2)
	want.SetCoefficient(2, 0, 0)
	got, gone, err := workspace.Load(versionTwo, plant())
	if must(t, err); gone != nil || state(got) != state(want) {
		t.Errorf("got  %s\nwant %s", state(got), state(want))
	}
	path := fileWith(t, "")
	if must(t, want.Save(path, true)); contentOf(t, path) != contentOf(t, versionTwo) {
		t.Errorf("saved as\n%s", contentOf(t, path))
	}
}

func checkSavedAndLoaded(t *testing.T, w *workspace.Workspace, path string) {
	t.Helper()
	if err := w.Save(path, true); err != nil || w.Dirty() {
		t.Fatalf("saving: %v, dirty %v", err, w.Dirty())
	}
	loaded, gone, err := workspace.Load(path, plant())
	if err != nil || gone != nil || state(loaded) != state(w) || fmt.Sprint(loaded.Summary(nil), loaded.Rules()) != fmt.Sprint(w.Summary(nil), w.Rules()) {
		t.Fatalf("%v, gone %v, from\n%s", err, gone, contentOf(t, path))
	}
}

func TestEveryStateSurvivesSaving(t *testing.T) {
	w, path := workspace.New(plant()), fileWith(t, "")
	for seed := range 200 {
		editAtRandom(w, seed)
		checkSavedAndLoaded(t, w, path)
	}
	if err := w.Save(path, false); !errors.Is(err, fs.ErrExist) {
		t.Errorf("saving over a file without leave: %v", err)
	}
}

func TestEditsFollowTheirNamesIntoARegeneratedModel(t *testing.T) {
	w, _, err := workspace.Load(versionOne, plant())
	if err != nil {
		t.Fatal(err)
	}
	w.SetWeight(only(demand), 6)
	m := plant()
	m.Rows = []model.Row{m.Rows[1], {Name: "new"}, m.Rows[0]}
	rebased, gone := w.Rebase(m)
	if want := []string{`row "total"`, `definition of "größe" by "total"`}; !slices.Equal(gone, want) {
		t.Errorf("gone: %q", gone)
	}
	if rebased.Weight(model.RowMember(2, model.Lower)) != 6 || rebased.Model().Rows[0].Upper != 9 || !rebased.Dirty() {
		t.Errorf("rebased to %s", state(rebased))
	}
}

func TestAFileThatDoesNotReadIsNamedAndNeverOverwritten(t *testing.T) {
	good := contentOf(t, versionOne)
	with := func(old, replacement string) string { return strings.Replace(good, old, replacement, 1) }
	for content, want := range map[string]string{
		with(`"version": 1`, `"version": 4, "x": 1`): "w.json:3: this workspace has version 4",
		with(`"version": 1,`, ``):                    `w.json:1: damaged workspace: expected "version"`,
		good[:200]:                                   "w.json:8: damaged workspace: the file is cut short",
		with(`"cap":4`, `"cup":4`):                   `w.json:8: damaged workspace: unknown field "cup"`,
		with(`"never"`, `"NaN"`):                     `w.json:9: damaged workspace: "NaN" is no weight`,
		with(`true`, `3`):                            `w.json:10: damaged workspace: "off" cannot be a JSON number`,
		with(`"integer"`, `"sos"`):                   `w.json:12: damaged workspace: side is "sos"`,
		with(`"name":"x",`, ``):                      "w.json:11: damaged workspace: a member needs a name",
		with(`squared`, `cubed`):                     `w.json:5: damaged workspace: `,
		`{"name": "package"}`:                        "w.json:1: not a workspace",
		"Minimize\n obj: x\nEnd\n":                   "w.json:1: not a workspace",
	} {
		path := fileWith(t, content)
		if _, _, err := workspace.Load(path, plant()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
		if workspace.New(plant()).Save(path, true) == nil || contentOf(t, path) != content {
			t.Errorf("overwrote the file that gives %s", want)
		}
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(contentOf(f, versionOne))
	f.Fuzz(func(t *testing.T, content string) {
		path := fileWith(t, content)
		if w, _, err := workspace.Load(path, plant()); err == nil {
			checkSavedAndLoaded(t, w, path)
		}
	})
}
