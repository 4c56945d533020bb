package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"infeas/core/model"
)

// memberIndent is where the second field of fixed MPS starts. The head of a set or
// of a general constraint starts before it, and their members there.
const memberIndent = 4

// mpsGenerals gathers the sections whose statements become rows once the matrix is finished.
type mpsGenerals struct {
	calls []call
	// costs holds each column's piecewise-linear cost, under the column's name.
	costs []call
	cones []cone
	// skipping says that the lines belong to a constraint that is left out.
	skipping bool
	// reversed holds the indicator rows that have the other direction too, or only that.
	reversed map[int32]reversal
}

type reversal struct {
	line     int
	relation model.Relation
}

// cone is x₁ ≥ ‖rest‖ if it has one head, and 2·x₁·x₂ ≥ ‖rest‖² with x₁, x₂ ≥ 0 if it has two.
type cone struct {
	line, heads int
	name        string
	columns     []int
}

const noResult = -1

// readGeneralLine reads a line of GENCONS: the head "FUNCTION [order] [name]", or the next of its operands.
func (r *mpsReader) readGeneralLine() *Error {
	f, function := r.fields, strings.ToUpper(r.fields[0])
	var c *call
	if len(r.calls) > 0 {
		c = &r.calls[len(r.calls)-1]
	}
	atHead, isColumn := strings.Index(r.text, f[0]) < memberIndent, r.columns.find(f[0]) >= 0
	isNode := c != nil && c.function == "NL" && len(f) == 3 && function != "NORM"
	switch {
	case isFunction(function) && !isNode && (atHead || !isColumn):
		return r.startCall(function)
	case atHead && !isNode && !isColumn && isNoNumber(f[0]) && function != "OPTIONS":
		r.skipping = true
		return r.unsupported(r.line, "the function "+quote(f[0]))
	case r.skipping, function == "OPTIONS" && len(f) > 2: // of Gurobi's approximation
		return nil
	case c == nil:
		return r.expected("a function such as MAX")
	case c.result != noResult:
		c.operands = append(c.operands, f...)
		return nil
	}
	operands := 0
	if c.takesPair() {
		operands = 1
	}
	if len(f) != operands+1 {
		return r.expected([...]string{"the column that is the result", "the operand and the result"}[operands])
	}
	var err *Error
	c.operands = append(c.operands, f[:operands]...)
	c.result, err = r.knownColumn(f[operands])
	return err
}

// takesPair reports whether MPS gives the operand and the result on one line, and not the result first.
func (c *call) takesPair() bool {
	return c.function == "PWL" || c.function != "NL" && slices.Contains(curves, c.function)
}

func (r *mpsReader) startCall(function string) *Error {
	c, rest := call{line: r.line, function: function, result: noResult, name: "GC" + strconv.Itoa(len(r.calls))}, r.fields[1:]
	if function == "NORM" && len(rest) > 0 {
		c.operands, rest = []string{rest[0]}, rest[1:]
	}
	if len(rest) > 1 {
		return r.expected("a function and the constraint's name")
	} else if len(rest) == 1 {
		c.name = rest[0]
	}
	r.calls, r.skipping = append(r.calls, c), false
	return nil
}

// readCostPoint reads "column x y" under PWLOBJ.
func (r *mpsReader) readCostPoint() *Error {
	f := r.fields
	if len(f) != 3 {
		return r.expected("a column, and x and y of a breakpoint")
	}
	if len(r.costs) == 0 || r.costs[len(r.costs)-1].name != f[0] {
		r.costs = append(r.costs, call{line: r.line, name: f[0]})
	}
	c := &r.costs[len(r.costs)-1]
	c.operands = append(c.operands, f[1:]...)
	return nil
}

// startCone reads MOSEK's "CSECTION name [parameter] kind".
func (r *mpsReader) startCone() *Error {
	if len(r.fields) < 3 {
		return r.expected("a cone's name and kind after CSECTION")
	}
	kind := r.fields[len(r.fields)-1]
	heads := slices.Index([]string{"QUAD", "RQUAD"}, strings.ToUpper(kind)) + 1
	if heads == 0 {
		r.section = mpsUnsupported
		return r.unsupported(r.line, "a cone of the kind "+quote(kind))
	}
	r.cones = append(r.cones, cone{line: r.line, name: r.fields[1], heads: heads})
	return nil
}

func (r *mpsReader) readConeMember() *Error {
	if len(r.fields) != 1 {
		return r.expected("one column of the cone")
	}
	j, err := r.knownColumn(r.fields[0])
	c := &r.cones[len(r.cones)-1]
	c.columns = append(c.columns, j)
	return err
}

// coneRow returns the cone as a quadratic row, and gives its heads the lower bound that it implies.
func (r *mpsReader) coneRow(c *cone) (model.Row, *Error) {
	if len(c.columns) < c.heads {
		return model.Row{}, errorAt(c.line, "the cone %s has too few columns", quote(c.name))
	}
	row := model.Row{Name: c.name, Lower: -model.Inf, Quad: []model.QuadTerm{product(c.columns[0], c.columns[c.heads-1], -float64(c.heads))}}
	for _, j := range c.columns[:c.heads] {
		if head := &r.model.Columns[j]; head.Lower < 0 {
			head.Lower, head.DefaultLower = 0, true
		}
	}
	for _, j := range c.columns[c.heads:] {
		row.Quad = append(row.Quad, product(j, j, 1))
	}
	return row, nil
}

// finishGenerals adds the rows of cones, general constraints and piecewise costs, and returns the first error.
func (r *mpsReader) finishGenerals() (fault *Error) {
	m := r.model
	for i := 0; i < len(m.Rows) && len(r.reversed) > 0 && fault == nil; i++ {
		if reversed, ok := r.reversed[int32(i)]; ok {
			m.Rows[i], fault = equivalenceRow(reversed.line, &m.Rows[i], reversed.relation)
		}
	}
	add := func(row model.Row, err *Error) {
		row.Name = r.rows.addUnique(row.Name)
		m.Rows, fault = append(m.Rows, row), cmp.Or(fault, err)
	}
	for k := range r.cones {
		add(r.coneRow(&r.cones[k]))
	}
	for k := range r.calls {
		if c := &r.calls[k]; c.result == noResult {
			fault = cmp.Or(fault, c.expected("the column that is the result"))
		} else {
			add(r.functionRow(c))
		}
	}
	for _, c := range r.costs {
		if r.columns.find(piecewiseCost(c.name)) >= 0 {
			return cmp.Or(fault, errorAt(c.line, "expected all the breakpoints of %s together", quote(c.name)))
		}
		add(r.piecewiseObjective(c.line, c.name, c.operands))
	}
	return fault
}
