package views

import (
	"math"
	"slices"

	"infeas/core/diagnose"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/workspace"
	"infeas/internal/member"
	"infeas/internal/text"
)

// Table is a list of rows and columns, as the Repair and Model screens show it.
type Table struct {
	Facts *Facts
	List  List
	Item  func(place int) Item
	// LongestName is the width that would show every name whole.
	LongestName int
	// Side is the side that edits apply to; nil means both.
	Side *model.Side
}

// Item is a line of a table: a group, or else one row, column or set.
type Item struct {
	Group *Group
	Owner model.Member
	// Nested says that it stands under its family.
	Nested bool
	// Coef is its coefficient, in a list of the terms of a row or a column.
	Coef string
	// Line is set if it is a line of the workspace's summary.
	Line *diagnose.FamilyLine
}

// Group is a family, or all that a filter matches.
type Group struct {
	Label  string
	Owners []model.Member
	// Family is set if the group stands for one.
	Family *labels.Family
	// Fold is the glyph that says whether the group is open.
	Fold    string
	summary *summary
	// weights holds, once it is wanted, the weight that all share on each side: NaN if none has one, +Inf if they differ.
	weights []float64
}

// summary is what a group's line shows. It takes a pass over the group, so it is kept.
type summary struct {
	marks             Mark
	moved, inConflict int
}

func (g *Group) summarise(f *Facts) *summary {
	if g.summary != nil {
		return g.summary
	}
	g.summary = &summary{}
	for _, owner := range g.Owners {
		mark := f.Marks.Of(owner)
		g.summary.marks |= mark
		if mark&IsMoved != 0 {
			g.summary.moved++
		}
		if mark&InConflict != 0 {
			g.summary.inConflict++
		}
	}
	return g.summary
}

func (g *Group) weigh(f *Facts) []float64 {
	for side := model.Side(len(g.weights)); side <= model.Upper; side++ {
		shared := math.NaN()
		for _, k := range g.Owners {
			if k.Side = side; !f.movable(k) {
				continue
			}
			if f.Weights == nil {
				shared = 1
				break
			}
			if weight := f.Weights.At(k); math.IsNaN(shared) {
				shared = weight
			} else if weight != shared {
				shared = math.Inf(1)
				break
			}
		}
		g.weights = append(g.weights, shared)
	}
	return g.weights
}

// movable reports whether a repair could move a bound. The marks spare a look at the model, which is slow over a whole family.
func (f *Facts) movable(k model.Member) bool {
	if mark := f.Marks.Of(k); mark&WhatIf == 0 || k.Kind == model.KindSet {
		return mark&(movableLower<<k.Side) != 0
	}
	return f.Work.Model().Relaxable(k)
}

func (s *summary) counts() Line {
	var moved, clashing Line
	if s.moved > 0 {
		moved = say(Moved, text.Count(s.moved)+" moved")
	}
	if s.inConflict > 0 {
		clashing = say(Clash, text.Count(s.inConflict)+" "+markConflict)
	}
	return dotted(moved, clashing)
}

// tableLayout holds the widths of a table's columns, each with its gap.
type tableLayout struct{ name, bounds, level, weight, rest int }

// layout shares out the width, keeping room for so many weights and so many other cells.
func (t Table) layout(width, reserved, weights int) tableLayout {
	l := tableLayout{bounds: 13, level: 10, weight: 8}
	if t.LongestName < 10 {
		l.weight = 10
	}
	switch {
	case width >= 100:
		l.bounds, l.level, l.weight = 18, 12, 11
	case width < 70:
		l.bounds, l.level, l.weight = 9, 0, 7
	}
	room := width - listMargin - marksWidth - l.bounds - l.level
	l.name = max(8, min(max(10, t.LongestName+3), room-reserved-weights*l.weight))
	l.rest = room - l.name
	return l
}

func (l tableLayout) heading() Line {
	return Line{}.space(2+marksWidth).join(say(Faint, "name").left(l.name), say(Faint, "bounds").left(l.bounds), say(Faint, "level").right(l.level))
}

// draw draws the list, whose lines start with the columns that both tables have.
func (t Table) draw(l tableLayout, size Size, rest func(place int, item Item) Line) []Line {
	names := roster{labels: t.Facts.Labels, margin: marksWidth, width: l.name - 1,
		nested: func(place int) bool { return t.Item(place).Nested },
		about: func(place int) (model.Member, bool) {
			item := t.Item(place)
			return item.Owner, item.Group == nil
		}}
	return names.draw(t.List, size, func(place int, name string) Line {
		item := t.Item(place)
		return t.start(item, name, l).join(rest(place, item))
	})
}

func (t Table) start(item Item, name string, l tableLayout) Line {
	f := t.Facts
	if g := item.Group; g != nil {
		count := say(Faint, " × "+text.Count(len(g.Owners)))
		title := say(Accent, g.Fold+" ").join(named(g.Label, count, l.name+l.bounds+l.level-3))
		return g.summarise(f).marks.line().join(title.left(l.name + l.bounds + l.level))
	}
	role := Plain
	if f.Marks.Of(item.Owner)&(IsMoved|InConflict) != 0 {
		role = Strong
	}
	return f.Marks.Of(item.Owner).line().join(
		say(role, name).left(l.name), f.bounds(item.Owner, l.bounds-1).left(l.bounds), say(Plain, f.level(item.Owner, l.level-1)).right(l.level))
}

// weights draws the two weight cells, with brackets on the side that is chosen.
func (t Table) weights(item Item, current bool, l tableLayout) Line {
	var line Line
	for side := model.Lower; side <= model.Upper; side++ {
		var cell Line
		switch k := member.On(item.Owner, side); {
		case item.Group != nil:
			cell = weightCell(item.Group.weigh(t.Facts)[side], model.Inf, l.weight-2)
		case !t.Facts.movable(k):
			cell = weightCell(math.NaN(), model.Inf, 0)
		default:
			cell = weightCell(t.Facts.Work.Weight(k), t.Facts.Work.Cap(k), l.weight-2)
			if priority := t.Facts.Work.Typed(k, workspace.Priority); priority != "0" && t.Facts.Work.Weight(k) >= 0 {
				cell = cell.add(Accent, "!"+priority)
			}
		}
		if current && t.Side != nil && *t.Side == side {
			cell = say(Accent, "[").join(cell).add(Accent, "]")
		} else {
			cell = cell.space(1)
		}
		line = line.join(cell.right(l.weight))
	}
	return line
}

func weightCell(weight, limit float64, width int) Line {
	switch {
	case math.IsNaN(weight):
		return say(Faint, "·")
	case math.IsInf(weight, 1):
		return say(Accent, "mixed")
	case weight < 0:
		return say(Accent, "never")
	case !math.IsInf(limit, 1):
		return say(Accent, number(weight, width/2)+"±"+number(limit, width/2))
	case weight != 1:
		return say(Accent, number(weight, width))
	}
	return say(Plain, "1")
}

// move returns the move of a row or column: of its upper side, if both move.
func move(moves map[model.Member]relax.Move, owner model.Member) (relax.Move, bool) {
	if found, ok := moves[member.On(owner, model.Upper)]; ok {
		return found, true
	}
	found, ok := moves[member.On(owner, model.Lower)]
	return found, ok
}

// ModelScreen draws every row and column, or under a head the terms of one.
func (t Table) ModelScreen(head []Line, size Size) []Line {
	const coefWidth = 12
	l := t.layout(size.Width, 20, 0)
	heading := l.heading().add(Faint, "  terms")
	if head != nil {
		heading = l.heading().join(say(Faint, "times").right(coefWidth))
	}
	lines := append(slices.Clip(head), heading)
	return append(lines, t.draw(l, size.less(len(lines)), func(_ int, item Item) Line {
		line, rest := Line{}, l.rest-2
		if item.Group != nil {
			return line.space(2).join(item.Group.summarise(t.Facts).counts())
		}
		if head != nil {
			line, rest = say(Accent, item.Coef).right(coefWidth), rest-coefWidth
		}
		if terms := t.Facts.describe(item.Owner, rest); terms.width() <= rest {
			line = line.space(2).join(terms)
		}
		return line
	})...)
}

// Titled draws some rows and columns under a title.
func (t Table) Titled(title string, size Size) []Line {
	return append([]Line{say(Accent, " "+fitted(title, size.Width-2))}, t.ModelScreen(nil, size.less(1))...)
}

// describe writes a row's terms, or says what a column or set is.
func (f *Facts) describe(owner model.Member, width int) Line {
	m := f.Work.Model()
	switch owner.Kind {
	case model.KindRow:
		var line Line
		if j, ok := f.Work.Definition(owner.Index); ok {
			line = say(Accent, "defines "+f.columnLabel(j)+": ")
		}
		return line.add(Faint, f.terms(owner, width-line.width()))
	case model.KindColumn:
		if cost := m.Columns[owner.Index].Cost; cost != 0 {
			return say(Faint, "column, cost "+text.Number(cost))
		}
		return say(Faint, "column")
	}
	return say(Faint, "set of "+text.Counted(len(m.Sets[owner.Index].Terms), "column"))
}
