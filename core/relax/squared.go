package relax

import (
	"context"
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/qp"
	"infeas/internal/lists"
)

// leastSquares minimises Σ weight·v² over a polyhedral problem that has a
// repair, plus the model's objective if blend is set. It falls back on start,
// a repair that may be nil, if it is stopped before it has a better one.
func leastSquares(ctx context.Context, p *problem, blend bool, start []float64) outcome {
	m := p.model
	if !blend {
		m = m.WithoutObjective()
	}
	softs := lists.Map(p.softs, func(s soft) qp.Soft { return qp.Soft{Member: s.Member, Weight: s.weight, Reach: s.reach} })
	r := qp.LeastSquares(ctx, m, softs, qp.Options{Tolerance: p.tolerance, Start: start, MaxWork: p.budget.allow(0)})
	p.budget.charge(r.Work)
	found := outcome{status: r.Status, point: r.Point, bound: r.Bound, local: r.Local}
	if r.Status == model.Unbounded {
		found.point = start
	}
	return found
}

// mostSecants limits the rows that stand in for the squares of one level.
const mostSecants = 5000

// bySecants minimises Σ w·v² as a sum, where every move is a multiple of some step h. On those
// values v² = h·v + 2h·Σ (v − k·h)⁺ over k ≥ 1, which a tree bounds and holds far better than a square.
// It returns nil if the moves are not whole, or may be too long.
func (l *ladder) bySecants(ctx context.Context, g goal) *stage {
	p := l.held.weighted(g.weight)
	if !p.model.Discrete() || !lists.Every(p.softs, func(s soft) bool { return s.weight == 0 || p.movesInWholeSteps(&s) }) {
		return nil
	}
	if l.try(ctx, goal{weight: g.weight, maxNodes: numeric.RepairQuickNodes}); l.point == nil {
		return nil
	}
	known := p.value(Squared, p.realAmounts(l.point))
	steps := func(s soft) float64 {
		if s.weight == 0 {
			return 0
		}
		return math.Floor(min(s.reach, math.Sqrt(known/s.weight))/p.step(&s) + numeric.OptimalGap)
	}
	if known == 0 || lists.Sum(p.softs, steps) > mostSecants {
		return nil
	}
	var rows []model.Row
	var weights []float64
	f := l.writeOut(p)
	for k, s := range p.softs {
		if j := f.amount[k]; j >= 0 {
			h := p.step(&s)
			f.model.Columns[j].Upper = steps(s) * h
			for kink := range int(steps(s)) {
				rows = append(rows, model.Row{Lower: -model.Inf, Upper: float64(kink) * h, Terms: []model.Term{{Col: j, Coef: 1}}})
				weights = append(weights, s.weight*h*float64(min(kink+1, 2)))
			}
		}
	}
	g.metric = Sum
	l.held, g.weight = l.held.extended(rows, weights, nil)
	return l.try(ctx, g)
}

// step returns the largest number of which every move of a soft is a multiple, given that they are whole.
func (p *problem) step(s *soft) float64 {
	if s.Kind == model.KindColumn {
		return 1
	}
	h := math.Abs(s.bound)
	for _, t := range p.model.Rows[s.Index].Terms {
		for rest := math.Abs(t.Coef); rest >= 1; {
			h, rest = rest, math.Mod(h, rest)
		}
	}
	return max(1, h)
}
