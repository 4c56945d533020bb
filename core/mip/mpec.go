package mip

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"infeas/core/internal/conic"
	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/internal/lists"
)

const (
	// binaryWithin is how near to 0 or 1 every binary must come.
	binaryWithin = 1e-3
	// maxTangents limits the solves in one round.
	maxTangents = 5
	// penaltyShare is the price of a unit of x(1 − x) above θ, over the largest cost.
	penaltyShare = 1e3
	// finishNodes limits the last solve, which has work to do if more than binaries is discrete.
	finishNodes = 1000
)

// MPEC runs the heuristic of Schewe and Schmidt alone. It replaces x ∈ {0, 1}
// by x(1 − x) ≤ θ and solves locally while θ falls. It is quick, and may fail
// on a feasible model: the result is then Undecided. Infeasible and Optimal
// are given only where the relaxation proves them.
func MPEC(ctx context.Context, m *model.Model, o Options) Result {
	return solveExpanded(ctx, m, o, solveByMPEC)
}

func solveByMPEC(ctx context.Context, m *model.Model, o Options) Result {
	turned, sign := shape.Minimising(m), numeric.Sense(m)
	set := settings{Options: Options{Tolerance: o.Tolerance, MaxNodes: finishNodes, MaxWork: o.MaxWork}, without: mpecHeuristic}
	h := newMPEC(ctx, turned, o.MPEC, set.tolerance())
	if h.sign = sign; o.MaxWork > 0 {
		h.budget = o.MaxWork
	}
	first := solveContinuous(ctx, relaxed(turned), conic.Options{Tolerance: o.Tolerance, Start: o.Start, Brief: true, MaxWork: o.MaxWork})
	h.work = first.Work
	result := Result{Bound: sign * first.Bound, Local: first.Local}
	switch {
	case first.Status == model.Infeasible:
		result.Status = model.Infeasible
	case first.Point == nil || first.Status == model.Unbounded:
		result.Note = "the MPEC heuristic has no optimum of the relaxation to start from"
	default:
		if isLinear(m) {
			h.local = simplexLocal(lp.New(relaxed(turned)), len(m.Columns))
		}
		var x []float64
		if x, result.Note = h.regularise(first.Point); x != nil {
			h.finish(x, set, &result)
		}
	}
	result.Work += h.work
	result.Stopped = result.Point == nil && result.Status == model.Undecided && ctx.Err() != nil
	return result
}

// mpec is one run of the heuristic on a minimisation.
type mpec struct {
	MPECOptions
	ctx      context.Context
	model    *model.Model
	sign     float64
	binaries []int
	local    localSolver
	penalty  float64

	rounds       int
	work, budget int64
}

func newMPEC(ctx context.Context, m *model.Model, o MPECOptions, tolerance float64) *mpec {
	if !(o.Theta > 0 && o.Theta < 0.25) {
		o.Theta = 0.125
	}
	if !(o.Factor > 0 && o.Factor < 1) {
		o.Factor = 0.5
	}
	o.MaxRounds = cmp.Or(max(o.MaxRounds, 0), 100)
	h := &mpec{MPECOptions: o, ctx: ctx, model: m, sign: 1, budget: math.MaxInt64}
	h.binaries = lists.Where(len(m.Columns), func(j int) bool { return m.Columns[j].Binary() })
	h.penalty = penaltyShare * max(1, numeric.LargestCoef(shape.Objective(m).Terms))
	if !isLinear(m) {
		h.local = curvedLocal(relaxed(m), tolerance)
	}
	return h
}

// regularise drives the binaries from x to 0 or 1. It returns the point that
// it reached, or nil and the reason.
func (h *mpec) regularise(x []float64) ([]float64, string) {
	step, fixed := Regularise, map[int]bool{}
	for fractional := len(h.offending(x, binaryWithin*(1-binaryWithin))); fractional > 0 || step != Regularise; {
		if h.rounds == h.MaxRounds || h.work > h.budget || h.ctx.Err() != nil {
			return nil, fmt.Sprintf("the MPEC heuristic was stopped after %d rounds", h.rounds)
		}
		reached := h.solveLocally(x, fixed)
		if reached == nil && h.work <= h.budget {
			h.report(step, false, x)
			return nil, "the MPEC heuristic found no point that meets the rows"
		}
		if reached == nil {
			continue
		}
		offending := h.offending(reached, h.Theta)
		x, fractional = reached, h.report(step, len(offending) == 0, reached)
		switch {
		case len(offending) == 0:
			step, h.Theta = Regularise, h.Theta*h.Factor
			clear(fixed)
		case step == Fix:
			return nil, "the MPEC heuristic failed even with the offending binaries fixed"
		default:
			step++
			for _, j := range offending {
				x[j], fixed[j] = 1-nearestBinary(x[j]), step == Fix
			}
		}
	}
	return x, ""
}

func nearestBinary(x float64) float64 {
	if x > 0.5 {
		return 1
	}
	return 0
}

// offending returns the binaries with x(1 − x) > θ.
func (h *mpec) offending(x []float64, theta float64) []int {
	return slices.DeleteFunc(slices.Clone(h.binaries), func(j int) bool { return x[j]*(1-x[j]) <= theta+numeric.SimplexFeasibility })
}

// report counts a round, and returns how many binaries are still fractional.
func (h *mpec) report(step Step, feasible bool, x []float64) int {
	h.rounds++
	round := Round{
		Number: h.rounds, Step: step, Theta: h.Theta, Feasible: feasible, Objective: h.sign*h.model.Objective(x) + 0,
		Fractional: len(h.offending(x, binaryWithin*(1-binaryWithin))), Offending: len(h.offending(x, h.Theta)),
	}
	if h.OnRound != nil {
		h.OnRound(round)
	}
	progress.Report(h.ctx, "MPEC heuristic", fmt.Sprintf("round %d, %d fractional", round.Number, round.Fractional))
	return round.Fractional
}

// solveLocally minimises under x(1 − x) ≤ θ from a start. That confines a
// binary to within r = (1 − √(1 − 4θ))/2 of 0 or of 1. Each is held to the end
// that it is nearer to, and may leave at the price of the tangent of x(1 − x)
// where it stands; this is repeated until the point rests. It returns nil if the rows cannot be met.
func (h *mpec) solveLocally(x []float64, fixed map[int]bool) []float64 {
	reach := (1 - math.Sqrt(1-4*h.Theta)) / 2
	pulls := make([]pull, len(h.binaries))
	for range maxTangents {
		for k, j := range h.binaries {
			pulls[k] = pull{col: j, end: nearestBinary(x[j]), reach: reach, price: h.penalty * max(math.Abs(1-2*x[j]), 1e-2)}
			if fixed[j] {
				pulls[k].reach, pulls[k].price = 0, model.Inf
			}
		}
		next, work := h.local(h.ctx, pulls, x, max(h.budget-h.work, 1))
		if h.work += work; next == nil {
			return nil
		}
		moved := slices.ContainsFunc(h.binaries, func(j int) bool { return math.Abs(next[j]-x[j]) > model.DefaultTolerance })
		if x = next; !moved || len(h.offending(x, h.Theta)) == 0 {
			break
		}
	}
	return x
}

// fixedAt rounds the binaries of x, and returns the model with them fixed so.
func (h *mpec) fixedAt(x []float64) *model.Model {
	for _, j := range h.binaries {
		x[j] = nearestBinary(x[j])
	}
	return fixedAt(h.model, h.binaries, x)
}

// finish fixes the binaries and solves for the rest.
func (h *mpec) finish(x []float64, set settings, result *Result) {
	set.Start = x
	found := minimise(h.ctx, h.fixedAt(x), set)
	result.count(found.Result)
	if found.Point == nil {
		h.report(Finish, false, x)
		result.Note = "the MPEC heuristic found no point with its binaries fixed"
		return
	}
	h.report(Finish, true, found.Point)
	result.Point, result.Objective, result.Local = found.Point, h.sign*found.Objective+0, result.Local || found.Local
	if found.Objective-h.sign*result.Bound <= numeric.OptimalGap*math.Abs(found.Objective) {
		result.Status, result.Local = model.Optimal, false
	} else {
		result.Status, result.Note = model.Feasible, "found by the MPEC heuristic, which does not prove it best"
	}
}

// pull holds a binary within reach of one end, 0 or 1, and prices each unit beyond.
type pull struct {
	col               int
	end, reach, price float64
}

// interval returns where the binary lies free of charge, and the side by which it may leave.
func (p pull) interval() (lower, upper float64, open model.Side) {
	if p.end == 0 {
		return 0, p.reach, model.Upper
	}
	return 1 - p.reach, 1, model.Lower
}

// localSolver minimises the continuous relaxation with its binaries pulled. It returns nil if it finds no point.
type localSolver func(ctx context.Context, pulls []pull, start []float64, maxWork int64) (x []float64, work int64)

// simplexLocal is for linear models. Its solves are warm, and the prices are elastic bounds.
func simplexLocal(solver *lp.Solver, columns int) localSolver {
	return func(ctx context.Context, pulls []pull, _ []float64, _ int64) ([]float64, int64) {
		for _, p := range pulls {
			lower, upper, open := p.interval()
			var elastic lp.Elastic
			if p.price < model.Inf {
				elastic.Cost[open], elastic.Reach[open] = p.price, 1-p.reach
			}
			solver.SetColumnBounds(p.col, lower, upper)
			solver.SetColumnElastic(p.col, elastic)
		}
		before := solver.Work()
		solver.SetCutoff(model.Inf)
		solver.SetIterationLimit(0)
		if solver.Solve(ctx) != lp.Optimal {
			return nil, solver.Work() - before
		}
		return solver.Point()[:columns], solver.Work() - before
	}
}

// curvedLocal is for quadratic and nonlinear models. Each price is the cost of a new column.
func curvedLocal(m *model.Model, tolerance float64) localSolver {
	return func(ctx context.Context, pulls []pull, start []float64, maxWork int64) ([]float64, int64) {
		pulled, start := m.Clone(), slices.Clone(start)
		for _, p := range pulls {
			lower, upper, open := p.interval()
			if p.price == model.Inf {
				pulled.Columns[p.col].Lower, pulled.Columns[p.col].Upper = lower, upper
				continue
			}
			excess := model.Term{Col: len(pulled.Columns), Coef: 1 - 2*float64(open)}
			pulled.Rows = append(pulled.Rows, model.Row{Lower: lower, Upper: upper, Terms: []model.Term{{Col: p.col, Coef: 1}, excess}})
			pulled.Columns = append(pulled.Columns, model.Column{Upper: 1, Cost: p.price})
			start = append(start, max(lower-start[p.col], start[p.col]-upper, 0))
		}
		found := solveContinuous(ctx, pulled, conic.Options{Tolerance: tolerance, Start: start, Brief: true, MaxWork: maxWork})
		work := max(found.Work, 50*int64(pulled.Nonzeros())) // a convex solve is some dozens of passes over the model
		if found.Point == nil {
			return nil, work
		}
		return found.Point[:len(m.Columns)], work
	}
}
