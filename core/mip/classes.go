package mip

import (
	"context"
	"slices"

	"infeas/core/internal/general"
	"infeas/core/internal/numeric"
	"infeas/core/model"
)

// solveExpanded runs a method for models without general constraints on the
// expansion of m, and states the result in the columns of m.
func solveExpanded(ctx context.Context, m *model.Model, o Options, method func(context.Context, *model.Model, Options) Result) Result {
	expansion := general.Expand(m)
	if expansion.Model == m {
		return method(ctx, m, o)
	}
	tolerance := settings{Options: o}.tolerance()
	if improved := o.Improved; improved != nil {
		o.Improved = func(point []float64, bound float64) {
			if point = expansion.Point(point); m.Feasible(point, tolerance) {
				improved(point, bound)
			}
		}
	}
	if len(o.Start) == len(m.Columns) {
		o.Start = padded(o.Start, len(expansion.Model.Columns))
	}
	result := method(ctx, expansion.Model, o)
	if result.Point = expansion.Point(result.Point); result.Point != nil && !m.Feasible(result.Point, tolerance) {
		spoilt := Result{Bound: numeric.NoBound(m), Note: "rounding errors: the point found does not meet a general constraint"}
		spoilt.count(result)
		return spoilt
	}
	return result
}

// padded returns a copy of x with zeros added up to the length.
func padded(x []float64, length int) []float64 {
	return slices.Concat(x, make([]float64, max(length-len(x), 0)))
}
