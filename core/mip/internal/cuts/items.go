package cuts

import (
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/mip/internal/sparse"
	"infeas/core/model"
	"infeas/internal/member"
)

// reliance says what a cut needs to know of a variable.
type reliance uint8

const (
	onNearBound reliance = 1 << iota // the one that it is measured from
	onFarBound
	onIntegrality
)

// item is a term of an inequality Σ coef·z ≤ 0, with z measured from one of its
// bounds: z = bound + direction·y, where y ≥ 0 unless z is a free integer.
type item struct {
	index                  int
	coef, bound, direction float64
	distance               float64 // y at the point
	integer, free, fixed   bool
	// inCut is the coefficient of y in the cut being made.
	inCut  float64
	relies reliance
}

// weight returns the coefficient of y.
func (it *item) weight() float64 { return it.coef * it.direction }

// load measures each variable of the inequality from its nearer bound. It fails
// on a continuous variable that has none, and if no integer is off its bounds.
func (s *Separator) load(inequality *sparse.Vector) bool {
	s.items = s.items[:0]
	s.Work += int64(2 * inequality.Touched())
	fractional := false
	for k, coef := range inequality.All() {
		v := &s.variables[k]
		it := item{index: k, coef: coef, bound: v.lower, direction: 1, integer: v.integer, fixed: v.lower == v.upper}
		switch {
		case it.fixed:
			it.direction = math.Copysign(1, coef) // from the side that lets the term be dropped
		case math.IsInf(v.distance(), 1):
			if !v.integer {
				return false
			}
			it.bound, it.free = math.Floor(v.value), true
		case v.upper-v.value < v.value-v.lower:
			it.bound, it.direction = v.upper, -1
		}
		it.distance = it.direction * (v.value - it.bound)
		fractional = fractional || (v.integer && it.distance > numeric.CutAtBound)
		s.items = append(s.items, it)
	}
	return fractional
}

// complement measures the item from its other bound, if it has two.
func (s *Separator) complement(it *item) bool {
	v := &s.variables[it.index]
	if v.upper-v.lower == model.Inf {
		return false
	}
	it.bound, it.direction = v.lower+v.upper-it.bound, -it.direction
	it.distance = it.direction * (v.value - it.bound)
	return true
}

// capacity returns b in Σ weight·y ≤ b, and the size of the terms that it sums.
func (s *Separator) capacity() (b, size float64) {
	for k := range s.items {
		term := s.items[k].coef * s.items[k].bound
		b, size = b-term, size+math.Abs(term)
	}
	return b, size
}

// assemble writes Σ inCut·y ≤ limit over the columns.
func (s *Separator) assemble(limit float64) Cut {
	cut, size := Cut{Limit: limit, Premises: make([]model.Member, 0, 2*len(s.items))}, math.Abs(limit)
	s.scratch.Clear()
	for k := range s.items {
		it := &s.items[k]
		cut.Premises = s.appendPremises(cut.Premises, it)
		coef := it.inCut * it.direction
		cut.Limit, size = cut.Limit+coef*it.bound, size+math.Abs(coef*it.bound)
		switch row := it.index - len(s.X); {
		case coef == 0:
		case row < 0:
			s.scratch.Add(it.index, coef)
		default:
			s.scratch.AddTerms(s.Rows[row].Terms, coef)
			s.Work += int64(len(s.Rows[row].Terms))
		}
	}
	cut.Limit += numeric.CutPaddingShare * size
	cut.Terms = s.scratch.Terms()
	s.Work += int64(4 * len(s.items))
	return cut
}

func (s *Separator) appendPremises(premises []model.Member, it *item) []model.Member {
	near, row := model.ColumnMember(it.index, numeric.SideOf(it.direction)), it.index-len(s.X)
	if row >= 0 {
		near = model.RowMember(row, near.Side)
	}
	if it.relies&onNearBound != 0 {
		premises = append(premises, near)
	}
	if it.relies&onFarBound != 0 {
		premises = append(premises, member.Opposite(near))
	}
	switch {
	case it.relies&onIntegrality == 0:
	case row < 0:
		premises = append(premises, model.ColumnMember(it.index, model.Integer))
	default:
		premises = append(premises, member.Integralities(s.Rows[row].Terms)...)
	}
	return premises
}
