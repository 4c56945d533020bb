// Package lp solves linear programmes
//
//	minimise cᵀx  subject to  l ≤ Ax ≤ u,  l ≤ x ≤ u
//
// by a sparse revised simplex method. A solve that runs long is raced by an
// interior-point method with crossover, and ends in a basis either way. A
// [Solver] keeps its basis while bounds, costs and rows change, so a solve after
// a small edit takes few steps. Any bound may be made [Elastic], which adds no
// row or column.
//
// An optimum is checked against every unscaled row and bound before it is
// reported, and an infeasible verdict against its Farkas ray. A solve that
// cannot pass these checks ends as [Failed].
package lp

import (
	"context"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/lp/internal/simplex"
	"infeas/core/lp/internal/sparse"
	"infeas/core/model"
	"infeas/internal/lists"
)

// Status is how a solve ended.
type Status int

// The outcomes of a solve.
const (
	// Failed means that rounding errors left the problem undecided.
	Failed = Status(simplex.Failed)
	// Optimal means that the point is feasible and cannot be improved.
	Optimal = Status(simplex.Optimal)
	// Infeasible means that no point exists; [Solver.Ray] proves it.
	Infeasible = Status(simplex.Infeasible)
	// Unbounded means that the point is feasible and can be improved without end.
	Unbounded = Status(simplex.Unbounded)
	// Cutoff means that no point is as good as the value given to [Solver.SetCutoff].
	Cutoff = Status(simplex.Cutoff)
	// Stopped means that the context or a limit ended the solve.
	Stopped = Status(simplex.Stopped)
)

// String returns the status as one word in lower case.
func (s Status) String() string {
	return [...]string{"failed", "optimal", "infeasible", "unbounded", "cutoff", "stopped"}[s]
}

// Solver is a linear programme with a basis. It is not safe for concurrent use.
type Solver struct {
	terms         [][]model.Term
	rows, columns []variable
	// empty counts the variables whose bounds admit no value.
	empty  int
	limits simplex.Limits
	engine *simplex.Engine
	// loaded is false when the engine lacks a row or column. The basis then lives in the variables.
	loaded, scaled bool
	hasRay         bool
	objective      float64
	observer       func(point, duals []float64)
}

// New returns a solver for the linear terms and bounds of m. It ignores
// integrality, sets, indicator conditions, quadratic terms and the offset. It
// always minimises: the costs are negated if m maximises.
func New(m *model.Model) *Solver {
	s := &Solver{
		terms:   make([][]model.Term, len(m.Rows)),
		rows:    make([]variable, len(m.Rows)),
		columns: make([]variable, len(m.Columns)),
		limits:  simplex.Limits{Tolerance: numeric.SimplexFeasibility, Cutoff: model.Inf},
		engine:  new(simplex.Engine),
	}
	for i := range m.Rows {
		row := &m.Rows[i]
		s.terms[i], s.rows[i] = row.Terms, s.newVariable(row.Lower, row.Upper, 0, simplex.Basic)
	}
	sense := numeric.Sense(m)
	for j := range m.Columns {
		column := &m.Columns[j]
		s.columns[j] = s.newVariable(column.Lower, column.Upper, sense*column.Cost, nearerZero(column.Lower, column.Upper))
	}
	return s
}

// Clone returns an independent solver with the same problem, basis and settings.
func (s *Solver) Clone() *Solver {
	clone := *s
	clone.terms, clone.rows, clone.columns = slices.Clone(s.terms), slices.Clone(s.rows), slices.Clone(s.columns)
	clone.unload()
	clone.observer = nil
	clone.engine = new(simplex.Engine)
	clone.engine.Inherit(s.engine)
	return &clone
}

// SetTolerance sets the violation of a bound that counts as none. The default is 1e-7.
func (s *Solver) SetTolerance(tolerance float64) { s.limits.Tolerance = tolerance }

// SetIterationLimit bounds the steps of each later solve. Zero removes the bound.
func (s *Solver) SetIterationLimit(steps int) { s.limits.MaxIterations = steps }

// SetWorkLimit bounds the [Solver.Work] of each later solve. Zero removes the bound.
func (s *Solver) SetWorkLimit(work int64) { s.limits.MaxWork = work }

// SetCutoff lets later solves end as [Cutoff] once the optimum is proven to be
// above value. They may still end as [Optimal] above it. +Inf removes the cutoff.
func (s *Solver) SetCutoff(value float64) { s.limits.Cutoff = value }

// Iterations counts the simplex steps of all solves so far.
func (s *Solver) Iterations() int { return s.engine.Iterations() }

// Work measures the effort of all solves so far, in matrix entries touched. It
// is the same on every run, so it can bound a search without a clock.
func (s *Solver) Work() int64 { return s.engine.Work() }

// Solve optimises from the current basis.
func (s *Solver) Solve(ctx context.Context) Status {
	s.hasRay = false
	if s.empty > 0 {
		return Infeasible
	}
	if ctx.Err() != nil {
		return Stopped
	}
	if s.load(); ctx.Err() != nil {
		return Stopped
	}
	if s.limits.Cutoff < model.Inf {
		s.engine.Cutoff -= s.constant()
	}
	status := Status(s.run(ctx))
	s.hasRay = status == Infeasible
	if ctx.Err() == nil {
		s.engine.RefreshDuals()
	}
	s.readSolution()
	return status
}

// index returns the engine's number for row i.
func (s *Solver) index(i int) int { return len(s.columns) + i }

func (s *Solver) variable(k int) *variable {
	if k < len(s.columns) {
		return &s.columns[k]
	}
	return &s.rows[k-len(s.columns)]
}

// load hands the scaled problem to the engine, if it does not have it.
func (s *Solver) load() {
	if s.engine.Limits = s.limits; s.loaded {
		return
	}
	if !s.scaled {
		s.chooseUnits()
	}
	s.loadInto(s.engine)
	s.loaded, s.scaled = true, true
}

// loadInto changes nothing in the solver, so the race's other engine may call it during a solve.
func (s *Solver) loadInto(engine *simplex.Engine) {
	nonzeros := lists.Sum(s.terms, func(terms []model.Term) int { return len(terms) })
	scaledRow := func(i int, buffer []sparse.Entry) []sparse.Entry {
		scale := 1 / s.rows[i].unit
		for _, t := range s.terms[i] {
			if t.Coef != 0 {
				buffer = append(buffer, sparse.Entry{Index: int32(t.Col), Value: t.Coef * scale * s.columns[t.Col].unit})
			}
		}
		return buffer
	}
	engine.Load(len(s.columns), len(s.rows), nonzeros, scaledRow, func(k int) simplex.Variable {
		v := s.variable(k)
		shape, cost := v.scaled()
		return simplex.Variable{Shape: shape, Cost: cost, Unit: v.unit, Place: v.place, Weight: float64(v.weight)}
	})
}

// unload takes the basis back from the engine, before rows or columns change.
func (s *Solver) unload() {
	if s.loaded {
		for k := range len(s.columns) + len(s.rows) {
			v := s.variable(k)
			v.place, v.weight = s.engine.Place(k), float32(min(s.engine.Weight(k), math.MaxFloat32))
		}
	}
	s.loaded, s.hasRay = false, false
}
