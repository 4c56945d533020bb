package text

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Printable spells out, as \x1b or \u202e, every character that a terminal
// would obey instead of drawing.
func Printable(name string) string {
	if utf8.ValidString(name) && !strings.ContainsFunc(name, isControl) {
		return name
	}
	var out strings.Builder
	for _, char := range name {
		if isControl(char) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(char), "'"))
		} else {
			out.WriteRune(char)
		}
	}
	return out.String()
}

func isControl(char rune) bool {
	if char < utf8.RuneSelf {
		return char < ' ' || char == 0x7f
	}
	return unicode.In(char, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Markdown returns text that a Markdown renderer shows as it stands, in a
// paragraph or a table cell: printable, with every markup character escaped.
func Markdown(plain string) string {
	plain = Printable(plain)
	var out strings.Builder
	for at, char := range plain {
		opensList := at == 0 && strings.ContainsRune("-+=", char)
		opensLink := char == ':' && strings.HasPrefix(plain[at:], "://") ||
			char == '.' && strings.HasSuffix(plain[:at], "www")
		if opensList || opensLink || strings.ContainsRune("\\`*_[]<>|#&~!$@", char) {
			out.WriteByte('\\')
		}
		out.WriteRune(char)
	}
	return out.String()
}

// shownDigits is how many significant digits Number keeps of a long fraction.
const shownDigits = 6

// Number returns a short form of v for people to read: 157.5, 0.833333, 1e-09, ∞.
// A number that is exact in ten digits keeps them all, so 1.0000004 is not shown as 1.
func Number(v float64) string {
	if short := Digits(v, 10); short == Digits(v, 14) {
		return short
	}
	return Digits(v, shownDigits)
}

// Digits returns v to so many significant digits, and never rounds the whole
// part of a number that it writes without an exponent.
func Digits(v float64, digits int) string {
	size := math.Abs(v)
	switch {
	case v == 0:
		return "0"
	case math.IsInf(v, 1):
		return "∞"
	case math.IsInf(v, -1):
		return "-∞"
	case math.IsNaN(v), size < 1e-4, size >= 1e12:
		return strconv.FormatFloat(v, 'g', digits, 64)
	}
	decimals := max(0, digits-1-int(math.Floor(math.Log10(size))))
	plain := strconv.FormatFloat(v, 'f', decimals, 64)
	if decimals > 0 {
		plain = strings.TrimSuffix(strings.TrimRight(plain, "0"), ".")
	}
	return plain
}
