package text

import (
	"math"
	"strconv"
	"strings"
)

// shownDigits is how many significant digits Number keeps of a long fraction.
const shownDigits = 6

// Number returns a short form of v for people to read: 157.5, 0.833333, 1e-09, ∞.
// A number that is exact in ten digits keeps them all, so 1.0000004 is not shown as 1.
// So does one that would otherwise pass for a round number, such as 26.99999769.
func Number(v float64) string {
	const roundDigits = 3
	long, short := Digits(v, 10), Digits(v, shownDigits)
	if long == Digits(v, 14) || parsed(short) == parsed(strconv.FormatFloat(v, 'g', roundDigits, 64)) {
		return long
	}
	return short
}

// Digits returns v to so many significant digits, and never rounds the whole
// part of a number that it writes without an exponent.
func Digits(v float64, digits int) string {
	size := math.Abs(v)
	switch {
	case v == 0:
		return "0"
	case math.IsInf(v, 1):
		return "∞"
	case math.IsInf(v, -1):
		return "-∞"
	case math.IsNaN(v), size < 1e-4, size >= 1e12:
		return strconv.FormatFloat(v, 'g', digits, 64)
	}
	decimals := max(0, digits-1-int(math.Floor(math.Log10(size))))
	plain := strconv.FormatFloat(v, 'f', decimals, 64)
	if decimals > 0 {
		plain = strings.TrimSuffix(strings.TrimRight(plain, "0"), ".")
	}
	return plain
}

// Range writes "20 to 60", or one number if the two look the same.
func Range(low, high float64) string {
	if from, to := Number(low), Number(high); from != to {
		return from + " to " + to
	}
	return Number(low)
}

// Near writes v to at least so many digits, and to enough that its distance
// from another number shows to within one part in a hundred.
func Near(v, other float64, digits int) string { return Digits(v, digitsApart(v, other, digits)) }

// exactDigits is the precision at which every number reads back as itself.
const exactDigits = 17

func digitsApart(v, other float64, digits int) int {
	if v == other || v == 0 || math.IsInf(v-other, 0) {
		return digits
	}
	needed := 3 + math.Floor(math.Log10(math.Abs(v))) - math.Floor(math.Log10(math.Abs(v-other)))
	return int(min(max(needed, float64(digits)), exactDigits))
}

// Move writes the two ends of a bound's move. The new end is rounded away from
// the old, so that it works when typed in. The old end keeps the digits that
// show which way the bound goes.
func Move(old, bound float64) (from, to string) {
	if from = Number(old); parsed(from) != old {
		from = Near(old, bound, shownDigits)
	}
	if to = Number(bound); parsed(to) == bound && len(strings.Trim(to, "-0.")) <= shownDigits+2 || math.IsInf(bound, 0) {
		return from, to
	}
	away := math.Copysign(1, bound-old)
	for digits := digitsApart(bound, old, shownDigits); digits < exactDigits-1; digits++ {
		if to = Digits(bound, digits); away*(parsed(to)-bound) >= 0 {
			return from, to
		}
		unit := math.Pow(10, math.Floor(math.Log10(math.Abs(bound)))-float64(digits-1))
		if !strings.Contains(to, "e") {
			unit = min(unit, 1)
		}
		if to = Digits(parsed(to)+away*unit, digits); away*(parsed(to)-bound) >= 0 {
			return from, to
		}
	}
	return from, strconv.FormatFloat(bound, 'g', -1, 64)
}

// parsed returns the number that a text reads back as, or NaN.
func parsed(shown string) float64 {
	v, err := strconv.ParseFloat(shown, 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

// Signed is [Digits] with a plus sign on what is positive.
func Signed(v float64, digits int) string {
	if v > 0 {
		return "+" + Digits(v, digits)
	}
	return Digits(v, digits)
}
