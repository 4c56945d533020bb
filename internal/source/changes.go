package source

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"infeas/core/model"
)

// Change is a line that differs from an earlier run's. Was is empty if the
// line is new, and Now if it is gone; Line is then that of the line after it.
type Change struct {
	File     string
	Line     int
	Was, Now string
}

// Matters reports whether more than a comment line or a blank line has changed.
func (c Change) Matters() bool {
	isCode := func(line string) bool {
		line = strings.TrimSpace(line)
		return line != "" && line[0] != '#'
	}
	return isCode(c.Was) || isCode(c.Now)
}

// Compare notes the changes since an earlier script. Rows and columns with no name are called
// after their line, so those of the earlier model are renamed after the line that it has become.
func (s *Script) Compare(earlier *Script, m *model.Model, solved time.Time) {
	s.Since, s.Changes = solved, nil
	moved := map[string][]int{}
	for _, file := range slices.Sorted(maps.Keys(s.Files)) {
		if was, known := earlier.Files[file]; known {
			var changes []Change
			changes, moved[file] = difference(file, lines(was), lines(s.Files[file]))
			s.Changes = append(s.Changes, changes...)
		}
	}
	rename := func(k model.Member, name *string) {
		if at := earlier.Of(m, k); at != nil && at.Line <= len(moved[at.File]) {
			*name = renumbered(*name, at.Line, moved[at.File][at.Line-1])
		}
	}
	for i := range m.Rows {
		rename(model.RowMember(i, model.Lower), &m.Rows[i].Name)
	}
	for j := range m.Columns {
		rename(model.ColumnMember(j, model.Lower), &m.Columns[j].Name)
	}
	for k := range m.Sets {
		rename(model.Member{Kind: model.KindSet, Index: k}, &m.Sets[k].Name)
	}
}

// renumbered turns line8[3] into line9[3]. A line that is gone, which has the number 0, must not pass for the one in its place.
func renumbered(name string, from, to int) string {
	rest, found := strings.CutPrefix(name, "line"+strconv.Itoa(from))
	switch {
	case !found || strings.IndexAny(rest, "[_") != 0:
		return name
	case to == 0:
		return "former_" + name
	}
	return "line" + strconv.Itoa(to) + rest
}

func lines(whole string) []string { return strings.Split(strings.TrimSuffix(whole, "\n"), "\n") }

// difference lists the changed lines, and gives the new number of each old line, or 0 if it is gone.
func difference(file string, was, now []string) (changes []Change, moved []int) {
	moved = make([]int, len(was))
	i, j := 0, 0
	for _, same := range append(align(was, now), [2]int{len(was), len(now)}) {
		for i < same[0] || j < same[1] {
			change := Change{File: file, Line: j + 1}
			if i < same[0] {
				change.Was, i = was[i], i+1
			}
			if j < same[1] {
				change.Now, j = now[j], j+1
			}
			changes = append(changes, change)
		}
		if i < len(was) {
			moved[i] = j + 1
			if was[i] != now[j] {
				changes = append(changes, Change{file, j + 1, was[i], now[j]})
			}
		}
		i, j = i+1, j+1
	}
	return changes, moved
}

// mostPairs bounds the table of align. Beyond it, lines are paired in their order.
const mostPairs = 4 << 20

// align pairs old and new lines, in order, so that the sum of their likenesses is greatest.
func align(was, now []string) (pairs [][2]int) {
	head, tail := CommonEnds(was, now)
	rows, columns := len(was)-head-tail, len(now)-head-tail
	if rows*columns > mostPairs {
		head, rows, columns = head+min(rows, columns), 0, 0
	}
	for at := range head {
		pairs = append(pairs, [2]int{at, at})
	}
	// best[i][j] is the greatest sum for the middle lines from i and j on.
	best := make([][]float32, rows+1)
	best[rows] = make([]float32, columns+1)
	for i := rows - 1; i >= 0; i-- {
		best[i] = make([]float32, columns+1)
		for j := columns - 1; j >= 0; j-- {
			best[i][j] = max(best[i+1][j], best[i][j+1], best[i+1][j+1]+likeness(was[head+i], now[head+j]))
		}
	}
	for i, j := 0, 0; i < rows && j < columns; {
		switch best[i][j] {
		case best[i+1][j]:
			i++
		case best[i][j+1]:
			j++
		default:
			pairs, i, j = append(pairs, [2]int{head + i, head + j}), i+1, j+1
		}
	}
	for ; tail > 0; tail-- {
		pairs = append(pairs, [2]int{len(was) - tail, len(now) - tail})
	}
	return pairs
}

// likeness is 2 for equal lines. Otherwise it is the share of their code that they have in common at the two ends.
func likeness(a, b string) float32 {
	if a == b {
		return 2
	}
	x, y := []byte(strings.TrimSpace(a)), []byte(strings.TrimSpace(b))
	start, end := CommonEnds(x, y)
	return float32(start+end) / float32(max(len(x), len(y), 1))
}

// CommonEnds counts the items that two lists share at their start, and then at their end.
func CommonEnds[T comparable](a, b []T) (start, end int) {
	for start < min(len(a), len(b)) && a[start] == b[start] {
		start++
	}
	for start+end < min(len(a), len(b)) && a[len(a)-1-end] == b[len(b)-1-end] {
		end++
	}
	return start, end
}
