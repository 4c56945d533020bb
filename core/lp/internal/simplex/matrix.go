package simplex

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/lp/internal/sparse"
)

// matrix holds [A −I] by column and A by row. Each row keeps the entries of
// priced columns, those that are nonbasic and can move, at its front, so the
// pivot row costs nothing for the others. An entry's Link is the place of its
// twin in the other orientation.
type matrix struct {
	n, m       int
	byColumn   [][]entry
	columnData []entry
	rowData    []entry
	rowStart   []int32
	pricedEnd  []int32
	priced     []bool
	sums       []float64 // by column; all zero between uses
}

func (a *matrix) load(n, m, nonzeros int, row func(i int, buffer []entry) []entry) {
	a.n, a.m = n, m
	a.rowData = sparse.Resized(a.rowData, nonzeros)[:0]
	a.rowStart = sparse.Resized(a.rowStart, m+1)
	for i := range m {
		a.rowStart[i] = int32(len(a.rowData))
		a.rowData = row(i, a.rowData)
	}
	a.rowStart[m] = int32(len(a.rowData))
	a.pricedEnd = append(a.pricedEnd[:0], a.rowStart[1:]...)
	a.priced, a.sums = sparse.Filled(a.priced, n+m, true), sparse.Filled(a.sums, n, 0)
	a.transpose()
}

func (a *matrix) transpose() {
	next := make([]int32, a.n)
	for _, e := range a.rowData {
		next[e.Index]++
	}
	a.columnData = sparse.Resized(a.columnData, len(a.rowData)+a.m)
	a.byColumn = sparse.Resized(a.byColumn, a.n+a.m)
	at := int32(0)
	for j, count := range next {
		a.byColumn[j], next[j] = a.columnData[at:at+count], at
		at += count
	}
	for i := range int32(a.m) {
		for k := a.rowStart[i]; k < a.rowStart[i+1]; k++ {
			e := &a.rowData[k]
			e.Link = next[e.Index]
			a.columnData[e.Link] = entry{Index: i, Link: k, Value: e.Value}
			next[e.Index]++
		}
		a.columnData[at+i] = entry{Index: i, Value: -1}
		a.byColumn[a.n+int(i)] = a.columnData[at+i : at+i+1]
	}
}

func (a *matrix) row(i int32) []entry { return a.rowData[a.rowStart[i]:a.rowStart[i+1]] }

func (a *matrix) setPriced(j int32, priced bool) {
	if a.priced[j] == priced {
		return
	}
	if a.priced[j] = priced; int(j) >= a.n {
		return
	}
	for _, e := range a.byColumn[j] {
		border := a.pricedEnd[e.Index]
		if priced {
			a.pricedEnd[e.Index]++
		} else {
			border--
			a.pricedEnd[e.Index]--
		}
		mine, other := a.rowData[e.Link], a.rowData[border]
		a.rowData[e.Link], a.rowData[border] = other, mine
		a.columnData[other.Link].Link, a.columnData[mine.Link].Link = e.Link, border
	}
}

// product returns yᵀ[A −I] on the priced variables, reusing out, and the work it took.
func (a *matrix) product(y, out []entry) ([]entry, int) {
	out = out[:0]
	work := 0
	for _, e := range y {
		work += int(a.pricedEnd[e.Index] - a.rowStart[e.Index])
		if j := int32(a.n) + e.Index; a.priced[j] {
			out = append(out, entry{Index: j, Value: -e.Value})
		}
	}
	if 2*work > a.n {
		return a.denseProduct(y, out), work + a.n/2 + 2*len(y)
	}
	return a.sparseProduct(y, out), 2*work + 2*len(y)
}

func (a *matrix) denseProduct(y, out []entry) []entry {
	sums := a.sums
	for _, e := range y {
		for _, c := range a.rowData[a.rowStart[e.Index]:a.pricedEnd[e.Index]] {
			sums[c.Index] += e.Value * c.Value
		}
	}
	// Write every sum and keep only the nonzero ones: a branch here would be unpredictable.
	count := len(out)
	out = slices.Grow(out, len(sums)+1)[:count+len(sums)+1]
	for j, sum := range sums {
		out[count] = entry{Index: int32(j), Value: sum}
		count += numeric.OneIf[int](math.Abs(sum) > numeric.SimplexZero)
	}
	clear(sums)
	return out[:count]
}

func (a *matrix) sparseProduct(y, out []entry) []entry {
	sums, first := a.sums, len(out)
	for _, e := range y {
		for _, c := range a.rowData[a.rowStart[e.Index]:a.pricedEnd[e.Index]] {
			if sums[c.Index] == 0 {
				out = append(out, entry{Index: c.Index})
			}
			sums[c.Index] += e.Value * c.Value
		}
	}
	// A sum that passed through zero is listed twice; its second listing reads zero.
	kept := out[:first]
	for _, e := range out[first:] {
		if sum := sums[e.Index]; math.Abs(sum) > numeric.SimplexZero {
			kept = append(kept, entry{Index: e.Index, Value: sum})
		}
		sums[e.Index] = 0
	}
	return kept
}
