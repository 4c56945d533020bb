package factorable

import (
	"math"
	"slices"

	"infeas/core/internal/interval"
	"infeas/core/internal/shape"
	"infeas/core/model"
	"infeas/internal/lists"
)

// fewProducts is the size up to which a convex form keeps its products beside its
// squares. They add the bounds and the integrality of its columns to the relaxation.
const fewProducts = 6

// affine is linearise for a polynomial that may be bounded on both sides.
func (l *lifter) affine(p polynomial) shape.Affine { return l.linearise(p, [2]bool{true, true}) }

// linearise gives the products of p their columns. sides says from where p is bounded.
func (l *lifter) linearise(p polynomial, sides [2]bool) shape.Affine {
	if len(p.quad) == 0 {
		return p.Affine
	}
	var s shape.Sum
	s.Add(1, p.Affine)
	for _, block := range shape.Blocks(p.quad, 1) {
		if q := block[0]; len(block) == 1 && q.I == q.J && l.ranges[q.I].Width() == model.Inf {
			block = l.completeSquare(q, p.Terms, &s)
		}
		s.Add(1, l.lineariseBlock(block, sides))
	}
	return s.Affine()
}

// completeSquare writes a·x² + b·x as a·(x + h)² − a·h², of which s gets all but the
// square. Intervals can then bound x, which they cannot while it occurs twice.
func (l *lifter) completeSquare(q model.QuadTerm, terms []model.Term, s *shape.Sum) []model.QuadTerm {
	const largestShift = 1e4
	place, found := slices.BinarySearchFunc(terms, q.I, func(t model.Term, j int) int { return t.Col - j })
	if found && !l.Model.Columns[q.I].Integer && math.Abs(terms[place].Coef) <= largestShift*math.Abs(q.Coef) {
		shifted := shape.Single(q.I)
		shifted.Constant = terms[place].Coef / (2 * q.Coef)
		s.Add(-1, shape.Affine{Terms: terms[place : place+1], Constant: q.Coef * shifted.Constant * shifted.Constant})
		q.I = l.column(shifted)
		q.J = q.I
	}
	return []model.QuadTerm{q}
}

// lineariseBlock writes a convex form as a sum of squares, whose tangents are
// exact where the envelopes of its products are not.
func (l *lifter) lineariseBlock(block []model.QuadTerm, sides [2]bool) shape.Affine {
	for side, bounded := range sides {
		sign := shape.Sign(model.Side(side))
		if !bounded || len(block) == 1 {
			continue
		}
		legs, convex := shape.Squares(shape.Blocks(block, sign)[0])
		if !convex {
			continue
		}
		squares := l.squares(legs)
		if !sides[1-side] && len(block) > fewProducts {
			return squares.Times(sign)
		}
		var excess shape.Sum
		excess.Add(1, squares)
		excess.Add(-sign, l.products(block))
		if link := excess.Affine(); moderate(link) {
			l.Model.Rows = append(l.Model.Rows, link.AtMostZero(model.Upper))
		}
	}
	return l.products(block)
}

func (l *lifter) squares(legs []shape.Affine) shape.Affine {
	var s shape.Sum
	for _, leg := range legs {
		slices.SortFunc(leg.Terms, func(a, b model.Term) int { return a.Col - b.Col })
		scale, x := l.scaledColumn(leg)
		s.Add(scale*scale, shape.Single(l.apply(univariate, square, x)))
	}
	return s.Affine()
}

func (l *lifter) products(block []model.QuadTerm) shape.Affine {
	return shape.Affine{Terms: lists.Map(block, func(q model.QuadTerm) model.Term {
		if q.I == q.J {
			return model.Term{Col: l.apply(univariate, square, q.I), Coef: q.Coef}
		}
		return model.Term{Col: l.apply(product, interval.Function{}, q.I, q.J), Coef: q.Coef}
	})}
}

// cone is a second-order cone that the model implies, although its terms are not all convex.
type cone struct {
	shape.Cone
	premises []model.Member
}

// addCones notes each side of row i, lower ≤ p ≤ upper, that is a cone.
func (l *lifter) addCones(p polynomial, lower, upper float64, i int) {
	for side, bound := range [...]float64{lower, upper} {
		if bound*shape.Sign(model.Side(side)) < model.Inf {
			l.addCone(p, bound, model.Side(side), model.RowMember(i, model.Side(side)))
		}
	}
}

// addNorm notes the cone p ≤ w² if w = √p is a norm.
func (l *lifter) addNorm(p polynomial, w int) {
	l.Model.Columns[w].Lower = 0
	p.quad = append(slices.Clip(p.quad), model.QuadTerm{I: w, J: w, Coef: -1})
	l.addCone(p, 0, model.Upper, l.premise...)
}

func (l *lifter) addCone(p polynomial, bound float64, side model.Side, premises ...model.Member) {
	row := model.Row{Terms: p.Terms, Quad: p.quad, Lower: bound - p.Constant, Upper: bound - p.Constant}
	if len(p.quad) == 0 || !moderate(p.Affine) {
		return
	}
	found, ok := shape.Recognise(&model.Model{Columns: l.Model.Columns, Rows: []model.Row{row}}, model.RowMember(0, side))
	if ok && len(found.Head.Terms) > 0 {
		l.cones = append(l.cones, cone{found, slices.Concat(premises, found.Needs)})
	}
}

// ConeTangents returns for each cone the tangent that faces x. They are valid everywhere.
func (l *Lifting) ConeTangents(x []float64) []Cut {
	cuts := make([]Cut, 0, len(l.cones))
	for k := range l.cones {
		c := &l.cones[k]
		row := c.Tangent(c.Touching(c.Slopes(x)), model.Upper)
		if cut := (Cut{Terms: row.Terms, Limit: row.Upper, Premises: c.premises}); cut.usable() {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}
