// Package nlp solves smooth nonlinear models locally, and finds the faults that
// keep a local solver from starting: functions outside their domains, and
// equations that outnumber their unknowns.
//
// Nothing here proves a model infeasible or a point best. Package mip does
// that, by branching on the relaxations of core/internal/factorable.
package nlp

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/nlp/internal/barrier"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// Options adjusts a local solve. The zero value is the default.
type Options struct {
	// Tolerance is the violation that counts as none; 0 means [model.DefaultTolerance].
	Tolerance float64
	// Start is where the solve begins; nil means [StartingPoint]. It need not be feasible.
	Start []float64
	// Restarts limits the further solves from scattered points, which are the
	// same on every run. They end at the first feasible point unless there is an objective.
	Restarts int
	// MaxWork limits the work, counted as the simplex method counts it; 0 means a few seconds' worth.
	MaxWork int64
}

// Result is the outcome of a local solve.
type Result struct {
	// Point is the best feasible point found, or else the one of least
	// violation. It is nil if no point was found at which every row is defined.
	Point []float64
	// Feasible says that Point meets the rows and bounds.
	Feasible bool
	// Violation is the sum of the rows' violations at Point.
	Violation float64
	// Stationary says that the solve converged at Point. If Point is not
	// feasible, the model is then locally infeasible, which proves nothing.
	Stationary bool
	// Active lists, for a point that is not feasible, the members that bind at
	// its minimum of the violation: the sides of rows with a multiplier, and the bounds that their columns rest on.
	Active []model.Member
	Work   int64
}

// Solve looks for a local optimum of m, or for any point if it has no
// objective. It ignores integrality, and m must have nothing else that is discrete.
func Solve(ctx context.Context, m *model.Model, o Options) Result {
	o.Tolerance, o.MaxWork = cmp.Or(o.Tolerance, model.DefaultTolerance), cmp.Or(o.MaxWork, numeric.LocalSolveWork)
	if len(o.Start) != len(m.Columns) {
		o.Start = StartingPoint(m)
	}
	s := &multistart{Options: o, ctx: ctx, model: m.Continuous()}
	if m.HasObjective() {
		s.weight = numeric.Sense(m)
	}
	if s.offer(barrier.Answer{Point: withinBounds(m, o.Start)}); s.done() {
		return s.best
	}
	s.problem = barrier.New(withDomainRows(m))
	centre, random := withinBounds(m, o.Start), rand.New(rand.NewPCG(1, 2))
	for try, start := 0, o.Start; try <= o.Restarts && !s.done(); try++ {
		s.descend(start, try)
		start = scattered(m, centre, try, random)
	}
	s.best.Work = s.work
	return s.best
}

// multistart is a series of local solves.
type multistart struct {
	Options
	ctx     context.Context
	model   *model.Model
	problem *barrier.Problem
	// weight is 1 to minimise, −1 to maximise, and 0 if there is no objective.
	weight float64

	best  Result
	value float64
	work  int64
}

func (s *multistart) done() bool {
	return s.best.Feasible && s.weight == 0 || s.work >= s.MaxWork || s.ctx.Err() != nil
}

// descend solves from one start. If optimising ends outside the rows, it seeks
// a feasible point from there and optimises again.
func (s *multistart) descend(start []float64, try int) {
	o := barrier.Options{Weight: s.weight, Unscaled: try%2 == 1}
	end, feasible := s.run(start, o)
	if end == nil || feasible || s.weight == 0 {
		return
	}
	o.Weight, o.Warm = 0, true
	if end, feasible = s.run(end, o); !feasible {
		o.Warm = false
		end, feasible = s.run(start, o)
	}
	if feasible {
		o.Weight, o.Warm = s.weight, true
		s.run(end, o)
	}
}

func (s *multistart) run(start []float64, o barrier.Options) (end []float64, feasible bool) {
	if s.done() {
		return nil, false
	}
	// Optimising leaves some work for finding a point at all.
	if o.Tolerance, o.MaxWork = s.Tolerance, s.MaxWork-s.work; o.Weight != 0 && !o.Warm {
		o.MaxWork -= o.MaxWork / 4
	}
	answer := s.problem.Solve(s.ctx, s.intoDomain(s.problem.Interior(start, o.Warm)), o)
	s.work += answer.Work
	return answer.Point, answer.Point != nil && s.offer(answer)
}

// offer keeps an answer if it is the best so far, and reports whether it is feasible.
func (s *multistart) offer(answer barrier.Answer) bool {
	found := Result{Point: answer.Point, Stationary: answer.Converged, Feasible: s.model.Feasible(answer.Point, s.Tolerance)}
	found.Violation = lists.Sum(s.model.Violations(answer.Point, 0), func(v model.Violation) float64 { return math.Abs(v.Amount) })
	value := found.Violation
	if found.Feasible {
		value = s.weight * s.model.Objective(answer.Point)
	}
	if math.IsNaN(value) {
		return false
	}
	if found.Stationary && !s.best.Stationary {
		value -= numeric.SameShare * max(1, math.Abs(value))
	}
	if s.best.Point == nil || found.Feasible && !s.best.Feasible || found.Feasible == s.best.Feasible && value < s.value {
		if s.best, s.value = found, value; !found.Feasible && answer.Multipliers != nil {
			s.best.Active = activeMembers(s.model, answer)
		}
	}
	return found.Feasible
}

// activeMembers returns the members that bind at a minimum of the violation.
func activeMembers(m *model.Model, answer barrier.Answer) []model.Member {
	var members []model.Member
	used := make([]bool, len(m.Columns))
	for i := range m.Rows {
		if multiplier := answer.Multipliers[i]; math.Abs(multiplier) > numeric.LocalActiveShare {
			members = append(members, model.RowMember(i, numeric.SideOf(-multiplier)))
			for j := range m.Rows[i].Columns() {
				used[j] = true
			}
		}
	}
	return append(members, lists.Keep(member.Bounds(model.KindColumn, lists.Places(len(used))...), func(k model.Member) bool {
		x := answer.Point[k.Index]
		return used[k.Index] && math.Abs(x-m.Bound(k)) <= numeric.LocalActiveShare*(1+math.Abs(x))
	})...)
}
