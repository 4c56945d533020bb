package relax

import (
	"context"
	"fmt"
	"slices"
	"time"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/internal/lists"
)

// proofShare is the proof's effort for each unit of the heuristic's.
const proofShare = 0.5

// choice is a set of weighted softs, with a point that needs no others to move.
type choice struct {
	softs  []int
	weight float64
	point  []float64
}

// choose returns the choice that a point makes among the softs that have a reach.
func (p *problem) choose(point, reach []float64) choice {
	amounts := p.realAmounts(point)
	moved := lists.Where(len(amounts), func(k int) bool { return amounts[k] > 0 && p.softs[k].weight > 0 && reach[k] > 0 })
	return choice{moved, p.weigh(moved), point}
}

// opening returns the reaches with which only the chosen and the free softs move.
func (p *problem) opening(chosen []int) []float64 {
	reach := p.each(func(s *soft) float64 {
		if s.weight == 0 {
			return s.reach
		}
		return 0
	})
	for _, k := range chosen {
		reach[k] = p.softs[k].reach
	}
	return reach
}

func (p *problem) weigh(chosen []int) float64 {
	return lists.Sum(chosen, func(k int) float64 { return p.softs[k].weight })
}

// countSearch closes in on the lightest choice from both sides. Heuristics
// lower best. Every repair must move a soft of each core, so the lightest set
// that hits all known cores raises bound; if that set repairs the model it is
// optimal, and if not, its refutation is a new core.
type countSearch struct {
	*attempt
	prober prober
	// localSearch is the heuristic for a polyhedral model, or nil.
	localSearch *localSearch
	cores       *coreSet
	best        choice
	bound       float64
	// growing is the hitting set that is being added to, or nil.
	growing []int
	// stuck says that a probe proved nothing, so the bound can rise no further.
	stuck bool
	// leastSumKnown says that best has been given its least sum.
	leastSumKnown bool
	// timed says that a deadline, and not numeric.RepairCountWork, ends the search.
	timed bool
}

// solveCount minimises Count, starting from the repair of least sum.
func (a *attempt) solveCount(ctx context.Context) outcome {
	s := &countSearch{attempt: a, cores: &coreSet{problem: a.problem, holders: map[int][]int{}, charged: map[int]float64{}}}
	first := s.begin(ctx)
	if first.point == nil {
		return first
	}
	if s.best = a.choose(first.point, a.reach); a.incumbent != nil {
		s.keepLighter(a.choose(a.incumbent.Point, a.reach))
	}
	if s.prober == nil {
		a.hold = func() {}
		return outcome{status: model.Feasible, point: first.point, bound: -model.Inf}
	}
	if (a.infeasible || first.bound > 0) && len(s.best.softs) > 0 {
		s.bound = a.lightestWeight()
	}
	searching := ctx
	if deadline, ok := ctx.Deadline(); ok && !a.brief && a.MaxWork == 0 {
		// The stages that follow need a little of the time.
		var cancel context.CancelFunc
		searching, cancel = context.WithDeadline(ctx, deadline.Add(-min(time.Until(deadline)/20, time.Second)))
		defer cancel()
		s.timed = true
	}
	found := s.search(searching)
	if a.Objective == Blend || a.Objective == Then && found.status == model.Optimal {
		found = s.weighObjective(searching, found)
	}
	a.stopped = searching.Err() != nil && (found.status != model.Optimal || a.doubt != "")
	found.local = first.local && found.status != model.Optimal
	a.reach = a.opening(s.best.softs)
	a.hold = func() { a.engine.confine(a.reach) }
	if e, ok := a.engine.(*explicit); ok {
		e.start, e.maxNodes = found.point, 0
	}
	return found
}

// begin sets up the engine, prober and heuristic, and returns a repair of small sum.
func (s *countSearch) begin(ctx context.Context) outcome {
	if s.simplexWillDo() {
		e := s.session.linear(s.problem, Sum)
		e.confine(s.reach)
		first := e.minimise(ctx, s.weights(), false)
		if s.engine = e; first.status != model.Optimal {
			return first
		}
		// The session keeps the basis of least sum for the next call.
		s.engine, s.prober, s.localSearch = e.fork(), &linearProber{trials: newTrials(e)}, newLocalSearch(newTrials(e))
		return first
	}
	e := &explicit{problem: s.problem, maxNodes: numeric.RepairTieNodes}
	first := s.optimise(ctx, e, Sum, false, func(point []float64, _ float64) {
		s.offer(outcome{status: model.Feasible, point: point, bound: -model.Inf}, s.reach)
	})
	if first.status == model.Undecided && !first.local {
		e.maxNodes = 0
		first = e.minimise(ctx, s.weights(), false)
	}
	e.maxNodes = numeric.RepairTieNodes
	s.engine, s.prober = e, &oracleProber{problem: s.problem, hint: first.point}
	return first
}

func (p *problem) lightestWeight() float64 {
	lightest := model.Inf
	for k := range p.softs {
		if w := p.softs[k].weight; w > 0 {
			lightest = min(lightest, w)
		}
	}
	return lightest
}

func (s *countSearch) proven() bool { return s.bound >= s.best.weight*(1-numeric.SameShare) }

func (s *countSearch) proofWork() float64 { return s.prober.work() + s.cores.work }

// search gives the heuristic and the proof turns, until they meet or the effort is spent.
func (s *countSearch) search(ctx context.Context) outcome {
	s.publish(ctx)
	if s.localSearch == nil {
		going := func() bool {
			return !s.proven() && ctx.Err() == nil && (s.timed || s.proofWork() <= numeric.RepairCountWork/4)
		}
		s.prune(ctx, going, s.try)
	}
	for turn, spent := numeric.RepairFirstTurnWork, 0.0; !s.proven() && ctx.Err() == nil; turn = min(2*turn, numeric.RepairLongestTurnWork) {
		if !s.timed && spent*(1+proofShare) > numeric.RepairCountWork || s.stuck && s.localSearch == nil {
			break
		}
		before, bound := s.best.weight, s.bound
		if spent += turn; s.localSearch != nil {
			s.keepLighter(s.localSearch.run(ctx, s.best, s.bound, spent))
		}
		for !s.proven() && !s.stuck && s.proofWork() < proofShare*spent && ctx.Err() == nil {
			s.raiseBound(ctx)
		}
		if s.best.weight < before || s.bound > bound {
			s.publish(ctx)
		}
	}
	return s.outcome()
}

func (s *countSearch) outcome() outcome {
	found := outcome{status: model.Feasible, point: s.best.point, bound: s.bound}
	if s.proven() {
		found.status = model.Optimal
	}
	return found
}

func (s *countSearch) keepLighter(c choice) {
	if c.point != nil && c.weight < s.best.weight*(1-numeric.SameShare) {
		s.best, s.leastSumKnown = c, false
	}
}

// publish reports the best choice so far, at its least sum.
func (s *countSearch) publish(ctx context.Context) {
	progress.Report(ctx, "minimising the count", fmt.Sprintf("%.6g, at least %.6g", s.best.weight, s.bound))
	if s.Improved == nil || s.proven() || ctx.Err() != nil {
		return
	}
	reach := s.opening(s.best.softs)
	if !s.leastSumKnown {
		s.engine.confine(reach)
		if least := s.engine.minimise(ctx, s.weights(), false); least.status == model.Optimal {
			s.best = s.choose(least.point, reach)
		}
		s.leastSumKnown = true
	}
	found := s.outcome()
	if s.Objective == Blend {
		found.status, found.bound = model.Feasible, -model.Inf
	}
	s.offer(found, reach)
}

// try probes a set of softs, and keeps the choice or the cores that come of it.
func (s *countSearch) try(ctx context.Context, chosen []int) probed {
	answer := s.prober.probe(ctx, chosen, false)
	if answer.point != nil {
		s.keepLighter(s.choose(answer.point, s.opening(chosen)))
	}
	s.cores.add(answer.cores...)
	s.bound = max(s.bound, min(s.cores.packed, s.best.weight))
	return answer
}

// prune tries the best choice without each of its softs in turn.
func (s *countSearch) prune(ctx context.Context, going func() bool, try func(context.Context, []int) probed) {
	for _, k := range slices.Clone(s.best.softs) {
		if place := slices.Index(s.best.softs, k); place >= 0 && going() {
			try(ctx, slices.Delete(slices.Clone(s.best.softs), place, place+1))
		}
	}
}

// raiseBound makes one probe. It starts from the lightest hitting set, and on
// later calls adds to that until it repairs the model or is too heavy, since
// each failure on the way is a new core. The first time it adds whole cores,
// which keeps them disjoint.
func (s *countSearch) raiseBound(ctx context.Context) {
	chosen, fresh := s.growing, s.growing == nil
	if s.growing = nil; fresh {
		hit := s.cores.lightest(ctx)
		s.bound = max(s.bound, min(hit.bound, s.best.weight))
		if s.stuck = !hit.found; s.stuck || s.proven() {
			return
		}
		chosen = hit.softs
	}
	switch cores := s.try(ctx, chosen).cores; {
	case len(cores) == 0:
		// With no new core, the next hitting set would be the same.
		s.stuck = fresh && !s.proven()
	case s.cores.solves == 1:
		s.growing = append(chosen, cores[0]...)
	default:
		if chosen = append(chosen, s.cores.mostFrequent(cores[0])); s.weigh(chosen) < s.best.weight {
			s.growing = chosen
		}
	}
}
