package views

import (
	"strings"

	"infeas/core/iis"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// Trial is one step of the deletion filter, with only as much of its point as is shown.
type Trial struct {
	Member          model.Member
	Needed, Decided bool
	// Level is the value of the member's row or column at the point, and
	// Values those of the first columns.
	Level  float64
	Values []model.Term
	// Hidden counts the columns that Values leaves out.
	Hidden int
}

// mostValues is the number of columns up to which a point is shown whole, zeros and all.
const mostValues = 12

// NewTrial keeps what is shown of a step: the values of the given columns.
func NewTrial(m *model.Model, step iis.Step, columns []int) Trial {
	trial := Trial{Member: step.Member, Needed: step.Needed, Decided: step.Decided}
	if step.Point == nil {
		return trial
	}
	if step.Member.Kind != model.KindSet {
		trial.Level = m.Level(step.Member, step.Point)
	}
	// Zeros say least, so they are the first to be left out.
	for _, j := range columns {
		if value := tidy(step.Point[j]); len(trial.Values) < mostValues && (value != 0 || len(columns) <= mostValues) {
			trial.Values = append(trial.Values, model.Term{Col: j, Coef: value})
		}
	}
	trial.Hidden = len(columns) - len(trial.Values)
	return trial
}

// Watch is the plain deletion filter, part of the way through.
type Watch struct {
	Facts *Facts
	Story *Story
	// Members are those that the filter starts from; Whole says that they are all of the model's.
	Members []model.Member
	Whole   bool
	// Trials are the steps worked out so far, in the order of Members.
	Trials  []Trial
	Playing bool
}

// Screen draws the filter after as many steps as the cursor says. The list's
// first line is the start, and its last the result.
func (w Watch) Screen(list List, size Size) []Line {
	done := min(list.Cursor, len(w.Members))
	kept := lists.Count(w.Trials[:min(done, len(w.Trials))], func(trial Trial) bool { return trial.Needed })
	title := dotted(say(Strong, " Deletion filter"), say(Plain, "step "+text.Count(done)+" of "+text.Count(len(w.Members))),
		say(Clash, text.Count(kept)+" needed"), say(Faint, text.Count(min(done, len(w.Trials))-kept)+" gone"), playing(w.Playing))
	const panelHeight, resultWidth = 5, 25
	memberWidth := min(size.Width-listMargin-2-resultWidth, 110)
	names := roster{labels: w.Facts.Labels, margin: 2, width: memberWidth - widestDemand, about: afterHeadLine(w.Members)}
	rows := names.draw(list, size.less(1+panelHeight), func(place int, name string) Line {
		switch {
		case place == 0:
			return say(Faint, "  start: all "+text.Count(len(w.Members))+" together are infeasible")
		case place > len(w.Members):
			return say(Faint, "  end")
		}
		member := w.Story.inFull(w.Members[place-1], name, memberWidth-1).left(memberWidth)
		switch {
		case place > done || place > len(w.Trials):
			return Line{}.space(2).join(member)
		case !w.Trials[place-1].Decided:
			return say(Moved, "? ").join(member).add(Moved, "undecided: kept")
		case w.Trials[place-1].Needed:
			return say(Clash, markConflict+" ").join(member).add(Clash, "feasible now: needed")
		}
		return say(Faint, "✗ ").join(member.as(Faint)).add(Faint, "still infeasible: gone")
	})
	panel := append([]Line{rule(Line{}, Line{}, size.Width)}, paragraph(Plain, w.narrate(list.Cursor, kept), size.Width)...)
	return append(append([]Line{title}, rows...), atMost(panel, panelHeight)...)
}

func playing(on bool) Line {
	if !on {
		return Line{}
	}
	return say(Accent, "playing")
}

func (w Watch) narrate(step, kept int) string {
	switch {
	case step == 0 && w.Whole:
		return "We drop one member at a time and solve again. If the rest is still infeasible, the member can go. Press → for the first step, or space to play."
	case step == 0:
		return "The model is too large to watch whole, so we start from the conflict and some of its neighbours, drop one at a time, and solve again. Press → to step, or space to play."
	case min(step, len(w.Members)) > len(w.Trials):
		return "This step is not solved yet."
	case step > len(w.Members):
		if !lists.Every(w.Trials, func(t Trial) bool { return t.Decided }) {
			return "What is left cannot all hold, but a solve was undecided, so it may not be irreducible."
		}
		return "What is left is a conflict of " + text.Counted(kept, "member") + ": they cannot all hold, and without any one of them the others can. Another order might have left another conflict."
	}
	trial := w.Trials[step-1]
	without := "Without " + w.Facts.stated(w.Story.Model, trial.Member, longestInSentence).String()
	switch {
	case !trial.Decided:
		return without + " the solve proved nothing either way, so to be safe it stays."
	case !trial.Needed:
		return without + " the rest is still infeasible, so a conflict remains without it, and it goes for good."
	}
	words := without + " the rest is feasible, so it is needed and goes back."
	if len(trial.Values) > 0 {
		words += " The point " + w.Facts.assignments(trial.Values, trial.Hidden) + " meets all the others"
		if trial.Member.Kind == model.KindRow && !w.Facts.isGeneral(trial.Member) {
			words += ", and puts " + w.Facts.Labels.Label(trial.Member) + " at " + text.Digits(tidy(trial.Level), 6)
		}
		words += "."
	}
	return words
}

func (f *Facts) assignments(values []model.Term, hidden int) string {
	parts := lists.Map(values, func(t model.Term) string { return f.columnLabel(t.Col) + " = " + text.Digits(t.Coef, 8) })
	if hidden > 0 {
		parts = append(parts, "…")
	}
	return strings.Join(parts, ", ")
}
