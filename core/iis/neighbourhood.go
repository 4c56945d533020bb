package iis

import (
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
)

// neighbourhood returns the linear part of m around a conflict, with at most so many
// coefficients beyond the conflict's own. It grows in rings, and in each takes
// first the rows that bring in the fewest new columns.
func neighbourhood(m *model.Model, conflict []model.Member, room int) model.Subset {
	rows, columns := make([]bool, len(m.Rows)), make([]bool, len(m.Columns))
	take := func(i int) {
		rows[i] = true
		for _, t := range m.Rows[i].Terms {
			columns[t.Col] = true
		}
	}
	for _, k := range conflict {
		if k.Kind == model.KindRow {
			take(k.Index)
		} else {
			columns[k.Index] = true // bounds that cross need no row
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
	taken := func(k model.Member) bool { return k.Side.IsBound() && [...][]bool{rows, columns}[k.Kind][k.Index] }
	return m.Subset(lists.Keep(m.Members(), taken))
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
		if newColumns := lists.Count(row.Terms, func(t model.Term) bool { return !columns[t.Col] }); newColumns < len(row.Terms) {
			ring = append(ring, neighbour{i, newColumns})
		}
	}
	slices.SortStableFunc(ring, func(a, b neighbour) int { return a.newColumns - b.newColumns })
	return ring
}
