package phase1

import (
	"cmp"
	"context"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/internal/lists"
)

// A conflict in a large model is usually local. So row generation gives the
// simplex only the most strained rows, then those that its point violates, and so on.
const (
	// rowGenerationFrom is the number of rows from which that is tried.
	rowGenerationFrom = 500
	// It is given up when the region holds one row in regionShare.
	regionShare = 4
	// firstSeeds is the number of strained rows to start from.
	firstSeeds = 16
	// workOfRebuilding is the work, for each entry of the region, of starting a solver on it.
	workOfRebuilding = 30
)

// region is a growing part of a linear model, with a point that meets its rows.
type region struct {
	m      *model.Model
	rowsOf func(j int) []int32
	// part has the rows and columns listed, in the order in which they came.
	part          *model.Model
	rows, columns []int
	basis         lp.Basis
	// columnAt is 1 + a column's index in part, or 0.
	columnAt []int32
	x        []float64
	marks    []rowMark
	// seeds are the rows that the starting point violates, most strained first.
	seeds []int
	taken int
	work  int64
}

type rowMark uint8

const (
	outside rowMark = iota
	seed
	listed
	inside
)

// generateRows reports whether a small region gave a ray that was accepted.
func (s *Solver) generateRows(ctx context.Context, accept Accept) bool {
	r := newRegion(s.m, s.propagator.rowsOf)
	defer func() { s.spent += r.work }()
	budget := min(numeric.RowGenerationBudget.For(s.m), (s.limit-s.Work())/2)
	for violated := []int(nil); ctx.Err() == nil && r.grow(violated) && regionShare*len(r.rows) <= len(s.m.Rows) && r.work < budget; {
		simplex := lp.New(r.part)
		if len(r.basis.Rows) > 0 {
			simplex.SetBasis(r.basis)
		}
		simplex.SetWorkLimit(budget - r.work)
		status := simplex.Solve(ctx)
		r.work += simplex.Work() + workOfRebuilding*numeric.Entries(r.part)
		if status != lp.Optimal {
			part := &Solver{m: r.part, tolerance: s.tolerance, simplex: simplex}
			return status == lp.Infeasible && part.offerBasisRays(ctx, r.inWhole(accept))
		}
		r.basis, violated = simplex.Basis(), r.moveTo(simplex.Point())
	}
	return false
}

func newRegion(m *model.Model, rowsOf func(int) []int32) *region {
	r := &region{
		m: m, rowsOf: rowsOf, part: new(model.Model),
		columnAt: make([]int32, len(m.Columns)), x: make([]float64, len(m.Columns)), marks: make([]rowMark, len(m.Rows)),
	}
	for j := range r.x {
		r.x[j] = min(max(0, m.Columns[j].Lower), m.Columns[j].Upper)
	}
	strains := make([]float32, len(m.Rows))
	for i := range m.Rows {
		if shortfall := r.shortfall(i); shortfall != 0 {
			r.seeds, r.marks[i], strains[i] = append(r.seeds, i), seed, float32(r.strain(i, shortfall))
		}
	}
	slices.SortFunc(r.seeds, func(a, b int) int {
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

// grow adds the rows that the last point violates and, once those are few, as
// many more seeds as it has already. It reports whether it added any.
func (r *region) grow(violated []int) bool {
	const settled = 20 // few is one row in this many
	before := len(r.rows)
	for _, i := range violated {
		r.add(i)
	}
	if settled*len(violated) <= before {
		for goal := max(2*r.taken, firstSeeds); r.taken < goal && len(r.seeds) > 0; r.seeds = r.seeds[1:] {
			if i := r.seeds[0]; r.shortfall(i) != 0 {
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

// moveTo takes over a point of the part, and returns the rows outside that it violates.
func (r *region) moveTo(point []float64) []int {
	var touched []int
	for at, j := range r.columns {
		if point[at] == r.x[j] {
			continue
		}
		r.x[j] = point[at]
		for _, i := range r.rowsOf(j) {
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

// inWhole returns accept for the rays and the bases of the part.
func (r *region) inWhole(accept Accept) Accept {
	return func(ray Ray, basis func() lp.Basis) bool {
		whole := lists.Map(ray, func(y Multiplier) Multiplier { return Multiplier{Row: r.rows[y.Row], Value: y.Value} })
		slices.SortFunc(whole, func(a, b Multiplier) int { return a.Row - b.Row })
		return accept(whole, func() lp.Basis { return r.wholeBasis(basis()) })
	}
}

// wholeBasis extends a basis of the part: the other rows are basic, and the other columns are not.
func (r *region) wholeBasis(part lp.Basis) lp.Basis {
	return lp.Basis{
		Rows:    lists.Scatter(make([]lp.Place, len(r.m.Rows)), part.Rows, r.rows),
		Columns: lists.Scatter(slices.Repeat([]lp.Place{lp.AtLower}, len(r.m.Columns)), part.Columns, r.columns),
	}
}
