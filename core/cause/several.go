package cause

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"infeas/core/cause/internal/score"
	"infeas/core/internal/phrase"
	"infeas/core/labels"
)

// oneMoreSlip is how far a slip that needs another must score above one that cures alone.
const oneMoreSlip = 1

// several looks for more than one mistake: a slip that would be likely if it cured, and
// a likely cause of the model that it leaves. Failing the second, it returns the first as a possibility.
func (s *search) several(ctx context.Context, slips int) *Cause {
	h := s.plainSlip(ctx)
	if h == nil || slices.ContainsFunc(s.standing, func(rival *hypothesis) bool {
		return rival.Cures && score.Fitted.Of(rival.features) >= score.Fitted.Of(h.features)-oneMoreSlip
	}) {
		return nil
	}
	first, mended := s.worded(h), Apply(s.m, h.Edits)
	rest := searchOf(newSurvey(mended, s.labels), s.trials)
	if rest.proofs, s.left = s.proofs.in(mended, h.Edits), max(s.left, s.each)-s.setUp; !rest.start() {
		return nil
	}
	rest.run(ctx, slips-1)
	weighed := rest.weighed()
	others := rest.shown(ctx, score.Fitted.Judge(&weighed))
	if rest.certain != nil {
		others = []Cause{*rest.certain}
	}
	if len(others) > 0 && (others[0].Likely || others[0].Partial) && !overlap(first.Edits, others[0].Edits) && s.proofs.refuting(others[0].Edits) != nil {
		return together(first, others[0])
	}
	first.Partial = true
	return &first
}

// plainSlip returns the best hypothesis on some numbers that ends one conflict and not another, if it would be well above doubt alone.
func (s *search) plainSlip(ctx context.Context) *hypothesis {
	const plainChance = 0.8
	var plain []*hypothesis
	for at, of := range s.independent {
		if at > 0 {
			s.passOver(ctx, of)
		}
		for _, h := range s.passes[at].hypotheses {
			alone := score.Case{NoSlip: score.Features{{Name: "no slip", Value: 1}}, Causes: []score.Cause{{Features: h.features, Agrees: []int{0}}}}
			if !h.odd && h.observed < 1 || h.Scope == Formula || h.ordinary || score.Fitted.Judge(&alone).Chance < plainChance {
				continue
			}
			if h.Edits = h.all(); len(h.Edits) > 0 && s.proofs.refuting(h.Edits) != nil {
				plain = append(plain, h)
			}
		}
	}
	if len(plain) == 0 {
		return nil
	}
	return slices.MaxFunc(plain, func(a, b *hypothesis) int {
		return cmp.Compare(score.Fitted.Of(a.features), score.Fitted.Of(b.features))
	})
}

// together joins two causes, the second of which is that of the model once the first is mended.
func together(first, rest Cause) *Cause {
	both := &Cause{Kind: Several, Scope: File, Cures: rest.Cures, Partial: rest.Partial, Likely: rest.Likely, Point: rest.Point, Score: min(first.Score, rest.Score)}
	for _, c := range [...]Cause{first, rest} {
		both.Edits = append(both.Edits, c.Edits...)
		if c.Cures, c.Point = false, nil; c.Kind == Several {
			both.Parts = append(both.Parts, c.Parts...)
		} else {
			both.Parts = append(both.Parts, c)
		}
	}
	var facts []string
	for at, part := range both.Parts {
		facts = append(facts, fmt.Sprintf("(%d) %s", at+1, part.Fact))
		if part.Score == both.Score {
			both.Features = part.Features
		}
	}
	both.Slip, both.Fact = fmt.Sprintf("%d slips", len(facts)), strings.Join(facts, "; ")
	both.Mended = phrase.Choose(len(facts) == 2, "with both mended", "with all mended")
	return both
}

// isNamed reports whether a family is one that the modeller declared, and not a numbering or a name alone.
func isNamed(f *labels.Family) bool { return !f.Numbered && len(f.Members) > fewestAlike }
