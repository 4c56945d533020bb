package lp

// Rows and columns are scaled by powers of two, which rounds nothing. A few
// passes give each line a geometric mean near 1, and a last one gives each row
// a largest entry near 1.

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
)

const (
	scalingPasses = 4
	// tidyRange is the spread of entries around 1 that needs no scaling.
	tidyRange   = 16
	largestUnit = 1 << 30
)

// extent is the least and greatest size in a line.
type extent struct{ least, greatest float64 }

var noExtent = extent{least: model.Inf}

func (e *extent) include(size float64) {
	if size < e.least && size > 0 {
		e.least = size
	}
	if size > e.greatest {
		e.greatest = size
	}
}

// middle returns the geometric mean of the ends. A stray tiny entry does not drag it far.
func (e extent) middle() float64 {
	if e.greatest == 0 {
		return 1
	}
	return math.Sqrt(max(e.least, numeric.ScalingSpread*e.greatest)) * math.Sqrt(e.greatest)
}

func powerOfTwo(size float64) float64 {
	if !(size > 0) {
		return 1
	}
	_, exponent := math.Frexp(min(max(size, 1.0/largestUnit), largestUnit) * math.Sqrt2)
	return math.Ldexp(0.5, exponent)
}

func (s *Solver) chooseUnits() {
	whole := noExtent
	for _, terms := range s.terms {
		for _, t := range terms {
			whole.include(math.Abs(t.Coef))
		}
	}
	if whole.least >= 1.0/tidyRange && whole.greatest <= tidyRange {
		return
	}
	units, extents := slices.Repeat([]float64{1}, len(s.columns)), make([]extent, len(s.columns))
	for range scalingPasses {
		s.scalingPass(units, extents)
	}
	for j := range s.columns {
		s.columns[j].unit = powerOfTwo(units[j])
	}
	for i, terms := range s.terms {
		s.rows[i].unit = s.rowUnit(terms)
	}
}

// scalingPass balances each row under the columns' units, and then each column.
func (s *Solver) scalingPass(units []float64, columns []extent) {
	for j := range columns {
		columns[j] = noExtent
	}
	for _, terms := range s.terms {
		row := noExtent
		for _, t := range terms {
			row.include(math.Abs(t.Coef) * units[t.Col])
		}
		scale := 1 / row.middle()
		for _, t := range terms {
			columns[t.Col].include(math.Abs(t.Coef) * scale)
		}
	}
	for j := range units {
		units[j] = 1 / columns[j].middle()
	}
}

func (s *Solver) rowUnit(terms []model.Term) float64 {
	row := noExtent
	for _, t := range terms {
		row.include(math.Abs(t.Coef) * s.columns[t.Col].unit)
	}
	return powerOfTwo(row.greatest)
}

func (s *Solver) columnUnit(entries []model.Term) float64 {
	column := noExtent
	for _, e := range entries {
		column.include(math.Abs(e.Coef) / s.rows[e.Col].unit)
	}
	return 1 / powerOfTwo(column.greatest)
}
