package tui

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
	"unicode"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"infeas/core/format"
	"infeas/core/workspace"
	samples "infeas/sample-models"
)

// user drives the explorer through Update and View, as a person would.
type user struct {
	testing.TB
	app *app
}

// patience is how long a test waits before it calls the explorer hung.
const patience = 2 * time.Minute

func load(ctx context.Context, source string) (Loaded, error) {
	var content io.Reader
	var err error
	if name, ok := strings.CutPrefix(source, samples.Prefix); ok {
		content, err = samples.Open(name)
	} else {
		var raw []byte
		raw, err = os.ReadFile(source)
		content = strings.NewReader(string(raw))
	}
	if err != nil {
		return Loaded{}, err
	}
	m, warnings, err := format.Read(ctx, content, filepath.Base(source), format.Options{})
	if err != nil {
		return Loaded{}, err
	}
	for i := range m.Rows {
		m.Rows[i].Name = strings.Replace(m.Rows[i].Name, "bell", hostile, 1)
	}
	var messages []string
	for _, warning := range warnings {
		messages = append(messages, warning.String())
	}
	return Loaded{Work: workspace.New(m), Warnings: messages}, nil
}

// starts opens the explorer at 80×24, in a folder of its own, and does not wait.
func starts(tb testing.TB, config Config) *user {
	tb.Helper()
	tb.Chdir(tb.TempDir())
	if config.Load == nil {
		config.Load = load
	}
	u := &user{tb, newApp(tb.Context(), config, colourTheme())}
	tb.Cleanup(u.app.jobs.close)
	u.app.Init()
	return u.resizes(80, 24)
}

func opens(tb testing.TB, source string) *user {
	tb.Helper()
	u := starts(tb, Config{Source: source}).waits()
	if u.app.failure != nil {
		tb.Fatal(u.app.failure)
	}
	return u
}

// opensText opens a model in LP format from a file, whose path it also returns.
func opensText(tb testing.TB, content string) (*user, string) {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "plan.lp")
	write(tb, path, content)
	return opens(tb, path), path
}

func write(tb testing.TB, path, content string) {
	tb.Helper()
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		tb.Fatal(err)
	}
}

func read(tb testing.TB, path string) string {
	tb.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return string(content)
}

// send delivers a message and draws the frame, as Bubble Tea does.
func (u *user) send(msg tea.Msg) *user {
	u.app.Update(msg)
	u.app.View()
	return u
}

func (u *user) resizes(width, height int) *user {
	return u.send(tea.WindowSizeMsg{Width: width, Height: height})
}

var namedKeys = map[string]tea.KeyType{
	"enter": tea.KeyEnter, "esc": tea.KeyEsc, "tab": tea.KeyTab, "shift+tab": tea.KeyShiftTab, "backspace": tea.KeyBackspace,
	"up": tea.KeyUp, "down": tea.KeyDown, "left": tea.KeyLeft, "right": tea.KeyRight, "pgup": tea.KeyPgUp, "pgdown": tea.KeyPgDown,
	"ctrl+c": tea.KeyCtrlC, "ctrl+u": tea.KeyCtrlU, "ctrl+r": tea.KeyCtrlR,
}

// keyMessage makes a named key, or else text that arrives all at once.
func keyMessage(name string) tea.KeyMsg {
	if kind, ok := namedKeys[name]; ok {
		return tea.KeyMsg{Type: kind}
	}
	return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(name)}
}

// hurries presses keys without waiting for any result.
func (u *user) hurries(keys ...string) *user {
	for _, name := range keys {
		u.send(keyMessage(name))
	}
	return u
}

// presses waits for idle after each key.
func (u *user) presses(keys ...string) *user {
	u.Helper()
	for _, name := range keys {
		u.hurries(name).waits()
	}
	return u
}

// answers replaces the text of a prompt, and accepts it.
func (u *user) answers(text string) *user {
	u.Helper()
	return u.presses("ctrl+u", text, "enter")
}

func (u *user) waitsUntil(done func() bool) *user {
	u.Helper()
	for timeout := time.After(patience); !done(); {
		select {
		case <-u.app.jobs.arrived:
			u.send(deliveryMsg{})
		case <-timeout:
			u.Fatalf("still waiting on:\n%s", u.screen())
		}
	}
	return u
}

func (u *user) waits() *user {
	u.Helper()
	return u.waitsUntil(func() bool { return !u.app.jobs.busy() })
}

func (u *user) screen() string { return ansi.Strip(u.app.View()) }

// words is the screen with every run of blanks and line ends made one blank.
func (u *user) words() string {
	return strings.Join(strings.Fields(scrollBar.ReplaceAllString(u.screen(), "")), " ")
}

var scrollBar = regexp.MustCompile(`(?m)[│┃]$`)

func (u *user) sees(phrases ...string) *user {
	u.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(u.words(), phrase) {
			u.Fatalf("no %q on:\n%s", phrase, u.screen())
		}
	}
	return u
}

func (u *user) seesNo(phrases ...string) *user {
	u.Helper()
	for _, phrase := range phrases {
		if strings.Contains(u.words(), phrase) {
			u.Fatalf("%q is on:\n%s", phrase, u.screen())
		}
	}
	return u
}

// cursorLine returns the line that the cursor is on.
func (u *user) cursorLine() string {
	for line := range strings.Lines(u.screen()) {
		if strings.HasPrefix(line, "▸") {
			return strings.Join(strings.Fields(line), " ")
		}
	}
	return ""
}

func (u *user) isOn(phrase string) *user {
	u.Helper()
	if !strings.Contains(u.cursorLine(), phrase) {
		u.Fatalf("the cursor is not on %q:\n%s", phrase, u.screen())
	}
	return u
}

// movesTo goes down from the top to the first line that holds the phrase.
func (u *user) movesTo(phrase string) *user {
	u.Helper()
	u.hurries("g")
	for range u.app.moving().Count {
		if !strings.Contains(u.cursorLine(), phrase) {
			u.hurries("j")
		}
	}
	return u.isOn(phrase)
}

// clicks on the first place that shows the phrase.
func (u *user) clicks(phrase string) *user {
	u.Helper()
	for y, line := range strings.Split(u.screen(), "\n") {
		if before, _, found := strings.Cut(line, phrase); found {
			return u.send(tea.MouseMsg{X: ansi.StringWidth(before), Y: y, Button: tea.MouseButtonLeft}).waits()
		}
	}
	u.Fatalf("no %q to click on:\n%s", phrase, u.screen())
	return u
}

// checksFrame fails if the frame is larger than the terminal, or holds a control character of its own.
func (u *user) checksFrame() {
	u.Helper()
	frame := u.app.View()
	lines := strings.Split(frame, "\n")
	if len(lines) > u.app.size.Height {
		u.Fatalf("%d lines in a terminal of %v:\n%s", len(lines), u.app.size, frame)
	}
	for _, line := range lines {
		if ansi.StringWidth(line) > u.app.size.Width {
			u.Fatalf("a line is too wide for %v:\n%s", u.app.size, frame)
		}
		if strings.ContainsFunc(styling.ReplaceAllString(line, ""), unicode.IsControl) {
			u.Fatalf("a control character in %q", line)
		}
	}
}

var styling = regexp.MustCompile("\x1b\\[(0|(1;)?[34]8;5;[0-9]+(;48;5;[0-9]+)?|1)m")
