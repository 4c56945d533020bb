// Package cuts finds inequalities that every integer point meets and a given
// fractional point does not.
//
// Each row i is read as the equation aᵢx − rᵢ = 0, with its level rᵢ a bounded
// variable. Any sum of such equations is valid whatever its multipliers, so an
// inaccurate tableau can weaken a cut but cannot make it wrong. The sum is then
// put through mixed-integer rounding or, as a knapsack, gives a lifted cover.
// Gomory, aggregated and zero-half cuts differ only in the sum that they take.
// Clique cuts and tightened coefficients come straight from the rows.
package cuts

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/mip/internal/sparse"
	"infeas/core/model"
	"infeas/internal/lists"
)

const (
	// mostParallel is the greatest cosine between two cuts of one round.
	mostParallel = 0.9
)

// System is the rows and bounds that hold everywhere, and the point to cut off.
type System struct {
	// Rows lists the model's rows, which number ModelRows, and then earlier cuts.
	Rows         []model.Row
	ModelRows    int
	Lower, Upper []float64
	Integer      []bool
	X            []float64
}

// Cut is the inequality Terms ≤ Limit.
type Cut struct {
	Terms []model.Term
	Limit float64
	// Premises names the sides, bounds and integralities of the system that the cut follows from.
	Premises []model.Member
	// Efficacy is the distance from the point to the cut.
	Efficacy float64
	// Clique marks a cut that says that at most one of some literals holds.
	Clique bool
}

// Finish scales the cut, trades its tiny coefficients for bounds, and reports
// whether it is safe and cuts the point off.
func (s *System) Finish(c *Cut) bool {
	largest, scale := numeric.LargestCoef(c.Terms), 1.0
	if largest > 0 {
		scale = math.Exp2(-math.Round(math.Log2(largest)))
	}
	kept := c.Terms[:0]
	for _, t := range c.Terms {
		if math.Abs(t.Coef) < numeric.CutLeastCoefficientShare*largest {
			side, bound := model.Lower, s.Lower[t.Col]
			if t.Coef < 0 {
				side, bound = model.Upper, s.Upper[t.Col]
			}
			c.Limit += numeric.CutPaddingShare*math.Abs(t.Coef*bound) - t.Coef*bound
			c.Premises = append(c.Premises, model.ColumnMember(t.Col, side))
			continue
		}
		t.Coef *= scale
		kept = append(kept, t)
	}
	c.Terms, c.Limit = kept, c.Limit*scale
	return c.Separates(s.X)
}

// Separates sets the efficacy of the cut at x, and reports whether it is enough.
func (c *Cut) Separates(x []float64) bool {
	excess := shape.Affine{Terms: c.Terms, Constant: -c.Limit}.At(x)
	if c.Efficacy = 0; excess > 0 {
		c.Efficacy = excess / max(norm(c.Terms), 0.5)
	}
	return c.Efficacy > numeric.CutLeastEfficacy
}

// Select returns the places of at most limit cuts, with about so many terms in
// all: those that are deep, short, and not nearly parallel.
func Select(found []Cut, columns, limit, mostTerms int) []int {
	order := lists.Places(len(found))
	merit := func(k int) float64 {
		return found[k].Efficacy / math.Sqrt(float64(len(found[k].Terms)+10))
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(merit(b), merit(a)) })
	// entries lists, by column, the chosen cuts at unit length; Col holds the rank of the cut.
	entries, cosines := make([][]model.Term, columns), sparse.New(limit)
	var chosen []int
	for _, k := range order {
		if len(chosen) == limit || mostTerms <= 0 {
			break
		}
		terms := found[k].Terms
		length, parallel := norm(terms), false
		cosines.Clear()
		for _, t := range terms {
			cosines.AddTerms(entries[t.Col], t.Coef/length)
		}
		for _, cosine := range cosines.All() {
			parallel = parallel || cosine > mostParallel
		}
		if parallel {
			continue
		}
		for _, t := range terms {
			entries[t.Col] = append(entries[t.Col], model.Term{Col: len(chosen), Coef: t.Coef / length})
		}
		chosen, mostTerms = append(chosen, k), mostTerms-len(terms)
	}
	return chosen
}

func norm(terms []model.Term) float64 {
	return math.Sqrt(lists.Sum(terms, func(t model.Term) float64 { return t.Coef * t.Coef }))
}
