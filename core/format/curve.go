package format

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"infeas/core/model"
)

// curves are Gurobi's function constraints. Each is read as the nonlinear row
// result − f = 0, and not as the piecewise-linear approximation that Gurobi may solve.
var curves = []string{"EXP", "LOG", "SIN", "COS", "TAN", "LOGISTIC", "POW", "EXPA", "LOGA", "POLY", "NL"}

// mostNodes limits an expression that is written as a tree, which shared nodes can make exponentially large.
const mostNodes = 1 << 22

// opcodes names the operators that Gurobi's expression trees share with a model's.
var opcodes = [...]string{
	model.OpSum: "PLUS", model.OpNegate: "UMINUS", model.OpProduct: "MULTIPLY", model.OpQuotient: "DIVIDE", model.OpPower: "POW",
	model.OpSqrt: "SQRT", model.OpExp: "EXP", model.OpLog: "LOG", model.OpLog10: "LOG10",
	model.OpSin: "SIN", model.OpCos: "COS", model.OpTan: "TAN", model.OpTanh: "TANH",
}

func (b *builder) curveRow(c *call) (model.Row, *Error) {
	read := b.curve
	if c.function == "NL" {
		read = b.tree
	}
	f, err := read(c)
	if err != nil {
		return model.Row{}, err
	}
	return definition(c.name, c.result, f), nil
}

// definition returns the row result − f = 0.
func definition(name string, result int, f *model.Expr) model.Row {
	return model.Row{Name: name, Terms: []model.Term{{Col: result, Coef: 1}}, Expr: model.Apply(model.OpNegate, f)}
}

// defines is the inverse of definition. It returns a nil f for any other row.
func defines(row *model.Row) (result int, f *model.Expr) {
	if row.Expr == nil || row.Expr.Op() != model.OpNegate || row.Lower != 0 || row.Upper != 0 ||
		len(row.Terms) != 1 || row.Terms[0].Coef != 1 || len(row.Quad) > 0 || row.When != nil {
		return 0, nil
	}
	return row.Terms[0].Col, row.Expr.Args()[0]
}

// curve returns a function of one column.
func (b *builder) curve(c *call) (*model.Expr, *Error) {
	j, err := b.operandColumn(c, c.operands[0])
	if err != nil {
		return nil, err
	}
	numbers, err := c.numbers(c.operands[1:])
	x := model.Variable(j)
	switch takesNumber := c.function == "POW" || c.function == "EXPA" || c.function == "LOGA"; {
	case err != nil:
		return nil, err
	case c.function == "POLY":
		return c.polynomial(x, numbers)
	case !takesNumber && len(numbers) == 0:
		return operation(c.function, []*model.Expr{x}), nil
	case !takesNumber:
		return nil, c.expected("one column")
	case len(numbers) != 1:
		return nil, c.expected("one column and one number")
	case c.function == "POW":
		return power(x, numbers[0]), nil
	case numbers[0] <= 0 || c.function == "LOGA" && numbers[0] == 1:
		return nil, c.expected("a positive base, and for a logarithm not 1,")
	case c.function == "EXPA":
		return model.Apply(model.OpPower, model.Constant(numbers[0]), x), nil
	default:
		return logarithm(x, numbers[0]), nil
	}
}

func power(x *model.Expr, exponent float64) *model.Expr {
	return model.Apply(model.OpPower, x, model.Constant(exponent))
}

// signedPower returns sign(x)·|x|^exponent. Below the exponent 1, x·|x|^(exponent−1) would be undefined at 0.
func signedPower(x *model.Expr, exponent float64) *model.Expr {
	if exponent >= 1 || exponent <= 0 {
		return model.Apply(model.OpProduct, x, power(model.Apply(model.OpAbs, x), exponent-1))
	}
	positivePart := func(e *model.Expr) *model.Expr { return power(model.Apply(model.OpMax, e, nlZero), exponent) }
	return rewritten(nlMinus, positivePart(x), positivePart(model.Apply(model.OpNegate, x)))
}

func logistic(x *model.Expr) *model.Expr {
	one := model.Constant(1)
	return model.Apply(model.OpQuotient, one, model.Apply(model.OpSum, one, model.Apply(model.OpExp, model.Apply(model.OpNegate, x))))
}

func logarithm(x *model.Expr, base float64) *model.Expr {
	if base == 10 {
		return model.Apply(model.OpLog10, x)
	}
	return model.Apply(model.OpQuotient, model.Apply(model.OpLog, x), model.Constant(math.Log(base)))
}

func (c *call) polynomial(x *model.Expr, numbers []float64) (*model.Expr, *Error) {
	if len(numbers) == 0 || len(numbers)%2 == 1 {
		return nil, c.expected("coefficients, each with its power,")
	}
	var terms []*model.Expr
	for pair := range slices.Chunk(numbers, 2) {
		switch coef := model.Constant(pair[0]); pair[1] {
		case 0:
			terms = append(terms, coef)
		case 1:
			terms = append(terms, model.Apply(model.OpProduct, coef, x))
		default:
			terms = append(terms, model.Apply(model.OpProduct, coef, power(x, pair[1])))
		}
	}
	return model.Apply(model.OpSum, terms...), nil
}

// operation applies one of Gurobi's operators. It returns nil if there is none that takes these arguments.
func operation(opcode string, args []*model.Expr) *model.Expr {
	switch count := len(args); {
	case count == 0:
		return nil
	case opcode == "MULTIPLY":
		all := args[0]
		for _, factor := range args[1:] {
			all = model.Apply(model.OpProduct, all, factor)
		}
		return all
	case opcode == "MINUS" && count == 2:
		return rewritten(nlMinus, args[0], args[1])
	case opcode == "SIGNPOW" && count == 2 && args[1].Op() == model.OpConstant:
		return signedPower(args[0], args[1].Value())
	case opcode == "SQRT" && count == 1 && isSquare(args[0]):
		return model.Apply(model.OpAbs, args[0].Args()[0])
	case opcode == "SQUARE" && count == 1:
		return power(args[0], 2)
	case opcode == "LOG2" && count == 1:
		return logarithm(args[0], 2)
	case opcode == "LOGISTIC" && count == 1:
		return logistic(args[0])
	}
	if at := slices.Index(opcodes[:], opcode); at > 0 && (model.Op(at) == model.OpSum || model.Op(at).Arity() == len(args)) {
		return model.Apply(model.Op(at), args...)
	}
	return nil
}

func isSquare(e *model.Expr) bool {
	return e.Op() == model.OpPower && e.Args()[1].Op() == model.OpConstant && e.Args()[1].Value() == 2
}

// tree builds an expression from its nodes, in which a parent comes before its children.
func (b *builder) tree(c *call) (*model.Expr, *Error) {
	if len(c.operands)%3 != 0 {
		return nil, c.expected("an operator, a datum and a parent for each node")
	}
	children := make([][]*model.Expr, len(c.operands)/3)
	for k := len(children) - 1; ; k-- {
		slices.Reverse(children[k])
		e, err := b.node(c, strings.ToUpper(c.operands[3*k]), c.operands[3*k+1], children[k])
		if err != nil {
			return nil, err
		}
		parent, notWhole := strconv.Atoi(c.operands[3*k+2])
		switch {
		case notWhole != nil || parent >= k || (parent < 0) != (k == 0):
			return nil, c.expected(fmt.Sprintf("an earlier node as the parent of node %d", k))
		case e.Depth() > nlDeepest:
			return nil, c.expected(fmt.Sprintf("nesting at most %d deep", nlDeepest))
		case k == 0:
			return e, nil
		}
		children[parent] = append(children[parent], e)
	}
}

func (b *builder) node(c *call, opcode, datum string, args []*model.Expr) (*model.Expr, *Error) {
	switch {
	case opcode == "CONSTANT" && args == nil:
		value, err := c.number(datum)
		return model.Constant(value), err
	case opcode == "VARIABLE" && args == nil:
		j, err := b.operandColumn(c, datum)
		return model.Variable(j), err
	}
	if e := operation(opcode, args); e != nil {
		return e, nil
	}
	return nil, c.expected(fmt.Sprintf("a known operator, not %s of %d arguments,", quote(opcode), len(args)))
}

// curveCall spells result = f: by the function's own name where it has one, and otherwise as a tree.
func (p *portable) curveCall(name string, result int, f *model.Expr) (call, error) {
	c := call{name: name, result: result, function: "NL"}
	is := func(place int, op model.Op) bool { return place < len(f.Args()) && f.Args()[place].Op() == op }
	column := func(place int) string { return p.Columns[f.Args()[place].Col()].Name }
	switch opcode := opcodeOf(f); {
	case len(f.Args()) == 1 && is(0, model.OpVariable) && slices.Contains(curves, opcode):
		c.function, c.operands = opcode, []string{column(0)}
	case opcode == "POW" && is(0, model.OpConstant) && is(1, model.OpVariable) && f.Args()[0].Value() > 0:
		c.function, c.operands = "EXPA", []string{column(1), spell(f.Args()[0].Value())}
	case opcode == "POW" && is(0, model.OpVariable) && is(1, model.OpConstant) && p.Columns[f.Args()[0].Col()].Lower >= 0: // as Gurobi demands
		c.function, c.operands = "POW", []string{column(0), spell(f.Args()[1].Value())}
	default:
		err := p.addNodes(&c, f, -1)
		return c, err
	}
	return c, nil
}

func opcodeOf(e *model.Expr) string {
	if int(e.Op()) < len(opcodes) {
		return opcodes[e.Op()]
	}
	return ""
}

func (p *portable) addNodes(c *call, e *model.Expr, parent int) error {
	opcode, datum, args, own := opcodeOf(e), "-1", e.Args(), len(c.operands)/3
	switch {
	case own >= mostNodes:
		return p.cannotHold("an expression as large as that of", c.name)
	case e.Op() == model.OpConstant:
		opcode, datum = "CONSTANT", spell(e.Value())
	case e.Op() == model.OpVariable:
		opcode, datum = "VARIABLE", p.Columns[e.Col()].Name
	case e.Op() == model.OpAbs:
		opcode, args = "SQRT", []*model.Expr{power(args[0], 2)}
	case isSquare(e):
		opcode, args = "SQUARE", args[:1]
	case opcode == "":
		return p.cannotHold("the function "+e.Op().String()+" of", c.name)
	}
	c.operands = append(c.operands, opcode, datum, strconv.Itoa(parent))
	for _, arg := range args {
		if err := p.addNodes(c, arg, own); err != nil {
			return err
		}
	}
	return nil
}

func (p *portable) cannotHold(what, name string) error {
	return fmt.Errorf("the %s format cannot hold %s %s, so write a .nl file: %w", p.kind, what, quote(name), ErrUnsupported)
}
