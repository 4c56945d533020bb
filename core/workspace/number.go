package workspace

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

func isNever(typed string) bool { return strings.EqualFold(strings.TrimSpace(typed), "never") }

// parseNumber reads a decimal number with a point, or an infinity.
func parseNumber(typed string) (float64, bool) {
	typed = strings.TrimSpace(typed)
	for _, pair := range [...][2]string{{"−", "-"}, {"–", "-"}, {"∞", "inf"}} {
		typed = strings.ReplaceAll(typed, pair[0], pair[1])
	}
	value, err := strconv.ParseFloat(typed, 64)
	return value, err == nil && !math.IsNaN(value) && !strings.ContainsAny(typed, "xX_")
}

// decimalMark is '.' or ',', or 0 where it is not known.
type decimalMark byte

// groupedNumber matches digits in groups of three, as in 12,345.6 or 12 345,6.
// Its parts are the whole part, the mark between the groups and the fraction.
var groupedNumber = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([-+−]?[1-9]\d{0,2}(?:([.,'’ \x{a0}\x{202f}\x{2009}])\d{3})+)([.,]\d*)?$`)
})

// respell rewrites a number from a spreadsheet with a decimal point and no
// grouping, and returns the decimal mark that its form reveals. A form such as
// 1,234 reveals none and has two readings: the file's mark, if known, decides.
func respell(cell string, known decimalMark) (plain string, revealed decimalMark, err error) {
	var parts []string
	if len(cell) > len("1234") {
		parts = groupedNumber().FindStringSubmatch(cell)
	}
	if parts == nil || strings.HasPrefix(parts[3], parts[2]) || mixesMarks(parts[1], parts[2]) {
		if at := strings.IndexAny(cell, ".,"); at >= 0 {
			revealed = decimalMark(cell[at])
		}
		return strings.Replace(cell, ",", ".", 1), revealed, nil
	}
	whole, between, fraction := parts[1], parts[2], parts[3]
	plain = strings.ReplaceAll(whole, between, "") + strings.Replace(fraction, ",", ".", 1)
	switch {
	case fraction != "":
		return plain, decimalMark(fraction[0]), nil
	case between != "." && between != ",", strings.Count(whole, between) > 1:
		return plain, 0, nil
	case known == 0:
		return "", 0, fmt.Errorf("%q is ambiguous: %q may be a decimal mark or may group thousands; write %s or %s0",
			cell, between, plain, cell)
	case known == decimalMark(between[0]):
		return strings.Replace(cell, ",", ".", 1), 0, nil
	default:
		return plain, 0, nil
	}
}

// mixesMarks reports whether whole has a point or comma other than between.
func mixesMarks(whole, between string) bool {
	return strings.ContainsAny(strings.ReplaceAll(whole, between, ""), ".,")
}
