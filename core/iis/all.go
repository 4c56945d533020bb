package iis

import (
	"context"
	"fmt"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/internal/lists"
)

// All lists the conflicts of a model, up to [Options.Limit]. Those of [Disjoint] come first.
//
// Any other conflict lacks some member of a known one. So it branches on the
// first member lacked: that one is dropped, and those before it are kept for good.
func All(ctx context.Context, m *model.Model, o Options) Result {
	e := &enumeration{finder: newFinder(ctx, m, o), kept: map[model.Member]bool{}}
	if e.result.Verdict.Status == model.Infeasible {
		e.findDisjoint(ctx)
		e.unsure = slices.ContainsFunc(e.result.Conflicts, func(c Conflict) bool { return !c.Irreducible })
		e.lastFind = e.work()
		e.result.Complete = e.exploreEach(ctx) && e.explore(ctx) && !e.unsure
	}
	return e.finish(ctx)
}

// exploreEach explores around each of the disjoint conflicts, with the others
// dropped. That finds the variants of each without trying
// every combination with the others first. It is false if it ended early.
func (e *enumeration) exploreEach(ctx context.Context) bool {
	apart := slices.Clone(e.result.Conflicts)
	all := lists.Flat(apart, func(c Conflict) []model.Member { return c.Members })
	e.session.Drop(all...)
	if len(apart) > 1 {
		for _, c := range apart {
			if e.session.Restore(c.Members...); !e.explore(ctx) {
				return false
			}
			e.session.Drop(c.Members...)
		}
	}
	e.session.Restore(all...)
	return true
}

type enumeration struct {
	*finder
	kept map[model.Member]bool
	// unsure says that a branch was left undecided.
	unsure bool
	// lookups is the work of reusing known conflicts, and lastFind all the work at the latest new one.
	lookups, lastFind int64
}

// explore finds the conflicts that hold every kept member and no dropped one. It is false if it ended early.
func (e *enumeration) explore(ctx context.Context) bool {
	const workOfStep = 20_000 // what a solve costs however small the model
	if e.lookups += workOfStep; ctx.Err() != nil || e.work()-e.lastFind > numeric.EnumerationWork {
		return false
	}
	branches, known := e.fewestBranches()
	if !known {
		v := e.session.Test(ctx)
		if v.Status != model.Infeasible {
			e.unsure = e.unsure || v.Status == model.Undecided
			return true
		}
		if e.full() {
			return false
		}
		var c Conflict
		if isRay(v.Certificate) {
			c = e.proved(ctx, certified(v.Certificate), e.result.Verdict.Borderline)
		} else {
			c = e.rayless(ctx, v)
		}
		e.report(ctx, c)
		progress.Report(ctx, "listing conflicts", fmt.Sprintf("%d found", len(e.result.Conflicts)))
		e.unsure, e.lastFind, branches = e.unsure || !c.Irreducible, e.work(), e.branches(c)
	}
	for _, k := range branches {
		if e.session.Drop(k); !e.explore(ctx) {
			return false
		}
		e.session.Restore(k)
		e.kept[k] = true
	}
	for _, k := range branches {
		delete(e.kept, k)
	}
	return true
}

func (e *enumeration) work() int64 { return e.session.Work() + e.lookups }

func (e *enumeration) branches(c Conflict) []model.Member {
	return slices.DeleteFunc(slices.Clone(c.Members), func(k model.Member) bool { return e.kept[k] })
}

// fewestBranches chooses among the known conflicts that have no dropped member.
func (e *enumeration) fewestBranches() (fewest []model.Member, known bool) {
	const workOfLookup = 20
	for _, c := range e.result.Conflicts {
		e.lookups += int64(workOfLookup * len(c.Members))
		if !lists.Every(c.Members, e.session.Model().Has) {
			continue
		}
		if branches := e.branches(c); !known || len(branches) < len(fewest) {
			fewest, known = branches, true
		}
	}
	return fewest, known
}
