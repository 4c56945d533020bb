package simplex

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/lp/internal/sparse"
)

// pricer finds the item with the greatest merit, excess ÷ weight. While steps
// touch few items it watches only a shortlist of those above a cutoff, so that
// a step in a huge sparse model does not pay for a scan of it.
type pricer struct {
	excesses []float64 // squared infeasibilities
	weights  []float64

	shortlist []int32
	listed    []bool
	sample    []float64
	cutoff    float64
	watching  bool // the shortlist is up to date
	scanOnce  bool
	work      int64
}

func (p *pricer) reset(size int) {
	p.excesses, p.weights = sparse.Filled(p.excesses, size, 0), sparse.Filled(p.weights, size, 1)
	p.listed, p.shortlist, p.watching = sparse.Filled(p.listed, size, false), p.shortlist[:0], false
}

// expect announces how many items the next step will set.
func (p *pricer) expect(count int) {
	if 12*count > len(p.excesses) {
		p.watching, p.scanOnce = false, true
	}
}

// set records an item's infeasibility. Its weight must be current.
func (p *pricer) set(k int32, infeasibility float64) {
	excess := infeasibility * infeasibility
	p.excesses[k] = excess
	if p.watching && excess > p.cutoff*p.weights[k] && !p.listed[k] {
		p.listed[k] = true
		p.shortlist = append(p.shortlist, k)
	}
}

// best returns the item of greatest merit, or -1 if none is infeasible.
func (p *pricer) best() int32 {
	if p.scanOnce {
		p.scanOnce = false
		return p.scanAll()
	}
	if p.watching && len(p.shortlist) < 8*p.shortlistSize() {
		if k := p.scanShortlist(); k >= 0 {
			return k
		}
	}
	p.rebuild()
	return p.scanShortlist()
}

func (p *pricer) shortlistSize() int { return 16 + int(math.Sqrt(float64(len(p.excesses)))) }

func (p *pricer) scanAll() int32 {
	best, merit, weights := -1, 0.0, p.weights[:len(p.excesses)]
	for k, excess := range p.excesses {
		if excess > merit*weights[k] {
			best, merit = k, excess/weights[k]
		}
	}
	p.work += int64(len(weights) / 2)
	return int32(best)
}

func (p *pricer) scanShortlist() int32 {
	best, merit, kept := int32(-1), 0.0, p.shortlist[:0]
	for _, k := range p.shortlist {
		excess, weight := p.excesses[k], p.weights[k]
		if excess <= p.cutoff*weight/2 {
			p.listed[k] = false
			continue
		}
		kept = append(kept, k)
		if excess > merit*weight {
			best, merit = k, excess/weight
		}
	}
	p.work += int64(len(p.shortlist))
	p.shortlist = kept
	return best
}

// rebuild lists about shortlistSize of the best items.
func (p *pricer) rebuild() {
	for _, k := range p.shortlist {
		p.listed[k] = false
	}
	all := p.shortlist[:0]
	for k, excess := range p.excesses {
		if excess > 0 {
			all = append(all, int32(k))
		}
	}
	ties := p.shortlistSize()
	p.cutoff, p.shortlist, p.watching = p.estimateCutoff(all, ties), all[:0], true
	for _, k := range all {
		merit := p.excesses[k] / p.weights[k]
		if merit > p.cutoff || (merit == p.cutoff && ties > 0) {
			ties -= numeric.OneIf[int](merit == p.cutoff)
			p.listed[k] = true
			p.shortlist = append(p.shortlist, k)
		}
	}
	p.work += int64(len(p.excesses)/2 + 2*len(all))
}

// estimateCutoff returns, from a sample, the merit that about wanted items reach.
func (p *pricer) estimateCutoff(items []int32, wanted int) float64 {
	const rank = 8
	if len(items) <= 2*wanted {
		return 0
	}
	p.sample = p.sample[:0]
	for at := 0; at < len(items); at += wanted/rank | 1 {
		p.sample = append(p.sample, p.excesses[items[at]]/p.weights[items[at]])
	}
	slices.Sort(p.sample)
	return p.sample[len(p.sample)-rank]
}
