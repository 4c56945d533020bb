package diagnose

import (
	"context"
	"math"
	"slices"

	"infeas/core/farkas"
	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/model"
	"infeas/core/solve"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// thinRegion finds members that leave less room than the tolerance, yet do not
// meet exactly. It tightens each limit whose number is not round by the
// tolerance, and reads the room off the certificate that results. Limits that meet
// exactly, as a supply that equals the demand, trouble no solver: they are let go again.
func thinRegion(ctx context.Context, m *model.Model, point []float64, tolerance float64) (Hazard, bool) {
	linear := phase1.Relaxation(m)
	tight, pinned := linear.Clone(), nearlyFixed(linear, tolerance)
	for _, k := range linear.Members() {

		if bound := linear.Bound(k); hasFineDigits(bound, tolerance) && bound != linear.Bound(member.Opposite(k)) && !pinned(k) {
			tight.SetBound(k, bound+numeric.Direction(k.Side)*tolerance)
		}
	}
	if tight.Feasible(point, 0) {
		return Hazard{}, false
	}
	oracle := solve.NewOracle(tight, tolerance/numeric.ThinResolution)
	for range numeric.HazardSolves {
		answer := oracle.Ask(ctx, solve.Question{MaxWork: numeric.HazardWork.For(m)})
		if answer.Status != model.Infeasible {
			break
		}
		part := tight.Subset(answer.Used)
		c := farkas.Decide(ctx, part.Model, farkas.Options{Tolerance: tolerance / numeric.ThinResolution}).Certificate
		if c == nil {
			break
		}
		c.Renumber(part)
		if room := roomLeft(linear, c); room > 0 && room < tolerance {
			return Hazard{Kind: Thin, Members: c.Members(), Amount: room}, true
		}
		tight = tight.Clone()
		for _, k := range c.Members() {
			tight.SetBound(k, linear.Bound(k))
		}
		oracle = oracle.For(tight)
	}
	return Hazard{}, false
}

// nearlyFixed returns the test for a member that bounds one column alone, where
// such members leave that column next to no range. Solvers simply fix it.
func nearlyFixed(m *model.Model, tolerance float64) func(model.Member) bool {
	columns := slices.Clone(m.Columns)
	for _, row := range m.Rows {
		if len(row.Terms) == 1 {
			c, a, b := &columns[row.Terms[0].Col], row.Lower/row.Terms[0].Coef, row.Upper/row.Terms[0].Coef
			c.Lower, c.Upper = max(c.Lower, min(a, b)), min(c.Upper, max(a, b))
		}
	}
	return func(k model.Member) bool {
		if k.Kind == model.KindRow {
			if len(m.Rows[k.Index].Terms) != 1 {
				return false
			}
			k.Index = m.Rows[k.Index].Terms[0].Col
		}
		return columns[k.Index].Upper-columns[k.Index].Lower <= 2*tolerance
	}
}

// hasFineDigits reports whether a number has digits that are small beside ten times the tolerance.
func hasFineDigits(bound, tolerance float64) bool {
	steps := bound / (10 * tolerance)
	return math.Abs(steps-math.Round(steps)) > numeric.RoundingShare*math.Abs(steps)
}

// roomLeft returns how far the member with the largest multiplier could be tightened
// before the certificate held for m. It is 0 if that is no more than rounding.
func roomLeft(m *model.Model, c *farkas.Certificate) float64 {
	var gap numeric.Sum
	for _, t := range c.Terms {
		gap.AddProduct(t.Multiplier, m.Bound(t.Member))
	}
	if -gap.Value() <= numeric.CancelShare*gap.Size() {
		return 0
	}
	return -gap.Value() / numeric.Largest(lists.Map(c.Terms, func(t farkas.Term) float64 { return t.Multiplier }))
}
