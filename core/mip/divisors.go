package mip

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// arithmetic settles at the root what divisibility can: in single rows, in
// systems of equations, and in knapsacks.
type arithmetic struct {
	*shared
	relaxation *relaxation
	tree       *tree
	incumbent  *incumbent
	finisher   *finisher
}

// roundByDivisors applies divisibility to each row. Its integer terms sum to a
// multiple of their common divisor, so the room that the other terms leave them
// can be rounded down to one. That alone refutes 2k − 4j = 5.
func (a *arithmetic) roundByDivisors() {
	for i := range a.linear.Rows {
		row := &a.linear.Rows[i]
		whole, rest := lists.Partition(row.Terms, func(t model.Term) bool { return a.isInteger(t.Col) })
		step := stepOf(whole, a.integral)
		if step == 0 || len(whole) < 2 || row.When != nil {
			continue
		}
		below, lowerSupport := a.roundSide(model.RowMember(i, model.Lower), whole, rest, step)
		above, upperSupport := a.roundSide(model.RowMember(i, model.Upper), whole, rest, step)
		if below+above < -step/2 {
			a.tree.close(a.tree.root, domain.Conflict{Support: a.domain.Justify(nil, lowerSupport, upperSupport)})
			return
		}
	}
}

// roundSide returns the most that a row's integer terms, signed by the side, can sum to,
// and what that rests on. It adds the result as a cut if the rounding gained anything.
func (a *arithmetic) roundSide(side model.Member, whole, rest []model.Term, step float64) (limit float64, support domain.Support) {
	sign := float64(2*int(side.Side) - 1)
	least := numeric.Extreme{Sum: -sign * a.linear.Bound(side), Size: math.Abs(a.linear.Bound(side))}
	var vars []domain.Var
	for _, t := range domain.TermsOf(rest, sign) {
		least.Add(t.Weight * a.domain.Low(t.Var))
		vars = append(vars, t.Var)
	}
	room := -least.Sum
	if least.Infinite > 0 || least.Size > 1e9*step {
		return model.Inf, nil
	}
	limit = step * math.Floor((room+a.strictTolerance()+numeric.PaddingShare*least.Size)/step)
	support = a.domain.Justify(vars, a.domain.Support(slices.Insert(member.Integralities(whole), 0, side)...))
	if len(rest) == 0 && room-limit > numeric.TreeNear*step {
		cut := model.Row{Terms: whole, Lower: -model.Inf, Upper: limit}
		if sign < 0 {
			cut.Lower, cut.Upper = -limit, model.Inf
		}
		a.relaxation.addCut(cut, support)
	}
	return limit, support
}
