package relax

import (
	"math"

	"infeas/core/model"
)

const (
	// cancelled is the share of its terms below which a column's multiplier is zero.
	cancelled = 1e-9
	// mostRays is how many of a basis's rays are compared.
	mostRays = 8
)

// refutation is a Farkas proof that no point lies within an engine's limits.
type refutation struct {
	// gap is positive. Moving the limit of softs[i] outward by one unit takes rates[i] off it.
	gap   float64
	softs []int
	rates []float64
}

// refutations returns proofs for the infeasibility that the simplex has just
// reported, each checked on the model's own coefficients. There may be none.
func (e *linear) refutations(most int) []refutation {
	var found []refutation
	for n := range e.lines {
		if limit := e.lines[n].limit; limit[model.Lower] > limit[model.Upper] {
			var crossed refutation
			e.add(&crossed, n, 1)
			e.add(&crossed, n, -1)
			found = append(found, crossed)
		}
	}
	if len(found) > 0 {
		return found
	}
	consider := func(ray []float64) {
		if proof, ok := e.refute(ray); ok {
			found = append(found, proof)
		}
	}
	if most > 1 {
		for ray := range e.solver.Rays() {
			if consider(ray); len(found) >= most {
				break
			}
		}
	}
	if len(found) == 0 {
		consider(e.solver.Ray())
	}
	return found
}

func (e *linear) refute(ray []float64) (proof refutation, ok bool) {
	if ray == nil {
		return proof, false
	}
	multipliers, size := e.multipliers(ray)
	for n, y := range multipliers {
		if math.Abs(y) > cancelled*size[n] {
			e.add(&proof, n, y)
		}
	}
	return proof, proof.gap > 0
}

// add takes multiplier y times a limit of line n into the proof.
func (e *linear) add(proof *refutation, n int, y float64) {
	side := model.Lower
	if y < 0 {
		side = model.Upper
	}
	proof.gap += y * e.lines[n].limit[side]
	if k := e.softAt[n][side]; k >= 0 {
		proof.softs = append(proof.softs, int(k))
		proof.rates = append(proof.rates, math.Abs(y))
	}
}
