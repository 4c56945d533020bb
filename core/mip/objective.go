package mip

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/mip/internal/domain"
	"infeas/core/mip/internal/lattice"
	"infeas/core/model"
)

// goal is the linear objective of a search. Its values include the offset.
type goal struct {
	objective []model.Term
	// objectiveSupport is what the cutoff rests on: the surrogate's row, if any.
	objectiveSupport domain.Support
	// step, if not 0, divides every value of the objective but for its offset.
	step     float64
	leastGap float64
	// cutoff is the worst value still of interest.
	cutoff float64
}

func (s *shared) startObjective() {
	s.objective, s.cutoff = shape.Objective(s.linear).Terms, model.Inf
	s.step, s.leastGap = stepOf(s.objective, s.integral), numeric.TreeAbsoluteGap
	for _, t := range s.objective {
		s.leastGap = min(s.leastGap, numeric.TreeAbsoluteGap*math.Abs(t.Coef))
	}
	switch g := s.surrogate; {
	case g != nil:
		if s.explain {
			s.step = 0 // a proof would rest on the integrality of every column in the row
		}
		s.objectiveSupport = s.domain.Support(g.member)
		s.lowerCutoff(g.limit + s.tolerance() + numeric.SameShare*math.Abs(g.limit))
	case !s.anyPoint:
		if s.lifting != nil {
			s.leastGap *= numeric.SpatialAbsoluteGap / numeric.TreeAbsoluteGap
		}
		s.domain.AddRow(&domain.Row{
			Terms: domain.TermsOf(s.objective, 1), Limit: -s.linear.Offset, Objective: true, Tolerance: s.leastGap / 2,
		})
		if s.below != nil {
			s.lowerCutoff(*s.below)
		}
	}
}

func (s *shared) lowerCutoff(cutoff float64) {
	if s.step > 0 {
		steps := math.Floor((cutoff-s.linear.Offset)/s.step + numeric.SameShare)
		cutoff = min(cutoff, s.linear.Offset+s.step*(steps+0.01))
	}
	s.cutoff = min(s.cutoff, cutoff)
	s.domain.SetCutoff(s.cutoff)
}

func (g *goal) gapAt(value float64) float64 {
	return max(g.leastGap, numeric.OptimalGap*math.Abs(value))
}

// stepOf returns the number that the terms must sum to a multiple of, or 0.
func stepOf(terms []model.Term, whole []bool) float64 {
	if slices.ContainsFunc(terms, func(t model.Term) bool { return !whole[t.Col] }) {
		return 0
	}
	return lattice.Step(terms)
}
