package explain

import (
	"slices"
	"strings"

	"infeas/core/internal/phrase"
	"infeas/core/model"
	"infeas/internal/text"
)

// computedDigits is the precision of a figure that is not in the model itself.
const computedDigits = 6

func isEmpty(s string) bool { return s == "" }

var choose = phrase.Choose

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
	return text.List(items, "and")
}

// asPhrase joins the parts that are not empty with blanks.
func asPhrase(parts ...string) string { return strings.Join(slices.DeleteFunc(parts, isEmpty), " ") }

// commas joins the parts that are not empty with commas.
func commas(parts ...string) string { return strings.Join(slices.DeleteFunc(parts, isEmpty), ", ") }

func percent(share float64) string { return text.Digits(100*share, 2) + "%" }

func bracketed(note string) string { return choose(note == "", "", "("+note+")") }

// lowerArticle lets a clause that starts with "The" stand inside a sentence. Names keep their case.
func lowerArticle(clause string) string {
	if rest, found := strings.CutPrefix(clause, "The "); found {
		return "the " + rest
	}
	return clause
}
