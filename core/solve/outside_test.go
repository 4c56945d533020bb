package solve_test

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"infeas/core/model"
	"infeas/core/solve"
	"infeas/core/solve/external"
	"infeas/internal/testmodels"
)

// withEachSolver runs the test with each solver that is on the PATH.
func withEachSolver(t *testing.T, test func(t *testing.T, ctx context.Context, s *external.Solver)) {
	for _, name := range []string{"highs", "scip", "cbc", "gurobi"} {
		t.Run(name, func(t *testing.T) {
			s, err := external.Find(name)
			if err != nil {
				t.Skip(err)
			}
			if test(t, external.With(t.Context(), s), s); s.Err() != nil {
				t.Error(s.Err())
			}
		})
	}
}

func TestOtherSolversAgreeWithOurs(t *testing.T) {
	withEachSolver(t, func(t *testing.T, ctx context.Context, s *external.Solver) {
		seen := map[model.Status]int{}
		for seed := range 30 {
			rng := testmodels.Seeded(seed)
			m := testmodels.RandomLP(rng, 6, 6)
			if seed%2 == 0 {
				m = testmodels.RandomMIP(rng, 5, 4)
			}
			if seed%6 == 0 {
				testmodels.AddDisjunctions(rng, m)
			}
			ours, theirs := solve.Solve(t.Context(), m, solve.Options{}), solve.Solve(ctx, m, solve.Options{})
			if seen[ours.Status]++; theirs.Status != ours.Status || (ours.Status == model.Optimal && math.Abs(ours.Objective-theirs.Objective) > 1e-5*(1+math.Abs(ours.Objective))) {
				t.Fatalf("seed %d: ours %+v, theirs %+v", seed, ours, theirs)
			}
			if (theirs.Solver == s.Name() || strings.Contains(theirs.Note, s.Name())) != (s.Refuses(m) == "") {
				t.Errorf("seed %d: answered by %q", seed, theirs.Solver)
			}
			a := solve.NewOracle(m, 0).Ask(ctx, solve.Question{})
			if (a.Status == model.Infeasible) != (ours.Status == model.Infeasible) || a.Status == model.Undecided || (a.Status == model.Infeasible && m.Polyhedral() && a.Used == nil) {
				t.Errorf("seed %d: ours %v, their verdict %+v", seed, ours.Status, a)
			}
		}
		if seen[model.Optimal] == 0 || seen[model.Infeasible] == 0 || seen[model.Unbounded] == 0 {
			t.Errorf("the models are too alike: %v", seen)
		}
	})
}

func TestOtherSolversGiveARay(t *testing.T) {
	m := constraints(t, "need: 3 x + 7 y >= 100.123456789012\nspare: x + z <= 90\ncapx: x <= 4\ncapy: 11 y <= 5")
	withEachSolver(t, func(t *testing.T, ctx context.Context, s *external.Solver) {
		if a := solve.NewOracle(m, 0).Ask(ctx, solve.Question{}); a.Status != model.Infeasible || a.Solver != s.Name() || a.Ray == nil || len(a.Used) != 3 {
			t.Errorf("%+v", a)
		}
	})
}

// standIn returns a context with a script in the place of the named solver.
func standIn(t *testing.T, name, script string) (context.Context, *external.Solver) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in is a shell script")
	}
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	s, err := external.Find(path)
	if err != nil {
		t.Fatal(err)
	}
	return external.With(t.Context(), s), s
}

func TestAFailingSolverGivesNoVerdict(t *testing.T) {
	m := constraints(t, "secret: x + y = 3\nGeneral\nx y")
	for _, c := range []struct{ name, script, want string }{
		{"highs", "echo out of memory; kill -SEGV $$", "HiGHS crashed (signal: segmentation fault"},
		{"cbc", "echo cannot read; exit 3", "CBC ended without an answer (exit status 3); its last words were: cannot read"},
		{"gurobi_cl", "echo 'Error 10009: No Gurobi license found'; echo bye; exit 1", "Gurobi has no licence for this: Error 10009"},
		{"scip", "echo nonsense > solution.sol", `SCIP gave an answer that cannot be read: its status is "nonsense"`},
		{"highs", ": > solution.sol", "HiGHS gave an answer that cannot be read"},
		{"cbc", "echo Result - Optimal; echo short > solution.bin", "its values do not fit the model"},
		{"scip", `printf 'solution status: optimal solution found\nobjective value: 0\nx0 7 (obj:0)\n' > solution.sol`, "the point that SCIP gave does not meet the model"},
	} {
		ctx, _ := standIn(t, c.name, c.script)
		if a := solve.NewOracle(m, 0).Ask(ctx, solve.Question{}); a.Status != model.Undecided || !strings.Contains(a.Note, c.want) {
			t.Errorf("%s: %+v", c.script, a)
		}
	}
}

func TestALinearModelIsNeverInfeasibleOnASolversWord(t *testing.T) {
	ctx, _ := standIn(t, "scip", "echo 'solution status: infeasible' > solution.sol")
	if a := solve.NewOracle(constraints(t, "a: x + y >= 3"), 0).Ask(ctx, solve.Question{}); a.Status != model.Feasible {
		t.Errorf("%+v", a)
	}
}

func TestAFalseClaimIsOverruled(t *testing.T) {
	const (
		linear     = "Minimize\n x + 2 y\nSubject To\n a: x + y >= 3\nEnd\n"
		integer    = "Minimize\n x + 2 y\nSubject To\n a: x + y >= 2.5\nGeneral\n x y\nEnd\n"
		infeasible = "echo 'solution status: infeasible' > solution.sol"
		optimal    = `printf 'solution status: optimal solution found\nobjective value: 6\nx1 3 (obj:2)\n' > solution.sol`
		// The second run is the one without the objective.
		unbounded = `if [ -e "$0.ran" ]; then ` + optimal + `; else : > "$0.ran"; echo 'solution status: unbounded' > solution.sol; fi`
	)
	for _, source := range []string{linear, integer} {
		for script, start := range map[string][]float64{infeasible: nil, unbounded: nil, optimal: {2, 1}} {
			ctx, _ := standIn(t, "scip", script)
			r := solve.Solve(ctx, read(t, source), solve.Options{Start: start})
			if r.Status != model.Optimal || r.Objective != 3 || r.Solver != "" || !strings.Contains(r.Note, "SCIP calls the model") {
				t.Errorf("%s on\n%s%+v", script, source, r)
			}
		}
	}
}

func TestOtherSolversOnExtremeCoefficients(t *testing.T) {
	withEachSolver(t, func(t *testing.T, ctx context.Context, _ *external.Solver) {
		for source, want := range map[string]float64{
			"Minimize\n x\nSubject To\n a: 1e-10 x >= 1\nBounds\n x <= 1e12":                                                       1e10,
			"Minimize\n x\nSubject To\n a: 1e-10 x - y >= 1\n b: y - 2 z = 1\nBounds\n x <= 1e12\n 0.5 <= z <= 3.5\nGeneral\n y z": 4e10,
			"Maximize\n x\nSubject To\n a: 1e-10 x <= 1":                                                                           1e10,
			"Maximize\n y\nSubject To\n a: y - 1e-10 x <= 1\nBounds\n x <= 1e12":                                                   101,
			"Minimize\n 1000 b + x\nSubject To\n a: x - 1e9 b <= 0\n d: x >= 1\nBinaries\n b":                                      1001,
		} {
			m := read(t, source+"\nEnd\n")
			if r := solve.Solve(ctx, m, solve.Options{}); r.Status != model.Optimal || math.Abs(r.Objective-want) > 1e-6*want {
				t.Errorf("%s\n%+v, want the optimum %v", source, r, want)
			}
			if a := solve.NewOracle(m, 0).Ask(ctx, solve.Question{}); a.Status != model.Feasible {
				t.Errorf("%s\n%+v", source, a)
			}
		}
	})
}

func TestTheNearestPointAfterASolversWordIsExactIfItCanBe(t *testing.T) {
	for rows, exact := range map[string]bool{"a: x - z = 0\nb: x >= 0.9999999\nc: x <= 1.5": true, "a: x - z = 0\nb: x >= 1.0000008\nc: x <= 1.5": false} {
		m := constraints(t, rows+"\nGeneral\nz")
		point := solve.NewOracle(m, 0).Nearest(t.Context(), solve.Answer{Status: model.Infeasible, Relaxed: []float64{1.2, 1.2}, Solver: "SCIP"})
		if !m.Feasible(point, 1e-6) || m.Feasible(point, 1e-7) != exact {
			t.Errorf("%s: %v", rows, point)
		}
	}
}

func TestCBCIsLimitedByTheClock(t *testing.T) {
	ctx, s := standIn(t, "cbc", `echo "$@"`)
	solve.Solve(ctx, constraints(t, "a: x >= 1"), solve.Options{})
	if err := s.Err(); err == nil || !strings.Contains(err.Error(), "timeMode elapsed seconds") {
		t.Error(err)
	}
}

func TestGurobisAnswersAreRead(t *testing.T) {
	m := read(t, "Minimize\n x + 2 y\nSubject To\n secret: x + y = 3\nGeneral\nx y\nEnd\n")
	for answer, want := range map[string]model.Status{
		`{"SolutionInfo": {"Status": 2, "ObjVal": 3}, "Vars": [{"VarName": "x0", "X": 3}]}`: model.Optimal,
		`{"SolutionInfo": {"Status": 9, "ObjVal": 6}, "Vars": [{"VarName": "x1", "X": 3}]}`: model.Feasible,
		`{"SolutionInfo": {"Status": 9}}`: model.Undecided,
		`{"SolutionInfo": {"Status": 3}}`: model.Infeasible,
		`{"SolutionInfo": {"Status": 4}}`: model.Infeasible,
	} {
		ctx, _ := standIn(t, "gurobi_cl", "grep -q secret model.mps || echo '"+answer+"' > solution.json")
		m := m.Clone()
		if want == model.Infeasible {
			m.Rows[0].Lower, m.Rows[0].Upper = 2.5, 2.5
		}
		if r := solve.Solve(ctx, m, solve.Options{}); r.Status != want || r.Solver != "Gurobi" {
			t.Errorf("%s: %+v", answer, r)
		}
	}
}

func TestAStopEndsTheSolverAndLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	started := filepath.Join(t.TempDir(), "started")
	ctx, s := standIn(t, "highs", ": > '"+started+"'; exec sleep 600")
	t.Setenv("TMPDIR", folder)
	ctx, stop := context.WithCancel(ctx)
	go func() {
		defer stop()
		for _, err := os.Stat(started); err != nil && ctx.Err() == nil; _, err = os.Stat(started) {
			time.Sleep(time.Millisecond)
		}
	}()
	r := solve.Solve(ctx, constraints(t, "a: x >= 1"), solve.Options{})
	if left, _ := os.ReadDir(folder); !r.Stopped || r.Status != model.Undecided || s.Err() != nil || len(left) > 0 {
		t.Errorf("%+v, with the failure %v and the files %v", r, s.Err(), left)
	}
}

func TestAMissingSolverIsNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for name, want := range map[string]string{"gurobi": `no "gurobi_cl" on the PATH`, "glpsol": "give highs, scip, cbc or gurobi", filepath.Join(t.TempDir(), "cbc"): "CBC was not found"} {
		if _, err := external.Find(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
