package cli

import (
	"fmt"
	"strconv"
	"strings"
)

// grouped writes a count with commas between its thousands.
func grouped(count int) string {
	if count < 1000 {
		return strconv.Itoa(count)
	}
	return fmt.Sprintf("%s,%03d", grouped(count/1000), count%1000)
}

// counted writes "1 row" or "2 rows".
func counted(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	if stem, ok := strings.CutSuffix(noun, "y"); ok {
		noun = stem + "ie"
	}
	return grouped(count) + " " + noun + "s"
}

// listed writes "a, b and c", with the given word before the last.
func listed(words []string, last string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " " + last + " " + words[len(words)-1]
}

// someOf lists at most so many words, and counts the rest.
func someOf(words []string, most int) string {
	if len(words) <= most {
		return listed(words, "and")
	}
	return fmt.Sprintf("%s and %s more", strings.Join(words[:most], ", "), grouped(len(words)-most))
}

// sentence gives a note its capital and full stop.
func sentence(note string) string {
	if first := note[0]; 'a' <= first && first <= 'z' {
		note = strings.ToUpper(note[:1]) + note[1:]
	}
	return strings.TrimSuffix(note, ".") + "."
}
