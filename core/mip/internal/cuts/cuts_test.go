package cuts

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

// randomSystem returns small rows of whole numbers, nearly tight at a fractional point. Its last columns may be continuous.
func randomSystem(rng *rand.Rand) *System {
	const columns = 4
	s, continuous := &System{}, rng.IntN(4)
	for j := range columns {
		upper := float64(1 + rng.IntN(5)/4)
		s.Lower, s.Upper, s.Integer = append(s.Lower, 0), append(s.Upper, upper), append(s.Integer, j < columns-continuous)
		s.X = append(s.X, upper*[]float64{0, 0.25, 0.5, 0.5, 0.5, 0.75, 1}[rng.IntN(7)])
	}
	largest := []int{1, 1, 3, 7}[rng.IntN(4)]
	for range 2 + rng.IntN(6) {
		row := model.Row{Lower: -model.Inf}
		for _, j := range rng.Perm(columns)[:2+rng.IntN(1+largest/2)%3] {
			row.Terms = append(row.Terms, model.Term{Col: j, Coef: float64((1 + rng.IntN(largest)) * (1 - 2*(rng.IntN(5)/4)))})
		}
		row.Upper = math.Ceil(row.Level(s.X))
		if rng.IntN(3) == 0 {
			for k := range row.Terms {
				row.Terms[k].Coef *= -1
			}
			row.Lower, row.Upper = -row.Upper, model.Inf
		}
		s.Rows = append(s.Rows, row)
	}
	s.ModelRows = len(s.Rows)
	return s
}

func (s *System) meets(x []float64, k model.Member) bool {
	var level float64
	var bounds [2]float64
	if k.Kind == model.KindRow {
		level, bounds = s.Rows[k.Index].Level(x), [2]float64{s.Rows[k.Index].Lower, s.Rows[k.Index].Upper}
	} else {
		level, bounds = x[k.Index], [2]float64{s.Lower[k.Index], s.Upper[k.Index]}
	}
	if k.Side == model.Integer {
		return s.Integer[k.Index] && numeric.IsWhole(level)
	}
	return numeric.Direction(k.Side)*(level-bounds[k.Side]) >= 0
}

// counterexample searches the halves from −1 to 2.5 for a point that meets the cut's premises and not the cut.
func (s *System) counterexample(cut Cut, x []float64) []float64 {
	if len(x) == len(s.X) {
		if (&model.Row{Terms: cut.Terms}).Level(x) <= cut.Limit+numeric.FineFeasibility ||
			slices.ContainsFunc(cut.Premises, func(k model.Member) bool { return !s.meets(x, k) }) {
			return nil
		}
		return x
	}
	for value := -1.0; value <= 2.5; value += 0.5 {
		if found := s.counterexample(cut, append(x, value)); found != nil {
			return found
		}
	}
	return nil
}

var families = map[string]func(*Separator){
	"aggregated": func(s *Separator) {
		for i := range s.Rows {
			s.Aggregate(i)
		}
	},
	"cover": func(s *Separator) {
		for i := range s.Rows {
			for _, sign := range [...]float64{1, -1} {
				s.sum.Clear()
				s.addRow(s.sum, i, 1)
				if inequality, _ := s.withVariableBounds(sign, true); s.load(inequality) {
					if cut, ok := s.cover(); ok {
						s.keep(cut)
					}
				}
			}
		}
	},
	// Any multipliers must give a valid cut, not only those of a tableau.
	"gomory":    func(s *Separator) { s.Gomory([]model.Term{{Col: 0, Coef: 1. / 3}, {Col: 1, Coef: -0.5}}, 10) },
	"zero-half": func(s *Separator) { s.ZeroHalf(math.MaxInt64) },
	"clique":    func(s *Separator) { s.Cliques(math.MaxInt64) },
	"tightened": func(s *Separator) { s.Tighten(func(j int) (float64, float64) { return s.Lower[j], s.Upper[j] }) },
}

// A cut may remove no point that meets its premises, and so none of the system.
func TestCutsFollowFromTheirPremises(t *testing.T) {
	const wanted = 150
	for name, separate := range families {
		checked := 0
		for seed := 0; seed < 20_000 && checked < wanted; seed++ {
			s := NewSeparator(randomSystem(testmodels.Seeded(seed)))
			separate(s)
			for _, cut := range s.Found {
				if x := s.counterexample(cut, make([]float64, 0, len(s.X))); x != nil || !cut.Separates(s.X) {
					t.Fatalf("%s, seed %d: %+v removes %v, or not the point %v", name, seed, cut, x, s.X)
				}
				if slices.ContainsFunc(cut.Premises, func(k model.Member) bool { return k.Side == model.Integer && !s.Integer[k.Index] }) {
					t.Fatalf("%s, seed %d: %+v takes a continuous column for an integer", name, seed, cut)
				}
				checked++
			}
		}
		if checked < wanted/5 {
			t.Errorf("%s: only %d cuts were checked", name, checked)
		}
	}
}

// packed returns rows that let no two joined columns sum to more than 1, at the point of halves.
func packed(columns int, edges ...[2]int) *System {
	s := &System{
		Lower: make([]float64, columns), Upper: slices.Repeat([]float64{1}, columns), ModelRows: len(edges),
		Integer: slices.Repeat([]bool{true}, columns), X: slices.Repeat([]float64{0.5}, columns),
	}
	for _, e := range edges {
		s.Rows = append(s.Rows, model.Row{Lower: -model.Inf, Upper: 1, Terms: []model.Term{{Col: e[0], Coef: 1}, {Col: e[1], Coef: 1}}})
	}
	return s
}

func found(family string, system *System) []Cut {
	s := NewSeparator(system)
	families[family](s)
	return s.Found
}

// states reports whether the cut is a multiple of coefs·x ≤ limit.
func (c Cut) states(limit float64, coefs ...float64) bool {
	dense := make([]float64, len(coefs))
	for _, t := range c.Terms {
		dense[t.Col] = t.Coef
	}
	scale := dense[0] / coefs[0]
	return scale > 0 && slices.EqualFunc(append(dense, c.Limit), append(coefs, limit), func(a, b float64) bool { return math.Abs(a-scale*b) < 1e-8 })
}

func TestKnownCuts(t *testing.T) {
	complete := func() *System {
		return packed(4, [2]int{0, 1}, [2]int{0, 2}, [2]int{0, 3}, [2]int{1, 2}, [2]int{1, 3}, [2]int{2, 3})
	}
	// A demand of 3 is met by a flow that needs a switch with a big M.
	flow := &System{
		Lower: []float64{0, 0}, Upper: []float64{1, model.Inf}, Integer: []bool{true, false}, X: []float64{3e-6, 3}, ModelRows: 2,
		Rows: []model.Row{
			{Lower: 3, Upper: model.Inf, Terms: []model.Term{{Col: 1, Coef: 1}}},
			{Lower: -model.Inf, Terms: []model.Term{{Col: 1, Coef: 1}, {Col: 0, Coef: -1e6}}},
		},
	}
	for _, c := range []struct {
		family string
		system *System
		limit  float64
		coefs  []float64
	}{
		{"clique", complete(), 1, []float64{1, 1, 1, 1}},
		{"zero-half", packed(5, [2]int{0, 1}, [2]int{1, 2}, [2]int{2, 3}, [2]int{3, 4}, [2]int{4, 0}), 2, []float64{1, 1, 1, 1, 1}},
		{"aggregated", flow, -1, []float64{-1, 0}},
	} {
		if cuts := found(c.family, c.system); !slices.ContainsFunc(cuts, func(cut Cut) bool { return cut.states(c.limit, c.coefs...) }) {
			t.Errorf("%s: found only %+v", c.family, cuts)
		}
	}
	// Three continuous columns can all be a half, so no clique may have them all.
	system := complete()
	system.Integer = []bool{false, false, false, true}
	for _, cut := range found("clique", system) {
		if len(cut.Terms) != 3 {
			t.Errorf("%+v has three continuous columns", cut)
		}
	}
}

func TestNoCutWhereNoneIsSafe(t *testing.T) {
	single := func(x, limit, lower float64, terms ...model.Term) *System {
		return &System{
			Lower: []float64{lower, -model.Inf}, Upper: []float64{model.Inf, model.Inf}, Integer: []bool{true, false}, X: []float64{x, 0},
			Rows: []model.Row{{Lower: -model.Inf, Upper: limit, Terms: terms}}, ModelRows: 1,
		}
	}
	x := model.Term{Coef: 1}
	if len(found("aggregated", single(2.5, 2.5, 0, x))) == 0 {
		t.Error("x ≤ 2.5 was not rounded")
	}
	for name, system := range map[string]*System{
		"a whole point":                     single(2, 2.5, 0, x),
		"a limit within the tolerance of 3": single(2.5, 3-1e-7, 0, model.Term{Coef: 1}),
		"a limit too large to trust":        single(1e12+0.5, 1e12+0.5, 0, x),
		"a free continuous column":          single(2.5, 2.5, 0, x, model.Term{Col: 1, Coef: 1}),
	} {
		if cuts := found("aggregated", system); len(cuts) > 0 {
			t.Errorf("%s: %+v", name, cuts)
		}
	}
}

func TestSelectSkipsParallelCutsAndKeepsToItsLimits(t *testing.T) {
	cut := func(efficacy float64, coefs ...float64) Cut {
		return Cut{Efficacy: efficacy, Terms: []model.Term{{Col: 0, Coef: coefs[0]}, {Col: 1, Coef: coefs[1]}}}
	}
	cuts := []Cut{cut(1, 1, 1.01), cut(3, 1, 1), cut(2, 1, -1)}
	for _, c := range []struct {
		limit, terms int
		want         []int
	}{{3, 100, []int{1, 2}}, {1, 100, []int{1}}, {3, 2, []int{1}}} {
		if got := Select(cuts, 2, c.limit, c.terms); !slices.Equal(got, c.want) {
			t.Errorf("%d cuts of %d terms: %v, want %v", c.limit, c.terms, got, c.want)
		}
	}
}
