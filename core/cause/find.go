package cause

import (
	"cmp"
	"context"
	"math"
	"slices"

	"infeas/core/cause/internal/score"
	"infeas/core/iis"
	"infeas/core/internal/coupling"
	"infeas/core/internal/numeric"
	"infeas/core/internal/phrase"
	"infeas/core/labels"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/internal/lists"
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
	// Causes holds a few edits, the best first. Unless that is [Cause.Likely], they are only possibilities.
	Causes []Cause
	// Places says where to look, best first.
	Places []Place
	// NoSlip says that no slip stands out and the miss is modest: the data may ask for more than can be done.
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
)

// Find says what is wrong with an infeasible model, given at least one of its conflicts. Its effort is bounded.
func Find(ctx context.Context, m *model.Model, conflicts []iis.Conflict, o Options) (r Result) {
	progress.Report(ctx, "looking for the cause", "")
	s := newSearch(m, o)
	for _, c := range conflicts {
		s.proofs = append(s.proofs, conflictProof(m, c))
	}
	if o.Since != nil {
		r = s.undo(ctx, o.Since)
	}
	if len(r.Causes) > 0 {
		r.Places = s.placesOfChange(&r.Causes[0])
	} else if s.start() {
		// A cap that is too tight makes a conflict of the whole model, so each trial is a long solve.
		if _, capped := coupling.Among(m, s.first.members); capped {
			s.left = min(s.left, numeric.CappedCauses.For(m))
		}
		s.run(ctx, mostMistakes)
		r.Causes, r.Places, r.NoSlip = s.report(ctx)
	}
	if s.point != nil && len(s.warm.Model().Rows) == len(m.Rows) && len(s.point) == len(m.Columns) {
		r.Basis = s.warm.Basis()
	}
	r.Stopped = ctx.Err() != nil
	return r
}

// report returns what a search has found.
func (s *search) report(ctx context.Context) (causes []Cause, places []Place, noSlip bool) {
	c := s.weighed()
	verdict := score.Fitted.Judge(&c)
	candidates := s.candidates()
	c.Places = lists.Map(candidates, func(c *candidate) score.Place { return c.Place })
	if record := score.Wanted[[]Edit, []model.Member](ctx); record != nil {
		record.Case = c
		record.Causes = lists.Map(s.standing, func(h *hypothesis) []Edit { return h.Edits })
		record.Places = lists.Map(candidates, func(c *candidate) []model.Member { return c.members })
	}
	causes = s.shown(ctx, verdict)
	if s.certain != nil {
		causes = slices.Insert(causes[:min(len(causes), mostCauses-1)], 0, *s.certain)
	}
	// That no slip stands out says something only where there are siblings to stand out from.
	noSlip = verdict.NoSlip && s.certain == nil && !s.m.Fragment && ctx.Err() == nil &&
		slices.ContainsFunc(s.first.members, func(k model.Member) bool { return isNamed(s.labels.Family(k)) }) &&
		!slices.ContainsFunc(s.passes[0].hypotheses, func(h *hypothesis) bool { return h.observed == 1 || h.Kind == Empty })
	return causes, s.places(candidates, score.Fitted.Rank(&c, verdict), causes), noSlip
}

// shown returns the best few causes that change different numbers, unless their chance is remote.
func (s *search) shown(ctx context.Context, v score.Verdict) (causes []Cause) {
	const remote = 0.02
	for _, at := range v.Order {
		h := s.standing[at]
		if len(causes) == mostCauses || v.Chances[at] < remote {
			break
		}
		if !slices.ContainsFunc(causes, func(c Cause) bool { return overlap(c.Edits, h.Edits) }) {
			s.shrink(ctx, h)
			h.Likely = v.Likely && len(causes) == 0 && s.certain == nil
			causes = append(causes, s.worded(h))
		}
	}
	return causes
}

// worded returns a hypothesis as a cause, with its sentences and the terms of its score.
func (s *survey) worded(h *hypothesis) Cause {
	const leastShown = 0.005
	remark := h.remark() + nameSays(h.Evidence.Word)
	if f := h.Evidence.Revived; f != nil {
		subject := phrase.Choose(f == h.Evidence.Family, "it", f.Name)
		remark += ", and " + subject + " " + idleEffect[h.Evidence.Was]
	}
	h.Slip, h.Fact, h.Mended = h.analyser.Doc, remark, h.mended()
	if h.Evidence.Family != nil {
		h.Fact = s.sentence(s.ownMembers(h, h.Edits), remark)
	}
	h.Score, h.Features = score.Fitted.Of(h.features), nil
	for _, f := range h.features {
		if share := score.Fitted[f.Name] * f.Value; math.Abs(share) >= leastShown {
			h.Features = append(h.Features, Feature{f.Name, share})
		}
	}
	slices.SortStableFunc(h.Features, func(a, b Feature) int { return cmp.Compare(math.Abs(b.Share), math.Abs(a.Share)) })
	return h.Cause
}
