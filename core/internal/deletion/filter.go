// Package deletion is the deletion filter (Chinneck and Dravnieks). Given items
// that are infeasible together, it leaves some out, and deletes them for good
// if the rest is still infeasible. The items that it keeps are infeasible at
// every moment, and irreducible once each is shown to be needed.
//
// Items are numbers, which may stand for members, families or changes.
// "Infeasible" may be any property that every larger set shares.
package deletion

import (
	"context"
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
)

// Trial asks whether the kept items are infeasible without some of them.
type Trial struct {
	Without []int
	// MaxWork limits the effort; 0 means no limit.
	MaxWork int64
}

// Outcome is the answer to a [Trial]. Only Status is required.
type Outcome struct {
	// Status is Infeasible, Feasible or Undecided.
	Status model.Status
	// Used, after Infeasible, lists items that are infeasible by themselves.
	Used []int
	// Implied says that Used is not infeasible, but implies the items left out.
	Implied bool
	// Missed, after Feasible, lists those of the items left out that the point found does not meet.
	Missed []int
	// Needed lists any items that the trial has shown to be needed.
	Needed []int
	// Stopped, after Undecided, says that more work might decide.
	Stopped bool
	Work    int64
}

// Options steers a filter. Only Test is required.
type Options struct {
	// Test answers some trials, which may run side by side.
	Test func(ctx context.Context, trials []Trial) []Outcome
	// Deleted, if set, is told of the items that have gone.
	Deleted func(items []int)
	// Blocks lets a trial leave out many items.
	Blocks bool
	// Width is the most trials in one call of Test; 0 means 1. The result depends
	// on it, and not on how many of them really run at once.
	Width int
	// A trial gets FirstWork, which grows up to MostWork; 0 means no limit.
	FirstWork, MostWork int64
}

// OneByOne makes an [Options.Test] of a function that answers one trial.
func OneByOne(test func(Trial) Outcome) func(context.Context, []Trial) []Outcome {
	return func(_ context.Context, trials []Trial) []Outcome {
		return lists.Map(trials, test)
	}
}

type state uint8

const (
	open state = iota
	needed
	deleted
)

// Filter is the state of the items.
type Filter struct {
	options Options
	states  []state
	// work is the least limit of a trial, and proofWork about the most that a recent proof took.
	work, proofWork int64
}

// New returns a filter on the items 0 to count−1, which must be infeasible together.
func New(count int, o Options) *Filter {
	o.Width, o.MostWork = max(o.Width, 1), max(o.MostWork, o.FirstWork)
	return &Filter{options: o, states: make([]state, count), work: o.FirstWork}
}

// Keeps reports whether the item is still there.
func (f *Filter) Keeps(item int) bool { return f.states[item] != deleted }

// Needs reports whether the kept items are shown to be feasible without this one.
func (f *Filter) Needs(item int) bool { return f.states[item] == needed }

// Kept lists the items that are still there, in order.
func (f *Filter) Kept() []int {
	return lists.Where(len(f.states), f.Keeps)
}

// Irreducible reports whether every kept item is needed.
func (f *Filter) Irreducible() bool { return !slices.Contains(f.states, open) }

// Run tries the items of each stage in turn, in the order given; with no stage,
// all items in order. An item whose trial runs out of work stays, and is tried
// again with more once the others have had their turn.
func (f *Filter) Run(ctx context.Context, stages ...[]int) {
	if stages = slices.Clone(stages); len(stages) == 0 {
		stages = [][]int{f.Kept()}
	}
	for last := false; !last && ctx.Err() == nil; f.raiseWork(growth * f.limit(1)) {
		last = f.limit(1) == f.options.MostWork
		for at, stage := range stages {
			stages[at] = f.finish(ctx, f.pass(ctx, slices.Clone(stage)))
		}
		last = last || len(slices.Concat(stages...)) == 0
	}
}

// growth is the factor by which the limit on work grows from one attempt to the next.
const growth = 4

// finish gives the last few items of a stage more work at once, since the
// deletions of later stages may make their trials harder. It returns those still unfinished.
func (f *Filter) finish(ctx context.Context, unfinished []int) []int {
	const few, attempts = 4, 2
	defer func(work int64) { f.work = work }(f.work)
	for range attempts {
		if unfinished = f.stillOpen(unfinished); len(unfinished) > few || f.limit(1) == f.options.MostWork {
			break
		}
		f.raiseWork(growth * f.limit(1))
		unfinished = f.pass(ctx, unfinished)
	}
	return unfinished
}

// Refine asks once, without a limit, for the items that a proof uses, and deletes the others.
func (f *Filter) Refine(ctx context.Context) { f.try(ctx, []Trial{{}}) }

// Assume takes over what is known from elsewhere, as if a trial had shown it.
func (f *Filter) Assume(outcome Outcome) { f.apply([]Trial{{}}, []Outcome{outcome}) }

func (f *Filter) raiseWork(work int64) { f.work = min(max(f.work, work), f.options.MostWork) }

// limit returns the work allowed to a trial without so many items. The next proof will be about
// as long as the last, or longer. A block gets less, since its items can still be tried one by one.
func (f *Filter) limit(items int) int64 {
	const itemMargin, blockMargin = 6, 3
	if items > 1 {
		return min(max(f.work, blockMargin*f.proofWork), f.options.MostWork)
	}
	return min(max(f.work, itemMargin*f.proofWork), f.options.MostWork)
}

func (f *Filter) trial(without []int) Trial {
	return Trial{Without: slices.Clone(without), MaxWork: f.limit(len(without))}
}

// stillOpen removes the items that are settled.
func (f *Filter) stillOpen(items []int) []int {
	return slices.DeleteFunc(items, func(item int) bool { return f.states[item] != open })
}

func (f *Filter) try(ctx context.Context, trials []Trial) []Outcome {
	outcomes := f.options.Test(ctx, trials)
	f.apply(trials, outcomes)
	return outcomes
}

// apply records outcomes. Of several proofs only one can delete, since each may
// rest on what another left out: that is the one which leaves fewest items.
// An item that kept ones imply can always go.
func (f *Filter) apply(trials []Trial, outcomes []Outcome) {
	var gone []int
	for at, outcome := range outcomes {
		for _, item := range outcome.Needed {
			f.states[item] = needed
		}
		if without := trials[at].Without; outcome.Status == model.Feasible && len(without) == 1 {
			f.states[without[0]] = needed
		}
		if outcome.Status == model.Infeasible && !outcome.Implied {
			f.proofWork = max(outcome.Work, f.proofWork/2)
			if unused := f.unused(trials[at], outcome); len(unused) > len(gone) {
				gone = unused
			}
		}
	}
	f.delete(gone)
	for at, outcome := range outcomes {
		if outcome.Status == model.Infeasible && outcome.Implied && !slices.ContainsFunc(outcome.Used, func(item int) bool { return !f.Keeps(item) }) {
			f.delete(f.stillOpen(slices.Clone(trials[at].Without)))
		}
	}
}

func (f *Filter) delete(items []int) {
	for _, item := range items {
		f.states[item] = deleted
	}
	if len(items) > 0 && f.options.Deleted != nil {
		f.options.Deleted(items)
	}
}

// unused lists the kept items that a proof does without.
func (f *Filter) unused(trial Trial, proof Outcome) []int {
	if proof.Used == nil {
		return trial.Without
	}
	used := make([]bool, len(f.states))
	for _, item := range proof.Used {
		used[item] = true
	}
	return slices.DeleteFunc(f.Kept(), func(item int) bool { return used[item] })
}
