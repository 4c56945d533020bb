package format

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/internal/lists"
)

// call is a general or function constraint, result = FUNCTION(operands), in the
// form that LP and MPS share. The operands are names and numbers, in this order:
//
//	MAX MIN ABS AND OR      the columns, and for MAX and MIN any constants
//	NORM                    0, 1, 2 or INF, then the columns
//	PWL                     the column, then x and y of each breakpoint
//	EXP LOG SIN COS TAN …   the column
//	POW EXPA LOGA           the column, then the exponent or the base
//	POLY                    the column, then each coefficient and its power
//	NL                      the operator, the datum and the parent of each node
type call struct {
	line           int
	name, function string
	result         int
	operands       []string
}

// relationNames spells each relation as a function, with a norm's order after it.
var relationNames = [...]string{
	model.GeneralMax: "MAX", model.GeneralMin: "MIN", model.GeneralAbs: "ABS", model.GeneralAnd: "AND", model.GeneralOr: "OR",
	model.GeneralNorm0: "NORM 0", model.GeneralNorm1: "NORM 1", model.GeneralNorm2: "NORM 2", model.GeneralNormInf: "NORM INF",
	model.GeneralPiecewise: "PWL",
}

func isFunction(word string) bool {
	return slices.Contains(relationNames[:], word) || slices.Contains(curves, word) || word == "NORM"
}

func (c *call) expected(what string) *Error {
	return errorAt(c.line, "expected %s in the %s constraint %s", what, c.function, quote(c.name))
}

func (c *call) expectedInstead(what, found, advice string) *Error {
	return errorAt(c.line, "%s, found %s%s", c.expected(what).Message, quote(found), advice)
}

func (c *call) number(field string) (float64, *Error) {
	value, ok := parseNumber(field)
	if !ok || !isCoefficient(value) {
		return 0, c.expectedInstead("a finite number", field, numberAdvice(field))
	}
	return value, nil
}

func (c *call) numbers(fields []string) (values []float64, err *Error) {
	values = make([]float64, len(fields))
	for at := 0; at < len(fields) && err == nil; at++ {
		values[at], err = c.number(fields[at])
	}
	return values, err
}

// operandColumn returns the column that an operand names. Only LP may meet a new one there.
func (b *builder) operandColumn(c *call, name string) (int, *Error) {
	if j := b.columns.find(name); j >= 0 {
		return j, nil
	}
	if !b.declaresByUse || !isNoNumber(name) || isNaN(name) || name == "" || wordLength(name) < len(name) {
		return 0, c.expectedInstead("a column of the model", name, "")
	}
	j, _ := b.column(name)
	return j, nil
}

// functionRow returns the row that a call states.
func (b *builder) functionRow(c *call) (model.Row, *Error) {
	if len(c.operands) == 0 {
		return model.Row{}, c.expected("an operand")
	}
	if slices.Contains(curves, c.function) {
		return b.curveRow(c)
	}
	name, operands := c.function, c.operands
	if name == "NORM" {
		name, operands = name+" "+strings.ToUpper(strings.TrimSuffix(operands[0], ".0")), operands[1:]
	}
	relation := slices.Index(relationNames[:], name)
	if relation < 0 {
		return model.Row{}, c.expected("the order 0, 1, 2 or INF")
	}
	g := &model.General{Relation: model.Relation(relation), Result: c.result}
	var err *Error
	if g.Relation == model.GeneralPiecewise {
		g.Points, err = c.breakpoints(operands[1:])
		operands = operands[:1]
	}
	for _, operand := range operands {
		err = cmp.Or(err, b.addOperand(c, g, operand))
	}
	if len(operands) == 0 || g.Relation == model.GeneralAbs && len(operands) > 1 {
		err = c.expected("one column")
	}
	return model.GeneralRow(c.name, g), err
}

func (b *builder) addOperand(c *call, g *model.General, operand string) *Error {
	if g.Relation > model.GeneralMin || b.columns.find(operand) >= 0 || isNoNumber(operand) && !isNaN(operand) {
		j, err := b.operandColumn(c, operand)
		g.Args = append(g.Args, j)
		return err
	}
	absent := math.Inf(-1) // Gurobi's constant when the user gives none
	if g.Relation == model.GeneralMin {
		absent = math.Inf(1)
	}
	if value, _ := parseNumber(operand); asBound(value) == absent && len(g.Args) > 0 {
		return nil
	}
	constant, err := c.number(operand)
	g.Constants = append(g.Constants, constant)
	return err
}

func (c *call) breakpoints(fields []string) ([]model.Breakpoint, *Error) {
	values, err := c.numbers(fields)
	if err != nil {
		return nil, err
	}
	if len(values) < 4 || len(values)%2 == 1 {
		return nil, c.expected("two or more breakpoints, each with x and y,")
	}
	points := lists.Of(len(values)/2, func(k int) model.Breakpoint { return model.Breakpoint{X: values[2*k], Y: values[2*k+1]} })
	if !slices.IsSortedFunc(points, func(a, b model.Breakpoint) int { return cmp.Compare(a.X, b.X) }) {
		return nil, c.expected("breakpoints in the order of x")
	}
	return points, nil
}

// equivalenceRow turns a finished indicator row into the general constraint that has its reverse direction.
func equivalenceRow(line int, row *model.Row, relation model.Relation) (model.Row, *Error) {
	if len(row.Quad) > 0 || isRange(row) {
		return *row, errorAt(line, "expected a linear row with one right side in the equivalence %s", quote(row.Name))
	}
	condition := &model.Row{Lower: row.Lower, Upper: row.Upper, Terms: row.Terms}
	return model.GeneralRow(row.Name, &model.General{Relation: relation, Result: row.When.Col, Value: row.When.Value, Condition: condition}), nil
}

// indicatorOf is the inverse of equivalenceRow.
func indicatorOf(row *model.Row) model.Row {
	indicator := *row.General.Condition
	indicator.Name, indicator.When = row.Name, &model.Indicator{Col: row.General.Result, Value: row.General.Value}
	return indicator
}

// generalCall spells a general constraint that is no equivalence.
func (p *portable) generalCall(row *model.Row) call {
	g := row.General
	c := call{name: row.Name, result: g.Result}
	function, order, isNorm := strings.Cut(relationNames[g.Relation], " ")
	if c.function = function; isNorm {
		c.operands = []string{order}
	}
	for _, j := range g.Args {
		c.operands = append(c.operands, p.Columns[j].Name)
	}
	for _, constant := range g.Constants {
		digits := spell(math.Abs(constant))
		sign := strings.TrimSuffix(spell(constant), digits)
		for p.columnNames.find(sign+digits) >= 0 { // a column's name would win
			digits = "0" + digits
		}
		c.operands = append(c.operands, sign+digits)
	}
	for _, point := range g.Points {
		c.operands = append(c.operands, spell(point.X), spell(point.Y))
	}
	return c
}
