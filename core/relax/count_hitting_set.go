package relax

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/core/solve"
	"infeas/core/solve/external"
	"infeas/internal/lists"
)

// coreSet holds sets of softs, each of which a repair must hit.
type coreSet struct {
	*problem
	count int
	// holders lists, for each soft that is in any core, those cores in rising order.
	holders map[int][]int
	// packed is the bound of a greedy dual solution: each core in turn takes the least
	// weight left among its softs from all of them, and charged holds what each has lost.
	// It is +Inf once a core is empty.
	packed  float64
	charged map[int]float64
	solves  int
	work    float64
}

// hit is a set of softs that hits every core.
type hit struct {
	softs []int
	found bool
	// bound is a weight that no hitting set is below: +Inf if there is none.
	bound float64
}

func (c *coreSet) add(cores ...[]int) {
	for _, core := range cores {
		charge := model.Inf
		for _, k := range core {
			charge = min(charge, c.softs[k].weight-c.charged[k])
		}
		for _, k := range core {
			c.holders[k] = append(c.holders[k], c.count)
			c.charged[k] += charge
		}
		c.count++
		c.packed += charge
	}
}

// mostFrequent returns the soft of a core that hits the most cores for its weight.
func (c *coreSet) mostFrequent(core []int) int {
	return slices.MaxFunc(core, func(a, b int) int { return cmp.Compare(c.merit(a), c.merit(b)) })
}

func (c *coreSet) merit(k int) float64 { return float64(len(c.holders[k])) / c.softs[k].weight }

// lightest returns the hitting set of least weight, or a light one if that is too hard.
func (c *coreSet) lightest(ctx context.Context) hit {
	c.solves++
	switch {
	case c.packed == model.Inf:
		return hit{bound: model.Inf}
	case c.count == 0:
		return hit{found: true}
	}
	candidates := c.undominated()
	unit := c.lightestWeight()
	cover := &model.Model{Rows: slices.Repeat([]model.Row{{Lower: 1, Upper: model.Inf}}, c.count)}
	for j, k := range candidates {
		cover.Columns = append(cover.Columns, model.Column{Upper: 1, Integer: true, Cost: c.softs[k].weight / unit})
		for _, i := range c.holders[k] {
			cover.Rows[i].Terms = append(cover.Rows[i].Terms, model.Term{Col: j, Coef: 1})
		}
	}
	result := solve.Solve(external.With(progress.With(ctx, nil), nil), cover, solve.Options{MaxWork: int64(max(numeric.RepairHittingWork, c.work/2))})
	work := result.Work + rootWorkPerEntry*numeric.Entries(cover)
	c.work += float64(work)
	c.budget.charge(work)
	best := hit{found: result.Point != nil, bound: max(0, result.Bound*unit)}
	best.softs = lists.Pick(candidates, lists.Where(len(result.Point), func(j int) bool { return result.Point[j] > 0.5 }))
	if result.Status == model.Optimal {
		best.bound = c.weigh(best.softs)
	}
	return best
}

// undominated returns the softs in cores, but for any whose cores are all hit
// by another that is no heavier. A long conflict then costs one column, not thousands.
func (c *coreSet) undominated() []int {
	softs := slices.SortedFunc(maps.Keys(c.holders), func(a, b int) int {
		return cmp.Or(cmp.Compare(len(c.holders[b]), len(c.holders[a])), cmp.Compare(c.softs[a].weight, c.softs[b].weight), a-b)
	})
	var kept []int
	keptIn := make([][]int, c.count)
	for _, k := range softs {
		own := c.holders[k]
		rivals := keptIn[slices.MinFunc(own, func(a, b int) int { return len(keptIn[a]) - len(keptIn[b]) })]
		c.work += float64(len(own) + passesEach*len(rivals))
		if slices.ContainsFunc(rivals, func(rival int) bool {
			return c.softs[rival].weight <= c.softs[k].weight && includes(c.holders[rival], own)
		}) {
			continue
		}
		kept = append(kept, k)
		for _, i := range own {
			keptIn[i] = append(keptIn[i], k)
		}
	}
	return kept
}

// includes reports whether one rising list holds all of another.
func includes(whole, part []int) bool {
	return lists.Every(part, func(item int) bool {
		_, found := slices.BinarySearch(whole, item)
		return found
	})
}
