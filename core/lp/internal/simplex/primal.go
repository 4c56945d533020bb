package simplex

// The primal method keeps the basis feasible and brings in one improving
// variable a step, chosen by Devex weights, with Harris's ratio test. It
// follows a change of costs, and cleans up after the dual method. Against
// degeneracy it moves basic variables off their bounds by changing the right
// side, which leaves every knot where it is.

import (
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/lp/internal/sparse"
)

// primalPerturbation is how far a degenerate basic variable is moved, in tolerances.
const primalPerturbation = 10

type primalRun struct {
	*Engine
	stalls, poorWeights int
}

// primal ends as Optimal also when it has lost feasibility; the caller verifies.
func (e *Engine) primal(w *monitor) Status {
	e.restoreCosts()
	if e.RefreshDuals(); e.dualFeasible() {
		return Optimal
	}
	r := primalRun{Engine: e}
	e.columns.reset(e.n + e.m)
	r.resetFramework()
	status := r.run(w)
	if !e.factored {
		e.factorize()
	}
	clear(e.offsets)
	e.computeValues()
	e.dualsStale = true
	if status == Unbounded {
		e.computeDuals()
	}
	return status
}

func (r *primalRun) run(w *monitor) Status {
	for {
		if status := r.interrupted(w); status != running {
			return status
		}
		if r.needsRefactor() && !r.refresh() {
			return Optimal
		}
		if status := r.step(); status != running {
			return status
		}
	}
}

// refresh refactorises, and reports whether the basis is still about feasible.
func (r *primalRun) refresh() bool {
	r.factorize()
	r.computeDuals()
	r.computeValues()
	for slot := range int32(r.m) {
		b := &r.basics[slot]
		if excess := b.excess(); math.Abs(excess) > 1e4*r.Tolerance {
			return false
		} else if excess != 0 {
			r.shiftValue(slot, -excess)
		}
	}
	r.listImproving()
	return true
}

func (r *primalRun) listImproving() {
	r.columns.watching = false
	for j := range r.prices {
		r.columns.set(int32(j), r.prices[j].gain(r.dualTolerance))
	}
	r.work += int64(len(r.prices))
}

// resetFramework measures edge lengths in the space of the variables now nonbasic.
func (r *primalRun) resetFramework() {
	r.reference = sparse.Resized(r.reference, len(r.slotOf))
	for j, slot := range r.slotOf {
		r.reference[j], r.columns.weights[j] = slot == nonbasic, 1
	}
	r.poorWeights = 0
	r.listImproving()
}

// shiftValue moves one basic variable and changes the right side to match.
func (r *primalRun) shiftValue(slot int32, by float64) {
	r.basics[slot].value += by
	for _, a := range r.byColumn[r.basis[slot]] {
		r.offsets[a.Index] += by * a.Value
	}
}

func (r *primalRun) perturbDegenerate() {
	r.stalls = 0
	for slot := range int32(r.m) {
		b := &r.basics[slot]
		size := min(primalPerturbation*r.Tolerance*(1+r.draw()), (b.upper-b.lower)/2)
		if b.value-b.lower < b.tolerance {
			r.shiftValue(slot, size)
		} else if b.upper-b.value < b.tolerance {
			r.shiftValue(slot, -size)
		}
	}
	r.work += int64(4 * r.m)
}

func (r *primalRun) step() Status {
	j := r.columns.best()
	r.work, r.columns.work = r.work+r.columns.work, 0
	if j < 0 {
		return Optimal
	}
	gain := r.solveEntering(j)
	if gain == 0 {
		r.columns.set(j, 0)
		return running
	}
	direction, shape := math.Copysign(1, gain), &r.shapes[j]
	segment := shape.next(r.places[j], gain > 0)
	slot, pivot, length := r.chooseLeaving(direction, shape.length(segment), numeric.PivotFresh)
	fresh := r.factors.Updates() == 0
	if length == inf && fresh {
		slot, pivot, length = r.chooseLeaving(direction, inf, numeric.PivotLastPrimal*max(1, largestSize(r.column.Entries)))
	}
	switch {
	case length == inf && fresh:
		return Unbounded
	case length == inf, slot >= 0 && math.Abs(pivot) < numeric.PivotPreferred && !fresh:
		r.factored = false
	case slot < 0:
		r.iterations++
		r.advance(direction * length)
		r.makeNonbasic(j, end(segment, gain > 0))
		r.columns.set(j, r.prices[j].gain(r.dualTolerance))
	default:
		r.pivotOn(slot, j, segment, direction, pivot)
	}
	return running
}

// solveEntering solves for j's column, corrects j's reduced cost and weight
// from it, and returns j's gain.
func (r *primalRun) solveEntering(j int32) float64 {
	r.factors.Solve(r.byColumn[j], &r.column)
	reduced, weight := r.working[j], float64(numeric.OneIf[int](r.reference[j]))
	for _, e := range r.column.Entries {
		k := r.basis[e.Index]
		reduced -= e.Value * (r.working[k] + r.prices[k].rise)
		weight += e.Value * e.Value * float64(numeric.OneIf[int](r.reference[k]))
	}
	r.work += int64(8 * len(r.column.Entries))
	r.poorWeights += numeric.OneIf[int](r.columns.weights[j] > 9*max(weight, 1))
	r.columns.weights[j], r.prices[j].reduced = max(weight, 1), reduced
	return r.prices[j].gain(r.dualTolerance / 2)
}

// room returns how far the value can fall (rate > 0) or rise before it meets its bound.
func (b *basic) room(rate float64) float64 {
	if rate > 0 {
		return b.value - b.lower
	}
	return b.upper - b.value
}

// chooseLeaving returns the blocking slot, its pivot and the step's length. The
// slot is -1 if the entering variable first crosses its own segment.
func (r *primalRun) chooseLeaving(direction, own, leastPivot float64) (slot int32, pivot, length float64) {
	reach := own
	for _, e := range r.column.Entries {
		b, size := &r.basics[e.Index], math.Abs(e.Value)
		if room := b.room(direction*e.Value) + b.tolerance; room < reach*size && size > leastPivot {
			reach = max(room, b.tolerance/10) / size
		}
	}
	if reach >= own {
		return -1, 0, own
	}
	for _, e := range r.column.Entries {
		size := math.Abs(e.Value)
		if room := r.basics[e.Index].room(direction * e.Value); room <= reach*size*(1+numeric.PaddingShare) && size > math.Abs(pivot) {
			slot, pivot, length = e.Index, e.Value, max(room, 0)/size
		}
	}
	return slot, pivot, length
}

func (r *primalRun) advance(step float64) {
	for _, e := range r.column.Entries {
		r.basics[e.Index].value -= step * e.Value
	}
}

func (r *primalRun) pivotOn(slot, j int32, segment int, direction, pivot float64) {
	r.solveRow(slot)
	r.computePivotRow()
	if !r.agree(pivot, valueAt(r.pivotRow, j)) {
		if r.factored = r.factors.Updates() == 0; r.factored {
			r.columns.set(j, 0)
		}
		return
	}
	r.iterations++
	leaving, rate := r.basis[slot], direction*pivot
	room := r.basics[slot].room(rate)
	if room < 0 {
		r.shiftValue(slot, math.Copysign(room, rate))
		room = 0
	}
	r.stalls += numeric.OneIf[int](room < r.basics[slot].tolerance/100)
	step := direction * room / math.Abs(pivot)
	r.advance(step)
	r.basics[slot].value = r.values[j] + step

	r.updatePrices(j, leaving, (r.prices[j].reduced+r.shapes[j].slope(segment))/pivot, pivot)
	r.swap(slot, j, segment, end(r.segment(leaving), rate < 0), pivot)
	r.rows.weights[slot] = 1
	r.columns.set(j, 0)
	r.columns.set(leaving, r.prices[leaving].gain(r.dualTolerance))
	if r.stalls > stallSteps+r.m/100 {
		r.perturbDegenerate()
	}
	if r.poorWeights > 3+r.m/1000 {
		r.resetFramework()
	}
}

// updatePrices moves the duals by a multiple of the pivot row, and updates the Devex weights.
func (r *primalRun) updatePrices(entering, leaving int32, move, pivot float64) {
	weights := r.columns.weights
	own := weights[entering] / (pivot * pivot)
	r.columns.expect(len(r.pivotRow))
	for _, e := range r.pivotRow {
		p := &r.prices[e.Index]
		p.reduced -= move * e.Value
		if weight := e.Value * e.Value * own; weight > weights[e.Index] {
			weights[e.Index] = weight
		}
		r.columns.set(e.Index, p.gain(r.dualTolerance))
	}
	r.prices[leaving].reduced -= move
	weights[leaving] = max(own, 1)
}
