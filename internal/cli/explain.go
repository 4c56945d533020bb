package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"infeas/core/cause"
	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/core/model"
	"infeas/internal/text"
)

type explainOptions struct {
	markdown bool
	html     bool
	evidence bool
	limit    int
	// output takes the model with the cause of this number mended.
	output string
	cause  int
}

func (a *app) explainCommand() *cobra.Command {
	o, own := &options{}, &explainOptions{}
	cmd := modelCommand("explain MODEL", "Say in words why a model is infeasible, and how to repair it",
		`Give the whole account of a model: the verdict, the likely mistake or where to
look for it, each pattern of conflicts in words, the cures and a repair.
For an unbounded model, give the columns that run away.`,
		`  infeas explain sample:typo
  infeas explain today.mps --since=yesterday.mps -o mended.mps
  infeas explain plan.mps --preset=protect-bounds --markdown > report.md`)
	own.registerMending(cmd)
	own.register(cmd, o)
	return a.bind(cmd, o, own.run, func() error { return own.check(cmd, o) })
}

// registerMending adds the flags that the explorer has no use for.
func (o *explainOptions) registerMending(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&o.output, "output", "o", "", "write the model with its likely cause mended to `FILE`: .lp, .mps or .nl")
	addFlag(cmd, &o.cause, "cause", "1", parseCount, "mend cause `N` instead, even if it is only a possibility")
	cmd.Flags().BoolVar(&o.evidence, "evidence", false, "print the score of each cause, feature by feature")
}

func (o *explainOptions) register(cmd *cobra.Command, shared *options) {
	cmd.Flags().BoolVar(&o.markdown, "markdown", false, "print the report as Markdown")
	cmd.Flags().BoolVar(&o.html, "html", false, htmlUsage)
	addFlag(cmd, &o.limit, "limit", fmt.Sprint(explain.DefaultLimit), parseCount, "report at most `N` conflicts")
	cmd.Flags().StringVar(&shared.since, "since", "", "name the changes to undo since the feasible version in `FILE`")
	shared.registerMode(cmd)
	shared.registerAnalysis(cmd)
}

func (o *explainOptions) check(cmd *cobra.Command, shared *options) error {
	return cmp.Or(
		exclusive(cmd, "json", "markdown", "html"), exclusive(cmd, "since", "point"),
		onlyWith(cmd, o.output != "", "--output", "cause"), shared.checkModelTarget(o.output))
}

// isDocument reports whether the report is for a program or a file, and not for the terminal.
func (o *explainOptions) isDocument(shared *options) bool { return shared.json || o.markdown || o.html }

func (o *explainOptions) run(ctx context.Context, s *session) exit {
	asked := s.analysisOptions()
	if asked.Since = s.given.earlier; s.since != "" {
		if asked.Since, s.failure = s.readEarlier(ctx, s.app.streams.In, s.given.script); s.failure != nil {
			return exitBadInput
		}
	}
	d := diagnose.Run(ctx, s.model, asked, cmp.Or(o.limit, explain.DefaultLimit))
	shown := s.reportOptions(d, o.markdown || o.html)
	shown.Since, shown.Evidence = asked.Since != nil, o.evidence
	r := explain.NewReport(d, shown)
	mended := o.output == "" || o.writeMended(s, d)
	for _, finding := range r.Findings {
		s.warnOfDefaults(finding.Conflict.Members)
	}
	r.Options.Warnings = s.warnings
	v := r.Verdict
	v.Stopped, v.Note = v.Stopped || r.Stopped, cmp.Or(v.Note, r.Repair.Note)
	switch p := s.newPage(); {
	case s.json:
		s.envelope(&v, func(j *jsonWriter) { s.accountJSON(j, d, r) })
	case o.markdown:
		p.lines(r.Markdown())
	case o.html:
		s.failure = cmp.Or(s.failure, r.WriteHTML(s.app.out))
	default:
		p.lines(r.Text(p.width))
		if word := restsOnSolver(v); word != "" {
			p.paragraph("%s", word)
		}
		s.listWritten(p)
	}
	if v.Stopped || v.Status == model.Undecided {
		return exitUnfinished
	}
	if !mended {
		return exitNo
	}
	return exitYes
}

// reportOptions sums the repair up by family only for a document, as that needs the labels.
func (s *session) reportOptions(d *diagnose.Diagnosis, document bool) explain.Options {
	o := explain.Options{Title: s.title(), Full: s.full, Warnings: s.warnings, Script: s.given.script}
	if document && d.Repair != nil {
		o.Summary = new(s.work.Summary(d.Repair.Repair))
	}
	return o
}

// writeMended writes the model with the chosen cause mended, and reports whether there is such a cause.
// A cause that is not likely must be asked for by number.
func (o *explainOptions) writeMended(s *session, d *diagnose.Diagnosis) bool {
	number := cmp.Or(o.cause, 1)
	if number > len(d.Causes) {
		s.warn(fmt.Sprintf("%s is not written, as there is no cause %d: %s found", o.output, number, text.Counted(len(d.Causes), "cause")))
		return false
	}
	if o.cause == 0 && !d.Causes[0].Likely {
		s.warn(fmt.Sprintf("%s is not written, as no cause is likely: %s found, which --full lists and --cause=N writes",
			o.output, text.Counted(len(d.Causes), "possible edit")))
		return false
	}
	s.writeModel(o.output, fmt.Sprintf("the model with cause %d mended", number), cause.Apply(s.model, d.Causes[number-1].Edits))
	return true
}

func (s *session) accountJSON(j *jsonWriter, d *diagnose.Diagnosis, r *explain.Report) {
	causesJSON(j, d)
	s.placesJSON(j, d.Places)
	j.boolean("no_slip", d.NoSlip)
	if r.Options.Since && d.CausesSought && d.Conflicted() {
		j.text("earlier_status", d.Earlier.String())
	}
	if script := s.given.script; script != nil {
		changesJSON(j, script)
		j.text("report", r.Text(plainWidth))
	}
	s.topicsJSON(j, d)
	objects(j, "conflicts", r.Findings, func(finding explain.Finding) {
		j.texts("explanation", finding.Sentences)
		records(j, "suspects", finding.Suspects, func(suspect explain.Suspect) {
			memberJSON(j, s.model, suspect.Member)
			j.text("reason", suspect.Reason)
			j.number("score", suspect.Score)
		})
		shownConflict{Conflict: finding.Conflict, model: s.model, remedies: finding.Remedies}.json(j)
	})
	j.boolean("complete", r.Complete)
	if r.Repair.Repair != nil {
		s.repairJSON(j, "repair", r.Repair.Repair)
	} else {
		j.null("repair")
	}
	if d.NonNegative != nil && d.NonNegative.Repair != nil {
		s.repairJSON(j, "nonnegative_repair", d.NonNegative.Repair)
	}
	if r.Repair.Conflict != nil {
		j.object("protected_conflict", func() { shownConflict{Conflict: *r.Repair.Conflict, model: r.Repair.Widest}.json(j) })
	}
	if r.Optimum != nil {
		j.object("optimum", func() {
			j.text("status", verdictOf(*r.Optimum).Status.String())
			s.solutionJSON(j, *r.Optimum)
		})
	}
}
