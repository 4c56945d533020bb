package tui

import (
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
	"infeas/views"
)

var modelIdea = []string{
	"Here is every row and column. Names that differ only in their indices, such as demand(ash) and demand(elm), make a family. Follow a row to its columns, and a column to its rows, to trace where a number comes from.",
	"Edit a bound or switch a member off to ask what if: every screen follows, and the file stays as it is. " +
		"Marking an equality as the definition of a column reports its violation on that column.",
}

// modelScreen lists every row and column, and follows each to its neighbours.
type modelScreen struct {
	// trail starts with the whole model, and has a stop for each row or column followed.
	trail []*stop
	// from is the screen that the trail began on.
	from screenSet
}

// stop is a listing of the whole model, of one row or column and then its
// neighbours, or of several under a title.
type stop struct {
	listing
	owner model.Member
	title string
}

// isAbout reports whether the stop lists the neighbours of a row or column.
func (s *stop) isAbout(owner model.Member) bool {
	return s.scope != nil && s.title == "" && s.owner == owner
}

func (m *modelScreen) here() *stop          { return m.trail[len(m.trail)-1] }
func (m *modelScreen) update(sc scene)      { m.here().update(sc) }
func (m *modelScreen) position() *cursor    { return &m.here().cursor }
func (m *modelScreen) selection() selection { return m.here().selection() }
func (m *modelScreen) status() views.Line   { return m.here().status() }

func (m *modelScreen) view(size views.Size) []views.Line {
	here := m.here()
	table := here.table()
	var head []views.Line
	if here.title != "" {
		return here.withDetail(m.selection(), size, func(size views.Size) []views.Line { return table.Titled(here.title, size) })
	}
	if here.scope != nil {
		visited := lists.Keep(m.trail[1:], func(s *stop) bool { return s.title == "" })
		trail := lists.Map(visited, func(s *stop) model.Member { return s.owner })
		head = here.facts.Head(trail, views.Size{Width: size.Width, Height: size.Height - leastNeighbourLines})
		table.Item = func(place int) views.Item {
			item := here.item(place)
			if item.Group == nil && item.Owner != here.owner {
				item.Coef = coefficient(here.facts.Work.Model(), here.owner, item.Owner)
			}
			return item
		}
	}
	return here.withDetail(m.selection(), size, func(size views.Size) []views.Line { return table.ModelScreen(head, size) })
}

// leastNeighbourLines is what the head of a row or column leaves for the table under it.
const leastNeighbourLines = 9

// coefficient says how a row holds a column. They may be given in either order.
func coefficient(m *model.Model, row, column model.Member) string {
	if row.Kind == model.KindColumn {
		row, column = column, row
	}
	if row.Kind == model.KindSet {
		return ""
	}
	r := &m.Rows[row.Index]
	if at := slices.IndexFunc(r.Terms, func(t model.Term) bool { return t.Col == column.Index }); at >= 0 {
		return text.Digits(r.Terms[at].Coef, 6)
	}
	if r.When != nil && r.When.Col == column.Index {
		return "switch"
	}
	return [...]string{
		model.ClassLinear: "0", model.ClassIndicator: "0", model.ClassQuadratic: "quadratic", model.ClassGeneral: "operand", model.ClassNonlinear: "nonlinear",
	}[r.Class()]
}
