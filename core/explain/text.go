package explain

import (
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"infeas/internal/lists"
	"infeas/internal/text"
)

const (
	// gutter is the width of the labels down the left side.
	gutter = 10
	// narrowest is the least width that the layout works in.
	narrowest = 40
	// screenLines leaves a line for the prompt on a screen of 24, and pageLines is the most that a reader takes in at once.
	screenLines, pageLines = 23, 30
)

// Text lays the report out for a terminal of the given width, or 80 if that is
// 0. Long lists are cut short, and shorter still if the report then fits one
// screen, or else 30 lines.
func (r *Report) Text(width int) string {
	const mostLines = 7
	if width <= 0 {
		width = 80
	}
	width = max(width, narrowest)
	sections := r.printed(mostLines)
	var pages [][]string
	for _, l := range layouts {
		page := r.lines(sections, width, l)
		if pages = append(pages, page); r.Options.Full || r.Options.Evidence || len(page) <= screenLines && l.asides >= laterDetail {
			return strings.Join(page, "\n") + "\n"
		}
	}
	best := slices.IndexFunc(pages, func(page []string) bool { return len(page) <= pageLines })
	if best < 0 {
		best = len(pages) - 1
	}
	return strings.Join(pages[best], "\n") + "\n"
}

// layout says how many lines of a list to show, whether a blank line parts the sections, and up to which asides are shown.
type layout struct {
	lines  int
	airy   bool
	asides aside
}

// layouts are each tighter than the one before.
var layouts = []layout{
	{5, true, echo}, {3, true, echo}, {3, true, laterCause}, {2, true, laterCause}, {3, false, laterCause}, {2, false, laterCause},
	{2, true, laterDetail}, {2, false, laterDetail}, {3, true, laterPattern}, {3, false, laterPattern}, {2, false, laterPattern},
	{3, false, essential}, {2, false, essential}, {1, false, essential},
}

func (r *Report) lines(sections []Section, width int, l layout) []string {
	lines := beside(r.title(), markedVerdict(r.Verdict)+r.remarks(), width)
	hidden := slices.ContainsFunc(sections, func(s Section) bool { return s.aside > l.asides && s.Minor() })
	sections = slices.DeleteFunc(slices.Clone(sections), func(s Section) bool { return s.aside > l.asides })
	headings := lists.Count(sections, func(s Section) bool { return s.heading != "" })
	for at, s := range sections {
		if l.airy && s.Label != "" || at == 0 {
			lines = append(lines, "")
		}
		if s.heading != "" && headings > 2 { // one conflict and the whole model need none
			lines = append(lines, "── "+s.heading+" "+strings.Repeat("─", max(0, width-len(s.heading)-4)))
		}
		label, prose, room := s.Label, s.paragraph(), width-gutter
		if len(label) >= gutter { // a long label runs on into the paragraph
			label, prose = label[:gutter], text.Unbroken(label[gutter:]+":")+" "+prose
		}
		for _, line := range slices.Concat(r.paragraph(prose, room), s.table(room, l.lines, !r.Options.Full), text.Wrap(s.Closing, room)) {
			lines, label = append(lines, strings.TrimRight(runewidth.FillRight(label, gutter)+line, " ")), ""
		}
	}
	if hidden {
		lines = append(lines, runewidth.FillRight("More", gutter)+"--full shows every conflict, place and possible edit.")
	}
	return lines
}

// paragraph wraps prose. A label that no line can hold may break before its index.
func (r *Report) paragraph(prose string, width int) []string {
	for _, line := range text.Wrap(prose, width) {
		if open := strings.IndexAny(line, "[("); open > 0 && runewidth.StringWidth(line) > width && !r.Options.Full {
			prose = strings.Replace(prose, line, line[:open]+" "+line[open:], 1)
		}
	}
	return text.Wrap(prose, width)
}

// beside puts two texts at the ends of one line, or else under each other.
func beside(left, right string, width int) []string {
	if room := width - runewidth.StringWidth(left+right); room >= 2 {
		return []string{left + strings.Repeat(" ", room) + right}
	}
	return append(text.Wrap(left, width), text.Wrap(right, width)...)
}
