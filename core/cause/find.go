package cause

import (
	"cmp"
	"context"
	"math"
	"slices"

	"infeas/core/iis"
	"infeas/core/internal/coupling"
	"infeas/core/internal/numeric"
	"infeas/core/labels"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/core/solve"
)

// Options steers a search for causes. The zero value is the default.
type Options struct {
	// Tolerance is the violation that counts as none; 0 means [model.DefaultTolerance].
	Tolerance float64
	// Labels, if set, are those of the model, and save learning them again.
	Labels *labels.Labels
	// Since, if set, is an earlier version of the model. If that was feasible, the causes are changes to undo.
	Since *model.Model
}

// Result is the outcome of a search for causes.
type Result struct {
	// Causes holds a few, the likeliest first. It is empty if nothing stands out.
	Causes []Cause
	// Places says where to look, best first.
	Places []Place
	// NoSlip says that nothing is out of line: the data probably ask for more than can be done.
	NoSlip bool
	// Earlier is the verdict on [Options.Since]. If undoing changes cannot cure,
	// as when that is infeasible too, the causes are those of the model alone.
	Earlier model.Status
	// Basis is that of the linear relaxation at some cure, if one was found. It is
	// nearly feasible for the model itself, and so a good start for a repair.
	Basis lp.Basis
	// Stopped says that the context ended the work early.
	Stopped bool
}

const (
	mostCauses = 3
	// mostMistakes bounds the slips that are tried together.
	mostMistakes = 5
	// mostRefutations bounds the hypotheses that pass the certificates and then fail their trials.
	// Where names give no families, one failure is enough.
	mostRefutations, mostUnnamedRefutations = 16, 1
)

// Find names the likeliest mistakes in an infeasible model, given at least one of its conflicts. Its effort is bounded.
func Find(ctx context.Context, m *model.Model, conflicts []iis.Conflict, o Options) Result {
	progress.Report(ctx, "looking for the cause", "")
	s := newSearch(m, o)
	for _, c := range conflicts {
		s.proofs = append(s.proofs, conflictProof(m, c))
	}
	// A cap that is too tight makes a conflict of the whole model, in which some number always looks odd.
	capped := slices.ContainsFunc(conflicts, func(c iis.Conflict) bool {
		_, found := coupling.Among(m, c.Members)
		return found
	})
	var r Result
	if o.Since != nil {
		r = s.undo(ctx, o.Since)
	}
	if len(r.Causes) == 0 {
		if capped {
			s.left = min(s.left, numeric.CappedCauses.For(m))
		}
		r.Causes = slices.DeleteFunc(s.run(ctx, mostCauses, mostMistakes), func(c Cause) bool { return capped && !c.Cures })
	}
	if len(r.Causes) == 0 && !m.Fragment {
		r.Causes = s.partial(ctx, s.proofs[:len(conflicts)])
	}
	if s.point != nil && len(s.warm.Model().Rows) == len(m.Rows) && len(s.point) == len(m.Columns) {
		r.Basis = s.warm.Basis()
	}
	if len(r.Causes) > 0 {
		r.Causes[0].Likely = true
	}
	r.Stopped = ctx.Err() != nil
	return r
}

// search tries hypotheses on one model, the likeliest first.
type search struct {
	*survey
	*trier
	// leastEvidence is the likelihood ratio that a hypothesis needs.
	leastEvidence float64
	proofs        proofs
	// first is the proof that the hypotheses come from, and guesses holds those of each.
	first   *proof
	guesses map[*proof][]*hypothesis
	// causes are in the order of their scores.
	causes []Cause
	// plainCure says that some hypothesis with strong evidence cures.
	plainCure bool
	// refuted lists the hypotheses that end one conflict, and leave another.
	refuted []*hypothesis
}

func newSearch(m *model.Model, o Options) *search {
	if o.Labels == nil {
		o.Labels = labels.New(m)
	}
	return &search{survey: newSurvey(m, o.Labels), trier: newTrier(m, cmp.Or(o.Tolerance, model.DefaultTolerance)), leastEvidence: leastEvidence}
}

// run returns at most so many causes, each of at most so many slips.
func (s *search) run(ctx context.Context, causes, slips int) []Cause {
	if s.first = s.proofs.shortest(); s.first == nil || s.m.Fragment {
		return nil
	}
	if c, found := s.rounding(ctx, s.first); found {
		s.keep(c)
	}
	s.tryInTurn(ctx, slices.Clone(s.guessed(ctx, s.first)), causes, s.test)
	if !s.plainCure {
		if later := s.guessLarge(ctx, s.first); len(later) > 0 {
			s.left = max(s.left, s.each)
			s.tryInTurn(ctx, later, causes, s.test)
		}
	}
	if slips > 1 {
		s.combine(ctx, slips)
	}
	return s.best(causes)
}

// tryInTurn tests the hypotheses that could still be among so many causes, the
// likeliest first. A test returns false if it has only lowered the score.
func (s *search) tryInTurn(ctx context.Context, queue []*hypothesis, causes int, test func(context.Context, *hypothesis) bool) {
	slices.SortStableFunc(queue, byScore)
	for len(queue) > 0 && queue[0].Score >= s.floor(causes) && !s.spent(ctx) {
		h, done := queue[0].whole(), true
		switch queue = queue[1:]; {
		case len(h.Edits) == 0 || !h.supported(s.leastEvidence) || s.outranked(&h.Cause):
		case h.movable == nil && s.proofs.refuting(h.Edits) != nil:
			s.refuted = append(s.refuted, h)
		case h.hopeful:
			if s.settle(h); s.cured() {
				s.left -= s.setUp
			}
			done = false
		default:
			done = test(ctx, h)
		}
		if !done {
			at, _ := slices.BinarySearchFunc(queue, h, byScore)
			queue = slices.Insert(queue, at, h)
		}
	}
}

func (s *search) best(causes int) []Cause {
	floor := s.floor(causes)
	return slices.DeleteFunc(s.causes[:min(causes, len(s.causes))], func(c Cause) bool { return c.Score < floor && c.Kind != Several })
}

// cured reports whether the likeliest cause so far cures.
func (s *search) cured() bool { return len(s.causes) > 0 && s.causes[0].Cures }

func byScore(a, b *hypothesis) int { return cmp.Compare(b.Score, a.Score) }

// floor returns the score that it takes to be among so many causes.
func (s *search) floor(causes int) float64 {
	floor := leastScore
	if len(s.causes) > 0 {
		floor = max(floor, s.causes[0].Score-furthestBehind)
	}
	if len(s.causes) >= causes {
		floor = max(floor, s.causes[causes-1].Score)
	}
	return floor
}

// test tries a hypothesis on the whole model, unless it must first be weighed.
func (s *search) test(ctx context.Context, h *hypothesis) (done bool) {
	if h.widespread {
		s.weighSpread(ctx, h)
		return false
	}
	work, named := s.each, isNamed(h.Evidence.Family)
	if s.cured() || !named && !h.supported(leastPartEvidence) {
		work = s.brief
	}
	switch a := s.decide(ctx, h, work); a.Status {
	case model.Feasible:
		if h.Cures, h.Point = true, a.Point; h.Kind == Sign && h.Scope == Formula && s.costsNothing(ctx, h.Edits) {
			h.Score += math.Log(costlessOdds)
		}
		s.plainCure = s.plainCure || h.supported(leastPartEvidence)
		s.keep(h.Cause)
	case model.Infeasible:
		s.refuted = append(s.refuted, h)
		// So many false leads mean that the trouble is no plain slip.
		if s.refutations++; s.refutations >= mostRefutations || !named && s.refutations >= mostUnnamedRefutations {
			s.left = 0
		}
	default:
		if !named {
			s.left = 0
		}
		// Unless another cause cures, it must be plain, and the first that was tried.
		plain := s.refutations == 0 && h.supported(leastPartialEvidence)
		if h.Score += math.Log(untriedOdds); h.Score >= leastUntriedScore && (s.cured() || plain) {
			s.keep(h.Cause)
		}
	}
	return true
}

// costsNothing reports whether the edited model can do without every column that
// has a cost. The wrong one of two signs often makes something out of nothing.
func (s *search) costsNothing(ctx context.Context, edits []Edit) bool {
	edited := Apply(s.m, edits)
	if !onlyCosts(edited) {
		return false
	}
	for j := range edited.Columns {
		if c := &edited.Columns[j]; c.Cost != 0 {
			c.Upper = c.Lower
		}
	}
	return s.glance(ctx, edited, s.first).Status == model.Feasible
}

// decide tries a hypothesis. A movable bound moves on to where it ends each proof that refutes it, which is Newton's method on the violation.
func (s *search) decide(ctx context.Context, h *hypothesis, work int64) solve.Answer {
	const mostMoves = 8
	for range mostMoves {
		p := s.proofs.refuting(h.Edits)
		if p == nil {
			a := s.ask(ctx, Apply(s.m, h.Edits), solve.Question{MaxWork: work})
			if s.proofs.learn(s.m, h.Edits, a); a.Status != model.Infeasible {
				return a
			}
			p = s.proofs.refuting(h.Edits)
		}
		if p == nil || h.movable == nil {
			break
		}
		value, found := p.closing(*h.movable, h.Edits)
		if e := &h.Edits[0]; !found {
			break
		} else if e.Lower == e.Upper {
			e.Lower, e.Upper = value, value
		} else {
			*[...]*float64{&e.Lower, &e.Upper}[h.movable.Side] = value
		}
	}
	return solve.Answer{Status: model.Infeasible}
}

// outranked reports whether a likelier cause changes one of the same numbers.
func (s *search) outranked(c *Cause) bool {
	return slices.ContainsFunc(s.causes, func(kept Cause) bool { return kept.Score >= c.Score && overlap(kept.Edits, c.Edits) })
}

func (s *search) keep(c Cause) {
	if s.outranked(&c) {
		return
	}
	s.causes = append(slices.DeleteFunc(s.causes, func(kept Cause) bool { return overlap(kept.Edits, c.Edits) }), c)
	slices.SortStableFunc(s.causes, func(a, b Cause) int { return cmp.Compare(b.Score, a.Score) })
	if c.Cures {
		s.left = min(s.left, numeric.OtherCauses.For(s.m))
	}
}
