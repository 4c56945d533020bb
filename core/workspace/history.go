package workspace

import (
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
)

// mostRemembered bounds the changed values that the history keeps, at 12 bytes
// each. Past it, the oldest steps are forgotten.
const mostRemembered = 1 << 23

// step is one edit. For each slot that it changed it holds the other value: the old
// one while it is done, and the new one once it is undone. So undo and redo both swap.
type step struct {
	serial int
	what   string
	mode   mode
	// suggested says that the analysis worked the edit out.
	suggested bool
	changes   [layerCount]change
}

type change struct {
	slots  []int32
	values []float64
}

func (s *step) size() int {
	return lists.Sum(s.changes[:], func(c change) int { return len(c.slots) })
}

type history struct {
	done, undone []*step
	open         *step // while a batch runs
	// A state is known by the serial of the step that led to it.
	latest, oldest, saved int
}

func (h *history) current() int {
	if len(h.done) == 0 {
		return h.oldest
	}
	return h.done[len(h.done)-1].serial
}

func (h *history) push(s *step) {
	h.latest++
	s.serial = h.latest
	h.done, h.undone = append(h.done, s), nil
	remembered := s.size()
	for i := len(h.done) - 2; i >= 0; i-- {
		if remembered += h.done[i].size(); remembered > mostRemembered {
			h.oldest = h.done[i].serial
			h.done = slices.Delete(h.done, 0, i+1)
			return
		}
	}
}

// Batch makes one step, called what, of all the edits that change makes.
// If they change nothing, there is no step.
func (w *Workspace) Batch(what string, change func()) {
	if w.history.open != nil {
		change()
		return
	}
	s := &step{what: what, mode: w.mode}
	w.history.open = s
	change()
	w.history.open = nil
	if s.size() > 0 || s.mode != w.mode {
		w.history.push(s)
	}
}

// set changes one member's value in one layer, as part of the open batch.
func (w *Workspace) set(id layerID, k model.Member, value float64) {
	w.setSlot(id, slotOf(w.original, k), value)
}

func (w *Workspace) setSlot(id layerID, slot int32, value float64) {
	if !same(w.layers[id].at(slot), value) {
		c := &w.history.open.changes[id]
		c.slots, c.values = append(c.slots, slot), append(c.values, w.layers[id].swap(slot, value))
		w.outdate(id)
	}
}

// clear blanks some layers, as part of the open batch.
func (w *Workspace) clear(ids ...layerID) {
	for _, id := range ids {
		for slot := range w.layers[id].all() {
			w.setSlot(id, slot, blanks[id])
		}
	}
}

// cross undoes a step that is done, or redoes one that is undone. A step may
// change a slot twice, so each call swaps in the opposite order to the last.
func (w *Workspace) cross(s *step) {
	w.mode, s.mode = s.mode, w.mode
	for id, c := range s.changes {
		slices.Reverse(c.slots)
		slices.Reverse(c.values)
		for i, slot := range c.slots {
			c.values[i] = w.layers[id].swap(slot, c.values[i])
			w.outdate(layerID(id))
		}
	}
}

func (w *Workspace) travel(from, to *[]*step) (what string, ok bool) {
	if len(*from) == 0 {
		return "", false
	}
	s := (*from)[len(*from)-1]
	*from, *to = (*from)[:len(*from)-1], append(*to, s)
	w.cross(s)
	return s.what, true
}

// Undo takes back the last edit and says what it was, as in "weight of packing".
func (w *Workspace) Undo() (what string, ok bool) {
	return w.travel(&w.history.done, &w.history.undone)
}

// Redo makes the edit that was last undone again, and says what it was.
func (w *Workspace) Redo() (what string, ok bool) {
	return w.travel(&w.history.undone, &w.history.done)
}

// Dirty reports whether there are edits that were neither loaded nor saved.
func (w *Workspace) Dirty() bool { return w.history.current() != w.history.saved }

// ClearHistory makes the present state the starting point: there is nothing
// to undo or redo, and the workspace is not dirty.
func (w *Workspace) ClearHistory() { w.history = history{} }
