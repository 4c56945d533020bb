package relax

import (
	"cmp"
	"context"
	"slices"

	"infeas/core/internal/deletion"
	"infeas/core/internal/numeric"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/solve"
	"infeas/internal/lists"
)

// prober says what moving only some softs, and the free ones, can achieve.
type prober interface {
	// probe looks for a point, and for the best one if objective is set.
	probe(ctx context.Context, chosen []int, objective bool) probed
	// work returns the effort spent so far.
	work() float64
}

// probed is the answer to a probe. Each core is a set of softs, none of them
// chosen, one of which must move to do any better: to find a point, or to
// improve on the objective. The smallest is first.
type probed struct {
	outcome
	cores [][]int
}

// coresEach is the most cores that one probe gives.
const coresEach = 3

// linearProber probes with a warm simplex, and reads cores from rays and duals.
type linearProber struct {
	*trials
	// open holds the softs of the last probe, and priced its objective flag, once started.
	open            []int
	started, priced bool
}

func (e *linearProber) work() float64 { return e.spent }

func (e *linearProber) probe(ctx context.Context, chosen []int, objective bool) probed {
	if !e.started || e.priced != objective {
		e.confine(e.opening(nil))
		e.price(nil, objective)
		e.started, e.priced = true, objective
	}
	reach := e.opening(chosen)
	for _, k := range slices.Concat(e.open, chosen) {
		e.set(k, 0, reach[k])
	}
	e.open = slices.Clone(chosen)
	switch e.trial(ctx) {
	case lp.Optimal:
		answer := probed{outcome: outcome{status: model.Optimal, point: e.solver.Point()}}
		if objective {
			answer.bound = e.minimised(e.model.Objective(answer.point))
			answer.cores = [][]int{closed(e.binding(), reach)}
		}
		return answer
	case lp.Infeasible:
		return probed{outcome{status: model.Infeasible}, e.cores(reach)}
	case lp.Unbounded:
		return probed{outcome: outcome{status: model.Unbounded}}
	default:
		return probed{outcome: outcome{bound: -model.Inf}}
	}
}

func (e *linearProber) cores(reach []float64) [][]int {
	var cores [][]int
	for _, proof := range e.rayProofs() {
		if core := closed(proof.softs, reach); len(core) > 0 {
			cores = append(cores, core)
		}
		e.spent += passesEach * float64(len(e.lines))
	}
	slices.SortStableFunc(cores, func(a, b []int) int { return cmp.Compare(len(a), len(b)) })
	return cores[:min(len(cores), coresEach)]
}

// binding returns the softs that have a multiplier at the present optimum.
func (e *linear) binding() []int {
	return lists.Where(len(e.softs), func(k int) bool { return e.shadowPrice(k) > numeric.RepairZeroSlope })
}

// shadowPrice returns how fast the optimum falls as soft k moves outward.
func (e *linear) shadowPrice(k int) float64 {
	s, n := &e.softs[k], e.lineOf(k)
	price := -s.outward() * e.dual(n)
	if l, other := &e.lines[n], model.Upper-s.Side; s.outward()*(l.bound[other]-e.level(n)) > e.accuracy {
		price += l.cost[other] // the bounds cross, so the other one moves less
	}
	return max(0, price)
}

// closed returns those of the softs that have no reach.
func closed(softs []int, reach []float64) []int {
	return slices.DeleteFunc(softs, func(k int) bool { return reach[k] > 0 })
}

// oracleProber probes any model by branch and bound, and reads cores from the members that its proofs use.
type oracleProber struct {
	*problem
	// hint is the last point found.
	hint  []float64
	spent float64
}

const (
	// The work, for each entry of a model, that a search is taken to need at its start and at each node.
	rootWorkPerEntry, nodeWorkPerEntry = 600, 20
	// shrinkTrials is the number of tests that may make a core smaller.
	shrinkTrials = 12
)

// workOfNodes returns the work that a search of about so many nodes may do.
func (p *problem) workOfNodes(nodes int64) int64 {
	return p.budget.allow(max((rootWorkPerEntry+nodeWorkPerEntry*nodes)*numeric.Entries(p.model), nodes*numeric.RepairLeastNodeWork))
}

func (e *oracleProber) work() float64 { return e.spent }

func (e *oracleProber) charge(work int64) {
	work += rootWorkPerEntry * numeric.Entries(e.model)
	e.spent += float64(work)
	e.budget.charge(work)
}

func (e *oracleProber) probe(ctx context.Context, chosen []int, objective bool) probed {
	reach := e.opening(chosen)
	if objective {
		best := solve.Solve(ctx, e.widened(reach), solve.Options{Tolerance: e.tolerance, Start: e.hint, MaxWork: e.workOfNodes(numeric.RepairProbeNodes)})
		e.charge(best.Work)
		answer := probed{outcome: outcome{status: best.Status, point: best.Point, bound: e.minimised(best.Bound)}}
		if best.Status == model.Optimal && !best.Local {
			answer.cores = [][]int{closed(e.softsAmong(e.model.Members()), reach)}
		}
		// The oracle may yet refute a set that a search with an objective left open.
		if best.Status != model.Infeasible && best.Status != model.Undecided {
			return answer
		}
	}
	trial := e.test(ctx, reach, numeric.RepairProbeNodes, true)
	answer := probed{outcome: outcome{status: trial.Status, point: trial.Point}}
	if core := closed(e.softsAmong(trial.Used), reach); len(core) > 0 {
		answer.cores = [][]int{e.shrink(ctx, core)}
	}
	return answer
}

// test asks whether the model is feasible once each soft has moved by its reach.
func (e *oracleProber) test(ctx context.Context, reach []float64, nodes int64, explain bool) solve.Answer {
	answer := solve.NewOracle(e.widened(reach), e.tolerance).Ask(ctx, solve.Question{Hint: e.hint, MaxWork: e.workOfNodes(nodes), Explain: explain})
	if e.charge(answer.Work); answer.Status != model.Feasible {
		answer.Point = nil
	} else {
		e.hint = answer.Point
	}
	return answer
}

// shrink opens blocks of a core, and drops each that the model is still infeasible without.
func (e *oracleProber) shrink(ctx context.Context, core []int) []int {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var filter *deletion.Filter
	keptSofts := func(without []int) []int {
		return lists.Pick(core, slices.DeleteFunc(filter.Kept(), func(item int) bool { return slices.Contains(without, item) }))
	}
	trials := 0
	filter = deletion.New(len(core), deletion.Options{Blocks: true, Test: deletion.OneByOne(func(trial deletion.Trial) deletion.Outcome {
		reach := e.reaches()
		for _, k := range keptSofts(trial.Without) {
			reach[k] = 0
		}
		answer := e.test(ctx, reach, numeric.RepairQuickNodes, true)
		if trials++; trials == shrinkTrials {
			stop()
		}
		used := lists.Map(closed(e.softsAmong(answer.Used), reach), func(k int) int { return slices.Index(core, k) })
		return deletion.Outcome{Status: answer.Status, Used: used}
	})})
	if len(core) > 1 {
		filter.Run(ctx)
	}
	return keptSofts(nil)
}

// softsAmong returns those of the members that are softs.
func (p *problem) softsAmong(members []model.Member) (softs []int) {
	for _, member := range members {
		if k, ok := p.find(member); ok {
			softs = append(softs, k)
		}
	}
	return softs
}
