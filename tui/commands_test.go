package tui

import (
	"slices"
	"strings"
	"testing"
)

func (c command) key() string { return strings.Fields(c.keys)[0] }

func TestEachHintOfAScreenIsOneOfItsCommands(t *testing.T) {
	for _, entry := range screens {
		for key := range strings.FieldsSeq(entry.hints) {
			if !slices.ContainsFunc(commands, func(c command) bool { return c.on&entry.id != 0 && c.key() == key && c.hint != "" }) {
				t.Errorf("%s has no command to hint at for %s", entry.title, key)
			}
		}
	}
}

func TestEachCommandCanBeReachedAndIsInTheManual(t *testing.T) {
	manual := read(t, "../docs/keys.md")
	for at, c := range commands {
		left := c.on
		for _, earlier := range commands[:at] {
			if earlier.when == nil && slices.Contains(strings.Fields(earlier.keys), c.key()) {
				left &^= earlier.on
			}
		}
		if left == 0 {
			t.Errorf("earlier lines take the key of %q on all its screens", c.help)
		}
		if !strings.Contains(manual, "`"+c.key()+"`") && !strings.Contains(manual, "`"+keyGlyphs[c.key()]+"`") {
			t.Errorf("the manual lacks the key %s", c.key())
		}
	}
}
