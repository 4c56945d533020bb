package views

import (
	"math"
	"strings"

	"infeas/core/explain"
	"infeas/core/iis"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/text"
)

// ConflictItem is a line of the Conflict screen: a folded group, or else one member.
type ConflictItem struct {
	Group  *explain.Group
	Open   bool
	Member model.Member
	// Nested says that the member stands under its group.
	Nested bool

	// What a group's line shows takes a pass over the group, so it is kept.
	marks  Mark
	curing int
	demand string
}

// GroupItem returns the line of a group of the present conflict.
func GroupItem(f *Facts, a *Analysis, group *explain.Group, open bool) ConflictItem {
	item := ConflictItem{Group: group, Open: open, demand: explain.Demand(a.Model, group.Members...)}
	for _, k := range group.Members {
		item.marks |= f.Marks.Of(k)
		if remedy, _ := RemedyOf(a.Finding(), k); remedy.Cures {
			item.curing++
		}
	}
	return item
}

// Conflict draws the present conflict in words, and then member by member.
func Conflict(f *Facts, a *Analysis, items []ConflictItem, list List, size Size) []Line {
	finding := a.Finding()
	if finding == nil {
		return a.withoutConflict(size, "conflict")
	}
	lines := []Line{Line{}.space(1).join(a.conflictTitle())}
	words := paragraph(Plain, strings.Join(a.Explanation().Sentences, " "), min(size.Width, proseWidth))
	lines = append(lines, atMost(words, max(size.Height/4, size.Height-len(items)-4))...)
	if a.Families != nil {
		lines = append(lines, atMost(paragraph(Clash, familiesInWords(a.Families), size.Width), 3)...)
	}

	remedyWidth := 12
	for _, item := range items[max(0, list.Cursor-size.Height):min(len(items), list.Cursor+size.Height)] {
		if item.Group == nil {
			ends, cures := remedyCells(a, item.Member)
			remedyWidth = max(remedyWidth, ends.width()+1, cures.width()+1)
		}
	}
	memberWidth := min(size.Width-listMargin-marksWidth-2*remedyWidth, 110)
	lines = append(lines, Line{}, Line{}.space(2+marksWidth).join(
		say(Faint, "member"+at(a.scope())).left(memberWidth), say(Faint, "ends it at").right(remedyWidth), say(Faint, "cures all").right(remedyWidth)))
	names := roster{labels: f.Labels, scope: a.scope(), margin: marksWidth, width: memberWidth - widestDemand,
		nested: func(place int) bool { return items[place].Nested },
		about:  func(place int) (model.Member, bool) { return items[place].Member, items[place].Group == nil }}
	lines = append(lines, names.draw(list, size.less(len(lines)), func(place int, name string) Line {
		item := items[place]
		if item.Group != nil {
			return groupLine(item, memberWidth, remedyWidth)
		}
		line := a.inFull(item.Member, name, memberWidth-1)
		ends, cures := remedyCells(a, item.Member)
		return f.memberMarks(item.Member).join(line.left(memberWidth), ends.right(remedyWidth), cures.right(remedyWidth))
	})...)
	return fadedIf(a.Outdated, lines)
}

func (a *Analysis) conflictTitle() Line {
	finding := a.Finding()
	title := say(Strong, "Conflict")
	if len(a.Findings) > 1 {
		title = say(Strong, "Conflict "+text.Count(a.Current+1)+" of "+text.Count(len(a.Findings)))
	}
	var others Line
	switch {
	case finding.Overlaps:
		others = say(Faint, "overlaps another")
	case len(a.Findings) == 1 && a.Exhausted:
		others = say(Faint, "the only one")
	case len(a.Findings) == 1 && a.Separate:
		others = say(Faint, "any other overlaps it")
	}
	return dotted(title, say(Plain, text.Counted(len(finding.Members), "member")), a.conflictQuality(finding), others)
}

func familiesInWords(result *iis.FamilyResult) string {
	if len(result.Families) == 0 {
		return "By family: the search ended without an answer."
	}
	words := "By family: " + strings.Join(result.Families, ", ")
	if !result.Irreducible {
		return words + " cannot all hold; fewer may do."
	}
	return words + " cannot all hold, and each family is needed."
}

// at says once the index values that the lines under it share.
func at(scope *labels.Scope) string {
	if scope == nil {
		return ""
	}
	return " at " + strings.Join(scope.Shared, ", ")
}

// inFull writes a member under the given name, with its algebra if it is a row
// and a term fits, and otherwise with its bound.
func (s *Story) inFull(k model.Member, name string, width int) Line {
	if k.Kind == model.KindRow {
		line := say(Strong, name).add(Faint, ": ")
		if line = line.add(Plain, algebra(s.Wording, k, width-line.width())); line.width() <= width {
			return line
		}
	}
	return say(Strong, name).add(Plain, " "+explain.Demand(s.Model, k))
}

func groupLine(item ConflictItem, memberWidth, remedyWidth int) Line {
	count := say(Faint, " × "+text.Count(len(item.Group.Members))).add(Plain, "  "+item.demand)
	title := say(Accent, Fold(item.Open)+" ").join(named(item.Group.Label, count, memberWidth+remedyWidth-3))
	var cures Line
	if item.curing > 0 {
		cures = say(Good, "✓ "+text.Count(item.curing)+" can")
	}
	return item.marks.line().join(title.left(memberWidth+remedyWidth), cures.right(remedyWidth))
}

// Fold returns the glyph of an open or a folded group.
func Fold(open bool) string {
	if open {
		return "−"
	}
	return "+"
}

// remedyCells says to what bound a member alone must move to end the conflict, and to cure the model.
func remedyCells(a *Analysis, k model.Member) (ends, cures Line) {
	remedy, ok := RemedyOf(a.Finding(), k)
	if !ok {
		return say(Faint, "…"), say(Faint, "…")
	}
	switch {
	case !math.IsNaN(remedy.Ends):
		ends = say(Plain, newBound(a.Model.Bound(k), remedy.Ends))
	case !k.Side.IsBound() || a.Model.GeneralOf(k) != nil:
		ends = say(Plain, "off")
	default:
		ends = say(Faint, "?")
	}
	switch {
	case !remedy.Known:
		return ends, say(Faint, "?")
	case !remedy.Cures:
		return ends, say(Faint, "no")
	case math.IsNaN(remedy.CureAt):
		return ends, say(Good, "✓ off")
	}
	return ends, say(Good, "✓ "+newBound(a.Model.Bound(k), remedy.CureAt))
}

// RemedyDetail says in words what moving one member of the conflict would do.
func RemedyDetail(a *Analysis, k model.Member, width int) []Line {
	remedy, ok := RemedyOf(a.Finding(), k)
	words := "Switching it off ends this conflict"
	if ok && !math.IsNaN(remedy.Ends) {
		words = "Moving it to " + newBound(a.Model.Bound(k), remedy.Ends) + " ends this conflict"
	}
	switch {
	case !a.Finding().Irreducible:
		words = "It is not yet shown to be needed."
	case !remedy.Known:
		words += "."
	case !remedy.Cures:
		words += ", but another remains."
	case math.IsNaN(remedy.CureAt) || !differ(remedy.CureAt, remedy.Ends):
		words += ", and cures the whole model."
	default:
		words += "; at " + newBound(a.Model.Bound(k), remedy.CureAt) + " the whole model is feasible."
	}
	return []Line{rule(say(Plain, algebra(a.Wording, k, width-5)), Line{}, width), say(Plain, " "+words)}
}
