// Package member holds the small operations on members that the analyses and
// the screens share, and that are no part of the promised API of core/model.
package member

import (
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
)

// On returns the member on a side of the same row or column.
func On(k model.Member, side model.Side) model.Member {
	k.Side = side
	return k
}

// Opposite returns the other bound of the same row or column.
func Opposite(k model.Member) model.Member { return On(k, model.Upper-k.Side) }

// Bounds returns the lower and the upper side of each of some rows or columns.
func Bounds(kind model.Kind, indices ...int) []model.Member {
	return lists.Of(2*len(indices), func(at int) model.Member {
		return model.Member{Kind: kind, Side: model.Side(at % 2), Index: indices[at/2]}
	})
}

// Owners returns a member to stand for each of some rows or columns. Its side means nothing.
func Owners(kind model.Kind, indices []int) []model.Member {
	return lists.Map(indices, func(index int) model.Member { return model.Member{Kind: kind, Index: index} })
}

// Integralities returns the integrality of each term's column.
func Integralities(terms []model.Term) []model.Member {
	return lists.Map(terms, func(t model.Term) model.Member { return model.ColumnMember(t.Col, model.Integer) })
}

// Among reports whether k is one of the members, which must be in order.
func Among(sorted []model.Member, k model.Member) bool {
	_, found := slices.BinarySearchFunc(sorted, k, model.Member.Compare)
	return found
}

// Columns lists the columns that a member is about. A row that is not linear may name one twice.
func Columns(m *model.Model, k model.Member) []int {
	switch k.Kind {
	case model.KindRow:
		row := &m.Rows[k.Index]
		return slices.AppendSeq(make([]int, 0, len(row.Terms)), row.Columns())
	case model.KindColumn:
		return []int{k.Index}
	default:
		return lists.Map(m.Sets[k.Index].Terms, func(t model.Term) int { return t.Col })
	}
}
