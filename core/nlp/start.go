package nlp

import (
	"math"
	"math/rand/v2"

	"infeas/core/model"
)

// StartingPoint returns the model's starting values, with 0 where it gives none, moved within the bounds.
func StartingPoint(m *model.Model) []float64 {
	start := make([]float64, len(m.Columns))
	copy(start, m.Start)
	return withinBounds(m, start)
}

func withinBounds(m *model.Model, x []float64) []float64 {
	moved := make([]float64, len(x))
	for j, value := range x {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			value = 0
		}
		moved[j] = max(m.Columns[j].Lower, min(value, m.Columns[j].Upper))
	}
	return moved
}

// scattered returns a random point around a centre, at a distance that cycles from near to far with each try.
func scattered(m *model.Model, centre []float64, try int, random *rand.Rand) []float64 {
	radii := [...]float64{0.1, 1, 10, 1, 1000}
	point := make([]float64, len(centre))
	for j, x := range centre {
		reach := radii[try%len(radii)] * (1 + math.Abs(x))
		low, high := max(m.Columns[j].Lower, x-reach), min(m.Columns[j].Upper, x+reach)
		point[j] = low + random.Float64()*(high-low)
	}
	return point
}
