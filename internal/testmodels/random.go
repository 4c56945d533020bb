package testmodels

import (
	"fmt"
	"math/rand/v2"

	"infeas/core/model"
)

// Seeded returns a generator that gives the same numbers on every run.
func Seeded(seed int) *rand.Rand {
	return rand.New(rand.NewPCG(uint64(seed), 0x1f))
}

// RandomLP returns a linear programme of at most the given size. Its numbers
// are small integers, so ties and degenerate vertices are common, and it has
// free, fixed, one-sided and ranged rows and columns. Many are infeasible.
func RandomLP(rng *rand.Rand, rows, columns int) *model.Model {
	m := &model.Model{Name: "random", Maximize: rng.IntN(4) == 0}
	for j := range 1 + rng.IntN(columns) {
		lower, upper := randomBounds(rng, 3)
		m.Columns = append(m.Columns, model.Column{
			Name: fmt.Sprintf("x%d", j), Lower: lower, Upper: upper, Cost: between(rng, 4),
		})
	}
	density := min(0.3+0.5*rng.Float64(), 5/float64(len(m.Columns)))
	for i := range 1 + rng.IntN(rows) {
		row := model.Row{Name: fmt.Sprintf("r%d", i)}
		row.Lower, row.Upper = randomBounds(rng, 6)
		for j := range m.Columns {
			if coef := between(rng, 4); coef != 0 && rng.Float64() < density {
				row.Terms = append(row.Terms, model.Term{Col: j, Coef: coef})
			}
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

// between returns an integer from -size to size.
func between(rng *rand.Rand, size int) float64 {
	return float64(rng.IntN(2*size+1) - size)
}

func randomBounds(rng *rand.Rand, size int) (lower, upper float64) {
	at := between(rng, size)
	switch rng.IntN(10) {
	case 0:
		return -model.Inf, model.Inf
	case 1:
		return at, at
	case 2, 3:
		return at, at + float64(1+rng.IntN(2*size))
	case 4, 5:
		return 0, model.Inf
	case 6:
		return at, model.Inf
	default:
		return -model.Inf, at
	}
}
