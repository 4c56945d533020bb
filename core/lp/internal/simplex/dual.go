package simplex

// The dual method keeps the basis dual feasible and drives out one infeasible
// basic variable a step, chosen by steepest edge: the greatest infeasibility
// relative to the norm of its row of B⁻¹.

import (
	"math"

	"infeas/core/internal/numeric"
)

// stallSteps is how many steps of zero length a warm solve takes before it perturbs.
const stallSteps = 20

// dualRun is the state of one run of the dual method.
type dualRun struct {
	*Engine
	dualObjective              float64
	nextCutoff                 int // the iteration before which the cutoff is not tested again
	steps, escalations, stalls int
	postponed                  bool // an infeasible row was set aside
	lastResort                 bool // only such rows are left
}

func (e *Engine) dual(w *monitor) Status {
	r := dualRun{Engine: e}
	if !e.dualFeasible() {
		e.forceDualFeasible()
		e.computeValues()
	}
	if !e.perturbed && (!e.warm || e.costless) {
		e.perturbCosts(1)
	}
	r.listInfeasible()
	e.dualsStale = true // variables that cannot move are not kept up to date
	for {
		if status := e.interrupted(w); status != running {
			return status
		}
		if e.needsRefactor() {
			e.factorize()
			e.computeDuals()
			r.restart()
		}
		if r.cutOff() {
			return Cutoff
		}
		if status := r.step(); status != running {
			return status
		}
	}
}

// restart goes on from freshly computed duals. Their small errors are shifted
// away, since flipping would undo progress and could cycle.
func (r *dualRun) restart() {
	r.shiftToFeasible(1000 * r.dualTolerance)
	r.forceDualFeasible()
	r.computeValues()
	r.listInfeasible()
	r.dualsStale = true
}

func (r *dualRun) listInfeasible() {
	r.rows.watching, r.postponed = false, false
	for slot := range r.basics {
		r.rows.set(int32(slot), r.basics[slot].excess())
	}
	if r.Cutoff < inf {
		r.dualObjective = r.objective()
	}
}

// cutOff reports whether the true costs prove the optimum above the cutoff.
func (r *dualRun) cutOff() bool {
	if r.dualObjective <= r.Cutoff || r.iterations < r.nextCutoff || r.costless {
		return false
	}
	if r.Bound() > r.Cutoff {
		return true
	}
	r.nextCutoff = r.iterations + 2*stallSteps
	r.restart()
	return false
}

// chooseRow returns the leaving slot with its row of B⁻¹ in rho, or -1. It chooses
// again if the weight proves far too small, but not often, as each try takes a solve.
func (r *dualRun) chooseRow() int32 {
	const mostTries = 20
	for tries := 1; ; tries++ {
		slot := r.rows.best()
		r.work, r.rows.work = r.work+r.rows.work, 0
		if slot < 0 {
			if !r.postponed {
				return -1
			}
			r.listInfeasible()
			r.lastResort = true
			continue
		}
		r.solveRow(slot)
		weight := 0.0
		for _, e := range r.rho.Entries {
			weight += e.Value * e.Value
		}
		believed := r.rows.weights[slot]
		if r.rows.weights[slot] = max(weight, numeric.SimplexLeastEdgeWeight); !(believed < weight/4) || tries >= mostTries {
			return slot
		}
	}
}

func (r *dualRun) step() Status {
	slot := r.chooseRow()
	if slot < 0 {
		return Optimal
	}
	r.computePivotRow()
	fresh := r.factors.Updates() == 0
	least := numeric.PivotUpdated
	if fresh {
		least = numeric.PivotFresh
	}
	entering, found := r.chooseEntering(slot, least)
	if !found && r.provesInfeasible(slot) {
		r.raySlot = slot
		return Infeasible
	}
	if !found && r.lastResort && fresh {
		if entering, found = r.chooseEntering(slot, numeric.PivotLastDual); !found {
			return r.tolerate(slot)
		}
	}
	if !r.lastResort && (!found || entering.size < numeric.PivotPreferred) {
		r.postpone(slot)
		return running
	}
	if !found || !r.take(slot, entering) {
		return r.rejectPivot(slot, fresh)
	}
	r.lastResort = false
	return running
}

// rejectPivot answers a step that could not be taken: with fresh factors if they
// have been updated, and otherwise by turning to the other rows.
func (r *dualRun) rejectPivot(slot int32, fresh bool) Status {
	switch {
	case !fresh:
		r.factored = false
	case r.lastResort:
		return r.tolerate(slot)
	default:
		r.postpone(slot)
	}
	return running
}

// postpone leaves a row until a step touches it, or no other is left.
func (r *dualRun) postpone(slot int32) {
	r.rows.set(slot, 0)
	r.postponed = true
}

// tolerate accepts a violation that no pivot removes and no ray confirms, if
// it is small enough to be rounding.
func (r *dualRun) tolerate(slot int32) Status {
	b := &r.basics[slot]
	r.refineValues()
	excess := math.Abs(b.excess())
	if !(excess <= 5*r.tolerance(r.basis[slot])+numeric.RoundingShare*math.Abs(b.value)) {
		return Failed
	}
	b.tolerance = max(b.tolerance, 1.5*excess)
	r.listInfeasible()
	return running
}

// take makes the step, unless the row and the column disagree about the pivot.
func (r *dualRun) take(slot int32, in candidate) bool {
	leaving := r.basis[slot]
	above := r.basics[slot].excess() > 0
	sign := -1.0
	if above {
		sign = 1
	}
	pivot := 0.0
	if in.variable != leaving {
		r.factors.Solve(r.byColumn[in.variable], &r.column)
		pivot = valueAt(r.column.Entries, slot)
		if !r.agree(pivot, sign*in.signedSize()) {
			return false
		}
	}
	r.iterations++
	r.moveDuals(slot, in, sign)
	knot := r.applyFlips(leaving, end(r.segment(leaving), above))
	if in.variable == leaving {
		// It pays the penalty: the variable stays basic, on its next segment.
		r.makeBasic(slot, leaving, int(in.segment))
	} else {
		r.exchange(slot, in, knot, pivot)
	}
	r.rows.set(slot, r.basics[slot].excess())
	r.perturbIfStalling()
	return true
}

// perturbIfStalling perturbs a run that makes no progress, and ever more strongly one
// that has gone on for far longer than its size explains.
func (r *dualRun) perturbIfStalling() {
	r.steps++
	escalations := r.steps / (1000 + 2*(r.n+r.m))
	if (r.stalls > stallSteps && !r.perturbed) || escalations > r.escalations {
		r.escalations = escalations
		r.perturbCosts(math.Pow(10, float64(min(escalations, 4))))
		r.listInfeasible()
	}
}

// agree compares a pivot as the column and the row computed it.
func (e *Engine) agree(byColumn, byRow float64) bool {
	allowed := numeric.PivotMismatchUpdated
	if e.factors.Updates() == 0 {
		allowed = numeric.PivotMismatchFresh
	}
	return math.Abs(byColumn-byRow) <= allowed*math.Abs(byColumn) && byColumn != 0
}

func (r *dualRun) moveDuals(slot int32, in candidate, sign float64) {
	p := &r.prices[in.variable]
	direction := math.Copysign(1, in.signedSize())
	slack := direction * (p.reduced + r.shapes[in.variable].slope(int(in.segment)))
	if slack <= 0 {
		if slack < 0 {
			r.shiftCost(in.variable, -direction*slack)
		}
		r.stalls++
		return
	}
	length := slack / in.size
	r.stalls += numeric.OneIf[int](length < r.dualTolerance/100)
	prices, move := r.prices, sign*length
	for _, e := range r.pivotRow {
		prices[e.Index].reduced -= move * e.Value
	}
	prices[r.basis[slot]].reduced -= move
	r.dualObjective += length * math.Abs(r.basics[slot].excess())
	for _, c := range r.ratio.passed {
		r.dualObjective -= (length - c.ratio) * c.size * c.length
	}
}

// applyFlips moves each variable that the ratio test passed across its segment.
// The leaving variable starts from the given knot; its last one is returned.
func (r *dualRun) applyFlips(leaving int32, knot Place) Place {
	r.packed = r.packed[:0]
	for _, c := range r.ratio.passed {
		target := end(int(c.segment), c.upwards)
		if c.variable == leaving {
			knot = target
			continue
		}
		before := r.values[c.variable]
		r.makeNonbasic(c.variable, target)
		move := r.values[c.variable] - before
		for _, a := range r.byColumn[c.variable] {
			r.packed = append(r.packed, entry{Index: a.Index, Value: move * a.Value})
		}
	}
	if len(r.packed) > 0 {
		r.factors.Solve(r.packed, &r.flow)
		r.moveValues(r.flow.Entries, 1)
	}
	return knot
}

// moveValues subtracts a multiple of a solved column from the basic variables.
func (r *dualRun) moveValues(column []entry, step float64) {
	r.rows.expect(len(column))
	basics, rows := r.basics, &r.rows
	for _, e := range column {
		b := &basics[e.Index]
		b.value -= step * e.Value
		rows.set(e.Index, b.excess())
	}
	r.work += int64(3 * len(column))
}

func (r *dualRun) exchange(slot int32, in candidate, knot Place, pivot float64) {
	leaving := r.basis[slot]
	r.updateWeights(slot, pivot)
	step := (r.basics[slot].value - r.shapes[leaving].Knots[knot]) / pivot
	r.moveValues(r.column.Entries, step)
	r.basics[slot].value = r.values[in.variable] + step
	r.swap(slot, in.variable, int(in.segment), knot, pivot)
}

// swap changes the basis: the slot's variable leaves for a knot, and another enters.
func (e *Engine) swap(slot, entering int32, segment int, knot Place, pivot float64) {
	leaving := e.basis[slot]
	e.slotOf[leaving] = nonbasic
	e.makeNonbasic(leaving, knot)
	e.makeBasic(slot, entering, segment)
	e.factors.Update(slot, &e.column, &e.rho, pivot)
}

// updateWeights applies wᵢ ← wᵢ − 2κτᵢ + κ²wᵣ, with κ = αᵢ/αᵣ and τ = B⁻¹ρ.
func (r *dualRun) updateWeights(slot int32, pivot float64) {
	r.factors.Solve(r.rho.Entries, &r.tau)
	tau, weights := r.rowScratch, r.rows.weights
	for _, e := range r.tau.Entries {
		tau[e.Index] = e.Value
	}
	own, twice := weights[slot]/(pivot*pivot), 2/pivot
	for _, e := range r.column.Entries {
		weight := weights[e.Index] + e.Value*(e.Value*own-twice*tau[e.Index])
		if !(weight > numeric.SimplexLeastEdgeWeight) {
			weight = numeric.SimplexLeastEdgeWeight
		}
		weights[e.Index] = weight
	}
	weights[slot] = max(own, numeric.SimplexLeastEdgeWeight)
	for _, e := range r.tau.Entries {
		tau[e.Index] = 0
	}
	r.work += int64(2*len(r.tau.Entries) + 2*len(r.column.Entries))
}
