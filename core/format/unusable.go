package format

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"infeas/internal/lists"
)

// listedNumbers is how many unusable numbers, or families of them, an error spells out.
const listedNumbers = 12

var errUnusable = errors.New("unusable numbers")

// badNumber is a NaN, or an infinity where none can stand.
type badNumber struct {
	line int
	// role is such as "the right side", of the row or column called name, in the
	// row called within if there is one. It is empty for a bound on the wrong side.
	role, name, within string
	found              string
}

func (n badNumber) String() string {
	if n.role == "" {
		return quote(n.name) + " must be " + n.found
	} else if n.within != "" {
		return fmt.Sprintf("%s of %s in %s is %s", n.role, quote(n.name), quote(n.within), n.found)
	}
	return fmt.Sprintf("%s of %s is %s", n.role, quote(n.name), n.found)
}

// family returns the number without its line and the indices of its names.
func (n badNumber) family() badNumber {
	withoutIndex := func(name string) string {
		if at := strings.IndexAny(name, "([0123456789"); at >= 0 {
			return name[:at]
		}
		return name
	}
	return badNumber{role: n.role, name: withoutIndex(n.name), within: withoutIndex(n.within), found: n.found}
}

// badNumbers gathers the unusable numbers of a file, so that one error can name them all.
type badNumbers struct {
	count       int
	first       []badNumber
	families    []badFamily
	nan, beyond bool
}

type badFamily struct {
	example badNumber
	more    int
}

func (l *badNumbers) add(n badNumber) {
	l.nan, l.beyond = l.nan || n.found == "NaN", l.beyond || n.role == ""
	if l.count++; l.count <= listedNumbers {
		l.first = append(l.first, n)
	}
	for k := range l.families {
		if l.families[k].example.family() == n.family() {
			l.families[k].more++
			return
		}
	}
	if len(l.families) < listedNumbers {
		l.families = append(l.families, badFamily{example: n})
	}
}

// checkBounds records an infinity on the wrong side, which no finite move could repair, and opens that side.
func (l *badNumbers) checkBounds(line int, name string, lower, upper *float64) {
	if math.IsInf(*lower, 1) {
		l.add(badNumber{line: line, name: name, found: "at least +infinity"})
		*lower = math.Inf(-1)
	}
	if math.IsInf(*upper, -1) {
		l.add(badNumber{line: line, name: name, found: "at most -infinity"})
		*upper = math.Inf(1)
	}
}

// fault returns the error that names the unusable numbers, or nil if there are none.
func (l *badNumbers) fault() *Error {
	if l.count == 0 {
		return nil
	}
	message := l.first[0].String()
	if l.count > 1 {
		message = fmt.Sprintf("%d numbers cannot be used: %s", l.count, strings.Join(l.list(), "; "))
	}
	if l.nan {
		message += ". NaN shows that " + missingData
	}
	if l.beyond {
		message += ". Expected a finite bound; any number from 1e20 in size counts as infinite"
	}
	return &Error{Line: l.first[0].line, Message: message, cause: errUnusable}
}

func (l *badNumbers) list() (parts []string) {
	if l.count <= listedNumbers {
		return lists.Map(l.first, func(n badNumber) string { return fmt.Sprintf("%s (line %d)", n, n.line) })
	}
	left := l.count
	for _, f := range l.families {
		more := ""
		if left -= 1 + f.more; f.more > 0 {
			more = fmt.Sprintf(", and %d more like it", f.more)
		}
		parts = append(parts, fmt.Sprintf("%s (line %d%s)", f.example, f.example.line, more))
	}
	if left > 0 {
		parts = append(parts, fmt.Sprintf("and %d others", left))
	}
	return parts
}

// isNaN knows the spellings of C on Windows too.
func isNaN(field string) bool {
	if len(field) > len("-nan(ind)") {
		return false
	}
	_, word := cutSign(field)
	return strings.EqualFold(word, "nan") || strings.EqualFold(word, "nan(ind)")
}

func isCoefficient(value float64) bool { return math.Abs(value) <= largestCoefficient }

// asFound words a value that is no coefficient.
func asFound(value float64) string {
	if math.IsNaN(value) {
		return "NaN"
	}
	return "infinite, or above 1e100"
}
