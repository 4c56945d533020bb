package script

import (
	"os"
	"os/exec"
	"sync"

	"github.com/charmbracelet/x/term"
)

// foreground is the program to which the terminal and the signals belong for now.
var foreground struct {
	sync.Mutex
	process *os.Process
}

// InForeground runs a program to its end, and has [Forward] pass it the signals meanwhile.
func InForeground(cmd *exec.Cmd) error {
	foreground.Lock()
	err := cmd.Start()
	foreground.process = cmd.Process
	foreground.Unlock()
	if err != nil {
		return err
	}
	defer func() {
		foreground.Lock()
		defer foreground.Unlock()
		foreground.process = nil
	}()
	return cmd.Wait()
}

// Forward passes a signal to the program in the foreground, and reports whether there is one.
// A terminal has sent its interrupt to that program already.
func Forward(signal os.Signal) bool {
	foreground.Lock()
	defer foreground.Unlock()
	fromTerminal := signal == os.Interrupt && (term.IsTerminal(os.Stdin.Fd()) || term.IsTerminal(os.Stdout.Fd()) || term.IsTerminal(os.Stderr.Fd()))
	if foreground.process != nil && !fromTerminal {
		_ = foreground.process.Signal(signal) // it may just have ended
	}
	return foreground.process != nil
}
