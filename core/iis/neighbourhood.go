package iis

import (
	"slices"

	"infeas/core/model"
)

// neighbourhood returns the linear part of m around a conflict, with at most so many
// coefficients beyond the conflict's own. It grows in rings, and in each takes
// first the rows that bring in the fewest new columns.
func neighbourhood(m *model.Model, conflict []model.Member, room int) model.Subset {
	rows, columns := make([]bool, len(m.Rows)), make([]bool, len(m.Columns))
	var members []model.Member
	take := func(i int) {
		rows[i], members = true, appendBounds(members, m, model.RowMember(i, model.Lower))
		for _, t := range m.Rows[i].Terms {
			if !columns[t.Col] {
				columns[t.Col], members = true, appendBounds(members, m, model.ColumnMember(t.Col, model.Lower))
			}
		}
	}
	for _, k := range conflict {
		if k.Kind == model.KindRow {
			take(k.Index)
		}
	}
	for _, k := range conflict { // bounds that cross need no row
		if k.Kind == model.KindColumn && !columns[k.Index] {
			columns[k.Index], members = true, appendBounds(members, m, k)
		}
	}
	const mostRings = 8
	for range mostRings {
		ring := nextRing(m, rows, columns)
		for _, next := range ring {
			if size := len(m.Rows[next.row].Terms); size <= room {
				room -= size
				take(next.row)
			}
		}
		if len(ring) == 0 || !rows[ring[len(ring)-1].row] {
			break
		}
	}
	return m.Subset(members)
}

// neighbour is a row, and the number of its columns that are not taken yet.
type neighbour struct{ row, newColumns int }

func nextRing(m *model.Model, rows, columns []bool) []neighbour {
	var ring []neighbour
	for i := range m.Rows {
		row := &m.Rows[i]
		if rows[i] || !row.Linear() || (row.Lower == -model.Inf && row.Upper == model.Inf) {
			continue
		}
		newColumns := 0
		for _, t := range row.Terms {
			if !columns[t.Col] {
				newColumns++
			}
		}
		if newColumns < len(row.Terms) {
			ring = append(ring, neighbour{i, newColumns})
		}
	}
	slices.SortStableFunc(ring, func(a, b neighbour) int { return a.newColumns - b.newColumns })
	return ring
}

// appendBounds appends the finite bounds of the row or column of k.
func appendBounds(members []model.Member, m *model.Model, k model.Member) []model.Member {
	for k.Side = model.Lower; k.Side <= model.Upper; k.Side++ {
		if m.Has(k) {
			members = append(members, k)
		}
	}
	return members
}
