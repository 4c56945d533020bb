package explain

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"infeas/core/labels"
	"infeas/internal/lists"
	"infeas/internal/text"
)

const cellGap = "  "

// table lays out the section's lines, with names shortened if it may.
func (s *Section) table(width, mostLines int, shorten bool) []string {
	// On a tight page, one line each of several statements says more than all of the first.
	const fewestStatements = 3
	tight := mostLines < fewestStatements
	if s.form == ofCode {
		mostLines = max(mostLines, fewestStatements)
	}
	lines, more := s.firstLines(mostLines)
	var out []string
	switch {
	case len(lines) == 0:
	case s.form == ofMembers:
		out = memberTable(lines, width, shorten)
	case s.form == ofMoves:
		// A single name is left whole, on a line of its own if need be.
		out = moveTable(lines, width, shorten && (len(s.Lines) > 1 || lines[0].Brief != "" || runewidth.StringWidth(lines[0].Name) > width))
	case s.form == ofText:
		out = lists.Flat(lines, func(line Line) []string { return flow("", line.Says, width) })
	case s.form == ofCode:
		out = codeTable(lines, width, shorten, tight && len(lines) > 2)
	default:
		for _, line := range lines {
			if shorten && len(line.Name) > width/2 {
				line.Name = cmp.Or(line.Brief, line.Name)
			}
			out = append(out, flow(asPhrase(line.Name, line.Says)+":", line.Note, width)...)
		}
	}
	if more > 0 {
		out = append(out, "… and "+text.Count(more)+" more")
	}
	return out
}

func codeTable(lines []Line, width int, shorten, tight bool) []string {
	places, mostLines := widest(lines, func(l Line) string { return l.Name }), 0
	if tight {
		mostLines = 1
	} else if shorten {
		mostLines = 2
	}
	return lists.Flat(lines, func(line Line) []string { return text.Code(line.Name, places, line.Says, width, mostLines) })
}

// flow writes a line that may be too long as a paragraph with a hanging indent.
func flow(head, tail string, width int) []string {
	lines := text.Wrap(text.Unbroken(head)+" "+tail, width-len(cellGap))
	for at := 1; at < len(lines); at++ {
		lines[at] = cellGap + lines[at]
	}
	return lines
}

func widest(lines []Line, cell func(Line) string) int {
	return lists.Most(lines, func(line Line) int { return runewidth.StringWidth(cell(line)) })
}

// fitNames shortens the names to leave room for so much beside them, but not below two fifths of the width.
func fitNames(lines []Line, width, beside int, shorten bool) []Line {
	if !shorten {
		return lines
	}
	brief := widest(lines, func(l Line) string { return l.Name }) > width-beside && !slices.ContainsFunc(lines, func(l Line) bool { return l.Brief == "" })
	names := lists.Map(lines, func(line Line) string { return choose(brief, line.Brief, line.Name) })
	lines = slices.Clone(lines)
	for at, name := range labels.Fit(names, max(width-beside, 2*width/5)) {
		lines[at].Name = name
	}
	return lines
}

// memberTable aligns a ledger's figures, then names, then what they say. Notes are shown where they fit.
func memberTable(lines []Line, width int, shorten bool) (out []string) {
	roles, amounts := widest(lines, func(l Line) string { return l.Role }), widest(lines, func(l Line) string { return l.Amount })
	figure := func(l Line) string {
		if roles == 0 {
			return ""
		}
		return runewidth.FillRight(l.Role, roles+1) + runewidth.FillLeft(l.Amount, amounts) + cellGap
	}
	indent := len(figure(Line{}))
	room := width - indent
	// A long formula goes on the next line, so it does not count towards the room that names must leave.
	beside := widest(lines, func(l Line) string {
		return choose(runewidth.StringWidth(cellGap+l.Says) <= room/2, cellGap+l.Says, "")
	})
	fitted := fitNames(lines, room, beside, shorten)
	names := widest(fitted, func(l Line) string { return choose(runewidth.StringWidth(l.Name+cellGap+l.Says) <= room, l.Name, "") })
	for at, l := range fitted {
		noted, padded := asPhrase(l.Says, bracketed(l.Note)), runewidth.FillRight(l.Name, names)+cellGap
		forms := []string{padded + noted, padded + l.Says, l.Name + cellGap + l.Says}
		if len(l.Members) == 1 && l.Name != lines[at].Name && strings.HasSuffix(strings.TrimRight(l.Name, "])"), "…") && strings.ContainsAny(l.Name, "[(") {
			forms = []string{lines[at].Name + cellGap + l.Says} // shortening would cut off the index
		}
		if fits := slices.IndexFunc(forms, func(form string) bool { return runewidth.StringWidth(form) <= room }); fits >= 0 {
			out = append(out, figure(l)+forms[fits])
			continue
		}
		out = append(out, figure(l)+fitNames(lines[at:at+1], room, 0, shorten)[0].Name)
		for _, part := range text.Wrap(tieTerms(l.Says), room-len(cellGap)) {
			out = append(out, strings.Repeat(" ", indent)+cellGap+part)
		}
	}
	return out
}

// tieTerms lets a sum break only before a sign.
func tieTerms(algebra string) string {
	return strings.NewReplacer(text.Unbroken(" + "), " "+text.Unbroken("+ "), text.Unbroken(" - "), " "+text.Unbroken("- ")).Replace(text.Unbroken(algebra))
}

// moveTable aligns the arrows, and never parts one from its numbers.
func moveTable(lines []Line, width int, shorten bool) (out []string) {
	target := func(l Line) string { return asPhrase(l.Amount, bracketed(l.Note)) }
	stated := func(l Line) string { return l.Name + " " + l.Says }
	targets := widest(lines, target)
	lines = fitNames(lines, width, widest(lines, func(l Line) string { return " " + l.Says })+len(cellGap)+targets, shorten)
	left := widest(lines, stated)
	for _, l := range lines {
		switch aligned, tight := runewidth.FillRight(stated(l), left)+cellGap+target(l), stated(l)+cellGap+target(l); {
		case left+len(cellGap)+targets <= width:
			out = append(out, aligned)
		case runewidth.StringWidth(tight) <= width:
			out = append(out, tight)
		default:
			out = append(out, l.Name, cellGap+l.Says+cellGap+target(l))
		}
	}
	return out
}
