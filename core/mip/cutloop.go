package mip

import (
	"infeas/core/model"
	"infeas/internal/lists"
)

// cutLoop decides how many rounds of cuts the root gets, and which cuts are worth keeping.
type cutLoop struct {
	*shared
	relaxation *relaxation
	tree       *tree
	splitter   *splitter
	rounder    *rounder
	separator  *separator
	memory     *memoryLink
	// uncutValue is the root's value before any round of cuts.
	uncutValue float64
}

// run adds rounds of cuts for as long as they move the bound. Unless
// patient it stops sooner, since a small tree may be cheaper.
func (c *cutLoop) run(patient bool) {
	const mostRounds, poolRounds, allowances = 200, 3, 100
	root, budget := c.tree.root, c.work()+allowances*c.allowance()
	known := lists.Index(c.relaxation.cuts, func(cut activeCut) (*pooledCut, bool) { return cut.pooled, true })
	var values []float64
	for round := 0; !c.over(); round++ {
		switch c.relaxation.solve(0) {
		case refuted:
			c.memory.rememberRoot()
			c.tree.close(root, c.relaxation.conflict)
			return
		case unboundedLP, unsolved, unconfirmed:
			return
		}
		root.bound, values = max(root.bound, c.relaxation.provenValue()), append(values, c.relaxation.value)
		if c.splitter.findFractional(); c.rounder.try() {
			continue
		}
		if round >= mostRounds || (c.stalled(values, patient) && !c.cliquesGoOn(round)) || c.work() > budget || !c.separator.round(round < poolRounds) {
			break
		}
		c.tree.propagateRoot()
	}
	if !c.over() && c.relaxation.solve(0) == solved {
		c.relaxation.purgeCuts(0)
		if !c.anyPoint {
			// The gap shrinks with each better point, so earlier cuts are judged again.
			c.uncutValue = min(c.uncutValue, values[0])
			known, values[0] = nil, c.uncutValue
		}
		c.dropUnprofitable(known, values[0])
	}
	if !c.over() && c.relaxation.solve(0) == solved {
		c.memory.rememberRoot()
	}
}

// stalled reports whether the last rounds have closed little of the gap to the
// cutoff or, where that is wider, little beside what all rounds have gained.
func (c *cutLoop) stalled(values []float64, patient bool) bool {
	window, leastShare := 4, 0.02
	if !patient {
		window, leastShare = 2, 0.1
	}
	if len(values) <= window {
		return false
	}
	gap := min(c.cutoff-c.relaxation.value, c.relaxation.value-values[0])
	if c.anyPoint && c.cutoff < model.Inf {
		gap = c.cutoff - c.relaxation.value
	}
	return c.relaxation.value-values[len(values)-1-window] <= leastShare*gap+c.gapAt(c.relaxation.value)
}

// cliquesGoOn reports whether the last round added a clique, the only measure of progress without an objective.
func (c *cutLoop) cliquesGoOn(round int) bool {
	const mostRounds = 20
	return len(c.objective) == 0 && round < mostRounds && c.separator.cliquesAdded
}

// dropUnprofitable removes the cuts that are not among the known ones, if they
// slow every pivot by more than their gain since the given value is worth. Cliques stay.
func (c *cutLoop) dropUnprofitable(known map[*pooledCut]bool, before float64) {
	const price = 0.3       // the share of the gap that cuts as large as the model must close
	const usualShare = 0.25 // what they are taken to close while the gap is unknown
	isNew := func(cut activeCut) bool { return cut.pooled != nil && !known[cut.pooled] && !cut.pooled.Clique }
	terms := lists.Sum(lists.Keep(c.relaxation.cuts, isNew), func(cut activeCut) int { return len(cut.pooled.Terms) })
	closed := (c.relaxation.value - before) / (c.cutoff - before)
	if !c.anyPoint && c.cutoff == model.Inf {
		closed = usualShare
	}
	if !c.anyPoint && c.relaxation.value > 0 && before > -c.relaxation.value {
		// A poor incumbent makes any gain look small, so cuts that make most of the bound stay.
		closed = max(closed, (c.relaxation.value-before)/c.relaxation.value)
	}
	if c.isLinear() && closed < price*float64(terms)/float64(c.size) {
		c.relaxation.removeCuts(isNew)
	}
}
