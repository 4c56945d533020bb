package format

import (
	"fmt"
	"slices"
	"strings"

	"infeas/core/internal/shape"
	"infeas/core/model"
)

// undoNotes reverses the rewritings that the comments at the top of the file
// record. One that no longer fits, because the file was edited, is left as it stands.
func (b *builder) undoNotes(source string) {
	m := b.model
	upperOf, columnOf := map[string]string{}, map[string]string{}
	constant := ""
	carriers := map[string]bool{}
	for _, comment := range openingComments(source) {
		note, isNote := strings.CutPrefix(comment, notePrefix)
		var name, other string
		matches := func(form string, names ...any) bool {
			_, err := fmt.Sscanf(note, form, names...)
			return err == nil
		}
		switch {
		case !isNote:
		case note == noteNegated && !m.Maximize:
			*m = *shape.Reversed(m)
		case note == noteNoRanges:
			b.foldsRanges = false
		case matches(noteUpperSide, &name, &other):
			upperOf[other] = name
		case matches(noteConstant, &name):
			constant = name
		case matches(noteNonlinear, &name):
			carriers[name] = true
		case matches(noteUpperBound, &name, &other):
			columnOf[name] = other
		case matches(notePlaceholder, &name) && len(m.Rows) > 0:
			if first := &m.Rows[0]; first.Name == name && len(first.Terms) == 0 && first.Linear() && first.Lower == 0 && first.Upper == model.Inf {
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
	if len(carriers) > 0 {
		restoreNonlinear(m, carriers)
	}
	if constant != "" {
		restoreConstant(m, constant)
	}
}

func restoreUpperBounds(m *model.Model, columnOf map[string]string) {
	m.Rows = slices.DeleteFunc(m.Rows, func(row model.Row) bool {
		if len(row.Terms) != 1 || row.Terms[0].Coef != 1 || !row.Linear() || row.Lower > -model.Inf {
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
	return lower.Upper == model.Inf && upper.Lower == -model.Inf && sameCondition && lower.Class() == upper.Class() &&
		slices.Equal(lower.Terms, upper.Terms) && slices.Equal(lower.Quad, upper.Quad)
}

// restoreNonlinear puts each carried nonlinear part back in the objective, or in the one row that uses its column.
func restoreNonlinear(m *model.Model, carriers map[string]bool) {
	uses, parts, restored := countUses(m), map[int]*model.Expr{}, map[int]bool{}
	for i := range m.Rows {
		j, f := defines(&m.Rows[i])
		if f == nil || !carriers[m.Rows[i].Name] {
			continue
		}
		switch c := &m.Columns[j]; {
		case c.Lower > -model.Inf || c.Upper < model.Inf || c.Integer:
		case c.Cost == 1 && uses[j] == 1 && m.Expr == nil:
			m.Expr, restored[j] = f, true
		case c.Cost == 0 && uses[j] == 2:
			parts[j] = f
		}
	}
	for i := range m.Rows {
		row := &m.Rows[i]
		at := slices.IndexFunc(row.Terms, func(t model.Term) bool { return t.Coef == 1 && parts[t.Col] != nil })
		if at >= 0 && row.Expr == nil && row.When == nil {
			j := row.Terms[at].Col
			row.Expr, row.Terms, restored[j] = parts[j], slices.Delete(row.Terms, at, at+1), true
		}
	}
	m.Rows = slices.DeleteFunc(m.Rows, func(row model.Row) bool {
		j, f := defines(&row)
		return f != nil && carriers[row.Name] && restored[j]
	})
	removeColumns(m, restored)
}

func restoreConstant(m *model.Model, name string) {
	j := slices.IndexFunc(m.Columns, func(c model.Column) bool { return c.Name == name })
	if j < 0 || m.Columns[j].Lower != 1 || m.Columns[j].Upper != 1 || countUses(m)[j] > 0 {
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
	if row.Lower != row.Upper || len(row.Terms) == 0 || row.When != nil || row.Expr != nil {
		return false
	}
	name := m.Columns[row.Terms[len(row.Terms)-1].Col].Name
	owner, prefixed := strings.CutPrefix(name, "Rg")
	return prefixed && owner == row.Name || strings.HasPrefix(name, "~r_")
}

// countUses counts, for each column, the places other than its cost that name it.
func countUses(m *model.Model) []int32 {
	uses := make([]int32, len(m.Columns))
	count := func(row *model.Row) {
		for j := range row.Columns() {
			uses[j]++
		}
	}
	count(&model.Row{Quad: m.Quad, Expr: m.Expr})
	for i := range m.Rows {
		count(&m.Rows[i])
	}
	for _, set := range m.Sets {
		count(&model.Row{Terms: set.Terms})
	}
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
	renumber := func(terms []model.Term) {
		for at := range terms {
			terms[at].Col = moved[terms[at].Col]
		}
	}
	to := func(j int) int { return moved[j] }
	for i := range m.Rows {
		if row := &m.Rows[i]; row.Linear() {
			renumber(row.Terms) // in place, as most rows are linear
		} else {
			*row = row.Renumbered(to)
		}
	}
	for _, set := range m.Sets {
		renumber(set.Terms)
	}
	objective := (&model.Row{Quad: m.Quad, Expr: m.Expr}).Renumbered(to)
	m.Quad, m.Expr = objective.Quad, objective.Expr
}
