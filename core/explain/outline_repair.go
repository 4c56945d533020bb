package explain

import (
	"cmp"
	"fmt"

	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/grid"
	"infeas/internal/text"
)

// Repair returns the section that a report with these options gives a repair.
func (w *Wording) Repair(result relax.Result, o Options, mostLines int) Section {
	return outliner{Report: &Report{Model: w.model, Options: o}, w: w, mostLines: mostLines}.repair(result, nil)
}

func (o outliner) repair(result relax.Result, accounts []Account) Section {
	s := Section{Subject: AboutRepair, Label: "Repair", form: ofMoves, columns: moveColumns}
	repair := result.Repair
	switch {
	case repair == nil && result.Conflict != nil:
		s.Prose, s.form, s.columns = "No repair exists: members that are protected, capped or never relaxed conflict among themselves:", ofMembers, [2]string{}
		widest := cmp.Or(result.Widest, o.Model)
		for _, k := range result.Conflict.Members {
			s.Lines = append(s.Lines, Line{Name: o.w.labels.Label(k), Says: Demand(widest, k), Members: []model.Member{k}})
		}
	case repair == nil && result.Stopped:
		s.Prose = "None was found in time."
	case repair == nil:
		s.Prose = asPhrase("None was found.", text.Printable(text.Sentence(result.Note)))
	case len(repair.Moves) == 0:
		s.Prose = "No bound needs to move by more than the tolerance."
	default:
		s.Intro = fmt.Sprintf(o.repairQuality(repair), o.cost(repair, computedDigits)) + " moves " + text.Counted(len(repair.Moves), "bound") + ":"
		s.Lines, s.Closing = o.moves(repair, accounts), o.w.Caution(repair)
	}
	if repair != nil {
		s.Title = choose(repair.Optimal && o.Options.Alternative == 0, "Cheapest repair ", "A repair ") + bracketed(o.cost(repair, headingDigits))
	}
	return s
}

// moveColumns heads a repair, in which a line may give the total of a family in place of a new bound.
var moveColumns = [2]string{"Member", "Move"}

// headingDigits is the precision of a repair's cost in a title.
const headingDigits = 10

// cost gives the metric's value. With priorities a lower one may exist, so it says that they came first.
func (o outliner) cost(repair *relax.Repair, digits int) string {
	return choose(len(repair.Levels) > 1, "by priority, ", "") + grid.Metric(repair.Metric, o.Options.Repair.Fair, o.Options.Repair.Relative) + " = " + text.Digits(repair.Value, digits)
}

func (o outliner) moves(repair *relax.Repair, accounts []Account) []Line {
	most := o.mostLines
	if o.Options.Full {
		most = len(repair.Moves)
	}
	lines := o.w.Moves(repair, most)
	for at := range lines { // the caution says it once
		lines[at].Note = ""
	}
	if len(accounts) > 0 && len(o.Findings) == 1 {
		accounts[0].abbreviate(lines)
	}
	return lines
}

// nonNegative offers the repair that keeps quantities from going negative, beside the best one.
func (o outliner) nonNegative(accounts []Account) Section {
	const opening = "With --preset=protect-nonnegativity, "
	s := Section{Subject: AboutNonNegativeRepair, Label: "Instead", Title: "With nothing negative", form: ofMoves, columns: moveColumns}
	switch result := o.d.NonNegative; {
	case result == nil || o.Options.Alternative > 0:
	case result.Repair != nil:
		repair, doubt := result.Repair, choose(result.Repair.Optimal, "", "not proven cheapest")
		s.Intro = opening + o.cost(repair, computedDigits) + choose(doubt == "", "", ", "+doubt) + ":"
		s.Title, s.Notes, s.Lines = s.Title+" "+bracketed(o.cost(repair, headingDigits)), []string{doubt}, o.moves(repair, accounts)
	case result.Conflict != nil:
		s.Prose = "Every repair makes some quantity negative."
	}
	return s
}

func (o outliner) repairQuality(repair *relax.Repair) string {
	switch {
	case o.Options.Alternative > 0:
		return "Alternative " + text.Count(o.Options.Alternative) + " to the best repair (%s)"
	case repair.Optimal:
		return "The cheapest repair (%s)"
	case repair.Local:
		return "The best repair found by a local search (%s)"
	default:
		return "The best repair found (%s, not proven cheapest)"
	}
}
