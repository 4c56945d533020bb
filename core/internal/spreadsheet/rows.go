// Package spreadsheet reads tables as spreadsheets save them and people type
// them: with any common separator, and with numbers in any common notation.
package spreadsheet

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"infeas/internal/text"
)

// Separators are those that a table may have between its cells.
const Separators = ",;\t|"

// ErrOpenQuote marks a row whose quote would swallow the rows below it.
var ErrOpenQuote = errors.New("a quote opens in this row and never closes")

// ReadText returns all of r as UTF-8.
func ReadText(r io.Reader) (string, error) {
	const mostBytes = 1 << 30 // far above what any model that fits in memory needs
	var raw strings.Builder
	if size, err := io.Copy(&raw, io.LimitReader(r, mostBytes+1)); err != nil {
		return "", text.Cause(err)
	} else if size > mostBytes {
		return "", fmt.Errorf("the file is larger than %d MiB", mostBytes>>20)
	}
	return text.Decode(raw.String()), nil
}

// IsWorkbook reports whether decoded content is a spreadsheet's own file, and not text.
func IsWorkbook(content string) bool {
	return strings.HasPrefix(content, "PK\x03\x04") || strings.HasPrefix(content, "ÐÏ\x11à")
}

// Row is a row of trimmed cells, and the line on which it starts.
type Row struct {
	Line  int
	Cells []string
}

// Cell returns the row's entry in a column, which is empty if there is none.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Beyond returns the cells after so many columns, or nil if all those are empty.
func (r Row) Beyond(columns int) []string {
	if surplus := r.Cells[min(len(r.Cells), columns):]; slices.ContainsFunc(surplus, filled) {
		return surplus
	}
	return nil
}

func filled(cell string) bool { return cell != "" }

// Rejoined mends a name such as flow[a,b] that was typed in this column without quotes.
func (r Row) Rejoined(column int, separator rune) Row {
	depth := 0
	for end := column; end < len(r.Cells); end++ {
		cell := r.Cells[end]
		depth += strings.Count(cell, "[") + strings.Count(cell, "(") - strings.Count(cell, "]") - strings.Count(cell, ")")
		if depth <= 0 {
			if end > column {
				r.Cells = slices.Concat(r.Cells[:column], []string{strings.Join(r.Cells[column:end+1], string(separator))}, r.Cells[end+1:])
			}
			break
		}
	}
	return r
}

// Reader yields the rows of a table.
type Reader struct {
	content string
	csv     *csv.Reader
}

// NewReader returns a reader of content whose cells the separator divides.
func NewReader(content string, separator rune) *Reader {
	reader := csv.NewReader(strings.NewReader(content))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
	reader.TrimLeadingSpace = separator != '\t'
	return &Reader{content: content, csv: reader}
}

// Next returns the next row that is not empty, or io.EOF. With [ErrOpenQuote] it returns the row too.
func (r *Reader) Next() (Row, error) {
	for {
		start := r.csv.InputOffset()
		cells, err := r.csv.Read()
		if err != nil {
			return Row{}, err
		}
		for i, cell := range cells {
			cells[i] = strings.Trim(strings.TrimSpace(cell), "\u200b\ufeff")
		}
		if slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, "\n") }) &&
			strings.Count(r.content[start:r.csv.InputOffset()], `"`)%2 == 1 {
			err = ErrOpenQuote
		}
		if slices.ContainsFunc(cells, filled) {
			line, _ := r.csv.FieldPos(0)
			return Row{Line: line, Cells: cells}, err
		}
	}
}
