package iis

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"infeas/core/farkas"
	"infeas/core/internal/coupling"
	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/core/qp"
	"infeas/core/solve"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// The members that [Remedies] tries on the whole model are as many as trialEntries entries allow, within these limits.
const (
	trialEntries            = 10_000_000
	leastTrials, mostTrials = 10, 300
)

// Remedies says, for each member of a conflict in turn, what moving it alone
// can do. On a huge conflict it tries the members that carry most of the proof
// first, and leaves the others not known.
func Remedies(ctx context.Context, m *model.Model, c Conflict, o Options) []Remedy {
	o.Tolerance = cmp.Or(o.Tolerance, model.DefaultTolerance)
	r, order := &remedySearch{m: m, oracle: solve.NewOracle(m, o.Tolerance)}, lists.Places(len(c.Members))
	r.oracle.SetBasis(o.Basis)
	r.remedies = lists.Map(c.Members, func(k model.Member) Remedy { return Remedy{Member: k, Ends: math.NaN(), CureAt: math.NaN()} })
	if isRay(c.Certificate) {
		for place, t := range c.Certificate.Terms {
			r.remedies[place].Ends = outward(m, t.Member, m.Bound(t.Member)-c.Certificate.Gap/t.Multiplier)
		}
		if order = byShare(m, c.Certificate); o.From != nil && len(o.Basis.Rows) == 0 {
			startAtCap(r.oracle, *o.From, c.Members[order[0]])
		}
		r.cureRelaxation(ctx, order)
	} else {
		r.endBySearch(ctx, c, o.Tolerance)
	}
	if !m.Polyhedral() {
		r.cureBySearch(ctx, order, o.Hint)
	}
	return r.remedies
}

// byShare orders the places of a certificate's terms by what they add to its gap, the largest
// in size first, but a row that couples the whole model before all.
func byShare(m *model.Model, c *farkas.Certificate) []int {
	order := lists.Places(len(c.Terms))
	share := lists.Map(c.Terms, func(t farkas.Term) float64 { return math.Abs(t.Multiplier * m.Bound(t.Member)) })
	if k, found := coupling.Member(m); found {
		if place := slices.IndexFunc(c.Terms, func(t farkas.Term) bool { return t.Member == k }); place >= 0 {
			share[place] = model.Inf
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(share[b], share[a]) })
	return order
}

// startAtCap gives the oracle the verdict's basis if k couples the model: a cold
// solve has then minimised k's level, and met the other members. Any other verdict's basis is a poor start.
func startAtCap(oracle *solve.Oracle, v farkas.Verdict, k model.Member) {
	if coupled, found := coupling.Member(oracle.Model()); found && coupled == k {
		oracle.SetBasis(v.Basis)
	}
}

type remedySearch struct {
	m        *model.Model
	oracle   *solve.Oracle
	remedies []Remedy
	// confirming is the work done outside the oracle.
	confirming int64
}

// cureRelaxation approaches one member at a time in the linear relaxation, each from the basis of the one before.
func (r *remedySearch) cureRelaxation(ctx context.Context, order []int) {
	polyhedral, budget := r.m.Polyhedral(), numeric.FirstRemedyBudget.For(r.m)
	trials, allowed := 0, min(max(trialEntries/int(numeric.Entries(r.m)), leastTrials), mostTrials, len(order))
	for _, place := range order {
		remedy := &r.remedies[place]
		if remedy.Known {
			continue
		}
		if trials++; trials > allowed || r.work() >= budget || ctx.Err() != nil {
			return
		}
		progress.Report(ctx, "trying each member alone", fmt.Sprintf("%d of %d", trials, allowed))
		a := r.oracle.Approach(ctx, remedy.Member, solve.Question{Relaxation: true, MaxWork: budget - r.work()})
		if trials == 1 && !a.Stopped {
			budget = r.work() + numeric.RemedyWork
		}
		if a.Status == model.Infeasible || polyhedral {
			r.record(ctx, remedy, a)
		}
	}
}

// cureBySearch tries the members that are still open on a model that is not linear.
func (r *remedySearch) cureBySearch(ctx context.Context, order []int, hint []float64) {
	each, budget := searchBudgets(r.m)
	budget += r.work()
	for _, place := range order {
		if remedy := &r.remedies[place]; !remedy.Known && r.work() < budget && ctx.Err() == nil {
			r.record(ctx, remedy, r.oracle.Approach(progress.With(ctx, nil), remedy.Member, solve.Question{MaxWork: each, Hint: hint}))
		}
	}
}

// searchBudgets returns the limits on one solve that is not linear, and on all of them.
// A convex solve gets more, since it ends by itself and gives no point if it is cut short.
func searchBudgets(m *model.Model) (each, all int64) {
	if !m.Discrete() && qp.Convex(m) {
		return numeric.FirstRemedyBudget.For(m), numeric.ConvexRemedyWork
	}
	return numeric.RemedySearchBudget.For(m), numeric.RemedyWork
}

// record takes the answer on the model without the remedy's member. A member
// cures only if it is in every conflict, so a proof rules out all that it lacks.
func (r *remedySearch) record(ctx context.Context, remedy *Remedy, a solve.Answer) {
	switch k := remedy.Member; {
	case a.Status == model.Infeasible:
		remedy.Known = true
		for place := range r.remedies {
			if other := &r.remedies[place]; a.Used != nil && !member.Among(a.Used, other.Member) {
				other.Known = true
			}
		}
	case a.Status == model.Feasible && !movable(r.m, k):
		r.confirm(ctx, remedy, math.NaN(), a.Point)
	case a.Status == model.Feasible:
		bound := outward(r.m, k, r.m.Level(k, a.Point))
		if numeric.Direction(k.Side)*(bound-remedy.Ends) > 0 { // a cure ends the conflict, whatever the solver's tolerance let pass
			bound = remedy.Ends
		}
		r.confirm(ctx, remedy, bound, a.Point)
	}
}

// movable reports whether the member has a bound that can take another value.
func movable(m *model.Model, k model.Member) bool { return k.Side.IsBound() && m.GeneralOf(k) == nil }

// confirm records a cure once the model with the new bound has passed the test that
// a verdict would put it to; NaN drops the member. The point found so far may hold only within the tolerance.
func (r *remedySearch) confirm(ctx context.Context, remedy *Remedy, bound float64, point []float64) {
	const mostMoves = 4
	k, moved := remedy.Member, r.m.Clone()
	for range mostMoves {
		if moved.Drop(k); !math.IsNaN(bound) {
			moved.SetBound(k, bound)
		}
		a := solve.Answer{Status: model.Feasible, Point: point}
		if !holdsClearly(moved, point) {
			a = r.oracle.For(moved).Ask(progress.With(ctx, nil), solve.Question{MaxWork: numeric.RemedyWork})
			r.confirming += a.Work
		}
		if a.Status != model.Infeasible || math.IsNaN(bound) {
			if a.Status == model.Feasible {
				remedy.Known, remedy.Cures, remedy.CureAt, remedy.point = true, true, bound, &a.Point
			}
			return
		}
		step := numeric.Direction(k.Side) * max(phase1.LargestViolation(moved, point), numeric.FineFeasibility)
		if sum := phase1.Sparse(a.Ray).Combine(moved); member.Among(sum.Members, k) {
			step = sum.Gap / sum.Multipliers[placeOf(sum.Members, k)]
		}
		bound = outward(r.m, k, bound-2*step)
	}
}

// holdsClearly reports whether no verdict could refute m, given the point.
func holdsClearly(m *model.Model, point []float64) bool {
	linear := phase1.Relaxation(m)
	return linear.Feasible(point, numeric.NegligibleViolation) && (linear == m || m.Feasible(point, numeric.FineFeasibility))
}

func (r *remedySearch) work() int64 { return r.oracle.Work() + r.confirming }

// endBySearch finds how near each bound of a conflict without a ray the other members can come.
func (r *remedySearch) endBySearch(ctx context.Context, c Conflict, tolerance float64) {
	part := r.m.Subset(c.Members)
	oracle := solve.NewOracle(part.Model, tolerance)
	each, all := searchBudgets(part.Model)
	for place, k := range c.Members {
		if !movable(r.m, k) || oracle.Work() >= all || ctx.Err() != nil {
			continue
		}
		local, q := localMember(part, k), solve.Question{MaxWork: each}
		if c.Witnesses != nil && c.Witnesses[place] != nil {
			q.Hint = lists.Pick(densePoint(r.m, c.Witnesses[place]), part.Columns)
		}
		if a := oracle.Approach(progress.With(ctx, nil), local, q); a.Status == model.Feasible && !a.Stopped && !part.Model.Feasible(a.Point, tolerance) {
			r.remedies[place].Ends = outward(r.m, k, part.Model.Level(local, a.Point))
		}
	}
}

// outward rounds a new bound for a member to 11 digits, away from the
// conflict, unless it is such a number but for rounding already.
func outward(m *model.Model, k model.Member, bound float64) float64 {
	scale := max(math.Abs(bound), math.Abs(m.Bound(k)))
	if scale == 0 || math.IsInf(scale, 0) {
		return bound
	}
	const digits, rounding = 11, 1e-14
	exponent := int(math.Floor(math.Log10(scale))) + 1 - digits
	units := -numeric.Direction(k.Side) * bound / math.Pow10(exponent)
	units = -numeric.Direction(k.Side) * math.Ceil(units-rounding*scale/math.Pow10(exponent))
	rounded, err := strconv.ParseFloat(fmt.Sprintf("%.0fe%d", units, exponent), 64)
	if err != nil || rounded == m.Bound(k) {
		return bound
	}
	return rounded + 0 // turns −0 into 0
}
