package relax_test

import (
	"cmp"
	"context"
	"math"
	"slices"
	"testing"

	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/solve"
	"infeas/internal/lists"
	"infeas/internal/testmodels"
)

var testedLevels = []float64{2, 0, -1}

// ranked gives a case random priorities, and now and then the relative scale.
func ranked(seed int, m *model.Model, o relax.Options) relax.Options {
	rng := testmodels.Seeded(seed + 1000)
	o.Priorities, o.Relative = model.NewTable(m, 0), rng.IntN(2) == 0
	for _, k := range m.Members() {
		if k.Side.IsBound() && seed%5 > 0 {
			o.Priorities.Set(k, testedLevels[rng.IntN(len(testedLevels))])
		}
	}
	return o
}

// unscaled returns the options with the scale written into the weights.
func unscaled(m *model.Model, o relax.Options) relax.Options {
	o.Weights = o.Weights.Clone()
	for _, k := range movable(m, o) {
		if size := max(1, math.Abs(m.Bound(k))); o.Relative {
			o.Weights.Set(k, o.Weights.At(k)/[...]float64{size, size, size * size, 1}[o.Metric])
		}
	}
	o.Relative = false
	return o
}

// atLevel lists the weighted members of one priority.
func atLevel(m *model.Model, o relax.Options, priority float64) []model.Member {
	return lists.Keep(movable(m, o), func(k model.Member) bool { return o.Priorities.At(k) == priority && o.Weights.At(k) > 0 })
}

// standing returns what a point is ranked by: the metric of each level, or if fair its sums of the k largest w·v.
func standing(m *model.Model, o relax.Options, point []float64) (numbers []float64) {
	for _, priority := range testedLevels {
		members := atLevel(m, o, priority)
		missed := lists.Keep(m.Violations(point, 1e-7), func(v model.Violation) bool { return slices.Contains(members, v.Member) })
		if !o.Fair {
			numbers = append(numbers, metricOf(o, missed))
			continue
		}
		sizes := lists.Map(missed, func(v model.Violation) float64 { return -metricOf(o, []model.Violation{v}) })
		slices.Sort(sizes)
		for k := range members {
			numbers = append(numbers, -lists.Sum(sizes[:min(k+1, len(sizes))], func(y float64) float64 { return y }))
		}
	}
	return numbers
}

func compareStandings(a, b []float64) int {
	return slices.CompareFunc(a, b, func(x, y float64) int {
		if near(x, y) {
			return 0
		}
		return cmp.Compare(x, y)
	})
}

// sequence is a model with a column for each move, solved for one linear goal after another, each held by a row.
type sequence struct {
	*model.Model
	amount map[model.Member]int
	optima []float64
}

func newSequence(m *model.Model, o relax.Options) *sequence {
	s := &sequence{Model: m.WithoutObjective(), amount: map[model.Member]int{}}
	for _, k := range movable(m, o) {
		terms, outward := []model.Term{{Col: k.Index, Coef: 1}}, [...]float64{-1, 1}[k.Side]
		if k.Kind == model.KindRow {
			terms = m.Rows[k.Index].Terms
		}
		s.Drop(k)
		s.amount[k] = s.column(o.Caps.At(k))
		terms = lists.Map(terms, func(t model.Term) model.Term { return model.Term{Col: t.Col, Coef: outward * t.Coef} })
		s.atMost(outward*m.Bound(k), append(terms, model.Term{Col: s.amount[k], Coef: -1})...)
	}
	return s
}

func (s *sequence) column(upper float64) int {
	s.Columns = append(s.Columns, model.Column{Upper: upper})
	return len(s.Columns) - 1
}

func (s *sequence) atMost(bound float64, terms ...model.Term) {
	s.Rows = append(s.Rows, model.Row{Lower: -model.Inf, Upper: bound, Terms: terms})
}

func (s *sequence) minimise(t *testing.T, goal []model.Term) solve.Result {
	m := s.Clone()
	for _, term := range goal {
		m.Columns[term.Col].Cost = term.Coef
	}
	result := solve.Solve(t.Context(), m, solve.Options{Tolerance: 1e-8})
	s.optima = append(s.optima, result.Objective)
	s.atMost(result.Objective+1e-9, goal...)
	return result
}

// largest returns the sum of the k largest w·v, as k·t + Σ (w·v − t)⁺.
func (s *sequence) largest(k int, sizes []model.Term) []model.Term {
	threshold := s.column(model.Inf)
	goal := []model.Term{{Col: threshold, Coef: float64(k)}}
	for _, size := range sizes {
		excess := s.column(model.Inf)
		s.atMost(0, size, model.Term{Col: threshold, Coef: -1}, model.Term{Col: excess, Coef: -1})
		goal = append(goal, model.Term{Col: excess, Coef: 1})
	}
	return goal
}

// levels minimises each level in turn, and reports whether every solve had an optimum.
func (s *sequence) levels(t *testing.T, m *model.Model, o relax.Options) bool {
	for _, priority := range testedLevels {
		sizes := lists.Map(atLevel(m, o, priority), func(k model.Member) model.Term { return model.Term{Col: s.amount[k], Coef: o.Weights.At(k)} })
		goals := 1
		if o.Fair {
			goals = len(sizes)
		}
		for k := range goals {
			goal := sizes
			if o.Metric == relax.Max {
				goal = s.largest(k+1, sizes)
			}
			if s.minimise(t, goal).Status != model.Optimal {
				return false
			}
		}
	}
	return true
}

// rankedRepair returns the checked and optimal repair, or nil if there is none.
func rankedRepair(t *testing.T, m *model.Model, o relax.Options) *relax.Repair {
	t.Helper()
	r := mustRepair(t, m, unscaled(m, o), relax.Solve(t.Context(), m, o))
	if r == nil {
		return nil
	}
	plain := unscaled(m, o)
	plain.Fair = false
	values := standing(m, plain, r.Point)
	for _, level := range r.Levels {
		if want := values[slices.Index(testedLevels, float64(level.Priority))]; !level.Optimal || !near(level.Value, want) {
			t.Fatalf("%+v, but its moves cost %v", level, want)
		}
	}
	return r
}

// linearKinds are the repairs that a sequence of linear goals describes.
var linearKinds = map[string]relax.Options{"sum": {}, "max": {Metric: relax.Max}, "fair": {Metric: relax.Max, Fair: true}}

func TestPrioritiesAndFairnessAgreeWithASequenceOfSolves(t *testing.T) {
	for name, kind := range linearKinds {
		t.Run(name, func(t *testing.T) {
			forSeeds(t, 150, []relax.Metric{kind.Metric}, func(t *testing.T, seed int, metric relax.Metric) {
				m, o := randomCase(seed, 7, 4)
				if seed%3 == 0 && len(m.Columns) > 0 {
					m.Columns[0].Integer, m.Columns[0].Lower, m.Columns[0].Upper = true, -2, 3
					o.Weights.Columns[0] = [2]float64{relax.Never, relax.Never}
				}
				o = ranked(seed, m, o)
				o.Metric, o.Fair, o.Objective = metric, kind.Fair, relax.Objective(seed%2)
				r, plain := rankedRepair(t, m, o), unscaled(m, o)
				s := newSequence(m, plain)
				if exists := s.minimise(t, nil).Status == model.Optimal && s.levels(t, m, plain); exists != (r != nil) {
					t.Fatalf("%+v, but the sequence ends with %v", r, s.optima)
				} else if !exists {
					return
				}
				if got := standing(m, plain, r.Point); compareStandings(got, s.optima[1:]) != 0 {
					t.Fatalf("got %v, want %v", got, s.optima[1:])
				}
				costs := lists.Of(len(m.Columns), func(j int) model.Term { return model.Term{Col: j, Coef: sense(m) * m.Columns[j].Cost} })
				if want := s.minimise(t, costs); o.Objective == relax.Then &&
					(r.Unbounded != (want.Status == model.Unbounded) || !r.Unbounded && !near(r.Objective-m.Offset, sense(m)*want.Objective)) {
					t.Fatalf("%+v, want the objective %v (%v)", r, sense(m)*want.Objective, want.Status)
				}
			})
		})
	}
}

func TestPrioritiesUnderSquaredAgreeWithOneRepairAfterAnother(t *testing.T) {
	forSeeds(t, 150, []relax.Metric{relax.Squared}, func(t *testing.T, seed int, metric relax.Metric) {
		m, o := randomCase(seed, 7, 4)
		o = ranked(seed, m, o)
		o.Metric, o.Objective = metric, relax.Objective(seed%2)
		r, plain := rankedRepair(t, m, o), unscaled(m, o)
		if r == nil {
			return
		}
		var want []float64
		caps := o.Caps.Clone()
		for _, priority := range testedLevels {
			one := relax.Options{Metric: metric, Weights: plain.Weights.Clone(), Caps: caps}
			for _, k := range movable(m, o) {
				if o.Priorities.At(k) != priority {
					one.Weights.Set(k, 0)
				}
			}
			least := relax.Solve(t.Context(), m, one).Repair
			want = append(want, least.Value)
			for _, k := range atLevel(m, o, priority) {
				caps.Set(k, min(caps.At(k), max(0, [...]float64{-1, 1}[k.Side]*(m.Level(k, least.Point)-m.Bound(k)))+1e-8))
			}
		}
		if got := standing(m, plain, r.Point); compareStandings(got, want) != 0 {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestPrioritiesUnderCountAgreeWithBruteForce(t *testing.T) {
	forSeeds(t, 160, []relax.Metric{relax.Count}, func(t *testing.T, seed int, metric relax.Metric) {
		seed += 3120 // in 3179 and 3263 only another choice at a higher level leaves the objective unbounded
		m, o := randomCase(seed, 5, 3)
		o = ranked(seed, m, o)
		o.Metric, o.Objective = metric, relax.Objective(seed%2)
		var want []float64
		for _, subset := range subsets(lists.Keep(movable(m, o), func(k model.Member) bool { return o.Weights.At(k) > 0 })) {
			counts := lists.Map(testedLevels, func(priority float64) float64 {
				return lists.Sum(lists.Keep(subset, func(k model.Member) bool { return o.Priorities.At(k) == priority }), o.Weights.At)
			})
			if want != nil && compareStandings(counts, want[:len(counts)]) > 0 {
				continue
			}
			best := solve.Solve(t.Context(), opened(m, o, subset), solve.Options{})
			if counts = append(counts, sense(m)*best.Objective); best.Status == model.Unbounded {
				counts[len(testedLevels)] = -model.Inf
			}
			if best.Status != model.Infeasible && (want == nil || compareStandings(counts, want) < 0) {
				want = counts
			}
		}
		r := rankedRepair(t, m, o)
		if (r == nil) != (want == nil) {
			t.Fatalf("%+v, want %v", r, want)
		} else if r == nil {
			return
		}
		got := append(standing(m, o, r.Point), sense(m)*r.Objective)
		if r.Unbounded {
			got[len(testedLevels)] = -model.Inf
		}
		if size := len(testedLevels) + seed%2; compareStandings(got[:size], want[:size]) != 0 {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

// boxCase returns a model of three integers from 0 to 3 whose rows may move, and all its points.
func boxCase(seed int) (m *model.Model, o relax.Options, points [][]float64) {
	rng, m := testmodels.Seeded(seed), &model.Model{Maximize: seed%7 == 0}
	for range 3 {
		m.Columns = append(m.Columns, model.Column{Upper: 3, Integer: true, Cost: float64(rng.IntN(7) - 3)})
	}
	for range 7 {
		row := model.Row{Lower: float64(rng.IntN(9)-2) + 0.5*float64(rng.IntN(2)*(seed/6%2)), Upper: model.Inf}
		for j := range m.Columns {
			if coef := rng.IntN(5) - 2; coef != 0 {
				row.Terms = append(row.Terms, model.Term{Col: j, Coef: float64(coef)})
			}
		}
		if rng.IntN(4) == 0 {
			row.Upper = row.Lower
		}
		m.Rows = append(m.Rows, row)
	}
	o = relax.Options{Weights: model.NewTable(m, 1), Caps: model.NewTable(m, model.Inf)}
	for i := range m.Rows {
		o.Weights.Rows[i][model.Lower] = []float64{0, 1, 1, 1, 2, 3}[rng.IntN(6)]
	}
	relax.ProtectBounds.Apply(m, o.Weights)
	return m, ranked(seed, m, o), lists.Of(64, func(n int) []float64 { return []float64{float64(n % 4), float64(n / 4 % 4), float64(n / 16)} })
}

func TestRankedIntegerRepairsAreTheBestOfAllPoints(t *testing.T) {
	forSeeds(t, 90, relax.Metrics(), func(t *testing.T, seed int, metric relax.Metric) {
		m, o, points := boxCase(seed)
		o.Metric, o.Fair, o.Objective = metric, metric == relax.Max && seed%4 > 0, relax.Objective(seed%3)
		plain := unscaled(m, o)
		lowest := slices.Index(testedLevels, slices.Min(lists.Map(movable(m, o), o.Priorities.At)))
		rank := func(point []float64) []float64 {
			numbers, objective := standing(m, plain, point), sense(m)*m.Objective(point)
			if o.Objective == relax.Blend && !o.Fair {
				numbers[lowest] += objective
			} else if o.Objective != relax.Ignore {
				numbers = append(numbers, objective)
			}
			return numbers
		}
		got, want := rank(rankedRepair(t, m, o).Point), slices.MinFunc(lists.Map(points, rank), compareStandings)
		if compareStandings(got, want) != 0 {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

// In the fairest repair two moves are the largest. The sum of two is as small with a third of that size.
func TestAFairRunOfEqualMovesStaysShort(t *testing.T) {
	m, o := randomCase(1272, 7, 4)
	m.Columns[0].Integer, m.Columns[0].Lower, m.Columns[0].Upper = true, -2, 3
	o.Weights.Columns[0] = [2]float64{relax.Never, relax.Never}
	o = ranked(1272, m, o)
	o.Metric, o.Fair = relax.Max, true
	if r := rankedRepair(t, m, o); !near(r.Levels[2].Value, 1) {
		t.Errorf("%+v", r.Levels)
	}
}

func TestALevelThatIsCutShortIsNotCalledOptimal(t *testing.T) {
	cutShort := 0
	forSeeds(t, 40, relax.Metrics(), func(t *testing.T, seed int, metric relax.Metric) {
		m, o := randomCase(seed, 14, 7)
		o = ranked(seed, m, o)
		o.Metric, o.Fair = metric, seed%2 == 0
		best := relax.Solve(t.Context(), m, o).Repair
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		if o.MaxWork = 200 << (seed % 8); seed%3 == 0 {
			o.MaxWork, o.Improved = 0, func(*relax.Repair) { cancel() }
		}
		r := relax.Solve(ctx, m, o).Repair
		if r == nil {
			return
		}
		checkRepair(t, m, unscaled(m, o), r)
		for at, level := range r.Levels {
			if !level.Optimal {
				cutShort++
			}
			if level.Optimal && !near(level.Value, best.Levels[at].Value) || !level.Optimal && r.Optimal || r.LowerBound > best.Value && !near(r.LowerBound, best.Value) {
				t.Fatalf("%+v, but the best is %+v", r, best)
			}
		}
	})
	if cutShort < 20 {
		t.Errorf("only %d levels were cut short", cutShort)
	}
}

func TestAnotherRepairSparesAKindAndIsTheBestThatDoes(t *testing.T) {
	forSeeds(t, 40, relax.Metrics(), func(t *testing.T, seed int, metric relax.Metric) {
		m, o := randomCase(seed, 8, 4)
		o = ranked(seed, m, o)
		o.Metric, o.Fair, o.KindOf = metric, metric == relax.Max && seed%2 == 0, func(k model.Member) string { return string(rune('a' + k.Index%4)) }
		first := rankedRepair(t, m, o)
		if first == nil {
			return
		}
		var want []float64
		for _, move := range first.Moves {
			sparing := o
			sparing.Weights = o.Weights.Clone()
			for _, k := range lists.Keep(movable(m, o), func(k model.Member) bool { return o.KindOf(k) == o.KindOf(move.Member) }) {
				sparing.Weights.Set(k, relax.Never)
			}
			if r := relax.Solve(t.Context(), m, sparing).Repair; r != nil {
				if got := standing(m, unscaled(m, o), r.Point); want == nil || compareStandings(got, want) < 0 {
					want = got
				}
			}
		}
		next := relax.Another(t.Context(), m, o, []*relax.Repair{first})
		switch r := next.Repair; {
		case want == nil && r != nil && next.Note == "":
			t.Fatalf("%+v spares no kind, and does not say so", r)
		case want != nil && (r == nil || !r.Optimal || compareStandings(standing(m, unscaled(m, o), r.Point), want) != 0):
			t.Fatalf("%+v, want %v", r, want)
		}
	})
}
