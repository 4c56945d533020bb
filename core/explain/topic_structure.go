package explain

import (
	"fmt"

	"infeas/core/diagnose"
	"infeas/core/model"
	"infeas/core/nlp"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/text"
)

// domainTopic says which row takes which function of what.
func (w *Wording) domainTopic(d *diagnose.Diagnosis, mostLines int) Topic {
	where := choose(d.Point != nil && d.Point.Given == len(w.model.Columns), "the given point", "the starting point")
	t := Topic{Title: "Domain", List: List{Intro: "Some terms have no value at " + where + ", which stops most local solvers:"}}
	for _, e := range d.Undefined {
		arguments := lists.Map(e.Arguments, text.Number)
		line := Line{Name: "the objective", Note: fmt.Sprintf("has %s, whose %s %s", e.Term.Formula(w.columnLabel, text.Number),
			choose(len(arguments) == 1, "argument is", "arguments are"), text.List(arguments, "and"))}
		if e.Everywhere {
			line.Note += "; it has no value anywhere within the bounds"
		}
		if e.Row >= 0 {
			line.Name, line.Members = w.rowLabel(e.Row), member.Owners(model.KindRow, []int{e.Row})
		}
		t.Lines = append(t.Lines, line)
	}
	t.Lines = cut(t.Lines, mostLines)
	return t
}

func (w *Wording) overdeterminedTopic(blocks []nlp.Block, mostLines int) Topic {
	t := Topic{Title: "Structure", List: List{Intro: "Some equations outnumber their unknowns, so they hold only if some follow from the others:"}}
	for _, b := range blocks {
		rows := member.Owners(model.KindRow, b.Rows)
		note := text.Counted(len(b.Rows), "equation") + " in " + text.Counted(len(b.Columns), "unknown")
		if len(b.Columns) > 0 {
			note += " (" + w.spanned(member.Owners(model.KindColumn, b.Columns)) + ")"
		}
		if len(b.Fixed) > 0 {
			note += ", with " + w.spanned(member.Owners(model.KindColumn, b.Fixed)) + " fixed"
		}
		t.Lines = append(t.Lines, Line{Name: w.spanned(rows), Note: note, Members: rows})
	}
	t.Lines = cut(t.Lines, mostLines)
	return t
}
