package tui

import (
	"slices"

	"github.com/charmbracelet/bubbles/key"

	"infeas/views"
)

func bind(shown, does string, keys ...string) key.Binding {
	if len(keys) == 0 {
		keys = []string{shown}
	}
	return key.NewBinding(key.WithKeys(keys...), key.WithHelp(shown, does))
}

// Every key of the explorer. A key means the same wherever it works.
var (
	keyDown     = bind("j ↓", "down", "j", "down")
	keyUp       = bind("k ↑", "up", "k", "up")
	keyFirst    = bind("g", "first", "g", "home")
	keyLast     = bind("G", "last", "G", "end")
	keyPageDown = bind("pgdn", "a page down", "pgdown", "ctrl+f", "ctrl+d")
	keyPageUp   = bind("pgup", "a page up", "pgup", "ctrl+b", "ctrl+u")
	keyLeft     = bind("←", "", "left", "h")
	keyRight    = bind("→", "", "right", "l")
	keyEnter    = bind("enter", "")
	keyEscape   = bind("esc", "")
	keyNextTab  = bind("tab", "next screen, or press 1-7")
	keyLastTab  = bind("⇧tab", "previous screen", "shift+tab")
	keyFilter   = bind("/", "filter by label or name")
	keyCopy     = bind("y", "show and copy the exact name")
	keyHelp     = bind("?", "this help")
	keyQuit     = bind("q", "quit", "q", "ctrl+c")
	keySuspend  = bind("ctrl+z", "")
	keyBreak    = bind("ctrl+c", "")

	keyUndo   = bind("u", "undo")
	keyRedo   = bind("U", "redo", "U", "ctrl+r")
	keySave   = bind("s", "save the workspace", "s", "ctrl+s")
	keyExport = bind("E", "export a model or a report")
	keyImport = bind("I", "import weights or a workspace")
	keyReload = bind("r", "reload the file, keep edits")
	keyRerun  = bind("R", "run stopped work again")
	keyOpen   = bind("O", "open another model")

	keyWeight   = bind("e", "type a weight")
	keyDouble   = bind("+", "double the weight", "+", "=")
	keyHalve    = bind("-", "halve the weight", "-", "_")
	keyNever    = bind("n", "never move it, or allow it")
	keyCap      = bind("c", "cap how far it may move")
	keyPrice    = bind("P", "plot what its bound costs")
	keyBound    = bind("b", "what if: edit the bound")
	keyOff      = bind("x", "what if: switch off, or on")
	keyTake     = bind("t", "take the suggested bound")
	keyTry      = bind("t", "try the cause as a what-if")
	keyCause    = bind("c", "all causes and possibilities")
	keyDismiss  = bind("D", "dismiss the cause, or restore it")
	keyEvidence = bind("i", "the evidence for a cause")
	keyDefine   = bind("d", "mark a row as a definition")
	keyFold     = bind("f", "fold by family, or unfold")

	keyMetric    = bind("m", "next metric")
	keyObjective = bind("o", "objective: ignore/then/blend")
	keyCompare   = bind("v", "four metrics side by side")
	keyPreset    = bind("p", "weights from a preset")
	keyProtect   = bind("N", "let no column go negative")
	keyApply     = bind("a", "apply the whole repair")
	keyAnother   = bind("A", "show me another repair")

	keyNext     = bind("]", "next conflict")
	keyPrevious = bind("[", "previous conflict")
	keySmaller  = bind("S", "search for a smaller one")
	keyFamilies = bind("F", "which families conflict")
	keyWatch    = bind("w", "watch the deletion filter")
	keyWitness  = bind("W", "a plan without this member")
	keyPlay     = bind("space", "play, or pause", " ")

	keyAcross   = bind("X", "choose the column across")
	keyUpwards  = bind("Y", "choose the column upwards")
	keyZoomIn   = bind("z", "zoom in")
	keyZoomOut  = bind("Z", "zoom out")
	keyPanUp    = bind("K", "look further up", "K", "shift+up")
	keyPanDown  = bind("J", "look further down", "J", "shift+down")
	keyRecentre = bind("0", "back to the first view")
)

// action is what a key does here and now. Among actions with the same key, the first wins.
type action struct {
	key.Binding
	run func()
	// hint, if it has a key, goes on the bottom line.
	hint views.Hint
	// refusal, if set, says why the action cannot be done now.
	refusal string
}

func on(binding key.Binding, run func()) action { return action{Binding: binding, run: run} }

// hinted puts the action on the bottom line.
func (a action) hinted(word string) action { return a.hintedAs(a.Help().Key, word) }

// hintedAs is hinted for an action that stands for a pair of keys.
func (a action) hintedAs(keys, word string) action {
	a.hint = views.Hint{Key: keys, Does: word, Press: a.Keys()[0]}
	return a
}

// meaning describes, for the help, a key whose meaning depends on the screen.
func (a action) meaning(does string) action {
	a.SetHelp(a.Help().Key, does)
	return a
}

// unless refuses the action for a reason, if the condition holds and no earlier one did.
func (a action) unless(condition bool, reason string) action {
	if condition && a.refusal == "" {
		a.refusal = reason
	}
	return a
}

// find returns the action that a key stands for.
func find(actions []action, pressed string) (action, bool) {
	at := slices.IndexFunc(actions, func(a action) bool { return slices.Contains(a.Keys(), pressed) })
	if at < 0 {
		return action{}, false
	}
	return actions[at], true
}

// reachable leaves out the actions whose key an earlier one has taken.
func reachable(actions []action) []action {
	var kept []action
	for _, a := range actions {
		if _, taken := find(kept, a.Keys()[0]); !taken {
			kept = append(kept, a)
		}
	}
	return kept
}

func hints(actions []action) []views.Hint {
	var found []views.Hint
	for _, a := range reachable(actions) {
		if a.hint.Key != "" && a.refusal == "" {
			found = append(found, a.hint)
		}
	}
	return found
}

func keyGroup(title string, actions []action) views.KeyGroup {
	group := views.KeyGroup{Title: title}
	for _, a := range reachable(actions) {
		if help := a.Help(); help.Desc != "" {
			group.Keys = append(group.Keys, views.Hint{Key: help.Key, Does: help.Desc})
		}
	}
	return group
}

// cursor is a place in a list whose length changes as results come and go.
type cursor struct {
	views.List
	// wanted is where the user put the cursor. It returns there if the list shrinks and grows again.
	wanted int
	// page is the number of places that were in sight.
	page int
}

func (c *cursor) position() *cursor { return c }

func (c *cursor) resize(count int) {
	c.Count, c.Cursor = count, max(0, min(c.wanted, count-1))
}

func (c *cursor) moveTo(place int) {
	c.Cursor = max(0, min(place, c.Count-1))
	c.wanted = c.Cursor
}

func (c *cursor) moveBy(places int) { c.moveTo(c.Cursor + places) }

// moves returns the actions that move the cursor.
func (c *cursor) moves() []action {
	return []action{
		on(keyDown, func() { c.moveBy(1) }),
		on(keyUp, func() { c.moveBy(-1) }),
		on(keyFirst, func() { c.moveTo(0) }),
		on(keyLast, func() { c.moveTo(c.Count) }),
		on(keyPageDown, func() { c.moveBy(max(1, c.page-1)) }),
		on(keyPageUp, func() { c.moveBy(-max(1, c.page-1)) }),
	}
}
