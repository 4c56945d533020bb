package cli

import (
	"bufio"
	"fmt"
	"math"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"infeas/internal/text"
)

const (
	// plainWidth is the width of text that goes to no terminal, and widestText the most on one.
	plainWidth = 80
	widestText = 110
	// mostTableRows keeps a report to about a screen, unless --full is given.
	mostTableRows = 20
)

// page writes a report for people. All that passes through it is made printable.
type page struct {
	*options
	out     *bufio.Writer
	width   int
	started bool
}

func (s *session) newPage() *page {
	width := min(terminalWidth(s.app.streams.Out), widestText)
	if width == 0 {
		width = plainWidth
	}
	return &page{options: s.options, out: s.app.out, width: width}
}

// mostListed returns how many items of a list to show: usual, or all under --full.
func (o *options) mostListed(usual int) int {
	if o.full {
		return math.MaxInt
	}
	return usual
}

func (p *page) line(format string, args ...any) {
	p.out.WriteString(text.Printable(strings.TrimRight(fmt.Sprintf(format, args...), " ")))
	p.out.WriteByte('\n')
	p.started = true
}

// lines writes text that is laid out already.
func (p *page) lines(laidOut string) {
	for line := range strings.Lines(laidOut) {
		p.line("%s", strings.TrimSuffix(line, "\n"))
	}
}

// paragraph writes wrapped text after an empty line.
func (p *page) paragraph(format string, args ...any) {
	if p.started {
		p.line("")
	}
	for _, line := range wrapped(text.Printable(fmt.Sprintf(format, args...)), p.width) {
		p.line("%s", line)
	}
}

// wrapped splits text into lines at blanks alone, so that names and flags can be copied.
func wrapped(paragraph string, width int) []string {
	var lines []string
	for word := range strings.FieldsSeq(paragraph) {
		if last := len(lines) - 1; last >= 0 && ansi.StringWidth(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// table writes count rows under an optional header, and asks only for those
// that it shows. align has an l or an r for each column. A column with no
// entries is left out.
func (p *page) table(align string, header []string, count int, row func(i int) []string) {
	shown := count
	if count > p.mostListed(mostTableRows+2) {
		shown = mostTableRows
	}
	rows, widths := make([][]string, 0, shown+1), make([]int, len(align))
	for i := range shown {
		cells := row(i)
		for c := range cells {
			cells[c] = text.Printable(cells[c])
			widths[c] = max(widths[c], ansi.StringWidth(cells[c]))
		}
		rows = append(rows, cells)
	}
	for c, title := range header {
		if widths[c] > 0 {
			widths[c] = max(widths[c], ansi.StringWidth(title))
		}
	}
	if header != nil && count > 0 {
		p.tableRow(align, widths, header)
	}
	for _, cells := range rows {
		p.tableRow(align, widths, cells)
	}
	if shown < count {
		p.line("  … and %s more (--full lists all)", grouped(count-shown))
	}
}

func (p *page) tableRow(align string, widths []int, cells []string) {
	var line strings.Builder
	for c, cell := range cells {
		if widths[c] == 0 {
			continue
		}
		padding := strings.Repeat(" ", widths[c]-ansi.StringWidth(cell))
		if align[c] == 'r' {
			line.WriteString("  " + padding + cell)
		} else {
			line.WriteString("  " + cell + padding)
		}
	}
	p.line("%s", line.String())
}
