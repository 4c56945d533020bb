// Package cli holds the commands and their reports, as text and as JSON. The
// mathematics is in the core packages.
package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"infeas/internal/cli/internal/hush"
)

// Streams are the standard streams of a run.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// exit is an exit status.
type exit int

const (
	exitYes        exit = iota // the command found what it looks for
	exitNo                     // it does not exist
	exitBadInput               // or bad usage, or a result that could not be written
	exitUnfinished             // a limit, an interrupt or rounding left the answer open
	exitFault                  // a fault in infeas itself
)

// app is one run of the program.
type app struct {
	streams Streams
	console *console
	out     *bufio.Writer
	status  exit
	profile profile
}

// Run carries out one command line and returns its exit status. Ending ctx
// stops the work, which still reports its best result.
func Run(ctx context.Context, args []string, streams Streams) (status int) {
	a := &app{streams: streams, console: newConsole(streams)}
	a.out = bufio.NewWriterSize(a.console, 1<<16)
	defer func() {
		if fault := recover(); fault != nil {
			a.console.tell(fmt.Sprintf("infeas: internal error: %v", fault))
			a.console.tell("This is a fault in infeas " + version() + ", not in your model. Please report it with the command and these lines:")
			a.console.tell(strings.Split(strings.ReplaceAll(string(debug.Stack()), "\t", "    "), "\n")...)
			status = int(exitFault)
		}
	}()
	root, args := a.commandFor(args)
	root.SetArgs(append([]string{}, args...)) // given nil, cobra would read the process's own
	root.SetOut(a.out)
	root.SetErr(streams.Err)
	err := root.ExecuteContext(ctx)
	if failed := a.out.Flush(); failed != nil && !errors.Is(err, failed) {
		err = errors.Join(err, failed)
	}
	if err = errors.Join(err, a.profile.stop()); err != nil {
		a.console.tell(strings.Split(err.Error(), "\n")...)
		return int(exitBadInput)
	}
	return int(a.status)
}

func (a *app) rootCommand() *cobra.Command {
	root := a.exploreCommand()
	root.Version = version()
	root.SetUsageFunc(printUsage)
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(usageError)
	a.profile.register(root)
	root.AddCommand(
		a.runCommand(), a.checkCommand(), a.explainCommand(), a.iisCommand(), a.farkasCommand(), a.relaxCommand(),
		a.solveCommand(), a.diffCommand(), a.convertCommand(), a.weightsCommand(), a.samplesCommand(),
	)
	return root
}

func init() {
	hush.End()
	cobra.EnableCommandSorting = false // they are listed in the order that one meets them
	cobra.MousetrapHelpText = ""       // a double click in Windows opens the picker
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%s: %w\nSee '%[1]s --help'", cmd.CommandPath(), err)
}

// needs requires exactly the named arguments.
func needs(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return usageError(cmd, fmt.Errorf("%s is missing", names[len(args)]))
		case slices.Contains(args, ""):
			return usageError(cmd, errors.New("an argument is empty"))
		case len(args) > len(names):
			return usageError(cmd, fmt.Errorf("unexpected argument %q; a selector with * or ? needs quotes", args[len(names)]))
		default:
			return nil
		}
	}
}
