package labels

import (
	"hash/maphash"
	"slices"
	"strconv"

	"infeas/core/model"
	"infeas/internal/lists"
)

// markTwins marks those whose labels would be the same: by their side where Pyomo
// wrote a range as two rows, and otherwise by a count.
func (l *Labels) markTwins(kind model.Kind) {
	c := &l.kinds[kind]
	c.marks = map[int]string{}
	doubtful := lists.Index(c.families, func(f *Family) (*Family, bool) { return f, !f.notation.bracketed || f.mayHaveTwins() })
	first, twins := map[string]int{}, map[string]int{}
	for index, name := range c.names {
		if !doubtful[c.family[index]] {
			continue
		}
		label := l.unmarked(model.Member{Kind: kind, Index: index})
		twin, taken := first[label]
		if !taken {
			first[label] = index
			continue
		}
		mark := ""
		if other := c.names[twin]; twins[label] == 0 && rangeSide(name) != "" && rangeSide(other) != "" && rangeSide(name) != rangeSide(other) {
			c.marks[twin], mark = rangeSide(other), rangeSide(name)
			twins[label]++
		}
		for _, clash := first[label+mark]; clash; _, clash = first[label+mark] {
			twins[label]++
			mark = "~" + strconv.Itoa(twins[label]+1)
		}
		c.marks[index], first[label+mark] = mark, index
	}
}

// mayHaveTwins reports whether two members' values hash alike, which is cheaper than writing every label.
func (f *Family) mayHaveTwins() bool {
	const oddMultiplier = 0x9e3779b97f4a7c15
	seed, sums := maphash.MakeSeed(), make([]uint64, len(f.Members))
	for at, d := range f.Dimensions {
		for place := range sums {
			if value := d.Values[f.index(place)[at]]; value != "" {
				sums[place] = sums[place]*oddMultiplier + maphash.String(seed, value)
			}
		}
	}
	slices.Sort(sums)
	return len(slices.Compact(sums)) < len(f.Members)
}
