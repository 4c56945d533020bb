package explain

import (
	"strings"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/source"
	"infeas/internal/text"
)

// statements lists the lines of the script that made the members.
func (o outliner) statements(members []model.Member, before Section) Section {
	s := Section{Subject: AboutSource, Index: before.Index, Label: "Source", form: ofCode, columns: [2]string{"Line", "Statement"}, aside: before.aside}
	for _, part := range o.Options.Script.Parts(o.Model, members) {
		s.Lines = append(s.Lines, Line{Name: part.Place(), Says: text.Printable(part.Text), Members: part.Members})
		s.Statements = append(s.Statements, part.Statement)
	}
	return s
}

// statementsOf continues a cause or a place with the first of its statements.
func (o outliner) statementsOf(before Section) Section {
	const most = 2
	s := o.statements(before.Members, before)
	s.Subject, s.Label, s.best = AboutOwnSource, "", most
	return s
}

// changes lists the lines that differ from those of the run that the model is compared with.
func (o outliner) changes() Section {
	script := o.Options.Script
	if script == nil || script.Since.IsZero() || o.d.Earlier == model.Infeasible {
		return Section{}
	}
	when := source.When(script.Since)
	s := Section{Subject: AboutChanges, Label: "Changed", Title: "Changed since it last solved, " + when, form: ofCode, columns: [2]string{"Line", "Change"}}
	for _, c := range lists.Keep(script.Changes, source.Change.Matters) {
		at := source.Statement{File: c.File, Line: c.Line}
		s.Lines, s.Statements = append(s.Lines, Line{Name: at.Place(), Says: text.Printable(changed(c))}), append(s.Statements, at)
	}
	if s.Intro = "Since it last solved, " + when + ":"; len(s.Lines) == 0 {
		s.Intro, s.Title = "", "The data changed"
		s.Prose = "No line of the script has changed since it last solved, " + when + ", so its data or its arguments did."
	}
	return s
}

// changed writes a line as it was and is. Of a long one it keeps the part that differs, with some code around it.
func changed(c source.Change) string {
	const longest, around = 30, 14
	was, now := []rune(strings.TrimSpace(c.Was)), []rune(strings.TrimSpace(c.Now))
	switch {
	case len(was) == 0:
		return "new: " + string(now)
	case len(now) == 0:
		return "gone: " + string(was)
	case string(was) == string(now):
		return "indented otherwise: " + string(now)
	}
	start, end := source.CommonEnds(was, now)
	cut := func(common int) int {
		if max(len(was), len(now)) <= longest || common <= around+3 {
			return 0
		}
		return common - around
	}
	excerpt := func(line []rune) string {
		return choose(cut(start) > 0, "…", "") + string(line[cut(start):len(line)-cut(end)]) + choose(cut(end) > 0, "…", "")
	}
	return excerpt(was) + " → " + excerpt(now)
}

// solverFailure says that the script's solver had no point, where we have one.
func (o outliner) solverFailure() Section {
	if script := o.Options.Script; script != nil && script.Failure != "" && o.Verdict.Status == model.Feasible {
		return Section{Subject: AboutDoubt, Label: "Solver", Title: "The script's solver", Prose: "The script's own solve ended without a point: " + text.Printable(script.Failure) + "."}
	}
	return Section{}
}
