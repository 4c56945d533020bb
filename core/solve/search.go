package solve

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/mip"
	"infeas/core/model"
	"infeas/core/nlp"
	"infeas/core/progress"
	"infeas/core/qp"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// askBeyondRelaxation decides members that are not all linear, given the answer on their relaxation.
func (o *Oracle) askBeyondRelaxation(ctx context.Context, q Question, relaxed Answer) Answer {
	if relaxed.Stopped || ctx.Err() != nil {
		return Answer{Stopped: true}
	}
	if relaxed.Point != nil && o.meets(o.current, relaxed.Point) {
		relaxed.Point = o.current.Rounded(relaxed.Point)
		return relaxed
	}
	var a Answer
	switch {
	case q.Local:
		a = o.searchLocally(ctx, q)
	case q.Explain && outsideFor(ctx, o.current) != nil:
		a = o.explainOrAskOutside(progress.With(ctx, nil), q)
	case q.Explain:
		a = o.explain(progress.With(ctx, nil), q)
	case q.MaxWork == 0 && !o.current.Discrete() && outsideFor(ctx, o.current) == nil:
		a = o.searchOrSuggest(ctx, q)
	default:
		a = o.search(ctx, o.current.WithoutObjective(), q)
	}
	switch a.Status {
	case model.Infeasible:
		a.Relaxed = relaxed.Point
	case model.Feasible:
		if !o.current.Feasible(a.Point, o.tolerance) {
			return Answer{Note: spoiltNote}
		}
		usual := numeric.TreeUsualViolation
		if o.current.HasQuadraticRows() || o.current.Nonlinear() {
			usual = numeric.SimplexFeasibility
		}
		if a.Stopped = false; !a.borderline {
			a.Note = missNote(o.current, a.Point, usual)
		}
	default:
	}
	return a
}

// searchOrSuggest decides a continuous model, or else gives what local solves suggest.
// Those come before the long search, so that a time limit does not cost their evidence.
func (o *Oracle) searchOrSuggest(ctx context.Context, q Question) Answer {
	m, brief := o.current.WithoutObjective(), q
	brief.MaxWork = numeric.BriefSearchWork
	a := o.search(ctx, m, brief)
	if a.Status != model.Undecided {
		return a
	}
	local := o.searchLocally(ctx, q)
	if local.Status == model.Feasible {
		return local
	}
	if a.Stopped {
		a = o.search(ctx, m, q)
	}
	if local.Stopped = a.Stopped; a.Status == model.Undecided && local.Local {
		return local
	}
	return a
}

// search optimises m. A point that is not proven best is marked as stopped.
func (o *Oracle) search(ctx context.Context, m *model.Model, q Question) Answer {
	r, _ := optimise(ctx, m, Options{Tolerance: o.tolerance, Start: q.Hint, MaxWork: q.MaxWork})
	o.work += r.Work + numeric.SetUpPerEntry*numeric.Entries(m)
	a := Answer{Status: r.Status, Stopped: r.Stopped, Note: r.Note, Solver: r.Solver}
	if r.Point != nil {
		a.Status, a.Point, a.Stopped = model.Feasible, r.Point, r.Status != model.Optimal
	} else if r.Status != model.Infeasible {
		a.Status = model.Undecided
	}
	if a.borderline = r.Borderline; a.borderline {
		a.Note = "The " + borderlineNote(m, r.Point) + "."
	}
	return a
}

// explainOrAskOutside lets the tree try briefly first: it settles most trials before
// another program has started, and only its proofs name the members that they use.
func (o *Oracle) explainOrAskOutside(ctx context.Context, q Question) Answer {
	brief := q
	brief.MaxWork = min(cmp.Or(q.MaxWork, math.MaxInt64), numeric.FirstTrialBudget.For(o.current))
	if a := o.explain(ctx, brief); a.Status != model.Undecided {
		return a
	}
	return o.search(ctx, o.current.WithoutObjective(), q)
}

// searchLocally minimises the violation of a continuous model by local solves.
func (o *Oracle) searchLocally(ctx context.Context, q Question) Answer {
	const restarts = 4
	if o.current.Discrete() || ctx.Err() != nil {
		return Answer{}
	}
	r := nlp.Solve(ctx, o.current.WithoutObjective(), nlp.Options{Tolerance: o.tolerance, Start: q.Hint, Restarts: restarts, MaxWork: q.MaxWork})
	o.work += r.Work
	switch {
	case r.Feasible:
		return Answer{Status: model.Feasible, Point: r.Point}
	case r.Stationary:
		note := fmt.Sprintf("Local solves end at a violation of %.3g, which suggests that there is no point, but does not prove it.", r.Violation)
		return Answer{Local: true, Used: slices.SortedFunc(slices.Values(r.Active), model.Member.Compare), Note: note}
	default:
		return Answer{Stopped: q.MaxWork > 0 && r.Work >= q.MaxWork}
	}
}

// explain decides the members in force, and finds few that a proof needs.
func (o *Oracle) explain(ctx context.Context, q Question) Answer {
	members := o.current.Members()
	if part := o.original.Subset(members); engineFor(part.Model) == quadraticEngine {
		return o.explainQuadratic(ctx, part, members, q.MaxWork)
	}
	if o.tester == nil {
		o.tester = mip.NewTester(o.original, o.tolerance)
	}
	trial := o.tester.Ask(ctx, mip.Question{Members: members, Hint: q.Hint, MaxWork: q.MaxWork})
	o.work += trial.Work
	return Answer{Status: trial.Status, Point: trial.Point, Used: trial.Used, Stopped: q.MaxWork > 0 && trial.Work >= q.MaxWork}
}

// explainQuadratic decides a continuous part with quadratic rows. The rows that
// the proof leaned on are tried by themselves.
func (o *Oracle) explainQuadratic(ctx context.Context, part model.Subset, members []model.Member, maxWork int64) Answer {
	decide := func(m *model.Model) qp.Result {
		found := qp.Solve(ctx, m, qp.Options{Tolerance: o.tolerance, MaxWork: maxWork})
		o.work += found.Work
		return found
	}
	switch found := decide(part.Model); {
	case found.Status == model.Infeasible:
		if few := onRows(part, found.Suspects); len(few) < len(members) && decide(o.original.Subset(few).Model).Status == model.Infeasible {
			members = few
		}
		return Answer{Status: model.Infeasible, Used: members}
	case found.Point != nil:
		return Answer{Status: model.Feasible, Point: lists.Scatter(make([]float64, len(o.original.Columns)), found.Point, part.Columns)}
	default:
		return Answer{Stopped: found.Stopped}
	}
}

// onRows returns the members of the whole model that belong to the given sorted rows of a subset, or to their columns.
func onRows(sub model.Subset, rows []int) []model.Member {
	sides := lists.Keep(member.Bounds(model.KindRow, rows...), sub.Model.Has)
	bounds := lists.Keep(member.Bounds(model.KindColumn, sub.Model.Subset(sides).Columns...), sub.Model.Has)
	return lists.Map(append(sides, bounds...), sub.Original)
}
