package tui

import (
	"context"
	"slices"

	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/core/iis"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/views"
)

// repairs is what is known about repairing the model.
type repairs struct {
	// shown is on screen, and before is what was shown before the last edit.
	shown, before *views.Outcome
	// byMetric holds the best repair under each metric, outdated by any other edit.
	byMetric views.Repairs
	// seen lists the best repair and the alternatives shown since.
	seen      []*relax.Repair
	everMoved map[model.Member]bool
	solver    *warmSolver
	// waiting says that the first repair waits for the verdict or the cause, which it starts from.
	waiting bool
	// known is the repair that the cures amount to, under the present weights.
	known *views.Outcome
	// pinned holds the repairs that were pinned since the model was read, by their names.
	pinned map[string]views.Outcome
}

// warmSolver keeps a basis from one repairing job to the next. Those never overlap.
type warmSolver struct{ session *relax.Session }

func (w *warmSolver) solve(ctx context.Context, m *model.Model, options relax.Options) relax.Result {
	// The session is kept only if Solve returns, so that a panic leaves no broken one behind.
	session := w.session
	if w.session = nil; session == nil {
		session = relax.NewSession()
	}
	result := session.Solve(ctx, m, options)
	w.session = session
	return result
}

func (s *session) relaxOptions() relax.Options {
	options := s.work.RelaxOptions()
	options.Tolerance = s.config.Tolerance
	return options
}

// repair returns the repair on show, or nil.
func (r *repairs) repair() *relax.Repair {
	if r.shown == nil {
		return nil
	}
	return r.shown.Repair
}

// blocked returns the conflict that leaves no repair, or nil.
func (r *repairs) blocked() *iis.Conflict {
	if r.shown == nil {
		return nil
	}
	return r.shown.Conflict
}

// forgetRepairs marks every repair as outdated.
func (s *session) forgetRepairs() {
	s.jobs.drop(comparing)
	for _, outcome := range s.repairs.byMetric {
		if outcome != nil {
			outcome.Outdated = true
		}
	}
}

// outcomeOf has a repair put into words, or else the conflict that leaves none.
func (s *session) outcomeOf(rank int) func(context.Context, relax.Result) *views.Outcome {
	asked := relax.Options{Fair: s.work.Fair(), Relative: s.work.Relative()}
	words, names, tolerance := s.inquiry.wording, s.catalogue.labels, s.config.Tolerance
	return func(ctx context.Context, result relax.Result) *views.Outcome {
		outcome := views.TellRepair(result, asked, rank, words)
		if result.Conflict != nil {
			outcome.Blocked = new(explain.NewWording(result.Widest, names).Explain(diagnose.Examine(ctx, result.Widest, *result.Conflict, tolerance)))
		}
		return outcome
	}
}

func finished(o *views.Outcome) bool { return o != nil && !o.Outdated && !o.Stopped }

// repair finds the best repair under the workspace's metric, from the last basis.
func (s *session) repair() {
	r, metric := &s.repairs, s.work.Metric()
	s.setAside()
	s.jobs.drop(protecting, seeding)
	r.known = nil
	if known := r.byMetric[metric]; finished(known) {
		s.jobs.drop(repairing)
		s.showBest(metric, known)
		return
	}
	// An integer verdict may take longer than a repair, and has no basis to offer.
	if r.waiting = r.shown == nil && !s.work.Model().Discrete() && s.inquiry.steps.Diagnosis().Verdict == nil; !r.waiting {
		s.startRepair()
	}
}

// releaseRepair starts the first repair, if it is still waiting.
func (s *session) releaseRepair() {
	if s.repairs.waiting {
		s.startRepair()
	}
}

func (s *session) startRepair() {
	m, options := s.work.Model(), s.inquiry.steps.RepairOptions()
	solver, tell := s.repairs.solver, s.outcomeOf(0)
	s.repairs.waiting = false
	s.jobs.start(repairing, "repairing", func(ctx context.Context, out courier) func() {
		options.Improved = func(better *relax.Repair) {
			draft := tell(ctx, relax.Result{Repair: better})
			draft.Improving = true
			out.postDraft(func() { s.showRepair(draft) })
		}
		outcome := tell(ctx, solver.solve(ctx, m, options))
		return func() { s.showBest(options.Metric, outcome) }
	})
}

// repairFromCures makes a repair of the known cures, to stand in while the search has none as cheap.
// The search itself goes on undisturbed, so that its result does not depend on when the cures came.
func (s *session) repairFromCures() {
	m, options := s.work.Model(), s.inquiry.steps.RepairOptions()
	if !s.jobs.running(repairing) || len(options.Starts) == 0 || options.Objective == relax.Blend || s.inquiry.stopped {
		return
	}
	tell := s.outcomeOf(0)
	options.MaxWork = 1
	s.jobs.start(seeding, "pricing the cures", func(ctx context.Context, _ courier) func() {
		known := tell(ctx, relax.Solve(ctx, m, options))
		return func() {
			if s.repairs.known = known; known.Repair == nil {
				return
			}
			if shown := s.repairs.shown; shown == nil || shown.Outdated {
				s.showRepair(&views.Outcome{Improving: true})
			} else {
				s.showRepair(shown)
			}
		}
	}).extra = true
}

// orKnown returns an unfinished outcome with the repair from the cures in place of its own, if that is cheaper.
func (r *repairs) orKnown(o *views.Outcome) *views.Outcome {
	if r.known == nil || r.known.Repair == nil || o.Rank > 0 || (!o.Improving && !o.Stopped) {
		return o
	}
	if o.Repair != nil && o.Repair.Value <= r.known.Repair.Value {
		return o
	}
	better, repair := *r.known, *r.known.Repair
	if o.Repair != nil {
		repair.LowerBound = max(repair.LowerBound, o.Repair.LowerBound)
	}
	better.Repair, better.Improving, better.Stopped, better.Note = &repair, o.Improving, o.Stopped, o.Note
	return &better
}

// setAside marks the repair on show as outdated. The next one is compared with it.
func (s *session) setAside() {
	if shown := s.repairs.shown; shown != nil {
		outdated := *shown
		outdated.Outdated, outdated.Improving = true, false
		s.repairs.shown = &outdated
	}
}

func (s *session) showBest(metric relax.Metric, outcome *views.Outcome) {
	s.repairs.byMetric[metric], s.repairs.seen = outcome, nil
	s.showRepair(outcome)
	if steps := s.inquiry.steps; !outcome.Stopped {
		s.step(protecting, "repairing with nothing negative", func(ctx context.Context) {
			if ctx.Err() == nil {
				steps.AdoptRepair(ctx, outcome.Result)
				steps.FindNonNegativeRepair(ctx)
			}
		}, nil).extra = true
	}
	if s.comparison != nil && !outcome.Stopped {
		s.compare()
	}
}

func (s *session) showRepair(outcome *views.Outcome) {
	r := &s.repairs
	if r.shown != nil && r.shown.Outdated {
		r.before = r.shown
	}
	outcome = r.orKnown(outcome)
	if r.shown = outcome; outcome.Repair != nil && !outcome.Improving {
		for _, move := range outcome.Repair.Moves {
			r.everMoved[move.Member] = true
		}
	}
	s.refresh()
}

// compare works out the repairs under the other metrics, one after another.
func (s *session) compare() {
	m, options := s.work.Model(), s.relaxOptions()
	missing := slices.DeleteFunc(relax.Metrics(), func(metric relax.Metric) bool {
		return metric == options.Metric || finished(s.repairs.byMetric[metric])
	})
	if len(missing) == 0 {
		return
	}
	tell := s.outcomeOf(0)
	s.jobs.start(comparing, "comparing the metrics", func(ctx context.Context, out courier) func() {
		for _, metric := range missing {
			if options.Metric = metric; ctx.Err() != nil {
				break
			}
			outcome := tell(ctx, relax.Solve(ctx, m, options))
			out.post(func() {
				s.repairs.byMetric[metric] = outcome
				s.refresh()
			})
		}
		return func() {}
	})
}

// another finds the next best repair of another kind. After the last comes the best again.
func (s *session) another() {
	r, m, options := &s.repairs, s.work.Model(), s.relaxOptions()
	options.KindOf = s.work.KindOf()
	seen := append(slices.Clip(r.seen), r.shown.Repair)
	tell := s.outcomeOf(len(seen))
	s.jobs.start(repairing, "finding another repair", func(ctx context.Context, _ courier) func() {
		result := tell(ctx, relax.Another(ctx, m, options, seen))
		return func() {
			switch {
			case result.Repair != nil:
				s.setAside()
				r.seen = seen
				s.showRepair(result)
			case result.Stopped:
				s.tell("Stopped before another repair was found.")
			default:
				s.repair()
				s.tell(result.Note + " This is the best one again.")
			}
		}
	})
}
