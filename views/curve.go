package views

import (
	"math"
	"slices"

	"infeas/core/model"
)

// spot is a place in the plane of the picture.
type spot struct{ x, y float64 }

// curve is a bound seen in the plane of two columns: the member holds where
// xx·x² + xy·x·y + yy·y² + x·x + y·y + constant is at most 0. A nonlinear row has a contour instead.
type curve struct {
	xx, xy, yy, x, y, constant float64
	contour                    *contour
}

// Plane names the columns along the axes. Y is -1 for a model of one column.
type Plane struct{ X, Y int }

// cut returns the member's curve at the given bound, with every other column
// held at the point.
func (p Plane) cut(m *model.Model, k model.Member, bound float64, point []float64) curve {
	row := &model.Row{Terms: []model.Term{{Col: k.Index, Coef: 1}}}
	if k.Kind == model.KindRow {
		row = &m.Rows[k.Index]
	}
	sign := [...]float64{model.Lower: -1, model.Upper: 1}[k.Side]
	if row.Class() == model.ClassNonlinear {
		moved := slices.Clone(point)
		return curve{contour: &contour{excess: func(s spot) float64 {
			if moved[p.X] = s.x; p.Y >= 0 {
				moved[p.Y] = s.y
			}
			return sign * (row.Level(moved) - bound)
		}}}
	}
	// A column is the affine function held + x·dx + y·dy of the plane.
	affine := func(j int) (held, dx, dy float64) {
		switch j {
		case p.X:
			return 0, 1, 0
		case p.Y:
			return 0, 0, 1
		}
		return point[j], 0, 0
	}
	c := curve{constant: -sign * bound}
	addProduct := func(coef, a, ax, ay float64, j int) {
		b, bx, by := affine(j)
		coef *= sign
		c.xx, c.xy, c.yy = c.xx+coef*ax*bx, c.xy+coef*(ax*by+ay*bx), c.yy+coef*ay*by
		c.x, c.y, c.constant = c.x+coef*(a*bx+ax*b), c.y+coef*(a*by+ay*b), c.constant+coef*a*b
	}
	for _, t := range row.Terms {
		addProduct(t.Coef, 1, 0, 0, t.Col)
	}
	for _, q := range row.Quad {
		a, ax, ay := affine(q.I)
		addProduct(q.Coef, a, ax, ay, q.J)
	}
	return c
}

func (c curve) at(s spot) float64 {
	if c.contour != nil {
		return c.contour.at(s)
	}
	return (c.xx*s.x+c.xy*s.y+c.x)*s.x + (c.yy*s.y+c.y)*s.y + c.constant
}

func (c curve) gradient(s spot) spot {
	if c.contour != nil {
		return c.contour.gradient(s)
	}
	return spot{2*c.xx*s.x + c.xy*s.y + c.x, 2*c.yy*s.y + c.xy*s.x + c.y}
}

func (c curve) straight() bool { return c.contour == nil && c.xx == 0 && c.xy == 0 && c.yy == 0 }

// along returns the places where the curve meets the line through from in the direction given.
func (c curve) along(from, direction spot) []spot {
	if c.contour != nil {
		return c.contour.along(from, direction)
	}
	g := c.gradient(from)
	a := c.xx*direction.x*direction.x + c.xy*direction.x*direction.y + c.yy*direction.y*direction.y
	b, constant := g.x*direction.x+g.y*direction.y, c.at(from)
	// This form of the roots loses no digits, and covers a = 0.
	q := -(b + math.Copysign(math.Sqrt(b*b-4*a*constant), b)) / 2
	var found []spot
	for _, t := range [...]float64{q / a, constant / q} {
		if !math.IsNaN(t) && !math.IsInf(t, 0) {
			found = append(found, spot{from.x + t*direction.x, from.y + t*direction.y})
		}
	}
	return found
}

// crossings returns the places where the curves meet, if one of them is straight.
func (c curve) crossings(other curve) []spot {
	if c.contour != nil || other.contour != nil {
		return nil
	}
	if !c.straight() {
		c, other = other, c
	}
	feet := c.along(spot{}, spot{c.x, c.y})
	parallel := other.straight() && math.Abs(c.x*other.y-c.y*other.x) <= 1e-9*math.Abs(c.x*other.y)
	if !c.straight() || len(feet) == 0 || parallel {
		return nil
	}
	return other.along(feet[0], spot{-c.y, c.x})
}

// landmarks returns places that a view of the curve should hold: the ends of
// an ellipse, or else the curve's places nearest to the focus.
func (c curve) landmarks(focus spot) []spot {
	if c.contour != nil {
		return c.contour.landmarks(focus)
	}
	if det := 4*c.xx*c.yy - c.xy*c.xy; det > 0 {
		centre := spot{(c.xy*c.y - 2*c.yy*c.x) / det, (c.xy*c.x - 2*c.xx*c.y) / det}
		return append(c.along(centre, spot{1, 0}), c.along(centre, spot{0, 1})...)
	}
	return c.along(focus, c.gradient(focus))
}

// window is the part of the plane in sight.
type window struct{ centre, half spot }

// frame returns a window around the spots, larger than they need by the margin, which is a factor.
func frame(spots []spot, margin float64) window {
	low, high := spots[0], spots[0]
	for _, s := range spots {
		low, high = spot{min(low.x, s.x), min(low.y, s.y)}, spot{max(high.x, s.x), max(high.y, s.y)}
	}
	w := window{
		centre: spot{(low.x + high.x) / 2, (low.y + high.y) / 2},
		half:   spot{margin * (high.x - low.x) / 2, margin * (high.y - low.y) / 2},
	}
	// An axis along which the spots agree, to rounding, borrows the other's scale.
	flatX, flatY := w.half.x <= 1e-11*max(1, math.Abs(w.centre.x)), w.half.y <= 1e-11*max(1, math.Abs(w.centre.y))
	switch {
	case flatX && flatY:
		w.half = spot{max(1, math.Abs(w.centre.x)/2), max(1, math.Abs(w.centre.y)/2)}
	case flatX:
		w.half.x = max(w.half.y, 1e-9*math.Abs(w.centre.x))
	case flatY:
		w.half.y = max(w.half.x, 1e-9*math.Abs(w.centre.y))
	}
	return w
}

// ticks returns about so many round numbers between low and high.
func ticks(low, high float64, count int) []float64 {
	rough := (high - low) / float64(max(1, count))
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	step := 10 * power
	for _, factor := range []float64{5, 2, 1} {
		if factor*power >= rough {
			step = factor * power
		}
	}
	var found []float64
	for i := range count + 1 {
		if tick := (math.Ceil(low/step) + float64(i)) * step; tick <= high {
			found = append(found, tick)
		}
	}
	return found
}
