package simplex

// A row of B⁻¹ whose variable cannot be made feasible is a Farkas ray y: over
// the domains of the variables, −yᵀ[A −I]x stays above a positive gap, yet every
// solution makes it zero.

import (
	"iter"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/lp/internal/lu"
	"infeas/core/lp/internal/sparse"
)

type proofScratch struct {
	sizes      []float64 // by column; all zero between uses
	touched    []int32
	correction lu.Vector
}

// combine visits each variable that yᵀ[A −I] involves, with its sum and the sum of its terms' sizes.
func (e *Engine) combine(y []entry, visit func(j int32, sum, size float64)) {
	p := &e.proof
	if len(p.sizes) != e.n {
		p.sizes = sparse.Filled(p.sizes, e.n, 0)
	}
	p.touched = p.touched[:0]
	for _, multiplier := range y {
		row := e.row(multiplier.Index)
		for _, a := range row {
			if p.sizes[a.Index] == 0 {
				p.touched = append(p.touched, a.Index)
			}
			term := multiplier.Value * a.Value
			e.sums[a.Index] += term
			p.sizes[a.Index] += math.Abs(term)
		}
		e.work += int64(3 * len(row))
		visit(int32(e.n)+multiplier.Index, -multiplier.Value, math.Abs(multiplier.Value))
	}
	for _, j := range p.touched {
		visit(j, e.sums[j], p.sizes[j])
		e.sums[j], p.sizes[j] = 0, 0
	}
}

// hasGap checks a ray against the data. A sum that would need an infinite bound
// must cancel, or be no larger than noise times the largest multiplier.
func (e *Engine) hasGap(y []entry, noise float64) bool {
	noise *= largestSize(y)
	gap, roundingError := 0.0, 0.0
	e.combine(y, func(j int32, sum, size float64) {
		if sum == 0 {
			return
		}
		switch bound := e.shapes[j].Knots[3*numeric.OneIf[int](sum > 0)]; {
		case math.Abs(sum) <= numeric.CancelShare*size+noise && math.Abs(bound) > numeric.SimplexHugeBound:
			roundingError += 10 * math.Abs(sum*e.Value(int(j)))
		default:
			gap -= sum * bound
			roundingError += numeric.NoiseShare * math.Abs(sum*bound)
		}
	})
	return gap > roundingError
}

// orient returns a copy of rho, signed as a ray for the slot's violated bound.
func (e *Engine) orient(slot int32) []entry {
	y := slices.Clone(e.rho.Entries)
	if e.basics[slot].value < e.basics[slot].lower {
		for k := range y {
			y[k].Value = -y[k].Value
		}
	}
	return y
}

// provesInfeasible reports whether rho, refined if need be, is a ray.
func (e *Engine) provesInfeasible(slot int32) bool {
	y := e.orient(slot)
	return e.hasGap(y, numeric.SimplexZero) || e.hasGap(e.refineRay(y, slot), numeric.SimplexZero)
}

// TryRay reports whether the row of basic variable j proves the problem
// infeasible as the basis stands. If so, it is as if a solve had ended there.
func (e *Engine) TryRay(j int) bool {
	e.prepare()
	e.computeValues()
	slot := e.slotOf[j]
	if slot == nonbasic || e.basics[slot].excess() == 0 {
		return false
	}
	e.solveRow(slot)
	e.raySlot = slot
	return e.provesInfeasible(slot)
}

// refineRay corrects y so that it cancels the basic columns, other than the
// slot's, as well as floating point can.
func (e *Engine) refineRay(y []entry, slot int32) []entry {
	dense := e.rowScratch
	for _, multiplier := range y {
		dense[multiplier.Index] = multiplier.Value
	}
	e.packed = e.packed[:0]
	e.combine(y, func(j int32, _, _ float64) {
		if at := e.slotOf[j]; at != nonbasic && at != slot {
			var residual numeric.Sum
			for _, a := range e.byColumn[j] {
				residual.AddProduct(dense[a.Index], a.Value)
			}
			e.packed = append(e.packed, entry{Index: at, Value: residual.Value()})
		}
	})
	if scale := normalise(e.packed); scale > 0 {
		e.factors.SolveTransposed(e.packed, &e.proof.correction)
		for _, c := range e.proof.correction.Entries {
			if dense[c.Index] == 0 {
				y = append(y, entry{Index: c.Index})
			}
			dense[c.Index] -= scale * c.Value
		}
	}
	kept := y[:0]
	for _, multiplier := range y {
		i := multiplier.Index
		if at := e.slotOf[e.n+int(i)]; dense[i] != 0 && (at == nonbasic || at == slot) {
			kept = append(kept, entry{Index: i, Value: dense[i]})
		}
		dense[i] = 0
	}
	return kept
}

// cleanRay refines y and drops its noise. Noise and a truly tiny multiplier
// look alike, so it drops as much as leaves every basic column cancelled.
func (e *Engine) cleanRay(y []entry, slot int32) []entry {
	y = e.refineRay(e.refineRay(y, slot), slot)
	largest := largestSize(y)
	above := func(share float64) []entry {
		return slices.DeleteFunc(slices.Clone(y), func(m entry) bool { return math.Abs(m.Value) <= share*largest })
	}
	tried := -1
	for _, share := range numeric.SimplexRayNoiseShares {
		if kept := above(share); len(kept) != tried {
			if tried = len(kept); e.cancelsBasic(kept, slot) && e.hasGap(kept, 0) {
				return kept
			}
		}
	}
	return above(numeric.NoiseShare)
}

func (e *Engine) cancelsBasic(y []entry, slot int32) bool {
	cancels := true
	e.combine(y, func(j int32, sum, size float64) {
		if at := e.slotOf[j]; at != nonbasic && at != slot && math.Abs(sum) > numeric.CancelShare*size {
			cancels = false
		}
	})
	return cancels
}

// Rays yields, after an Infeasible solve, the ray that ended it and then every
// other row of the basis that is one.
func (e *Engine) Rays() iter.Seq[[]entry] {
	return func(yield func([]entry) bool) {
		e.solveRow(e.raySlot)
		if !yield(e.cleanRay(e.orient(e.raySlot), e.raySlot)) {
			return
		}
		for slot := range int32(e.m) {
			if slot == e.raySlot || e.basics[slot].excess() == 0 {
				continue
			}
			e.solveRow(slot)
			if y := e.orient(slot); e.hasGap(y, 10*numeric.SimplexZero) && !yield(e.cleanRay(y, slot)) {
				return
			}
		}
	}
}
