package tui

import (
	"cmp"
	"context"
	"slices"

	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/text"
	"infeas/views"
)

// conflictBatch is how many more conflicts the user's request for the next one looks for.
const conflictBatch = 10

// quickConflict is the most members of a proof whose conflict and cause are worth
// waiting for: a repair that starts from the cause's cure ends far sooner.
const quickConflict = 1000

// inquiry is the analysis of one state of the model, and how far the user has got in it.
type inquiry struct {
	*narrator
	// wanted is the finding to show, once there is one at that place.
	wanted int
	// worded is what the words were last asked for. If that failed, asking again would too.
	worded storySource
	// ready says that the causes have been sought, so that other work may run beside the steps. walked says that the steps have ended.
	ready, walked bool
	// proved and remedied list the members of the findings whose exact proof and remedies were last asked for.
	proved, remedied []model.Member
	// formulas holds those of the families that the user has looked at.
	formulas map[*labels.Family]explain.Formula
	// stopped says that the user stopped the work, so that no result sets off more.
	stopped bool
}

func (s *session) analysisOptions() diagnose.Options {
	names := s.catalogue.labels
	return diagnose.Options{
		Repair: s.relaxOptions(), Limit: cmp.Or(s.config.Limit, explain.DefaultLimit), Since: s.earlier.model, Point: s.point,
		Labels: func() *labels.Labels { return names },
	}
}

// analyse starts on the model as it now stands. The old analysis stays on show, outdated, until the verdict.
func (s *session) analyse() {
	s.stopWatching()
	s.jobs.drop(searching, remedying, proving, protecting, wording)
	options := s.analysisOptions()
	options.Changed = func(*diagnose.Diagnosis) { s.jobs.wake() }
	steps := diagnose.New(s.work.Model(), options)
	s.inquiry = inquiry{
		narrator: &narrator{steps: steps, wording: explain.NewWording(s.work.Model(), s.catalogue.labels), options: explain.Options{Since: options.Since != nil, Script: s.script}},
		formulas: map[*labels.Family]explain.Formula{},
	}
	s.inquiry.dismissed.Store(new(s.dismissed))
	s.analysis.Outdated = s.analysis.Verdict != nil
	s.walk(diagnose.Steps())
}

// walk runs the first of the steps that is needed, and then goes on with the rest. It leaves
// out the repairs, which the explorer seeks by itself, beside these steps and again after each edit.
func (s *session) walk(steps []diagnose.Task) {
	q, d := &s.inquiry, s.inquiry.steps.Diagnosis()
	at := slices.IndexFunc(steps, func(step diagnose.Task) bool { return step.Phase != diagnose.Repairing && step.Needs(d) })
	if at >= 0 && (q.stopped || (d.Verdict != nil && d.Verdict.Stopped)) {
		at = -1
		q.unfinished.Store(true)
	}
	q.walked = at < 0
	q.ready = q.ready || q.walked || steps[at].Phase == diagnose.Detailing
	if !q.walked {
		n, next := q.narrator, steps[at]
		s.step(analysing, next.Name, func(ctx context.Context) {
			if next.Run(n.steps, ctx); ctx.Err() != nil {
				n.unfinished.Store(true)
			}
		}, func() { s.walk(steps[at+1:]) }).extra = next.Phase != diagnose.Deciding
	}
	if d.Verdict == nil {
		return
	}
	s.feasibleAsRead = s.feasibleAsRead || (d.Status() == model.Feasible && d.Model == s.work.Original())
	if proof := d.Verdict.Certificate; q.ready || proof == nil || len(proof.Terms) > quickConflict {
		s.releaseRepair()
	}
	s.showAnalysis()
	s.repairFromCures()
}

// step runs a step of the analysis in the background. Once its result is on show it calls then, unless that is nil.
func (s *session) step(kind jobKind, label string, run func(context.Context), then func()) *job {
	n := s.inquiry.narrator
	return s.jobs.start(kind, label, func(ctx context.Context, _ courier) func() {
		run(ctx)
		n.narrate()
		return func() {
			if s.showAnalysis(); then != nil {
				then()
			}
		}
	})
}

// catchUp has what a running step has published put into words, and shown.
func (s *session) catchUp() {
	if now := s.inquiry.source(); now != s.inquiry.worded && now.diagnosis.Verdict != nil && !s.jobs.running(wording) {
		s.inquiry.worded = now
		s.step(wording, "wording", func(context.Context) {}, nil).extra = true
	}
}

// showAnalysis shows the newest diagnosis that has been put into words.
func (s *session) showAnalysis() {
	a, q := s.analysis, &s.inquiry
	story := q.latest.Load()
	if story == nil || story.Verdict == nil {
		return
	}
	if a.Outdated || a.Model != story.Model {
		*a = views.Analysis{}
	}
	if a.Story = story; q.wanted < len(a.Findings) {
		a.Current = q.wanted
	}
	if finding := a.Finding(); finding != nil && !finding.Shrinking && q.ready && !q.stopped {
		s.attend(finding)
	}
	s.refresh()
}

// attend has the finding on show proved exactly. It also seeks its remedies, if the steps have ended without them.
func (s *session) attend(finding *diagnose.Finding) {
	q, steps, place := &s.inquiry, s.inquiry.steps, s.analysis.Current
	if !slices.Equal(q.proved, finding.Members) {
		q.proved = finding.Members
		s.step(proving, "proving exactly", func(ctx context.Context) { steps.Prove(ctx, place) }, nil).extra = true
	}
	if finding.Irreducible && finding.Remedies == nil && q.walked && !slices.Equal(q.remedied, finding.Members) {
		q.remedied = finding.Members
		s.step(remedying, "trying each member as a cure", func(ctx context.Context) { steps.FindRemedies(ctx, place) }, s.repairFromCures).extra = true
	}
}

// showFinding makes a conflict the one on show, as soon as there is one at that place.
func (s *session) showFinding(place int) {
	if s.analysis.Outdated {
		s.analysis.Current = place
		s.refresh()
		return
	}
	s.inquiry.wanted, s.inquiry.ready, s.inquiry.stopped = place, true, false
	s.showAnalysis()
}

// nextConflict shows the next conflict. After the last it looks for more:
// independent ones while there may be any, and then overlapping ones.
func (s *session) nextConflict() {
	a, known := s.analysis, len(s.analysis.Findings)
	if a.Current+1 < known || a.Exhausted || a.Outdated {
		s.showFinding((a.Current + 1) % known)
		return
	}
	if s.jobs.running(analysing) || s.jobs.running(searching) {
		s.tell("Still looking for other conflicts.")
		return
	}
	search, overlapping := s.inquiry.steps.FindSeparate, a.Separate
	if overlapping {
		search = s.inquiry.steps.FindAll
	}
	s.showFinding(known)
	s.step(searching, "looking for more conflicts", func(ctx context.Context) { search(ctx, known+conflictBatch) }, func() {
		switch {
		case len(a.Findings) > known:
		case a.Exhausted:
			s.showFinding(0)
			s.tell("The model has no other conflict.")
		case a.Separate && !overlapping:
			s.nextConflict()
		default:
			s.inquiry.wanted = a.Current
			s.tell("No other conflict was found.")
		}
	})
}

func (s *session) previousConflict() {
	known := len(s.analysis.Findings)
	s.showFinding((s.analysis.Current + known - 1) % known)
}

// findSmaller searches harder, and shows a smaller conflict if it finds one.
func (s *session) findSmaller() {
	a, steps, size := s.analysis, s.inquiry.steps, len(s.analysis.Finding().Members)
	var place int
	s.step(searching, "searching for a smaller conflict", func(ctx context.Context) { place = steps.FindSmaller(ctx) }, func() {
		switch best := a.Findings[place]; {
		case len(best.Members) < size:
			s.showFinding(place)
			s.confirm("Found one of " + text.Counted(len(best.Members), "member") + ".")
		case best.Least:
			s.confirm("Proven: no conflict has fewer than " + text.Counted(size, "member") + ".")
		default:
			s.tell("No smaller conflict was found, though one may exist.")
		}
	})
}

func (s *session) findFamilies() {
	steps, familyOf := s.inquiry.steps, s.work.FamilyOf()
	s.step(searching, "finding the families that conflict", func(ctx context.Context) { steps.FindFamilies(ctx, familyOf) }, nil)
}
