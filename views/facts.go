package views

import (
	"iter"
	"math"
	"slices"
	"strings"

	"infeas/core/cause"
	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/workspace"
	"infeas/internal/grid"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/source"
	"infeas/internal/text"
)

// Facts is what is known about the members at present, ready to look up.
type Facts struct {
	// Map returns the map of the trouble, which is made when it is first needed.
	Map func() *Map
	// Summary returns the settings and the repairs by family, and is as lazy.
	Summary func() *diagnose.Summary
	// Since names the version that the causes compare with, if any.
	Since    string
	Warnings []string
	// Script, unless nil, says which statement made each row and column.
	Script *source.Script
	// Evidence says that the score of each cause is on show.
	Evidence bool
	Work     *workspace.Workspace
	Labels   *labels.Labels
	// Wording is that of the model as it is edited now.
	Wording *explain.Wording
	// Weights holds the weights for quick reading. It is nil while all are 1.
	Weights *model.Table
	// Formulas holds those of the families that have been worked out.
	Formulas map[*labels.Family]explain.Formula
	Marks    Marks
	// Moves is the present repair, and Earlier the one before the last edit, if there was one.
	Moves, Earlier map[model.Member]relax.Move
	// LargestMove is the length of a full bar.
	LargestMove float64
	Conflict    map[model.Member]bool
	// Ray holds the multipliers of the proof.
	Ray map[model.Member]float64
	// WhatIfs lists the members that are edited or switched off.
	WhatIfs []model.Member
	// TermEdits lists the edited coefficients.
	TermEdits []cause.Edit
	// Point gives the levels, and PointName says which point it is.
	Point     []float64
	PointName string
	// PointMoves are the moves that the point needs, if it is a repair's.
	PointMoves []relax.Move
}

// Plan lays out the point, with the moves that it needs.
func (f *Facts) Plan() []grid.Grid { return grid.Plan(f.Work.Model(), f.Labels, f.Point, f.PointMoves) }

// Extent is what the bar of a move shows: its share if moves count as shares, and otherwise its length.
func (f *Facts) Extent(move relax.Move) float64 {
	if f.Work.Relative() {
		return math.Abs(move.Share())
	}
	return math.Abs(move.Violation)
}

// MoveMark returns the mark of a member that a repair moves.
func MoveMark(k model.Member) Mark {
	if k.Side == model.Upper {
		return MovedUp
	}
	return MovedDown
}

func (mark Mark) line() Line {
	glyph := func(of Mark, shown string) string {
		if mark&of == 0 {
			return " "
		}
		return shown
	}
	moved := glyph(MovedDown, markBelow)
	if mark&MovedUp != 0 {
		moved = markAbove
	}
	return say(Moved, moved).add(Clash, glyph(InConflict, markConflict)).add(Faint, glyph(InRay, markRay)+" ")
}

// memberMarks returns the marks of one side alone.
func (f *Facts) memberMarks(k model.Member) Line {
	var mark Mark
	if _, ok := f.Moves[k]; ok {
		mark |= MoveMark(k)
	}
	if f.Conflict[k] {
		mark |= InConflict
	}
	if f.Ray[k] != 0 {
		mark |= InRay
	}
	return mark.line()
}

// Sides lists the members of the row, column or set that owner belongs to,
// including those that are switched off.
func Sides(w *workspace.Workspace, owner model.Member) []model.Member {
	return lists.Keep(slices.Collect(PossibleSides(owner)), func(k model.Member) bool { return w.Model().Has(k) || w.IsOff(k) })
}

// PossibleSides yields every member that a row, column or set could have.
func PossibleSides(owner model.Member) iter.Seq[model.Member] {
	sides := [...][2]model.Side{
		model.KindRow:    {model.Lower, model.Upper},
		model.KindColumn: {model.Lower, model.Semicontinuous},
		model.KindSet:    {model.Ordered, model.Ordered},
	}[owner.Kind]
	return func(yield func(model.Member) bool) {
		for side := sides[0]; side <= sides[1]; side++ {
			if !yield(member.On(owner, side)) {
				return
			}
		}
	}
}

func relation(side model.Side) string {
	if side == model.Lower {
		return " ≥ "
	}
	return " ≤ "
}

// newBound writes where a bound goes, so that it works when typed in.
func newBound(old, bound float64) string {
	_, to := text.Move(old, bound)
	return to
}

// stated writes a member of m in short, as in "packing ≤ 135". The label gives way to the width.
func (f *Facts) stated(m *model.Model, k model.Member, width int) Line {
	return named(f.Labels.Label(k), say(Plain, " "+explain.Demand(m, k)), width)
}

func named(name string, rest Line, width int) Line {
	return say(Strong, fitted(name, width-rest.width())).join(rest)
}

func (f *Facts) columnLabel(j int) string { return f.Labels.Label(model.ColumnMember(j, model.Lower)) }

// demand writes what a member asks in the model as it is edited now, to follow its name.
func (f *Facts) demand(k model.Member) Line {
	m := f.Work.Model()
	if !m.Has(k) {
		m = f.Work.Original()
	}
	rest := say(Plain, " "+explain.Demand(m, k))
	switch {
	case f.Work.IsOff(k):
		rest = rest.add(Accent, " off")
	case f.Work.Edited(k):
		rest = rest.add(Accent, markEdited)
	}
	return rest
}

// bounds writes all that is asked of a row, column or set, in about the width.
func (f *Facts) bounds(owner model.Member, width int) Line {
	m := f.Work.Model()
	off, edited := slices.ContainsFunc(Sides(f.Work, owner), f.Work.IsOff), false
	var written string
	switch {
	case owner.Kind == model.KindSet:
		written = "SOS" + text.Count(m.Sets[owner.Index].Order)
	case f.isGeneral(owner):
		written = "holds"
	default:
		lower, upper := member.On(owner, model.Lower), member.On(owner, model.Upper)
		edited = f.Work.Edited(lower) || f.Work.Edited(upper)
		written = interval(m.Bound(lower), m.Bound(upper), width-1)
	}
	if owner.Kind == model.KindColumn {
		switch column := &m.Columns[owner.Index]; {
		case column.Binary():
			written = "binary"
		case column.Integer:
			written += " int"
		case column.Threshold != 0:
			written += " semi"
		}
	}
	switch {
	case off && (written == "free" || owner.Kind == model.KindSet || f.isGeneral(owner)):
		return say(Accent, "off")
	case off || edited:
		return say(Accent, written+markEdited)
	}
	return say(Plain, written)
}

// isGeneral reports whether owner is a general constraint, whose bound and level are no numbers of the modeller's.
func (f *Facts) isGeneral(owner model.Member) bool {
	return owner.Kind == model.KindRow && f.Work.Original().Rows[owner.Index].Class() == model.ClassGeneral
}

// widestDemand is the room for what follows a name in a list, as in " ≤ -1234.56789".
const widestDemand = 14

func interval(lower, upper float64, width int) string {
	switch noLower, noUpper := math.IsInf(lower, -1), math.IsInf(upper, 1); {
	case noLower && noUpper:
		return "free"
	case noLower:
		return "≤ " + number(upper, width-2)
	case noUpper:
		return "≥ " + number(lower, width-2)
	case lower == upper:
		return "= " + number(lower, width-2)
	}
	from := number(lower, max((width-2)/2, width-2-len(text.Number(upper))))
	return from + ".." + number(upper, width-2-len(from))
}

// level returns the value of a row or column at the point, or "".
func (f *Facts) level(owner model.Member, width int) string {
	if f.Point == nil || owner.Kind == model.KindSet || f.isGeneral(owner) {
		return ""
	}
	return number(tidy(f.Work.Model().Level(owner, f.Point)), width)
}

// tidy hides what is left of a zero after rounding.
func tidy(level float64) float64 {
	if math.Abs(level) < 1e-11 {
		return 0
	}
	return level
}

// algebra writes a member in full, leaving out terms until it fits so many cells.
func algebra(w *explain.Wording, k model.Member, cells int) string {
	return fitTerms(cells, func(terms int) string { return w.Algebra(k, terms) })
}

func expression(w *explain.Wording, row *model.Row, cells int) string {
	return fitTerms(cells, func(terms int) string { return w.Expression(row, terms) })
}

// terms writes a row without its bounds, to stand beside its label.
func (f *Facts) terms(owner model.Member, cells int) string {
	k := member.On(owner, model.Upper)
	demand := " " + explain.Demand(f.Work.Model(), k)
	return fitTerms(cells, func(terms int) string { return strings.TrimSuffix(f.Wording.Algebra(k, terms), demand) })
}

func fitTerms(cells int, write func(terms int) string) string {
	for terms := max(1, cells/4); ; terms -= 1 + terms/6 {
		if written := write(terms); terms <= 1 || say(Plain, written).width() <= cells {
			return written
		}
	}
}
