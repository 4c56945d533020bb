package lu

// What the singletons leave is eliminated by Markowitz's rule: among entries
// that are a fair share of the largest in their column, take one that
// minimises (row count − 1)(column count − 1), a bound on the fill-in.

import (
	"math"
	"slices"

	"infeas/core/internal/buckets"
	"infeas/core/lp/internal/sparse"
)

const (
	pivotShare        = 0.1
	strictPivotShare  = 0.7
	linesSearched     = 4   // rows and columns examined once a pivot is in hand
	denseNucleusShare = 0.6 // the density at which dense elimination takes over
)

// nucleus is the active submatrix: values by column, and the pattern by row.
type nucleus struct {
	columns           lists
	rows              sparse.Lists[int32]
	largest           []float64 // in each column; negative if not known
	byColumn, byRow   buckets.Queue
	size              int
	share, leastPivot float64
	multipliers       []entry
	multiplier        []float64 // by row; zero outside the pivot column
	visited, pivotRow []int32
	block             []float64
}

type choice struct {
	row, slot int32
	cost      int64
}

func (f *Factors) factorNucleus(strict bool) {
	b, n := &f.builder, &f.builder.nucleus
	if int(b.pivots) == len(b.basis) {
		return
	}
	f.loadNucleus()
	if n.share = pivotShare; strict {
		n.share = strictPivotShare
	}
	for left := len(b.basis) - int(b.pivots); left > 0; left-- {
		if left > 4 && float64(n.size) > denseNucleusShare*float64(left)*float64(left) {
			f.factorDense(left)
			return
		}
		best := n.choosePivot(int32(left))
		if best.row < 0 {
			return
		}
		f.eliminate(best.row, best.slot)
	}
}

func (f *Factors) loadNucleus() {
	b, n, m := &f.builder, &f.builder.nucleus, len(f.rowAt)
	for k := range m {
		if f.positionOfRow[k] != unpivoted {
			b.rowCount[k] = 0
		}
		if f.positionOfSlot[k] != unpivoted {
			b.colCount[k] = 0
		}
		b.rowCount[k] *= 2
		b.colCount[k] *= 2
	}
	n.columns.Reset(b.colCount)
	n.rows.Reset(b.rowCount)
	n.byColumn.Reset(m)
	n.byRow.Reset(m)
	n.largest = sparse.Filled(n.largest, m, -1)
	n.multiplier = sparse.Filled(n.multiplier, m, 0)
	n.visited = sparse.Filled(n.visited, m, -1)
	n.size = 0
	for slot := range int32(m) {
		if f.positionOfSlot[slot] != unpivoted {
			continue
		}
		for _, e := range b.column(slot) {
			if f.positionOfRow[e.Index] == unpivoted {
				n.columns.Put(slot, e)
				n.rows.Put(e.Index, slot)
				n.size++
			}
		}
		n.byColumn.Insert(slot, n.columns.Len(slot))
	}
	for row := range int32(m) {
		if f.positionOfRow[row] == unpivoted {
			n.byRow.Insert(row, n.rows.Len(row))
		}
	}
}

// threshold returns the least size of an acceptable pivot in a column.
func (n *nucleus) threshold(slot int32) float64 {
	if n.largest[slot] < 0 {
		largest := 0.0
		for _, e := range n.columns.At(slot) {
			if size := math.Abs(e.Value); size > largest {
				largest = size
			}
		}
		n.largest[slot] = largest
	}
	return max(n.share*n.largest[slot], n.leastPivot)
}

// choosePivot searches the shortest columns and rows. The row is negative if
// nothing is left to pivot on.
func (n *nucleus) choosePivot(left int32) choice {
	best, searched := choice{row: -1, cost: math.MaxInt64}, 0
	enough := func(count int32) bool {
		searched++
		return best.row >= 0 && (searched >= linesSearched || best.cost <= int64(count-1)*int64(count-1))
	}
	for count := int32(1); count <= left; count++ {
		for slot := n.byColumn.First(count); slot >= 0; slot = n.byColumn.Next(slot) {
			if n.threshold(slot) > n.largest[slot] {
				n.discard(slot)
			} else if n.searchColumn(slot, &best); enough(count) {
				return best
			}
		}
		for row := n.byRow.First(count); row >= 0; row = n.byRow.Next(row) {
			if n.searchRow(row, &best); enough(count) {
				return best
			}
		}
	}
	return best
}

// discard removes a column that depends on the pivots so far, so that no later search meets it.
func (n *nucleus) discard(slot int32) {
	n.byColumn.Remove(slot)
	for n.columns.Len(slot) > 0 {
		row := n.columns.At(slot)[0].Index
		n.columns.Remove(slot, 0)
		n.rows.Remove(row, slices.Index(n.rows.At(row), slot))
		n.byRow.Remove(row)
		n.byRow.Insert(row, n.rows.Len(row))
		n.size--
	}
}

func (n *nucleus) searchColumn(slot int32, best *choice) {
	column, least := n.columns.At(slot), n.threshold(slot)
	for _, e := range column {
		cost := int64(len(column)-1) * int64(n.rows.Len(e.Index)-1)
		if cost < best.cost && math.Abs(e.Value) >= least {
			*best = choice{e.Index, slot, cost}
		}
	}
}

func (n *nucleus) searchRow(row int32, best *choice) {
	slots := n.rows.At(row)
	for _, slot := range slots {
		column := n.columns.At(slot)
		cost := int64(len(slots)-1) * int64(len(column)-1)
		if cost < best.cost && math.Abs(column[find(column, row)].Value) >= n.threshold(slot) {
			*best = choice{row, slot, cost}
		}
	}
}

func (f *Factors) eliminate(row, slot int32) {
	b, n := &f.builder, &f.builder.nucleus
	column := n.columns.At(slot)
	pivot := column[find(column, row)].Value
	f.pivot(row, slot, pivot)
	n.size -= len(column)
	n.byColumn.Remove(slot)

	n.multipliers = n.multipliers[:0]
	for _, e := range column {
		n.byRow.Remove(e.Index)
		n.rows.Remove(e.Index, slices.Index(n.rows.At(e.Index), slot))
		if e.Index != row && !negligible(e.Value) {
			n.multiplier[e.Index] = e.Value / pivot
			n.multipliers = append(n.multipliers, entry{Index: e.Index, Link: slot, Value: e.Value / pivot})
		}
	}
	b.lower = append(b.lower, n.multipliers...)

	n.pivotRow = append(n.pivotRow[:0], n.rows.At(row)...)
	for _, other := range n.pivotRow {
		if value := n.updateColumn(other, row); !negligible(value) {
			b.upper = append(b.upper, entry{Index: row, Link: other, Value: value})
		}
		f.work += int64(20 + 3*n.columns.Len(other))
	}
	for _, e := range n.columns.At(slot) {
		n.multiplier[e.Index], n.visited[e.Index] = 0, -1
		if e.Index != row {
			n.byRow.Insert(e.Index, n.rows.Len(e.Index))
		}
	}
	f.work += int64(60 + 20*len(column))
}

// updateColumn takes the pivot row's entry out of a column, subtracts that
// multiple of the pivot column, and returns the entry.
func (n *nucleus) updateColumn(slot, pivotRow int32) float64 {
	column := n.columns.At(slot)
	place := find(column, pivotRow)
	value := column[place].Value
	n.columns.Remove(slot, place)
	n.size--
	if column = column[:len(column)-1]; !negligible(value) && len(n.multipliers) > 0 {
		multiplier, visited := n.multiplier, n.visited
		for k := range column {
			e := &column[k]
			if share := multiplier[e.Index]; share != 0 {
				e.Value -= share * value
				visited[e.Index] = slot
			}
		}
		for _, e := range n.multipliers {
			if visited[e.Index] != slot {
				n.columns.Push(slot, entry{Index: e.Index, Value: -e.Value * value})
				n.rows.Push(e.Index, slot)
				n.size++
			}
		}
	}
	n.largest[slot] = -1
	n.byColumn.Remove(slot)
	n.byColumn.Insert(slot, n.columns.Len(slot))
	return value
}
