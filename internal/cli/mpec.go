package cli

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"infeas/core/mip"
	"infeas/core/model"
	"infeas/core/solve"
	"infeas/internal/text"
)

type mpecOptions struct {
	mip.MPECOptions
	showRounds bool
}

func (o *mpecOptions) register(cmd *cobra.Command) {
	addFlag(cmd, &o.Theta, "theta", "0.125", between(0, 0.25), "MPEC: the first `θ` in x(1 − x) ≤ θ")
	addFlag(cmd, &o.Factor, "theta-factor", "0.5", between(0, 1), "MPEC: the `FACTOR` on θ after each round")
	addFlag(cmd, &o.MaxRounds, "max-rounds", "100", parseCount, "MPEC: stop after `N` rounds")
	cmd.Flags().BoolVar(&o.showRounds, "show-rounds", false, "MPEC: print each round")
}

// runMPEC runs the heuristic alone. Finding a point is its success.
func (s *session) runMPEC(ctx context.Context, o mpecOptions) exit {
	var rounds []mip.Round
	o.OnRound = func(round mip.Round) { rounds = append(rounds, round) }
	found := mip.MPEC(ctx, s.model, mip.Options{Tolerance: s.tolerance, MPEC: o.MPECOptions})
	r := solve.Result{
		Status: found.Status, Objective: found.Objective, Bound: found.Bound, Point: found.Point,
		Local: found.Local, Stopped: found.Stopped, Note: found.Note,
	}
	v := verdictOf(r)
	s.report(v, func(j *jsonWriter) {
		roundsJSON(j, rounds)
		s.solutionJSON(j, r)
	}, func(p *page) {
		if o.showRounds {
			p.paragraph("%s:", text.Counted(len(rounds), "round"))
			roundsText(p, rounds)
		}
		s.solutionText(p, r)
	})
	if hasPoint(r) && !r.Stopped {
		return exitYes
	}
	return outcome(v, model.Optimal)
}

func roundsJSON(j *jsonWriter, rounds []mip.Round) {
	records(j, "rounds", rounds, func(round mip.Round) {
		j.integer("round", round.Number)
		j.text("step", round.Step.String())
		j.number("theta", round.Theta)
		j.boolean("feasible", round.Feasible)
		j.number("objective", round.Objective)
		j.integer("fractional", round.Fractional)
		j.integer("offending", round.Offending)
	})
}

func roundsText(p *page, rounds []mip.Round) {
	header := []string{"round", "step", "θ", "result", "objective", "fractional", "offending"}
	p.table("rlrlrrr", header, len(rounds), func(i int) []string {
		round, result := rounds[i], "infeasible"
		if round.Feasible {
			result = "feasible"
		}
		return []string{
			strconv.Itoa(round.Number), round.Step.String(), text.Digits(round.Theta, 4), result,
			text.Number(round.Objective), text.Count(round.Fractional), text.Count(round.Offending),
		}
	})
}
