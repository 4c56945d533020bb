package relax

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"infeas/core/internal/interval"
	"infeas/core/internal/numeric"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/internal/lists"
)

// linear is the engine for a polyhedral model. It leaves the matrix as it is,
// and gives the simplex elastic bounds. Lines are the rows, then the columns.
type linear struct {
	*problem
	solver *lp.Solver
	lines  []line
	// softAt holds the soft on each side of each line, or -1.
	softAt [][2]int32
	// scale multiplies every cost, to bring them near 1.
	scale float64
	// magnification is the part of scale that refinement has added.
	magnification float64
	// lastRay is the one that gave leastMax its bound.
	lastRay rayProof
}

// reset takes over a solver that holds the problem's matrix. Every bound starts hard.
func (e *linear) reset(p *problem, solver *lp.Solver) {
	m := p.model
	size := len(m.Rows) + len(m.Columns)
	*e = linear{problem: p, solver: solver, lines: slices.Grow(e.lines[:0], size), softAt: slices.Grow(e.softAt[:0], size), scale: 1, magnification: 1}
	add := func(lower, upper float64) {
		bounds := [2]float64{lower, upper}
		e.lines, e.softAt = append(e.lines, line{bound: bounds, limit: bounds}), append(e.softAt, [2]int32{-1, -1})
	}
	for i := range m.Rows {
		add(m.Rows[i].Lower, m.Rows[i].Upper)
	}
	for j := range m.Columns {
		add(m.Columns[j].Lower, m.Columns[j].Upper)
	}
	for k := range p.softs {
		e.softAt[e.lineOf(k)][p.softs[k].Side] = int32(k)
	}
}

// fork returns an independent engine that starts from the same basis.
func (e *linear) fork() *linear {
	twin := *e
	twin.solver, twin.lines = e.solver.Clone(), slices.Clone(e.lines)
	return &twin
}

func (e *linear) lineOf(k int) int {
	s := &e.softs[k]
	if s.Kind == model.KindRow {
		return s.Index
	}
	return len(e.model.Rows) + s.Index
}

// level returns the value of line n at the simplex's present point.
func (e *linear) level(n int) float64 {
	if j := n - len(e.model.Rows); j >= 0 {
		return e.solver.Value(j)
	}
	return e.solver.Activity(n)
}

// dual returns the multiplier of line n at the simplex's present point.
func (e *linear) dual(n int) float64 {
	if j := n - len(e.model.Rows); j >= 0 {
		return e.solver.ReducedCost(j)
	}
	return e.solver.Dual(n)
}

// send passes line n to the simplex.
func (e *linear) send(n int) {
	bounds, give := e.lines[n].elastic()
	if j := n - len(e.model.Rows); j >= 0 {
		e.solver.SetColumnBounds(j, bounds[model.Lower], bounds[model.Upper])
		e.solver.SetColumnElastic(j, give)
		return
	}
	e.solver.SetRowBounds(n, bounds[model.Lower], bounds[model.Upper])
	e.solver.SetRowElastic(n, give)
}

// set gives soft k a cost and a reach at once.
func (e *linear) set(k int, cost, reach float64) {
	s, n := &e.softs[k], e.lineOf(k)
	l := &e.lines[n]
	if limit := s.bound + s.outward()*reach; l.cost[s.Side] != cost || l.limit[s.Side] != limit {
		l.cost[s.Side], l.limit[s.Side] = cost, limit
		e.send(n)
	}
}

func (e *linear) confine(reach []float64) {
	for n := range e.lines {
		e.lines[n].limit = e.lines[n].bound
	}
	for k := range e.softs {
		s := &e.softs[k]
		e.lines[e.lineOf(k)].limit[s.Side] = s.bound + s.outward()*reach[k]
	}
}

// price passes the simplex every line, with the given costs, and the model's objective if asked.
func (e *linear) price(cost []float64, objective bool) {
	var goal expression
	if objective {
		goal = objectiveOf(e.model)
	}
	e.scale = e.magnification * costScale(cost, goal.terms)
	e.solver.ClearCosts()
	for _, t := range goal.terms {
		e.solver.SetCost(t.Col, e.scale*t.Coef)
	}
	for k := range e.softs {
		unit := 0.0
		if cost != nil {
			unit = e.scale * cost[k]
		}
		e.lines[e.lineOf(k)].cost[e.softs[k].Side] = unit
	}
	for n := range e.lines {
		e.send(n)
	}
}

// costScale returns the power of two that centres the costs on 1, so that the
// simplex's tolerances mean the same whatever the unit of the weights.
func costScale(cost []float64, terms []model.Term) float64 {
	least, most := model.Inf, 0.0
	see := func(size float64) {
		if size > 0 {
			least, most = min(least, size), max(most, size)
		}
	}
	for _, c := range cost {
		see(c)
	}
	for _, t := range terms {
		see(math.Abs(t.Coef))
	}
	if most == 0 {
		return 1
	}
	return math.Ldexp(1, -(math.Ilogb(max(least, most*numeric.RepairCostSpread))+math.Ilogb(most))/2)
}

func (e *linear) minimise(ctx context.Context, cost []float64, objective bool) outcome {
	if ctx.Err() != nil {
		return e.unfinished()
	}
	e.price(cost, objective)
	switch e.budget.solve(ctx, e.solver, 0) {
	case lp.Optimal:
		return e.refined(ctx, cost, objective)
	case lp.Infeasible:
		return outcome{status: model.Infeasible}
	case lp.Unbounded:
		return outcome{status: model.Unbounded}
	default:
		found := e.unfinished()
		// Before the first step the bound says nothing.
		if !objective && e.solver.Iterations() > 0 {
			found.bound = e.draft(found.point, e.solver.Duals()).bound
		}
		return found
	}
}

// refined returns the simplex's optimum with its bound. In a badly scaled model
// the duals that matter may be as small as the simplex's tolerance, which then
// hides real gains. Magnifying the costs makes that tolerance finer.
func (e *linear) refined(ctx context.Context, cost []float64, objective bool) outcome {
	const step, most = 1 << 7, 1 << 14
	for {
		found := outcome{status: model.Optimal, point: e.solver.Point()}
		bound, strict := e.dualBound(e.solver.Duals())
		if found.bound = bound / e.scale; objective {
			found.bound += objectiveOf(e.model).offset
		}
		if strict || e.magnification >= most {
			return found
		}
		e.magnification *= step
		if e.price(cost, objective); e.budget.solve(ctx, e.solver, 0) != lp.Optimal {
			return found
		}
	}
}

// draft returns the point and the dual bound of a basis that is not optimal, when the model's objective plays no part.
func (e *linear) draft(point, duals []float64) outcome {
	// Duals that are beyond the prices of their bounds are feasible once they are scaled down.
	all, _ := e.multipliers(duals)
	excess := 1.0
	for n, y := range all {
		if l, side := &e.lines[n], numeric.SideOf(y); l.cost[side] > 0 && math.IsInf(l.limit[side], 0) {
			excess = max(excess, math.Abs(y)/l.cost[side])
		}
	}
	floats.Scale(1/excess, duals)
	found := outcome{status: model.Feasible, point: point, bound: -model.Inf}
	if bound, strict := e.dualBound(duals); strict {
		found.bound = bound / e.scale
	}
	return found
}

// unfinished returns the point of an unfinished solve, if it is within every limit.
func (e *linear) unfinished() outcome {
	point, rows := e.solver.Point(), e.model.Rows
	for j := range point {
		point[j] = e.lines[len(rows)+j].clamp(point[j])
	}
	for n := range e.lines {
		limit, level := e.lines[n].limit, e.levelAt(n, point)
		if !(level >= limit[model.Lower]-e.tolerance && level <= limit[model.Upper]+e.tolerance) {
			return outcome{}
		}
	}
	return outcome{status: model.Feasible, point: point, bound: -model.Inf}
}

func (e *linear) levelAt(n int, point []float64) float64 {
	if j := n - len(e.model.Rows); j >= 0 {
		return point[j]
	}
	return e.model.Rows[n].Level(point)
}

// dualBound returns the Lagrangian bound of row duals y, worked
// out on the model's own coefficients: with d = c − Aᵀy for the columns and
// d = y for the rows, it is the sum over the lines of min (penalty + d·level).
// It is strict unless it forgives a slope that rounding does not explain.
func (e *linear) dualBound(y []float64) (bound float64, strict bool) {
	duals, size := e.multipliers(y)
	noise, unpriced := numeric.RepairDualNoiseShare*floats.Norm(y, model.Inf), 0.0
	strict = true
	for n := range e.lines {
		if j := n - len(e.model.Rows); j >= 0 {
			duals[n] += e.solver.Cost(j)
		}
		l := &e.lines[n]
		from, to := l.cheapest(duals[n], numeric.RepairZeroSlope*size[n])
		if from == model.Inf || to == -model.Inf {
			from, to = l.cheapest(duals[n], numeric.RepairDualSlack*(1+size[n]))
			// A column's slope that is tiny, yet no remainder of a cancellation, may be real.
			slope := max(duals[n]-l.cost[model.Lower], -duals[n]-l.cost[model.Upper])
			if strict = strict && slope <= noise+numeric.RepairZeroSlope*size[n]; n >= len(e.model.Rows) && slope > size[n]/2 {
				unpriced += slope
			}
		}
		level := min(max(e.level(n), from), to)
		if math.IsInf(level, 0) {
			return -model.Inf, false
		}
		bound += l.penalty(level) + duals[n]*level
	}
	return bound - unpriced*e.largestBound(), strict
}

// largestBound returns the largest finite bound, as an estimate of how far a column can move.
func (e *linear) largestBound() float64 {
	return lists.Most(e.lines, func(l line) float64 {
		return interval.Interval{Low: l.bound[model.Lower], High: l.bound[model.Upper]}.FiniteSize()
	})
}

// multipliers extends row multipliers y with −Aᵀy for the columns. It also
// returns the size of the terms that make up each.
func (e *linear) multipliers(y []float64) (all, size []float64) {
	all, size = make([]float64, len(e.lines)), make([]float64, len(e.lines))
	rows := e.model.Rows
	for i := range rows {
		if y[i] == 0 {
			continue
		}
		all[i], size[i] = y[i], math.Abs(y[i])
		for _, t := range rows[i].Terms {
			term := y[i] * t.Coef
			all[len(rows)+t.Col] -= term
			size[len(rows)+t.Col] += math.Abs(term)
		}
	}
	return all, size
}

// keepOptimal narrows each line to its part of the optimal face, which takes no extra row.
func (e *linear) keepOptimal() {
	for n := range e.lines {
		l, level := &e.lines[n], e.level(n)
		from, to := l.cheapest(e.dual(n), numeric.RepairZeroSlope*(1+l.cost[model.Lower]+l.cost[model.Upper]))
		if level < from-e.tolerance || level > to+e.tolerance {
			from, to = l.cheapest(e.dual(n), numeric.RepairDualSlack)
		}
		if level < from-e.tolerance || level > to+e.tolerance {
			from, to = l.clamp(level), l.clamp(level)
		}
		l.limit = [2]float64{from, to}
	}
}
