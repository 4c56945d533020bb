package views

import (
	"math"
	"slices"
	"strings"

	"infeas/core/explain"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// fewestSiblings is how many numbers it takes for one to stand out among them.
const fewestSiblings = 4

// siblings plots a bound among those of its family: how they are spread, and
// how its own series runs. It is empty if the family is too small to tell.
func (f *Facts) siblings(k model.Member, width int) []Line {
	m, family := f.Work.Model(), f.Labels.Family(k)
	if !k.Side.IsBound() || !m.Has(k) || len(family.Members) < fewestSiblings {
		return nil
	}
	own, values := m.Bound(k), make([]float64, 0, len(family.Members))
	for _, index := range family.Members {
		if bound := m.Bound(model.Member{Kind: k.Kind, Index: index, Side: k.Side}); !math.IsInf(bound, 0) {
			values = append(values, bound)
		}
	}
	var without string
	if absent := len(family.Members) - len(values); absent > 0 {
		without = text.Count(absent) + " have none"
	}
	if slices.Min(values) == slices.Max(values) {
		return []Line{dotted(say(Faint, text.Count(len(values))+" of its family have "+explain.Demand(m, k)), say(Faint, without))}
	}
	title := dotted(say(Faint, "among the "+text.Count(len(values))+" "+k.Side.String()+" bounds of its family"), say(Faint, without))
	return slices.Concat([]Line{title}, histogram(values, own, width), f.series(k, width))
}

// histogram draws how values are spread, and points at one. Heights go by the
// logarithm of the count, so that a lone outlier shows beside thousands.
func histogram(values []float64, own float64, width int) []Line {
	low, high := slices.Min(values), slices.Max(values)
	left, right := say(Faint, number(low, 9)+" "), say(Faint, " "+number(high, 9))
	counts := make([]float64, max(2, min(width-left.width()-right.width(), 60)))
	binOf := func(v float64) int { return int(math.Round((v/2 - low/2) / (high/2 - low/2) * float64(len(counts)-1))) }
	for _, v := range values {
		counts[binOf(v)]++
	}
	peak := math.Log1p(slices.Max(counts))
	heights := lists.Map(counts, func(count float64) float64 { return math.Log1p(count) / peak })
	return []Line{left.join(sparkline(heights, binOf(own)), right), pointer(left.width()+binOf(own), text.Number(own), width)}
}

// series draws the bounds of the members that differ from k in time alone, with k in sight.
func (f *Facts) series(k model.Member, width int) []Line {
	m, family := f.Work.Model(), f.Labels.Family(k)
	time := family.TimeDimension()
	if time < 0 {
		return nil
	}
	d, index := family.Dimensions[time], f.Labels.Index(k)
	cells := min(len(d.Values), width)
	from := max(0, min(int(index[time])-cells/2, len(d.Values)-cells))
	values, low, high := slices.Repeat([]float64{math.NaN()}, cells), model.Inf, -model.Inf
	for _, sibling := range family.Members {
		other := model.Member{Kind: k.Kind, Index: sibling, Side: k.Side}
		its := f.Labels.Index(other)
		if cell := int(its[time]) - from; cell >= 0 && cell < cells && alikeBut(index, its, time) && m.Has(other) {
			values[cell], low, high = m.Bound(other), min(low, m.Bound(other)), max(high, m.Bound(other))
		}
	}
	if cells < fewestSiblings || !(low < high) {
		return nil
	}
	for cell, v := range values {
		values[cell] = max(math.SmallestNonzeroFloat64, (v/2-low/2)/(high/2-low/2))
	}
	own := int(index[time]) - from
	return []Line{
		say(Faint, "its own series, "+number(low, 9)+" to "+number(high, 9)),
		sparkline(values, own), pointer(own, briefValue(d, int(index[time])), width),
	}
}

func briefValue(d *labels.Dimension, position int) string {
	return strings.TrimSpace(strings.TrimPrefix(d.Values[position], sharedDay(d)))
}

func alikeBut(a, b []int32, but int) bool {
	return slices.Equal(a[:but], b[:but]) && slices.Equal(a[but+1:], b[but+1:])
}

// sparkline draws shares of a cell's height, and sets one of them off.
func sparkline(shares []float64, own int) Line {
	cells := lists.Map(shares, shade)
	return say(Faint, strings.Join(cells[:own], "")).add(Accent, cells[own]).add(Faint, strings.Join(cells[own+1:], ""))
}

// pointer points up at cell x, with its caption on the side that has room.
func pointer(x int, caption string, width int) Line {
	if line := (Line{}).space(x).add(Accent, "↑ "+caption); line.width() <= width {
		return line
	}
	return say(Accent, caption+" ↑").right(x + 1)
}
