// Package barrier is a penalty interior-point method for smooth models, after
// Curtis (2012). It finds local solutions of the elastic problem
//
//	minimise f(x) + ν·Σ violation of each row,  within the bounds of the columns,
//
// which always has a point, so the method needs no restoration phase and no
// constraint qualification. Each side of a row is written g(x) = excess − room,
// both positive and under a logarithmic barrier. For a given x their best values
// have a closed form, which leaves a smooth function of x for the line search.
// Eliminating them from the primal-dual equations gives the quasi-definite system
//
//	[H + Σ + δ  Jᵀ] [dx]
//	[J         −D] [dy]
//
// where δ rises until the inertia is that of a minimum (Wächter and Biegler, 2006).
package barrier

import (
	"context"
	"math"
	"slices"

	"infeas/core/internal/kkt"
	"infeas/core/internal/shape"
	"infeas/core/model"
	"infeas/core/nlp/internal/derivative"
	"infeas/internal/lists"
)

// constraint is scale·(level − bound) ≤ 0, or = 0. The scale of a lower side is negative.
type constraint struct {
	row          int
	bound, scale float64
	equation     bool
}

// limit is sign·(x − bound) > 0 for one variable.
type limit struct {
	variable    int
	sign, bound float64
}

func (l limit) distance(x []float64) float64 { return l.sign * (x[l.variable] - l.bound) }

// Problem is a model compiled for local solves. It is not safe for concurrent use.
type Problem struct {
	// columns lists those that may move; they are the variables, in order.
	columns      []int
	lower, upper []float64
	// resting holds the value of every other column.
	resting     []float64
	limits      []limit
	constraints []constraint
	// tape has the rows, and then the objective to be minimised.
	tape      *derivative.Tape
	objective int
	system    *kkt.System
}

// narrowestRange is the width, as a share of its size, below which a column counts as fixed.
const narrowestRange = 1e-11

// New compiles the rows, bounds and objective of m. It ignores all that is discrete.
func New(m *model.Model) *Problem {
	p := &Problem{resting: make([]float64, len(m.Columns))}
	for j, c := range m.Columns {
		if p.resting[j] = c.Lower; c.Upper-c.Lower > narrowestRange*min(1+math.Abs(c.Lower), math.MaxFloat64) {
			p.addVariable(j, c.Lower, c.Upper)
		}
	}
	rows := make([]model.Row, len(m.Rows), len(m.Rows)+1)
	for i := range m.Rows {
		if row := &m.Rows[i]; row.Lower > -model.Inf || row.Upper < model.Inf {
			p.addConstraints(i, row.Lower, row.Upper)
			rows[i] = *row
		}
	}
	p.objective = len(rows)
	p.tape = derivative.Compile(append(rows, shape.Objective(m)), p.columns, p.resting)
	return p
}

func (p *Problem) addVariable(column int, lower, upper float64) {
	if lower > -model.Inf {
		p.limits = append(p.limits, limit{len(p.columns), 1, lower})
	}
	if upper < model.Inf {
		p.limits = append(p.limits, limit{len(p.columns), -1, upper})
	}
	p.columns, p.lower, p.upper = append(p.columns, column), append(p.lower, lower), append(p.upper, upper)
}

func (p *Problem) addConstraints(row int, lower, upper float64) {
	if lower > -model.Inf && lower != upper {
		p.constraints = append(p.constraints, constraint{row: row, bound: lower, scale: -1})
	}
	if upper < model.Inf {
		p.constraints = append(p.constraints, constraint{row: row, bound: upper, scale: 1, equation: lower == upper})
	}
}

// leastPivot is the shift that keeps the factors stable.
const leastPivot = 1e-9

// newSystem lists the Hessian's entries off the diagonal, and then the Jacobian's.
func (p *Problem) newSystem(ctx context.Context) (*kkt.System, error) {
	var places []kkt.Place
	for _, place := range p.tape.HessianPlaces() {
		if place.I != place.J {
			places = append(places, kkt.Place(place))
		}
	}
	for k, c := range p.constraints {
		variables, _ := p.tape.Gradient(c.row)
		for _, v := range variables {
			places = append(places, kkt.Place{I: int32(len(p.columns) + k), J: v})
		}
	}
	return kkt.New(ctx, len(p.columns), len(p.constraints), places, kkt.Method{Shift: leastPivot, Refinements: 4, Goal: 1e-10, Gain: 0.5})
}

// Interior returns the point moved inside the bounds, by a share of each bound or range that is tiny for a warm start.
func (p *Problem) Interior(point []float64, warm bool) []float64 {
	push := 1e-2
	if warm {
		push = 1e-7
	}
	x := lists.Pick(point, p.columns)
	for _, l := range p.limits {
		margin := push * min(max(1, math.Abs(l.bound)), p.upper[l.variable]-p.lower[l.variable])
		if margin = max(margin, narrowestRange/4*math.Abs(l.bound)); l.distance(x) < margin {
			x[l.variable] = l.bound + l.sign*margin
		}
	}
	return p.point(x)
}

// point returns the model's point for the variables x.
func (p *Problem) point(x []float64) []float64 {
	return lists.Scatter(slices.Clone(p.resting), x, p.columns)
}
