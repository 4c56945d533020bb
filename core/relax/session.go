package relax

import (
	"cmp"
	"context"
	"math"

	"infeas/core/farkas"
	"infeas/core/iis"
	"infeas/core/internal/numeric"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/internal/lists"
)

// clearMove is how many tolerances a move must be for the simplex's usual accuracy to do.
const clearMove = 100

// Solve finds the cheapest repair of m. A feasible model gets a repair with no
// moves, unless [Blend] makes moves pay.
//
// Under Count the search lasts until it has a proof or meets the context's
// deadline. Without a deadline it stops after a fixed amount of work.
func Solve(ctx context.Context, m *model.Model, o Options) Result {
	return NewSession().Solve(ctx, m, o)
}

// Session solves a series of repairs, each from the basis of the last. Weights,
// caps, bounds and options may all change in between; so may the model, which
// starts afresh. A session serves one call at a time.
type Session struct {
	// matrix is a model with the coefficients that the solvers hold.
	matrix *model.Model
	// solvers holds one for Max, at true, and one for the other metrics, whose bases are far from its own.
	solvers map[bool]*lp.Solver
	// verdict is the last one reached, on the model decided at that tolerance.
	verdict   farkas.Verdict
	decided   *model.Model
	tolerance float64
	// softs and engine are the last ones used, kept for their memory.
	softs  []soft
	engine linear
}

// NewSession returns a session with nothing solved yet.
func NewSession() *Session { return &Session{} }

// Solve is as the function [Solve], but warm. A model must not be changed once it has been passed in.
func (s *Session) Solve(ctx context.Context, m *model.Model, o Options) Result {
	if err := o.Check(m); err != nil {
		return Result{Note: err.Error()}
	}
	if ctx.Err() != nil {
		return Result{Stopped: true, Note: stoppedNote}
	}
	o = o.resolved()
	p := newProblemIn(s.softs, m, o)
	s.softs = p.softs
	s.adopt(p, o.Verdict)
	working := p.budget.begin(ctx)
	defer p.budget.end()
	known := s.quickVerdict(working, p)
	p.infeasible = known == model.Infeasible
	var result Result
	if known != model.Feasible || o.Objective != Ignore {
		result = s.attempt(working, p, o)
	}
	if result.Widest != nil {
		return withConflict(ctx, p, result)
	}
	r := result.Repair
	if moved := r != nil && r.largestMove() > clearMove*p.tolerance; p.infeasible && (r == nil || moved) || moved && o.Objective != Blend && r.LowerBound > 0 {
		result.Status = model.Infeasible
		return result
	}
	// The repair does not settle whether the model is feasible as it stands.
	verdict := s.decide(ctx, p)
	switch {
	case verdict.Status == model.Feasible && o.Objective != Blend:
		result = p.needingNoMove(result, verdict.Point, o)
	case verdict.Status == model.Infeasible && r != nil && r.largestMove() <= clearMove*p.tolerance:
		result = s.borderline(working, p, o, result, verdict)
	case verdict.Stopped:
		result.Stopped = true
	}
	result.Status = cmp.Or(verdict.Status, known)
	return result
}

// quickVerdict returns the verdict on a model that is not polyhedral, if that comes
// quickly. Its repair may well use up all the time without settling it.
func (s *Session) quickVerdict(ctx context.Context, p *problem) model.Status {
	switch {
	case p.polyhedral:
		return model.Undecided
	case s.knows(p):
		return s.verdict.Status
	}
	answer := (&oracleProber{problem: p}).test(ctx, make([]float64, len(p.softs)), numeric.RepairQuickNodes, false)
	if answer.Status == model.Feasible {
		return s.decide(ctx, p).Status // the tolerance may hide a borderline conflict
	}
	return answer.Status
}

// adopt takes a verdict on the problem's model, which may be nil.
func (s *Session) adopt(p *problem, verdict *farkas.Verdict) {
	if verdict != nil {
		s.verdict, s.decided, s.tolerance = *verdict, p.model, p.tolerance
	}
}

func (s *Session) knows(p *problem) bool {
	return s.decided == p.model && s.tolerance == p.tolerance && !s.verdict.Stopped
}

// needingNoMove returns the result for a feasible model, whatever moves the search was left with.
func (p *problem) needingNoMove(result Result, feasible []float64, o Options) Result {
	if r := result.Repair; r != nil && r.largestMove() <= p.tolerance {
		r.Moves, r.Value, r.LowerBound = nil, 0, 0
		if o.Objective == Ignore {
			r.Optimal, r.Local, r.Stopped = true, false, false
			return Result{Repair: r}
		}
		return result
	}
	if r := result.Repair; r != nil && r.Value == 0 && o.Objective == Then {
		return result // free moves that serve the objective
	}
	r := p.measure(outcome{status: model.Optimal, point: feasible}, make([]float64, len(p.softs)), o)
	if r == nil {
		return result
	}
	if o.Objective == Then {
		r.Optimal = false
		return Result{Repair: r, Stopped: result.Stopped, Note: objectiveDoubt}
	}
	return Result{Repair: r}
}

func (r *Repair) largestMove() float64 {
	return lists.Most(r.Moves, func(move Move) float64 { return math.Abs(move.Violation) })
}

// withConflict adds to the result that no repair exists the conflict that says why.
func withConflict(ctx context.Context, p *problem, result Result) Result {
	found := iis.Find(ctx, result.Widest, iis.Options{Tolerance: p.tolerance})
	if result.Stopped = found.Stopped; len(found.Conflicts) > 0 {
		result.Conflict = &found.Conflicts[0]
	}
	return result
}

// decide returns the verdict on the problem's model as it stands.
func (s *Session) decide(ctx context.Context, p *problem) farkas.Verdict {
	if !s.knows(p) {
		if ctx.Err() != nil {
			return farkas.Verdict{Stopped: true}
		}
		s.adopt(p, new(farkas.Decide(ctx, p.model, farkas.Options{Tolerance: p.tolerance})))
	}
	return s.verdict
}

// linear returns a simplex engine for the problem, which replaces the last one.
func (s *Session) linear(p *problem, metric Metric) *linear {
	s.engine.reset(p, s.solver(p, metric))
	return &s.engine
}

// hasSolver reports whether a warm simplex serves the metric, and forgets those of another matrix.
func (s *Session) hasSolver(p *problem, metric Metric) bool {
	if s.matrix == nil || !sameMatrix(s.matrix, p.model) {
		s.solvers = map[bool]*lp.Solver{}
	}
	s.matrix = p.model
	return s.solvers[metric == Max] != nil
}

// solver returns the simplex that serves a metric, warm if the matrix is the last one's.
func (s *Session) solver(p *problem, metric Metric) *lp.Solver {
	use := metric == Max
	if !s.hasSolver(p, metric) {
		s.solvers[use] = lp.New(p.model)
	}
	s.solvers[use].SetTolerance(p.accuracy)
	return s.solvers[use]
}

// sameMatrix reports whether two models share their term lists, as clones do.
func sameMatrix(a, b *model.Model) bool {
	if len(a.Rows) != len(b.Rows) || len(a.Columns) != len(b.Columns) {
		return false
	}
	for i := range a.Rows {
		first, second := a.Rows[i].Terms, b.Rows[i].Terms
		if len(first) != len(second) || len(first) > 0 && &first[0] != &second[0] {
			return false
		}
	}
	return true
}
