package domain

import (
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/lists"
)

// AddRelation adds a nonlinear relation between some columns. propagate is
// called whenever one of their bounds has moved, and may call [Domain.Imply]
// and [Domain.Contradict]. No decision may be in force.
func (d *Domain) AddRelation(columns []int, propagate func()) {
	r := &Row{propagate: propagate}
	for _, j := range columns {
		r.Terms = append(r.Terms, TermOf(j, 1), TermOf(j, -1))
	}
	d.AddRow(r)
}

// Reason returns the reason for a deduction from a relation: the present
// bounds of the variables, and the support. It is no inequality.
func Reason(vars []Var, support Support) *Row {
	return &Row{Terms: lists.Map(vars, func(v Var) Term { return Term{Var: v, Weight: 1} }), Support: support, propagate: func() {}}
}

// Imply raises a bound if that gains enough to be worth passing on, and only then asks for the reason.
func (d *Domain) Imply(l Literal, reason func() *Row) {
	low, high, rounded := d.low[l.Var], -d.low[l.Var.Opposite()], false
	if d.integer[l.Var.Col()] {
		whole := math.Ceil(l.Value - d.tolerance)
		l.Value, rounded = whole, whole > l.Value
	}
	size := max(math.Abs(l.Value), 1)
	gains := l.Value-low > max(worthwhileShare*min(high-low, size), numeric.SpatialNarrowest*size) || low < 0 && l.Value >= 0
	crosses := l.Value > high+d.tolerance
	if d.failure == nil && l.Value > low && (crosses || (gains || d.integer[l.Var.Col()]) && size < largestBound && d.mayRaise(l.Var)) {
		if !crosses {
			l.Value = max(low, min(l.Value, high))
		}
		if l.Value > low {
			d.push(entry{Literal: l, row: reason(), rounded: rounded, switched: true})
		}
	}
}

// Contradict reports that the bounds in the reason cannot hold together.
func (d *Domain) Contradict(reason *Row) {
	if d.failure == nil {
		d.failure = &failure{row: reason}
	}
}

// Standing returns the present bound on a side of a column. It reports whether a cut that
// uses the bound must record it: it is finite, and either a decision implied it or supports are tracked.
func (d *Domain) Standing(j int, side model.Side) (Literal, bool) {
	v := VarOf(j, side)
	return Literal{v, d.low[v]}, d.low[v] > -model.Inf && (d.track || d.latest[v] >= d.rootLength())
}
