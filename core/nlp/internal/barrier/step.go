package barrier

import "math"

const (
	// leastDamping and largestDamping bound δ, which applies to moves as a share of each variable's size.
	leastDamping   = 1e-12
	largestDamping = 1e14
	// dominanceRate times δ is the share added of what would make a row of the Hessian
	// diagonally dominant. One variable near a singularity then does not damp all the others.
	dominanceRate = 100
	// sufficientShare of the promised decrease makes a step acceptable (Armijo).
	sufficientShare = 1e-4
	// backtracks limits the halvings of a step, and corrections its second-order corrections.
	backtracks  = 24
	corrections = 3
	// meritNoise is the rounding error of the merit, as a share of the size of its terms.
	meritNoise = 1e-14
)

// differentiate computes the gradients at the present point.
func (s *solver) differentiate() {
	s.tape.Evaluate(s.at.x)
	s.tape.Differentiate()
	s.setGradient()
}

func (s *solver) setGradient() {
	clear(s.weights)
	s.weights[s.objective] = s.objectiveScale
	for k, c := range s.constraints {
		s.weights[c.row] += c.scale * s.multiplier(k)
	}
	clear(s.gradient)
	for row, weight := range s.weights {
		if weight != 0 {
			variables, slopes := s.tape.Gradient(row)
			for place, v := range variables {
				s.gradient[v] += weight * slopes[place]
			}
		}
	}
	for _, l := range s.limits {
		s.gradient[l.variable] += l.sign * s.drift(l)
	}
}

// advance takes one Newton step, and reports whether it lowered the merit by more than rounding.
func (s *solver) advance() bool {
	s.assemble()
	if !s.factor() {
		return false
	}
	s.system.Solve(s.right, s.step)
	before := s.at.merit
	length := s.lineSearch()
	if length < 0.1*s.longestStep(s.step) {
		s.damping = max(10*s.damping, s.mu/100)
	}
	s.moveDuals()
	if length > 0 {
		s.at, s.trial = s.trial, s.at
	}
	s.boundDuals()
	return before-s.at.merit > max(meritNoise*s.at.size, s.mu/100)
}

// sizeOf returns the unit in which a variable's row of the Hessian is made dominant.
func (s *solver) sizeOf(v int32) float64 {
	const least = 0.01
	return max(math.Abs(s.at.x[v]), least)
}

// assemble sets the Newton system, but for the damping.
func (s *solver) assemble() {
	s.tape.Hessian(s.weights, s.hessian)
	clear(s.curvature)
	clear(s.dominance)
	values := s.system.Values[:0]
	for k, place := range s.tape.HessianPlaces() {
		if place.I == place.J {
			s.curvature[place.I] = s.hessian[k]
			s.dominance[place.I] -= s.hessian[k]
		} else {
			values = append(values, s.hessian[k])
			ratio := s.sizeOf(place.J) / s.sizeOf(place.I)
			s.dominance[place.I] += math.Abs(s.hessian[k]) * ratio
			s.dominance[place.J] += math.Abs(s.hessian[k]) / ratio
		}
	}
	for v, slope := range s.gradient {
		s.right[v] = -slope
	}
	for k, l := range s.limits {
		distance := l.distance(s.at.x)
		s.curvature[l.variable] += s.limitDuals[k] / distance
		s.right[l.variable] += l.sign * s.mu / distance
	}
	for k, c := range s.constraints {
		_, slopes := s.tape.Gradient(c.row)
		for _, slope := range slopes {
			values = append(values, c.scale*slope)
		}
		above, below := s.aboveFloor[k], s.belowPenalty[k]
		s.system.Diagonal[len(s.columns)+k] = -s.at.room[k]/above - s.at.excess[k]/below
		s.right[len(s.columns)+k] = s.mu/below - s.mu/above - s.at.level[k]
	}
	gradients, hessian := s.tape.Work()
	s.work += 4*gradients + 2*hessian + 40*int64(len(values)+len(s.right))
}

// factor tries less damping than the last step needed, and raises it until the inertia is right.
func (s *solver) factor() bool {
	for s.damping = max(s.damping/4, leastDamping); s.damping < largestDamping && s.ctx.Err() == nil; s.damping = max(8*s.damping, s.mu/1e4) {
		for v, x := range s.at.x {
			s.system.Diagonal[v] = s.curvature[v] + s.damping/max(1, x*x) + min(dominanceRate*s.damping, 2)*max(s.dominance[v], 0)
		}
		if s.work += s.system.Multiplications() + 20*int64(len(s.system.Values)+len(s.right)); s.system.Factor(s.ctx) && s.system.AtMinimum() {
			return true
		}
	}
	s.damping = 1
	return false
}

// boundaryShare is how much of the way to its bound a slack or a dual may go in one step.
func (s *solver) boundaryShare() float64 { return max(0.99, 1-max(s.mu, 1e-6)) }

// longestStep returns the share of a step that keeps x inside its bounds.
func (s *solver) longestStep(step []float64) float64 {
	length, share := 1.0, s.boundaryShare()
	for _, l := range s.limits {
		if approach := -l.sign * step[l.variable]; approach > 0 {
			length = min(length, share*l.distance(s.at.x)/approach)
		}
	}
	return length
}

// linearChange returns the change in constraint k that its gradient predicts for the step.
func (s *solver) linearChange(k int, step []float64) float64 {
	variables, slopes := s.tape.Gradient(s.constraints[k].row)
	change := 0.0
	for place, v := range variables {
		change += slopes[place] * step[v]
	}
	return s.constraints[k].scale * change
}

// meritSlope returns the derivative of the merit along the step.
func (s *solver) meritSlope() float64 {
	slope := 0.0
	for v := range s.columns {
		slope -= s.right[v] * s.step[v]
	}
	for k := range s.constraints {
		slope += (s.mu/s.at.room[k] - s.aboveFloor[k]) * s.linearChange(k, s.step)
	}
	return slope
}

// lineSearch leaves an acceptable point in trial and returns the length of its step, or 0.
// Where a bound cuts the step short, longer ones are projected onto the bounds first.
// A step that fails gets second-order corrections, and is then shortened.
func (s *solver) lineSearch() float64 {
	slope, length := min(s.meritSlope(), 0), s.longestStep(s.step)
	for longer := min(1, 27*length); longer > 2*length; longer /= 3 {
		if s.project(longer); s.evaluate(s.trial) && s.trial.merit <= s.at.merit+length*slope {
			return longer
		}
	}
	for try := range backtracks {
		goal := s.at.merit + sufficientShare*length*slope + meritNoise*s.at.size
		for v, x := range s.at.x {
			s.trial.x[v] = x + length*s.step[v]
		}
		if s.evaluate(s.trial) && (s.trial.merit <= goal || try < backtracks/3 && s.correct(length, goal)) {
			return length
		}
		length /= 2
	}
	return 0
}

// project sets trial to a step in which each variable stops short of its own bounds.
func (s *solver) project(length float64) {
	const share = 0.9
	for v, x := range s.at.x {
		s.trial.x[v] = max(x-share*(x-s.lower[v]), min(x+length*s.step[v], x+share*(s.upper[v]-x)))
	}
}

// correct moves trial back to the levels that the step predicted, and reports whether it then meets the goal.
func (s *solver) correct(length, goal float64) bool {
	variables := len(s.columns)
	right := s.correctionRight
	for range corrections {
		before, departure := s.trial.merit, 0.0
		for k := range s.constraints {
			right[variables+k] = s.at.level[k] + length*s.linearChange(k, s.step) - s.trial.level[k]
			departure += math.Abs(right[variables+k])
		}
		if s.penalty*departure < before-goal {
			return false // curvature of the rows is not what spoils the step
		}
		s.system.Solve(right, s.corrected)
		s.work += 20 * int64(len(s.system.Values)+len(s.right))
		for v := range variables {
			s.trial.x[v] += s.corrected[v]
		}
		if !s.evaluate(s.trial) || s.trial.merit-goal > (before-goal)/2 {
			return false
		} else if s.trial.merit <= goal {
			return true
		}
	}
	return false
}

// moveDuals gives each dual its full Newton step, as far as it stays positive.
func (s *solver) moveDuals() {
	share := s.boundaryShare()
	for k, l := range s.limits {
		dual, distance := s.limitDuals[k], l.distance(s.at.x)
		s.limitDuals[k] = max((s.mu-dual*l.sign*s.step[l.variable])/distance, (1-share)*dual)
	}
	for k := range s.constraints {
		change := max(-share*s.aboveFloor[k], min(s.step[len(s.columns)+k], share*s.belowPenalty[k]))
		s.aboveFloor[k] += change
		s.belowPenalty[k] -= change
	}
}
