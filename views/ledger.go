package views

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"infeas/core/explain"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// ledger lays out worded lines in aligned columns. Only names give way to the
// width: what a line says goes on below, and an amount is never cut.
type ledger struct {
	lines []explain.Line
	// The widths of the columns, each with its gap. Where lines have roles, the
	// amounts are figures that come first. Otherwise they follow what the lines say.
	role, amount, name, says int
	width                    int
}

const (
	gap = 2
	// narrowestText is the width that names leave for a formula.
	narrowestText = 28
)

func newLedger(lines []explain.Line, width int) ledger {
	l := ledger{lines: slices.Clone(lines), width: width}
	names := make([]string, len(lines))
	for at, line := range lines {
		names[at], l.role, l.amount = line.Name, max(l.role, padded(line.Role)), max(l.amount, padded(line.Amount))
		if !isProse(line) {
			l.name = max(l.name, padded(line.Name))
		}
		if line.Role != "" || line.Amount == "" {
			l.says = max(l.says, min(padded(line.Says), narrowestText))
		} else {
			l.says = max(l.says, padded(line.Says))
		}
	}
	l.name = min(l.name, max(width/3, width-l.role-l.amount-l.says+gap))
	for at, name := range labels.Fit(names, max(narrowestName, l.name-gap)) {
		if !isProse(lines[at]) {
			l.lines[at].Name = name
		}
	}
	return l
}

// isProse reports whether a line is only a name and a note, and so stands in no column.
func isProse(line explain.Line) bool { return line.Role == "" && line.Says == "" && line.Amount == "" }

// padded is the width of a cell with its gap, or 0 for an empty one.
func padded(cell string) int {
	if cell == "" {
		return 0
	}
	return ansi.StringWidth(cell) + gap
}

// cuts reports whether any name was shortened.
func (l ledger) cuts(lines []explain.Line) bool {
	return !slices.EqualFunc(l.lines, lines, func(a, b explain.Line) bool { return a.Name == b.Name })
}

func (l ledger) draw(place int) []Line {
	line := l.lines[place]
	name := say(Strong, line.Name).left(l.name)
	var drawn []Line
	switch {
	case isProse(line):
		drawn = wrap(Strong, line.Name, l.width)
	case l.role > 0:
		figure := say(Faint, line.Role).left(l.role - 1).join(say(Moved, line.Amount).right(max(0, l.amount-gap))).space(gap)
		drawn = l.runOn(figure, name, line.Says)
	case line.Amount == "":
		drawn = l.runOn(Line{}, name, line.Says)
	default:
		move := say(Plain, line.Says).left(l.says).add(Moved, line.Amount)
		if drawn = []Line{name.join(move)}; drawn[0].width() > l.width {
			drawn = []Line{name, Line{}.space(gap).join(move)}
		}
	}
	last := len(drawn) - 1
	switch noted := drawn[last].add(Faint, "  "+line.Note); {
	case line.Note == "":
	case noted.width() <= l.width:
		drawn[last] = noted
	case l.role == 0: // beside a figure it is only a count
		drawn = append(drawn, indent(wrap(Faint, line.Note, l.width-gap), gap)...)
	}
	return drawn
}

// runOn writes words after a name. If they are too long, they go under it.
func (l ledger) runOn(figure, name Line, words string) []Line {
	if words == "" {
		return []Line{figure.add(Strong, name.String())}
	}
	tight := figure.add(Strong, name.String()).space(gap)
	for _, start := range []Line{figure.join(name), tight} {
		if line := start.add(Plain, words); line.width() <= l.width {
			return []Line{line}
		}
	}
	margin := figure.width() + gap
	return append([]Line{tight}, indent(wrap(Plain, words, l.width-margin), margin)...)
}

// table adds an entry for each line. With offers, a line that moves one member suggests its bound.
func (p *page) table(l *labels.Labels, lines []explain.Line, offers bool) {
	laid := newLedger(lines, p.width)
	if heading, brief := factored(l, lines); heading != "" && (laid.cuts(lines) || (laid.name > 2*briefLabel && len(lines) > 1)) {
		p.caption(heading)
		laid = newLedger(brief, p.width)
	}
	for place, line := range lines {
		p.add(Entry{Members: line.Members, Label: line.Name, Offer: line.Bound, Offers: offers && len(line.Members) == 1}, laid.draw(place)...)
	}
}

// factored says once what the lines share, if each is one member under its whole label.
func factored(l *labels.Labels, lines []explain.Line) (heading string, brief []explain.Line) {
	whole := func(line explain.Line) bool { return len(line.Members) > 0 && line.Name == l.Label(line.Members[0]) }
	if len(lines) == 0 || !lists.Every(lines, whole) {
		return "", nil
	}
	heading, names := l.Factor(lists.Map(lines, func(line explain.Line) model.Member { return line.Members[0] }))
	brief = slices.Clone(lines)
	for at := range brief {
		brief[at].Name = names[at]
	}
	return strings.TrimSpace(heading), brief
}

// list adds the first lines of a table of moves, and an entry that leads to the rest.
func (p *page) list(l *labels.Labels, lines []explain.Line, rest Destination) {
	shown := len(lines)
	if shown > p.detail.ListLines()+1 {
		shown = p.detail.ListLines()
	}
	if p.table(l, lines[:shown], true); shown < len(lines) {
		p.add(Entry{Opens: rest}, say(Faint, "… and "+text.Count(len(lines)-shown)+" more"))
	}
}
