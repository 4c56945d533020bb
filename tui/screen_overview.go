package tui

import (
	"slices"

	"infeas/views"
)

// overviewScreen gives the answer first.
type overviewScreen struct {
	*session
	cursor
	entries []views.Entry
	// built and builtFor are the facts and the size that the entries were made for.
	built    *views.Facts
	builtFor views.Size
}

func (o *overviewScreen) update() {
	size := o.mainSize()
	if o.built == o.facts && o.builtFor == size {
		return
	}
	o.built, o.builtFor = o.facts, size
	o.entries = views.Overview{Facts: o.facts, Analysis: o.analysis, Outcome: o.repairs.shown, Warnings: o.warnings}.Entries(size)
	o.resize(len(o.entries))
}

func (o *overviewScreen) selection() selection {
	if k := o.entries[o.Cursor].Member; k != nil {
		return selectMember(*k)
	}
	return selection{}
}

func (o *overviewScreen) actions() []action {
	entry := o.entries[o.Cursor]
	metric, apply, others := o.repairActions()
	for i := range others {
		others[i].hint = views.Hint{}
	}
	metric.hint = views.Hint{}
	return slices.Concat([]action{
		on(keyEnter, func() { o.enter(entry) }).meaning("inspect it, or see all of it").hinted("inspect").
			unless(entry.Member == nil && entry.Opens == views.Nowhere, "There is no more to this."),
		o.takeAction(entry.Member, entry.Offer),
		apply.hinted("apply repair"),
		metric,
	}, others, o.memberActions(o.selection()))
}

func (o *overviewScreen) enter(entry views.Entry) {
	if entry.Member != nil {
		o.inspect(*entry.Member)
		return
	}
	o.tab = map[views.Destination]screenID{views.ToRepair: repairID, views.ToConflict: conflictID, views.ToProof: proofID, views.ToModel: modelID}[entry.Opens]
	if entry.Opens == views.ToConflict && entry.Finding != o.analysis.Current {
		o.showFinding(entry.Finding)
	}
}

func (o *overviewScreen) view(size views.Size) []views.Line {
	return views.Page(o.entries, o.Cursor, size)
}

func (o *overviewScreen) status() views.Line { return views.Line{} }

func (o *overviewScreen) idea() []string {
	return []string{
		"A model is infeasible when no point meets all of its demands. Each demand is a member: one side of a row, one bound of a column, or its being whole. " +
			"Mostly a few members clash, and the rest are bystanders.",
		"This screen says which clash and why, which numbers look like mistakes, and what would cure the model. Nothing you do here changes the model's file.",
	}
}
