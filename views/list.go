package views

import "infeas/internal/lists"

// List is the position in a list of any length. Only the rows in sight are
// ever drawn.
type List struct {
	Count, Cursor int
	// Top is the first row that was in sight. The list scrolls from there, and
	// only as far as the cursor makes it.
	Top int
}

// listMargin is the width that a list takes for its cursor and scroll bar.
const listMargin = 3

// slot is a line of a list: what is at a place, or a heading before it.
type slot struct {
	place   int
	heading bool
	text    string
	indent  int
}

// draw returns exactly size.Height lines, one for each place in sight.
func (l List) draw(size Size, row func(place int) Line) []Line {
	slots := l.inSight(size.Height, func(top int) []slot {
		return lists.Of(min(l.Count-top, size.Height), func(y int) slot { return slot{place: top + y} })
	})
	return l.drawSlots(slots, size, func(s slot) Line { return row(s.place) })
}

// inSight scrolls the list, given how so many lines are filled from a top place on.
func (l List) inSight(height int, lay func(top int) []slot) []slot {
	if l.Count == 0 || height <= 0 {
		return nil
	}
	reach := func(slots []slot) int { return slots[len(slots)-1].place }
	lookahead := min(2, (height-1)/2)
	wanted := min(l.Cursor+lookahead, l.Count-1)
	top := max(0, min(max(l.Top, wanted+1-height), l.Cursor-lookahead))
	slots := lay(top)
	for reach(slots) < wanted && top < l.Cursor {
		top = min(l.Cursor, top+(wanted-reach(slots)+1)/2)
		slots = lay(top)
	}
	for ; top > 0 && len(slots) < height; top-- {
		fuller := lay(top - 1)
		if reach(fuller) < l.Count-1 {
			break
		}
		slots = fuller
	}
	return slots
}

func (l List) drawSlots(slots []slot, size Size, row func(slot) Line) []Line {
	lines := make([]Line, size.Height)
	if len(slots) == 0 {
		return lines
	}
	for y, s := range slots {
		if s.heading {
			lines[y] = Line{}.space(2).join(row(s))
		} else {
			lines[y] = listed(row(s), s.place, s.place == l.Cursor, size.Width)
		}
	}
	top := slots[0].place
	return withScrollBar(lines, top, slots[len(slots)-1].place+1-top, l.Count, size.Width)
}

// listed puts the cursor's column before a line of a list.
func listed(content Line, place int, current bool, width int) Line {
	line := say(Accent, "  ").join(content).left(width - 1)
	if current {
		line = say(Accent, "▸ ").join(content).left(width - 1).restyle(func(s *span) { s.lit = true })
	}
	line.item = place + 1
	return line
}

// withScrollBar shows, in the last column, which of count places are in sight.
func withScrollBar(lines []Line, top, shown, count, width int) []Line {
	height := len(lines)
	if count <= shown {
		return lines
	}
	thumb := max(1, height*shown/count)
	start := top * (height - thumb) / (count - shown)
	for y := range lines {
		glyph := say(Border, "│")
		if y >= start && y < start+thumb {
			glyph = say(Faint, "┃")
		}
		lines[y] = lines[y].left(width - 1).join(glyph)
	}
	return lines
}

// Scrolled shows the lines from top on, or the last of them if top is beyond.
func Scrolled(lines []Line, top int, size Size) []Line {
	top = max(0, min(top, len(lines)-size.Height))
	return withScrollBar(Exactly(lines[top:], size.Height), top, size.Height, len(lines), size.Width)
}

// Beside sets a panel to the right of the lines, which keep the given width.
func Beside(lines, panel []Line, width int) []Line {
	joined := make([]Line, len(lines))
	for y, extra := range Exactly(panel, len(lines)) {
		joined[y] = lines[y].left(width).add(Border, "│").join(extra)
	}
	return joined
}

// fadedIf greys out a result that an edit has outdated.
func fadedIf(outdated bool, lines []Line) []Line {
	if !outdated {
		return lines
	}
	return lists.Map(lines, func(line Line) Line { return line.as(Faint) })
}

// Message fills a screen that has nothing else to show.
func Message(size Size, headline string, more ...string) []Line {
	lines := append([]Line{{}}, paragraph(Strong, headline, min(size.Width, proseWidth))...)
	for _, sentence := range more {
		if sentence != "" {
			lines = append(append(lines, Line{}), paragraph(Plain, sentence, min(size.Width, proseWidth))...)
		}
	}
	return Exactly(lines, size.Height)
}

// proseWidth is the longest line of sentences that is comfortable to read.
const proseWidth = 100
