package simplex

// The dual ratio test, with long steps. As the dual step grows, one variable
// after another would gain by crossing a segment. Each crossing lessens the
// leaving variable's infeasibility by |α|·length, and the step goes on while
// some is left. Near ties form a group, as Harris proposed, from which the
// largest pivot is taken. The leaving variable is a candidate like the others,
// with α = 1: choosing it means paying its penalty.

import (
	"math"

	"infeas/core/internal/numeric"
)

// candidate is a variable about to cross one of its segments.
type candidate struct {
	ratio    float64 // the dual step at which crossing begins to pay
	size     float64 // |α|
	length   float64
	variable int32
	segment  int8
	upwards  bool
}

func (c *candidate) signedSize() float64 {
	if c.upwards {
		return c.size
	}
	return -c.size
}

type ratioTest struct {
	heap []candidate // least ratio first
	// passed holds the candidates that the chosen step flips.
	passed      []candidate
	groupStarts []int
}

// chooseEntering runs the ratio test on the pivot row. It finds nothing when
// all the candidates together cannot make the slot feasible.
func (e *Engine) chooseEntering(slot int32, leastPivot float64) (candidate, bool) {
	t, b := &e.ratio, &e.basics[slot]
	left := math.Abs(b.excess())
	e.gatherCandidates(slot, leastPivot, left)
	t.passed, t.groupStarts = t.passed[:0], t.groupStarts[:0]
	for len(t.heap) > 0 && left > 0 {
		t.groupStarts = append(t.groupStarts, len(t.passed))
		for reach := inf; len(t.heap) > 0 && t.heap[0].ratio <= reach; {
			c := t.pop()
			reach = min(reach, c.ratio+e.dualTolerance/c.size)
			left -= c.size * c.length
			t.passed = append(t.passed, c)
			if c.length < inf {
				if next, ok := e.candidateFrom(c.variable, end(int(c.segment), c.upwards), c.upwards, c.size); ok {
					t.push(next)
				}
			}
		}
	}
	if left > b.tolerance {
		return candidate{}, false
	}
	return t.pickPivot(), true
}

// candidateFrom describes a variable's move from a knot, if it has a segment that way.
func (e *Engine) candidateFrom(j int32, knot Place, upwards bool, size float64) (candidate, bool) {
	shape := &e.shapes[j]
	segment := shape.next(knot, upwards)
	if segment == noSegment {
		return candidate{}, false
	}
	slack := e.prices[j].reduced + shape.slope(segment)
	if !upwards {
		slack = -slack
	}
	c := candidate{size: size, length: shape.length(segment), variable: j, segment: int8(segment), upwards: upwards}
	if slack > 0 {
		c.ratio = slack / size
	}
	return c, true
}

// gatherCandidates heaps the candidates that the step can reach. It cannot
// pass one whose crossing alone would remove the infeasibility.
func (e *Engine) gatherCandidates(slot int32, leastPivot, infeasibility float64) {
	t, reach := &e.ratio, math.MaxFloat64
	t.heap = t.heap[:0]
	consider := func(j int32, knot Place, upwards bool, size float64) {
		if c, ok := e.candidateFrom(j, knot, upwards, size); ok {
			t.heap = append(t.heap, c)
			if c.size*c.length >= infeasibility {
				reach = min(reach, c.ratio+e.dualTolerance/size)
			}
		}
	}
	leaving, above := e.basis[slot], e.basics[slot].excess() > 0
	consider(leaving, end(e.segment(leaving), above), above, 1)
	prices, flip := e.prices, numeric.OneIf[int](!above)
	for _, a := range e.pivotRow {
		// Selecting by index spares a branch on the sign, which is unpredictable.
		p, size := &prices[a.Index], math.Abs(a.Value)
		down := int(math.Float64bits(a.Value)>>63) ^ flip
		slacks := [2]float64{p.reduced + p.rise, -p.reduced - p.fall}
		if slack := slacks[down&1]; slack <= reach*size && slack < inf && size > leastPivot {
			consider(a.Index, e.places[a.Index], down == 0, size)
		}
	}
	kept := t.heap[:0]
	for _, c := range t.heap {
		if c.ratio <= reach {
			kept = append(kept, c)
		}
	}
	e.work += int64(5 * len(t.heap))
	t.heap = kept
	for k := len(kept)/2 - 1; k >= 0; k-- {
		t.sink(k)
	}
}

// pickPivot takes the largest pivot of the last group, or of an earlier one if
// that is too small, and leaves only the groups before it as passed.
func (t *ratioTest) pickPivot() candidate {
	largest := 0.0
	for _, c := range t.passed {
		if c.size > largest {
			largest = c.size
		}
	}
	wanted := min(0.1*largest, 1)
	for g := len(t.groupStarts) - 1; ; g-- {
		group := t.passed[t.groupStarts[g]:]
		best := group[0]
		for _, c := range group[1:] {
			if c.size > best.size {
				best = c
			}
		}
		if t.passed = t.passed[:t.groupStarts[g]]; best.size >= wanted || g == 0 {
			return best
		}
	}
}

func (t *ratioTest) pop() candidate {
	top, last := t.heap[0], len(t.heap)-1
	t.heap[0] = t.heap[last]
	if t.heap = t.heap[:last]; last > 0 {
		t.sink(0)
	}
	return top
}

func (t *ratioTest) push(c candidate) {
	t.heap = append(t.heap, c)
	for k := len(t.heap) - 1; k > 0 && t.heap[k].ratio < t.heap[(k-1)/2].ratio; k = (k - 1) / 2 {
		t.heap[k], t.heap[(k-1)/2] = t.heap[(k-1)/2], t.heap[k]
	}
}

func (t *ratioTest) sink(k int) {
	heap, moving := t.heap, t.heap[k]
	for child := 2*k + 1; child < len(heap); child = 2*k + 1 {
		if child+1 < len(heap) && heap[child+1].ratio < heap[child].ratio {
			child++
		}
		if heap[child].ratio >= moving.ratio {
			break
		}
		heap[k], k = heap[child], child
	}
	heap[k] = moving
}
