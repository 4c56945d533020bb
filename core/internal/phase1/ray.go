package phase1

import (
	"cmp"
	"context"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/internal/lists"
)

// Multiplier is the factor of a row in a ray: positive on its lower side, negative on its upper.
type Multiplier struct {
	Row   int
	Value float64
}

// Ray lists multipliers of rows, by rising row. Those of the columns' bounds follow from them.
type Ray []Multiplier

// Sparse returns the ray that has one multiplier for each row.
func Sparse(multipliers []float64) Ray {
	var r Ray
	for i, y := range multipliers {
		if y != 0 {
			r = append(r, Multiplier{Row: i, Value: y})
		}
	}
	return r
}

// Dense returns one multiplier for each row of m.
func (r Ray) Dense(m *model.Model) []float64 {
	multipliers := make([]float64, len(m.Rows))
	for _, y := range r {
		multipliers[y.Row] = y.Value
	}
	return multipliers
}

// Usable returns the ray without the multipliers that stand on an absent side.
func (r Ray) Usable(m *model.Model) Ray {
	return slices.DeleteFunc(slices.Clone(r), func(y Multiplier) bool {
		return !m.Has(model.RowMember(y.Row, numeric.SideOf(y.Value)))
	})
}

// Heaviest returns the place of the largest multiplier.
func (r Ray) Heaviest() int {
	heaviest := 0
	for place, y := range r {
		if math.Abs(y.Value) > math.Abs(r[heaviest].Value) {
			heaviest = place
		}
	}
	return heaviest
}

// Combination is a ray added up in floating point, with the bounds that cancel its columns.
type Combination struct {
	// Members are in order, and Multipliers has one for each.
	Members     []model.Member
	Multipliers []float64
	// Gap is the number in the sum 0 ≥ Gap.
	Gap float64
	// Holds says that every column cancels, and that rounding cannot explain the gap.
	Holds bool
}

// Combine adds up the rows of the ray.
func (r Ray) Combine(m *model.Model) Combination {
	c, gap := Combination{Holds: true}, numeric.Sum{}
	add := func(k model.Member, y float64) bool {
		if k.Side = numeric.SideOf(y); !m.Has(k) {
			return false
		}
		c.Members, c.Multipliers = append(c.Members, k), append(c.Multipliers, y)
		gap.Add(y * m.Bound(k))
		return true
	}
	sumAt, sums := make([]int32, len(m.Columns)), make([]numeric.Sum, 1) // the first sum stays empty
	for _, y := range r {
		if !add(model.RowMember(y.Row, model.Lower), y.Value) {
			continue
		}
		for _, t := range m.Rows[y.Row].Terms {
			if sumAt[t.Col] == 0 {
				sumAt[t.Col], sums = int32(len(sums)), append(sums, numeric.Sum{})
			}
			sums[sumAt[t.Col]].Add(-y.Value * t.Coef)
		}
	}
	doubt := 0.0 // what the remainders that are taken for noise would cost the gap if they are real
	for j, at := range sumAt {
		if at == 0 {
			continue
		}
		rest, size := sums[at].Value(), sums[at].Size()
		if math.Abs(rest) > numeric.RayNoiseShare*size {
			c.Holds = (add(model.ColumnMember(j, model.Lower), rest) || math.Abs(rest) <= numeric.CertificateResidualShare*size) && c.Holds
		} else if k := model.ColumnMember(j, numeric.SideOf(rest)); math.Abs(rest) > numeric.RoundingShare*size && m.Has(k) {
			doubt += max(-rest*m.Bound(k), 0)
		}
	}
	c.Gap = gap.Value()
	c.Holds = c.Holds && c.Gap > numeric.CertificateGapShare*gap.Size()+doubt
	return c
}

// Forced returns the violation that the combination forces on some member at
// every point: its gap, spread over all the multipliers.
func (c Combination) Forced() float64 { return c.Gap / lists.Sum(c.Multipliers, math.Abs) }

// Accept reports whether a ray proves the model infeasible. If the ray is a row
// of the inverse of a basis, basis returns that; otherwise basis is nil.
type Accept func(r Ray, basis func() lp.Basis) bool

// offer gives accept the best few rays until it takes one: those with the
// fewest members, and among those the largest gap. Rays whose gap is within the
// tolerance come last, since they may only show how the data were rounded.
func (s *Solver) offer(ctx context.Context, rays []Ray, basis func() lp.Basis, accept Accept) bool {
	const mostOffers = 4
	type candidate struct {
		ray     Ray
		gap     float64
		members int
	}
	var candidates []candidate
	for _, r := range rays {
		if len(r) > 0 && ctx.Err() == nil {
			c := r.Combine(s.m)
			candidates = append(candidates, candidate{r, c.Gap / math.Abs(r[r.Heaviest()].Value), len(c.Members)})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		if (a.gap > s.tolerance) != (b.gap > s.tolerance) || a.members == b.members {
			return cmp.Compare(b.gap, a.gap)
		}
		return a.members - b.members
	})
	return slices.ContainsFunc(candidates[:min(len(candidates), mostOffers)], func(c candidate) bool {
		return ctx.Err() == nil && accept(c.ray, basis)
	})
}

// offerBasisRays offers the rays of the simplex's infeasible basis.
func (s *Solver) offerBasisRays(ctx context.Context, accept Accept) bool {
	const mostRays = 32
	var rays []Ray
	for multipliers := range s.simplex.Rays() {
		if rays = append(rays, Sparse(multipliers)); len(rays) == mostRays || ctx.Err() != nil {
			break
		}
	}
	return s.offer(ctx, rays, s.simplex.Basis, accept)
}
