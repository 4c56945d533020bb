package qp

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/model"
)

// narrowestBox is the share of a column's size below which its range is not split.
const narrowestBox = 1e-9

// branch splits the box so as to cut off the relaxation's point x. It reports false if no split would help.
func (s *search) branch(n node, x []float64) bool {
	var at float64
	column := s.mostFractional(n, x)
	if column >= 0 {
		at = x[column]
	} else if column = s.worstFactor(n, x); column >= 0 {
		at = splitPoint(n.lower[column], n.upper[column], x[column])
	} else {
		return false
	}
	below, above := n, node{slices.Clone(n.lower), slices.Clone(n.upper), n.bound}
	below.upper[column], above.lower[column] = at, at
	if s.model.Columns[column].Integer {
		below.upper[column], above.lower[column] = math.Floor(at), math.Floor(at)+1
	}
	s.push(above)
	s.push(below)
	return true
}

// mostFractional returns the integer column furthest from a whole number, or −1.
func (s *search) mostFractional(n node, x []float64) int {
	column, worst := -1, 1e-9
	for _, j := range s.integers {
		if miss := math.Abs(x[j] - math.Round(x[j])); miss > worst && n.lower[j] < x[j] && x[j] < n.upper[j] {
			column, worst = j, miss
		}
	}
	return column
}

// worstFactor returns the wider column of the product that x gets most wrong, or −1.
func (s *search) worstFactor(n node, x []float64) int {
	column, worst := -1, 0.0
	consider := func(quad []model.QuadTerm) {
		for _, q := range quad {
			lifted, ok := s.relax.productOf[[2]int{q.I, q.J}]
			if !ok {
				continue
			}
			miss := math.Abs(q.Coef * (x[lifted] - x[q.I]*x[q.J]))
			j := q.I
			if n.width(q.J) > n.width(q.I) {
				j = q.J
			}
			if math.IsInf(n.width(j), 1) && n.bound == -model.Inf {
				miss += 1 / (1 + interval{n.lower[j], n.upper[j]}.finiteSize())
			}
			if miss > worst && n.splittable(j) {
				column, worst = j, miss
			}
		}
	}
	consider(s.model.Quad)
	for i := range s.model.Rows {
		row := &s.model.Rows[i]
		if len(row.Quad) == 0 {
			continue
		}
		if level := row.Level(x); max(row.Lower-level, level-row.Upper) > strictShare*s.Tolerance || n.bound == -model.Inf {
			consider(row.Quad)
		}
	}
	return column
}

// push files a box by its bound, and behind its equals, so that no endless dive starves them.
func (s *search) push(n node) {
	place, _ := slices.BinarySearchFunc(s.open, n.bound, func(other node, bound float64) int {
		return cmp.Compare(bound, other.bound)
	})
	s.open = slices.Insert(s.open, place, n)
}

func (n *node) width(j int) float64 { return n.upper[j] - n.lower[j] }

func (n *node) splittable(j int) bool {
	size := interval{n.lower[j], n.upper[j]}.finiteSize()
	return n.width(j) > narrowestBox*(1+size) && size < widestEnvelope
}

// splitPoint stays near x, but cuts a fair share off a finite range, and
// reaches ever further into an endless one.
func splitPoint(lower, upper, x float64) float64 {
	const reach = 10
	switch width := upper - lower; {
	case width < widestEnvelope:
		return max(lower+width/4, min(x, upper-width/4))
	case lower < 0 && upper > 0:
		return 0
	case lower >= 0:
		return min(reach*(1+lower), lower+width/2)
	default:
		return max(reach*(upper-1), upper-width/2)
	}
}

// loosened returns the box with a margin, as far as the model's bounds allow.
func (n *node) loosened(m *model.Model) (lower, upper []float64) {
	const margin = 1e-7
	lower, upper = columnBounds(m)
	for j := range lower {
		wider := interval{n.lower[j], n.upper[j]}
		wider = wider.widened(margin * (1 + wider.finiteSize()))
		lower[j], upper[j] = max(lower[j], wider.low), min(upper[j], wider.high)
	}
	return lower, upper
}
