package simplex

// How a cold solve begins.
//
// Many models are sparse but for one long row, such as a budget or an emission
// cap over the whole horizon. Once that row binds, every step touches the whole
// model. So it is withheld at first, and moved into the costs instead, where it
// is free: at its penalty if it has one, and as the only cost if there are no
// others. If the row is still violated after that, the basis is optimal or
// holds a ray; if not, it is a good start.

import (
	"math"
	"slices"

	"infeas/core/internal/coupling"
	"infeas/core/internal/numeric"
)

// start prepares a cold basis for the dual method. It returns running unless that ends the solve.
func (e *Engine) start(w *monitor) Status {
	logical := e.couplingRow()
	if logical < 0 {
		return e.findDualFeasible(w)
	}
	var status Status
	switch outer := 2 * numeric.OneIf[int](e.shapes[logical].Knots[2] < inf); {
	case e.costless:
		// The row's level can only worsen from here, so it need not be withheld.
		e.minimiseRow(logical, float64(outer-1))
		status = e.coldDual(w)
	case e.bearsPenalty(logical, outer):
		status = e.startAtPenalty(logical, outer, w)
	case e.flipToFeasible():
		status = e.dualWithout(logical, w)
	default:
		return e.findDualFeasible(w)
	}
	if status == Optimal {
		return running
	}
	return status
}

// couplingRow returns the logical of the longest basic inequality, if that is
// far longer than most rows, or -1.
func (e *Engine) couplingRow() int32 {
	found, longest := int32(-1), coupling.Length(len(e.rowData), e.m, e.n)
	for i := range int32(e.m) {
		knots := &e.shapes[e.n+int(i)].Knots
		if size := len(e.row(i)); size > longest && (knots[1] == -inf) != (knots[2] == inf) && e.places[e.n+int(i)] == Basic {
			found, longest = int32(e.n)+i, size
		}
	}
	return found
}

// bearsPenalty reports whether a row may be violated without limit, and paying
// for that would draw no column towards an infinite bound.
func (e *Engine) bearsPenalty(logical int32, outer int) bool {
	shape := &e.shapes[logical]
	slope := shape.slope(outer)
	if shape.length(outer) != inf || slope == 0 {
		return false
	}
	for _, a := range e.row(logical - int32(e.n)) {
		column, reduced := &e.shapes[a.Index], e.prices[a.Index].reduced+slope*a.Value
		if (reduced > column.Below && column.Knots[0] == -inf) || (-reduced > column.Above && column.Knots[3] == inf) {
			return false
		}
	}
	return true
}

// startAtPenalty solves without a row and, if that violates it, again from cold with its penalty paid.
func (e *Engine) startAtPenalty(logical int32, outer int, w *monitor) Status {
	cold := slices.Clone(e.places)
	if status := e.dualWithout(logical, w); status != Optimal || e.basics[e.slotOf[logical]].excess() == 0 {
		return status
	}
	cold[logical] = firstSegment + Place(outer)
	e.restoreCosts()
	e.SetPlaces(func(j int) Place { return cold[j] })
	e.warm = false
	e.rows.reset(e.m)
	e.factorize()
	e.computeDuals()
	return e.dualWithout(logical, w)
}

// minimiseRow makes a row, signed, the working costs of a problem that has none.
func (e *Engine) minimiseRow(logical int32, sign float64) {
	row := e.row(logical - int32(e.n))
	scale := sign / largestSize(row)
	for _, a := range row {
		e.shiftCost(a.Index, scale*a.Value)
	}
	e.guided = true
}

func (e *Engine) coldDual(w *monitor) Status {
	if status := e.findDualFeasible(w); status != running {
		return status
	}
	e.computeValues()
	return e.dual(w)
}

// dualWithout runs the dual method on everything but a basic logical's bounds.
func (e *Engine) dualWithout(logical int32, w *monitor) Status {
	e.withheld = logical
	e.refit(logical)
	status := e.coldDual(w)
	e.withheld = -1
	e.refit(logical)
	return status
}

// findDualFeasible is the dual method's first phase. It solves the problem in
// which every finite knot is 0 and every infinite one is ±1, whose optimum is
// minus the least total dual infeasibility.
func (e *Engine) findDualFeasible(w *monitor) Status {
	if e.flipToFeasible() {
		return running
	}
	const freeReach = 1000 // draws free variables into the basis first
	shapes, cutoff := e.shapes, e.Cutoff
	boxes := make([]Shape, len(shapes))
	for j, shape := range shapes {
		reach := 1.0
		if shape.Knots[1] == -inf && shape.Knots[2] == inf {
			reach = freeReach
		}
		boxes[j] = Shape{Below: shape.Below, Above: shape.Above}
		for k, knot := range shape.Knots {
			if math.IsInf(knot, 0) {
				boxes[j].Knots[k] = math.Copysign(reach, knot)
			}
		}
	}
	e.reshape(boxes, inf)
	status := e.dual(w)
	e.reshape(shapes, cutoff)
	e.computeDuals()
	e.flipToFeasible()
	if status == Stopped {
		e.computeValues()
		return Stopped
	}
	return running // what is left over, the second phase shifts away
}

func (e *Engine) reshape(shapes []Shape, cutoff float64) {
	e.shapes, e.Cutoff = shapes, cutoff
	for j := range shapes {
		e.refit(int32(j))
	}
	e.flipToFeasible()
	e.computeValues()
}
