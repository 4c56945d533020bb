package tui

import (
	"context"
	"encoding/base64"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"infeas/core/cause"
	"infeas/core/diagnose"
	"infeas/core/model"
	"infeas/core/workspace"
	"infeas/internal/source"
)

func TestACauseIsTriedAndUndone(t *testing.T) {
	opens(t, "sample:heating").sees("Likely cause", "✓ cures").presses("t").
		sees("✓ FEASIBLE", "Made 24 edits").presses("G").sees("Your what-if edits", "→ 817").
		presses("u").sees("✗ INFEASIBLE", "Likely cause").seesNo("(edited)")
}

// stock has a store whose balance has the given sign on what is bought, and the given order on its third day.
func stock(sign string, order int) string {
	var rows, bounds strings.Builder
	for day, ordered := range []int{4, 5, order, 5, 4, 6} {
		before := ""
		if day > 0 {
			before = fmt.Sprintf(" + held(%d)", day)
		}
		fmt.Fprintf(&rows, " store(%d): - held(%[1]d)%s %s buy(%[1]d) = %[4]d\n", day+1, before, sign, ordered)
		fmt.Fprintf(&bounds, " buy(%d) <= 7\n", day+1)
	}
	return "Minimize\n cost: buy(1)\nSubject To\n" + rows.String() + "Bounds\n" + bounds.String() + "End\n"
}

func TestAMendedCoefficientShowsAmongTheEditsAndInTheFormula(t *testing.T) {
	u, _ := opensText(t, stock("-", 6))
	u.resizes(100, 50).presses("c").movesTo("gives buy").presses("t").sees("✓ FEASIBLE", "Your what-if edits", "-1 → 1").
		presses("5", "/", "store(3)", "enter", "enter").sees("store(t):", "held(t-1)", "store(t): buy(t) +", "among the 6")
}

// guesses opens sample:workshop as if the search had found two causes and a place. Only the first cause may be likely.
func guesses(t *testing.T, likely bool) *user {
	u := opens(t, "sample:workshop")
	s := u.app.session
	d := s.inquiry.steps.Diagnosis()
	packing, _ := model.NewDirectory(d.Model).Find(model.KindRow, "packing")
	x2 := model.ColumnMember(1, model.Lower)
	d.Causes, d.NoSlip = []cause.Cause{
		{Kind: cause.Value, Slip: "A wrong number", Fact: "x2 has the lower bound 650", Mended: "with 65", Cures: true, Likely: likely, Edits: []cause.Edit{{Member: x2, Lower: 65, Upper: model.Inf}}},
		{Kind: cause.Value, Fact: "x2 has the lower bound 650", Mended: "with 123", Cures: true, Edits: []cause.Edit{{Member: x2, Lower: 123, Upper: model.Inf}}, Features: []cause.Feature{{Name: "a round number", Share: -1.25}}},
	}, false
	d.Places = []cause.Place{{Title: "the row packing", Rows: []int{packing}, Observations: []string{"It is the tightest of four."}}}
	s.setDismissed(nil)
	return u.waits()
}

func TestWithNoLikelyCauseThePlaceLeadsAndPossibilitiesAreOneKeyAway(t *testing.T) {
	u := guesses(t, false).sees("Why", "Look here first · the row packing", "tightest of four").seesNo("Likely cause", "with 65").
		presses("t").sees("No cause is likely", "✗ INFEASIBLE").
		movesTo("tightest").presses("enter").sees("[5 Model]").isOn("packing").presses("esc")
	u.presses("c").sees("The evidence is too weak to blame any", "Possibility 1", "with 65").seesNo("round number").
		presses("i").sees("against -1.25 a round number").presses("t").sees("✓ FEASIBLE", "→ 65")
}

func TestThePlaceIsInSightOnTheSmallestScreen(t *testing.T) {
	guesses(t, false).resizes(60, 14).sees("Why", "Look here first", "tightest of four")
}

func TestAShortageLeadsOnToTheRepair(t *testing.T) {
	u := guesses(t, false)
	u.app.session.inquiry.steps.Diagnosis().NoSlip = true
	u.app.session.setDismissed(nil)
	u.waits().sees("Shortage").seesNo("Look here first").presses("enter").sees("[2 Repair]")
}

func TestADismissedCauseLeavesTheOverviewAndTheReport(t *testing.T) {
	u := guesses(t, true).sees("Likely cause", "with 65").presses("D").sees("Look here first").seesNo("Likely cause", "with 65").
		presses("E", "m", "enter").sees("Wrote")
	if report := read(t, "workshop-report.md"); strings.Contains(report, "with 65") || !strings.Contains(report, "with 123") {
		t.Errorf("the report is\n%s", report)
	}
	u.presses("c", "G").sees("Dismissed", "with 65").presses("D", "esc").sees("Likely cause", "with 65")
}

func TestCausesAreTheChangesSinceAnEarlierVersion(t *testing.T) {
	folder := t.TempDir()
	since := func(earlier string) *user {
		write(t, filepath.Join(folder, "old.lp"), earlier)
		write(t, filepath.Join(folder, "new.lp"), stock("+", 13))
		return starts(t, Config{Source: filepath.Join(folder, "new.lp"), SinceName: "old.lp", Since: func(ctx context.Context, _ *source.Script) (*model.Model, error) {
			old, err := load(ctx, filepath.Join(folder, "old.lp"))
			return old.Work.Model(), err
		}}).waits().resizes(100, 50)
	}
	since(stock("+", 9)).sees("Changed since old.lp", "store(3)").presses("t").sees("✓ FEASIBLE", "→ 9")
	since(stock("+", 14)).sees("earlier model is itself infeasible").seesNo("Changed since")
}

func TestTheRepairWithNothingNegativeIsOfferedWithItsKey(t *testing.T) {
	u, _ := opensText(t, "Minimize\n obj: made\nSubject To\n need: made + 100 built >= 5\n room: made + 1000 built + 1000 scrapped <= 3\nBounds\n made <= 9\n built <= 0\nEnd\n")
	u.resizes(100, 50).sees("negative", "With nothing negative (sum = 2)", "N protect them").
		presses("N").sees("Cheapest repair (sum = 2)").seesNo("With nothing negative")
}

func TestAGivenPointIsChecked(t *testing.T) {
	at := func(x float64) *user {
		path := filepath.Join(t.TempDir(), "plan.lp")
		write(t, path, strings.Replace(plan, "cap: x <= 4", "cap: x <= 9", 1))
		return starts(t, Config{Source: path, Load: func(ctx context.Context, source string) (Loaded, error) {
			given, err := load(ctx, source)
			point := &diagnose.Point{Values: []float64{x}}
			return Loaded{Work: workspace.New(point.Fix(given.Work.Model())), Point: point}, err
		}}).waits()
	}
	at(8).sees("✓ THE POINT FITS").checksFrame()
	at(12).sees("✗ THE POINT DOES NOT FIT", "cap ≤ 9", "over by 3", "→ 9").presses("7").sees("missed by the point").isOn("cap")
}

func TestAWitnessIsAPlanWithoutOneMember(t *testing.T) {
	opens(t, "sample:workshop").presses("3").movesTo("x2 ≥ 650").presses("W").
		sees("Without x2 ≥ 650, here is a plan", "all the rest of the model", "puts this one at 540").isOn("x2 540").
		presses("esc").movesTo("packing").presses("W").sees("the other 2 members of the conflict").presses("esc").sees("ends it at")
}

func TestTheExactNameIsOneKeyAway(t *testing.T) {
	const name = "c_e_district_heat_balance(old_town_2030_01_15_07_00_00)_"
	u, copied := opens(t, "sample:heating"), &strings.Builder{}
	u.app.clipboard = copied
	u.presses("5", "/", "balance[old 07:00", "enter").sees("1 found").seesNo("c_e_").presses("y").sees(name)
	if want := "\x1b]52;c;" + base64.StdEncoding.EncodeToString([]byte(name)) + "\a"; copied.String() != want {
		t.Errorf("the terminal got %q", copied)
	}
	u.presses("enter").sees(name, "district_heat_balance[i,t]", "↑ 1400").presses("esc", "esc", "/", name, "enter").sees("1 found")
}

func TestACellOfTheMapLeadsToItsRows(t *testing.T) {
	opens(t, "sample:heating").presses("7").movesTo("old_town").sees("district_heat_balance · % of a proof", "▾06:00").
		presses("right").sees("▾07:00").presses("enter").sees("[5 Model]", "district_heat_balance[old_town,2030-01-15 07:00]").
		presses("esc").sees("[7 Where]", "▾07:00")
}
