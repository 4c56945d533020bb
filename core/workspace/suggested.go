package workspace

import (
	"math"
	"slices"

	"infeas/core/model"
)

// A suggestion is a what-if edit that the analysis worked out: a cause, a cure or a repair.
// Its numbers fit one version of the model, so it must not be carried to the next.

// whatIfLayers are the layers that change the model itself.
var whatIfLayers = []layerID{bounds, switchedOff, coefficients, reversed}

// suggest is [Workspace.Batch] for a suggestion.
func (w *Workspace) suggest(what string, change func()) {
	w.Batch(what, func() {
		w.history.open.suggested = true
		change()
	})
}

// ApplyCure moves a bound to where the analysis suggests, or switches the member off if that is NaN.
func (w *Workspace) ApplyCure(k model.Member, bound float64) {
	w.suggest("taking the suggestion for "+w.describe([]model.Member{k}), func() {
		if math.IsNaN(bound) {
			w.SetOff([]model.Member{k}, true)
		} else {
			w.SetBound([]model.Member{k}, bound)
		}
	})
}

// WithdrawSuggestions takes back every cause, cure and repair that was applied, and counts them.
// The other edits stay, even those made later to the same bounds.
func (w *Workspace) WithdrawSuggestions() (count int) {
	h := &w.history
	for ; len(h.done) > 0 && h.done[len(h.done)-1].suggested; count++ {
		w.Undo() // so that a workspace with no other edit is not left dirty
	}
	var retyped [layerCount]map[int32]bool
	w.Batch("withdrawing the suggestions", func() {
		for _, s := range slices.Backward(h.done) {
			if s.suggested {
				count++
			}
			for _, id := range whatIfLayers {
				if retyped[id] == nil {
					retyped[id] = map[int32]bool{}
				}
				for at, slot := range slices.Backward(s.changes[id].slots) {
					if !s.suggested {
						retyped[id][slot] = true
					} else if !retyped[id][slot] {
						w.setSlot(id, slot, s.changes[id].values[at])
					}
				}
			}
		}
	})
	return count
}

// RecordWhatIfs makes the what-if edits of a workspace that has no history one step, which can be undone.
func (w *Workspace) RecordWhatIfs(what string) {
	s, dirty := &step{what: what, mode: w.mode}, w.Dirty()
	for _, id := range whatIfLayers {
		c := &s.changes[id]
		for slot := range w.layers[id].all() {
			c.slots, c.values = append(c.slots, slot), append(c.values, blanks[id])
		}
	}
	if s.size() == 0 {
		return
	}
	if w.history.push(s); !dirty {
		w.history.saved = w.history.current()
	}
}
