package farkas

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"infeas/core/farkas/internal/exact"
	"infeas/core/model"
	"infeas/core/qp"
)

const (
	// cancelShare is the part of a column's own terms that a floating-point sum may leave over.
	cancelShare = 5e-10
	// gapShare is the part of the bounds' terms that the gap must exceed.
	gapShare = 1.1e-14
	// A number is believed if it is safety times its error, which is at least epsilon of its terms.
	safety, epsilon = 1e4, 1e-16
)

var errNoGap = errors.New("the gap is not positive")

// Check returns an error unless the certificate holds for m. An exact one
// must cancel every column to zero in rational arithmetic. Any other must
// cancel each column to within 5e-10 of the terms that meet in it, and leave
// a gap that rounding cannot explain.
func (c *Certificate) Check(m *model.Model) error {
	for place, t := range c.Terms {
		if err := c.checkTerm(m, t); err != nil {
			return err
		}
		if place > 0 && c.Terms[place-1].Member.Compare(t.Member) >= 0 {
			return fmt.Errorf("%s is repeated or out of order", describe(m, t.Member))
		}
	}
	if c.Exact {
		return c.checkExactly(m)
	}
	sum := c.add(m)
	for j, rest := range sum.columns {
		if !(math.Abs(rest.value()) <= cancelShare*rest.size) || math.IsInf(rest.size, 0) {
			return errUncancelled(m, j)
		}
	}
	if !(sum.gap.value() > gapShare*sum.gap.size) {
		return errNoGap
	}
	return c.checkGap(sum.gap.value(), gapShare*sum.gap.size)
}

func errUncancelled(m *model.Model, j int) error {
	return fmt.Errorf("column %s does not cancel", m.Columns[j].Name)
}

func (c *Certificate) checkGap(gap, rounding float64) error {
	if !(math.Abs(c.Gap-gap) <= rounding+cancelShare*gap) {
		return fmt.Errorf("the gap is %g, not %g", gap, c.Gap)
	}
	return nil
}

func describe(m *model.Model, k model.Member) string {
	return fmt.Sprintf("%s %s (%s)", k.Kind, m.NameOf(k), k.Side)
}

func (c *Certificate) checkTerm(m *model.Model, t Term) error {
	k := t.Member
	counts := map[model.Kind]int{model.KindRow: len(m.Rows), model.KindColumn: len(m.Columns)}
	if k.Index < 0 || k.Index >= counts[k.Kind] || !k.Side.IsBound() {
		return errors.New("a term is not a bound of a row or column of the model")
	}
	signed := t.Multiplier != 0 && !math.IsNaN(t.Multiplier) && sideOf(t.Multiplier) == k.Side
	if c.Exact {
		signed = signed && t.Exact != nil && float64(t.Exact.Sign())*t.Multiplier > 0
	}
	switch {
	case math.IsInf(m.Bound(k), 0):
		return fmt.Errorf("%s has no finite bound", describe(m, k))
	case !signed:
		return fmt.Errorf("the multiplier of %s is zero or has the wrong sign", describe(m, k))
	case k.Kind == model.KindRow && m.Rows[k.Index].When != nil:
		return fmt.Errorf("%s holds only under a condition", describe(m, k))
	case t.Tangent == nil && (k.Kind == model.KindColumn || len(m.Rows[k.Index].Quad) == 0):
		return nil
	}
	if t.Tangent != nil && k.Kind == model.KindRow {
		if _, ok := qp.Supports(m, k, t.Tangent); ok {
			return nil
		}
	}
	return fmt.Errorf("%s has no tangent that follows from it", describe(m, k))
}

// sideOf returns the side on which a multiplier stands.
func sideOf(multiplier float64) model.Side {
	if multiplier > 0 {
		return model.Lower
	}
	return model.Upper
}

// total is a sum with Knuth's compensation, and the sum of its terms' sizes.
type total struct{ sum, lost, size float64 }

func (t *total) add(term float64) {
	sum := t.sum + term
	part := sum - t.sum
	t.lost += (t.sum - (sum - part)) + (term - part)
	t.sum, t.size = sum, t.size+math.Abs(term)
}

func (t total) value() float64 { return t.sum + t.lost }

// floatSum is a certificate added up in floating point.
type floatSum struct {
	columns []total
	gap     total
}

func (c *Certificate) add(m *model.Model) floatSum {
	sum := floatSum{columns: make([]total, len(m.Columns))}
	for _, t := range c.Terms {
		coefficients, bound := t.Inequality(m)
		sum.gap.add(t.Multiplier * bound)
		for _, a := range coefficients {
			sum.columns[a.Col].add(t.Multiplier * a.Coef)
		}
	}
	return sum
}

// doubt returns the share of its terms that a number in the sum must exceed
// for exact arithmetic to agree on its sign.
func (s floatSum) doubt() float64 {
	share := epsilon
	for _, rest := range s.columns {
		if rest.size > 0 {
			share = max(share, math.Abs(rest.value())/rest.size)
		}
	}
	return safety * share
}

// checkExactly adds the terms in integers, over their common denominator.
func (c *Certificate) checkExactly(m *model.Model) error {
	common, scratch := big.NewInt(1), new(big.Int)
	for _, t := range c.Terms {
		if den := t.Exact.Denom(); scratch.Rem(common, den).Sign() != 0 {
			common.Mul(common, scratch.Quo(den, scratch.GCD(nil, nil, common, den)))
		}
	}
	multipliers, columns := make([]*big.Int, len(c.Terms)), make([][]exact.Entry, len(m.Columns))
	var bounds []exact.Entry
	for place, t := range c.Terms {
		multipliers[place] = new(big.Int).Mul(t.Exact.Num(), scratch.Quo(common, t.Exact.Denom()))
		coefficients, bound := t.Inequality(m)
		bounds = append(bounds, exact.Entry{Unknown: int32(place), Coef: bound})
		for _, a := range coefficients {
			columns[a.Col] = append(columns[a.Col], exact.Entry{Unknown: int32(place), Coef: a.Coef})
		}
	}
	for j, form := range columns {
		if len(form) > 0 && exact.Evaluate(form, multipliers).Num.Sign() != 0 {
			return errUncancelled(m, j)
		}
	}
	gap := exact.Evaluate(bounds, multipliers)
	if gap.Num.Sign() <= 0 {
		return errNoGap
	}
	return c.checkGap(gap.Over(common).Float(), 0)
}
