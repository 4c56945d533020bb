package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"infeas/core/explain"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/source"
	"infeas/internal/text"
)

const (
	// plainWidth is the width of text that goes to no terminal, and widestText the most on one.
	plainWidth = 80
	widestText = 110
	// mostTableRows keeps a report to about a screen, unless --full is given.
	mostTableRows = 20
	gutter        = "  "
)

// page writes a report for people. All that passes through it is made printable.
type page struct {
	*options
	out     *bufio.Writer
	width   int
	started bool

	labels func() *labels.Labels
	script *source.Script
	// wording is that of the model worded.
	wording *explain.Wording
	worded  *model.Model
	// patterns holds the first conflict that was listed of each pattern.
	patterns map[string]listedConflict
}

func (s *session) newPage() *page {
	width := cmp.Or(min(terminalWidth(s.app.streams.Out), widestText), plainWidth)
	return &page{options: s.options, out: s.app.out, width: width, labels: s.labels, script: s.given.script, patterns: map[string]listedConflict{}}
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
	for _, line := range text.Wrap(text.Printable(fmt.Sprintf(format, args...)), p.width) {
		p.line("%s", line)
	}
}

// table writes count rows under an optional header, and asks only for those
// that it shows. align has an l or an r for each column. A column with no
// entries is left out.
func (p *page) table(align string, header []string, count int, row func(i int) []string) {
	p.fittedTable(align, header, count, row, nil)
}

// fittedTable is table with one more column, whose entries fit writes for the room that is left.
func (p *page) fittedTable(align string, header []string, count int, row func(i int) []string, fit func(i, room int) string) {
	shown := count
	if p.shortens(count) {
		shown = mostTableRows
	}
	rows, widths := make([][]string, shown), make([]int, len(align))
	for i := range rows {
		rows[i] = row(i)
		for c, cell := range rows[i] {
			rows[i][c] = text.Printable(cell)
			widths[c] = max(widths[c], ansi.StringWidth(rows[i][c]))
		}
	}
	for c, title := range header {
		if widths[c] > 0 {
			widths[c] = max(widths[c], ansi.StringWidth(title))
		}
	}
	if header != nil && count > 0 {
		p.line("%s", aligned(align, widths, header))
	}
	for i, cells := range rows {
		line := aligned(align, widths, cells)
		if fit != nil {
			line += gutter + fit(i, p.width-ansi.StringWidth(line+gutter))
		}
		p.line("%s", line)
	}
	if shown < count {
		p.line("  … and %s more (--full lists all)", text.Count(count-shown))
	}
}

// shortens reports whether a table of count rows is cut. One line is never spent to hide one or two.
func (p *page) shortens(count int) bool { return count > p.mostListed(mostTableRows+2) }

// largestFirst orders the items of a table that will be cut.
func largestFirst[T any](items []T, size func(T) float64) []T {
	return slices.SortedStableFunc(slices.Values(items), func(a, b T) int { return cmp.Compare(math.Abs(size(b)), math.Abs(size(a))) })
}

func aligned(align string, widths []int, cells []string) string {
	var line strings.Builder
	for c, cell := range cells {
		if widths[c] == 0 {
			continue
		}
		padding := strings.Repeat(" ", widths[c]-ansi.StringWidth(cell))
		if align[c] == 'r' {
			line.WriteString(gutter + padding + cell)
		} else {
			line.WriteString(gutter + cell + padding)
		}
	}
	return line.String()
}
