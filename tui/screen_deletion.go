package tui

import (
	"context"
	"slices"

	"infeas/core/iis"
	"infeas/core/model"
	"infeas/internal/member"
	"infeas/views"
)

var deletionIdea = []string{
	"The deletion filter starts from members that cannot all hold, and tries each once. If the rest is still infeasible without it, it goes for good. If the rest turns feasible, it is needed and goes back.",
	"What remains is irreducible, because each member was needed even when more of the others were there.",
}

const (
	// mostWatched is the most members of a model that is watched whole.
	mostWatched = 60
	// bystanders is how many neighbours join the conflict of a larger model.
	bystanders = 10
)

// deletionScreen shows a run of the plain deletion filter. Its cursor counts the steps taken.
type deletionScreen struct {
	base
	run views.Watch
}

func (d *deletionScreen) update(sc scene)      { d.run.Facts, d.run.Playing = sc.facts, sc.playing }
func (d *deletionScreen) selection() selection { return selectAt(d.run.Members, d.Cursor-1) }

func (d *deletionScreen) view(size views.Size) []views.Line { return d.run.Screen(d.List, size) }

func (s *session) stopWatching() {
	s.jobs.drop(watching)
	s.deletion = nil
}

// watchDeletion solves the steps in the background, ahead of the user.
func (s *session) watchDeletion() {
	m := s.analysis.Model
	s.deletion = &deletionScreen{run: views.Watch{Story: s.analysis.Story, Members: m.Members()}}
	w := &s.deletion.run
	if w.Whole = len(w.Members) <= mostWatched; !w.Whole {
		w.Members = s.catalogue.withNeighbours(m, s.analysis.Finding().Members)
	}
	s.deletion.resize(len(w.Members) + 2)
	members := w.Members
	s.jobs.start(watching, "running the deletion filter", func(ctx context.Context, out courier) func() {
		columns := m.Subset(members).Columns
		for step := range iis.Filter(ctx, m, members, iis.Options{Tolerance: s.config.Tolerance}) {
			if ctx.Err() != nil {
				break
			}
			trial := views.NewTrial(m, step, columns)
			out.post(func() { w.Trials = append(w.Trials, trial) })
		}
		return func() {}
	}).extra = true
}

// withNeighbours adds to a conflict some members of rows that share a column with it.
func (c *catalogue) withNeighbours(m *model.Model, conflict []model.Member) []model.Member {
	members := slices.Clone(conflict)
	for _, j := range m.Subset(conflict).Columns {
		for _, k := range member.Bounds(model.KindRow, c.rowsOf[j]...) {
			if extra := members[len(conflict):]; len(extra) < bystanders && m.Has(k) && !member.Among(conflict, k) && !slices.Contains(extra, k) {
				members = append(members, k)
			}
		}
	}
	slices.SortFunc(members, model.Member.Compare)
	return members
}
