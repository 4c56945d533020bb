package views

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
)

// stroke is one curve to draw.
type stroke struct {
	curve
	member model.Member
	// label is its name, and limit what follows that: a column's bound, or a mark.
	label, limit string
	role         Role
	layer        layer
	// moved says that this is where a repair puts the bound, and framed that the view must hold it.
	moved, framed bool
}

// plot is a canvas with a window on the plane.
type plot struct {
	*canvas
	window
	// axisWidth is the room left of the canvas, for the vertical axis and its numbers.
	axisWidth int
}

// newPlot fills the size with a canvas and the vertical axis.
func newPlot(view window, size Size) plot {
	axisWidth := max(7, lists.Most(view.upwardTicks(size.Height), func(tick float64) int { return len(number(tick, 10)) + 2 }))
	return plot{newCanvas(Size{max(1, size.Width-axisWidth), max(1, size.Height)}), view, axisWidth}
}

func (w window) upwardTicks(height int) []float64 {
	return ticks(w.centre.y-w.half.y, w.centre.y+w.half.y, height/2)
}

// spotOf returns the place in the plane of the middle of a dot.
func (p plot) spotOf(x, y int) spot {
	return spot{
		p.centre.x + p.half.x*((float64(x)+0.5)/float64(p.Width)-1),
		p.centre.y - p.half.y*((float64(y)+0.5)/float64(2*p.Height)-1),
	}
}

// dotOf returns the dot of a place, or one outside the canvas.
func (p plot) dotOf(s spot) (x, y int) {
	across, down := (s.x-p.centre.x)/p.half.x+1, (p.centre.y-s.y)/p.half.y+1
	if !(across >= 0 && across < 2 && down >= 0 && down < 2) {
		return -1, -1
	}
	return int(across * float64(p.Width)), int(down * float64(2*p.Height))
}

func (p plot) cellOf(s spot) (x, y int) {
	x, y = p.dotOf(s)
	return x >> 1, y >> 2
}

// mark writes a glyph in the cell of a place.
func (p plot) mark(at spot, role Role, glyph string) {
	x, y := p.cellOf(at)
	p.write(x, y, role, glyph)
}

// shade stipples where the chosen member holds, or else where all do.
func (p plot) shade(strokes []stroke, chosen *model.Member) {
	role := Good
	if chosen != nil {
		role = Faint
		strokes = slices.DeleteFunc(slices.Clone(strokes), func(s stroke) bool { return s.member != *chosen })
	}
	for y := 1; y < 4*p.Height; y += 4 {
		for x := y / 4 % 2 * 2; x < 2*p.Width; x += 4 {
			if meetsAll(strokes, p.spotOf(x, y)) {
				p.dot(x, y, role, shading)
			}
		}
	}
}

// trace draws a curve, dashed if it is a moved bound, and returns its places in sight.
// It cuts the curve with each column and each row of dots, so no slope leaves gaps.
func (p plot) trace(s stroke) []spot {
	var found []spot
	draw := func(from, direction spot) {
		for _, at := range s.along(from, direction) {
			x, y := p.dotOf(at)
			if x < 0 {
				continue
			}
			found = append(found, at)
			g, run := s.gradient(at), x
			if math.Abs(g.x*p.half.x)/float64(p.Width) > math.Abs(g.y*p.half.y)/float64(2*p.Height) {
				run = y
			}
			if !s.moved || run/2%2 == 0 {
				p.dot(x, y, s.role, s.layer)
			}
		}
	}
	for x := range 2 * p.Width {
		draw(spot{p.spotOf(x, 0).x, p.centre.y}, spot{0, 1})
	}
	for y := range 4 * p.Height {
		draw(spot{p.centre.x, p.spotOf(0, y).y}, spot{1, 0})
	}
	return found
}

// lattice marks the whole-numbered points, if they are far enough apart to tell.
func (p plot) lattice() {
	if !(2*p.half.x <= float64(p.Width)/3 && 2*p.half.y <= float64(p.Height)) {
		return
	}
	for i := range int(2*p.half.x) + 1 {
		for j := range int(2*p.half.y) + 1 {
			p.mark(spot{math.Ceil(p.centre.x-p.half.x) + float64(i), math.Ceil(p.centre.y-p.half.y) + float64(j)}, Plain, "+")
		}
	}
}

// annotate writes a curve's name in a free place on its allowed side, beside an
// arrow that points that way. Places far from the busy middle come first.
func (p plot) annotate(s stroke, places []spot) {
	if s.label == "" {
		return
	}
	remoteness := func(at spot) float64 {
		return math.Abs(max(math.Abs(at.x-p.centre.x)/p.half.x, math.Abs(at.y-p.centre.y)/p.half.y) - 0.8)
	}
	slices.SortStableFunc(places, func(a, b spot) int { return cmp.Compare(remoteness(a), remoteness(b)) })
	name := say(Plain, s.label+s.limit)
	width := name.width() + 1
	for _, above := range []layer{shading, ordinary, chosen} {
		for _, at := range places {
			x, y, arrow := p.beside(s, at)
			for _, try := range []struct {
				x     int
				label string
			}{{x, arrow + name.String()}, {x - width + 1, name.String() + arrow}} {
				if p.free(try.x, y, width, above) && p.free(try.x-1, y, width+2, chosen) {
					p.write(try.x, y, s.role, try.label)
					return
				}
			}
		}
	}
}

// beside returns the cell next to a place of a curve, on its allowed side, and an arrow that points there.
func (p plot) beside(s stroke, at spot) (x, y int, arrow string) {
	// The direction is as the screen shows it, where a cell is twice as tall as wide.
	g := s.gradient(at)
	angle := math.Atan2(-g.y*p.half.y/float64(2*p.Height), -g.x*p.half.x/float64(p.Width))
	octant := int(math.Round(angle/(math.Pi/4))) & 7
	x, y = p.cellOf(at)
	return x + [...]int{1, 1, 0, -1, -1, -1, 0, 1}[octant], y + [...]int{0, -1, -1, -1, 0, 1, 1, 1}[octant],
		[...]string{"→", "↗", "↑", "↖", "←", "↙", "↓", "↘"}[octant]
}

func (p plot) bottomAxis() []Line {
	axis, numbers := slices.Repeat([]rune{'─'}, p.Width), Line{}
	for _, tick := range ticks(p.centre.x-p.half.x, p.centre.x+p.half.x, p.Width/7) {
		x, _ := p.cellOf(spot{tick, p.centre.y})
		label := number(tick, 10)
		if start := p.axisWidth + x - len(label)/2; x >= 0 && start > numbers.width() && start+len(label) <= p.axisWidth+p.Width {
			axis[x], numbers = '┬', numbers.left(start).add(Faint, label)
		}
	}
	return []Line{say(Border, "└").right(p.axisWidth).add(Border, string(axis)), numbers}
}

// withAxes returns the lines of a drawing with its scales. The vertical one may be left blank.
func (p plot) withAxes(vertical bool) []Line {
	left := slices.Repeat([]Line{say(Border, "│").right(p.axisWidth)}, p.Height)
	for _, tick := range p.upwardTicks(p.Height) {
		if _, y := p.cellOf(spot{p.centre.x, tick}); y >= 0 && vertical {
			left[y] = say(Faint, number(tick, p.axisWidth-1)).add(Border, "┤").right(p.axisWidth)
		}
	}
	for y := range left {
		left[y] = left[y].join(p.line(y))
	}
	return append(left, p.bottomAxis()...)
}
