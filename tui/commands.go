package tui

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/workspace"
	"infeas/views"
)

// focus is what a command acts on: the session, and the selection of the screen on show.
type focus struct {
	*session
	chosen selection
}

// command is a line of the table of commands.
type command struct {
	// keys are parted by blanks. The first is the one that the table of screens and the help know it by.
	keys string
	on   screenSet
	// when, if set, leaves the key to a later line unless it holds.
	when func(focus) bool
	// help is the line of the help, and hint the word on the bottom line. pair, if set, stands there in place of the key.
	help, hint, pair string
	// needs, if set, returns why the command cannot be done now, or "".
	needs need
	// urgent says that the command has its key even while that would stop a solve.
	urgent bool
	run    func(focus)
}

const (
	onPages    = onOverview | onCauses
	onLists    = onRepair | onModel
	onFiltered = onLists | onConflict
	onSteps    = onDeletion | onProof | onRay
	onRepairs  = onOverview | onRepair | onComparison | onPicture
	onMembers  = everywhere &^ onDeletion
)

// commands is the table of what the keys do once a model is open. The bottom line
// and the help follow from it. Among the lines that have a key, the first that applies wins.
var commands = []command{
	{keys: "t", on: onOverview, when: offersBound, help: "take the suggested bound", hint: "take", needs: upToDate, run: focus.takeOffer},
	{keys: "t", on: onPages, help: "try the cause as a what-if", hint: "try it", needs: all(aCause, upToDate), run: focus.tryCause},
	{keys: "c", on: onOverview, help: "all causes and possibilities", hint: "causes", needs: someCause, run: focus.openCauses},
	{keys: "D", on: onCauses, when: onDismissed, help: "restore the cause", hint: "restore", run: focus.restoreCause},
	{keys: "D", on: onPages, help: "dismiss the cause", hint: "dismiss", needs: all(aCause, upToDate), run: focus.dismissCause},
	{keys: "i", on: onPages, help: "show or hide the evidence", hint: "evidence", needs: someCause, run: focus.toggleEvidence},
	{keys: "enter", on: onPages, help: "inspect it, or see all of it", hint: "inspect", needs: moreToSee, run: focus.enterEntry},
	{keys: "esc c", on: onCauses, help: "back to the Overview", hint: "back", run: func(f focus) { f.causes = nil }},

	{keys: "w", on: onConflict, help: "watch the deletion filter", hint: "watch", needs: idleConflict, run: focus.watchDeletion},
	{keys: "t", on: onConflict, help: "take the suggested bound", hint: "take", needs: all(aRemedy, upToDate), run: focus.takeRemedy},
	{keys: "W", on: onConflict, help: "a plan without this member", hint: "without", needs: all(idleConflict, single), run: focus.showWitness},
	{keys: "]", on: onConflict, help: "next conflict", hint: "next", needs: aConflict, run: focus.nextConflict},
	{keys: "[", on: onConflict, help: "previous conflict", needs: aConflict, run: focus.previousConflict},
	{keys: "S", on: onConflict, help: "search for a smaller one", hint: "smaller", needs: idleConflict, run: focus.findSmaller},
	{keys: "F", on: onConflict, help: "which families conflict", hint: "families", needs: idleConflict, run: focus.findFamilies},
	{keys: "f", on: onConflict, help: "fold by family, or unfold", needs: aConflict, run: func(f focus) { f.conflict.refold() }},
	{keys: "enter", on: onConflict, when: onGroup, help: "open or close the family", hint: "open/close", run: func(f focus) { f.conflict.toggleGroup() }},
	{keys: "esc w", on: onDeletion, help: "stop watching", hint: "back", run: focus.stopWatching},

	{keys: "right l", on: onSteps, when: hasSteps, help: "one step on", hint: "step", pair: "←→", run: moveBy(1)},
	{keys: "left h", on: onSteps, when: hasSteps, help: "one step back", run: moveBy(-1)},
	{keys: "space", on: onSteps, when: func(f focus) bool { return f.playing }, help: "pause", hint: "pause", run: func(f focus) { f.playing = false }},
	{keys: "space", on: onSteps, when: hasSteps, help: "play, or pause", hint: "play", run: focus.play},
	{keys: "G end", on: onProof | onRay, when: hasSteps, help: "the whole sum", hint: "end", run: func(f focus) { f.screen().position().moveToEnd() }},

	{keys: "j down", on: onPicture, help: "shade one member's side", hint: "member", pair: "j/k", run: moveBy(1)},
	{keys: "X", on: onPicture, when: manyColumns, help: "choose the column across", hint: "columns", pair: "X/Y", run: pickAxis(across)},
	{keys: "X", on: onPicture, help: "choose the column across", needs: twoColumns, run: pickAxis(across)},
	{keys: "Y", on: onPicture, help: "choose the column upwards", needs: twoColumns, run: pickAxis(upwards)},
	{keys: "z", on: onPicture, help: "zoom in", hint: "zoom", pair: "z/Z", run: func(f focus) { f.picture.zoom(1) }},
	{keys: "Z", on: onPicture, help: "zoom out", run: func(f focus) { f.picture.zoom(-1) }},
	{keys: "left h H shift+left", on: onPicture, help: "look further left", run: func(f focus) { f.picture.pan(-1, 0) }},
	{keys: "right l L shift+right", on: onPicture, help: "look further right", run: func(f focus) { f.picture.pan(1, 0) }},
	{keys: "K shift+up", on: onPicture, help: "look further up", run: func(f focus) { f.picture.pan(0, 1) }},
	{keys: "J shift+down", on: onPicture, help: "look further down", run: func(f focus) { f.picture.pan(0, -1) }},
	{keys: "0", on: onPicture, help: "back to the first view", run: func(f focus) { f.picture.camera = views.Camera{} }},

	{keys: "right l", on: onWhere, help: "the next cell in trouble", hint: "cell", pair: "←→", needs: aMap, run: func(f focus) { f.where.step(true) }},
	{keys: "left h", on: onWhere, help: "the cell before", needs: aMap, run: func(f focus) { f.where.step(false) }},
	{keys: "enter", on: onWhere, help: "see the cell's rows", hint: "rows", needs: aMap, run: focus.inspectAll},
	{keys: "z", on: onWhere, help: "zoom in", hint: "zoom", needs: all(aMap, coarseCells), run: func(f focus) { f.where.chart.Zoom++ }},
	{keys: "Z", on: onWhere, help: "zoom out", hint: "out", needs: zoomedIn, run: func(f focus) { f.where.chart.Zoom-- }},

	{keys: "right l", on: onPlan, help: "the next cell", hint: "cell", pair: "←→", needs: aPlan, run: func(f focus) { f.plan.step(1) }},
	{keys: "left h", on: onPlan, help: "the cell before", needs: aPlan, run: func(f focus) { f.plan.step(-1) }},
	{keys: "enter", on: onPlan, help: "see the cell's columns", hint: "inspect", needs: selected, run: focus.inspectAll},

	{keys: "enter", on: onLists, when: onFamily, help: "open or close the family", hint: "open/close", run: func(f focus) { f.list().toggleFamily() }},
	{keys: "enter", on: onModel, help: "follow to its rows or columns", hint: "follow", needs: all(single, unvisited), run: focus.inspectAll},
	{keys: "enter", on: onMembers, help: "see its rows or columns", hint: "inspect", needs: single, run: focus.inspectAll},
	{keys: "f", on: onLists, help: "fold by family, or unfold", hint: "fold", needs: families, run: func(f focus) { f.list().refold() }},
	{keys: "left h", on: onLists, help: "edit the lower side only", hint: "side", pair: "←→", run: func(f focus) { f.list().turnSide(model.Lower) }},
	{keys: "right l", on: onLists, help: "edit the upper side only", run: func(f focus) { f.list().turnSide(model.Upper) }},
	{keys: "esc", on: onFiltered, when: filtering, urgent: true, hint: "clear filter", run: func(f focus) { f.narrowed().setFilter(filter{}) }},
	{keys: "esc backspace", on: onModel, when: onTrail, help: "back along the trail", hint: "back", run: focus.goBack},
	{keys: "d", on: onModel, help: "mark a row as a definition", hint: "define", needs: aRow, run: focus.toggleDefinition},

	{keys: "m", on: onRepairs | onWhere, help: "next metric", hint: "metric", run: focus.nextMetric},
	{keys: "a", on: onRepairs, help: "apply the whole repair", hint: "apply", needs: aRepair, run: focus.applyRepair},
	{keys: "A", on: onRepairs, help: "show me another repair", hint: "another", needs: all(aRepair, idleRepair), run: focus.another},
	{keys: "o", on: onRepairs, help: "objective: ignore/then/blend", run: focus.nextObjective},
	{keys: "N", on: onRepairs, help: "let no column go negative", run: focus.protectNonNegativity},
	{keys: "p", on: onRepairs, help: "presets, fairness, groups, rules", hint: "policy", run: focus.offerPolicy},
	{keys: "@", on: onRepairs | onPlan, help: "pin, compare or go back", hint: "pin", run: focus.offerScenarios},
	{keys: "v", on: onRepair | onComparison, help: "four metrics side by side", hint: "metrics", run: focus.toggleComparison},
	{keys: "esc", on: onComparison, hint: "back", run: focus.toggleComparison},

	{keys: "e", on: onMembers, help: "type a weight", hint: "weight", needs: selected, run: askSetting(workspace.Weight, "cost of a unit moved, never, or *10")},
	{keys: "!", on: onMembers, help: "type a priority", hint: "priority", needs: selected, run: askSetting(workspace.Priority, "0 is usual; higher gives way last")},
	{keys: "+ =", on: onMembers, help: "double the weight", hint: "×2, ÷2", pair: "+/-", needs: selected, run: scaleWeight("*2")},
	{keys: "- _", on: onMembers, help: "halve the weight", needs: selected, run: scaleWeight("*0.5")},
	{keys: "n", on: onMembers, help: "never move it, or allow it", hint: "never", needs: selected, run: onMovable(focus.toggleNever)},
	{keys: "c", on: onMembers, help: "cap how far it may move", hint: "cap", needs: selected, run: askSetting(workspace.Cap, "the most it may move: 5, 20% or inf")},
	{keys: "P", on: onMembers, help: "plot what its bound costs", hint: "price", needs: single, run: onMovable(focus.showPrice)},
	{keys: "b", on: onMembers, help: "what if: edit the bound", hint: "bound", needs: selected, run: focus.askBound},
	{keys: "B", on: onMembers, help: "what if: edit coefficients", run: focus.offerTerms},
	{keys: "x", on: onMembers, help: "what if: switch off, or on", hint: "off", needs: selected, run: focus.toggleOff},

	{keys: "tab", on: everywhere, help: "next screen, or press its digit", hint: "next", run: turnTab(1)},
	{keys: "shift+tab", on: everywhere, help: "previous screen", run: turnTab(-1)},
	{keys: "/", on: everywhere, help: "filter by label or name", hint: "filter", run: focus.askFilter},
	{keys: "y", on: everywhere, help: "show and copy the exact name", hint: "name", needs: selected, run: focus.copyName},
	{keys: "u", on: everywhere, help: "undo", hint: "undo", run: func(f focus) { f.travel("Undid", "undo", f.work.Undo) }},
	{keys: "U ctrl+r", on: everywhere, help: "redo", run: func(f focus) { f.travel("Redid", "redo", f.work.Redo) }},
	{keys: "s ctrl+s", on: everywhere, help: "save the workspace", run: func(f focus) { f.save(func() {}) }},
	{keys: "E", on: everywhere, help: "export a page, plan or model", hint: "export", needs: idleExport, run: focus.offerExports},
	{keys: "I", on: everywhere, help: "import weights or a workspace", run: focus.offerImports},
	{keys: "V", on: everywhere, when: hasSources, help: "edit the source at this line", hint: "source", needs: aStatement, run: focus.editSource},
	{keys: "C", on: everywhere, when: hasManySolves, help: "choose another solve", hint: "solves", run: focus.chooseSolve},
	{keys: "r", on: everywhere, when: focus.isScript, help: "run the script again", hint: "run again", run: focus.runScript},
	{keys: "r", on: everywhere, help: "reload the file, keep edits", needs: aFile, run: func(f focus) { f.reload(false) }},
	{keys: "R", on: everywhere, help: "run stopped work again", run: focus.rerun},
	{keys: "O", on: everywhere, help: "open another model", run: focus.browse},
}

// everyScreenHints end the bottom line of every screen.
const everyScreenHints = " tab / y esc"

// actions binds the commands that apply now: those of the screen on show, and those that work everywhere.
func (s *session) actions() (here, elsewhere []action) {
	entry, f := s.front(), focus{s, s.screen().selection()}
	hinted := strings.Fields(entry.hints + everyScreenHints)
	for _, c := range commands {
		if c.on&entry.id == 0 || (c.when != nil && !c.when(f)) {
			continue
		}
		a := on(c.keys, func() { c.run(f) }).meaning(c.help)
		if a.urgent = c.urgent; c.needs != nil {
			a.refusal = c.needs(f)
		}
		if at := slices.Index(hinted, a.keys[0]); at >= 0 && c.hint != "" {
			a = a.hintedAs(cmp.Or(c.pair, a.shown()), c.hint)
			a.rank = at - len(hinted) // before the hints for help and quitting
		}
		if c.on == everywhere {
			elsewhere = append(elsewhere, a)
		} else {
			here = append(here, a)
		}
	}
	// Tabs and metrics are named on the screen itself, so they need no help.
	ids, _ := tabs()
	for at, id := range ids {
		elsewhere = append(elsewhere, on(strconv.Itoa(at+1), func() { s.tab = id }))
	}
	for _, metric := range relax.Metrics() {
		elsewhere = append(elsewhere, on(views.MetricKey(metric), func() { s.setMetric(metric) }))
	}
	return here, elsewhere
}

func moveBy(places int) func(focus) { return func(f focus) { f.screen().position().moveBy(places) } }

func turnTab(by int) func(focus) {
	return func(f focus) {
		ids, _ := tabs()
		f.tab = ids[(slices.Index(ids, f.tab)+by+len(ids))%len(ids)]
	}
}
