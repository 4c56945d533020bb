package shape

import (
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/lists"
)

// Cone is the convex set Σ leg² ≤ Head·Tail, with Head, Tail ≥ 0. A convex
// quadratic row has Head 1, and a plain second-order cone has Head = Tail.
type Cone struct {
	Legs       []Affine
	Head, Tail Affine
	// Needs lists the bounds that keep Head and Tail from turning negative.
	// Without them the row would also admit the cone's mirror image.
	Needs []model.Member
}

// Recognise returns a side of a quadratic row as a cone, if it is one.
func Recognise(m *model.Model, k model.Member) (Cone, bool) {
	row := &m.Rows[k.Index]
	var cone Cone
	var concave []model.QuadTerm
	for _, block := range Blocks(row.Quad, Sign(k.Side)) {
		if legs, ok := Squares(block); ok {
			cone.Legs = append(cone.Legs, legs...)
		} else {
			concave = append(concave, block...)
		}
	}
	linear := excess(row, k.Side)
	if len(concave) == 0 {
		cone.Head, cone.Tail = Affine{Constant: 1}, linear.Times(-1)
		return cone, true
	}
	ok := len(concave) == 1 && cone.complete(concave[0], linear) && cone.orient(m)
	return cone, ok
}

// complete absorbs the linear part into the legs and the one product that is
// not convex. What remains must be a constant that can be one more leg.
func (c *Cone) complete(product model.QuadTerm, linear Affine) bool {
	var rest Sum
	rest.Add(1, linear)
	for k := range c.Legs {
		half := rest.eliminate(c.Legs[k]) / 2
		c.Legs[k].Constant = half
		rest.Add(-half*half, Affine{Constant: 1})
	}
	root := math.Sqrt(math.Abs(product.Coef))
	c.Head = Affine{Terms: []model.Term{{Col: product.I, Coef: root}}}
	c.Tail = Affine{Terms: []model.Term{{Col: product.J, Coef: -product.Coef / root}}}
	// −(h+a)(t+b) = −ht − bh − at − ab
	b, a := -rest.eliminate(c.Head), -rest.eliminate(c.Tail)
	if product.I == product.J {
		a, b = (a+b)/2, (a+b)/2
	}
	c.Head.Constant, c.Tail.Constant = a, b
	rest.Add(a*b, Affine{Constant: 1})
	if len(rest.Affine().Terms) > 0 {
		return false
	}
	if rest.constant.vanishes() {
		return true
	}
	c.Legs = append(c.Legs, Affine{Constant: math.Sqrt(max(rest.constant.value, 0))})
	return rest.constant.value > 0
}

// orient finds the bounds that give Head and Tail one sign, and makes that sign positive.
func (c *Cone) orient(m *model.Model) bool {
	for _, sign := range [...]float64{1, -1} {
		head, tail := c.Head.Times(sign), c.Tail.Times(sign)
		headBound, headOK := keepsPositive(m, head)
		tailBound, tailOK := keepsPositive(m, tail)
		if headOK && tailOK {
			c.Head, c.Tail, c.Needs = head, tail, []model.Member{headBound}
			if tailBound != headBound {
				c.Needs = append(c.Needs, tailBound)
			}
			return true
		}
	}
	return false
}

// keepsPositive returns the bound at which a function of one column is least,
// and whether the function is at least 0 there.
func keepsPositive(m *model.Model, a Affine) (model.Member, bool) {
	bound := model.ColumnMember(a.Terms[0].Col, model.Lower)
	if a.Terms[0].Coef < 0 {
		bound.Side = model.Upper
	}
	return bound, a.Terms[0].Coef*m.Bound(bound)+a.Constant >= -numeric.NoiseShare*math.Abs(a.Constant)
}

// Slopes returns the slope for each leg of the tangent that touches the cone
// at x, or at the point of its surface that faces x.
func (c *Cone) Slopes(x []float64) []float64 {
	slopes, squares := make([]float64, len(c.Legs)), 0.0
	for k, leg := range c.Legs {
		slopes[k] = leg.At(x)
		squares += slopes[k] * slopes[k]
	}
	if len(c.Head.Terms) == 0 || squares == 0 {
		return slopes
	}
	// Raise Head and Tail alike until their product is the sum of squares.
	lead := c.Head.At(x) - c.Tail.At(x)
	head := (math.Sqrt(lead*lead+4*squares) + math.Abs(lead)) / 2
	if lead < 0 {
		head = squares / head
	}
	return lists.Map(slopes, func(slope float64) float64 { return slope / head })
}

// Touching returns slopes whose tangent is parallel to that of the given ones,
// and touches the set. Only a ball or a plain cone leaves room for that: there
// the slopes must lie on a sphere.
func (c *Cone) Touching(slopes []float64) []float64 {
	centre, squaredRadius := make([]float64, len(slopes)), 1.0
	if len(c.Head.Terms) == 0 {
		var rest Sum
		rest.Add(1, c.Tail)
		squaredRadius = c.Tail.Constant
		for k, leg := range c.Legs {
			centre[k] = rest.eliminate(leg) / 2
			squaredRadius += centre[k] * centre[k]
		}
		if len(rest.Affine().Terms) > 0 {
			return slopes
		}
	} else if c.Head.Terms[0].Col != c.Tail.Terms[0].Col {
		return slopes
	}
	squaredDistance := 0.0
	for k, slope := range slopes {
		squaredDistance += (slope - centre[k]) * (slope - centre[k])
	}
	if squaredRadius <= 0 || squaredDistance == 0 {
		return slopes
	}
	for k, slope := range slopes {
		centre[k] += (slope - centre[k]) * math.Sqrt(squaredRadius/squaredDistance)
	}
	return centre
}

// Tangent returns Σ (2τ·leg − τ²·Head) ≤ Tail for slopes τ, as a row with a
// bound on the given side. It holds since leg²/Head ≥ 2τ·leg − τ²·Head.
func (c *Cone) Tangent(slopes []float64, side model.Side) model.Row {
	var sum Sum
	for k, slope := range slopes {
		sum.Add(2*slope, c.Legs[k])
		sum.Add(-slope*slope*(1+numeric.PaddingShare), c.Head)
	}
	sum.Add(-1, c.Tail)
	return sum.Affine().AtMostZero(side)
}

// Implies reports whether every point of the cone meets the given side of a
// linear row, in the scale of [Cone.Tangent]. It writes the row as
// Σ α·leg − β·Head ≤ Tail, which holds on the cone exactly when Σ α² ≤ 4β.
func (c *Cone) Implies(row *model.Row, side model.Side) bool {
	var rest Sum
	rest.Add(1, excess(row, side))
	rest.Add(1, c.Tail)
	needed, constantLeg := 0.0, 0.0
	for _, leg := range c.Legs {
		if len(leg.Terms) == 0 {
			constantLeg = leg.Constant
			continue
		}
		alpha := rest.eliminate(leg)
		needed += alpha * alpha / 4
	}
	beta, size := -rest.constant.value, rest.constant.size
	if len(c.Head.Terms) > 0 {
		beta = -rest.eliminate(c.Head)
		size = rest.coefs[c.Head.Terms[0].Col].size / math.Abs(c.Head.Terms[0].Coef)
		if rest.constant.value > 0 && (constantLeg > 0 || !rest.constant.vanishes()) {
			alpha := rest.constant.value / constantLeg
			needed += alpha * alpha / 4
		}
	}
	return len(rest.Affine().Terms) == 0 && needed <= beta+numeric.PaddingShare*size && !math.IsInf(size, 0)
}
