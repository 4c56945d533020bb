package explain

import (
	"cmp"
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/internal/text"
)

// Group is some members of one family, all on the same side.
type Group struct {
	Family string
	// Label is a member's name with the range of each index in its place, as in
	// storage[bus3,115..119]. The members need not take every combination.
	Label   string
	Members []model.Member
}

// Fold sorts members into groups, in the order of their first members.
func (f *Families) Fold(members []model.Member) []Group {
	type key struct {
		family *family
		side   model.Side
	}
	places := map[key]int{}
	var groups []Group
	for _, k := range members {
		id := key{f.familyOf(k), k.Side}
		place, seen := places[id]
		if !seen {
			place, places[id] = len(groups), len(groups)
			groups = append(groups, Group{Family: id.family.name})
		}
		groups[place].Members = append(groups[place].Members, k)
	}
	for at := range groups {
		groups[at].Label = f.label(groups[at].Members)
	}
	return groups
}

// label returns one name that stands for members of one family.
func (f *Families) label(members []model.Member) string {
	first, places := f.index(members[0], nil)
	if len(members) == 1 {
		return showName(first)
	}
	values := make([][]string, len(places))
	var name string
	var index []span
	for _, k := range members {
		if name, index = f.index(k, index[:0]); len(index) != len(places) || len(index) == 0 {
			return text.Printable(f.Of(k)) + "*"
		}
		for at, part := range index {
			if own := values[at]; len(own) == 0 || own[len(own)-1] != part.of(name) {
				values[at] = append(own, part.of(name))
			}
		}
	}
	var label strings.Builder
	end := 0
	for at, place := range places {
		label.WriteString(first[end:place.from])
		label.WriteString(indexRange(values[at]))
		end = place.to
	}
	tail := first[end:]
	if serial := strings.LastIndexByte(tail, '#'); serial >= 0 {
		tail = tail[:serial]
	}
	return text.Printable(label.String() + tail)
}

// mostRuns is how many separate values or runs of an index are spelled out.
const mostRuns = 3

// indexRange writes values as 115..119, bus0..9, {1..3,7} or {ash,…,yew}.
func indexRange(values []string) string {
	type value struct {
		word, stem string
		number     int
		numbered   bool
	}
	seen := map[string]bool{}
	var distinct []value
	for _, word := range values {
		if !seen[word] {
			seen[word] = true
			stem, number, numbered := cutNumber(word)
			distinct = append(distinct, value{word, stem, number, numbered})
		}
	}
	if !slices.ContainsFunc(distinct, func(v value) bool { return !v.numbered }) {
		slices.SortStableFunc(distinct, func(a, b value) int { return cmp.Or(cmp.Compare(a.stem, b.stem), a.number-b.number) })
	}
	var runs []string
	for start := 0; start < len(distinct); {
		first, end := distinct[start], start+1
		for end < len(distinct) && first.numbered && distinct[end].stem == first.stem && distinct[end].number == first.number+end-start {
			end++
		}
		run := first.word
		if end-start > 1 {
			run += ".." + distinct[end-1].word[len(first.stem):]
		}
		runs, start = append(runs, run), end
	}
	switch {
	case len(runs) == 1:
		return runs[0]
	case len(runs) <= mostRuns:
		return "{" + strings.Join(runs, ",") + "}"
	default:
		return "{" + distinct[0].word + ",…," + distinct[len(distinct)-1].word + "}"
	}
}
