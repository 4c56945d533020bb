package lu

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/lp/internal/sparse"
)

const unpivoted = -1

// builder is the scratch space of Factorize.
type builder struct {
	columns [][]entry
	basis   []int32

	pivots             int32
	rowCount, colCount []int32 // entries among the unpivoted rows and slots
	slotsOfRow         sparse.Lists[int32]
	queue, sizes       []int32
	// lower and upper gather the factors' entries: Index is the row, Link the slot.
	lower, upper []entry
	nucleus      nucleus
}

// Deficiency names a slot whose column depends on the others, and a row that no column covers.
type Deficiency struct{ Slot, Row int32 }

// Factorize factors the square matrix whose slot k holds columns[basis[k]].
// If that is singular, the factors are unusable and the deficiencies say where unit
// columns would complete it. A strict factorisation accepts more fill-in for
// larger pivots.
func (f *Factors) Factorize(columns [][]entry, basis []int32, strict bool) []Deficiency {
	m, b, started := len(basis), &f.builder, f.work
	triangular := f.eliminateAll(columns, basis, numeric.PivotSingular, strict)
	if int(b.pivots) < m {
		return f.deficiencies()
	}
	f.gatherOriginalEntries(triangular)
	f.store(b.lower, &f.lowerRows, &f.lowerColumns)
	f.store(b.upper, &f.upperRows, &f.upperColumns)

	f.ones = sparse.Filled(f.ones, m, 1)
	f.dense = sparse.Filled(f.dense, m, 0)
	f.marks = sparse.Filled(f.marks, m/64+1, 0)
	f.blocks = sparse.Filled(f.blocks, m>>blockShift+1, false)
	f.freshSize, f.addedSize = len(b.lower)+len(b.upper)+m+1, 0
	f.work += int64(15*m + 12*f.freshSize)
	f.updates, f.wasted, f.buildWork, f.workAtLastUpdate = 0, 0, f.work-started, f.work
	return nil
}

// SelectBasis returns as many of the candidate columns as are clearly independent,
// and the rows whose unit columns complete them to a basis. It spoils the factors.
func (f *Factors) SelectBasis(columns [][]entry, candidates []int32, rows int) (independent, uncovered []int32) {
	// Empty rows or columns make the matrix square.
	square, slots := make([][]entry, max(rows, len(candidates))), make([]int32, max(rows, len(candidates)))
	for slot := range slots {
		if slots[slot] = int32(slot); slot < len(candidates) {
			square[slot] = columns[candidates[slot]]
		}
	}
	f.eliminateAll(square, slots, numeric.CrossoverBasisPivot, false)
	for slot, j := range candidates {
		if f.positionOfSlot[slot] != unpivoted {
			independent = append(independent, j)
		}
	}
	for row := range int32(rows) {
		if f.positionOfRow[row] == unpivoted {
			uncovered = append(uncovered, row)
		}
	}
	return independent, uncovered
}

// eliminateAll pivots for as long as an entry above leastPivot is left. It returns how many pivots were singletons.
func (f *Factors) eliminateAll(columns [][]entry, basis []int32, leastPivot float64, strict bool) (triangular int32) {
	m, b := len(basis), &f.builder
	b.nucleus.leastPivot = leastPivot
	b.columns, b.basis, b.pivots = columns, basis, 0
	b.lower, b.upper = b.lower[:0], b.upper[:0]
	f.positionOfRow = sparse.Filled(f.positionOfRow, m, unpivoted)
	f.positionOfSlot = sparse.Filled(f.positionOfSlot, m, unpivoted)
	f.rowAt, f.slotAt = sparse.Resized(f.rowAt, m), sparse.Resized(f.slotAt, m)
	f.reciprocal = sparse.Resized(f.reciprocal, m)
	f.countEntries()
	f.pivotColumnSingletons()
	f.pivotRowSingletons()
	triangular = b.pivots
	f.factorNucleus(strict)
	return triangular
}

func (b *builder) column(slot int32) []entry { return b.columns[b.basis[slot]] }

// pivot gives a row and a slot the next position.
func (f *Factors) pivot(row, slot int32, value float64) {
	k := f.builder.pivots
	f.positionOfRow[row], f.positionOfSlot[slot] = k, k
	f.rowAt[k], f.slotAt[k], f.reciprocal[k] = row, slot, 1/value
	f.builder.pivots++
}

// countEntries pivots on the unit columns, and indexes the rest by row.
func (f *Factors) countEntries() {
	b := &f.builder
	b.rowCount = sparse.Filled(b.rowCount, len(b.basis), 0)
	b.colCount = sparse.Filled(b.colCount, len(b.basis), 0)
	b.queue = b.queue[:0]
	for slot := range int32(len(b.basis)) {
		column := b.column(slot)
		if len(column) == 1 && f.positionOfRow[column[0].Index] == unpivoted && math.Abs(column[0].Value) > b.nucleus.leastPivot {
			f.pivot(column[0].Index, slot, column[0].Value)
		} else {
			b.queue = append(b.queue, slot)
		}
	}
	for _, slot := range b.queue {
		for _, e := range b.column(slot) {
			if f.positionOfRow[e.Index] == unpivoted {
				b.rowCount[e.Index]++
				b.colCount[slot]++
			}
		}
	}
	b.slotsOfRow.Reset(b.rowCount)
	for _, slot := range b.queue {
		for _, e := range b.column(slot) {
			if f.positionOfRow[e.Index] == unpivoted {
				b.slotsOfRow.Put(e.Index, slot)
			}
		}
	}
}

func (b *builder) queueSingletons(counts, position []int32) {
	b.queue = b.queue[:0]
	for k, count := range counts {
		if count == 1 && position[k] == unpivoted {
			b.queue = append(b.queue, int32(k))
		}
	}
}

func (f *Factors) pivotColumnSingletons() {
	b := &f.builder
	b.queueSingletons(b.colCount, f.positionOfSlot)
	for next := 0; next < len(b.queue); next++ {
		slot := b.queue[next]
		for _, e := range b.column(slot) {
			if f.positionOfRow[e.Index] != unpivoted || math.Abs(e.Value) <= b.nucleus.leastPivot {
				continue
			}
			f.pivot(e.Index, slot, e.Value)
			for _, other := range b.slotsOfRow.At(e.Index) {
				if b.colCount[other]--; b.colCount[other] == 1 {
					b.queue = append(b.queue, other)
				}
			}
			break
		}
	}
}

func (f *Factors) pivotRowSingletons() {
	b := &f.builder
	b.queueSingletons(b.rowCount, f.positionOfRow)
	for next := 0; next < len(b.queue); next++ {
		row := b.queue[next]
		for _, slot := range b.slotsOfRow.At(row) {
			if f.positionOfSlot[slot] == unpivoted {
				f.pivotRowSingleton(row, slot)
				break
			}
		}
	}
}

func (f *Factors) pivotRowSingleton(row, slot int32) {
	b := &f.builder
	column := b.column(slot)
	value := column[find(column, row)].Value
	if math.Abs(value) <= b.nucleus.leastPivot {
		return
	}
	f.pivot(row, slot, value)
	for _, e := range column {
		if f.positionOfRow[e.Index] == unpivoted {
			if b.rowCount[e.Index]--; b.rowCount[e.Index] == 1 {
				b.queue = append(b.queue, e.Index)
			}
		}
	}
}

// find returns the place of an index that the entries are known to hold.
func find(entries []entry, index int32) int {
	return slices.IndexFunc(entries, func(e entry) bool { return e.Index == index })
}

// gatherOriginalEntries adds the entries that no elimination touched: those in
// a row or column of the first, triangular positions.
func (f *Factors) gatherOriginalEntries(triangular int32) {
	b := &f.builder
	for k, slot := range f.slotAt {
		for _, e := range b.column(slot) {
			switch at := f.positionOfRow[e.Index]; {
			case at < min(int32(k), triangular):
				b.upper = append(b.upper, entry{Index: e.Index, Link: slot, Value: e.Value})
			case at > int32(k) && int32(k) < triangular:
				b.lower = append(b.lower, entry{Index: e.Index, Link: slot, Value: e.Value * f.reciprocal[k]})
			}
		}
	}
}

// store files one factor's entries by position, in both orientations.
func (f *Factors) store(entries []entry, rows, columns *lists) {
	b, m := &f.builder, len(f.rowAt)
	b.sizes = sparse.Resized(b.sizes, 2*m)
	clear(b.sizes)
	rowSizes, columnSizes := b.sizes[:m], b.sizes[m:]
	for k := range entries {
		e := &entries[k]
		e.Index, e.Link = f.positionOfRow[e.Index], f.positionOfSlot[e.Link]
		rowSizes[e.Index]++
		columnSizes[e.Link]++
	}
	rows.Reset(rowSizes)
	columns.Reset(columnSizes)
	for _, e := range entries {
		rows.Put(e.Index, entry{Index: e.Link, Value: e.Value})
		columns.Put(e.Link, e)
	}
}

func (f *Factors) deficiencies() []Deficiency {
	var deficiencies []Deficiency
	row := int32(0)
	for slot, position := range f.positionOfSlot {
		if position != unpivoted {
			continue
		}
		for f.positionOfRow[row] != unpivoted {
			row++
		}
		deficiencies = append(deficiencies, Deficiency{Slot: int32(slot), Row: row})
		row++
	}
	return deficiencies
}
