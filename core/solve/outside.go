package solve

import (
	"context"
	"math"
	"slices"
	"strings"
	"time"

	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/core/solve/external"
	"infeas/internal/lists"
)

// outsideFor returns the context's solver if it takes m, or nil.
func outsideFor(ctx context.Context, m *model.Model) *external.Solver {
	if outside := external.From(ctx); outside != nil && outside.Refuses(m) == "" {
		return outside
	}
	return nil
}

// solveOutside gives m to another program, and checks what can be checked. If its
// answer proves wrong, the built-in engines solve m from the best point at hand.
func solveOutside(ctx context.Context, outside *external.Solver, m *model.Model, o Options) Result {
	r := runOutside(ctx, outside, m, o)
	claimed := r.Status
	if (claimed == model.Infeasible || claimed == model.Unbounded) && (m.HasObjective() || m.Polyhedral()) {
		if r = findPointOutside(ctx, outside, m, o, r); r.Status == model.Infeasible {
			claimed = r.Status
		}
	}
	ctx = external.With(ctx, nil)
	if (r.Point == nil || r.Status != model.Unbounded) && improves(m, o.Start, r.Point, o.Tolerance) {
		r.Status, r.Point, r.Bound = model.Feasible, slices.Clone(o.Start), numeric.NoBound(m)
	}
	refuted := claimed == model.Infeasible && r.Point != nil || claimed == model.Optimal && r.Status == model.Feasible
	if !refuted && !crossCheck(ctx, m, o, &r) {
		return r
	}
	if r.Point != nil {
		o.Start = r.Point
	}
	own, _ := optimise(ctx, m, o)
	if own.Point == nil && r.Point != nil {
		own.Status, own.Point, own.Bound = model.Feasible, r.Point, numeric.NoBound(m)
	}
	own.Work += r.Work
	own.Note = strings.TrimSuffix(outside.Name()+" calls the model "+claimed.String()+", which could not be trusted, so the built-in engine solved it; "+own.Note, "; ")
	return own
}

// runOutside runs the program once, and checks its point. Infeasible and Unbounded
// are its bare claims. Its work is reckoned from its time.
func runOutside(ctx context.Context, outside *external.Solver, m *model.Model, o Options) Result {
	progress.Report(ctx, "waiting for "+outside.Name(), "")
	start := time.Now()
	claim, err := outside.Run(ctx, m, timeFor(o.MaxWork))
	r := Result{Bound: numeric.NoBound(m), Solver: outside.Name(), Work: int64(time.Since(start).Seconds() * numeric.Second)}
	if claim.Point != nil {
		r.Point = polish(ctx, m, claim.Point, o.Tolerance)
	}
	switch {
	case err != nil && ctx.Err() == nil:
		r.Note = err.Error()
	case claim.Status == model.Infeasible, claim.Status == model.Unbounded && !m.HasObjective():
		r.Status, r.Bound = model.Infeasible, -numeric.NoBound(m)
	case claim.Status == model.Unbounded:
		r.Status = model.Unbounded
	case r.Point != nil:
		r.adopt(m, claim)
	case claim.Status == model.Optimal:
		r.Note = "the point that " + outside.Name() + " gave does not meet the model"
	default:
		r.Stopped, r.Note = true, outside.Name()+" was stopped before an answer"
	}
	return r
}

// findPointOutside follows up a claim of no optimum, since solvers do not always tell
// infeasible from unbounded. Linear rows go to the oracle, whose "infeasible" needs a ray.
func findPointOutside(ctx context.Context, outside *external.Solver, m *model.Model, o Options, claim Result) Result {
	var r Result
	if m.Polyhedral() {
		a := NewOracle(m, o.Tolerance).Ask(ctx, Question{Hint: o.Start})
		r = Result{Status: a.Status, Point: a.Point, Stopped: a.Stopped, Note: a.Note, Solver: claim.Solver, Work: a.Work}
	} else {
		r = runOutside(ctx, outside, m.WithoutObjective(), o)
	}
	r.Bound, r.Work = numeric.NoBound(m), r.Work+claim.Work
	switch {
	case r.Status == model.Infeasible:
		r.Bound = -numeric.NoBound(m)
	case r.Point != nil && claim.Status == model.Unbounded:
		r.Status = model.Unbounded
	}
	return r
}

// crossCheck reports whether a status that rests on the program's word is in doubt: a brief
// solve by the built-in engines contradicts it, or it may be due to a coefficient that the program
// drops. A better point that the solve finds is left in r.
func crossCheck(ctx context.Context, m *model.Model, o Options, r *Result) (doubtful bool) {
	tiny := hasTinyTerm(m, o.Tolerance)
	switch {
	case r.Status == model.Infeasible && m.Polyhedral(): // it has a ray
		return false
	case r.Status == model.Infeasible, r.Status == model.Unbounded:
		if tiny {
			return true
		}
	case r.Status != model.Optimal || !tiny || !m.HasObjective():
		return false
	}
	own, _ := optimise(progress.With(ctx, nil), m, Options{Tolerance: o.Tolerance, Start: r.Point, MaxWork: numeric.FirstTrialBudget.For(m)})
	if r.Work += own.Work; r.Status == model.Unbounded {
		return own.Status == model.Optimal
	}
	if doubtful = improves(m, own.Point, r.Point, o.Tolerance); doubtful {
		r.Point = own.Point
	}
	return doubtful
}

// improves reports whether x meets m and is better than the incumbent, which may be nil, by more than the optimality gap.
func improves(m *model.Model, x, incumbent []float64, tolerance float64) bool {
	if x == nil || !m.Feasible(x, tolerance) {
		return false
	} else if incumbent == nil {
		return true
	}
	value := m.Objective(incumbent)
	return numeric.Sense(m)*(value-m.Objective(x)) > 2*numeric.OptimalGap*max(math.Abs(value), 1)
}

// hasTinyTerm reports whether a coefficient that HiGHS and SCIP take for 0 can move its row by more than the tolerance.
func hasTinyTerm(m *model.Model, tolerance float64) bool {
	const dropped = 1e-9
	return slices.ContainsFunc(m.Rows, func(row model.Row) bool {
		return slices.ContainsFunc(row.Terms, func(t model.Term) bool {
			size, column := math.Abs(t.Coef), &m.Columns[t.Col]
			return size <= dropped && size*max(-column.Lower, column.Upper) > tolerance
		})
	})
}

// adopt takes the claim's status for a point that is checked, unless the check has made it worse.
func (r *Result) adopt(m *model.Model, claim external.Claim) {
	claimed, value := m.Objective(claim.Point), m.Objective(r.Point)
	if claim.Status == model.Optimal && math.Abs(value-claimed) <= numeric.OptimalGap*max(math.Abs(claimed), 1) {
		r.Status, r.Bound = model.Optimal, value
		return
	}
	r.Status, r.Stopped, r.Note = model.Feasible, claim.Status != model.Optimal, r.Solver+" did not prove this point best"
}

// timeFor returns the time that another program gets in the place of some work. It has to start and to read a file too.
func timeFor(work int64) time.Duration {
	if work == 0 {
		return 0
	}
	return time.Second + time.Duration(4*float64(work)/numeric.Second*float64(time.Second))
}

// polish returns the point with its integers rounded, if that meets m. Otherwise
// it solves for the other columns again, which mends digits that a file has cut. It may return nil.
func polish(ctx context.Context, m *model.Model, point []float64, tolerance float64) []float64 {
	if slices.ContainsFunc(point, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
		return nil
	}
	point, held := slices.Clone(point), m.Clone()
	for j := range held.Columns {
		if column := &held.Columns[j]; column.Integer {
			point[j] = math.Round(point[j])
			column.Lower, column.Upper = max(column.Lower, point[j]), min(column.Upper, point[j])
		}
	}
	if m.Feasible(point, tolerance) {
		return point
	}
	// The point must be close, or the answer would be ours under the other program's name.
	size := max(numeric.Largest(point), 1)
	for j := range held.Columns {
		column, reach := &held.Columns[j], numeric.PolishShare*size
		column.Lower, column.Upper = max(column.Lower, point[j]-reach), min(column.Upper, point[j]+reach)
	}
	r, _ := optimise(external.With(progress.With(ctx, nil), nil), held, Options{Tolerance: tolerance, Start: point, MaxWork: numeric.WitnessBudget.For(m)})
	if m.Feasible(r.Point, tolerance) {
		return r.Point
	}
	return nil
}

// askOutside decides the linear relaxation by another program. Its "infeasible"
// counts only with a ray, which it finds as a point of the alternative system.
// If that fails its check, the answer is undecided and has no note.
func (o *Oracle) askOutside(ctx context.Context, outside *external.Solver, accept phase1.Accept) Answer {
	r := runOutside(ctx, outside, o.linear.WithoutObjective(), Options{Tolerance: o.tolerance})
	o.work += r.Work
	switch {
	case r.Point != nil:
		return Answer{Status: model.Feasible, Point: r.Point, Solver: r.Solver}
	case r.Status != model.Infeasible:
		return Answer{Stopped: r.Stopped, Note: r.Note, Solver: r.Solver}
	}
	members := o.linear.Members()
	claim, _ := outside.Run(ctx, alternative(o.linear, members), 0)
	multipliers, support := make([]float64, len(o.linear.Rows)), []model.Member{}
	for place, y := range claim.Point {
		if k := members[place]; y > 0 {
			if support = append(support, k); k.Kind == model.KindRow {
				multipliers[k.Index] += numeric.Direction(k.Side) * y
			}
		}
	}
	if ray := phase1.Sparse(multipliers); len(ray) > 0 && (accept(ray, nil) || o.refutes(ctx, support, accept)) {
		return Answer{Status: model.Infeasible, Solver: r.Solver}
	}
	return Answer{}
}

// refutes looks for a ray among some members only, which recovers the digits that a file has cut.
func (o *Oracle) refutes(ctx context.Context, members []model.Member, accept phase1.Accept) bool {
	part := o.linear.Subset(members)
	status, _ := phase1.New(part.Model, o.tolerance).Decide(ctx, func(r phase1.Ray, _ func() lp.Basis) bool {
		return accept(lists.Map(r, func(y phase1.Multiplier) phase1.Multiplier {
			return phase1.Multiplier{Row: part.Rows[y.Row], Value: y.Value}
		}), nil)
	})
	return status == model.Infeasible
}

// alternative returns the system whose points are the rays of m: a multiplier for each
// member, which cancel every column and leave a gap of 1. It seeks small multipliers, so that few are not zero.
func alternative(m *model.Model, members []model.Member) *model.Model {
	system := &model.Model{Rows: make([]model.Row, len(m.Columns)+1), Columns: make([]model.Column, len(members))}
	gap := &system.Rows[len(m.Columns)]
	gap.Lower, gap.Upper = 1, 1
	for place, k := range members {
		system.Columns[place] = model.Column{Upper: model.Inf, Cost: 1}
		sign, terms := numeric.Direction(k.Side), []model.Term{{Col: k.Index, Coef: 1}}
		if k.Kind == model.KindRow {
			terms = m.Rows[k.Index].Terms
		}
		for _, t := range terms {
			system.Rows[t.Col].Terms = append(system.Rows[t.Col].Terms, model.Term{Col: place, Coef: sign * t.Coef})
		}
		if bound := m.Bound(k); bound != 0 {
			gap.Terms = append(gap.Terms, model.Term{Col: place, Coef: sign * bound})
		}
	}
	return system
}
