package tui

import (
	"infeas/views"
)

var repairIdea = []string{
	"A repair moves bounds outward until some point meets them all. A weight is the cost of moving a bound by one unit: raise it and the repair looks elsewhere; at 0 it moves for free, and at never it stays.",
	"The metric adds the costs up. sum moves few bounds, max keeps the worst move small, squared spreads the pain, and count moves the fewest. " +
		"An edit applies to the cursor's line, which may be a whole family, or all that a filter matches.",
	"A priority ranks without weights: a higher one gives way only where the lower ones cannot. p counts moves as shares of their bounds, shares them fairly, and makes groups. @ pins a repair, whose totals then stand beside the present ones, and 8 shows the plan.",
}

// benchHints are the keys to show beside the summary of the repair, as the bottom line seldom has room for them.
var benchHints = []string{"c", "m", "A", "v"}

// repairScreen is the workbench: weights on one side, the repair on the other.
type repairScreen struct {
	listing
	hints []views.Hint
}

func (sc scene) workbench() views.Workbench {
	return views.Workbench{Facts: sc.facts, Outcome: sc.repairs.shown, Before: sc.repairs.before, ByMetric: sc.repairs.byMetric}
}

func (r *repairScreen) view(size views.Size) []views.Line {
	bench := r.workbench()
	bench.Hints = r.hints
	return r.withDetail(r.selection(), size, func(size views.Size) []views.Line {
		if r.byFamily() {
			return bench.ByFamily(r.table(), size)
		}
		return bench.Screen(r.table(), size)
	})
}

// comparisonScreen lays the repairs under the four metrics side by side.
type comparisonScreen struct {
	base
	comparison views.Comparison
}

func (c *comparisonScreen) update(sc scene) {
	if c.facts != sc.facts {
		c.comparison = views.Compare(sc.repairs.byMetric)
		c.resize(len(c.comparison.Members))
	}
	c.scene = sc
}

func (c *comparisonScreen) selection() selection { return selectAt(c.comparison.Members, c.Cursor) }

func (c *comparisonScreen) view(size views.Size) []views.Line {
	return c.withDetail(c.selection(), size, func(size views.Size) []views.Line { return c.workbench().SideBySide(c.comparison, c.List, size) })
}
