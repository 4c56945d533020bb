package qp

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/progress"
)

const (
	relativeGap = 1e-6
	absoluteGap = 1e-8
	// A box gets few rounds of tangents, since splitting it does more.
	convexRounds = 400
	boxRounds    = 6
	// slowRounds of tangents show that the interior-point method would do better.
	slowRounds   = 16
	defaultNodes = 4000
	// searchWork limits the simplex work, in nonzeros touched, spent on boxes.
	searchWork = 3e8
	// strictShare of the tolerance is what a point may use while tangents can still improve it.
	strictShare = 0.01
)

// search is branch and bound over boxes of the columns that occur in
// nonconvex products. A convex model has only its first box.
type search struct {
	Options
	model    *model.Model // a minimisation
	curved   []int        // the columns of the quadratic terms
	integers []int        // those that are not fixed
	relax    *relaxation
	open     []node // the last has the least bound
	nodes    int
	// floor is the least bound of the boxes that were left with points in them.
	floor float64
	// proven is the interior-point method's bound, once it has been inside.
	proven    float64
	inside    bool
	blamed    map[int]bool // the rows that helped to empty a box
	localWork int64
	best      []float64
	value     float64
	polished  bool // best comes from a descent
	unbounded bool
}

type node struct {
	lower, upper []float64
	bound        float64
}

func newSearch(m *model.Model, o Options) *search {
	o.MaxNodes = cmp.Or(o.MaxNodes, defaultNodes)
	if o.LocalOnly {
		o.MaxNodes = 1
	}
	s := &search{Options: o, model: m, curved: curvedColumns(m), floor: model.Inf, proven: -model.Inf, blamed: map[int]bool{}, value: model.Inf}
	for j, c := range m.Columns {
		if c.Integer && c.Lower < c.Upper {
			s.integers = append(s.integers, j)
		}
	}
	return s
}

func curvedColumns(m *model.Model) []int {
	var columns []int
	note := func(quad []model.QuadTerm) {
		for _, q := range quad {
			columns = append(columns, q.I, q.J)
		}
	}
	note(m.Quad)
	for i := range m.Rows {
		note(m.Rows[i].Quad)
	}
	slices.Sort(columns)
	return slices.Compact(columns)
}

func (s *search) nonconvex() bool { return len(s.integers) > 0 || s.relax != nil && !s.relax.convex }

// closes reports whether a box with this bound holds nothing worth finding.
// It leaves some of the gap for the polish.
func (s *search) closes(bound float64) bool {
	return s.unbounded || s.best != nil && s.value-max(bound, s.proven) <= absoluteGap+0.8*relativeGap*math.Abs(s.value)
}

func (s *search) settle(bound float64) { s.floor = min(s.floor, bound) }

func (s *search) run(ctx context.Context) {
	s.relax = newRelaxation(s.model)
	if s.best != nil {
		s.relax.add(s.relax.touching(s.best))
	}
	if len(s.Start) == len(s.model.Columns) {
		s.offer(s.Start, strictShare*s.Tolerance)
		if s.nonconvex() {
			s.descend(ctx, s.Start)
		}
	}
	lower, upper := columnBounds(s.model)
	s.open = []node{{lower, upper, -model.Inf}}
	for len(s.open) > 0 {
		n := s.open[len(s.open)-1]
		s.open = s.open[:len(s.open)-1]
		spent := s.nodes >= s.MaxNodes || s.relax.solver.Work()+int64(50*s.nodes*len(lower)) > searchWork
		if s.closes(n.bound) || spent || ctx.Err() != nil {
			s.settle(n.bound)
			break
		}
		s.nodes++
		s.explore(ctx, n)
	}
	if s.floor < model.Inf && len(s.curved) > 0 && !s.unbounded {
		// Even a closed gap is worth a second opinion: over the vast range of a
		// square, reduced costs within the simplex's tolerance add up.
		s.goInside(ctx)
	}
	if s.best == nil && s.floor < model.Inf && s.hasObjective() && !s.LocalOnly && s.seekAnyPoint(ctx) == model.Infeasible {
		s.floor = model.Inf
	}
	if s.best != nil && s.floor == -model.Inf && !s.unbounded && !s.LocalOnly {
		s.unbounded = UnboundedIfFeasible(ctx, s.model)
	}
	s.polish(ctx)
}

func (s *search) hasObjective() bool {
	return len(s.model.Quad) > 0 || slices.ContainsFunc(s.model.Columns, func(c model.Column) bool { return c.Cost != 0 })
}

// seekAnyPoint sets the objective aside, since it may be what leads the search astray.
func (s *search) seekAnyPoint(ctx context.Context) model.Status {
	found := Solve(ctx, s.model.WithoutObjective(), s.Options)
	if found.Point != nil {
		s.offer(found.Point, s.Tolerance)
	}
	return found.Status
}

func (s *search) explore(ctx context.Context, n node) {
	var steps []narrowing
	if s.nonconvex() {
		b := propagate(s.rowsWithCutoff(), s.model.Columns, n.lower, n.upper)
		if steps = b.steps; b.empty {
			s.blame([]int{b.row}, steps)
			return
		}
		s.relax.confine(n.lower, n.upper)
	}
	before := n.bound
	x, empty := s.tighten(ctx, &n)
	if x == nil && !empty && s.nonconvex() {
		// Propagation can leave a box so thin that its envelopes defeat the simplex.
		s.relax.confine(n.loosened(s.model))
		x, empty = s.tighten(ctx, &n)
	}
	if empty {
		s.blame(s.relax.rowsOfRay(), steps)
		return
	}
	if x != nil && s.nonconvex() && !s.closes(n.bound) {
		s.searchLocally(ctx, n, x)
		if s.branch(n, x) {
			return
		}
		if n.bound > before && len(s.relax.separate(x, strictShare*s.Tolerance)) > 0 {
			s.push(n) // the products are exact, and tangents can still raise the bound
			return
		}
	}
	if x != nil && !s.closes(n.bound) {
		s.offer(x, s.Tolerance)
	}
	s.settle(n.bound)
}

// rowsWithCutoff returns the rows, and one that asks for no worse a point than the best.
func (s *search) rowsWithCutoff() []model.Row {
	if s.best == nil {
		return s.model.Rows
	}
	cutoff := objectiveRow(s.model)
	cutoff.Upper = s.value - s.model.Offset
	return append(slices.Clip(s.model.Rows), cutoff)
}

// objectiveRow returns the objective, less its constant, as a row with no bounds.
func objectiveRow(m *model.Model) model.Row {
	row := model.Row{Lower: -model.Inf, Upper: model.Inf, Quad: m.Quad}
	for j := range m.Columns {
		if cost := m.Columns[j].Cost; cost != 0 {
			row.Terms = append(row.Terms, model.Term{Col: j, Coef: cost})
		}
	}
	return row
}

// tighten adds rounds of tangents and raises the box's bound. It returns the
// relaxation's last point, if any, or that the box is empty.
func (s *search) tighten(ctx context.Context, n *node) (x []float64, empty bool) {
	rounds, radius := convexRounds, 10.0
	if s.nonconvex() {
		rounds = boxRounds
	}
	for round := 1; round <= rounds; round++ {
		last, status := x, s.relax.solve(ctx)
		switch status {
		case lp.Infeasible:
			return nil, true
		case lp.Optimal:
			x = slices.Clone(s.relax.solver.Point())
			n.bound = max(n.bound, s.relax.solver.Objective()+s.model.Offset)
		case lp.Unbounded:
			if s.nodes == 1 && round == 1 && hasFlatRay(ctx, s.model) {
				empty = s.seekAnyPoint(ctx) == model.Infeasible
				s.unbounded = s.best != nil
				return nil, empty
			}
			for x = nil; x == nil && radius <= widestEnvelope; radius *= 2 {
				x = s.relax.pointWithin(ctx, s.curved, radius)
			}
		default:
			return x, false
		}
		if x == nil {
			return nil, false
		}
		s.offer(x, strictShare*s.Tolerance)
		cuts := s.cutsFor(ctx, x, round, n.bound)
		if s.closes(n.bound) || status == lp.Optimal && (len(cuts) == 0 || slices.Equal(x, last)) {
			break
		}
		s.relax.add(cuts)
		progress.Report(ctx, "approximating the quadratic terms", fmt.Sprintf("box %d, bound %.6g", s.nodes, n.bound))
	}
	return x, false
}

// cutsFor separates x. Tangents alone creep up on a convex optimum, so now and
// then Newton's method jumps to it, and the tangents there prove it best. If
// there is no point, it ends where the rows miss each other least, and the
// tangents there prove that.
func (s *search) cutsFor(ctx context.Context, x []float64, round int, bound float64) []cut {
	if round == slowRounds {
		s.goInside(ctx)
	}
	if s.closes(bound) {
		return nil
	}
	cuts := s.relax.separate(x, strictShare*s.Tolerance)
	if !s.nonconvex() && round >= 4 && isPowerOfTwo(round) {
		cuts = append(cuts, s.tangentsAt(s.descend(ctx, x))...)
	}
	return cuts
}

func isPowerOfTwo(n int) bool { return n&(n-1) == 0 }

// offer keeps the model's part of x if it is feasible and the best so far.
func (s *search) offer(x []float64, tolerance float64) bool {
	x = slices.Clone(x[:len(s.model.Columns)])
	for j := range x {
		x[j] = max(s.model.Columns[j].Lower, min(x[j], s.model.Columns[j].Upper))
	}
	for _, j := range s.integers {
		x[j] = math.Round(x[j])
	}
	value := s.model.Objective(x)
	if s.unbounded || !(value < s.value) || !s.model.Feasible(x, tolerance) {
		return false
	}
	s.unbounded = escapes(s.model, x, s.best)
	s.best, s.value, s.polished = x, value, false
	return true
}
