package mip

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
)

const (
	// reliableAfter is how many gains must be seen before their mean is trusted.
	reliableAfter = 2
	// lookahead is how many candidates may fail to beat the best before strong branching ends.
	lookahead = 6
	// mostStrongCandidates limits the candidates tried in one node.
	mostStrongCandidates = 100
	// strongIterations limits the simplex for one child of a candidate.
	strongIterations = 50
)

// mean is a running average.
type mean struct{ sum, count float64 }

func (m *mean) add(value float64) { m.sum, m.count = m.sum+value, m.count+1 }

func (m mean) or(otherwise float64) float64 {
	if m.count == 0 {
		return otherwise
	}
	return m.sum / m.count
}

// sides holds a mean for each side of a split.
type sides [2]mean

// damped returns the same means with so little weight that a changed model soon corrects them.
func (s sides) damped() sides {
	const mostWeight = 2 * reliableAfter
	for side, m := range s {
		if m.count > mostWeight {
			s[side] = mean{m.or(0) * mostWeight, mostWeight}
		}
	}
	return s
}

// pseudocosts holds, for each side of each column, what a split has
// gained in bound for each unit that it moved the point.
type pseudocosts struct {
	gains   []sides
	overall mean
}

func (h *pseudocosts) grow(columns int) {
	h.gains = append(h.gains, make([]sides, max(columns-len(h.gains), 0))...)
}

func (h *pseudocosts) record(at split, side int, gain float64) {
	if gain = max(gain, 0) / at.distance[side]; gain < model.Inf && at.distance[side] > numeric.TreeLeastMove {
		h.gains[at.col][side].add(gain)
		h.overall.add(gain)
	}
}

func (h *pseudocosts) estimate(at split, side int) float64 {
	return at.distance[side] * h.gains[at.col][side].or(h.overall.or(1))
}

func (h *pseudocosts) reliable(at split) bool {
	return min(h.gains[at.col][0].count, h.gains[at.col][1].count) >= reliableAfter
}

// childBound is what strong branching showed of one side of a split.
type childBound struct {
	// bound is proven; gain may be an estimate.
	bound, gain float64
	conflict    *domain.Conflict
}

func unknownChildren() [2]childBound { return [2]childBound{{bound: -model.Inf}, {bound: -model.Inf}} }

// scored is a candidate with its score.
type scored struct {
	split
	score float64
}

// brancher chooses among splits by reliability branching: they are ranked by
// their pseudocosts, and those with too few observations are tried out.
type brancher struct {
	*shared
	relaxation *relaxation
	// estimators is nil unless the problem is lifted.
	estimators *estimators
	strongWork int64
}

// choose returns the best candidate with what is known of its sides. It reports false if the search stopped first.
func (b *brancher) choose(candidates []split) (split, [2]childBound, bool) {
	ranked, base := b.rankCandidates(candidates), b.relaxation.value
	best, bestChildren := scored{score: -1}, unknownChildren()
	var start *savedBasis
	for k, idle := 0, 0; k < len(ranked) && idle < lookahead && !b.over(); k++ {
		candidate, children := ranked[k], unknownChildren()
		if !b.pseudocosts.reliable(candidate.split) && k < mostStrongCandidates && b.mayStrongBranch() {
			if start == nil {
				start = b.relaxation.saveBasis()
			}
			if children = b.strongBranch(candidate.split, base, start); children[0].conflict != nil || children[1].conflict != nil {
				return candidate.split, children, true
			}
			candidate.score = b.score(candidate.split, children[0].gain, children[1].gain)
		}
		if candidate.score > best.score {
			best, bestChildren, idle = candidate, children, 0
		} else if b.anyPoint || max(bestChildren[0].gain, bestChildren[1].gain) > numeric.TreeLeastGain {
			idle++ // until some candidate has a gain, the lookahead does not run down
		}
	}
	return best.split, bestChildren, best.score >= 0
}

// mayStrongBranch keeps strong branching to about half of the work, after an allowance to begin with.
func (b *brancher) mayStrongBranch() bool {
	return b.strongWork < b.work()/2+b.allowance()
}

func (b *brancher) rankCandidates(candidates []split) []scored {
	first := func(at split) bool { return at.kind != integral || b.bounded[at.col] }
	onlyFirst := b.bounded != nil && slices.ContainsFunc(candidates, first)
	ranked := make([]scored, 0, len(candidates))
	for _, at := range candidates {
		if !onlyFirst || first(at) {
			ranked = append(ranked, scored{at, b.score(at, b.pseudocosts.estimate(at, 0), b.pseudocosts.estimate(at, 1))})
		}
	}
	slices.SortStableFunc(ranked, func(x, y scored) int { return cmp.Compare(y.score, x.score) })
	return ranked
}

// score is the product of the two gains. Activity in conflicts breaks its
// ties, and decides alone where there is no objective.
func (b *brancher) score(at split, down, up float64) float64 {
	saturate := func(v float64) float64 { return v / (1 + v) }
	typical := max(b.pseudocosts.overall.or(1), numeric.TreeLeastGain)
	product := max(down/typical, numeric.TreeLeastGain) * max(up/typical, numeric.TreeLeastGain)
	return saturate(math.Sqrt(product)) + 0.02*saturate(b.domain.Activity(at.col)/4) + numeric.TreeLeastGain/10*min(at.distance[0], at.distance[1], 1)
}

// strongBranch tries both sides of a split for a few iterations each.
func (b *brancher) strongBranch(at split, base float64, start *savedBasis) [2]childBound {
	before, level, children := b.work(), b.domain.Level(), unknownChildren()
	for _, side := range [...]int{1, 0} {
		seen := &children[side]
		if !b.decide(at, side) {
			b.relaxation.conflict = b.domain.Analyse()
			seen.conflict = new(b.relaxation.conflict)
		} else {
			switch b.relaxWithEstimators(strongIterations) {
			case refuted:
				seen.conflict = new(b.relaxation.conflict)
			case solved:
				seen.bound = b.relaxation.provenValue()
			}
			seen.gain = max(b.relaxation.value-base, 0)
			b.pseudocosts.record(at, side, seen.gain)
			b.relaxation.restoreBasis(start)
		}
		if b.domain.Backtrack(level); seen.conflict != nil {
			break
		}
	}
	b.strongWork += b.work() - before
	return children
}

// preferredSide returns the side to search first.
func (h *pseudocosts) preferredSide(at split, children [2]childBound) int {
	down, up := children[0].gain, children[1].gain
	if down == 0 && up == 0 {
		down, up = h.estimate(at, 0), h.estimate(at, 1)
	}
	if math.Abs(down-up) <= numeric.TreeLeastGain {
		down, up = at.distance[0], at.distance[1]-0.2 // raising a column tends to settle more of the others
	}
	if down < up {
		return 0
	}
	return 1
}

// relaxWithEstimators solves the relaxation with one round of estimators, without which a narrower box would seem to gain nothing.
func (b *brancher) relaxWithEstimators(iterations int) state {
	found := b.relaxation.solve(iterations)
	if found == solved && b.lifting != nil && b.estimators.refine() {
		return b.relaxation.solve(iterations)
	}
	return found
}
