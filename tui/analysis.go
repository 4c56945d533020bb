package tui

import (
	"context"
	"slices"

	"infeas/core/explain"
	"infeas/core/farkas"
	"infeas/core/iis"
	"infeas/core/model"
	"infeas/core/solve"
	"infeas/internal/text"
	"infeas/views"
)

// conflictBatch is how many conflicts one search looks for.
const conflictBatch = 10

// analyse decides the model as it now stands, and goes on to its conflicts or
// its optimum. The old analysis stays on show, outdated, until the verdict.
func (s *session) analyse() {
	s.jobs.drop(searching, watching, optimising, remedying, proving)
	m := s.work.Model()
	s.analysed, s.analysis.Outdated = m, s.analysis.Verdict != nil
	s.jobs.start(analysing, "deciding", func(ctx context.Context, _ courier) func() {
		verdict := farkas.Decide(ctx, m, farkas.Options{Tolerance: s.config.Tolerance})
		stopped := ctx.Err() != nil
		return func() {
			s.analysis = &views.Analysis{Model: m, Verdict: &verdict}
			switch {
			case stopped:
			case verdict.Status == model.Infeasible:
				s.findSeparate()
			case verdict.Status == model.Feasible:
				s.optimise()
			}
			s.refresh()
		}
	})
}

func (s *session) optimise() {
	a := s.analysis
	m, options := a.Model, solve.Options{Tolerance: s.config.Tolerance, Start: a.Verdict.Point}
	s.jobs.start(optimising, "optimising", func(ctx context.Context, _ courier) func() {
		best := solve.Solve(ctx, m, options)
		return func() {
			a.Optimum = &best
			s.refresh()
		}
	}).extra = true
}

// searchOptions returns a snapshot of what every search for conflicts needs.
func (s *session) searchOptions() iis.Options {
	options := iis.Options{Tolerance: s.config.Tolerance, From: s.analysis.Verdict}
	if weights := s.work.RelaxOptions().Weights; weights != nil {
		options.Protected = func(k model.Member) bool { return k.Side.IsBound() && weights.At(k) < 0 }
	}
	return options
}

// explained puts a conflict into words, or after a stop into as many as come at once.
func (c *catalogue) explained(ctx context.Context, m *model.Model, conflict iis.Conflict) *views.Finding {
	if words, ok := unlessStopped(ctx, func() explain.Explanation { return explain.Conflict(m, c.families, conflict) }); ok {
		return &views.Finding{Conflict: conflict, Explanation: words}
	}
	return c.listed(conflict)
}

// listed is a finding with next to no words.
func (c *catalogue) listed(conflict iis.Conflict) *views.Finding {
	words := []string{"These members cannot all hold."}
	if !conflict.Irreducible {
		words = append(words, "Fewer may do.")
	}
	return &views.Finding{Conflict: conflict, Explanation: explain.Explanation{Sentences: words, Groups: c.families.Fold(conflict.Members)}}
}

// findSeparate finds the first conflict, showing it as it shrinks, and then
// the conflicts that are independent of it.
func (s *session) findSeparate() {
	a, options := s.analysis, s.searchOptions()
	m := a.Model
	options.Limit, a.Searching = conflictBatch, true
	var started *job
	started = s.jobs.start(analysing, "finding a conflict", func(ctx context.Context, out courier) func() {
		found := 0
		options.Shrunk = func(draft iis.Conflict) {
			if found == 0 {
				draft.Members = slices.Clone(draft.Members)
				out.postDraft(func() { s.showDraft(draft) })
			}
		}
		options.Found = func(conflict iis.Conflict) {
			found++
			finding, stopped := s.catalogue.explained(ctx, m, conflict), ctx.Err() != nil
			out.post(func() {
				started.label, started.extra = "looking for other conflicts", true
				s.addFinding(finding, stopped)
			})
		}
		result := iis.Disjoint(ctx, m, options)
		return func() {
			a.Separate, a.Searching = result.Complete, false
			if draft := a.Finding(); draft != nil {
				draft.Shrinking = false
			}
			s.refresh()
		}
	})
}

func (s *session) showDraft(draft iis.Conflict) {
	finding := s.catalogue.listed(draft)
	finding.Shrinking, s.analysis.Findings = true, []*views.Finding{finding}
	s.refresh()
}

// addFinding lists a conflict, unless it is listed already, and reports whether it was new.
func (s *session) addFinding(finding *views.Finding, stopped bool) bool {
	a := s.analysis
	a.Findings = slices.DeleteFunc(a.Findings, func(f *views.Finding) bool { return f.Shrinking })
	if slices.ContainsFunc(a.Findings, func(f *views.Finding) bool { return slices.Equal(f.Members, finding.Members) }) {
		return false
	}
	a.Findings = append(a.Findings, finding)
	if len(a.Findings) == 1 && !stopped {
		s.showFinding(0)
	}
	s.refresh()
	return true
}

// showFinding makes a conflict the one on show, and works out what is missing about it.
func (s *session) showFinding(place int) {
	a := s.analysis
	a.Current = place
	s.jobs.drop(remedying, proving)
	s.refresh()
	finding, m, options := a.Finding(), a.Model, s.searchOptions()
	if a.Outdated || finding.Shrinking {
		return
	}
	if conflict := finding.Conflict; finding.Remedies == nil && conflict.Irreducible {
		s.jobs.start(remedying, "trying each member as a cure", func(ctx context.Context, _ courier) func() {
			remedies := make(map[model.Member]iis.Remedy, len(conflict.Members))
			for _, remedy := range iis.Remedies(ctx, m, conflict, options) {
				remedies[remedy.Member] = remedy
			}
			return func() {
				finding.Remedies = remedies
				s.refresh()
			}
		}).extra = true
	}
	if certificate := finding.Certificate; certificate != nil && !certificate.Exact && finding.Unproved == "" {
		s.prove(m, finding)
	}
}

func (s *session) prove(m *model.Model, finding *views.Finding) {
	a, certificate, members := s.analysis, finding.Certificate, finding.Members
	s.jobs.start(proving, "proving exactly", func(ctx context.Context, _ courier) func() {
		exact, err := farkas.Prove(ctx, m, certificate)
		stopped := ctx.Err() != nil
		// The exact proof may rest on other members than rounding suggested. Then those are the conflict.
		var corrected *views.Finding
		if err == nil && !slices.Equal(exact.Members(), members) {
			corrected = s.catalogue.explained(ctx, m, iis.Conflict{Members: exact.Members(), Certificate: exact, Irreducible: true})
		}
		return func() {
			switch {
			case corrected != nil:
				a.Findings[a.Current] = corrected
				s.showFinding(a.Current)
			case err == nil:
				finding.Certificate = exact
			case !stopped:
				finding.Unproved = err.Error()
			}
			s.refresh()
		}
	}).extra = true
}

// nextConflict shows the next conflict. After the last it looks for more:
// independent ones while there may be any, and then overlapping ones.
func (s *session) nextConflict() {
	a := s.analysis
	if a.Current+1 < len(a.Findings) || a.Exhausted || a.Outdated {
		s.showFinding((a.Current + 1) % len(a.Findings))
		return
	}
	if s.jobs.running(analysing) || s.jobs.running(searching) {
		s.tell("Still looking for other conflicts.")
		return
	}
	m, known, overlapping, options := a.Model, len(a.Findings), a.Separate, s.searchOptions()
	search := iis.Disjoint
	if overlapping {
		search = iis.All
	}
	options.Limit = known + conflictBatch
	s.jobs.start(searching, "looking for more conflicts", func(ctx context.Context, out courier) func() {
		options.Found = func(conflict iis.Conflict) {
			finding := s.catalogue.explained(ctx, m, conflict)
			finding.Overlaps = overlapping
			out.post(func() {
				if s.addFinding(finding, false) && len(a.Findings) == known+1 {
					s.showFinding(known)
				}
			})
		}
		result := search(ctx, m, options)
		return func() {
			a.Separate, a.Exhausted = overlapping || result.Complete, overlapping && result.Complete
			switch {
			case len(a.Findings) > known:
			case a.Exhausted:
				s.showFinding(0)
				s.tell("The model has no other conflict.")
			case result.Complete:
				s.nextConflict()
			default:
				s.tell("No other conflict was found.")
			}
		}
	})
}

// findSmaller searches harder, and shows a smaller conflict if it finds one.
func (s *session) findSmaller() {
	a, options := s.analysis, s.searchOptions()
	m, size := a.Model, len(a.Finding().Members)
	options.Smallest = true
	s.jobs.start(searching, "searching for a smaller conflict", func(ctx context.Context, _ courier) func() {
		result := iis.Find(ctx, m, options)
		if len(result.Conflicts) == 0 {
			return func() { s.tell("The search ended before it found a conflict.") }
		}
		best := &views.Finding{Conflict: result.Conflicts[0]}
		if len(best.Members) < size {
			best = s.catalogue.explained(ctx, m, best.Conflict)
		}
		return func() {
			for _, finding := range a.Findings {
				finding.Least = finding.Least || (best.Least && len(finding.Members) == len(best.Members))
			}
			switch {
			case len(best.Members) < size:
				best.Overlaps = true
				s.addFinding(best, false)
				s.showFinding(slices.IndexFunc(a.Findings, func(f *views.Finding) bool { return slices.Equal(f.Members, best.Members) }))
				s.confirm("Found one of " + text.Counted(len(best.Members), "member") + ".")
			case best.Least:
				s.confirm("Proven: no conflict has fewer than " + text.Counted(size, "member") + ".")
			default:
				s.tell("No smaller conflict was found, though one may exist.")
			}
		}
	})
}

func (s *session) findFamilies() {
	a, options := s.analysis, s.searchOptions()
	m := a.Model
	s.jobs.start(searching, "finding the families that conflict", func(ctx context.Context, _ courier) func() {
		result := iis.ByFamily(ctx, m, s.catalogue.families.Of, options)
		return func() { a.Families = &result }
	})
}
