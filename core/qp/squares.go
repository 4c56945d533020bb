package qp

import (
	"cmp"
	"context"
	"math"

	"infeas/core/model"
	"infeas/core/qp/internal/shape"
	"infeas/core/qp/internal/smooth"
)

// Soft is a bound that may move by up to Reach, which may be infinite, at the
// price of Weight times the square of the move.
type Soft struct {
	Member        model.Member
	Weight, Reach float64
}

// LeastSquares minimises the price of the soft bounds plus the objective of m,
// negated if m maximises; that sum is the result's Objective and what its Bound
// bounds. The rows must be linear, and the other bounds must not conflict. A
// Start that meets those is returned if nothing better is found. An objective
// that is not convex gets a local solve.
//
// A soft bound that need not move is met to rounding, not merely to the tolerance.
func LeastSquares(ctx context.Context, m *model.Model, softs []Soft, o Options) Result {
	tolerance, plain := cmp.Or(o.Tolerance, model.DefaultTolerance), prepare(m)
	limits, wide, lightest := make([]smooth.Soft, len(softs)), plain.Clone(), 1.0
	for k, s := range softs {
		if limits[k] = smooth.Soft(s); s.Weight > 0 {
			lightest = min(lightest, s.Weight)
		}
		wide.SetBound(s.Member, m.Bound(s.Member)+shape.Sign(s.Member.Side)*s.Reach)
	}
	program, convex := smooth.New(ctx, plain, limits, nil), shape.Convex(plain.Quad, 1)
	r := Result{Objective: model.Inf, Bound: -model.Inf, Local: !convex}
	offer := func(answer smooth.Answer) {
		if answer.Value < r.Objective && wide.Feasible(answer.Point, tolerance) {
			r.Status, r.Point, r.Objective = model.Feasible, answer.Point, answer.Value
		}
	}
	start := make([]float64, len(m.Columns))
	copy(start, o.Start)
	if convex {
		answer := program.Minimise(ctx)
		offer(answer)
		if r.Bound = answer.Bound; len(objectiveRow(plain).Terms) == 0 {
			r.Bound = max(r.Bound, plain.Offset)
		}
	} else {
		offer(program.Descend(ctx, start))
	}
	// A gap that one move by the tolerance would cost is no gap.
	closed := func() bool {
		return r.Point != nil && r.Objective-r.Bound <= relativeGap*math.Abs(r.Objective)+lightest*tolerance*tolerance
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
