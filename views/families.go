package views

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"infeas/core/diagnose"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/workspace"
	"infeas/internal/grid"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// familyTable lays out Repair by family. Its widths depend on no result, so nothing shifts when one arrives.
type familyTable struct {
	Workbench
	summary *diagnose.Summary
	// pinned holds the places in the summary of the pinned repairs that there is room for, and present that of the one on show, or -1.
	pinned  []int
	present int
	// widths are those of the priority, the weight, the cap, the count, the worst and each total.
	widths    [6]int
	name, bar int
	// longest is the extent of the family that has a full bar.
	longest float64
}

const familyMarks = 3

func (w Workbench) newFamilyTable(longestName, width int) familyTable {
	const leastName, usualName, widestBar = 12, 20, 24
	t := familyTable{Workbench: w, summary: w.Facts.Summary(), widths: [...]int{9, 7, 6, 10, 7, 9}}
	if width >= 100 {
		t.widths = [...]int{9, 7, 6, 12, 7, 10}
	}
	t.present = slices.IndexFunc(t.summary.Repairs, func(o diagnose.Outcome) bool { return o.Name == "" })
	t.pinned = lists.Where(len(t.summary.Repairs), func(at int) bool { return at != t.present })
	room := func() int {
		return width - listMargin - familyMarks - 1 - t.widths[5]*len(t.pinned) - lists.Sum(t.widths[:], func(w int) int { return w })
	}
	if room() < usualName {
		t.widths = [...]int{5, 7, 5, 9, 6, 9}
	}
	for len(t.pinned) > 0 && room() < leastName {
		t.pinned = t.pinned[1:]
	}
	if room() < leastName {
		t.widths[3] = 0
	}
	longestPinned := lists.Most(t.pinned, func(at int) int { return ansi.StringWidth(t.summary.Repairs[at].Name) })
	t.widths[5] += max(0, min(longestPinned+1-t.widths[5], (room()-leastName)/(len(t.pinned)+1), widestDemand/2))
	t.name = max(narrowestName, min(room(), max(usualName, min(longestName+widestDemand, room()-widestBar/2))))
	t.bar = min(room()-t.name, widestBar)
	if t.present >= 0 {
		t.longest = lists.Most(t.summary.Families, t.extent)
	}
	return t
}

// extent is what a family's bar shows: its worst share if moves count as shares, and otherwise its total.
func (t familyTable) extent(line diagnose.FamilyLine) float64 {
	if t.Facts.Work.Relative() {
		return math.Abs(line.Moves[t.present].WorstShare)
	}
	return line.Moves[t.present].Total
}

// cells aligns the settings, the count and the worst, and then the totals.
func (t familyTable) cells(cells ...Line) (line Line) {
	for at, cell := range cells {
		if width := t.widths[min(at, len(t.widths)-1)]; width > 0 {
			line = line.join(cell.clip(width - 1).right(width))
		}
	}
	return line
}

// ByFamily draws the metrics, what the repair comes to, and a line for each family, with the pinned repairs and the objective.
func (w Workbench) ByFamily(table Table, size Size) []Line {
	t := w.newFamilyTable(table.LongestName, size.Width)
	heads := []string{"priority", "weight", "cap", "moved", "worst", "total"}
	if t.widths[0] < len(heads[0]) {
		heads[0] = "prio"
	}
	if len(t.pinned) > 0 {
		heads[5] = "total now"
		if t.widths[5] <= len(heads[5]) {
			heads[5] = "now"
		}
	}
	heading := lists.Map(heads, func(head string) Line { return say(Faint, head) })
	for _, at := range t.pinned {
		heading = append(heading, say(Accent, t.summary.Repairs[at].Name))
	}
	lines := slices.Concat([]Line{w.Strip(size.Width)}, w.summary(size.Width),
		[]Line{Line{}.space(2+familyMarks).join(say(Faint, "family").left(t.name), t.cells(heading...))})
	foot := []Line{t.objective()}
	if stale := lists.Keep(lists.Pick(t.summary.Repairs, t.pinned), func(o diagnose.Outcome) bool { return o.Stale }); len(stale) > 0 {
		names := text.List(lists.Map(stale, func(o diagnose.Outcome) string { return o.Name }), "and")
		foot = append(foot, say(Faint, "pinned on another version of the model: "+names).right(size.Width-2))
	}
	names := roster{labels: w.Facts.Labels, margin: familyMarks, width: t.name - 1,
		nested: func(place int) bool { return table.Item(place).Nested },
		about:  func(place int) (model.Member, bool) { return table.Item(place).Owner, table.Item(place).Group == nil }}
	rows := names.draw(table.List, size.less(len(lines)+len(foot)), func(place int, name string) Line { return t.row(table.Item(place), name) })
	for len(rows) > 0 && rows[len(rows)-1].width() == 0 {
		rows = rows[:len(rows)-1]
	}
	return Exactly(slices.Concat(lines, rows, foot), size.Height)
}

func (t familyTable) row(item Item, name string) Line {
	f := t.Facts
	mark, title := f.Marks.Of(item.Owner), say(Plain, name)
	if g := item.Group; g != nil {
		mark, title = g.summarise(f).marks, say(Accent, g.Fold+" ").add(Strong, fitted(g.Label, t.name-2))
		if kind := grid.Kind(item.Line); title.width()+len(kind) <= t.name {
			title = title.add(Faint, kind)
		}
	} else if t.name >= 2*widestDemand {
		title = title.space(1).join(f.bounds(item.Owner, widestDemand))
	}
	line, share := item.Line, 0.0
	if line == nil {
		line = t.lineOf(item.Owner)
	}
	priority, weight, limit := grid.Settings(line)
	cells := []Line{say(Accent, priority), say(Accent, weight), say(Accent, limit), {}, {}, {}}
	switch {
	case weight == "1":
		cells[1] = say(Plain, weight)
	case weight == "" && mark&WhatIf != 0:
		cells[1] = say(Accent, "off")
	}
	role := Moved
	if t.Outcome != nil && t.Outcome.Outdated {
		role = Faint
	}
	if t.present >= 0 && line.Moves[t.present].Count > 0 {
		moved, total, worst := grid.Figures(line, t.present)
		if item.Group == nil {
			moved = ""
		} else if of := moved + " of " + text.Count(len(line.Members)); len(of) < t.widths[3] {
			moved = of
		}
		cells[3], cells[4], cells[5], share = say(role, moved), say(role, worst), t.total(role, total, line.Moves[t.present]), t.extent(*line)/t.longest
	}
	for _, at := range t.pinned {
		_, total, _ := grid.Figures(line, at)
		cells = append(cells, t.total(Plain, total, line.Moves[at]))
	}
	return Line{spans: mark.line().spans[:2]}.space(1).join(title.left(t.name), t.cells(cells...)).space(1).add(role, bar(share, t.bar))
}

// total keeps a long figure from being cut.
func (t familyTable) total(role Role, written string, tally diagnose.Tally) Line {
	if len(written) >= t.widths[5] {
		written = number(tally.Total, t.widths[5]-1)
	}
	return say(role, written)
}

// lineOf makes the line of one row or column. A pinned repair is summed up only by family, so it has no part in it.
func (t familyTable) lineOf(owner model.Member) *diagnose.FamilyLine {
	f := t.Facts
	bounds := lists.Keep(Sides(f.Work, owner), f.movable)
	typed := func(s workspace.Setting) string {
		sides := lists.Distinct(lists.Map(bounds, func(k model.Member) string { return f.Work.Typed(k, s) }))
		if len(sides) > 1 {
			return "mixed"
		}
		return strings.Join(sides, "")
	}
	line := &diagnose.FamilyLine{Priority: typed(workspace.Priority), Weight: typed(workspace.Weight), Cap: typed(workspace.Cap), Moves: make([]diagnose.Tally, len(t.summary.Repairs))}
	if moved, moves := move(f.Moves, owner); moves && t.present >= 0 {
		line.Moves[t.present] = diagnose.Tally{Count: 1, Total: math.Abs(moved.Violation), Worst: moved.Violation, WorstShare: moved.Share(), WorstBound: moved.Bound}
	}
	return line
}

// objective puts the model's own objective under each repair's totals.
func (t familyTable) objective() Line {
	figure := func(at int) Line {
		if at < 0 || at == t.present && t.Outcome.Outdated {
			return say(Faint, "…").right(t.widths[5])
		}
		o := t.summary.Repairs[at]
		written := grid.Objective(o)
		if len(written) >= t.widths[5] {
			written = written[:strings.LastIndex(written, grid.Unoptimised)+1] + number(o.Objective, t.widths[5]-2)
		}
		return say(Strong, written).right(t.widths[5])
	}
	title := say(Strong, "objective")
	if slices.ContainsFunc(t.summary.Repairs, func(o diagnose.Outcome) bool { return !o.Optimised }) {
		title = title.add(Faint, "  "+grid.Unoptimised+" not optimised")
		if t.Facts.Work.Objective() == relax.Ignore {
			title = title.add(Faint, "; o optimises it")
		}
	}
	return Line{}.space(2+familyMarks).join(title.left(t.name+t.cells(make([]Line, 5)...).width()), figure(t.present)).join(lists.Map(t.pinned, figure)...)
}

// Scenarios draws the rows of [grid.Compare]. If not all repairs fit, the first are left out.
func Scenarios(rows [][]string, list List, size Size) []Line {
	const leastName = 20
	widest := func(column int) int {
		return lists.Most(rows, func(row []string) int { return ansi.StringWidth(row[column]) })
	}
	count := len(rows[0]) - 1
	cellWidth := max(11, min(lists.Most(lists.Places(count), func(at int) int { return widest(at + 1) })+3, (size.Width-listMargin-leastName)/count))
	shown := min(count, (size.Width-listMargin-leastName)/cellWidth)
	nameWidth := min(widest(0)+1, size.Width-listMargin-shown*cellWidth)
	draw := func(role Role, row []string) Line {
		line := say(role, fitted(row[0], nameWidth)).left(nameWidth)
		for _, cell := range row[len(row)-shown:] {
			line = line.join(say(role, cell).clip(cellWidth - 1).right(cellWidth))
		}
		return line
	}
	var notes []Line
	if shown < count {
		notes = paragraph(Moved, text.Counted(count-shown, "earlier repair")+" out of sight; the page has them all.", size.Width)
	}
	if strings.Contains(strings.Join(rows[1], ""), grid.Unoptimised) {
		notes = append(notes, paragraph(Faint, grid.UnoptimisedLegend, size.Width)...)
	}
	heading := Line{}.space(2).join(draw(Accent, append([]string{cmp.Or(rows[0][0], "Scenarios")}, rows[0][1:]...)))
	return slices.Concat([]Line{heading}, list.draw(size.less(1+len(notes)), func(place int) Line {
		if strings.HasPrefix(rows[place+1][0], grid.Indent) {
			return draw(Faint, rows[place+1])
		}
		return draw(Plain, rows[place+1])
	}), notes)
}
