package main

import (
	"math"
	"slices"

	"infeas/core/cause/internal/score"
	"infeas/core/internal/numeric"
	"infeas/internal/lists"
)

// choice is one decision among accounts, of which some are true.
type choice struct {
	accounts []score.Features
	true     []bool
	weight   float64
}

// priorMean is what a feature whose sign is known is worth before any example is seen.
const priorMean = 1.5

// term is a feature by its position among the weights.
type term struct {
	at    int
	value float64
}

// fitLogit returns the weights under which the true accounts of the choices are likeliest, with a
// normal prior of the given precision on each weight. The loss of a choice is −log Σ chance of a true account.
func fitLogit(choices []choice, precision float64) score.Weights {
	var features score.Features
	at := map[string]int{}
	termOf := func(f score.Feature) term {
		if _, known := at[f.Name]; !known {
			at[f.Name], features = len(features), append(features, f)
		}
		return term{at[f.Name], f.Value}
	}
	choices = lists.Keep(choices, func(c choice) bool { return slices.Contains(c.true, true) })
	terms := lists.Map(choices, func(c choice) [][]term {
		return lists.Map(c.accounts, func(account score.Features) []term { return lists.Map(account, termOf) })
	})
	signs := lists.Map(features, func(f score.Feature) float64 { return f.Sign })
	best := descend(signs, func(w []float64) []float64 {
		gradient := lists.Of(len(w), func(j int) float64 { return precision * (w[j] - priorMean*signs[j]) })
		for n, c := range choices {
			c.addGradient(gradient, terms[n], w)
		}
		return gradient
	})
	return lists.Index(features, func(f score.Feature) (string, float64) { return f.Name, math.Round(100*best[at[f.Name]])/100 + 0 })
}

// addGradient adds that of the choice's loss, whose accounts have the terms given.
func (c choice) addGradient(gradient []float64, accounts [][]term, w []float64) {
	chances := score.Softmax(lists.Map(accounts, func(terms []term) float64 {
		return lists.Sum(terms, func(t term) float64 { return w[t.at] * t.value })
	}))
	truth := math.SmallestNonzeroFloat64
	for a, chance := range chances {
		truth += chance * count(c.true[a])
	}
	for a, chance := range chances {
		for _, t := range accounts[a] {
			gradient[t.at] += c.weight * t.value * chance * (1 - count(c.true[a])/truth)
		}
	}
}

// descend minimises a smooth function from 0, by Adam (Kingma and Ba, 2015) with a step that
// falls to 0. Each variable keeps its sign, if it has one.
func descend(signs []float64, gradientAt func([]float64) []float64) []float64 {
	const steps, firstStep, meanDecay, squareDecay, tiny = 300, 0.2, 0.9, 0.99, 1e-9
	size := len(signs)
	x, mean, square := make([]float64, size), make([]float64, size), make([]float64, size)
	for step := range steps {
		for j, g := range gradientAt(x) {
			mean[j], square[j] = meanDecay*mean[j]+(1-meanDecay)*g, squareDecay*square[j]+(1-squareDecay)*g*g
			x[j] -= firstStep * (1 - float64(step)/steps) * mean[j] / (math.Sqrt(square[j]) + tiny)
			if x[j]*signs[j] < 0 {
				x[j] = 0
			}
		}
	}
	return x
}

func count(holds bool) float64 { return numeric.OneIf[float64](holds) }
