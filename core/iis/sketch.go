package iis

import (
	"math"

	"infeas/core/farkas"
	"infeas/core/model"
)

// sketch is a ray as floating point shows it. It is cheap to make and to
// compare, and becomes a conflict only through [farkas.Certify].
type sketch struct {
	ray   []float64
	terms []farkas.Term
	gap   float64
	size  size
}

// size orders conflicts: first by the members that the user could move, then by all.
type size struct{ movable, all int }

func (a size) less(b size) bool {
	return a.movable < b.movable || (a.movable == b.movable && a.all < b.all)
}

func sizeOf(terms []farkas.Term, protected func(model.Member) bool) size {
	s := size{movable: len(terms), all: len(terms)}
	for _, t := range terms {
		if protected != nil && protected(t.Member) {
			s.movable--
		}
	}
	return s
}

// newSketch scales the ray so that its largest multiplier is 1, and adds the
// bounds that it needs. Multipliers below noise are not counted.
func newSketch(m *model.Model, ray []float64, protected func(model.Member) bool) *sketch {
	const noise, cancelled = 1e-15, 1e-10
	s, largest := &sketch{ray: ray}, 0.0
	for _, y := range ray {
		largest = max(largest, math.Abs(y))
	}
	add := func(k model.Member, y float64) {
		if y < 0 {
			k.Side = model.Upper
		}
		if m.Has(k) {
			s.terms, s.gap = append(s.terms, farkas.Term{Member: k, Multiplier: y}), s.gap+y*m.Bound(k)
		}
	}
	columns := make([]struct{ rest, size float64 }, len(m.Columns))
	for i := range ray {
		if ray[i] /= largest; !(math.Abs(ray[i]) > noise) {
			ray[i] = 0
			continue
		}
		add(model.RowMember(i, model.Lower), ray[i])
		for _, t := range m.Rows[i].Terms {
			columns[t.Col].rest -= ray[i] * t.Coef
			columns[t.Col].size += math.Abs(ray[i] * t.Coef)
		}
	}
	for j, column := range columns {
		if math.Abs(column.rest) > cancelled*column.size {
			add(model.ColumnMember(j, model.Lower), column.rest)
		}
	}
	s.size = sizeOf(s.terms, protected)
	return s
}
