package format_test

import (
	"math"
	"strings"
	"testing"

	"infeas/core/farkas"
	"infeas/core/format"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

// Whatever order and units a file gives its rows in, the verdict is the same.
func TestReorderingAndRescalingRowsKeepsTheVerdict(t *testing.T) {
	seen := map[model.Status]int{}
	for seed := range 600 {
		rng := testmodels.Seeded(seed)
		m := testmodels.RandomLP(rng, 8, 6)
		want := farkas.Decide(t.Context(), m, farkas.Options{}).Status
		seen[want]++

		other := m.Clone()
		rng.Shuffle(len(other.Rows), func(a, b int) { other.Rows[a], other.Rows[b] = other.Rows[b], other.Rows[a] })
		for i := range other.Rows {
			rescale(&other.Rows[i], float64(1-2*rng.IntN(2)), math.Pow10(rng.IntN(10)))
		}
		var file strings.Builder
		if _, err := format.Write(&file, other, format.Kind(seed%2)); err != nil {
			t.Fatal(err)
		}
		back, _, err := read(t, file.String(), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := farkas.Decide(t.Context(), back, farkas.Options{}).Status; got != want {
			t.Errorf("seed %d: %v became %v\n%s", seed, want, got, file.String())
		}
	}
	if seen[model.Feasible] < 100 || seen[model.Infeasible] < 100 {
		t.Errorf("too few of one verdict: %v", seen)
	}
}

// rescale multiplies the row by sign × size / 1000, which keeps short decimals exact.
func rescale(row *model.Row, sign, size float64) {
	scaled := func(v float64) float64 { return v * sign * size / 1000 }
	terms := make([]model.Term, len(row.Terms))
	for at, t := range row.Terms {
		terms[at] = model.Term{Col: t.Col, Coef: scaled(t.Coef)}
	}
	a, b := scaled(row.Lower), scaled(row.Upper)
	row.Terms, row.Lower, row.Upper = terms, min(a, b), max(a, b)
}
