package iis

import (
	"context"
	"math"
	"math/rand/v2"

	"infeas/core/farkas"
	"infeas/core/lp"
	"infeas/core/model"
)

// tour is the plan of one walk from conflict to conflict.
type tour struct {
	seed uint64
	// room is the number of coefficients taken in around the conflict.
	room int
	// The walk ends after this much work, or this many moves that gain nothing.
	work     int64
	patience int
	// restless makes the walk leave a conflict that it cannot improve.
	restless bool
	// leastGap is the gap that a conflict must exceed.
	leastGap float64
}

// walker is a warm solver on the part of a model around a conflict. Each move
// changes some bounds, and reads the next conflict from the solve.
type walker struct {
	tour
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

// walk returns a certificate of m that is smaller than start, or else start.
func (t tour) walk(ctx context.Context, m *model.Model, start *farkas.Certificate, protected func(model.Member) bool) *farkas.Certificate {
	w := newWalker(t, nearby(m, start.Members(), t.room), protected)
	best, bestSize, here := start, sizeOf(start.Terms, protected), w.begin(start)
	const stuck = 25
	for idle, still := 0, 0; idle < t.patience && w.spent() < t.work && ctx.Err() == nil; idle, still = idle+1, still+1 {
		leap := t.restless && still >= stuck
		next := w.move(ctx, here, leap)
		if next == nil || (here.size.less(next.size) && !leap) {
			continue
		}
		if leap || next.size.less(here.size) {
			still = 0
		}
		if next.size.less(bestSize) {
			c := w.certify(ctx, next)
			if c == nil || !sizeOf(c.Terms, protected).less(bestSize) {
				continue
			}
			best, bestSize, idle = c, sizeOf(c.Terms, protected), 0
		}
		here = next
	}
	return best
}

func newWalker(t tour, part model.Subset, protected func(model.Member) bool) *walker {
	w := &walker{
		tour: t, part: part, solver: lp.New(part.Model), rng: rand.New(rand.NewPCG(t.seed, 0)),
		norms: make([]float64, len(part.Rows)), widths: model.NewTable(part.Model, 0),
	}
	if protected != nil {
		w.protected = func(k model.Member) bool { return protected(part.Original(k)) }
	}
	for i := range w.norms {
		for _, t := range part.Model.Rows[i].Terms {
			w.norms[i] = max(w.norms[i], math.Abs(t.Coef))
		}
	}
	w.solver.SetTolerance(fineTolerance)
	return w
}

// fineTolerance is the violation that counts as none in the search for a smaller conflict.
const fineTolerance = 1e-9

func (w *walker) spent() int64 { return w.overhead + w.solver.Work() }

// begin gives the solver the basis in which the certificate's members are tight.
func (w *walker) begin(c *farkas.Certificate) *sketch {
	m := w.part.Model
	ray, basis := make([]float64, len(m.Rows)), lp.Basis{Rows: make([]lp.Place, len(m.Rows)), Columns: make([]lp.Place, len(m.Columns))}
	for j := range basis.Columns {
		basis.Columns[j] = lp.AtLower
	}
	for _, t := range c.Terms {
		k := localMember(w.part, t.Member)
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
	w.solver.SetBasis(basis)
	return newSketch(m, ray, w.protected)
}

// certify returns the sketch as a certificate of the whole model, or nil.
func (w *walker) certify(ctx context.Context, s *sketch) *farkas.Certificate {
	const workPerTerm = 500
	w.overhead += int64(workPerTerm * len(s.terms))
	c, err := farkas.Certify(ctx, w.part.Model, s.ray)
	if err != nil || c.Gap <= w.leastGap {
		return nil
	}
	c.Renumber(w.part)
	return c
}

// move returns the smallest conflict that one solve leads to, or nil.
func (w *walker) move(ctx context.Context, from *sketch, leap bool) *sketch {
	switch {
	case leap:
		return w.avoid(ctx, from, 1+w.rng.IntN(len(from.terms)))
	case w.rng.IntN(2) == 0:
		return w.avoid(ctx, from, 1+w.rng.IntN(2))
	default:
		return w.reweigh(ctx, from)
	}
}

// avoid drops some members at random, which pivots to a neighbouring conflict.
func (w *walker) avoid(ctx context.Context, from *sketch, count int) *sketch {
	clear(w.widths.Rows)
	clear(w.widths.Columns)
	for range count {
		w.widths.Set(from.terms[w.rng.IntN(len(from.terms))].Member, model.Inf)
	}
	return w.solve(ctx)
}

// reweigh is a round of reweighted L1. Widening each bound by w takes Σ w|y|
// from the gap of a ray y. With w ∝ 1/(|y| + ε) for the present y, that sum
// stands for the number of members. The duals of minimising the violation of
// one lead member are the ray that holds the lead and has the best gap so penalised.
func (w *walker) reweigh(ctx context.Context, from *sketch) *sketch {
	lead, heaviest, largest := from.terms[0], 0.0, 0.0
	for _, t := range from.terms {
		largest = max(largest, w.heft(t))
		if chance := w.heft(t) * (1 + w.rng.Float64()); chance > heaviest {
			lead, heaviest = t, chance
		}
	}
	epsilon := largest * math.Pow(10, -1-3*w.rng.Float64())
	penalty := from.gap * math.Pow(10, w.rng.Float64())
	price := penalty / float64(len(from.terms))
	widen := func(k model.Member, heft float64) {
		width := price * w.norm(k) / (heft + epsilon)
		if w.protected != nil && w.part.Model.Has(k) && w.protected(k) {
			width /= 100
		}
		w.widths.Set(k, width)
	}
	for side := model.Lower; side <= model.Upper; side++ {
		for i := range w.widths.Rows {
			widen(model.RowMember(i, side), 0)
		}
		for j := range w.widths.Columns {
			widen(model.ColumnMember(j, side), 0)
		}
	}
	for _, t := range from.terms {
		widen(t.Member, w.heft(t))
	}
	// The lead is tightened by more than the penalty, so that it stays violated.
	opposite := lead.Member
	opposite.Side = model.Upper - opposite.Side
	w.widths.Set(opposite, model.Inf)
	w.widths.Set(lead.Member, -2*penalty/math.Abs(lead.Multiplier))
	setElastic(w.solver, lead.Member, loosened(lead.Member.Side))
	defer setElastic(w.solver, lead.Member, lp.Elastic{})
	return w.solve(ctx)
}

func (w *walker) norm(k model.Member) float64 {
	if k.Kind == model.KindRow {
		return w.norms[k.Index]
	}
	return 1
}

// heft is the size of a multiplier, whatever the scale of its row.
func (w *walker) heft(t farkas.Term) float64 { return math.Abs(t.Multiplier) * w.norm(t.Member) }

// solve applies the widths, and returns the smallest conflict among the duals or the rays.
func (w *walker) solve(ctx context.Context) (best *sketch) {
	const mostRays, workPerLine, workPerSolve = 6, 40, 10_000
	m := w.part.Model
	for i, width := range w.widths.Rows {
		w.solver.SetRowBounds(i, m.Rows[i].Lower-width[model.Lower], m.Rows[i].Upper+width[model.Upper])
	}
	for j, width := range w.widths.Columns {
		w.solver.SetColumnBounds(j, m.Columns[j].Lower-width[model.Lower], m.Columns[j].Upper+width[model.Upper])
	}
	lines := int64(len(m.Rows) + len(m.Columns))
	w.overhead += workPerSolve + workPerLine*lines
	consider := func(ray []float64) {
		s := newSketch(m, ray, w.protected)
		w.overhead += 5*lines + workPerLine*int64(len(s.terms))
		if s.gap > w.leastGap && (best == nil || s.size.less(best.size)) {
			best = s
		}
	}
	w.solver.SetWorkLimit(max(w.work-w.spent(), 1))
	if w.solver.Solve(ctx) == lp.Optimal {
		consider(w.solver.Duals())
	}
	rays := 0
	for ray := range w.solver.Rays() {
		consider(ray)
		if rays++; rays == mostRays {
			break
		}
	}
	return best
}
