package tui

import (
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"infeas/internal/testmodels"
	samples "infeas/sample-models"
)

// awkward has every kind of member, and names that are long and wide. Its row bell is renamed to hostile.
var awkward = "Minimize\n obj: x\nSubject To\n" +
	" 需要量[東京,1]: x + 列 >= 5\n 需要量[東京,2]: x + 列 <= 3\n" +
	" bell: x - n = 0.5\n" +
	" " + strings.Repeat("very_long_", 30) + "name: x + s + n <= 1e15\n" +
	" gate: on = 1 -> x <= 1e-9\n ring: [ x ^ 2 + 列 ^ 2 ] <= 4\n empty: >= -1\n" +
	"Bounds\n 2 <= s <= 9\n -5 <= n <= 5\nBinaries\n on\nGenerals\n n\nSemi-continuous\n s\nSOS\n pair: S1:: x:1 s:2\nEnd\n"

const hostile = "bell\a\x1b]0;title\a\x1b[2J\u202e\r\n"

// randomKeys leaves out the slash of a path and the key that opens the picker,
// so that whatever is written stays in the test's own.
var randomKeys = append(strings.Fields(`
	1 1 2 3 4 5 6 7 1 2 3 4 5 6 7 8 2 ! @ @ p % 20% *10 tab shift+tab j j j j k k jj g G pgup pgdown left right enter enter enter esc esc esc
	e + - n c b x t d f m o v p a A ] [ S F w W N P D i X Y z Z J K 0 u u U r R s E I ? q ctrl+c ctrl+u backspace
	never 1e300 -7 0.001 2..1 >=3 inf nan is:moved row:* 東 y`), " ")

func TestRandomKeysNeverBreakTheFrame(t *testing.T) {
	type source struct{ name, text string }
	sources := []source{
		{"awkward", awkward},
		{"families", weeklyPlan(1, 3)},
		{"no columns", "NAME\nROWS\n N obj\n G r\nCOLUMNS\nRHS\n rhs r 1\nENDATA\n"},
		{"no rows", "Minimize\n obj: x\nSubject To\nBounds\n 3 <= x <= 1\nEnd\n"},
	}
	for _, sample := range samples.All() {
		sources = append(sources, source{name: sample.Name})
	}
	for seed, source := range sources {
		t.Run(source.name, func(t *testing.T) {
			if source.text == "" {
				pressAtRandom(opens(t, samples.Prefix+source.name), seed)
				return
			}
			u, path := opensText(t, source.text)
			pressAtRandom(u, seed)
			if read(t, path) != source.text {
				t.Error("the model's own file was changed")
			}
		})
	}
}

func pressAtRandom(u *user, seed int) {
	rng := testmodels.Seeded(seed)
	for range 400 {
		switch roll := rng.IntN(100); {
		case roll < 1:
			u.resizes(1+rng.IntN(60), 1+rng.IntN(16))
		case roll < 5:
			u.resizes(50+rng.IntN(130), 14+rng.IntN(40))
		case roll < 10:
			buttons := []tea.MouseButton{tea.MouseButtonLeft, tea.MouseButtonLeft, tea.MouseButtonWheelUp, tea.MouseButtonWheelDown}
			u.send(tea.MouseMsg{X: rng.IntN(u.app.size.Width), Y: rng.IntN(u.app.size.Height + 1), Button: buttons[rng.IntN(len(buttons))]})
		case roll < 12:
			u.app.ticks = ticksPerStep - 1
			u.send(tickMsg{})
		case roll < 15 && u.app.overlay == nil:
			u.hurries("/")
		case roll < 35:
			u.waits()
		default:
			u.hurries(randomKeys[rng.IntN(len(randomKeys))])
		}
		u.app.quitting = false
		u.checksFrame()
		if strings.Contains(u.app.notice.words, "a fault in infeas") {
			u.Fatal(u.app.notice.words)
		}
	}
}
