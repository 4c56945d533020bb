package conic

import (
	"context"
	"fmt"
	"math"
	"slices"

	"infeas/core/internal/conic/internal/newton"
	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/internal/lists"
)

const (
	mostRounds = 400
	// slowRounds of tangents show that the interior-point method would do better.
	slowRounds = 16
)

// cuttingPlanes is the cutting-plane method on a convex minimisation.
type cuttingPlanes struct {
	Options
	model     *model.Model
	quadratic []int // the columns of the quadratic terms
	relax     *relaxation
	// bound is the relaxation's, and +Inf if that is infeasible; dualBound is the interior-point method's.
	bound, dualBound   float64
	triedInteriorPoint bool
	best               []float64
	value              float64
	polished           bool // best comes from Newton's method
	unbounded          bool
}

func newCuttingPlanes(m *model.Model, o Options) *cuttingPlanes {
	o.Tolerance = o.tolerance()
	return &cuttingPlanes{Options: o, model: m, quadratic: quadraticColumns(m), bound: -model.Inf, dualBound: -model.Inf, value: model.Inf}
}

func quadraticColumns(m *model.Model) []int {
	quad := append(lists.Flat(m.Rows, func(row model.Row) []model.QuadTerm { return row.Quad }), m.Quad...)
	columns := lists.Flat(quad, func(q model.QuadTerm) []int { return []int{q.I, q.J} })
	slices.Sort(columns)
	return slices.Compact(columns)
}

func (s *cuttingPlanes) strictTolerance() float64 { return numeric.StrictShare * s.Tolerance }

// gapClosed reports whether the bound meets the best value, with a fifth of the optimality gap left for the polish.
func (s *cuttingPlanes) gapClosed() bool {
	return s.unbounded || s.best != nil && s.value-max(s.bound, s.dualBound) <= numeric.TangentAbsoluteGap+0.8*numeric.OptimalGap*math.Abs(s.value)
}

func (s *cuttingPlanes) run(ctx context.Context) {
	s.relax = newRelaxation(s.model)
	if s.best != nil {
		s.relax.add(s.relax.touching(s.best))
	}
	if len(s.Start) == len(s.model.Columns) {
		s.offer(s.Start, s.strictTolerance())
	}
	if x := s.addTangents(ctx); x != nil && !s.gapClosed() {
		s.offer(x, s.Tolerance)
	}
	if s.bound < model.Inf && len(s.quadratic) > 0 && !s.unbounded {
		// Even a closed gap is checked: a square's column has a wide range, over
		// which reduced costs within the simplex's tolerance can overstate the bound.
		s.solveByInteriorPoint(ctx)
	}
	if s.best == nil && s.bound < model.Inf && s.model.HasObjective() && !s.Brief {
		s.solveForFeasibility(ctx)
	}
	if s.best != nil && s.bound == -model.Inf && !s.unbounded && !s.Brief {
		s.unbounded = UnboundedIfFeasible(ctx, s.model)
	}
	s.polish(ctx)
}

// solveForFeasibility solves without the objective, which may be what keeps the tangents from a verdict.
func (s *cuttingPlanes) solveForFeasibility(ctx context.Context) {
	found := solve(ctx, s.model.WithoutObjective(), s.Options)
	if found.Point != nil {
		s.offer(found.Point, s.Tolerance)
	} else if found.Status == model.Infeasible {
		s.bound = model.Inf
	}
}

// addTangents raises the bound by rounds of tangents. It returns the relaxation's last point, if any.
func (s *cuttingPlanes) addTangents(ctx context.Context) (x []float64) {
	radius := 10.0
	for round := 1; round <= mostRounds; round++ {
		last, status := x, s.relax.solve(ctx)
		switch status {
		case lp.Infeasible:
			s.bound = model.Inf
			return nil
		case lp.Optimal:
			x = s.relax.solver.Point()
			s.bound = max(s.bound, s.relax.solver.Objective()+s.model.Offset)
		case lp.Unbounded:
			if round == 1 && hasFlatRay(ctx, s.model) {
				s.solveForFeasibility(ctx)
				s.unbounded = s.best != nil
				return nil
			}
			for x = nil; x == nil && radius <= numeric.EnvelopeLargestSlope; radius *= 2 {
				x = s.relax.pointWithin(ctx, s.quadratic, radius)
			}
		default:
			return x
		}
		if x == nil {
			return nil
		}
		s.offer(x, s.strictTolerance())
		cuts := s.cutsFor(ctx, x, round)
		if s.gapClosed() || status == lp.Optimal && (len(cuts) == 0 || slices.Equal(x, last)) {
			break
		}
		s.relax.add(cuts)
		progress.Report(ctx, "approximating the quadratic terms", fmt.Sprintf("round %d, bound %.6g", round, s.bound))
	}
	return x
}

// cutsFor separates x. Tangents alone converge slowly, so in rounds 4, 8, 16 and
// so on Newton's method finds the optimum, and the tangents there prove it best.
// If there is no point, it ends where the violation is least, and the tangents there prove that.
func (s *cuttingPlanes) cutsFor(ctx context.Context, x []float64, round int) []cut {
	if round == slowRounds {
		s.solveByInteriorPoint(ctx)
	}
	if s.gapClosed() {
		return nil
	}
	cuts := s.relax.separate(x, s.strictTolerance())
	if round >= 4 && round&(round-1) == 0 {
		refined := s.refine(ctx, x)
		s.polished = s.offer(refined, s.strictTolerance()) || s.polished
		cuts = append(cuts, s.tangentsAt(refined)...)
	}
	return cuts
}

func (s *cuttingPlanes) refine(ctx context.Context, x []float64) []float64 {
	return newton.New(ctx, s.model, nil, x).Refine(ctx, x).Point
}

// tangentsAt returns the tangents at the end of Newton's method. Where rows that do
// not meet come closest, theirs are parallel but for rounding, which the
// simplex can neither use nor ignore; so they are tilted, at second-order cost.
func (s *cuttingPlanes) tangentsAt(x []float64) []cut {
	cuts := s.relax.touching(x)
	if !s.model.Feasible(x, s.Tolerance) {
		for k := range cuts {
			cuts[k].slope *= 1 + numeric.TangentTilt*math.Sin(float64(k+1))
		}
	}
	return cuts
}

// offer keeps the model's part of x if it is feasible and the best so far.
func (s *cuttingPlanes) offer(x []float64, tolerance float64) bool {
	x = slices.Clone(x[:len(s.model.Columns)])
	for j := range x {
		x[j] = max(s.model.Columns[j].Lower, min(x[j], s.model.Columns[j].Upper))
	}
	value := s.model.Objective(x)
	if s.unbounded || !(value < s.value) || !s.model.Feasible(x, tolerance) {
		return false
	}
	s.unbounded = StartsRay(s.model, x, s.best)
	s.best, s.value, s.polished = x, value, false
	return true
}

// solveByInteriorPoint runs that method, once, if the model has an objective and no cone.
func (s *cuttingPlanes) solveByInteriorPoint(ctx context.Context) {
	if s.triedInteriorPoint || !s.model.HasObjective() {
		return
	}
	if s.triedInteriorPoint = true; !convexFunctions(s.model) {
		return
	}
	answer := newton.New(ctx, s.model, nil, s.best).Minimise(ctx)
	if answer.Bound == -model.Inf || !s.model.Feasible(answer.Point, s.Tolerance) {
		return
	}
	s.dualBound = answer.Bound
	// A vertex that is as good stays, since it spreads a tie over fewer columns.
	margin := (numeric.TangentAbsoluteGap + numeric.OptimalGap*math.Abs(answer.Value)) / 2
	if answer.Value < s.value-margin && s.offer(answer.Point, s.Tolerance) {
		if s.polished = true; s.value < s.bound {
			s.bound = s.dualBound
		}
	}
}

// convexFunctions is [Convex] for a minimisation, but does not accept cones.
func convexFunctions(m *model.Model) bool {
	return lists.Every(m.Rows, func(row model.Row) bool {
		return len(row.Quad) == 0 || (row.Upper == model.Inf || shape.Convex(row.Quad, 1)) && (row.Lower == -model.Inf || shape.Convex(row.Quad, -1))
	}) && shape.Convex(m.Quad, 1)
}

// polish replaces a vertex of the tangents, which is near the optimum only to
// the square root of the gap, by the optimum itself.
func (s *cuttingPlanes) polish(ctx context.Context) {
	if s.best == nil || s.polished || s.unbounded || len(s.quadratic) == 0 || !s.model.HasObjective() {
		return
	}
	before := s.value
	s.value += numeric.OptimalGap / 10 * max(1, math.Abs(before)) // the vertex may gain that much from the tolerance
	if !s.offer(s.refine(ctx, s.best), s.strictTolerance()) {
		s.value = before
	}
}
