package cuts

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
)

// Tighten finds rows with coefficients that are larger than they need be, such
// as a big M. If the bounds let a side be passed by at most some excess, one
// step of an integer need be worth no more than that. The bounds are given
// apart, as they may be tighter than the system's.
func (s *Separator) Tighten(bounds func(j int) (lower, upper float64)) {
	for i := range s.Rows[:s.ModelRows] {
		row := &s.Rows[i]
		s.Work += int64(len(row.Terms))
		for side, limit := range [...]float64{-row.Lower, row.Upper} {
			sign := float64(2*side - 1)
			cut := Cut{Limit: limit}
			if cut.Terms = Tightened(row.Terms, sign, &cut.Limit, bounds, s.Integer); cut.Terms == nil {
				continue
			}
			cut.Premises = append(cut.Premises, model.RowMember(i, model.Side(side)))
			for k, t := range cut.Terms {
				cut.Terms[k].Coef *= sign
				cut.Premises = append(cut.Premises, model.ColumnMember(t.Col, model.Side(1-literalOf(t, sign)%2)))
				if t != row.Terms[k] {
					cut.Premises = append(cut.Premises, model.ColumnMember(t.Col, model.Integer))
				}
			}
			s.keep(cut)
		}
	}
}

// largestTightened is the size of the terms past which an excess is not trusted.
const largestTightened = 1e7

// Tightened returns the terms of sign × terms ≤ limit with smaller coefficients
// on the integers, and changes the limit to match. It returns nil if none can shrink.
func Tightened(terms []model.Term, sign float64, limit *float64, bounds func(j int) (lower, upper float64), integer []bool) (tightened []model.Term) {
	if *limit == model.Inf {
		return nil
	}
	activity := numeric.ActivityOf(terms, bounds)
	end := activity.Greatest
	if sign < 0 {
		end = activity.Least
	}
	excess := sign*end.Sum - *limit
	if end.Infinite > 0 || excess < numeric.TreeLeastExcess || end.Size > largestTightened {
		return nil
	}
	for k, t := range terms {
		lower, upper := bounds(t.Col)
		surplus := math.Abs(t.Coef) - excess
		if !integer[t.Col] || lower == upper || surplus < numeric.TreeLeastExcess*math.Abs(t.Coef) {
			continue
		}
		if tightened == nil {
			tightened = slices.Clone(terms)
		}
		tightened[k].Coef = math.Copysign(excess, t.Coef)
		if sign*t.Coef > 0 {
			*limit -= surplus * upper
		} else {
			*limit += surplus * lower
		}
	}
	return tightened
}
