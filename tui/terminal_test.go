//go:build unix

package tui

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"infeas/internal/testmodels"

	"github.com/charmbracelet/x/ansi"
	"github.com/creack/pty"
)

// terminal is the built binary, running in a pseudo-terminal.
type terminal struct {
	*testing.T
	command *exec.Cmd
	keys    *os.File
	output  chan []byte
	// unread is what has been written since the last phrase that was waited for.
	unread []byte
}

func runInTerminal(t *testing.T, binary string, args ...string) *terminal {
	t.Helper()
	command := exec.CommandContext(t.Context(), binary, args...)
	command.Dir, command.Env = t.TempDir(), []string{"TERM=screen-256color", "EDITOR=echo", "PATH=" + os.Getenv("PATH")}
	keys, err := pty.StartWithSize(command, &pty.Winsize{Cols: 80, Rows: 24})
	if err != nil {
		t.Skip("no pseudo-terminal: ", err)
	}
	t.Cleanup(func() { keys.Close() })
	term := &terminal{T: t, command: command, keys: keys, output: make(chan []byte, 1024)}
	go func() {
		defer close(term.output)
		for {
			chunk := make([]byte, 1<<14)
			n, err := keys.Read(chunk)
			if term.output <- chunk[:n]; err != nil {
				return
			}
		}
	}()
	return term
}

func (t *terminal) types(keys string) *terminal {
	t.Helper()
	t.unread = nil
	if _, err := t.keys.WriteString(keys); err != nil {
		t.Fatal(err)
	}
	return t
}

// shows waits for a phrase, or for an escape sequence.
func (t *terminal) shows(phrase string) *terminal {
	t.Helper()
	for !bytes.Contains(t.unread, []byte(phrase)) && !strings.Contains(ansi.Strip(string(t.unread)), phrase) {
		select {
		case chunk, open := <-t.output:
			if !open {
				t.Fatalf("the program ended without %q:\n%q", phrase, t.unread)
			}
			t.unread = append(t.unread, chunk...)
		case <-time.After(patience):
			t.Fatalf("no %q in:\n%q", phrase, t.unread)
		}
	}
	return t
}

func (t *terminal) exitsWith(status int) {
	t.Helper()
	if err := t.command.Wait(); t.command.ProcessState.ExitCode() != status {
		t.Fatalf("the program ended with %v, not status %d", err, status)
	}
}

func TestTheBuiltBinaryInATerminal(t *testing.T) {
	binary := filepath.Join(t.TempDir(), "infeas")
	if output, err := exec.Command("go", "build", "-o", binary, "..").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	const restored = ansi.ResetModeAltScreenSaveCursor

	term := runInTerminal(t, binary).shows("Start here").types("\r").shows("Cheapest repair (sum = 42.5)").
		types("2jjjn").shows("[sum 110]")
	if err := pty.Setsize(term.keys, &pty.Winsize{Cols: 160, Rows: 50}); err != nil {
		t.Fatal(err)
	}
	term.shows("at the repair point").types("q").shows("not saved").types("y").shows(restored).exitsWith(0)

	runInTerminal(t, binary, "sample:diet").shows("proved exactly").types("\x03").shows(restored).exitsWith(0)
	runInTerminal(t, binary, "missing.lp").shows("missing.lp: ").exitsWith(2)

	// In place of a script, a command asks for the name of a capture, and leaves that where the recorder would.
	folder := t.TempDir()
	file := filepath.Join(folder, "plan.py")
	write(t, file, "")
	write(t, filepath.Join(folder, "good"), testmodels.Capture(file, 9))
	write(t, filepath.Join(folder, "bad"), testmodels.Capture(file, 3))
	const asks = `echo which?; read -r name; cd "$0"; for n in $name; do cp "$n" "${PYTHONPATH%%:*}/$n-1.capture"; done`
	term = runInTerminal(t, binary, "run", "--no-history", "--watch", "--", "sh", "-c", asks, folder).
		shows("which?").types("bad good\r").shows("solve 2 of 2").shows("plan += x >= 5").
		types("V").shows("+3 " + file).shows("Source").types("C").shows("Which solve?").types("\r").shows("✓ FEASIBLE").
		types("r").shows("which?").types("\r").shows("saw no solve").types("1")
	write(t, file, "# saved")
	term.shows("which?").types("bad\r").shows("INFEASIBLE").types("q").shows(restored).exitsWith(0)
}
