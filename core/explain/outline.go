package explain

import (
	"cmp"
	"slices"

	"infeas/core/diagnose"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

func (r *Report) title() string {
	m := r.Model
	return text.Printable(cmp.Or(r.Options.Title, cmp.Or(m.Name, "model")+": "+text.Counted(len(m.Rows), "row")+", "+text.Counted(len(m.Columns), "column")))
}

// remarks follow the verdict.
func (r *Report) remarks() string {
	remarks, separate := "", len(r.Findings)-lists.Count(r.known().Findings, func(f *diagnose.Finding) bool { return f.Overlaps })
	if separate > 1 && !r.Verdict.Borderline {
		remarks = ", " + choose(r.Complete, "", "at least ") + text.Counted(separate, "separate conflict")
	}
	return remarks + choose(r.Stopped, " (unfinished)", "")
}

// Outline lists what the report says, in order. [Report.Text], [Report.Markdown] and the explorer only
// lay it out. The table of a conflict has at most mostLines, and a repair as many before it is folded.
func (r *Report) Outline(mostLines int) []Section {
	o := outliner{r, r.known(), r.words(), mostLines}
	var sections []Section
	switch {
	case o.d.Point != nil:
		sections = o.point()
	case r.Verdict.Status == model.Feasible:
		sections = slices.Concat(o.likelyCauses(), []Section{o.optimum(), o.solverFailure()}, o.topics(), o.possibilities())
	case r.Verdict.Status == model.Infeasible || r.Verdict.Local:
		sections = append(o.infeasible(), o.topics()...)
	default:
		prose := asPhrase("Neither a feasible point nor a proof that none exists was found.", o.note())
		sections = append([]Section{{Subject: AboutDoubt, Label: "Undecided", Prose: prose}}, o.topics()...)
	}
	sections = append(sections, Section{Label: "Fragment", Prose: Fragment(r.Model, r.Verdict.Status)})
	if r.Stopped {
		sections = append(sections, Section{Subject: AboutDoubt, Label: "Stopped", Prose: "The work was not finished, so this is the best found so far."})
	}
	for at := range sections {
		sections[at].whole = sections[at].whole || r.Options.Full
	}
	return slices.DeleteFunc(sections, func(s Section) bool { return s.isEmpty() })
}

// printed is the outline without the sections that were not asked for.
func (r *Report) printed(mostLines int) []Section {
	return slices.DeleteFunc(r.Outline(mostLines), func(s Section) bool { return s.aside == onRequest })
}

// outliner makes the sections of one outline.
type outliner struct {
	*Report
	d         *diagnose.Diagnosis
	w         *Wording
	mostLines int
}

func (o outliner) note() string { return text.Printable(text.Sentence(o.Verdict.Note)) }

// point tells of the conflicts only if the point breaks nothing by itself. They come before the nearest feasible point.
func (o outliner) point() []Section {
	topics := o.topics()
	if len(o.d.Point.Violations) > 0 {
		return topics
	}
	return slices.Insert(topics, 1, slices.Concat(o.patterns(o.accounts())...)...)
}

// infeasible leads with a cause only if that is likely. Otherwise what is certain comes
// first, and then where to look, or the repair if the shortage seems to be real.
func (o outliner) infeasible() []Section {
	accounts := o.accounts()
	patterns, places := o.patterns(accounts), o.places()
	repairs := []Section{o.repair(o.Repair, accounts), o.nonNegative(accounts)}
	if len(accounts) > 1 {
		repairs[0].heading = choose(o.Model.Fragment, "The whole fragment", "The whole model")
	}
	if o.leadsWithPlace() && len(patterns) > 0 {
		at := slices.IndexFunc(patterns[0], func(s Section) bool { return s.Subject == AboutCures })
		patterns[0], places = slices.Insert(patterns[0], at, places...), nil
	}
	// The note of any other verdict repeats what the doubts or the conflict say.
	plainVerdict := !o.Verdict.Borderline && !o.Verdict.Local && o.Verdict.Relaxed == nil
	// The changed lines stand beside the first cause.
	causes := o.likelyCauses()
	first, later := lists.Partition(causes, func(s Section) bool { return s.Index == causes[0].Index })
	return slices.Concat(o.doubts(), first, []Section{o.changes()}, later, o.shortage(accounts), slices.Concat(patterns...), repairs, places, o.possibilities(),
		[]Section{o.noCause(accounts), {Label: "Note", Prose: choose(plainVerdict, o.note(), "")}, {Label: "Names", Prose: o.w.NamesHint()}})
}

// LocalNote says what the findings are worth if the model is only locally infeasible.
const LocalNote = "A local search found no point, and no proof that none exists. The conflicts and the repair are local too: another start may do better."

// doubts says how far the verdict and the comparison with an earlier version go.
func (o outliner) doubts() []Section {
	return []Section{
		{Subject: AboutDoubt, Label: "Margin", Title: "Borderline", Prose: Margin(o.Verdict, o.Options.Tolerance)},
		{Subject: AboutDoubt, Label: "Local", Prose: choose(o.Verdict.Local, LocalNote, "")},
		{Subject: AboutDoubt, Label: "Earlier", Title: "The earlier version", Prose: choose(o.Options.Since && o.d.CausesSought, EarlierNote(o.d.Earlier), "")},
	}
}

func (o outliner) optimum() Section {
	s := Section{Subject: AboutOptimum, Label: "Feasible", Title: "The model is feasible"}
	best, sense := o.Optimum, choose(o.Model.Maximize, "maximum", "minimum")
	switch {
	case best == nil:
	case best.Status == model.Optimal:
		s.Prose = "The " + sense + " of its objective is " + text.Digits(best.Objective, 10) + "."
	case best.Status == model.Unbounded:
		s.Prose = "Its objective is unbounded, which some solvers report as \"infeasible or unbounded\"."
	case best.Point != nil && best.Local:
		s.Prose = "A local " + sense + " is " + text.Digits(best.Objective, 10) + "; a better one may exist."
	case best.Point != nil:
		s.Prose = "The best objective found is " + text.Digits(best.Objective, 10) + ", which is not proven to be the " + sense + "."
	default:
		s.Prose = asPhrase("The "+sense+" was not found.", text.Printable(text.Sentence(best.Note)))
	}
	s.Prose = asPhrase("A point meets every row and bound.", s.Prose, o.note())
	return s
}
