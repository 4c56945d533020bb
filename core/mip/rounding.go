package mip

import (
	"slices"

	"infeas/core/internal/shape"
	"infeas/core/mip/internal/sparse"
	"infeas/core/model"
	"infeas/internal/lists"
)

// rounder rounds a point of the relaxation within the slack of the model's
// rows, with no solve. Where a big M leaves a switch at 1e-5, the switch can
// often go to 1 at no cost, and is not worth a branch.
type rounder struct {
	*shared
	relaxation *relaxation
	splitter   *splitter
	incumbent  *incumbent

	// entries lists the coefficients of each column; Col holds the row.
	entries [][]model.Term
	// shifts holds how far the roundings so far have moved each row's level.
	shifts  *sparse.Vector
	rounded []float64
	// costless marks the candidates, by place, that were rounded at no cost.
	costless []bool
}

// try rounds the candidates, first those that cost nothing. It reports whether that gave a better point.
func (r *rounder) try() bool {
	if r.costless = r.costless[:0]; !r.isLinear() || len(r.splitter.candidates) == 0 {
		return false
	}
	if r.shifts == nil {
		rows := r.relaxation.rows[:len(r.linear.Rows)]
		r.entries, r.shifts = shape.ByColumn(rows, len(r.linear.Columns)), sparse.New(len(rows))
	}
	r.shifts.Clear()
	r.rounded = append(r.rounded[:0], r.relaxation.x...)
	for _, at := range r.splitter.candidates {
		r.costless = append(r.costless, r.linear.Columns[at.col].Cost == 0 && r.roundWithinSlack(at))
	}
	value := r.relaxation.value
	for k, at := range r.splitter.candidates {
		if r.costless[k] {
			continue
		}
		rounded := r.roundWithinSlack(at)
		if value += r.linear.Columns[at.col].Cost * (r.rounded[at.col] - r.relaxation.x[at.col]); !rounded || value > r.cutoff {
			return false
		}
	}
	found, before := r.incumbent.point != nil, r.incumbent.value
	return r.incumbent.offer(r.rounded) && (!found || r.incumbent.value < before)
}

// roundWithinSlack moves an integer to the cheaper or nearer side that breaks no row, if there is one.
func (r *rounder) roundWithinSlack(at split) bool {
	if at.kind != integral || r.inDisjunction[at.col] {
		return false
	}
	first := 0
	if cost := r.linear.Columns[at.col].Cost; cost < 0 || (cost == 0 && at.distance[1] < at.distance[0]) {
		first = 1
	}
	for _, side := range [...]int{first, 1 - first} {
		step, tolerance := at.limit[side]-r.relaxation.x[at.col], r.strictTolerance()/2
		breaks := func(e model.Term) bool {
			r.outsideWork++
			level, row := r.relaxation.lp.Activity(e.Col)+r.shifts.At(e.Col)+step*e.Coef, &r.relaxation.rows[e.Col]
			return level < row.Lower-tolerance || level > row.Upper+tolerance
		}
		if !slices.ContainsFunc(r.entries[at.col], breaks) {
			r.shifts.AddTerms(r.entries[at.col], step)
			r.rounded[at.col] = at.limit[side]
			return true
		}
	}
	return false
}

// dropRoundable leaves out the candidates that try has just rounded at no cost, unless that is all of them.
func (r *rounder) dropRoundable() {
	if costly := lists.Where(len(r.costless), func(k int) bool { return !r.costless[k] }); len(costly) > 0 {
		r.splitter.candidates = lists.Pick(r.splitter.candidates, costly)
	}
}
