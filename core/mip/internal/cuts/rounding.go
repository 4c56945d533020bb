package cuts

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
)

const (
	// largestRightSide is the size, over its distance from a whole number, past which a right side is not trusted.
	largestRightSide = 1e8
	// mostDivisors limits the scalings tried on one inequality.
	mostDivisors = 6
)

// bestDivisor returns the divisor whose rounding cuts deepest, or 0. It tries the
// coefficients of the integers that are off their bounds, then halves of the
// best, and then leaves each of those integers measured from its better bound.
func (s *Separator) bestDivisor() (divisor float64) {
	best := 0.0
	try := func(candidate float64) bool {
		depth := s.depth(candidate)
		if depth <= best+numeric.SameShare {
			return false
		}
		best, divisor = depth, candidate
		return true
	}
	tried := make([]float64, 0, mostDivisors)
	for k := range s.items {
		it := &s.items[k]
		size := math.Abs(it.coef)
		if it.integer && min(it.distance, size) > numeric.CutAtBound && len(tried) < mostDivisors && !slices.Contains(tried, size) {
			tried = append(tried, size)
			try(size)
		}
	}
	if divisor == 0 {
		return 0
	}
	for _, candidate := range [...]float64{divisor / 2, divisor / 4, divisor / 8} {
		try(candidate)
	}
	for k := range s.items {
		if it := &s.items[k]; it.integer && it.distance > numeric.CutAtBound && s.complement(it) && !try(divisor) {
			s.complement(it)
		}
	}
	return divisor
}

// rightSide returns the capacity over the divisor, as a whole part and a fraction.
func (s *Separator) rightSide(divisor float64) (whole, fraction float64, safe bool) {
	b, size := s.capacity()
	whole = math.Floor(b / divisor)
	fraction = b/divisor - whole
	margin := min(fraction, 1-fraction)
	return whole, fraction, (margin > numeric.CutLeastFraction || margin*divisor > numeric.CutLeastRemainder) && size < largestRightSide*margin*divisor
}

// rounded returns the coefficient of y in the mixed-integer rounding, and what it relies on.
// A whole coefficient needs no bound, and one that is no better than a continuous
// variable's needs no integrality. A tiny one is not 0, since y may be huge.
func (it *item) rounded(divisor, fraction float64) (float64, reliance) {
	a := it.weight() / divisor
	continuous := min(a, 0) / (1 - fraction)
	if it.fixed || !it.integer {
		return continuous, onNearBound
	}
	if whole := math.Round(a); whole != 0 && math.Abs(a-whole) <= numeric.CutWholeWithin {
		return whole, onIntegrality
	}
	whole := math.Floor(a)
	if coef := whole + max(a-whole-fraction, 0)/(1-fraction); coef > continuous+numeric.CutWholeWithin {
		return coef, onNearBound | onIntegrality
	}
	return continuous, onNearBound
}

// depth estimates the efficacy of the cut that the divisor gives. It is 0 if there is no safe cut.
func (s *Separator) depth(divisor float64) float64 {
	s.Work += int64(3 * len(s.items))
	whole, fraction, safe := s.rightSide(divisor)
	if !safe {
		return 0
	}
	level, squares := 0.0, numeric.CutWholeWithin
	for k := range s.items {
		it := &s.items[k]
		coef, relies := it.rounded(divisor, fraction)
		if it.free && relies&onNearBound != 0 {
			return 0
		}
		level, squares = level+coef*it.distance, squares+coef*coef
	}
	return (level - whole) / math.Sqrt(squares)
}

// round returns the cut of a divisor whose depth is positive.
func (s *Separator) round(divisor float64) Cut {
	whole, fraction, _ := s.rightSide(divisor)
	for k := range s.items {
		it := &s.items[k]
		it.inCut, it.relies = it.rounded(divisor, fraction)
	}
	return s.assemble(whole)
}
