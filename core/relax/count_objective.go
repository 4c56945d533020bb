package relax

import (
	"context"
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/lists"
)

const otherCountsDoubt = "Other repairs of the same count may give a better objective."

// weighObjective carries the search on under Then or Blend. It probes hitting
// sets in order of rising weight, now for their best objective. A heavier set
// can only do better by moving a soft that holds that objective back, so those
// softs are a core too.
func (s *countSearch) weighObjective(ctx context.Context, cheapest outcome) outcome {
	b := &objectiveSearch{countSearch: s, score: model.Inf, floor: -model.Inf, lightest: s.best.weight}
	if s.Objective == Blend {
		open := b.consider(ctx, lists.Places(len(s.softs)))
		if open.status == model.Unbounded {
			return open.outcome
		}
		b.floor = open.bound
	}
	b.consider(ctx, s.choose(cheapest.point, s.reach).softs)
	limit := s.proofWork() + numeric.RepairCountWork
	going := func() bool { return ctx.Err() == nil && (s.timed || s.proofWork() < limit) }
	if s.Objective == Blend {
		s.prune(ctx, going, b.consider)
	}
	proven := b.enumerate(ctx, going)
	s.runsAway = b.score == -model.Inf
	found := outcome{status: model.Optimal, point: s.best.point, bound: s.bound}
	switch {
	case s.Objective == Then && !proven:
		s.doubt = otherCountsDoubt
	case s.Objective == Blend && proven:
		found.bound = b.score
	case s.Objective == Blend:
		found.status, found.bound = model.Feasible, min(b.score, s.bound+b.floor)
	}
	return found
}

// objectiveSearch is the state of [countSearch.weighObjective].
type objectiveSearch struct {
	*countSearch
	// score is the best choice's objective, plus its weight under Blend.
	score float64
	// floor is a bound on the objective of any choice.
	floor float64
	// lightest is the least weight of a repair, under Then.
	lightest float64
}

// consider probes a set for its best objective, and keeps it if it scores best.
func (b *objectiveSearch) consider(ctx context.Context, chosen []int) probed {
	answer := b.prober.probe(ctx, chosen, true)
	if answer.status == model.Unbounded && b.Objective == Then {
		if point := b.prober.probe(ctx, chosen, false).point; point != nil {
			b.best, b.score = choice{chosen, b.weigh(chosen), point}, -model.Inf
		}
	} else if answer.point != nil {
		c, score := b.choose(answer.point, b.opening(chosen)), b.minimised(b.model.Objective(answer.point))
		if b.Objective == Blend {
			score += c.weight
		}
		if score+numeric.SameShare*math.Abs(score) < b.score {
			b.best, b.score = c, score
		}
	}
	return answer
}

// enumerate reports whether it ruled out every set that might score better.
func (b *objectiveSearch) enumerate(ctx context.Context, going func() bool) bool {
	for b.score > -model.Inf {
		if !going() {
			return false
		}
		hit := b.cores.lightest(ctx)
		if b.Objective == Then && hit.bound > b.lightest*(1+numeric.SameShare) {
			return true
		}
		if b.Objective == Blend {
			if b.bound = hit.bound; hit.bound == model.Inf || hit.bound+b.floor >= b.score-numeric.SameShare*math.Abs(b.score) {
				return true
			}
		}
		if !hit.found || hit.bound < b.weigh(hit.softs)*(1-numeric.OptimalGap) {
			return false
		}
		answer := b.consider(ctx, hit.softs)
		if len(answer.cores) == 0 {
			return b.score == -model.Inf
		}
		b.cores.add(answer.cores...)
	}
	return true
}
