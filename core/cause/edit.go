package cause

import (
	"slices"

	"infeas/core/model"
	"infeas/internal/member"
)

// Op says what an [Edit] does.
type Op uint8

// The operations.
const (
	// SetBounds gives a row or column both of its bounds, and so its direction.
	SetBounds Op = iota
	// SetCoefficient adds or changes a linear term of a row, or with zero removes it.
	SetCoefficient
	// Drop withdraws a member that has no bound, such as integrality.
	Drop
	// AddColumn appends a column, to which later edits may give terms.
	AddColumn
	// SetCost gives a column its coefficient in the objective.
	SetCost
	// SetSense says whether the objective is maximised.
	SetSense
)

// Edit is one change to a model.
type Edit struct {
	Op Op
	// Member names the row, column or set. Its side matters only to Drop.
	Member model.Member
	// Lower and Upper are the new bounds, for SetBounds.
	Lower, Upper float64
	// Term is the column and its new coefficient, for SetCoefficient and SetCost.
	Term model.Term
	// Added is the column that AddColumn appends.
	Added *model.Column
	// Maximize is the new sense, for SetSense.
	Maximize bool
}

func boundsEdit(k model.Member, lower, upper float64) Edit {
	return Edit{Op: SetBounds, Member: member.On(k, model.Lower), Lower: lower, Upper: upper}
}

func termEdit(row, column int, coef float64) Edit {
	return Edit{Op: SetCoefficient, Member: model.RowMember(row, model.Lower), Term: model.Term{Col: column, Coef: coef}}
}

func costEdit(column int, cost float64) Edit {
	return Edit{Op: SetCost, Member: columnAt(column), Term: model.Term{Col: column, Coef: cost}}
}

// boundsOf returns both bounds of the member's row or column.
func boundsOf(m *model.Model, k model.Member) (lower, upper float64) {
	return m.Bound(member.On(k, model.Lower)), m.Bound(member.On(k, model.Upper))
}

// Apply returns a copy of m with the edits, made in order. Every index keeps its meaning.
func Apply(m *model.Model, edits []Edit) *model.Model {
	edited := m.Clone()
	terms := map[int][]model.Term{}
	for _, e := range edits {
		switch e.Op {
		case SetBounds:
			for side, bound := range [...]float64{model.Lower: e.Lower, model.Upper: e.Upper} {
				if k := member.On(e.Member, model.Side(side)); edited.Bound(k) != bound {
					edited.SetBound(k, bound)
				}
			}
		case SetCoefficient:
			terms[e.Member.Index] = append(terms[e.Member.Index], e.Term)
		case Drop:
			edited.Drop(e.Member)
		case AddColumn:
			edited.Columns = append(edited.Columns, *e.Added)
		case SetCost:
			edited.Columns[e.Term.Col].Cost = e.Term.Coef
		case SetSense:
			edited.Maximize = e.Maximize
		}
	}
	for row, changes := range terms {
		edited.Rows[row].Terms = mergeTerms(m.Rows[row].Terms, changes)
	}
	return edited
}

// mergeTerms returns a new list of terms with the changes. The last change to a column wins.
func mergeTerms(terms, changes []model.Term) []model.Term {
	merged := slices.Clone(terms)
	at := make(map[int]int, len(terms))
	for place, t := range terms {
		at[t.Col] = place
	}
	for _, t := range changes {
		if place, has := at[t.Col]; has {
			merged[place] = t
		} else {
			at[t.Col], merged = len(merged), append(merged, t)
		}
	}
	return slices.DeleteFunc(merged, func(t model.Term) bool { return t.Coef == 0 })
}

// site is what an edit changes.
type site struct {
	op     Op
	member model.Member
	column int
}

func (e Edit) site() site { return site{e.Op, e.Member, e.Term.Col} }

// overlap reports whether two lists of edits change one of the same numbers.
func overlap(a, b []Edit) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	sites := make(map[site]bool, len(a))
	for _, e := range a {
		sites[e.site()] = true
	}
	return slices.ContainsFunc(b, func(e Edit) bool { return sites[e.site()] })
}

// Coefficient returns what a row of m gives a column: zero if it has no such linear term.
func Coefficient(m *model.Model, row, column int) float64 {
	for _, t := range m.Rows[row].Terms {
		if t.Col == column {
			return t.Coef
		}
	}
	return 0
}
