// Package qp solves models with quadratic terms.
//
// A convex objective over convex rows goes to an interior-point method, which
// also gives the least-squares repair of [LeastSquares]. Convex quadratic rows
// and second-order cones are approximated from outside by tangents on the warm
// simplex, and the tangents prove infeasibility: see [Refute]. Anything else
// gets local solves, and a limited search over boxes that may turn their
// answer into a proof.
package qp

import "infeas/core/model"

// Options adjusts a solve. The zero value is the default.
type Options struct {
	// Tolerance is the violation that counts as none; 0 means [model.DefaultTolerance].
	Tolerance float64
	// Start is where a local solve begins. It need not be feasible.
	Start []float64
	// MaxNodes limits the boxes searched on a nonconvex model; 0 means a few thousand.
	MaxNodes int
	// LocalOnly skips that search.
	LocalOnly bool
}

// Result is the outcome of a solve.
type Result struct {
	// Status is Feasible when Point is not proven best. Infeasible and
	// Unbounded are given only with a proof.
	Status model.Status
	// Objective is the objective at Point.
	Objective float64
	// Bound is a value that no point improves on; it is infinite if none is known.
	Bound float64
	// Point is the best point found, or nil.
	Point []float64
	// Local says that the model is not convex, and that nothing but a local
	// solve speaks for the answer.
	Local bool
	// Stopped says that the context ended the work.
	Stopped bool
	// Note says in words how the answer was proved, or why it was not.
	Note string
	// Nodes counts the boxes searched.
	Nodes int
	// Suspects lists, for an infeasible model, the rows that the proof leaned
	// on. They are usually infeasible by themselves, given the columns' bounds.
	Suspects []int
}
