package tui

import (
	"testing"

	"infeas/internal/testmodels"
)

func TestTheAnswerComesFirst(t *testing.T) {
	opens(t, "sample:workshop").
		sees("4 rows · 2 columns", "✗ INFEASIBLE · proved exactly", "to be at most").
		sees("Any one of these makes the whole model feasible x2 ≥ 650 → 540 x1 ≥ 0 → -275").
		sees("Cheapest repair (sum = 42.5) packing ≤ 135 → 157.5 x2 ≥ 650 → 630")
}

func TestTakingASuggestedBoundCuresTheModel(t *testing.T) {
	opens(t, "sample:workshop").movesTo("→ 540").presses("t").
		sees("✓ FEASIBLE", "The minimum of its objective is -4860", "Your what-if edits", "x2 ≥ 650 → 540").
		presses("u").sees("✗ INFEASIBLE").seesNo("what-if edits", "(edited)")
}

func TestAWeightMovesTheRepairAndTheChangeIsMarked(t *testing.T) {
	opens(t, "sample:workshop").presses("2").sees("[sum 42.5]").
		movesTo("packing").isOn("+22.5").presses("e").answers("10").
		sees("[sum 110]", "sum was 42.5", "gone: packing", "-110•").isOn("10 was +22.5").
		presses("-", "-").sees("[sum 76.25]", "new: packing").isOn("2.5 +22.5•").
		presses("u", "u", "u").sees("[sum 42.5]", "Undid").
		presses("U").sees("[sum 110]").
		presses("n").isOn("never").presses("n").sees("[sum 42.5]")
}

func TestABadWeightIsRefusedAndCanBeCorrected(t *testing.T) {
	opens(t, "sample:workshop").presses("2").movesTo("packing").presses("e").answers("ten").
		sees("✗", "ten", "weight of packing").seesNo("(edited)").
		answers("10").sees("[sum 110]")
}

func TestCapsAndPresetsSteerTheRepair(t *testing.T) {
	opens(t, "sample:workshop").presses("2", "p", "n").movesTo("x1").isOn("never").
		movesTo("x2").presses("c").answers("5").isOn("1±5").sees("[sum 46.25]").
		presses("p", "b").sees("[sum 47.5]").
		presses("m").sees("[max 27.5]", "sum 47.5").presses("m").sees("[squared 1156.25]").
		presses("p", "1", "m", "m").sees("[sum 42.5]").seesNo("never never", "±")
}

func TestApplyingARepairTurnsEveryScreenFeasible(t *testing.T) {
	opens(t, "sample:workshop").presses("2", "a").
		sees("✓ FEASIBLE", "Nothing needs to move", "≤ 157.5*", "≥ 630*").
		presses("a").sees("nothing needs to move").
		presses("3").sees("it has no conflict").presses("4").sees("it has no proof").
		presses("u").sees("✗ INFEASIBLE", "The sum of 3 members")
}

func TestAnotherRepairMovesOtherMembers(t *testing.T) {
	opens(t, "sample:workshop").presses("2", "A").sees("alternative 1", "[sum 47.5]", "new: cutting", "gone: x2")
}

func TestAlternativesComeRoundToTheBestAgain(t *testing.T) {
	u, _ := opensText(t, "Minimize\n obj: x\nSubject To\n need: 2 x >= 10\n cap: x <= 2\nBounds\n x free\nEnd\n")
	u.presses("2").sees("[sum 3]").presses("A").sees("[sum 6]").presses("A").sees("[sum 3]", "the best one again").seesNo("alternative")
}

func TestProtectingEverythingShowsTheConflictAmongTheProtected(t *testing.T) {
	opens(t, "sample:diet").presses("2", "/", "*", "enter").isOn("all that match").presses("n").
		sees("No repair exists", "budget requires").
		movesTo("budget").isOn("◆").presses("n").sees("[sum 1]").seesNo("No repair exists")
}

func TestAnEditAppliesToAFamilyOrToAFiltersMatches(t *testing.T) {
	opens(t, "sample:shortage").presses("2", "f").movesTo("ship").presses("n").isOn("never").
		movesTo("demand").presses("e").answers("3").
		movesTo("supply").isOn("1 of 2").presses("n").sees("[sum 60]").
		presses("/", "row:dem*e", "enter").isOn("demand(elm)").sees("1 found").presses("-").sees("[sum 30]").
		presses("esc").movesTo("demand").isOn("mixed").
		presses("f", "/", "is:moved", "enter").isOn("demand(elm)").sees("1 found")
}

func TestOneSideOfAnEqualityCanBeProtected(t *testing.T) {
	opens(t, "sample:meeting").presses("2").movesTo("wish(e)").presses("right", "n").isOn("1 [never]").sees("[sum 14]", "upper side only").
		presses("left", "left", "n").isOn("[never] never").sees("[sum 25]")
}

func TestAnOutdatedResultIsMarkedAtOnceAndALateOneIsDropped(t *testing.T) {
	u := opens(t, "sample:workshop").presses("2").movesTo("packing").hurries("+")
	u.sees("outdated").seesNo("[sum 42.5]").hurries("a").sees("still being worked out")
	<-u.app.jobs.current[repairing].done
	u.hurries("+", "+").send(deliveryMsg{}).seesNo("[sum 65]").waits().sees("[sum 110]").seesNo("outdated")
}

func TestProtectingAViolatedRowOfGreenbeaGivesAnotherRepair(t *testing.T) {
	u := opens(t, testmodels.Path(t, "netlib-infeasible", "greenbea.mps.gz")).presses("2")
	first := u.app.session.repairs.shown.Repair
	name := u.app.session.work.Model().NameOf(first.Moves[0].Member)
	u.isOn(name).hurries("n", "j", "k").isOn("never").waits().isOn(name).isOn("was ")
	if second := u.app.session.repairs.shown.Repair; second.Value < first.Value*(1-1e-9) || second.Moves[0].Member == first.Moves[0].Member {
		t.Errorf("protecting %s took the repair from %g to %g, first moving %v", name, first.Value, second.Value, second.Moves[0].Member)
	}
}

func TestThePriceOfABoundIsPlottedWithItsBreakpoints(t *testing.T) {
	u := opens(t, "sample:workshop").presses("2").movesTo("packing").presses("P").sees("The price of packing ≤ 135", "●").
		isOn("135 110 -4").presses("j").isOn("157.5 20").
		presses("right").sees("stays infeasible").
		presses("right").sees("[weight: repair]").isOn("now 1 42.5 22.5").movesTo("4 110").presses("t")
	u.sees("packing has weight 4", "[sum 110]").presses("u", "P", "j", "t").sees("Took packing ≤ 135 → 157.5", "[sum 20]")
}
