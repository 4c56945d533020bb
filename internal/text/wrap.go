package text

import (
	"regexp"
	"strings"
	"sync"

	"github.com/mattn/go-runewidth"

	"infeas/internal/lists"
)

// tie stands for a blank at which no line may break. No printable text holds it.
const tie = "\x00"

var tieRelations = strings.NewReplacer(" ≤ ", "\x00≤\x00", " ≥ ", "\x00≥\x00", " = ", "\x00=\x00", " → ", "\x00→\x00")

// A date and its time of day are one value.
var dateAndClock = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(\d{4}-\d\d-\d\d) (\d\d:\d\d)`) })

// Unbroken marks a phrase that [Wrap] must keep on one line if it fits one.
func Unbroken(phrase string) string { return strings.ReplaceAll(phrase, " ", tie) }

// Wrap breaks a paragraph at blanks, but not around a relation or an arrow. A
// word longer than the line stays whole, so that a name can be copied. The
// wrapping of x/ansi does not serve: it also breaks at every hyphen, as in a
// flag, a date or a negative number.
func Wrap(paragraph string, width int) []string {
	var lines []string
	add := func(word string) {
		if last := len(lines) - 1; last >= 0 && runewidth.StringWidth(lines[last])+1+runewidth.StringWidth(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	for phrase := range strings.FieldsSeq(tieRelations.Replace(dateAndClock().ReplaceAllString(paragraph, "${1}"+tie+"${2}"))) {
		phrase = strings.ReplaceAll(phrase, tie, " ")
		if runewidth.StringWidth(phrase) <= width {
			add(phrase)
			continue
		}
		for _, part := range beforeRelations(phrase) {
			add(part)
		}
	}
	return lines
}

// beforeRelations splits a phrase into words, with each relation or arrow joined to what follows it.
func beforeRelations(phrase string) []string {
	var parts []string
	joins := false
	for word := range strings.FieldsSeq(phrase) {
		if joins || len(parts) > 0 && dateAndClock().MatchString(parts[len(parts)-1]+" "+word) && !dateAndClock().MatchString(parts[len(parts)-1]) {
			parts[len(parts)-1] += " " + word
		} else {
			parts = append(parts, word)
		}
		joins = word == "≤" || word == "≥" || word == "=" || word == "→"
	}
	return parts
}

// Code writes a statement beside its place, which is padded to placeWidth. It takes at most so many lines, or any number for 0.
func Code(place string, placeWidth int, statement string, width, mostLines int) []string {
	head := runewidth.FillRight(place, placeWidth) + "  "
	indent := runewidth.StringWidth(head)
	room := max(width-indent, width/3, 1)
	wrapped := Wrap(statement, room)
	if was, now, isChange := strings.Cut(statement, " → "); isChange && len(wrapped) > 1 {
		wrapped = append(Wrap(was, room), Wrap("→ "+now, room)...)
	}
	// A word that is longer than a line is broken where it must be.
	lines := lists.Flat(wrapped, func(line string) []string { return strings.Split(runewidth.Wrap(line, room), "\n") })
	if len(lines) == 0 {
		return []string{place}
	}
	if mostLines > 0 && len(lines) > mostLines {
		lines[mostLines-1] = runewidth.Truncate(strings.Join(lines[mostLines-1:], " "), room, "…")
		lines = lines[:mostLines]
	}
	for at := range lines {
		lines[at], head = head+lines[at], strings.Repeat(" ", indent)
	}
	return lines
}
