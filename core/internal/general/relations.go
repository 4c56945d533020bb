package general

import (
	"maps"
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
)

func (b *builder) state(g *model.General) {
	switch g.Relation {
	case model.GeneralMax:
		b.largest(term(1, g.Result), operands(g.Args, g.Constants, 1))
	case model.GeneralMin:
		b.largest(term(-1, g.Result), operands(g.Args, g.Constants, -1))
	case model.GeneralAbs, model.GeneralNormInf:
		b.largestSize(g.Result, g.Args...)
	case model.GeneralAnd, model.GeneralOr:
		b.connective(g)
	case model.GeneralNorm0:
		b.countNonzeros(g)
	case model.GeneralNorm1:
		b.sumSizes(g)
	case model.GeneralNorm2:
		b.euclidean(g)
	case model.GeneralPiecewise:
		b.piecewise(g)
	case model.GeneralIff, model.GeneralOnlyIf:
		b.equivalence(g)
	}
}

// operand is a term plus a constant.
type operand struct {
	model.Term
	constant float64
}

func operands(columns []int, constants []float64, sign float64) []operand {
	return append(
		lists.Map(columns, func(j int) operand { return operand{Term: term(sign, j)} }),
		lists.Map(constants, func(constant float64) operand { return operand{constant: sign * constant} })...)
}

// largest makes the result at least every operand, and at most one of them.
func (b *builder) largest(result model.Term, list []operand) {
	for k, chosen := range b.oneOf(len(list)) {
		minus := term(-list[k].Coef, list[k].Col)
		b.require(list[k].constant, model.Inf, result, minus)
		b.requireWhen(chosen, -model.Inf, list[k].constant, result, minus)
	}
}

// largestSize states result = max|column|. The sign of the result is implied, and stated for propagation.
func (b *builder) largestSize(result int, columns ...int) {
	if len(columns) == 0 {
		b.require(0, 0, term(1, result))
		return
	}
	b.require(0, model.Inf, term(1, result))
	b.largest(term(1, result), slices.Concat(operands(columns, nil, 1), operands(columns, nil, -1)))
}

func (b *builder) sumSizes(g *model.General) {
	sum := []model.Term{term(-1, g.Result)}
	for _, j := range g.Args {
		size := b.nonnegative()
		b.largestSize(size, j)
		sum = append(sum, term(1, size))
	}
	b.require(0, 0, sum...)
}

func (b *builder) countNonzeros(g *model.General) {
	sum := []model.Term{term(-1, g.Result)}
	for _, j := range g.Args {
		sign := b.oneOf(3)
		b.requireWhen(sign[0], -model.Inf, -model.StrictMargin, term(1, j))
		b.requireWhen(sign[1], 0, 0, term(1, j))
		b.requireWhen(sign[2], model.StrictMargin, model.Inf, term(1, j))
		sum = append(sum, term(1, sign[0].Col), term(1, sign[2].Col))
	}
	b.require(0, 0, sum...)
}

// euclidean states a cone and, as a row of its own, the reverse inequality, which is not convex.
func (b *builder) euclidean(g *model.General) {
	length := b.nonnegative()
	b.require(0, 0, term(1, g.Result), term(-1, length))
	weights := map[int]float64{length: -1}
	for _, j := range g.Args {
		weights[j]++
	}
	squares := lists.Map(slices.Sorted(maps.Keys(weights)), func(j int) model.QuadTerm { return model.QuadTerm{I: j, J: j, Coef: weights[j]} })
	b.add(model.Row{Lower: -model.Inf, Quad: squares})
	b.add(model.Row{Upper: model.Inf, Quad: squares})
}

// asBinary returns a binary equal to column j. A logical constraint holds its
// columns to 0 or 1 itself, also where their own bounds and integrality are dropped.
func (b *builder) asBinary(j int) int {
	z := b.binary()
	b.require(0, 0, term(1, j), term(-1, z))
	return z
}

// connective states the convex hull of AND: r ≤ each x, r ≥ Σx − (n − 1); or of OR: r ≥ each x, r ≤ Σx.
func (b *builder) connective(g *model.General) {
	sign, slack := 1.0, 0.0
	if g.Relation == model.GeneralAnd {
		sign, slack = -1, float64(len(g.Args)-1)
	}
	result := term(sign, b.asBinary(g.Result))
	sum := []model.Term{result}
	for _, j := range g.Args {
		minus := term(-sign, b.asBinary(j))
		b.require(0, model.Inf, result, minus)
		sum = append(sum, minus)
	}
	b.require(-model.Inf, slack, sum...)
}

// equivalence lets the result differ from its value only where the condition fails, below or above.
func (b *builder) equivalence(g *model.General) {
	z, condition := b.asBinary(g.Result), g.Condition
	if g.Relation == model.GeneralIff {
		b.requireWhen(model.Indicator{Col: z, Value: g.Value}, condition.Lower, condition.Upper, condition.Terms...)
	}
	differs := []model.Term{term(2*g.Value-1, z)} // with the ways to fail, this sums to the value
	fail := func(lower, upper float64) {
		way := b.binary()
		b.requireWhen(model.Indicator{Col: way, Value: 1}, lower, upper, condition.Terms...)
		differs = append(differs, term(1, way))
	}
	if condition.Lower > -model.Inf {
		fail(-model.Inf, condition.Lower-model.StrictMargin)
	}
	if condition.Upper < model.Inf {
		fail(condition.Upper+model.StrictMargin, model.Inf)
	}
	b.require(g.Value, g.Value, differs...)
}

// piecewise makes (x, y) a convex combination of two neighbouring breakpoints, or
// an end point plus a step along the ray beyond it. One set of order 2 over the
// first step, the weights and the last step allows just these.
func (b *builder) piecewise(g *model.General) {
	xs, ys := []model.Term{term(-1, g.Args[0])}, []model.Term{term(-1, g.Result)}
	var weights []model.Term
	set := model.Set{Name: b.nextName(), Order: 2}
	include := func(j int, x, y float64) {
		xs, ys = append(xs, term(x, j)), append(ys, term(y, j))
		set.Terms = append(set.Terms, term(float64(len(set.Terms)+1), j))
	}
	ray := func(end, inner model.Breakpoint, side model.Side, direction float64) {
		if end.X != inner.X {
			step := b.step(model.ColumnMember(g.Args[0], side), end.X, direction)
			include(step, direction, direction*(end.Y-inner.Y)/(end.X-inner.X))
		}
	}
	ray(g.Points[0], g.Points[1], model.Lower, -1)
	for _, p := range g.Points {
		weight := b.nonnegative()
		include(weight, p.X, p.Y)
		weights = append(weights, term(1, weight))
	}
	last := len(g.Points) - 1
	ray(g.Points[last], g.Points[last-1], model.Upper, 1)
	b.require(1, 1, weights...)
	b.require(0, 0, xs...)
	b.require(0, 0, ys...)
	b.Model.Sets = append(b.Model.Sets, set)
	b.credit(b.owner, model.SetMember(len(b.Model.Sets)-1))
}

// step returns a column for the distance that x goes beyond an end. Without an upper
// bound the linear relaxation would leave y free, so it gets the one that x's own
// bound implies, as a part of that member.
func (b *builder) step(bound model.Member, end, direction float64) int {
	j := b.nonnegative()
	b.Model.Columns[j].Upper = max(0, direction*(b.source.Bound(bound)-end))
	b.credit(bound, model.ColumnMember(j, model.Upper))
	return j
}
