package explain

import (
	"strconv"
	"strings"

	"infeas/core/model"
	"infeas/internal/text"
)

// count writes a whole number with commas between its thousands.
func count(n int) string {
	digits := strconv.Itoa(n)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// counted writes "1 row" or "3 rows".
func counted(n int, noun string) string {
	return count(n) + " " + choose(n == 1, noun, noun+"s")
}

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
	return strings.Join(items[:most], ", ") + " and " + count(len(items)-most) + " more"
}

// between writes "20 to 60", or one number if the two look the same.
func between(low, high float64) string {
	if from, to := text.Number(low), text.Number(high); from != to {
		return from + " to " + to
	}
	return text.Number(low)
}

// apart writes a computed number with enough digits to tell it from another.
func apart(v, from float64) string {
	shown := text.Number(v)
	for digits := 7; digits <= 17 && (shown == text.Number(from) || shown == text.Digits(from, digits-1)); digits++ {
		shown = text.Digits(v, digits)
	}
	return shown
}

// tally counts members by what they are: "93 rows and 20 bounds".
func tally(members []model.Member) string {
	var counts [5]int
	for _, k := range members {
		switch {
		case k.Kind == model.KindRow:
			counts[0]++
		case k.Side.IsBound():
			counts[1]++
		default:
			counts[k.Side]++
		}
	}
	var items []string
	for at, noun := range [...]string{"row", "bound", model.Integer: "integer column", model.Semicontinuous: "semi-continuous column", model.Ordered: "ordered set"} {
		if counts[at] > 0 {
			items = append(items, counted(counts[at], noun))
		}
	}
	return list(items)
}
