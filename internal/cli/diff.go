package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"infeas/core/cause"
	"infeas/core/explain"
	"infeas/core/farkas"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

func (a *app) diffCommand() *cobra.Command {
	o := &options{}
	cmd := modelCommand("diff OLD NEW", "List what changed between two versions of a model",
		`List what changed from OLD to NEW, by family, with old and new values. Order does
not matter, and rows that are only numbered are matched by their structure. The
exit status is 0 if nothing changed, and otherwise 1.`,
		`  infeas diff monday.mps tuesday.mps
  infeas explain tuesday.mps --since=monday.mps`)
	cmd.Args = needs("OLD", "NEW")
	o.registerJSON(cmd)
	cmd.Flags().BoolVar(&o.full, "full", false, "list every change")
	o.registerReading(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if args[0] == standardStream && args[1] == standardStream {
			return usageError(cmd, errors.New("only one of OLD and NEW can be standard input"))
		}
		return a.runOn(cmd.Context(), args[1], o, func(ctx context.Context, s *session) exit { return s.diff(ctx, args[0]) })
	}
	return cmd
}

func (s *session) diff(ctx context.Context, source string) exit {
	old, err := s.read(ctx, source, s.app.streams.In)
	if err != nil {
		s.failure = err
		return exitBadInput
	}
	s.warn(old.warnings...)
	d := cause.Compare(old.model, s.model, nil)
	if s.json {
		s.envelope(&farkas.Verdict{}, func(j *jsonWriter) { differenceJSON(j, d) })
	} else {
		differenceText(s.newPage(), d)
	}
	if d.Empty() {
		return exitYes
	}
	return exitNo
}

func differenceText(p *page, d *cause.Difference) {
	const mostExamples, mostGroups = 2, 30
	count := lists.Sum(d.Groups, func(g cause.Group) int { return len(g.Changes) })
	verdict := "The models are the same"
	if !d.Empty() {
		verdict = "The objective changed"
	}
	if count > 0 {
		verdict = fmt.Sprintf("%s in %s", text.Counted(count, "change"), text.Counted(len(d.Groups), "group"))
	}
	switch {
	case d.Renumbered:
		verdict += ". The numbers in the names have shifted, so rows and columns were matched by their structure"
	case d.Reordered:
		verdict += ", apart from the order of the rows or columns"
	}
	p.paragraph("%s.", verdict)
	accounts := explain.Changes(d, p.mostListed(mostExamples))
	shown := min(len(accounts), p.mostListed(mostGroups))
	for _, account := range accounts[:shown] {
		p.paragraph("%s", account.Heading)
		for _, line := range account.Lines {
			p.line("%s%s", gutter, line)
		}
	}
	if rest := len(accounts) - shown; rest > 0 {
		p.paragraph("… and %s of smaller changes (--full lists all)", text.Counted(rest, "more group"))
	}
}

func differenceJSON(j *jsonWriter, d *cause.Difference) {
	j.boolean("same", d.Empty())
	j.boolean("reordered", d.Reordered)
	j.boolean("renumbered", d.Renumbered)
	j.boolean("sense_changed", d.Sense)
	j.boolean("objective_changed", d.Objective)
	objects(j, "groups", d.Groups, func(g cause.Group) { groupJSON(j, d, g) })
}

func groupJSON(j *jsonWriter, d *cause.Difference, g cause.Group) {
	version := map[bool]*model.Model{false: d.New, true: d.Old}[g.Aspect == cause.Removed]
	j.text("aspect", string(g.Aspect))
	j.text("kind", g.Family.Kind.String())
	j.text("family", g.Family.Name)
	j.texts("names", lists.Map(g.Changes, func(c cause.Revision) string { return version.NameOf(c.Member) }))
	editsJSON(j, d.New, lists.Flat(g.Changes, func(c cause.Revision) []cause.Edit { return c.Undo }))
}
