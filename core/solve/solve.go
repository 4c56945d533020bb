// Package solve gives each model to the engine that it needs: the simplex for a
// linear programme, package qp where there are quadratic terms, and branch and
// bound where anything is discrete. [Solve] optimises, and an [Oracle] decides
// whether sets of members can hold together.
//
// Every point is checked against the given model before it is returned.
package solve

import (
	"cmp"
	"context"
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/lp"
	"infeas/core/mip"
	"infeas/core/model"
	"infeas/core/qp"
	"infeas/core/solve/external"
)

// Options adjusts a solve. The zero value is the default.
type Options struct {
	// Tolerance is the violation that counts as none; 0 means [model.DefaultTolerance].
	Tolerance float64
	// Start is a hint: a value for every column, which need not be feasible.
	Start []float64
	// MaxNodes limits branch and bound; 0 leaves the limit to the engine.
	MaxNodes int
	// MaxWork limits the effort, in the unit of [Oracle.Work]; 0 means no limit.
	MaxWork int64
	// Improved, if set, is given each better point that branch and bound finds,
	// with the bound proven by then. It must not change the point.
	Improved func(point []float64, bound float64)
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
	// Borderline says that Point holds only thanks to the tolerance: strictly, the model is infeasible.
	Borderline bool
	// Stopped says that a limit or the context ended the work.
	Stopped bool
	// Note says in words why the answer is less than a proof.
	Note string
	// Solver names the other program that answered, if one did. Its point is
	// checked, but that there is no point, or no better one, rests on its word.
	Solver string
	// Work is the effort spent.
	Work int64
}

// Solve optimises m. To ask only whether it is feasible, pass m.WithoutObjective().
func Solve(ctx context.Context, m *model.Model, o Options) Result {
	o.Tolerance = cmp.Or(o.Tolerance, model.DefaultTolerance)
	r, simplex := optimise(ctx, m, o)
	if r.Solver == "" { // the other program's points seldom hold to rounding
		markBorderline(ctx, m, &r, o.Tolerance, simplex)
	}
	return r
}

// engine is a method of solving. Each also takes the models of those before it.
type engine uint8

const (
	simplexEngine engine = iota
	quadraticEngine
	treeEngine
)

// engineFor returns the first engine that takes all of m.
func engineFor(m *model.Model) engine {
	needed := simplexEngine
	switch {
	case m.Expr != nil || m.Discrete():
		needed = treeEngine
	case len(m.Quad) > 0:
		needed = quadraticEngine
	}
	for i := range m.Rows {
		switch m.Rows[i].Class() {
		case model.ClassLinear:
		case model.ClassQuadratic:
			needed = max(needed, quadraticEngine)
		case model.ClassIndicator, model.ClassGeneral, model.ClassNonlinear:
			needed = treeEngine
		}
	}
	if needed == quadraticEngine && !qp.Convex(m) {
		return treeEngine
	}
	return needed
}

// optimise gives m to its engine. If that is the simplex, it returns it too.
func optimise(ctx context.Context, m *model.Model, o Options) (r Result, simplex *lp.Solver) {
	if outside := outsideFor(ctx, m); outside != nil {
		return checked(m, solveOutside(ctx, outside, m, o), o.Tolerance), nil
	}
	switch engineFor(m) {
	case simplexEngine:
		r, simplex = linear(ctx, m, o)
	case quadraticEngine:
		found := qp.Solve(ctx, m, qp.Options{Tolerance: o.Tolerance, Start: o.Start, MaxNodes: o.MaxNodes, MaxWork: o.MaxWork})
		r = Result{Status: found.Status, Bound: found.Bound, Point: found.Point, Local: found.Local, Stopped: found.Stopped, Note: found.Note, Work: found.Work}
	case treeEngine:
		found := mip.Solve(ctx, m, mip.Options{Tolerance: o.Tolerance, Start: o.Start, MaxNodes: o.MaxNodes, MaxWork: o.MaxWork, Improved: o.Improved})
		r = Result{
			Status: found.Status, Objective: found.Objective, Bound: found.Bound, Point: found.Point,
			Local: found.Local, Borderline: found.Borderline, Stopped: found.Stopped, Note: found.Note, Work: found.Work,
		}
	}
	return checked(m, r, o.Tolerance), simplex
}

const (
	spoiltNote = "rounding errors: the point found does not meet the model"
	failedNote = "rounding errors kept the simplex method from an answer"
)

// checked withdraws an answer whose point does not meet the model.
func checked(m *model.Model, r Result, tolerance float64) Result {
	if r.Point == nil {
		return r
	}
	if !m.Feasible(r.Point, tolerance) {
		return Result{Bound: numeric.NoBound(m), Stopped: r.Stopped, Note: spoiltNote, Work: r.Work}
	}
	r.Objective = m.Objective(r.Point)
	return r
}

// linear solves a linear programme, and returns the simplex that holds it.
func linear(ctx context.Context, m *model.Model, o Options) (Result, *lp.Solver) {
	simplex, status := lp.OptimizeWithin(ctx, m, o.MaxWork)
	if (status == lp.Optimal || status == lp.Unbounded) && !m.Feasible(simplex.Point(), o.Tolerance) {
		simplex.SetTolerance(min(o.Tolerance/10, numeric.FineFeasibility))
		status = simplex.Solve(ctx)
	}
	r := Result{Bound: numeric.NoBound(m), Point: simplex.Point(), Work: simplex.Work()}
	switch status {
	case lp.Optimal:
		if !overlooksCost(m, r.Point, simplex.Duals()) {
			r.Status, r.Bound = model.Optimal, m.Objective(r.Point)
			return r, simplex
		}
		r.Note = "a cost is too small beside the others for the simplex method to see, so a better point may exist"
	case lp.Unbounded:
		r.Status = model.Unbounded
		return r, simplex
	case lp.Infeasible:
		a := Answer{Status: model.Infeasible}
		if !phase1.Sparse(simplex.Ray()).Combine(m).Holds {
			a = NewOracle(m, o.Tolerance).Ask(external.With(ctx, nil), Question{MaxWork: o.MaxWork})
		}
		if r.Work += a.Work; a.Status == model.Infeasible {
			return Result{Status: model.Infeasible, Bound: -numeric.NoBound(m), Work: r.Work}, simplex
		}
		r.Point, r.Stopped, r.Note = a.Point, a.Stopped, failedNote
	case lp.Failed:
		r.Note = failedNote
	default:
		r.Stopped, r.Note = true, "stopped before the answer was proved"
	}
	if m.Feasible(r.Point, o.Tolerance) {
		r.Status = model.Feasible
	} else {
		r.Point = nil
	}
	return r, simplex
}

// overlooksCost reports whether the duals leave most of a column's cost unpriced
// while its bounds let it gain from that. The simplex takes so small a slope for 0.
func overlooksCost(m *model.Model, x, duals []float64) bool {
	reduced := make([]numeric.Sum, len(m.Columns))
	for i, y := range duals {
		if m.Has(model.RowMember(i, numeric.SideOf(y))) {
			for _, t := range m.Rows[i].Terms {
				reduced[t.Col].Add(-y * t.Coef)
			}
		}
	}
	gap := numeric.OptimalGap * max(1, math.Abs(m.Objective(x)))
	for j, column := range m.Columns {
		reduced[j].Add(numeric.Sense(m) * column.Cost)
		slope := reduced[j].Value()
		room := math.Abs(x[j] - m.Bound(model.ColumnMember(j, numeric.SideOf(slope))))
		if column.Cost == 0 {
			room = min(room, math.Abs(x[j])) // its slope may be the duals' noise, which an endless range would make much of
		}
		if math.Abs(slope) > reduced[j].Size()/2 && math.Abs(slope)*room > gap {
			return true
		}
	}
	return false
}
