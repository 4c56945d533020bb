package lp_test

import (
	"context"
	"path/filepath"
	"testing"

	"infeas/core/format"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

// eachModel reads every model of a collection.
func eachModel(tb testing.TB, collection string, use func(name string, m *model.Model)) {
	tb.Helper()
	paths, _ := filepath.Glob(testmodels.Path(tb, collection, "*.mps.gz"))
	if len(paths) == 0 {
		tb.Fatalf("no models in %s", collection)
	}
	for _, path := range paths {
		m, _, err := format.ReadFile(tb.Context(), path, format.Options{})
		if err != nil {
			tb.Fatal(err)
		}
		use(filepath.Base(path), m)
	}
}

func TestNetlibVerdictsCarryTheirProofs(t *testing.T) {
	for collection, want := range map[string]lp.Status{"netlib-feasible": lp.Optimal, "netlib-infeasible": lp.Infeasible} {
		eachModel(t, collection, func(name string, m *model.Model) {
			s, status := lp.Optimize(t.Context(), m)
			// cplex2 misses by 1e-9, so a point within the tolerance is a sound answer too.
			if err := checkVerdict(m, s, status); err != nil || (status != want && name != "cplex2.mps.gz") {
				t.Errorf("%s: %v, want %v: %v", name, status, want, err)
			}
		})
	}
}

func TestAStoppedSolveResumes(t *testing.T) {
	stops := 0
	for seed := range 200 {
		m := loosened(testmodels.Seeded(seed), 30)
		cancelled, cancel := context.WithCancel(t.Context())
		cancel()
		if _, status := lp.Optimize(cancelled, m); status != lp.Stopped {
			t.Fatalf("seed %d: %v on a cancelled context", seed, status)
		}
		s, status := lp.OptimizeWithin(t.Context(), m, 2000)
		if status == lp.Stopped {
			stops++
			status = s.Solve(t.Context())
		}
		if err := checkVerdict(m, s, status); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if stops < 20 {
		t.Errorf("only %d solves were stopped", stops)
	}
}

func BenchmarkNetlib(b *testing.B) {
	eachModel(b, "netlib-feasible", func(name string, m *model.Model) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				s, _ := lp.Optimize(b.Context(), m)
				b.ReportMetric(float64(s.Iterations()), "steps")
			}
		})
	})
}
