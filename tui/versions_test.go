package tui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// watcher is a user whose model is watched. Each save is a minute after the last.
type watcher struct {
	*user
	path  string
	count int
}

func watches(t *testing.T, content string) *watcher {
	w := &watcher{path: filepath.Join(t.TempDir(), "plan.lp")}
	w.store(t, content)
	w.user = starts(t, Config{Source: w.path, Watch: true}).waits()
	return w
}

func (w *watcher) store(tb testing.TB, content string) {
	write(tb, w.path, content)
	w.count++
	if err := os.Chtimes(w.path, time.Time{}, time.Date(2030, 1, 1, 9, w.count, 0, 0, time.Local)); err != nil {
		tb.Fatal(err)
	}
}

func (w *watcher) polls() *user { return w.send(pollMsg{}).send(pollMsg{}).waits() }

func (w *watcher) saves(content string) *user {
	w.store(w, content)
	w.send(pollMsg{}).seesNo("reading")
	return w.polls()
}

func TestAWatchedFileIsComparedWithItsLastFeasibleVersion(t *testing.T) {
	w := watches(t, stock("+", 6))
	w.sees("✓ FEASIBLE")
	w.polls().seesNo("Reloaded")
	w.saves(stock("+", 9)).sees("Reloaded", "✓ FEASIBLE")
	w.saves("Minimize\n cost: x\nSubject To\n half: x <=").sees("stays open", "✓ FEASIBLE")
	for _, order := range []int{13, 15} {
		w.saves(stock("+", order)).sees("✗ INFEASIBLE", "Changed since the version of 09:02:00", "store(3)")
	}
}

func TestASuggestionDoesNotOutliveItsFile(t *testing.T) {
	for name, keys := range map[string][]string{"cause": {"t"}, "cure": {"3", "t"}, "repair": {"a"}} {
		t.Run(name, func(t *testing.T) {
			w := watches(t, strings.Replace(plan, ">= 7", ">= 3", 1))
			w.saves(plan).sees("✗ INFEASIBLE").presses(keys...).sees("✓ FEASIBLE · with what-if edits")
			w.saves(strings.Replace(plan, ">= 7", ">= 6", 1)).sees("✗ INFEASIBLE", "without the 1 suggestion").seesNo("(edited)")
		})
	}
}

func TestTypedEditsOutliveTheFileAndCanStillBeUndone(t *testing.T) {
	w := watches(t, plan)
	w.presses("a", "5").movesTo("cap").presses("b").answers("20").movesTo("spare").presses("n")
	w.saves(strings.Replace(plan, ">= 7", ">= 9", 1)).sees("✓ FEASIBLE · with what-if edits", "≥ 9", "≤ 20*").
		presses("u").sees("✗ INFEASIBLE", "≤ 4").presses("2").movesTo("spare").isOn("never")
}

func TestAHalfWrittenFileIsNeverTheLastFeasibleVersion(t *testing.T) {
	half, _, _ := strings.Cut(stock("+", 13), " store(3)")
	w := watches(t, stock("+", 6))
	w.saves(half).sees("seems half-written", "6 rows")
	w.saves(stock("+", 13)).sees("Changed since the version of 09:01:00")
	w.saves(half).presses("r").sees("2 rows", "✓ FEASIBLE")
	w.saves(stock("+", 14)).sees("Changed since the version of 09:01:00")

	watches(t, half).saves(stock("+", 13)).sees("✗ INFEASIBLE").seesNo("Changed since")

	unended := func(order int) string { return strings.TrimSuffix(stock("+", order), "End\n") }
	watches(t, unended(6)).saves(unended(13)).sees("Changed since the version of 09:01:00")
}

func TestADeletedFileGetsANotice(t *testing.T) {
	w := watches(t, plan)
	if err := os.Remove(w.path); err != nil {
		t.Fatal(err)
	}
	w.polls().sees("plan.lp is gone", "✗ INFEASIBLE").presses("j")
	w.polls().seesNo("is gone")
	w.saves(stock("+", 6)).sees("Reloaded", "✓ FEASIBLE")
}
