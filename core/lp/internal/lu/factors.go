// Package lu factors a sparse simplex basis as B = LU and keeps the factors
// current while columns are replaced.
//
// Both factors are indexed by pivot position, so each solve is a sweep up or
// down one array. A Forrest–Tomlin update retires the position of the leaving
// column and opens a new last one: U gains the entering column there, and L
// gains the row that eliminates the retired row of U. The factors thus stay
// triangular and only ever grow. A retired position has a reciprocal pivot of
// zero, so stale entries that still write to it have no effect.
package lu

import (
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/lp/internal/sparse"
)

type (
	entry = sparse.Entry
	lists = sparse.Lists[sparse.Entry]
)

// Factors is the factorisation of one basis. A "slot" is a column of the basis.
type Factors struct {
	lowerColumns, lowerRows lists
	upperColumns, upperRows lists
	reciprocal, ones        []float64 // the diagonals of U⁻¹ and L

	positionOfRow, rowAt   []int32
	positionOfSlot, slotAt []int32

	// dense, marks and blocks are all zero between sweeps.
	dense  []float64
	marks  []uint64
	blocks []bool

	builder builder
	eta     []entry

	updates                 int
	freshSize, addedSize    int
	work, buildWork, wasted int64
	workAtLastUpdate        int64
}

// Vector is the result of a solve. It remembers how dense its results have
// been, so give each kind of solve its own.
type Vector struct {
	// Entries lists the nonzeros in no particular order.
	Entries []entry
	halfway []entry    // after the first of the two sweeps, by position
	density [2]float64 // running mean, for each sweep
}

// Solve sets x to B⁻¹b. The right side is indexed by row and may repeat an
// index; x is indexed by slot.
func (f *Factors) Solve(b []entry, x *Vector) {
	x.halfway = f.sweep(b, f.positionOfRow, pass{&f.lowerColumns, f.ones, true}, &x.density[0], x.halfway)
	x.Entries = f.sweep(x.halfway, nil, pass{&f.upperColumns, f.reciprocal, false}, &x.density[1], x.Entries)
	relabel(x.Entries, f.slotAt)
}

// SolveTransposed sets y to B⁻ᵀc. The right side is indexed by slot, y by row.
func (f *Factors) SolveTransposed(c []entry, y *Vector) {
	y.halfway = f.sweep(c, f.positionOfSlot, pass{&f.upperRows, f.reciprocal, true}, &y.density[0], y.halfway)
	y.Entries = f.sweep(y.halfway, nil, pass{&f.lowerRows, f.ones, false}, &y.density[1], y.Entries)
	// The sweep ran downwards, so the positions that updates opened come first.
	opened := 0
	for opened < len(y.Entries) && int(y.Entries[opened].Index) >= len(f.rowAt) {
		opened++
	}
	kept := y.Entries[:len(y.Entries)-opened]
	for k, e := range y.Entries[opened:] {
		kept[k] = entry{Index: f.rowAt[e.Index], Value: e.Value}
	}
	y.Entries = kept
}

func relabel(entries []entry, label []int32) {
	for k := range entries {
		entries[k].Index = label[entries[k].Index]
	}
}

// Update replaces the column in a slot. column must hold the last Solve of the
// entering column, row the last SolveTransposed of the slot's unit vector, and
// pivot the entry of column at the slot.
func (f *Factors) Update(slot int32, column, row *Vector, pivot float64) {
	retired, opened := f.positionOfSlot[slot], int32(len(f.reciprocal))
	diagonal := 1 / f.reciprocal[retired]
	f.reciprocal[retired] = 0
	f.reciprocal = append(f.reciprocal, 1/(diagonal*pivot))
	f.ones = append(f.ones, 1)
	f.dense = append(f.dense, 0)
	if int(opened) >= 64*len(f.marks) {
		f.marks = append(f.marks, 0)
	}
	if int(opened>>blockShift) >= len(f.blocks) {
		f.blocks = append(f.blocks, false)
	}
	f.positionOfSlot[slot] = opened
	f.slotAt = append(f.slotAt, slot)

	f.eta = f.eta[:0]
	for _, e := range row.halfway {
		f.eta = append(f.eta, entry{Index: e.Index, Value: -diagonal * e.Value})
	}
	f.border(&f.lowerRows, &f.lowerColumns, opened)

	f.eta = f.eta[:0]
	for _, e := range column.halfway {
		if f.reciprocal[e.Index] != 0 {
			f.eta = append(f.eta, e)
		}
	}
	f.border(&f.upperColumns, &f.upperRows, opened)

	f.updates++
	f.wasted += (f.work - f.workAtLastUpdate) * int64(f.addedSize) / int64(f.freshSize+f.addedSize)
	f.workAtLastUpdate = f.work
}

// border adds f.eta to a factor as its last line, in both orientations.
func (f *Factors) border(along, across *lists, opened int32) {
	along.Extend(f.eta)
	across.Extend(nil)
	for _, e := range f.eta {
		across.Push(e.Index, entry{Index: opened, Value: e.Value})
	}
	f.addedSize += len(f.eta) + 1
}

// Updates counts the updates since the last Factorize.
func (f *Factors) Updates() int { return f.updates }

// Work counts the entries touched so far.
func (f *Factors) Work() int64 { return f.work }

// NeedsRefactor reports that a new factorisation, with the caller's overhead, would pay:
// the updates have slowed the solves by as much as it costs, or are so many
// that rounding errors may have gathered.
func (f *Factors) NeedsRefactor(overhead int64) bool {
	const fewest, base = 20, 200
	if f.updates >= base+len(f.rowAt)/20 {
		return true
	}
	return f.updates >= fewest && f.wasted > f.buildWork+overhead
}

func negligible(v float64) bool { return math.Abs(v) <= numeric.SimplexZero }
