package iis

import (
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
)

// placeOf returns the place of k among sorted members.
func placeOf(members []model.Member, k model.Member) int {
	place, _ := slices.BinarySearchFunc(members, k, model.Member.Compare)
	return place
}

// placesOf returns the places of some of the sorted members. It is never nil, which the filter would take for unknown.
func placesOf(members, some []model.Member) []int {
	return append([]int{}, lists.Map(some, func(k model.Member) int { return placeOf(members, k) })...)
}

// localMember returns the member of a subset that stands for k.
func localMember(part model.Subset, k model.Member) model.Member {
	k.Index, _ = slices.BinarySearch([...][]int{part.Rows, part.Columns, part.Sets}[k.Kind], k.Index)
	return k
}

// nonzeros returns a point of a subset by its nonzero values, in the numbering of the whole. It is never nil.
func nonzeros(part model.Subset, point []float64) []model.Term {
	values := []model.Term{}
	for at, value := range point {
		if value != 0 {
			values = append(values, model.Term{Col: part.Columns[at], Coef: value})
		}
	}
	return values
}

// densePoint returns the point of m that has the given nonzero values, or nil for nil.
func densePoint(m *model.Model, values []model.Term) []float64 {
	if values == nil {
		return nil
	}
	point := make([]float64, len(m.Columns))
	for _, t := range values {
		point[t.Col] = t.Coef
	}
	return point
}
