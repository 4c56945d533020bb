package relax

import (
	"context"
	"fmt"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/internal/lists"
)

// mostFairHolds is how many sizes of move a tree search may hold, each with a row for every soft.
const mostFairHolds = 32

// share goes on from the stage that made the largest w·v least to the second largest, and so on,
// and holds them all. It reports whether every one is proven.
func (l *ladder) share(ctx context.Context, g goal, first *stage) (proven bool) {
	l.hold(first)
	if first.best.Value == 0 {
		return true
	}
	if first.simplexWillDo() {
		proven = l.fill(ctx, g, first)
	} else {
		proven = l.sortedSums(ctx, g) && first.optimal()
	}
	if !proven && first.optimal() {
		l.doubt = "The largest move is proven least, but the rest are not proven fair."
	}
	return proven
}

// fill is progressive filling, for a linear model. The softs of the ray that proves the
// largest w·v are at their reach in every optimum, so they are left out of the next maximum.
func (l *ladder) fill(ctx context.Context, g goal, s *stage) (proven bool) {
	settled, weight := map[model.Member]bool{}, g.weight
	g.weight = func(s *soft) float64 { return weight(s) * indicator(!settled[s.Member]) }
	// A stage may also be proven by the verdict's ray, and then has none of its own.
	for s.optimal() && s.best.Value > 0 && s.floor <= s.found.bound*(1+numeric.OptimalGap) {
		before := len(settled)
		for _, k := range s.engine.(*linear).blocked() {
			settled[s.softs[k].Member] = true
		}
		if len(settled) == before {
			break
		}
		progress.Report(ctx, "sharing fairly", fmt.Sprintf("%d moves settled", len(settled)))
		s = l.minimise(ctx, g)
		l.hold(s)
	}
	l.holdAmounts(l.held.weighted(g.weight))
	return s.optimal() && s.best.Value == 0
}

// blocked returns the weighted softs of the ray behind the last leastMax. It passes over
// those with a small part in it, as the ray is optimal only to a tolerance.
func (e *linear) blocked() []int {
	const leastPart = 1e-3
	part := func(place int) float64 {
		if weight := e.softs[e.lastRay.softs[place]].weight; weight > 0 {
			return e.lastRay.rates[place] / weight
		}
		return 0
	}
	most := lists.Most(lists.Places(len(e.lastRay.softs)), part)
	return lists.Pick(e.lastRay.softs, lists.Where(len(e.lastRay.softs), func(place int) bool { return part(place) > leastPart*most }))
}

// ranking is the state of [ladder.sortedSums].
type ranking struct {
	*ladder
	// sizes holds w·v for each soft that counts, as a term of the held model.
	sizes []model.Term
}

// sortedSums makes the moves fair where different ones may be the largest in different optima, as with integers.
// The sum of the k largest y is the least k·t + Σ (y − t)⁺, and it is minimised for rising k.
//
// If every move is whole, t is fixed just below each size in turn instead. That
// counts the moves of that size, and has a far tighter relaxation.
func (l *ladder) sortedSums(ctx context.Context, g goal) (proven bool) {
	p := l.held.weighted(g.weight)
	r := &ranking{ladder: l, sizes: l.writeOut(p).priced(p.weights()).terms}
	whole := lists.Every(r.sizes, func(t model.Term) bool { return l.held.model.Columns[t.Col].Integer })
	settled, holds := 0, 0
	for proven = true; proven && r.largest(settled) > 0 && holds < mostFairHolds; holds++ {
		progress.Report(ctx, "sharing fairly", fmt.Sprintf("%d moves settled", settled))
		if !whole && settled > 0 {
			proven = r.probe(ctx, settled+1, 0)
		}
		size := r.largest(settled)
		if size == 0 {
			break
		}
		if holds > 0 {
			r.holdAbove(size)
		}
		if whole {
			proven = r.probe(ctx, 0, r.stepBelow(size))
		} else if proven {
			proven = r.shortenRun(ctx, size, settled)
		}
		settled = r.reaching(size)
	}
	if proven = proven && r.largest(settled) == 0; proven {
		r.holdAbove(0)
		return true
	}
	l.held, _ = l.held.extended(nil, nil, nil) // a copy
	for _, t := range r.sizes {
		l.held.model.Columns[t.Col].Upper = max(0, l.point[t.Col])
	}
	return false
}

// shortenRun makes the moves of one size as few as can be, given that none but the settled ones is larger.
// If k reach it and the sum of the k largest cannot fall, then k must.
func (r *ranking) shortenRun(ctx context.Context, size float64, settled int) (proven bool) {
	for run := r.reaching(size); run > settled+1; run = r.reaching(size) {
		before := r.point
		if proven = r.probe(ctx, run, 0); !proven || r.reaching(size) >= run {
			r.point = before
			return proven
		}
	}
	return true
}

// largest returns the size at a place among the point's, counting from 0 for the largest.
func (r *ranking) largest(place int) float64 {
	sizes := lists.Map(lists.Keep(r.sizes, r.moves), func(t model.Term) float64 { return t.Coef * r.point[t.Col] })
	if slices.Sort(sizes); place < len(sizes) {
		return sizes[len(sizes)-1-place]
	}
	return 0
}

func (r *ranking) moves(t model.Term) bool { return r.point[t.Col] > r.tolerance }

// reaching counts the point's moves of a size or more.
func (r *ranking) reaching(size float64) int {
	return lists.Count(r.sizes, func(t model.Term) bool {
		return r.moves(t) && t.Coef*(r.point[t.Col]+r.tolerance) >= size*(1-numeric.OptimalGap)
	})
}

// stepBelow returns the largest size below this one that a whole move can have.
func (r *ranking) stepBelow(size float64) float64 {
	return lists.Most(r.sizes, func(t model.Term) float64 {
		return t.Coef * (math.Ceil(size*(1-numeric.OptimalGap)/t.Coef-r.tolerance) - 1)
	})
}

// withExcesses returns the held problem with a soft for each (y − t)⁺, at the weights that make those a sum and leave the rest free.
// With k above 0, t is a new column whose own soft has that weight. Otherwise it is the threshold.
func (r *ranking) withExcesses(k int, threshold float64) (p *problem, weight func(*soft) float64) {
	t := len(r.held.model.Columns)
	rows := lists.Map(r.sizes, func(size model.Term) model.Row {
		row := model.Row{Lower: -model.Inf, Upper: threshold / size.Coef, Terms: []model.Term{{Col: size.Col, Coef: 1}}}
		if k > 0 {
			row.Terms = append(row.Terms, model.Term{Col: t, Coef: -1 / size.Coef})
		}
		return row
	})
	weights := lists.Map(r.sizes, func(size model.Term) float64 { return size.Coef })
	var columns []model.Column
	if k > 0 {
		columns, weights = []model.Column{{Upper: model.Inf}}, append(weights, float64(k))
		rows = append(rows, model.Row{Lower: -model.Inf, Terms: []model.Term{{Col: t, Coef: 1}}})
	}
	return r.held.extended(rows, weights, columns)
}

// probe moves the point to the least sum of the k largest sizes, or if k is 0, of their excesses over a threshold. It holds nothing.
func (r *ranking) probe(ctx context.Context, k int, threshold float64) (proven bool) {
	held, own := r.held, len(r.point)
	g := goal{maxNodes: numeric.RepairFairNodes}
	if _, timed := ctx.Deadline(); timed && !r.brief {
		g.maxNodes = 0
	}
	if r.held, g.weight = r.withExcesses(k, threshold); k > 0 {
		r.point = append(slices.Clip(r.point), r.largest(k-1))
	}
	proven = r.try(ctx, g).optimal()
	r.held, r.point = held, r.point[:own]
	return proven
}

// holdAbove keeps the sum of the excesses over a threshold as it is.
func (r *ranking) holdAbove(threshold float64) {
	p, weight := r.withExcesses(0, threshold)
	r.held = p
	r.holdByRow(p.weighted(weight), Sum, false)
}
