package views

import (
	"cmp"
	"math"
	"slices"

	"github.com/charmbracelet/x/ansi"

	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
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
	// Relaxed, if set, is the fractional point of a model that only discreteness breaks.
	Relaxed []float64
	Camera  Camera
}

// Camera is how the user has moved the view from where the picture puts it.
type Camera struct {
	// Zoom counts steps inward. Right and Up are in half views.
	Zoom      int
	Right, Up float64
}

// Scale returns the size of the view, as a multiple of its first size.
func (c Camera) Scale() float64 { return math.Pow(1.5, -float64(c.Zoom)) }

// mostCurves keeps the picture of a column that is in thousands of rows legible.
const mostCurves = 40

// PictureMembers lists the bounds that a plane cuts, given the rows that hold
// its columns. Where there are too many, those that matter least are left out.
func PictureMembers(f *Facts, plane Plane, rows []int) []model.Member {
	members := append(member.Bounds(model.KindRow, rows...), member.Bounds(model.KindColumn, plane.X)...)
	if plane.Y >= 0 {
		members = append(members, member.Bounds(model.KindColumn, plane.Y)...)
	}
	members = slices.DeleteFunc(members, func(k model.Member) bool { return !f.Work.Model().Has(k) && !f.Work.IsOff(k) })
	if len(members) > mostCurves {
		matters := func(k model.Member) bool {
			return k.Kind == model.KindColumn || f.Marks.Of(k)&(IsMoved|InConflict) != 0
		}
		members = lists.First(members, matters)[:mostCurves]
		slices.SortFunc(members, model.Member.Compare)
	}
	return members
}

// Screen draws the picture with a list beside it: all members together, then each by itself.
func (p Picture) Screen(list List, size Size) []Line {
	nameWidth := lists.Most(p.Members, func(k model.Member) int { return ansi.StringWidth(p.Facts.Labels.Label(k)) })
	demandWidth := lists.Most(p.Members, func(k model.Member) int { return p.Facts.demand(k).width() })
	legendWidth := max(22, min(size.Width*9/20, listMargin+marksWidth+nameWidth+demandWidth))
	var key []Line
	explain := func(shown bool, role Role, glyph, words string) {
		if shown {
			key = append(key, say(role, " "+glyph+" ").add(Faint, words))
		}
	}
	explain(true, Strong, "→", "the allowed side")
	explain(p.Chosen != nil, Faint, "⠡", "meets this one")
	explain(p.Chosen == nil && len(p.Facts.Conflict) == 0, Good, "⠡", "meets them all")
	explain(len(p.Facts.Conflict) > 0, Clash, markConflict, "in the conflict")
	explain(len(p.Facts.Moves) > 0, Moved, "⠒", "a moved bound")
	explain(p.Facts.Point != nil, Strong, "●", p.Facts.PointName)
	explain(p.Relaxed != nil, Strong, "○", "a fractional point")
	names := roster{labels: p.Facts.Labels, margin: 1, width: legendWidth - listMargin - marksWidth - demandWidth,
		about: afterHeadLine(p.Members)}
	legend := names.draw(list, Size{legendWidth, size.Height - len(key)}, func(place int, name string) Line {
		if place == 0 {
			return Line{}.space(marksWidth).add(Plain, "all together")
		}
		k := p.Members[place-1]
		return p.Facts.memberMarks(k).add(Strong, name).join(p.Facts.demand(k))
	})
	return Beside(append(legend, key...), p.Plot(Size{size.Width - legendWidth - 1, size.Height}), legendWidth)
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
	strokes := p.strokes(point, size.Width/2)
	const margin = 1.7
	view := frame(interesting(strokes, focus), margin)
	view.centre = spot{view.centre.x + p.Camera.Right*view.half.x, view.centre.y + p.Camera.Up*view.half.y}
	view.half = spot{view.half.x * p.Camera.Scale(), view.half.y * p.Camera.Scale()}
	title := p.title(focus, size.Width)
	drawing := newPlot(view, Size{size.Width - 1, size.Height - len(title) - 2})

	for _, s := range strokes {
		if s.contour != nil {
			s.contour.sample(view)
		}
	}
	drawing.shade(strokes, p.Chosen)
	if p.Facts.Point != nil {
		drawing.mark(focus, Strong, "●")
	}
	if p.Relaxed != nil {
		drawing.mark(spot{p.Relaxed[p.Plane.X], p.Relaxed[p.Plane.Y]}, Strong, "○")
	}
	slices.SortStableFunc(strokes, func(a, b stroke) int { return cmp.Compare(b.layer, a.layer) })
	traces := lists.Map(strokes, drawing.trace)
	if p.Plane.Y >= 0 && m.Columns[p.Plane.X].Integer && m.Columns[p.Plane.Y].Integer {
		drawing.lattice()
	}
	for i, s := range strokes {
		drawing.annotate(s, traces[i])
	}
	return append(title, drawing.withAxes(p.Plane.Y >= 0)...)
}

// axes names the columns along the axes. If their labels are long, what they share is said apart.
func (p Picture) axes() (shared string, names []string) {
	l := p.Facts.Labels
	columns := []model.Member{model.ColumnMember(p.Plane.X, model.Lower), model.ColumnMember(max(p.Plane.Y, 0), model.Lower)}
	names = []string{l.Label(columns[0]), l.Label(columns[1])}
	if max(ansi.StringWidth(names[0]), ansi.StringWidth(names[1])) <= briefLabel {
		return "", names
	}
	return l.Factor(columns)
}

// names labels each member's curve, without the index values that the title gives.
func (p Picture) names(width int) []string {
	label := p.Facts.Labels.Label
	shared, axes := p.axes()
	if shared != "" {
		label = p.Facts.Labels.Beside(model.ColumnMember(p.Plane.X, model.Lower), p.Members).Label
	}
	names := make([]string, len(p.Members))
	for at, k := range p.Members {
		switch {
		case k.Kind == model.KindRow:
			names[at] = label(k)
		case k.Index == p.Plane.X:
			names[at] = axes[0]
		default:
			names[at] = axes[1]
		}
	}
	return labels.Fit(names, max(narrowestName, width))
}

func (p Picture) strokes(point []float64, nameWidth int) []stroke {
	m := p.Facts.Work.Model()
	var strokes []stroke
	for place, name := range p.names(nameWidth) {
		k := p.Members[place]
		if !m.Has(k) || p.Facts.isGeneral(k) || (k.Kind == model.KindRow && !m.Rows[k.Index].Applies(point)) {
			continue
		}
		s := stroke{curve: p.Plane.cut(m, k, m.Bound(k), point), member: k, label: name, role: Faint, layer: ordinary}
		if k.Kind == model.KindColumn {
			s.limit = relation(k.Side) + number(m.Bound(k), 8)
		}
		move, moves := p.Facts.Moves[k]
		if moves {
			s.role = Plain
		}
		if p.Facts.Conflict[k] {
			s.role, s.layer, s.limit = Clash, highlighted, s.limit+markConflict
		}
		// What an earlier repair moved stays in sight, so that the view holds still while weights are tuned.
		s.framed = moves || p.Facts.Conflict[k] || (len(p.Facts.Moves) > 0 && p.Facts.Marks.Of(k)&OnceMoved != 0)
		if p.Chosen != nil && *p.Chosen == k {
			s.role, s.layer = Accent, chosen
		}
		strokes = append(strokes, s)
		if moves {
			strokes = append(strokes, stroke{
				curve: p.Plane.cut(m, k, move.NewBound, point), member: k, role: Moved, layer: highlighted, moved: true,
			})
		}
	}
	return strokes
}

// interesting returns the places to keep in sight: the focus, and the corners
// among the framed strokes or, if there are none, of the feasible region.
func interesting(strokes []stroke, focus spot) []spot {
	marked := slices.DeleteFunc(slices.Clone(strokes), func(s stroke) bool { return !s.framed })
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
	return !slices.ContainsFunc(strokes, func(s stroke) bool { return !s.moved && !(s.at(at) <= 1e-9*(1+math.Abs(s.constant))) })
}

// title names the axes, on lines of their own if they are long, and gives the focus if there is room.
func (p Picture) title(focus spot, width int) []Line {
	shared, axes := p.axes()
	axes = labels.Fit(axes, max(narrowestName, width-len(" against ")-1))
	lines, place := []Line{say(Strong, " "+axes[0])}, axes[0]+" = "+text.Digits(focus.x, 6)
	if p.Plane.Y >= 0 {
		place = "(" + text.Digits(focus.x, 6) + ", " + text.Digits(focus.y, 6) + ")"
		lines = []Line{say(Strong, " "+axes[1]), say(Faint, " against ").add(Strong, axes[0])}
		if joined := lines[0].join(lines[1]); joined.width() < width {
			lines = []Line{joined}
		}
	}
	if shared != "" {
		lines = append(lines, say(Faint, " "+fitted(shared, width-1)))
	}
	last := &lines[len(lines)-1]
	if held := last.add(Faint, ", the rest held"); len(p.Facts.Work.Model().Columns) > 2 && held.width() < width {
		*last = held
	}
	if note := say(Strong, "● ").add(Plain, place+" "); p.Facts.Point != nil && lines[0].width()+note.width() < width {
		lines[0] = spread(lines[0], note, width)
	}
	return lines
}
