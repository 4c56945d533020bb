package cli

import (
	"fmt"
	"strings"

	"infeas/internal/text"
)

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
	return fmt.Sprintf("%s and %s more", strings.Join(words[:most], ", "), text.Count(len(words)-most))
}
