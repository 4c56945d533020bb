package presolve

import (
	"math"

	"infeas/core/internal/numeric"
)

// meets reports whether an end of an activity equals a bound, but for rounding.
func meets(end numeric.Extreme, bound float64) bool {
	return end.Infinite == 0 && math.Abs(end.Sum-bound) <= min(numeric.PresolveShare*end.Size, numeric.PresolveError)
}

// activity is a row's, which is known until the row or the bounds of its columns change.
type activity struct {
	numeric.Activity
	known bool
}

// terms returns the least and the most that a cell adds to its row.
func (p *Problem) terms(c cell) (least, most float64) {
	return numeric.TermRange(c.value, p.columns[c.column].lower, p.columns[c.column].upper)
}

func (p *Problem) activityOf(i int32) *activity {
	r := &p.activities[i]
	if !r.known {
		*r = activity{known: true}
		for _, id := range p.live(&p.rows[i]) {
			least, most := p.terms(p.cells[id])
			r.Least.Add(least)
			r.Greatest.Add(most)
		}
	}
	return r
}

func (p *Problem) reduceRow(i int32) {
	row, r := &p.rows[i], p.activityOf(i)
	if row.lower > row.upper {
		return
	}
	least, greatest := r.Range()
	switch {
	case (least >= row.lower || meets(r.Least, row.lower)) && (greatest <= row.upper || meets(r.Greatest, row.upper)):
		p.removeRow(i, step{kind: droppedRow})
	case row.count == 1:
		p.absorbSingleton(i)
	case meets(r.Least, row.upper):
		p.force(i, AtUpper)
	case meets(r.Greatest, row.lower):
		p.force(i, AtLower)
	case row.count == 2 && row.lower == row.upper:
		p.substituteDoubleton(i)
	}
}

// removeRow records a step, with the row's cells if it needs them, and deletes the row.
func (p *Problem) removeRow(i int32, s step) {
	s.row = i
	p.record(s, &p.rows[i], s.kind != droppedRow)
}

// absorbSingleton turns a row with one term into bounds on its column.
func (p *Problem) absorbSingleton(i int32) {
	row := &p.rows[i]
	c := p.cells[p.live(row)[0]]
	column := &p.columns[c.column]
	lower, upper := row.lower/c.value, row.upper/c.value
	if c.value < 0 {
		lower, upper = upper, lower
	}
	s := step{kind: singletonRow, column: c.column, gaveLower: lower > column.lower, gaveUpper: upper < column.upper}
	lower, upper = max(lower, column.lower), min(upper, column.upper)
	if lower > upper {
		return
	}
	p.removeRow(i, s)
	p.setBounds(c.column, lower, upper)
}

func (p *Problem) setBounds(j int32, lower, upper float64) {
	column := &p.columns[j]
	column.lower, column.upper = lower, upper
	for _, id := range p.live(column) {
		p.touchRow(p.cells[id].row)
	}
}

// force fixes every column of a row that can meet one side only at its extreme.
func (p *Problem) force(i int32, side Place) {
	first := len(p.saved)
	p.removeRow(i, step{kind: forcingRow, side: side})
	for _, c := range p.saved[first:] {
		p.fix(c.column, side.flippedIf(c.value > 0))
	}
}
