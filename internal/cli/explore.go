package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/spf13/cobra"

	"infeas/core/model"
	"infeas/internal/source"
	"infeas/internal/text"
	samples "infeas/sample-models"
	"infeas/tui"
)

func (a *app) exploreCommand() *cobra.Command {
	o, own := &options{}, &explainOptions{}
	cmd := modelCommand("infeas [MODEL]", "Explain and repair infeasible optimisation models",
		`infeas shows why an optimisation model is infeasible, proves it, and finds the
cheapest repair. With no command it opens the explorer, or acts as explain where
output is no terminal.

MODEL is an MPS or LP file, perhaps compressed; - for standard input; or a
sample such as sample:workshop.

SELECTOR is [row:|col:]GLOB[@lower|@upper], where only * and ? are special.

Exit status: 0 found, 1 there is none, 2 bad input, 3 unfinished.`,
		`  infeas                      pick a sample or a file
  infeas run plan.py          run a script, and explore its failed solve
  infeas sample:workshop      explore a model
  infeas explain plan.mps     read why it is infeasible
  infeas relax plan.mps --weight='demand*=never' -o repaired.mps`)
	cmd.Args = modelOrNothing
	own.register(cmd, o)
	watch := cmd.Flags().Bool("watch", false, "read the file again when it changes, and compare it with the last feasible version")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		source := append(args, "")[0]
		if err := cmp.Or(own.check(cmd, o), checkWatch(cmd, *watch, a.explores(o, own))); err != nil {
			return err
		}
		if a.explores(o, own) {
			return a.explore(cmd.Context(), tui.Config{Source: source, Watch: *watch, Limit: own.limit}, o)
		}
		if source == "" {
			return usageError(cmd, errors.New("MODEL is missing, and the picker needs a terminal"))
		}
		return a.runOn(cmd.Context(), source, o, own.run)
	}
	return cmd
}

func (a *app) explores(o *options, own *explainOptions) bool {
	return terminalWidth(a.streams.Out) > 0 && !own.isDocument(o)
}

func checkWatch(cmd *cobra.Command, watch, explores bool) error {
	if watch && !explores {
		return usageError(cmd, errors.New("--watch is for the explorer, which needs a terminal and none of --json, --markdown and --html"))
	}
	return nil
}

// modelOrNothing tells a mistyped command from a model.
func modelOrNothing(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	cmd.SuggestionsMinimumDistance = 2
	_, err := os.Stat(args[0])
	if near := cmd.SuggestionsFor(args[0]); err != nil && len(near) > 0 {
		return usageError(cmd, fmt.Errorf("%q is neither a command nor a file; did you mean %s?", args[0], text.List(near, "or")))
	}
	if err != nil && len(args) > 1 {
		return usageError(cmd, fmt.Errorf("unknown command %q", args[0]))
	}
	return needsModel(cmd, args)
}

// explore opens the explorer. The flags that name members or other files apply
// to the model that was given with them, and not to one that is picked later.
func (a *app) explore(ctx context.Context, config tui.Config, o *options) error {
	given := config.Source
	config.SinceName = o.since
	switch {
	case o.saveWorkspace != "":
		return errors.New("the explorer saves the workspace itself; --workspace names its file")
	case config.Watch && (given == "-" || strings.HasPrefix(given, samples.Prefix)):
		return errors.New("--watch needs a file, and " + given + " is none")
	case config.SinceName != "" && given == "":
		return errors.New("--since needs MODEL, the version to compare")
	case config.SinceName != "":
		config.Since = func(ctx context.Context, now *source.Script) (*model.Model, error) {
			return o.readEarlier(ctx, a.streams.In, now)
		}
	}
	config.WorkspacePath, config.Tolerance, config.TimeLimit = o.workspace, o.tolerance, o.timeLimit
	config.Load = func(ctx context.Context, source string) (tui.Loaded, error) {
		applied := *o
		if source != given && given != "" {
			applied.edits, applied.workspace, applied.names, applied.pointFile = nil, "", "", ""
		}
		if _, err := os.Stat(applied.workspace); errors.Is(err, fs.ErrNotExist) {
			applied.workspace = "" // it is made at the first save
		}
		opened, err := applied.open(ctx, source, a.streams.In)
		if err != nil {
			return tui.Loaded{}, err
		}
		loaded := tui.Loaded{Work: opened.Workspace, Warnings: opened.warnings, Script: opened.script, Which: opened.which, Earlier: opened.earlier}
		if opened.point != nil {
			loaded.Point = &opened.point.Point
		}
		return loaded, nil
	}
	ctx, solver, err := o.withSolver(ctx)
	if err != nil {
		return err
	}
	if solver != nil {
		config.SolverFailure = solver.Err
		defer solver.Wait() // the explorer cancels its jobs without waiting for them
	}
	// The renderer from start-up took the terminal for a dumb one.
	lipgloss.SetDefaultRenderer(lipgloss.NewRenderer(a.streams.Out))
	err = tui.Run(ctx, config)
	if ctx.Err() != nil {
		a.status = exitUnfinished
		return nil
	}
	return err
}
