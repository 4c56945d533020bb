package qp

import (
	"context"

	"infeas/core/internal/conic"
	"infeas/core/model"
	"infeas/internal/lists"
)

// Tangent is a linear row that one side of a quadratic row implies.
type Tangent struct {
	Member model.Member
	// Row is over the model's columns, and has a bound on the member's side only.
	Row model.Row
}

// Refute looks for tangents, at most one for each side of a quadratic row, that
// no point meets together with the model's linear rows and bounds. It reports
// false if it finds none. It makes no use of what is discrete, nonlinear or not convex.
func Refute(ctx context.Context, m *model.Model, tolerance float64) (tangents []Tangent, refuted bool) {
	found, refuted := conic.Refute(ctx, m, tolerance)
	return lists.Map(found, func(t conic.Tangent) Tangent { return Tangent(t) }), refuted
}

// Supports reports whether the member, a side of a quadratic row, implies the
// same side of the tangent. It also returns the column bounds on which that
// rests: those that keep a second-order cone to one of its two halves.
func Supports(m *model.Model, k model.Member, tangent *model.Row) (needs []model.Member, ok bool) {
	return conic.Supports(m, k, tangent)
}
