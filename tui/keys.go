package tui

import (
	"cmp"
	"slices"
	"strings"

	"infeas/internal/lists"
	"infeas/views"
)

// action is what a key does here and now. Among actions with the same key, the first wins.
type action struct {
	keys []string
	run  func()
	// help, if set, is its line of the help.
	help string
	// hint, if it has a key, goes on the bottom line, in the order of rank.
	hint views.Hint
	rank int
	// refusal, if set, says why the action cannot be done now.
	refusal string
	// urgent puts it before the action that stops work.
	urgent bool
}

// on makes an action of some keys, which are parted by blanks.
func on(keys string, run func()) action { return action{keys: strings.Fields(keys), run: run} }

var keyGlyphs = map[string]string{"left": "←", "right": "→", "shift+tab": "⇧tab", "pgdown": "pgdn"}

// shown is how the action's first key is written.
func (a action) shown() string { return cmp.Or(keyGlyphs[a.keys[0]], a.keys[0]) }

// hinted puts the action on the bottom line.
func (a action) hinted(word string) action { return a.hintedAs(a.shown(), word) }

// hintedAs is hinted for an action that stands for a pair of keys.
func (a action) hintedAs(keys, word string) action {
	a.hint = views.Hint{Key: keys, Does: word, Press: a.keys[0]}
	return a
}

func (a action) meaning(help string) action {
	a.help = help
	return a
}

// unless refuses the action for a reason, if the condition holds and no earlier one did.
func (a action) unless(condition bool, reason string) action {
	if condition && a.refusal == "" {
		a.refusal = reason
	}
	return a
}

// find returns the action that a key stands for, or nil.
func find(actions []action, pressed string) *action {
	if at := slices.IndexFunc(actions, func(a action) bool { return slices.Contains(a.keys, pressed) }); at >= 0 {
		return &actions[at]
	}
	return nil
}

// reachable leaves out the actions whose key an earlier one has taken.
func reachable(actions []action) []action {
	var kept []action
	for _, a := range actions {
		if find(kept, a.keys[0]) == nil {
			kept = append(kept, a)
		}
	}
	return kept
}

func hints(actions []action) []views.Hint {
	hinted := lists.Keep(reachable(actions), func(a action) bool { return a.hint.Key != "" && a.refusal == "" })
	slices.SortStableFunc(hinted, func(a, b action) int { return a.rank - b.rank })
	return lists.Map(hinted, func(a action) views.Hint { return a.hint })
}

func keyGroup(title string, actions []action) views.KeyGroup {
	helped := lists.Keep(reachable(actions), func(a action) bool { return a.help != "" })
	return views.KeyGroup{Title: title, Keys: lists.Map(helped, func(a action) views.Hint { return views.Hint{Key: a.shown(), Does: a.help} })}
}
