package format

import (
	"encoding/binary"
	"regexp"
	"strconv"
	"strings"
)

// nlHeaderLines is the number of lines of text that open every .nl file.
const nlHeaderLines = 10

// nlHeader holds the counts of a .nl file that the reader and the writer use.
type nlHeader struct {
	columns, rows, objectives, ranges, equations, logical int
	nonlinearRows, nonlinearObjectives                    int
	// The columns come in runs: nonlinear in both rows and objectives, in rows
	// alone, in objectives alone, and linear. Each run ends with its integers.
	endOfBoth, endOfRows, endOfObjectives                int
	integersInBoth, integersInRows, integersInObjectives int
	binaries, integers                                   int
	functions, arithmetic, flags                         int
	rowEntries, objectiveEntries                         int
	longestRowName, longestColumnName                    int
	defined                                              [5]int
	networkRows, linearNetworkRows, networkColumns       int
}

// fields lists the counts of lines 2 to 10, and how many of each line a file must give.
func (h *nlHeader) fields() (lines [][]*int, required []int) {
	return [][]*int{
		{&h.columns, &h.rows, &h.objectives, &h.ranges, &h.equations, &h.logical},
		{&h.nonlinearRows, &h.nonlinearObjectives},
		{&h.networkRows, &h.linearNetworkRows},
		{&h.endOfRows, &h.endOfObjectives, &h.endOfBoth},
		{&h.networkColumns, &h.functions, &h.arithmetic, &h.flags},
		{&h.binaries, &h.integers, &h.integersInBoth, &h.integersInRows, &h.integersInObjectives},
		{&h.rowEntries, &h.objectiveEntries},
		{&h.longestRowName, &h.longestColumnName},
		{&h.defined[0], &h.defined[1], &h.defined[2], &h.defined[3], &h.defined[4]},
	}, []int{3, 2, 2, 2, 2, 2, 2, 2, 5}
}

var nlOpening = regexp.MustCompile(`\A\s*[gb]\d*([ \t]+[-+.\deE]+)*[ \t]*(#[^\r\n]*)?[\r\n]+[ \t]*\d+[ \t]+\d+[ \t]+\d`)

// nlSource returns the content of a file, decoded if it is text, if it is in the .nl format.
func nlSource(raw string) (source string, ok bool) {
	if strings.HasPrefix(raw, "b") {
		return raw, nlOpening.MatchString(head(raw))
	}
	const enough = 1024 // an even number of bytes that holds the first two lines
	if !nlOpening.MatchString(decode(raw[:min(len(raw), enough)])) {
		return "", false
	}
	return decode(raw), true
}

// readHeader leaves the scanner at the first segment.
func (r *nlReader) readHeader() {
	isBinary := r.key("g or b") == 'b'
	r.restOfLine()
	lines, required := r.header.fields()
	for place, fields := range lines {
		r.more()
		counts := strings.Fields(r.restOfLine())
		if len(counts) < required[place] {
			r.fail("expected at least %d counts in line %d of the header, found %d", required[place], place+2, len(counts))
		}
		for k, field := range counts[:min(len(counts), len(fields))] {
			count, err := strconv.Atoi(field)
			if err != nil || count < 0 {
				r.fail("expected a count in the header, found %s", quote(field))
			}
			*fields[k] = count
		}
	}
	r.checkHeader()
	if isBinary {
		const bigEndian = 2
		if r.at, r.line, r.order = r.at+1, nlHeaderLines+1, binary.LittleEndian; r.header.arithmetic == bigEndian {
			r.order = binary.BigEndian
		}
	}
}

// restOfLine reads up to the end of the line, and returns what comes before any comment.
func (r *nlReader) restOfLine() string {
	line, _, _ := strings.Cut(r.source[r.at:], "\n")
	r.at += len(line)
	line, _, _ = strings.Cut(line, "#")
	return line
}

// checkHeader refuses counts that the file is too short for, before anything is allocated for them.
func (r *nlReader) checkHeader() {
	h := &r.header
	for _, count := range append(h.defined[:], h.columns, h.rows, h.objectives, h.logical, h.functions, h.binaries, h.integers) {
		if count > len(r.source)-r.at {
			r.fail("the file is cut short: its header counts %d items, more than the rest can hold", count)
		}
	}
	for _, run := range h.integerRuns() {
		if run.count > run.end || run.end > h.columns {
			r.fail("the header counts more nonlinear or integer variables than there are variables")
		}
	}
}

// integerRun is count integer columns, up to but not including end.
type integerRun struct{ end, count int }

func (h *nlHeader) integerRuns() []integerRun {
	return []integerRun{
		{h.endOfBoth, h.integersInBoth}, {h.endOfRows, h.integersInRows},
		{max(h.endOfRows, h.endOfObjectives), h.integersInObjectives}, {h.columns, h.binaries + h.integers},
	}
}
