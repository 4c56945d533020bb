package format

import (
	"cmp"
	"math"

	"infeas/core/model"
)

// nlDeepest limits the nesting of an expression, defined variables included.
const nlDeepest = 10_000

// nlOperators maps the format's codes to the operators that a model has.
var nlOperators = map[int]model.Op{
	2: model.OpProduct, 3: model.OpQuotient, 4: model.OpRemainder, 5: model.OpPower,
	11: model.OpMin, 12: model.OpMax, 13: model.OpFloor, 14: model.OpCeil, 15: model.OpAbs, 16: model.OpNegate,
	20: model.OpOr, 21: model.OpAnd, 22: model.OpLess, 23: model.OpLessEqual, 24: model.OpEqual, 34: model.OpNot, 35: model.OpIf,
	37: model.OpTanh, 38: model.OpTan, 39: model.OpSqrt, 40: model.OpSinh, 41: model.OpSin, 42: model.OpLog10, 43: model.OpLog,
	44: model.OpExp, 45: model.OpCosh, 46: model.OpCos, 47: model.OpAtanh, 48: model.OpAtan2, 49: model.OpAtan,
	50: model.OpAsinh, 51: model.OpAsin, 52: model.OpAcosh, 53: model.OpAcos, 54: model.OpSum,
}

// The codes that are read as other operators.
const (
	nlPlus, nlMinus, nlLess              = 0, 1, 6
	nlAtLeast, nlGreater, nlUnequal      = 28, 29, 30
	nlPiecewise                          = 64
	nlPowerOf, nlSquare, nlConstantToThe = 76, 77, 78
	nlLogistic, nlSignedPower            = 79, 80
	nlList                               = -1
)

// nlRefused names the operators that a model cannot hold, with their numbers of arguments.
var nlRefused = map[int]struct {
	name  string
	arity int
}{
	55: {"div", 2}, 56: {"precision", 2}, 57: {"round", 2}, 58: {"trunc", 2}, 59: {"count", nlList},
	60: {"numberof", nlList}, 61: {"numberof", nlList}, 62: {"atleast", 2}, 63: {"atmost", 2}, 65: {"if, on strings,", 3},
	66: {"exactly", 2}, 67: {"!atleast", 2}, 68: {"!atmost", 2}, 69: {"!exactly", 2}, 70: {"forall", nlList},
	71: {"exists", nlList}, 72: {"==>", 3}, 73: {"<==>", 2}, 74: {"alldiff", nlList}, 75: {"!alldiff", nlList},
}

// nlBody is an expression, and the first part of it that is not supported.
type nlBody struct {
	expr    *model.Expr
	refused string
}

func (r *nlReader) body() nlBody {
	r.refused = ""
	e := r.expression(1)
	return nlBody{e, r.refused}
}

var nlZero = model.Constant(0)

func (r *nlReader) expression(depth int) *model.Expr {
	e := nlZero
	if depth <= nlDeepest {
		e = r.node(depth)
	}
	if depth > nlDeepest || e.Depth() > nlDeepest {
		r.fail("an expression is nested more than %d levels deep, which is the limit", nlDeepest)
		return nlZero
	}
	return e
}

func (r *nlReader) node(depth int) *model.Expr {
	switch key := r.key("an expression"); key {
	case 'n', 's', 'l':
		return model.Constant(r.constant(key))
	case 'v':
		return r.variable(r.integer("a variable's number"))
	case 'o':
		return r.operation(r.integer("an operator's number"), depth)
	case 'f':
		name := r.functions[r.index("a function's number", r.header.functions)]
		r.refused = cmp.Or(r.refused, "the imported function "+quote(name))
		r.arguments(nlList, depth)
	case 'h':
		r.refused = cmp.Or(r.refused, "a string")
		r.skipString()
	default:
		r.fail("expected an expression, which starts with o, v or n; found %s", quote(string(rune(key))))
	}
	return nlZero
}

// variable returns a column or a defined variable.
func (r *nlReader) variable(number int) *model.Expr {
	if number < 0 || number >= len(r.variables) || r.variables[number].expr == nil {
		r.fail("v%d is neither a variable nor a defined variable that came before", number)
		return nlZero
	}
	r.refused = cmp.Or(r.refused, r.variables[number].refused)
	return r.variables[number].expr
}

// arguments returns at least one, and arity of them unless that is nlList.
func (r *nlReader) arguments(arity, depth int) []*model.Expr {
	list := arity == nlList
	if list {
		arity = r.count("the number of arguments")
	}
	var args []*model.Expr
	for len(args) < arity && (!list || r.fault == nil) {
		args = append(args, r.expression(depth+1))
	}
	if len(args) == 0 {
		return []*model.Expr{nlZero}
	}
	return args
}

func (r *nlReader) operation(code, depth int) *model.Expr {
	if op, ok := nlOperators[code]; ok {
		return model.Apply(op, r.arguments(op.Arity(), depth)...)
	}
	if other, ok := nlRefused[code]; ok {
		r.refused = cmp.Or(r.refused, "the operator "+other.name)
		r.arguments(other.arity, depth)
		return nlZero
	}
	switch code {
	case nlPiecewise:
		return r.piecewise(depth)
	case nlSquare:
		return power(r.expression(depth+1), 2)
	case nlLogistic:
		return logistic(r.expression(depth + 1))
	case nlSignedPower:
		args := r.arguments(2, depth)
		if args[1].Op() != model.OpConstant {
			r.refused = cmp.Or(r.refused, "the operator signpow with a variable exponent")
			return nlZero
		}
		return signedPower(args[0], args[1].Value())
	case nlPlus, nlMinus, nlLess, nlAtLeast, nlGreater, nlUnequal, nlPowerOf, nlConstantToThe:
		args := r.arguments(2, depth)
		return rewritten(code, args[0], args[1])
	default:
		r.fail("o%d is no operator of the .nl format", code)
		return nlZero
	}
}

func rewritten(code int, a, b *model.Expr) *model.Expr {
	switch code {
	case nlPlus:
		return model.Apply(model.OpSum, a, b)
	case nlMinus:
		return model.Apply(model.OpSum, a, model.Apply(model.OpNegate, b))
	case nlLess:
		return model.Apply(model.OpMax, rewritten(nlMinus, a, b), nlZero)
	case nlAtLeast:
		return model.Apply(model.OpLessEqual, b, a)
	case nlGreater:
		return model.Apply(model.OpLess, b, a)
	case nlUnequal:
		return model.Apply(model.OpNot, model.Apply(model.OpEqual, a, b))
	default:
		return model.Apply(model.OpPower, a, b)
	}
}

// piecewise reads slopes with the breakpoints between them. The function is 0 at
// 0, and each breakpoint b adds its change of slope times max(x − b, 0).
func (r *nlReader) piecewise(depth int) *model.Expr {
	var numbers []float64
	for left := 2*r.count("the number of slopes") - 1; left > 0 && r.fault == nil; left-- {
		numbers = append(numbers, r.constant(r.key("a slope or a breakpoint")))
	}
	x := r.expression(depth + 1)
	if len(numbers) == 0 {
		r.fail("a piecewise-linear term has no slope")
		return nlZero
	}
	terms, atZero := []*model.Expr{times(numbers[0], x)}, 0.0
	for k := 1; k+1 < len(numbers); k += 2 {
		change := numbers[k+1] - numbers[k-1]
		terms = append(terms, times(change, rewritten(nlLess, x, model.Constant(numbers[k]))))
		atZero += change * max(-numbers[k], 0)
	}
	if !(math.Abs(atZero) <= math.MaxFloat64) {
		r.fail("the slopes of a piecewise-linear term overflow")
	}
	return model.Apply(model.OpSum, append(terms, model.Constant(0-atZero))...)
}

func times(factor float64, e *model.Expr) *model.Expr {
	if factor == 1 {
		return e
	}
	return model.Apply(model.OpProduct, model.Constant(factor), e)
}
