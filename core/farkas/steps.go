package farkas

import (
	"cmp"
	"container/heap"
	"math"
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
)

// Steps is a certificate added up one term at a time, in an order that keeps
// the running inequality short. It is not safe for concurrent use.
type Steps struct {
	m     *model.Model
	terms []Term
	// first and last give, for each column, the steps at which it enters the sum and cancels.
	first, last []int32
	// The sum of the first done terms.
	done  int
	left  []float64
	right float64
}

// Step is the running inequality Left ≥ Right, just after Term was added.
type Step struct {
	Term Term
	// Left lists the columns that have not cancelled, in the model's order.
	Left  []model.Term
	Right float64
	// Cancelled lists the columns that this step removed.
	Cancelled []int
}

// Steps orders the terms for showing. Each step costs time only when asked for.
func (c *Certificate) Steps(m *model.Model) *Steps {
	n := len(m.Columns)
	s := &Steps{m: m, terms: showingOrder(m, c.Terms), first: slices.Repeat([]int32{math.MaxInt32}, n), last: make([]int32, n), left: make([]float64, n)}
	for step, t := range s.terms {
		coefficients, _ := t.Inequality(m)
		for _, a := range coefficients {
			s.first[a.Col], s.last[a.Col] = min(s.first[a.Col], int32(step)), int32(step)
		}
	}
	return s
}

// Terms lists the terms in the order of the steps. It must not be changed.
func (s *Steps) Terms() []Term { return s.terms }

// At returns the sum of the terms up to and including the one at place step.
// After the last, Left is empty and Right is the gap.
func (s *Steps) At(step int) Step {
	if s.done > step+1 {
		clear(s.left)
		s.done, s.right = 0, 0
	}
	for ; s.done <= step; s.done++ {
		t := s.terms[s.done]
		coefficients, bound := t.Inequality(s.m)
		s.right += t.Multiplier * bound
		for _, a := range coefficients {
			s.left[a.Col] += t.Multiplier * a.Coef
		}
	}
	at := Step{Term: s.terms[step], Right: s.right}
	for j, coef := range s.left {
		switch {
		case int(s.first[j]) > step:
		case int(s.last[j]) == step:
			at.Cancelled = append(at.Cancelled, j)
		case int(s.last[j]) > step && coef != 0:
			at.Left = append(at.Left, model.Term{Col: j, Coef: coef})
		}
	}
	return at
}

// showingOrder starts from the heaviest row, and then always takes a term of
// the open column that is nearest to cancelling.
func showingOrder(m *model.Model, terms []Term) []Term {
	waiting := make([][]int32, len(m.Columns))
	for place, t := range terms {
		coefficients, _ := t.Inequality(m)
		for _, a := range coefficients {
			waiting[a.Col] = append(waiting[a.Col], int32(place))
		}
	}
	starts := lists.Places(len(terms))
	slices.SortStableFunc(starts, func(a, b int) int { return compareWeight(terms[a], terms[b]) })
	missing := lists.Map(waiting, func(places []int32) int { return len(places) })
	order, taken, open := make([]Term, 0, len(terms)), make([]bool, len(terms)), &openColumns{}
	take := func(place int) {
		if taken[place] {
			return
		}
		taken[place], order = true, append(order, terms[place])
		coefficients, _ := terms[place].Inequality(m)
		for _, a := range coefficients {
			if missing[a.Col]--; missing[a.Col] > 0 {
				heap.Push(open, openColumn{col: a.Col, missing: missing[a.Col]})
			}
		}
	}
	for _, start := range starts {
		take(start)
		for open.Len() > 0 {
			next := heap.Pop(open).(openColumn)
			if next.missing != missing[next.col] {
				continue
			}
			for taken[waiting[next.col][0]] {
				waiting[next.col] = waiting[next.col][1:]
			}
			take(int(waiting[next.col][0]))
		}
	}
	return order
}

// compareWeight puts rows before bounds, and larger multipliers first.
func compareWeight(a, b Term) int {
	return cmp.Or(cmp.Compare(a.Member.Kind, b.Member.Kind), cmp.Compare(math.Abs(b.Multiplier), math.Abs(a.Multiplier)))
}

// openColumn is a column of the running sum, with the number of its terms still to come.
type openColumn struct{ col, missing int }

// openColumns is a heap with the column nearest to cancelling on top.
type openColumns []openColumn

func (h openColumns) Len() int      { return len(h) }
func (h openColumns) Swap(a, b int) { h[a], h[b] = h[b], h[a] }
func (h openColumns) Less(a, b int) bool {
	return cmp.Or(cmp.Compare(h[a].missing, h[b].missing), cmp.Compare(h[a].col, h[b].col)) < 0
}
func (h *openColumns) Push(c any) { *h = append(*h, c.(openColumn)) }
func (h *openColumns) Pop() any {
	top := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return top
}
