package format

import (
	"errors"
	"io"
	"slices"
	"strings"

	"infeas/core/internal/spreadsheet"
	"infeas/internal/lists"
)

// valueTitles are the headings that mark a table's column of values.
var valueTitles = []string{"value", "values", "val", "solution", "level", "activity", "primal", "start", "varvalue", "x"}

// sampledRows is how many rows are searched for the model's names, to tell the layout of a table.
const sampledRows = 1000

// table is a file split at one separator, and where the model's names stand in it.
type table struct {
	separator rune
	rows      []spreadsheet.Row
	// names is the column that holds the most of the model's names, and matches is how many.
	names, matches int
	// openQuote is the line of a quote that never closes, or 0.
	openQuote int
}

// readListOrTable reads a file with no mark. A solver's list has blanks between its fields.
func (p *pointReader) readListOrTable() *Error {
	if spreadsheet.IsWorkbook(p.source) {
		return errorAt(1, "this is a workbook; save its sheet as CSV")
	}
	whole := strings.TrimSpace(p.source)
	if last := strings.TrimSpace(whole[strings.LastIndexByte(whole, '\n')+1:]); lpSectionOf(last) == lpEnd || mpsSectionOf(last) == mpsEnd {
		return errorAt(1, "this is a model; expected a solution, with a value for each column")
	}
	if c := p.cursor(); (p.ending == ".sol" || p.ending == ".mst") && c.next() && len(c.fields) > 1 {
		p.Writer, p.OmitsZeros = "a list of values", true
		return p.readList()
	}
	p.Writer = "a table"
	return p.readTable()
}

func (p *pointReader) readTable() *Error {
	t := p.bestTable()
	if t.openQuote > 0 {
		return errorAt(t.openQuote, "%v", spreadsheet.ErrOpenQuote)
	}
	if t.matches == 0 {
		return errorAt(1, "expected a solver's solution, or a table of names and values; no cell names a column of the model%s", p.example())
	}
	first := max(0, slices.IndexFunc(t.rows, func(row spreadsheet.Row) bool { return p.find(row.Cell(t.names)) >= 0 }))
	for first > 0 && t.rows[first-1].Cell(t.names) != "" && slices.ContainsFunc(t.rows[first-1].Beyond(t.names+1), isCellNumber) {
		first-- // a row of data whose name matches nothing
	}
	var header spreadsheet.Row
	if first > 0 && t.rows[first-1].Beyond(1) != nil { // a title fills only the first cell
		header = t.rows[first-1]
	}
	t.rows = slices.DeleteFunc(t.rows[first:], func(row spreadsheet.Row) bool { return slices.Equal(row.Cells, header.Cells) })
	values, err := t.valueColumn(header)
	if err != nil {
		return err
	}
	return p.giveRows(t, header, values)
}

func (p *pointReader) giveRows(t *table, header spreadsheet.Row, values int) *Error {
	notation := spreadsheet.NotationOf(t.rows, t.separator, values)
	for _, row := range t.rows {
		name, cell := row.Cell(t.names), row.Cell(values)
		if surplus := row.Beyond(max(len(header.Cells), values+1)); surplus != nil && (header.Cells != nil || isCellNumber(surplus[0])) {
			return errorAt(row.Line, "%s stands beyond the last column; put quotes around a name or number that contains %q", quote(surplus[0]), t.separator)
		}
		if cell == "" {
			if err := p.checkBlank(t, row); err != nil {
				return err
			}
			continue
		}
		if name == "" {
			return errorAt(row.Line, "the value %s has no name beside it", quote(cell))
		}
		plain, ambiguous := notation.Plain(cell)
		if ambiguous != nil {
			return errorAt(row.Line, "%v", ambiguous)
		}
		if isNoNumber(plain) {
			plain = cell // so that the error quotes the cell as it stands
		}
		if err := p.give(row.Line, name, plain); err != nil {
			return err
		}
	}
	return nil
}

// checkBlank refuses a row with no value if another separator hides one in it.
func (p *pointReader) checkBlank(t *table, row spreadsheet.Row) *Error {
	for _, cell := range row.Cells {
		for at, char := range cell {
			if strings.ContainsRune(spreadsheet.Separators+" ", char) && p.find(cell) < 0 && p.find(strings.Trim(cell[:at], `"`)) >= 0 {
				return errorAt(row.Line, "%s is one cell; the other rows separate their cells with %q", quote(cell), t.separator)
			}
		}
	}
	return nil
}

// bestTable splits the file at the separator that shows the most of the model's names.
func (p *pointReader) bestTable() *table {
	best := &table{}
	for _, separator := range spreadsheet.Separators + " " {
		if !strings.ContainsRune(p.source, separator) {
			continue
		}
		across := splitTable(p.source, separator)
		for _, t := range []*table{across, across.transposed()} {
			if p.locateNames(t); t.matches > best.matches || best.matches == 0 && t.openQuote > 0 {
				best = t
			}
		}
	}
	for at, row := range best.rows {
		best.rows[at] = row.Rejoined(best.names, best.separator)
	}
	return best
}

func splitTable(source string, separator rune) *table {
	t := &table{separator: separator}
	for reader := spreadsheet.NewReader(source, separator); ; {
		row, err := reader.Next()
		if err != nil {
			if !errors.Is(err, io.EOF) {
				t.openQuote = max(row.Line, 1)
			}
			return t
		}
		if !strings.HasPrefix(row.Cells[0], "#") {
			t.rows = append(t.rows, row)
		}
	}
}

// transposed turns the last two rows, if they are a row of names above a row of values, into a table of two columns.
func (t *table) transposed() *table {
	turned := &table{separator: t.separator, openQuote: t.openQuote}
	if last := len(t.rows) - 1; last > 0 && !slices.ContainsFunc(t.rows[last-1].Cells, isCellNumber) {
		for column := range max(len(t.rows[last-1].Cells), len(t.rows[last].Cells)) {
			turned.rows = append(turned.rows, spreadsheet.Row{Line: t.rows[last].Line, Cells: []string{t.rows[last-1].Cell(column), t.rows[last].Cell(column)}})
		}
	}
	return turned
}

// locateNames finds the column with the most of the model's names that have a cell after them.
func (p *pointReader) locateNames(t *table) {
	const widest = 16
	var counts [widest]int
	for _, row := range t.rows[:min(len(t.rows), sampledRows)] {
		for column := range min(len(row.Cells), widest) {
			if whole := row.Rejoined(column, t.separator); len(whole.Cells) > 1 && p.find(whole.Cell(column)) >= 0 {
				counts[column]++
			}
		}
	}
	t.matches = slices.Max(counts[:])
	t.names = slices.Index(counts[:], t.matches)
}

// isCellNumber reports whether a cell is a number in some notation.
func isCellNumber(cell string) bool {
	return !isNoNumber(withoutMarks.Replace(cell))
}

var withoutMarks = strings.NewReplacer(",", "", ".", "", " ", "", "'", "")

// valueColumn returns the column whose heading says that it holds the values, or else the only one with numbers.
func (t *table) valueColumn(header spreadsheet.Row) (int, *Error) {
	titled := lists.Where(len(header.Cells), func(column int) bool {
		return column != t.names && slices.Contains(valueTitles, strings.ToLower(header.Cells[column]))
	})
	var numeric []int
	for _, row := range t.rows[:min(len(t.rows), sampledRows)] {
		for column, cell := range row.Cells {
			isIndex := header.Cells != nil && header.Cell(column) == ""
			if column != t.names && !isIndex && !slices.Contains(numeric, column) && isCellNumber(cell) {
				numeric = append(numeric, column)
			}
		}
	}
	switch {
	case len(titled) == 1:
		return titled[0], nil
	case len(numeric) == 1 && titled == nil:
		return numeric[0], nil
	case numeric == nil:
		return t.names + 1, nil
	default:
		return 0, errorAt(t.rows[0].Line, "several columns could hold the values; head just one of them with value, and put quotes around a number that contains %q", t.separator)
	}
}
