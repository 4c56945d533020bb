package views

import (
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"infeas/core/model"
	"infeas/core/workspace"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/source"
	"infeas/internal/text"
)

// DetailLines is the height of [Facts.Detail] for a model with no script.
const DetailLines = 2

// Detail describes the cursor's row, column or set under a table.
func (f *Facts) Detail(members []model.Member, owner model.Member, width int) []Line {
	name, roles := say(Strong, fitted(f.Labels.Label(owner), width-5)), f.roles(members)
	for len(roles) > 0 && name.width()+dotted(roles...).width()+8 > width {
		roles = roles[:len(roles)-1]
	}
	return append([]Line{rule(name, dotted(roles...), width), say(Plain, " "+f.written(owner, width-2))}, f.sourceLine(owner, width)...)
}

// sourceLine is the line that a script adds to a detail: the first statement behind a row or column.
func (f *Facts) sourceLine(owner model.Member, width int) []Line {
	if f.Script == nil {
		return nil
	}
	return Exactly(f.statements([]model.Member{owner}, width, 1), 1)
}

// statements writes the statements behind the members, each in so many lines at most.
func (f *Facts) statements(members []model.Member, width, mostLines int) []Line {
	return indent(lists.Flat(f.Script.Parts(f.Work.Model(), members), func(part source.Part) []Line {
		return code(part.Place(), 0, text.Printable(part.Text), width-2, mostLines)
	}), 1)
}

// GroupDetail says what an edit of a group applies to, and gives a family's formula.
func (f *Facts) GroupDetail(g *Group, width int) []Line {
	title, note, words := g.Label, Line{}, "An edit here applies to all "+text.Count(len(g.Owners))+" of them."
	if formula := f.Formulas[g.Family]; formula.Body != "" {
		title, note, words = formula.Head, say(Faint, "edits apply to all "+text.Count(len(g.Owners))), formula.Body
	}
	lines := []Line{rule(say(Strong, fitted(title, width-note.width()-8)), note, width), atMost(paragraph(Plain, words, width-2), 1)[0]}
	if g.Family == nil || len(g.Owners) == 0 {
		return lines
	}
	return append(lines, f.sourceLine(g.Owners[0], width)...)
}

// Family tells of a group in a side panel.
func (f *Facts) Family(g *Group, title string, size Size) []Line {
	var lines []Line
	if g.Family != nil {
		lines = append(f.formula(g.Owners[0], size.Width), f.statements(g.Owners[:1], size.Width, 3)...)
	}
	if len(lines) > 0 {
		lines = append(lines, Line{})
	}
	return append(lines, f.Roll(title, g.Owners, size.less(len(lines)))...)
}

// written returns a row, column or set in full, with its bounds.
func (f *Facts) written(owner model.Member, cells int) string {
	bounds := f.bounds(owner, 26).String()
	switch owner.Kind {
	case model.KindSet:
		return algebra(f.Wording, member.On(owner, model.Ordered), cells)
	case model.KindColumn:
		return f.describe(owner, cells).String() + ", " + bounds
	}
	if f.isGeneral(owner) {
		return algebra(f.Wording, member.On(owner, model.Upper), cells)
	}
	if first := []rune(bounds)[0]; first != '≤' && first != '≥' && first != '=' {
		bounds = "(" + bounds + ")"
	}
	return f.describe(owner, cells-len([]rune(bounds))-1).String() + " " + bounds
}

// roles says what part the members play in the repair, the conflict and the proof.
func (f *Facts) roles(members []model.Member) []Line {
	var parts []Line
	for _, k := range members {
		if moved, ok := f.Moves[k]; ok {
			verb := "moves to " + newBound(moved.Bound, moved.NewBound)
			if moved.Defines >= 0 {
				verb = f.definitionMiss(moved.Defines, moved.Violation)
			}
			parts = append(parts, say(Moved, verb))
		}
		if f.Conflict[k] {
			parts = append(parts, say(Clash, "in the conflict"))
		}
		if multiplier := f.Ray[k]; multiplier != 0 {
			parts = append(parts, say(Plain, "multiplier "+text.Digits(multiplier, 6)))
		}
	}
	return parts
}

func (f *Facts) definitionMiss(column int, violation float64) string {
	return "definition of " + f.columnLabel(column) + " off by " + signed(violation, 10)
}

// Inspector tells all that is known about a row, column or set, in a side panel.
func (f *Facts) Inspector(owner model.Member, neighbours []model.Member, size Size) []Line {
	width := size.Width
	lines := slices.Concat(paragraph(Strong, f.Labels.Label(owner), width), f.exactName(owner, width), []Line{{}},
		paragraph(Plain, f.written(owner, 4*(width-8)), width), f.statements([]model.Member{owner}, width, 4))
	if level := f.level(owner, 14); level != "" {
		lines = append(lines, say(Faint, " level ").add(Plain, level).add(Faint, " at "+f.PointName))
	}
	for _, k := range Sides(f.Work, owner) {
		lines = append(lines, Line{}, say(Strong, strings.TrimSuffix(f.demand(k).String(), markEdited)))
		for _, part := range append(f.settings(k), f.roles([]model.Member{k})...) {
			lines = append(lines, Line{}.space(3).join(part))
		}
	}
	if family := f.inFamily(owner, width); len(family) > 0 {
		lines = slices.Concat(lines, []Line{{}}, family)
	}
	if len(neighbours) > 0 && len(lines)+3 < size.Height {
		title := "its " + text.Counted(len(neighbours), neighbours[0].Kind.String())
		lines = append(append(lines, Line{}), f.Roll(title, neighbours, size.less(len(lines)+1))...)
	}
	return atMost(lines, size.Height)
}

// Head tells of a row, column or set above the list of its neighbours, in at
// most the height. The trail that led to it ends with it.
func (f *Facts) Head(trail []model.Member, size Size) []Line {
	owner := trail[len(trail)-1]
	names := lists.Map(trail, f.Labels.Label)
	for len(names) > 1 && ansi.StringWidth(strings.Join(names, " › ")) > size.Width-2 {
		names = names[1:]
	}
	lines := slices.Concat(paragraph(Accent, strings.Join(names, " › "), size.Width), f.exactName(owner, size.Width),
		f.statements(trail[len(trail)-1:], size.Width, 2), f.inFamily(owner, size.Width))
	return lines[:max(1, min(len(lines), size.Height))]
}

// exactName writes the name that the file has, unless that is the label.
func (f *Facts) exactName(owner model.Member, width int) []Line {
	name := f.Work.Model().NameOf(owner)
	if text.Printable(name) == f.Labels.Label(owner) {
		return nil
	}
	return paragraph(Faint, name, width)
}

// inFamily shows the family of a row or column, and how its bound compares.
func (f *Facts) inFamily(owner model.Member, width int) []Line {
	lines, sides := f.formula(owner, width), Sides(f.Work, owner)
	if len(sides) == 0 {
		return lines
	}
	interest := func(k model.Member) int {
		_, moves := f.Moves[k]
		switch {
		case moves || f.Conflict[k]:
			return 2
		case k.Side.IsBound() && f.Work.Bound(k) != 0:
			return 1
		}
		return 0
	}
	shown := slices.MaxFunc(sides, func(a, b model.Member) int { return interest(a) - interest(b) })
	if f.isGeneral(shown) {
		return lines
	}
	return append(lines, indent(f.siblings(shown, width-3), 1)...)
}

// formula writes a family as its modeller may have, with its first exceptions.
func (f *Facts) formula(owner model.Member, width int) []Line {
	const mostLines, mostExceptions = 4, 2
	formula := f.Formulas[f.Labels.Family(owner)]
	if formula.Body == "" {
		return nil
	}
	if owner.Kind == model.KindRow {
		formula.Body = formula.Head + ": " + formula.Body
	}
	lines := atMost(paragraph(Clash, formula.Body, width), mostLines)
	lines = append(lines, atMost(paragraph(Faint, strings.Join(formula.Legend, "; "), width), mostLines/2)...)
	for place, exception := range formula.Exceptions {
		if place == mostExceptions {
			return append(lines, say(Moved, " and "+text.Counted(len(formula.Exceptions)-place, "more exception")))
		}
		if exception.Note != "" && ansi.StringWidth(exception.Name) > width/2 {
			exception.Name = exception.Note
		}
		lines = append(lines, atMost(paragraph(Moved, "but "+exception.Name+" "+exception.Says, width), mostLines/2)...)
	}
	return lines
}

// Roll lists rows and columns with their bounds and levels, in a side panel.
func (f *Facts) Roll(title string, owners []model.Member, size Size) []Line {
	const boundsWidth, levelWidth = 12, 9
	nameWidth := size.Width - 2 - marksWidth - boundsWidth - levelWidth
	names := roster{labels: f.Labels, about: eachOf(owners), width: nameWidth - 1}
	lines := []Line{spread(say(Faint, " "+fitted(title, size.Width-9)), say(Faint, "level "), size.Width)}
	slots := names.lay(0, len(owners), max(2, size.Height))
	names.fit(slots, size.Width-2-marksWidth)
	for _, s := range slots {
		if owner := owners[s.place]; s.heading {
			lines = append(lines, Line{}.space(1+marksWidth).add(Faint, s.text))
		} else {
			lines = append(lines, Line{}.space(1).join(f.Marks.Of(owner).line(), say(Plain, s.text).left(nameWidth),
				f.bounds(owner, boundsWidth).left(boundsWidth), say(Plain, f.level(owner, levelWidth-1)).right(levelWidth)))
		}
	}
	return atMost(lines, size.Height)
}

// settings lists what the user has decided about a member.
func (f *Facts) settings(k model.Member) []Line {
	var parts []Line
	if f.Work.Edited(k) {
		parts = append(parts, say(Accent, "the file has "+text.Number(f.Work.Original().Bound(k))))
	}
	switch weight := f.Work.Weight(k); {
	case f.Work.IsOff(k):
	case !f.Work.Model().Relaxable(k):
		parts = append(parts, say(Faint, "never relaxed"))
	case weight < 0:
		parts = append(parts, say(Accent, "protected"))
	case !math.IsInf(f.Work.Cap(k), 1):
		parts = append(parts, say(Accent, "weight "+text.Number(weight)+", moving "+text.Number(f.Work.Cap(k))+" at most"))
	default:
		parts = append(parts, say(Plain, "weight "+text.Number(weight)))
	}
	if k.Side.IsBound() && f.Work.Weight(k) >= 0 && f.Work.Typed(k, workspace.Priority) != "0" {
		parts = append(parts, say(Accent, "priority "+f.Work.Typed(k, workspace.Priority)))
	}
	return parts
}
