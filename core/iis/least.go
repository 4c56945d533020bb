package iis

import (
	"context"
	"slices"

	"infeas/core/farkas"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/progress"
)

// census is a branch and bound over sets of members, which looks for a
// conflict smaller than the best one. A node has members taken and barred,
// and branches on a list of which any conflict that holds the taken ones
// must hold another:
//
//   - the members that can cancel a column which the taken ones all push one way; or
//   - the members violated by a point that meets the taken ones.
type census struct {
	*shrinker
	solver *lp.Solver
	// pushers lists, for each column, the members that give it a positive and a negative term.
	pushers [][2][]model.Member
	// pushes counts those that are taken.
	pushes [][2]int32
	taken  []model.Member
	// state is zero for a free member.
	state    *model.Table
	overhead int64
	limit    int64
}

// The states of a member that is not free. Counted lasts only while a bound is worked out.
const (
	stateTaken = iota + 1
	stateBarred
	stateCounted
)

// proveLeast reports whether no conflict has fewer members than the best, which it may improve.
func (s *shrinker) proveLeast(ctx context.Context, work int64) bool {
	// With a gap so fine, the solver would see points where there are none.
	if !s.m.Polyhedral() || s.best.Gap <= s.options.Tolerance {
		return len(s.best.Terms) == 1
	}
	progress.Report(ctx, "proving the size least", "")
	c := &census{
		shrinker: s, solver: lp.New(s.m), limit: work, state: model.NewTable(s.m, 0),
		pushers: make([][2][]model.Member, len(s.m.Columns)), pushes: make([][2]int32, len(s.m.Columns)),
	}
	c.solver.ClearCosts()
	c.solver.SetTolerance(fineTolerance)
	for _, k := range s.m.Members() {
		c.eachPush(k, func(j, sign int) { c.pushers[j][sign] = append(c.pushers[j][sign], k) })
		c.set(k, 0)
	}
	return c.explore(progress.With(ctx, nil))
}

// eachPush visits the member's columns, with sign 0 for a positive term and 1 for a negative one.
func (c *census) eachPush(k model.Member, visit func(j, sign int)) {
	if k.Kind == model.KindColumn {
		visit(k.Index, int(k.Side))
		return
	}
	c.overhead += int64(4 * len(c.m.Rows[k.Index].Terms))
	for _, t := range c.m.Rows[k.Index].Terms {
		if t.Coef > 0 {
			visit(t.Col, int(k.Side))
		} else {
			visit(t.Col, 1-int(k.Side))
		}
	}
}

// set changes a member's state. To the solver a taken bound is hard, a free
// one is elastic, and a barred one is elastic at no cost.
func (c *census) set(k model.Member, state float64) {
	const workOfChange = 60
	c.state.Set(k, state)
	c.overhead += workOfChange
	var elastic lp.Elastic
	for k.Side = model.Lower; k.Side <= model.Upper; k.Side++ {
		switch c.state.At(k) {
		case 0:
			elastic.Cost[k.Side], elastic.Reach[k.Side] = 1, model.Inf
		case stateBarred:
			elastic.Reach[k.Side] = model.Inf
		}
	}
	setElastic(c.solver, k, elastic)
}

// explore reports whether it searched the whole of the node.
func (c *census) explore(ctx context.Context) bool {
	if c.overhead+c.solver.Work() > c.limit || ctx.Err() != nil {
		return false
	}
	branches, more := c.uncancelled()
	spare := len(c.best.Terms) - 1 - len(c.taken) - more
	if spare < 0 || (more > 0 && len(branches) == 0) {
		return true
	}
	const shallow = 2 // so near the end, branching is cheaper than a solve
	if more == 0 || (len(branches) > 1 && spare > shallow) {
		violated, ok := c.violated(ctx)
		if !ok {
			return false
		}
		if more == 0 || len(violated) < len(branches) {
			branches = violated
		}
	}
	for _, k := range branches {
		c.take(k, 1)
		if !c.explore(ctx) {
			return false
		}
		c.take(k, -1)
	}
	for _, k := range branches {
		c.set(k, 0)
	}
	return true
}

// take adds a member to the taken ones if change is 1, and if it is −1 removes and bars it.
func (c *census) take(k model.Member, change int32) {
	c.eachPush(k, func(j, sign int) { c.pushes[j][sign] += change })
	if change > 0 {
		c.taken = append(c.taken, k)
		c.set(k, stateTaken)
	} else {
		c.taken = c.taken[:len(c.taken)-1]
		c.set(k, stateBarred)
	}
}

// uncancelled returns the shortest list of free members that can cancel some
// column, and how many more members are needed at least: one for each of some
// columns whose lists do not overlap.
func (c *census) uncancelled() (shortest []model.Member, more int) {
	var open [][]model.Member
	seen := map[int]bool{}
	for _, k := range c.taken {
		c.eachPush(k, func(j, sign int) {
			if c.pushes[j][1-sign] == 0 && !seen[j] {
				seen[j], open = true, append(open, c.freePushers(j, 1-sign))
			}
		})
	}
	if len(open) == 0 {
		return nil, 0
	}
	slices.SortStableFunc(open, func(a, b []model.Member) int { return len(a) - len(b) })
	var counted []model.Member
	for _, list := range open {
		if !slices.ContainsFunc(list, func(k model.Member) bool { return c.state.At(k) == stateCounted }) {
			more, counted = more+1, append(counted, list...)
			for _, k := range list {
				c.state.Set(k, stateCounted)
			}
		}
	}
	for _, k := range counted {
		c.state.Set(k, 0)
	}
	return open[0], more
}

func (c *census) freePushers(j, sign int) []model.Member {
	const workOfList, workOfMember = 100, 10
	c.overhead += int64(workOfList + workOfMember*len(c.pushers[j][sign]))
	return slices.DeleteFunc(slices.Clone(c.pushers[j][sign]), func(k model.Member) bool { return c.state.At(k) != 0 })
}

// violated returns the free members that a point meeting the taken ones
// misses. If there is no such point, the taken ones hold a smaller conflict.
// It is false if the question stays open.
func (c *census) violated(ctx context.Context) ([]model.Member, bool) {
	c.overhead += int64(10 * entries(c.m))
	c.solver.SetWorkLimit(max(c.limit-c.overhead-c.solver.Work(), 1))
	switch c.solver.Solve(ctx) {
	case lp.Optimal:
		var missed []model.Member
		for _, v := range c.m.Violations(c.solver.Point(), 2*fineTolerance) {
			if c.state.At(v.Member) == 0 {
				missed = append(missed, v.Member)
			}
		}
		return missed, len(missed) > 0 || len(c.taken) > 0
	case lp.Infeasible:
		part := c.m.Subset(c.taken)
		if found := farkas.NewSession(part.Model, farkas.Options{}).Test(ctx).Certificate; found != nil {
			found.Renumber(part)
			c.offer(ctx, found)
		}
		return nil, len(c.best.Terms) <= len(c.taken)
	default:
		return nil, false
	}
}
