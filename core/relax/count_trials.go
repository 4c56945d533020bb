package relax

import (
	"context"

	"infeas/core/internal/numeric"
	"infeas/core/lp"
)

// passesEach is the effort, for each line, of the bookkeeping around one solve.
const passesEach = 10

// trials is an engine for the many small solves of a search. It counts their
// effort, and gives up on one that stalls: with many bounds dropped, a basis
// can be close to singular.
type trials struct {
	*linear
	// home is a well-conditioned basis to start again from.
	home  lp.Basis
	limit int64
	spent float64
}

func newTrials(from *linear) *trials {
	return &trials{linear: from.fork(), home: from.solver.Basis(), limit: numeric.RepairTrialWork + numeric.RepairTrialSolves*from.solver.Work()}
}

// trial solves from the last basis, and once more from home if that gives no answer.
func (t *trials) trial(ctx context.Context) lp.Status {
	before := t.solver.Work()
	status := t.budget.solve(ctx, t.solver, t.limit)
	if (status == lp.Stopped || status == lp.Failed) && ctx.Err() == nil {
		t.solver.SetBasis(t.home)
		status = t.budget.solve(ctx, t.solver, t.limit)
	}
	t.spent += float64(t.solver.Work()-before) + passesEach*float64(len(t.lines))
	return status
}
