package relax

import (
	"math"
	"slices"

	"infeas/core/farkas"
	"infeas/core/internal/numeric"
	"infeas/core/model"
)

// score is what repairs are ranked by.
func (p *problem) score(r *Repair, objective Objective) float64 {
	if objective == Blend && !r.Unbounded {
		return r.Value + p.minimised(r.Objective)
	}
	return r.Value
}

// seed makes a first repair of the points that are known, and a first bound of the verdict's ray.
func (a *attempt) seed() {
	if a.seeded {
		return
	}
	a.seeded = true
	if a.Verdict != nil && a.Objective != Blend {
		a.floor = max(a.floor, a.rayBound(a.Verdict.Certificate, a.Metric))
	}
	for _, point := range a.Starts {
		a.offer(outcome{status: model.Feasible, point: point, bound: -model.Inf}, a.reach)
	}
}

// rayBound returns the least value of moves that take away a certificate's gap: Σ |y|·v ≥ gap.
func (p *problem) rayBound(certificate *farkas.Certificate, metric Metric) float64 {
	if certificate == nil || certificate.HasTangents() {
		return 0
	}
	// The dual norm of the multipliers, by Hölder's inequality.
	norm := 0.0
	for _, term := range certificate.Terms {
		k, ok := p.find(term.Member)
		if !ok {
			continue
		}
		switch y, w := math.Abs(term.Multiplier), p.softs[k].weight; metric {
		case Sum:
			norm = max(norm, y/w)
		case Max:
			norm += y / w
		case Squared:
			norm += y * y / w / certificate.Gap
		case Count:
			norm = max(norm, certificate.Gap/w)
		}
	}
	if !(norm > 0) {
		return 0
	}
	return certificate.Gap / norm * (1 - numeric.SameShare)
}

// offer considers a point and a bound that are not yet final, and calls Improved if either is the best so far.
func (a *attempt) offer(found outcome, reach []float64) {
	best, floor := a.incumbent, a.floor
	if a.Objective != Blend && found.bound > floor {
		a.floor = found.bound
	}
	if r := a.measure(found, reach, a.Options); r != nil && (best == nil || a.score(r, a.Objective) <= a.score(best, a.Objective)) {
		r.Optimal = r.Optimal && a.Objective == Ignore
		a.incumbent = r
	}
	if a.Improved != nil && a.incumbent != nil && (a.incumbent != best || a.floor > floor) {
		a.Improved(a.bounded(a.incumbent))
	}
}

// bounded returns a copy of a repair with the best bound known.
func (a *attempt) bounded(r *Repair) *Repair {
	known := *r
	known.Moves, known.LowerBound = slices.Clone(r.Moves), max(r.LowerBound, min(a.floor, r.Value))
	if a.Objective == Ignore && a.floor > 0 && r.Value-a.floor <= numeric.OptimalGap*r.Value {
		known.Optimal, known.Local, known.LowerBound = true, false, r.Value
	}
	return &known
}

// orIncumbent returns the repair that the search ended with, unless one known before is cheaper. Either may be nil.
func (a *attempt) orIncumbent(r *Repair, last outcome) *Repair {
	if r != nil && r.Optimal {
		return r
	}
	if a.seed(); a.Objective != Blend && last.bound > a.floor {
		a.floor = last.bound
	}
	if best := a.incumbent; best != nil && (r == nil || !r.Unbounded &&
		a.score(best, a.Objective) < a.score(r, a.Objective)-numeric.OptimalGap*r.Value) {
		r = best
		r.Local = last.local
	}
	if r == nil {
		return nil
	}
	return a.bounded(r)
}
