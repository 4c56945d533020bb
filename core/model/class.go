package model

import (
	"iter"
	"slices"
)

// Class says what kind of constraint a row is. A switch on it names every class,
// so that an engine never ignores a row that it cannot handle.
type Class uint8

// The classes. A row has the last one that fits it, so a quadratic or
// nonlinear row may have a condition too.
const (
	ClassLinear Class = iota
	ClassIndicator
	ClassQuadratic
	ClassGeneral
	ClassNonlinear
)

// String returns "linear", "indicator", "quadratic", "general" or "nonlinear".
func (c Class) String() string {
	return [...]string{"linear", "indicator", "quadratic", "general", "nonlinear"}[c]
}

// Class returns the row's class.
func (r *Row) Class() Class {
	switch {
	case r.Expr != nil:
		return ClassNonlinear
	case r.General != nil:
		return ClassGeneral
	case len(r.Quad) > 0:
		return ClassQuadratic
	case r.When != nil:
		return ClassIndicator
	default:
		return ClassLinear
	}
}

// Linear reports whether the row is of [ClassLinear].
func (r *Row) Linear() bool { return r.Class() == ClassLinear }

// HasRows reports whether any row is of the class.
func (m *Model) HasRows(class Class) bool {
	return m.anyRow(func(r *Row) bool { return r.Class() == class })
}

func (m *Model) anyRow(passes func(*Row) bool) bool {
	for i := range m.Rows {
		if passes(&m.Rows[i]) {
			return true
		}
	}
	return false
}

// Nonlinear reports whether a row or the objective has an [Expr].
func (m *Model) Nonlinear() bool { return m.Expr != nil || m.HasRows(ClassNonlinear) }

// Columns yields every column that the row uses, whatever its class. One may come more than once.
func (r *Row) Columns() iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, t := range r.Terms {
			if !yield(t.Col) {
				return
			}
		}
		for _, q := range r.Quad {
			if !yield(q.I) || !yield(q.J) {
				return
			}
		}
		others := r.Expr.Columns()
		if r.When != nil {
			others = append(others, r.When.Col)
		}
		if r.General != nil {
			others = append(others, r.General.columns()...)
		}
		slices.Values(others)(yield)
	}
}

// Renumbered returns a copy of the row in which each column j is column to(j).
func (r *Row) Renumbered(to func(j int) int) Row {
	row := Row{Name: r.Name, Lower: r.Lower, Upper: r.Upper, Terms: renumberTerms(r.Terms, to), Expr: r.Expr.Renumbered(to)}
	for _, q := range r.Quad {
		i, j := to(q.I), to(q.J)
		row.Quad = append(row.Quad, QuadTerm{I: min(i, j), J: max(i, j), Coef: q.Coef})
	}
	if r.When != nil {
		row.When = &Indicator{Col: to(r.When.Col), Value: r.When.Value}
	}
	if r.General != nil {
		row.General = r.General.renumbered(to)
	}
	return row
}

func renumberTerms(terms []Term, to func(j int) int) []Term {
	moved := slices.Clone(terms)
	for place := range moved {
		moved[place].Col = to(moved[place].Col)
	}
	return moved
}
