package cli

import (
	"context"

	"github.com/spf13/cobra"

	"infeas/core/diagnose"
	"infeas/core/farkas"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

func (a *app) checkCommand() *cobra.Command {
	o, exact := &options{}, false
	cmd := modelCommand("check MODEL", "Say whether a model is feasible",
		`Say whether a model is feasible. Exit status 0 means that it is, and 1 that it
is not. For a feasible model, say what would make other solvers disagree. With
--point, judge that point: what it breaks, and the nearest one that is feasible.`,
		`  infeas check sample:workshop
  infeas check sample:workshop --set=x2=540
  infeas check plan.mps --point=plan.sol
  infeas check plan.mps.gz --off='demand[*,52]' --json`)
	cmd.Flags().BoolVar(&exact, "exact", false, "prove infeasibility in rational arithmetic")
	o.registerMetric(cmd)
	o.registerAnalysis(cmd)
	return a.bind(cmd, o, func(ctx context.Context, s *session) exit { return s.check(ctx, exact) }, nil)
}

func (s *session) check(ctx context.Context, exact bool) exit {
	asked := s.analysisOptions()
	asked.Exact = exact
	a := diagnose.New(s.model, asked)
	v := a.Decide(ctx)
	switch refuted := v.Status == model.Infeasible; {
	case s.point == nil:
		a.FindHazards(ctx)
	case refuted && len(a.Diagnosis().Point.Violations) == 0:
		a.FindOne(ctx)
		fallthrough
	case refuted:
		a.FindNearest(ctx)
	}
	if v.Status != model.Feasible {
		a.FindStructure(ctx)
	}
	if v.Certificate != nil {
		s.warnOfDefaults(v.Certificate.Members())
	}
	d := a.Diagnosis()
	conflicts := lists.Map(d.Findings, func(f *diagnose.Finding) shownConflict { return shownConflict{Conflict: f.Conflict, model: s.model} })
	s.report(v, func(j *jsonWriter) {
		j.boolean("exact", v.Certificate != nil && v.Certificate.Exact)
		if s.topicsJSON(j, d); conflicts != nil {
			conflictsJSON(j, conflicts)
		}
		if v.Point != nil {
			pointJSON(j, "point", s.model, v.Point)
		}
	}, func(p *page) {
		if v.Status == model.Infeasible && s.point == nil {
			p.paragraph("%s'infeas explain' says why, and 'infeas relax' finds the cheapest repair.", evidence(v))
		}
		s.topicsText(p, d)
		for _, c := range conflicts {
			c.text(p, "Conflict")
		}
	})
	return outcome(v, model.Feasible)
}

// evidence says what an infeasible verdict rests on, as the start of a paragraph.
func evidence(v farkas.Verdict) string {
	if v.Certificate == nil {
		return ""
	}
	return "A certificate over " + text.Counted(len(v.Certificate.Terms), "member") + " shows it, " + checkedHow(v.Certificate) + ". "
}

func checkedHow(c *farkas.Certificate) string {
	if c.Exact {
		return "proved exactly"
	}
	return "checked in floating point"
}
