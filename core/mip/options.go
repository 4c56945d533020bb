// Package mip solves models with discrete parts: integer and semi-continuous
// columns, special ordered sets and indicator rows, with or without quadratic
// terms.
//
// The method is branch and cut on the warm simplex. Sets, indicators and
// semi-continuity are enforced by branching and propagation, so no answer
// rests on a big M. Every point is rounded and then checked against the
// original model, and a search that meets a limit claims only what it proved.
package mip

import "infeas/core/model"

// Options adjusts a solve. The zero value is the default.
type Options struct {
	// Tolerance is the violation that counts as none; 0 means [model.DefaultTolerance].
	Tolerance float64
	// Start is a hint. Its discrete choices are tried first; it need not be feasible.
	Start []float64
	// MaxNodes limits the search; 0 means no limit.
	MaxNodes int
	// MaxWork limits [Result.Work], which may pass it a little; 0 means no limit.
	MaxWork int64
	// Improved, if set, is given each point that is better than all before it,
	// with the bound proven by then. It must not change the point.
	Improved func(point []float64, bound float64)
	// MPEC adjusts the heuristic of that name, alone or inside the search.
	MPEC MPECOptions
}

// Result is the outcome of a solve.
type Result struct {
	// Status is Feasible when a point was found but not proven best.
	Status model.Status
	// Point is the best point found, if any, and Objective is its value.
	Point     []float64
	Objective float64
	// Bound is a value that no point can improve on. It may be infinite.
	Bound float64
	// Local says that the model is nonconvex and the point is from local solves.
	Local bool
	// Borderline says that Point holds only thanks to the tolerance: interval propagation refutes the nonlinear model.
	Borderline bool
	// Stopped says that the context or a limit ended the work.
	Stopped bool
	// Note says why the answer is not final, if it is not.
	Note string
	// Nodes and Iterations count the nodes solved and the simplex steps taken.
	Nodes, Iterations int
	// Work is the effort in matrix entries touched. It is the same on every run.
	Work int64
}

// MPECOptions adjusts the MPEC heuristic, which replaces x ∈ {0, 1} by
// x(1 − x) ≤ θ and lets θ fall. The zero value is the default.
type MPECOptions struct {
	// Theta is the first θ, between 0 and 0.25; 0 means 0.125.
	Theta float64
	// Factor multiplies θ after each round, and is between 0 and 1; 0 means 0.5.
	Factor float64
	// MaxRounds limits the local solves; 0 means 100.
	MaxRounds int
	// OnRound, if set, is told of each round when the heuristic runs alone.
	OnRound func(Round)
}

// Step says how a round of the MPEC heuristic began.
type Step uint8

// The steps.
const (
	// Regularise goes on from the last point under x(1 − x) ≤ θ.
	Regularise Step = iota
	// Flip starts again with the offending binaries at their other value.
	Flip
	// Fix holds the offending binaries at their other value.
	Fix
	// Finish fixes every binary and solves for the rest.
	Finish
)

// String returns "regularise", "flip", "fix" or "finish".
func (s Step) String() string {
	return [...]string{"regularise", "flip", "fix", "finish"}[s]
}

// Round is one local solve of the MPEC heuristic.
type Round struct {
	// Number counts from 1.
	Number int
	Step   Step
	Theta  float64
	// Feasible says that the solve met the rows and every x(1 − x) ≤ θ.
	Feasible bool
	// Objective is the model's own, at the point reached.
	Objective float64
	// Fractional counts the binaries that are not yet within 1e-3 of 0 or 1,
	// and Offending those with x(1 − x) > θ.
	Fractional, Offending int
}
