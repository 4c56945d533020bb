package labels

import (
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"infeas/core/internal/spreadsheet"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// Read is [New] with a table from the file's names to the user's own. Errors and
// warnings start with file, and a line where there is one.
//
// The table has a name of the model and the user's name on each line. Its
// separator and columns are told from the content, so it needs no header, and
// titles may stand above it. A name may have row: or col: before it.
func Read(m *model.Model, table io.Reader, file string) (l *Labels, warnings []string, err error) {
	content, err := spreadsheet.ReadText(table)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", file, err)
	} else if spreadsheet.IsWorkbook(content) {
		return nil, nil, fmt.Errorf("%s: this is a workbook; save the sheet as CSV", file)
	}
	names := namesOf(m)
	owners := ownersOf(names)
	s, found := chooseSheet(content, owners)
	if !found {
		return nil, nil, fmt.Errorf("%s: no line pairs a name of the model%s with another name", file, example(m))
	}
	if warnings, err = s.rename(&names, owners); err != nil {
		return nil, nil, fmt.Errorf("%s:%w", file, err)
	}
	return learn(m, names), lists.Map(warnings, func(warning string) string { return file + ":" + warning }), nil
}

func example(m *model.Model) string {
	if len(m.Rows) == 0 {
		return ""
	}
	return fmt.Sprintf(", such as %q,", m.Rows[0].Name)
}

// owners lists what each name stands for, with and without the writer's wrapping.
type owners map[string][]model.Member

func ownersOf(names [kinds][]string) owners {
	o := owners{}
	for kind, list := range names {
		for index, name := range list {
			name = norm.NFC.String(name)
			for _, form := range slices.Compact([]string{name, unwrap(name)}) {
				o[form] = append(o[form], model.Member{Kind: model.Kind(kind), Index: index})
			}
		}
	}
	return o
}

func (o owners) of(cell string) []model.Member {
	if found := o[cell]; found != nil {
		return found
	}
	prefix, name, _ := strings.Cut(cell, ":")
	kind, known := kindPrefixes[strings.ToLower(prefix)]
	return slices.DeleteFunc(slices.Clone(o[name]), func(k model.Member) bool { return !known || k.Kind != kind })
}

var kindPrefixes = map[string]model.Kind{"row": model.KindRow, "col": model.KindColumn, "column": model.KindColumn, "set": model.KindSet}

// sheet is a table with the columns that hold the file's names and the user's.
type sheet struct {
	records  []spreadsheet.Row
	from, to int
	// pairs counts the records that pair a name of the model with another.
	pairs int
}

// chooseSheet reads the table with each separator, and keeps the reading that pairs most names.
func chooseSheet(content string, o owners) (best sheet, found bool) {
	for _, separator := range "\t;,| " {
		if !strings.ContainsRune(content, separator) {
			continue
		}
		if s := newSheet(readRecords(content, separator), o); s.pairs > best.pairs {
			best = s
		}
	}
	return best, best.pairs > 0
}

// readRecords reads each line by itself, so that a stray quote cannot swallow the rest.
func readRecords(content string, separator rune) []spreadsheet.Row {
	var records []spreadsheet.Row
	number := 0
	for line := range strings.Lines(norm.NFC.String(content)) {
		number++
		cells := strings.Split(line, string(separator))
		if strings.Contains(line, `"`) {
			reader := csv.NewReader(strings.NewReader(line))
			reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = separator, true, separator != '\t'
			if quoted, err := reader.Read(); err == nil {
				cells = quoted
			}
		}
		if cells = tidyCells(cells, separator); slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
			records = append(records, spreadsheet.Row{Line: number, Cells: cells})
		}
	}
	return records
}

// tidyCells trims cells, and joins again a name that was split within its brackets.
func tidyCells(cells []string, separator rune) []string {
	var tidy []string
	open := false
	for _, cell := range cells {
		switch {
		case open:
			tidy[len(tidy)-1] += string(separator) + cell
		case cell == "" && separator == ' ':
			continue
		default:
			tidy = append(tidy, cell)
		}
		last := tidy[len(tidy)-1]
		open = strings.Count(last, "[")+strings.Count(last, "(") > strings.Count(last, "]")+strings.Count(last, ")")
	}
	return lists.Map(tidy, strings.TrimSpace)
}

// newSheet takes the file's names from the column that has most of them, and the
// user's from the other column with most distinct values that are not numbers.
func newSheet(records []spreadsheet.Row, o owners) sheet {
	s := sheet{records: records}
	known := map[int]int{}
	for _, r := range records {
		for column, cell := range r.Cells {
			if len(o.of(cell)) > 0 {
				known[column]++
			}
		}
	}
	s.from = mostCounted(known)
	type entry struct {
		column int
		cell   string
	}
	seen, distinct := map[entry]bool{}, map[int]int{}
	for _, r := range records {
		for column, cell := range r.Cells {
			if column != s.from && cell != "" && !isNumber(cell) && !seen[entry{column, cell}] && len(o.of(r.Cell(s.from))) > 0 {
				seen[entry{column, cell}] = true
				distinct[column]++
			}
		}
	}
	if s.to = mostCounted(distinct); len(distinct) == 0 {
		return s
	}
	s.pairs = lists.Count(records, func(r spreadsheet.Row) bool { return r.Cell(s.to) != "" && len(o.of(r.Cell(s.from))) > 0 })
	return s
}

// mostCounted returns the first column with the greatest count.
func mostCounted(counts map[int]int) (best int) {
	for _, column := range slices.Sorted(maps.Keys(counts)) {
		if counts[column] > counts[best] {
			best = column
		}
	}
	return best
}

// rename puts the user's names in place of the file's.
func (s sheet) rename(names *[kinds][]string, o owners) (warnings []string, err error) {
	given := map[model.Member]spreadsheet.Row{}
	var unknown []spreadsheet.Row
	for _, r := range s.records {
		members, name := o.of(r.Cell(s.from)), r.Cell(s.to)
		if len(members) == 0 && len(given) > 0 && name != "" && !strings.HasPrefix(r.Cells[0], "#") {
			unknown = append(unknown, r)
		}
		for _, k := range members {
			earlier, twice := given[k]
			switch {
			case name == "":
			case twice && earlier.Cell(s.to) != name:
				return nil, fmt.Errorf("%d: %q is called %q here and %q on line %d; if one is a row and one a column, write row: or col: before it",
					r.Line, r.Cell(s.from), name, earlier.Cell(s.to), earlier.Line)
			case !twice:
				given[k], names[k.Kind][k.Index] = r, keepingSide(names[k.Kind][k.Index], name)
			}
		}
	}
	if len(unknown) > 0 {
		warnings = append(warnings, fmt.Sprintf("%d: %q is not in the model (%s in all)", unknown[0].Line, unknown[0].Cell(s.from), text.Counted(len(unknown), "such line")))
	}
	if all := len(names[model.KindRow]) + len(names[model.KindColumn]); len(given) < all {
		warnings = append(warnings, fmt.Sprintf(" names %s of the model's %s rows and columns; the rest keep the file's names", text.Count(len(given)), text.Count(all)))
	}
	return warnings, nil
}

// keepingSide gives a new name the mark of the side of a range, since both sides get the same name.
func keepingSide(old, name string) string {
	if rangeSide(old) == "" {
		return name
	}
	return old[:markSize] + unwrap(name) + "_"
}
