package tui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const plan = "Minimize\n obj: x\nSubject To\n demand: x >= 7\n cap: x <= 4\n spare: x <= 50\nEnd\n"

func (u *user) hasQuit(want bool) *user {
	u.Helper()
	if u.app.quitting != want {
		u.Fatalf("quitting is %v on:\n%s", !want, u.screen())
	}
	return u
}

func TestQuittingWithUnsavedEditsAsksFirst(t *testing.T) {
	opens(t, "sample:workshop").presses("q").hasQuit(true)
	opens(t, "sample:workshop").presses("2", "+", "q").hasQuit(false).sees("not saved").presses("n", "q", "y").hasQuit(true)
	opens(t, "sample:workshop").presses("2", "+", "ctrl+c").hasQuit(false).presses("ctrl+c").hasQuit(true)
	opens(t, "sample:workshop").presses("2", "+", "u", "q").hasQuit(true)
}

func TestASavedWorkspaceComesBack(t *testing.T) {
	opens(t, "sample:workshop").presses("2").movesTo("packing").presses("n", "q", "s", "enter").hasQuit(true)
	saved, _ := filepath.Abs("workshop.infeas.json")
	opens(t, "sample:workshop").presses("2", "I", "s").answers(saved).sees("[sum 110]").seesNo("(edited)").
		presses("m", "s").sees("Saved").seesNo("(edited)")
	if !strings.Contains(read(t, saved), "max") {
		t.Error("the second save did not reach the workspace's file")
	}
}

func TestAFailedSaveLosesNothing(t *testing.T) {
	u := opens(t, "sample:workshop")
	write(t, "damaged.json", "{")
	u.presses("2", "+", "q", "s").answers("missing/folder.json").hasQuit(false).sees("not saved", "(edited)").
		presses("s").answers("damaged.json").presses("y").sees("not saved", "(edited)").
		presses("I", "s", "y").answers("damaged.json").sees("✗", "damaged.json", "(edited)")
	if read(t, "damaged.json") != "{" {
		t.Error("a damaged workspace was overwritten")
	}
}

func TestExportsReadBack(t *testing.T) {
	u := opens(t, "sample:workshop").presses("2").movesTo("packing").presses("+")
	folder, _ := os.Getwd()
	for _, key := range []string{"r", "e", "c", "f", "w", "m"} {
		u.presses("E", key, "enter").sees("Wrote workshop-")
	}
	u.presses("u").sees("[sum 42.5]").presses("I", "w", "enter").sees("[sum 65]")
	if report := read(t, "workshop-report.md"); !strings.Contains(report, "157.5") {
		t.Errorf("the report has no repair:\n%s", report)
	}
	opens(t, filepath.Join(folder, "workshop-repaired.lp")).sees("✓ FEASIBLE")
	opens(t, filepath.Join(folder, "workshop-edited.lp")).sees("✗ INFEASIBLE", "4 rows")
	opens(t, filepath.Join(folder, "workshop-conflict.ilp")).sees("✗ INFEASIBLE", "1×2 · fragment")
	opens(t, filepath.Join(folder, "workshop-elastic.lp")).sees("minimum of its objective is 65")
}

func TestTheReportAndTheModelAreWrittenWithTheRepairOnShow(t *testing.T) {
	u := opens(t, "sample:workshop").presses("2", "A").sees("alternative 1", "[sum 47.5]").presses("E", "m", "enter", "E", "r", "enter")
	report, repaired := read(t, "workshop-report.md"), read(t, "workshop-repaired.lp")
	_, repair, _ := strings.Cut(report, "## Repair")
	if !strings.Contains(repair, "Alternative 1 to the best repair (sum = 47.5)") || !strings.Contains(repair, "162.5") || strings.Contains(repair, "157.5") || !strings.Contains(repaired, "162.5") {
		t.Errorf("the screen is\n%s\nthe report\n%s\nand the model\n%s", u.screen(), report, repaired)
	}
	u.presses("3", "]", "E", "m").answers("two.md")
	if report := read(t, "two.md"); !strings.Contains(report, "Conflict 2 of 2") || strings.Contains(report, "separate") {
		t.Errorf("with a second conflict, which overlaps the first, the report is\n%s", report)
	}
}

func TestNoFileIsReplacedUnasked(t *testing.T) {
	u, path := opensText(t, plan)
	write(t, "old.lp", "precious")
	u.presses("E", "r").answers(path).sees("the model's own file").
		answers("plan.xlsx").sees("✗", "plan.xlsx").
		answers("old.lp").sees("old.lp exists").presses("enter", "esc")
	if read(t, path) != plan || read(t, "old.lp") != "precious" {
		t.Fatal("a file was replaced")
	}
	u.presses("E", "r").answers("old.lp").presses("y").sees("Wrote old.lp")
}

func TestReloadingKeepsWeightsByName(t *testing.T) {
	u, path := opensText(t, plan)
	u.presses("2").movesTo("spare").presses("n").movesTo("cap").presses("e").answers("0.5").sees("[sum 1.5]")
	write(t, path, "Minimize\n obj: x\nSubject To\n cap: x <= 4 4\nEnd\n")
	u.presses("r").sees("plan.lp:", "stays open", "[sum 1.5]")
	write(t, path, "Minimize\n obj: x\nSubject To\n cap: x <= 4\n demand: x >= 9\nEnd\n")
	u.presses("r").sees("[sum 2.5]", "1 name no longer found").presses("1").sees("no longer has", "spare")
}

func TestReadWarningsShowOnTheOverview(t *testing.T) {
	u, _ := opensText(t, strings.TrimSuffix(plan, "End\n"))
	u.resizes(100, 40).sees("! 1 warning", "End")
}

func TestThePickerWalksFoldersAndSurvivesABadFile(t *testing.T) {
	folder := t.TempDir()
	write(t, filepath.Join(folder, "plan.lp"), plan)
	write(t, filepath.Join(folder, "broken.mps"), "NAME\nROWS\n Q what\n")
	write(t, filepath.Join(folder, "notes.txt"), "")
	opens(t, "").presses("p").answers(folder).seesNo("notes.txt").isOn("broken.mps").
		presses("enter").sees("broken.mps:3").hasQuit(false).
		presses("/", "plan", "enter", "enter").sees("plan.lp", "✗ INFEASIBLE").
		presses("2", "+", "O").sees("broken.mps").presses("enter").sees("not saved").presses("n", "esc").sees("[2 Repair]", "(edited)")
}

func TestAFirstFileThatCannotBeReadEndsTheExplorerWithItsError(t *testing.T) {
	if err := starts(t, Config{Source: "missing.lp"}).waits().hasQuit(true).app.failure; !os.IsNotExist(err) {
		t.Errorf("the failure is %v", err)
	}
}

func TestNamesStayText(t *testing.T) {
	u, _ := opensText(t, awkward)
	for _, digit := range "123456" {
		u.presses(string(digit)).checksFrame()
	}
	u.presses("2").sees(`bell\a`, "需要量[東京,1]")
}
