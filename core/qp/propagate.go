package qp

import (
	"math"

	"infeas/core/model"
)

const (
	propagationRounds = 20
	// propagationSlack widens each row, so that rounding never empties a box.
	propagationSlack = 1e-9
	// leastTightening is the share of a range that a new bound must remove.
	leastTightening = 1e-3
)

// Tighten narrows the bounds of the model's columns by interval arithmetic on
// its quadratic rows. It reports false if no point within them meets those rows.
func (o *Outer) Tighten(lower, upper []float64) bool {
	var rows []model.Row
	for i := range o.source.Rows {
		row := &o.source.Rows[i]
		if len(row.Quad) > 0 && (row.When == nil || lower[row.When.Col] == upper[row.When.Col] && row.Applies(lower)) {
			rows = append(rows, *row)
		}
	}
	return !propagate(rows, o.source.Columns, lower, upper).empty
}

// box is the bounds of the columns while they are being narrowed.
type box struct {
	columns        []model.Column
	lower, upper   []float64
	changed, empty bool
	row            int // the row at work; at the end, the one that emptied the box
	steps          []narrowing
}

// narrowing records that a row moved a bound of a column.
type narrowing struct{ row, column int }

// part is a piece of a row's level: square·xᵢ² + coef·xᵢ if i = j, or else coef·xᵢ·xⱼ.
// Keeping a column's square and linear term together makes their range exact.
type part struct {
	i, j         int
	square, coef float64
}

// propagate narrows the bounds in place.
func propagate(rows []model.Row, columns []model.Column, lower, upper []float64) *box {
	parts := make([][]part, len(rows))
	for i := range rows {
		parts[i] = partsOf(&rows[i])
	}
	b := &box{columns: columns, lower: lower, upper: upper, changed: true}
	for round := 0; round < propagationRounds && b.changed && !b.empty; round++ {
		b.changed = false
		for i := 0; i < len(rows) && !b.empty; i++ {
			b.row = i
			b.narrowRow(parts[i], interval{rows[i].Lower, rows[i].Upper})
		}
	}
	return b
}

func partsOf(row *model.Row) []part {
	parts := make([]part, 0, len(row.Terms)+len(row.Quad))
	squareAt := map[int]int{}
	for _, q := range row.Quad {
		if q.I == q.J {
			squareAt[q.I] = len(parts)
			parts = append(parts, part{i: q.I, j: q.I, square: q.Coef})
		} else {
			parts = append(parts, part{i: q.I, j: q.J, coef: q.Coef})
		}
	}
	for _, t := range row.Terms {
		if place, ok := squareAt[t.Col]; ok {
			parts[place].coef = t.Coef
		} else {
			parts = append(parts, part{i: t.Col, j: t.Col, coef: t.Coef})
		}
	}
	return parts
}

func (b *box) column(j int) interval { return interval{b.lower[j], b.upper[j]} }

// vertex returns v and h such that the part is square·(x − v)² + h.
func (p part) vertex() (v, h interval) {
	at := -p.coef / (2 * p.square)
	height := at * p.coef / 2
	return interval{at, at}, interval{height, height}.widened(1e-14 * math.Abs(height))
}

func (b *box) rangeOf(p part) interval {
	switch {
	case p.i != p.j:
		return b.column(p.i).times(b.column(p.j)).scaled(p.coef)
	case p.square == 0:
		return b.column(p.i).scaled(p.coef)
	default:
		v, h := p.vertex()
		return b.column(p.i).minus(v).squared().scaled(p.square).plus(h)
	}
}

// narrowRow confines each part to what the row's bounds leave it, given the others.
func (b *box) narrowRow(parts []part, bounds interval) {
	after := make([]interval, len(parts)+1)
	for k := len(parts) - 1; k >= 0; k-- {
		after[k] = after[k+1].plus(b.rangeOf(parts[k]))
	}
	bounds = bounds.widened(propagationSlack + 1e-13*bounds.finiteSize())
	total := after[0].widened(model.DefaultTolerance + 1e-12*after[0].finiteSize())
	b.empty = total.low > bounds.high || total.high < bounds.low
	var before interval
	for k, p := range parts {
		rounding := 1e-13 * (before.finiteSize() + after[k+1].finiteSize())
		b.narrowPart(p, bounds.minus(before.plus(after[k+1])).widened(rounding))
		before = before.plus(b.rangeOf(p))
	}
}

func (b *box) narrowPart(p part, allowed interval) {
	switch {
	case p.square != 0:
		v, h := p.vertex()
		b.narrow(p.i, allowed.minus(h).scaled(1/p.square).roots(b.column(p.i).minus(v)).plus(v))
	case p.coef == 0:
	case p.i == p.j:
		b.narrow(p.i, allowed.scaled(1/p.coef))
	default:
		b.narrow(p.i, allowed.scaled(1/p.coef).over(b.column(p.j)))
		b.narrow(p.j, allowed.scaled(1/p.coef).over(b.column(p.i)))
	}
}

// narrow intersects a column's range with `to`. Where the two miss each other
// the column stops at its other bound, and the row's own test finds the fault.
func (b *box) narrow(j int, to interval) {
	old := b.column(j)
	if b.columns[j].Integer {
		to = to.whole()
	}
	worthwhile := leastTightening * max(min(old.high-old.low, 1+old.finiteSize()), 1e-6)
	if low := min(to.low, old.high); low > old.low+worthwhile && math.Abs(low) < widestEnvelope {
		b.lower[j], b.changed = low, true
	}
	if high := max(to.high, b.lower[j]); high < old.high-worthwhile && math.Abs(high) < widestEnvelope {
		b.upper[j], b.changed = high, true
	}
	if b.column(j) != old {
		b.steps = append(b.steps, narrowing{b.row, j})
	}
}
