package farkas

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"infeas/core/lp"
	"infeas/core/model"
)

var (
	errNoRay     = errors.New("the multipliers do not add up to a contradiction")
	errReducible = errors.New("the multipliers mix several conflicts")
)

// noiseShares are the parts of a column's terms, tried in turn, below which
// what the rows leave of it is taken for rounding.
var noiseShares = [...]float64{1e-10, 1e-14}

// Certify turns a ray from any solver into a checked certificate with
// irreducible members. The ray has one multiplier for each row of m, positive
// on a lower side and negative on an upper side; the columns' bounds cancel
// the rest. It may hold rounding noise, and may mix several conflicts.
func Certify(ctx context.Context, m *model.Model, multipliers []float64) (*Certificate, error) {
	if len(multipliers) != len(m.Rows) {
		return nil, fmt.Errorf("%d multipliers for %d rows", len(multipliers), len(m.Rows))
	}
	if slices.ContainsFunc(multipliers, func(y float64) bool { return math.IsNaN(y) || math.IsInf(y, 0) }) {
		return nil, errors.New("a multiplier is not a finite number")
	}
	return certify(ctx, relaxation(m), sparse(multipliers), nil)
}

// certify is [Certify] for a linear model. If the ray is a row of the inverse of a basis, basis returns that.
func certify(ctx context.Context, m *model.Model, r ray, basis func() lp.Basis) (*Certificate, error) {
	s := newSupport(m, r.usable(m))
	if len(s.ray) == 0 {
		return nil, errNoRay
	}
	var sys *system
	for _, share := range noiseShares {
		var err error
		if sys, err = s.factor(ctx, func(place int) bool { return !s.needsBound(place, share) }); err != nil {
			return nil, err
		}
		if sys.Solvable() {
			break
		}
	}
	if c := sys.rounded(); c != nil {
		return c, nil
	}
	switch {
	case basis != nil:
		var err error
		if sys, err = basisSystem(ctx, m, r, basis()); err != nil {
			return nil, err
		}
	case !sys.Unique():
		return s.reduce(ctx)
	}
	return sys.settle(ctx, false)
}

// rounded returns the certificate with the ray's own floating-point
// multipliers, on just the members whose exact multipliers are not zero. The
// rank of those members is one less than their number, which makes them
// irreducible (Gleeson and Ryan). It returns nil unless the sum is beyond doubt.
func (sys *system) rounded() *Certificate {
	if !sys.Solvable() {
		return nil
	}
	c, scale := &Certificate{}, math.Abs(sys.ray[sys.ray.heaviest()].Value)
	cleaned := *sys.support
	cleaned.ray = slices.Clone(sys.ray)
	for place := range cleaned.ray {
		if y := &cleaned.ray[place]; sys.IsZero(place) {
			y.Value = 0
		} else {
			y.Value /= scale
			c.Terms = append(c.Terms, Term{Member: model.RowMember(y.Row, sideOf(y.Value)), Multiplier: y.Value})
		}
	}
	cancelled, faintest := sys.cancelled, 1.0
	for place, j := range sys.columns {
		if len(cancelled) > 0 && cancelled[0] == place {
			cancelled = cancelled[1:]
		} else if !sys.Cancels(sys.forms[place]) {
			z, size := cleaned.leftOver(place)
			faintest = min(faintest, math.Abs(z)/size)
			c.Terms = append(c.Terms, Term{Member: model.ColumnMember(j, sideOf(z)), Multiplier: z})
		}
	}
	sum := c.add(sys.m)
	c.Gap = sum.gap.value()
	if doubt := sum.doubt(); faintest > doubt && c.Gap > doubt*sum.gap.size && cleaned.tied(sys.cancelled, sum) && c.Check(sys.m) == nil {
		return c
	}
	return nil
}

// tied reports whether the sum fixes the sign of every row's multiplier. A
// term that is lost in the error of its column could have either sign. So each
// row must be tied to all the others through cancelled columns in which its
// term stands clear.
func (s *support) tied(cancelled []int, sum floatSum) bool {
	groups, apart := make([]int32, len(s.ray)), -1
	for place, y := range s.ray {
		if groups[place] = int32(place); y.Value != 0 {
			apart++
		}
	}
	root := func(place int32) int32 {
		for groups[place] != place {
			place, groups[place] = groups[place], groups[groups[place]]
		}
		return place
	}
	for _, place := range cancelled {
		column, first := sum.columns[s.columns[place]], int32(-1)
		doubt := safety * max(math.Abs(column.value()), epsilon*column.size)
		for _, e := range s.forms[place] {
			if math.Abs(e.Coef*s.ray[e.Unknown].Value) <= doubt {
				continue
			}
			if group := root(e.Unknown); first < 0 {
				first = group
			} else if group != first {
				groups[group], apart = first, apart-1
			}
		}
	}
	return apart == 0
}

// outline returns the ray as an unchecked certificate.
func (s *support) outline() *Certificate {
	c := &Certificate{Terms: make([]Term, 0, len(s.ray))}
	for _, y := range s.ray {
		c.Terms = append(c.Terms, Term{Member: model.RowMember(y.Row, sideOf(y.Value)), Multiplier: y.Value})
	}
	for place, j := range s.columns {
		if s.needsBound(place, noiseShares[0]) {
			z, _ := s.leftOver(place)
			c.Terms = append(c.Terms, Term{Member: model.ColumnMember(j, sideOf(z)), Multiplier: z})
		}
	}
	var gap total
	for _, t := range c.Terms {
		gap.add(t.Multiplier * s.m.Bound(t.Member))
	}
	c.Gap = gap.value()
	return c
}

// reduce finds one conflict among the members of a ray that mixes several: the simplex's ray on them alone.
func (s *support) reduce(ctx context.Context) (*Certificate, error) {
	part := s.m.Subset(s.outline().Members())
	engine := &simplex{m: part.Model, tolerance: model.DefaultTolerance}
	if _, status := engine.solve(ctx, 0); status != lp.Infeasible {
		return nil, errors.Join(errReducible, ctx.Err())
	}
	c, err := engine.certificate(ctx)
	if err != nil {
		return nil, err
	}
	c.Renumber(part)
	return c, nil
}

// crossed returns the certificate of a lower bound above its upper bound, or nil.
func crossed(m *model.Model) *Certificate {
	pair := func(lower model.Member) *Certificate {
		upper := lower
		upper.Side = model.Upper
		return &Certificate{Gap: m.Bound(lower) - m.Bound(upper), Terms: []Term{{Member: lower, Multiplier: 1}, {Member: upper, Multiplier: -1}}}
	}
	for j := range m.Columns {
		if m.Columns[j].Lower > m.Columns[j].Upper {
			return pair(model.ColumnMember(j, model.Lower))
		}
	}
	for i := range m.Rows {
		row := &m.Rows[i]
		switch {
		case row.Lower <= row.Upper:
		case len(row.Terms) > 0:
			return pair(model.RowMember(i, model.Lower))
		case row.Lower > 0:
			return &Certificate{Gap: row.Lower, Terms: []Term{{Member: model.RowMember(i, model.Lower), Multiplier: 1}}}
		default:
			return &Certificate{Gap: -row.Upper, Terms: []Term{{Member: model.RowMember(i, model.Upper), Multiplier: -1}}}
		}
	}
	return nil
}
