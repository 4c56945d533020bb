package relax

import (
	"context"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/qp"
	"infeas/core/solve"
	"infeas/internal/lists"
)

// explicit is the engine for any model. It writes the elastic form out and
// hands it to package solve.
type explicit struct {
	*problem
	form *elasticForm
	// goal is what the last solve minimised, and reached is its optimum.
	goal    expression
	reached float64
	// start is the best point known, or nil.
	start []float64
	// maxNodes limits each solve; 0 sets no limit.
	maxNodes int
	// improved, if set, receives each better point of a solve, and the bound by then.
	improved func(point []float64, bound float64)
}

func (e *explicit) confine(reach []float64) {
	e.form = newElasticForm(e.problem, reach, Names{})
	if !e.model.Discrete() {
		return
	}
	// An amount that can only be whole is marked so: the bound then rounds up.
	for k, j := range e.form.amount {
		if j >= 0 && e.movesInWholeSteps(&e.softs[k]) {
			column := &e.form.model.Columns[j]
			column.Integer, column.Upper = true, math.Floor(column.Upper+e.tolerance)
		}
	}
}

func (p *problem) movesInWholeSteps(s *soft) bool {
	if s.Kind == model.KindColumn {
		return numeric.IsWhole(s.bound) && p.model.Columns[s.Index].Integer
	}
	row := &p.model.Rows[s.Index]
	whole := func(t model.Term) bool { return numeric.IsWhole(t.Coef) && p.model.Columns[t.Col].Integer }
	return numeric.IsWhole(s.bound) && len(row.Quad) == 0 && row.Expr == nil && lists.Every(row.Terms, whole)
}

func (e *explicit) minimise(ctx context.Context, cost []float64, objective bool) outcome {
	return e.minimiseGoal(ctx, e.form.priced(cost), objective)
}

// minimiseGoal minimises a penalty, plus the model's objective if asked.
func (e *explicit) minimiseGoal(ctx context.Context, penalty expression, objective bool) outcome {
	if e.goal = penalty; objective {
		e.goal = penalty.plus(objectiveOf(e.model))
	}
	e.form.aim(e.goal)
	own := len(e.model.Columns)
	options := solve.Options{Tolerance: e.tolerance, Start: e.form.extend(e.start), MaxNodes: e.maxNodes, MaxWork: e.budget.allow(0)}
	if e.improved != nil {
		options.Improved = func(point []float64, bound float64) { e.improved(slices.Clone(point[:own]), bound) }
	}
	result := solve.Solve(ctx, e.form.model, options)
	e.budget.charge(result.Work)
	found := outcome{status: result.Status, bound: result.Bound, local: result.Local}
	if result.Status == model.Optimal || result.Status == model.Feasible {
		found.point = slices.Clone(result.Point[:own])
		e.start, e.reached = found.point, result.Objective
	}
	return found
}

// keepOptimal adds a row that holds the last goal at its optimum.
func (e *explicit) keepOptimal() {
	e.form.addRow(model.Row{
		Lower: -model.Inf, Upper: e.reached + numeric.SameShare*math.Abs(e.reached) - e.goal.offset,
		Terms: e.goal.terms, Quad: e.goal.quad, Expr: e.goal.expr,
	})
}

// extend returns a point of the problem with values for the added columns, or nil for nil.
func (f *elasticForm) extend(point []float64) []float64 {
	if point == nil {
		return nil
	}
	amounts := f.amounts(point)
	// The one column that is neither the model's nor an amount is the maximum.
	extended := slices.Repeat([]float64{f.value(Max, amounts)}, len(f.model.Columns))
	copy(extended, point)
	for k, j := range f.amount {
		if j >= 0 {
			extended[j] = amounts[k]
		}
	}
	return extended
}

// solveExplicit minimises Sum, Max or Squared on the written-out form.
func (a *attempt) solveExplicit(ctx context.Context) outcome {
	e := &explicit{problem: a.problem, maxNodes: a.maxNodes}
	a.engine, a.hold = e, e.keepOptimal
	found := a.optimise(ctx, e, a.Metric, a.Objective == Blend, func(point []float64, bound float64) {
		a.offer(outcome{status: model.Feasible, point: point, bound: bound}, a.reach)
	})
	if a.Metric != Squared {
		return found
	}
	if a.holdAmounts(found.point, 0); a.Objective == Then && a.model.Discrete() {
		// Other integer points may tie with other amounts, so the sum of squares
		// becomes a row. An unbounded objective shows sooner without that row.
		holdAmounts, form, goal, reached := a.hold, e.form, e.goal, e.reached
		a.hold = func() {
			if holdAmounts(); e.minimise(ctx, nil, true).status != model.Unbounded {
				e.form, e.goal, e.reached = form, goal, reached
				e.keepLeastSquares()
			}
		}
	}
	return found
}

// optimise minimises a metric from the best start that comes cheaply, and tells improved of each better point.
func (a *attempt) optimise(ctx context.Context, e *explicit, metric Metric, blend bool, improved func([]float64, float64)) outcome {
	within := func(reach []float64) outcome {
		e.confine(reach)
		return e.minimiseGoal(ctx, e.form.penalty(metric), blend)
	}
	if e.start = a.dive(ctx); e.start == nil {
		e.start = a.leastViolation(ctx)
	}
	if best := a.incumbent; best != nil && (e.start == nil || a.value(metric, a.amounts(best.Point)) < a.value(metric, a.amounts(e.start))) {
		e.start = slices.Clone(best.Point)
	}
	if reach := a.keepingCones(); reach != nil {
		// The convex part of the search is solved outright, and starts the rest.
		within(reach)
	}
	if reach := a.keepingColumns(); reach != nil {
		if e.improved = func(point []float64, _ float64) { improved(point, -model.Inf) }; e.start != nil {
			improved(e.start, -model.Inf)
		}
		within(reach)
	}
	reach := a.reach
	if e.start != nil {
		improved(e.start, -model.Inf)
		if metric == Max && !blend && a.model.Discrete() {
			e.start = a.bisect(ctx, e.start)
			improved(e.start, -model.Inf)
			most := a.value(Max, a.amounts(e.start)) * (1 + numeric.OptimalGap)
			reach = a.each(func(s *soft) float64 { return s.reachAt(most) })
		}
	}
	e.improved = improved
	found := within(reach)
	e.improved = nil
	if found.status == model.Undecided && e.start != nil {
		found.status, found.point = model.Feasible, e.start
	}
	return found
}

// keepLeastSquares is keepOptimal for Σ w·v².
func (e *explicit) keepLeastSquares() {
	if e.form.boundSquares(e.goal.quad, e.reached); e.reached > 0 {
		e.keepOptimal()
	}
}

// boundSquares bounds each amount by what a sum of squares allows, which a search over integers needs in order to end.
func (f *elasticForm) boundSquares(squares []model.QuadTerm, sum float64) {
	for _, q := range squares {
		column := &f.model.Columns[q.I]
		column.Upper = min(column.Upper, math.Sqrt(max(0, sum)*(1+numeric.SameShare)/q.Coef))
	}
}

// keepingCones returns reaches that hold each cone and the sign of its head,
// since x² ≤ t² is convex only while its right side is 0 and t ≥ 0. It returns
// nil if none of those may move anyway.
func (p *problem) keepingCones() []float64 {
	var held []int
	for i := range p.model.Rows {
		for side := model.Lower; side <= model.Upper && len(p.model.Rows[i].Quad) > 0; side++ {
			cone := model.RowMember(i, side)
			if signs := qp.ConeBounds(p.model, cone); len(signs) > 0 {
				held = append(held, p.softsAmong(append(signs, cone))...)
			}
		}
	}
	if held == nil {
		return nil
	}
	return lists.Scatter(p.reaches(), make([]float64, len(held)), held)
}
