package relax

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"infeas/core/internal/numeric"
	"infeas/core/lp"
	"infeas/internal/lists"
)

const (
	// reweightings is the number of reweighted sums that open the search.
	reweightings = 4
	// lookAhead is how many candidates of each kind a greedy step tries.
	lookAhead = 1
	// mostBack is the most softs that one step of the local search takes back.
	mostBack = 24
	// tabuFactor multiplies the price of a soft that a step makes tabu.
	tabuFactor = 100
	// temperature is the mean loss that a step may accept, and mostWorsening the most that
	// the search may fall behind its best, both in softs.
	temperature, mostWorsening = 0.4, 3
)

// localSearch is the heuristic for Count on a polyhedral model. Each weighted soft is
// either released, to move at no cost, or priced. Every optimum of that linear
// programme is a repair, and one with nothing priced violated needs only the released.
type localSearch struct {
	*trials
	random *rand.Rand
	// cost is the price of each soft when it is not released.
	cost     []float64
	released []bool
	// moved lists the weighted softs that the present point violates, and amount says by how much.
	moved  []int
	amount []float64
	// here is the present choice, and best is the lightest choice of this run.
	here, best choice
	// target is a weight that cannot be beaten.
	target float64
	// tabu is a soft that may not be released, or -1.
	tabu int
	// opened counts the moves made, of which the first three are fixed.
	opened int
}

func newLocalSearch(e *trials) *localSearch {
	w := &localSearch{
		trials: e, random: rand.New(rand.NewPCG(1, 1)), cost: e.weights(), tabu: -1,
		released: make([]bool, len(e.softs)), amount: make([]float64, len(e.softs)),
	}
	floats.Scale(e.scale, w.cost)
	return w
}

// run searches until it has spent the given effort in all, and returns its best choice.
func (w *localSearch) run(ctx context.Context, best choice, target, effort float64) choice {
	if best.weight < w.best.weight {
		w.here = best
	}
	w.best, w.target = best, target
	for w.spent < effort && w.going(ctx) {
		switch w.opened++; w.opened {
		case 1:
			w.reweigh(ctx)
		case 2:
			// The zero point often violates few softs, and other ones than the least sum does.
			w.restart(ctx, w.choose(make([]float64, len(w.model.Columns)), w.reaches()).softs)
		case 3:
			w.restart(ctx, nil)
			w.here = w.best
		default:
			w.step(ctx)
		}
	}
	return w.best
}

func (w *localSearch) going(ctx context.Context) bool {
	return ctx.Err() == nil && w.best.weight*(1-numeric.SameShare) > w.target
}

func (w *localSearch) release(k int, released bool) {
	w.released[k] = released
	w.set(k, w.cost[k]*indicator(!released), w.softs[k].reach)
}

func (w *localSearch) releaseOnly(softs []int) {
	for k, released := range w.released {
		if released {
			w.release(k, false)
		}
	}
	for _, k := range softs {
		w.release(k, true)
	}
}

// optimise finds the optimum, notes what it moves, and keeps it if it is the lightest yet.
func (w *localSearch) optimise(ctx context.Context) bool {
	if w.trial(ctx) != lp.Optimal {
		return false
	}
	w.moved = w.moved[:0]
	for k := range w.softs {
		s := &w.softs[k]
		if w.amount[k] = s.excess(w.level(w.lineOf(k))); w.amount[k] > w.accuracy && s.weight > 0 {
			w.moved = append(w.moved, k)
		}
	}
	if weight := w.weigh(w.moved); weight < w.best.weight*(1-numeric.SameShare) {
		w.best = choice{slices.Clone(w.moved), weight, w.solver.Point()}
		w.here = w.best
	}
	return true
}

// reweigh minimises Σ w·v/(v₀+ε) a few times, with v₀ from the time before.
// That is the tangent of a logarithm, which is closer to a count than a sum is.
func (w *localSearch) reweigh(ctx context.Context) {
	for round := 0; w.going(ctx) && w.optimise(ctx) && round < reweightings; round++ {
		if len(w.moved) == 0 {
			break
		}
		median := w.amount[highest(w.moved, len(w.moved), func(k int) float64 { return w.amount[k] })[len(w.moved)/2]]
		for k := range w.softs {
			w.set(k, w.cost[k]*max(numeric.RepairReweightShare, median/(median+4*w.amount[k])), w.softs[k].reach)
		}
	}
	for k := range w.softs {
		w.release(k, false)
	}
}

// restart descends from a start at which the given softs are released.
func (w *localSearch) restart(ctx context.Context, released []int) {
	w.releaseOnly(released)
	w.descend(ctx, w.best.weight)
}

// descend is Chinneck's heuristic. It tries releasing each of a few promising
// softs, keeps the one that lowers the sum most for its weight, and repeats
// until no priced soft is violated. It reports whether it got there before
// releasing more than the allowance.
func (w *localSearch) descend(ctx context.Context, allowance float64) bool {
	for w.going(ctx) && w.optimise(ctx) {
		candidates := w.candidates()
		if len(candidates) == 0 {
			return true
		}
		if allowance < w.softs[slices.MinFunc(candidates, w.lighter)].weight*(1-numeric.SameShare) {
			return false
		}
		sum, pick, gain := w.solver.Objective(), candidates[0], 0.0
		for _, k := range candidates {
			w.release(k, true)
			if w.optimise(ctx) {
				if g := (sum - w.solver.Objective()) / w.softs[k].weight; g > gain {
					pick, gain = k, g
				}
			}
			w.release(k, false)
		}
		w.release(pick, true)
		allowance -= w.softs[pick].weight
	}
	return false
}

// candidates returns the violated priced softs that cost most, and the tight
// ones with the largest multipliers. It returns none if none is violated.
func (w *localSearch) candidates() []int {
	violated := lists.Keep(w.moved, func(k int) bool { return !w.released[k] })
	if len(violated) == 0 {
		return nil
	}
	tight := lists.Keep(w.binding(), func(k int) bool { return w.amount[k] <= w.accuracy && !w.released[k] && w.softs[k].weight > 0 })
	if len(violated)+len(tight) > 1 {
		isTabu := func(k int) bool { return k == w.tabu }
		violated, tight = slices.DeleteFunc(violated, isTabu), slices.DeleteFunc(tight, isTabu)
	}
	return slices.Concat(
		highest(violated, lookAhead, func(k int) float64 { return w.amount[k] * w.cost[k] / w.softs[k].weight }),
		highest(tight, lookAhead, func(k int) float64 { return w.shadowPrice(k) / w.softs[k].weight }),
	)
}

func (p *problem) lighter(a, b int) int { return cmp.Compare(p.softs[a].weight, p.softs[b].weight) }

func highest(softs []int, count int, score func(k int) float64) []int {
	slices.SortStableFunc(softs, func(a, b int) int { return cmp.Compare(score(b), score(a)) })
	return softs[:min(count, len(softs))]
}

// step takes back a few of the present choice's softs and descends again. Half
// the time it makes one of them tabu, which forces a different choice.
func (w *localSearch) step(ctx context.Context) {
	w.releaseOnly(w.here.softs)
	if !w.optimise(ctx) {
		return
	}
	priority := make(map[int]float64, len(w.here.softs))
	near := w.random.IntN(2) == 0
	for _, k := range w.here.softs {
		if priority[k] = w.random.ExpFloat64(); near {
			priority[k] /= w.amount[k] + w.accuracy
		}
	}
	back := highest(slices.Clone(w.here.softs), 1+w.random.IntN(mostBack), func(k int) float64 { return priority[k] })
	for _, k := range back {
		w.release(k, false)
	}
	if w.random.IntN(2) == 0 {
		w.tabu = back[0]
		w.set(w.tabu, tabuFactor*w.cost[w.tabu], w.softs[w.tabu].reach)
		defer func() { w.release(w.tabu, false); w.tabu = -1 }()
	}
	// A slightly heavier choice is accepted now and then, as in annealing.
	unit := w.here.weight / float64(len(w.here.softs))
	room := min(temperature*w.random.ExpFloat64()*unit, w.best.weight+mostWorsening*unit-w.here.weight)
	if w.descend(ctx, w.weigh(back)+room) {
		if weight := w.weigh(w.moved); weight <= w.here.weight+room {
			w.here = choice{softs: slices.Clone(w.moved), weight: weight}
		}
	}
}
