package views

import (
	"cmp"
	"slices"
	"strings"

	"infeas/core/cause"
	"infeas/core/explain"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// Overview lays out the outline of the report, and adds what only the explorer has: the work
// in progress, the keys, the map and the user's edits.
type Overview struct {
	Facts    *Facts
	Analysis *Analysis
	// Outcome takes the place of the outline's repair.
	Outcome *Outcome
}

// widestPage keeps the columns of a ledger near enough to read across.
const widestPage = 130

// Entries lays the Overview out in as much detail as fits the screen. If none
// does, the rest scrolls, but the answer must be in sight.
func (o Overview) Entries(size Size) []Entry {
	var scrolling *page
	for detail := Detail(Details - 1); detail >= 0; detail-- {
		p := &page{width: min(size.Width-listMargin-2, widestPage), detail: detail, faded: o.Analysis.Outdated}
		switch o.layOut(p); {
		case p.height() <= size.Height && (detail > 0 || scrolling == nil):
			fuller := &page{width: p.width, detail: detail, faded: o.Analysis.Outdated, spare: size.Height - p.height()}
			o.layOut(fuller)
			return fuller.entries
		case p.answer <= size.Height && (scrolling == nil || detail > 1), detail == 0 && scrolling == nil:
			scrolling = p
		}
	}
	return scrolling.entries
}

func (o Overview) layOut(p *page) {
	a := o.Analysis
	switch {
	case a.Verdict == nil:
		p.section(say(Strong, "Deciding whether the model is feasible…"))
		p.add(Entry{Opens: ToModel}, say(Plain, "Each result appears here when it is ready. The keys work meanwhile."))
	case a.Conflicted() && a.Point == nil && len(a.Findings) == 0:
		p.section(say(Strong, "Why"))
		p.add(Entry{Opens: ToConflict}, say(Faint, a.noConflictYet()))
	}
	answered := false
	for _, s := range a.Outline[p.detail] {
		answered = answered || followsAnswer(s)
		if o.shows(s, p.detail) {
			o.section(p, s)
		}
		if !answered && !s.Minor() {
			p.answer = p.height()
		}
	}
	if !a.Conflicted() && a.Status() != model.Feasible && a.Point == nil { // a repair may come before the verdict
		o.section(p, explain.Section{Subject: explain.AboutRepair})
	}
	p.subject, p.index = explain.AboutOther, 0
	o.plan(p)
	o.where(p)
	p.faded = false
	o.edits(p)
	if len(o.Facts.Warnings) > 0 {
		p.section(say(Moved, "! "+text.Counted(len(o.Facts.Warnings), "warning")))
	}
	for _, warning := range o.Facts.Warnings {
		p.add(Entry{}, p.prose(Plain, warning)...)
	}
}

// followsAnswer reports whether a section, and so all after it, may be out of sight at first.
func followsAnswer(s explain.Section) bool {
	return s.Subject == explain.AboutSuspects || s.Subject == explain.AboutCures || s.Subject == explain.AboutRepair || (s.Subject == explain.AboutWhy && s.Index > 0)
}

// shows reports whether a section has a place on the Overview. The causes that have none are on the page of causes.
func (o Overview) shows(s explain.Section, detail Detail) bool {
	roomy := detail == Details-1
	switch s.Subject {
	case explain.AboutPossibility:
		return false
	case explain.AboutCause, explain.AboutEdits, explain.AboutEvidence:
		causes := o.Analysis.Causes
		first := s.Index == slices.IndexFunc(causes, func(c cause.Cause) bool { return c.Likely })
		if !causes[s.Index].Likely || (!first && !roomy) {
			return false
		}
		if s.Subject == explain.AboutEvidence {
			return o.Facts.Evidence
		}
		return s.Subject == explain.AboutCause || roomy || !s.Minor()
	case explain.AboutMembers:
		// On the tightest page the table gives way to the place that follows it.
		leadingPlace := func(s explain.Section) bool { return s.Subject == explain.AboutPlace && !s.Minor() }
		return roomy || s.Index == 0 && (detail > 0 || !slices.ContainsFunc(o.Analysis.Outline[detail], leadingPlace))
	case explain.AboutOwnSource:
		return roomy || !s.Minor()
	case explain.AboutCures, explain.AboutSource:
		return s.Index == 0
	case explain.AboutNonNegativeRepair:
		return o.Outcome != nil && !o.Outcome.Outdated && o.Outcome.Rank == 0
	default:
		return true
	}
}

// Causes lays out every cause with its edits: those that are likely, the possibilities, and those that were dismissed.
func (o Overview) Causes(size Size) []Entry {
	a := o.Analysis
	p := &page{width: min(size.Width-listMargin-2, widestPage), detail: 1, faded: a.Outdated}
	for _, s := range a.Outline[p.detail] {
		switch {
		case s.Subject == explain.AboutPossibilities:
			p.remark(Moved, s.Prose)
		case AboutCause(s.Subject) && (s.Subject != explain.AboutEvidence || o.Facts.Evidence):
			o.section(p, s)
		}
	}
	p.subject, p.index = explain.AboutOther, 0
	for _, summary := range a.Dismissed {
		p.section(say(Strong, "Dismissed"), say(Faint, "left out of the Overview and the report"))
		p.add(Entry{Dismissed: summary}, p.prose(Faint, summary)...)
	}
	if len(p.entries) == 0 {
		p.section(say(Strong, "Causes"))
		p.add(Entry{}, say(Faint, "None is known for the model as it now stands."))
	}
	return p.entries
}

// AboutCause reports whether a section's Index is the place of a cause.
func AboutCause(s explain.Subject) bool {
	return s == explain.AboutCause || s == explain.AboutPossibility || s == explain.AboutEdits || s == explain.AboutEvidence
}

// destinations says where enter leads from a paragraph of each subject.
var destinations = map[explain.Subject]Destination{
	explain.AboutOptimum: ToModel, explain.AboutRay: ToProof, explain.AboutPossibilities: ToCauses,
	explain.AboutWhy: ToConflict, explain.AboutMembers: ToProof, explain.AboutCures: ToConflict,
	explain.AboutShortage: ToRepair, explain.AboutRepair: ToRepair, explain.AboutNonNegativeRepair: ToRepair,
}

func (o Overview) section(p *page, s explain.Section) {
	p.subject, p.index, p.faded = s.Subject, s.Index, o.Analysis.Outdated
	if s.Subject == explain.AboutRepair {
		s, p.faded = o.repair(p.detail), o.Outcome != nil && o.Outcome.Outdated
	}
	o.heading(p, s)
	entry, closing := Entry{Opens: destinations[s.Subject], Members: s.Members, Label: cmp.Or(s.Title, s.Label)}, Plain
	if s.Statements != nil {
		p.code(s)
		return
	}
	if s.Subject == explain.AboutPlace || s.Subject == explain.AboutEdits {
		p.add(entry, o.sentences(p, s)...)
		return
	}
	p.add(entry, p.prose(Plain, s.Prose)...)
	switch s.Subject {
	case explain.AboutCures, explain.AboutRepair, explain.AboutNonNegativeRepair:
		p.list(o.Facts.Labels, s.Lines, entry.Opens)
		closing = Moved
	case explain.AboutSuspects:
		p.table(o.Facts.Labels, s.Lines[:min(len(s.Lines), p.detail.ListLines())], false)
	case explain.AboutMembers:
		closing = Clash
		fallthrough
	default:
		p.table(o.Facts.Labels, s.Lines, false)
	}
	p.add(entry, p.prose(closing, s.Closing)...)
}

// sentences lays out the observations of a place, or the edits of a cause.
func (o Overview) sentences(p *page, s explain.Section) (lines []Line) {
	for _, line := range s.Lines {
		if s.Subject == explain.AboutEdits {
			lines = append(lines, indent(wrap(Faint, line.Says, p.width-gap), gap)...)
		} else {
			lines = append(lines, p.prose(Plain, line.Says)...)
		}
	}
	if len(lines) == 0 {
		return []Line{say(Faint, "enter lists its rows and columns.")}
	}
	return lines
}

// repair returns the section for the repair on show, or says why there is none.
func (o Overview) repair(detail Detail) explain.Section {
	outcome := o.Outcome
	if outcome == nil || (outcome.Repair == nil && outcome.Conflict == nil) {
		return explain.Section{Subject: explain.AboutRepair, Title: "Cheapest repair", Prose: outcome.missing()}
	}
	s := outcome.Section[detail]
	if outcome.Repair != nil {
		s.Prose = strings.TrimSpace(s.Prose + " " + text.Sentence(outcome.Note))
	}
	return s
}

// heading opens a section with its title, the state of the work on it, and its keys.
func (o Overview) heading(p *page, s explain.Section) {
	a, title := o.Analysis, say(Strong, cmp.Or(s.Title, s.Label))
	var state Line
	var keys []Hint
	switch s.Subject {
	case explain.AboutEdits, explain.AboutEvidence, explain.AboutMembers, explain.AboutOwnSource:
		p.caption(strings.Join(s.Notes, ""))
		return
	case explain.AboutDoubt:
		if title = say(Moved, "! "+title.String()); a.Stopped && s.Title == "" {
			keys = []Hint{{Key: "R", Does: "run it again", Press: "R"}}
		}
	case explain.AboutOptimum:
		title = say(Good, "✓ "+s.Title)
	case explain.AboutCause, explain.AboutPossibility:
		c := a.Causes[s.Index]
		if c.Kind == cause.Change && c.Likely && !s.Minor() && a.Earlier != model.Infeasible && o.Facts.Since != "" {
			title = say(Strong, "Changed since "+o.Facts.Since)
		}
		state, keys = trialResult(c), []Hint{{Key: "t", Does: "try it", Press: "t"}, {Key: "D", Does: "dismiss", Press: "D"}}
		if s.Minor() {
			keys = nil // they act on the cursor's cause, which a click would not choose
		}
	case explain.AboutWhy:
		if f := a.Findings[s.Index]; !f.Irreducible || f.Shrinking || a.Verdict.Local {
			state = a.conflictQuality(f)
		}
	case explain.AboutRepair:
		if o.Outcome != nil && o.Outcome.Repair != nil {
			state = o.Outcome.quality()
		}
	case explain.AboutSource, explain.AboutChanges:
		keys = []Hint{{Key: "V", Does: "edit the source", Press: "V"}}
	case explain.AboutShortage:
		keys = []Hint{{Key: "2", Does: "weigh the repair", Press: "2"}}
	case explain.AboutPossibilities:
		keys = []Hint{{Key: "c", Does: "see them", Press: "c"}}
	case explain.AboutNonNegativeRepair:
		keys = []Hint{{Key: "N", Does: "protect them", Press: "N"}}
	default:
	}
	notes := lists.Map(s.Notes, func(note string) Line { return say(Plain, note) })
	p.sectionWith(hintLine(keys), title, slices.Insert(notes, 0, state)...)
}

// trialResult says what the model does with the edits of a cause.
func trialResult(c cause.Cause) Line {
	switch {
	case c.Cures && c.Likely:
		return say(Good, "✓ cures")
	case c.Cures:
		return say(Plain, "would cure")
	case c.Partial:
		return say(Moved, "another conflict remains")
	}
	return say(Moved, "? not shown to cure")
}

// plan writes the first columns that are not 0 at the point of a feasible model.
func (o Overview) plan(p *page) {
	if a := o.Analysis; a.Status() != model.Feasible || a.Outdated || a.Ray != nil {
		return
	}
	point := o.Facts.Point
	if columns := lists.Where(len(point), func(j int) bool { return tidy(point[j]) != 0 }); len(columns) > 0 {
		values := lists.Map(columns[:min(len(columns), mostValues)], func(j int) model.Term { return model.Term{Col: j, Coef: point[j]} })
		p.section(say(Strong, "At "+o.Facts.PointName))
		p.add(Entry{Opens: ToModel}, atMost(wrap(Plain, o.Facts.assignments(values, len(columns)-len(values)), p.width), p.detail.AccountLines())...)
	}
}

// where shows the start of the map if the trouble is spread out, and more of it in the lines that are spare.
func (o Overview) where(p *page) {
	// The moves of an early draft say little of where the trouble is.
	if chart := o.Facts.Map(); chart.Spread(p.detail == Details-1) && o.Analysis.Conflicted() && (o.Outcome == nil || !o.Outcome.Improving) {
		least := len(chart.Brief(Size{p.width, 2 + p.detail.ListLines()}))
		p.section(say(Strong, "Where"))
		p.add(Entry{Opens: ToWhere}, chart.Brief(Size{p.width, least + p.spare})...)
	}
}

func (o Overview) edits(p *page) {
	f := o.Facts
	count := len(f.WhatIfs) + len(f.TermEdits)
	if count == 0 {
		return
	}
	p.section(say(Strong, "Your what-if edits"), say(Faint, "the file is unchanged"))
	var lines []explain.Line
	for _, k := range f.WhatIfs[:min(len(f.WhatIfs), p.detail.ListLines())] {
		line := explain.Line{Name: f.Labels.Label(k), Says: explain.Demand(f.Work.Original(), k), Amount: "switched off", Members: []model.Member{k}}
		if !f.Work.IsOff(k) {
			line.Amount = "→ " + text.Number(f.Work.Bound(k))
		}
		lines = append(lines, line)
	}
	p.table(f.Labels, lines, false)
	shown := min(len(f.TermEdits), p.detail.ListLines())
	for _, edit := range explain.CauseEdits(f.Work.Original(), f.Labels, cause.Cause{Edits: f.TermEdits[:shown]}, shown) {
		p.add(Entry{}, wrap(Plain, edit, p.width)...)
	}
	if shown += len(lines); shown < count {
		p.add(Entry{Opens: ToModel}, say(Faint, "… and "+text.Count(count-shown)+" more"))
	}
}
