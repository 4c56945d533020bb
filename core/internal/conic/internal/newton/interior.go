package newton

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/progress"
)

const (
	interiorSteps = 200
	// patience is how many steps may pass without the gap or the dual residual shrinking.
	patience = 12
	// farBound is the slack beyond which a bound says nothing about the size of the solution.
	farBound = 1e7
	// leastElasticity is the least proximal term on the multiplier of a hard constraint.
	leastElasticity = 1e-13
	toBoundary      = 0.995
	correctors      = 2
	leastDamping    = 1e-22
	// heavyDamping is the damping above which wide factors cost less than the slow progress.
	heavyDamping = 1e-9
	mostDamping  = 1e-4
)

// interior is the primal-dual interior-point method of Mehrotra, with
// Gondzio's correctors. A proximal term on x and on the multipliers of hard
// constraints keeps the Newton system quasi-definite; it is as small as the
// accuracy of the factors allows.
type interior struct {
	*Program
	at                    *state
	surplus               []float64 // slack + elasticity·y once feasible; 0 for an equation
	pairs                 float64   // the number of inequalities
	damping               float64
	dampingRaised         bool
	weight                []float64 // the curvature that each constraint adds
	curvature, linearTerm []float64
	secondOrder           []float64 // what each quadratic row is expected to add to its tangent over the step
	gradient              []float64
	target                []float64 // the wanted change of each surplus·y
	step, trial           *direction
}

type direction struct{ levels, y, surplus []float64 }

// Minimise solves a program whose objective and rows are convex. It
// returns the best point and bound that it met, even if the context ends it.
func (p *Program) Minimise(ctx context.Context) Answer {
	if !p.ready(ctx) {
		return p.At(make([]float64, p.columns))
	}
	method := newInterior(p)
	method.start(ctx)
	best := method.run(ctx)
	polished := p.descend(ctx, method.at, polishing)
	polished.Bound = max(polished.Bound, best.Bound)
	if polished.betterThan(&best, 1e-8*math.Abs(best.Value)+1e-20) {
		return polished
	}
	best.Bound = polished.Bound
	return best
}

func newInterior(p *Program) *interior {
	perConstraint := func() []float64 { return make([]float64, len(p.constraints)) }
	perLevel := func() []float64 { return make([]float64, p.levels()) }
	return &interior{
		Program: p, at: p.newState(), damping: 1e-10,
		surplus: perConstraint(), weight: perConstraint(), target: perConstraint(),
		curvature: perLevel(), linearTerm: perLevel(), secondOrder: perLevel(), gradient: make([]float64, p.columns),
		step:  &direction{perLevel(), perConstraint(), perConstraint()},
		trial: &direction{perLevel(), perConstraint(), perConstraint()},
	}
}

// start puts x near the bounds that 0 violates, and gives every inequality the
// same product of surplus and multiplier, so that a far bound has no influence.
func (m *interior) start(ctx context.Context) {
	at := m.at
	for k := range m.constraints {
		if l := &m.constraints[k]; l.equal || l.violation(at.levels) > 0 {
			m.curvature[l.level]++
			m.linearTerm[l.level] += l.bound
		}
	}
	if m.system.factor(ctx, at, m.curvature, 1e-4) {
		m.system.solve(m.gradient, m.linearTerm, m.step.levels)
		copy(at.x, m.step.levels)
	}
	m.evaluate(at.x, at.levels, at.sizes)
	m.differentiate(at)
	margin := max(1, numeric.Largest(at.x)/10)
	for k := range m.constraints {
		margin = max(margin, m.constraints[k].violation(at.levels))
		if slack := m.constraints[k].slack(at.levels); slack < farBound && len(m.objective.Terms) > 0 {
			margin = max(margin, slack/2)
		}
	}
	largestDual := max(margin, numeric.Largest(at.gradient))
	for k := range m.constraints {
		if l := &m.constraints[k]; !l.equal {
			m.surplus[k] = margin + max(0, l.slack(at.levels))
			at.y[k] = margin * largestDual / m.surplus[k]
			m.pairs++
		}
	}
}

// run leaves the best state in m.at.
func (m *interior) run(ctx context.Context) Answer {
	best, bound := Answer{Value: model.Inf, Violation: model.Inf}, -model.Inf
	bestX, bestY := slices.Clone(m.at.x), slices.Clone(m.at.y)
	gaps, residuals := stallCounter{least: model.Inf}, stallCounter{least: model.Inf}
	for step := 0; step < interiorSteps && min(gaps.idle, residuals.idle) < patience && numeric.Largest(m.at.x) < divergent; step++ {
		m.evaluate(m.at.x, m.at.levels, m.at.sizes)
		m.differentiate(m.at)
		if now := m.answer(m.at); now.betterThan(&best, 0) {
			best = now
			copy(bestX, m.at.x)
			copy(bestY, m.at.y)
		}
		bound = max(bound, m.dualBound(m.at))
		if best.Violation <= numeric.FineFeasibility && best.Value-bound <= m.wantedGap()*math.Abs(best.Value)+1e-24 {
			break
		}
		gap, dualResidual := m.products(nil, 0)*m.objectiveUnit, m.dualResidual()
		negligible := numeric.QuadraticTargetGap*math.Abs(best.Value)/10 + 1e-26
		gaps.note(max(gap, negligible))
		residuals.note(max(dualResidual, negligible))
		if dualResidual > max(gap, 1e3*negligible) && m.dampingDominates() {
			m.system.Widen()
		}
		progress.Report(ctx, "solving the quadratic programme", fmt.Sprintf("step %d, gap %.2g", step+1, gap))
		if !m.advance(ctx) {
			break
		}
	}
	copy(m.at.x, bestX)
	copy(m.at.y, bestY)
	best.Bound = bound
	return best
}

// stallCounter follows a quantity that should fall, and counts the steps since it last did.
type stallCounter struct {
	least float64
	idle  int
}

func (r *stallCounter) note(value float64) {
	if r.idle++; value < 0.8*r.least {
		r.least, r.idle = value, 0
	}
}

func (m *interior) wantedGap() float64 {
	if m.dampingRaised && m.system.Multiplications() > numeric.QuadraticWideWork/100 {
		return numeric.QuadraticFairGap
	}
	return numeric.QuadraticTargetGap
}

// dualResidual estimates how much of the objective the gradient of the Lagrangian still hides.
func (m *interior) dualResidual() float64 {
	sum := 0.0
	for j, value := range m.at.gradient {
		sum += math.Abs(value * m.at.x[j])
	}
	return sum * m.objectiveUnit
}

// dampingDominates reports whether the damping, raised because of rounding errors, explains
// what is left of the gradient after the last step.
func (m *interior) dampingDominates() bool {
	return m.dampingRaised && m.damping*numeric.Largest(m.step.levels[:m.columns]) > numeric.Largest(m.at.gradient)/30
}

// products returns Σ surplus·y after a step of the given length.
func (m *interior) products(d *direction, length float64) float64 {
	sum := 0.0
	for k, surplus := range m.surplus {
		if d == nil {
			sum += surplus * m.at.y[k]
		} else {
			sum += (surplus + length*d.surplus[k]) * (m.at.y[k] + length*d.y[k])
		}
	}
	return sum
}

// advance takes one step, and reports false if none can be found.
func (m *interior) advance(ctx context.Context) bool {
	if !m.predict(ctx) {
		return false
	}
	length, centring, mean := m.longest(m.step), 0.0, 0.0
	if m.pairs > 0 {
		now := m.products(nil, 0)
		centring = min(0.9, math.Pow(m.products(m.step, length)/now, 3))
		mean = centring * now / m.pairs
		second := 1.0
		if length < 0.1 {
			second = length // after so short a step the full second-order term misleads
		}
		for k := range m.target {
			m.target[k] += mean - second*m.step.surplus[k]*m.step.y[k]
		}
		for i := range m.rows {
			if len(m.rows[i].Quad) > 0 {
				_, secondOrder := Along(&m.rows[i], m.at.x, m.step.levels)
				m.secondOrder[m.columns+i] = length * secondOrder
			}
		}
		m.findDirection(m.step, 1-centring)
		length = m.correctCentrality(mean, 1-centring)
		length *= max(toBoundary, 1-centring*10-1e-4)
	}
	for j := range m.at.x {
		m.at.x[j] += length * m.step.levels[j]
	}
	for k := range m.constraints {
		m.at.y[k] += length * m.step.y[k]
		m.surplus[k] += length * m.step.surplus[k]
	}
	return length > 0
}

// predict factors the system with the least damping that works, and finds the plain Newton step.
func (m *interior) predict(ctx context.Context) bool {
	clear(m.secondOrder)
	for k := range m.target {
		m.target[k] = -m.surplus[k] * m.at.y[k]
	}
	for ; m.damping <= mostDamping && ctx.Err() == nil; m.damping, m.dampingRaised = 30*m.damping, true {
		if m.dampingRaised && m.damping > heavyDamping && m.system.Widen() {
			m.damping /= 1000
		}
		clear(m.curvature)
		for k := range m.constraints {
			l := &m.constraints[k]
			elasticity := max(l.elasticity, m.damping)
			if l.elasticity == 0 {
				elasticity = max(elasticity, leastElasticity)
			}
			if !l.equal {
				elasticity += m.surplus[k] / m.at.y[k]
			}
			m.weight[k] = 1 / elasticity
			m.curvature[l.level] += m.weight[k]
		}
		if !m.system.factor(ctx, m.at, m.curvature, m.damping) {
			continue
		}
		if relativeError := m.findDirection(m.step, 1); relativeError <= numeric.QuadraticStepError {
			if m.system.Wide() {
				m.damping = max(m.damping/1000, leastDamping)
			} else if relativeError <= numeric.LevelShare {
				m.damping = max(m.damping/3, leastDamping)
			}
			return true
		}
	}
	return false
}

// findDirection finds the step that changes each product by its target, and removes
// the given share of the residuals. Letting them shrink no faster than the
// products keeps x from running off along a flat direction.
func (m *interior) findDirection(d *direction, share float64) float64 {
	at := m.at
	clear(m.linearTerm)
	for k := range m.constraints {
		l := &m.constraints[k]
		wanted := share*(m.surplus[k]-l.slack(at.levels)-l.elasticity*at.y[k]) - l.sign*m.secondOrder[l.level]
		if !l.equal {
			wanted += m.target[k] / at.y[k]
		}
		d.y[k] = wanted
		m.linearTerm[l.level] += l.sign * m.weight[k] * wanted
	}
	floats.ScaleTo(m.gradient, share, at.gradient)
	relativeError := m.system.solve(m.gradient, m.linearTerm, d.levels)
	for k := range m.constraints {
		l := &m.constraints[k]
		d.y[k] = m.weight[k] * (d.y[k] - l.sign*d.levels[l.level])
		if !l.equal {
			d.surplus[k] = (m.target[k] - m.surplus[k]*d.y[k]) / at.y[k]
		}
	}
	return relativeError
}

// correctCentrality lengthens the step by aiming the outlying products back at their mean.
func (m *interior) correctCentrality(mean, share float64) float64 {
	length := m.longest(m.step)
	for round := 0; round < correctors && length < 0.9; round++ {
		aspired := min(1, 1.5*length+0.2)
		for k := range m.constraints {
			product := (m.surplus[k] + aspired*m.step.surplus[k]) * (m.at.y[k] + aspired*m.step.y[k])
			m.target[k] += max(max(mean/10, min(product, 10*mean))-product, -10*mean)
		}
		m.findDirection(m.trial, share)
		longer := m.longest(m.trial)
		if longer < 1.01*length {
			break
		}
		m.step, m.trial, length = m.trial, m.step, longer
	}
	return length
}

// longest returns the longest step, up to 1, that keeps surpluses and multipliers positive.
func (m *interior) longest(d *direction) float64 {
	length := 1.0
	for k := range m.constraints {
		if m.constraints[k].equal {
			continue
		}
		if m.surplus[k]+length*d.surplus[k] < 0 {
			length = -m.surplus[k] / d.surplus[k]
		}
		if m.at.y[k]+length*d.y[k] < 0 {
			length = -m.at.y[k] / d.y[k]
		}
	}
	return length
}
