// Package sparse sums rows into a vector that tells cancellation from a small value.
package sparse

import (
	"iter"
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/model"
)

// Vector is a sum under construction.
type Vector struct {
	entries []entry
	touched []int
}

type entry struct{ value, size float64 }

// New returns the zero vector of the given length.
func New(length int) *Vector { return &Vector{entries: make([]entry, length)} }

// Add adds to one entry.
func (v *Vector) Add(k int, value float64) {
	e := &v.entries[k]
	if e.size == 0 && value != 0 {
		v.touched = append(v.touched, k)
	}
	e.value += value
	e.size += math.Abs(value)
}

// AddTerms adds a multiple of the terms.
func (v *Vector) AddTerms(terms []model.Term, multiplier float64) {
	for _, t := range terms {
		v.Add(t.Col, multiplier*t.Coef)
	}
}

// At returns one entry, which is 0 if its terms cancelled.
func (v *Vector) At(k int) float64 {
	if e := v.entries[k]; math.Abs(e.value) > numeric.CancelShare*e.size {
		return e.value
	}
	return 0
}

// Size returns the sum of the sizes of what was added to an entry.
func (v *Vector) Size(k int) float64 { return v.entries[k].size }

// All yields the entries that are not zero, in the order first touched.
func (v *Vector) All() iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for _, k := range v.touched {
			if value := v.At(k); value != 0 && !yield(k, value) {
				return
			}
		}
	}
}

// Terms returns a new list of the entries that are not zero.
func (v *Vector) Terms() []model.Term {
	terms := make([]model.Term, 0, len(v.touched))
	for k, value := range v.All() {
		terms = append(terms, model.Term{Col: k, Coef: value})
	}
	return terms
}

// Touched returns how many entries may differ from zero.
func (v *Vector) Touched() int { return len(v.touched) }

// Clear makes the vector zero again.
func (v *Vector) Clear() {
	for _, k := range v.touched {
		v.entries[k] = entry{}
	}
	v.touched = v.touched[:0]
}
