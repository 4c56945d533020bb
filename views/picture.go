package views

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/model"
	"infeas/internal/text"
)

// Picture is a model seen in the plane of two columns.
type Picture struct {
	Facts *Facts
	Plane Plane
	// Members are the bounds to draw, as [PictureMembers] lists them.
	Members []model.Member
	// Chosen, if set, is the member whose allowed side is shaded.
	Chosen *model.Member
	Camera Camera
}

// Camera is how the user has moved the view from where the picture puts it.
type Camera struct {
	// Zoom counts steps inward. Right and Up are in half views.
	Zoom      int
	Right, Up float64
}

// Scale returns the size of the view, as a multiple of its first size.
func (c Camera) Scale() float64 { return math.Pow(1.5, -float64(c.Zoom)) }

const (
	// mostCurves keeps the picture of a column that is in thousands of rows legible.
	mostCurves = 40
	// axisWidth is the room for the numbers on the vertical axis.
	axisWidth = 8
)

// PictureMembers lists the bounds that a plane cuts, given the rows that hold
// its columns. Where there are too many, those that matter least are left out.
func PictureMembers(f *Facts, plane Plane, rows []int) []model.Member {
	var members []model.Member
	for _, i := range rows {
		members = append(members, model.RowMember(i, model.Lower), model.RowMember(i, model.Upper))
	}
	for _, j := range []int{plane.X, plane.Y} {
		if j >= 0 {
			members = append(members, model.ColumnMember(j, model.Lower), model.ColumnMember(j, model.Upper))
		}
	}
	members = slices.DeleteFunc(members, func(k model.Member) bool { return !f.Work.Model().Has(k) && !f.Work.IsOff(k) })
	if len(members) > mostCurves {
		rank := func(k model.Member) int {
			if k.Kind == model.KindColumn || f.Marks.Of(k)&(IsMoved|InConflict) != 0 {
				return 0
			}
			return 1
		}
		slices.SortStableFunc(members, func(a, b model.Member) int { return cmp.Compare(rank(a), rank(b)) })
		members = members[:mostCurves]
		slices.SortFunc(members, model.Member.Compare)
	}
	return members
}

// Screen draws the picture with a list beside it: all members together, then each by itself.
func (p Picture) Screen(list List, size Size) []Line {
	legendWidth := min(size.Width/3, 40)
	legend := list.draw(Size{legendWidth, size.Height - 4}, func(place int) Line {
		if place == 0 {
			return Line{}.space(marksWidth).add(Plain, "all together")
		}
		k := p.Members[place-1]
		return p.Facts.memberMarks(k).join(p.Facts.statement(k, legendWidth-listMargin-marksWidth))
	})
	legend = append(legend,
		say(Strong, " → ").add(Faint, "the allowed side"),
		say(Strong, " ● ").add(Faint, p.Facts.PointName),
		say(Moved, " ⠒ ⠒ ").add(Faint, "a moved bound"),
		say(Faint, " ⠡⠡ "+p.shadingName()))
	return Beside(legend, p.Plot(Size{size.Width - legendWidth - 1, size.Height}), legendWidth)
}

func (p Picture) shadingName() string {
	if p.Chosen != nil {
		return "meets " + p.Facts.Work.Model().NameOf(*p.Chosen)
	}
	return "meets them all"
}

// Plot draws the plane with its axes.
func (p Picture) Plot(size Size) []Line {
	m := p.Facts.Work.Model()
	point := p.Facts.Point
	if point == nil {
		point = make([]float64, len(m.Columns))
	}
	focus := spot{x: point[p.Plane.X]}
	if p.Plane.Y >= 0 {
		focus.y = point[p.Plane.Y]
	}
	strokes := p.strokes(point)
	view := frame(interesting(strokes, focus))
	view.centre = spot{view.centre.x + p.Camera.Right*view.half.x, view.centre.y + p.Camera.Up*view.half.y}
	view.half = spot{view.half.x * p.Camera.Scale(), view.half.y * p.Camera.Scale()}
	drawing := plot{newCanvas(Size{max(1, size.Width-axisWidth-1), max(1, size.Height-3)}), view}

	drawing.shade(strokes, p.Chosen)
	if p.Facts.Point != nil {
		x, y := drawing.cellOf(focus)
		drawing.write(x, y, Strong, "●")
	}
	slices.SortStableFunc(strokes, func(a, b stroke) int { return cmp.Compare(b.layer, a.layer) })
	traces := make([][]spot, len(strokes))
	for i, s := range strokes {
		traces[i] = drawing.trace(s)
	}
	if p.Plane.Y >= 0 && m.Columns[p.Plane.X].Integer && m.Columns[p.Plane.Y].Integer {
		drawing.lattice()
	}
	for i, s := range strokes {
		drawing.annotate(s, traces[i])
	}
	return p.withAxes(drawing, focus)
}

func (p Picture) strokes(point []float64) []stroke {
	m := p.Facts.Work.Model()
	var strokes []stroke
	for _, k := range p.Members {
		if !m.Has(k) || (k.Kind == model.KindRow && !m.Rows[k.Index].Applies(point)) {
			continue
		}
		s := stroke{curve: p.Plane.cut(m, k, m.Bound(k), point), member: k, label: m.NameOf(k), role: Faint, layer: ordinary}
		if k.Kind == model.KindColumn {
			s.label += relation(k.Side) + number(m.Bound(k), 8)
		}
		if p.Facts.Conflict[k] {
			s.role, s.layer, s.clashes = Clash, highlighted, true
		}
		if p.Chosen != nil && *p.Chosen == k {
			s.role, s.layer = Accent, chosen
		}
		strokes = append(strokes, s)
		if move, ok := p.Facts.Moves[k]; ok {
			strokes = append(strokes, stroke{
				curve: p.Plane.cut(m, k, move.NewBound, point), member: k, role: Moved, layer: highlighted, moved: true,
			})
		}
	}
	return strokes
}

// interesting returns the places to keep in sight: the focus, and the corners
// of the conflict or, if there is none, of the feasible region.
func interesting(strokes []stroke, focus spot) []spot {
	moved := func(k model.Member) bool {
		return slices.ContainsFunc(strokes, func(s stroke) bool { return s.moved && s.member == k })
	}
	marked := slices.DeleteFunc(slices.Clone(strokes), func(s stroke) bool { return s.moved || !(s.clashes || moved(s.member)) })
	feasible := len(marked) == 0
	if feasible {
		marked = strokes
	}
	spots := []spot{focus}
	for i, s := range marked {
		if !feasible || !s.straight() {
			spots = append(spots, s.landmarks(focus)...)
		}
		for _, other := range marked[:i] {
			for _, corner := range s.crossings(other.curve) {
				if !feasible || meetsAll(strokes, corner) {
					spots = append(spots, corner)
				}
			}
		}
	}
	return spots
}

func meetsAll(strokes []stroke, at spot) bool {
	return !slices.ContainsFunc(strokes, func(s stroke) bool { return !s.moved && s.at(at) > 1e-9*(1+math.Abs(s.constant)) })
}

func (p Picture) withAxes(drawing plot, focus spot) []Line {
	m := p.Facts.Work.Model()
	left := slices.Repeat([]Line{say(Border, "│").right(axisWidth)}, drawing.Height)
	title, place := Line{}, m.Columns[p.Plane.X].Name+" = "+text.Digits(focus.x, 6)
	if p.Plane.Y >= 0 {
		title = say(Strong, " "+m.Columns[p.Plane.Y].Name).add(Faint, " against ")
		place = "(" + text.Digits(focus.x, 6) + ", " + text.Digits(focus.y, 6) + ")"
		for _, tick := range ticks(drawing.centre.y-drawing.half.y, drawing.centre.y+drawing.half.y, drawing.Height/2) {
			if _, y := drawing.cellOf(spot{drawing.centre.x, tick}); y >= 0 {
				left[y] = say(Faint, number(tick, axisWidth-1)).add(Border, "┤").right(axisWidth)
			}
		}
	} else {
		title = title.space(1)
	}
	title = title.add(Strong, m.Columns[p.Plane.X].Name)
	if len(m.Columns) > 2 {
		title = title.add(Faint, ", other columns held")
	}
	var note Line
	if p.Facts.Point != nil {
		note = say(Strong, "● ").add(Plain, place+" ")
	}
	lines := []Line{spread(title, note, axisWidth+drawing.Width+1)}
	for y := range drawing.Height {
		lines = append(lines, left[y].join(drawing.line(y)))
	}
	return append(lines, drawing.bottomAxis()...)
}
