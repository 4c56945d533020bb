package workspace

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// mostTitleRows is how many filled rows may stand above the header.
const mostTitleRows = 100

// sheet is a CSV file of weights, split into cells.
type sheet struct {
	separator rune
	header    sheetRow
	rows      []sheetRow
	// The places of the known columns, or -1.
	name, weight, lower, upper int
}

type sheetRow struct {
	line  int
	cells []string
}

// cell returns the row's entry in a column, which is empty if there is none.
func (r sheetRow) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// placedError is a fault at a line of a file.
type placedError struct {
	line int
	err  error
}

func (e *placedError) Error() string { return e.err.Error() }
func (e *placedError) Unwrap() error { return e.err }

func errorAt(line int, format string, args ...any) error {
	return &placedError{line: line, err: fmt.Errorf(format, args...)}
}

// inFile starts an error with FILE:LINE:, or with FILE: if it has no line.
func inFile(name string, err error) error {
	if placed, ok := errors.AsType[*placedError](err); ok {
		return fmt.Errorf("%s:%d: %w", name, placed.line, err)
	}
	return fmt.Errorf("%s: %w", name, err)
}

// parseSheet finds the header, which tells the separator, and reads the rows below it.
func parseSheet(content string) (*sheet, error) {
	if strings.HasPrefix(content, "PK\x03\x04") || strings.HasPrefix(content, "ÐÏ\x11à") {
		return nil, errorAt(1, "this is a workbook; save its sheet as CSV")
	}
	for _, separator := range ",;\t|" {
		reader := csv.NewReader(strings.NewReader(content))
		reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
		reader.TrimLeadingSpace = separator != '\t'
		for range mostTitleRows {
			row, err := nextRow(reader)
			if err != nil {
				break
			}
			if s := sheetUnder(row, separator); s != nil {
				return s, s.readRows(reader, content)
			}
		}
	}
	first, _, _ := strings.Cut(strings.TrimSpace(content), "\n")
	return nil, errorAt(1, "expected a header with the columns name, lower and upper, or name and weight; found %.60q", first)
}

// nextRow returns the next row that is not empty, with its cells trimmed.
func nextRow(reader *csv.Reader) (sheetRow, error) {
	for {
		cells, err := reader.Read()
		if err != nil {
			return sheetRow{}, err
		}
		for i, cell := range cells {
			cells[i] = strings.Trim(strings.TrimSpace(cell), "\u200b\ufeff")
		}
		if slices.ContainsFunc(cells, filled) {
			line, _ := reader.FieldPos(0)
			return sheetRow{line: line, cells: cells}, nil
		}
	}
}

func filled(cell string) bool { return cell != "" }

// sheetUnder returns an empty sheet if row is a header, and otherwise nil.
func sheetUnder(row sheetRow, separator rune) *sheet {
	place := func(title string) int {
		return slices.IndexFunc(row.cells, func(cell string) bool { return strings.EqualFold(cell, title) })
	}
	s := &sheet{
		separator: separator, header: row,
		name: place("name"), weight: place("weight"), lower: place("lower"), upper: place("upper"),
	}
	if s.name < 0 || max(s.weight, s.lower, s.upper) < 0 {
		return nil
	}
	return s
}

func (s *sheet) readRows(reader *csv.Reader, content string) error {
	for _, column := range []int{s.name, s.weight, s.lower, s.upper} {
		title := s.header.cell(column)
		if column >= 0 && slices.ContainsFunc(s.header.cells[column+1:], func(c string) bool { return strings.EqualFold(c, title) }) {
			return errorAt(s.header.line, "two columns are called %q", title)
		}
	}
	for {
		start := reader.InputOffset()
		row, err := nextRow(reader)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		// The reader forgives stray quotes, so an open one would swallow the rows below it.
		if slices.ContainsFunc(row.cells, func(cell string) bool { return strings.Contains(cell, "\n") }) &&
			strings.Count(content[start:reader.InputOffset()], `"`)%2 == 1 {
			return errorAt(row.line, "a quote opens in this row and never closes")
		}
		if slices.EqualFunc(row.cells, s.header.cells, strings.EqualFold) {
			continue
		}
		row.cells = s.rejoinName(row.cells)
		if surplus := row.cells[min(len(row.cells), len(s.header.cells)):]; slices.ContainsFunc(surplus, filled) {
			return errorAt(row.line, "%.40q stands beyond the header's last column; put quotes around a name or number that contains %q",
				strings.Join(surplus, string(s.separator)), s.separator)
		}
		s.rows = append(s.rows, row)
	}
}

// rejoinName mends a name such as flow[a,b] that was typed without quotes.
func (s *sheet) rejoinName(cells []string) []string {
	depth := 0
	for end := s.name; end < len(cells); end++ {
		cell := cells[end]
		depth += strings.Count(cell, "[") + strings.Count(cell, "(") - strings.Count(cell, "]") - strings.Count(cell, ")")
		if depth <= 0 {
			return slices.Replace(cells, s.name, end+1, strings.Join(cells[s.name:end+1], string(s.separator)))
		}
	}
	return cells
}

func (s *sheet) knows(column int) bool {
	return column == s.name || column == s.weight || column == s.lower || column == s.upper
}

// decimalMark returns the mark that the sheet's numbers reveal. If none does,
// the separator suggests one, and sure is false.
func (s *sheet) decimalMark() (mark decimalMark, sure bool) {
	for _, row := range s.rows {
		for _, column := range []int{s.weight, s.lower, s.upper} {
			_, revealed, _ := respell(row.cell(column), 0)
			if revealed != 0 && mark != 0 && revealed != mark {
				return 0, true
			}
			mark = max(mark, revealed)
		}
	}
	switch {
	case mark != 0:
		return mark, true
	case s.separator == ';':
		return ',', false
	default:
		return '.', false
	}
}

// ignored warns of each unknown column that holds a number, since it may be a misspelt one.
func (s *sheet) ignored() []string {
	var warnings []string
	for column, title := range s.header.cells {
		if !s.knows(column) && slices.ContainsFunc(s.rows, func(row sheetRow) bool {
			_, err := ParseWeight(strings.Replace(row.cell(column), ",", ".", 1))
			return err == nil
		}) {
			warnings = append(warnings, fmt.Sprintf("column %d, %q, is ignored: only name, lower, upper and weight are read", column+1, title))
		}
	}
	return warnings
}
