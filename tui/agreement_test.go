package tui

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/core/model"
	"infeas/internal/testmodels"
	samples "infeas/sample-models"
)

// digest writes out what a diagnosis says, but for its repair.
func digest(d *diagnose.Diagnosis) string {
	var out strings.Builder
	fmt.Fprintln(&out, d.Status(), "separate:", d.Separate, "no slip:", d.NoSlip, "places:", d.Places, "hazards:", len(d.Hazards), "ray:", d.Ray != nil)
	for _, f := range d.Findings {
		fmt.Fprintln(&out, "conflict", f.Members)
		for _, r := range f.Remedies {
			fmt.Fprintf(&out, "  %v ends it at %.6g, cures: %v\n", r.Member, r.Ends, r.Cures)
		}
	}
	for _, c := range d.Causes {
		fmt.Fprintln(&out, c.Likely, explain.CauseSummary(d.Model, d.Labels(), c))
	}
	if d.Optimum != nil {
		fmt.Fprintln(&out, d.Optimum.Status, d.Optimum.Objective)
	}
	return out.String()
}

// agreesWithExplain compares the explorer's diagnosis with that of the commands.
func (u *user) agreesWithExplain() {
	u.Helper()
	shown := u.app.session.analysis.Diagnosis
	run := diagnose.Run(context.Background(), shown.Model, diagnose.Options{}, explain.DefaultLimit)
	if got, want := digest(shown), digest(run); got != want {
		u.Errorf("the explorer has\n%s\nand explain has\n%s", got, want)
	}
	if run.Status() == model.Feasible || run.Repair.Repair == nil {
		return
	}
	// The commands bound the effort of a repair, so the explorer may do better than an unproven one.
	got, want := shown.Repair.Repair, run.Repair.Repair
	if excess := (got.Value - want.Value) / max(1, want.Value); excess > 1e-6 || (want.Optimal && math.Abs(excess) > 1e-6) {
		u.Errorf("the explorer's repair costs %v, and that of explain %v", got.Value, want.Value)
	}
}

func TestTheExplorerAndExplainAgreeOnTheSamples(t *testing.T) {
	for _, sample := range samples.All() {
		t.Run(sample.Name, func(t *testing.T) { opens(t, samples.Prefix+sample.Name).agreesWithExplain() })
	}
}

func TestTheExplorerAndExplainAgreeOnBugs(t *testing.T) {
	for _, folder := range []string{"blend", "cashflow", "farm", "power"} {
		paths, _ := filepath.Glob(filepath.Join(testmodels.Path(t, "bugs", folder), "*.lp.gz"))
		if len(paths) == 0 {
			t.Fatal("no model in ", folder)
		}
		for _, path := range paths {
			t.Run(folder+"/"+filepath.Base(path), func(t *testing.T) { opens(t, path).agreesWithExplain() })
		}
	}
}
