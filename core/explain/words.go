package explain

import (
	"math"
	"strconv"
	"strings"

	"infeas/core/model"
	"infeas/internal/text"
)

// computedDigits is the precision of a figure that is not in the model itself.
const computedDigits = 6

func isEmpty(phrase string) bool { return phrase == "" }

func choose(first bool, a, b string) string {
	if first {
		return a
	}
	return b
}

// list joins items as "a, b and c".
func list(items []string) string {
	if len(items) <= 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// shortList is list, with those past the first few only counted.
func shortList(items []string, most int) string {
	if len(items) <= most+1 {
		return list(items)
	}
	return strings.Join(items[:most], ", ") + " and " + text.Count(len(items)-most) + " more"
}

// between writes "20 to 60", or one number if the two look the same.
func between(low, high float64) string {
	if from, to := text.Number(low), text.Number(high); from != to {
		return from + " to " + to
	}
	return text.Number(low)
}

// near writes a computed number to at least so many digits, and to enough that
// its distance from another number shows to within one part in a hundred.
func near(v, other float64, digits int) string {
	return text.Digits(v, digitsFor(v, other, digits))
}

func digitsFor(v, other float64, digits int) int {
	const mostDigits = 16
	if v == other || v == 0 {
		return digits
	}
	needed := 3 + math.Floor(math.Log10(math.Abs(v))) - math.Floor(math.Log10(math.Abs(v-other)))
	return int(min(max(needed, float64(digits)), mostDigits))
}

// outward writes the new bound of a member, rounded away from the old so that it works when typed in.
func outward(side model.Side, bound, old float64) string {
	digits := digitsFor(bound, old, computedDigits)
	shown := text.Digits(bound, digits)
	rounded, err := strconv.ParseFloat(shown, 64)
	if err != nil || tightness(side, rounded-bound) <= 1e-15*math.Abs(bound) {
		return shown
	}
	unit := math.Pow(10, math.Floor(math.Log10(math.Abs(bound)))-float64(digits-1))
	if !strings.Contains(shown, "e") {
		unit = min(unit, 1)
	}
	return text.Digits(rounded-tightness(side, unit), digits)
}

// tally counts members by what they are: "93 rows and 20 bounds".
func tally(members []model.Member) string {
	var counts [5]int
	rows := map[int]bool{}
	for _, k := range members {
		switch {
		case k.Kind == model.KindRow:
			rows[k.Index] = true
			counts[0] = len(rows)
		case k.Side.IsBound():
			counts[1]++
		default:
			counts[k.Side]++
		}
	}
	var items []string
	for at, noun := range [...]string{"row", "bound", model.Integer: "integer column", model.Semicontinuous: "semi-continuous column", model.Ordered: "ordered set"} {
		if counts[at] > 0 {
			items = append(items, text.Counted(counts[at], noun))
		}
	}
	return list(items)
}
