package cli_test

import (
	"strings"
	"testing"
)

func TestRelaxPrintsAndWritesThePlanAndThePage(t *testing.T) {
	t.Chdir(t.TempDir())
	const relax = "relax sample:workshop "
	for command, want := range map[string]string{
		relax + "--plan":                            "630*",
		relax + "--html --weight=packing=never":     "The repair may not move packing.",
		"explain sample:workshop --html":            "<td>→ 157.5</td>",
		relax + "--write-plan=plan.csv --json":      `"written": "plan.csv"`,
		relax + "--html --output=repaired.lp":       "<h2>Plan</h2>",
		"explain sample:workshop --markdown --full": "## Plan",
	} {
		if out := run(t, command).exits(0).out; !strings.Contains(out, want) {
			t.Errorf("no %q from %s:\n%s", want, command, out)
		}
	}
	if plan := readFile(t, "plan.csv"); !strings.Contains(plan, "630\n") {
		t.Errorf("the plan is\n%s", plan)
	}
	run(t, relax+"--write-plan=plan.csv").exits(2)
	run(t, relax+"--html --json").exits(2)
	if out := run(t, relax+"--html --weight=*=never").exits(1).out; !strings.Contains(out, "No repair exists") {
		t.Errorf("the page is\n%s", out)
	}
}
