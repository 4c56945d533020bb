package iis

import (
	"context"
	"slices"

	"infeas/core/farkas"
	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/internal/lists"
)

// minimumSearch is the minimum-IIS search: a branch and bound over sets of members
// for a conflict smaller than the best one. A node has members taken and barred,
// and branches on a list of which any conflict that holds the taken ones
// must hold another:
//
//   - the members that can cancel a column which the taken ones all give one sign; or
//   - the members violated by a point that meets the taken ones.
type minimumSearch struct {
	*shrinker
	solver *lp.Solver
	// withSign lists, for each column, the members that give it a positive and a negative term.
	withSign [][2][]model.Member
	// takenWithSign counts those that are taken.
	takenWithSign [][2]int32
	taken         []model.Member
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
	search := &minimumSearch{
		shrinker: s, solver: lp.New(s.m), limit: work, state: model.NewTable(s.m, 0),
		withSign: make([][2][]model.Member, len(s.m.Columns)), takenWithSign: make([][2]int32, len(s.m.Columns)),
	}
	search.solver.ClearCosts()
	search.solver.SetTolerance(numeric.FineFeasibility)
	for _, k := range s.m.Members() {
		search.eachSign(k, func(j, sign int) { search.withSign[j][sign] = append(search.withSign[j][sign], k) })
		search.set(k, 0)
	}
	return search.explore(progress.With(ctx, nil))
}

// eachSign visits the member's columns, with sign 0 for a positive term and 1 for a negative one.
func (s *minimumSearch) eachSign(k model.Member, visit func(j, sign int)) {
	if k.Kind == model.KindColumn {
		visit(k.Index, int(k.Side))
		return
	}
	s.overhead += int64(4 * len(s.m.Rows[k.Index].Terms))
	for _, t := range s.m.Rows[k.Index].Terms {
		visit(t.Col, int(numeric.SideOf(numeric.Direction(k.Side)*t.Coef)))
	}
}

// set changes a member's state. To the solver a taken bound is hard, a free
// one is elastic, and a barred one is elastic at no cost.
func (s *minimumSearch) set(k model.Member, state float64) {
	const workOfChange = 60
	s.state.Set(k, state)
	s.overhead += workOfChange
	var elastic lp.Elastic
	for k.Side = model.Lower; k.Side <= model.Upper; k.Side++ {
		switch s.state.At(k) {
		case 0:
			elastic.Cost[k.Side], elastic.Reach[k.Side] = 1, model.Inf
		case stateBarred:
			elastic.Reach[k.Side] = model.Inf
		}
	}
	phase1.SetElastic(s.solver, k, elastic)
}

// explore reports whether it searched the whole of the node.
func (s *minimumSearch) explore(ctx context.Context) bool {
	if s.overhead+s.solver.Work() > s.limit || ctx.Err() != nil {
		return false
	}
	branches, more := s.uncancelled()
	spare := len(s.best.Terms) - 1 - len(s.taken) - more
	if spare < 0 || (more > 0 && len(branches) == 0) {
		return true
	}
	const shallow = 2 // so near the end, branching is cheaper than a solve
	if more == 0 || (len(branches) > 1 && spare > shallow) {
		violated, ok := s.violated(ctx)
		if !ok {
			return false
		}
		if more == 0 || len(violated) < len(branches) {
			branches = violated
		}
	}
	for _, k := range branches {
		s.take(k, 1)
		if !s.explore(ctx) {
			return false
		}
		s.take(k, -1)
	}
	for _, k := range branches {
		s.set(k, 0)
	}
	return true
}

// take adds a member to the taken ones if change is 1, and if it is −1 removes and bars it.
func (s *minimumSearch) take(k model.Member, change int32) {
	s.eachSign(k, func(j, sign int) { s.takenWithSign[j][sign] += change })
	if change > 0 {
		s.taken = append(s.taken, k)
		s.set(k, stateTaken)
	} else {
		s.taken = s.taken[:len(s.taken)-1]
		s.set(k, stateBarred)
	}
}

// uncancelled returns the shortest list of free members that can cancel some
// column, and how many more members are needed at least: one for each of some
// columns whose lists do not overlap.
func (s *minimumSearch) uncancelled() (shortest []model.Member, more int) {
	var open [][]model.Member
	seen := map[int]bool{}
	for _, k := range s.taken {
		s.eachSign(k, func(j, sign int) {
			if s.takenWithSign[j][1-sign] == 0 && !seen[j] {
				seen[j], open = true, append(open, s.freeWithSign(j, 1-sign))
			}
		})
	}
	if len(open) == 0 {
		return nil, 0
	}
	slices.SortStableFunc(open, func(a, b []model.Member) int { return len(a) - len(b) })
	var counted []model.Member
	for _, list := range open {
		if !slices.ContainsFunc(list, func(k model.Member) bool { return s.state.At(k) == stateCounted }) {
			more, counted = more+1, append(counted, list...)
			for _, k := range list {
				s.state.Set(k, stateCounted)
			}
		}
	}
	for _, k := range counted {
		s.state.Set(k, 0)
	}
	return open[0], more
}

func (s *minimumSearch) freeWithSign(j, sign int) []model.Member {
	const workOfList, workOfMember = 100, 10
	s.overhead += int64(workOfList + workOfMember*len(s.withSign[j][sign]))
	return slices.DeleteFunc(slices.Clone(s.withSign[j][sign]), s.settled)
}

func (s *minimumSearch) settled(k model.Member) bool { return s.state.At(k) != 0 }

// violated returns the free members that a point meeting the taken ones
// misses. If there is no such point, the taken ones hold a smaller conflict.
// It is false if the question stays open.
func (s *minimumSearch) violated(ctx context.Context) ([]model.Member, bool) {
	s.overhead += 10 * numeric.Entries(s.m)
	s.solver.SetWorkLimit(max(s.limit-s.overhead-s.solver.Work(), 1))
	switch s.solver.Solve(ctx) {
	case lp.Optimal:
		missed := lists.Map(s.m.Violations(s.solver.Point(), 2*numeric.FineFeasibility), func(v model.Violation) model.Member { return v.Member })
		missed = slices.DeleteFunc(missed, s.settled)
		return missed, len(missed) > 0 || len(s.taken) > 0
	case lp.Infeasible:
		part := s.m.Subset(s.taken)
		if found := farkas.NewSession(part.Model, farkas.Options{Tolerance: s.options.Tolerance}).Test(ctx).Certificate; found != nil {
			found.Renumber(part)
			s.offer(ctx, found)
		}
		return nil, len(s.best.Terms) <= len(s.taken)
	default:
		return nil, false
	}
}
