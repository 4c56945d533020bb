package tui

import (
	"slices"

	"infeas/core/cause"
	"infeas/core/model"
	"infeas/internal/text"
	"infeas/views"
)

// overviewScreen gives the answer first.
type overviewScreen struct {
	*session
	cursor
	entries []views.Entry
	// causes shows the page of causes in its place, and evidence the score of each cause.
	causes, evidence bool
	// built and builtFor are the facts and the size that the entries were made for.
	built    *views.Facts
	builtFor views.Size
	shown    *model.Model
}

// update lays the page out again. A cursor that has left the top stays on what it was on.
func (o *overviewScreen) update() {
	size := o.mainSize()
	if o.built == o.facts && o.builtFor == size {
		return
	}
	if o.built != nil && o.shown != o.analysis.Model {
		o.cursor = cursor{}
	}
	o.built, o.builtFor, o.shown = o.facts, size, o.analysis.Model
	before, warnings := o.entries, slices.Clip(o.warnings)
	if failure := o.config.SolverFailure; failure != nil && failure() != nil {
		warnings = append(warnings, text.Sentence(failure().Error()))
	}
	page := views.Overview{
		Facts: o.facts, Analysis: o.analysis, Outcome: o.repairs.shown, Map: o.troubleMap(),
		Evidence: o.evidence, Since: o.earlier.name, Warnings: warnings,
	}
	if o.entries = page.Entries(size); o.causes {
		o.entries = page.Causes(size)
	}
	was := o.Cursor
	if o.resize(len(o.entries)); was > 0 {
		if at := slices.IndexFunc(o.entries, before[was].Like); at >= 0 {
			o.moveTo(at)
		}
	}
}

func (o *overviewScreen) selection() selection {
	entry := o.entries[o.Cursor]
	return selectMembers(entry.Members, entry.Label)
}

func (o *overviewScreen) actions() []action {
	entry := o.entries[o.Cursor]
	metric, apply, others := o.repairActions()
	for i := range others {
		others[i].hint = views.Hint{}
	}
	metric.hint = views.Hint{}
	chosen := o.cause()
	known := func(a action) action {
		return a.unless(chosen == nil, "No cause is likely; c lists the possibilities, if there are any.").unless(o.analysis.Outdated, "That cause is outdated.")
	}
	try, dismiss := known(on(keyTry, func() { o.tryCause(chosen) }).hinted("try it")), known(on(keyDismiss, func() { o.dismissCause(chosen) }))
	if entry.Offers {
		try = o.takeAction(&entry.Members[0], entry.Offer)
	}
	if entry.Dismissed != "" {
		dismiss = on(keyDismiss, func() { o.restoreCause(entry.Dismissed) }).hinted("restore")
	}
	turn := on(keyCause, o.turn).hinted("causes").unless(len(o.analysis.Causes)+len(o.analysis.Dismissed) == 0, "No cause was found.")
	if o.causes {
		turn = on(bind("esc", "back", "esc", "c"), o.turn).hinted("back")
	}
	return slices.Concat([]action{
		try, turn, dismiss, on(keyEvidence, func() { o.evidence, o.built = !o.evidence, nil }),
		on(keyEnter, func() { o.enter(entry) }).meaning("inspect it, or see all of it").hinted("inspect").
			unless(len(entry.Members) == 0 && entry.Opens == views.Nowhere, "There is no more to this."),
		apply.hinted("apply repair"),
		metric,
	}, others, o.memberActions(o.selection()))
}

func (o *overviewScreen) turn() { o.causes, o.built, o.cursor = !o.causes, nil, cursor{} }

// cause returns the cause under the cursor, or else the likely one, or nil.
func (o *overviewScreen) cause() *cause.Cause {
	causes, entry := o.analysis.Causes, o.entries[o.Cursor]
	if views.AboutCause(entry.Subject) {
		return &causes[entry.Index]
	}
	if at := slices.IndexFunc(causes, func(c cause.Cause) bool { return c.Likely }); at >= 0 && !o.causes {
		return &causes[at]
	}
	return nil
}

func (o *overviewScreen) enter(entry views.Entry) {
	if entry.Opens == views.ToCauses {
		o.turn()
		return
	}
	if entry.Opens == views.Nowhere {
		o.inspectAll(o.selection())
		return
	}
	o.tab = map[views.Destination]screenID{
		views.ToRepair: repairID, views.ToConflict: conflictID, views.ToProof: proofID, views.ToModel: modelID, views.ToWhere: whereID,
	}[entry.Opens]
	if (o.tab == conflictID || o.tab == proofID) && entry.Index != o.analysis.Current {
		o.showFinding(entry.Index)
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
		"This screen leads with the likely mistake, which has been tried on the whole model. Then it says which members clash and why, with conflicts of one pattern told once, and what would cure the model. Nothing you do here changes the model's file.",
	}
}
