package grid

import (
	"github.com/mattn/go-runewidth"

	"infeas/internal/lists"
	"infeas/internal/text"
)

// Split cuts the first lines of a grid into at most so many parts, each of about the width in characters.
func (g Grid) Split(mostLines, mostParts, width int) (parts []Grid) {
	const gap = 2
	lines := g.Lines[:min(mostLines, len(g.Lines))]
	room := width - gap - max(runewidth.StringWidth(g.Name), lists.Most(lines, func(line Line) int { return runewidth.StringWidth(line.Text) + len(Mark) }))
	widthAt := func(x int) int {
		return gap + max(runewidth.StringWidth(Marked(g.Heads[x].Text, g.Heads[x].Moves)),
			lists.Most(lines, func(line Line) int { return runewidth.StringWidth(Marked(line.Cells[x].Text(), line.Cells[x].Moves)) }))
	}
	for from, to := 0, 0; to < len(g.Heads) && len(parts) < mostParts; from = to {
		for used := 0; to < len(g.Heads); to++ {
			if used += widthAt(to); used > room && to > from {
				break
			}
		}
		parts = append(parts, Grid{g.Name, g.Heads[from:to], lists.Map(lines, func(line Line) Line { return Line{line.Head, line.Cells[from:to]} }), g.Choices})
	}
	return parts
}

// LeftOut says what is missing from a grid of which so many lines and positions across are shown. It is empty if nothing is.
func (g Grid) LeftOut(lines, across int) string {
	var missing []string
	if lines < len(g.Lines) {
		missing = append(missing, text.Counted(len(g.Lines)-lines, "more line"))
	}
	if across < len(g.Heads) {
		missing = append(missing, "all from "+g.Heads[across].Text+" on")
	}
	if missing == nil {
		return ""
	}
	return "Left out for length: " + text.List(missing, "and") + ". The plan's CSV has them."
}
