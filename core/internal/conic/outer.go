package conic

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// Outer is a linear outer approximation of a model with quadratic terms.
//
// Each convex part is written as a sum of squares, and each square gets a
// column that tangents bound from below; that needs far fewer tangents than
// cutting the sum as a whole. Every other product gets a column between its
// McCormick envelopes.
type Outer struct {
	source, master *model.Model
	groups         []group
	products       []product
	productOf      map[[2]int]int
	aliases        []alias
	convex         bool
}

// group is a sum of squares, each with a column z ≥ leg²/Head in the master.
type group struct {
	cone  shape.Cone
	first int // the column of the first leg; the others follow
	// member is the side of a row that the squares belong to, and row is its
	// place in the master. Squares that belong to no one side have row −1.
	member model.Member
	row    int
}

// product is a column of the master that stands for xᵢ·xⱼ.
type product struct{ i, j, column int }

// alias is a column of the master that equals a long leg, and keeps its tangents short.
type alias struct {
	leg    shape.Affine
	column int
}

const longestLeg = 3

// NewOuter returns the approximation of m, with no tangents yet.
func NewOuter(m *model.Model) *Outer {
	o := newOuter(m)
	o.master.Rows = append(o.master.Rows, o.envelopes()...)
	return o
}

// newOuter leaves out the envelopes, which depend on the bounds.
func newOuter(m *model.Model) *Outer {
	o := &Outer{source: m, master: m.Clone(), productOf: map[[2]int]int{}, convex: true}
	for i := range m.Rows {
		if len(m.Rows[i].Quad) > 0 {
			o.liftRow(i)
		}
	}
	o.master.Quad = nil
	for _, t := range o.liftSum(m.Quad, numeric.Sense(m), group{row: -1}) {
		o.master.Columns[t.Col].Cost += t.Coef
	}
	return o
}

// Master returns the linear model. The columns and rows of the original come
// first, in their places, and all that is discrete about it is kept.
func (o *Outer) Master() *model.Model { return o.master }

// Convex reports whether tangents alone can make the master exact.
func (o *Outer) Convex() bool { return o.convex }

func (o *Outer) liftRow(i int) {
	source := &o.source.Rows[i]
	sides := sidesOf(o.source, i)
	terms := slices.Clone(source.Terms)
	o.master.Rows[i].Quad = nil
	for _, k := range sides {
		cone, ok := shape.Recognise(o.source, k)
		switch {
		case ok && len(sides) == 1:
			row := o.liftCone(cone, k, i)
			o.master.Rows[i] = row
		case ok:
			o.master.Rows = append(o.master.Rows, model.Row{})
			place := len(o.master.Rows) - 1
			row := o.liftCone(cone, k, place)
			o.master.Rows[place] = row
		case len(sides) == 1:
			terms = append(terms, o.liftSum(source.Quad, shape.Sign(k.Side), group{member: k, row: i})...)
			o.master.Rows[i].Terms = terms
		}
	}
	if len(sides) == 2 {
		for _, block := range shape.Blocks(source.Quad, 1) {
			terms = append(terms, o.liftProducts(block, 1)...)
		}
		o.master.Rows[i].Terms = terms
	}
}

// liftCone returns the row Σ z ≤ Tail, for the given place in the master.
func (o *Outer) liftCone(cone shape.Cone, k model.Member, place int) model.Row {
	excess := cone.Tail.Times(-1)
	excess.Terms = append(excess.Terms, o.liftSquares(group{cone: cone, member: k, row: place}, 1)...)
	row := excess.AtMostZero(k.Side)
	row.Name, row.When = o.source.Rows[k.Index].Name, o.source.Rows[k.Index].When
	return row
}

// liftSum returns linear terms for a quadratic form that must be small when multiplied by sign.
func (o *Outer) liftSum(quad []model.QuadTerm, sign float64, squares group) []model.Term {
	var terms []model.Term
	squares.cone.Head.Constant = 1
	for _, block := range shape.Blocks(quad, sign) {
		if legs, ok := shape.Squares(block); ok {
			squares.cone.Legs = append(squares.cone.Legs, legs...)
		} else {
			terms = append(terms, o.liftProducts(block, sign)...)
		}
	}
	return append(terms, o.liftSquares(squares, sign)...)
}

func (o *Outer) liftSquares(g group, coef float64) []model.Term {
	g.cone.Legs = slices.Clone(g.cone.Legs)
	for k, leg := range g.cone.Legs {
		if len(leg.Terms) > longestLeg {
			column := o.addColumn(-model.Inf)
			terms := append(leg.Times(-1).Terms, model.Term{Col: column, Coef: 1})
			o.master.Rows = append(o.master.Rows, model.Row{Terms: terms, Lower: leg.Constant, Upper: leg.Constant})
			o.aliases = append(o.aliases, alias{leg, column})
			g.cone.Legs[k] = shape.Single(column)
		}
	}
	g.first = len(o.master.Columns)
	terms := lists.Of(len(g.cone.Legs), func(int) model.Term { return model.Term{Col: o.addColumn(0), Coef: coef} })
	o.groups = append(o.groups, g)
	return terms
}

func (o *Outer) liftProducts(block []model.QuadTerm, factor float64) []model.Term {
	o.convex = false
	return lists.Map(block, func(q model.QuadTerm) model.Term {
		column, ok := o.productOf[[2]int{q.I, q.J}]
		if !ok {
			if q.I == q.J {
				square := shape.Cone{Legs: []shape.Affine{shape.Single(q.I)}, Head: shape.Affine{Constant: 1}}
				column = o.liftSquares(group{cone: square, row: -1}, 1)[0].Col
			} else {
				column = o.addColumn(-model.Inf)
			}
			o.productOf[[2]int{q.I, q.J}] = column
			o.products = append(o.products, product{q.I, q.J, column})
		}
		return model.Term{Col: column, Coef: factor * q.Coef}
	})
}

func (o *Outer) addColumn(lower float64) int {
	o.master.Columns = append(o.master.Columns, model.Column{Lower: lower, Upper: model.Inf})
	return len(o.master.Columns) - 1
}

// Lift returns the master's point that corresponds to a point of the model.
func (o *Outer) Lift(x []float64) []float64 {
	lifted := make([]float64, len(o.master.Columns))
	copy(lifted, x[:len(o.source.Columns)])
	for _, a := range o.aliases {
		lifted[a.column] = a.leg.At(x)
	}
	for _, p := range o.products {
		lifted[p.column] = x[p.i] * x[p.j]
	}
	for _, g := range o.groups {
		if head := g.cone.Head.At(x); head > 0 {
			for k, leg := range g.cone.Legs {
				value := leg.At(lifted)
				lifted[g.first+k] = value * value / head
			}
		}
	}
	return lifted
}

// envelopes returns McCormick's inequalities for every product over the columns' bounds:
// (xᵢ − a)(xⱼ − b) has a known sign at each corner (a, b).
func (o *Outer) envelopes() []model.Row {
	var rows []model.Row
	for _, p := range o.products {
		x, y := &o.source.Columns[p.i], &o.source.Columns[p.j]
		corners := []struct{ a, b, sign float64 }{{x.Lower, y.Lower, -1}, {x.Upper, y.Upper, -1}, {x.Lower, y.Upper, 1}, {x.Upper, y.Lower, 1}}
		if p.i == p.j {
			corners = corners[:3]
		}
		for _, c := range corners {
			if max(math.Abs(c.a), math.Abs(c.b)) <= numeric.EnvelopeLargestSlope {
				var sum shape.Sum
				sum.Add(c.sign, shape.Affine{
					Terms:    []model.Term{{Col: p.column, Coef: 1}, {Col: p.i, Coef: -c.b}, {Col: p.j, Coef: -c.a}},
					Constant: c.a * c.b,
				})
				rows = append(rows, sum.Affine().AtMostZero(model.Upper))
			}
		}
	}
	return rows
}

// sidesOf returns the sides that row i has.
func sidesOf(m *model.Model, i int) []model.Member {
	return lists.Keep(member.Bounds(model.KindRow, i), m.Has)
}
