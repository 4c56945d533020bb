package domain

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/model"
)

// clause says that at least one of its literals holds. The first two are
// watched. As a reason it stands for those of its literals that were excluded.
type clause struct {
	literals []Literal
	support  Support
	lastUsed int
	// given marks a nogood that an earlier search learnt.
	given   bool
	dropped bool
}

// watch is a clause to look at once a bound passes the threshold, unless another of its literals holds.
type watch struct {
	clause    *clause
	threshold float64
	other     Literal
}

// place is a column's position in a special ordered set.
type place struct {
	set     *model.Set
	index   int
	support Support
}

// propagation holds the rows and clauses that each bound affects, and the queue of those still to visit.
type propagation struct {
	rowsOf        [][]*Row
	watches       [][]watch
	placesOf      map[int][]place
	objectiveRows []*Row
	nogoods       []*clause

	head  int // the first entry of the trail not yet passed on
	queue []*Row
	// fresh clauses and a new cutoff arrived above the root, so they are looked
	// at again after each backtrack (stale) until the root has seen them.
	fresh            []*clause
	newCutoff, stale bool

	round  int
	raises []struct{ round, count int }
}

func newPropagation(vars int) propagation {
	return propagation{
		rowsOf: make([][]*Row, vars), watches: make([][]watch, vars),
		placesOf: map[int][]place{}, raises: make([]struct{ round, count int }, vars),
	}
}

// Propagate tightens bounds until little more follows. It returns false on a contradiction.
func (d *Domain) Propagate() bool {
	d.round++
	if d.stale {
		d.refresh()
	}
	for next := 0; d.failure == nil; {
		switch {
		case d.head < len(d.trail):
			d.head++
			d.notify(d.trail[d.head-1].Var)
		case next < len(d.queue):
			r := d.queue[next]
			next, r.queued = next+1, false
			d.propagateRow(r)
		default:
			d.queue = d.queue[:0]
			return true
		}
	}
	d.clearQueue()
	return false
}

func (d *Domain) refresh() {
	d.stale = false
	for _, c := range d.fresh {
		d.examine(c)
	}
	if d.newCutoff {
		for _, r := range d.objectiveRows {
			d.enqueue(r)
		}
	}
	if d.Level() == 0 {
		d.fresh, d.newCutoff = d.fresh[:0], false
		d.reduceNogoods()
	}
}

func (d *Domain) enqueue(r *Row) {
	if !r.queued {
		r.queued = true
		d.queue = append(d.queue, r)
	}
}

func (d *Domain) clearQueue() {
	for _, r := range d.queue {
		r.queued = false
	}
	d.queue = d.queue[:0]
}

// notify tells rows, clauses and sets that the bound of v rose.
func (d *Domain) notify(v Var) {
	for _, r := range d.rowsOf[v] {
		d.enqueue(r)
	}
	d.Work += int64(len(d.rowsOf[v]) + len(d.watches[v]))
	kept := d.watches[v][:0]
	for _, w := range d.watches[v] {
		if d.low[v] <= w.threshold || d.Holds(w.other) || d.failure != nil || d.keepWatch(v, &w) {
			kept = append(kept, w)
		}
	}
	d.watches[v] = kept
	if len(d.placesOf) > 0 && d.low[v] > d.tolerance {
		for _, p := range d.placesOf[v.Col()] {
			d.zeroOthers(v, p)
		}
	}
}

// keepWatch moves the watch off a literal that v now excludes, or else draws
// the clause's conclusion. It reports whether the watch stays with v.
func (d *Domain) keepWatch(v Var, w *watch) bool {
	if w.clause.dropped {
		return false
	}
	literals := w.clause.literals
	if literals[0].Var == v.Opposite() {
		literals[0], literals[1] = literals[1], literals[0]
	}
	if w.other = literals[0]; d.Holds(literals[0]) {
		return true
	}
	d.Work += int64(len(literals))
	for k := 2; k < len(literals); k++ {
		if !d.Excludes(literals[k]) {
			literals[1], literals[k] = literals[k], literals[1]
			d.watch(w.clause, 1)
			return false
		}
	}
	d.conclude(literals[0], w.clause)
	return true
}

func (d *Domain) watch(c *clause, k int) {
	v := c.literals[k].Var.Opposite()
	d.watches[v] = append(d.watches[v], watch{c, d.tolerance - c.literals[k].Value, c.literals[1-k]})
}

// addClause keeps a clause, whose literals must be on different variables.
func (d *Domain) addClause(c *clause) {
	if len(c.literals) > 1 {
		d.watch(c, 0)
		d.watch(c, 1)
	}
	d.fresh, d.stale = append(d.fresh, c), true
}

// examine draws the conclusion of a clause that has at most one literal left.
func (d *Domain) examine(c *clause) {
	left, last := 0, c.literals[0]
	for _, l := range c.literals {
		if !d.Excludes(l) {
			left, last = left+1, l
		}
	}
	if left <= 1 {
		d.conclude(last, c)
	}
}

func (d *Domain) conclude(l Literal, reason *clause) {
	rounded := false
	if whole := math.Ceil(l.Value - d.tolerance); d.integer[l.Var.Col()] {
		l.Value, rounded = whole, whole > l.Value
	}
	if d.failure == nil && !d.Holds(l) {
		d.push(entry{Literal: l, clause: reason, rounded: rounded})
	}
}

// reduceNogoods drops the less used half of the nogoods when they start to cost more than the rows.
func (d *Domain) reduceNogoods() {
	maxNogoods := 400 + min(len(d.low), 5000)
	if len(d.nogoods) <= maxNogoods {
		return
	}
	// A short nogood counts as used lately, since it cuts off more.
	worth := func(c *clause) int { return c.lastUsed - maxNogoods/20*len(c.literals) }
	slices.SortStableFunc(d.nogoods, func(a, b *clause) int { return cmp.Compare(worth(b), worth(a)) })
	for _, c := range d.nogoods[maxNogoods/2:] {
		c.dropped = true
	}
	d.nogoods = d.nogoods[:maxNogoods/2]
}

// Nogoods calls visit with each learnt clause: one of its literals must hold.
func (d *Domain) Nogoods(visit func(literals []Literal, support Support, given bool)) {
	for _, c := range d.nogoods {
		visit(c.literals, c.support, c.given)
	}
}

// AddNogood takes over a clause that an earlier search learnt. No decision may be in force.
func (d *Domain) AddNogood(literals []Literal, support Support) {
	// Literals that are already excluded would never trigger a watch.
	open := 0
	for k, l := range literals {
		if !d.Excludes(l) {
			literals[open], literals[k] = l, literals[open]
			open++
		}
	}
	c := &clause{literals: literals, support: support, given: true}
	d.nogoods = append(d.nogoods, c)
	d.addClause(c)
}

func (d *Domain) addSet(k int, set *model.Set) {
	support := d.Support(model.SetMember(k))
	for index, t := range set.Terms {
		p := place{set, index, support}
		d.placesOf[t.Col] = append(d.placesOf[t.Col], p)
		for _, v := range [...]Var{VarOf(t.Col, model.Lower), VarOf(t.Col, model.Upper)} {
			if d.low[v] > d.tolerance {
				d.zeroOthers(v, p)
			}
		}
	}
}

// zeroOthers fixes at zero the columns of a set that are too far from v, which is positive.
func (d *Domain) zeroOthers(v Var, p place) {
	reason := &clause{literals: []Literal{{v.Opposite(), 0}}, support: p.support}
	for index, t := range p.set.Terms {
		if max(index-p.index, p.index-index) >= p.set.Order {
			d.conclude(AtMost(t.Col, 0), reason)
			d.conclude(AtLeast(t.Col, 0), reason)
		}
	}
	d.Work += int64(len(p.set.Terms))
}
