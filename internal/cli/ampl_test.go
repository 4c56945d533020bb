package cli_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// solveAsAMPL writes a model as STUB.nl, calls the solver on it, and returns STUB.sol.
func solveAsAMPL(t *testing.T, lp, keywords string) (result, string) {
	t.Helper()
	stub := filepath.Join(t.TempDir(), "stub")
	runUnder(t.Context(), t, lp, "convert", "-", stub+".nl").exits(0)
	r := runUnder(t.Context(), t, "", append([]string{stub, "-AMPL"}, strings.Fields(keywords)...)...)
	solution, _ := os.ReadFile(stub + ".sol")
	return r, string(solution)
}

const discAndLine = "Minimize\n x\nSubject To\n spare: x + y <= 99\n disc: [ x^2 + y^2 ] <= 4\nBounds\n x >= 3\n y free\nEnd\n"

func TestAMPLGetsTheExplanationAndTheConflict(t *testing.T) {
	r, solution := solveAsAMPL(t, discAndLine, "time_limit=60")
	r.exits(0).says("disc")
	message, rest, _ := strings.Cut(solution, "\n\n")
	// The report is not given twice, and there are no values to be taken for a solution.
	if message != "infeas finds the model infeasible. " || !strings.HasPrefix(rest, "Options\n3\n1\n1\n0\n2\n0\n2\n0\n") {
		t.Errorf("message and counts:\n%s", solution)
	}
	// The file has the nonlinear row first.
	for _, part := range []string{"\nobjno 0 200\nsuffix 0 1 4 ", "0 0\niis\n0 1\nsuffix 1 1 4 0 0\niis\n0 3\n"} {
		if !strings.Contains(rest, part) {
			t.Errorf("no %q in\n%s", part, rest)
		}
	}
}

func TestAMPLKeywords(t *testing.T) {
	t.Setenv("infeas_options", `quiet set = "col:x@lower=1"`)
	r, solution := solveAsAMPL(t, discAndLine, "")
	if r.exits(0); r.out != "" || !strings.Contains(solution, "Feasible") || !strings.HasSuffix(solution, "objno 0 0\n") {
		t.Errorf("printed %q and wrote\n%s", r.out, solution)
	}
	r, solution = solveAsAMPL(t, discAndLine, "max_iter=5")
	if r.exits(2).says("max-iter", "infeas -AMPL help"); solution != "" {
		t.Errorf("wrote\n%s", solution)
	}
}
