package tui

import (
	"slices"

	"infeas/core/cause"
	"infeas/core/model"
	"infeas/views"
)

var overviewIdea = []string{
	"A model is infeasible when no point meets all of its demands. Each demand is a member: one side of a row, one bound of a column, or its being whole. " +
		"Mostly a few members clash, and the rest are bystanders.",
	"This screen leads with a mistake only if one is likely. Otherwise it starts with what is certain, which members clash and why, and then says where to look. " +
		"Cures and the cheapest repair follow. Nothing you do here changes the model's file.",
}

var causesIdea = []string{
	"Each cause is an edit that has been tried on the whole model. That it cures the model is no proof that it undoes the mistake: many edits would, as by switching a rule off.",
	"A cause is called likely only if the evidence speaks strongly for it. The others are possibilities. Dismiss one that you know to be wrong, and it leaves the Overview and the exported report.",
}

// page is a screen whose cursor moves over the entries of a laid-out report.
type page struct {
	base
	entries []views.Entry
	// model is the one that the entries are about.
	model *model.Model
}

// layOut makes the entries again if the scene has changed. A cursor that has
// left the top stays on what it was on, unless the model has been edited.
func (p *page) layOut(sc scene, entries func(views.Overview, views.Size) []views.Entry) {
	if p.facts == sc.facts && p.room == sc.room {
		return
	}
	if p.model != sc.analysis.Model {
		p.model, p.cursor = sc.analysis.Model, cursor{}
	}
	before, was := p.entries, p.Cursor
	p.scene = sc
	p.entries = entries(views.Overview{Facts: sc.facts, Analysis: sc.analysis, Outcome: sc.repairs.shown}, sc.room)
	if p.resize(len(p.entries)); was > 0 {
		if at := slices.IndexFunc(p.entries, before[was].Like); at >= 0 {
			p.moveTo(at)
		}
	}
}

func (p *page) entry() views.Entry   { return p.entries[p.Cursor] }
func (p *page) selection() selection { return selectMembers(p.entry().Members, p.entry().Label) }

func (p *page) view(size views.Size) []views.Line { return views.Page(p.entries, p.Cursor, size) }

// cause returns the cause under the cursor, or else the first likely one, or nil.
func (p *page) cause() *cause.Cause {
	causes, entry := p.analysis.Causes, p.entry()
	if views.AboutCause(entry.Subject) {
		return &causes[entry.Index]
	}
	if at := slices.IndexFunc(causes, func(c cause.Cause) bool { return c.Likely }); at >= 0 && entry.Dismissed == "" {
		return &causes[at]
	}
	return nil
}

// overviewScreen gives the answer first.
type overviewScreen struct{ page }

func (o *overviewScreen) update(sc scene) { o.layOut(sc, views.Overview.Entries) }

// causesScreen lists the likely causes, the possibilities and those dismissed.
type causesScreen struct{ page }

func (c *causesScreen) update(sc scene) { c.layOut(sc, views.Overview.Causes) }
