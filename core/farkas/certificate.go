// Package farkas decides whether a model is feasible, and proves it.
//
// The proof of "feasible" is a point. The proof of "infeasible" is a
// [Certificate]: one multiplier for each of some members, positive on lower
// sides and negative on upper sides, such that the sum of multiplier × member
// cancels every column and leaves 0 ≥ gap with gap > 0. By Farkas' lemma every
// infeasible linear programme has one.
package farkas

import (
	"math/big"
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
)

// Term is one member of a certificate with its multiplier.
type Term struct {
	Member model.Member
	// Multiplier is positive on a lower side and negative on an upper side.
	Multiplier float64
	// Exact is the multiplier as a fraction, once the certificate is proved.
	Exact *big.Rat
	// Tangent, for a quadratic row, is the linear row that enters the sum in
	// its place: its bound on the member's side holds wherever the member does.
	Tangent *model.Row
}

// Certificate proves that its members cannot all hold.
type Certificate struct {
	// Terms are in the order of [model.Member.Compare], each member once, and
	// scaled so that the largest multiplier on a row is 1 in size.
	Terms []Term
	// Gap is the positive number in the contradiction 0 ≥ Gap.
	Gap float64
	// Exact says that the sum was checked in rational arithmetic, and that
	// every term has its Exact multiplier.
	Exact bool
}

// Members lists the members that carry the certificate.
func (c *Certificate) Members() []model.Member {
	return lists.Map(c.Terms, func(t Term) model.Member { return t.Member })
}

// HasTangents reports whether a tangent stands for some member.
func (c *Certificate) HasTangents() bool {
	return slices.ContainsFunc(c.Terms, func(t Term) bool { return t.Tangent != nil })
}

// Renumber turns a certificate of a subset, without tangents, into one of the whole model.
func (c *Certificate) Renumber(part model.Subset) {
	for place := range c.Terms {
		c.Terms[place].Member = part.Original(c.Terms[place].Member)
	}
	c.sort()
}

func (c *Certificate) sort() {
	slices.SortFunc(c.Terms, func(a, b Term) int { return a.Member.Compare(b.Member) })
}

// Inequality returns the coefficients and the bound that the term adds to the
// sum, before they are multiplied. The coefficients must not be changed.
func (t Term) Inequality(m *model.Model) (coefficients []model.Term, bound float64) {
	switch {
	case t.Tangent != nil && t.Member.Side == model.Lower:
		return t.Tangent.Terms, t.Tangent.Lower
	case t.Tangent != nil:
		return t.Tangent.Terms, t.Tangent.Upper
	case t.Member.Kind == model.KindRow:
		return m.Rows[t.Member.Index].Terms, m.Bound(t.Member)
	default:
		return []model.Term{{Col: t.Member.Index, Coef: 1}}, m.Bound(t.Member)
	}
}
