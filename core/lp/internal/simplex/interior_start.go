package simplex

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"infeas/core/internal/numeric"
	"infeas/core/lp/internal/interior"
)

// SolveFromInterior is [Engine.Solve] from the basis that the interior-point
// method and crossover find. Unless it ends in a verdict, the engine is unusable.
func (e *Engine) SolveFromInterior(ctx context.Context) Status {
	w := e.newMonitor(ctx)
	status := Failed
	if e.measureCosts(); !e.costless {
		status = e.startFromInterior(w)
	}
	if status == Failed {
		status = e.startFromLeastViolation(w)
	}
	if status != running {
		return status
	}
	return e.optimise(w)
}

// startFromLeastViolation finds a basis that minimises the violation of the rows.
// That problem always has an optimum, and its basis is feasible or close to a ray.
// Slight costs draw each column to a bound: without them the optimal face would be
// the whole feasible region, and crossover would have every column to push.
func (e *Engine) startFromLeastViolation(w *monitor) Status {
	const violationCost = 1e5
	shapes, costs := slices.Clone(e.shapes), slices.Clone(e.costs)
	for j, shape := range shapes {
		floor, ceiling := shape.Knots[0], shape.Knots[3]
		if j >= e.n {
			e.Change(j, Shape{Knots: [4]float64{-inf, floor, ceiling, inf}, Below: violationCost, Above: violationCost}, 0)
			continue
		}
		cost := (1 + e.draw()) * float64(numeric.OneIf[int](floor > -inf || ceiling < inf))
		if math.Abs(ceiling) < math.Abs(floor) {
			cost = -cost
		}
		e.Change(j, Shape{Knots: [4]float64{floor, floor, ceiling, ceiling}}, cost)
	}
	e.measureCosts()
	status := e.startFromInterior(w)
	for j, shape := range shapes {
		e.Change(j, shape, costs[j])
	}
	return status
}

// startFromInterior returns running once the engine has a basis.
func (e *Engine) startFromInterior(w *monitor) Status {
	unit := e.typicalValue()
	problem, point := e.bySegments(unit)
	status, before := Failed, e.work
	solution := interior.Solve(w.ctx, problem, func(work int64) bool {
		if e.work = before + work; e.interrupted(w) != running {
			status = Stopped
		}
		return status != Stopped
	})
	if w.ctx.Err() != nil {
		return Stopped
	}
	if solution == nil {
		return status
	}
	for k, v := range problem.Variables {
		point[v.Column] += unit * solution.Values[k]
	}
	for j, value := range point {
		point[j] = min(max(value, e.shapes[j].Knots[0]), e.shapes[j].Knots[3])
	}
	floats.Scale(e.costUnit, solution.Duals)
	return e.crossOver(w, point, solution.Duals)
}

// typicalValue returns a power of two near the geometric mean of the bounds.
func (e *Engine) typicalValue() float64 {
	exponents, count := 0, 0
	for j := range e.shapes {
		for _, knot := range e.shapes[j].Knots[1:3] {
			if knot != 0 && math.Abs(knot) < numeric.SimplexHugeBound {
				exponents, count = exponents+math.Ilogb(knot), count+1
			}
		}
	}
	return math.Ldexp(1, exponents/max(count, 1))
}

// bySegments returns the problem with a variable for each segment, in the given unit, and
// costs near 1. The variables of a column add up to its value, less the constant that is returned.
func (e *Engine) bySegments(unit float64) (problem interior.Problem, constants []float64) {
	problem = interior.Problem{Columns: e.byColumn, RightSide: make([]float64, e.m)}
	constants = make([]float64, len(e.shapes))
	for j := range e.shapes {
		shape := &e.shapes[j]
		knots := shape.Knots
		for segment, span := range [...][2]float64{{knots[0] - knots[1], 0}, {knots[1], knots[2]}, {0, knots[3] - knots[2]}} {
			if shape.length(segment) > 0 {
				cost := (e.costs[j] + shape.slope(segment)) / e.costUnit
				problem.Variables = append(problem.Variables, interior.Variable{Column: int32(j), Lower: span[0] / unit, Upper: span[1] / unit, Cost: cost})
			}
		}
		if shape.length(middle) == 0 {
			constants[j] = knots[1]
			for _, a := range e.byColumn[j] {
				problem.RightSide[a.Index] -= a.Value * knots[1] / unit
			}
		}
	}
	return problem, constants
}
