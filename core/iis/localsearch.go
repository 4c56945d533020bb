package iis

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"infeas/core/farkas"
	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// searchPlan describes one local search, which moves from conflict to conflict.
type searchPlan struct {
	seed uint64
	// room is the number of coefficients taken in around the conflict.
	room int
	// The search ends after this much work, or this many moves that gain nothing.
	work     int64
	patience int
	// restarts makes the search leave a conflict that it cannot improve.
	restarts bool
	// leastGap is the gap that a conflict must exceed.
	leastGap float64
}

// localSearch is a warm solver on the part of a model around a conflict. Each move
// changes some bounds, and reads the next conflict from the solve.
type localSearch struct {
	searchPlan
	part      model.Subset
	solver    *lp.Solver
	rng       *rand.Rand
	protected func(model.Member) bool
	// norms gives the largest coefficient of each row, and widths how far each bound is moved outwards.
	norms  []float64
	widths *model.Table
	// overhead is the work done outside the solver.
	overhead int64
}

// run returns a certificate of m that is smaller than start, or else start.
func (t searchPlan) run(ctx context.Context, m *model.Model, start *farkas.Certificate, protected func(model.Member) bool) *farkas.Certificate {
	s := newLocalSearch(t, neighbourhood(m, start.Members(), t.room), protected)
	best, bestSize, here := start, sizeOf(start.Terms, protected), s.begin(start)
	const stuck = 25
	for idle, still := 0, 0; idle < t.patience && s.spent() < t.work && ctx.Err() == nil; idle, still = idle+1, still+1 {
		restart := t.restarts && still >= stuck
		next := s.move(ctx, here, restart)
		if next == nil || (here.size.less(next.size) && !restart) {
			continue
		}
		if restart || next.size.less(here.size) {
			still = 0
		}
		if next.size.less(bestSize) {
			c := s.certify(ctx, next)
			if c == nil || !sizeOf(c.Terms, protected).less(bestSize) {
				continue
			}
			best, bestSize, idle = c, sizeOf(c.Terms, protected), 0
		}
		here = next
	}
	return best
}

func newLocalSearch(t searchPlan, part model.Subset, protected func(model.Member) bool) *localSearch {
	s := &localSearch{
		searchPlan: t, part: part, solver: lp.New(part.Model), rng: rand.New(rand.NewPCG(t.seed, 0)),
		widths: model.NewTable(part.Model, 0),
		norms:  lists.Map(part.Model.Rows, func(row model.Row) float64 { return numeric.LargestCoef(row.Terms) }),
	}
	if protected != nil {
		s.protected = func(k model.Member) bool { return protected(part.Original(k)) }
	}
	s.solver.SetTolerance(numeric.FineFeasibility)
	return s
}

func (s *localSearch) spent() int64 { return s.overhead + s.solver.Work() }

// begin gives the solver the basis in which the certificate's members are tight.
func (s *localSearch) begin(c *farkas.Certificate) *candidate {
	m := s.part.Model
	ray := make([]float64, len(m.Rows))
	basis := lp.Basis{Rows: make([]lp.Place, len(m.Rows)), Columns: slices.Repeat([]lp.Place{lp.AtLower}, len(m.Columns))}
	for _, t := range c.Terms {
		k := localMember(s.part, t.Member)
		tight := [...]lp.Place{model.Lower: lp.AtLower, model.Upper: lp.AtUpper}[k.Side]
		if k.Kind == model.KindColumn {
			basis.Columns[k.Index] = tight
			continue
		}
		ray[k.Index], basis.Rows[k.Index] = t.Multiplier, tight
		for _, a := range m.Rows[k.Index].Terms {
			basis.Columns[a.Col] = lp.Basic
		}
	}
	s.solver.SetBasis(basis)
	return newCandidate(m, ray, s.protected)
}

// certify returns the candidate as a certificate of the whole model, or nil.
func (s *localSearch) certify(ctx context.Context, found *candidate) *farkas.Certificate {
	const workPerTerm = 500
	s.overhead += int64(workPerTerm * len(found.terms))
	c, err := farkas.Certify(ctx, s.part.Model, found.ray)
	if err != nil || c.Gap <= s.leastGap {
		return nil
	}
	c.Renumber(s.part)
	return c
}

// move returns the smallest conflict that one solve leads to, or nil.
func (s *localSearch) move(ctx context.Context, from *candidate, restart bool) *candidate {
	switch {
	case restart:
		return s.avoid(ctx, from, 1+s.rng.IntN(len(from.terms)))
	case s.rng.IntN(2) == 0:
		return s.avoid(ctx, from, 1+s.rng.IntN(2))
	default:
		return s.reweight(ctx, from)
	}
}

// avoid drops some members at random, which pivots to a neighbouring conflict.
func (s *localSearch) avoid(ctx context.Context, from *candidate, count int) *candidate {
	clear(s.widths.Rows)
	clear(s.widths.Columns)
	for range count {
		s.widths.Set(from.terms[s.rng.IntN(len(from.terms))].Member, model.Inf)
	}
	return s.solve(ctx)
}

// reweight is a round of reweighted L1. Widening each bound by w takes Σ w|y|
// from the gap of a ray y. With w ∝ 1/(|y| + ε) for the present y, that sum
// stands for the number of members. The duals of minimising the violation of
// one lead member are the ray that holds the lead and has the best gap so penalised.
func (s *localSearch) reweight(ctx context.Context, from *candidate) *candidate {
	lead, heaviest, largest := from.terms[0], 0.0, 0.0
	for _, t := range from.terms {
		largest = max(largest, s.weight(t))
		if chance := s.weight(t) * (1 + s.rng.Float64()); chance > heaviest {
			lead, heaviest = t, chance
		}
	}
	epsilon := largest * math.Pow(10, -1-3*s.rng.Float64())
	penalty := from.gap * math.Pow(10, s.rng.Float64())
	price := penalty / float64(len(from.terms))
	widen := func(k model.Member, weight float64) {
		width := price * s.norm(k) / (weight + epsilon)
		if s.protected != nil && s.part.Model.Has(k) && s.protected(k) {
			width /= 100
		}
		s.widths.Set(k, width)
	}
	for side := model.Lower; side <= model.Upper; side++ {
		for i := range s.widths.Rows {
			widen(model.RowMember(i, side), 0)
		}
		for j := range s.widths.Columns {
			widen(model.ColumnMember(j, side), 0)
		}
	}
	for _, t := range from.terms {
		widen(t.Member, s.weight(t))
	}
	// The lead is tightened by more than the penalty, so that it stays violated.
	s.widths.Set(member.Opposite(lead.Member), model.Inf)
	s.widths.Set(lead.Member, -2*penalty/math.Abs(lead.Multiplier))
	phase1.Loosen(s.solver, lead.Member)
	defer phase1.SetElastic(s.solver, lead.Member, lp.Elastic{})
	return s.solve(ctx)
}

func (s *localSearch) norm(k model.Member) float64 {
	if k.Kind == model.KindRow {
		return s.norms[k.Index]
	}
	return 1
}

// weight is the size of a multiplier, whatever the scale of its row.
func (s *localSearch) weight(t farkas.Term) float64 { return math.Abs(t.Multiplier) * s.norm(t.Member) }

// solve applies the widths, and returns the smallest conflict among the duals or the rays.
func (s *localSearch) solve(ctx context.Context) (best *candidate) {
	const mostRays, workPerLine, workPerSolve = 6, 40, 10_000
	m := s.part.Model
	for i, width := range s.widths.Rows {
		s.solver.SetRowBounds(i, m.Rows[i].Lower-width[model.Lower], m.Rows[i].Upper+width[model.Upper])
	}
	for j, width := range s.widths.Columns {
		s.solver.SetColumnBounds(j, m.Columns[j].Lower-width[model.Lower], m.Columns[j].Upper+width[model.Upper])
	}
	lines := int64(len(m.Rows) + len(m.Columns))
	s.overhead += workPerSolve + workPerLine*lines
	consider := func(ray []float64) {
		c := newCandidate(m, ray, s.protected)
		s.overhead += 5*lines + workPerLine*int64(len(c.terms))
		if c.gap > s.leastGap && (best == nil || c.size.less(best.size)) {
			best = c
		}
	}
	s.solver.SetWorkLimit(max(s.work-s.spent(), 1))
	if s.solver.Solve(ctx) == lp.Optimal {
		consider(s.solver.Duals())
	}
	rays := 0
	for ray := range s.solver.Rays() {
		consider(ray)
		if rays++; rays == mostRays {
			break
		}
	}
	return best
}
