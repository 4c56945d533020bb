package deletion

import (
	"context"
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
)

// pass tries each of the items once, and returns those whose trial ran out of work.
func (f *Filter) pass(ctx context.Context, items []int) (unfinished []int) {
	if f.options.Blocks {
		items = f.add(ctx, items)
	}
	// streak counts the latest batches that deleted, or if negative those that did not.
	size, streak := 1, 0
	for items = f.stillOpen(items); len(items) > 0 && ctx.Err() == nil; items = f.stillOpen(items) {
		trials := f.plan(items, size, streak)
		outcomes := f.try(ctx, trials)
		var done []int
		for at, outcome := range outcomes {
			if without := trials[at].Without; len(without) == 1 && outcome.Status == model.Undecided {
				if done = append(done, without[0]); outcome.Stopped {
					unfinished = append(unfinished, without[0])
					f.raiseWork(f.work + f.work/4)
				}
			}
		}
		items = slices.DeleteFunc(items, func(item int) bool { return slices.Contains(done, item) })
		switch {
		case len(done) > 0:
			size, streak = 1, 0
		case !slices.ContainsFunc(outcomes, f.callsForBlocks):
			size, streak = max(size/4, 1), min(streak, 0)-1
		case streak > 0 && f.options.Blocks && f.callsForBlocks(outcomes[len(outcomes)-1]):
			size, streak = 2*len(trials[len(trials)-1].Without), streak+1
		default:
			streak = max(streak, 0) + 1
		}
	}
	return unfinished
}

// callsForBlocks reports whether the outcome is a deletion that was dear enough
// to share among many items. Cheap implications are better found one by one.
func (f *Filter) callsForBlocks(o Outcome) bool {
	const cheaper = 4
	return o.Status == model.Infeasible && (!o.Implied || cheaper*o.Work > f.proofWork)
}

// TryBlocks tries once to delete each of the blocks as a whole.
func (f *Filter) TryBlocks(ctx context.Context, blocks [][]int) {
	for len(blocks) > 0 && ctx.Err() == nil {
		var trials []Trial
		for ; len(blocks) > 0 && len(trials) < min(f.options.Width, 2); blocks = blocks[1:] {
			if block := f.stillOpen(slices.Clone(blocks[0])); len(block) > 0 && !slices.ContainsFunc(blocks[0], f.Needs) {
				trials = append(trials, f.trial(block))
			}
		}
		for at, outcome := range f.try(ctx, trials) {
			if block := trials[at].Without; outcome.Status == model.Infeasible && slices.ContainsFunc(block, f.Keeps) {
				blocks = slices.Insert(slices.Clone(blocks), 0, block) // another trial's proof was taken
			}
		}
	}
}

// plan returns the next trials. It bets that they end as the latest did: after a
// deletion, the second trial leaves out the first's block and the next one; otherwise
// each has its own, and there are more of them the longer nothing was deleted.
func (f *Filter) plan(items []int, size, streak int) []Trial {
	const runPerTrial = 2
	var trials []Trial
	width := min(f.options.Width, 2+max(-streak, 0)/runPerTrial*2)
	for from := 0; from < len(items) && len(trials) < width; from += size {
		block := items[from:min(from+size, len(items))]
		if streak > 0 && f.options.Blocks {
			block = items[:from+len(block)]
		}
		trials = append(trials, f.trial(block))
	}
	return trials
}

// add is the additive method (Tamiz, Mardle and Jones). It leaves out all the
// items, and puts back those that each point misses, until the rest is
// infeasible. So one proof deletes many. It returns the items in the order of their return.
func (f *Filter) add(ctx context.Context, items []int) (back []int) {
	const mostRounds = 30 // late rounds put back few items, and blocks then do better
	for round := 0; round < mostRounds && ctx.Err() == nil; round++ {
		if items = f.stillOpen(items); len(items) <= 1 {
			break
		}
		outcome := f.try(ctx, []Trial{f.trial(items)})[0]
		if outcome.Status != model.Feasible || len(outcome.Missed) == 0 {
			break
		}
		missed := lists.Set(outcome.Missed)
		returning, rest := lists.Partition(items, func(item int) bool { return missed[item] })
		items, back = rest, append(back, returning...)
	}
	return append(items, back...)
}
