package views

import (
	"math"
	"slices"

	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// Tradeoff is what the plot of a price sets against what.
type Tradeoff uint8

// The tradeoffs.
const (
	BoundAgainstRepair Tradeoff = iota
	BoundAgainstObjective
	WeightAgainstRepair
	Tradeoffs
)

var tradeoffWords = [Tradeoffs]struct{ tab, across, up, means string }{
	{"bound: repair", "bound", "rest of repair", "What the other bounds must give, as a weighted sum, with this one at each value."},
	{"bound: objective", "bound", "objective", "The model's optimum with this bound at each value, and no other moved."},
	{"weight: repair", "weight", "repair", "The cheapest weighted sum at each weight. At a breakpoint the repair changes."},
}

// Price is the plot of what one bound costs.
type Price struct {
	Model    *model.Model
	Member   model.Member
	Tradeoff Tradeoff
	// Curve is nil until it is worked out.
	Curve *relax.Curve
	// Weight is the bound's weight now.
	Weight float64
}

// Present returns the place of the present weight among the points, or -1.
func (p Price) Present() int {
	return slices.IndexFunc(p.Curve.Points, func(point relax.CurvePoint) bool { return p.Tradeoff == WeightAgainstRepair && point.X == p.Weight })
}

// Screen lists the breakpoints beside their plot.
func (p Price) Screen(f *Facts, list List, size Size) []Line {
	var tabs Line
	for tradeoff, words := range tradeoffWords {
		tabs = tabs.space(1).join(tab(words.tab, Tradeoff(tradeoff) == p.Tradeoff))
	}
	tabs = spread(tabs, say(Faint, "weight ").join(weightCell(p.Weight, model.Inf, 8)).space(1), size.Width)
	const opening = " The price of "
	lines := []Line{say(Strong, opening).join(f.stated(p.Model, p.Member, size.Width-len(opening))), tabs}
	lines = append(lines, paragraph(Faint, tradeoffWords[p.Tradeoff].means, size.Width)...)
	switch {
	case p.Curve == nil:
		return append(lines, Message(size.less(len(lines)), "Tracing the curve…")...)
	case len(p.Curve.Points) == 0:
		return append(lines, Message(size.less(len(lines)), text.Sentence(p.Curve.Note))...)
	case !p.Curve.Complete:
		lines = append(lines, paragraph(Moved, "Not every breakpoint was found, so the curve may be better than its lines.", size.Width)...)
	}
	size = size.less(len(lines))
	table, width := p.breakpoints(list, size.Height)
	return append(lines, Beside(table, p.plot(list.Cursor, Size{size.Width - width - 1, size.Height}), width)...)
}

// across writes where a breakpoint lies. A bound works as it is written.
func (p Price) across(place int) string {
	if p.Tradeoff == WeightAgainstRepair {
		if p.Curve.Points[place].X == p.Weight {
			return "now " + text.Number(p.Weight)
		}
		return text.Number(p.Curve.Points[place].X)
	}
	return newBound(p.Model.Bound(p.Member), p.Curve.Points[place].X)
}

// breakpoints lists the points, each with the slope from it to the next.
func (p Price) breakpoints(list List, height int) (lines []Line, width int) {
	const slopeWidth = 9
	points, words := p.Curve.Points, tradeoffWords[p.Tradeoff]
	widest := lists.Most(lists.Places(len(points)), func(place int) int { return len(p.across(place)) })
	acrossWidth, upWidth := max(len(words.across), widest), max(len(words.up), 9)+1
	row := func(role Role, across, up, slope string) Line {
		return say(role, across).right(acrossWidth).join(say(role, up).right(upWidth), say(Faint, slope).right(slopeWidth))
	}
	width = listMargin + acrossWidth + upWidth + slopeWidth
	heading := Line{}.space(2).join(row(Faint, words.across, words.up, "slope"))
	return append([]Line{heading}, list.draw(Size{width, max(0, height-1)}, func(place int) Line {
		here, slope := points[place], ""
		if place+1 < len(points) {
			slope = number(tidy((points[place+1].Y-here.Y)/(points[place+1].X-here.X)), slopeWidth-1)
		}
		return row(Plain, p.across(place), number(tidy(here.Y), upWidth-1), slope)
	})...), width
}

func (p Price) plot(cursor int, size Size) []Line {
	spots := lists.Map(p.Curve.Points, func(point relax.CurvePoint) spot { return spot{point.X, point.Y} })
	const margin = 1.1
	drawing := newPlot(frame(spots, margin), Size{size.Width - 1, size.Height - 2})
	drawing.mark(spots[cursor], Accent, "●")
	if now := p.Present(); now >= 0 {
		drawing.mark(spots[now], Accent, "○")
	}
	for place, from := range spots {
		drawing.mark(from, Plain, "•")
		if place+1 < len(spots) {
			drawing.segment(from, spots[place+1], Moved)
		}
	}
	return drawing.withAxes(true)
}

// segment draws the straight line between two places in sight.
func (p plot) segment(from, to spot, role Role) {
	x0, y0 := p.dotOf(from)
	x1, y1 := p.dotOf(to)
	dots := max(x1-x0, x0-x1, y1-y0, y0-y1, 1)
	for n := range dots + 1 {
		share := float64(n) / float64(dots)
		p.dot(x0+int(math.Round(share*float64(x1-x0))), y0+int(math.Round(share*float64(y1-y0))), role, ordinary)
	}
}
