package tui

import (
	"infeas/core/model"
	"infeas/views"
)

// need returns why a command cannot be done now, or "".
type need func(focus) string

// require makes a need of a condition, and the reason to give where it fails.
func require(reason string, holds func(focus) bool) need {
	return func(f focus) string {
		if holds(f) {
			return ""
		}
		return reason
	}
}

func all(needs ...need) need {
	return func(f focus) string {
		for _, check := range needs {
			if reason := check(f); reason != "" {
				return reason
			}
		}
		return ""
	}
}

// What the commands need.
var (
	selected = require("Move to a row or a column first.", func(f focus) bool { return len(f.chosen.owners) > 0 })
	single   = require("Move to one row or column first.", func(f focus) bool { return f.chosen.single() })
	aRow     = require("Move to an equality row first.", func(f focus) bool { return f.chosen.single() && f.chosen.owners[0].Kind == model.KindRow })
	upToDate = require("That is outdated. Its successor is being worked out.", func(f focus) bool { return !f.analysis.Outdated })

	someCause = require("No cause was found.", func(f focus) bool { return len(f.analysis.Causes)+len(f.analysis.Dismissed) > 0 })
	aCause    = all(someCause, require("No cause is likely. Move to a possibility first; c lists them.", func(f focus) bool { return f.page().cause() != nil }))
	moreToSee = require("There is no more to this.", func(f focus) bool { return len(f.chosen.owners) > 0 || f.page().entry().Opens != views.Nowhere })

	aConflict    = require("There is no conflict on show.", func(f focus) bool { return f.analysis.Finding() != nil })
	idleConflict = all(aConflict,
		require("The conflict is still being worked out.", func(f focus) bool { return !f.analysis.Outdated && !f.analysis.Finding().Shrinking }),
		require("Another search is running; esc stops it.", func(f focus) bool { return !f.jobs.running(searching) }))
	aRemedy = require("No bound is suggested here.", func(f focus) bool {
		_, known := f.conflict.suggestion()
		return known
	})

	idleRepair = require("Not now: a repair is still being worked out.", func(f focus) bool { return !f.jobs.running(repairing) })
	idleExport = require("The last export is still being written.", func(f focus) bool { return !f.jobs.running(exporting) })
	aFile      = require("Standard input cannot be read again.", func(f focus) bool { return f.source != standardInput })
	families   = require("No two names here belong to one family.", func(f focus) bool { return len(f.catalogue.familyNames) < f.catalogue.size() })
	unvisited  = require("Its neighbours are listed below it.", func(f focus) bool { return !f.browser.here().isAbout(f.chosen.owners[0]) })
	twoColumns = require("The model has no other column.", func(f focus) bool { return len(f.work.Original().Columns) > 1 })

	aPlan      = require("There is no plan on show.", func(f focus) bool { return f.plan.Count > 0 })
	aStatement = require("Move to a row or a column first.", func(f focus) bool { return f.statement() != nil })

	aMap        = require("There is no trouble to map.", func(f focus) bool { return f.where.Count > 0 })
	coarseCells = require("Each cell holds one value already.", func(f focus) bool { return f.where.chart.CanZoom() })
	zoomedIn    = require("The whole axis is in sight.", func(f focus) bool { return f.where.chart.Zoom > 0 })
)

func aRepair(f focus) string {
	if reason := f.noRepair(); reason != "" {
		return "Not now: " + reason + "."
	}
	return ""
}

// The conditions under which a line of the table of commands applies.

func hasSources(f focus) bool    { return f.script != nil }
func hasManySolves(f focus) bool { return f.isScript() && f.which != "" }
func offersBound(f focus) bool   { return f.overview.entry().Offers }
func onDismissed(f focus) bool   { return f.causes.entry().Dismissed != "" }
func onGroup(f focus) bool       { return f.chosen.group != nil }
func onFamily(f focus) bool {
	return f.chosen.line != nil || onGroup(f) && f.chosen.group.Family != nil
}
func onTrail(f focus) bool     { return len(f.browser.trail) > 1 }
func filtering(f focus) bool   { return f.narrowed().currentFilter().active() }
func manyColumns(f focus) bool { return len(f.work.Original().Columns) > 2 }
func hasSteps(f focus) bool    { return f.front().id != onProof || f.proof.steps != nil }
