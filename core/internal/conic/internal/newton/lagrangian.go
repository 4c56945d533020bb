package newton

import (
	"context"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
)

// schedule sets the effort of a descent.
type schedule struct {
	// proximal is the first proximal term on the multipliers of hard constraints, and damping the first damping.
	proximal, damping float64
	steps             int
}

var (
	polishing = schedule{proximal: 1e-6, damping: 1e-9, steps: 30}
	refining  = schedule{proximal: 1e-4, damping: 1e-4, steps: 200}
	searching = schedule{proximal: 1e-1, damping: 1e-2, steps: 600}
)

const (
	leastProximal = 1e-9
	// divergent is the size of x at which a descent is taken to have no end.
	divergent = 1e13
)

// lagrangian is the method of multipliers. It minimises the piecewise
// smooth augmented Lagrangian by Newton's method, and then updates the
// multipliers. A constraint is either active or has a multiplier of exactly
// zero, so what need not move ends where it belongs, to rounding.
type lagrangian struct {
	*Program
	schedule
	at                    *state
	estimate              []float64 // the multipliers of the last round
	curvature, linearTerm []float64
	change                []float64
	correction            []float64 // the second-order correction to change
	trial                 *state
	slope, secondOrder    []float64 // each level along the step is level + t·slope + t²·secondOrder
}

// Descend returns a local minimum near start, or the point where the search
// for one ended. Bound is meaningless unless the program is convex.
func (p *Program) Descend(ctx context.Context, start []float64) Answer {
	return p.descend(ctx, p.stateAt(start), searching)
}

// Refine is Descend for a start that is nearly optimal. Its penalty on hard
// bounds starts higher, so that the point cannot move to another minimum, such
// as the apex of a cone.
func (p *Program) Refine(ctx context.Context, start []float64) Answer {
	return p.descend(ctx, p.stateAt(start), refining)
}

func (p *Program) descend(ctx context.Context, at *state, plan schedule) Answer {
	if !p.ready(ctx) {
		p.evaluate(at.x, at.levels, at.sizes)
		return p.answer(at)
	}
	perLevel := func() []float64 { return make([]float64, p.levels()) }
	d := &lagrangian{
		Program: p, schedule: plan, at: at, estimate: slices.Clone(at.y),
		curvature: perLevel(), linearTerm: perLevel(), change: perLevel(), slope: perLevel(), secondOrder: perLevel(),
		correction: perLevel(), trial: p.newState(),
	}
	stepWork := 1 + p.system.Multiplications() + 100*int64(len(p.system.Values))
	d.steps = min(d.steps, 10+int(numeric.LocalSolveWork/stepWork))
	lastShift := model.Inf
	for d.steps > 0 && d.minimise(ctx) {
		shift := d.updateEstimate()
		if shift == 0 || shift > lastShift/2 && (d.proximal <= leastProximal || shift < numeric.FineFeasibility/100) {
			break
		}
		if shift > lastShift/10 {
			d.proximal = max(d.proximal/10, leastProximal)
		}
		lastShift = shift
	}
	d.refresh()
	bound := p.dualBound(at)
	d.snap()
	answer := p.answer(at)
	answer.Bound = bound
	return answer
}

// multiplierAt returns the multiplier of constraint k at the given level, and its curvature.
func (d *lagrangian) multiplierAt(k int, level float64) (y, curvature float64) {
	l := &d.constraints[k]
	elasticity, slack := l.elasticity, l.sign*(level-l.bound)
	if elasticity == 0 {
		elasticity, slack = d.proximal, slack-d.proximal*d.estimate[k]
	}
	if slack > 0 && !l.equal {
		return 0, 0
	}
	return -slack / elasticity, 1 / elasticity
}

func (d *lagrangian) refresh() {
	d.evaluate(d.at.x, d.at.levels, d.at.sizes)
	clear(d.curvature)
	for k := range d.constraints {
		level := d.constraints[k].level
		y, curvature := d.multiplierAt(k, d.at.levels[level])
		d.at.y[k] = y
		d.curvature[level] += curvature
	}
	d.differentiate(d.at)
}

// updateEstimate adopts the present multipliers, and returns the largest
// violation of a hard constraint, beyond rounding.
func (d *lagrangian) updateEstimate() float64 {
	shift := 0.0
	for k := range d.constraints {
		if l := &d.constraints[k]; l.elasticity == 0 {
			shift = max(shift, (d.proximal*math.Abs(d.at.y[k]-d.estimate[k])-10*numeric.NoiseShare*d.at.sizes[l.level])*d.unit[l.level])
		}
	}
	copy(d.estimate, d.at.y)
	return shift
}

// minimise takes Newton steps until the predicted decrease is lost in rounding. It
// reports false if the descent cannot go on.
func (d *lagrangian) minimise(ctx context.Context) bool {
	for last := min(d.steps, 60); last > 0; last-- {
		d.steps--
		d.refresh()
		for !d.system.factor(ctx, d.at, d.curvature, d.damping) || d.system.solve(d.at.gradient, d.linearTerm, d.change) > numeric.QuadraticStepError {
			if d.damping *= 10; d.damping > 1e14 || ctx.Err() != nil {
				return false
			}
		}
		predicted := 0.0
		for j, value := range d.at.gradient {
			predicted -= value * d.change[j]
		}
		noise := d.noise()
		length := d.lineSearch()
		length = d.move(length, predicted > 1e6*noise)
		if numeric.Largest(d.at.x) > divergent {
			return false
		}
		if predicted <= noise || length == 0 {
			break
		}
		if length > 0.5 {
			d.damping = max(d.damping/10, 1e-10)
		} else if length < 0.05 {
			d.damping *= 4
		}
	}
	d.refresh()
	return true
}

// noise returns the decrease that rounding errors alone could predict.
func (d *lagrangian) noise() float64 {
	sum := 0.0
	for level, curvature := range d.curvature {
		sum += curvature*d.at.sizes[level]*d.at.sizes[level] + d.at.dual[level]*d.at.dual[level]/d.damping
	}
	return numeric.NoiseShare * numeric.NoiseShare * sum
}

// snap puts on its bound each column that only rounding keeps off it.
func (d *lagrangian) snap() {
	for k := range d.constraints {
		l := &d.constraints[k]
		if l.level < d.columns && math.Abs(l.slack(d.at.levels))*max(1, d.unit[l.level]) < 1e-12*(1+math.Abs(l.bound)) {
			d.at.x[l.level] = l.bound
		}
	}
	d.evaluate(d.at.x, d.at.levels, d.at.sizes)
}
