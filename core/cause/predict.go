package cause

import (
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"
)

// This file gives the probability of a number, knowing its siblings. A number
// is the same as one of them, next to one, near one, or far from all; how often
// each happens is measured on the siblings themselves, leaving one out at a time.

// likeness is how a number stands to its siblings.
type likeness int

const (
	same likeness = iota
	next
	near
	far
	likenesses
)

// tally counts numbers by their likeness.
type tally [likenesses]float64

// A number is next to a sibling within nextFactor of it, and near within
// nearFactor. Its density there is made of box kernels up to those widths.
const nextFactor, nearFactor = 1.3, 4

// keptDigits is the precision at which numbers are compared. It hides the rounding error of a product.
const keptDigits = 12

// tidy rounds a number to keptDigits significant digits.
func tidy(v float64) float64 {
	if v == math.Trunc(v) {
		return v + 0 // never −0
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', keptDigits-1, 64), 64)
	return rounded
}

// digits counts the significant digits of a finite number, up to keptDigits.
func digits(v float64) int {
	mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'e', keptDigits-1, 64), "e")
	return max(1, len(strings.TrimRight(mantissa, "0"))-1)
}

// ordinary reports whether a number has a size: it is neither zero nor infinite.
func ordinary(v float64) bool { return v != 0 && !math.IsInf(v, 0) }

// number is a value with the width, in decades, of the values that are written as it is.
type number struct {
	value, width float64
}

// newNumber weighs a value's digits: k of them have probability 1/k(k+1), so round numbers are
// likelier. Long numbers are mostly computed from short ones, so digits beyond a few add nothing.
func newNumber(v float64) number {
	if !ordinary(v) {
		return number{value: v}
	}
	const mostTelling = 5
	k := float64(min(digits(v), mostTelling))
	share := 1 / (k * (k + 1))
	if k == mostTelling {
		share = 1 / k
	}
	return number{tidy(v), share / (9 * math.Pow(10, k-1))}
}

// unrelated returns the probability of a number with no siblings. Its size has
// a Laplace distribution in decades, centred on 10.
func (n number) unrelated() float64 {
	const zeroOrAbsent, centre, spread = 0.2, 1, 2.0
	if !ordinary(n.value) {
		return zeroOrAbsent
	}
	decades := math.Abs(math.Log10(math.Abs(n.value)) - centre)
	return (1 - 2*zeroOrAbsent) / 2 * math.Exp(-decades/spread) / (2 * spread) * n.width
}

// sample is a sorted list of tidy numbers.
type sample []float64

func newSample(values []float64) sample {
	slices.Sort(values)
	return values
}

func (s sample) between(low, high float64) int {
	return sort.Search(len(s), func(k int) bool { return s[k] > high }) - sort.SearchFloat64s(s, low)
}

// siblings is a sample less one copy of own, the number that is being judged. Own is NaN if it is not in the sample.
type siblings struct {
	sample
	own float64
}

func (s siblings) size() int {
	if math.IsNaN(s.own) {
		return len(s.sample)
	}
	return len(s.sample) - 1
}

// within counts the siblings that differ from v by at most a factor.
func (s siblings) within(v, factor float64) int {
	low, high := min(v/factor, v*factor), max(v/factor, v*factor)
	if low <= s.own && s.own <= high {
		return s.between(low, high) - 1
	}
	return s.between(low, high)
}

func (s siblings) likeness(v float64) likeness {
	switch {
	case s.within(v, 1) > 0:
		return same
	case s.within(v, nextFactor) > 0:
		return next
	case s.within(v, nearFactor) > 0:
		return near
	default:
		return far
	}
}

// values lists the siblings in order.
func (s siblings) values() []float64 {
	if at, found := slices.BinarySearch(s.sample, s.own); found {
		return slices.Concat(s.sample[:at], s.sample[at+1:])
	}
	return s.sample
}

// tally counts how each number of the sample stands to the others.
func (s sample) tally() (t tally) {
	if len(s) < 2 {
		return t
	}
	for k, v := range s {
		if k > 0 && s[k-1] == v || k+1 < len(s) && s[k+1] == v {
			t[same]++
		} else {
			t[siblings{s, v}.likeness(v)]++
		}
	}
	return t
}

func (t tally) total() float64 { return t[same] + t[next] + t[near] + t[far] }

func (t *tally) add(other tally) {
	for l := range t {
		t[l] += other[l]
	}
}

// without takes out the count of the number that is being judged.
func (t tally) without(l likeness) tally {
	t[l] = max(0, t[l]-1)
	return t
}

// rates turns counts into probabilities, with prior rates that are worth some observations.
func (t tally) rates(prior tally, worth float64) tally {
	total := t.total() + worth
	for l := range t {
		t[l] = (t[l] + worth*prior[l]) / total
	}
	return t
}

// usualRates are the rates before anything has been counted.
var usualRates = tally{same: 0.4, next: 0.2, near: 0.25, far: 0.15}

// predictor gives the probability of a number from one list of siblings.
type predictor struct {
	siblings
	rates tally
	// wider gives the probability of a number that is far from these siblings; nil means [number.unrelated].
	wider *predictor
}

// newPredictor takes the tallies of the siblings' own list, and of all lists
// like it. Both still count the number that is being judged.
func newPredictor(s siblings, own, pooled tally, wider *predictor) *predictor {
	const pooledWorth = 4
	if !math.IsNaN(s.own) {
		l := s.likeness(s.own)
		own, pooled = own.without(l), pooled.without(l)
	}
	return &predictor{s, own.rates(pooled.rates(usualRates, 1), min(pooledWorth, 1+pooled.total())), wider}
}

func (p *predictor) probability(n number) float64 {
	if p == nil {
		return n.unrelated()
	}
	wider, size := p.wider.probability(n), float64(p.size())
	if size == 0 {
		return wider
	}
	// Of the numbers that are far, some are zero, some a few decades off, and some have the other sign.
	const zeroShare, looseFactor, looseShare, mirroredShare = 0.2, 100, 0.4, 0.1
	mirrored := number{-n.value, n.width}
	distant := (1-looseShare-mirroredShare)*wider + looseShare*p.around(n, looseFactor)/size
	if n.value == 0 {
		distant = max(distant, zeroShare)
	} else if n.width > 0 {
		distant += mirroredShare * (float64(p.within(mirrored.value, 1)) + p.around(mirrored, nextFactor, nearFactor)) / (2 * size)
	}
	nearby := p.rates[next]*p.around(n, nextFactor) + p.rates[near]*p.around(n, nearFactor/2, nearFactor)
	return (p.rates[same]*float64(p.within(n.value, 1))+nearby)/size + p.rates[far]*distant
}

// around sums, over the siblings, the probability of a number under box kernels of some widths.
func (s siblings) around(n number, factors ...float64) (sum float64) {
	if n.width == 0 {
		return 0
	}
	for _, factor := range factors {
		sum += float64(s.within(n.value, factor)) / (2 * math.Log10(factor))
	}
	return sum * n.width / float64(len(factors))
}

// anyCoefficient predicts a coefficient that has no siblings: most are ±1, and some convert a unit.
var anyCoefficient = func() *predictor {
	const onesForEachFactor = 4
	var values []float64
	for _, unit := range unitFactors {
		values = append(values, unit, -unit, tidy(1/unit), tidy(-1/unit))
		values = append(values, slices.Repeat([]float64{1, -1}, 2*onesForEachFactor)...)
	}
	return &predictor{siblings: siblings{newSample(values), math.NaN()}, rates: tally{same: 0.5, near: 0.25, far: 0.25}}
}()
