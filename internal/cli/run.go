package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"infeas/internal/lists"
	"infeas/internal/script"
	"infeas/internal/text"
	"infeas/tui"
)

type runOptions struct {
	solve                   int
	list                    bool
	save                    string
	noHistory, clearHistory bool
}

func (a *app) runCommand() *cobra.Command {
	o, report, own := &options{}, &explainOptions{}, &runOptions{}
	cmd := &cobra.Command{
		Use: "run SCRIPT.py [ARG...] | -- COMMAND...", Short: "Run a Python script, and explain the solve that failed",
		Long: `Run a script as it is, and open the explorer on its last failed solve, or else
its last. Every row and column knows its line. It records PuLP, Pyomo, linopy,
PyPSA, highspy, cvxpy, PySCIPOpt, and SciPy's linprog and milp. Where output is
no terminal it acts as explain. Flags go before the script.

The last feasible models of a script, and its source, are kept in infeas/history
in your cache folder. A failing run is compared with them.`,
		Example: `  infeas run plan.py
  infeas run --watch plan.py data.csv
  infeas run --json -- python -m pytest tests/test_plan.py`,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.SetInterspersed(false)
	watch := flags.Bool("watch", false, "run the script again when one of its files is saved")
	addFlag(cmd, &own.solve, "solve", "", parseCount, "open solve `N` instead")
	flags.BoolVar(&own.list, "list", false, "only list the solves, with their numbers")
	flags.StringVar(&own.save, "save", "", "save the model with its sources to `FILE`, which every command opens")
	flags.BoolVar(&own.noHistory, "no-history", false, "neither read nor write the history")
	flags.BoolVar(&own.clearHistory, "clear-history", false, "first forget the earlier runs of all scripts")
	report.registerMending(cmd)
	report.register(cmd, o)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		explores := a.explores(o, report) && report.output == "" && !own.list
		if err := cmp.Or(report.check(cmd, o), o.checkTarget(own.save), exclusive(cmd, "list", "json"), checkWatch(cmd, *watch, explores)); err != nil {
			return err
		}
		r := &runner{args: args}
		if err := own.prepare(a, cmd, r); err != nil || len(args) == 0 {
			return err
		}
		defer r.close()
		if goOn, err := own.record(cmd.Context(), a, r, o, !explores && (report.isDocument(o) || own.list)); !goOn {
			return err
		}
		if o.runner, r.name = r, r.mainFile(); explores {
			return a.explore(cmd.Context(), tui.Config{Source: r.name, Script: r, Watch: *watch, Limit: report.limit}, o)
		}
		return a.runOn(cmd.Context(), r.name, o, report.run)
	}
	return cmd
}

// prepare finds the history, and clears it if asked.
func (o *runOptions) prepare(a *app, cmd *cobra.Command, r *runner) error {
	if len(r.args) == 0 && !o.clearHistory {
		return usageError(cmd, errors.New("SCRIPT.py is missing"))
	}
	history, err := script.UserHistory()
	if o.clearHistory {
		if err = cmp.Or(err, exclusive(cmd, "no-history", "clear-history")); err == nil {
			err = history.Clear()
		}
		if err != nil {
			return err
		}
		a.console.tell("Cleared " + history.Folder + ".")
	}
	if err == nil && !o.noHistory {
		r.history = &history
	}
	return nil
}

// record runs the script for the first time, and reports whether there is a model to go on with.
// With apart, the script's output goes to standard error, to keep it out of ours.
func (o *runOptions) record(ctx context.Context, a *app, r *runner, shared *options, apart bool) (goOn bool, err error) {
	out := a.streams.Out
	if apart {
		out = a.streams.Err
	}
	notes, err := r.record(a.streams.In, out, a.streams.Err, o.solve)
	a.console.tell(notes...)
	switch {
	case ctx.Err() != nil:
		a.status = exitUnfinished
		return false, nil
	case err != nil:
		return false, err
	case o.list:
		for place, summary := range r.Solves() {
			fmt.Fprintf(a.out, "%d\t%s\n", place+1, summary)
		}
		return false, nil
	case o.save == "":
		return true, nil
	}
	if err := r.Save(o.save, shared.force); err != nil {
		return false, withForceHint(err)
	}
	a.console.tell("Saved the model with its sources to " + o.save + ".")
	return true, nil
}

// runner is a script with its latest run, and the solve that is open. The explorer's jobs share it.
type runner struct {
	args []string
	// name stands for the script as a source.
	name    string
	history *script.History

	mutex  sync.Mutex
	run    *script.Run
	chosen int
}

// mainFile is the first Python file on the command line, or else the file with the solve.
func (r *runner) mainFile() string {
	if at := slices.IndexFunc(r.args, func(arg string) bool { return strings.HasSuffix(arg, ".py") }); at >= 0 {
		return r.args[at]
	}
	if _, s := r.open(); s.At != nil {
		return s.At.Path()
	}
	return filepath.Base(r.args[0])
}

// record runs the script, and chooses a solve by its number. If there is none, the run before stays. The notes are for the user.
func (r *runner) record(in io.Reader, out, errOut io.Writer, number int) (notes []string, err error) {
	cmd, err := script.Command(r.args)
	if err != nil {
		return nil, err
	}
	cmd.Stdin, cmd.Stdout, cmd.Stderr = in, out, errOut
	run, err := script.Record(cmd)
	if err != nil {
		return nil, err
	}
	if r.history != nil {
		if isNew, err := r.history.Remember(run); err != nil {
			run.Warnings = append(run.Warnings, "this run could not be remembered: "+err.Error())
		} else if isNew {
			notes = []string{"infeas keeps this feasible model and its source in " + r.history.Folder + ",",
				"to compare with a run that fails. --no-history turns that off, and --clear-history clears it."}
		}
	}
	chosen, err := run.Pick(number)
	if err != nil {
		run.Close()
		return notes, errors.New(strings.Join(append(lists.Map(run.Warnings, text.Sentence), err.Error()), "\n"))
	}
	r.close()
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.run, r.chosen = run, chosen
	return notes, nil
}

func (r *runner) close() {
	if r.run != nil {
		r.run.Close()
	}
}

func (r *runner) open() (*script.Run, *script.Solve) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.run, r.run.Solves[r.chosen]
}

// read returns the open solve. With compare, it has the remembered version too, if there is one.
func (r *runner) read(compare bool) (read input, err error) {
	run, s := r.open()
	if read.model, read.script, err = s.Model(); err != nil {
		if len(run.Solves) > 1 {
			err = fmt.Errorf("%w\n--list lists the script's %d solves, and --solve=N opens another", err, len(run.Solves))
		}
		return input{}, err
	}
	read.solve, read.warnings = s, slices.Clone(run.Warnings)
	if len(run.Solves) > 1 {
		read.which = fmt.Sprintf("solve %d of %d", slices.Index(run.Solves, s)+1, len(run.Solves))
	}
	if compare && r.history != nil {
		read.earlier = r.history.Earlier(run, s, read.model, read.script)
	}
	return read, nil
}

// Run runs the script again.
func (r *runner) Run(in io.Reader, out, errOut io.Writer) error {
	notes, err := r.record(in, out, errOut, 0)
	for _, note := range notes {
		fmt.Fprintln(errOut, text.Printable(note))
	}
	return err
}

// Files lists the files that --watch watches.
func (r *runner) Files() []string {
	run, _ := r.open()
	return run.Files()
}

// Solves says a few words of each solve.
func (r *runner) Solves() []string {
	run, _ := r.open()
	return lists.Map(run.Solves, (*script.Solve).Summary)
}

// Choose opens another solve, unless it was not recorded.
func (r *runner) Choose(place int) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if refusal := r.run.Solves[place].Refusal; refusal != "" {
		return errors.New(refusal)
	}
	r.chosen = place
	return nil
}

// Save writes the open solve with its sources.
func (r *runner) Save(path string, overwrite bool) error {
	_, s := r.open()
	return s.Save(path, overwrite)
}
