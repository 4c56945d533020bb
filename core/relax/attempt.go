package relax

import (
	"context"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/core/solve/external"
)

// engine minimises one linear goal after another, each among the optima of those before.
type engine interface {
	// confine starts afresh, with each soft free to move by up to its reach.
	confine(reach []float64)
	// minimise finds the least Σ cost·v, plus the model's objective if asked. A nil cost is zero.
	minimise(ctx context.Context, cost []float64, objective bool) outcome
	// keepOptimal narrows the search to the optima of the last minimise.
	keepOptimal()
}

// attempt is one repair in the making. It minimises the metric, and then
// breaks ties: by the objective, by the sum, and by the moves that are free.
type attempt struct {
	*problem
	Options
	session *Session
	engine  engine
	// hold narrows the engine to the optima of the last stage.
	hold func()
	// reach is how far each soft may have moved; Count closes all but its choice.
	reach []float64
	// doubt, if set, says why the repair is not proven best although its value may be.
	doubt string
	// stopped says that a stage gave way to the deadline.
	stopped bool
	// external says that the user has named a solver, which takes the written problem.
	external bool
	// incumbent is the best repair met on the way, or nil, and floor the best lower bound.
	incumbent *Repair
	floor     float64
	seeded    bool
	// runsAway says that, under Count and Then, one of the lightest choices leaves the objective unbounded.
	runsAway bool
	// maxNodes limits the tree search of the metric, unless it is 0.
	maxNodes int
}

// attempt returns a result with no verdict and no conflict, unless no repair
// exists: then Status and Widest are set.
func (s *Session) attempt(ctx context.Context, p *problem, o Options) Result {
	a := &attempt{problem: p, Options: o, session: s, reach: p.reaches(), external: external.From(ctx) != nil}
	progress.Report(ctx, "finding the cheapest repair", o.Metric.String())
	var r *Repair
	var primary outcome
	staged := p.staged(o)
	if staged {
		r, primary = a.climb(ctx)
	} else {
		a.seedIfNeeded()
		primary = a.primary(ctx)
	}
	switch {
	case primary.status == model.Infeasible:
		return Result{
			Status: model.Infeasible, Widest: p.widened(p.reaches()),
			Note: "No repair exists: members that are protected, or at their caps, conflict.",
		}
	case primary.status == model.Unbounded, o.Objective == Blend && primary.point == nil && ctx.Err() == nil:
		return s.withoutObjective(ctx, p, o, primary.status == model.Unbounded)
	}
	if !staged {
		r = a.orIncumbent(a.breakTies(ctx, primary), primary)
	}
	if r != nil && len(r.Levels) == 1 {
		r.Levels = []Level{{r.Levels[0].Priority, r.Value, r.Levels[0].Optimal || r.Optimal}}
	}
	result := Result{Repair: r}
	if unfinished := a.stopped || ctx.Err() != nil && (r == nil || !r.Optimal); unfinished && p.budget.exhausted() {
		a.doubt = budgetNote
	} else {
		result.Stopped = unfinished
	}
	if r != nil {
		r.Stopped, result.Endless = result.Stopped, a.endless(r)
	}
	result.Note = a.note(result)
	return result
}

// seedIfNeeded saves the passes over the model that each start takes: the simplex needs none unless it fails to finish.
func (a *attempt) seedIfNeeded() {
	if a.Improved != nil || a.Metric == Count || !a.simplexWillDo() {
		a.seed()
	}
}

const (
	unboundedNote  = "The objective is unbounded once bounds may move, so the repair ignores it."
	budgetNote     = "The search was ended by its limit on work, so a cheaper repair may exist."
	stoppedNote    = "Stopped before any repair was found."
	objectiveDoubt = "The objective is not proven best among the cheapest repairs."
)

// withoutObjective returns the repair that stands in when a blend has no optimum.
func (s *Session) withoutObjective(ctx context.Context, p *problem, o Options, unbounded bool) Result {
	o.Objective = Ignore
	result := s.attempt(ctx, p, o)
	switch r := result.Repair; {
	case r != nil && unbounded:
		r.Unbounded, result.Note = true, unboundedNote
		result.Endless = (&attempt{problem: p}).endless(r)
	case r != nil:
		r.Optimal, result.Note = false, "The objective could not be optimised, so the repair ignores it."
	}
	return result
}

// endless returns the model of [Result.Endless], or nil if the repair is not unbounded.
func (a *attempt) endless(r *Repair) *model.Model {
	if !r.Unbounded {
		return nil
	}
	m := r.Apply(a.model)
	for k := range a.softs {
		if s := &a.softs[k]; s.reach == model.Inf && (s.weight == 0 || a.Metric == Count && a.reach[k] > 0) {
			m.Drop(s.Member)
		}
	}
	return m
}

func (a *attempt) note(result Result) string {
	switch r := result.Repair; {
	case r == nil && result.Stopped:
		return stoppedNote
	case r == nil:
		return "No repair was found, and none was ruled out."
	case r.Unbounded:
		return unboundedNote
	case r.Local && a.keepingCones() != nil:
		return "A cone is not convex once it moves, so this repair is local. Protect the cones and the signs of their heads for a proven one."
	case r.Local:
		return "The relaxed model is not convex, so this repair is local: a cheaper one may exist."
	default:
		return a.doubt
	}
}

// primary minimises the metric, and sets engine and hold.
func (a *attempt) primary(ctx context.Context) outcome {
	blend := a.Objective == Blend
	// Setting up a large model takes long enough to look for a stop on the way.
	if ctx.Err() == nil && a.simplexWillDo() {
		a.startSolver(ctx)
	}
	switch {
	case ctx.Err() != nil:
		return outcome{}
	case a.Metric == Count:
		return a.solveCount(ctx)
	case !a.simplexWillDo() || a.Metric == Max && blend:
		return a.solveExplicit(ctx)
	case a.Metric == Max:
		e := a.session.linear(a.problem, Max)
		if a.engine, a.hold = e, e.keepOptimal; a.Objective == Then {
			a.hold = func() {}
		}
		if ctx.Err() != nil {
			return outcome{}
		}
		return e.leastMax(ctx)
	}
	e := a.session.linear(a.problem, Sum)
	a.engine, a.hold = e, e.keepOptimal
	if e.confine(a.reach); a.Metric == Sum && !blend {
		e.solver.SetObserver(func(point, duals []float64) { a.offer(e.draft(point, duals), a.reach) })
	}
	least := e.minimise(ctx, a.weights(), blend && a.Metric == Sum)
	e.solver.SetObserver(nil)
	if a.Metric == Sum || least.point == nil {
		return least
	}
	return a.solveSquared(ctx, least.point)
}

// solveSquared minimises Squared on a polyhedral model, starting from the repair of least sum.
func (a *attempt) solveSquared(ctx context.Context, start []float64) outcome {
	blend := a.Objective == Blend
	found := outcome{status: model.Feasible, point: start, bound: -model.Inf}
	if ctx.Err() == nil && (blend || a.value(Sum, a.realAmounts(start)) > 0) {
		if squares := leastSquares(ctx, a.problem, blend, start); squares.point != nil || blend {
			found = squares
		}
		if found.status == model.Feasible && ctx.Err() == nil {
			// A convex function lies above its tangent: v² ≥ 2·u·v − u², for the amounts u.
			amounts, slopes := a.realAmounts(found.point), a.weights()
			for k, u := range amounts {
				slopes[k] *= 2 * u
			}
			if tangent := a.engine.minimise(ctx, slopes, blend); tangent.status == model.Optimal {
				found.bound = max(found.bound, tangent.bound-a.value(Squared, amounts))
			}
		}
	}
	a.holdAmounts(found.point, 0)
	return found
}

// simplexWillDo reports whether all that is asked is linear, the metric aside, and left to our own engines.
func (a *attempt) simplexWillDo() bool {
	return !a.external && a.polyhedral && (a.Objective == Ignore || len(a.model.Quad) == 0 && a.model.Expr == nil)
}

// holdAmounts makes the later stages move no weighted bound further than the
// point does, but for a share of room. That loses no optimum of a convex
// Σ w·v², whose amounts are unique.
func (a *attempt) holdAmounts(point []float64, room float64) {
	a.hold = func() {
		reach := a.realAmounts(point)
		for k := range reach {
			if s := &a.softs[k]; s.weight == 0 || reach[k] > s.reach {
				reach[k] = s.reach
			} else if reach[k] > 0 {
				// Without the last term, bounds that meet from both sides could cross by rounding.
				reach[k] += room*reach[k] + numeric.RepairLastDigitShare*(math.Abs(s.bound)+reach[k])
			}
		}
		a.engine.confine(reach)
	}
}

// breakTies runs the stages that break ties, and measures the last point that passes the checks.
func (a *attempt) breakTies(ctx context.Context, primary outcome) *Repair {
	if primary.point == nil {
		return nil
	}
	points, unbounded := [][]float64{primary.point}, false
	written, isExplicit := a.engine.(*explicit)
	stage := func(cost []float64, objective bool) outcome {
		if ctx.Err() != nil {
			a.stopped = true
			return outcome{}
		}
		a.hold()
		a.hold = func() {}
		found := a.engine.minimise(ctx, cost, objective)
		if found.status == model.Optimal {
			a.hold = a.engine.keepOptimal
		}
		if found.status == model.Optimal || found.point != nil && isExplicit {
			points, primary.local = append(points, found.point), primary.local || objective && found.local
		}
		return found
	}
	free := a.each(func(s *soft) float64 { return indicator(s.weight == 0) })
	anyFree := slices.Contains(free, 1)
	if a.needsObjectiveStage(anyFree) {
		progress.Report(ctx, "optimising the objective", "among the cheapest repairs")
		status := stage(nil, true).status
		if a.Metric == Squared && status != model.Optimal && status != model.Unbounded {
			// The amounts may leave a single point, which rounding then loses.
			a.holdAmounts(primary.point, numeric.OptimalGap/10)
			status = stage(nil, true).status
		}
		if unbounded = status == model.Unbounded; status != model.Optimal && !unbounded {
			a.doubt = objectiveDoubt
		}
	}
	if isExplicit {
		written.maxNodes = numeric.RepairTieNodes
	}
	// The simplex has kept the sum least all through its search for Max.
	if a.Metric == Count || a.Metric == Max && (isExplicit || a.Objective == Then) {
		stage(a.each(func(s *soft) float64 { return s.weight / a.tieSize(s) }), false)
	}
	if anyFree {
		stage(free, false)
	}
	if e, ok := a.engine.(*linear); ok && a.Metric == Sum && len(a.choose(primary.point, a.reach).softs) > 1 {
		// Of equally cheap moves, take the least for the size of its bound. A
		// mistyped number then moves alone, in place of its many neighbours.
		e.solver.SetIterationLimit(numeric.RepairTieSteps)
		stage(a.each(func(s *soft) float64 { return s.weight / sizeOf(s.bound) }), false)
		e.solver.SetIterationLimit(0)
	}
	r := a.measureLast(primary, points)
	if r != nil {
		r = a.polish(a.budget.extended(ctx), primary, r, unbounded)
		r.Unbounded, r.Optimal = unbounded, r.Optimal && a.doubt == ""
	}
	return r
}

// needsObjectiveStage reports whether hold leaves the objective open. A blend
// has optimised it already, but Count and Squared hold only the amounts.
func (a *attempt) needsObjectiveStage(anyFree bool) bool {
	return a.Objective == Then || a.Objective == Blend && (a.Metric == Count || a.Metric == Squared && anyFree)
}

// measureLast returns the repair of the latest point that is optimal, or else of the latest that is sound.
func (a *attempt) measureLast(primary outcome, points [][]float64) *Repair {
	var sound *Repair
	for _, primary.point = range slices.Backward(points) {
		r := a.measure(primary, a.reach, a.Options)
		if r != nil && (r.Optimal || primary.status != model.Optimal || primary.local) {
			return r
		}
		if sound == nil {
			sound = r
		}
	}
	return sound
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
