// Package grid lays a plan out by index: one index of a family across, and the others down.
// The explorer, the commands, the reports and the CSV export all show the same grids.
package grid

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"infeas/core/labels"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/text"
)

// Grid is the values of one family, with its indices in the order of [labels.Dimension].
// A family with no index to lay across has one cell on each line, and leaves out its zeros.
type Grid struct {
	Name  string
	Heads []Head
	Lines []Line
	// Choices is set in a roster: a family of 0/1 columns with three indices. It lists the values of the index that stands in the cells.
	Choices []string
}

// Head names a line of a grid, or a position across it.
type Head struct {
	Text string
	// Moves are the moved rows that hold several cells, all of them under this head.
	Moves []relax.Move
}

// Line is a line of a grid. It has a cell for each of the grid's heads.
type Line struct {
	Head
	Cells []Cell
}

// Cell is a place in a grid. It has no members if the family has nothing there.
type Cell struct {
	Members []model.Member
	Value   float64
	// Chosen lists, in a roster, the choices that are 1.
	Chosen []string
	// Moves are the moved bounds and rows that hold the cell, except those that a head has.
	Moves []relax.Move
}

// Mark follows a cell or a head that has moves, and Legend explains it.
const (
	Mark   = "*"
	Legend = "Zeros are blank. " + Mark + " marks where the repair moves a row or a bound."
)

// Text writes the cell, which is blank if it is 0.
func (c Cell) Text() string {
	const digits = 4
	if c.Value == 0 || c.Chosen != nil {
		return strings.Join(c.Chosen, "+")
	}
	return text.Digits(c.Value, digits)
}

// Marked adds [Mark] to the text of a cell or a head, if it has moves.
func Marked(written string, moves []relax.Move) string {
	if len(moves) > 0 {
		return written + Mark
	}
	return written
}

// entry is a member with its value, and the moves that hold it.
type entry struct {
	member model.Member
	value  float64
	moves  []relax.Move
}

// Plan returns the columns' values at a point, and marks where the moves are.
func Plan(m *model.Model, l *labels.Labels, point []float64, moves []relax.Move) []Grid {
	// Below these, a value is what rounding has left of a zero or of a whole number.
	const noise, wholeNoise = 1e-9, 1e-5
	entries := lists.Of(len(point), func(j int) entry {
		value := point[j]
		if whole := math.Round(value); math.Abs(value) < noise || m.Columns[j].Integer && math.Abs(value-whole) < wholeNoise {
			value = whole
		}
		return entry{member: model.ColumnMember(j, model.Lower), value: value}
	})
	for _, move := range moves {
		for _, j := range lists.Distinct(member.Columns(m, move.Member)) {
			entries[j].moves = append(entries[j].moves, move)
		}
	}
	grids := byFamily(l, entries, func(e entry) bool { return m.Columns[e.member.Index].Binary() && (e.value == 0 || e.value == 1) })
	for at := range grids {
		grids[at].liftMoves()
	}
	return grids
}

// Map returns how far each bound moves.
func Map(l *labels.Labels, moves []relax.Move) []Grid {
	entries := lists.Map(moves, func(move relax.Move) entry { return entry{move.Member, move.Violation, []relax.Move{move}} })
	return byFamily(l, entries, func(entry) bool { return false })
}

// byFamily makes a grid of each family that has an index, and one list of the rest.
func byFamily(l *labels.Labels, entries []entry, binary func(entry) bool) (grids []Grid) {
	indexed, others := lists.Partition(entries, func(e entry) bool {
		family := l.Family(e.member)
		return len(family.Members) > 1 && len(family.Dimensions) > 0 && !family.Numbered
	})
	for _, own := range lists.Group(indexed, func(e entry) *labels.Family { return l.Family(e.member) }) {
		grids = append(grids, layOut(l, own, lists.Every(own, binary)))
	}
	if len(others) > 0 {
		grids = append(grids, list("by name", others, l.Label))
	}
	return grids
}

func list(name string, entries []entry, label func(model.Member) string) Grid {
	g := Grid{Name: name, Heads: []Head{{Text: "value"}}}
	for _, e := range entries {
		if e.value != 0 || e.moves != nil {
			g.Lines = append(g.Lines, Line{Head{Text: label(e.member)}, []Cell{{Members: []model.Member{e.member}, Value: e.value, Moves: e.moves}}})
		}
	}
	return g
}

// Across returns the dimension to lay across: time, or else the longer of several. It is -1 if there is none.
func Across(family *labels.Family) int {
	if at := family.TimeDimension(); at >= 0 && len(family.Dimensions[at].Values) > 1 {
		return at
	}
	if lists.Count(family.Dimensions, func(d *labels.Dimension) bool { return len(d.Values) > 1 }) < 2 {
		return -1
	}
	longest := slices.MaxFunc(family.Dimensions, func(a, b *labels.Dimension) int { return len(a.Values) - len(b.Values) })
	return slices.Index(family.Dimensions, longest)
}

// layOut makes the grid of one family. In a roster the shorter of the two indices that are not across goes in the cells.
func layOut(l *labels.Labels, entries []entry, binary bool) Grid {
	family := l.Family(entries[0].member)
	size := func(at int) int { return len(family.Dimensions[at].Values) }
	across, within := Across(family), -1
	down := lists.Where(len(family.Dimensions), func(at int) bool { return at != across && size(at) > 1 })
	if binary && across >= 0 && len(down) == 2 {
		if size(down[0]) < size(down[1]) {
			slices.Reverse(down)
		}
		down, within = down[:1], down[1]
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return slices.Compare(l.Index(a.member), l.Index(b.member)) })
	name := func(k model.Member) string { return strings.Join(lists.Pick(l.Values(k), down), ",") }
	lines := lists.Group(entries, func(e entry) string { return name(e.member) })
	// A sparse family, such as the arcs of a network, would be nearly all blank cells.
	const mostCellsPerEntry, fewCells = 4, 2000
	if across < 0 || len(lines)*size(across) > mostCellsPerEntry*len(entries)+fewCells {
		return list(family.Name, entries, func(k model.Member) string { return strings.Join(l.Values(k), ",") })
	}
	slices.SortFunc(lines, func(a, b []entry) int {
		return slices.Compare(lists.Pick(l.Index(a[0].member), down), lists.Pick(l.Index(b[0].member), down))
	})
	g := Grid{Name: family.Name, Heads: lists.Map(family.Dimensions[across].Values, func(value string) Head { return Head{Text: value} })}
	if within >= 0 {
		g.Choices = family.Dimensions[within].Values
	}
	for _, own := range lines {
		line := Line{Head{Text: cmp.Or(name(own[0].member), family.Name)}, make([]Cell, len(g.Heads))}
		for _, e := range own {
			cell := &line.Cells[l.Index(e.member)[across]]
			cell.Members, cell.Value, cell.Moves = append(cell.Members, e.member), cell.Value+e.value, append(cell.Moves, e.moves...)
			if within >= 0 && e.value != 0 {
				cell.Chosen = append(cell.Chosen, l.Values(e.member)[within])
			}
		}
		g.Lines = append(g.Lines, line)
	}
	return g
}

// liftMoves marks a head in place of several cells, where a moved row holds only cells under that head.
// A day's cover then marks the day, and a person's hours the person.
func (g *Grid) liftMoves() {
	type extent struct{ top, bottom, left, right int }
	extents := map[relax.Move]extent{}
	for y, line := range g.Lines {
		for x, cell := range line.Cells {
			for _, move := range cell.Moves {
				e, seen := extents[move]
				if !seen {
					e = extent{y, y, x, x}
				}
				extents[move] = extent{e.top, y, min(e.left, x), max(e.right, x)}
			}
		}
	}
	for y := range g.Lines {
		line := &g.Lines[y]
		for x := range line.Cells {
			cell := &line.Cells[x]
			cell.Moves = lists.Keep(lists.Distinct(cell.Moves), func(move relax.Move) bool {
				switch e := extents[move]; {
				case (e.top == e.bottom) == (e.left == e.right) || len(g.Heads) == 1:
					return true
				case e.top != y || e.left != x:
				case e.left == e.right:
					g.Heads[x].Moves = append(g.Heads[x].Moves, move)
				default:
					line.Moves = append(line.Moves, move)
				}
				return false
			})
		}
	}
}

// Zero reports whether the grid has nothing to show: no value and no mark.
func (g Grid) Zero() bool {
	return lists.Every(g.Heads, func(h Head) bool { return len(h.Moves) == 0 }) && lists.Every(g.Lines, func(line Line) bool {
		return len(line.Moves) == 0 && lists.Every(line.Cells, func(c Cell) bool { return c.Value == 0 && len(c.Moves) == 0 })
	})
}
