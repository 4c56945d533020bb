package model

import (
	"fmt"
	"math"
	"slices"

	"infeas/internal/lists"
)

// Expr is a node of an expression graph over a model's columns. A node never
// changes, so it may be an argument of many others, in any row. A nil *Expr is
// the constant 0 to At, Undefined, Columns, Renumbered and Formula.
type Expr struct {
	op    Op
	col   int
	value float64
	args  []*Expr
	depth int32
	// size counts the nodes of the expression written as a tree, up to rememberedSize.
	size int32
}

// rememberedSize is the size from which a walk remembers a node. Smaller ones
// are cheaper to visit again, and sharing can still not make a walk exponential.
const rememberedSize = 64

// Constant returns the expression that is a number.
func Constant(value float64) *Expr { return &Expr{op: OpConstant, value: value, depth: 1, size: 1} }

// Variable returns the expression that is column j.
func Variable(j int) *Expr { return &Expr{op: OpVariable, col: j, depth: 1, size: 1} }

// Apply returns op(args...), and keeps args. It panics if op does not take that many arguments.
func Apply(op Op, args ...*Expr) *Expr {
	if arity := op.Arity(); len(args) == 0 || arity >= 0 && arity != len(args) {
		panic(fmt.Sprintf("model: %s applied to %d arguments", op, len(args)))
	}
	e := &Expr{op: op, args: args, size: 1}
	for _, arg := range args {
		e.depth, e.size = max(e.depth, arg.depth+1), min(e.size+arg.size, rememberedSize)
	}
	return e
}

// Op returns the node's operator.
func (e *Expr) Op() Op { return e.op }

// Args returns the node's arguments, which must not be changed.
func (e *Expr) Args() []*Expr { return e.args }

// Value returns the number of an [OpConstant] node.
func (e *Expr) Value() float64 { return e.value }

// Col returns the column of an [OpVariable] node.
func (e *Expr) Col() int { return e.col }

// Depth returns the length of the longest path from the node to a leaf, counted in nodes.
func (e *Expr) Depth() int { return int(e.depth) }

// Multiple writes a negation, a product with a constant or a quotient by one as
// factor·rest. Any other node is 1 times itself.
func (e *Expr) Multiple() (factor float64, rest *Expr) {
	switch {
	case e.op == OpNegate:
		return -1, e.args[0]
	case e.op == OpProduct && e.args[0].op == OpConstant:
		return e.args[0].value, e.args[1]
	case e.op == OpProduct && e.args[1].op == OpConstant:
		return e.args[1].value, e.args[0]
	case e.op == OpQuotient && e.args[1].op == OpConstant && e.args[1].value != 0:
		return 1 / e.args[1].value, e.args[0]
	default:
		return 1, e
	}
}

// At returns the value at x. It is NaN where a function is outside its domain or overflows.
func (e *Expr) At(x []float64) float64 {
	if e == nil {
		return 0
	}
	return (&evaluation{x: x}).of(e)
}

// Undefined returns the innermost node that has no value at x although its
// arguments have one, such as the logarithm of 0. It is nil if At is a number.
func (e *Expr) Undefined(x []float64) *Expr {
	at := &evaluation{x: x}
	undefined := func(node *Expr) bool { return math.IsNaN(at.of(node)) }
	if e == nil || !undefined(e) {
		return nil
	}
	for {
		next := slices.IndexFunc(e.args, undefined)
		if e.op == OpIf && next > 0 {
			next = branchOf(at.of(e.args[0]))
		}
		if next < 0 {
			return e
		}
		e = e.args[next]
	}
}

// branchOf returns the argument of an [OpIf] node that a condition selects.
func branchOf(condition float64) int {
	if condition != 0 {
		return 1
	}
	return 2
}

// memory holds what one walk has computed for the large nodes.
type memory[T float64 | bool | *Expr] map[*Expr]T

func (m *memory[T]) recall(e *Expr, compute func(*Expr) T) T {
	if e.size < rememberedSize {
		return compute(e)
	}
	result, known := (*m)[e]
	if !known {
		if result = compute(e); *m == nil {
			*m = memory[T]{}
		}
		(*m)[e] = result
	}
	return result
}

type evaluation struct {
	x     []float64
	known memory[float64]
}

func (v *evaluation) of(e *Expr) float64 { return v.known.recall(e, v.compute) }

func (v *evaluation) compute(e *Expr) float64 {
	switch e.op {
	case OpConstant:
		return e.value
	case OpVariable:
		return v.x[e.col]
	case OpIf:
		condition := v.of(e.args[0])
		if math.IsNaN(condition) {
			return condition
		}
		return v.of(e.args[branchOf(condition)])
	}
	value := v.of(e.args[0])
	if e.op.Arity() == 1 {
		return e.op.Of(value, 0)
	}
	for _, arg := range e.args[1:] {
		value = e.op.Of(value, v.of(arg))
	}
	return value
}

// Columns lists the columns that the expression uses, rising and each once.
func (e *Expr) Columns() []int {
	if e == nil {
		return nil
	}
	var columns []int
	var seen memory[bool]
	var visit func(*Expr) bool
	visit = func(node *Expr) bool {
		if node.op == OpVariable {
			columns = append(columns, node.col)
		}
		for _, arg := range node.args {
			seen.recall(arg, visit)
		}
		return true
	}
	visit(e)
	slices.Sort(columns)
	return slices.Compact(columns)
}

// Renumbered returns the expression with each column j replaced by column to(j).
func (e *Expr) Renumbered(to func(j int) int) *Expr {
	if e == nil {
		return nil
	}
	var copies memory[*Expr]
	var renumber func(*Expr) *Expr
	renumber = func(node *Expr) *Expr {
		switch node.op {
		case OpConstant:
			return node
		case OpVariable:
			return Variable(to(node.col))
		}
		return Apply(node.op, lists.Map(node.args, func(arg *Expr) *Expr { return copies.recall(arg, renumber) })...)
	}
	return renumber(e)
}
