package farkas_test

import (
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"infeas/core/farkas"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

func TestCheckRefusesWhatDoesNotAddUp(t *testing.T) {
	const text = "d: x + 3 y >= 30\nBounds\nx <= 5\ny <= 5"
	for name, c := range map[string]struct {
		exact  bool
		tamper func(*model.Model, *farkas.Certificate)
		want   string
	}{
		"a missing term":    {false, func(_ *model.Model, c *farkas.Certificate) { c.Terms = c.Terms[:2] }, "column y does not cancel"},
		"a loose sum":       {false, func(_ *model.Model, c *farkas.Certificate) { c.Terms[1].Multiplier *= 1 + 2e-9 }, "column x does not cancel"},
		"a wrong sign":      {false, func(_ *model.Model, c *farkas.Certificate) { c.Terms[0].Multiplier = -1 }, "wrong sign"},
		"not a number":      {false, func(_ *model.Model, c *farkas.Certificate) { c.Terms[1].Multiplier = math.NaN() }, "wrong sign"},
		"a repeated term":   {false, func(_ *model.Model, c *farkas.Certificate) { c.Terms = append(c.Terms, c.Terms[2]) }, "repeated"},
		"another model":     {false, func(_ *model.Model, c *farkas.Certificate) { c.Terms[0].Member.Index = 9 }, "not a bound"},
		"a false gap":       {false, func(_ *model.Model, c *farkas.Certificate) { c.Gap++ }, "the gap is 10"},
		"no gap":            {false, func(m *model.Model, _ *farkas.Certificate) { m.Rows[0].Lower = 20 }, "not positive"},
		"an absent bound":   {false, func(m *model.Model, _ *farkas.Certificate) { m.Columns[0].Upper = model.Inf }, "no finite bound"},
		"a conditional row": {false, func(m *model.Model, _ *farkas.Certificate) { m.Rows[0].When = &model.Indicator{} }, "condition"},
		"a quadratic row":   {false, func(m *model.Model, _ *farkas.Certificate) { m.Rows[0].Quad = []model.QuadTerm{{Coef: 1}} }, "tangent"},
		"no exact gap":      {true, func(m *model.Model, _ *farkas.Certificate) { m.Rows[0].Lower = 20 }, "not positive"},
		"an inexact sum":    {true, func(_ *model.Model, c *farkas.Certificate) { c.Terms[1].Exact = big.NewRat(1-1e18, 1e18) }, "column x does not cancel"},
	} {
		m := parse(text)
		certificate := farkas.Decide(t.Context(), m, farkas.Options{Exact: c.exact}).Certificate
		c.tamper(m, certificate)
		if err := certificate.Check(m); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestCertifyMendsRays(t *testing.T) {
	const free = "\nBounds\nx free\ny free\nz free"
	for name, c := range map[string]struct {
		text    string
		ray     []float64
		members []string
	}{
		"noise":         {"a: x >= 2\nb: x <= 1\nc: x + y >= 0" + free, []float64{1, -1, 1e-17}, []string{"a@lower b@upper"}},
		"few digits":    {"a: x >= 2\nb: 3 x <= 1" + free, []float64{1, -0.3333}, []string{"a@lower b@upper"}},
		"two conflicts": {"a: x >= 2\nb: x <= 1\nc: y >= 2\nd: y <= 1" + free, []float64{1, -1, 1, -1}, []string{"a@lower b@upper", "c@lower d@upper"}},
		"a lost row":    {"a: x + y >= 2\nb: x + 1.000000000001 y <= 1\nc: y >= -7" + free, []float64{1, -1, 0}, []string{"a@lower b@upper c@lower"}},
		"a wrong tiny sign": {
			"a: x + y >= 2\nb: x + 1.000000000001 y <= 1\nc: y <= 9\nd: y - z >= 0\ne: z >= -5" + free,
			[]float64{1, -1, -1e-13, 0, 0}, []string{"a@lower b@upper d@lower e@lower"},
		},
		"no such proof": {"a: x + y >= 2\nb: x + 1.000000000001 y <= 1" + free, []float64{1, -1}, nil},
		"no gap":        {"a: x >= 1\nb: x <= 1" + free, []float64{1, -1}, nil},
		"no rows":       {"a: x >= 2\nb: x <= 1" + free, []float64{0, 0}, nil},
		"a short ray":   {"a: x >= 2\nb: x <= 1" + free, []float64{1}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			m := parse(c.text)
			certificate, err := farkas.Certify(t.Context(), m, c.ray)
			if (err != nil) != (c.members == nil) {
				t.Fatalf("got %+v, %v", certificate, err)
			}
			if err != nil {
				return
			}
			if !slices.Contains(c.members, names(m, certificate)) || certificate.Check(m) != nil {
				t.Fatalf("got %+v", certificate)
			}
			proved, _ := farkas.Prove(t.Context(), m, certificate)
			addsUp(t, m, proved)
		})
	}
}

func TestStepsAreRunningSums(t *testing.T) {
	for seed := range 300 {
		rng := testmodels.Seeded(seed)
		m := testmodels.RandomLP(rng, 10, 8)
		c := farkas.Decide(t.Context(), m, farkas.Options{}).Certificate
		if c == nil {
			continue
		}
		steps := c.Steps(m)
		if last := steps.At(len(c.Terms) - 1); len(last.Left) > 0 || math.Abs(last.Right-c.Gap) > 1e-9 {
			t.Fatalf("seed %d: the last step is %+v", seed, last)
		}
		for _, step := range rng.Perm(len(c.Terms)) {
			rest := make([]float64, len(m.Columns))
			for _, term := range steps.Terms()[:step+1] {
				coefficients, _ := term.Inequality(m)
				for _, a := range coefficients {
					rest[a.Col] += term.Multiplier * a.Coef
				}
			}
			for _, a := range steps.At(step).Left {
				rest[a.Col] -= a.Coef
			}
			if slices.Max(rest) > 1e-9 || slices.Min(rest) < -1e-9 {
				t.Fatalf("seed %d: step %d is off by %v", seed, step, rest)
			}
		}
	}
}
