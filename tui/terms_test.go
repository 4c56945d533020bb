package tui

import (
	"context"
	"strings"
	"testing"

	"infeas/core/format"
	"infeas/core/workspace"
)

func TestCoefficientsAreWhatIfs(t *testing.T) {
	const lp = "min\nst\nneed[1]: make[1] >= 150\nneed[2]: make[2] >= 50\nlink[1]: make[1] - 100 on[1] <= 0\nlink[2]: make[2] - 100 on[2] <= 0\n" +
		"bounds\non[1] <= 1\non[2] <= 1\nend\n"
	u := starts(t, Config{Source: "plan", Load: func(ctx context.Context, _ string) (Loaded, error) {
		m, _, err := format.Read(ctx, strings.NewReader(lp), "plan.lp", format.Options{})
		return Loaded{Work: workspace.New(m)}, err
	}}).waits()
	edits := func(want int) {
		t.Helper()
		if got := u.app.session.work.Coefficients(); len(got) != want {
			t.Fatalf("the what-if coefficients are %v on:\n%s", got, u.screen())
		}
	}
	u.presses("/").answers("link[1]").presses("G", "B").sees("make[1] in link[1]", "on[1] in link[1]", "1 term, now -100")
	u.presses("2").sees("now -100;").answers("*x").sees("is no coefficient")
	edits(0)
	u.answers("*2").sees("Set 1 coefficient", "✓ FEASIBLE")
	edits(1)
	u.presses("u").sees("Undid", "✗ INFEASIBLE")
	edits(0)
	u.presses("B", "t").answers("link|on=-150").sees("Set 2 coefficients", "✓ FEASIBLE")
	edits(2)
	u.presses("/").answers("link").presses("g", "B", "c").answers("on[2]").sees("on[2] in link[2]", "now -150;").answers("-1").sees("✗ INFEASIBLE")
}
