package workspace

import (
	"cmp"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"infeas/core/model"
	"infeas/internal/lists"
)

// tableRow is a row of an exported table, with its cells in the order of tableHeader.
type tableRow [6]string

var tableHeader = tableRow{"name", "lower", "upper", "priority", "cap", "group"}

// WriteWeights writes the settings of every bound that a repair could move, as
// CSV that [Workspace.ReadWeights] reads back the same. Each name starts with
// row: or col:, so a spreadsheet never takes one for a formula, number or date.
func (w *Workspace) WriteWeights(out io.Writer) error {
	rows := w.memberRows(func(k model.Member) (all settings) {
		for s := range settingCount {
			if number := w.setting(s, slotOf(w.original, k)); number != defaults[s] || s == Weight && w.Model().Relaxable(k) {
				*all.of(s) = s.spell(value{number: number})
			}
		}
		return all
	})
	return writeTable(out, tableHeader, append(w.groupRows(), rows...))
}

// WriteRules writes the groups, the rules and then the bounds that have settings of their own, as
// CSV that [Workspace.ReadWeights] reads back the same. A rule that matches nothing becomes a note.
func (w *Workspace) WriteRules(out io.Writer) error {
	rows := w.groupRows()
	for _, r := range w.mode.policy.rules {
		switch {
		case r.Preset != "":
			rows = append(rows, tableRow{presetPrefix + r.Preset, "on", "on"})
		case len(w.reached(r.Select)) == 0:
			rows = append(rows, tableRow{"# matches nothing: " + r.String()})
		default:
			rows = append(rows, lists.Map(w.asText(r.Select), r.row)...)
		}
	}
	rows, header := append(rows, w.memberRows(func(k model.Member) settings { return w.ownSettings(slotOf(w.original, k)) })...), tableHeader
	if lists.Every(rows, func(row tableRow) bool { return row[1] == row[2] }) {
		header[1], header[2] = "weight", ""
	}
	return writeTable(out, header, rows)
}

func (w *Workspace) groupRows() (rows []tableRow) {
	for _, g := range w.Groups() {
		for _, selector := range lists.Flat(g.Selectors, w.asText) {
			rows = append(rows, tableRow{0: selector, 5: groupPrefix + g.Name})
		}
	}
	return rows
}

// asText returns selectors that together match what one does, and that no spreadsheet takes for a formula, number or date.
func (w *Workspace) asText(selector string) []string {
	spellings := []string{"row:" + selector, "col:" + selector}
	if strings.IndexFunc(selector, func(r rune) bool { return unicode.IsLetter(r) || r == '*' }) == 0 {
		spellings = []string{selector}
	}
	return lists.Keep(spellings, func(spelling string) bool { return len(w.reached(spelling)) > 0 })
}

// memberRows returns a row for each row or column with settings. Sides that differ in priority or cap have a row each.
func (w *Workspace) memberRows(settingsOf func(model.Member) settings) (rows []tableRow) {
	for lower := range w.sides() {
		if lower.Side != model.Lower {
			continue
		}
		low, high := settingsOf(lower), settingsOf(model.Member{Kind: lower.Kind, Index: lower.Index, Side: model.Upper})
		if low == (settings{}) && high == low {
			continue
		}
		name := w.selectorOf(lower)
		parts := []tableRow{low.row(name), {}}
		if low.Cap != high.Cap || low.Priority != high.Priority {
			parts = []tableRow{low.row(name + "@lower"), high.row(name + "@upper")}
		} else {
			parts[0][2] = high.row(name)[2]
		}
		rows = append(rows, lists.Keep(parts, func(row tableRow) bool { return cmp.Or(row[1:]...) != "" })...)
	}
	return rows
}

// thousands matches a number whose point could be taken to group thousands.
var thousands = regexp.MustCompile(`^\*?[1-9]\d{0,2}\.\d{3}\b`)

// row spells settings as cells. A cap gets a unit in words, so that a spreadsheet keeps it as it is.
func (all settings) row(name string) tableRow {
	weight, limit := string(all.Weight), thousands.ReplaceAllString(string(all.Cap), "${0}0")
	if strings.HasPrefix(weight, "*") {
		weight = thousands.ReplaceAllString(weight, "${0}0")
	}
	if strings.HasSuffix(limit, "%") {
		limit += " of bound"
	} else if limit != "" && limit != "inf" {
		limit += " units"
	}
	return tableRow{name, weight, weight, string(all.Priority), limit}
}

// writeTable writes the columns that have a title: those of the weights always, and the others if they are used.
func writeTable(out io.Writer, header tableRow, rows []tableRow) error {
	columns := lists.Where(len(header), func(column int) bool {
		return header[column] != "" && (column < 3 || slices.ContainsFunc(rows, func(row tableRow) bool { return row[column] != "" }))
	})
	var table strings.Builder
	for _, row := range append([]tableRow{header}, rows...) {
		table.WriteString(strings.Join(lists.Map(lists.Pick(row[:], columns), quoteCell), ",") + "\n")
	}
	mark := ""
	if strings.ContainsFunc(table.String(), func(r rune) bool { return r > '~' }) {
		mark = "\ufeff" // Excel takes a file for UTF-8 only if it has one
	}
	_, err := io.WriteString(out, mark+table.String())
	return err
}

// quoteCell quotes a cell that any locale's separator would split, since the
// part after the split could start a formula.
func quoteCell(cell string) string {
	if !strings.ContainsAny(cell, ",;\t| \"\r\n") {
		return cell
	}
	return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
}
