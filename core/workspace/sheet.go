package workspace

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"infeas/core/internal/spreadsheet"
)

// mostTitleRows is how many filled rows may stand above the header.
const mostTitleRows = 100

// sheet is a CSV file of weights, split into cells.
type sheet struct {
	separator rune
	header    spreadsheet.Row
	rows      []spreadsheet.Row
	// The places of the known columns, or -1.
	name, weight, lower, upper, priority, cap, group int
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

// readSheet finds the header, which tells the separator, and reads the rows below it.
func readSheet(r io.Reader) (*sheet, error) {
	content, err := spreadsheet.ReadText(r)
	if err != nil {
		return nil, err
	} else if spreadsheet.IsWorkbook(content) {
		return nil, errorAt(1, "this is a workbook; save its sheet as CSV")
	}
	for _, separator := range spreadsheet.Separators {
		reader := spreadsheet.NewReader(content, separator)
		for range mostTitleRows {
			row, err := reader.Next()
			if err != nil {
				break
			}
			if s := sheetUnder(row, separator); s != nil {
				return s, s.readRows(reader)
			}
		}
	}
	first, _, _ := strings.Cut(strings.TrimSpace(content), "\n")
	return nil, errorAt(1, "expected a header with the column name and any of weight, lower, upper, priority, cap and group; found %.60q", first)
}

// sheetUnder returns an empty sheet if row is a header, and otherwise nil.
func sheetUnder(row spreadsheet.Row, separator rune) *sheet {
	place := func(title string) int {
		return slices.IndexFunc(row.Cells, func(cell string) bool { return strings.EqualFold(cell, title) })
	}
	s := &sheet{
		separator: separator, header: row,
		name: place("name"), weight: place("weight"), lower: place("lower"), upper: place("upper"),
		priority: place("priority"), cap: place("cap"), group: place("group"),
	}
	if s.name < 0 || slices.Max(s.known()[1:]) < 0 {
		return nil
	}
	return s
}

func (s *sheet) readRows(reader *spreadsheet.Reader) error {
	for _, column := range s.known() {
		title := s.header.Cell(column)
		if column >= 0 && slices.ContainsFunc(s.header.Cells[column+1:], func(c string) bool { return strings.EqualFold(c, title) }) {
			return errorAt(s.header.Line, "two columns are called %q", title)
		}
	}
	for {
		row, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return errorAt(row.Line, "%w", err)
		}
		if slices.EqualFunc(row.Cells, s.header.Cells, strings.EqualFold) {
			continue
		}
		row = row.Rejoined(s.name, s.separator)
		if surplus := row.Beyond(len(s.header.Cells)); surplus != nil {
			return errorAt(row.Line, "%.40q stands beyond the header's last column; put quotes around a name or number that contains %q",
				strings.Join(surplus, string(s.separator)), s.separator)
		}
		s.rows = append(s.rows, row)
	}
}

func (s *sheet) known() []int {
	return []int{s.name, s.weight, s.lower, s.upper, s.priority, s.cap, s.group}
}

// ignored warns of each unknown column that holds a number, since it may be a misspelt one.
func (s *sheet) ignored() []string {
	var warnings []string
	for column, title := range s.header.Cells {
		if !slices.Contains(s.known(), column) && slices.ContainsFunc(s.rows, func(row spreadsheet.Row) bool { return looksLikeSetting(row.Cell(column)) }) {
			warnings = append(warnings, fmt.Sprintf("column %d, %q, is ignored: only name, weight, lower, upper, priority, cap and group are read", column+1, title))
		}
	}
	return warnings
}
