package mip

import (
	"infeas/core/mip/internal/cuts"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
)

// pool keeps each cut that has been in the relaxation, since it may be wanted again.
type pool struct {
	*shared
	relaxation *relaxation
	cuts       []*pooledCut
}

type pooledCut struct {
	cuts.Cut
	support domain.Support
	// active says that the cut is in the relaxation.
	active bool
	// given is its number among the recalled lemmas, or -1.
	given int
}

func (p *pool) add(cut cuts.Cut, support domain.Support) *pooledCut {
	cut.Premises = nil
	pooled := &pooledCut{Cut: cut, support: p.domain.Lemma(support), given: -1}
	p.cuts = append(p.cuts, pooled)
	return pooled
}

func (p *pool) activate(cut *pooledCut) {
	p.relaxation.addCut(model.Row{Terms: cut.Terms, Lower: -model.Inf, Upper: cut.Limit}, cut.support).pooled = cut
	cut.active = true
}

// violated returns the cuts outside the relaxation that cut off its point.
func (p *pool) violated() (violated []*pooledCut) {
	for _, cut := range p.cuts {
		if cut.active {
			continue
		}
		if p.outsideWork += int64(len(cut.Terms)); cut.Separates(p.relaxation.x) {
			violated = append(violated, cut)
		}
	}
	return violated
}
