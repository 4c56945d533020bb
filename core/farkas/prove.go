package farkas

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"slices"

	"infeas/core/farkas/internal/exact"
	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/internal/parallel"
)

// ErrTangent is the error of [Prove] for a certificate with a tangent, whose
// coefficients are themselves the result of rounding.
var ErrTangent = errors.New("a certificate with tangents is checked in floating point only")

// Prove returns the certificate with exact multipliers, reading each number of
// m as the shortest decimal that gives its float: 0.1 is one tenth. The
// members stay as they are, unless exact arithmetic shows that others are needed.
func Prove(ctx context.Context, m *model.Model, c *Certificate) (*Certificate, error) {
	if c.HasTangents() {
		return nil, ErrTangent
	}
	if c.Exact {
		return c, nil
	}
	for _, t := range c.Terms {
		if err := c.checkTerm(m, t); err != nil {
			return nil, err
		}
	}
	if proved := c.asItStands(m); proved != nil {
		return proved, nil
	}
	var r phase1.Ray
	bounded := map[int]bool{}
	for _, t := range c.Terms {
		if t.Member.Kind == model.KindRow {
			r = append(r, phase1.Multiplier{Row: t.Member.Index, Value: t.Multiplier})
		} else {
			bounded[t.Member.Index] = true
		}
	}
	if len(r) == 0 {
		return nil, errNoRay
	}
	s := newSupport(phase1.Relaxation(m), r)
	sys, err := s.factor(ctx, func(place int) bool { return !bounded[s.columns[place]] })
	if err != nil {
		return nil, err
	}
	if !sys.Unique() {
		if c, err = s.reduce(ctx); err != nil {
			return nil, err
		}
		return Prove(ctx, m, c)
	}
	return sys.certifyExactly(ctx, true)
}

// asItStands proves a certificate of one or two members, such as crossed
// bounds, if its floats are exact already. Otherwise it returns nil.
func (c *Certificate) asItStands(m *model.Model) *Certificate {
	if len(c.Terms) > 2 {
		return nil
	}
	proved := &Certificate{Terms: slices.Clone(c.Terms), Exact: true}
	gap := new(big.Rat)
	for place := range proved.Terms {
		t := &proved.Terms[place]
		t.Exact = exact.Spelled(t.Multiplier)
		gap.Add(gap, new(big.Rat).Mul(t.Exact, exact.Spelled(m.Bound(t.Member))))
	}
	if proved.Gap, _ = gap.Float64(); proved.Check(m) != nil {
		return nil
	}
	return proved
}

// mostCorrections limits the rounds of iterative refinement; each gains some nine digits.
const mostCorrections = 12

// certifyExactly solves the system exactly, and corrects it until every multiplier stands
// on a side that the model has. The fractions are kept if asked for, or if
// floating point cannot confirm the result.
func (sys *system) certifyExactly(ctx context.Context, fractions bool) (*Certificate, error) {
	var corrections *corrector
	for range mostCorrections {
		progress.Report(ctx, "proving in exact arithmetic", fmt.Sprintf("%d rows", len(sys.ray)))
		c := new(Certificate)
		multipliers, gap, err := sys.solveExactly(ctx, c)
		if err != nil {
			return nil, err
		}
		if gap != nil {
			return c.finish(ctx, sys.m, multipliers, *gap, fractions)
		}
		if corrections == nil {
			corrections = newCorrector(sys.m)
		}
		if sys, err = corrections.correct(ctx, sys, c.Terms); err != nil {
			return nil, err
		}
	}
	return nil, errNoRay
}

// solveExactly gives c the terms whose multipliers are not zero, and returns those as fractions.
// They cancel every column by construction. The gap is nil if a term stands on an absent side.
func (sys *system) solveExactly(ctx context.Context, c *Certificate) (multipliers []exact.Fraction, gap *exact.Fraction, err error) {
	y, err := sys.Lift(ctx)
	if err != nil {
		return nil, nil, err
	}
	if sys.ray[sys.ray.Heaviest()].Value < 0 {
		for _, n := range y {
			n.Neg(n)
		}
	}
	scale := new(big.Int).Abs(slices.MaxFunc(y, (*big.Int).CmpAbs))
	sum, signed := exact.Whole(new(big.Int)), true
	add := func(k model.Member, multiplier exact.Fraction) {
		if multiplier.Num.Sign() == 0 {
			return
		}
		k.Side = numeric.SideOf(float64(multiplier.Num.Sign()))
		scaled := multiplier.Over(scale)
		c.Terms, multipliers = append(c.Terms, Term{Member: k, Multiplier: scaled.Float()}), append(multipliers, scaled)
		if signed = signed && sys.m.Has(k); signed {
			sum = sum.Plus(sys.m.Bound(k), multiplier)
		}
	}
	for place, n := range y {
		add(model.RowMember(sys.ray[place].Row, model.Lower), exact.Whole(n))
	}
	for place, j := range sys.columns {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		z := exact.Evaluate(sys.forms[place], y)
		z.Num.Neg(z.Num)
		add(model.ColumnMember(j, model.Lower), z)
	}
	if !signed {
		return multipliers, nil, nil
	}
	return multipliers, new(sum.Over(scale)), nil
}

// finish gives the certificate its gap and, if they are wanted or needed, its fractions.
func (c *Certificate) finish(ctx context.Context, m *model.Model, multipliers []exact.Fraction, gap exact.Fraction, fractions bool) (*Certificate, error) {
	if gap.Num.Sign() <= 0 {
		return nil, errNoGap
	}
	if c.Gap = gap.Float(); !fractions && c.Check(m) == nil {
		return c, nil
	}
	// Reducing the fractions is most of the cost of a proof, and is shared among the cores.
	workers := runtime.GOMAXPROCS(0)
	parallel.Each(workers, func(first int) {
		for place := first; place < len(multipliers) && ctx.Err() == nil; place += workers {
			c.Terms[place].Exact = new(big.Rat).SetFrac(multipliers[place].Num, multipliers[place].Den)
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	c.Exact = true
	return c, nil
}
