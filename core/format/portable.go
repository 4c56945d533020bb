package format

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"infeas/core/internal/shape"
	"infeas/core/model"
	"infeas/internal/text"
)

// The notes are comments at the top of a written file. Each records a rewriting
// that some solver needs, so that reading can undo it.
const (
	notePrefix      = "infeas: "
	noteNegated     = "this model maximises; its objective is written negated"
	noteUpperSide   = "%s is the upper side of the row %s"
	noteUpperBound  = "%s is the upper bound of the column %s"
	noteConstant    = "%s carries the constant of the objective"
	noteNonlinear   = "%s defines a column that carries a nonlinear part"
	noteNoRanges    = "no column stands for a range"
	notePlaceholder = "%s stands in for rows, as there are none"
)

// portable is a model rewritten in the part of a format that all solvers share.
type portable struct {
	*model.Model
	kind     Kind
	notes    []string
	warnings warningLog
	// calls are the general and function constraints, and reversed the indicator rows that are equivalences.
	calls    []call
	reversed map[string]model.Relation
	// rowNames holds the names of the objective, the rows and the sets.
	rowNames, columnNames nameIndex
}

func makePortable(m *model.Model, kind Kind) (*portable, error) {
	p := &portable{Model: m.Clone(), kind: kind}
	p.Name = cmp.Or(strings.Join(strings.Fields(text.Printable(m.Name)), " "), "model")
	p.Sets = slices.DeleteFunc(p.Sets, func(s model.Set) bool { return len(s.Terms) == 0 })
	p.mapNames()
	for j := range m.Columns {
		p.settleThreshold(j)
		p.uncross(j)
	}
	if err := p.carryNonlinear(); err != nil {
		return nil, err
	}
	if err := p.separateCalls(); err != nil {
		return nil, err
	}
	p.splitRanges()
	p.carryConstant()
	if kind == MPS {
		p.minimise()
	} else {
		p.fillRows()
		if slices.ContainsFunc(p.Rows, func(row model.Row) bool { return endsInRangeColumn(p.Model, &row) }) {
			p.notes = append(p.notes, noteNoRanges)
		}
	}
	return p, nil
}

func (p *portable) addColumn(c model.Column) int {
	c.Name = p.columnNames.addUnique(c.Name)
	p.Columns = append(p.Columns, c)
	return len(p.Columns) - 1
}

// settleThreshold handles a semi-continuous column whose bound on the side of
// zero has been moved or dropped, which neither format can say.
func (p *portable) settleThreshold(j int) {
	c := &p.Columns[j]
	near, sign := &c.Lower, 1.0
	if c.Threshold < 0 {
		near, sign = &c.Upper, -1
	}
	if c.Threshold == 0 || *near == 0 {
		return
	}
	name, size := c.Name, math.Abs(c.Threshold)
	c.Threshold = 0
	if *near*sign > 0 {
		*near = sign * max(*near*sign, size)
		return
	}
	on := p.addColumn(model.Column{Name: name + "_on", Upper: 1, Integer: true})
	terms := []model.Term{{Col: j, Coef: sign}}
	p.Rows = append(p.Rows,
		model.Row{Name: p.rowNames.addUnique(name + "_on"), Lower: size, Upper: model.Inf, Terms: terms, When: &model.Indicator{Col: on, Value: 1}},
		model.Row{Name: p.rowNames.addUnique(name + "_off"), Lower: -model.Inf, Terms: terms, When: &model.Indicator{Col: on}})
	p.warnings.add(0, "%s is semi-continuous and may also pass zero, so it is written with a binary and two indicator rows", quote(name))
}

// uncross writes as a row an upper bound that lies below the lower one. Clp
// refuses a file with crossed bounds, and Cbc may even call it feasible. So
// too for a semi-continuous column's upper bound of 0, which in MPS means none.
func (p *portable) uncross(j int) {
	if c := &p.Columns[j]; c.Lower > c.Upper || c.Threshold > 0 && c.Upper == 0 {
		if c.Lower > c.Upper {
			c.Threshold = 0 // no value is left for it to rule out
		}
		row := model.Row{Name: p.rowNames.addUnique(c.Name + "_upper"), Lower: -model.Inf, Upper: c.Upper, Terms: []model.Term{{Col: j, Coef: 1}}}
		p.Rows, c.Upper = append(p.Rows, row), model.Inf
		p.notes = append(p.notes, fmt.Sprintf(noteUpperBound, row.Name, c.Name))
	}
}

func isRange(row *model.Row) bool {
	return row.Lower != row.Upper && row.Lower > -model.Inf && row.Upper < model.Inf
}

// splitRanges writes as two rows each range that the format cannot hold exactly.
func (p *portable) splitRanges() {
	rows := make([]model.Row, 0, len(p.Rows))
	for _, row := range p.Rows {
		if _, _, _, fits := mpsRange(&row); !isRange(&row) || p.kind == MPS && fits {
			rows = append(rows, row)
			continue
		}
		upper := row
		upper.Name, upper.Lower, row.Upper = p.rowNames.addUnique(row.Name+"_upper"), -model.Inf, model.Inf
		rows = append(rows, row, upper)
		p.notes = append(p.notes, fmt.Sprintf(noteUpperSide, upper.Name, row.Name))
	}
	p.Rows = rows
}

// mpsRange returns a type, right side and range that read back as the row's two bounds.
func mpsRange(row *model.Row) (sense string, right, width float64, fits bool) {
	if !isRange(row) || row.Lower > row.Upper || row.When != nil || len(row.Quad) > 0 {
		return "", 0, 0, false
	}
	width = asBound(decimalSum(row.Upper, -row.Lower))
	if reach(row.Lower, width) == row.Upper {
		return "G", row.Lower, width, true
	}
	return "L", row.Upper, width, reach(row.Upper, -width) == row.Lower
}

// minimise negates a maximised objective. OBJSENSE would not do: GLPK refuses
// it, and Clp ignores it and minimises.
func (p *portable) minimise() {
	if p.Maximize {
		p.Model = shape.Reversed(p.Model)
		p.notes = append(p.notes, noteNegated)
		p.warnings.add(0, "MPS has no way to maximise that all solvers read, so the objective is written negated; they will find the same point, and report its value with the other sign")
	}
}

// carryConstant puts the objective's constant on a column fixed at 1. GLPK has no
// constant in LP, and gives the one in MPS the other sign. It also needs a column.
func (p *portable) carryConstant() {
	if p.Offset != 0 || len(p.Columns) == 0 {
		one := p.addColumn(model.Column{Name: "Constant", Lower: 1, Upper: 1, Cost: p.Offset})
		p.Offset = 0
		p.notes = append(p.notes, fmt.Sprintf(noteConstant, p.Columns[one].Name))
	}
}

// fillRows adds an empty row if there is none, since GLPK's LP reader needs one.
func (p *portable) fillRows() {
	if len(p.Rows) == 0 {
		p.Rows = []model.Row{{Name: p.rowNames.addUnique("none"), Upper: model.Inf}}
		p.notes = append(p.notes, fmt.Sprintf(notePlaceholder, p.Rows[0].Name))
	}
}
