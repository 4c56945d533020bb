package views

import (
	"maps"
	"math"
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// Repairs holds the outcome under each metric, where it is known for the present weights.
type Repairs [relax.Count + 1]*Outcome

// Workbench is the state of the repair, as the Repair screen shows it.
type Workbench struct {
	Facts *Facts
	// Outcome is the repair on show, and Before the one before the last edit. Either may be nil.
	Outcome, Before *Outcome
	ByMetric        Repairs
	// Hints go beside the summary if there is room.
	Hints []Hint
}

// MetricKey is the key that a click on a metric stands for.
func MetricKey(metric relax.Metric) string { return "metric:" + metric.String() }

// Screen draws the metrics, what the repair comes to, and the table of weights.
func (w Workbench) Screen(t Table, size Size) []Line {
	const violationWidth = 10
	lines := append([]Line{w.Strip(size.Width)}, w.summary(size.Width)...)
	l := t.layout(size.Width, violationWidth+4, 2)
	lower, upper := say(Faint, "w lower "), say(Faint, "w upper ")
	if l.weight < lower.width()+2 {
		lower, upper = say(Faint, "w low "), say(Faint, "w up ")
	}
	if t.Side != nil && *t.Side == model.Lower {
		lower = lower.as(Accent)
	} else if t.Side != nil {
		upper = upper.as(Accent)
	}
	lines = append(lines, l.heading().join(lower.right(l.weight), upper.right(l.weight), say(Faint, "violation").right(violationWidth)))
	return append(lines, t.draw(l, size.less(len(lines)), func(place int, item Item) Line {
		line := t.weights(item, place == t.List.Cursor, l)
		tail := Line{}.space(2)
		if item.Group != nil {
			tail = tail.join(item.Group.summarise(w.Facts).counts())
		} else {
			tail = w.violation(item.Owner, violationWidth, l.rest-2*l.weight-violationWidth)
		}
		if w.Outcome != nil && w.Outcome.Outdated {
			tail = tail.as(Faint)
		}
		return line.join(tail)
	})...)
}

// violation draws how far a row or column moves, with a bar, and what it did before the last edit.
func (w Workbench) violation(owner model.Member, width, extra int) Line {
	now, moves := move(w.Facts.Moves, owner)
	before, movedBefore := move(w.Facts.Earlier, owner)
	changed := w.Facts.Earlier != nil && differ(now.Violation, before.Violation)
	was := say(Faint, "was "+signed(before.Violation, 6))
	switch {
	case !moves && changed:
		return was.right(width).add(Accent, markChanged)
	case !moves:
		return Line{}
	}
	glyph := " "
	if changed {
		glyph = markChanged
	}
	const noteWidth = 12
	barWidth := min(extra-1, 24)
	if extra-1 >= 2*noteWidth-4 {
		barWidth = min(extra-1-noteWidth, 24)
	}
	line := say(Moved, signed(now.Violation, width-1)).right(width).add(Accent, glyph).
		join(say(Moved, bar(w.Facts.Extent(now)/w.Facts.LargestMove, barWidth)).left(barWidth))
	switch {
	case !changed || extra-1-barWidth < noteWidth:
		return line
	case movedBefore:
		return line.space(1).join(was)
	}
	return line.add(Accent, " new")
}

func differ(a, b float64) bool { return math.Abs(a-b) > 1e-7*max(math.Abs(a), math.Abs(b)) }

// Strip draws the four metrics, each with its value if that is known, and the objective mode.
func (w Workbench) Strip(width int) Line {
	work := w.Facts.Work
	objective := say(Faint, "objective ").add(Plain, work.Objective().String())
	if work.Objective() != relax.Ignore {
		objective = say(Faint, "objective ").add(Accent, work.Objective().String())
		if o := w.Outcome; o != nil && o.Repair != nil && !o.Outdated && (width >= 100 || !work.Relative() && !work.Fair()) {
			objective = objective.add(Plain, " "+number(o.Repair.Objective, 9))
		}
	}
	if work.Fair() && work.Metric() == relax.Max {
		objective = dotted(say(Accent, "fair"), objective)
	}
	if work.Relative() {
		objective = dotted(say(Accent, "shares"), objective)
	}
	draw := func(values bool) Line {
		line := say(Faint, " metric")
		for _, metric := range relax.Metrics() {
			outcome, label := w.ByMetric[metric], metric.String()
			if metric == work.Metric() {
				outcome = w.Outcome
			}
			if outcome != nil && outcome.Repair != nil && !outcome.Outdated && (values || metric == work.Metric()) {
				label += " " + number(outcome.Repair.Value, 7)
			}
			line = line.space(1).join(tab(label, metric == work.Metric()).pressing(MetricKey(metric)))
		}
		return line
	}
	metrics := draw(true)
	if metrics.width()+objective.width()+2 > width {
		metrics = draw(false)
	}
	return spread(metrics, objective.pressing("o").space(1).clip(max(0, width-metrics.width()-1)), width)
}

// summary says what the repair comes to and what the last edit changed, or why there is none.
func (w Workbench) summary(width int) []Line {
	o := w.Outcome
	var lines []Line
	switch {
	case o != nil && o.Blocked != nil:
		lines = paragraph(Bad, "✗ "+o.missing()+" n frees one "+markConflict+".", width)
		lines = append(lines, atMost(paragraph(Plain, strings.Join(o.Blocked.Sentences, " "), width), 3)...)
	case o == nil || o.Repair == nil:
		lines = atMost(paragraph(Moved, o.missing(), width), 2)
	case len(o.Repair.Moves) == 0:
		lines = []Line{Line{}.space(1).join(dotted(say(Good, "✓ Nothing needs to move"), o.quality()))}
	default:
		count := say(Plain, text.Counted(len(o.Repair.Moves), "bound")+" to move")
		line := Line{}.space(1).join(dotted(count, o.quality(), w.change()))
		for shown := len(w.Hints); shown > 0; shown-- {
			if hints := hintLine(w.Hints[:shown]).space(1); line.width()+hints.width()+2 <= width {
				line = spread(line, hints, width)
				break
			}
		}
		lines = []Line{line}
	}
	if o != nil && o.Repair != nil && o.Note != "" {
		lines = append(lines, atMost(paragraph(Moved, text.Sentence(o.Note), width), 2)...)
	}
	return fadedIf(o != nil && o.Outdated, lines)
}

// change says how the repair differs from the one before the last edit.
func (w Workbench) change() Line {
	if w.Before == nil || w.Before.Repair == nil {
		return Line{}
	}
	now, before := w.Outcome.Repair, w.Before.Repair
	only := func(moves []relax.Move, others map[model.Member]relax.Move, label string) Line {
		moves = slices.DeleteFunc(slices.Clone(moves), func(m relax.Move) bool { _, ok := others[m.Member]; return ok })
		switch len(moves) {
		case 0:
			return Line{}
		case 1:
			return say(Plain, label).add(Accent, fitted(w.Facts.Labels.Label(moves[0].Member), 24))
		}
		return say(Plain, label).add(Accent, text.Count(len(moves)))
	}
	var value Line
	if now.Metric == before.Metric && differ(now.Value, before.Value) {
		value = say(Plain, now.Metric.String()+" was "+number(before.Value, 8))
	}
	moves := dotted(only(now.Moves, w.Facts.Earlier, "new: "), only(before.Moves, w.Facts.Moves, "gone: "))
	switch {
	case moves.width() > 0:
	case slices.ContainsFunc(now.Moves, func(m relax.Move) bool { return differ(m.Violation, w.Facts.Earlier[m.Member].Violation) }):
		moves = say(Accent, "other amounts")
	default:
		moves = say(Faint, "the same moves")
	}
	return dotted(value, moves)
}

// Comparison is the four repairs side by side.
type Comparison struct {
	// Members lists what any of them moves.
	Members []model.Member
	moves   [len(Repairs{})]map[model.Member]relax.Move
}

// MovesOf indexes the moves of an outcome. It returns nil if there is no repair.
func MovesOf(o *Outcome) map[model.Member]relax.Move {
	if o == nil || o.Repair == nil {
		return nil
	}
	return lists.Index(o.Repair.Moves, func(m relax.Move) (model.Member, relax.Move) { return m.Member, m })
}

// Compare gathers the moves of the four repairs.
func Compare(repairs Repairs) Comparison {
	var c Comparison
	for metric, outcome := range repairs {
		c.moves[metric] = MovesOf(outcome)
		c.Members = slices.AppendSeq(c.Members, maps.Keys(c.moves[metric]))
	}
	slices.SortFunc(c.Members, model.Member.Compare)
	c.Members = slices.Compact(c.Members)
	return c
}

// SideBySide draws one column for each metric.
func (w Workbench) SideBySide(c Comparison, list List, size Size) []Line {
	cellWidth := max(8, min(22, (size.Width-36)/4))
	nameWidth := min(64, size.Width-listMargin-4*cellWidth)
	across := func(label Line, cell func(relax.Metric) Line) Line {
		line := label.left(nameWidth)
		for _, metric := range relax.Metrics() {
			line = line.join(cell(metric).right(cellWidth))
		}
		return line
	}
	figure := func(label string, read func(*Outcome) Line) Line {
		return Line{}.space(2).join(across(say(Faint, label), func(metric relax.Metric) Line {
			switch o := w.ByMetric[metric]; {
			case o == nil || o.Outdated:
				return say(Faint, "…")
			case o.Repair == nil:
				return say(Faint, "none")
			default:
				return read(o)
			}
		}))
	}
	lines := []Line{
		Line{}.space(2).join(across(say(Strong, "Four repairs"), func(metric relax.Metric) Line {
			if metric == w.Facts.Work.Metric() {
				return say(Accent, "["+metric.String()+"]")
			}
			return say(Strong, metric.String()).pressing(MetricKey(metric))
		})),
		figure("value", func(o *Outcome) Line { return say(Strong, number(o.Repair.Value, cellWidth-1)) }),
		figure("proven best", func(o *Outcome) Line {
			switch {
			case o.Repair.Local:
				return say(Moved, "local")
			case o.Repair.Optimal:
				return say(Plain, "yes")
			}
			return say(Moved, "no")
		}),
		figure("bounds moved", func(o *Outcome) Line { return say(Plain, text.Count(len(o.Repair.Moves))) }),
		figure("model's objective", func(o *Outcome) Line { return say(Plain, number(tidy(o.Repair.Objective), cellWidth-1)) }),
		rule(Line{}, Line{}, size.Width),
	}
	names := roster{labels: w.Facts.Labels, about: eachOf(c.Members), width: nameWidth - widestDemand}
	return append(lines, names.draw(list, size.less(len(lines)), func(place int, name string) Line {
		k := c.Members[place]
		return across(say(Strong, name).join(w.Facts.demand(k)), func(metric relax.Metric) Line {
			moved, ok := c.moves[metric][k]
			if !ok {
				return say(Faint, "·")
			}
			if o := w.ByMetric[metric]; o == nil || o.Outdated {
				return say(Faint, signed(moved.Violation, cellWidth-1))
			}
			return say(Moved, signed(moved.Violation, cellWidth-1))
		})
	})...)
}
