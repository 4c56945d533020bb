package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"infeas/core/diagnose"
	"infeas/core/farkas"
	"infeas/core/format"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/core/solve/external"
	"infeas/core/workspace"
	"infeas/internal/lists"
	"infeas/internal/text"
	samples "infeas/sample-models"
)

// session is one command at work on one model.
type session struct {
	*options
	app    *app
	source string
	work   *workspace.Workspace
	// model has the what-if edits. It is nil if reading was stopped.
	model *model.Model
	// given is the source as it was read.
	given input
	// point is that of --point, whose fixings are rows of the model.
	point    *givenPoint
	solver   *external.Solver
	warnings []string
	written  []writtenFile
	failure  error
}

// job does a command's work, reports it, and returns the exit status.
type job func(ctx context.Context, s *session) exit

// modelCommand returns a command whose one argument is a model. Its flags keep their order in the help.
func modelCommand(use, short, long, example string) *cobra.Command {
	cmd := &cobra.Command{
		Use: use, Short: short, Long: long, Example: example,
		Args: needsModel, ValidArgsFunction: completeModel,
	}
	cmd.Flags().SortFlags = false
	return cmd
}

// bind has the command do a job on its model, once its flags pass the check, which may be nil.
func (a *app) bind(cmd *cobra.Command, o *options, do job, check func() error) *cobra.Command {
	if check != nil {
		cmd.PreRunE = func(*cobra.Command, []string) error { return check() }
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return a.runOn(cmd.Context(), args[0], o, do) }
	return cmd
}

// needsModel requires one argument, and knows a solution when it sees one after it.
func needsModel(cmd *cobra.Command, args []string) error {
	if len(args) == 2 && cmd.Flags().Lookup("point") != nil && format.IsSolutionFile(cmd.Context(), args[1]) {
		return usageError(cmd, fmt.Errorf("%s looks like a solution; pass it as --point=%[1]s", args[1]))
	}
	return needs("MODEL")(cmd, args)
}

// completeModel offers the samples once their prefix is typed, and otherwise files.
func completeModel(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if !strings.HasPrefix(typed, samples.Prefix) {
		return nil, cobra.ShellCompDirectiveDefault
	}
	describe := func(s samples.Sample) cobra.Completion {
		return cobra.CompletionWithDesc(samples.Prefix+s.Name, s.Lesson)
	}
	return lists.Map(samples.All(), describe), cobra.ShellCompDirectiveNoFileComp
}

// runOn opens a model and does a job on it, within the time limit and with progress shown.
func (a *app) runOn(ctx context.Context, source string, o *options, do job) error {
	if o.timeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.timeLimit)
		defer cancel()
	}
	ctx, hide := a.console.showProgress(ctx)
	defer hide()
	ctx, solver, err := o.withSolver(ctx)
	if err != nil {
		return err
	}
	s := &session{options: o, app: a, source: source, solver: solver}
	opened, err := o.open(ctx, source, a.streams.In)
	if err != nil && errors.Is(err, ctx.Err()) {
		s.report(farkas.Verdict{Stopped: true, Note: "The model was not read to its end."}, nil, nil)
		a.status = exitUnfinished
		return nil
	} else if err != nil {
		return err
	}
	s.work, s.model, s.point, s.given = opened.Workspace, opened.Model(), opened.point, opened.input
	s.warn(opened.warnings...)
	if solver != nil && solver.Refuses(s.model) != "" {
		s.warn(o.solverName + " is not given " + solver.Refuses(s.model) + ", so the built-in engines answer")
	}
	a.status = do(ctx, s)
	s.noteSolver(a.status)
	return s.failure
}

// warn shows warnings at once, and keeps them for the JSON.
func (s *session) warn(warnings ...string) {
	s.warnings = append(s.warnings, warnings...)
	for _, warning := range warnings {
		s.app.console.tell("warning: " + warning)
	}
}

// warnOfDefaults warns of integer columns whose upper bound in a conflict came from the MPS format.
func (s *session) warnOfDefaults(members []model.Member) {
	columns := lists.Keep(members, func(k model.Member) bool {
		return k.Kind == model.KindColumn && k.Side == model.Upper && s.model.Columns[k.Index].DefaultUpper
	})
	if len(columns) > 0 {
		s.warn(fmt.Sprintf("the conflict uses the upper bound 1 of %s, which the file does not state: it is the default "+
			"for an MPS integer column with no bounds; --unbounded-integers reads 0 to ∞", text.SomeOf(lists.Map(columns, s.labels().Label), 3)))
	}
}

// labels are learnt when they are first needed, as most JSON does without them.
func (s *session) labels() *labels.Labels { return s.work.Labels() }

// analysisOptions returns the analysis that the workspace and the shared flags ask for.
func (s *session) analysisOptions() diagnose.Options {
	o := diagnose.Options{Tolerance: s.tolerance, Repair: s.repairOptions(), Labels: s.labels}
	if s.point != nil {
		o.Point = &s.point.Point
	}
	return o
}

func (s *session) decide(ctx context.Context, exact bool) farkas.Verdict {
	o := s.analysisOptions()
	o.Exact = exact
	return diagnose.New(s.model, o).Decide(ctx)
}

// outcome returns the exit status of a command that looks for a model of the wanted status.
func outcome(v farkas.Verdict, wanted model.Status) exit {
	switch {
	case v.Stopped || v.Status == model.Undecided:
		return exitUnfinished
	case v.Status == wanted:
		return exitYes
	default:
		return exitNo
	}
}
