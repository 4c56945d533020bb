package mip

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/mip/internal/domain"
	"infeas/core/mip/internal/lattice"
	"infeas/core/model"
)

// window is a sum of terms that two sides of rows, perhaps of the same row, hold between two limits.
type window struct {
	terms  []model.Term
	limits [2]float64
	sides  [2]model.Member
}

// windows returns the sums that the rows limit on both sides. Rows with the same terms, or their negatives, count as one.
func windows(m *model.Model) []*window {
	var found []*window
	type key struct {
		first, length int
		sum           float64
	}
	alike := map[key][]*window{}
	for i := range m.Rows {
		row := &m.Rows[i]
		if !row.Linear() || len(row.Terms) < 3 {
			continue
		}
		terms := slices.SortedFunc(slices.Values(row.Terms), func(a, b model.Term) int { return a.Col - b.Col })
		sign, k := math.Copysign(1, terms[0].Coef), key{first: terms[0].Col, length: len(terms)}
		for place := range terms {
			terms[place].Coef *= sign
			k.sum += terms[place].Coef * float64(terms[place].Col+1) * float64(terms[place].Col+1)
		}
		at := slices.IndexFunc(alike[k], func(w *window) bool { return slices.Equal(w.terms, terms) })
		if at < 0 {
			w := &window{terms: terms, limits: [2]float64{-model.Inf, model.Inf}}
			at, alike[k], found = len(alike[k]), append(alike[k], w), append(found, w)
		}
		alike[k][at].narrow(model.RowMember(i, model.Lower), sign, row.Lower)
		alike[k][at].narrow(model.RowMember(i, model.Upper), sign, row.Upper)
	}
	return slices.DeleteFunc(found, func(w *window) bool { return w.limits[1]-w.limits[0] == model.Inf })
}

// narrow takes in a side of a row whose terms are sign times the window's.
func (w *window) narrow(k model.Member, sign, bound float64) {
	side := numeric.SideOf(sign * numeric.Direction(k.Side))
	if numeric.Direction(side)*(sign*bound-w.limits[side]) > 0 {
		w.limits[side], w.sides[side] = sign*bound, k
	}
}

// solveKnapsacks decides by dynamic programming whether the integers of each
// narrow window can reach it. The relaxation of such a row is of no help.
func (a *arithmetic) solveKnapsacks() {
	budget := a.work() + numeric.TreeExactWork
	for _, w := range windows(a.linear) {
		if a.over() || a.work() > budget {
			return
		}
		// A proof that does without the upper bounds names fewer members.
		k := a.knapsackOf(w, false)
		if k != nil && a.reach(k) {
			k = a.knapsackOf(w, true)
			if k != nil && a.reach(k) && a.anyPoint && 2*len(w.terms) > len(a.relaxation.x) {
				a.finisher.complete(k.point)
			}
		}
	}
}

// knapsack is a window in whole numbers, each measured from its least term.
type knapsack struct {
	items     []lattice.Item
	vars      []domain.Var
	low, high int
	// point starts with each integer at its least term.
	point []float64
	// truncated says that a bound was assumed, so that failure proves nothing.
	truncated bool
	premises  []model.Member
	bounds    []domain.Var
}

// knapsackOf returns nil if the window is too wide to miss, or too far to reach within the budget.
func (a *arithmetic) knapsackOf(w *window, capped bool) *knapsack {
	const assumedRange = 8
	whole := slices.DeleteFunc(slices.Clone(w.terms), func(t model.Term) bool { return !a.linear.Columns[t.Col].Integer })
	step := lattice.Step(whole)
	k := &knapsack{point: slices.Clone(a.relaxation.x), premises: slices.Clone(w.sides[:])}
	low, high, size, heaviest := w.limits[0], w.limits[1], math.Abs(w.limits[0])+math.Abs(w.limits[1]), 0.0
	for _, t := range domain.TermsOf(w.terms, 1) {
		least, most := a.domain.Low(t.Var), -a.domain.Low(t.Var.Opposite())
		k.bounds = append(k.bounds, t.Var)
		if !a.linear.Columns[t.Var.Col()].Integer {
			low, high, k.bounds = low-t.Weight*most, high-t.Weight*least, append(k.bounds, t.Var.Opposite())
			continue
		}
		if least == -model.Inf {
			least, k.truncated = min(most, 0)-assumedRange, true
		}
		item := lattice.Item{Weight: int(math.Round(t.Weight / step)), Count: math.MaxInt}
		if capped && most-least < math.MaxInt32 {
			item.Count, k.bounds = int(most-least), append(k.bounds, t.Var.Opposite())
		}
		k.items, k.vars, k.point[t.Var.Col()] = append(k.items, item), append(k.vars, t.Var), t.Var.Sign()*least
		k.premises = append(k.premises, model.ColumnMember(t.Var.Col(), model.Integer))
		low, high, size, heaviest = low-t.Weight*least, high-t.Weight*least, size+math.Abs(t.Weight*least), max(heaviest, t.Weight)
	}
	margin := a.tolerance()*(1+float64(len(w.terms)-len(whole))) + numeric.PaddingShare*size
	if step == 0 || heaviest == step || !(high-low < heaviest) || lattice.SubsetSumWork(len(k.items), high/step) > numeric.TreeExactWork {
		return nil
	}
	k.low, k.high = int(math.Ceil((low-margin)/step)), int(math.Floor((high+margin)/step))
	return k
}

// reach reports whether the window can be reached, and moves its point there. If not, it may close the root.
func (a *arithmetic) reach(k *knapsack) bool {
	counts, work := lattice.SubsetSum(k.items, k.low, k.high)
	if a.outsideWork += work; counts == nil && !k.truncated {
		a.tree.close(a.tree.root, domain.Conflict{Support: a.domain.Justify(k.bounds, a.domain.Support(k.premises...))})
	}
	for place, count := range counts {
		k.point[k.vars[place].Col()] += k.vars[place].Sign() * float64(count)
	}
	return counts != nil
}
