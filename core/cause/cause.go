// Package cause says what is wrong with an infeasible model, in three kinds of statement.
//
// An observation is a fact about the model. A place is some rows or columns to look at
// first. A cause is an edit that has been tried on the whole model, and is asserted only
// if it is likely to undo the true mistake. All three come from one list of analysers, and
// are ranked by named features under fitted weights. Given an earlier version that was
// feasible, the causes are the differences between the two.
package cause

import (
	"slices"

	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/member"
)

// Kind is a word for a slip.
type Kind string

// The kinds of slip.
const (
	// Unit is a number that is out by a power of ten, or by a factor such as 24.
	Unit Kind = "unit"
	// Sign is a number or a term with the wrong sign.
	Sign Kind = "sign"
	// Value is a number unlike its siblings, in no simpler way.
	Value Kind = "value"
	// Missing is a zero, or no bound, in the place of data.
	Missing Kind = "missing"
	// Term is a term that was left out.
	Term Kind = "term"
	// Empty is a row with no terms at all.
	Empty Kind = "empty"
	// Swap is a lower and an upper bound in each other's places.
	Swap Kind = "swap"
	// Index is a term on a neighbour of the column that was meant.
	Index Kind = "index"
	// Direction is ≥ in the place of ≤, or the reverse.
	Direction Kind = "direction"
	// Equality is = in the place of a limit.
	Equality Kind = "equality"
	// Domain is a column that is held by a default bound, or is an integer, and should not be.
	Domain Kind = "domain"
	// Doubled is data that were counted twice.
	Doubled Kind = "doubled"
	// Inverse is a factor in the place of its reciprocal, or a share in the place of the rest.
	Inverse Kind = "inverse"
	// BigM is a switch whose coefficient is too small to switch its row off.
	BigM Kind = "big-m"
	// WrongSet is a sum over an index that should be its row's.
	WrongSet Kind = "wrong-set"
	// Boundary is a first period that looks back to the last.
	Boundary Kind = "boundary"
	// Surplus is rows that should not exist.
	Surplus Kind = "surplus"
	// Rounding is the loss of digits when the file was written.
	Rounding Kind = "rounding"
	// Sense is maximising in the place of minimising, or the reverse.
	Sense Kind = "sense"
	// Change is a difference from an earlier version.
	Change Kind = "change"
	// Several is more than one slip.
	Several Kind = "several"
)

// Scope says how much of a model a slip touches.
type Scope string

// The scopes.
const (
	// Number is one bound or coefficient, or one row's direction.
	Number Scope = "number"
	// Series is the part of a family that shares an index value, or a run in it.
	Series Scope = "series"
	// Formula is a family, or the terms that it gives one family of columns.
	Formula Scope = "formula"
	// File is the model as a whole.
	File Scope = "file"
)

// Cause is a mistake that may have been made, with all that would mend it.
type Cause struct {
	Kind  Kind
	Scope Scope
	Edits []Edit
	// Cures says that Point was checked against the model with the edits.
	// Partial says that they end some conflicts and leave others. If neither is set, the trial was not decided.
	Cures, Partial bool
	Point          []float64
	// Parts holds each slip of a cause of kind Several, or each group of a
	// Change. Edits has the edits of all.
	Parts []Cause
	// Score ranks the causes of one model: the logarithm of its odds against a slip that was not found.
	Score    float64
	Evidence Evidence
	// Likely says that the cause is asserted: it is the true one at least four times in five.
	// The others are possibilities. Only the first cause can be likely, unless the causes are changes.
	Likely bool
	// Slip names the kind of mistake, as in "A wrong sign". Fact says what the edited rows or columns
	// are like now, and Mended what the edits do, as in "with the other sign". They are empty for a Change.
	Slip, Fact, Mended string
	// Features holds the terms of Score, the largest first.
	Features []Feature
}

// Feature is one named term of a score.
type Feature struct {
	Name string
	// Share is what it adds to the logarithm of the odds. It is negative if it speaks against.
	Share float64
}

// Place is some rows or columns to look at, with the facts that speak for them. It claims no mistake.
type Place struct {
	// Title names them, as in "the 48 rows of link".
	Title         string
	Rows, Columns []int
	// Observations are sentences that are true of the model, whatever the mistake is.
	Observations []string
}

// Evidence is what speaks for a cause. A field is zero where it has nothing to say.
type Evidence struct {
	// Family holds the edited rows or columns. For terms, Columns holds their columns.
	Family, Columns *labels.Family
	// Factor is what the edits multiply each number by, and Shift the steps by which they move each term.
	Factor float64
	Shift  int
	// Siblings are what the edited numbers or rows were compared with.
	Siblings Siblings
	// Word is a word of the family's name that agrees with the edits, such as "max".
	Word string
	// Revived is a family that does nothing without the edits, in the way that Was says.
	Revived *labels.Family
	Was     Idle
	// Digits is the number of significant digits that the file was written with.
	Digits int
	// Aspect is what a change changed. Changes counts the changes that its edits
	// were picked from, and Least says that none of those picked can be left out.
	Aspect  Aspect
	Changes int
	Least   bool
	// Within is set if the cause is a part of the one before it, and counts the edits of that one.
	// Replaced counts the rows that a family lost, where the change is that it gained others.
	Within, Replaced int
}

// Siblings counts some numbers and gives their range.
type Siblings struct {
	Count     int
	Low, High float64
	// Series says that each number is the median of a series.
	Series bool
}

// Members lists the members of m that the cause changes, in the order of
// [model.Member.Compare]. A changed term counts for each side that its row has.
func (c *Cause) Members(m *model.Model) []model.Member {
	var members []model.Member
	for _, e := range c.Edits {
		if e.Op == Drop {
			members = append(members, e.Member)
		}
		if e.Op != SetBounds && e.Op != SetCoefficient {
			continue
		}
		for side, bound := range [...]float64{model.Lower: e.Lower, model.Upper: e.Upper} {
			k := member.On(e.Member, model.Side(side))
			if (e.Op == SetCoefficient || m.Bound(k) != bound) && m.Has(k) {
				members = append(members, k)
			}
		}
	}
	slices.SortFunc(members, model.Member.Compare)
	return slices.Compact(members)
}
