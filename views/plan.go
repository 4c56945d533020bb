package views

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"infeas/core/labels"
	"infeas/core/relax"
	"infeas/internal/grid"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// Plan is the grids of a plan as one list of lines, with a cursor across.
type Plan struct {
	lines []planLine
	// Position is the cursor's place across. It rests on the last cell of a narrower grid.
	Position int
}

type planLine struct {
	*grid.Line
	grid *grid.Grid
}

// NewPlan lists the lines of the grids.
func NewPlan(grids []grid.Grid) (p Plan) {
	for g := range grids {
		for y := range grids[g].Lines {
			p.lines = append(p.lines, planLine{&grids[g].Lines[y], &grids[g]})
		}
	}
	return p
}

// Lines counts the lines that a cursor can rest on.
func (p Plan) Lines() int { return len(p.lines) }

// Beside returns the position so many cells to the right of the cursor, on the line at a place.
func (p Plan) Beside(place, by int) int {
	last := len(p.lines[place].Cells) - 1
	return max(0, min(min(p.Position, last)+by, last))
}

// Cell returns the cursor's cell on the line at a place.
func (p Plan) Cell(place int) grid.Cell { return p.lines[place].Cells[p.Beside(place, 0)] }

// Screen draws the grids in sight, each under its heads, and says what is in the cursor's cell.
func (p Plan) Screen(f *Facts, list List, size Size) []Line {
	switch {
	case f.Point == nil:
		return Message(size, "There is no plan yet.", "The plan is the value of each column at the repair, so it appears with the repair.")
	case list.Count == 0:
		return Message(size, "Every column is 0 at "+f.PointName+".")
	}
	body := size.less(1 + DetailLines)
	slots := list.inSight(body.Height, func(top int) []slot { return p.lay(top, body.Height) })
	drawn := map[slot]Line{}
	for _, own := range lists.Group(lists.Keep(slots, func(s slot) bool { return s.text != blankLine }), func(s slot) *grid.Grid { return p.lines[s.place].grid }) {
		for at, line := range p.draw(own, list.Cursor, size.Width-listMargin) {
			drawn[own[at]] = line
		}
	}
	title := dotted(say(Strong, " The plan at "+f.PointName), say(Faint, "zeros are blank"))
	if len(f.PointMoves) > 0 {
		title = dotted(title, say(Moved, grid.Mark).add(Faint, " a row or bound moves there"))
	}
	return slices.Concat([]Line{title}, list.drawSlots(slots, body, func(s slot) Line { return drawn[s] }), p.detail(f, list.Cursor, size.Width))
}

// blankLine is the text of the slot that parts two grids.
const blankLine = " "

func (p Plan) lay(top, height int) (slots []slot) {
	for place := top; place < len(p.lines) && len(slots) < height; place++ {
		if place == top || p.lines[place].grid != p.lines[place-1].grid {
			heads := []slot{{place: place, heading: true, text: blankLine}, {place: place, heading: true}}
			if place == top {
				heads = heads[1:]
			}
			if len(slots)+len(heads) >= height {
				break
			}
			slots = append(slots, heads...)
		}
		slots = append(slots, slot{place: place})
	}
	return slots
}

// draw returns a line for each slot of one grid. It scrolls sideways to the cursor's position, and points to what is out of sight.
func (p Plan) draw(slots []slot, cursor, width int) []Line {
	g := p.lines[slots[0].place].grid
	names := labels.Fit(lists.Map(slots, func(s slot) string {
		if s.heading {
			return g.Name
		}
		return p.lines[s.place].Text
	}), max(width/3, width-16*len(g.Heads)))
	nameWidth := lists.Most(names, ansi.StringWidth) + 1
	room, current := width-nameWidth-2, min(p.Position, len(g.Heads)-1)
	choices := shortChoices(g.Choices, room/len(g.Heads)-1)
	column := func(x int) []Line {
		return lists.Map(slots, func(s slot) Line {
			if s.heading {
				return planCell(Faint, g.Heads[x].Text, g.Heads[x].Moves, false)
			}
			cell := p.lines[s.place].Cells[x]
			cell.Chosen = lists.Map(cell.Chosen, func(choice string) string { return choices[choice] })
			return planCell(Plain, cell.Text(), cell.Moves, s.place == cursor && x == current)
		})
	}
	between := 1
	if g.Choices != nil { // words are told apart without it
		between = 0
	}
	widthAt := func(x int) int { return between + lists.Most(column(x), Line.width) }
	from, to, used := current, current+1, widthAt(current)
	for ; from > 0 && used+widthAt(from-1) <= room; from-- {
		used += widthAt(from - 1)
	}
	for ; to < len(g.Heads) && used+widthAt(to) <= room; to++ {
		used += widthAt(to)
	}
	lines := lists.Of(len(slots), func(at int) Line {
		if line := p.lines[slots[at].place]; !slots[at].heading {
			return planCell(Plain, names[at], line.Moves, false).left(nameWidth + 1)
		}
		return say(Strong, names[at]).left(nameWidth).add(Accent, sign(from > 0, "‹"))
	})
	for x := from; x < to; x++ {
		cells, cellWidth := column(x), widthAt(x)
		for at := range lines {
			lines[at] = lines[at].join(cells[at].right(cellWidth))
		}
	}
	lines[0] = lines[0].add(Accent, sign(to < len(g.Heads), "›"))
	return lines
}

func sign(shown bool, glyph string) string {
	if shown {
		return glyph
	}
	return " "
}

// planCell ends in a mark or a blank, or at the cursor in an arrow.
func planCell(role Role, written string, moves []relax.Move, current bool) Line {
	switch {
	case current:
		return say(Accent, written+"◂")
	case len(moves) > 0:
		return say(Moved, written+grid.Mark)
	}
	return say(role, written+" ")
}

// shortChoices cuts the choices of a roster to the width, or as near to it as keeps them apart.
func shortChoices(choices []string, width int) map[string]string {
	for width = max(1, width); ; width++ {
		short := lists.Map(choices, func(choice string) string { return ansi.Truncate(choice, width, "") })
		if len(lists.Distinct(short)) == len(choices) || slices.Equal(short, choices) {
			return lists.Index(lists.Places(len(choices)), func(at int) (string, string) { return choices[at], short[at] })
		}
	}
}

// detail gives the cursor's cell in full, and the moves that mark it, its line or its head.
func (p Plan) detail(f *Facts, place, width int) []Line {
	line, cell := p.lines[place], p.Cell(place)
	title := say(Faint, "no column here")
	if len(cell.Members) > 0 {
		value := strings.Join(cell.Chosen, " and ")
		if value == "" {
			value = text.Number(cell.Value)
		}
		title = named(f.Labels.Span(cell.Members), say(Plain, ": "+value), width-5)
	}
	moves := slices.Concat(cell.Moves, line.Moves, line.grid.Heads[p.Beside(place, 0)].Moves)
	return []Line{rule(title, Line{}, width), Line{}.space(1).join(dotted(lists.Map(moves[:min(len(moves), width/10)], func(move relax.Move) Line {
		stated, arrow := f.Wording.Moved(move.Member, move.NewBound)
		return say(Moved, stated+" "+arrow)
	})...))}
}
