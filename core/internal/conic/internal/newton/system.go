package newton

import (
	"context"

	"infeas/core/internal/conic/internal/meter"
	"infeas/core/internal/kkt"
	"infeas/core/internal/numeric"
	"infeas/core/model"
)

// leastCurvature stands in for 0 on a row with no active constraint.
const leastCurvature = 1e-40

// system is the Newton system of a program,
//
//	[ H + Θ + ρ   Jᵀ  ] [Δx]
//	[     J     −1/Θ  ] [ u],
//
// where H is the Hessian of the Lagrangian, J the Jacobian of the rows, Θ the
// curvature of each level and ρ a damping term.
type system struct {
	*kkt.System
	p     *Program
	right []float64
}

func newSystem(ctx context.Context, p *Program) (*system, error) {
	s := &system{p: p, right: make([]float64, p.levels())}
	var places []kkt.Place
	p.entries(p.newState(), s.right, func(i, j int, _ float64) { places = append(places, kkt.Place{I: int32(i), J: int32(j)}) })
	var err error
	s.System, err = kkt.New(ctx, p.columns, len(p.rows), places, kkt.Method{Refinements: 8, Goal: numeric.LevelShare, Gain: 1})
	return s, err
}

// entries adds H to the diagonal and visits all other entries, always in the same order.
func (p *Program) entries(at *state, diagonal []float64, visit func(i, j int, value float64)) {
	hessian := func(quad []model.QuadTerm, factor float64) {
		for _, q := range quad {
			if q.I == q.J {
				diagonal[q.I] += 2 * factor * q.Coef
			} else {
				visit(q.I, q.J, factor*q.Coef)
			}
		}
	}
	hessian(p.objective.Quad, 1)
	for i := range p.rows {
		row, level := &p.rows[i], p.columns+i
		for _, t := range row.Terms {
			visit(level, t.Col, t.Coef)
		}
		for _, q := range row.Quad {
			visit(level, q.I, q.Coef*at.x[q.J])
			visit(level, q.J, q.Coef*at.x[q.I])
		}
		hessian(row.Quad, -at.dual[level])
	}
}

// factor reports false if the context ended it, or if the system is not that of a minimum.
func (s *system) factor(ctx context.Context, at *state, curvature []float64, damping float64) bool {
	for level, value := range curvature {
		if level < s.p.columns {
			s.Diagonal[level] = value + damping
		} else {
			s.Diagonal[level] = -1 / max(value, leastCurvature)
		}
	}
	values := s.Values[:0]
	s.p.entries(at, s.Diagonal, func(_, _ int, value float64) { values = append(values, value) })
	finished := s.Factor(ctx)
	meter.Charge(ctx, s.stepWork())
	return finished && s.AtMinimum()
}

// stepWork estimates the work of a factorisation, with the solves and evaluations that follow it.
func (s *system) stepWork() int64 {
	passes := 60 * int64(len(s.Values)+len(s.Diagonal))
	if s.Wide() {
		return 2*s.Multiplications() + 30*s.Fill() + passes
	}
	return s.Multiplications()/25 + 12*s.Fill() + passes
}

// solve finds the step that minimises the quadratic model whose gradient in x
// is `gradient`, less `linearTerm` times each level. It sets the change of every
// level, and returns the relative error of the solution.
func (s *system) solve(gradient, linearTerm, change []float64) float64 {
	for level := range s.right {
		if level < s.p.columns {
			s.right[level] = linearTerm[level] - gradient[level]
		} else {
			s.right[level] = -linearTerm[level] * s.Diagonal[level]
		}
	}
	relativeError := s.Solve(s.right, change)
	for level := s.p.columns; level < len(change); level++ {
		change[level] = s.right[level] - s.Diagonal[level]*change[level]
	}
	return relativeError
}
