// Package score weighs rival accounts of one infeasible model.
//
// Each account has named features. Its score is their sum under one table of
// weights, and its chance is its share of the sum of exp(score) over all
// accounts: a conditional logit. The program in ../fit writes the table.
package score

import (
	"cmp"
	"context"
	_ "embed" // for the table of weights
	"math"
	"slices"
	"strconv"
	"strings"
)

// Feature is one measured property of an account, mostly between 0 and 1.
type Feature struct {
	Name  string
	Value float64
	// Sign is 1 if it can only speak for the account, −1 if only against, and 0 if the fitting is to find out.
	Sign float64
}

// Features lists the properties that are not 0.
type Features []Feature

func (f *Features) add(name string, value, sign float64) {
	if value != 0 && !math.IsNaN(value) {
		*f = append(*f, Feature{name, value, sign})
	}
}

// For records a property that speaks for an account.
func (f *Features) For(name string, value float64) { f.add(name, value, 1) }

// Against records a property that speaks against it.
func (f *Features) Against(name string, value float64) { f.add(name, value, -1) }

// Either records a property that may speak either way.
func (f *Features) Either(name string, value float64) { f.add(name, value, 0) }

// Weights gives each feature its weight. One that is not listed counts for nothing.
type Weights map[string]float64

//go:embed weights.tsv
var table string

// Fitted holds the weights that the product uses.
var Fitted = func() Weights {
	w := Weights{}
	for line := range strings.Lines(table) {
		if weight, name, found := strings.Cut(strings.TrimRight(line, "\r\n"), "\t"); found {
			w[name], _ = strconv.ParseFloat(weight, 64)
		}
	}
	return w
}()

// Of returns the score of some features.
func (w Weights) Of(features Features) (score float64) {
	for _, f := range features {
		score += w[f.Name] * f.Value
	}
	return score
}

// Case holds the accounts of one model. Besides its causes there are always two:
// that there is no slip, and that there is one which was not found, whose score is 0.
type Case struct {
	NoSlip Features
	Causes []Cause
	Places []Place
}

// Cause is an edit that no trial refuted.
type Cause struct {
	Features Features
	// Agrees lists the causes that say the same but for a detail, itself among them.
	Agrees []int
	// Assertable is false for an edit that is not known to cure, or whose numbers may be ordinary data.
	Assertable bool
}

// Place is some rows or columns to look at.
type Place struct {
	Features Features
	// Causes lists the causes that edit most of it.
	Causes []int
}

// leastChance is the chance from which a cause is asserted. Of the causes that reach
// it on models that were left out of the fitting, more than four in five are right.
const leastChance = 0.6

// leastNoSlip is the chance from which a model is told as a shortage. That accuses nobody, so it takes less.
const leastNoSlip = 0.12

// Verdict is what some weights make of a case.
type Verdict struct {
	// Chances has one for each cause, and Order lists the causes, best first.
	Chances []float64
	Order   []int
	// Chance is that of the first, with those that agree with it.
	Chance float64
	// Likely says that the first is asserted, and NoSlip that there may well be no slip.
	Likely, NoSlip bool
}

// Judge weighs the causes of a case.
func (w Weights) Judge(c *Case) Verdict {
	scores := []float64{0, w.Of(c.NoSlip)}
	for _, cause := range c.Causes {
		scores = append(scores, w.Of(cause.Features))
	}
	chances := Softmax(scores)
	v := Verdict{Chances: chances[2:], Order: Descending(scores[2:]), NoSlip: chances[1] >= leastNoSlip}
	if len(v.Order) > 0 {
		first := c.Causes[v.Order[0]]
		v.Chance = v.chanceOf(first.Agrees)
		v.Likely = first.Assertable && v.Chance >= leastChance
		v.NoSlip = v.NoSlip && !v.Likely
	}
	return v
}

func (v Verdict) chanceOf(causes []int) (chance float64) {
	for _, at := range causes {
		chance += v.Chances[at]
	}
	return chance
}

// Of returns the features of a place, with the chance that a cause lies there.
func (v Verdict) Of(p Place) Features {
	features := slices.Clone(p.Features)
	features.For("place: the chance of the causes there", math.Sqrt(v.chanceOf(p.Causes)))
	return features
}

// Rank lists the places of a case, best first.
func (w Weights) Rank(c *Case, v Verdict) []int {
	scores := make([]float64, len(c.Places))
	for at, p := range c.Places {
		scores[at] = w.Of(v.Of(p))
	}
	return Descending(scores)
}

// Softmax turns scores into chances that add up to 1.
func Softmax(scores []float64) []float64 {
	chances, total, top := make([]float64, len(scores)), 0.0, slices.Max(scores)
	for at, score := range scores {
		chances[at] = math.Exp(score - top)
		total += chances[at]
	}
	for at := range chances {
		chances[at] /= total
	}
	return chances
}

// Descending lists the positions of some scores, the highest first.
func Descending(scores []float64) []int {
	order := make([]int, len(scores))
	for at := range order {
		order[at] = at
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(scores[b], scores[a]) })
	return order
}

// Record is a case with what each of its causes and places stands for. The fitting learns from it.
type Record[C, P any] struct {
	Case   Case
	Causes []C
	Places []P
}

type recordKey struct{}

// Into returns a context in which a search leaves its case in r.
func (r *Record[C, P]) Into(ctx context.Context) context.Context {
	return context.WithValue(ctx, recordKey{}, r)
}

// Wanted returns the record that a context asks for, or nil.
func Wanted[C, P any](ctx context.Context) *Record[C, P] {
	r, _ := ctx.Value(recordKey{}).(*Record[C, P])
	return r
}
