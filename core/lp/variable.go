package lp

import (
	"math"

	"infeas/core/lp/internal/simplex"
	"infeas/core/model"
)

// Elastic lets a variable pass its bounds at a price. Both pairs are indexed by
// [model.Lower] and [model.Upper]. The zero value keeps both bounds hard.
type Elastic struct {
	// Cost is the price of one unit beyond the bound. It must not be negative.
	Cost [2]float64
	// Reach is how far beyond the bound the variable may go. It may be +Inf.
	Reach [2]float64
}

// variable is a column, or the level of a row, in the caller's units.
type variable struct {
	lower, upper, cost float64
	elastic            Elastic
	unit               float64 // the unscaled size of a scaled 1: a power of two
	value, dual        float64 // from the last solve
	weight             float32
	place              simplex.Place
}

func (s *Solver) newVariable(lower, upper, cost float64, place simplex.Place) variable {
	v := variable{lower: lower, upper: upper, cost: cost, unit: 1, place: place}
	if v.isEmpty() {
		s.empty++
	}
	return v
}

func nearerZero(lower, upper float64) simplex.Place {
	if math.Abs(upper) < math.Abs(lower) {
		return simplex.AtUpper
	}
	return simplex.AtLower
}

// domain returns the bounds widened by their reach.
func (v *variable) domain() (floor, ceiling float64) {
	return v.lower - v.elastic.Reach[model.Lower], v.upper + v.elastic.Reach[model.Upper]
}

func (v *variable) isEmpty() bool {
	floor, ceiling := v.domain()
	return !(floor <= ceiling && floor < model.Inf && ceiling > -model.Inf)
}

// penalty returns what the variable pays at a value for passing its bounds.
func (v *variable) penalty(value float64) float64 {
	total := 0.0
	if value < v.lower && v.elastic.Reach[model.Lower] > 0 {
		total += v.elastic.Cost[model.Lower] * (v.lower - value)
	}
	if value > v.upper && v.elastic.Reach[model.Upper] > 0 {
		total += v.elastic.Cost[model.Upper] * (value - v.upper)
	}
	return total
}

// rates returns the penalty's slopes under the lower and over the upper bound.
func (v *variable) rates() (below, above float64) {
	if v.elastic.Reach[model.Lower] > 0 && v.lower > -model.Inf {
		below = v.elastic.Cost[model.Lower]
	}
	if v.elastic.Reach[model.Upper] > 0 && v.upper < model.Inf {
		above = v.elastic.Cost[model.Upper]
	}
	return below, above
}

// scaled returns the variable's domain and cost as the engine takes them.
func (v *variable) scaled() (simplex.Shape, float64) {
	if v.isEmpty() {
		return simplex.Shape{}, 0
	}
	floor, ceiling := v.domain()
	below, above := v.rates()
	first, second, cost := v.lower, v.upper, v.cost
	if first > second {
		// Between crossed bounds both penalties are paid, which tilts the middle segment.
		first, second = max(second, floor), min(first, ceiling)
		cost, below, above = cost+above-below, above, below
	}
	scale := 1 / v.unit
	return simplex.Shape{
		Knots: [4]float64{floor * scale, first * scale, second * scale, ceiling * scale},
		Below: below * v.unit, Above: above * v.unit,
	}, cost * v.unit
}

// constant returns the part of the objective that the engine does not see: what
// crossed bounds cost wherever the variable lies between them.
func (s *Solver) constant() float64 {
	total := 0.0
	for _, variables := range [...][]variable{s.columns, s.rows} {
		for k := range variables {
			if v := &variables[k]; v.lower > v.upper {
				below, above := v.rates()
				total += below*v.lower - above*v.upper
			}
		}
	}
	return total
}
