package labels

import (
	"slices"
	"strings"
	"unicode/utf8"

	"infeas/core/model"
	"infeas/internal/lists"
)

// Fold sorts members into groups of one family and side, in the order of their first members.
func (l *Labels) Fold(members []model.Member) [][]model.Member {
	type key struct {
		family *Family
		side   model.Side
	}
	return lists.Group(members, func(k model.Member) key { return key{l.Family(k), k.Side} })
}

// Spans returns, for each dimension, the [Dimension.Span] of some members of one family.
func (l *Labels) Spans(members []model.Member) []string {
	dimensions := l.Family(members[0]).Dimensions
	spans := make([]string, len(dimensions))
	positions := make([]int32, len(members))
	for at, d := range dimensions {
		for place, k := range members {
			positions[place] = l.Index(k)[at]
		}
		spans[at] = d.Span(positions)
	}
	return spans
}

// longestSpan is the width that a report has for a line of text.
const longestSpan = 70

// Span returns one label for some members of one family, as in storage[bus3,115..119].
// The members need not take every combination of the values. Sets of values that
// would make it longer than a line are written *.
func (l *Labels) Span(members []model.Member) string {
	if !slices.ContainsFunc(members, func(k model.Member) bool { return k.Index != members[0].Index }) {
		return l.Label(members[0])
	}
	f, spans := l.Family(members[0]), l.Spans(members)
	for utf8.RuneCountInString(f.Write(spans)) > longestSpan {
		longest := -1
		for at, span := range spans {
			if f.Dimensions[at].Kind != Time && strings.HasPrefix(span, "{") && (longest < 0 || len(span) >= len(spans[longest])) {
				longest = at
			}
		}
		if longest < 0 {
			break
		}
		spans[longest] = "*"
	}
	return f.Write(spans)
}
