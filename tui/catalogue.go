package tui

import (
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/views"
)

// catalogue indexes the rows, columns and sets of a model, which it numbers in
// that order. It is built in the background and never changes. A filter reads
// all of it at each key, so each fact has a compact list of its own.
type catalogue struct {
	labels                    *labels.Labels
	searchLabels, searchNames textIndex
	// families indexes familyNames.
	families    []int32
	familyNames []string
	// named finds a family by its kind and its name.
	named [model.KindSet + 1]map[string]*labels.Family
	// inOrder lists all numbers as the model has them, and byFamily one family after another.
	inOrder, byFamily []int32
	// starts holds the first number of each kind.
	starts [model.KindSet + 1]int32
	// rowsOf lists, for each column, the rows that hold it.
	rowsOf [][]int
	// marks says which bounds a repair could move.
	marks       views.Marks
	longestName int
}

func newCatalogue(m *model.Model, l *labels.Labels) *catalogue {
	c := &catalogue{
		labels: l, marks: views.NewMarks(m),
		families: make([]int32, len(m.Rows)+len(m.Columns)+len(m.Sets)), rowsOf: make([][]int, len(m.Columns)),
	}
	for kind := range model.KindSet + 1 {
		c.starts[kind] = int32(c.size())
		c.named[kind] = lists.Index(l.Families(kind), func(f *labels.Family) (string, *labels.Family) { return f.Name, f })
		for _, label := range l.Labels(kind) {
			c.inOrder, c.longestName = append(c.inOrder, int32(c.size())), max(c.longestName, len(label))
		}
		for _, family := range l.Families(kind) {
			for _, index := range family.Members {
				id := c.starts[kind] + int32(index)
				c.families[id], c.byFamily = int32(len(c.familyNames)), append(c.byFamily, id)
			}
			c.familyNames = append(c.familyNames, family.Name)
		}
	}
	c.searchLabels = newTextIndex(c, func(id int32) string { return l.Labels(c.owner(id).Kind)[c.owner(id).Index] })
	c.searchNames = newTextIndex(c, func(id int32) string { return m.NameOf(c.owner(id)) })
	for i := range m.Rows {
		for j := range m.Rows[i].Columns() {
			if held := c.rowsOf[j]; len(held) == 0 || held[len(held)-1] != i {
				c.rowsOf[j] = append(held, i)
			}
		}
	}
	return c
}

func (c *catalogue) size() int { return len(c.inOrder) }

// owner returns what has this number. It stands for the whole row, column or set; its side means nothing.
func (c *catalogue) owner(id int32) model.Member {
	kind := model.KindRow
	for kind < model.KindSet && id >= c.starts[kind+1] {
		kind++
	}
	return model.Member{Kind: kind, Index: int(id - c.starts[kind])}
}

// ids returns the numbers of the members' rows, columns and sets.
func (c *catalogue) ids(members []model.Member) []int32 {
	return lists.Map(members, c.id)
}

func (c *catalogue) id(k model.Member) int32 { return c.starts[k.Kind] + int32(k.Index) }

// neighbours lists the rows of a column, or the columns of a row or set.
func (c *catalogue) neighbours(m *model.Model, k model.Member) []model.Member {
	if k.Kind == model.KindColumn {
		return member.Owners(model.KindRow, c.rowsOf[k.Index])
	}
	return member.Owners(model.KindColumn, lists.Distinct(member.Columns(m, k)))
}
