package farkas

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"infeas/core/lp"
	"infeas/core/model"
)

const (
	// negligible is the violation that refinement no longer tries to remove.
	negligible = 1e-14
	// slopShare is the part of a row's terms that refinement forgives, since a
	// magnified rounding error would make dependent equalities clash.
	slopShare = 2e-14
	// mostRefinements limits the solves of one question, and mostMagnification the gain of each.
	mostRefinements   = 5
	mostMagnification = 1e9
	// mostRays is the number of a basis's rays that are compared.
	mostRays = 32
	// presolveFrom is the number of coefficients from which presolving repays its cost.
	presolveFrom = 20_000
	// plainWork, and plainWorkPerEntry for each entry of the model, is tried without the objective.
	plainWork, plainWorkPerEntry = 1e9, 800
)

// simplex asks a warm solver whether a linear model has a point, to more
// digits than the solver's tolerance allows. It reads the model's bounds anew at each solve.
type simplex struct {
	m         *model.Model
	tolerance float64
	solver    *lp.Solver
	// spent is the work of earlier solvers.
	spent int64
}

// solve looks for a point with every bound widened by width. While the point
// still violates a row, it moves the origin there, magnifies the violation to
// 1 and solves again from the same basis, which ends in a point that holds to
// rounding or in a ray. The point is the last one found, and may be nil.
func (s *simplex) solve(ctx context.Context, width float64) (point []float64, status lp.Status) {
	x, scale := make([]float64, len(s.m.Columns)), 1.0
	for range mostRefinements {
		if status = s.solveAround(ctx, x, scale, width); status != lp.Optimal {
			return point, status
		}
		for j, step := range s.solver.Point() {
			x[j] = min(max(x[j]+step/scale, s.m.Columns[j].Lower-width), s.m.Columns[j].Upper+width)
		}
		point = x
		excess := 0.0
		for _, v := range s.m.Violations(x, width+negligible) {
			if v.Member.Kind == model.KindRow {
				excess = max(excess, math.Abs(v.Amount)-width)
			}
		}
		if excess == 0 {
			break
		}
		scale = min(1/excess, scale*mostMagnification)
	}
	return point, lp.Optimal
}

// solveAround solves for scale × (point − x). The first solve of a large model is presolved.
func (s *simplex) solveAround(ctx context.Context, x []float64, scale, width float64) lp.Status {
	if s.solver == nil && width == 0 && s.m.Nonzeros() >= presolveFrom {
		return s.solveCold(ctx)
	}
	if s.solver == nil {
		s.solver = lp.New(s.m)
	}
	s.solver.ClearCosts()
	s.aim(x, scale, width)
	return s.solver.Solve(ctx)
}

// solveCold presolves and solves. Leaving the objective out is nearly always
// quicker; but where it is not, the objective often leads to sparser bases.
func (s *simplex) solveCold(ctx context.Context) (status lp.Status) {
	limit := int64(0)
	if slices.ContainsFunc(s.m.Columns, func(c model.Column) bool { return c.Cost != 0 }) {
		limit = plainWork + plainWorkPerEntry*entries(s.m)
	}
	if s.solver, status = lp.OptimizeWithin(ctx, s.m.WithoutObjective(), limit); status != lp.Stopped || ctx.Err() != nil {
		return status
	}
	s.solver, status = lp.Optimize(ctx, s.m)
	if status == lp.Infeasible {
		return status
	}
	s.solver.ClearCosts()
	return s.solver.Solve(ctx)
}

// aim gives the solver the bounds on scale × (point − x).
func (s *simplex) aim(x []float64, scale, width float64) {
	origin := !slices.ContainsFunc(x, func(v float64) bool { return v != 0 })
	for i := range s.m.Rows {
		row := &s.m.Rows[i]
		var level total
		if !origin {
			for _, t := range row.Terms {
				level.add(t.Coef * x[t.Col])
			}
		}
		slop := width + slopShare*level.size
		s.solver.SetRowBounds(i, scale*(row.Lower-level.value()-slop), scale*(row.Upper-level.value()+slop))
	}
	for j := range s.m.Columns {
		column := &s.m.Columns[j]
		s.solver.SetColumnBounds(j, scale*(column.Lower-x[j]-width), scale*(column.Upper-x[j]+width))
	}
}

// certificate returns the best certificate among the rays of an infeasible basis.
func (s *simplex) certificate(ctx context.Context) (*Certificate, error) {
	var rays []ray
	for multipliers := range s.solver.Rays() {
		if rays = append(rays, sparse(multipliers)); len(rays) == mostRays || ctx.Err() != nil {
			break
		}
	}
	return bestOf(ctx, s.m, s.tolerance, rays, s.solver.Basis)
}

// bestOf certifies the ray with the fewest members, and among those the
// largest gap. Rays whose gap is within the tolerance come last, since they may
// only show how the data were rounded.
func bestOf(ctx context.Context, m *model.Model, tolerance float64, rays []ray, basis func() lp.Basis) (*Certificate, error) {
	type candidate struct {
		ray
		gap     float64
		members int
	}
	var candidates []candidate
	for _, r := range rays {
		if len(r) == 0 || ctx.Err() != nil {
			continue
		}
		outline := newSupport(m, r.usable(m)).outline()
		candidates = append(candidates, candidate{r, outline.Gap / math.Abs(r[r.heaviest()].Value), len(outline.Terms)})
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		if (a.gap > tolerance) != (b.gap > tolerance) || a.members == b.members {
			return cmp.Compare(b.gap, a.gap)
		}
		return a.members - b.members
	})
	const mostTries = 4
	for _, c := range candidates[:min(len(candidates), mostTries)] {
		if certificate, err := certify(ctx, m, c.ray, basis); err == nil || ctx.Err() != nil {
			return certificate, err
		}
	}
	return nil, errors.Join(errNoRay, ctx.Err())
}
