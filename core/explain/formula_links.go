package explain

import (
	"math"
	"slices"

	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
)

const (
	// mostLinked is how many dimensions of a column can follow those of a row.
	mostLinked = 12
	// unrelated is the offset of a value that is neither the row's nor its neighbour.
	unrelated = math.MinInt8
)

// link ties a dimension of a family of columns to the dimension of the rows that it follows.
type link struct {
	// from is the place of the rows' dimension, or -1.
	from int
	// positions gives, for each value of the rows' dimension, its position in the columns', or -1.
	positions []int32
	// ordered says that a term may have a neighbour of the row's value, as in t-1.
	ordered bool
}

// offset says how many places a column's value lies after the row's own.
func (l link) offset(own []int32, position int32) int8 {
	if l.from < 0 || l.positions[own[l.from]] < 0 {
		return unrelated
	}
	if by := position - l.positions[own[l.from]]; by == 0 || l.ordered && (by == 1 || by == -1) {
		return int8(by)
	}
	return unrelated
}

// signedFamily is the terms of one sign in one family of columns.
type signedFamily struct {
	columns  *labels.Family
	negative bool
}

// agreement counts some terms, and how many of them have in each dimension the value that their row has in each of its own.
type agreement struct {
	terms int
	same  [mostLinked][mostLinked]int
}

// add counts a term, given the index values of its row and of its column.
func (a *agreement) add(row, column []string) {
	a.terms++
	for to, value := range column[:min(len(column), mostLinked)] {
		for from, own := range row[:min(len(row), mostLinked)] {
			if value == own {
				a.same[to][from]++
			}
		}
	}
}

// followed returns the dimension of the rows whose value a dimension of the columns has most often, if that is so in a share of the terms, or -1.
func (a *agreement) followed(dimension int, share float64) int {
	same := a.same[dimension][:]
	if most := slices.Max(same); most > 0 && float64(most) >= share*float64(a.terms) {
		return slices.Index(same, most)
	}
	return -1
}

// links ties each dimension of each family of columns to one of the rows. The terms
// of one sign may follow their own, as in x[i] - x[j]. Otherwise both signs follow
// the same, so that the lag in x[t] - x[t-1] shows.
func (g *generaliser) links() map[signedFamily][]link {
	const sampled, nearlyAll, fairShare = 500, 0.9, 0.25
	bySign, byFamily := map[signedFamily]*agreement{}, map[*labels.Family]*agreement{}
	for at := 0; at < len(g.family.Members); at += 1 + len(g.family.Members)/sampled {
		i := g.family.Members[at]
		own := g.labels.Values(g.member(i))
		for _, t := range g.model.Rows[i].Terms {
			column := model.ColumnMember(t.Col, model.Lower)
			f := g.labels.Family(column)
			values := g.labels.Values(column)
			entryOf(bySign, signedFamily{f, t.Coef < 0}).add(own, values)
			entryOf(byFamily, f).add(own, values)
		}
	}
	links := map[signedFamily][]link{}
	for f, both := range byFamily {
		for _, id := range [...]signedFamily{{f, false}, {f, true}} {
			for to := range min(len(f.Dimensions), mostLinked) {
				from := entryOf(bySign, id).followed(to, nearlyAll)
				if from < 0 {
					from = both.followed(to, fairShare)
				}
				links[id] = append(links[id], g.link(from, f.Dimensions[to]))
			}
		}
	}
	return links
}

// entryOf returns a key's value, which it makes if there is none.
func entryOf[K comparable, V any](values map[K]*V, key K) *V {
	if values[key] == nil {
		values[key] = new(V)
	}
	return values[key]
}

func (g *generaliser) link(from int, to *labels.Dimension) link {
	l := link{from: from}
	if from < 0 {
		return l
	}
	l.ordered = to.Kind != labels.Plain && from == g.family.TimeDimension() && len(g.family.Dimensions[from].Values) > 1
	positions := make(map[string]int32, len(to.Values))
	for position, value := range to.Values {
		positions[value] = int32(position) + 1
	}
	l.positions = lists.Map(g.family.Dimensions[from].Values, func(value string) int32 { return positions[value] - 1 })
	return l
}
