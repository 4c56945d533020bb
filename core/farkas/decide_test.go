package farkas_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"infeas/core/farkas"
	"infeas/core/format"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

// rescaled multiplies rows and columns by powers of ten, exactly in decimal, and shuffles the rows.
func rescaled(rng *rand.Rand, m *model.Model, spread int) *model.Model {
	times := func(v float64, power int) float64 {
		if math.IsInf(v, 0) {
			return v
		}
		product, _ := new(big.Rat).Mul(spelled(v), spelled(math.Pow10(power))).Float64()
		return product
	}
	m, powers := m.Clone(), make([]int, len(m.Columns))
	for j := range m.Columns {
		column := &m.Columns[j]
		powers[j] = rng.IntN(2*spread+1) - spread
		column.Lower, column.Upper = times(column.Lower, -powers[j]), times(column.Upper, -powers[j])
	}
	for i := range m.Rows {
		row, power := &m.Rows[i], rng.IntN(2*spread+1)-spread
		row.Lower, row.Upper, row.Terms = times(row.Lower, power), times(row.Upper, power), slices.Clone(row.Terms)
		for place, term := range row.Terms {
			row.Terms[place].Coef = times(term.Coef, power+powers[term.Col])
		}
	}
	rng.Shuffle(len(m.Rows), func(a, b int) { m.Rows[a], m.Rows[b] = m.Rows[b], m.Rows[a] })
	return m
}

func TestVerdictsCarryEvidenceAndSurviveRescaling(t *testing.T) {
	seen := map[model.Status]int{}
	for seed := range 2000 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := testmodels.Seeded(seed)
			m := testmodels.RandomLP(rng, 14, 14)
			status := evidenced(t, m).Status
			if other := evidenced(t, rescaled(rng, m, 4)).Status; other != status {
				t.Fatalf("%v, but %v once rescaled", status, other)
			}
			seen[status]++
		})
	}
	if seen[model.Feasible] < 100 || seen[model.Infeasible] < 100 {
		t.Errorf("too one-sided a sample: %v", seen)
	}
}

func TestSmallCases(t *testing.T) {
	for name, c := range map[string]struct {
		text, members string
		gap, margin   float64
	}{
		"bounds take part": {"d: x + y = 12\nBounds\nx <= 5\ny <= 5", "d@lower x@upper y@upper", 2, 0},
		"crossed bounds":   {"r: x >= 0\nBounds\n7 <= x <= 3", "x@lower x@upper", 4, 0},
		"barely crossed":   {"r: x >= 0\nBounds\n0.30000000000000004 <= x <= 0.3", "x@lower x@upper", 4e-17, 2.8e-17},
		"an empty row":     {"none: 0 x >= 3", "none@lower", 3, 0},
		"the larger gap":   {"a: x <= 4\nb: x <= 2\nBounds\nx >= 5", "b@upper x@lower", 3, 0},
		"within tolerance": {"a: x + y >= 1.0000004\nb: x + y <= 1", "a@lower b@upper", 4e-7, 2e-7},
		"far within it":    {"a: x + y >= 1.00000000002\nb: x + y <= 1", "a@lower b@upper", 2e-11, 1e-11},
		"just beyond it":   {"a: x + y >= 1.000003\nb: x + y <= 1", "a@lower b@upper", 3e-6, 0},
		"a faint conflict beside a clear one": {
			"a: x >= 1.0000001\nb: x <= 1\nc: u - v >= 1\nd: v - w >= 1\ne: w - u >= 1\nBounds\nu free\nv free\nw free", "a@lower b@upper", 1e-7, 0,
		},
	} {
		t.Run(name, func(t *testing.T) {
			m := parse(c.text)
			v := evidenced(t, m)
			if v.Status != model.Infeasible || names(m, v.Certificate) != c.members || math.Abs(v.Certificate.Gap-c.gap) > 1e-9*c.gap {
				t.Fatalf("%v with %+v", v.Status, v.Certificate)
			}
			if v.Borderline != (c.margin > 0) || math.Abs(v.Margin-c.margin) > 0.01*c.margin+5e-14 {
				t.Errorf("borderline %v with margin %g", v.Borderline, v.Margin)
			}
		})
	}
}

func TestRoundingAloneIsNoConflict(t *testing.T) {
	for _, text := range []string{
		"sum: x + y = 0.3\nBounds\nx = 0.1\ny = 0.2",
		"a: 0.1 x + 0.2 y = 0.7\nb: 0.3 x + 0.6 y = 2.1\nc: 3 x = 1",
		"a: x + y = 123456789012.3\nBounds\nx = 123456789012.2\ny = 0.1",
	} {
		if v := evidenced(t, parse(text)); v.Status != model.Feasible {
			t.Errorf("%s is %v", text, v.Status)
		}
	}
}

// The rows cancel to one part in 10^digits, yet they meet far away.
func TestNearlyParallelRowsAreNeverInfeasible(t *testing.T) {
	for digits := 6; digits <= 15; digits++ {
		m := parse("a: x - y >= 1\nb: x - 1." + strings.Repeat("0", digits-1) + "1 y <= 0")
		v := farkas.Decide(t.Context(), m, farkas.Options{})
		if v.Status == model.Infeasible || (digits <= 10 && v.Status != model.Feasible) {
			t.Errorf("%d digits: %v", digits, v.Status)
		}
	}
}

func TestTinyMultipliersAreKept(t *testing.T) {
	const links = 12
	text, free := "start: x0 - 0.001 x1 >= 1\ncap: x0 <= 0\n", "Bounds\nx0 free\n"
	for k := 1; k < links; k++ {
		text += fmt.Sprintf("link%d: x%d - 0.001 x%d >= 0\n", k, k, k+1)
		free += fmt.Sprintf("x%d free\n", k)
	}
	m := parse(text + free)
	v := farkas.Decide(t.Context(), m, farkas.Options{})
	if v.Certificate == nil || len(v.Certificate.Terms) != links+2 || v.Certificate.Check(m) != nil {
		t.Fatalf("got %+v", v)
	}
}

func TestInfiniteBoundCannotBeMet(t *testing.T) {
	m := parse("r: x >= 0")
	m.Columns[0].Lower = model.Inf
	if v := farkas.Decide(t.Context(), m, farkas.Options{}); v.Status != model.Infeasible || !strings.Contains(v.Note, "column x (lower)") {
		t.Fatalf("got %+v", v)
	}
}

func TestBeyondLinear(t *testing.T) {
	const cycle = "ab: a + b = 1\nbc: b + c = 1\nac: a + c = 1\n"
	for name, c := range map[string]struct {
		text    string
		status  model.Status
		members string
	}{
		"only integers break it":   {cycle + "Binaries\na b c", model.Infeasible, ""},
		"the relaxation breaks it": {"r: a + b >= 3\nBinaries\na b", model.Infeasible, "r@lower a@upper b@upper"},
		"an integer point":         {"r: 2 a + 3 b = 7\nGenerals\na b", model.Feasible, ""},
		"an indicator is off":      {"when: z = 1 -> x <= 3\nneed: x >= 5\nBinaries\nz", model.Feasible, ""},
		"a disc":                   {"disc: [ x ^ 2 + y ^ 2 ] <= 2\nline: x + y >= 4\nBounds\nx free\ny free", model.Infeasible, "disc@upper line@lower"},
	} {
		t.Run(name, func(t *testing.T) {
			m := parse(c.text)
			v := farkas.Decide(t.Context(), m, farkas.Options{})
			switch {
			case v.Status != c.status || (v.Certificate != nil) != (c.members != ""):
				t.Fatalf("got %+v", v)
			case v.Status == model.Feasible && !m.Feasible(v.Point, model.DefaultTolerance):
				t.Errorf("the point is %v", v.Point)
			case v.Certificate != nil && (names(m, v.Certificate) != c.members || v.Certificate.Check(m) != nil):
				t.Errorf("the certificate is %+v", v.Certificate)
			case v.Status == model.Infeasible && v.Certificate == nil && !m.Continuous().Feasible(v.Relaxed, 1e-9):
				t.Errorf("the fractional point is %v", v.Relaxed)
			}
		})
	}
}

func TestTangentsHaveNoExactProof(t *testing.T) {
	m := parse("disc: [ x ^ 2 ] <= 1\nline: x >= 2")
	v := farkas.Decide(t.Context(), m, farkas.Options{Exact: true})
	if _, err := farkas.Prove(t.Context(), m, v.Certificate); !errors.Is(err, farkas.ErrTangent) || v.Certificate.Exact || v.Note == "" {
		t.Fatalf("got %v and %+v", err, v)
	}
}

func TestSessionAgreesWithFreshVerdicts(t *testing.T) {
	for seed := range 150 {
		rng := testmodels.Seeded(seed)
		m := testmodels.RandomLP(rng, 10, 6)
		before, members, session := m.Clone(), m.Members(), farkas.NewSession(m, farkas.Options{})
		for range len(members) {
			if k := members[rng.IntN(len(members))]; session.Model().Has(k) {
				session.Drop(k)
			} else {
				session.Restore(k)
			}
			if warm, cold := session.Test(t.Context()), evidenced(t, session.Model()); warm.Status != cold.Status {
				t.Fatalf("seed %d: %v, but afresh %v", seed, warm.Status, cold.Status)
			}
		}
		if session.Restore(members...); !reflect.DeepEqual(m, before) || !reflect.DeepEqual(session.Model(), before) {
			t.Fatalf("seed %d: the model has changed", seed)
		}
	}
}

// storage is a store that is refilled too slowly for five hours of high load, which propagation cannot show.
func storage(hours, peak int) *model.Model {
	var rows, bounds strings.Builder
	for t := range hours {
		load := 50
		if t >= peak && t < peak+5 {
			load = 122
		}
		fmt.Fprintf(&rows, "balance%d: gas%[1]d + out%[1]d - in%[1]d = %d\n", t, load)
		fmt.Fprintf(&rows, "store%d: level%[1]d - level%d - 0.95 in%[1]d + 1.05 out%[1]d = 0\n", t, (t+hours-1)%hours)
		fmt.Fprintf(&bounds, "gas%d <= 100\nin%[1]d <= 30\nout%[1]d <= 30\nlevel%[1]d <= 100\n", t)
	}
	return parse(rows.String() + "Bounds\n" + bounds.String())
}

func TestLocalTroubleInLargeModel(t *testing.T) {
	if v := evidenced(t, storage(3000, 1700)); v.Status != model.Infeasible || len(v.Certificate.Terms) != 22 {
		t.Errorf("got %+v", v)
	}
	if v := evidenced(t, storage(3000, -9)); v.Status != model.Feasible {
		t.Errorf("without the peak: %v", v.Status)
	}
}

func TestStoppedWorkClaimsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if v := farkas.Decide(ctx, storage(24, 3), farkas.Options{}); v.Status != model.Undecided || !v.Stopped {
		t.Fatalf("got %+v", v)
	}
}

func TestCollections(t *testing.T) {
	for folder, want := range map[string]model.Status{"netlib-infeasible": model.Infeasible, "chinneck": model.Infeasible, "netlib-feasible": model.Feasible} {
		paths, _ := filepath.Glob(testmodels.Path(t, folder, "*.gz"))
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) {
				m, _, err := format.ReadFile(t.Context(), path, format.Options{})
				if err != nil {
					t.Fatal(err)
				}
				v := farkas.Decide(t.Context(), m, farkas.Options{Exact: true})
				if v.Status != want || v.Note != "" {
					t.Fatalf("%v: %s", v.Status, v.Note)
				}
				if want == model.Infeasible && (!v.Certificate.Exact || v.Certificate.Check(m) != nil) {
					t.Errorf("no exact proof: %v", v.Certificate.Check(m))
				}
				if name := filepath.Base(path); v.Borderline != (name == "cplex2.mps.gz" || name == "INF2-SHARE1B.mps.gz") {
					t.Errorf("borderline is %v", v.Borderline)
				}
			})
		}
	}
}

func BenchmarkDecideLocalTrouble(b *testing.B) {
	m := storage(20_000, 12_345)
	for b.Loop() {
		farkas.Decide(b.Context(), m, farkas.Options{})
	}
}
