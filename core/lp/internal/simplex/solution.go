package simplex

// The primal and dual solutions of a basis, computed afresh from the data.

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/lp/internal/sparse"
)

// computeValues solves for the basic variables.
func (e *Engine) computeValues() {
	rhs := e.rowScratch
	copy(rhs, e.offsets)
	for j, value := range e.values {
		if value != 0 && e.slotOf[j] == nonbasic {
			for _, a := range e.byColumn[j] {
				rhs[a.Index] -= value * a.Value
			}
		}
	}
	e.packed = e.packed[:0]
	for i, value := range rhs {
		if e.basics[i].value = 0; value != 0 {
			e.packed = append(e.packed, entry{Index: int32(i), Value: value})
		}
	}
	clear(rhs)
	e.factors.Solve(e.packed, &e.bulk)
	for _, x := range e.bulk.Entries {
		e.basics[x.Index].value = x.Value
	}
	e.work += int64(len(e.rowData)/2 + e.n + 2*e.m)
}

// refineValues corrects the basic variables by the residual of the rows, taken
// in double-double arithmetic. It returns that residual in tolerances, at its worst.
func (e *Engine) refineValues() float64 {
	for slot, j := range e.basis {
		e.values[j] = e.basics[slot].value
	}
	worst := 0.0
	e.packed = e.packed[:0]
	for i := range int32(e.m) {
		logical := int32(e.n) + i
		var residual numeric.Sum
		for _, a := range e.row(i) {
			if x := e.values[a.Index]; x != 0 {
				residual.AddProduct(-a.Value, x)
			}
		}
		size := residual.Size()
		residual.Add(e.values[logical])
		if r := residual.Value(); r != 0 {
			e.packed = append(e.packed, entry{Index: i, Value: r})
			worst = max(worst, math.Abs(r)/(e.tolerance(logical)+numeric.RoundingShare*size))
		}
	}
	if scale := normalise(e.packed); scale > 0 {
		e.factors.Solve(e.packed, &e.bulk)
		for _, x := range e.bulk.Entries {
			e.basics[x.Index].value += scale * x.Value
		}
	}
	e.work += int64(2*len(e.rowData) + 2*e.m)
	return worst
}

// normalise scales entries to a largest size near 1, out of reach of the
// factors' drop tolerance, and returns the factor that undoes it: zero if they are all zero.
func normalise(entries []entry) float64 {
	largest := largestSize(entries)
	if largest < numeric.SimplexUnderflow {
		return 0
	}
	_, exponent := math.Frexp(largest)
	scale := math.Ldexp(1, exponent)
	for k := range entries {
		entries[k].Value /= scale
	}
	return scale
}

func largestSize(entries []entry) float64 {
	largest := 0.0
	for _, e := range entries {
		if size := math.Abs(e.Value); size > largest {
			largest = size
		}
	}
	return largest
}

// computeDuals sets every reduced cost, refining until those of the basic
// variables cancel their slopes. It reports whether they do.
func (e *Engine) computeDuals() bool {
	const attempts = 3
	for j, cost := range e.working {
		e.prices[j].reduced = cost
	}
	e.work += int64(e.n + e.m)
	accurate := false
	for attempt := 0; ; attempt++ {
		e.packed = e.packed[:0]
		for slot, j := range e.basis {
			if p := &e.prices[j]; p.reduced != -p.rise {
				e.packed = append(e.packed, entry{Index: int32(slot), Value: p.reduced + p.rise})
			}
		}
		accurate = largestSize(e.packed) <= e.dualTolerance/100*float64(min(attempt, 1))
		if accurate || attempt == attempts {
			break
		}
		e.subtractDuals(normalise(e.packed))
	}
	for _, j := range e.basis {
		e.prices[j].reduced = -e.prices[j].rise
	}
	e.dualsStale = false
	return accurate
}

// Duals returns the row duals of the present basis for the true costs, even during a solve.
func (e *Engine) Duals() []sparse.Entry {
	if !e.factored {
		return nil
	}
	e.packed = e.packed[:0]
	for slot, j := range e.basis {
		if cost := e.costs[j] + e.prices[j].rise; cost != 0 {
			e.packed = append(e.packed, entry{Index: int32(slot), Value: cost})
		}
	}
	e.factors.SolveTransposed(e.packed, &e.bulk)
	return e.bulk.Entries
}

// subtractDuals lowers the reduced costs by yᵀ[A −I], where y = scale·B⁻ᵀ·e.packed.
func (e *Engine) subtractDuals(scale float64) {
	e.factors.SolveTransposed(e.packed, &e.bulk)
	for _, y := range e.bulk.Entries {
		dual, row := scale*y.Value, e.row(y.Index)
		for _, a := range row {
			e.prices[a.Index].reduced -= dual * a.Value
		}
		e.prices[e.n+int(y.Index)].reduced += dual
		e.work += int64(len(row) + 2)
	}
}

// gain returns the rate at which the objective falls as the variable moves its
// better way: positive upwards, negative downwards, zero within tolerance.
func (p *price) gain(tolerance float64) float64 {
	if up := p.reduced + p.rise; up < -tolerance {
		return -up
	}
	if down := p.reduced + p.fall; down > tolerance {
		return -down
	}
	return 0
}

func (e *Engine) dualFeasible() bool {
	return !slices.ContainsFunc(e.prices, func(p price) bool { return p.gain(e.dualTolerance) != 0 })
}

func (e *Engine) primalFeasible() bool {
	return !slices.ContainsFunc(e.basics, func(b basic) bool { return b.excess() != 0 })
}

// objective returns the working objective at the basic solution.
func (e *Engine) objective() float64 {
	total := 0.0
	for j, cost := range e.working {
		value := e.Value(j)
		total += cost*value + e.shapes[j].penalty(e.places[j], value)
	}
	return total
}

// Bound returns a lower bound on the optimum from the current duals: the
// objective, less the most that the nonbasic variables could gain.
func (e *Engine) Bound() float64 {
	e.prepare()
	e.restoreCosts()
	e.computeDuals()
	e.computeValues()
	bound := e.objective()
	for j := range e.prices {
		gain, knots := e.prices[j].gain(0), &e.shapes[j].Knots
		if gain == 0 {
			continue
		}
		room := knots[3] - e.values[j]
		if gain < 0 {
			room = e.values[j] - knots[0]
		}
		if math.Abs(gain) > e.dualTolerance || room < inf {
			bound -= math.Abs(gain) * room
		}
	}
	return bound
}
