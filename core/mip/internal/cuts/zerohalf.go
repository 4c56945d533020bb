package cuts

import (
	"cmp"
	"iter"
	"math"
	"math/bits"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/lists"
)

// mostParityRows limits the dense matrix that is eliminated.
const mostParityRows = 1500

// bitset is a vector mod 2.
type bitset []uint64

func newBitset(length int) bitset { return make(bitset, (length+63)/64) }

func (b bitset) has(k int) bool { return b[k/64]>>(k%64)&1 != 0 }
func (b bitset) flip(k int)     { b[k/64] ^= 1 << (k % 64) }

func (b bitset) add(other bitset) {
	for w, word := range other {
		b[w] ^= word
	}
}

func (b bitset) ones() iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range b {
			for ; word != 0; word &= word - 1 {
				if !yield(64*w + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// paritySum is a sum of rows of whole numbers, mod 2, with every variable
// measured from its nearer bound. Columns at a bound are left out.
type paritySum struct {
	oddColumns, rows bitset
	oddLimit         bool
	slack            float64
}

// ZeroHalf finds sums of rows of whole numbers whose coefficients are even and
// whose limit is odd; half of such a sum can be rounded down. The point misses
// that cut by (1 − slacks − distances of the odd columns)/2, so Gaussian
// elimination mod 2 removes the farthest columns first. It stops at the given Work.
func (s *Separator) ZeroHalf(mostWork int64) {
	columns := lists.Where(len(s.X), func(j int) bool { return s.Integer[j] && s.variables[j].distance() > numeric.CutAtBound })
	distance := func(j int) float64 { return min(s.variables[j].distance(), 1) }
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(distance(b), distance(a)) })
	rows, sums := s.paritySums(columns)
	violated := func(sum *paritySum) bool {
		total := sum.slack
		for k := range sum.oddColumns.ones() {
			if total += distance(columns[k]); total >= 1 {
				break
			}
		}
		return sum.oddLimit && total < 1-100*numeric.CutLeastEfficacy
	}
	for k := 0; k < len(columns) && s.Work < mostWork; k++ {
		s.Work += int64(len(sums))
		at := slices.IndexFunc(sums, func(sum *paritySum) bool { return sum.slack == 0 && sum.oddColumns.has(k) })
		if at < 0 {
			continue
		}
		pivot := sums[at]
		sums = slices.DeleteFunc(sums, func(sum *paritySum) bool {
			if sum == pivot || !sum.oddColumns.has(k) {
				return sum == pivot
			}
			sum.oddColumns.add(pivot.oddColumns)
			sum.rows.add(pivot.rows)
			sum.oddLimit = sum.oddLimit != pivot.oddLimit
			s.Work += int64(len(sum.oddColumns) + len(sum.rows))
			return violated(sum) && s.halve(rows, sum)
		})
	}
}

// paritySums returns the rows of whole numbers that are nearly tight, and each of them mod 2.
func (s *Separator) paritySums(columns []int) (rows []int, sums []*paritySum) {
	place := make([]int, len(s.X))
	for k, j := range columns {
		place[j] = k + 1
	}
	offBound := func(t model.Term) bool { return place[t.Col] > 0 }
	rows = lists.Where(len(s.Rows), func(i int) bool {
		return s.level(i).integer && s.level(i).distance() < 0.5 && slices.ContainsFunc(s.Rows[i].Terms, offBound)
	})
	rows = rows[:min(len(rows), mostParityRows)]
	for k, i := range rows {
		sum := &paritySum{oddColumns: newBitset(len(columns)), rows: newBitset(len(rows))}
		sum.rows.flip(k)
		if slack := s.level(i).distance(); slack > numeric.CutAtBound {
			sum.slack = slack
		}
		limit := s.level(i).nearerBound()
		for _, t := range s.Rows[i].Terms {
			if limit -= t.Coef * s.variables[t.Col].nearerBound(); place[t.Col] > 0 && isOdd(t.Coef) {
				sum.oddColumns.flip(place[t.Col] - 1)
			}
		}
		sum.oddLimit = isOdd(limit)
		sums = append(sums, sum)
		s.Work += int64(len(s.Rows[i].Terms) + len(sum.rows))
	}
	return rows, sums
}

// nearerBound returns 0 if there is none.
func (v *variable) nearerBound() float64 {
	switch distances := v.distances(); {
	case distances[model.Upper] < distances[model.Lower]:
		return v.upper
	case v.lower == -model.Inf:
		return 0
	default:
		return v.lower
	}
}

func isOdd(v float64) bool { return !numeric.IsWhole(v / 2) }

// halve rounds half the sum of the rows, each signed so that its tight side is an upper one.
func (s *Separator) halve(rows []int, sum *paritySum) bool {
	s.sum.Clear()
	for k := range sum.rows.ones() {
		distances := s.level(rows[k]).distances()
		s.addRow(s.sum, rows[k], math.Copysign(1, distances[model.Lower]-distances[model.Upper]))
	}
	return s.load(s.sum) && s.depth(2) > 0 && s.keep(s.round(2))
}
