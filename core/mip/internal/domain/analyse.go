package domain

import (
	"cmp"
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
)

const (
	// activityGrowth makes recent conflicts count for more than old ones.
	activityGrowth = 1.02
	// longestNogood is the length past which a nogood costs more than it saves.
	longestNogood = 24
)

// Conflict says why a contradiction arose.
type Conflict struct {
	// Levels lists, rising, the decisions that it needs. With none, the model is infeasible.
	Levels  []int
	Support Support
}

// failure is a row that cannot be met, by some excess, or else crossed bounds.
type failure struct {
	row     *Row
	excess  float64
	crossed Var
}

// analysis holds the marks of a walk back along the trail.
type analysis struct {
	track      bool
	everything Support
	lemmas     []lemma
	failure    *failure

	walk      int32
	visited   []int32 // by entry: the last walk that reached it
	collected []int32 // by code, likewise
	support   Support
	// eager entries are replaced by their reasons at once; held ones, which
	// may stand in a nogood, wait in rising order.
	eager, held []int32
	weakenings  []weakening

	conflicts int
	activity  []float64
	bump      float64
}

func newAnalysis(m *model.Model, track bool) analysis {
	a := analysis{track: track, activity: make([]float64, len(m.Columns)), bump: 1}
	if track {
		a.collected, a.everything = make([]int32, codesOf(m)), lists.Map(m.Members(), codeOf)
	}
	return a
}

// Activity says how much the column has lately taken part in conflicts.
func (d *Domain) Activity(col int) float64 { return d.activity[col] / d.bump }

// BlameAll returns the conflict that blames every member, and every decision down to the depth.
func (d *Domain) BlameAll(depth int) Conflict {
	return Conflict{Levels: lists.Places(depth + 1)[1:], Support: d.everything}
}

// Analyse explains the present contradiction and learns a nogood from it.
func (d *Domain) Analyse() Conflict {
	d.visitFailure()
	return d.resolve(true)
}

// Learn keeps the nogood of the present contradiction however long it is, and
// returns it with the level to go back to. All decisions must be on integers.
// The nogood is nil if the contradiction rests on no decision.
func (d *Domain) Learn() (nogood []Literal, level int) {
	d.visitFailure()
	for d.visitEager(); len(d.held) > 0; d.visitEager() {
		last := len(d.held) - 1
		if at := d.held[last]; !d.atImplicationPoint() {
			d.held = d.held[:last]
			d.visitReason(at)
			continue
		}
		if last > 0 {
			level = int(d.trail[d.held[last-1]].level)
		}
		return d.learn(len(d.held)), level
	}
	return nil, 0
}

func (d *Domain) visitEager() {
	for len(d.eager) > 0 {
		at := d.eager[len(d.eager)-1]
		d.eager = d.eager[:len(d.eager)-1]
		d.visitReason(at)
	}
}

// atImplicationPoint reports whether one held entry alone is left of the deepest level.
func (d *Domain) atImplicationPoint() bool {
	last := len(d.held) - 1
	e := &d.trail[d.held[last]]
	return last == 0 || e.isDecision() || d.trail[d.held[last-1]].level < e.level
}

// visitFailure begins a walk at the present contradiction.
func (d *Domain) visitFailure() {
	d.begin()
	if f := d.failure; f.row != nil {
		d.visitBrokenRow(f.row, f.excess)
	} else {
		d.visit(d.latest[f.crossed])
		d.visit(d.latest[f.crossed.Opposite()])
	}
	d.conflicts++
	if d.bump *= activityGrowth; d.bump > 1e100 {
		for j := range d.activity {
			d.activity[j] /= d.bump
		}
		d.bump = 1
	}
}

func (d *Domain) begin() {
	d.walk++
	d.support, d.held = d.support[:0], d.held[:0]
	if missing := len(d.trail) - len(d.visited); missing > 0 {
		d.visited = append(d.visited, make([]int32, missing)...)
	}
}

func (d *Domain) collect(codes ...code) {
	for _, c := range codes {
		var collected *int32
		if c >= 0 {
			collected = &d.collected[c]
		} else {
			collected = &d.lemmas[^c].collected
		}
		if *collected != d.walk {
			*collected = d.walk
			d.support = append(d.support, c)
		}
	}
	d.Work += int64(len(codes))
}

// visit adds an entry to those that the walk must account for.
func (d *Domain) visit(at int32) {
	if d.visited[at] == d.walk {
		return
	}
	d.visited[at] = d.walk
	switch e := &d.trail[at]; {
	case e.level == 0 && !d.track:
	case e.previous < 0:
		d.collect(codeOf(model.ColumnMember(e.Var.Col(), e.Var.Side())))
	case e.level > 0 && (d.integer[e.Var.Col()] || e.isDecision()):
		place, _ := slices.BinarySearch(d.held, at)
		d.held = slices.Insert(d.held, place, at)
	default:
		d.eager = append(d.eager, at)
	}
}

func (e *entry) isDecision() bool { return e.row == nil && e.clause == nil }

// resolve replaces entries by their reasons, latest first, until only
// decisions are left. The nogood is taken when one entry alone is left of the
// deepest level: the first unique implication point.
func (d *Domain) resolve(learn bool) Conflict {
	var levels []int
	for {
		d.visitEager()
		last := len(d.held) - 1
		if last < 0 {
			slices.Reverse(levels)
			return Conflict{Levels: slices.Compact(levels), Support: d.copySupport()}
		}
		at := d.held[last]
		e := &d.trail[at]
		if learn && d.atImplicationPoint() {
			d.learn(longestNogood)
			learn = false
		}
		d.held = d.held[:last]
		if e.isDecision() {
			levels = append(levels, int(e.level))
		} else {
			d.visitReason(at)
		}
	}
}

func (d *Domain) copySupport() Support {
	if !d.track {
		return nil
	}
	return slices.Clone(d.support)
}

// learn keeps the clause that denies one of the held entries, unless they are too many.
func (d *Domain) learn(longest int) []Literal {
	usable := len(d.held) <= longest
	for _, at := range d.held {
		col := d.trail[at].Var.Col()
		d.activity[col] += d.bump
		usable = usable && d.integer[col]
	}
	if !usable {
		return nil
	}
	c := &clause{support: d.copySupport(), lastUsed: d.conflicts}
	for _, at := range slices.Backward(d.held) {
		denial := d.trail[at].Not()
		if slices.ContainsFunc(c.literals, func(l Literal) bool { return l.Var == denial.Var }) {
			continue // an earlier bound on the same variable is implied by the later
		}
		c.literals = append(c.literals, denial)
		if d.track {
			c.support = append(c.support, codeOf(model.ColumnMember(denial.Var.Col(), model.Integer)))
		}
	}
	d.nogoods = append(d.nogoods, c)
	d.addClause(c)
	return c.literals
}

// visitReason visits the entries from which the entry at this place followed.
func (d *Domain) visitReason(at int32) {
	e := &d.trail[at]
	if e.rounded && d.track {
		d.collect(codeOf(model.ColumnMember(e.Var.Col(), model.Integer)))
	}
	if e.clause != nil {
		e.clause.lastUsed = d.conflicts
		d.collect(e.clause.support...)
		for _, l := range e.clause.literals {
			if l.Var != e.Var {
				d.visitEarliest(Literal{l.Var.Opposite(), d.tolerance - l.Value}, at)
			}
		}
		return
	}
	d.visitCondition(e.row, at)
	for _, t := range e.row.Terms {
		if e.switched || t.Var != e.Var.Opposite() {
			d.visit(d.before(t.Var, at))
		}
	}
}

// visitCondition accounts for a row and for what had switched it on.
func (d *Domain) visitCondition(r *Row, length int32) {
	d.collect(r.Support...)
	d.Work += int64(len(r.Terms))
	for _, l := range r.When {
		d.visitEarliest(l, length)
	}
}

// visitEarliest visits the first entry that implies the literal, if it came before the given length.
func (d *Domain) visitEarliest(l Literal, length int32) {
	found := int32(-1)
	for at := d.before(l.Var, length); at >= 0 && d.trail[at].Value >= l.Value; at = d.trail[at].previous {
		found = at
	}
	if found >= 0 {
		d.visit(found)
	}
}

// weakening is an entry for which a weaker one can stand, at a cost to the row's excess.
type weakening struct {
	at, weaker int32
	cost       float64
}

// visitBrokenRow visits enough bounds to break the row. The excess is spent on
// leaving out changes, the cheapest first: those of the search before those of the root.
func (d *Domain) visitBrokenRow(r *Row, excess float64) {
	d.visitCondition(r, int32(len(d.trail)))
	root := d.rootLength()
	d.weakenings = d.weakenings[:0]
	for _, t := range r.Terms {
		at := d.latest[t.Var]
		weaker := int32(t.Var)
		if at >= root {
			weaker = d.before(t.Var, root)
		}
		cost := t.Weight * (d.trail[at].Value - d.trail[weaker].Value)
		if at == weaker || cost >= excess || (at < root && !d.track) {
			d.visit(at)
		} else {
			d.weakenings = append(d.weakenings, weakening{at, weaker, cost})
		}
	}
	slices.SortFunc(d.weakenings, func(a, b weakening) int {
		return cmp.Or(cmp.Compare(min(b.at, root)/root, min(a.at, root)/root), cmp.Compare(a.cost, b.cost), cmp.Compare(b.at, a.at))
	})
	for _, s := range d.weakenings {
		if s.cost < excess {
			excess -= s.cost
			d.visit(s.weaker)
		} else {
			d.visit(s.at)
		}
	}
}
