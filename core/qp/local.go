package qp

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"infeas/core/model"
	"infeas/core/qp/internal/shape"
	"infeas/core/qp/internal/smooth"
)

const (
	// restarts limits the scattered starts in the first box.
	restarts = 6
	// localWork limits the multiplications of all local solves, once there is a point; until then they get more.
	localWork = 1e9
)

// searchLocally descends from the relaxation's point in ever fewer boxes. In
// the first it also starts from scattered points, since that one is often a saddle.
func (s *search) searchLocally(ctx context.Context, n node, x []float64) {
	if !isPowerOfTwo(s.nodes) && s.nodes%64 != 0 || s.LocalOnly && s.polished || s.tired() {
		return
	}
	s.relax.add(s.tangentsAt(s.descend(ctx, x)))
	rng := rand.New(rand.NewPCG(1, 2))
	for try := 0; s.nodes == 1 && try < restarts && !s.tired() && !s.closes(n.bound) && (s.best == nil || try < 2 && !s.LocalOnly); try++ {
		start := slices.Clone(x)
		for _, j := range s.curved {
			reach := (1 + math.Abs(x[j])) * float64(int(1)<<try)
			low, high := max(n.lower[j], x[j]-reach), min(n.upper[j], x[j]+reach)
			start[j] = low + rng.Float64()*(high-low)
		}
		s.descend(ctx, start)
	}
}

func (s *search) tired() bool {
	return s.localWork > localWork && s.best != nil || s.localWork > 5*localWork
}

// descend offers the end of a local solve from x, and returns it.
func (s *search) descend(ctx context.Context, x []float64) []float64 {
	method := (*smooth.Program).Refine
	if s.nonconvex() {
		method = (*smooth.Program).Descend
	}
	answer := method(s.programAt(ctx, x), ctx, x)
	found := answer.Point
	s.localWork += answer.Work
	better := s.offer(found, strictShare*s.Tolerance)
	if s.best == nil && s.nonconvex() {
		better = s.offer(found, s.Tolerance)
	}
	s.polished = s.polished || better
	return found
}

// goInside runs the interior-point method, once, if the model has an objective and no function that is not convex.
func (s *search) goInside(ctx context.Context) {
	if s.inside || len(s.integers) > 0 || !s.hasObjective() {
		return
	}
	if s.inside = true; !convexFunctions(s.model) {
		return
	}
	answer := smooth.New(ctx, s.model, nil, s.best).Minimise(ctx)
	if answer.Bound == -model.Inf || !s.model.Feasible(answer.Point, s.Tolerance) {
		return
	}
	s.proven = answer.Bound
	// A vertex that is as good stays, since it spreads a tie over fewer columns.
	margin := (absoluteGap + relativeGap*math.Abs(answer.Value)) / 2
	if answer.Value < s.value-margin && s.offer(answer.Point, s.Tolerance) {
		if s.polished = true; s.floor < model.Inf && s.value < s.floor {
			s.floor = s.proven
		}
	}
}

// convexFunctions is [Convex] for a minimisation, but does not accept cones.
func convexFunctions(m *model.Model) bool {
	for i := range m.Rows {
		row := &m.Rows[i]
		if len(row.Quad) > 0 && (row.Upper < model.Inf && !shape.Convex(row.Quad, 1) || row.Lower > -model.Inf && !shape.Convex(row.Quad, -1)) {
			return false
		}
	}
	return shape.Convex(m.Quad, 1)
}

// tangentsAt returns the tangents at the end of a descent. Where rows that do
// not meet come closest, theirs are parallel but for rounding, which the
// simplex can neither use nor ignore; so they are tilted, at second-order cost.
func (s *search) tangentsAt(x []float64) []cut {
	const tilt = 1e-5
	cuts := s.relax.touching(x)
	if !s.model.Feasible(x, s.Tolerance) {
		for k := range cuts {
			cuts[k].slope *= 1 + tilt*math.Sin(float64(k+1))
		}
	}
	return cuts
}

// programAt returns the model for a local solve from x, with the integers fixed at the nearest whole numbers.
func (s *search) programAt(ctx context.Context, x []float64) *smooth.Program {
	m := s.model
	if len(s.integers) > 0 {
		m = m.Clone()
		for _, j := range s.integers {
			c := &m.Columns[j]
			c.Lower = max(c.Lower, min(math.Round(x[j]), c.Upper))
			c.Upper = c.Lower
		}
	}
	return smooth.New(ctx, m, nil, x)
}

// polish replaces a vertex of the tangents, which is near the optimum only to
// the square root of the gap, by the optimum itself.
func (s *search) polish(ctx context.Context) {
	if s.best == nil || s.polished || s.unbounded || len(s.curved) == 0 || !s.hasObjective() {
		return
	}
	found := s.programAt(ctx, s.best).Refine(ctx, s.best).Point
	before := s.value
	s.value += relativeGap / 10 * max(1, math.Abs(before)) // the vertex may gain that much from the tolerance
	if !s.offer(found, strictShare*s.Tolerance) {
		s.value = before
	}
}
