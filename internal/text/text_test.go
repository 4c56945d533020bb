package text_test

import (
	"math"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"infeas/internal/text"
)

func TestDecode(t *testing.T) {
	for raw, want := range map[string]string{
		"\uFEFFé\n":                     "é\n",
		"\xff\xfe\xe9\x00":              "é",
		"\x00a\x00b":                    "ab",
		"\xff\xfe\x00\x00a\x00\x00\x00": "a",
		"\x80 é":                        "€ é",
		"a\rb\r":                        "a\nb\n",
		"a\r\nb\r\n\x1a":                "a\r\nb\r\n",
	} {
		if got := text.Decode(raw); got != want {
			t.Errorf("%q: got %q, want %q", raw, got, want)
		}
	}
}

func TestNumber(t *testing.T) {
	for _, c := range []struct {
		v    float64
		want string
	}{
		{157.5, "157.5"}, {5.0 / 6, "0.833333"}, {1.0000004, "1.0000004"}, {math.Nextafter(0.3, 1), "0.3"}, {1e-9, "1e-09"},
		{12345678.912345, "12345679"}, {1e6, "1000000"}, {math.Inf(-1), "-∞"}, {math.Copysign(0, -1), "0"},
	} {
		if got := text.Number(c.v); got != c.want {
			t.Errorf("%v: got %s, want %s", c.v, got, c.want)
		}
	}
}

func TestMarkdown(t *testing.T) {
	if got, want := text.Markdown("-x_1|<b>[a](http://b)\n"), `\-x\_1\|\<b\>\[a\](http\://b)\\n`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzPrintable(f *testing.F) {
	f.Add("a\x1b[2J\u009b\u202e\xff東")
	f.Fuzz(func(t *testing.T, raw string) {
		for _, shown := range []string{text.Printable(raw), text.Printable(text.Decode(raw))} {
			if !utf8.ValidString(shown) || strings.ContainsFunc(shown, unicode.IsControl) || strings.Contains(shown, "\u202e") {
				t.Errorf("%q is shown as %q", raw, shown)
			}
		}
	})
}
