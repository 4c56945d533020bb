// Package shape recognises convex quadratic functions and second-order cones,
// and writes both as sums of squares.
package shape

import (
	"cmp"
	"context"
	"math"
	"slices"

	"infeas/core/internal/ldl"
	"infeas/core/model"
	"infeas/internal/lists"
)

// Blocks multiplies a quadratic form by factor, sums repeated terms, and
// splits it into parts that share no column.
func Blocks(quad []model.QuadTerm, factor float64) [][]model.QuadTerm {
	terms := combined(quad, factor)
	leader := map[int]int{}
	find := func(j int) int {
		root := j
		for above, ok := leader[root]; ok; above, ok = leader[root] {
			root = above
		}
		for j != root {
			j, leader[j] = leader[j], root
		}
		return root
	}
	for _, q := range terms {
		if a, b := find(q.I), find(q.J); a != b {
			leader[max(a, b)] = min(a, b)
		}
	}
	return lists.Group(terms, func(q model.QuadTerm) int { return find(q.I) })
}

func combined(quad []model.QuadTerm, factor float64) []model.QuadTerm {
	sorted := slices.Clone(quad)
	slices.SortStableFunc(sorted, func(a, b model.QuadTerm) int { return cmp.Or(a.I-b.I, a.J-b.J) })
	terms := sorted[:0]
	for _, q := range sorted {
		q.Coef *= factor
		if last := len(terms) - 1; last >= 0 && terms[last].I == q.I && terms[last].J == q.J {
			terms[last].Coef += q.Coef
		} else {
			terms = append(terms, q)
		}
	}
	return slices.DeleteFunc(terms, func(q model.QuadTerm) bool { return q.Coef == 0 })
}

// Convex reports whether factor times the quadratic form is convex.
func Convex(quad []model.QuadTerm, factor float64) bool {
	return lists.Every(Blocks(quad, factor), func(block []model.QuadTerm) bool {
		_, convex := Squares(block)
		return convex
	})
}

// shifts are tried in turn on a unit diagonal: a singular convex form, once
// written in decimals, is indefinite by a rounding error.
var shifts = [...]float64{0, 1e-14, 1e-12, 1e-10}

// Squares writes one of the [Blocks] as a sum of squares of linear functions,
// or reports that it is not convex. The first column of each function occurs
// in no later one.
func Squares(block []model.QuadTerm) ([]Affine, bool) {
	var columns []int
	var scale, values []float64
	var places []ldl.Place
	local := map[int]int32{}
	for _, q := range block {
		if q.I == q.J && q.Coef > 0 {
			local[q.I] = int32(len(columns))
			columns, scale = append(columns, q.I), append(scale, math.Sqrt(q.Coef))
		}
	}
	for _, q := range block {
		i, hasI := local[q.I]
		j, hasJ := local[q.J]
		if !hasI || !hasJ {
			return nil, false
		}
		if i != j {
			places, values = append(places, ldl.Place{I: i, J: j}), append(values, q.Coef/2/scale[i]/scale[j])
		}
	}
	if len(columns) == 1 {
		return []Affine{{Terms: []model.Term{{Col: columns[0], Coef: scale[0]}}}}, true
	}
	factors, _ := ldl.Analyse(context.Background(), len(columns), places)
	for _, shift := range shifts {
		if definite(factors, slices.Repeat([]float64{1 + shift}, len(columns)), values) {
			return legsOf(factors, columns, scale, shift), true
		}
	}
	return nil, false
}

func definite(factors *ldl.Factors, diagonal, values []float64) bool {
	positive := true
	factors.Factor(context.Background(), diagonal, values, func(_ int, pivot float64) float64 {
		if positive = positive && pivot > 1e-15; !positive {
			return math.Inf(1)
		}
		return pivot
	})
	return positive
}

// legsOf returns the columns of L√D, but for those that only rounding and the shift put there.
func legsOf(factors *ldl.Factors, columns []int, scale []float64, shift float64) []Affine {
	var legs []Affine
	for k := range columns {
		pivot, entries := factors.Column(k)
		leg, size := Affine{}, 0.0
		for _, e := range entries {
			size += pivot * e.Value * e.Value
			leg.Terms = append(leg.Terms, model.Term{Col: columns[e.Index], Coef: math.Sqrt(pivot) * e.Value * scale[e.Index]})
		}
		if size > 1000*(shift+1e-16) {
			legs = append(legs, leg)
		}
	}
	return legs
}
