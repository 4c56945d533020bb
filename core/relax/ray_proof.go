package relax

import (
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/model"
)

// mostRays is how many of a basis's rays are compared.
const mostRays = 8

// rayProof is a Farkas proof that no point lies within an engine's limits.
type rayProof struct {
	// gap is positive. Moving the limit of softs[i] outward by one unit takes rates[i] off it.
	gap   float64
	softs []int
	rates []float64
}

// rayProofs returns proofs for the infeasibility that the simplex has just
// reported, each checked on the model's own coefficients. There may be none.
func (e *linear) rayProofs() []rayProof {
	var found []rayProof
	for n := range e.lines {
		if limit := e.lines[n].limit; limit[model.Lower] > limit[model.Upper] {
			var crossed rayProof
			e.add(&crossed, n, 1)
			e.add(&crossed, n, -1)
			found = append(found, crossed)
		}
	}
	if len(found) > 0 {
		return found
	}
	consider := func(ray []float64) {
		if proof, ok := e.checkRay(ray); ok {
			found = append(found, proof)
		}
	}
	for ray := range e.solver.Rays() {
		if consider(ray); len(found) >= mostRays {
			break
		}
	}
	if len(found) == 0 {
		consider(e.solver.Ray())
	}
	return found
}

func (e *linear) checkRay(ray []float64) (proof rayProof, ok bool) {
	if ray == nil {
		return proof, false
	}
	multipliers, size := e.multipliers(ray)
	for n, y := range multipliers {
		if math.Abs(y) > numeric.RepairCancelShare*size[n] {
			e.add(&proof, n, y)
		}
	}
	return proof, proof.gap > 0
}

// add takes multiplier y times a limit of line n into the proof.
func (e *linear) add(proof *rayProof, n int, y float64) {
	side := numeric.SideOf(y)
	proof.gap += y * e.lines[n].limit[side]
	if k := e.softAt[n][side]; k >= 0 {
		proof.softs = append(proof.softs, int(k))
		proof.rates = append(proof.rates, math.Abs(y))
	}
}
