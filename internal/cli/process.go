package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"infeas/internal/cli/internal/heap"
	"infeas/internal/script"
)

// Main runs the program as a process of its own, and returns its exit status.
func Main() int {
	heap.Prepare()
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	signals := make(chan os.Signal, 4)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	// A closing terminal may send SIGHUP twice, so it is caught to the end, unless nohup has it ignored.
	if !signal.Ignored(syscall.SIGHUP) {
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		for received := range signals {
			// While a script runs, ctrl+c is for it alone. Otherwise the first asks for the best result so far, and the second ends the process.
			if forwarded := script.Forward(received); !forwarded || received != os.Interrupt {
				if stop(); !forwarded {
					signal.Reset(os.Interrupt, syscall.SIGTERM)
				}
			}
		}
	}()
	// A closed pipe is then a write error that can be reported. To ignore the signal would pass that on to a script.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	return Run(ctx, os.Args[1:], Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr})
}
