// Package newton holds the two Newton methods of package conic: an interior-point
// method for convex objectives and rows, and an augmented Lagrangian
// that polishes its answers.
//
// Both see a model as constraints on levels, where a level r is a column or a row:
//
//	sign·(r − bound) + elasticity·y ≥ 0,  y ≥ 0,  with ½·elasticity·y² added to the objective.
//
// Here y is the constraint's multiplier. A hard bound has elasticity 0. A bound that may
// move by v at the price w·v² has elasticity 1/2w, and moves by elasticity·y. So an elastic
// bound needs no column of its own, and only adds to the diagonal of the
// Newton system.
package newton

import (
	"context"
	"math"
	"slices"

	"infeas/core/internal/shape"
	"infeas/core/model"
)

// Soft is a bound that may move by up to Reach, at Weight times the square of the move.
type Soft struct {
	Member        model.Member
	Weight, Reach float64
}

// constraint is one bound on a level, as in the package comment.
type constraint struct {
	level                   int // a column, or the number of columns plus a row
	sign, bound, elasticity float64
	equal                   bool // an equation, whose multiplier has either sign
}

func (l *constraint) slack(levels []float64) float64 { return l.sign * (levels[l.level] - l.bound) }

// violation returns how far the level lies on the wrong side.
func (l *constraint) violation(levels []float64) float64 {
	if l.equal {
		return math.Abs(l.slack(levels))
	}
	return max(0, -l.slack(levels))
}

// Program is a scaled model to be minimised. It is not safe for concurrent use.
type Program struct {
	columns     int
	rows        []model.Row // only Terms and Quad are used
	objective   model.Row   // the objective, less its constant
	constraints []constraint
	// A level in the model is unit times the level here, and likewise the objective.
	unit          []float64
	objectiveUnit float64
	offset        float64
	system        *system
}

// New returns the program that minimises the objective of m, negated if m
// maximises, plus the price of the soft bounds. It is scaled for points of the
// size of near, which may be nil; the context can cut the scaling short.
func New(ctx context.Context, m *model.Model, softs []Soft, near []float64) *Program {
	p := &Program{columns: len(m.Columns), objective: shape.Objective(m), objectiveUnit: 1, offset: m.Offset}
	weights, reaches := model.NewTable(m, 0), model.NewTable(m, 0)
	for _, s := range softs {
		weights.Set(s.Member, s.Weight)
		reaches.Set(s.Member, s.Reach)
	}
	p.constraints, p.rows = make([]constraint, 0, len(m.Columns)+len(m.Rows)), make([]model.Row, 0, len(m.Rows))
	for j := range m.Columns {
		p.addConstraints(m, model.ColumnMember(j, model.Lower), j, weights, reaches)
	}
	for i := range m.Rows {
		if p.addConstraints(m, model.RowMember(i, model.Lower), p.levels(), weights, reaches) {
			p.rows = append(p.rows, model.Row{Terms: slices.Clone(m.Rows[i].Terms), Quad: slices.Clone(m.Rows[i].Quad)})
		}
	}
	p.objective.Quad = slices.Clone(m.Quad)
	p.unit = slices.Repeat([]float64{1}, p.levels())
	if m.Maximize {
		p.rescale(&p.objective, -1)
		p.offset = -p.offset
	}
	p.equilibrate(ctx, near)
	return p
}

// ready prepares the Newton system, and reports false if the context has ended.
func (p *Program) ready(ctx context.Context) bool {
	if p.system == nil && ctx.Err() == nil {
		if s, err := newSystem(ctx, p); err == nil {
			p.system = s
		}
	}
	return ctx.Err() == nil
}

func (p *Program) levels() int { return p.columns + len(p.rows) }

// addConstraints adds the constraints of both sides of a row or column, and reports whether there are any.
func (p *Program) addConstraints(m *model.Model, k model.Member, level int, weights, reaches *model.Table) bool {
	first := len(p.constraints)
	add := func(l constraint) {
		for place := first; place < len(p.constraints); place++ {
			if other := &p.constraints[place]; other.bound == l.bound && other.elasticity == l.elasticity && other.sign != l.sign {
				other.equal = true
				return
			}
		}
		if !math.IsInf(l.bound, 0) {
			p.constraints = append(p.constraints, l)
		}
	}
	for side, sign := range [...]float64{model.Lower: 1, model.Upper: -1} {
		k.Side = model.Side(side)
		if weight := weights.At(k); weight > 0 {
			add(constraint{level: level, sign: sign, bound: m.Bound(k), elasticity: 1 / (2 * weight)})
		}
		add(constraint{level: level, sign: sign, bound: m.Bound(k) - sign*reaches.At(k)})
	}
	return len(p.constraints) > first
}

// evaluate sets the levels at x, and the sum of the sizes of each level's terms.
func (p *Program) evaluate(x, levels, sizes []float64) {
	for j, value := range x {
		levels[j], sizes[j] = value, math.Abs(value)
	}
	for i := range p.rows {
		levels[p.columns+i], sizes[p.columns+i] = levelOf(&p.rows[i], x)
	}
}

func levelOf(row *model.Row, x []float64) (level, size float64) {
	for _, t := range row.Terms {
		term := t.Coef * x[t.Col]
		level, size = level+term, size+math.Abs(term)
	}
	for _, q := range row.Quad {
		term := q.Coef * x[q.I] * x[q.J]
		level, size = level+term, size+math.Abs(term)
	}
	return level, size
}

// addGradient adds factor times the row's gradient at x.
func addGradient(gradient []float64, factor float64, row *model.Row, x []float64) {
	for _, t := range row.Terms {
		gradient[t.Col] += factor * t.Coef
	}
	for _, q := range row.Quad {
		gradient[q.I] += factor * q.Coef * x[q.J]
		gradient[q.J] += factor * q.Coef * x[q.I]
	}
}

// state is a point with multipliers, and what follows from them.
type state struct {
	x, y          []float64
	levels, sizes []float64
	// dual is the net multiplier of each level, and gradient that of the Lagrangian in x.
	dual, gradient []float64
}

func (p *Program) newState() *state {
	return &state{
		x: make([]float64, p.columns), y: make([]float64, len(p.constraints)),
		levels: make([]float64, p.levels()), sizes: make([]float64, p.levels()),
		dual: make([]float64, p.levels()), gradient: make([]float64, p.columns),
	}
}

// differentiate sets dual and gradient from x and y.
func (p *Program) differentiate(s *state) {
	clear(s.dual)
	for k := range p.constraints {
		s.dual[p.constraints[k].level] += p.constraints[k].sign * s.y[k]
	}
	for j := range s.gradient {
		s.gradient[j] = -s.dual[j]
	}
	addGradient(s.gradient, 1, &p.objective, s.x)
	for i := range p.rows {
		if dual := s.dual[p.columns+i]; dual != 0 {
			addGradient(s.gradient, -dual, &p.rows[i], s.x)
		}
	}
}
