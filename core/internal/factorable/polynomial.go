package factorable

import (
	"fmt"
	"math"
	"slices"

	"infeas/core/internal/interval"
	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/model"
	"infeas/internal/lists"
)

// polynomial has degree at most 2 in the lifted columns. Its products get their
// columns last, so that a convex form is seen whole.
type polynomial struct {
	shape.Affine
	quad []model.QuadTerm
}

func (p polynomial) isConstant() bool { return len(p.Terms) == 0 && len(p.quad) == 0 }

func constant(value float64) polynomial { return polynomial{Affine: shape.Affine{Constant: value}} }

func multiple(coef float64, column int) polynomial {
	return polynomial{Affine: shape.Single(column).Times(coef)}
}

// sum adds up polynomials.
type sum struct {
	linear shape.Sum
	quad   []model.QuadTerm
}

func (s *sum) add(weight float64, p polynomial) {
	s.linear.Add(weight, p.Affine)
	for _, q := range p.quad {
		s.quad = append(s.quad, model.QuadTerm{I: q.I, J: q.J, Coef: weight * q.Coef})
	}
}

func (s *sum) polynomial() polynomial {
	return polynomial{s.linear.Affine(), slices.Concat(shape.Blocks(s.quad, 1)...)}
}

func combination(a float64, p polynomial, b float64, q polynomial) polynomial {
	var s sum
	s.add(a, p)
	s.add(b, q)
	return s.polynomial()
}

func (l *lifter) polynomialOf(row *model.Row) polynomial {
	var s sum
	s.add(1, polynomial{shape.Affine{Terms: row.Terms}, row.Quad})
	switch {
	case row.Expr == nil:
	case row.When != nil: // its functions need a value only while it applies
		s.add(1, multiple(1, l.define(Definition{kind: conditional, expr: row.Expr, Args: row.Expr.Columns()})))
	default:
		l.addTerms(&s, 1, row.Expr)
	}
	return s.polynomial()
}

// addTerms flattens nested sums. One that is met again is lifted once and remembered.
func (l *lifter) addTerms(s *sum, weight float64, e *model.Expr) {
	switch factor, rest := e.Multiple(); {
	case rest != e:
		l.addTerms(s, weight*factor, rest)
	case e.Op() == model.OpSum && !l.summed[e]:
		l.summed[e] = true
		for _, arg := range e.Args() {
			l.addTerms(s, weight, arg)
		}
	default:
		s.add(weight, l.lift(e))
	}
}

func (l *lifter) lift(e *model.Expr) polynomial {
	p, ok := l.lifted[e]
	if !ok {
		if p, ok = l.liftOperation(e); !ok || math.IsNaN(p.Constant) {
			p = multiple(1, l.define(Definition{kind: opaque, expr: e, Args: e.Columns()}))
		}
		l.lifted[e] = p
	}
	return p
}

// liftOperation reports false for an operation that has no estimators.
func (l *lifter) liftOperation(e *model.Expr) (polynomial, bool) {
	args := e.Args()
	if _, rest := e.Multiple(); rest != e || e.Op() == model.OpSum {
		var s sum
		delete(l.summed, e)
		l.addTerms(&s, 1, e)
		return s.polynomial(), true
	}
	if f, ok := interval.FunctionOf(e); ok {
		return l.liftFunction(f, l.lift(args[0])), true
	}
	switch e.Op() {
	case model.OpConstant:
		return constant(e.Value()), true
	case model.OpVariable:
		return multiple(1, e.Col()), true
	case model.OpProduct:
		return l.liftProduct(l.lift(args[0]), l.lift(args[1])), true
	case model.OpQuotient:
		return l.liftQuotient(l.affine(l.lift(args[0])), l.affine(l.lift(args[1]))), true
	case model.OpPower:
		return l.liftPower(l.lift(args[0]), l.lift(args[1]))
	case model.OpMin, model.OpMax:
		return l.liftExtreme(e), true
	default:
		return polynomial{}, false
	}
}

func (l *lifter) liftPower(base, exponent polynomial) (polynomial, bool) {
	switch {
	case exponent.isConstant() && exponent.Constant == 0:
		return constant(1), true
	case exponent.isConstant() && exponent.Constant == 1:
		return base, true
	case exponent.isConstant():
		return l.liftFunction(interval.Function{Op: model.OpPower, Exponent: exponent.Constant}, base), true
	case base.isConstant() && base.Constant > 0:
		return l.liftFunction(interval.Function{Op: model.OpExp}, l.liftProduct(constant(math.Log(base.Constant)), exponent)), true
	default:
		return polynomial{}, false
	}
}

// liftExtreme uses max(a, b) = (a + b + |a − b|)/2, and likewise for min.
func (l *lifter) liftExtreme(e *model.Expr) polynomial {
	half := 0.5
	if e.Op() == model.OpMin {
		half = -half
	}
	extreme := l.lift(e.Args()[0])
	for _, arg := range e.Args()[1:] {
		next := l.lift(arg)
		distance := l.liftFunction(interval.Function{Op: model.OpAbs}, combination(1, extreme, -1, next))
		extreme = multiple(1, l.column(l.affine(combination(0.5, combination(1, extreme, 1, next), half, distance))))
	}
	return extreme
}

var square = interval.Function{Op: model.OpPower, Exponent: 2}

func (l *lifter) liftFunction(f interval.Function, p polynomial) polynomial {
	if f.Op == model.OpSqrt {
		f = interval.Function{Op: model.OpPower, Exponent: 0.5}
	}
	a := l.affine(p)
	switch {
	case len(a.Terms) == 0:
		return constant(f.Op.Of(a.Constant, f.Exponent))
	case f == square:
		scale, x := l.scaledColumn(a)
		return polynomial{quad: []model.QuadTerm{{I: x, J: x, Coef: scale * scale}}}
	case f.Op == model.OpPower && len(a.Terms) == 1 && a.Constant == 0 && a.Terms[0].Coef > 0:
		return multiple(f.At(a.Terms[0].Coef), l.apply(univariate, f, a.Terms[0].Col))
	}
	before := len(l.Model.Columns)
	w := l.apply(univariate, f, l.column(a))
	if f.Op == model.OpPower && f.Exponent == 0.5 && w >= before {
		l.addNorm(p, w)
	}
	return multiple(1, w)
}

// liftProduct multiplies out factors of one column each, which lets rows share their products.
func (l *lifter) liftProduct(p, q polynomial) polynomial {
	if p.isConstant() || q.isConstant() {
		if q.isConstant() {
			p, q = q, p
		}
		return combination(p.Constant, q, 0, polynomial{})
	}
	a, b := l.oneColumnEach(l.affine(p), l.affine(q))
	product := combination(b.Constant, polynomial{Affine: a}, a.Constant, polynomial{Affine: shape.Affine{Terms: b.Terms}})
	if len(a.Terms) > 0 && len(b.Terms) > 0 {
		x, y := a.Terms[0], b.Terms[0]
		product.quad = []model.QuadTerm{{I: min(x.Col, y.Col), J: max(x.Col, y.Col), Coef: x.Coef * y.Coef}}
	}
	return product
}

func (l *lifter) oneColumnEach(a, b shape.Affine) (shape.Affine, shape.Affine) {
	if len(a.Terms) <= 1 && len(b.Terms) <= 1 || len(a.Terms) == 0 || len(b.Terms) == 0 {
		return a, b
	}
	return multiple(l.scaledColumn(a)).Affine, multiple(l.scaledColumn(b)).Affine
}

// liftQuotient writes (k·b + c)/b as k + c/b, which is convex or concave.
func (l *lifter) liftQuotient(a, b shape.Affine) polynomial {
	if len(b.Terms) == 0 {
		return l.liftProduct(polynomial{Affine: a}, constant(model.OpQuotient.Of(1, b.Constant)))
	}
	k := 0.0
	if len(a.Terms) > 0 && a.Terms[0].Col == b.Terms[0].Col {
		k = a.Terms[0].Coef / b.Terms[0].Coef
	}
	scale, y := l.scaledColumn(b)
	if rest := combination(1, polynomial{Affine: a}, -k, polynomial{Affine: b}); rest.isConstant() {
		reciprocal := l.apply(univariate, interval.Function{Op: model.OpPower, Exponent: -1}, y)
		return combination(1, constant(k), rest.Constant/scale, multiple(1, reciprocal))
	}
	above, x := l.scaledColumn(a)
	return multiple(above/scale, l.apply(quotient, interval.Function{}, x, y))
}

// scaledColumn returns a column and the factor that makes it equal to a, which is not constant.
func (l *lifter) scaledColumn(a shape.Affine) (factor float64, column int) {
	factor = numeric.LargestCoef(a.Terms)
	factor = math.Copysign(factor, a.Terms[0].Coef)
	scaled := lists.Map(a.Terms, func(t model.Term) model.Term { return model.Term{Col: t.Col, Coef: t.Coef / factor} })
	return factor, l.column(shape.Affine{Terms: scaled, Constant: a.Constant / factor})
}

// definingRow names the rows that tie auxiliary columns together. No file can hold the name.
const definingRow = "\x00"

// column returns a column that equals a.
func (l *lifter) column(a shape.Affine) int {
	if len(a.Terms) == 1 && a.Terms[0].Coef == 1 && a.Constant == 0 {
		return a.Terms[0].Col
	}
	key := operation{sum: fmt.Sprint(a.Terms, a.Constant+0)}
	if j, ok := l.columnOf[key]; ok {
		return j
	}
	if !moderate(a) {
		return l.define(Definition{kind: unrelated})
	}
	j := l.define(Definition{kind: linear, sum: a, Args: lists.Map(a.Terms, func(t model.Term) int { return t.Col })})
	terms := append(a.Times(-1).Terms, model.Term{Col: j, Coef: 1})
	l.Model.Rows = append(l.Model.Rows, model.Row{Name: definingRow, Terms: terms, Lower: a.Constant, Upper: a.Constant})
	l.columnOf[key] = j
	return j
}
