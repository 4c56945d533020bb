package mip

import (
	"slices"
	"sync"
	"testing"

	"infeas/core/internal/shape"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

func binaries(count int) *model.Model {
	return &model.Model{Columns: slices.Repeat([]model.Column{{Upper: 1, Integer: true}}, count)}
}

// pigeonhole seats one pigeon more than there are holes, with a row for each pair of pigeons in a hole.
func pigeonhole(holes int) *model.Model {
	m := binaries(holes * (holes + 1))
	for pigeon := range holes + 1 {
		seated := model.Row{Lower: 1, Upper: model.Inf}
		for hole := range holes {
			seat := model.Term{Col: pigeon*holes + hole, Coef: 1}
			seated.Terms = append(seated.Terms, seat)
			for other := range pigeon {
				m.Rows = append(m.Rows, model.Row{Lower: -model.Inf, Upper: 1, Terms: []model.Term{{Col: other*holes + hole, Coef: 1}, seat}})
			}
		}
		m.Rows = append(m.Rows, seated)
	}
	return m
}

// oddDegrees asks for edges of a torus such that one vertex alone has an odd degree.
func oddDegrees(side int) *model.Model {
	m := binaries(2 * side * side)
	edge := func(row, column, way int) model.Term {
		return model.Term{Col: 2*((row+side)%side*side+(column+side)%side) + way, Coef: 1}
	}
	for vertex := range side * side {
		r, c, pairs := vertex/side, vertex%side, model.Term{Col: len(m.Columns), Coef: -2}
		m.Columns = append(m.Columns, model.Column{Upper: 2, Integer: true})
		m.Rows = append(m.Rows, model.Row{Terms: []model.Term{edge(r, c, 0), edge(r, c, 1), edge(r-1, c, 0), edge(r, c-1, 1), pairs}})
	}
	m.Rows[0].Lower, m.Rows[0].Upper = 1, 1
	return m
}

// narrowKnapsack has weights just above multiples of 1000, and two rows that ask for a sum halfway between two.
func narrowKnapsack() *model.Model {
	m, rng := binaries(80), testmodels.Seeded(1)
	var terms []model.Term
	for j := range m.Columns {
		terms = append(terms, model.Term{Col: j, Coef: float64(1000*(4+rng.IntN(5)) + rng.IntN(7))})
	}
	m.Rows = []model.Row{{Terms: terms, Lower: 60_400, Upper: model.Inf}, {Terms: terms, Lower: -model.Inf, Upper: 60_600}}
	return m
}

// Each of these takes plain branching millions of nodes.
func TestHardProofsTakeLittleWork(t *testing.T) {
	const work = 50_000_000
	for name, m := range map[string]*model.Model{"cliques": pigeonhole(12), "parity": oddDegrees(10), "knapsack": narrowKnapsack()} {
		trial := NewTester(m, 0).Ask(t.Context(), Question{Members: m.Members(), MaxWork: work})
		if trial.Status != model.Infeasible || len(trial.Used) == len(m.Members()) {
			t.Errorf("%s: %v, with %d of %d members", name, trial.Status, len(trial.Used), len(m.Members()))
		}
		if got := Solve(t.Context(), m, Options{MaxWork: work}); got.Status != model.Infeasible {
			t.Errorf("%s: Solve says %v", name, got.Status)
		}
		rest := slices.DeleteFunc(trial.Used, func(k model.Member) bool { return k == model.RowMember(0, model.Lower) })
		if point := NewTester(m, 0).Ask(t.Context(), Question{Members: rest, MaxWork: work}).Point; !meets(m, point, rest) {
			t.Errorf("%s: no point without the first row's lower side", name)
		}
	}
}

func meets(m *model.Model, point []float64, members []model.Member) bool {
	asked := func(v model.Violation) bool { return slices.Contains(members, v.Member) }
	return len(point) == len(m.Columns) && !slices.ContainsFunc(m.Violations(point, model.DefaultTolerance), asked)
}

func TestClauseLearningAgreesWithEnumeration(t *testing.T) {
	proofs := 0
	for seed := range 150 {
		m, rng := binaries(10), testmodels.Seeded(seed)
		for range 90 {
			clause := model.Row{Lower: 1, Upper: model.Inf}
			for _, j := range rng.Perm(len(m.Columns))[:3+rng.IntN(3)/2+seed%2] {
				negated := float64(rng.IntN(2))
				clause.Terms, clause.Lower = append(clause.Terms, model.Term{Col: j, Coef: 1 - 2*negated}), clause.Lower-negated
			}
			m.Rows = append(m.Rows, clause)
		}
		trial := NewTester(m, 0).Ask(t.Context(), Question{Members: m.Members()})
		if meets(m, trial.Point, m.Members()) {
			continue
		}
		// The rows used must leave no point among the binaries.
		used := binaries(len(m.Columns))
		for _, k := range trial.Used {
			if k.Kind == model.KindRow {
				used.Rows = append(used.Rows, m.Rows[k.Index])
			}
		}
		if proofs++; trial.Status != model.Infeasible || leastInBox(used, nil) < model.Inf {
			t.Fatalf("seed %d: %v, with %v", seed, trial.Status, trial.Used)
		}
	}
	if proofs < 30 || proofs > 120 {
		t.Errorf("%d of the models were infeasible", proofs)
	}
}

// overBudget returns a model whose cost is capped just below its optimum.
func overBudget(t *testing.T, seed int) *model.Model {
	planted, _ := plantedModel(seed)
	m := shape.Minimising(planted)
	least := Solve(t.Context(), m, Options{}).Objective - m.Offset
	budget := model.Row{Terms: shape.Objective(m).Terms, Lower: -model.Inf, Upper: least - 0.01}
	m = m.WithoutObjective()
	m.Rows = append(m.Rows, budget)
	return m
}

// filterSideBySide runs a deletion filter whose trials go in pairs, each on a fork, and checks every answer.
func filterSideBySide(t *testing.T, m *model.Model) (trials []Trial, lemmas int) {
	tester, kept := NewTester(m, 0), m.Members()
	tester.Ask(t.Context(), Question{Members: kept})
	for pair := range slices.Chunk(m.Members(), 2) {
		forks, asked, answers := make([]*Tester, len(pair)), make([][]model.Member, len(pair)), make([]Trial, len(pair))
		var running sync.WaitGroup
		for at, dropped := range pair {
			forks[at], asked[at] = tester.Fork(), slices.DeleteFunc(slices.Clone(kept), func(k model.Member) bool { return k == dropped })
			running.Go(func() { answers[at] = forks[at].Ask(t.Context(), Question{Members: asked[at], MaxNodes: 200}) })
		}
		running.Wait()
		for at, trial := range answers {
			tester.Join(forks[at])
			if trial.Status == model.Feasible && !meets(m, trial.Point, asked[at]) {
				t.Fatalf("without %v: the point misses a member", pair[at])
			}
			if trial.Status != model.Infeasible {
				continue
			}
			if !domain.SetOf(m, asked[at]).HasAll(domain.SetOf(m, trial.Used).Pack()) || Solve(t.Context(), m.Subset(trial.Used).Model, Options{MaxNodes: 100}).Point != nil {
				t.Fatalf("without %v: %v is no proof", pair[at], trial.Used)
			}
			kept = asked[at]
		}
		trials, lemmas = append(trials, answers...), max(lemmas, len(tester.memory.lemmas))
	}
	return trials, lemmas
}

func TestWhatTrialsLearnIsSoundAndRepeatable(t *testing.T) {
	lemmas := 0
	for seed := range 15 {
		m := overBudget(t, seed)
		first, count := filterSideBySide(t, m)
		if lemmas += count; seed%5 > 0 {
			continue
		}
		second, _ := filterSideBySide(t, m)
		same := func(a, b Trial) bool {
			return a.Work == b.Work && slices.Equal(a.Used, b.Used) && slices.Equal(a.Point, b.Point)
		}
		if !slices.EqualFunc(first, second, same) {
			t.Errorf("seed %d: two runs differ", seed)
		}
	}
	if lemmas < 50 {
		t.Errorf("only %d lemmas were kept", lemmas)
	}
}

func TestARepeatedProofIsCheaper(t *testing.T) {
	m := facilities(false)
	budget := model.Row{Terms: shape.Objective(m).Terms, Lower: -model.Inf, Upper: 0.97 * Solve(t.Context(), m, Options{}).Objective}
	m.Rows = append(m.Rows, budget)
	tester, q := NewTester(m, 0), Question{Members: m.Members()}
	if first, second := tester.Ask(t.Context(), q), tester.Ask(t.Context(), q); second.Status != model.Infeasible || 2*second.Work > first.Work {
		t.Errorf("%v after %d work, then %v after %d", first.Status, first.Work, second.Status, second.Work)
	}
}

func TestTheSurrogateIsFoundThroughItsDefinitions(t *testing.T) {
	m := parse(t, "Min;0 a;st;pair: a + b <= 1;sum: costs - 3 a - 4 b - 5 c - 6 d = 0;total - costs = 0;budget: total <= 9;Binary;a b c d")
	// The row "priced" pushes both of its continuous columns against the budget alone.
	direct := parse(t, "Min;0 a;st;priced: p + q - 9 a >= 0;budget: p + q + 2 b + 3 c + 4 d <= 9;Bounds;p free;q free;Binary;a b c d")
	for _, m := range []*model.Model{m, direct} {
		if got := farthestReaching(m); !got.found || m.NameOf(got.side) != "budget" {
			t.Errorf("%+v", got)
		}
	}
}

// With no lower bound on a sale, the cost falls without end, but only by whole lots.
func TestAnUnboundedSurrogateStillLeadsToAPoint(t *testing.T) {
	m := facilities(false)
	sale, lots := len(m.Columns), len(m.Columns)+1
	m.Columns = append(m.Columns, model.Column{Lower: -model.Inf, Cost: 1}, model.Column{Upper: model.Inf, Integer: true, Cost: 60})
	m.Rows = append(m.Rows,
		model.Row{Lower: 0, Upper: model.Inf, Terms: []model.Term{{Col: sale, Coef: 1}, {Col: lots, Coef: 70}}},
		model.Row{Lower: -model.Inf, Upper: 100, Terms: shape.Objective(m).Terms})
	if trial := NewTester(m, 0).Ask(t.Context(), Question{Members: m.Members(), MaxNodes: 1}); !meets(m, trial.Point, m.Members()) {
		t.Errorf("%v after %d work", trial.Status, trial.Work)
	}
}
