package main

import (
	"math"
	"slices"

	"infeas/core/cause/internal/score"
)

// choice is one decision among accounts, of which some are true.
type choice struct {
	accounts []score.Features
	true     []bool
	weight   float64
}

// priorMean is what a feature whose sign is known is worth before any example is seen.
var priorMean = 1.5

// fitLogit returns the weights under which the true accounts of the choices are likeliest, with a
// normal prior of the given precision on each weight. The loss of a choice is −log Σ chance of a true account.
func fitLogit(choices []choice, precision float64) score.Weights {
	var names []string
	var signs []float64
	at := map[string]int{}
	type term struct {
		at    int
		value float64
	}
	choices = slices.DeleteFunc(slices.Clone(choices), func(c choice) bool { return !slices.Contains(c.true, true) })
	terms := make([][][]term, len(choices))
	for n, c := range choices {
		terms[n] = make([][]term, len(c.accounts))
		for a, features := range c.accounts {
			for _, f := range features {
				if _, known := at[f.Name]; !known {
					at[f.Name], names = len(names), append(names, f.Name)
					signs = append(signs, f.Sign)
				}
				terms[n][a] = append(terms[n][a], term{at[f.Name], f.Value})
			}
		}
	}
	gradientAt := func(w []float64) []float64 {
		gradient := make([]float64, len(w))
		for j := range w {
			gradient[j] = precision * (w[j] - priorMean*signs[j])
		}
		for n, c := range choices {
			scores := make([]float64, len(c.accounts))
			for a := range scores {
				for _, t := range terms[n][a] {
					scores[a] += w[t.at] * t.value
				}
			}
			chances, truth := score.Softmax(scores), math.SmallestNonzeroFloat64
			for a, chance := range chances {
				truth += chance * count(c.true[a])
			}
			for a, chance := range chances {
				for _, t := range terms[n][a] {
					gradient[t.at] += c.weight * t.value * chance * (1 - count(c.true[a])/truth)
				}
			}
		}
		return gradient
	}
	w := score.Weights{}
	for j, weight := range descend(signs, gradientAt) {
		w[names[j]] = math.Round(100*weight) / 100
	}
	return w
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

func count(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
