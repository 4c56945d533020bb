package tui

import (
	"slices"

	"infeas/core/cause"
	"infeas/core/explain"
	"infeas/internal/text"
)

// tryCause makes the edits of a cause as one what-if.
func (s *session) tryCause(c *cause.Cause) {
	if err := s.work.ApplyCause(*c); err != nil {
		s.fail(err)
		return
	}
	s.edit(func() {})
	s.overview().causes = false
	s.tell("Made " + text.Counted(len(c.Edits), "edit") + " as a what-if. u undoes it, E exports the model.")
}

// dismiss takes a cause off the Overview and out of the report, for as long as the same sentence describes it.
func (s *session) dismissCause(c *cause.Cause) {
	s.setDismissed(append(slices.Clip(s.dismissed), explain.Summary(s.analysis.Diagnosis, *c)))
	s.tell("Dismissed. It stays at the end of the causes (c), where D restores it.")
}

func (s *session) restoreCause(summary string) {
	s.setDismissed(slices.DeleteFunc(slices.Clone(s.dismissed), func(other string) bool { return other == summary }))
	s.tell("Restored.")
}

func (s *session) setDismissed(summaries []string) {
	s.dismissed = summaries
	s.inquiry.dismissed.Store(&summaries)
	s.catchUp()
}

func (s *session) overview() *overviewScreen { return s.screens[overviewID].(*overviewScreen) }
