package presolve

import (
	"math"

	"infeas/core/model"
)

// Whole marks the integer columns of a linear model, and with them the
// continuous ones that are whole at some optimum. Those are the slacks of rows
// of whole numbers: with the integers fixed, every vertex gives them whole values.
func Whole(m *model.Model) []bool {
	whole, excluded, uses := Integers(m), InDisjunctions(m), Uses(m)
	isSlack := func(t model.Term) bool {
		column := &m.Columns[t.Col]
		return uses[t.Col] == 1 && !excluded[t.Col] && math.Abs(t.Coef) == 1 && isWhole(column.Lower) && isWhole(column.Upper)
	}
	for i := range m.Rows {
		row := &m.Rows[i]
		all := isWhole(row.Lower) && isWhole(row.Upper)
		for _, t := range row.Terms {
			all = all && isWhole(t.Coef) && (m.Columns[t.Col].Integer || isSlack(t))
		}
		for _, t := range row.Terms {
			whole[t.Col] = whole[t.Col] || all
		}
	}
	return whole
}

// Uses counts the rows in which each column has a term.
func Uses(m *model.Model) []int {
	uses := make([]int, len(m.Columns))
	for i := range m.Rows {
		for _, t := range m.Rows[i].Terms {
			uses[t.Col]++
		}
	}
	return uses
}

func isWhole(v float64) bool { return v == math.Round(v) }
