package qp

import (
	"infeas/core/internal/conic"
	"infeas/core/internal/factorable"
	"infeas/core/model"
)

// Outer is a linear outer approximation of a model with quadratic terms. Its
// methods Master, Convex, Lift, Separate and Tangents are those of the solver's own.
//
// Deprecated: Use [Solve] or [Refute], which build the approximation themselves.
type Outer struct {
	outer
	source *model.Model
}

type outer = conic.Outer

// NewOuter returns the approximation of m, with no tangents yet.
//
// Deprecated: See [Outer].
func NewOuter(m *model.Model) *Outer { return &Outer{*conic.NewOuter(m), m} }

// Tighten narrows the bounds of the model's columns by interval arithmetic on
// its quadratic rows. It reports false if no point within them meets those rows.
func (o *Outer) Tighten(lower, upper []float64) bool {
	return factorable.Tighten(o.source, lower, upper)
}
