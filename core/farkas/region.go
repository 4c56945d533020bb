package farkas

import (
	"cmp"
	"context"
	"math"
	"slices"

	"infeas/core/lp"
	"infeas/core/model"
)

// A conflict in a large model is usually local. So the simplex first gets only
// the most strained rows, then those that its point violates, and so on.
const (
	// regionFrom is the number of rows from which that is tried.
	regionFrom = 500
	// It is given up when the region holds one row in regionShare, or after regionWork for each entry of the model.
	regionShare = 4
	regionWork  = 100
	// firstTroubles is the number of strained rows to start from.
	firstTroubles = 16
	// workOfRebuilding is the work, for each entry of the region, of starting a solver on it.
	workOfRebuilding = 30
)

// region is a growing part of a linear model, with a point that meets its rows.
type region struct {
	m       *model.Model
	holders func(j int) []int32
	// part has the rows and columns listed, in the order in which they came.
	part          *model.Model
	rows, columns []int
	basis         lp.Basis
	// columnAt is 1 + a column's index in part, or 0.
	columnAt []int32
	x        []float64
	marks    []rowMark
	// troubles are the rows that the starting point violates, most strained first.
	troubles []int
	taken    int
	work     int64
}

type rowMark uint8

const (
	outside rowMark = iota
	troubled
	listed
	inside
)

// searchRegion returns a ray of m, or nil if none is found with little effort, and the work done.
func searchRegion(ctx context.Context, m *model.Model, holders func(int) []int32, tolerance float64) (*Certificate, int64) {
	r := newRegion(m, holders)
	budget := regionWork * entries(m)
	for upset := []int(nil); ctx.Err() == nil && r.grow(upset) && regionShare*len(r.rows) <= len(m.Rows) && r.work < budget; {
		solver := lp.New(r.part)
		if len(r.basis.Rows) > 0 {
			solver.SetBasis(r.basis)
		}
		solver.SetWorkLimit(budget - r.work)
		status := solver.Solve(ctx)
		r.work += solver.Work() + workOfRebuilding*entries(r.part)
		if status == lp.Infeasible {
			c, _ := (&simplex{m: r.part, tolerance: tolerance, solver: solver}).certificate(ctx)
			return r.inWhole(c), r.work
		}
		if status != lp.Optimal {
			break
		}
		r.basis, upset = solver.Basis(), r.moveTo(solver.Point())
	}
	return nil, r.work
}

func newRegion(m *model.Model, holders func(int) []int32) *region {
	r := &region{
		m: m, holders: holders, part: new(model.Model),
		columnAt: make([]int32, len(m.Columns)), x: make([]float64, len(m.Columns)), marks: make([]rowMark, len(m.Rows)),
	}
	for j := range r.x {
		r.x[j] = min(max(0, m.Columns[j].Lower), m.Columns[j].Upper)
	}
	strains := make([]float32, len(m.Rows))
	for i := range m.Rows {
		if shortfall := r.shortfall(i); shortfall != 0 {
			r.troubles, r.marks[i], strains[i] = append(r.troubles, i), troubled, float32(r.strain(i, shortfall))
		}
	}
	slices.SortFunc(r.troubles, func(a, b int) int {
		return cmp.Or(cmp.Compare(strains[b], strains[a]), len(m.Rows[a].Terms)-len(m.Rows[b].Terms), a-b)
	})
	return r
}

// shortfall returns how far the row's level must rise, or if negative fall, to be within its bounds.
func (r *region) shortfall(i int) float64 {
	row, level := &r.m.Rows[i], 0.0
	for _, t := range row.Terms {
		level += t.Coef * r.x[t.Col]
	}
	r.work += int64(len(row.Terms))
	if shortfall := min(max(level, row.Lower), row.Upper) - level; math.Abs(shortfall) > model.DefaultTolerance {
		return shortfall
	}
	return 0
}

// strain returns the shortfall as a share of all that the row's columns can do for it.
func (r *region) strain(i int, shortfall float64) float64 {
	reach := 0.0
	for _, t := range r.m.Rows[i].Terms {
		limit := r.m.Columns[t.Col].Lower
		if t.Coef*shortfall > 0 {
			limit = r.m.Columns[t.Col].Upper
		}
		reach += t.Coef * (limit - r.x[t.Col])
	}
	return math.Abs(shortfall / reach)
}

// grow adds the rows that the last solve upset and, once those are few, as
// many more troubles as it has already. It reports whether it added any.
func (r *region) grow(upset []int) bool {
	const settled = 20 // few is one row in this many
	before := len(r.rows)
	for _, i := range upset {
		r.add(i)
	}
	if settled*len(upset) <= before {
		for goal := max(2*r.taken, firstTroubles); r.taken < goal && len(r.troubles) > 0; r.troubles = r.troubles[1:] {
			if i := r.troubles[0]; r.shortfall(i) != 0 {
				r.add(i)
				r.taken++
			} else {
				r.marks[i] = outside
			}
		}
	}
	return len(r.rows) > before
}

func (r *region) add(i int) {
	row := &r.m.Rows[i]
	terms := make([]model.Term, len(row.Terms))
	for place, t := range row.Terms {
		if r.columnAt[t.Col] == 0 {
			column := &r.m.Columns[t.Col]
			r.columns, r.part.Columns = append(r.columns, t.Col), append(r.part.Columns, model.Column{Lower: column.Lower, Upper: column.Upper})
			r.columnAt[t.Col] = int32(len(r.columns))
		}
		terms[place] = model.Term{Col: int(r.columnAt[t.Col] - 1), Coef: t.Coef}
	}
	r.marks[i], r.rows = inside, append(r.rows, i)
	r.part.Rows = append(r.part.Rows, model.Row{Lower: row.Lower, Upper: row.Upper, Terms: terms})
}

// moveTo takes over a point of the part, and returns the rows outside that it upsets.
func (r *region) moveTo(point []float64) []int {
	var touched []int
	for at, j := range r.columns {
		if point[at] == r.x[j] {
			continue
		}
		r.x[j] = point[at]
		for _, i := range r.holders(j) {
			if r.marks[i] == outside {
				r.marks[i], touched = listed, append(touched, int(i))
			}
		}
	}
	return slices.DeleteFunc(touched, func(i int) bool {
		r.marks[i] = outside
		return r.shortfall(i) == 0
	})
}

// inWhole renumbers a certificate of the part, if there is one.
func (r *region) inWhole(c *Certificate) *Certificate {
	if c != nil {
		c.Renumber(model.Subset{Rows: r.rows, Columns: r.columns})
	}
	return c
}
