package tui

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"infeas/internal/lists"
)

// weeklyPlan asks for 15 a week, where the machine makes 10 and overtime 2 more.
func weeklyPlan(first, last int) string {
	var cost, rows strings.Builder
	for week := first; week <= last; week++ {
		fmt.Fprintf(&cost, " + 3 ot(%d) + make(bolt,%[1]d) + make(nut,%[1]d)", week)
		fmt.Fprintf(&rows, `balance(bolt,%d): make(bolt,%[1]d) - ship(bolt,%[1]d) = 0
balance(nut,%[1]d): make(nut,%[1]d) - ship(nut,%[1]d) = 0
machine(%[1]d): make(bolt,%[1]d) + make(nut,%[1]d) - ot(%[1]d) <= 10
overtime(%[1]d): ot(%[1]d) <= 2
demand(bolt,%[1]d): ship(bolt,%[1]d) >= 10
demand(nut,%[1]d): ship(nut,%[1]d) >= 5
`, week)
	}
	return "Minimize\n cost: " + cost.String() + "\nSubject To\n" + rows.String() + "End\n"
}

// protectsPhysics opens Repair on three weeks, where only demand and overtime may move.
func protectsPhysics(t *testing.T) (*user, string) {
	u, path := opensText(t, weeklyPlan(1, 3))
	return u.presses("2", "p", "b").movesTo("balance").presses("n").movesTo("machine").presses("n"), path
}

func TestPrioritiesCapsAndFactorsSteerTheFamilies(t *testing.T) {
	u, _ := protectsPhysics(t)
	u.sees("family priority weight cap moved worst total", "n never · ! priority · e weight · p policy · @ pin · E export").
		movesTo("demand").presses("!").answers("soon").sees("is no priority").answers("2").sees("Rule for family:demand: priority 2").
		movesTo("overtime").isOn("1 3 of 3 +150% 9").presses("c").answers("50%").isOn("1 50% 3 of 3 +50% 3").
		presses("e").answers("*10").presses("+").isOn("20 50%").
		movesTo("demand").isOn("of 6").presses("enter", "j").isOn("demand(bolt,1) 2 1").
		presses("p", "l").sees("family:overtime: weight *20, cap 50% 3 bounds").presses("G", "enter", "y").movesTo("overtime").isOn("overtime 1").
		presses("x").isOn("overtime off").presses("x").isOn("overtime 1")
}

func TestFairSharesArePinnedComparedAndRestored(t *testing.T) {
	u, _ := protectsPhysics(t)
	u.movesTo("demand").hurries("!", "1", "enter", "@", "p", "work on", "enter").sees("still being worked out", "pin as › work on").
		waits().presses("enter").sees("Pinned as work on", "objective ~ not optimised").
		movesTo("overtime").presses("n", "p", "%", "p", "f", "o").sees("[max 0.2]", "shares · fair").seesNo("…").
		movesTo("demand").isOn("6 of 6 -20% 9").presses("@", "p", "enter").
		presses("@", "c").sees("Scenarios work on A now", "objective ~90 54 54", "metric sum fair max fair max", "overtime, total move 9 0 0", "worst -20% -20%").
		presses("esc", "8").sees("ship 1 2 3 bolt 8* 8* 8* nut 4* 4* 4*").presses("G", "right").sees("ship(nut,2): 4", "demand(nut,2) ≥ 5 → ").
		presses("E", "h", "enter", "E", "p", "enter", "E", "w", "enter").
		presses("2", "@", "b", "1").sees("[sum 9]", "Back at the settings of work on").movesTo("overtime").isOn("3 of 3").
		presses("u").sees("[max 0.2]").presses("@", "x", "1").seesNo("work on A")
	for path, phrases := range map[string][]string{
		"plan-report.html": {"may not move balance, machine, overtime", "<th>work on</th>", "<td>-20%</td>", `<td class="moved">8*</td>`},
		"plan-plan.csv":    {"ship,1,2,3\nbolt,8,8,8\n", "\"moves of demand\",1,2,3\nbolt,-2,-2,-2\n"},
		"plan-weights.csv": {"family:balance,never"},
	} {
		for _, phrase := range phrases {
			if content := read(t, path); !strings.Contains(content, phrase) {
				t.Errorf("no %q in %s:\n%s", phrase, path, content)
			}
		}
	}
}

func TestNextWeeksModelOffersTheWorkspaceWhoseRulesReachNewRows(t *testing.T) {
	u, path := protectsPhysics(t)
	u.presses("/", "dem nut", "enter", "n").sees("Rule for *dem*nut*").presses("/").answers("overtime(1").presses("/").answers(",1)").presses("!").answers("1").
		presses("/").answers("is:moved").presses("e").answers("2").sees("as no rule picks just them").presses("u")
	saved := filepath.Join(filepath.Dir(path), "plan.infeas.json")
	u.presses("s").answers(saved)
	next := filepath.Join(filepath.Dir(path), "plan-next.lp")
	write(t, next, weeklyPlan(2, 4))
	opens(t, next).sees("There is a saved workspace").presses("n", "2").movesTo("balance").isOn("balance 1")
	opens(t, next).presses("y").sees("with 5 rules", `Nothing matches the rule "*,1)*: priority 1"`).
		presses("2").movesTo("balance").isOn("never").presses("p", "l").sees("*dem*nut*: weight never 3 bounds", "matches nothing").
		presses("esc", "/").answers("demand(nut,4").isOn("never").presses("s").sees("plan-next.infeas.json")
}

func TestAGroupIsWeighedProtectedAndAUnitOfTheConflict(t *testing.T) {
	u, _ := opensText(t, weeklyPlan(1, 3))
	u.presses("2").movesTo("machine").presses("p", "g").answers("the plant").movesTo("overtime").presses("p", "g", "enter").
		movesTo("the plant (group)").presses("e").answers("5").isOn("(group) 5").presses("n").sees("Rule for group:the plant: weight never").
		presses("enter").movesTo("overtime(2)").isOn("never").
		presses("3", "F").sees("By family:", "the plant")
}

func TestLinesKeepTheirPlacesWhileResultsArrive(t *testing.T) {
	names := func(u *user, count int) []string {
		found := regexp.MustCompile(`\b(balance|machine|overtime|demand)(\(\S+)?`).FindAllString(strings.SplitN(u.screen(), "\n", 7)[6], -1)
		return found[:min(count, len(found))]
	}
	// A result arrives between any two of the keys, and never changes what they do.
	for arrival := range 5 {
		u, _ := opensText(t, weeklyPlan(1, 3))
		before, keys := names(u.presses("2"), 4), []string{"n", "j", "j", "n"}
		u.hurries(keys[:arrival]...).waits().hurries(keys[arrival:]...).waits()
		if after := names(u, 4); !slices.Equal(after, before) || before[0] != "balance" {
			t.Fatalf("%v became %v", before, after)
		}
		if rules := u.app.session.work.Rules(); len(rules) != 2 || rules[0].Selector != "family:balance" || rules[1].Selector != "family:overtime" {
			t.Errorf("with a result after %d keys the rules are %v", arrival, rules)
		}
	}
	u, _ := opensText(t, weeklyPlan(1, 3))
	moved := len(u.app.session.repairs.shown.Repair.Moves)
	before := names(u.presses("2", "f"), moved)
	if after := names(u.presses("n", "j", "n"), moved); !slices.Equal(after, before) || len(lists.Distinct(before)) < 3 {
		t.Errorf("unfolded, %v became %v", before, after)
	}
}

func TestEscapeClearsAFilterBeforeItStopsASolve(t *testing.T) {
	u, _ := opensText(t, weeklyPlan(1, 3))
	u.presses("2", "/", "balance", "enter").hurries("n").sees("outdated").hurries("esc").seesNo("found")
	if job := u.app.jobs.current[repairing]; job == nil || job.stopping {
		t.Error("esc stopped the repair")
	}
}

func TestThePricePlotReachesThePresentWeight(t *testing.T) {
	opens(t, "sample:workshop").presses("2").movesTo("packing").presses("e").answers("50").presses("P", "left").sees("weight 50", "●").isOn("now 50 110")
}

func TestBarsFollowTheScale(t *testing.T) {
	u, _ := opensText(t, "Minimize\n obj: x\nSubject To\n large: x >= 1000\n small: y >= 4\nBounds\n x <= 900\n y <= 2\nEnd\n")
	longer := func() bool {
		return strings.Count(u.movesTo("large").cursorLine(), "━") > strings.Count(u.movesTo("small").cursorLine(), "━")
	}
	if u.presses("2", "p", "b"); !longer() {
		t.Error("a move of 100 has no longer a bar than one of 2")
	}
	if u.presses("p", "%"); longer() {
		t.Error("a move of 10% has a longer bar than one of 50%")
	}
}

func TestTheDeskSurvivesRandomKeysAndSmallTerminals(t *testing.T) {
	u, _ := protectsPhysics(t)
	for _, name := range []string{"A", "a name that is far too long for any column", "東京", "D", "E"} {
		u.presses("@", "p").answers(name)
	}
	u.movesTo("demand").presses("p", "g").answers("需要").presses("enter")
	for _, keys := range [][]string{{"2"}, {"8"}, {"@", "c"}, {"esc", "2", "p", "l"}} {
		for width := 50; width <= 170; width += 15 {
			u.resizes(width, 14).checksFrame()
			u.resizes(80, 24)
		}
		u.presses(keys...)
	}
	pressAtRandom(u.presses("esc"), 1)
}
