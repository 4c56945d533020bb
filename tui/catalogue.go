package tui

import (
	"strings"

	"infeas/core/explain"
	"infeas/core/model"
)

// catalogue indexes the rows, columns and sets of a model, which it numbers in
// that order. It is built in the background and never changes.
type catalogue struct {
	families *explain.Families
	entries  []entry
	// familyNames is indexed by entry.family.
	familyNames []string
	// starts holds the first number of each kind.
	starts [model.KindSet + 1]int
	// rowsOf lists, for each column, the rows that hold it.
	rowsOf      [][]int
	longestName int
}

type entry struct {
	// owner stands for the whole row, column or set; its side means nothing.
	owner model.Member
	// searchName is the name in lower case.
	searchName string
	family     int
}

func newCatalogue(m *model.Model) *catalogue {
	c := &catalogue{
		families: explain.NewFamilies(m),
		entries:  make([]entry, 0, len(m.Rows)+len(m.Columns)+len(m.Sets)),
		rowsOf:   make([][]int, len(m.Columns)),
	}
	for kind, count := range []int{model.KindRow: len(m.Rows), model.KindColumn: len(m.Columns), model.KindSet: len(m.Sets)} {
		c.starts[kind] = len(c.entries)
		numbers := map[string]int{}
		for index := range count {
			owner := model.Member{Kind: model.Kind(kind), Index: index}
			name, family := m.NameOf(owner), c.families.Of(owner)
			if _, known := numbers[family]; !known {
				numbers[family], c.familyNames = len(c.familyNames), append(c.familyNames, family)
			}
			c.entries = append(c.entries, entry{owner, strings.ToLower(name), numbers[family]})
			c.longestName = max(c.longestName, len(name))
		}
	}
	for i := range m.Rows {
		for _, j := range columnsOf(m, model.RowMember(i, model.Lower)) {
			c.rowsOf[j] = append(c.rowsOf[j], i)
		}
	}
	return c
}

func (c *catalogue) id(k model.Member) int { return c.starts[k.Kind] + k.Index }

func (c *catalogue) columnID(j int) int { return c.starts[model.KindColumn] + j }

// neighbours lists the rows of a column, or the columns of a row or set.
func (c *catalogue) neighbours(m *model.Model, k model.Member) []model.Member {
	indices, kind := columnsOf(m, k), model.KindColumn
	if k.Kind == model.KindColumn {
		indices, kind = c.rowsOf[k.Index], model.KindRow
	}
	owners := make([]model.Member, len(indices))
	for place, index := range indices {
		owners[place] = model.Member{Kind: kind, Index: index}
	}
	return owners
}

// columnsOf lists the columns that a member is about, each once.
func columnsOf(m *model.Model, k model.Member) []int {
	if k.Kind == model.KindColumn {
		return []int{k.Index}
	}
	var row model.Row
	if k.Kind == model.KindRow {
		row = m.Rows[k.Index]
	} else {
		row.Terms = m.Sets[k.Index].Terms
	}
	columns := make([]int, len(row.Terms))
	for place, t := range row.Terms {
		columns[place] = t.Col
	}
	if len(row.Quad) == 0 && row.When == nil {
		return columns
	}
	for _, q := range row.Quad {
		columns = append(columns, q.I, q.J)
	}
	if row.When != nil {
		columns = append(columns, row.When.Col)
	}
	return distinct(columns)
}

// distinct keeps the first of each value.
func distinct[T comparable](values []T) []T {
	seen, kept := make(map[T]bool, len(values)), values[:0]
	for _, v := range values {
		if !seen[v] {
			seen[v], kept = true, append(kept, v)
		}
	}
	return kept
}
