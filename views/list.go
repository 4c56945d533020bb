package views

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

// draw returns exactly size.Height lines.
func (l List) draw(size Size, row func(place int) Line) []Line {
	lines := make([]Line, size.Height)
	lookahead := min(2, (size.Height-1)/2)
	top := min(max(l.Top, l.Cursor+lookahead+1-size.Height), l.Cursor-lookahead)
	top = max(0, min(top, l.Count-size.Height))
	for y := range min(size.Height, l.Count-top) {
		place := top + y
		lines[y] = listed(row(place), place, place == l.Cursor, true, size.Width)
	}
	return withScrollBar(lines, top, l.Count, size.Width)
}

// listed puts the cursor's column before a line of a list.
func listed(content Line, place int, current, first bool, width int) Line {
	glyph := "  "
	if current && first {
		glyph = "▸ "
	}
	line := say(Accent, glyph).join(content).left(width - 1)
	if current && first {
		line = line.restyle(func(s *span) { s.lit = true })
	}
	line.item = place + 1
	return line
}

// withScrollBar shows, in the last column, which part of count lines is in sight.
func withScrollBar(lines []Line, top, count, width int) []Line {
	height := len(lines)
	if count <= height {
		return lines
	}
	thumb := max(1, height*height/count)
	start := top * (height - thumb) / (count - height)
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
	return withScrollBar(exactly(lines[top:], size.Height), top, len(lines), size.Width)
}

// Fitted cuts or pads the lines to the height.
func Fitted(lines []Line, size Size) []Line { return exactly(lines, size.Height) }

// Beside sets a panel to the right of the lines, which keep the given width.
func Beside(lines, panel []Line, width int) []Line {
	joined := make([]Line, len(lines))
	for y, extra := range exactly(panel, len(lines)) {
		joined[y] = lines[y].left(width).add(Border, "│").join(extra)
	}
	return joined
}

// Faded greys out a result that an edit has outdated.
func Faded(lines []Line) []Line {
	faded := make([]Line, len(lines))
	for i, line := range lines {
		faded[i] = line.as(Faint)
	}
	return faded
}

// Message fills a screen that has nothing else to show.
func Message(size Size, headline string, more ...string) []Line {
	lines := append([]Line{{}}, paragraph(Strong, headline, min(size.Width, proseWidth))...)
	for _, sentence := range more {
		lines = append(append(lines, Line{}), paragraph(Plain, sentence, min(size.Width, proseWidth))...)
	}
	return exactly(lines, size.Height)
}

// proseWidth is the longest line of sentences that is comfortable to read.
const proseWidth = 100
