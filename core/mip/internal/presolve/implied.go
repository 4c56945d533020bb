package presolve

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/lists"
)

// ImpliedIntegers marks the integer columns of a linear model, and with them the
// continuous ones that are whole at some optimum. Those are the slacks of rows
// of whole numbers: with the integers fixed, every vertex gives them whole values.
func ImpliedIntegers(m *model.Model) []bool {
	whole, excluded, uses := Integers(m), InDisjunctions(m), Uses(m)
	isSlack := func(t model.Term) bool {
		column := &m.Columns[t.Col]
		return uses[t.Col] == 1 && !excluded[t.Col] && math.Abs(t.Coef) == 1 && numeric.IsWhole(column.Lower) && numeric.IsWhole(column.Upper)
	}
	for i := range m.Rows {
		row := &m.Rows[i]
		wholeTerm := func(t model.Term) bool { return numeric.IsWhole(t.Coef) && (m.Columns[t.Col].Integer || isSlack(t)) }
		all := numeric.IsWhole(row.Lower) && numeric.IsWhole(row.Upper) && lists.Every(row.Terms, wholeTerm)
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

// Roundable finds the continuous columns of a linear model that may be taken to be
// integers, since every side that keeps one from falling (or from rising) holds it at a
// whole number: it is a row of whole numbers in which the other columns are integers.
// Any point can be rounded that way at no cost, and so can one of any subset of the
// members that keeps those integers. For each such column it returns the rows.
func Roundable(m *model.Model) map[int][]int {
	blocked, rows := make([][2]bool, len(m.Columns)), make([][2][]int, len(m.Columns))
	for i := range m.Rows {
		row := &m.Rows[i]
		holds := soleContinuous(m, row)
		for _, t := range row.Terms {
			if m.Columns[t.Col].Integer {
				continue
			}
			for side, bound := range [...]float64{row.Lower, row.Upper} {
				way := side
				if t.Coef < 0 {
					way = 1 - side
				}
				switch {
				case math.IsInf(bound, 0):
				case holds && numeric.IsWhole(bound/t.Coef):
					rows[t.Col][way] = append(rows[t.Col][way], i)
				default:
					blocked[t.Col][way] = true
				}
			}
		}
	}
	found := map[int][]int{}
	for j, tied := range InDisjunctions(m) {
		column := &m.Columns[j]
		for way, bound := range [...]float64{column.Lower, column.Upper} {
			costly := column.Cost*numeric.Direction(model.Side(way)) < 0
			if !tied && !blocked[j][way] && !costly && numeric.IsWhole(bound) && len(rows[j][way]) > 0 {
				found[j] = rows[j][way]
			}
		}
	}
	return found
}

// soleContinuous reports whether the row has one continuous column, whose coefficient divides all the others.
func soleContinuous(m *model.Model, row *model.Row) bool {
	divisor := 0.0
	for _, t := range row.Terms {
		if !m.Columns[t.Col].Integer {
			if divisor != 0 {
				return false
			}
			divisor = t.Coef
		}
	}
	return divisor != 0 && row.When == nil && !slices.ContainsFunc(row.Terms, func(t model.Term) bool { return !numeric.IsWhole(t.Coef / divisor) })
}
