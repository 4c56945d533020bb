package conic

import (
	"context"
	"math"

	"infeas/core/internal/conic/internal/meter"
	"infeas/core/internal/conic/internal/newton"
	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/model"
)

// Soft is a bound that may move.
type Soft = newton.Soft

// LeastSquares minimises the price of the soft bounds plus the objective of m, whose rows are linear.
func LeastSquares(ctx context.Context, m *model.Model, softs []Soft, o Options) (r Result) {
	ctx, finish := meter.Start(ctx, o.MaxWork)
	defer func() { r.Work = finish() }()
	tolerance, plain := o.tolerance(), prepare(m)
	wide, lightest := plain.Clone(), 1.0
	for _, s := range softs {
		if s.Weight > 0 {
			lightest = min(lightest, s.Weight)
		}
		wide.SetBound(s.Member, m.Bound(s.Member)+shape.Sign(s.Member.Side)*s.Reach)
	}
	program, convex := newton.New(ctx, plain, softs, nil), shape.Convex(plain.Quad, 1)
	r = Result{Objective: model.Inf, Bound: -model.Inf, Local: !convex}
	offer := func(answer newton.Answer) {
		if answer.Value < r.Objective && wide.Feasible(answer.Point, tolerance) {
			r.Status, r.Point, r.Objective = model.Feasible, answer.Point, answer.Value
		}
	}
	start := make([]float64, len(m.Columns))
	copy(start, o.Start)
	if convex {
		answer := program.Minimise(ctx)
		offer(answer)
		if r.Bound = answer.Bound; len(shape.Objective(plain).Terms) == 0 {
			r.Bound = max(r.Bound, plain.Offset)
		}
	} else {
		offer(program.Descend(ctx, start))
	}
	// The gap also counts as closed if one move by the tolerance would cost as much.
	closed := func() bool {
		return r.Point != nil && r.Objective-r.Bound <= numeric.OptimalGap*math.Abs(r.Objective)+lightest*tolerance*tolerance
	}
	if !closed() {
		offer(program.At(start))
	}
	switch {
	case closed():
		r.Status, r.Bound = model.Optimal, min(r.Bound, r.Objective)
	case ctx.Err() != nil:
		r.Stopped = true
	case hasFlatRay(ctx, withoutFree(plain, softs)):
		r.Status, r.Bound = model.Unbounded, -model.Inf
	}
	return r
}

// withoutFree drops the bounds that move without price or limit. Every other
// soft bound stops a ray, since a square outgrows any linear gain.
func withoutFree(m *model.Model, softs []Soft) *model.Model {
	rest := m.Clone()
	for _, s := range softs {
		if s.Weight == 0 && s.Reach == model.Inf {
			rest.Drop(s.Member)
		}
	}
	return rest
}
