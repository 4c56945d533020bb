package views

import (
	"slices"
	"strings"

	"infeas/core/explain"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/source"
	"infeas/internal/text"
)

// Entry is a block of the Overview on which the cursor can rest.
type Entry struct {
	// Members are what the entry is about, under Label if they are several.
	Members []model.Member
	Label   string
	// Offer is the bound that it suggests for its one member, if it Offers one. NaN switches the member off.
	Offer  float64
	Offers bool
	// Opens says where enter leads. If that is Nowhere, it inspects the members.
	Opens Destination
	// Subject and Index are those of its section of the outline.
	Subject explain.Subject
	Index   int
	// Statement is the line of the script that it shows, if it shows one.
	Statement *source.Statement
	// Dismissed is the summary of the dismissed cause that it shows, if it shows one.
	Dismissed string

	heading, lines []Line
}

// Destination is a screen that an entry leads to.
type Destination uint8

// The destinations.
const (
	Nowhere Destination = iota
	ToRepair
	ToConflict
	ToProof
	ToModel
	ToWhere
	ToCauses
)

// Like reports whether two entries stand for the same thing, as results come in and the page is laid out again.
func (e Entry) Like(other Entry) bool {
	return e.Subject == other.Subject && e.Index == other.Index && e.Opens == other.Opens && slices.Equal(e.Members, other.Members)
}

// Detail is how much a page tells, from the least to the most.
type Detail int

// Details counts the levels of detail.
const Details = 4

// AccountLines is the most lines of a conflict at this level.
func (d Detail) AccountLines() int { return [Details]int{3, 5, 8, 16}[d] }

// ListLines is the most lines of any other list.
func (d Detail) ListLines() int { return [Details]int{2, 3, 5, 10}[d] }

// page gathers the entries of the Overview.
type page struct {
	entries []Entry
	// heading goes above the next entry, and before above the next heading.
	heading, before []Line
	// width is that of the text.
	width  int
	detail Detail
	// spare counts the lines of the screen that the page would leave blank.
	spare int
	// answer counts the first lines, which must be in sight without scrolling.
	answer int
	// subject and index are those of the section that is being added.
	subject explain.Subject
	index   int
	faded   bool
}

func (p *page) section(title Line, notes ...Line) { p.sectionWith(Line{}, title, notes...) }

// sectionWith starts a section, with an aside at the right of its title if there is room.
func (p *page) sectionWith(aside, title Line, notes ...Line) {
	line := Line{}.space(1).join(dotted(append([]Line{title}, notes...)...))
	if p.heading, p.before = p.before, nil; len(p.entries)+len(p.heading) > 0 {
		p.heading = append(p.heading, Line{})
	}
	switch width := p.width + listMargin; {
	case line.width() > width:
		rest := wrap(Plain, dotted(notes...).String(), width-title.width()-4)
		if len(rest) == 0 || title.width() > width/2 {
			p.heading = append(p.heading, indent(wrap(Strong, line.String(), width-1), 1)...)
			break
		}
		p.heading = slices.Concat(p.heading, []Line{Line{}.space(1).join(dotted(title, rest[0]))}, indent(rest[1:], title.width()+4))
	case aside.width() > 0 && line.width()+aside.width() < width:
		p.heading = append(p.heading, spread(line, aside, width))
	default:
		p.heading = append(p.heading, line)
	}
}

// remark puts a paragraph that the cursor skips before the next section.
func (p *page) remark(role Role, words string) {
	if p.before = indent(p.prose(role, words), 1); len(p.entries) > 0 {
		p.before = slices.Insert(p.before, 0, Line{})
	}
}

// caption puts lines that the cursor skips before the next entry.
func (p *page) caption(words string) {
	p.heading = append(p.heading, indent(p.prose(Faint, words), listMargin)...)
}

func (p *page) prose(role Role, words string) []Line {
	return wrap(role, words, min(p.width, proseWidth))
}

func (p *page) add(entry Entry, lines ...Line) {
	if len(lines) == 0 {
		return
	}
	entry.Subject, entry.Index = p.subject, p.index
	entry.heading, entry.lines, p.heading = fadedIf(p.faded, p.heading), fadedIf(p.faded, indent(lines, 1)), nil
	p.entries = append(p.entries, entry)
}

// code adds an entry for each of the first lines of a script.
func (p *page) code(s explain.Section) {
	shown := s.Lines[:min(len(s.Lines), p.detail.ListLines()+1)]
	if len(shown) < len(s.Lines) {
		shown = shown[:len(shown)-1]
		defer p.add(Entry{}, say(Faint, "… and "+text.Counted(len(s.Lines)-len(shown), "more line")))
	}
	places := lists.Most(shown, func(line explain.Line) int { return say(Plain, line.Name).width() })
	for at, line := range shown {
		p.add(Entry{Members: line.Members, Label: line.Name, Statement: &s.Statements[at]}, code(line.Name, places, line.Says, p.width, 2+int(p.detail)/2)...)
	}
}

// code writes a statement beside its place, as [text.Code] does.
func code(place string, placeWidth int, statement string, width, mostLines int) []Line {
	return lists.Map(text.Code(place, placeWidth, statement, width, mostLines), func(line string) Line {
		if rest, found := strings.CutPrefix(line, place); found {
			return say(Accent, place).add(Plain, rest)
		}
		return say(Plain, line)
	})
}

func (p *page) height() int {
	return lists.Sum(p.entries, func(e Entry) int { return len(e.heading) + len(e.lines) })
}

// Page draws the entries, scrolled so that the cursor's is in sight.
func Page(entries []Entry, cursor int, size Size) []Line {
	var lines []Line
	top := 0
	for place, entry := range entries {
		start := len(lines)
		lines = append(lines, entry.heading...)
		for i, line := range entry.lines {
			lines = append(lines, listed(line, place, place == cursor && i == 0, size.Width))
		}
		if place == cursor {
			top = min(start, len(lines)+2-size.Height)
		}
	}
	return Scrolled(lines, top, size)
}
