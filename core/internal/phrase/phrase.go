// Package phrase names rows, columns and bounds inside a sentence.
package phrase

import (
	"math"

	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/text"
)

// Choose returns the first of two wordings if a condition holds, and else the second.
func Choose(holds bool, yes, no string) string {
	if holds {
		return yes
	}
	return no
}

// Part names some members of one family: by the family's name alone if they are all of it.
func Part(l *labels.Labels, members []model.Member) string {
	switch f := l.Family(members[0]); len(members) {
	case 1:
		return l.Label(members[0])
	case len(f.Members):
		return f.Name
	default:
		return l.Span(members)
	}
}

// InHowMany counts members against their family: " in all 109 rows". It is empty for one.
func InHowMany(l *labels.Labels, members []model.Member) string {
	k := members[0]
	switch all := len(l.Family(k).Members); len(members) {
	case 1:
		return ""
	case all:
		return " in " + Choose(all == 2, "both "+k.Kind.String()+"s", "all "+text.Counted(all, k.Kind.String()))
	default:
		return " in " + text.Counted(len(members), k.Kind.String())
	}
}

// Relation returns =, ≥ or ≤ for the bounds of a row.
func Relation(lower, upper float64) string {
	switch {
	case lower == upper:
		return "="
	case math.IsInf(upper, 1):
		return "≥"
	default:
		return "≤"
	}
}
