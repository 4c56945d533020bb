package cause

import (
	"context"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/solve"
)

// trials asks the oracle about versions of one model, within a budget for them all.
type trials struct {
	tolerance float64
	// warm holds the basis to start from, and point is the last that a trial found.
	warm  *solve.Oracle
	point []float64
	// left is the work that remains, each the most for one trial, and setUp the least.
	left, each, setUp int64
	// brief is the most for a trial that cannot change which cause comes first.
	brief int64
}

func newTrials(m *model.Model, tolerance float64) *trials {
	return &trials{
		tolerance: tolerance, warm: solve.NewOracle(m, tolerance),
		left: numeric.CauseSearch.For(m), each: numeric.CauseTrial.For(m), setUp: numeric.TrialSetUp.For(m),
		brief: numeric.BriefTrial.For(m),
	}
}

func (t *trials) spent(ctx context.Context) bool { return t.left <= 0 || ctx.Err() != nil }

// try decides an edited model. A feasible answer has a point that was checked against it.
func (t *trials) try(ctx context.Context, edited *model.Model) solve.Answer {
	return t.ask(ctx, edited, solve.Question{MaxWork: t.each})
}

// glance is a brief trial. It is of the linear relaxation alone, unless the trouble is known to lie beyond that.
func (t *trials) glance(ctx context.Context, edited *model.Model, trouble *proof) solve.Answer {
	return t.ask(ctx, edited, solve.Question{MaxWork: t.brief, Relaxation: trouble.rows != nil})
}

func (t *trials) ask(ctx context.Context, edited *model.Model, q solve.Question) solve.Answer {
	if t.spent(ctx) {
		return solve.Answer{Stopped: true}
	}
	q.MaxWork, q.Explain = min(t.left, q.MaxWork), true
	if len(t.point) == len(edited.Columns) {
		q.Hint = t.point
	}
	oracle := t.warm.For(edited)
	a := oracle.Ask(ctx, q)
	t.left -= a.Work + t.setUp
	switch {
	case a.Status == model.Feasible && !q.Relaxation && !edited.Feasible(a.Point, t.tolerance):
		return solve.Answer{}
	case a.Status == model.Feasible && q.Relaxation && !edited.Polyhedral():
		t.warm = oracle
	case a.Status == model.Feasible:
		t.warm, t.point = oracle, a.Point
	case t.point == nil && a.Status == model.Infeasible && len(oracle.Basis().Rows) > 0:
		t.warm = oracle
	}
	return a
}

// tryPart decides a small model that has nothing in common with the others.
func (t *trials) tryPart(ctx context.Context, part *model.Model) model.Status {
	a := solve.NewOracle(part, t.tolerance).Ask(ctx, solve.Question{MaxWork: t.brief})
	t.left -= a.Work
	return a.Status
}

// proofs are the known reasons why a model, or some edited version of it, is infeasible.
type proofs []*proof

// refuting returns a proof that holds with the edits, or nil.
func (all proofs) refuting(edits []Edit) *proof {
	if at := slices.IndexFunc(all, func(p *proof) bool { return p.survives(edits) }); at >= 0 {
		return all[at]
	}
	return nil
}

// learn keeps the reason why m is infeasible with some edits.
func (all *proofs) learn(m *model.Model, edits []Edit, a solve.Answer) {
	if a.Ray != nil {
		rows := map[int]float64{}
		for i, y := range a.Ray {
			if y != 0 {
				rows[i] = y
			}
		}
		*all = append(*all, rayProof(m, rows))
	} else if a.Used != nil {
		p := memberProof(m, a.Used)
		p.given = map[Edit]bool{}
		for _, e := range edits {
			if p.touches(e) {
				p.given[e] = true
			}
		}
		*all = append(*all, p)
	}
}

// in returns the proofs that hold in an edited version of their model.
func (all proofs) in(edited *model.Model, edits []Edit) (held proofs) {
	for _, p := range all {
		if p.survives(edits) {
			held = append(held, p.in(edited))
		}
	}
	return held
}

// shortest returns the proof with the fewest members among those that hold for the model as it is, or nil.
func (all proofs) shortest() (shortest *proof) {
	for _, p := range all {
		if p.survives(nil) && (shortest == nil || len(p.members) < len(shortest.members)) {
			shortest = p
		}
	}
	return shortest
}
