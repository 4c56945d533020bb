package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"

	"infeas/core/progress"
	"infeas/internal/text"
)

const (
	progressDelay    = time.Second
	progressInterval = 100 * time.Millisecond
)

// console is standard output and standard error. On a terminal it keeps a
// line of progress below all else, drawn with carriage returns alone.
type console struct {
	out, err io.Writer

	mutex   sync.Mutex
	drawn   int  // width of the progress line on the screen
	midLine bool // output has left the cursor inside a line
}

func newConsole(streams Streams) *console { return &console{out: streams.Out, err: streams.Err} }

// terminalWidth returns the width of the terminal that w writes to, or 0 if it is none.
func terminalWidth(w io.Writer) int {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(file.Fd()) {
		return 0
	}
	if width, _, err := term.GetSize(file.Fd()); err == nil && width > 0 {
		return width
	}
	return 80
}

// Write sends results to standard output.
func (c *console) Write(p []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.draw("")
	c.midLine = len(p) > 0 && p[len(p)-1] != '\n' && terminalWidth(c.out) > 0
	n, err := c.out.Write(p)
	if err != nil {
		return n, fmt.Errorf("cannot write to standard output: %w", text.Cause(err))
	}
	return n, nil
}

// tell sends lines to standard error.
func (c *console) tell(lines ...string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.draw("")
	for _, line := range lines {
		fmt.Fprintln(c.err, text.Printable(line))
	}
}

// draw replaces the progress line. The caller holds the mutex.
func (c *console) draw(line string) {
	width := ansi.StringWidth(line)
	if width+c.drawn > 0 && !c.midLine {
		fmt.Fprint(c.err, "\r", line, strings.Repeat(" ", max(0, c.drawn-width)), "\r")
		c.drawn = width
	}
}

// showProgress shows what the computations under the returned context report,
// once they have run for a second and if standard error is a terminal.
func (c *console) showProgress(ctx context.Context) (_ context.Context, hide func()) {
	if terminalWidth(c.err) == 0 {
		return ctx, func() {}
	}
	var latest atomic.Pointer[progress.Event]
	latest.Store(&progress.Event{Stage: "working"})
	start, hidden := time.Now(), make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for frame, wait := 0, progressDelay; ; frame, wait = frame+1, progressInterval {
			select {
			case <-hidden:
				c.redraw("")
				return
			case <-time.After(wait):
				c.redraw(progressLine(*latest.Load(), frame, time.Since(start), ctx.Err() != nil))
			}
		}
	})
	return progress.With(ctx, func(e progress.Event) { latest.Store(&e) }), func() {
		close(hidden)
		drawing.Wait()
	}
}

func (c *console) redraw(line string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.draw(ansi.Truncate(text.Printable(line), terminalWidth(c.err)-1, "…"))
}

func progressLine(e progress.Event, frame int, spent time.Duration, stopping bool) string {
	spinner := []rune("⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏")
	what, hint := e.Stage, "ctrl+c stops with the best so far"
	if e.Detail != "" {
		what += ": " + e.Detail
	}
	if stopping {
		hint = "stopping"
	}
	return fmt.Sprintf("%c %d s  %s  (%s)", spinner[frame%len(spinner)], int(spent.Seconds()), what, hint)
}
