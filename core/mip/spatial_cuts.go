package mip

import (
	"math"
	"slices"

	"infeas/core/internal/factorable"
	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/lp"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
)

// estimators is the refiner of a lifted problem.
type estimators struct {
	*shared
	relaxation *relaxation
	tree       *tree
}

// add adds a cut, multiplied by scale. At the root the bounds that it
// rests on are part of its support; elsewhere they are its condition.
func (e *estimators) add(cut factorable.Cut, scale float64) {
	row := model.Row{Terms: shape.Affine{Terms: cut.Terms}.Times(scale).Terms, Lower: -model.Inf, Upper: scale * cut.Limit}
	var vars []domain.Var
	var when []domain.Literal
	for _, k := range cut.Bounds {
		if literal, matters := e.domain.Standing(k.Index, k.Side); matters && e.domain.Level() == 0 {
			vars = append(vars, literal.Var)
		} else if matters {
			when = append(when, literal)
		}
	}
	e.relaxation.addCut(row, e.domain.Justify(vars, e.domain.Support(cut.Premises...))).when = when
}

// weightOf returns the factor by which an error in a definition is measured, and its cuts are scaled.
func weightOf(d *factorable.Definition) float64 {
	const heaviest = 1e4
	return min(max(d.Weight, 1), heaviest)
}

// violation returns by how much the point misses a definition, and on which side.
// It is 0 if that is too little, or on a side that does not matter.
func violation(d *factorable.Definition, x []float64) (amount float64, side model.Side) {
	value, w := d.At(x), x[d.Col]
	if math.IsNaN(value) {
		if side = model.Upper; d.Enforced[model.Lower] {
			side = model.Lower
		}
		return 1 + math.Abs(w), side
	}
	if amount = math.Abs(w - value); w > value {
		side = model.Upper
	}
	if !d.Enforced[side] || amount*weightOf(d) <= numeric.SpatialLeastError || amount <= numeric.CancelShare*math.Abs(w) {
		return 0, side
	}
	return amount, side
}

// refine adds the estimators that cut off the point by a fair share of its violation, and reports whether there were any.
func (e *estimators) refine() bool {
	const fairShare = 0.01
	before := len(e.relaxation.rows)
	for d := range e.definitions {
		amount, side := violation(d, e.relaxation.x)
		if amount == 0 {
			continue
		}
		cut, ok := d.Estimate(side, e.relaxation.x, e.box, e.isInteger)
		if excess := cut.Excess(e.relaxation.x); ok && excess*weightOf(d) > numeric.SpatialLeastError && excess > fairShare*min(amount, 1) {
			e.add(cut, weightOf(d))
		}
	}
	for _, cut := range e.lifting.ConeTangents(e.relaxation.x) {
		if cut.Excess(e.relaxation.x) > numeric.SpatialLeastError {
			e.add(cut, 1)
		}
	}
	e.outsideWork += relationWork * int64(len(e.lifting.Definitions))
	return len(e.relaxation.rows) > before
}

// addConvexTangents adds the tangents at a point of the lifted model, on the sides that are convex.
func (e *estimators) addConvexTangents(x []float64) {
	for d := range e.definitions {
		for side, enforced := range d.Enforced {
			if !enforced || !d.Convex(model.Side(side), e.box) {
				continue
			}
			if cut, ok := d.Estimate(model.Side(side), x, e.box, e.isInteger); ok && len(cut.Terms) > 1 {
				e.add(cut, weightOf(d))
			}
		}
	}
}

// addOuterTangents adds tangents at the ends of each range, or at the given distance from 0 where that is nearer.
func (e *estimators) addOuterTangents(radius float64) {
	x := make([]float64, len(e.relaxation.x))
	for _, far := range [...]float64{-radius, radius} {
		for j := range x {
			reach := e.box(j)
			x[j] = reach.Clamp(reach.Clamp(0) + far)
		}
		e.addConvexTangents(x)
	}
}

// tightenByOptimisation minimises and maximises each argument of a nonconvex
// definition over the relaxation (OBBT). The duals give a row that implies the
// new bound, so that has a reason like any other. It reports whether a range shrank much.
func (e *estimators) tightenByOptimisation() (shrank bool) {
	solver, budget := e.relaxation.lp.Clone(), e.work()+max(e.work()/2, 100*e.allowance())
	solver.ClearCosts()
	solver.SetCutoff(model.Inf)
	solver.SetIterationLimit(0)
	if e.cutoff < model.Inf {
		solver.AddRow(e.objective, -model.Inf, e.cutoff-e.linear.Offset)
	}
	for pending := e.nonconvexBounds(); len(pending) > 0 && e.work() < budget && !e.over(); {
		k, before := pending[0], solver.Work()
		old := e.box(k.Index)
		solver.SetCost(k.Index, numeric.Direction(k.Side))
		solver.SetWorkLimit(budget - e.work())
		status := solver.Solve(e.ctx)
		if e.outsideWork, pending = e.outsideWork+solver.Work()-before, pending[1:]; status == lp.Optimal {
			// A bound that this point rests on cannot be tightened.
			pending = slices.DeleteFunc(pending, func(k model.Member) bool {
				reach := e.box(k.Index)
				return math.Abs(solver.Value(k.Index)-[...]float64{reach.Low, reach.High}[k.Side]) <= e.strictTolerance()
			})
			if !e.domain.Apply(e.relaxation.dualRow(solver.Duals())) {
				e.tree.close(e.tree.root, e.domain.Analyse())
			}
		}
		reach := e.box(k.Index)
		shrank = shrank || reach.Width() < 0.8*old.Width()
		solver.SetCost(k.Index, 0)
		solver.SetColumnBounds(k.Index, reach.Low, reach.High)
	}
	return shrank
}

// nonconvexBounds lists both sides of each column on whose range an estimator depends.
func (e *estimators) nonconvexBounds() []model.Member {
	var bounds []model.Member
	for d := range e.definitions {
		if (!d.Enforced[model.Lower] || d.Convex(model.Lower, e.box)) && (!d.Enforced[model.Upper] || d.Convex(model.Upper, e.box)) {
			continue
		}
		for _, j := range d.Args {
			if !e.domain.Fixed(j) && (!e.isInteger(j) || !e.isBinary(j)) {
				bounds = append(bounds, model.ColumnMember(j, model.Lower), model.ColumnMember(j, model.Upper))
			}
		}
	}
	slices.SortFunc(bounds, model.Member.Compare)
	return slices.Compact(bounds)
}
