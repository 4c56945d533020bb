//go:build unix

package cli_test

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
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

func TestAHangUpEndsTheSolverAndLeavesNoFolder(t *testing.T) {
	if runtime.GOOS != "linux" || signal.Ignored(syscall.SIGHUP) {
		t.Skip("it needs Linux, where a solver's own children are killed, and no nohup")
	}
	for _, command := range [][]string{{"check"}, nil} { // nil opens the explorer
		own, temporary := t.TempDir(), t.TempDir()
		solver, alive := filepath.Join(own, "highs"), filepath.Join(own, "alive")
		if err := errors.Join(syscall.Mkfifo(alive, 0o600), os.WriteFile(solver, []byte("#!/bin/sh\nsleep 60 > '"+alive+"' &\nwait\n"), 0o700)); err != nil {
			t.Fatal(err)
		}
		cmd := program(t, append(command, "sample:workshop", "--solver="+solver)...)
		cmd.Env = append(cmd.Env, "TMPDIR="+temporary, "INFEAS_THEME=dark")
		terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 80})
		if err != nil {
			t.Skip("no pseudo-terminal:", err)
		}
		child, err := os.Open(alive) // it opens when the solver's child starts, and ends when that dies
		if err != nil {
			t.Fatal(err)
		}
		terminal.Close()
		_ = cmd.Wait()
		_ = child.SetReadDeadline(time.Now().Add(30 * time.Second))
		_, err = io.ReadAll(child)
		child.Close()
		if left, _ := os.ReadDir(temporary); err != nil || len(left) > 0 {
			t.Errorf("%v: waiting for the solver's child gave %v, and %v is left", command, err, left)
		}
	}
}
