package shape

import (
	"maps"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/lists"
)

// Affine is a linear function plus a constant.
type Affine struct {
	Terms    []model.Term
	Constant float64
}

// Single returns the function that is one column.
func Single(column int) Affine { return Affine{Terms: []model.Term{{Col: column, Coef: 1}}} }

// At returns the function's value at x.
func (a Affine) At(x []float64) float64 {
	value := a.Constant
	for _, t := range a.Terms {
		value += t.Coef * x[t.Col]
	}
	return value
}

// Times returns the function multiplied by factor.
func (a Affine) Times(factor float64) Affine {
	terms := lists.Map(a.Terms, func(t model.Term) model.Term { return model.Term{Col: t.Col, Coef: factor * t.Coef} })
	return Affine{Terms: terms, Constant: factor * a.Constant}
}

// sizedSum is a sum that remembers the size of its parts.
type sizedSum struct{ value, size float64 }

func (t sizedSum) plus(part float64) sizedSum {
	return sizedSum{t.value + part, t.size + math.Abs(part)}
}

func (t sizedSum) vanishes() bool { return math.Abs(t.value) <= numeric.CancelShare*t.size }

// Sum adds up affine functions. Its zero value is the function 0.
type Sum struct {
	coefs    map[int]sizedSum
	constant sizedSum
}

// Add adds factor times a.
func (s *Sum) Add(factor float64, a Affine) {
	if s.coefs == nil {
		s.coefs = map[int]sizedSum{}
	}
	for _, t := range a.Terms {
		s.coefs[t.Col] = s.coefs[t.Col].plus(factor * t.Coef)
	}
	s.constant = s.constant.plus(factor * a.Constant)
}

// Affine returns the sum, without the terms that cancel.
func (s *Sum) Affine() Affine {
	a := Affine{Constant: s.constant.value}
	for _, j := range slices.Sorted(maps.Keys(s.coefs)) {
		if coef := s.coefs[j]; !coef.vanishes() {
			a.Terms = append(a.Terms, model.Term{Col: j, Coef: coef.value})
		}
	}
	return a
}

// eliminate takes away the multiple of a that cancels a's first column, and returns that multiple.
func (s *Sum) eliminate(a Affine) float64 {
	multiple := s.coefs[a.Terms[0].Col].value / a.Terms[0].Coef
	s.Add(-multiple, a)
	return multiple
}

// Sign returns 1 for an upper side and −1 for a lower one: the factor that
// turns the side into "at most".
func Sign(side model.Side) float64 { return -numeric.Direction(side) }

// excess returns the linear part of how far the row passes its bound on that side.
func excess(row *model.Row, side model.Side) Affine {
	bound := [...]float64{row.Lower, row.Upper}[side]
	return Affine{Terms: row.Terms, Constant: -bound}.Times(Sign(side))
}

// AtMostZero returns a ≤ 0 as a row with a bound on the given side.
func (a Affine) AtMostZero(side model.Side) model.Row {
	if side == model.Lower {
		return model.Row{Terms: a.Times(-1).Terms, Lower: a.Constant, Upper: model.Inf}
	}
	return model.Row{Terms: a.Terms, Lower: -model.Inf, Upper: -a.Constant}
}

// Objective returns the objective of m, less its constant, as a row with no bounds.
func Objective(m *model.Model) model.Row {
	row := model.Row{Lower: -model.Inf, Upper: model.Inf, Quad: m.Quad, Expr: m.Expr}
	for j := range m.Columns {
		if cost := m.Columns[j].Cost; cost != 0 {
			row.Terms = append(row.Terms, model.Term{Col: j, Coef: cost})
		}
	}
	return row
}

// Reversed returns m with its objective negated and its sense turned, which keeps its best points.
func Reversed(m *model.Model) *model.Model {
	turned := m.Clone()
	turned.Maximize, turned.Offset, turned.Quad = !m.Maximize, 0-m.Offset, slices.Clone(m.Quad)
	for j := range turned.Columns {
		turned.Columns[j].Cost = 0 - m.Columns[j].Cost // never −0
	}
	for k := range turned.Quad {
		turned.Quad[k].Coef *= -1
	}
	if m.Expr != nil {
		turned.Expr = model.Apply(model.OpNegate, m.Expr)
	}
	return turned
}

// Minimising returns m, reversed if it maximises.
func Minimising(m *model.Model) *model.Model {
	if m.Maximize {
		return Reversed(m)
	}
	return m
}

// ByColumn lists the coefficients of each column in the rows. Col holds the row.
func ByColumn(rows []model.Row, columns int) [][]model.Term {
	entries := make([][]model.Term, columns)
	for i := range rows {
		for _, t := range rows[i].Terms {
			entries[t.Col] = append(entries[t.Col], model.Term{Col: i, Coef: t.Coef})
		}
	}
	return entries
}
