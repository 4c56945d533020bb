// Package qp solves models with quadratic terms.
//
// A convex objective over convex rows goes to an interior-point method, which
// also gives the least-squares repair of [LeastSquares]. Convex quadratic rows
// and second-order cones are approximated from outside by tangents on the warm
// simplex, and the tangents prove infeasibility: see [Refute]. Anything else
// goes to the spatial branch and bound of package mip.
package qp

import (
	"context"
	"slices"

	"infeas/core/internal/conic"
	"infeas/core/internal/numeric"
	"infeas/core/mip"
	"infeas/core/model"
	"infeas/core/nlp"
	"infeas/internal/lists"
)

// Options adjusts a solve. The zero value is the default.
type Options struct {
	// Tolerance is the violation that counts as none; 0 means [model.DefaultTolerance].
	Tolerance float64
	// Start is where a local solve begins. It need not be feasible.
	Start []float64
	// MaxNodes limits the search of a nonconvex model; 0 means a few seconds' worth of work.
	MaxNodes int
	// LocalOnly skips that search, or with integers ends it after one node.
	LocalOnly bool
	// MaxWork limits the effort, in the unit of Result.Work; 0 means no limit.
	MaxWork int64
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
	// Stopped says that the context or the limit on work ended the solve.
	Stopped bool
	// Note says in words how the answer was proved, or why it was not.
	Note string
	// Nodes counts the nodes of that search.
	Nodes int
	// Suspects lists, for an infeasible model, the rows that the proof leaned
	// on. They are usually infeasible by themselves, given the columns' bounds.
	Suspects []int
	// Work is the effort spent, roughly in matrix entries read. It is the same on every run.
	Work int64
}

// Solve optimises a model with no semi-continuity, sets or indicators.
func Solve(ctx context.Context, m *model.Model, o Options) Result {
	if conic.Accepts(m) {
		return Result(conic.Solve(ctx, m, conic.Options{Tolerance: o.Tolerance, Start: o.Start, Brief: o.LocalOnly, MaxWork: o.MaxWork}))
	}
	if o.LocalOnly && !m.Discrete() {
		return solveLocally(ctx, m, o)
	} else if o.LocalOnly {
		o.MaxNodes = 1
	}
	found := mip.Solve(ctx, m, mip.Options{Tolerance: o.Tolerance, Start: o.Start, MaxNodes: o.MaxNodes, MaxWork: o.MaxWork})
	r := Result{
		Status: found.Status, Objective: found.Objective, Bound: found.Bound, Point: found.Point,
		Local: found.Local, Stopped: found.Stopped && o.spent(ctx, found.Work), Note: found.Note, Nodes: found.Nodes, Work: found.Work,
	}
	if r.Status == model.Infeasible {
		r.Suspects = rowsOfProof(ctx, m, o)
	}
	return r
}

func solveLocally(ctx context.Context, m *model.Model, o Options) Result {
	const restarts = 3
	r := Result{Bound: numeric.NoBound(m), Local: true, Note: "local solves found no point, which does not prove that there is none"}
	found := nlp.Solve(ctx, m, nlp.Options{Tolerance: o.Tolerance, Start: o.Start, Restarts: restarts, MaxWork: o.MaxWork})
	if found.Feasible {
		r.Status, r.Point, r.Objective = model.Feasible, found.Point, m.Objective(found.Point)
		r.Note = "this is a local optimum, and a better one may exist"
	}
	r.Stopped, r.Work = o.spent(ctx, found.Work), found.Work
	return r
}

func (o Options) spent(ctx context.Context, work int64) bool {
	return ctx.Err() != nil || o.MaxWork > 0 && work >= o.MaxWork
}

// rowsOfProof proves a model infeasible again, keeping track of the rows that this takes.
func rowsOfProof(ctx context.Context, m *model.Model, o Options) []int {
	used := m.Members()
	if trial := mip.NewTester(m, o.Tolerance).Test(ctx, used, nil, o.MaxNodes); trial.Status == model.Infeasible {
		used = trial.Used
	}
	var rows []int
	for _, k := range used {
		if k.Kind == model.KindRow {
			rows = append(rows, k.Index)
		}
	}
	return slices.Compact(rows)
}

// Convex reports whether the objective is convex for its sense, and every side
// of a quadratic row is convex or a second-order cone.
func Convex(m *model.Model) bool { return conic.Convex(m) }

// ConeBounds returns the column bounds that make a side of a row a
// second-order cone, or nil if it is none. Moving one of them, or the side
// itself, may leave a set that is not convex.
func ConeBounds(m *model.Model, k model.Member) []model.Member { return conic.ConeBounds(m, k) }

// UnboundedIfFeasible reports whether the objective can be seen to improve
// without end from any feasible point.
func UnboundedIfFeasible(ctx context.Context, m *model.Model) bool {
	return conic.UnboundedIfFeasible(ctx, m)
}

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
	converted := lists.Map(softs, func(soft Soft) conic.Soft { return conic.Soft(soft) })
	return Result(conic.LeastSquares(ctx, m, converted, conic.Options{Tolerance: o.Tolerance, Start: o.Start, MaxWork: o.MaxWork}))
}
