// Package domain keeps the bounds of a search, tightens them by propagation,
// and explains a contradiction by the decisions and members behind it.
//
// Every bound is held as a lower bound, on a column or on its negative, so
// that one piece of code serves both sides. Each change is an entry on a trail
// with its reason; walking the reasons back from a contradiction gives a nogood
// to learn, the decisions that mattered, and the members that the proof used.
package domain

import (
	"math"

	"infeas/core/model"
	"infeas/internal/lists"
)

// Var is a column (even) or its negative (odd).
type Var int32

// VarOf returns the variable whose lower bound is the given side of a column.
func VarOf(col int, side model.Side) Var { return Var(2*col + int(side)) }

// Col returns the variable's column.
func (v Var) Col() int { return int(v >> 1) }

// Side returns the side of the column that bounds the variable below.
func (v Var) Side() model.Side { return model.Side(v & 1) }

// Sign is 1 for a column and -1 for its negative.
func (v Var) Sign() float64 { return float64(1 - 2*(v&1)) }

// Opposite returns the negative of the variable.
func (v Var) Opposite() Var { return v ^ 1 }

// Literal is the statement Var ≥ Value.
type Literal struct {
	Var   Var
	Value float64
}

// AtLeast returns the literal column ≥ value.
func AtLeast(col int, value float64) Literal { return Literal{VarOf(col, model.Lower), value} }

// AtMost returns the literal column ≤ value.
func AtMost(col int, value float64) Literal { return Literal{VarOf(col, model.Upper), -value} }

// Not returns the negation of a literal on an integer column.
func (l Literal) Not() Literal { return Literal{l.Var.Opposite(), 1 - l.Value} }

// entry is one change of a bound. The first entries are the model's own
// bounds, one a variable; a later one with neither row nor clause is a decision.
type entry struct {
	Literal
	previous, level int32
	row             *Row
	clause          *clause
	// rounded says that the bound rests on the column's integrality.
	rounded bool
	// switched says that the bound turns the row off, and is not one of its terms'.
	switched bool
}

// Domain is the present bounds with their history.
type Domain struct {
	integer   []bool
	tolerance float64
	cutoff    float64

	low    []float64
	latest []int32 // the entry that set each low
	trail  []entry
	levels []int // where on the trail each decision level starts

	changed   []int
	isChanged []bool
	probed    []bool

	propagation
	analysis

	// Work counts the terms visited.
	Work int64
}

// New returns the domain of the model's linear rows, bounds, sets and
// semi-continuity. The columns marked in integer take whole values. With track
// set, conflicts say which members they rest on.
func New(m *model.Model, integer []bool, tolerance float64, track bool) *Domain {
	vars := 2 * len(m.Columns)
	d := &Domain{
		integer: integer, tolerance: tolerance, cutoff: model.Inf,
		low: make([]float64, vars), latest: make([]int32, vars), trail: make([]entry, vars, 2*vars),
		isChanged:   make([]bool, len(m.Columns)),
		probed:      make([]bool, len(m.Columns)),
		propagation: newPropagation(vars),
		analysis:    newAnalysis(m, track),
	}
	for j := range m.Columns {
		for _, l := range [...]Literal{AtLeast(j, m.Columns[j].Lower), AtMost(j, m.Columns[j].Upper)} {
			d.low[l.Var], d.latest[l.Var] = l.Value, int32(l.Var)
			d.trail[l.Var] = entry{Literal: l, previous: -1}
		}
	}
	d.head = vars
	for j := range m.Columns {
		d.addColumn(j, m.Columns[j].Threshold)
	}
	for i := range m.Rows {
		d.addSides(i, &m.Rows[i])
	}
	for k := range m.Sets {
		d.addSet(k, &m.Sets[k])
	}
	return d
}

// addColumn rounds the bounds of an integer, notes crossed bounds, and states
// semi-continuity as the clause "x ≤ 0 or x ≥ threshold".
func (d *Domain) addColumn(j int, threshold float64) {
	for _, side := range [...]model.Side{model.Lower, model.Upper} {
		v := VarOf(j, side)
		if whole := math.Ceil(d.low[v] - d.tolerance); d.integer[j] && whole != d.low[v] {
			d.push(entry{Literal: Literal{v, whole}, rounded: true, clause: &clause{support: d.Support(model.ColumnMember(j, side))}})
		}
	}
	d.checkCrossing(VarOf(j, model.Lower))
	if threshold != 0 {
		d.addClause(&clause{
			literals: []Literal{AtMost(j, min(threshold, 0)), AtLeast(j, max(threshold, 0))},
			support:  d.Support(model.ColumnMember(j, model.Semicontinuous)),
		})
	}
}

// Lower returns the present lower bound of a column.
func (d *Domain) Lower(col int) float64 { return d.low[2*col] }

// Upper returns the present upper bound of a column.
func (d *Domain) Upper(col int) float64 { return -d.low[2*col+1] }

// Bounds returns the present bounds of a column. If they cross by the tolerance, both are the upper one.
func (d *Domain) Bounds(col int) (lower, upper float64) {
	return min(d.Lower(col), d.Upper(col)), d.Upper(col)
}

// Low returns the present lower bound of a variable.
func (d *Domain) Low(v Var) float64 { return d.low[v] }

// Fixed reports whether the column has one value left.
func (d *Domain) Fixed(col int) bool { return d.Lower(col) >= d.Upper(col) }

// Holds reports whether the bounds imply the literal.
func (d *Domain) Holds(l Literal) bool { return d.low[l.Var] >= l.Value }

// Excludes reports whether the bounds contradict the literal.
func (d *Domain) Excludes(l Literal) bool { return d.low[l.Var.Opposite()]+l.Value > d.tolerance }

// Level returns the number of decisions in force.
func (d *Domain) Level() int { return len(d.levels) }

// Decide opens a level, assumes the literals and propagates. It returns false
// on a contradiction, which [Domain.Analyse] then explains.
func (d *Domain) Decide(literals ...Literal) bool {
	d.levels = append(d.levels, len(d.trail))
	for _, l := range literals {
		if !d.Holds(l) && d.failure == nil {
			d.push(entry{Literal: l})
		}
	}
	return d.Propagate()
}

// Assert adds a bound that holds whatever the decisions. None may be in force.
func (d *Domain) Assert(l Literal, support Support) {
	if d.integer[l.Var.Col()] {
		l.Value = math.Ceil(l.Value - d.tolerance)
	}
	if !d.Holds(l) && d.failure == nil {
		d.push(entry{Literal: l, rounded: d.integer[l.Var.Col()], clause: &clause{support: support}})
	}
}

// Backtrack undoes every decision above the level.
func (d *Domain) Backtrack(level int) {
	if level >= len(d.levels) {
		return
	}
	start := d.levels[level]
	for at := len(d.trail) - 1; at >= start; at-- {
		e := &d.trail[at]
		d.low[e.Var], d.latest[e.Var] = d.trail[e.previous].Value, e.previous
		d.noteChange(e.Var.Col())
	}
	d.trail, d.levels = d.trail[:start], d.levels[:level]
	d.head, d.failure, d.stale = min(d.head, start), nil, true
	d.clearQueue()
}

// Implied returns the variables whose bounds the last decision moved, some more than once.
func (d *Domain) Implied() []Var {
	return lists.Map(d.trail[d.levels[len(d.levels)-1]:], func(e entry) Var { return e.Var })
}

// TakeChanged returns the columns whose bounds may have moved since the last
// call. The list is valid until a bound next moves.
func (d *Domain) TakeChanged() []int {
	changed := d.changed
	for _, j := range changed {
		d.isChanged[j] = false
	}
	d.changed = changed[:0]
	return changed
}

func (d *Domain) noteChange(col int) {
	if !d.isChanged[col] {
		d.isChanged[col] = true
		d.changed = append(d.changed, col)
	}
}

func (d *Domain) push(e entry) {
	e.previous, e.level = d.latest[e.Var], int32(len(d.levels))
	d.low[e.Var], d.latest[e.Var] = e.Value, int32(len(d.trail))
	d.trail = append(d.trail, e)
	d.noteChange(e.Var.Col())
	d.checkCrossing(e.Var)
}

func (d *Domain) checkCrossing(v Var) {
	if d.failure == nil && d.low[v]+d.low[v.Opposite()] > d.tolerance {
		d.failure = &failure{crossed: v}
	}
}

// before returns the entry that bounded v when the trail had the given length.
func (d *Domain) before(v Var, length int32) int32 {
	at := d.latest[v]
	for at >= length {
		at = d.trail[at].previous
	}
	return at
}

// rootLength returns the length of the trail before any decision.
func (d *Domain) rootLength() int32 {
	if len(d.levels) == 0 {
		return int32(len(d.trail))
	}
	return int32(d.levels[0])
}
