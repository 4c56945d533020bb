package workspace

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"infeas/core/internal/spreadsheet"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/text"
)

// assignment gives one member a weight.
type assignment struct {
	member model.Member
	weight float64
}

// ReadWeights sets weights from CSV, as one edit; after an error nothing has
// changed. Errors and warnings start with name and a line.
//
// The columns are name, which holds a selector, and any of weight, lower and
// upper. An empty cell changes nothing, and a later row wins. The separator
// and the decimal mark are told from the content, and titles may stand above
// the header.
func (w *Workspace) ReadWeights(r io.Reader, name string) (warnings []string, err error) {
	s, err := readSheet(r)
	if err != nil {
		return nil, inFile(name, err)
	}
	assignments, err := s.assignments(w.Match)
	if err != nil {
		return nil, inFile(name, err)
	}
	w.Batch("weights from "+text.Printable(name), func() {
		for _, a := range assignments {
			w.set(weights, a.member, a.weight)
		}
	})
	warnings = s.ignored()
	if len(assignments) == 0 {
		warnings = append(warnings, "no row below this header sets a weight")
	}
	return lists.Map(warnings, func(warning string) string { return fmt.Sprintf("%s:%d: %s", name, s.header.Line, warning) }), nil
}

func (s *sheet) assignments(match func(selector string) ([]model.Member, error)) ([]assignment, error) {
	var all []assignment
	notation := spreadsheet.NotationOf(s.rows, s.separator, s.weight, s.lower, s.upper)
	for _, row := range s.rows {
		both := row.Cell(s.weight)
		cells := [...]string{model.Lower: cmp.Or(row.Cell(s.lower), both), model.Upper: cmp.Or(row.Cell(s.upper), both)}
		if cells == [2]string{} {
			if err := s.checkUnweighted(row); err != nil {
				return nil, err
			}
			continue
		}
		members, err := match(row.Cell(s.name))
		if err != nil {
			return nil, errorAt(row.Line, "%w", err)
		}
		for side, cell := range cells {
			if cell == "" {
				continue
			}
			weight, err := readWeight(cell, notation)
			if err != nil {
				return nil, errorAt(row.Line, "%w", err)
			}
			for _, k := range members {
				if k.Side == model.Side(side) {
					all = append(all, assignment{k, weight})
				}
			}
		}
	}
	return all, nil
}

// checkUnweighted refuses a row that seems to have no weight only because it
// uses another separator than the header. Any other such row is a note.
func (s *sheet) checkUnweighted(row spreadsheet.Row) error {
	cell := strings.TrimRight(row.Cells[0], ",; \t")
	if at := strings.LastIndexAny(cell, ",;\t"); at >= 0 && !strings.HasPrefix(cell, "#") {
		if _, err := ParseWeight(cell[at+1:]); err == nil {
			return errorAt(row.Line, "%.60q is one cell; the header separates its cells with %q", cell, s.separator)
		}
	}
	return nil
}

// readWeight reads a cell. Where the decimal mark is only guessed, 1,234 may be read as 1.234, but never as 1234.
func readWeight(cell string, notation spreadsheet.Notation) (float64, error) {
	plain, err := notation.Plain(cell)
	if err != nil {
		return 0, err
	}
	if weight, err := ParseWeight(plain); err == nil {
		return weight, nil
	}
	return ParseWeight(cell) // so that the error quotes the cell as it stands
}

// WriteWeights writes the weight of every bound that a repair could move, as
// CSV that [Workspace.ReadWeights] reads back the same. Each name starts with
// row: or col:, so a spreadsheet never takes one for a formula, number or date.
func (w *Workspace) WriteWeights(out io.Writer) error {
	buffer := bufio.NewWriter(out)
	m := w.Model()
	write := func(prefix string, lower model.Member) {
		if low, high := w.weightCell(m, lower), w.weightCell(m, member.Opposite(lower)); low != "" || high != "" {
			fmt.Fprintf(buffer, "%s,%s,%s\n", quoteCell(prefix+m.NameOf(lower)), low, high)
		}
	}
	if needsMark(m) {
		buffer.WriteString("\ufeff")
	}
	buffer.WriteString("name,lower,upper\n")
	for i := range m.Rows {
		write("row:", model.RowMember(i, model.Lower))
	}
	for j := range m.Columns {
		write("col:", model.ColumnMember(j, model.Lower))
	}
	return buffer.Flush()
}

// needsMark reports whether a name is not ASCII. Excel takes a file for UTF-8
// only if it has a byte-order mark.
func needsMark(m *model.Model) bool {
	for slot := range int32(slotCount(m)) {
		if k := memberAt(m, slot); k.Side == model.Lower && strings.ContainsFunc(m.NameOf(k), func(r rune) bool { return r > '~' }) {
			return true
		}
	}
	return false
}

func (w *Workspace) weightCell(m *model.Model, k model.Member) string {
	switch weight := w.Weight(k); {
	case weight == blanks[weights] && !m.Relaxable(k):
		return ""
	case weight < 0:
		return "never"
	default:
		return strconv.FormatFloat(weight, 'g', -1, 64)
	}
}

// quoteCell quotes a cell that any locale's separator would split, since the
// part after the split could start a formula.
func quoteCell(cell string) string {
	if !strings.ContainsAny(cell, ",;\t| \"\r\n") {
		return cell
	}
	return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
}
