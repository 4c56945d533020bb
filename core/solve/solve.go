// Package solve optimises a model with the engine that it needs: the simplex
// for a linear programme, package qp where there are quadratic terms, and
// branch and bound where anything is discrete.
//
// Every point is checked against the given model before it is returned.
package solve

import "infeas/core/model"

// Options adjusts a solve. The zero value is the default.
type Options struct {
	// Tolerance is the violation that counts as none; 0 means [model.DefaultTolerance].
	Tolerance float64
	// Start is a hint: a value for every column, which need not be feasible.
	Start []float64
	// MaxNodes limits branch and bound; 0 leaves the limit to the engine.
	MaxNodes int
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
