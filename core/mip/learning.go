package mip

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/mip/internal/domain"
	"infeas/internal/lists"
)

// restartConflicts is the unit of the number of conflicts between two restarts.
const restartConflicts = 32

// clauseSearch is conflict-driven clause learning: it fixes integers and
// propagates, with no simplex. On a model of logical rows, whose relaxation says
// little, that is many times quicker than the tree, which inherits its nogoods.
type clauseSearch struct {
	*shared
	tree      *tree
	incumbent *incumbent
	finisher  *finisher

	// order lists the integers, the most active first; those before next are fixed.
	order []int
	next  int
	// phase is the value that each integer last had.
	phase []float64
}

// suits reports whether the model has no objective, and mostly integers of small range.
func (c *clauseSearch) suits() bool {
	return c.anyPoint && len(c.objective) == 0 && c.isLinear() && 2*len(c.integers) >= len(c.linear.Columns) && !slices.Contains(c.wide, true)
}

// run searches for about so much work. It uses up the domain's list of changed columns.
func (c *clauseSearch) run(work int64) {
	c.order, c.phase = slices.Clone(c.integers), padded(c.incumbent.target, len(c.linear.Columns))
	for restart, budget := 1, c.work()+work; !c.over() && c.work() < budget; restart++ {
		slices.SortStableFunc(c.order, func(a, b int) int { return cmp.Compare(c.domain.Activity(b), c.domain.Activity(a)) })
		c.outsideWork += int64(8 * len(c.order))
		// The lowest set bit gives runs of 1, 2, 1, 4, 1, 2, 1, 8 units, much as Luby's.
		more := c.descend(restartConflicts*(restart&-restart), budget)
		if c.domain.Backtrack(0); c.tree.proof != nil || !c.tree.propagateRoot() || !more {
			return
		}
	}
}

// descend searches until it has met so many conflicts, and reports whether to go on afterwards.
func (c *clauseSearch) descend(conflicts int, budget int64) bool {
	var recent []domain.Literal
	for c.next = 0; conflicts > 0 && c.work() < budget; {
		j := c.unfixed(recent)
		if j < 0 {
			// Only the simplex can say whether the continuous columns follow.
			x := lists.Of(len(c.linear.Columns), func(j int) float64 {
				lower, upper := c.domain.Bounds(j)
				return max(lower, min(upper, 0))
			})
			if !c.incumbent.offer(x) {
				c.finisher.complete(x)
			}
			return false
		}
		for consistent := c.domain.Decide(c.towardsPhase(j)); !consistent; consistent = c.domain.Propagate() {
			if c.domain.Level() == 0 {
				c.tree.close(c.tree.root, c.domain.Analyse())
				return false
			}
			c.savePhases()
			level := 0
			if recent, level = c.domain.Learn(); recent == nil {
				c.tree.close(c.tree.root, c.domain.Analyse())
				return false
			}
			c.domain.Backtrack(level)
			c.next, conflicts = 0, conflicts-1
		}
	}
	return true
}

// unfixed returns the most active open column of the latest nogood, else the next in order, else -1.
func (c *clauseSearch) unfixed(recent []domain.Literal) int {
	best := -1
	for _, l := range recent {
		if j := l.Var.Col(); !c.domain.Fixed(j) && (best < 0 || c.domain.Activity(j) > c.domain.Activity(best)) {
			best = j
		}
	}
	for ; best < 0 && c.next < len(c.order); c.next++ {
		if c.outsideWork++; !c.domain.Fixed(c.order[c.next]) {
			return c.order[c.next]
		}
	}
	return best
}

// towardsPhase returns a bound that narrows the column and keeps the value nearest its phase.
func (c *clauseSearch) towardsPhase(j int) domain.Literal {
	lower, upper := c.domain.Lower(j), c.domain.Upper(j)
	value := min(max(math.Round(c.phase[j]), lower), upper)
	if value < upper {
		return domain.AtMost(j, value)
	}
	return domain.AtLeast(j, value)
}

func (c *clauseSearch) savePhases() {
	for _, j := range c.domain.TakeChanged() {
		if c.domain.Fixed(j) {
			c.phase[j] = c.domain.Lower(j)
		}
	}
}
