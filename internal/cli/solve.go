package cli

import (
	"cmp"
	"context"
	"math"

	"github.com/spf13/cobra"

	"infeas/core/diagnose"
	"infeas/core/farkas"
	"infeas/core/model"
	"infeas/core/solve"
	"infeas/internal/text"
)

func (a *app) solveCommand() *cobra.Command {
	var (
		o         options
		heuristic string
		mpec      mpecOptions
		nodes     int
	)
	cmd := modelCommand("solve MODEL", "Optimise a model as it stands",
		`Optimise a model as it stands. Exit status 0 means optimal, and 1 infeasible or
unbounded. With --heuristic=mpec, 0 means that the heuristic found a point.`,
		`  infeas solve sample:garden
  infeas solve sample:workshop --off=x2@lower
  infeas solve roster.mps --heuristic=mpec --theta=0.2 --show-rounds`)
	addFlag(cmd, &nodes, "max-nodes", "", parseCount, "stop branch and bound after `N` nodes")
	addChoice(cmd, &heuristic, "heuristic", "run one heuristic alone; its `NAME` is mpec", "mpec")
	mpec.register(cmd)
	o.registerAnalysis(cmd)
	run := func(ctx context.Context, s *session) exit {
		if heuristic != "" {
			return s.runMPEC(ctx, mpec)
		}
		return s.solve(ctx, solve.Options{Tolerance: s.tolerance, MaxNodes: nodes})
	}
	return a.bind(cmd, &o, run, func() error {
		return cmp.Or(
			onlyWith(cmd, heuristic != "", "--heuristic=mpec", "theta", "theta-factor", "max-rounds", "show-rounds"),
			exclusive(cmd, "heuristic", "max-nodes"),
		)
	})
}

func (s *session) solve(ctx context.Context, o solve.Options) exit {
	r := solve.Solve(ctx, s.model, o)
	v := verdictOf(r)
	var ray *diagnose.Ray
	switch {
	case r.Status == model.Infeasible && s.model.Polyhedral():
		decided := s.decide(ctx, false)
		v.Borderline, v.Margin, v.Certificate = decided.Borderline, decided.Margin, decided.Certificate
	case r.Status == model.Unbounded:
		ray = diagnose.FindRay(ctx, s.model, s.tolerance)
	}
	s.report(v, func(j *jsonWriter) {
		if r.Borderline {
			j.boolean("within_tolerance_only", true)
		}
		s.rayJSON(j, ray)
		s.solutionJSON(j, r)
	}, func(p *page) {
		if ray != nil {
			s.rayText(p, ray, false)
			p.paragraph("'infeas explain' names the likely cause.")
		}
		s.solutionText(p, r)
	})
	return outcome(v, model.Optimal)
}

// verdictOf calls a point that is not proven best undecided, since solve asks for the optimum.
func verdictOf(r solve.Result) farkas.Verdict {
	if r.Status == model.Feasible {
		r.Status = model.Undecided
	}
	return farkas.Verdict{Status: r.Status, Stopped: r.Stopped, Note: r.Note, Solver: r.Solver}
}

func hasPoint(r solve.Result) bool { return r.Status == model.Optimal || r.Status == model.Feasible }

func (s *session) solutionJSON(j *jsonWriter, r solve.Result) {
	if !hasPoint(r) {
		j.null("objective")
		j.null("point")
		return
	}
	j.number("objective", r.Objective)
	j.number("bound", r.Bound)
	j.boolean("local", r.Local)
	pointJSON(j, "point", s.model, r.Point)
}

func (s *session) solutionText(p *page, r solve.Result) {
	if r.Status == model.Infeasible {
		p.paragraph("'infeas explain' says why, and 'infeas relax' finds the cheapest repair.")
	}
	if !hasPoint(r) {
		return
	}
	best, better := "Minimum", "below"
	if s.model.Maximize {
		best, better = "Maximum", "above"
	}
	switch value := text.Digits(r.Objective, 10); {
	case r.Status == model.Optimal:
		p.paragraph("%s %s, at:", best, value)
	case math.IsInf(r.Bound, 0):
		p.paragraph("A feasible point, not proven best, has the objective %s:", value)
	default:
		p.paragraph("A feasible point has the objective %s, and none is %s %s:", value, better, text.Digits(r.Bound, 10))
	}
	pointText(p, s.labels(), r.Point)
}
