package tui

import (
	"os"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"infeas/core/model"
)

// version is an earlier state of the model that was feasible.
type version struct {
	model *model.Model
	// name follows "since", as in "since old.mps".
	name string
}

// stamp tells one state of a file from the next. It is zero for a source that is no file.
type stamp struct{ size, modified int64 }

// stampOf sums the stamps of a script's files.
func (c Config) stampOf(source string) (sum stamp) {
	paths := []string{source}
	if c.Script != nil && source == c.Source {
		paths = c.Script.Files()
	}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			sum = stamp{sum.size + info.Size(), sum.modified + info.ModTime().UnixNano()}
		}
	}
	return sum
}

type pollMsg struct{}

const pollInterval = 500 * time.Millisecond

func (a *app) nextPoll() tea.Cmd {
	if !a.config.Watch {
		return nil
	}
	return tea.Tick(pollInterval, func(time.Time) tea.Msg { return pollMsg{} })
}

// poll reads the file again if it has changed, and has then stayed the same for
// one interval, so that its writer is likely to be done. It waits for a prompt to close.
func (s *session) poll() {
	now, before := s.config.stampOf(s.source), s.polled
	if s.polled = now; now != before || now == s.tried || s.away || s.overlay != nil || s.picker != nil || s.jobs.running(loading) {
		return
	}
	if s.tried = now; now == (stamp{}) {
		s.warn(s.fileName() + " is gone. The model as it was stays open until the file is back.")
		return
	}
	s.reload(true)
}

// cutShort ends the reader's warning about a file that lacks its closing keyword.
const cutShort = "may be cut short"

// seemsHalfWritten reports whether a new version changed while it was read, or lacks the closing keyword that an earlier one had.
func (s *session) seemsHalfWritten(next loaded) bool {
	return next.stamp != s.config.stampOf(s.source) || (s.everEnded && !next.ended)
}

// lastFeasible returns the version that the next one of the file is compared with. A version
// without its closing keyword may be feasible only for lack of rows, unless no version has one.
func (s *session) lastFeasible(next loaded) version {
	if !s.config.Watch || !s.feasibleAsRead || (!s.ended && (s.everEnded || next.ended)) {
		return s.earlier
	}
	return version{s.work.Original(), "the version of " + time.Unix(0, s.stamp.modified).Format(time.TimeOnly)}
}
