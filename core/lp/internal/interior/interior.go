// Package interior is a primal-dual interior-point method for
//
//	minimise Σ cₖxₖ  subject to  Σ a_{j(k)}·xₖ = b,  lₖ ≤ xₖ ≤ uₖ.
//
// Several variables may share a column of the matrix, as the segments of a
// piecewise-linear cost do, and then add nothing to the linear algebra.
//
// It is Mehrotra's predictor-corrector method with Gondzio's centrality
// correctors, from an infeasible start. It gives no verdict: its answer is a
// starting point for crossover, and it has none if the problem is infeasible,
// unbounded or too ill-conditioned.
package interior

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"infeas/core/internal/numeric"
	"infeas/core/lp/internal/sparse"
)

const (
	// fewestIterations are charged in advance, so that a caller with little work left can give up at once.
	fewestIterations, mostIterations = 10, 200
	// patience is how many iterations may pass without the error falling by a tenth.
	patience = 12
)

// Variable multiplies a column of the matrix. Its bounds must differ.
type Variable struct {
	Column             int32
	Lower, Upper, Cost float64
}

// Problem is a linear programme, scaled so that its entries are near 1.
type Problem struct {
	// Columns holds each column's entries by rising row.
	Columns   [][]sparse.Entry
	RightSide []float64
	Variables []Variable
}

// Solution is close to the centre of the optimal face.
type Solution struct {
	// Values has one entry for each variable, exactly on a bound if the variable seems to be there at every optimum.
	Values []float64
	// Duals has one entry for each row.
	Duals      []float64
	Iterations int
}

// bound is the constraint sign·(x − value) ≥ 0 on a variable.
type bound struct {
	variable    int32
	sign, value float64
}

// point is an iterate or a direction. Each bound has a slack s and a dual z.
type point struct{ x, y, s, z []float64 }

type method struct {
	Problem
	bounds []bound
	system *normalEquations
	point

	// The residuals of the rows, the costs and the bounds.
	rowResidual, costResidual, boundResidual []float64
	// mu is the mean of s·z, and target is the change in each s·z that a direction aims at.
	mu     float64
	target []float64
	// theta is each variable's part of Θ.
	theta []float64
	// damping multiplies the proximal term.
	damping float64
	// rowSize and costSize are what the residuals are measured against.
	rowSize, costSize float64
	// accuracy is the share of rowSize by which a direction may miss the rows.
	accuracy float64

	milestones       [2]milestone
	direction, trial point
	byColumn         []float64 // scratch
}

// Solve returns nil if it finds no optimum. Before each iteration it tells spend
// the least work that it will have done in the end, in the simplex method's
// unit, and it gives up if that returns false.
func Solve(ctx context.Context, p Problem, spend func(work int64) bool) *Solution {
	m := newMethod(ctx, p)
	if m == nil {
		return nil
	}
	promised := m.system.work + fewestIterations*m.system.factorWork()
	factor := func() bool {
		m.system.work += m.system.factorWork()
		return spend(max(m.system.work, promised)) && m.system.factor(ctx)
	}
	if m.weighEqually(); !factor() {
		return nil
	}
	m.start()
	var best *Solution
	least, mark, marked := numeric.InteriorAcceptable, math.Inf(1), 0
	for iteration := 0; iteration < mostIterations && iteration <= marked+patience; iteration++ {
		lastMu := m.mu
		distance, progress := m.measure()
		m.passMilestone()
		if progress < 0.9*mark {
			mark, marked = progress, iteration
		}
		if distance < least {
			least, best = distance, m.solution(iteration)
		} else if least < numeric.InteriorClose && (distance > 10*least || iteration >= best.Iterations+3) {
			break
		}
		// Until convergence is fast, the variables with small costs or values have not settled.
		if !(distance > numeric.LevelShare) || distance < numeric.InteriorOptimal && 5*m.mu < lastMu {
			break
		}
		m.accuracy = max(numeric.LevelShare, min(numeric.InteriorSolveShare*distance, numeric.InteriorSolveError))
		if m.weigh(); !factor() {
			return nil
		}
		m.step()
	}
	if !spend(max(m.system.work, promised)) {
		return nil
	}
	return best
}

// newMethod returns nil if the context ends or the factors would not fit in memory.
func newMethod(ctx context.Context, p Problem) *method {
	m := &method{Problem: p, damping: 1}
	used := make([][]sparse.Entry, len(p.Columns))
	for k, v := range p.Variables {
		if used[v.Column] = p.Columns[v.Column]; !math.IsInf(v.Lower, 0) {
			m.bounds = append(m.bounds, bound{int32(k), 1, v.Lower})
		}
		if !math.IsInf(v.Upper, 0) {
			m.bounds = append(m.bounds, bound{int32(k), -1, v.Upper})
		}
	}
	var err error
	if m.system, err = newNormalEquations(ctx, used, len(p.RightSide)); err != nil || m.system.Fill() > numeric.InteriorMostEntries {
		return nil
	}
	byVariable := func() []float64 { return make([]float64, len(p.Variables)) }
	byBound := func() []float64 { return make([]float64, len(m.bounds)) }
	for _, at := range [...]*point{&m.point, &m.direction, &m.trial} {
		*at = point{byVariable(), make([]float64, len(p.RightSide)), byBound(), byBound()}
	}
	m.rowResidual, m.costResidual, m.boundResidual = make([]float64, len(p.RightSide)), byVariable(), byBound()
	m.target, m.theta, m.byColumn = byBound(), byVariable(), make([]float64, len(p.Columns))
	return m
}

// subtractRows sets out to from − Ax.
func (m *method) subtractRows(out, from, x []float64) {
	clear(m.byColumn)
	for k, v := range m.Variables {
		m.byColumn[v.Column] += x[k]
	}
	m.system.multiply(m.byColumn, out)
	floats.SubTo(out, from, out)
}

// measure computes the residuals and mu. It returns the relative distance from
// an optimum, and an absolute one, which falls for as long as the method works.
func (m *method) measure() (distance, progress float64) {
	m.subtractRows(m.rowResidual, m.RightSide, m.x)
	m.system.price(m.y, m.byColumn)
	primal, dual := 0.0, floats.Dot(m.RightSide, m.y)
	for k, v := range m.Variables {
		m.costResidual[k] = v.Cost - m.byColumn[v.Column]
		primal += v.Cost * m.x[k]
	}
	boundError := 0.0
	for b, at := range m.bounds {
		m.costResidual[at.variable] -= at.sign * m.z[b]
		m.boundResidual[b] = at.sign*(m.x[at.variable]-at.value) - m.s[b]
		dual += at.sign * at.value * m.z[b]
		if size := math.Abs(m.boundResidual[b]); size > boundError*(m.rowSize+math.Abs(at.value)) {
			boundError = size / (m.rowSize + math.Abs(at.value))
		}
	}
	gap := floats.Dot(m.s, m.z)
	m.mu = gap / float64(max(len(m.bounds), 1))
	m.system.work += int64(m.system.entries + 4*len(m.bounds))
	infeasibility := max(boundError, largest(m.rowResidual)/m.rowSize, largest(m.costResidual)/m.costSize)
	return max(infeasibility, gap/(numeric.InteriorZeroObjective+math.Abs(primal)/2+math.Abs(dual)/2)), infeasibility + gap/(m.rowSize*m.costSize)
}

// milestone is an earlier iterate, by the ratio s/z of each bound.
type milestone struct {
	mu     float64
	ratios []float64
}

// passMilestone keeps the last two iterates at which mu had fallen tenfold.
func (m *method) passMilestone() {
	if newer := &m.milestones[1]; newer.ratios == nil || 10*m.mu <= newer.mu {
		ratios := append(m.milestones[0].ratios[:0], m.s...)
		floats.Div(ratios, m.z)
		m.milestones = [2]milestone{*newer, {m.mu, ratios}}
	}
}

// solution puts a variable on each bound whose slack has lately fallen faster
// than its dual. Unlike s < z, this test of Tapia's holds in any units.
func (m *method) solution(iterations int) *Solution {
	values, before := make([]float64, len(m.x)), m.milestones[0].ratios
	for k, v := range m.Variables {
		values[k] = min(max(m.x[k], v.Lower), v.Upper)
	}
	for b, at := range m.bounds {
		v, ratio := m.Variables[at.variable], 1.0
		if before != nil {
			ratio = before[b]
		}
		if m.s[b] < ratio*m.z[b] && m.s[b] < min((v.Upper-v.Lower)/2, numeric.InteriorLargestSlack) {
			values[at.variable] = at.value
		}
	}
	return &Solution{Values: values, Duals: slices.Clone(m.y), Iterations: iterations}
}
