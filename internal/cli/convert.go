package cli

import (
	"context"

	"github.com/spf13/cobra"

	"infeas/core/farkas"
	"infeas/core/model"
)

func (a *app) convertCommand() *cobra.Command {
	o := &options{}
	cmd := modelCommand("convert IN OUT", "Convert between MPS and LP",
		`Write the model IN to OUT, which ends in .mps, .lp or .ilp, and then perhaps .gz.
What-if edits are written too. A name that the format cannot hold is changed,
with a warning.`,
		`  infeas convert sample:workshop workshop.mps
  infeas convert plan.mps.gz mended.lp --set=co2_cap=9000`)
	cmd.Args = needs("IN", "OUT")
	o.registerJSON(cmd)
	o.registerWorkspace(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := o.checkModelTarget(args[1]); err != nil {
			return err
		}
		return a.runOn(cmd.Context(), args[0], o, func(_ context.Context, s *session) exit {
			return s.writeOnly(args[1], "the model", s.model)
		})
	}
	return cmd
}

// writeOnly ends a command whose whole result is a file.
func (s *session) writeOnly(path, what string, m *model.Model) exit {
	if s.writeModel(path, what, m); s.failure != nil {
		return exitBadInput
	}
	if s.json {
		s.envelope(&farkas.Verdict{}, nil)
	} else {
		s.listWritten(s.newPage())
	}
	return exitYes
}
