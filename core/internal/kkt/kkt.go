// Package kkt solves the Newton systems of the interior-point methods,
//
//	[ H   Jᵀ ]
//	[ J  −D  ],
//
// whose pattern stays the same from step to step. The first rows belong to the
// variables and the rest to the constraints.
package kkt

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"infeas/core/internal/ldl"
	"infeas/core/internal/numeric"
)

// Place is the position of an entry off the diagonal, and of its mirror image.
type Place = ldl.Place

// Method says how a system is kept stable, and how far its solutions are refined.
type Method struct {
	// Shift, if positive, equilibrates the matrix and moves its diagonal that far from 0,
	// so that every order of pivots is stable. Refinement takes the shift out again.
	Shift float64
	// Pivot, if set, replaces each pivot. It must not return 0.
	Pivot ldl.Regularize
	// Refinement ends after so many Refinements, at the relative error Goal, or when it fails to
	// halve the error. Its last step is kept if it leaves less than the share Gain of the error.
	Refinements int
	Goal, Gain  float64
}

// System is a matrix with its factors. The caller sets Diagonal, and one of Values for each place.
type System struct {
	Diagonal, Values []float64

	method    Method
	variables int
	places    []Place
	factors   *ldl.Factors
	wide      bool
	// unit scales each row and column. It is 1 unless the method shifts.
	unit, shifted, scaled  []float64
	residual, sizes, trial []float64
}

// New analyses a pattern, in which a place may repeat. It fails only if the context ends.
func New(ctx context.Context, variables, constraints int, places []Place, method Method) (*System, error) {
	size := variables + constraints
	factors, err := ldl.Analyse(ctx, size, places)
	if err != nil {
		return nil, err
	}
	s := &System{method: method, variables: variables, places: places, factors: factors, Values: make([]float64, len(places)), unit: slices.Repeat([]float64{1}, size)}
	for _, vector := range [...]*[]float64{&s.Diagonal, &s.residual, &s.sizes, &s.trial} {
		*vector = make([]float64, size)
	}
	if method.Shift > 0 {
		s.shifted, s.scaled = make([]float64, size), make([]float64, len(places))
	}
	if method.Pivot == nil {
		s.method.Pivot = s.pivot
	}
	return s, nil
}

// Multiplications estimates those of one factorisation.
func (s *System) Multiplications() int64 { return s.factors.Work() }

// Fill counts the entries of the factors.
func (s *System) Fill() int64 { return s.factors.Size() }

// Wide reports whether the factors have twice the precision.
func (s *System) Wide() bool { return s.wide }

// Widen makes later factors twice as precise, and about ten times as slow.
// It reports false if they are so already, or would cost too much.
func (s *System) Widen() bool {
	if s.wide || s.Multiplications() > numeric.QuadraticWideWork {
		return false
	}
	s.factors.Widen()
	s.wide = true
	return true
}

// Factor reports false if the context ended it.
func (s *System) Factor(ctx context.Context) bool {
	if s.method.Shift == 0 {
		return s.factors.Factor(ctx, s.Diagonal, s.Values, s.method.Pivot)
	}
	s.equilibrate()
	for k, place := range s.places {
		s.scaled[k] = s.Values[k] * s.unit[place.I] * s.unit[place.J]
	}
	for k, entry := range s.Diagonal {
		s.shifted[k] = entry*s.unit[k]*s.unit[k] + s.shift(k)
	}
	return s.factors.Factor(ctx, s.shifted, s.scaled, s.method.Pivot)
}

// AtMinimum reports whether the factors have the inertia of a minimum: one
// positive eigenvalue for each variable, and a negative one for each constraint.
func (s *System) AtMinimum() bool {
	positive, negative := s.factors.Inertia()
	return positive == s.variables && negative == len(s.Diagonal)-s.variables
}

func (s *System) shift(k int) float64 {
	if k < s.variables {
		return s.method.Shift
	}
	return -s.method.Shift
}

func (s *System) pivot(k int, pivot float64) float64 {
	switch {
	case math.Abs(pivot) < s.method.Shift/2:
		return s.shift(k)
	case pivot == 0:
		return math.NaN() // which the inertia counts as neither sign
	default:
		return pivot
	}
}

// equilibrate sets unit by two passes of Ruiz's scaling.
func (s *System) equilibrate() {
	for k := range s.unit {
		s.unit[k] = 1
	}
	for range 2 {
		for k, entry := range s.Diagonal {
			s.sizes[k] = math.Abs(entry) * s.unit[k] * s.unit[k]
		}
		for k, place := range s.places {
			size := math.Abs(s.Values[k]) * s.unit[place.I] * s.unit[place.J]
			s.sizes[place.I], s.sizes[place.J] = max(s.sizes[place.I], size), max(s.sizes[place.J], size)
		}
		for k, size := range s.sizes {
			if size > 0 {
				s.unit[k] /= math.Sqrt(size)
			}
		}
	}
}

// Precondition applies the inverse of the factors to x, with no refinement. The method must not shift.
func (s *System) Precondition(x []float64) { s.factors.Solve(x) }

// Solve sets x by iterative refinement, which wide factors do not need, and returns its relative error.
func (s *System) Solve(right, x []float64) (relativeError float64) {
	clear(x)
	floats.MulTo(s.residual, right, s.unit)
	size := numeric.Largest(s.residual)
	for round := 0; ; round++ {
		s.factors.Solve(s.residual)
		for k := range x {
			s.trial[k] = x[k] + s.residual[k]*s.unit[k]
		}
		before, after := relativeError, s.measure(right, s.trial, size)
		if round == 0 || after < s.method.Gain*before {
			relativeError = after
			copy(x, s.trial)
		}
		if s.wide || round == s.method.Refinements || !(relativeError > s.method.Goal) || round > 0 && !(after < before/2) {
			return relativeError
		}
	}
}

// measure sets the scaled residual of x, and returns its relative size. In an equilibrated system that is
// taken against the right side's. Otherwise the two blocks differ in their units, so each is taken against its own terms.
func (s *System) measure(right, x []float64, rightSize float64) float64 {
	for k, value := range x {
		s.residual[k], s.sizes[k] = right[k]-s.Diagonal[k]*value, 0
	}
	for k, place := range s.places {
		toI, toJ := s.Values[k]*x[place.J], s.Values[k]*x[place.I]
		s.residual[place.I] -= toI
		s.residual[place.J] -= toJ
		s.sizes[place.I] += math.Abs(toI)
		s.sizes[place.J] += math.Abs(toJ)
	}
	if s.method.Shift > 0 {
		floats.Mul(s.residual, s.unit)
		return numeric.Largest(s.residual) / (rightSize + math.SmallestNonzeroFloat64)
	}
	if slices.ContainsFunc(x, math.IsNaN) {
		return math.Inf(1)
	}
	share := func(from, to int) float64 {
		return numeric.Largest(s.residual[from:to]) / (numeric.Largest(s.sizes[from:to]) + numeric.Largest(right[from:to]) + math.SmallestNonzeroFloat64)
	}
	return max(share(0, s.variables), share(s.variables, len(x)))
}
