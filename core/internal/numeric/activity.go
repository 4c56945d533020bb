package numeric

import (
	"math"

	"infeas/core/model"
)

// Activity is the least and the greatest level of a row, given its columns' bounds.
type Activity struct{ Least, Greatest Extreme }

// ActivityOf returns the activity of the terms. bounds gives those of a column.
func ActivityOf(terms []model.Term, bounds func(j int) (lower, upper float64)) (a Activity) {
	for _, t := range terms {
		lower, upper := bounds(t.Col)
		least, greatest := TermRange(t.Coef, lower, upper)
		a.Least.Add(least)
		a.Greatest.Add(greatest)
	}
	return a
}

// TermRange returns the least and the greatest value of coef·x, for x between the bounds.
func TermRange(coef, lower, upper float64) (least, greatest float64) {
	if coef > 0 {
		return coef * lower, coef * upper
	}
	return coef * upper, coef * lower
}

// Range returns both ends, which may be infinite.
func (a Activity) Range() (least, greatest float64) {
	return a.Least.or(-model.Inf), a.Greatest.or(model.Inf)
}

// Extreme is one end of an activity.
type Extreme struct {
	// Sum adds the finite terms, and Size their sizes, to which its rounding error is proportional.
	Sum, Size float64
	// Infinite counts the other terms.
	Infinite int
}

// Add adds a term, which may be infinite.
func (e *Extreme) Add(term float64) {
	if size := math.Abs(term); size <= math.MaxFloat64 {
		e.Sum, e.Size = e.Sum+term, e.Size+size
	} else {
		e.Infinite++
	}
}

// Without returns the end with one of its terms left out. Size still covers the rounding error.
func (e Extreme) Without(term float64) Extreme {
	if math.IsInf(term, 0) {
		e.Infinite--
	} else {
		e.Sum -= term
	}
	return e
}

func (e Extreme) or(infinity float64) float64 {
	if e.Infinite > 0 {
		return infinity
	}
	return e.Sum
}
