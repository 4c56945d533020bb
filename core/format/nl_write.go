package format

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/model"
	"infeas/internal/lists"
)

// nlWriter writes a model as a text .nl file. Shared nodes become defined variables.
type nlWriter struct {
	*output
	*nlLayout
	model   *model.Model
	codes   map[model.Op]int
	defined map[*model.Expr]int
}

// checkNL names the first part of m that a .nl file cannot hold.
func checkNL(m *model.Model) error {
	refuse := func(what, name string) error {
		return fmt.Errorf("a .nl file cannot hold %s %s: %w", what, quote(name), ErrUnsupported)
	}
	for i := range m.Rows {
		if row := &m.Rows[i]; row.When != nil {
			return refuse("the indicator row", row.Name)
		} else if row.General != nil {
			return refuse("the general constraint", row.Name)
		}
	}
	for _, c := range m.Columns {
		if c.Threshold != 0 {
			return refuse("the semi-continuous column", c.Name)
		}
	}
	inSet := map[int]bool{}
	for _, set := range m.Sets {
		for _, t := range set.Terms {
			if inSet[t.Col] {
				return refuse("two ordered sets that share the column", m.Columns[t.Col].Name)
			}
			inSet[t.Col] = true
		}
	}
	return nil
}

func writeNL(to io.Writer, m *model.Model) error {
	if err := checkNL(m); err != nil {
		return err
	}
	out := &output{Writer: bufio.NewWriterSize(to, chunkSize)}
	w := &nlWriter{output: out, nlLayout: layOutNL(m), model: m, codes: map[model.Op]int{}, defined: map[*model.Expr]int{}}
	for code, op := range nlOperators {
		w.codes[op] = code
	}
	gradient, jacobian, shared := w.entries(shape.Objective(m).Terms, w.objective), make([][]model.Term, len(m.Rows)), w.shared()
	for place, i := range w.rows {
		jacobian[place] = w.entries(m.Rows[i].Terms, w.bodies[i])
		w.header.rowEntries += len(jacobian[place])
	}
	w.header.objectiveEntries = len(gradient)
	w.header.defined[1-w.header.nonlinearObjectives] = len(shared) // used in rows, or in rows and objectives
	w.writeHeader()
	w.writeSets()
	w.writeBodies(shared)
	w.writeStart()
	w.writeBounds()
	w.writeColumnCounts(jacobian)
	for place, terms := range jacobian {
		w.writeTerms("J"+strconv.Itoa(place)+" ", "", terms)
	}
	w.writeTerms("G0 ", "", gradient)
	return out.Flush()
}

var nlHeaderNotes = [...]string{
	"variables, constraints, objectives, ranges, equations, logical constraints", "nonlinear constraints, objectives",
	"network constraints", "nonlinear variables in constraints, objectives, both", "network variables, functions, arithmetic, flags",
	"binary, integer; nonlinear integer in both, constraints, objectives", "coefficients in constraints, objectives",
	"longest names of constraints, variables", "defined variables",
}

func (w *nlWriter) writeHeader() {
	rows, columns := w.names(w.model)
	length := func(name string) int { return len(name) }
	w.header.longestRowName, w.header.longestColumnName = lists.Most(rows, length), lists.Most(columns, length)
	w.endLine("g3 1 1 0\t# problem ", lineBreaks.Replace(w.model.Name[:min(len(w.model.Name), longestQuote)]))
	lines, _ := w.header.fields()
	for place, fields := range lines {
		for _, count := range fields {
			w.put(" ", strconv.Itoa(*count))
		}
		w.endLine("\t# ", nlHeaderNotes[place])
	}
}

// writeTerms writes a counted list of numbered values, unless it is empty.
func (w *nlWriter) writeTerms(before, after string, terms []model.Term) {
	if len(terms) > 0 {
		w.endLine(before, strconv.Itoa(len(terms)), after)
	}
	for _, t := range terms {
		w.endLine(strconv.Itoa(t.Col), " ", spell(t.Coef))
	}
}

func (w *nlWriter) writeSets() {
	var numbers, weights []model.Term
	for k, set := range w.model.Sets {
		for _, t := range set.Terms {
			numbers = append(numbers, model.Term{Col: t.Col, Coef: float64((k + 1) * (3 - 2*set.Order))})
			weights = append(weights, t)
		}
	}
	w.writeTerms("S0 ", " sosno", w.entries(numbers, nil))
	w.writeTerms("S4 ", " ref", w.entries(weights, nil))
}

func (w *nlWriter) writeBodies(shared []*model.Expr) {
	m := w.model
	for k, e := range shared {
		w.endLine("V", strconv.Itoa(len(m.Columns)+k), " 0 0")
		w.writeExpr(e)
		w.defined[e] = len(m.Columns) + k
	}
	for place, i := range w.rows {
		w.endLine("C", strconv.Itoa(place), "\t# ", strings.ToValidUTF8(lineBreaks.Replace(m.Rows[i].Name), "?"))
		w.writeExpr(w.bodies[i])
	}
	w.endLine("O0 ", strconv.Itoa(numeric.OneIf[int](m.Maximize)))
	switch offset := model.Constant(m.Offset); {
	case w.objective == nil:
		w.writeExpr(offset)
	case m.Offset == 0:
		w.writeExpr(w.objective)
	default:
		w.writeExpr(model.Apply(model.OpSum, w.objective, offset))
	}
}

func (w *nlWriter) writeExpr(e *model.Expr) {
	number, isDefined := w.defined[e]
	switch {
	case e == nil:
		w.endLine("n0")
		return
	case isDefined:
		w.endLine("v", strconv.Itoa(number))
		return
	case e.Op() == model.OpConstant:
		w.endLine("n", spell(e.Value()))
	case e.Op() == model.OpVariable:
		w.endLine("v", strconv.Itoa(w.placeOf[e.Col()]))
	case e.Op() == model.OpSum && len(e.Args()) == 1:
	case e.Op() == model.OpSum && len(e.Args()) == 2: // other readers want three terms in a list
		w.endLine("o", strconv.Itoa(nlPlus))
	default:
		if w.endLine("o", strconv.Itoa(w.codes[e.Op()])); e.Op().Arity() == nlList {
			w.endLine(strconv.Itoa(len(e.Args())))
		}
	}
	for _, arg := range e.Args() {
		w.writeExpr(arg)
	}
}

func (w *nlWriter) writeStart() {
	start := w.model.Start
	given := lists.Where(len(start), func(j int) bool { return !math.IsNaN(start[j]) })
	w.writeTerms("x", "", w.entries(lists.Map(given, func(j int) model.Term { return model.Term{Col: j, Coef: start[j]} }), nil))
}

func (w *nlWriter) writeBounds() {
	if len(w.rows) > 0 {
		w.endLine("r")
	}
	for _, i := range w.rows {
		w.writeBoundPair(w.model.Rows[i].Lower, w.model.Rows[i].Upper)
	}
	w.endLine("b")
	for _, j := range w.columns {
		w.writeBoundPair(w.model.Columns[j].Lower, w.model.Columns[j].Upper)
	}
}

func (w *nlWriter) writeBoundPair(lower, upper float64) {
	switch {
	case lower == upper:
		w.endLine("4 ", spell(lower))
	case lower > -model.Inf && upper < model.Inf:
		w.endLine("0 ", spell(lower), " ", spell(upper))
	case upper < model.Inf:
		w.endLine("1 ", spell(upper))
	case lower > -model.Inf:
		w.endLine("2 ", spell(lower))
	default:
		w.endLine("3")
	}
}

// writeColumnCounts writes, for each column but the last, the entries in it and in those before.
func (w *nlWriter) writeColumnCounts(jacobian [][]model.Term) {
	if len(w.columns) == 0 {
		return
	}
	counts := make([]int, len(w.columns))
	for _, terms := range jacobian {
		for _, t := range terms {
			counts[t.Col]++
		}
	}
	w.endLine("k", strconv.Itoa(len(counts)-1))
	total := 0
	for _, count := range counts[:len(counts)-1] {
		total += count
		w.endLine(strconv.Itoa(total))
	}
}
