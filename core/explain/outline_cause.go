package explain

import (
	"fmt"
	"slices"

	"infeas/core/cause"
	"infeas/core/diagnose"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/text"
)

// Summary says a cause of a diagnosis in one sentence.
func Summary(d *diagnose.Diagnosis, c cause.Cause) string {
	if d.Status() == model.Feasible {
		return UnboundedCauseSummary(d.Model, d.Labels(), c)
	}
	return CauseSummary(d.Model, d.Labels(), c)
}

// likeliest returns the first cause that is asserted, or nil.
func likeliest(d *diagnose.Diagnosis) *cause.Cause {
	if at := slices.IndexFunc(d.Causes, func(c cause.Cause) bool { return c.Likely }); at >= 0 {
		return &d.Causes[at]
	}
	return nil
}

func (o outliner) likelyCauses() (sections []Section) {
	for at, c := range o.d.Causes {
		s := Section{Subject: AboutCause, Label: "Cause", Title: "Likely cause"}
		if len(sections) > 0 {
			s.Label, s.Title, s.aside = "Or", "Or", laterCause
		}
		if c.Likely {
			sections = append(sections, o.cause(at, s)...)
		}
	}
	return sections
}

// possibilities lists the causes that are not asserted, under the numbers that --cause takes.
func (o outliner) possibilities() (sections []Section) {
	count, effect := 0, "would also cure it"
	for at, c := range o.d.Causes {
		if c.Likely {
			continue
		}
		if count++; !c.Cures {
			effect = "would also end a conflict"
		}
		number := text.Count(at + 1)
		sections = append(sections, o.cause(at, Section{Subject: AboutPossibility, Label: "Edit " + number, Title: "Possibility " + number, aside: laterCause})...)
	}
	if count == 0 {
		return nil
	}
	prose := fmt.Sprintf("%s edits %s. The evidence is too weak to blame any.", text.Count(count), effect)
	if count == 1 {
		prose = fmt.Sprintf("One edit %s. The evidence is too weak to blame it.", effect)
	}
	if count == 1 && o.d.Causes[sections[0].Index].Evidence.Within > 0 {
		prose = "Undoing less would also cure it, but would leave the rest of the change in place."
	}
	return slices.Insert(sections, 0, Section{Subject: AboutPossibilities, Label: "Possible", Title: "Possibilities", Prose: prose, aside: laterCause})
}

// cause fills in the section of one cause, and adds its edits and its evidence.
func (o outliner) cause(at int, s Section) []Section {
	c := o.d.Causes[at]
	s.Index, s.Prose, s.Members = at, Summary(o.d, c), c.Members(o.Model)
	edits := Section{Subject: AboutEdits, Index: at, form: ofText, whole: true, aside: onRequest}
	switch {
	case o.Options.Full:
		edits.Lines, edits.aside = textLines(CauseEdits(o.Model, o.w.labels, c, len(c.Edits))), s.aside
	case len(c.Edits) > 1:
		edits.Lines = textLines(CauseEdits(o.Model, o.w.labels, c, max(1, o.mostLines/2)))
	}
	if c.Kind == cause.Change {
		edits.aside = s.aside
	}
	evidence := evidenceOf(c)
	if evidence.Index = at; o.Options.Evidence {
		evidence.aside = s.aside
	}
	if c.Likely {
		return []Section{s, edits, o.statementsOf(s), evidence}
	}
	return []Section{s, edits, evidence}
}

// evidenceOf sets out the score of a cause, feature by feature.
func evidenceOf(c cause.Cause) Section {
	s := Section{Subject: AboutEvidence, Label: "Evidence", columns: [2]string{"Feature", "Share"}, whole: true, aside: onRequest}
	s.Prose = fmt.Sprintf("Its score is %.2f, the logarithm of its odds. Its terms are:", c.Score)
	if len(c.Features) == 0 {
		s.Prose = "It was not scored by features."
	}
	for _, f := range c.Features {
		s.Lines = append(s.Lines, Line{Role: choose(f.Share < 0, "against", "for"), Amount: fmt.Sprintf("%+.2f", f.Share), Name: text.Printable(f.Name)})
	}
	return s
}

func (o outliner) leadsWithPlace() bool { return likeliest(o.d) == nil && !o.d.NoSlip }

// places gives the first place with all of its observations, and the others with one each.
func (o outliner) places() (sections []Section) {
	// The first place of a likely cause is the cause itself. One with no observation adds nothing to the conflict.
	first := 0
	if c := likeliest(o.d); c != nil && len(o.d.Places) > 0 && (c.Kind == cause.Change || slices.Contains(o.d.Places[0].Observations, c.Fact+".")) {
		first = 1
	}
	for at := first; at < len(o.d.Places); at++ {
		p := o.d.Places[at]
		if len(p.Observations) == 0 && !o.Options.Full {
			continue
		}
		s := Section{Subject: AboutPlace, Index: at, Label: choose(len(sections) == 0, "Worth a look", "Then"), Members: o.membersOf(p), form: ofText, whole: true, aside: laterCause}
		switch {
		case len(sections) > 0 && !o.Options.Full:
			p.Observations = p.Observations[:min(len(p.Observations), 1)]
		case len(sections) > 0:
		case o.leadsWithPlace() && at == 0:
			s.Label, s.aside = "Look here first", essential
		case likeliest(o.d) != nil:
			s.Label = "If that is not it, look here"
		case at == 0:
			s.Label, s.aside = "If you suspect a slip, look here", essential
		}
		title := text.Printable(p.Title)
		s.Title, s.Notes, s.Intro = s.Label, []string{title}, title+choose(len(p.Observations) > 0, ":", ".")
		s.Lines = textLines(lists.Map(p.Observations, text.Printable))
		if sections = append(sections, s); s.aside == essential || o.Options.Full {
			sections = append(sections, o.statementsOf(s))
		}
	}
	return sections
}

// membersOf lists the bounds of a place's rows and columns. One that has none is listed by its lower side.
func (o outliner) membersOf(p cause.Place) (members []model.Member) {
	for _, lower := range append(member.Owners(model.KindRow, p.Rows), member.Owners(model.KindColumn, p.Columns)...) {
		upper := member.Opposite(lower)
		if o.Model.Has(lower) || !o.Model.Has(upper) {
			members = append(members, lower)
		}
		if o.Model.Has(upper) {
			members = append(members, upper)
		}
	}
	return members
}

// noCause says that the search for a cause ended with nothing to show.
func (o outliner) noCause(accounts []Account) Section {
	d := o.d
	if !d.CausesSought || d.NoSlip || len(d.Causes)+len(d.Places) > 0 || o.Model.Fragment || slices.ContainsFunc(accounts, func(a Account) bool { return len(a.Suspects) > 0 }) {
		return Section{}
	}
	return Section{Label: "Cause", Title: "No likely cause", Prose: NoCause}
}
