//go:build unix

package cli_test

import (
	"bufio"
	"context"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"

	"infeas/internal/cli"
)

const asProgram = "INFEAS_TEST_AS_PROGRAM"

// TestMain lets the test binary stand in for the program.
func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		os.Exit(cli.Main())
	}
	m.Run()
}

func program(t *testing.T, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, os.Args[0], args...)
	cmd.Env = append(os.Environ(), asProgram+"=1", "TERM=xterm-256color", "CI=")
	return cmd
}

func TestOnATerminalALongRunShowsProgressAndCtrlCStopsIt(t *testing.T) {
	cmd := program(t, "check", "-") // it waits for a model that nobody types
	terminal, err := pty.Start(cmd)
	if err != nil {
		t.Skip("no pseudo-terminal:", err)
	}
	defer terminal.Close()
	screen := bufio.NewReader(terminal)
	progress, _ := screen.ReadString(')')
	if _, err := terminal.WriteString("\x03"); err != nil {
		t.Fatal(err)
	}
	rest, _ := io.ReadAll(screen) // Linux ends a terminal's output with an error
	_ = cmd.Wait()
	result{T: t, status: cmd.ProcessState.ExitCode(), out: progress + string(rest)}.exits(3).says("ctrl+c stops", "Unfinished")
	if strings.Contains(progress+string(rest), "\x1b") {
		t.Errorf("the terminal was sent an escape sequence: %q", progress+string(rest))
	}
}

func TestAClosedPipeDoesNotKillTheProcessInSilence(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	reader.Close()
	defer writer.Close()
	var message strings.Builder
	cmd := program(t, "relax", "sample:workshop")
	cmd.Stdout, cmd.Stderr = writer, &message
	_ = cmd.Run()
	result{T: t, status: cmd.ProcessState.ExitCode(), err: message.String()}.exits(2).says("broken pipe")
}
