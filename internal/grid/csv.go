package grid

import (
	"regexp"
	"strconv"
	"strings"

	"infeas/internal/lists"
)

// CSV writes the plan's grids one under the other, and then those of the moves. It starts with
// a byte-order mark, without which Excel does not take a file for UTF-8.
func CSV(plan, moves []Grid) string {
	tables := lists.Map(plan, func(g Grid) string { return g.csv(g.Name) })
	for _, g := range moves {
		tables = append(tables, g.csv("moves of "+g.Name))
	}
	return "\ufeff" + strings.Join(tables, "\n")
}

func (g Grid) csv(title string) string {
	var out strings.Builder
	row := func(name string, cells []string) {
		out.WriteString(asText(name) + "," + strings.Join(cells, ",") + "\n")
	}
	row(title, lists.Map(g.Heads, func(h Head) string { return asText(h.Text) }))
	for _, line := range g.Lines {
		row(line.Text, lists.Map(line.Cells, func(c Cell) string {
			if c.Value == 0 || c.Chosen != nil {
				return asText(c.Text())
			}
			return strconv.FormatFloat(c.Value, 'g', 12, 64)
		}))
	}
	return out.String()
}

var (
	// unchanged is what a spreadsheet shows as it was written: a word, or a short whole number.
	unchanged = regexp.MustCompile(`^(\pL.*|0|[1-9]\d{0,8}|)$`)
	// dateOrTruth is the words that it converts all the same, such as mar1 and true.
	dateOrTruth = regexp.MustCompile(`(?i)^((jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(r?uary|ch|il|e|y|ust|t|t?ember|ober)?[-/., ]*\d[-/., \d]*|true|false)$`)
	// laterFormula starts a formula if the cell is split at another locale's separator.
	laterFormula = regexp.MustCompile(`([;|][ "]*)([-=+@])`)
)

// asText writes a name so that no spreadsheet takes it for a formula, a number or a date: behind an apostrophe if need be.
func asText(name string) string {
	if !unchanged.MatchString(name) || dateOrTruth.MatchString(name) {
		name = "'" + name
	}
	if name = laterFormula.ReplaceAllString(name, "$1'$2"); strings.ContainsAny(name, `,;|" `) {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}
