package mip

import (
	"context"
	"slices"

	"infeas/core/internal/conic"
	"infeas/core/model"
)

// isLinear reports whether the model has no quadratic and no nonlinear part.
func isLinear(m *model.Model) bool { return !isQuadratic(m) && !m.Nonlinear() }

// needsLifting reports whether tangents alone cannot enforce the model's rows and objective.
func needsLifting(m *model.Model) bool {
	quadratic := len(m.Quad) > 0
	for i := range m.Rows {
		switch m.Rows[i].Class() {
		case model.ClassLinear, model.ClassIndicator:
		case model.ClassGeneral: // expanded before the tree sees it
		case model.ClassQuadratic:
			quadratic = true
		case model.ClassNonlinear:
			return true
		}
	}
	return m.Expr != nil || quadratic && !conic.Convex(m)
}

// minimiseAny is minimise, but first looks for any point in three cases: the model
// has a ray, which a tree over tangents would follow for ever; it is lifted and discrete,
// where a search that follows the objective is slow to find one; or its objective
// has a domain, which must not make it infeasible.
func minimiseAny(ctx context.Context, m *model.Model, set settings) outcome {
	lifted, endless := needsLifting(m), func(c model.Column) bool { return c.Integer && c.Upper-c.Lower == model.Inf }
	hasRay := m.HasObjective() && (lifted || isQuadratic(m) && slices.ContainsFunc(m.Columns, endless)) && conic.UnboundedIfFeasible(ctx, m)
	if !hasRay && (!lifted || !m.HasObjective() || !m.Discrete() && m.Expr == nil || m.Feasible(set.Start, set.tolerance()) && m.Expr.Undefined(set.Start) == nil) {
		return minimise(ctx, m, set)
	}
	quiet := set
	quiet.Improved = nil
	first := minimise(ctx, m.WithoutObjective(), quiet)
	switch {
	case first.Status == model.Infeasible:
		return first
	case first.Point == nil:
		first.Bound = -model.Inf
		return first
	case hasRay && m.Expr.Undefined(first.Point) == nil:
		first.Status, first.Objective, first.Bound = model.Unbounded, m.Objective(first.Point), -model.Inf
		return first
	}
	if m.Discrete() {
		set.Start = first.Point
	}
	found := minimise(ctx, m, set.after(first.Result))
	if found.count(first.Result); found.Status == model.Infeasible {
		found.Status, found.Bound, found.Note = model.Undecided, -model.Inf, "the objective has no value at any feasible point"
	} else if found.Point == nil && m.Expr.Undefined(first.Point) == nil {
		found.Status, found.Point, found.Objective = model.Feasible, first.Point, m.Objective(first.Point)
	}
	return found
}
