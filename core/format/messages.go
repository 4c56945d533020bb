package format

import (
	"fmt"
	"strings"

	"infeas/internal/text"
)

const (
	// longestQuote is the most bytes of a file that a message repeats.
	longestQuote = 60
	// warningsOfAKind is how many warnings with one cause are given in full.
	warningsOfAKind = 3

	missingData = "a value was missing or undefined in the data behind the model"
)

func errorAt(line int, format string, args ...any) *Error {
	return &Error{Line: line, Message: fmt.Sprintf(format, args...)}
}

func quote(found string) string {
	found = strings.TrimSpace(found)
	if len(found) > longestQuote {
		found = strings.ToValidUTF8(found[:longestQuote], "") + "…"
	}
	return `"` + text.Printable(strings.ReplaceAll(found, "\t", " ")) + `"`
}

// warningLog collects warnings, and only counts those past the first few of a kind.
type warningLog struct {
	given []Warning
	kinds map[string]warningKind
}

type warningKind struct{ count, last int }

func (l *warningLog) add(line int, format string, args ...any) {
	if l.kinds == nil {
		l.kinds = map[string]warningKind{}
	}
	kind := l.kinds[format]
	if kind.count++; kind.count <= warningsOfAKind {
		kind.last = len(l.given)
		l.given = append(l.given, Warning{Line: line, Message: fmt.Sprintf(format, args...)})
	}
	l.kinds[format] = kind
}

// list ends the log and returns its warnings.
func (l *warningLog) list() []Warning {
	for _, kind := range l.kinds {
		if more := kind.count - warningsOfAKind; more > 0 {
			l.given[kind.last].Message += fmt.Sprintf(" (and %d more like this)", more)
		}
	}
	return l.given
}

// numberAdvice names the likely cause of a field that is not a number.
func numberAdvice(field string) string {
	_, digits := cutSign(field)
	switch {
	case isNaN(field):
		return ": " + missingData
	case strings.Contains(digits, ",") && (isDigit(digits[0]) || digits[0] == ','):
		return ": write numbers with a decimal point and no commas"
	default:
		return ""
	}
}
