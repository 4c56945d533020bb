package mip

import (
	"context"
	"slices"

	"infeas/core/model"
	"infeas/core/qp"
)

// minimiseAny is minimise for a model that may not be convex. The tree keeps
// one relaxation throughout, which says little about a product of wide ranges.
// So where integers are all that is discrete, the search over boxes goes first:
// it tightens the relaxation at every split, and settles most small models.
func minimiseAny(ctx context.Context, m *model.Model, set settings) outcome {
	if !isQuadratic(m) || m.Continuous().Discrete() || qp.Convex(m) {
		return minimise(ctx, m, set)
	}
	boxes := qp.Solve(ctx, m, qp.Options{Tolerance: set.Tolerance, Start: set.Start, MaxNodes: set.MaxNodes})
	first := outcome{Result: Result{
		Status: boxes.Status, Point: boxes.Point, Objective: boxes.Objective, Bound: boxes.Bound,
		Local: boxes.Local, Stopped: boxes.Stopped, Note: boxes.Note, Nodes: boxes.Nodes,
	}}
	settled := []model.Status{model.Optimal, model.Infeasible, model.Unbounded}
	if slices.Contains(settled, first.Status) || first.Stopped {
		return first
	}
	if first.Point != nil {
		set.Start = first.Point
	}
	found := minimise(ctx, m, set)
	if found.Nodes += first.Nodes; slices.Contains(settled, found.Status) {
		return found
	}
	if first.Point != nil && (found.Point == nil || first.Objective < found.Objective) {
		found.Status, found.Point, found.Objective, found.Local = model.Feasible, first.Point, first.Objective, true
	}
	found.Bound = max(found.Bound, first.Bound)
	return found
}
