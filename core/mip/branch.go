package mip

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/mip/internal/domain"
	"infeas/core/model"
)

const (
	// reliableAfter is how many gains must be seen before their mean is trusted.
	reliableAfter = 2
	// lookahead is how many candidates may fail to beat the best before looking ends.
	lookahead = 6
	// mostLooks limits the candidates looked at in one node.
	mostLooks = 100
	// lookIterations limits the simplex in one look.
	lookIterations = 50
	// leastGain keeps a product of gains from losing one factor when the other is zero.
	leastGain = 1e-6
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

// faded returns the same means with so little weight that a changed model soon corrects them.
func (s sides) faded() sides {
	const mostWeight = 2 * reliableAfter
	for side, m := range s {
		if m.count > mostWeight {
			s[side] = mean{m.or(0) * mostWeight, mostWeight}
		}
	}
	return s
}

// history holds pseudocosts: for each side of each column, what a split has
// gained in bound for each unit that it moved the point.
type history struct {
	gains   []sides
	overall mean
}

func (h *history) grow(columns int) {
	h.gains = append(h.gains, make([]sides, max(columns-len(h.gains), 0))...)
}

func (h *history) record(at split, side int, gain float64) {
	if gain = max(gain, 0) / at.distance[side]; gain < model.Inf && at.distance[side] > 1e-4 {
		h.gains[at.col][side].add(gain)
		h.overall.add(gain)
	}
}

func (h *history) estimate(at split, side int) float64 {
	return at.distance[side] * h.gains[at.col][side].or(h.overall.or(1))
}

func (h *history) reliable(at split) bool {
	return min(h.gains[at.col][0].count, h.gains[at.col][1].count) >= reliableAfter
}

// learnGain records what the split above a node gained, on the node's first solve.
func (s *search) learnGain(n *node, pass int) {
	if pass == 0 && n.parent != nil && n.parent.bound > -model.Inf {
		s.costs.record(n.parent.split, n.side, s.value-n.parent.value)
	}
}

// look is what a trial of one side of a split showed.
type look struct {
	// bound is proven; gain may be an estimate.
	bound, gain float64
	conflict    *domain.Conflict
}

func unseen() [2]look { return [2]look{{bound: -model.Inf}, {bound: -model.Inf}} }

// scored is a candidate with its promise.
type scored struct {
	split
	score float64
}

// branch splits the node by reliability branching: candidates are ranked by
// their pseudocosts, and those with too short a history are tried out.
func (s *search) branch(n *node) *node {
	ranked, base := s.rankCandidates(), s.value
	best, bestLooks := scored{score: -1}, unseen()
	var start *savedBasis
	for k, idle := 0, 0; k < len(ranked) && idle < lookahead && !s.over(); k++ {
		candidate, looks := ranked[k], unseen()
		if !s.costs.reliable(candidate.split) && k < mostLooks && s.mayLook() {
			if start == nil {
				start = s.saveBasis()
			}
			if looks = s.lookAt(candidate.split, base, start); looks[0].conflict != nil || looks[1].conflict != nil {
				return s.descend(n, candidate.split, looks)
			}
			candidate.score = s.score(candidate.split, looks[0].gain, looks[1].gain)
		}
		if candidate.score > best.score {
			best, bestLooks, idle = candidate, looks, 0
		} else if s.anyPoint || max(bestLooks[0].gain, bestLooks[1].gain) > leastGain {
			idle++ // while nothing gains, the ranking is no guide to where a gain may be
		}
	}
	if best.score < 0 {
		return n
	}
	return s.descend(n, best.split, bestLooks)
}

// mayLook keeps looking ahead to about half of the work, after an allowance to begin with.
func (s *search) mayLook() bool {
	return s.lookWork < s.work()/2+s.allowance()
}

// allowance is the work that a technique may spend before it has to be in proportion.
func (s *search) allowance() int64 { return 200 * int64(s.size) }

func (s *search) rankCandidates() []scored {
	first := func(at split) bool { return at.kind != integral || s.bounded[at.col] }
	onlyFirst := s.bounded != nil && slices.ContainsFunc(s.candidates, first)
	ranked := make([]scored, 0, len(s.candidates))
	for _, at := range s.candidates {
		if !onlyFirst || first(at) {
			ranked = append(ranked, scored{at, s.score(at, s.costs.estimate(at, 0), s.costs.estimate(at, 1))})
		}
	}
	slices.SortStableFunc(ranked, func(a, b scored) int { return cmp.Compare(b.score, a.score) })
	return ranked
}

// score is the product of the two gains. Conflicts break its ties, and lead
// where there is no objective to gain in.
func (s *search) score(at split, down, up float64) float64 {
	saturate := func(v float64) float64 { return v / (1 + v) }
	typical := max(s.costs.overall.or(1), leastGain)
	product := max(down/typical, leastGain) * max(up/typical, leastGain)
	return saturate(math.Sqrt(product)) + 0.02*saturate(s.domain.Activity(at.col)/4) + 1e-7*min(at.distance[0], at.distance[1], 1)
}

// lookAt tries both sides of a split for a few iterations each.
func (s *search) lookAt(at split, base float64, start *savedBasis) [2]look {
	before, level, looks := s.work(), s.domain.Level(), unseen()
	for _, side := range [...]int{1, 0} {
		seen := &looks[side]
		if !s.decide(at, side) {
			s.conflict = s.domain.Analyse()
			seen.conflict = new(s.conflict)
		} else {
			switch s.relax(lookIterations) {
			case refuted:
				seen.conflict = new(s.conflict)
			case solved:
				seen.bound = s.value
			}
			seen.gain = max(s.value-base, 0)
			s.costs.record(at, side, seen.gain)
			s.restoreBasis(start)
		}
		if s.domain.Backtrack(level); seen.conflict != nil {
			break
		}
	}
	s.lookWork += s.work() - before
	return looks
}

// preferredSide returns the side to search first.
func (s *search) preferredSide(at split, looks [2]look) int {
	down, up := looks[0].gain, looks[1].gain
	if down == 0 && up == 0 {
		down, up = s.costs.estimate(at, 0), s.costs.estimate(at, 1)
	}
	if math.Abs(down-up) <= leastGain {
		down, up = at.distance[0], at.distance[1]-0.2 // raising a column tends to settle more of the others
	}
	if down < up {
		return 0
	}
	return 1
}
