package model

import (
	"math"
	"slices"

	"infeas/core/internal/compensated"
	"infeas/internal/lists"
)

// DefaultTolerance is the violation that counts as none unless a caller asks otherwise.
const DefaultTolerance = 1e-6

// Level returns the row's value at x.
func (r *Row) Level(x []float64) float64 {
	level, _ := r.levelAndSize(x)
	return level
}

// Applies reports whether the row is in force at x: it has no indicator, or
// the indicator's column has the value that switches it on.
func (r *Row) Applies(x []float64) bool {
	return r.When == nil || math.Abs(x[r.When.Col]-r.When.Value) <= DefaultTolerance
}

// levelAndSize returns the sum of the terms, and the sum of their sizes.
func (r *Row) levelAndSize(x []float64) (level, size float64) {
	if r.General != nil {
		return r.General.missAndSize(x)
	}
	var sum compensated.Sum
	for _, t := range r.Terms {
		sum.Add(t.Coef * x[t.Col])
	}
	for _, q := range r.Quad {
		sum.Add(q.Coef * x[q.I] * x[q.J])
	}
	if r.Expr != nil {
		sum.Add(r.Expr.At(x))
	}
	return sum.Value(), sum.Size()
}

// Level returns the value at x of the member's row or column.
func (m *Model) Level(k Member, x []float64) float64 {
	if k.Kind == KindRow {
		return m.Rows[k.Index].Level(x)
	}
	return x[k.Index]
}

// Objective returns the model's objective at x.
func (m *Model) Objective(x []float64) float64 {
	value := m.Offset + m.Expr.At(x)
	for j := range m.Columns {
		value += m.Columns[j].Cost * x[j]
	}
	for _, q := range m.Quad {
		value += q.Coef * x[q.I] * x[q.J]
	}
	return value
}

// Violation is a member that a point does not meet.
type Violation struct {
	Member Member
	// Amount is positive above an upper bound and negative below a lower one.
	// For the other sides it is the distance to an allowed value.
	Amount float64
}

// Violations lists the members that x misses by more than tolerance. The
// tolerance is absolute; a row is also forgiven the rounding error of its own
// terms. A level that is not a number violates every bound.
func (m *Model) Violations(x []float64, tolerance float64) []Violation {
	var found []Violation
	check := func(k Member, amount, allowed float64) {
		excess := amount
		if k.Side == Lower {
			excess = -amount
		}
		if excess > allowed || (math.IsNaN(excess) && m.Has(k)) {
			found = append(found, Violation{Member: k, Amount: amount})
		}
	}
	for i := range m.Rows {
		if row := &m.Rows[i]; row.Applies(x) {
			level, size := row.levelAndSize(x)
			check(RowMember(i, Lower), level-row.Lower, tolerance+compensated.LevelShare*size)
			check(RowMember(i, Upper), level-row.Upper, tolerance+compensated.LevelShare*size)
		}
	}
	for j := range m.Columns {
		column := &m.Columns[j]
		check(ColumnMember(j, Lower), x[j]-column.Lower, tolerance)
		check(ColumnMember(j, Upper), x[j]-column.Upper, tolerance)
		if column.Integer {
			check(ColumnMember(j, Integer), math.Abs(x[j]-math.Round(x[j])), tolerance)
		}
		if x[j]*column.Threshold > 0 {
			size := math.Abs(x[j])
			check(ColumnMember(j, Semicontinuous), min(size, math.Abs(column.Threshold)-size), tolerance)
		}
	}
	for k := range m.Sets {
		check(SetMember(k), lists.Most(m.Sets[k].switchedOff(x), func(t Term) float64 { return math.Abs(x[t.Col]) }), tolerance)
	}
	return found
}

// Feasible reports whether x has no [Model.Violations], both as it is and with its
// discrete columns rounded. A large coefficient can make much of an integer at 1e-14.
func (m *Model) Feasible(x []float64, tolerance float64) bool {
	if len(x) != len(m.Columns) || len(m.Violations(x, tolerance)) > 0 {
		return false
	}
	rounded := m.Rounded(x)
	return slices.Equal(rounded, x) || len(m.Violations(rounded, tolerance)) == 0
}

// Rounded returns a copy of x in which integers are whole, and the columns that
// semi-continuity or an ordered set switches off are 0.
func (m *Model) Rounded(x []float64) []float64 {
	rounded := make([]float64, len(x))
	for j, value := range x {
		switch column := &m.Columns[j]; {
		case column.Integer:
			value = math.Round(value)
		case value*column.Threshold > 0 && math.Abs(value) < math.Abs(column.Threshold)/2:
			value = 0
		}
		rounded[j] = value + 0 // −0 + 0 is 0
	}
	for _, set := range m.Sets {
		for _, t := range set.switchedOff(x) {
			rounded[t.Col] = 0
		}
	}
	return rounded
}

// HeaviestRun returns the place in Terms of the first of the Order neighbours with the largest Σ|x|.
func (s *Set) HeaviestRun(x []float64) (start int) {
	heaviest := 0.0
	for first := range s.Terms {
		mass := 0.0
		for _, t := range s.Terms[first:min(first+s.Order, len(s.Terms))] {
			mass += math.Abs(x[t.Col])
		}
		if mass > heaviest {
			start, heaviest = first, mass
		}
	}
	return start
}

// switchedOff returns the terms outside the heaviest run.
func (s *Set) switchedOff(x []float64) []Term {
	start := s.HeaviestRun(x)
	return slices.Concat(s.Terms[:start], s.Terms[min(start+s.Order, len(s.Terms)):])
}
