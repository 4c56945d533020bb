// Package derivative evaluates functions with their sparse Jacobian and the
// sparse Hessian of any weighted sum of them.
//
// The functions are compiled to a tape. Gradients go forward, each node keeping
// only the variables that it depends on. Adjoints go backward, and the Hessian is
//
//	Σ over nodes v, and arguments a, b of v:  adjoint(v) · ∂²v/∂a∂b · ∇a ∇bᵀ.
package derivative

import (
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
)

// Place is the position of an entry of the Hessian, with I ≥ J.
type Place struct{ I, J int32 }

// node is a variable, a weighted sum plus a constant, or an operator on up to three nodes.
type node struct {
	op       model.Op
	args     []int32
	constant float64
	// partial holds ∂v/∂a for each argument: for a sum, the weights.
	partial []float64
	// second holds ∂²v/∂a², ∂²v/∂a∂b and ∂²v/∂b².
	second [3]float64

	// variables lists, rising, those that the node depends on; gradient matches it.
	variables []int32
	gradient  []float64
	// scatter gives, argument by argument, where each entry of its gradient goes in gradient.
	scatter []int32
	// slots gives, for each second derivative, where each entry of ∇a ∇bᵀ goes in the Hessian.
	slots [3][]int32
}

// Tape holds functions of some variables. It is not safe for concurrent use.
type Tape struct {
	nodes           []node
	value, adjoint  []float64
	roots           []int32
	places          []Place
	gradientEntries int64
	hessianEntries  int64
}

type compiler struct {
	*Tape
	// nodeOfColumn is a variable's node, or −1 for a column that is held at its value in fixed.
	nodeOfColumn []int32
	fixed        []float64
	compiled     map[*model.Expr]int32
}

// Compile returns the tape of the rows' levels. Its variables are the given
// columns, in that order; every other column keeps its value in x.
func Compile(rows []model.Row, columns []int, x []float64) *Tape {
	c := compiler{Tape: &Tape{}, nodeOfColumn: slices.Repeat([]int32{-1}, len(x)), fixed: x, compiled: map[*model.Expr]int32{}}
	for k, j := range columns {
		c.nodeOfColumn[j] = c.add(node{op: model.OpVariable, variables: []int32{int32(k)}, gradient: []float64{1}})
	}
	for i := range rows {
		c.roots = append(c.roots, c.row(&rows[i]))
	}
	c.value, c.adjoint = make([]float64, len(c.nodes)), make([]float64, len(c.nodes))
	c.findGradientPatterns(len(columns))
	c.findHessianPattern()
	return c.Tape
}

func (c *compiler) add(n node) int32 {
	c.nodes = append(c.nodes, n)
	return int32(len(c.nodes) - 1)
}

func (c *compiler) apply(op model.Op, args ...int32) int32 {
	return c.add(node{op: op, args: args, partial: make([]float64, len(args))})
}

func (c *compiler) column(j int) int32 {
	if c.nodeOfColumn[j] < 0 {
		c.nodeOfColumn[j] = c.add(node{op: model.OpSum, constant: c.fixed[j]})
	}
	return c.nodeOfColumn[j]
}

func (n *node) addTerm(weight float64, arg int32) {
	n.args, n.partial = append(n.args, arg), append(n.partial, weight)
}

func (c *compiler) row(row *model.Row) int32 {
	sum := node{op: model.OpSum}
	for _, t := range row.Terms {
		sum.addTerm(t.Coef, c.column(t.Col))
	}
	for _, q := range row.Quad {
		sum.addTerm(q.Coef, c.apply(model.OpProduct, c.column(q.I), c.column(q.J)))
	}
	if row.Expr != nil {
		c.addTerms(&sum, 1, row.Expr)
	}
	return c.add(sum)
}

// addTerms flattens nested sums, whose gradients would otherwise be copied at
// every level. A sum that is met again becomes a node, so that sharing survives.
func (c *compiler) addTerms(sum *node, weight float64, e *model.Expr) {
	_, seen := c.compiled[e]
	switch factor, rest := e.Multiple(); {
	case e.Op() == model.OpConstant:
		sum.constant += weight * e.Value()
	case rest != e:
		c.addTerms(sum, weight*factor, rest)
	case e.Op() == model.OpSum && !seen:
		c.compiled[e] = -1
		for _, arg := range e.Args() {
			c.addTerms(sum, weight, arg)
		}
	default:
		sum.addTerm(weight, c.expr(e))
	}
}

func (c *compiler) expr(e *model.Expr) int32 {
	if at, ok := c.compiled[e]; ok && at >= 0 {
		return at
	}
	var at int32
	switch _, rest := e.Multiple(); {
	case e.Op() == model.OpVariable:
		return c.column(e.Col())
	case e.Op() == model.OpConstant || e.Op() == model.OpSum || rest != e:
		delete(c.compiled, e)
		sum := node{op: model.OpSum}
		c.addTerms(&sum, 1, e)
		at = c.add(sum)
	case e.Op().Arity() < 0:
		at = c.expr(e.Args()[0])
		for _, arg := range e.Args()[1:] {
			at = c.apply(e.Op(), at, c.expr(arg))
		}
	default:
		at = c.apply(e.Op(), lists.Map(e.Args(), c.expr)...)
	}
	c.compiled[e] = at
	return at
}

func (t *Tape) findGradientPatterns(variables int) {
	placeOf := make([]int32, variables)
	for k := variables; k < len(t.nodes); k++ {
		n := &t.nodes[k]
		for _, arg := range n.args {
			n.scatter = append(n.scatter, t.nodes[arg].variables...)
		}
		n.variables = slices.Clone(n.scatter)
		slices.Sort(n.variables)
		n.variables = slices.Compact(n.variables)
		n.gradient = make([]float64, len(n.variables))
		for place, v := range n.variables {
			placeOf[v] = int32(place)
		}
		for entry, v := range n.scatter {
			n.scatter[entry] = placeOf[v]
		}
		t.gradientEntries += int64(len(n.scatter) + 1)
	}
}

// A function of a long sum has a dense Hessian. Once there are mostHessianEntries,
// each term with more than densest is left out, which slows Newton's method but does not exhaust the memory.
const mostHessianEntries, densest = 4_000_000, 10_000

// argumentPairs names the two arguments of each entry of node.second.
var argumentPairs = [3][2]int{{0, 0}, {0, 1}, {1, 1}}

func (t *Tape) findHessianPattern() {
	slotOf := map[Place]int32{}
	slot := func(i, j int32) int32 {
		place := Place{max(i, j), min(i, j)}
		at, ok := slotOf[place]
		if !ok {
			at, t.places = int32(len(t.places)), append(t.places, place)
			slotOf[place] = at
		}
		return at
	}
	for k := range t.nodes {
		n := &t.nodes[k]
		for pair, args := range argumentPairs {
			if !hasSecondDerivative(n.op, pair) {
				continue
			}
			left, right := t.nodes[n.args[args[0]]].variables, t.nodes[n.args[args[1]]].variables
			if size := int64(len(left)) * int64(len(right)); size > densest && t.hessianEntries+size > mostHessianEntries {
				continue
			}
			for p, i := range left {
				for _, j := range lowerTriangle(right, p, pair) {
					n.slots[pair] = append(n.slots[pair], slot(i, j))
				}
			}
			t.hessianEntries += int64(len(n.slots[pair]))
		}
	}
}

// lowerTriangle returns the part of ∇b that meets entry p of ∇a: ∇a ∇aᵀ is symmetric.
func lowerTriangle[T int32 | float64](right []T, p, pair int) []T {
	if pair == 1 {
		return right
	}
	return right[:p+1]
}
