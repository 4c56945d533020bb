// Package solve optimises a model with the engine that it needs: the simplex
// for a linear programme, package qp where there are quadratic terms, and
// branch and bound where anything is discrete.
//
// Every point is checked against the given model before it is returned.
package solve

import (
	"cmp"
	"context"
	"slices"

	"infeas/core/lp"
	"infeas/core/mip"
	"infeas/core/model"
	"infeas/core/qp"
)

// Options adjusts a solve. The zero value is the default.
type Options struct {
	// Tolerance is the violation that counts as none; 0 means [model.DefaultTolerance].
	Tolerance float64
	// Start is a hint: a value for every column, which need not be feasible.
	Start []float64
	// MaxNodes limits branch and bound; 0 leaves the limit to the engine.
	MaxNodes int
	// Improved, if set, is given each better point that branch and bound finds,
	// with the bound proven by then. It must not change the point.
	Improved func(point []float64, bound float64)
}

// Result is the outcome of a solve.
type Result struct {
	// Status is Feasible when Point is not proven best.
	Status model.Status
	// Objective is the model's objective at Point.
	Objective float64
	// Bound is a value that no point improves on; it is infinite if none is known.
	Bound float64
	// Point is the best point found, or nil.
	Point []float64
	// Local says that the model is not convex and that Point comes from a
	// local solve, so a better one may exist.
	Local bool
	// Stopped says that a limit or the context ended the work.
	Stopped bool
	// Note says in words why the answer is less than a proof.
	Note string
}

// Solve optimises m. To ask only whether it is feasible, pass m.WithoutObjective().
func Solve(ctx context.Context, m *model.Model, o Options) Result {
	o.Tolerance = cmp.Or(o.Tolerance, model.DefaultTolerance)
	var r Result
	switch {
	case m.Discrete():
		r = discrete(ctx, m, o)
	case quadratic(m):
		found := qp.Solve(ctx, m, qp.Options{Tolerance: o.Tolerance, Start: o.Start, MaxNodes: o.MaxNodes})
		r = Result{Status: found.Status, Bound: found.Bound, Point: found.Point, Local: found.Local, Stopped: found.Stopped, Note: found.Note}
	default:
		r = linear(ctx, m, o.Tolerance)
	}
	return checked(m, r, o.Tolerance)
}

func discrete(ctx context.Context, m *model.Model, o Options) Result {
	// A tree over tangents would follow a ray of whole numbers for ever.
	if quadratic(m) && slices.ContainsFunc(m.Columns, endlessInteger) && qp.UnboundedIfFeasible(ctx, m) {
		o.Improved = nil
		r := discrete(ctx, m.WithoutObjective(), o)
		if r.Bound = noBound(m); r.Point != nil {
			r.Status = model.Unbounded
		}
		return r
	}
	r := mip.Solve(ctx, m, mip.Options{Tolerance: o.Tolerance, Start: o.Start, MaxNodes: o.MaxNodes, Improved: o.Improved})
	return Result{
		Status: r.Status, Objective: r.Objective, Bound: r.Bound, Point: r.Point,
		Local: r.Local, Stopped: r.Stopped, Note: r.Note,
	}
}

func quadratic(m *model.Model) bool { return len(m.Quad) > 0 || m.HasQuadraticRows() }

func endlessInteger(c model.Column) bool { return c.Integer && c.Upper-c.Lower == model.Inf }

// checked withdraws an answer whose point does not meet the model.
func checked(m *model.Model, r Result, tolerance float64) Result {
	if r.Point == nil {
		return r
	}
	if !m.Feasible(r.Point, tolerance) {
		return Result{Bound: noBound(m), Stopped: r.Stopped, Note: "rounding errors: the point found does not meet the model"}
	}
	r.Objective = m.Objective(r.Point)
	return r
}

// noBound returns the bound that says nothing.
func noBound(m *model.Model) float64 {
	if m.Maximize {
		return model.Inf
	}
	return -model.Inf
}

func linear(ctx context.Context, m *model.Model, tolerance float64) Result {
	solver, status := lp.Optimize(ctx, m)
	if (status == lp.Optimal || status == lp.Unbounded) && !m.Feasible(solver.Point(), tolerance) {
		solver.SetTolerance(min(tolerance/10, 1e-9))
		status = solver.Solve(ctx)
	}
	r := Result{Bound: noBound(m), Point: solver.Point()}
	switch status {
	case lp.Optimal:
		r.Status, r.Bound = model.Optimal, m.Objective(r.Point)
		return r
	case lp.Unbounded:
		r.Status = model.Unbounded
		return r
	case lp.Infeasible:
		return Result{Status: model.Infeasible, Bound: -noBound(m)}
	case lp.Failed:
		r.Note = "rounding errors kept the simplex method from an answer"
	default:
		r.Stopped, r.Note = true, "stopped before the answer was proved"
	}
	if m.Feasible(r.Point, tolerance) {
		r.Status = model.Feasible
	} else {
		r.Point = nil
	}
	return r
}
