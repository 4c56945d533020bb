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
		for _, i := range ring {
			if size := len(m.Rows[i].Terms); size <= room {
				room -= size
				take(i)
			}
		}
		if len(ring) == 0 || !rows[ring[len(ring)-1]] {
			break
		}
	}
	taken := func(k model.Member) bool { return k.Side.IsBound() && [...][]bool{rows, columns}[k.Kind][k.Index] }
	return m.Subset(lists.Keep(m.Members(), taken))
}

// nextRing lists the linear rows that share a column with those taken, by the number of their new columns.
func nextRing(m *model.Model, rows, columns []bool) []int {
	isNew := func(t model.Term) bool { return !columns[t.Col] }
	newColumns := lists.Of(len(rows), func(i int) int { return lists.Count(m.Rows[i].Terms, isNew) })
	ring := lists.Where(len(rows), func(i int) bool {
		row := &m.Rows[i]
		return !rows[i] && newColumns[i] < len(row.Terms) && row.Linear() && (row.Lower > -model.Inf || row.Upper < model.Inf)
	})
	slices.SortStableFunc(ring, func(a, b int) int { return newColumns[a] - newColumns[b] })
	return ring
}
