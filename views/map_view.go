package views

import (
	"math"
	"slices"
	"strings"

	"infeas/core/labels"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// MapView is a map at a width, with a cursor.
type MapView struct {
	*Map
	Width int
	// Strip and Position place the cursor. It rests on the trouble nearest to Position.
	Strip, Position int
	// Zoom halves the part of the axis in sight so many times.
	Zoom int
}

const (
	totalWidth  = 9
	widestCell  = 6
	emptyCell   = "·"
	cursorAbove = "▾"
)

// scale says which values of a dimension each cell holds.
type scale struct{ from, perCell, cells, cellWidth int }

func (s scale) cellOf(position int) int {
	if position < s.from {
		return -1
	}
	return (position - s.from) / s.perCell
}

func (v MapView) nameWidth() int { return min(max(18, v.Width/4), 40) }
func (v MapView) room() int      { return max(1, v.Width-listMargin-v.nameWidth()-totalWidth) }

// scaleOf fits a block's dimension to the room. Only the cursor's block is zoomed.
func (v MapView) scaleOf(b *block) scale {
	if b.family == nil {
		return scale{perCell: 1, cells: 1}
	}
	count, room := len(b.family.Dimensions[b.across].Values), v.room()
	s := scale{perCell: (count + room - 1) / room}
	if v.Strip >= 0 && b == v.strips[v.Strip].block {
		s.perCell = max(1, s.perCell>>v.Zoom)
	}
	all := (count + s.perCell - 1) / s.perCell
	s.cells = min(all, room)
	s.cellWidth = min(widestCell, room/s.cells)
	if all > room {
		s.from = s.perCell * max(0, min(v.nearest().position/s.perCell-room/2, all-room))
	}
	return s
}

// CanZoom reports whether a cell at the cursor holds several values.
func (v MapView) CanZoom() bool { return v.scaleOf(v.strips[v.Strip].block).perCell > 1 }

func (v MapView) nearest() placed {
	distance := func(p placed) int { return max(p.position-v.Position, v.Position-p.position) }
	return slices.MinFunc(v.strips[v.Strip].spots, func(p, q placed) int { return distance(p) - distance(q) })
}

func (v MapView) spotsAtCursor() (from, to int) {
	spots, s := v.strips[v.Strip].spots, v.scaleOf(v.strips[v.Strip].block)
	first := s.from + s.cellOf(v.nearest().position)*s.perCell
	at := func(position int) int {
		place, _ := slices.BinarySearchFunc(spots, position, func(p placed, position int) int { return p.position - position })
		return place
	}
	return at(first), at(first + s.perCell)
}

// Measure names the layer that the cursor is in.
func (v MapView) Measure() string { return v.strips[v.Strip].measure }

// Cell lists the trouble in the cursor's cell.
func (v MapView) Cell() []Trouble {
	from, to := v.spotsAtCursor()
	return lists.Map(v.strips[v.Strip].spots[from:to], func(p placed) Trouble { return p.Trouble })
}

// Beside returns the position of the next trouble to the right of the cursor's cell, or to its left.
func (v MapView) Beside(right bool) int {
	spots := v.strips[v.Strip].spots
	from, to := v.spotsAtCursor()
	if right {
		return spots[min(to, len(spots)-1)].position
	}
	return spots[max(from-1, 0)].position
}

// Draw lays the blocks out, scrolled to the cursor.
func (v MapView) Draw(list List, height int) []Line {
	slots := list.inSight(height, func(top int) []slot { return v.lay(top, height) })
	return list.drawSlots(slots, Size{v.Width, height}, v.drawer(slots))
}

// Brief draws the first strips with no cursor, in at most so many lines.
func (m *Map) Brief(size Size) []Line {
	v := MapView{Map: m, Width: size.Width + listMargin, Strip: -1}
	slots := v.lay(0, size.Height)
	draw := v.drawer(slots)
	return lists.Map(slots, draw)
}

// lay puts two headings before each block's strips in sight: its title, and then its axis, which has no text.
func (v MapView) lay(top, height int) []slot {
	var slots []slot
	for place := top; place < len(v.strips) && len(slots) < height; place++ {
		if b := v.strips[place].block; (place == top || b != v.strips[place-1].block) && height > 2 {
			heads := []slot{{place: place, heading: true, text: "title"}, {place: place, heading: true}}
			if b.family == nil {
				heads = heads[:1]
			}
			if len(slots)+len(heads) >= height {
				break
			}
			slots = append(slots, heads...)
		}
		slots = append(slots, slot{place: place})
	}
	return slots
}

// drawer returns what draws the slots. Shades and names are set by all that is in sight of a block.
func (v MapView) drawer(slots []slot) func(slot) Line {
	amounts, peaks, names := map[int][]float64{}, map[*block]float64{}, map[int]string{}
	troubled := map[*block][]bool{}
	var places []int
	var texts []string
	for _, s := range slots {
		if strip := v.strips[s.place]; !s.heading {
			amounts[s.place] = strip.amounts(v.scaleOf(strip.block))
			peaks[strip.block] = max(peaks[strip.block], slices.Max(amounts[s.place]))
			if troubled[strip.block] == nil {
				troubled[strip.block] = make([]bool, len(amounts[s.place]))
			}
			for cell, amount := range amounts[s.place] {
				troubled[strip.block][cell] = troubled[strip.block][cell] || amount > 0
			}
			places, texts = append(places, s.place), append(texts, v.nameOf(strip))
		}
	}
	for at, name := range labels.Fit(texts, v.nameWidth()-nesting-1) {
		names[places[at]] = name
	}
	return func(s slot) Line {
		strip := v.strips[s.place]
		switch {
		case s.heading && s.text != "":
			return v.title(strip.block)
		case s.heading:
			return say(Faint, sharedDay(strip.family.Dimensions[strip.across])+" ").right(v.nameWidth()).join(v.axis(strip.block, troubled[strip.block]))
		}
		total := say(Plain, number(strip.total, totalWidth-2)).right(totalWidth - 1)
		if strip.family == nil {
			const barWidth = 16
			name := fitted(v.nameOf(strip), v.nameWidth()+v.room()-barWidth-nesting-1)
			return Line{}.space(nesting).add(Plain, name).left(v.nameWidth()+v.room()-barWidth).
				join(say(Moved, bar(strip.total/strip.strips[0].total, barWidth)).left(barWidth), total)
		}
		return Line{}.space(nesting).add(Plain, names[s.place]).left(v.nameWidth()).
			join(v.cells(s.place, amounts[s.place], peaks[strip.block]), total)
	}
}

func (s *strip) amounts(sc scale) []float64 {
	amounts := make([]float64, sc.cells)
	for _, p := range s.spots {
		if cell := sc.cellOf(p.position); cell >= 0 && cell < sc.cells {
			amounts[cell] += p.Amount
		}
	}
	return amounts
}

// nameOf writes the values that all the members of a strip have, but for those of the whole family.
func (m *Map) nameOf(s *strip) string {
	if s.family == nil {
		return m.labels.Label(s.spots[0].Member)
	}
	var own []string
	for at, value := range m.labels.Values(s.spots[0].Member) {
		if at != s.across && len(s.family.Dimensions[at].Values) > 1 {
			own = append(own, value)
		}
	}
	return strings.Join(own, ",")
}

func (v MapView) title(b *block) Line {
	if b.family == nil {
		return dotted(say(Strong, b.measure), say(Faint, text.Counted(b.members, "member")+" with no index to map"))
	}
	notes := []Line{say(Plain, b.measure), say(Faint, text.Count(b.members)+" of "+text.Count(len(b.family.Members)))}
	if perCell := v.scaleOf(b).perCell; perCell > 1 {
		notes = append(notes, say(Faint, text.Count(perCell)+" to a cell"))
	}
	name := say(Strong, b.family.Name)
	for len(notes) > 1 && dotted(name, dotted(notes...)).width() > v.Width-listMargin {
		notes = slices.Delete(notes, 1, 2)
	}
	return dotted(name, dotted(notes...))
}

func (v MapView) cells(place int, amounts []float64, peak float64) Line {
	s, current := v.scaleOf(v.strips[place].block), -1
	if place == v.Strip {
		current = s.cellOf(v.nearest().position)
	}
	var line Line
	for from, to := 0, 0; from < len(amounts); from = to {
		run, role := "", Moved
		if amounts[from] == 0 {
			role = Border
		} else if from == current {
			role = Accent
		}
		for to < len(amounts) && (amounts[to] == 0) == (amounts[from] == 0) && (to == current) == (from == current) {
			run, to = run+strings.Repeat(shade(amounts[to]/peak), s.cellWidth), to+1
		}
		line = line.add(role, run)
	}
	return line
}

// shade draws a share of the height of a cell. No share is too small to see.
func shade(share float64) string {
	if !(share > 0) {
		return emptyCell
	}
	return string([]rune("▁▂▃▄▅▆▇█")[int(math.Ceil(8*min(1, share)))-1])
}

// axis points at the cursor's cell, names those where trouble starts, and graduates the rest.
func (v MapView) axis(b *block, troubled []bool) Line {
	a := axis{Dimension: b.family.Dimensions[b.across], scale: v.scaleOf(b), width: v.room() + totalWidth}
	if v.Strip >= 0 && b == v.strips[v.Strip].block {
		a.point(a.cellOf(v.nearest().position))
	}
	for cell, bad := range troubled {
		if bad && (cell == 0 || !troubled[cell-1] || a.Kind == labels.Plain) {
			a.name(cell)
		}
	}
	a.graduate()
	return a.line()
}
