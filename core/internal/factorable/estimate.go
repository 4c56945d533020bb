package factorable

import (
	"math"
	"slices"

	"infeas/core/internal/interval"
	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/model"
)

// Cut is the inequality Terms ≤ Limit over the lifted columns.
type Cut struct {
	Terms []model.Term
	Limit float64
	// Bounds lists the sides of the box within which it holds, as members of columns.
	Bounds []model.Member
	// Premises lists the members that it rests on besides.
	Premises []model.Member
}

// Excess returns how far x passes the cut.
func (c *Cut) Excess(x []float64) float64 { return shape.Affine{Terms: c.Terms}.At(x) - c.Limit }

// usable reports whether the simplex method can work with the cut's numbers.
func (c *Cut) usable() bool {
	return math.Abs(c.Limit) < numeric.EnvelopeLargestLimit &&
		!slices.ContainsFunc(c.Terms, func(t model.Term) bool { return !(math.Abs(t.Coef) <= numeric.EnvelopeLargestSlope) })
}

// Estimate returns the linear inequality that best enforces one side of the
// definition at x, and holds throughout the box. integer says whether a
// column takes only whole values. It reports false if there is none.
func (d *Definition) Estimate(side model.Side, x []float64, box Box, integer func(j int) bool) (Cut, bool) {
	var cut Cut
	ok := false
	switch d.kind {
	case product:
		cut, ok = mcCormick(d.Col, d.Args[0], d.Args[1], side, x, box)
	case quotient: // w = x/y is x = w·y, and a smaller w·y needs a larger x
		if x[d.Args[1]] > 0 || x[d.Args[1]] == 0 && box(d.Args[1]).High > 0 {
			side = model.Upper - side
		}
		cut, ok = mcCormick(d.Args[0], d.Col, d.Args[1], side, x, box)
	case univariate:
		cut, ok = d.estimateFunction(side, x, box(d.Args[0]), integer(d.Args[0]))
	}
	cut.Terms = slices.DeleteFunc(cut.Terms, func(t model.Term) bool { return t.Coef == 0 })
	cut.Premises = append(cut.Premises, d.Premise...)
	return cut, ok && cut.usable()
}

// mcCormick bounds a side of z = x·y. At each corner (a, b) of the box, (x − a)(y − b) has a known sign.
func mcCormick(z, x, y int, side model.Side, at []float64, box Box) (best Cut, found bool) {
	sign := shape.Sign(side)
	for _, ofX := range [...]model.Side{model.Lower, model.Upper} {
		ofY := ofX ^ side
		a, b := end(box(x), ofX), end(box(y), ofY)
		cut := Cut{
			Terms:  []model.Term{{Col: z, Coef: sign}, {Col: x, Coef: -sign * b}, {Col: y, Coef: -sign * a}},
			Limit:  -sign*a*b + numeric.NoiseShare*math.Abs(a*b),
			Bounds: []model.Member{model.ColumnMember(x, ofX), model.ColumnMember(y, ofY)},
		}
		if z != y && cut.usable() && (!found || cut.Excess(at) > best.Excess(at)) {
			best, found = cut, true
		}
	}
	return best, found
}

func end(reach interval.Interval, side model.Side) float64 {
	if side == model.Lower {
		return reach.Low
	}
	return reach.High
}

// curve is sign·f, which is to be estimated from below.
type curve struct {
	interval.Function
	sign float64
}

func (c curve) at(x float64) float64    { return c.sign * c.At(x) }
func (c curve) slope(x float64) float64 { return c.sign * c.Slope(x) }

func (c curve) curvature(reach interval.Interval) int {
	return int(c.sign) * c.Curvature(reach.Meet(c.Domain()))
}

// line is slope·x + offset.
type line struct{ slope, offset float64 }

// through returns the line with a slope that passes just below the curve at x.
func (c curve) through(x, slope float64) line {
	value := c.at(x)
	return line{slope, value - slope*x - numeric.PaddingShare*(math.Abs(value)+math.Abs(slope*x))}
}

func (c curve) secant(a, b float64) line {
	slope := 0.0
	if a < b {
		slope = (c.at(b) - c.at(a)) / (b - a)
	}
	return line{slope, min(c.through(a, slope).offset, c.through(b, slope).offset)}
}

func (d *Definition) estimateFunction(side model.Side, x []float64, bounds interval.Interval, integer bool) (Cut, bool) {
	c, j := curve{d.function, -shape.Sign(side)}, d.Args[0]
	reach := bounds.Meet(c.Domain())
	if reach.IsEmpty() {
		return Cut{}, false
	}
	cut := Cut{Bounds: []model.Member{model.ColumnMember(j, model.Lower), model.ColumnMember(j, model.Upper)}}
	var below line
	switch at := reach.Clamp(x[j]); c.curvature(reach) {
	case 1:
		below = c.tangent(at, x[d.Col], reach)
		const largestChord = 1e6 // further out, rounding spoils the slope between neighbours
		if whole := math.Floor(at); integer && math.Abs(whole) < largestChord && whole >= reach.Low && whole+1 <= reach.High && whole < at && !math.IsInf(c.at(whole)+c.at(whole+1), 0) {
			// No whole number lies under the chord between two neighbours.
			below, cut.Premises = c.secant(whole, whole+1), []model.Member{model.ColumnMember(j, model.Integer)}
		}
		cut.Bounds = c.boundsForConvexity(j, reach)
	case -1:
		below = c.secant(reach.Low, reach.High)
	default:
		below = c.support(at, reach)
	}
	cut.Terms, cut.Limit = []model.Term{{Col: d.Col, Coef: -c.sign}, {Col: j, Coef: below.slope}}, -below.offset
	return cut, true
}

// tangent touches a convex curve at x. Where that is very steep, as near a pole,
// it touches where the function has the value w instead, which cuts off (x, w) too.
func (c curve) tangent(x, w float64, reach interval.Interval) line {
	const steep = 1e3
	if !(math.Abs(c.slope(x)) <= steep) {
		level := c.Preimage(interval.Point(w), reach)
		if other := level.Clamp(x); !level.IsEmpty() && !(math.Abs(c.slope(x)) <= steep*math.Abs(c.slope(other))) {
			x = other
		}
	}
	return c.through(x, c.slope(x))
}

// boundsForConvexity returns the fewest sides of the range that keep the curve convex.
func (c curve) boundsForConvexity(j int, reach interval.Interval) []model.Member {
	lower, upper := model.ColumnMember(j, model.Lower), model.ColumnMember(j, model.Upper)
	switch {
	case c.curvature(interval.Entire) > 0:
		return nil
	case c.curvature(interval.Interval{Low: reach.Low, High: model.Inf}) > 0:
		return []model.Member{lower}
	case c.curvature(interval.Interval{Low: -model.Inf, High: reach.High}) > 0:
		return []model.Member{upper}
	default:
		return []model.Member{lower, upper}
	}
}

// support returns a line below a curve that has inflections, as high at x as
// it can find. The slope is a guess, and the offset makes it valid.
func (c curve) support(x float64, reach interval.Interval) line {
	inflections, ok := c.Inflections(reach)
	if !ok || reach.Width() == model.Inf {
		return line{offset: -model.Inf}
	}
	ends := slices.Concat([]float64{reach.Low}, inflections, []float64{reach.High})
	best := line{offset: -model.Inf}
	for _, slope := range [...]float64{c.slope(x), c.hullSlope(x, reach)} {
		if found := (line{slope, c.leastOffset(slope, ends)}); found.slope*x+found.offset > best.slope*x+best.offset {
			best = found
		}
	}
	return best
}

// hullSlope returns the slope at x of the lower convex hull of some points of the curve.
func (c curve) hullSlope(x float64, reach interval.Interval) float64 {
	const steps = 24
	type point struct{ x, y float64 }
	slope := func(a, b point) float64 { return (b.y - a.y) / (b.x - a.x) }
	hull := make([]point, 0, steps+1)
	for k := range steps + 1 {
		next := point{x: reach.Clamp(reach.Low + reach.Width()*float64(k)/steps)}
		next.y = c.at(next.x)
		for last := len(hull) - 1; last > 0 && slope(hull[last-1], hull[last]) >= slope(hull[last], next); last-- {
			hull = hull[:last]
		}
		hull = append(hull, next)
	}
	right := 1
	for right < len(hull)-1 && hull[right].x < x {
		right++
	}
	return slope(hull[right-1], hull[right])
}

// leastOffset returns a lower bound on curve − slope·x. Between two ends the curve is
// concave, and then least at an end, or convex, and then above its tangent near the minimum.
func (c curve) leastOffset(slope float64, ends []float64) float64 {
	const bisections = 20
	least := c.through(ends[0], slope).offset
	for k, high := range ends[1:] {
		low := ends[k]
		if least = min(least, c.through(high, slope).offset); !(c.slope(low) < slope && slope < c.slope(high)) {
			continue
		}
		for range bisections {
			if middle := (low + high) / 2; c.slope(middle) < slope {
				low = middle
			} else {
				high = middle
			}
		}
		least = min(least, c.through(low, slope).offset-(slope-c.slope(low))*(high-low))
	}
	return least
}
