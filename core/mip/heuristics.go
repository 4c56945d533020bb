package mip

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/model"
	"infeas/internal/lists"
)

// heuristics runs the searches for good points, and keeps them to a share of the work.
type heuristics struct {
	*shared
	relaxation *relaxation
	refine     refiner
	splitter   *splitter
	rounder    *rounder
	incumbent  *incumbent
	finisher   *finisher

	spent int64
	// attempts and successes count the heuristics run, and those that improved the best point.
	attempts, successes int
	lastNode            int
	// searchedAround is the value of the best point at the last search of its neighbourhood.
	searchedAround float64
	searchedAt     int
}

// try runs a heuristic from the node's point if one is due, and
// reports whether it did. The node must then be solved again.
func (h *heuristics) try(n *node) bool {
	const atRoot = int(diveRules) + 1
	share := 0.03 + 0.3*float64(h.successes)/float64(h.attempts+1)
	if h.incumbent.point == nil && !h.anyPoint {
		share = 0.3
	}
	opening := n.depth == 0 && h.attempts < atRoot && (h.attempts == 0 || !h.anyPoint)
	if !opening && (h.nodes < h.lastNode+5 || float64(h.spent) > share*float64(h.work())) {
		return false
	}
	before, start, value := h.work(), h.relaxation.saveBasis(), h.cutoff
	switch {
	case h.attempts == int(diveRules) && h.without&mpecHeuristic == 0:
		h.tryMPEC()
	case h.rinsIsDue():
		h.searchRINS()
	default:
		h.dive(diveRule(h.attempts % int(diveRules)))
	}
	if h.attempts++; h.cutoff < value {
		h.successes++
	}
	h.relaxation.restoreBasis(start)
	h.relaxation.purgeIfMany()
	h.lastNode, h.spent = h.nodes, h.spent+h.work()-before
	return true
}

// diveRule says which candidate a dive rounds next, and which way.
type diveRule int

const (
	// towardsTarget rounds towards the best point or the hint, and upwards if there is neither.
	towardsTarget diveRule = iota
	// leastLoss goes the way that pseudocosts clearly favour.
	leastLoss
	// nearest rounds what is nearly whole.
	nearest
	diveRules
)

// choose returns the side to take, with a cost by which candidates are compared.
func (h *heuristics) choose(rule diveRule, at split) rounding {
	side := 0
	switch {
	case rule == leastLoss:
		down, up := h.pseudocosts.estimate(at, 0)+numeric.TreeLeastGain, h.pseudocosts.estimate(at, 1)+numeric.TreeLeastGain
		if up < down {
			side = 1
		}
		return rounding{at, side, min(down, up) / max(down, up)}
	case rule == nearest:
		if at.distance[1] <= at.distance[0] {
			side = 1
		}
	case rule == towardsTarget && (at.col >= len(h.incumbent.target) || at.kind == ordered || h.incumbent.target[at.col] > at.limit[0]):
		side = 1
	}
	return rounding{at, side, at.distance[side]}
}

// rounding is a side of a split, with its cost under some rule.
type rounding struct {
	split
	side int
	cost float64
}

// dive rounds candidates one after another, with propagation and a solve after
// each, and takes the other side where one fails. While there are many
// candidates and all goes well, it rounds several between solves.
func (h *heuristics) dive(rule diveRule) {
	const fewCandidates = 16
	defer h.domain.Backtrack(h.domain.Level())
	budget, batch := h.work()+20*h.allowance(), 1
	for steps := 2*len(h.relaxation.x) + 20; steps > 0 && h.work() < budget && !h.over(); steps-- {
		if h.splitter.findFractional(); len(h.splitter.candidates) == 0 {
			if !h.exact() || !h.incumbent.offer(h.relaxation.x) {
				h.finisher.complete(h.relaxation.x)
			}
			return
		}
		if h.rounder.try() {
			return
		}
		h.rounder.dropRoundable()
		order := lists.Map(h.splitter.candidates, func(at split) rounding { return h.choose(rule, at) })
		slices.SortStableFunc(order, func(a, b rounding) int { return cmp.Compare(a.cost, b.cost) })
		batch = min(2*batch, len(order)/fewCandidates)
		if batch > 1 && h.fixSeveral(order[:batch]) {
			continue
		}
		if batch = 1; !h.fixBetter(order[0].split, order[0].side) {
			return
		}
	}
}

// fixSeveral takes those of the roundings that propagation allows. It undoes
// them all unless the relaxation is then as good as before.
func (h *heuristics) fixSeveral(roundings []rounding) bool {
	level, before := h.domain.Level(), h.relaxation.value
	for _, r := range roundings {
		if at := h.domain.Level(); !h.decide(r.split, r.side) {
			h.domain.Backtrack(at)
		}
	}
	if h.domain.Level() > level && h.relaxation.solve(0) == solved && (h.anyPoint || h.relaxation.value <= before+numeric.TreeNear*math.Abs(before)+numeric.TreeLeastGain) {
		return true
	}
	h.domain.Backtrack(level)
	h.relaxation.value = before
	return false
}

// fixBetter takes the given side of a split, or the other if that fails or,
// having raised the objective much, proves the worse.
func (h *heuristics) fixBetter(at split, side int) bool {
	level, before := h.domain.Level(), h.relaxation.value
	if !h.enter(at, side) {
		return h.enter(at, 1-side)
	}
	first := h.relaxation.value
	if h.anyPoint || first-before <= 0.05*math.Abs(before)+numeric.TreeLeastGain {
		return true
	}
	h.domain.Backtrack(level)
	if h.enter(at, 1-side) && h.relaxation.value < first {
		return true
	}
	h.domain.Backtrack(level)
	return h.enter(at, side)
}

// enter takes one side of a split and solves it. If that fails, the side is left again.
func (h *heuristics) enter(at split, side int) bool {
	level := h.domain.Level()
	if !h.decide(at, side) {
		h.domain.Analyse()
	} else if h.relaxation.solve(0) == solved && (!h.refine() || h.relaxation.solve(0) == solved) {
		return true
	}
	h.domain.Backtrack(level)
	return false
}

func (h *heuristics) rinsIsDue() bool {
	return h.without&neighbourhoods == 0 && h.lifting == nil && h.incumbent.point != nil && h.nodes > 1 &&
		(h.incumbent.value != h.searchedAround || h.nodes > 2*h.searchedAt)
}

// searchRINS fixes the integers on which the best point and the
// relaxation agree, and searches what is left (Danna, Rothberg and Le Pape).
func (h *heuristics) searchRINS() {
	h.searchedAround, h.searchedAt = h.incumbent.value, h.nodes
	agreed := lists.Where(len(h.base.Columns), func(j int) bool {
		return h.base.Columns[j].Integer && math.Abs(h.relaxation.x[j]-h.incumbent.target[j]) < numeric.TreeNear
	})
	if len(agreed) >= len(h.integers)/3 {
		h.solveSubMIP(fixedAt(h.base, agreed, h.incumbent.target))
	}
}

// solveSubMIP briefly searches base under narrower bounds for a better point.
func (h *heuristics) solveSubMIP(part *model.Model) {
	if h.anyPoint {
		h.searchBriefly(part.WithoutObjective(), settings{})
	} else {
		h.searchBriefly(part, settings{below: &h.cutoff})
	}
}

func (h *heuristics) searchBriefly(part *model.Model, set settings) {
	if found := h.subsolve(part, numeric.TreeSubMIPNodes, set); found.Point != nil {
		h.incumbent.offer(found.Point)
	}
}

// tryMPEC runs the MPEC heuristic from the node's point.
func (h *heuristics) tryMPEC() {
	run, columns := newMPEC(h.ctx, h.atNode(), h.MPEC, h.tolerance()), len(h.base.Columns)
	if len(run.binaries) == 0 {
		return
	}
	run.OnRound, run.budget = nil, 10*h.allowance()
	run.local = simplexLocal(h.relaxation.lp.Clone(), columns)
	x, _ := run.regularise(slices.Clone(h.relaxation.x[:columns]))
	if h.outsideWork += run.work; x != nil {
		h.solveSubMIP(run.fixedAt(x))
	}
}

// searchAboveFloor looks for a point when the surrogate can fall without end, as
// it may once a bound is dropped. Points are then easy to find far below the
// row's limit, while a relaxation without an objective stays on it. So it minimises the
// greater of the surrogate and a floor far below that limit.
func (h *heuristics) searchAboveFloor() {
	const depth = 10 // of the floor, as a multiple of the limit's size
	if !h.isLinear() || h.without&neighbourhoods != 0 {
		return
	}
	part, limit := h.base.WithoutObjective(), h.surrogate.limit-h.base.Offset
	level := model.Term{Col: len(part.Columns), Coef: 1}
	part.Columns = append(part.Columns, model.Column{Lower: limit - depth*(1+math.Abs(limit)), Upper: model.Inf})
	part.Rows = append(part.Rows,
		model.Row{Lower: -model.Inf, Terms: append(shape.Objective(h.base).Terms, model.Term{Col: level.Col, Coef: -1})},
		model.Row{Lower: -model.Inf, Upper: limit, Terms: []model.Term{level}})
	h.searchBriefly(part, settings{steering: &steering{model.RowMember(len(part.Rows)-1, model.Upper), true}})
}
