package views

import (
	"math"

	"infeas/core/diagnose"
	"infeas/core/model"
	"infeas/internal/text"
)

// Ray is the proof that a model is unbounded, taken as far as the cursor.
type Ray struct {
	Facts    *Facts
	Analysis *Analysis
	Stages   []diagnose.Stage
	Playing  bool
}

func (r Ray) column(place int) model.Member {
	return model.ColumnMember(r.Stages[place].Step.Col, model.Lower)
}

// Screen draws the steps, and what those so far gain and run into.
func (r Ray) Screen(list List, size Size) []Line {
	a := r.Analysis
	lines := []Line{Line{}.space(1).join(dotted(
		say(Strong, "A ray of "+text.Counted(len(r.Stages), "column")+" gains "+text.Digits(a.Ray.Gain, 6)+" a unit"),
		howChecked(a.Ray.Exact), playing(r.Playing)))}
	const stepWidth, costWidth = 10, 20
	barWidth := min(size.Width/12, 12)
	names := roster{labels: r.Facts.Labels, margin: barWidth + stepWidth + gap, about: func(place int) (model.Member, bool) { return r.column(place), true }}
	names.width = size.Width - listMargin - names.margin - costWidth
	panel := r.panel(list.Cursor, Size{size.Width, max(6, size.Height/4)})
	height := max(1, min(size.Height-len(panel)-len(lines), 2*len(r.Stages)+1))
	lines = append(lines, names.draw(list, Size{size.Width, height}, func(place int, name string) Line {
		step := r.Stages[place].Step
		line := say(Accent, bar(math.Abs(step.Coef), barWidth)).left(barWidth).
			join(say(Plain, signed(step.Coef, stepWidth-1)).right(stepWidth)).space(gap).add(Strong, name)
		if cost := a.Model.Columns[step.Col].Cost; cost != 0 {
			line = line.add(Faint, "  objective "+signed(cost, costWidth-12))
		}
		if place > list.Cursor {
			return line.as(Faint)
		}
		return line
	})...)
	return fadedIf(a.Outdated, append(lines, panel...))
}

func (r Ray) panel(place int, size Size) []Line {
	stage := r.Stages[place]
	blocked := say(Good, "nothing in the way")
	if stage.Blocked > 0 {
		blocked = say(Moved, text.Counted(stage.Blocked, "bound")+" in the way")
	}
	title := dotted(say(Strong, "after step "+text.Count(place+1)+" of "+text.Count(len(r.Stages))), say(Accent, "gain "+text.Digits(tidy(stage.Gain), 6)))
	lines := append([]Line{rule(title, blocked, size.Width)}, paragraph(Plain, r.narrate(place), min(size.Width, proseWidth))...)
	return Exactly(atMost(lines, size.Height), size.Height)
}

func (r Ray) narrate(place int) string {
	stage, l := r.Stages[place], r.Facts.Labels
	words := "Raise "
	if stage.Step.Coef < 0 {
		words = "Lower "
	}
	words += l.Label(r.column(place)) + " by " + text.Digits(math.Abs(stage.Step.Coef), 6)
	if stage.Eases != nil {
		words += ", for the sake of " + l.Label(*stage.Eases)
	}
	switch {
	case place == len(r.Stages)-1:
		return words + ". Now no row or column moves towards a bound, so this can be repeated for ever, and gains " + text.Digits(stage.Gain, 6) + " each time."
	case stage.Next != nil:
		return words + ". Repeated, that would run into " + r.Facts.stated(r.Analysis.Model, *stage.Next, longestInSentence).String() + "."
	}
	return words + "."
}
