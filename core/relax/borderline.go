package relax

import (
	"context"
	"math"

	"infeas/core/farkas"
	"infeas/core/internal/numeric"
	"infeas/core/model"
)

// borderline improves on a repair of an infeasible model whose moves are so
// small that the simplex's tolerance may have hidden some or all of them.
func (s *Session) borderline(ctx context.Context, p *problem, o Options, rough Result, verdict farkas.Verdict) Result {
	for _, accuracy := range [...]float64{numeric.RepairFine, numeric.RepairFinest} {
		fine := *p
		fine.accuracy, fine.borderline = min(accuracy, p.accuracy), true
		if !p.polyhedral {
			// The other engines use all of the tolerance.
			fine.tolerance = min(p.tolerance, 10*accuracy)
		}
		result := s.attempt(ctx, &fine, o)
		if result.Widest != nil {
			return withConflict(ctx, p, result)
		}
		if r := result.Repair; r != nil && len(r.Moves) > 0 && (r.Optimal || len(rough.Repair.Moves) == 0) {
			return result
		}
	}
	if r := rough.Repair; len(r.Moves) == 0 {
		r.Optimal = false
		rough.Note = "The model is infeasible by less than floating point resolves, so this repair is not proven."
		p.closeGap(r, verdict.Certificate, o)
	}
	return rough
}

// closeGap gives a repair the cheapest single move that takes away a certificate's gap.
func (p *problem) closeGap(r *Repair, certificate *farkas.Certificate, o Options) {
	if certificate == nil {
		return
	}
	best, least, length := -1, model.Inf, 0.0
	for _, term := range certificate.Terms {
		k, ok := p.find(term.Member)
		amount := certificate.Gap / math.Abs(term.Multiplier)
		if ok && amount <= p.softs[k].reach && p.softs[k].weight*amount < least {
			best, least, length = k, p.softs[k].weight*amount, amount
		}
	}
	if best < 0 || length <= 0 {
		return
	}
	s, amounts := &p.softs[best], make([]float64, len(p.softs))
	amounts[best] = length
	move := p.move(s, length, r.Point, o)
	move.NewBound = math.Nextafter(s.bound+move.Violation, s.outward()*model.Inf)
	r.Moves, r.Value, r.Levels = []Move{move}, p.value(o.Metric, amounts), p.levels(o, amounts, false)
}
