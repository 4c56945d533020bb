package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"infeas/core/format"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/workspace"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// options holds the flags that several commands share.
type options struct {
	reading       format.Options
	json, full    bool
	force         bool
	continuous    bool
	timeLimit     time.Duration
	tolerance     float64
	workspace     string
	saveWorkspace string
	names         string
	solverName    string
	pointFile     string
	edits         []edit
	// runner is set by the run command, and stands for the source of its name.
	runner *runner
	// since is the file of --since.
	since string
}

// flagValue is a flag whose text is read, and checked, by a function.
type flagValue struct {
	shown string
	// repeats says that it may be given again, and bare that it needs no value.
	repeats, bare bool
	read          func(string) error
}

func (f *flagValue) String() string        { return f.shown }
func (f *flagValue) Set(text string) error { return f.read(text) }

// Type tells the shell's completion whether to offer the flag a second time.
func (f *flagValue) Type() string {
	switch {
	case f.bare:
		return "bool"
	case f.repeats:
		return "stringArray"
	default:
		return "string"
	}
}

// addFlag adds a flag that parse reads into target. Help shows its default as shown, if that is not empty.
func addFlag[T any](cmd *cobra.Command, target *T, name, shown string, parse func(string) (T, error), usage string) {
	cmd.Flags().Var(&flagValue{shown: shown, read: func(text string) (err error) {
		*target, err = parse(text)
		return err
	}}, name, usage)
}

// addChoice adds a flag that takes one of some words.
func addChoice(cmd *cobra.Command, target *string, name, usage string, words ...string) {
	addFlag(cmd, target, name, "", func(word string) (string, error) {
		if !slices.Contains(words, word) {
			return "", fmt.Errorf("expected %s", text.List(words, "or"))
		}
		return word, nil
	}, usage)
	complete(cmd, name, words...)
}

// complete lets the shell offer words as a flag's value.
func complete(cmd *cobra.Command, flag string, words ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}

func (o *options) registerReading(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&o.reading.IntegerDefaultInfinite, "unbounded-integers", false, "read an MPS integer column with no bounds as 0 to ∞, not 0 to 1")
	flags.BoolVar(&o.reading.SkipUnsupported, "skip-unsupported", false, "read the model without the parts that infeas does not support")
	flags.BoolVar(&o.reading.MergeSets, "merge-sets", false, "read every RHS, RANGES and BOUNDS set of an MPS file, not only the first")
	addFlag(cmd, &o.reading.MaxBytes, "max-size", fmt.Sprint(format.DefaultMaxBytes>>30, "G"), parseSize, "largest `SIZE` of a model's file, once decompressed")
	addFlag(cmd, &o.reading.MaxLine, "max-line", fmt.Sprint(format.DefaultMaxLine>>20, "M"), parseSize, "largest `SIZE` of one line")
}

func (o *options) registerJSON(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&o.json, "json", false, "print one JSON object")
}

// registerWorkspace adds the flags that say what model is meant, and with what weights.
func (o *options) registerWorkspace(cmd *cobra.Command) {
	flags := cmd.Flags()
	registerEdits(cmd, &o.edits)
	flags.BoolVar(&o.continuous, "continuous", false, "ignore integrality")
	flags.StringVar(&o.names, "names", "", "show the names of the table in `FILE` in the place of the model's own")
	flags.StringVar(&o.workspace, "workspace", "", "start from the weights and edits saved in `FILE`")
	flags.StringVar(&o.saveWorkspace, "save-workspace", "", "save the weights and edits to `FILE`")
	flags.BoolVar(&o.force, "force", false, "replace a file that exists")
	o.registerReading(cmd)
}

// registerAnalysis adds the flags of every command that analyses a model.
func (o *options) registerAnalysis(cmd *cobra.Command) {
	o.tolerance = model.DefaultTolerance
	o.registerJSON(cmd)
	cmd.Flags().BoolVar(&o.full, "full", false, "print long lists whole")
	addFlag(cmd, &o.timeLimit, "time-limit", "", parseDuration, "stop after this `TIME`, such as 30s or 5m, with the best result so far")
	addFlag(cmd, &o.tolerance, "tolerance", "1e-6", between(0, 1), "the `VIOLATION` that counts as none")
	cmd.Flags().StringVar(&o.solverName, "solver", "", "hand the solves to this `PROGRAM`: highs, scip, cbc, gurobi_cl, or a path to one")
	cmd.Flags().StringVar(&o.pointFile, "point", "", "fix the columns that the solution or start in `FILE` gives")
	o.registerWorkspace(cmd)
}

// registerMetric adds --metric, --scale and --fair. They are edits, so that they outrank a saved workspace.
func (o *options) registerMetric(cmd *cobra.Command) {
	addEdit(cmd, &o.edits, "metric", choosing(relax.ParseMetric, (*workspace.Workspace).SetMetric), "the `METRIC` to minimise: sum (the default), max, squared or count")
	complete(cmd, "metric", names(relax.Metrics())...)
	addEdit(cmd, &o.edits, "scale", choosing(workspace.ParseScale, (*workspace.Workspace).SetRelative),
		"the `SCALE` of a move: absolute (the default), or relative for its share of the bound")
	complete(cmd, "scale", "absolute", "relative")
	addEdit(cmd, &o.edits, "fair", (*editor).setFair, "make the largest move least, then the next largest, and so on, before any objective")
	cmd.Flags().Lookup("fair").NoOptDefVal = "true"
	cmd.Flags().Lookup("fair").Value.(*flagValue).bare = true
}

// registerMode adds the metric's flags and --objective.
func (o *options) registerMode(cmd *cobra.Command) {
	o.registerMetric(cmd)
	addEdit(cmd, &o.edits, "objective", choosing(relax.ParseObjective, (*workspace.Workspace).SetObjective),
		"the `PART` of the model's objective: ignore (the default), then (best among the cheapest repairs) or blend (add both)")
	complete(cmd, "objective", names([]relax.Objective{relax.Ignore, relax.Then, relax.Blend})...)
}

// parseDuration reads 90s or 1m30s, and takes a bare number for seconds. Zero is no limit.
func parseDuration(text string) (time.Duration, error) {
	duration, err := time.ParseDuration(text)
	if err != nil {
		duration, err = time.ParseDuration(text + "s")
	}
	if err != nil || duration < 0 {
		return 0, errors.New("expected a time such as 30s, 5m or 500ms")
	}
	return duration, nil
}

// parseSize reads a count of bytes, with K, M, G or T for the powers of 1024.
func parseSize(text string) (int64, error) {
	digits := strings.TrimRight(strings.ToUpper(text), "KMGTIB ")
	unit := strings.TrimSuffix(strings.TrimSuffix(strings.TrimSpace(strings.ToUpper(text)[len(digits):]), "B"), "I")
	power := slices.Index([]string{"", "K", "M", "G", "T"}, unit)
	size, err := strconv.ParseFloat(digits, 64)
	if size = math.Ldexp(size, 10*power); err != nil || power < 0 || !(size >= 1 && size < 1<<62) {
		return 0, errors.New("expected a size such as 500M or 4G")
	}
	return int64(size), nil
}

// between returns a reader of numbers strictly between two limits.
func between(low, high float64) func(string) (float64, error) {
	return func(text string) (float64, error) {
		value, err := strconv.ParseFloat(text, 64)
		if err != nil || !(low < value && value < high) {
			return 0, fmt.Errorf("expected a number above %g and below %g", low, high)
		}
		return value, nil
	}
}

func parseCount(text string) (int, error) {
	count, err := strconv.Atoi(text)
	if err != nil || count < 1 {
		return 0, errors.New("expected a whole number of 1 or more")
	}
	return count, nil
}

// exclusive refuses more than one of these flags.
func exclusive(cmd *cobra.Command, flags ...string) error {
	given := slices.DeleteFunc(flags, func(name string) bool { return !isGiven(cmd, name) })
	if len(given) > 1 {
		return usageError(cmd, fmt.Errorf("--%s and --%s do not go together", given[0], given[1]))
	}
	return nil
}

// onlyWith refuses each of these flags unless a condition, which needed names, is met.
func onlyWith(cmd *cobra.Command, met bool, needed string, flags ...string) error {
	for _, name := range flags {
		if !met && isGiven(cmd, name) {
			return usageError(cmd, fmt.Errorf("--%s needs %s", name, needed))
		}
	}
	return nil
}

func isGiven(cmd *cobra.Command, name string) bool {
	flag := cmd.Flags().Lookup(name)
	return flag != nil && flag.Changed && flag.Value.String() != "false"
}

func names[T fmt.Stringer](values []T) []string { return lists.Map(values, T.String) }
