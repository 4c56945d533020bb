package barrier

import (
	"context"
	"math"

	"infeas/core/internal/numeric"
	"infeas/internal/lists"
)

// Options adjusts a solve.
type Options struct {
	// Tolerance is the violation of a row that counts as none.
	Tolerance float64
	// Weight multiplies the objective: 1 minimises, −1 maximises, and 0 ends at the first point that meets the rows.
	Weight float64
	// Warm starts with a small barrier parameter, which keeps the solve near its start.
	Warm bool
	// Unscaled prices the rows' violations as they are, not by the size of their gradients.
	Unscaled bool
	// MaxWork limits the multiplications.
	MaxWork int64
}

// Answer is where a solve ended.
type Answer struct {
	// Point is within the bounds. It is nil if a function is undefined at the start.
	Point []float64
	// Converged says that Point is stationary for the elastic problem.
	Converged bool
	// Multipliers has one for each row, as a share of the penalty:
	// positive for an upper side, negative for a lower one.
	Multipliers []float64
	Work        int64
}

const (
	mostIterations = 400
	// The barrier parameter starts at warmBarrier, or at coldBarrier or violationShare
	// of the mean violation's price, and ends at leastBarrier.
	coldBarrier, warmBarrier, leastBarrier = 0.1, 1e-5, 1e-11
	violationShare                         = 0.3
	// centredWithin is the error, as a multiple of the barrier parameter, at which that falls.
	centredWithin = 10
	// A subproblem is left after slowIterations, or once idleIterations have gained nothing.
	slowIterations = 60
	idleIterations = 4
	// The penalty on violation starts at firstPenalty times the objective's gradient, and rises tenfold.
	firstPenalty   = 10
	largestPenalty = 1e7
	// largestGradient is what a row's gradient is scaled down to.
	largestGradient = 10
	// divergent is the size of x at which a solve is taken to have no end.
	divergent = 1e13
)

// solver is one run of the method. Rows and objective are scaled.
type solver struct {
	*Problem
	Options
	ctx context.Context
	// mu is the barrier parameter, penalty is ν, and damping is δ.
	mu, penalty, damping float64
	objectiveScale       float64

	at, trial *iterate
	// The multiplier of a constraint lies between a floor and the penalty;
	// aboveFloor and belowPenalty are the duals of its room and its excess.
	aboveFloor, belowPenalty []float64
	limitDuals               []float64

	// gradient is that of the Lagrangian, without the limits.
	gradient, weights, hessian, curvature, dominance []float64
	right, step, correctionRight, corrected          []float64
	work                                             int64
}

// Solve descends from start, which must lie strictly inside the bounds: see [Problem.Interior].
func (p *Problem) Solve(ctx context.Context, start []float64, o Options) Answer {
	if p.system == nil {
		system, err := p.newSystem(ctx)
		if err != nil {
			return Answer{}
		}
		p.system = system
	}
	s := p.newSolver(ctx, o)
	copy(s.at.x, lists.Pick(start, p.columns))
	if s.scale(); !s.evaluate(s.at) {
		return Answer{Work: s.work}
	}
	if !o.Warm {
		// The barrier must be in proportion to the violation, or steps would end at the first bound.
		s.mu = max(s.mu, violationShare*s.penalty*s.totalViolation()/float64(len(s.constraints)+len(s.limits)+1))
		s.assess(s.at)
	}
	s.centreDuals()
	converged := s.run()
	answer := Answer{Point: p.point(s.at.x), Converged: converged, Multipliers: make([]float64, p.objective), Work: s.work}
	for k, c := range s.constraints {
		answer.Multipliers[c.row] += math.Copysign(1, c.scale) * s.multiplier(k) / s.penalty
	}
	return answer
}

func (p *Problem) newSolver(ctx context.Context, o Options) *solver {
	variables, constraints := len(p.columns), len(p.constraints)
	vector := func(length int) []float64 { return make([]float64, length) }
	s := &solver{
		Problem: p, Options: o, ctx: ctx, mu: coldBarrier, penalty: 1,
		at: p.newIterate(), trial: p.newIterate(),
		aboveFloor: vector(constraints), belowPenalty: vector(constraints), limitDuals: vector(len(p.limits)),
		gradient: vector(variables), curvature: vector(variables), dominance: vector(variables),
		weights: vector(p.objective + 1), hessian: vector(len(p.tape.HessianPlaces())),
		right: vector(variables + constraints), step: vector(variables + constraints),
		correctionRight: vector(variables + constraints), corrected: vector(variables + constraints),
	}
	if o.Warm {
		s.mu = warmBarrier
	}
	if o.Weight != 0 {
		s.penalty = firstPenalty
	}
	return s
}

// scale sizes the rows and the objective by their gradients at the present point.
func (s *solver) scale() {
	s.tape.Evaluate(s.at.x)
	s.tape.Differentiate()
	sizeOf := func(row int) float64 {
		_, slopes := s.tape.Gradient(row)
		return min(numeric.Largest(slopes), 1/leastPivot)
	}
	for k := range s.constraints {
		c := &s.constraints[k]
		if c.scale = math.Copysign(1, c.scale); !s.Unscaled {
			c.scale /= max(1, sizeOf(c.row)/largestGradient)
		}
	}
	s.objectiveScale = s.Weight / max(1, sizeOf(s.objective))
}

// run follows the barrier parameter down, and reports whether it converged.
func (s *solver) run() bool {
	spent, idle, violation := 0, 0, s.totalViolation()
	for range mostIterations {
		if s.Weight == 0 && s.violation() <= numeric.StrictShare*s.Tolerance {
			return true
		}
		if s.ctx.Err() != nil || s.work > s.MaxWork || numeric.Largest(s.at.x) > divergent {
			return false
		}
		s.differentiate()
		for s.optimalityError() <= centredWithin*s.mu || idle >= idleIterations || spent >= slowIterations {
			if !s.nextSubproblem() {
				return spent < slowIterations
			}
			spent, idle = 0, 0
		}
		if spent++; s.advance() {
			idle = 0
		} else {
			idle++
		}
		if s.Weight != 0 && spent%10 == 0 {
			earlier := violation
			if violation = s.totalViolation(); violation > 0.9*earlier && s.penaltyTooLow() {
				s.raisePenalty()
			}
		}
	}
	return false
}

// nextSubproblem raises the penalty or lowers the barrier parameter, and reports false if neither is left to do.
func (s *solver) nextSubproblem() bool {
	switch {
	case s.Weight != 0 && s.penaltyTooLow():
		s.raisePenalty()
	case s.mu <= leastBarrier:
		return false
	default:
		s.mu = max(min(s.mu/5, math.Pow(s.mu, 1.5)), s.mu/100, leastBarrier)
		s.assess(s.at)
	}
	s.setGradient()
	return true
}

// penaltyTooLow reports whether a row is violated while its multiplier is near the penalty.
func (s *solver) penaltyTooLow() bool {
	const near = 0.8
	for k := range s.constraints {
		if math.Abs(s.multiplier(k)) > near*s.penalty && s.violationOf(k) > numeric.StrictShare*s.Tolerance {
			return s.penalty < largestPenalty
		}
	}
	return false
}

func (s *solver) raisePenalty() {
	rise := 9 * s.penalty
	s.penalty += rise
	for k, c := range s.constraints {
		if s.belowPenalty[k] += rise; c.equation {
			s.aboveFloor[k] += rise
		}
	}
	s.assess(s.at)
	s.boundDuals()
}

// violationOf returns how far the present point misses a constraint, in the model's units.
func (s *solver) violationOf(k int) float64 {
	c := &s.constraints[k]
	if c.equation {
		return math.Abs(s.at.level[k] / c.scale)
	}
	return s.at.level[k] / math.Abs(c.scale)
}

// totalViolation returns the sum of the scaled violations.
func (s *solver) totalViolation() float64 {
	total := 0.0
	for k, c := range s.constraints {
		total += max(s.violationOf(k), 0) * math.Abs(c.scale)
	}
	return total
}

func (s *solver) violation() float64 {
	worst := 0.0
	for k := range s.constraints {
		worst = max(worst, s.violationOf(k))
	}
	return worst
}

// optimalityError returns the largest residual of the subproblem's conditions.
func (s *solver) optimalityError() float64 {
	residual, worst := s.corrected[:len(s.gradient)], 0.0
	copy(residual, s.gradient)
	for k, l := range s.limits {
		residual[l.variable] -= l.sign * s.limitDuals[k]
		worst = max(worst, math.Abs(l.distance(s.at.x)*s.limitDuals[k]-s.mu))
	}
	for k := range s.constraints {
		worst = max(worst, math.Abs(s.at.room[k]*s.aboveFloor[k]-s.mu), math.Abs(s.at.excess[k]*s.belowPenalty[k]-s.mu))
	}
	for k, x := range s.at.x {
		residual[k] *= max(1, math.Abs(x))
	}
	return max(worst, numeric.Largest(residual))
}
