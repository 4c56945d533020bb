package format

import (
	"fmt"
	"slices"
	"strings"

	"infeas/core/model"
)

// undoNotes reverses the rewritings that the comments at the top of the file
// record. One that no longer fits, because the file was edited, is left as it stands.
func (b *builder) undoNotes(source string) {
	m := b.model
	upperOf, columnOf := map[string]string{}, map[string]string{}
	constant := -1
	for line := range strings.Lines(source) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '*' && line[0] != '\\' {
			break
		}
		note, isNote := strings.CutPrefix(strings.TrimLeft(line, `*\ `), notePrefix)
		var name, other string
		matches := func(form string, names ...any) bool {
			_, err := fmt.Sscanf(note, form, names...)
			return err == nil
		}
		switch {
		case !isNote:
		case note == noteNegated && !m.Maximize:
			negateObjective(m)
		case note == noteNoRanges:
			b.foldsRanges = false
		case matches(noteUpperSide, &name, &other):
			upperOf[other] = name
		case matches(noteConstant, &name):
			constant = b.columns.find(name)
		case matches(noteUpperBound, &name, &other):
			columnOf[name] = other
		case matches(notePlaceholder, &name) && len(m.Rows) > 0:
			if first := &m.Rows[0]; first.Name == name && len(first.Terms)+len(first.Quad) == 0 && first.Lower == 0 && first.Upper == model.Inf {
				m.Rows = m.Rows[1:]
			}
		}
	}
	if len(upperOf) > 0 {
		joinRanges(m, upperOf)
	}
	if len(columnOf) > 0 {
		restoreUpperBounds(m, columnOf)
	}
	if constant >= 0 {
		restoreConstant(m, constant)
	}
}

func restoreUpperBounds(m *model.Model, columnOf map[string]string) {
	m.Rows = slices.DeleteFunc(m.Rows, func(row model.Row) bool {
		if len(row.Terms) != 1 || row.Terms[0].Coef != 1 || len(row.Quad) > 0 || row.When != nil || row.Lower > -model.Inf {
			return false
		}
		c := &m.Columns[row.Terms[0].Col]
		if c.Name != columnOf[row.Name] {
			return false
		}
		c.Upper = min(c.Upper, row.Upper)
		return true
	})
}

func joinRanges(m *model.Model, upperOf map[string]string) {
	rows := m.Rows[:0]
	for _, row := range m.Rows {
		if last := len(rows) - 1; last >= 0 && upperOf[rows[last].Name] == row.Name && areSides(&rows[last], &row) {
			rows[last].Upper = row.Upper
		} else {
			rows = append(rows, row)
		}
	}
	m.Rows = rows
}

// areSides reports whether the rows bound one expression from below and from above.
func areSides(lower, upper *model.Row) bool {
	sameCondition := lower.When == upper.When || lower.When != nil && upper.When != nil && *lower.When == *upper.When
	return lower.Upper == model.Inf && upper.Lower == -model.Inf && sameCondition &&
		slices.Equal(lower.Terms, upper.Terms) && slices.Equal(lower.Quad, upper.Quad)
}

func restoreConstant(m *model.Model, j int) {
	if m.Columns[j].Lower != 1 || m.Columns[j].Upper != 1 || countUses(m)[j] > 0 {
		return
	}
	m.Offset = decimalSum(m.Offset, m.Columns[j].Cost)
	removeColumns(m, map[int]bool{j: true})
}

// foldRangeColumns restores the ranges that GLPK, CPLEX and Gurobi write in LP
// as an equality with a bounded column, named ~r_N or Rg and the row's name.
// A conflict then names the user's row and not a column that they never made.
func foldRangeColumns(m *model.Model) {
	var uses []int32
	folded := map[int]bool{}
	for i := range m.Rows {
		row := &m.Rows[i]
		if !endsInRangeColumn(m, row) {
			continue
		}
		last := row.Terms[len(row.Terms)-1]
		c := &m.Columns[last.Col]
		if uses == nil {
			uses = countUses(m)
		}
		if uses[last.Col] != 1 || c.Cost != 0 || c.Integer || c.Threshold != 0 || last.Coef != 1 && last.Coef != -1 {
			continue
		}
		low, high := c.Lower, c.Upper
		if last.Coef == 1 {
			low, high = -high, -low
		}
		row.Lower, row.Upper = reach(row.Lower, low), reach(row.Upper, high)
		row.Terms, folded[last.Col] = slices.Clip(row.Terms[:len(row.Terms)-1]), true
	}
	if len(folded) > 0 {
		removeColumns(m, folded)
	}
}

func endsInRangeColumn(m *model.Model, row *model.Row) bool {
	if row.Lower != row.Upper || len(row.Terms) == 0 || row.When != nil {
		return false
	}
	name := m.Columns[row.Terms[len(row.Terms)-1].Col].Name
	owner, prefixed := strings.CutPrefix(name, "Rg")
	return prefixed && owner == row.Name || strings.HasPrefix(name, "~r_")
}

// eachUse visits every place, other than its cost, that names a column, in the
// order in which an LP file lists them.
func eachUse(m *model.Model, visit func(column *int)) {
	products := func(quad []model.QuadTerm) {
		for at := range quad {
			visit(&quad[at].I)
			visit(&quad[at].J)
		}
	}
	terms := func(terms []model.Term) {
		for at := range terms {
			visit(&terms[at].Col)
		}
	}
	products(m.Quad)
	for i := range m.Rows {
		row := &m.Rows[i]
		if row.When != nil {
			visit(&row.When.Col)
		}
		terms(row.Terms)
		products(row.Quad)
	}
	for k := range m.Sets {
		terms(m.Sets[k].Terms)
	}
}

func countUses(m *model.Model) []int32 {
	uses := make([]int32, len(m.Columns))
	eachUse(m, func(column *int) { uses[*column]++ })
	return uses
}

// removeColumns removes columns that nothing uses from a model that is being read.
func removeColumns(m *model.Model, gone map[int]bool) {
	moved := make([]int, len(m.Columns))
	kept := m.Columns[:0]
	for j, c := range m.Columns {
		if moved[j] = len(kept); !gone[j] {
			kept = append(kept, c)
		}
	}
	m.Columns = kept
	eachUse(m, func(column *int) { *column = moved[*column] })
}
