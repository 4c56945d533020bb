package format

import (
	"encoding/binary"
	"strings"
)

// respelling lists pairs: a character that word processors put in, and its plain form.
type respelling []string

var (
	plainBlanks = respelling{
		"\u00a0", " ", "\u2002", " ", "\u2003", " ", "\u2007", " ", "\u2009", " ", "\u202f", " ", "\u3000", " ",
		"\u200b", "", "\ufeff", "", "\u2018", "'", "\u2019", "'",
	}
	plainSigns = respelling{
		"\u2212", "-", "\u2010", "-", "\u2011", "-", "\u2012", "-", "\u2013", "-", "\u2014", "-",
		"≤", "<=", "≥", ">=", "⩽", "<=", "⩾", ">=", "≦", "<=", "≧", ">=", "→", "->", "∞", "inf",
	}
)

func (r respelling) replace(source string) string {
	if isASCII(source) {
		return source
	}
	for at := 0; at < len(r); at += 2 {
		source = strings.ReplaceAll(source, r[at], r[at+1])
	}
	return source
}

func isASCII(s string) bool {
	var seen uint64
	for ; len(s) >= 8; s = s[8:] {
		seen |= eightBytes(s)
	}
	for at := range len(s) {
		seen |= uint64(s[at])
	}
	return seen&topBits == 0
}

// topBits has the top bit of each of eight bytes.
const topBits = 0x8080808080808080

// eightBytes returns the start of s as one number, with its first byte lowest. It compiles to one load.
func eightBytes(s string) uint64 { return binary.LittleEndian.Uint64([]byte(s[:8])) }
