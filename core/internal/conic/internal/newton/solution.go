package newton

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"infeas/core/internal/numeric"
	"infeas/core/model"
)

// Answer is a point in the units of the model.
type Answer struct {
	Point []float64
	// Value is what the program minimises, at Point.
	Value float64
	// Violation is the most by which Point violates a hard bound.
	Violation float64
	// Bound is a lower bound on the least Value; −Inf if none was found.
	Bound float64
}

// answer measures a state whose levels are up to date. It leaves Bound open.
func (p *Program) answer(s *state) Answer {
	a := Answer{Point: floats.MulTo(make([]float64, p.columns), s.x, p.unit[:p.columns]), Bound: -model.Inf}
	value, _ := levelOf(&p.objective, s.x)
	for k := range p.constraints {
		l := &p.constraints[k]
		if violation := l.violation(s.levels); l.elasticity > 0 {
			value += violation * violation / (2 * l.elasticity)
		} else {
			a.Violation = max(a.Violation, (violation-10*numeric.NoiseShare*s.sizes[l.level])*p.unit[l.level])
		}
	}
	a.Value = p.offset + value*p.objectiveUnit
	return a
}

// betterThan prefers a point that meets the hard bounds, and then a lower value.
func (a *Answer) betterThan(b *Answer, allowance float64) bool {
	if a.Violation > numeric.FineFeasibility || b.Violation > numeric.FineFeasibility {
		return a.Violation < b.Violation
	}
	return a.Value < b.Value+allowance
}

// dualBound returns the Lagrangian's least value for the multipliers of a
// differentiated state, which bounds a convex program from below. Whatever
// gradient is left in a column is first moved into the multiplier of one of
// its bounds. Where it has none on that side, the rest must be mere rounding,
// and is charged against the size of the column.
func (p *Program) dualBound(s *state) float64 {
	bound, size := levelOf(&p.objective, s.x)
	bound -= 4 * numeric.NoiseShare * size
	charges := slices.Repeat([]float64{model.Inf}, p.columns)
	for k := range p.constraints {
		l, y := &p.constraints[k], s.y[k]
		bound -= y * (l.slack(s.levels) + l.elasticity*y/2)
		if l.level < p.columns {
			if extra := l.sign * s.gradient[l.level]; l.equal || y+extra >= 0 {
				charges[l.level] = min(charges[l.level], extra*(l.slack(s.levels)+l.elasticity*(y+extra/2)))
			}
		}
	}
	noise := numeric.QuadraticDualShare * numeric.Largest(s.y)
	if len(p.objective.Terms) > 0 {
		noise /= 1000 // large multipliers must not hide a cost that falls without end
	}
	noise = max(noise, numeric.QuadraticDualShare*numeric.LargestCoef(p.objective.Terms))
	for j, charge := range charges {
		if left := math.Abs(s.gradient[j]); math.IsInf(charge, 1) && left <= noise {
			charge = left * (1 + math.Abs(s.x[j]))
		}
		bound -= charge
	}
	if math.IsNaN(bound) {
		return -model.Inf
	}
	return p.offset + bound*p.objectiveUnit
}

// At measures a point of the model.
func (p *Program) At(point []float64) Answer { return p.answer(p.stateAt(point)) }

func (p *Program) stateAt(point []float64) *state {
	s := p.newState()
	floats.DivTo(s.x, point[:p.columns], p.unit[:p.columns])
	p.evaluate(s.x, s.levels, s.sizes)
	return s
}
