package domain

import (
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/lists"
)

const (
	// largestBound is the size past which a derived bound is too inexact to be of use.
	largestBound = 1e9
	// worthwhileShare is how much of a continuous range a new bound must remove.
	worthwhileShare = 0.05
	// maxRaises limits how often one propagation moves one bound, since rows
	// such as x ≥ y + 1 and y ≥ x + 1 would push each other for ever.
	maxRaises = 12
)

// Term is a positive weight times a variable.
type Term struct {
	Var    Var
	Weight float64
}

// TermOf returns coef × column as a term.
func TermOf(col int, coef float64) Term {
	if coef < 0 {
		return Term{VarOf(col, model.Upper), -coef}
	}
	return Term{VarOf(col, model.Lower), coef}
}

// TermsOf returns sign × terms.
func TermsOf(terms []model.Term, sign float64) []Term {
	return lists.Map(terms, func(t model.Term) Term { return TermOf(t.Col, sign*t.Coef) })
}

// Row is the inequality Σ Terms ≤ Limit.
type Row struct {
	Terms []Term
	Limit float64
	// Tolerance is the excess that is no contradiction.
	Tolerance float64
	// Objective adds the domain's cutoff to the limit.
	Objective bool
	// IntegersOnly spares the row the tightening of continuous columns.
	IntegersOnly bool
	// When lists the literals under which the row applies.
	When    []Literal
	Support Support

	// propagate is set if the row only lists the variables of a nonlinear relation.
	propagate func()
	queued    bool
}

// Condition returns the literals that switch a row on.
func Condition(when *model.Indicator) []Literal {
	if when == nil {
		return nil
	}
	return []Literal{AtLeast(when.Col, when.Value), AtMost(when.Col, when.Value)}
}

// addSides adds each finite side of a row. If they cross it adds their sum too, for which the simplex has no ray.
func (d *Domain) addSides(i int, row *model.Row) {
	if row.Lower > row.Upper {
		d.AddRow(&Row{Limit: row.Upper - row.Lower, When: Condition(row.When), Support: d.Support(model.RowMember(i, model.Lower), model.RowMember(i, model.Upper))})
	}
	for side, limit := range [...]float64{-row.Lower, row.Upper} {
		if limit < model.Inf {
			d.AddRow(&Row{
				Terms: TermsOf(row.Terms, float64(2*side-1)), Limit: limit, Tolerance: d.tolerance,
				When: Condition(row.When), Support: d.Support(model.RowMember(i, model.Side(side))),
			})
		}
	}
}

// AddRow adds a row for good. No decision may be in force.
func (d *Domain) AddRow(r *Row) {
	for _, t := range r.Terms {
		d.rowsOf[t.Var] = append(d.rowsOf[t.Var], r)
	}
	for _, l := range r.When {
		d.rowsOf[l.Var] = append(d.rowsOf[l.Var], r)
	}
	if r.Objective {
		d.objectiveRows = append(d.objectiveRows, r)
	}
	d.enqueue(r)
}

// Apply propagates a row once, without keeping it. It returns false on a contradiction.
func (d *Domain) Apply(r *Row) bool {
	d.propagateRow(r)
	return d.Propagate()
}

// SetCutoff lowers the value that rows marked Objective add to their limit.
func (d *Domain) SetCutoff(cutoff float64) {
	d.cutoff, d.newCutoff, d.stale = cutoff, true, true
}

// room is what a row's limit leaves above its least level.
type room struct {
	// slack includes the padding, an allowance for rounding, and leaves out the open terms.
	slack, padding float64
	// open counts the terms with no bound.
	open int
	// widest is the most that one term can rise.
	widest float64
}

func (d *Domain) roomOf(r *Row) room {
	limit := r.Limit
	if r.Objective {
		limit += d.cutoff
	}
	var found room
	least := numeric.Extreme{Size: math.Abs(limit)}
	for _, t := range r.Terms {
		low := d.low[t.Var]
		if reach := t.Weight * (-d.low[t.Var.Opposite()] - low); reach > found.widest {
			found.widest = reach
		}
		least.Add(t.Weight * low)
	}
	d.Work += int64(len(r.Terms))
	found.padding, found.open = numeric.PaddingShare*least.Size, least.Infinite
	found.slack = limit - least.Sum + found.padding
	return found
}

func (d *Domain) propagateRow(r *Row) {
	if r.propagate != nil {
		r.propagate()
		return
	}
	unmet, pending := 0, Literal{}
	for _, l := range r.When {
		if d.Excludes(l) {
			return
		}
		if !d.Holds(l) {
			unmet, pending = unmet+1, l
		}
	}
	if unmet > 1 || d.failure != nil || (r.Objective && d.cutoff == model.Inf) {
		return
	}
	room := d.roomOf(r)
	broken := room.open == 0 && room.slack < -r.Tolerance
	switch {
	case unmet == 1:
		if broken && d.integer[pending.Var.Col()] {
			d.push(entry{Literal: pending.Not(), row: r, rounded: true, switched: true})
		}
	case broken:
		d.failure = &failure{row: r, excess: -room.slack - r.Tolerance}
	case room.open <= 1 && room.widest > room.slack:
		d.tightenTerms(r, room)
	}
}

// tightenTerms caps each term at what the others leave for it.
func (d *Domain) tightenTerms(r *Row, room room) {
	for _, t := range r.Terms {
		low, high := d.low[t.Var], -d.low[t.Var.Opposite()]
		from := low
		if room.open == 1 {
			if low >= -math.MaxFloat64 {
				continue
			}
			from = 0
		} else if t.Weight*(high-low) <= room.slack {
			continue
		}
		limit, rounded := max(from+room.slack/t.Weight, low), false
		if d.integer[t.Var.Col()] {
			whole := max(math.Floor(from+(room.slack+r.Tolerance)/t.Weight+numeric.FineFeasibility), low)
			limit, rounded = whole, limit-whole > min(numeric.FineFeasibility, 2*room.padding/t.Weight)
		} else if r.IntegersOnly || !worthwhile(low, high, limit) {
			continue
		}
		if limit < high && math.Abs(limit) < largestBound && d.mayRaise(t.Var.Opposite()) {
			d.push(entry{Literal: Literal{t.Var.Opposite(), -limit}, row: r, rounded: rounded})
		}
	}
}

// worthwhile reports whether to lower a continuous variable's upper bound from high to limit.
func worthwhile(low, high, limit float64) bool {
	return high == model.Inf || high-limit > max(worthwhileShare*min(high-low, max(math.Abs(high), 1)), numeric.TreeLeastTightening)
}

func (d *Domain) mayRaise(v Var) bool {
	raises := &d.raises[v]
	if raises.round != d.round {
		raises.round, raises.count = d.round, 0
	}
	raises.count++
	return raises.count <= maxRaises
}
