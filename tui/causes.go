package tui

import (
	"slices"

	"infeas/core/explain"
	"infeas/internal/text"
)

func (s *session) openCauses() { s.causes = &causesScreen{} }

// tryCause makes the edits of the cursor's cause as one what-if, and shows the Overview of the result.
func (s *session) tryCause() {
	c := s.page().cause()
	if err := s.work.ApplyCause(*c); err != nil {
		s.fail(err)
		return
	}
	s.causes = nil
	s.edit(func() {})
	s.tell("Made " + text.Counted(len(c.Edits), "edit") + " as a what-if. u undoes it, E exports the model.")
}

// toggleEvidence goes on to the causes if the Overview has none to show the evidence for.
func (s *session) toggleEvidence() {
	if s.evidence = !s.evidence; s.causes == nil && s.overview.cause() == nil {
		s.evidence = true
		s.openCauses()
	}
	s.refresh()
}

// dismissCause takes a cause off the Overview and out of the report, for as long as the same sentence describes it.
func (s *session) dismissCause() {
	s.setDismissed(append(slices.Clip(s.dismissed), explain.Summary(s.analysis.Diagnosis, *s.page().cause())))
	s.tell("Dismissed. It stays at the end of the causes (c), where D restores it.")
}

func (s *session) restoreCause() {
	s.setDismissed(slices.DeleteFunc(slices.Clone(s.dismissed), func(summary string) bool { return summary == s.causes.entry().Dismissed }))
	s.tell("Restored.")
}

func (s *session) setDismissed(summaries []string) {
	s.dismissed = summaries
	s.inquiry.dismissed.Store(&summaries)
	s.catchUp()
}
