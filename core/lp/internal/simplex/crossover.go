package simplex

// Crossover turns an optimum inside the optimal face into an optimal basis, by
// Megiddo's method. The basis starts with as many variables as it can of those
// that lie between knots; the others of that kind are superbasic. A dual push
// takes a basic variable's reduced cost to the slope of its segment, and a primal
// push takes a superbasic variable to a knot. Either may be blocked, and then
// ends in a pivot. Both keep the two solutions feasible and complementary, so
// the simplex has only rounding errors left to remove.

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
)

// segmentAt returns the segment that a value lies inside, or else the knot that it is on.
func (s *Shape) segmentAt(value float64) (segment int, knot Place) {
	for _, knot := range [...]Place{AtLower, AtUpper, AtLower - 1, AtUpper + 1} {
		if value == s.Knots[knot] {
			return noSegment, knot
		}
	}
	return numeric.OneIf[int](value > s.Knots[1]) + numeric.OneIf[int](value > s.Knots[2]), AtZero
}

type crossover struct {
	primalRun
	// point holds the values that crossover began with, and reduced the reduced costs.
	point, reduced []float64
}

// crossOver installs a basis for nearly optimal values of the variables and duals of the rows.
// It leaves the engine unusable unless it returns running.
func (e *Engine) crossOver(w *monitor, point, duals []float64) Status {
	c := crossover{primalRun: primalRun{Engine: e}, point: point, reduced: make([]float64, len(point))}
	for j, column := range e.byColumn {
		c.reduced[j] = e.costs[j]
		for _, a := range column {
			c.reduced[j] -= duals[a.Index] * a.Value
		}
	}
	c.chooseBasis()
	for _, push := range [...]func(j int32){c.pushDual, c.pushPrimal} {
		for j := range int32(len(point)) {
			if status := e.interrupted(w); status != running {
				return status
			}
			if e.needsRefactor() {
				e.factorize()
			}
			push(j)
		}
	}
	e.warm, e.dualsStale = true, true
	return running
}

// chooseBasis factors an independent set of the variables between knots, completed with
// logicals. Fair pivots do not rule out a huge inverse, so the variables whose
// values it would blow up are left out, for the pushes to bring in.
func (c *crossover) chooseBasis() {
	const mostRounds = 10
	var candidates []int32
	for j, value := range c.point {
		if segment, _ := c.shapes[j].segmentAt(value); segment != noSegment {
			candidates = append(candidates, int32(j))
		}
	}
	for range mostRounds {
		independent := c.factorIndependent(candidates)
		unstable := c.unstableSlots()
		if len(unstable) == 0 {
			break
		}
		candidates = slices.DeleteFunc(independent, func(j int32) bool { return unstable[c.slotOf[j]] })
	}
	for j := range int32(len(c.point)) {
		c.adopt(j)
	}
}

// factorIndependent makes a basis of as many of the candidates as it can, and returns those.
func (c *crossover) factorIndependent(candidates []int32) []int32 {
	independent, uncovered := c.factors.SelectBasis(c.byColumn, candidates, c.m)
	for j := range c.places {
		c.places[j] = AtLower
	}
	for _, j := range independent {
		c.places[j] = Basic
	}
	for _, i := range uncovered {
		c.places[c.n+int(i)] = Basic
	}
	c.assignSlots(func(int32) float64 { return 0 })
	c.factorize()
	return independent
}

// unstableSlots returns the slots in which B⁻¹ magnifies a random vector too much.
func (c *crossover) unstableSlots() map[int32]bool {
	c.packed = c.packed[:0]
	for i := range int32(c.m) {
		c.packed = append(c.packed, entry{Index: i, Value: c.draw() - 0.5})
	}
	c.factors.Solve(c.packed, &c.bulk)
	unstable := map[int32]bool{}
	if largestSize(c.bulk.Entries) > 100*numeric.CrossoverLargestInverse {
		for _, e := range c.bulk.Entries {
			if math.Abs(e.Value) > numeric.CrossoverLargestInverse {
				unstable[e.Index] = true
			}
		}
	}
	return unstable
}

// adopt gives a variable its value, and the nearest reduced cost that is complementary to it.
func (c *crossover) adopt(j int32) {
	shape, p, slot := &c.shapes[j], &c.prices[j], c.slotOf[j]
	segment, knot := shape.segmentAt(c.point[j])
	reduced := -shape.slope(segment)
	switch {
	case segment == noSegment:
		c.makeNonbasic(j, knot)
		reduced = min(max(c.reduced[j], -p.rise), -p.fall)
		if segment = shape.next(knot, reduced+p.rise <= -(reduced+p.fall)); segment == noSegment {
			segment = middle
		}
	case slot == nonbasic:
		c.places[j], c.values[j], p.rise, p.fall = AtZero, c.point[j], -reduced, -reduced
		c.setPriced(j, true)
	}
	if slot != nonbasic {
		c.makeBasic(slot, j, segment)
		c.basics[slot].value = c.point[j]
	}
	p.reduced = reduced
}

// pushDual moves the duals along a row of B⁻¹ until basic variable j has the
// reduced cost of its segment, or another variable gets there first and replaces it.
func (c *crossover) pushDual(j int32) {
	slot, p := c.slotOf[j], &c.prices[j]
	distance := p.reduced + p.rise
	if slot == nonbasic || math.Abs(distance) <= c.dualTolerance/10 {
		return
	}
	c.solveRow(slot)
	c.computePivotRow()
	blocking, move := c.blockDuals(distance)
	for _, a := range c.pivotRow {
		c.prices[a.Index].reduced -= move * a.Value
	}
	if p.reduced -= move; blocking.Value == 0 {
		return
	}
	entering := blocking.Index
	c.factors.Solve(c.byColumn[entering], &c.column)
	pivot := valueAt(c.column.Entries, slot)
	if !c.agree(pivot, blocking.Value) {
		if c.factors.Updates() > 0 {
			c.factorize()
			c.pushDual(j)
		}
		return
	}
	segment, _ := c.shapes[entering].segmentAt(c.values[entering])
	if segment == noSegment {
		segment = c.shapes[entering].next(c.places[entering], distance*blocking.Value > 0)
	}
	_, knot := c.shapes[j].segmentAt(c.point[j])
	c.iterations++
	c.basics[slot].value = c.values[entering]
	c.swap(slot, entering, segment, c.shapes[j].finite(knot), pivot)
}

// blockDuals is Harris's ratio test for a move of the duals by up to distance
// times the pivot row. The entry returned is zero if nothing blocks.
func (c *crossover) blockDuals(distance float64) (blocking entry, move float64) {
	slack := func(a entry) float64 {
		p := &c.prices[a.Index]
		if distance*a.Value > 0 {
			return p.reduced + p.rise
		}
		return -p.reduced - p.fall
	}
	reach := math.Abs(distance)
	for _, a := range c.pivotRow {
		if size, room := math.Abs(a.Value), slack(a)+c.dualTolerance/2; room < reach*size && size > numeric.CrossoverPivot {
			reach = max(room, 0) / size
		}
	}
	if move = distance; reach < math.Abs(distance) {
		for _, a := range c.pivotRow {
			if size := math.Abs(a.Value); slack(a) <= reach*size && size > max(math.Abs(blocking.Value), numeric.CrossoverPivot) {
				blocking, move = a, math.Copysign(max(slack(a), 0)/size, distance)
			}
		}
	}
	c.work += int64(3 * len(c.pivotRow))
	return blocking, move
}

// pushPrimal moves superbasic variable j to the nearer end of its segment, or until a basic one leaves for it.
func (c *crossover) pushPrimal(j int32) {
	shape, value := &c.shapes[j], c.values[j]
	if c.slotOf[j] != nonbasic || c.places[j] != AtZero {
		return
	}
	segment, knot := shape.segmentAt(value)
	if segment != noSegment {
		knot = shape.finite(end(segment, shape.Knots[segment+1]-value < value-shape.Knots[segment]))
	}
	c.makeNonbasic(j, knot)
	distance := c.values[j] - value
	if distance == 0 {
		return
	}
	direction := math.Copysign(1, distance)
	c.factors.Solve(c.byColumn[j], &c.column)
	slot, pivot, length := c.chooseLeaving(direction, math.Abs(distance), numeric.CrossoverPivot)
	c.advance(direction * length)
	if c.work += int64(4 * len(c.column.Entries)); slot < 0 {
		return
	}
	leaving := c.basis[slot]
	c.iterations++
	c.solveRow(slot)
	c.basics[slot].value = value + direction*length
	c.swap(slot, j, segment, end(c.segment(leaving), direction*pivot < 0), pivot)
}
