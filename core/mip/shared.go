package mip

import (
	"context"

	"infeas/core/internal/interval"
	"infeas/core/internal/numeric"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
	"infeas/core/progress"
)

// shared is what every part of a search is given: the problem, the present
// bounds, the objective, and the count of work. It knows none of the parts.
type shared struct {
	settings
	*problem
	goal
	ctx    context.Context
	domain *domain.Domain
	// wide marks the integers whose range is too wide for branching to exhaust.
	wide []bool

	// ended says that the root is refuted, or that a point is found where any will do.
	ended, unbounded, drifted bool

	nodes, outsideIterations int
	// simplexWork returns the relaxation's work, and outsideWork counts what neither it nor the domain does.
	outsideWork int64
	simplexWork func() int64
}

func newShared(ctx context.Context, p *problem, set settings) *shared {
	p.classify(set.explain)
	if set.pseudocosts == nil {
		set.pseudocosts = &pseudocosts{}
	}
	set.pseudocosts.grow(len(p.linear.Columns))
	return &shared{
		settings: set, problem: p, ctx: ctx, wide: make([]bool, len(p.linear.Columns)),
		domain: domain.New(p.linear, p.integral, set.strictTolerance(), set.explain),
	}
}

func (s *shared) work() int64 { return s.simplexWork() + s.domain.Work + s.outsideWork }

// over reports whether the search has its answer or must stop.
func (s *shared) over() bool {
	return s.ended || s.unbounded || s.drifted || s.atWorkLimit() || s.ctx.Err() != nil
}

func (s *shared) atWorkLimit() bool { return s.MaxWork > 0 && s.work() >= s.MaxWork }

// workLeft returns the limit for a part of the search: 0 if there is none.
func (s *shared) workLeft() int64 { return numeric.Left(s.MaxWork, s.work()) }

// allowance is the work that a technique may spend before it has to be in proportion.
func (s *shared) allowance() int64 { return numeric.TreeAllowancePerEntry * s.size }

// atNode returns base under the present bounds.
func (s *shared) atNode() *model.Model {
	part := s.base.Clone()
	for j := range part.Columns {
		part.Columns[j].Lower, part.Columns[j].Upper = s.domain.Bounds(j)
	}
	return part
}

// baseBounds returns the present bounds of the columns of base.
func (s *shared) baseBounds() (lower, upper []float64) {
	lower, upper = make([]float64, len(s.base.Columns)), make([]float64, len(s.base.Columns))
	for j := range lower {
		lower[j], upper[j] = s.domain.Bounds(j)
	}
	return lower, upper
}

// box returns a column's present range. Bounds that cross by the tolerance are put in order.
func (s *shared) box(j int) interval.Interval {
	lower, upper := s.domain.Lower(j), s.domain.Upper(j)
	return interval.Interval{Low: min(lower, upper), High: max(lower, upper)}
}

func (s *shared) isBinary(j int) bool { return s.domain.Upper(j)-s.domain.Lower(j) == 1 }

// subsolve runs a search of so many nodes that reports no progress, and counts its work.
func (s *shared) subsolve(m *model.Model, nodes int, set settings) outcome {
	set.Options = Options{Tolerance: s.Tolerance, MaxNodes: nodes, MaxWork: s.workLeft()}
	set.without = s.without | mpecHeuristic | neighbourhoods
	found := minimise(progress.With(s.ctx, nil), m, set)
	s.outsideWork += found.Work
	s.outsideIterations += found.Iterations
	return found
}
