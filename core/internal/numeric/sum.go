// Package numeric names the tolerances and the work budgets of core/, each once
// and with its reason, and holds the arithmetic that several packages share.
//
// A tolerance is absolute unless its name says that it is a share. Budgets count
// work, not seconds, so that a run without a time limit is repeatable.
package numeric

import (
	"math"

	"infeas/core/internal/compensated"
	"infeas/core/model"
	"infeas/internal/lists"
)

// Sum is a compensated sum: its error does not grow with the number of terms.
type Sum = compensated.Sum

// Largest returns the largest size among the values, which is NaN if one is.
func Largest(values []float64) float64 {
	size := 0.0
	for _, value := range values {
		size = max(size, math.Abs(value))
	}
	return size
}

// LargestCoef returns the largest size of a coefficient.
func LargestCoef(terms []model.Term) float64 {
	return lists.Most(terms, func(t model.Term) float64 { return math.Abs(t.Coef) })
}
