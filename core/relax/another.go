package relax

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/internal/lists"
)

// fewestSolves is what the search for another repair may always use.
const fewestSolves = 20

// Another finds the next best repair: the cheapest that leaves alone at least
// one of the members that each repair in seen moves. Merely adding a move to
// one of those does not make it another.
//
// With [Options.KindOf] it must leave alone a whole kind that each of them moves.
// Only if no such repair is found does one member do, and Note then says so.
//
// Optimal and LowerBound speak of such repairs only. If there is none, or none
// was found, Repair is nil and Note says which.
func Another(ctx context.Context, m *model.Model, o Options, seen []*Repair) Result {
	if err := o.Check(m); err != nil {
		return Result{Note: err.Error()}
	}
	o.Improved, o.Starts = nil, nil
	p, session := newProblem(m, o), NewSession()
	p.brief = true
	session.adopt(p, o.Verdict)
	working := p.budget.begin(ctx)
	defer p.budget.end()
	search := func(kinds []int) Result {
		t := &enumeration{problem: p, options: o.resolved(), kinds: kinds, seen: seen, session: session, known: map[string]bool{}}
		return t.search(working)
	}
	kinds := p.kinds(o.KindOf)
	result := search(kinds)
	if each := p.kinds(nil); result.Repair == nil && working.Err() == nil && !slices.Equal(kinds, each) {
		if result = search(each); result.Repair != nil {
			result.Note = cmp.Or(result.Note, "No repair was found that spares a whole family, so this one differs only in which members move.")
		}
	}
	result.Status = session.decide(ctx, p).Status
	return result
}

// kinds returns for each soft the first one of its kind. With no kindOf, each is its own.
func (p *problem) kinds(kindOf func(model.Member) string) []int {
	kinds := lists.Places(len(p.softs))
	if kindOf != nil {
		for _, alike := range lists.Group(kinds, func(k int) string { return kindOf(p.softs[k].Member) }) {
			for _, k := range alike {
				kinds[k] = alike[0]
			}
		}
	}
	return kinds
}

// enumeration searches best first over sets of kinds to protect. A repair that is not
// new moves every kind that one in seen does, and branches on which to protect.
type enumeration struct {
	*problem
	options Options
	kinds   []int
	seen    []*Repair
	session *Session
	// open holds the branches that are still to be solved, best first.
	open []branch
	// known holds each set of kinds that has been a branch.
	known map[string]bool
	best  Result
	// doubts holds the bound of each branch whose solve proved nothing.
	doubts []rank
}

// branch is the repairs that leave some kinds alone. None is below floor.
type branch struct {
	protected []int
	floor     rank
}

// rank orders repairs: the first number in which two differ decides.
type rank []float64

func (a rank) compare(b rank) int {
	return slices.CompareFunc(a, b, func(x, y float64) int {
		if math.Abs(x-y) <= numeric.SameShare*min(math.Abs(x), math.Abs(y)) {
			return 0
		}
		return cmp.Compare(x, y)
	})
}

// rank holds the value of each level, or for a fair repair its every w·v from the largest down. A blend adds the objective to the last.
func (t *enumeration) rank(r *Repair) (numbers rank) {
	if !t.staged(t.options) {
		return rank{t.score(r, t.options.Objective)}
	}
	for _, priority := range t.priorities(t.options) {
		amounts := t.amountsAt(t.options, priority, t.moved(r))
		if !t.options.fair() {
			numbers = append(numbers, t.value(t.options.Metric, amounts))
			continue
		}
		for k := range amounts {
			amounts[k] *= t.softs[k].weight
		}
		slices.SortFunc(amounts, func(a, b float64) int { return cmp.Compare(b, a) })
		numbers = append(append(numbers, lists.Keep(amounts, func(size float64) bool { return size > 0 })...), 0)
	}
	numbers[len(numbers)-1] += t.score(r, t.options.Objective) - r.Value
	return numbers
}

func (t *enumeration) search(ctx context.Context) Result {
	t.open = []branch{{floor: rank{-model.Inf}}}
	limit := max(fewestSolves, numeric.RepairAnotherEntries/(1+t.model.Nonzeros()+len(t.softs)))
	for solves := 0; len(t.open) > 0 && ctx.Err() == nil; solves++ {
		if r := t.best.Repair; r != nil && (solves >= limit || len(t.doubts) > 0 || t.noBetter(t.open[0].floor)) {
			break
		}
		if _, timed := ctx.Deadline(); !timed && solves >= 10*limit {
			break
		}
		next := t.open[0]
		t.open = t.open[1:]
		progress.Report(ctx, "looking for another repair", fmt.Sprintf("%d tried", solves))
		t.explore(ctx, next, solves >= limit/2)
	}
	floors, r := append(t.doubts, lists.Map(t.open, func(b branch) rank { return b.floor })...), t.best.Repair
	switch {
	case r == nil && len(floors) == 0:
		return Result{Note: "No other repair exists."}
	case r == nil:
		return Result{Stopped: t.budget.caller.Err() != nil, Note: "No other repair was found, but one may exist."}
	case !lists.Every(floors, t.noBetter):
		least := slices.MinFunc(floors, rank.compare)[0]
		if !t.staged(t.options) {
			least += r.Value - t.rank(r)[0]
		}
		r.Optimal, r.LowerBound = false, max(0, min(r.LowerBound, least))
		for at := range r.Levels {
			r.Levels[at].Optimal = false
		}
		r.Stopped = t.budget.caller.Err() != nil
		t.best.Stopped = r.Stopped
	}
	return t.best
}

// noBetter reports whether a rank does not beat the best repair's.
func (t *enumeration) noBetter(other rank) bool { return other.compare(t.rank(t.best.Repair)) >= 0 }

// explore solves a branch. With depthFirst, its own branches go first until a repair is found.
func (t *enumeration) explore(ctx context.Context, b branch, depthFirst bool) {
	narrow := *t.problem
	narrow.softs = lists.Pick(t.softs, lists.Where(len(t.softs), func(k int) bool { return !slices.Contains(b.protected, t.kinds[k]) }))
	result := t.session.attempt(ctx, &narrow, t.options)
	r := result.Repair
	if r == nil {
		if result.Widest == nil {
			t.doubts = append(t.doubts, b.floor)
		}
		return
	}
	own, floor := t.rank(r), b.floor
	if bound := append(rank{own[0] - (r.Value - r.LowerBound)}, own[1:]...); (r.Optimal || len(own) == 1) && bound.compare(floor) > 0 {
		floor = bound
	}
	moved := lists.Set(t.kindsMoved(r))
	repeated := slices.IndexFunc(t.seen, func(old *Repair) bool {
		return lists.Every(t.kindsMoved(old), func(kind int) bool { return moved[kind] })
	})
	if repeated < 0 {
		if !r.Optimal {
			t.doubts = append(t.doubts, floor)
		}
		if t.best.Repair == nil || !t.noBetter(own) {
			t.best = result
		}
		return
	}
	t.open = append(t.split(b, t.seen[repeated], floor), t.open...)
	if !depthFirst || t.best.Repair != nil {
		slices.SortStableFunc(t.open, func(a, b branch) int { return a.floor.compare(b.floor) })
	}
}

// kindsMoved lists the kinds that a repair moves, by their smallest move. A member that may not move now counts as -1.
func (t *enumeration) kindsMoved(r *Repair) []int {
	moves := slices.SortedStableFunc(slices.Values(r.Moves), func(a, b Move) int {
		return cmp.Compare(a.Weight*math.Abs(a.Violation), b.Weight*math.Abs(b.Violation))
	})
	return lists.Distinct(lists.Map(moves, func(move Move) int {
		if k, ok := t.find(move.Member); ok {
			return t.kinds[k]
		}
		return -1
	}))
}

// split returns the new branches that each protect one more of a repair's kinds.
func (t *enumeration) split(b branch, repeated *Repair, floor rank) []branch {
	var branches []branch
	for _, kind := range t.kindsMoved(repeated) {
		protected := append(slices.Clone(b.protected), kind)
		slices.Sort(protected)
		if key := fmt.Sprint(protected); !t.known[key] {
			t.known[key] = true
			branches = append(branches, branch{protected, floor})
		}
	}
	return branches
}
