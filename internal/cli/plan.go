package cli

import (
	"cmp"
	"context"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/core/relax"
	"infeas/internal/atomicfile"
	"infeas/internal/grid"
	"infeas/internal/lists"
)

// planOptions are the flags of relax that show or write the plan.
type planOptions struct {
	html, shown bool
	path        string
}

func (o *planOptions) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&o.shown, "plan", false, "also print the plan: the columns' values at the repair, as grids")
	cmd.Flags().StringVar(&o.path, "write-plan", "", "write the plan to `FILE` as CSV")
	cmd.Flags().BoolVar(&o.html, "html", false, htmlUsage)
}

const htmlUsage = "print the report as one HTML page that needs no other file"

func (o *planOptions) check(cmd *cobra.Command, shared *options) error {
	return cmp.Or(exclusive(cmd, "json", "html", "plan", "write-elastic"), exclusive(cmd, "html", "alternatives"),
		exclusive(cmd, "write-plan", "write-elastic"), shared.checkTarget(o.path))
}

func (s *session) writePlan(path string, r *relax.Repair) {
	content := grid.CSV(grid.Plan(s.model, s.labels(), r.Point, r.Moves), grid.Map(s.labels(), r.Moves))
	if err := atomicfile.WriteString(path, s.force, content); err != nil {
		s.failure = withForceHint(err)
		return
	}
	s.written = append(s.written, writtenFile{path: path, what: "the plan"})
}

// repairPage prints the whole report around a repair that is known, and returns the status that relax gives it.
func (s *session) repairPage(ctx context.Context, r relax.Result) exit {
	d := diagnose.Run(ctx, s.model, s.analysisOptions(), explain.DefaultLimit)
	d.Repair = &r
	s.failure = cmp.Or(s.failure, explain.NewReport(d, s.reportOptions(d, true)).WriteHTML(s.app.out))
	switch {
	case r.Stopped || r.Repair == nil && r.Conflict == nil:
		return exitUnfinished
	case r.Repair == nil:
		return exitNo
	}
	return exitYes
}

func (o *planOptions) text(s *session, p *page, r *relax.Repair) {
	if !o.shown {
		return
	}
	p.paragraph("The plan. %s", grid.Legend)
	const usualParts = 4
	for _, g := range grid.Plan(s.model, s.labels(), r.Point, r.Moves) {
		if g.Zero() {
			p.paragraph("%s: all 0", g.Name)
			continue
		}
		across := 0
		for _, part := range g.Split(math.MaxInt, p.mostListed(usualParts), p.width) {
			p.line("")
			heads := append([]string{g.Name}, lists.Map(part.Heads, func(h grid.Head) string { return grid.Marked(h.Text, h.Moves) })...)
			p.table("l"+strings.Repeat("r", len(part.Heads)), heads, len(part.Lines), func(y int) []string {
				line := part.Lines[y]
				// A table leaves out a column with no entries, so a blank cell holds a space.
				return append([]string{grid.Marked(line.Text, line.Moves)}, lists.Map(line.Cells, func(c grid.Cell) string { return cmp.Or(grid.Marked(c.Text(), c.Moves), " ") })...)
			})
			across += len(part.Heads)
		}
		if missing := g.LeftOut(len(g.Lines), across); missing != "" {
			p.paragraph("%s", missing)
		}
	}
}
