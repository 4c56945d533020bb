package mip

import (
	"context"

	"infeas/core/internal/conic"
	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/nlp"
)

// finisher keeps the discrete choices of a point and solves for the continuous
// columns: by the simplex, the conic solver, or a local solve.
type finisher struct {
	*shared
	incumbent *incumbent
	// Whichever of these is not nil gets tangents at the points found.
	tangents   *tangents
	estimators *estimators
	// localWork is what local solves have taken, and localSolves counts them.
	localWork   int64
	localSolves int
	triedMPEC   bool
}

// complete keeps the discrete choices of x, solves for the rest, and offers the result.
func (f *finisher) complete(x []float64) conic.Result {
	return f.solveRest(withChoicesAt(f.base, x), conic.Options{Start: x, Brief: true})
}

// completeNode is complete for a node whose bounds leave no discrete choice open.
func (f *finisher) completeNode(start []float64) conic.Result {
	return f.solveRest(relaxed(f.atNode()), conic.Options{Start: start})
}

// refutesNode reports whether a fresh solve finds a ray for the node's linear rows.
func (f *finisher) refutesNode() bool {
	f.outsideWork += numeric.TreeSetupPerEntry * f.size
	return solveLP(f.ctx, phase1.Relaxation(relaxed(f.atNode())).WithoutObjective()).Status == model.Infeasible
}

func (f *finisher) solveRest(part *model.Model, o conic.Options) conic.Result {
	o.Tolerance, o.Start, o.MaxWork = f.Tolerance, o.Start[:len(part.Columns)], f.workLeft()
	if f.anyPoint {
		part = part.WithoutObjective()
	}
	if f.lifting != nil {
		return f.solveLocally(part, o.Start, 0)
	}
	found := solveContinuous(f.ctx, part, o)
	f.outsideWork += 20 * int64(f.base.Nonzeros())
	if found.Point == nil {
		return found
	}
	if !f.incumbent.offer(found.Point) && found.Status != model.Unbounded {
		found.Status = model.Undecided
	}
	if f.outer != nil {
		f.tangents.touch(found.Point)
	}
	return found
}

// solveContinuous minimises a model that has nothing discrete: locally, unless it is linear or convex quadratic.
func solveContinuous(ctx context.Context, m *model.Model, o conic.Options) conic.Result {
	const restarts = 2
	switch {
	case isLinear(m):
		return solveLP(ctx, m)
	case conic.Accepts(m):
		return conic.Solve(ctx, m, o)
	}
	options := nlp.Options{Tolerance: o.Tolerance, Start: o.Start, MaxWork: min(o.MaxWork, numeric.LocalSolveWork)}
	if o.Start == nil {
		options.Restarts = restarts
	}
	return localResult(m, nlp.Solve(ctx, m, options))
}

// solveLP minimises a linear programme. Infeasible needs a ray that rounding cannot explain.
func solveLP(ctx context.Context, m *model.Model) conic.Result {
	found := conic.Result{Bound: -model.Inf}
	switch solver, status := lp.Optimize(ctx, m); status {
	case lp.Optimal:
		found.Status, found.Point = model.Optimal, solver.Point()
		for j, x := range found.Point {
			found.Point[j] = min(max(x, m.Columns[j].Lower), m.Columns[j].Upper) + 0
		}
		found.Objective = m.Objective(found.Point)
		found.Bound = found.Objective
	case lp.Infeasible:
		if sum := phase1.Sparse(solver.Ray()).Combine(m); sum.Holds && sum.Forced() > numeric.FineFeasibility || phase1.Crossed(m) != nil {
			found.Status, found.Bound = model.Infeasible, model.Inf
		}
	case lp.Unbounded:
		found.Status = model.Unbounded
	}
	return found
}
