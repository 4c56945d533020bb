package cuts

import (
	"cmp"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/internal/lists"
)

// cover reads the loaded inequality as the knapsack Σ a·y ≤ b + s, over binaries
// y with a > 0, where s ≥ 0 sums the other terms that are negative. A cover is
// a set of the binaries that weighs λ more than b. It returns the lifted
// inequality of a cover that the point nearly fills. Where s is made of flows
// measured from their variable bounds, that is a lifted flow cover.
func (s *Separator) cover() (Cut, bool) {
	var binaries []*item
	mixed := false
	for k := range s.items {
		it := &s.items[k]
		if it.free {
			return Cut{}, false
		}
		if s.variables[it.index].binary() {
			if binaries = append(binaries, it); it.weight() < 0 {
				s.complement(it)
			}
		}
		it.inCut, it.relies = min(it.weight(), 0), onNearBound
		mixed = mixed || it.inCut < 0
	}
	s.Work += int64(len(s.items) + 8*len(binaries))
	b, size := s.capacity()
	cover, excess := chooseCover(binaries, b, numeric.CutLeastEfficacy*max(size, 1), !mixed)
	if len(cover) == 0 || b < 0 || (mixed && cover[0].weight() <= excess) {
		return Cut{}, false
	}
	lift, limit := liftPure(cover), float64(len(cover)-1)
	if mixed {
		lift, limit = liftMixed(cover, excess), -excess
	}
	for _, it := range binaries {
		if it.inCut = lift(it.weight()); it.inCut > 0 {
			it.relies |= onFarBound | onIntegrality
		}
	}
	for _, it := range cover {
		if it.inCut, it.relies = 1, onNearBound|onFarBound|onIntegrality; mixed {
			it.inCut = min(it.weight(), excess)
			limit += it.inCut
		}
	}
	if lists.Sum(s.items, func(it item) float64 { return it.inCut * it.distance }) <= limit {
		return Cut{}, false
	}
	return s.assemble(limit), true
}

// chooseCover takes binaries, the fullest first, until they pass the capacity by
// more than the margin. It returns them heaviest first, and the excess.
func chooseCover(binaries []*item, capacity, margin float64, minimal bool) (cover []*item, excess float64) {
	slices.SortStableFunc(binaries, func(a, b *item) int {
		return cmp.Or(cmp.Compare(float32(b.distance), float32(a.distance)), cmp.Compare(b.weight(), a.weight()))
	})
	excess = -capacity
	for _, it := range binaries {
		if excess > margin || it.distance <= numeric.CutAtBound {
			break
		}
		cover, excess = append(cover, it), excess+it.weight()
	}
	if excess <= margin {
		return nil, 0
	}
	for k := len(cover) - 1; minimal && k >= 0; k-- {
		if rest := excess - cover[k].weight(); rest > margin {
			cover, excess = slices.Delete(cover, k, k+1), rest
		}
	}
	slices.SortStableFunc(cover, func(a, b *item) int { return cmp.Compare(b.weight(), a.weight()) })
	return cover, excess
}

// liftPure returns Balas's lifting of Σ y ≤ |C| − 1: a binary that weighs as
// much as the h heaviest of the cover counts for h.
func liftPure(cover []*item) func(weight float64) float64 {
	return func(weight float64) float64 {
		sum := 0.0
		for h, it := range cover {
			if sum += it.weight(); weight < sum*(1-numeric.CutWholeWithin) {
				return float64(h)
			}
		}
		return float64(len(cover))
	}
}

// liftMixed returns Marchand and Wolsey's superadditive lifting of
// Σ min(a, λ)·(1 − y) ≥ λ − s. It rises by λ just before each partial sum of
// the weights above λ, and goes on rising after the last.
func liftMixed(cover []*item, excess float64) func(weight float64) float64 {
	return func(weight float64) float64 {
		sum := 0.0
		for h, it := range cover {
			sum += it.weight()
			if last := h+1 == len(cover) || cover[h+1].weight() <= excess; last || weight <= sum {
				return float64(h)*excess + max(weight-(sum-excess), 0)
			}
		}
		return 0
	}
}
