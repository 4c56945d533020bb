package relax

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/internal/lists"
)

// ladder finds a repair with priorities or fairness as a sequence of plain ones. Each stage
// gives weight to some softs and lets the rest move for free, and is then held for all that follow.
type ladder struct {
	*attempt
	// held is the problem narrowed to the optima of the stages so far. Rows and
	// columns may follow the model's own, and stand in for some of its softs.
	held *problem
	// point is the best known point of held, or nil.
	point []float64
	// proven holds the least value of each level, down to the first that is not proven; floor is a bound on that one.
	proven []float64
	floor  float64
	// blended is the objective, as something to minimise, that went with the last level's value under Blend.
	blended          float64
	local, unbounded bool
}

// stage is one plain repair of the held problem.
type stage struct {
	*attempt
	found outcome
	// best is nil if no point is known.
	best *Repair
}

func (s *stage) optimal() bool { return s.best != nil && s.best.Optimal }

// goal is what a stage minimises. weight gives the softs of the held problem their weights.
type goal struct {
	metric    Metric
	objective Objective
	weight    func(*soft) float64
	// maxNodes limits a tree search, unless it is 0.
	maxNodes int
}

// priorities lists those of the softs, highest first.
func (p *problem) priorities(o Options) []int {
	if o.Priorities == nil {
		return make([]int, min(1, len(p.softs)))
	}
	all := lists.Distinct(lists.Map(p.softs, func(s soft) int { return o.priority(s.Member) }))
	slices.SortFunc(all, func(a, b int) int { return cmp.Compare(b, a) })
	return all
}

// staged reports whether the repair takes a ladder.
func (p *problem) staged(o Options) bool {
	levels := len(p.priorities(o))
	return levels > 1 || levels == 1 && o.fair()
}

// weightAt returns the weights under which only one priority counts.
func (o Options) weightAt(priority int) func(*soft) float64 {
	return func(s *soft) float64 { return s.weight * indicator(o.priority(s.Member) == priority) }
}

// climb returns the repair, or nil with the outcome that says why there is none.
func (a *attempt) climb(ctx context.Context) (*Repair, outcome) {
	l := &ladder{attempt: a, held: a.problem}
	if a.fair() && a.polyhedral {
		a.external = false // progressive filling needs the simplex's rays
	}
	if failed, ok := l.minimiseLevels(ctx); !ok {
		return nil, failed
	}
	l.breakTies(ctx)
	if a.stopped = a.stopped || ctx.Err() != nil; a.stopped && len(l.proven) == len(a.priorities(a.Options)) {
		a.doubt = cmp.Or(a.doubt, "Stopped before the ties between equally cheap repairs were broken.")
	}
	l.polish(a.budget.extended(ctx))
	return l.repair(l.point), outcome{status: model.Feasible, point: l.point}
}

// minimiseLevels minimises and holds the metric of each priority in turn.
func (l *ladder) minimiseLevels(ctx context.Context) (failed outcome, ok bool) {
	levels := l.priorities(l.Options)
	for at, priority := range levels {
		g, last := goal{metric: l.Metric, weight: l.weightAt(priority)}, at == len(levels)-1
		// Count holds the last level by its choice of softs, so the objective must have its say in that.
		if last && (l.Objective == Blend || l.Metric == Count) {
			g.objective = l.Objective
		}
		progress.Report(ctx, "finding the cheapest repair", fmt.Sprintf("%s at priority %d", l.Metric, priority))
		s := l.minimiseLevel(ctx, g, last)
		if s.best == nil || g.objective == Blend && s.found.point == nil && ctx.Err() == nil {
			return outcome{status: s.found.status}, false
		}
		settled := s.optimal()
		l.blended = l.minimised(l.model.Objective(l.point[:len(l.model.Columns)]))
		if l.fair() {
			settled = l.share(ctx, g, s)
		} else if !last || l.Metric != Count {
			l.hold(s)
		}
		l.doubt, l.stopped, l.unbounded = cmp.Or(l.doubt, s.doubt), l.stopped || s.stopped, s.runsAway
		if at == len(l.proven) && settled {
			l.proven, l.floor = append(l.proven, s.best.Value), 0
		} else if at == len(l.proven) {
			l.floor = s.best.LowerBound
		}
	}
	return outcome{}, true
}

// minimiseLevel runs the stage of one priority. A search that might use up all the time leaves a quarter of it to the levels below.
func (l *ladder) minimiseLevel(ctx context.Context, g goal, last bool) (s *stage) {
	if deadline, timed := ctx.Deadline(); timed && !last && (g.metric == Count || !l.held.polyhedral) {
		share, cancel := context.WithTimeout(ctx, time.Until(deadline)*3/4)
		defer cancel()
		s = l.minimiseLevel(share, g, true)
		if s.stopped = s.stopped || share.Err() != nil && !s.optimal(); s.best != nil || share.Err() == nil {
			return s
		}
	}
	if g.metric == Squared && g.objective == Ignore {
		if s = l.bySecants(ctx, g); s != nil {
			return s
		}
	}
	return l.minimise(ctx, g)
}

// breakTies goes on as a plain repair does: by the objective, by the sum of each level, and by the moves that are free.
func (l *ladder) breakTies(ctx context.Context) {
	if l.Metric == Count {
		l.keepChoice()
	}
	if l.Objective == Then && !l.unbounded || l.Objective == Blend && l.Metric != Sum {
		progress.Report(ctx, "optimising the objective", "among the cheapest repairs")
		switch s := l.minimise(ctx, goal{objective: Blend, weight: func(*soft) float64 { return 0 }}); {
		case s.found.status == model.Unbounded:
			l.unbounded = true
		case !s.optimal():
			l.doubt = objectiveDoubt
			fallthrough
		default:
			l.hold(s)
		}
	}
	tie := func(weight func(*soft) float64) {
		l.hold(l.minimise(ctx, goal{weight: weight, maxNodes: numeric.RepairTieNodes}))
	}
	if l.Metric == Count || l.Metric == Max && !l.fair() {
		for _, priority := range l.priorities(l.Options) {
			weight := l.weightAt(priority)
			tie(func(s *soft) float64 { return weight(s) / l.tieSize(s) })
		}
	}
	tie(func(s *soft) float64 { return indicator(s.weight == 0) })
}

// keepChoice starts again from the model itself, with only the softs that the point moves, and the free ones.
func (l *ladder) keepChoice() {
	seen := *l.problem
	seen.polyhedral = l.held.polyhedral // a tree's point is only as good as the tolerance
	l.point = l.point[:len(l.model.Columns)]
	l.reach = l.opening(seen.choose(l.point, l.reach).softs)
	l.held = l.within(l.reach)
}

// minimise runs a stage. If rounding has lost the optima of the earlier ones, it gives them a little room and tries again.
func (l *ladder) minimise(ctx context.Context, g goal) *stage {
	s := l.try(ctx, g)
	if !s.optimal() && s.found.status != model.Unbounded && l.held != l.problem && l.held.polyhedral && g.metric != Count && ctx.Err() == nil {
		l.held = l.held.within(l.held.each(func(s *soft) float64 {
			return min(s.reach*(1+numeric.OptimalGap/10), entry(l.Caps, s.Member, model.Inf))
		}))
		s = l.try(ctx, g)
	}
	l.local = l.local || s.found.local && !s.optimal()
	return s
}

func (l *ladder) try(ctx context.Context, g goal) *stage {
	p, o := l.held.weighted(g.weight), Options{Metric: g.metric, Objective: g.objective, Starts: [][]float64{l.point}}
	if l.point == nil {
		o.Verdict, o.Basis, o.Starts = l.Verdict, l.Basis, l.Starts
	}
	if l.Improved != nil {
		o.Improved = func(r *Repair) { l.publish(r.Point) }
	}
	s := &stage{attempt: &attempt{problem: p, Options: o, session: l.session, reach: p.reaches(), external: l.external, maxNodes: g.maxNodes}}
	if l.point != nil && g.objective == Ignore && p.value(Sum, p.realAmounts(l.point)) == 0 {
		s.best = &Repair{Point: l.point, Optimal: true}
		return s
	}
	s.seedIfNeeded()
	s.found = s.primary(ctx)
	if s.best = s.orIncumbent(s.measure(s.found, s.reach, o), s.found); s.best == nil && l.point != nil {
		s.best = &Repair{Point: l.point, Value: p.value(g.metric, p.realAmounts(l.point))}
	}
	if s.best != nil {
		l.point = s.best.Point
	}
	return s
}

// weighted returns the problem at other weights, under which it may need no move that costs anything.
func (p *problem) weighted(weight func(*soft) float64) *problem {
	other := *p
	other.infeasible, other.softs = false, lists.Map(p.softs, func(s soft) soft {
		s.weight = weight(&s)
		return s
	})
	return &other
}

// publish tells of a point on the way.
func (l *ladder) publish(point []float64) {
	if r := l.repair(point); r != nil {
		r.Optimal = false
		l.Improved(r)
	}
}

// polish climbs again with the discrete choices fixed, as [attempt.polish] does, since each row that holds a stage is met only to the tolerance.
func (l *ladder) polish(ctx context.Context) {
	if l.polyhedral || ctx.Err() != nil || l.model.HasQuadraticRows() || l.model.HasRows(model.ClassNonlinear) {
		return
	}
	inner := l.fixedAt(l.point[:len(l.model.Columns)], l.unbounded)
	if !inner.simplexWillDo() {
		return
	}
	exact := &ladder{attempt: inner, held: inner.problem}
	if l.Metric == Count {
		exact.point = l.point[:len(l.model.Columns)]
	} else if _, ok := exact.minimiseLevels(ctx); !ok || exact.point == nil || len(exact.proven) < len(inner.priorities(l.Options)) {
		return
	}
	if exact.breakTies(ctx); ctx.Err() == nil && exact.doubt == "" && l.repair(exact.point) != nil {
		l.point = exact.point
	}
}

// repair measures a point on the model itself. A level is optimal only if it still has the value that was proven least.
func (l *ladder) repair(point []float64) *Repair {
	r := l.measure(outcome{status: model.Feasible, point: point[:len(l.model.Columns)], bound: -model.Inf, local: l.local}, l.reach, l.Options)
	if r == nil {
		return nil
	}
	r.Optimal, r.Unbounded, r.LowerBound = true, l.unbounded, 0
	amounts, levels := l.moved(r), l.priorities(l.Options)
	for at, priority := range levels {
		part, least := l.amountsAt(l.Options, priority, amounts), l.floor
		if at < len(l.proven) {
			least = l.proven[at]
		}
		if !r.Optimal {
			break
		}
		r.LowerBound = l.Metric.join(r.LowerBound, least)
		gap, size := l.value(l.Metric, part)-least, least
		if l.Objective == Blend && at == len(levels)-1 {
			gap, size = gap+l.minimised(r.Objective)-l.blended, size+math.Abs(l.blended)
		}
		r.Optimal = at < len(l.proven) && gap <= numeric.OptimalGap*size+l.slack(l.Metric, part, model.Optimal)
		if r.Levels != nil {
			r.Levels[at].Optimal = r.Optimal
		}
	}
	if r.LowerBound = min(r.LowerBound, r.Value); r.Optimal {
		r.LowerBound = r.Value
	}
	r.Optimal = r.Optimal && l.doubt == "" && !r.Local
	return r
}

// join returns the metric of two sets of moves together.
func (m Metric) join(a, b float64) float64 {
	if m == Max {
		return max(a, b)
	}
	return a + b
}
