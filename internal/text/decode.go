// Package text turns the bytes of a file into text, and names and numbers into
// text that is safe to show.
package text

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode returns the content of a text file as UTF-8 with no byte-order mark.
// It knows UTF-16 and UTF-32, and reads any byte that is not part of valid
// UTF-8 as Windows-1252. Lone carriage returns become line feeds in a file
// that has none, and the end-of-file mark of DOS is dropped.
func Decode(raw string) string {
	if wide := wideEncoding(raw); wide != nil {
		raw, _ = wide.NewDecoder().String(raw) // these decoders replace bad input and never fail
	}
	raw = strings.TrimSuffix(strings.TrimLeft(raw, "\uFEFF"), "\x1a")
	if !utf8.ValidString(raw) {
		raw = fromWindows1252(raw)
	}
	if !strings.Contains(strings.TrimSuffix(raw, "\n"), "\n") {
		raw = strings.ReplaceAll(strings.TrimSuffix(raw, "\r\n"), "\r", "\n")
	}
	return raw
}

// wideEncoding recognises UTF-32 and UTF-16 by a byte-order mark, and UTF-16
// also by the zero halves of two leading Latin characters.
func wideEncoding(raw string) encoding.Encoding {
	zeros := func(first int) bool {
		return len(raw) >= 4 && raw[first] == 0 && raw[first+2] == 0 && raw[1-first] != 0 && raw[3-first] != 0
	}
	switch {
	case strings.HasPrefix(raw, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(raw, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(raw, "\xff\xfe"), zeros(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(raw, "\xfe\xff"), zeros(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	default:
		return nil
	}
}

// fromWindows1252 keeps valid UTF-8, so that one line typed in another editor
// does not garble the names on the rest.
func fromWindows1252(raw string) string {
	var out strings.Builder
	out.Grow(len(raw) + len(raw)/16)
	for len(raw) > 0 {
		char, size := utf8.DecodeRuneInString(raw)
		if char == utf8.RuneError && size == 1 {
			char = charmap.Windows1252.DecodeByte(raw[0])
		}
		out.WriteRune(char)
		raw = raw[size:]
	}
	return out.String()
}
