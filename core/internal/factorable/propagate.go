package factorable

import (
	"math"

	"infeas/core/internal/interval"
	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/lists"
)

// Tighten narrows the given bounds, in place, by the quadratic and nonlinear rows of m.
// It reports false if no point within them meets those rows. Unlike the tree's
// own propagation it keeps no reasons.
func Tighten(m *model.Model, lower, upper []float64) bool {
	free := func(c model.Column) model.Column {
		return model.Column{Lower: -model.Inf, Upper: model.Inf, Integer: c.Integer}
	}
	rows := &model.Model{Columns: lists.Map(m.Columns, free)}
	for _, row := range m.Rows {
		if (len(row.Quad) > 0 || row.Expr != nil) && (row.When == nil || lower[row.When.Col] == upper[row.When.Col] && row.Applies(lower)) {
			row.When = nil
			rows.Rows = append(rows.Rows, row)
		}
	}
	return Lift(rows).propagate(lower[:len(rows.Columns)], upper[:len(rows.Columns)])
}

func (l *Lifting) propagate(lower, upper []float64) bool {
	const rounds = 20
	p := propagation{model: l.Model, ranges: make([]interval.Interval, len(l.Model.Columns)), changed: true}
	for j := range p.ranges {
		if p.ranges[j] = interval.Entire; j < len(lower) {
			p.ranges[j] = interval.Interval{Low: lower[j], High: upper[j]}
		}
	}
	for round := 0; round < rounds && p.changed && !p.empty; round++ {
		p.changed = false
		for k := range l.Definitions {
			p.narrowByDefinition(&l.Definitions[k])
		}
		for i := range l.Model.Rows {
			p.narrowByRow(&l.Model.Rows[i])
		}
	}
	for j := range lower {
		lower[j], upper[j] = p.ranges[j].Low, p.ranges[j].High
	}
	return !p.empty
}

type propagation struct {
	model          *model.Model
	ranges         []interval.Interval
	changed, empty bool
}

func (p *propagation) box(j int) interval.Interval { return p.ranges[j] }

// narrow intersects a column's range with another. The two may miss each other by the tolerance.
func (p *propagation) narrow(j int, to interval.Interval) {
	const tolerance = model.DefaultTolerance
	if p.model.Columns[j].Integer {
		to = interval.Interval{Low: math.Ceil(to.Low - tolerance), High: math.Floor(to.High + tolerance)}
	}
	old := p.ranges[j]
	if p.empty = p.empty || to.IsEmpty() || to.Low > old.High+tolerance || to.High < old.Low-tolerance; !p.empty {
		p.ranges[j] = interval.Interval{Low: old.Clamp(to.Low), High: old.Clamp(to.High)}
		p.changed = p.changed || to.Low > old.Low+numeric.SameShare || to.High < old.High-numeric.SameShare
	}
}

func (p *propagation) narrowByDefinition(d *Definition) {
	p.narrow(d.Col, d.Image(p.box))
	for place, j := range d.Args {
		if left := d.Preimage(place, p.box); !left.IsEmpty() {
			p.narrow(j, left)
		}
	}
}

// narrowByRow confines each term to what the row's bounds leave it, given the others.
func (p *propagation) narrowByRow(row *model.Row) {
	after := make([]interval.Interval, len(row.Terms)+1)
	for k := len(row.Terms) - 1; k >= 0; k-- {
		after[k] = after[k+1].Add(p.ranges[row.Terms[k].Col].Scale(row.Terms[k].Coef))
	}
	left := interval.Interval{Low: row.Lower, High: row.Upper}
	p.empty = p.empty || len(row.Terms) == 0 && math.Abs(left.Clamp(0)) > model.DefaultTolerance
	for k, t := range row.Terms {
		p.narrow(t.Col, left.Sub(after[k+1]).Div(interval.Point(t.Coef)))
		left = left.Sub(p.ranges[t.Col].Scale(t.Coef))
	}
}
