// Package views draws the explorer. Its functions are pure: they take data and
// a size, and return lines of text in which every span has a role. A [Theme]
// turns roles into colours at the very end, so all measuring and clipping
// happens on plain text.
//
// The package is the application's own, and no promised API.
package views

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"infeas/internal/lists"
	"infeas/internal/text"
)

// Size is a rectangle of terminal cells.
type Size struct{ Width, Height int }

// less returns the size that is left after so many lines.
func (s Size) less(lines int) Size { return Size{s.Width, max(0, s.Height-lines)} }

// span is a run of printable text in one style.
type span struct {
	text  string
	width int
	role  Role
	// lit puts the span on the cursor's background.
	lit bool
	// press is the key that a click on the span stands for.
	press string
}

// Line is one line of the screen. Its methods return a new line. Text enters
// only through [Line.add], which is what keeps control characters out.
type Line struct {
	spans []span
	// item is one more than the place, in its list, of what the line shows; 0 is none.
	item int
}

// say starts a line.
func say(role Role, content string) Line { return Line{}.add(role, content) }

func (l Line) add(role Role, content string) Line {
	content = text.Printable(content)
	l.spans = append(slices.Clip(l.spans), span{text: content, width: ansi.StringWidth(content), role: role})
	return l
}

func (l Line) join(others ...Line) Line {
	l.spans = slices.Clip(l.spans)
	for _, other := range others {
		l.spans = append(l.spans, other.spans...)
	}
	return l
}

func (l Line) space(cells int) Line { return l.add(Plain, strings.Repeat(" ", max(0, cells))) }

func (l Line) width() int {
	return lists.Sum(l.spans, func(s span) int { return s.width })
}

// restyle returns the line with each span changed.
func (l Line) restyle(change func(*span)) Line {
	l.spans = slices.Clone(l.spans)
	for i := range l.spans {
		change(&l.spans[i])
	}
	return l
}

func (l Line) as(role Role) Line        { return l.restyle(func(s *span) { s.role = role }) }
func (l Line) pressing(key string) Line { return l.restyle(func(s *span) { s.press = key }) }

// clip cuts the line to the width, and ends it with an ellipsis if it did.
func (l Line) clip(width int) Line {
	if l.width() <= width {
		return l
	}
	kept, room := []span(nil), width
	for _, s := range l.spans {
		if room <= 0 {
			break
		}
		if s.width >= room {
			s.text = ansi.Truncate(s.text, room-1, "") + "…"
			s.width, room = ansi.StringWidth(s.text), 0
		}
		kept, room = append(kept, s), room-s.width
	}
	l.spans = kept
	return l
}

// left makes the line exactly so wide, with its text at the left.
func (l Line) left(width int) Line {
	l = l.clip(width)
	return l.space(width - l.width())
}

// right makes the line exactly so wide, with its text at the right.
func (l Line) right(width int) Line {
	l = l.clip(width)
	return Line{}.space(width - l.width()).join(l)
}

// spread puts one line at each end of the width. The first gives way.
func spread(first, last Line, width int) Line {
	last = last.clip(width)
	return first.left(max(0, width-last.width()-1)).join(last.right(min(width, last.width()+1)))
}

// String returns the text of the line with no styling.
func (l Line) String() string {
	var b strings.Builder
	for _, s := range l.spans {
		b.WriteString(s.text)
	}
	return strings.TrimRight(b.String(), " ")
}

// Item returns the place in its list of what the line shows.
func (l Line) Item() (place int, ok bool) { return l.item - 1, l.item > 0 }

// KeyAt returns the key that a click on cell x stands for, or "".
func (l Line) KeyAt(x int) string {
	for _, s := range l.spans {
		if x -= s.width; x < 0 {
			return s.press
		}
	}
	return ""
}

// shorten fits a path or a prompt into the width by cutting out its middle.
func shorten(name string, width int) string {
	name = text.Printable(name)
	full := ansi.StringWidth(name)
	if full <= width || width < 5 {
		return name
	}
	tail := ansi.TruncateLeft(name, full-width/2, "")
	return ansi.Truncate(name, width-1-ansi.StringWidth(tail), "") + "…" + tail
}

// wrap breaks a text into lines of at most the width. A word that is longer still goes on in the next.
func wrap(role Role, content string, width int) []Line {
	var lines []Line
	width = max(2, width)
	for _, line := range text.Wrap(text.Printable(content), width) {
		for part := range strings.SplitSeq(ansi.Hardwrap(line, width, true), "\n") {
			lines = append(lines, say(role, part))
		}
	}
	return lines
}

// paragraph wraps a text between margins of one cell.
func paragraph(role Role, content string, width int) []Line {
	return indent(wrap(role, content, width-2), 1)
}

func indent(lines []Line, cells int) []Line {
	return lists.Map(lines, func(line Line) Line { return Line{item: line.item}.space(cells).join(line) })
}

// atMost keeps the first lines, and marks the last one kept if others are lost.
func atMost(lines []Line, height int) []Line {
	if len(lines) <= height {
		return lines
	}
	lines = slices.Clone(lines[:max(0, height)])
	if height > 0 {
		lines[height-1] = lines[height-1].add(Faint, " …")
	}
	return lines
}

// Exactly cuts or pads the lines to the height.
func Exactly(lines []Line, height int) []Line {
	fitted := make([]Line, max(0, height))
	copy(fitted, lines)
	return fitted
}

// rule draws a horizontal line with a title at each end. Either may be empty.
func rule(title, note Line, width int) Line {
	if note.width() > 0 {
		note = Line{}.space(1).join(note.clip(width-4)).add(Border, " ─")
	}
	line := say(Border, "─")
	if room := width - note.width() - 4; title.width() > 0 && room > 0 {
		line = line.space(1).join(title.clip(room)).space(1)
	}
	return line.add(Border, strings.Repeat("─", max(0, width-line.width()-note.width()))).join(note)
}

// tab draws one of several choices, in brackets if it is the present one.
func tab(label string, present bool) Line {
	if present {
		return say(Accent, "["+label+"]")
	}
	return say(Plain, " "+label+" ")
}

// dotted joins the parts that are not empty with a middle dot.
func dotted(parts ...Line) Line {
	var line Line
	for _, part := range parts {
		if part.width() > 0 && line.width() > 0 {
			line = line.add(Faint, " · ")
		}
		line = line.join(part)
	}
	return line
}

// number writes v in at most the width, dropping digits as it must.
func number(v float64, width int) string {
	written := text.Number(v)
	for digits := 6; digits > 0 && ansi.StringWidth(written) > width; digits-- {
		if written = text.Digits(v, digits); len(written) > width {
			written = strconv.FormatFloat(v, 'g', digits, 64)
		}
	}
	return written
}

// signed is [number] with a plus sign on what is positive.
func signed(v float64, width int) string {
	if v > 0 {
		return "+" + number(v, width-1)
	}
	return number(v, width)
}

// bar draws a share of the width in halves of a cell. No share is too small to see.
func bar(share float64, width int) string {
	if !(share > 0) || width <= 0 {
		return ""
	}
	halves := max(1, int(math.Round(min(1, share)*float64(2*width))))
	return strings.Repeat("━", halves/2) + strings.Repeat("╸", halves%2)
}
