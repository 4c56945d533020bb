package tui

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"infeas/internal/testmodels"
)

func TestAPanicInAJobBecomesAMessage(t *testing.T) {
	u := opens(t, "sample:workshop").presses("2")
	u.app.jobs.start(repairing, "repairing", func(context.Context, courier) func() { panic("out of range") })
	u.waits().sees("a fault in infeas", "out of range").hasQuit(false).movesTo("packing").presses("+").sees("[sum 65]")
}

// marketSplit is an integer model that branch and bound cannot decide in any reasonable time.
func marketSplit() string {
	rng := testmodels.Seeded(1)
	var rows, names strings.Builder
	for i := range 6 {
		fmt.Fprintf(&rows, " share%d:", i)
		total := 0
		for j := range 50 {
			coef := 1 + rng.IntN(99)
			fmt.Fprintf(&rows, " + %d x%d", coef, j)
			total += coef
			if i == 0 {
				fmt.Fprintf(&names, " x%d", j)
			}
		}
		fmt.Fprintf(&rows, " = %d\n", total/2)
	}
	return "Minimize\n obj: x0\nSubject To\n" + rows.String() + "Binaries\n" + names.String() + "\nEnd\n"
}

func startsText(t testing.TB, content string, limit time.Duration) *user {
	path := t.TempDir() + "/hard.lp"
	write(t, path, content)
	u := starts(t, Config{Source: path, TimeLimit: limit})
	return u.waitsUntil(func() bool { return u.app.session != nil })
}

func TestKeysWorkDuringASolveAndEscStopsIt(t *testing.T) {
	startsText(t, marketSplit(), 0).sees("deciding", "esc stop").
		hurries("5", "enter", "j").isOn("share0").sees("deciding").
		hurries("esc").sees("stopping").waits().sees("? UNDECIDED · stopped").
		hurries("R").sees("esc stop").presses("esc").sees("UNDECIDED")
}

func TestAResultThatCrossesEscStartsNoMoreWork(t *testing.T) {
	u := opens(t, "sample:workshop").hurries("R")
	<-u.app.jobs.current[analysing].done
	u.hurries("esc").send(deliveryMsg{}).sees("✗ INFEASIBLE").seesNo("esc stop").waits().seesNo("proved exactly")
}

func TestOnlyAStopOfTheAnalysisCountsAsUnfinished(t *testing.T) {
	u := opens(t, "sample:workshop").resizes(100, 50)
	ended, end := context.WithCancel(t.Context())
	end()
	u.app.session.inquiry.steps.AdoptRepair(ended, u.app.session.repairs.shown.Result) // as when an edit replaces a side job
	u.send(deliveryMsg{}).waits().seesNo("Stopped")
	u.hurries("R")
	<-u.app.jobs.current[analysing].done
	u.presses("esc").sees("Stopped", "R run it again").presses("R").seesNo("Stopped")
}

func TestTheTimeLimitEndsASolve(t *testing.T) {
	startsText(t, marketSplit(), 20*time.Millisecond).waits().sees("? UNDECIDED")
}

func TestAConflictShrinksOnScreenAndIsLabelledIfStopped(t *testing.T) {
	u := starts(t, Config{Source: testmodels.Path(t, "integer-hard", "stein27-budget.mps.gz")})
	u.waitsUntil(func() bool { return u.app.session != nil && u.app.session.analysis.Finding() != nil }).
		hurries("3").sees("shrinking…", "not yet shown to be needed").
		presses("esc").sees("not yet irreducible").seesNo("shrinking")
}
