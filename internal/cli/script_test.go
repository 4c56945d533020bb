//go:build unix

package cli_test

import (
	"os"
	"path/filepath"
	"testing"

	"infeas/internal/testmodels"
)

// runRecorded runs a command that leaves a capture where the recorder would. The tests in python/tests use real scripts.
func runRecorded(t *testing.T, capture string, flags ...string) result {
	t.Helper()
	return runUnder(t.Context(), t, capture, append(append([]string{"run"}, flags...), "--", "sh", "-c", `cat > "${PYTHONPATH%%:*}/1-1.capture"; echo its own`)...)
}

func TestARunIsComparedWithTheLastThatSolved(t *testing.T) {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	runRecorded(t, testmodels.Capture("/plan.py", 9)).exits(0).says("its own", "Feasible", "--no-history")
	runRecorded(t, testmodels.Capture("/plan.py", 3)).exits(0).says("plan.py:1 LIMIT = 9 → LIMIT = 3", "plan.py:4 plan += x >= 5")
	runRecorded(t, testmodels.Capture("/plan.py", 3), "--json").says(`"earlier_status": "feasible"`, `"source": {"file": "/plan.py", "line": 3,`)
	runRecorded(t, testmodels.Capture("/plan.py", 3), "--html").says("x &lt;= LIMIT")
	runRecorded(t, "").exits(2).says("saw no solve")
}

func TestASavedCaptureOpensWithoutPython(t *testing.T) {
	good, bad := filepath.Join(t.TempDir(), "good.capture"), filepath.Join(t.TempDir(), "bad.capture")
	runRecorded(t, testmodels.Capture("/plan.py", 9), "--no-history", "--save="+good).exits(0)
	runRecorded(t, testmodels.Capture("/plan.py", 3), "--no-history", "--save="+bad).exits(0)
	runRecorded(t, "", "--save="+bad).exits(2).says("--force")
	runUnder(t.Context(), t, "", "iis", bad).exits(0).says("plan.py:3 plan += x <= LIMIT")
	runUnder(t.Context(), t, "", "explain", bad, "--since="+good).exits(0).says("LIMIT = 9 → LIMIT = 3")

	script := filepath.Join(t.TempDir(), "plan.py")
	if err := os.WriteFile(script, []byte("import pulp\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	runUnder(t.Context(), t, "", "explain", script).exits(2).says("infeas run")
}
