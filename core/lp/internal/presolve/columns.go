package presolve

import (
	"math"

	"infeas/core/internal/numeric"
)

const (
	// pivotShare keeps a substitution from multiplying other coefficients by much.
	pivotShare = 0.01
	// longestColumn and longestRow bound the search for bounds that other rows imply.
	longestColumn, longestRow = 20, 200
	// allowedFill is how many nonzeros a substitution may add.
	allowedFill = 2
)

func (p *Problem) reduceColumn(j int32) {
	column := &p.columns[j]
	if column.lower > column.upper {
		return
	}
	side, dominated := p.dominantSide(j)
	switch {
	case column.lower == column.upper && !math.IsInf(column.lower, 0):
		p.fix(j, AtLower)
	case dominated:
		p.fix(j, side)
	case column.count == 1:
		p.reduceSingletonColumn(j)
	case column.count <= longestColumn:
		if pivot, ok := p.cheapestPivot(j); ok && p.impliedFree(j) {
			p.substituteFree(pivot)
		}
	}
}

// dominantSide finds a finite bound towards which the column can move without raising the cost or violating a row.
func (p *Problem) dominantSide(j int32) (Place, bool) {
	column := &p.columns[j]
	mayFall := p.costs[j] >= 0 && !math.IsInf(column.lower, 0)
	mayRise := p.costs[j] <= 0 && !math.IsInf(column.upper, 0)
	for _, id := range p.live(column) {
		c := p.cells[id]
		below, above := math.IsInf(p.rows[c.row].lower, -1), math.IsInf(p.rows[c.row].upper, 1)
		if c.value < 0 {
			below, above = above, below
		}
		if mayFall, mayRise = mayFall && below, mayRise && above; !mayFall && !mayRise {
			break
		}
	}
	return AtLower.flippedIf(!mayFall), mayFall || mayRise
}

// fix removes a column at one of its bounds.
func (p *Problem) fix(j int32, side Place) {
	column := &p.columns[j]
	value := column.lower
	if side == AtUpper {
		value = column.upper
	}
	for _, id := range p.live(column) {
		p.shiftRow(p.cells[id].row, p.cells[id].value*value)
	}
	p.offset += p.costs[j] * value
	p.record(step{kind: fixedColumn, column: j, side: side, equal: column.lower == column.upper, cost: p.costs[j]}, column, true)
}

// shiftRow moves a constant from a row's terms to its bounds.
func (p *Problem) shiftRow(i int32, constant float64) {
	row := &p.rows[i]
	row.lower, row.upper = difference(row.lower, constant), difference(row.upper, constant)
}

// difference returns a − b, and zero where only rounding keeps it from that.
func difference(a, b float64) float64 {
	if d := a - b; math.Abs(d) > numeric.NoiseShare*math.Abs(b) || math.IsInf(d, 0) {
		return d
	}
	return 0
}

// reduceSingletonColumn removes a column that acts as the slack of its row.
func (p *Problem) reduceSingletonColumn(j int32) {
	id := p.live(&p.columns[j])[0]
	c := p.cells[id]
	row := &p.rows[c.row]
	if row.lower > row.upper || !p.stablePivot(id) {
		return
	}
	if row.lower == row.upper {
		p.substitute(id, AtLower, true)
		return
	}
	// A free column's cost fixes the row's dual, and so the side that holds.
	side := AtLower.flippedIf(p.costs[j]/c.value < 0)
	bound := [...]float64{AtLower: row.lower, AtUpper: row.upper}[side]
	if p.costs[j] != 0 && !math.IsInf(bound, 0) && p.impliedFree(j) {
		row.lower, row.upper = bound, bound
		p.columns[j].lower, p.columns[j].upper = math.Inf(-1), math.Inf(1)
		p.substitute(id, side, false)
	}
}

// impliedFree reports whether the rows keep column j within its bounds by themselves.
func (p *Problem) impliedFree(j int32) bool {
	column := &p.columns[j]
	lower, upper := math.Inf(-1), math.Inf(1)
	for _, id := range p.live(column) {
		c := p.cells[id]
		row := &p.rows[c.row]
		if row.count > longestRow && column.count > 1 {
			continue
		}
		r := p.activityOf(c.row)
		least, most := p.terms(c)
		low, high := math.Inf(-1), math.Inf(1)
		if rest := r.Greatest.Without(most); rest.Infinite == 0 {
			low = row.lower - rest.Sum
		}
		if rest := r.Least.Without(least); rest.Infinite == 0 {
			high = row.upper - rest.Sum
		}
		if c.value < 0 {
			low, high = high, low
		}
		lower, upper = max(lower, low/c.value), min(upper, high/c.value)
	}
	return lower >= column.lower && upper <= column.upper
}

// cheapestPivot finds the equation that defines column j with the least fill-in.
func (p *Problem) cheapestPivot(j int32) (pivot int32, found bool) {
	column, shortest := &p.columns[j], int32(longestRow)
	for _, id := range p.live(column) {
		row := &p.rows[p.cells[id].row]
		fill := (row.count-1)*(column.count-1) - (row.count + column.count - 1)
		if row.lower == row.upper && row.count < shortest && fill <= allowedFill && p.stablePivot(id) {
			pivot, found, shortest = id, true, row.count
		}
	}
	return pivot, found
}

// stablePivot reports whether a cell is not much smaller than the rest of its row.
func (p *Problem) stablePivot(id int32) bool {
	c := p.cells[id]
	row := &p.rows[c.row]
	if row.count > longestRow {
		return math.Abs(c.value) >= pivotShare
	}
	for _, other := range p.live(row) {
		if math.Abs(c.value) < pivotShare*math.Abs(p.cells[other].value) {
			return false
		}
	}
	return true
}

func (p *Problem) substituteFree(id int32) {
	column := &p.columns[p.cells[id].column]
	column.lower, column.upper = math.Inf(-1), math.Inf(1)
	p.substitute(id, AtLower, true)
}

// substituteDoubleton eliminates one column of ax + by = c, the shorter if it can.
func (p *Problem) substituteDoubleton(i int32) {
	ids := p.live(&p.rows[i])
	first, second := ids[0], ids[1]
	if p.columns[p.cells[second].column].count < p.columns[p.cells[first].column].count {
		first, second = second, first
	}
	if !p.stablePivot(first) {
		first = second
	}
	if column := &p.columns[p.cells[first].column]; column.lower <= column.upper {
		p.substitute(first, AtLower, true)
	}
}

// substitute eliminates a cell's column by the cell's row, an equation
// a·x + rest = b. The row lives on as the column's bounds, b − a·x, on the rest.
func (p *Problem) substitute(id int32, side Place, equal bool) {
	pivot := p.cells[id]
	row, column := &p.rows[pivot.row], &p.columns[pivot.column]
	rhs, cost := row.lower, p.costs[pivot.column]
	least, most := p.terms(pivot)
	p.offset += cost / pivot.value * rhs
	p.erase(id)
	first := len(p.saved)
	p.record(step{
		kind: substitutedColumn, row: pivot.row, column: pivot.column, pivot: pivot.value, cost: cost, side: side, equal: equal,
	}, column, true)
	row.lower, row.upper = difference(rhs, most), difference(rhs, least)
	others := p.saved[first:]
	for _, other := range others {
		p.shiftRow(other.row, other.value/pivot.value*rhs)
	}
	if cost == 0 && len(others) == 0 {
		return
	}
	for _, restID := range p.live(row) {
		rest := p.cells[restID]
		p.costs[rest.column] = difference(p.costs[rest.column], cost/pivot.value*rest.value)
		p.touchColumn(rest.column)
		for _, other := range others {
			p.add(other.row, rest.column, -other.value/pivot.value*rest.value)
		}
	}
}
