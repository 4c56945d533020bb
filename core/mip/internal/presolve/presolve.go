// Package presolve makes a model with linear rows and discrete parts smaller
// and tighter, keeping at least one of its best points.
package presolve

import (
	"context"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/mip/internal/cuts"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
	"infeas/internal/lists"
)

const (
	maxRounds = 8
	// largestAdopted is the size past which a derived bound would only hurt the simplex.
	largestAdopted = 1e6
)

// Reduced is a smaller model with the way back.
type Reduced struct {
	Model *model.Model
	// Kept gives, for each of its columns, the index in the whole.
	Kept []int
	// values has the value of each column of the whole that was fixed.
	values      []float64
	definitions []definition
}

// Restore returns the point of the whole that x stands for.
func (r *Reduced) Restore(x []float64) []float64 {
	point := lists.Scatter(slices.Clone(r.values), x, r.Kept)
	for _, def := range slices.Backward(r.definitions) {
		point[def.col] = def.constant + (&model.Row{Terms: def.terms}).Level(point)
	}
	return point
}

// Reduce presolves a minimisation. It returns false if that proves it infeasible.
func Reduce(ctx context.Context, m *model.Model, tolerance float64) (Reduced, bool) {
	p := presolver{Model: m.Clone(), integer: Integers(m), extreme: inExtremeRows(m)}
	tied := InDisjunctions(m)
	p.pinned = lists.Of(len(tied), func(j int) bool { return tied[j] || p.extreme[j] })
	for _, q := range m.Quad {
		p.pinned[q.I], p.pinned[q.J] = true, true
	}
	for range maxRounds {
		p.changed = false
		// Derived bounds would hide that an equation implies those of its columns, so they come second.
		p.singletonsToBounds()
		p.substitute(ctx)
		if !p.adoptBounds(ctx, tolerance) {
			return Reduced{}, false
		}
		for i := range p.Rows {
			p.simplify(&p.Rows[i])
		}
		p.Rows = slices.DeleteFunc(p.Rows, func(r model.Row) bool { return r.Lower == -model.Inf && r.Upper == model.Inf })
		p.fixUnlocked()
		if !p.changed || ctx.Err() != nil {
			break
		}
	}
	return p.withoutFixed(), true
}

// InDisjunctions marks the columns that are semi-continuous, in a set, or the switch of a row.
func InDisjunctions(m *model.Model) []bool {
	marked := lists.Map(m.Columns, func(c model.Column) bool { return c.Threshold != 0 })
	for i := range m.Rows {
		if when := m.Rows[i].When; when != nil {
			marked[when.Col] = true
		}
	}
	for _, set := range m.Sets {
		for _, t := range set.Terms {
			marked[t.Col] = true
		}
	}
	return marked
}

// Integers marks the integer columns.
func Integers(m *model.Model) []bool {
	return lists.Map(m.Columns, func(c model.Column) bool { return c.Integer })
}

// Locks counts, for each side of each column, the rows that a move that way could break.
func Locks(m *model.Model) [][2]int {
	locks := make([][2]int, len(m.Columns))
	for i := range m.Rows {
		row := &m.Rows[i]
		for _, t := range row.Terms {
			raising := domain.TermOf(t.Col, t.Coef).Var.Opposite().Side()
			if row.Upper < model.Inf {
				locks[t.Col][raising]++
			}
			if row.Lower > -model.Inf {
				locks[t.Col][1-raising]++
			}
		}
	}
	return locks
}

type presolver struct {
	*model.Model
	// A pinned column stays in the model, and an extreme one also keeps its bounds and its rows' coefficients.
	integer, pinned, extreme []bool
	changed                  bool
	definitions              []definition
}

func (p *presolver) bounds(j int) (lower, upper float64) {
	return p.Columns[j].Lower, p.Columns[j].Upper
}

// inExtremeRows marks the columns of the rows whose coefficients would magnify
// the rounding errors of a reduction beyond the tolerance.
func inExtremeRows(m *model.Model) []bool {
	marked := make([]bool, len(m.Columns))
	for i := range m.Rows {
		terms := m.Rows[i].Terms
		extreme := slices.ContainsFunc(terms, func(t model.Term) bool {
			return max(math.Abs(t.Coef), 1/math.Abs(t.Coef)) > numeric.TreeExtremeCoefficient
		})
		for _, t := range terms {
			marked[t.Col] = marked[t.Col] || extreme
		}
	}
	return marked
}

func (p *presolver) hasExtreme(row *model.Row) bool {
	return slices.ContainsFunc(row.Terms, func(t model.Term) bool { return p.extreme[t.Col] })
}

// subtract takes a constant, a sum of terms of the given size, from both sides
// of a row. They are widened by its rounding error wherever that could matter.
func (p *presolver) subtract(row *model.Row, constant, size float64) {
	padding := numeric.NoiseShare * size
	if padding < numeric.FineFeasibility && !p.hasExtreme(row) {
		padding = 0
	}
	row.Lower, row.Upper = row.Lower-constant-padding, row.Upper-constant+padding
}

// adoptBounds writes the bounds that propagation and probing find into the model.
func (p *presolver) adoptBounds(ctx context.Context, tolerance float64) bool {
	d := domain.New(p.Model, p.integer, tolerance, false)
	if !d.Propagate() || !d.Probe(ctx, numeric.TreeAllowancePerEntry/maxRounds*numeric.Entries(p.Model)) {
		return false
	}
	largest := lists.Map(shape.ByColumn(p.Rows, len(p.Columns)), numeric.LargestCoef)
	for j := range p.Columns {
		column := &p.Columns[j]
		if p.extreme[j] && !column.Integer {
			continue
		}
		if lower := d.Lower(j); column.Integer || math.Abs(lower) < largestAdopted {
			column.Lower = max(column.Lower, snap(lower, largest[j]))
		}
		if upper := d.Upper(j); column.Integer || math.Abs(upper) < largestAdopted {
			column.Upper = min(column.Upper, snap(upper, largest[j]))
		}
		column.Lower = min(column.Lower, column.Upper) // they cross by at most the tolerance
	}
	return true
}

// snap removes the allowance for rounding from a bound that is all but a short
// decimal. The move must not show in a row, given the column's largest coefficient.
func snap(bound, largest float64) float64 {
	if short := math.Round(bound*1e4) / 1e4; math.Abs(short-bound)*max(largest, 1) <= numeric.FineFeasibility {
		return short
	}
	return bound
}

// simplify frees the sides of a row that always hold, and tightens what is left.
func (p *presolver) simplify(row *model.Row) {
	least, greatest := numeric.ActivityOf(row.Terms, p.bounds).Range()
	if row.Lower == row.Upper && least < greatest {
		return // the simplex does better with an equation than with one of its sides
	}
	if row.Lower > -model.Inf && least >= row.Lower-numeric.FineFeasibility {
		row.Lower, p.changed = -model.Inf, true
	}
	if row.Upper < model.Inf && greatest <= row.Upper+numeric.FineFeasibility {
		row.Upper, p.changed = model.Inf, true
	}
	switch {
	case p.hasExtreme(row):
	case row.Lower == -model.Inf && row.Upper < model.Inf:
		row.Upper = p.tighten(row, 1, row.Upper)
	case row.Upper == model.Inf && row.Lower > -model.Inf:
		row.Lower = -p.tighten(row, -1, -row.Lower)
	}
}

// tighten shrinks the coefficients of integers in sign × row ≤ limit, and returns the new limit.
func (p *presolver) tighten(row *model.Row, sign, limit float64) float64 {
	if terms := cuts.Tightened(row.Terms, sign, &limit, p.bounds, p.integer); terms != nil {
		row.Terms, p.changed = terms, true
	}
	return limit
}

// fixUnlocked fixes each column that neither a row nor its cost keeps from one of its bounds.
func (p *presolver) fixUnlocked() {
	for j, locks := range Locks(p.Model) {
		switch column := &p.Columns[j]; {
		case p.pinned[j] || column.Lower == column.Upper:
		case locks[model.Lower] == 0 && column.Cost >= 0 && column.Lower > -model.Inf:
			column.Upper, p.changed = column.Lower, true
		case locks[model.Upper] == 0 && column.Cost <= 0 && column.Upper < model.Inf:
			column.Lower, p.changed = column.Upper, true
		}
	}
}

// withoutFixed substitutes the fixed columns.
func (p *presolver) withoutFixed() Reduced {
	reduced := Reduced{Model: &model.Model{Offset: p.Offset}, values: make([]float64, len(p.Columns)), definitions: p.definitions}
	place := make([]int, len(p.Columns))
	for j, column := range p.Columns {
		if column.Lower == column.Upper && !p.pinned[j] {
			place[j], reduced.values[j] = -1, column.Lower
			reduced.Model.Offset += column.Cost * column.Lower
			continue
		}
		place[j], reduced.Kept = len(reduced.Kept), append(reduced.Kept, j)
		reduced.Model.Columns = append(reduced.Model.Columns, column)
	}
	substitute := func(terms []model.Term) (kept []model.Term, constant numeric.Sum) {
		kept = make([]model.Term, 0, len(terms))
		for _, t := range terms {
			if place[t.Col] < 0 {
				constant.Add(t.Coef * reduced.values[t.Col])
			} else {
				kept = append(kept, model.Term{Col: place[t.Col], Coef: t.Coef})
			}
		}
		return kept, constant
	}
	for _, row := range p.Rows {
		terms, constant := substitute(row.Terms)
		p.subtract(&row, constant.Value(), constant.Size())
		row.Terms = terms
		if row.When != nil {
			row.When = &model.Indicator{Col: place[row.When.Col], Value: row.When.Value}
		}
		reduced.Model.Rows = append(reduced.Model.Rows, row)
	}
	reduced.Model.Quad = lists.Map(p.Quad, func(q model.QuadTerm) model.QuadTerm {
		return model.QuadTerm{I: place[q.I], J: place[q.J], Coef: q.Coef}
	})
	for _, set := range p.Sets {
		set.Terms, _ = substitute(set.Terms)
		reduced.Model.Sets = append(reduced.Model.Sets, set)
	}
	return reduced
}
