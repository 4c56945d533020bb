package tui

import (
	"infeas/core/relax"
	"infeas/internal/text"
)

func (s *session) setMetric(metric relax.Metric) {
	s.work.SetMetric(metric)
	s.follow()
}

// noRepair says why there is no repair to act on, or returns "".
func (s *session) noRepair() string {
	switch shown := s.repairs.shown; {
	case shown == nil || shown.Outdated:
		return "the repair is still being worked out"
	case shown.Repair == nil:
		return "there is no repair"
	case len(shown.Repair.Moves) == 0:
		return "nothing needs to move"
	}
	return ""
}

func (s *session) nextMetric() { s.setMetric((s.work.Metric() + 1) % (relax.Count + 1)) }

func (s *session) applyRepair() {
	repair := s.repairs.shown.Repair
	s.edit(func() { s.work.ApplyRepair(repair) })
	s.confirm("Moved " + text.Counted(len(repair.Moves), "bound") + " as a what-if. u undoes it, E exports the model.")
}

func (s *session) protectNonNegativity() {
	s.edit(func() { s.work.ApplyPreset(relax.ProtectNonNegativity) })
	s.tell("No column may go below 0 now. u undoes it.")
}

func (s *session) toggleComparison() {
	if s.comparison != nil {
		s.comparison = nil
		s.jobs.drop(comparing)
	} else if s.comparison = (&comparisonScreen{}); !s.jobs.running(repairing) {
		s.compare()
	}
}

func (s *session) nextObjective() {
	next := (s.work.Objective() + 1) % (relax.Blend + 1)
	s.edit(func() { s.work.SetObjective(next) })
	s.tell([...]string{
		relax.Ignore: "ignore: the model's objective plays no part.",
		relax.Then:   "then: the best objective among the cheapest repairs.",
		relax.Blend:  "blend: the objective and the penalty together, as in goal programming.",
	}[next])
}
