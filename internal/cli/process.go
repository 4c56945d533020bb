package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"infeas/internal/cli/internal/heap"
)

// Main runs the program as a process of its own, and returns its exit status.
func Main() int {
	heap.Prepare()
	ctx := context.Background()
	// A closing terminal may send SIGHUP twice, so it is caught to the end, unless nohup has it ignored.
	if !signal.Ignored(syscall.SIGHUP) {
		var release context.CancelFunc
		ctx, release = signal.NotifyContext(ctx, syscall.SIGHUP)
		defer release()
	}
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	// The first ctrl+c asks for the best result so far; the second ends the process.
	context.AfterFunc(ctx, stop)
	// A closed pipe is then a write error that can be reported.
	signal.Ignore(syscall.SIGPIPE)
	return Run(ctx, os.Args[1:], Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr})
}
