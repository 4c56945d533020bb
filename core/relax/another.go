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
	"infeas/internal/member"
)

// fewestSolves is what the search for another repair may always use.
const fewestSolves = 20

// Another finds the next best repair: the cheapest that leaves alone at least
// one of the members that each repair in seen moves. Merely adding a move to
// one of those does not make it another.
//
// Optimal and LowerBound speak of such repairs only. If there is none, or none
// was found, Repair is nil and Note says which.
func Another(ctx context.Context, m *model.Model, o Options, seen []*Repair) Result {
	if err := o.Check(m); err != nil {
		return Result{Note: err.Error()}
	}
	o.Improved, o.Starts = nil, nil
	t := &enumeration{problem: newProblem(m, o), options: o, seen: seen, session: NewSession(), known: map[string]bool{}}
	t.brief = true
	t.open = []branch{{score: -model.Inf}}
	defer t.budget.end()
	t.session.adopt(t.problem, o.Verdict)
	result := t.search(t.budget.begin(ctx))
	result.Status = t.session.decide(ctx, t.problem).Status
	return result
}

// enumeration searches best first over sets of softs to protect. A repair that is not
// new has all the moves of one that was seen, and branches on which to protect.
type enumeration struct {
	*problem
	options Options
	seen    []*Repair
	session *Session
	// open holds the branches that are still to be solved, best first.
	open []branch
	// known holds each set of softs that has been a branch.
	known map[string]bool
	best  Result
	// doubt is the least bound of a branch whose solve proved nothing.
	doubt float64
}

// branch is the repairs that leave some softs alone. None is below score.
type branch struct {
	protected []int
	score     float64
}

func (t *enumeration) score(r *Repair) float64 { return t.problem.score(r, t.options.Objective) }

func (t *enumeration) search(ctx context.Context) Result {
	t.doubt = model.Inf
	limit := max(fewestSolves, numeric.RepairAnotherEntries/(1+t.model.Nonzeros()+len(t.softs)))
	for solves := 0; len(t.open) > 0 && ctx.Err() == nil; solves++ {
		if r := t.best.Repair; r != nil && (solves >= limit || t.doubt < model.Inf || t.noBetter(t.open[0].score)) {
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
	floor := t.doubt
	for _, b := range t.open {
		floor = min(floor, b.score)
	}
	r := t.best.Repair
	switch {
	case r == nil && floor == model.Inf:
		return Result{Note: "No other repair exists."}
	case r == nil:
		return Result{Stopped: t.budget.caller.Err() != nil, Note: "No other repair was found, but one may exist."}
	case !t.noBetter(floor):
		r.Optimal, r.LowerBound = false, max(0, min(r.LowerBound, r.Value-(t.score(r)-floor)))
		r.Stopped = t.budget.caller.Err() != nil
		t.best.Stopped = r.Stopped
	}
	return t.best
}

// noBetter reports whether a score does not beat the best repair's.
func (t *enumeration) noBetter(score float64) bool {
	best := t.score(t.best.Repair)
	return score >= best-numeric.SameShare*math.Abs(best)
}

// explore solves a branch. With depthFirst, its own branches go first until a repair is found.
func (t *enumeration) explore(ctx context.Context, b branch, depthFirst bool) {
	narrow := *t.problem
	narrow.softs = lists.Pick(t.softs, lists.Where(len(t.softs), func(k int) bool { return !slices.Contains(b.protected, k) }))
	result := t.session.attempt(ctx, &narrow, t.options)
	r := result.Repair
	if r == nil {
		if result.Widest == nil {
			t.doubt = min(t.doubt, b.score)
		}
		return
	}
	floor := max(b.score, t.score(r)-(r.Value-r.LowerBound))
	repeated := slices.IndexFunc(t.seen, r.includes)
	if repeated < 0 {
		if !r.Optimal {
			t.doubt = min(t.doubt, floor)
		}
		if t.best.Repair == nil || !t.noBetter(t.score(r)) {
			t.best = result
		}
		return
	}
	t.open = append(t.split(b, t.seen[repeated], floor), t.open...)
	if !depthFirst || t.best.Repair != nil {
		slices.SortStableFunc(t.open, func(a, b branch) int { return cmp.Compare(a.score, b.score) })
	}
}

// split returns the new branches that each protect one more of a repair's members, smallest move first.
func (t *enumeration) split(b branch, repeated *Repair, score float64) []branch {
	var branches []branch
	for _, move := range slices.SortedStableFunc(slices.Values(repeated.Moves), func(a, b Move) int {
		return cmp.Compare(a.Weight*math.Abs(a.Violation), b.Weight*math.Abs(b.Violation))
	}) {
		k, _ := t.find(move.Member)
		protected := append(slices.Clone(b.protected), k)
		slices.Sort(protected)
		if key := fmt.Sprint(protected); !t.known[key] {
			t.known[key] = true
			branches = append(branches, branch{protected, score})
		}
	}
	return branches
}

// includes reports whether the repair moves every member that the other does.
func (r *Repair) includes(other *Repair) bool {
	moved := lists.Map(r.Moves, func(move Move) model.Member { return move.Member })
	return lists.Every(other.Moves, func(move Move) bool { return member.Among(moved, move.Member) })
}
