package views

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"infeas/core/labels"
	"infeas/internal/lists"
)

// sharedDay returns the date of a dimension of times that are all on one day, or "".
func sharedDay(d *labels.Dimension) string {
	date := dateBeforeTime.FindString(d.Values[0])
	if d.Kind != labels.Time || !strings.HasPrefix(d.Values[len(d.Values)-1], date) {
		return ""
	}
	return strings.TrimSpace(date)
}

// tickText writes a value briefly. A time gives its date if the tick before was on another day, and otherwise its hour.
func tickText(d *labels.Dimension, value, before string) string {
	date, clock, timed := strings.Cut(value, " ")
	switch {
	case d.Kind != labels.Time || !timed:
		return fitted(value, widestTick)
	case sharedDay(d) != "" || strings.HasPrefix(before, date):
		return clock
	}
	return date
}

const widestTick = 16

// axis is the values of a dimension, each written from the start of its cell.
type axis struct {
	*labels.Dimension
	scale
	width int
	ticks []tick
}

type tick struct {
	x    int
	text Line
}

func (a *axis) value(cell int) string { return a.Values[a.from+cell*a.perCell] }

// put adds a tick, unless it would touch another or run over the end, and reports whether it did.
func (a *axis) put(cell int, text Line) bool {
	x := cell * a.cellWidth
	touches := func(t tick) bool { return x <= t.x+t.text.width() && t.x <= x+text.width() }
	if x+text.width() > a.width || slices.ContainsFunc(a.ticks, touches) {
		return false
	}
	a.ticks = append(a.ticks, tick{x, text})
	return true
}

// point marks the cursor's cell.
func (a *axis) point(cell int) {
	if !a.put(cell, say(Accent, cursorAbove+briefValue(a.Dimension, a.from+cell*a.perCell))) {
		a.put(cell, say(Accent, cursorAbove))
	}
}

// name writes the value of a cell in full, as nothing can be read off between words.
func (a *axis) name(cell int) {
	a.put(cell, say(Plain, fitted(briefValue(a.Dimension, a.from+cell*a.perCell), widestTick)))
}

// graduate writes values wherever there is room, at a stride that divides a day.
func (a *axis) graduate() {
	widest := lists.Most(lists.Places(a.cells), func(cell int) int { return ansi.StringWidth(tickText(a.Dimension, a.value(cell), "")) })
	stride, strides := (widest+a.cellWidth)/a.cellWidth, []int{1, 2, 3, 4, 6, 12, 24}
	if at, _ := slices.BinarySearch(strides, stride); at < len(strides) && a.Kind != labels.Plain {
		stride = strides[at]
	}
	before := ""
	for cell := 0; cell < a.cells; cell += stride {
		if a.put(cell, say(Faint, tickText(a.Dimension, a.value(cell), before))) {
			before = a.value(cell)
		}
	}
}

func (a *axis) line() Line {
	var line Line
	slices.SortFunc(a.ticks, func(s, t tick) int { return s.x - t.x })
	for _, t := range a.ticks {
		line = line.left(t.x).join(t.text)
	}
	return line
}
