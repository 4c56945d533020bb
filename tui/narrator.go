package tui

import (
	"sync"
	"sync/atomic"

	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/views"
)

// narrator has each state of an analysis put into words. On a large conflict
// that takes longer than a frame, so it is for jobs to call.
type narrator struct {
	steps   *diagnose.Analysis
	wording *explain.Wording
	options explain.Options
	latest  atomic.Pointer[views.Story]
	// dismissed holds the summaries of the causes to leave out. Each change makes a new list.
	dismissed atomic.Pointer[[]string]
	// unfinished says that the steps were cut short. The diagnosis cannot tell: it also counts the side jobs that an edit replaced.
	unfinished atomic.Bool

	mutex sync.Mutex
	// told is what latest was made from.
	told storySource
}

// storySource is all that a story depends on.
type storySource struct {
	diagnosis  *diagnose.Diagnosis
	dismissed  *[]string
	unfinished bool
}

func (n *narrator) source() storySource {
	return storySource{n.steps.Diagnosis(), n.dismissed.Load(), n.unfinished.Load()}
}

// narrate brings latest up to date.
func (n *narrator) narrate() {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	if now := n.source(); now != n.told {
		d := *now.diagnosis
		d.Stopped = now.unfinished
		n.latest.Store(views.Tell(&d, n.wording, n.options, *now.dismissed))
		n.told = now
	}
}
