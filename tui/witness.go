package tui

import (
	"context"
	"slices"

	"infeas/core/iis"
	"infeas/views"
)

// showWitness finds a plan that does without a member of the conflict on show: for the whole model if the member cures it.
func (f focus) showWitness() {
	k := f.chosen.owners[0]
	m, finding, options := f.analysis.Model, f.analysis.Finding(), iis.Options{Tolerance: f.config.Tolerance}
	f.jobs.start(searching, "finding a plan without it", func(ctx context.Context, _ courier) func() {
		remedy, _ := views.RemedyOf(finding, k)
		point := remedy.Point()
		whole := remedy.Cures && point != nil
		if !whole {
			point = iis.Witness(ctx, m, finding.Conflict, slices.Index(finding.Members, k), options)
		}
		if point == nil {
			return func() { f.tell("No plan without it was found, so it may not be needed.") }
		}
		witness := views.NewWitness(m, finding.Members, k, point, whole)
		return func() {
			f.present(len(witness.Columns), func(list views.List, size views.Size) []views.Line { return witness.Screen(f.facts, list, size) })
		}
	})
}
