package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"infeas/internal/atomicfile"
)

func (a *app) weightsCommand() *cobra.Command {
	o, output := &options{}, ""
	cmd := modelCommand("weights MODEL", "Write the weights as CSV, to edit in a spreadsheet",
		`Write the weight of every bound that a repair could move, as CSV that --weights
reads back.`,
		`  infeas weights sample:workshop --preset=protect-nonnegativity
  infeas weights plan.mps --workspace=plan.infeas.json -o penalties.csv`)
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `FILE`, not to standard output")
	o.registerWorkspace(cmd)
	return a.bind(cmd, o, func(_ context.Context, s *session) exit {
		s.failure = s.writeWeights(output)
		return exitYes
	}, nil)
}

func (s *session) writeWeights(path string) error {
	if path != "" {
		return withForceHint(atomicfile.Write(path, s.force, s.work.WriteWeights))
	}
	if terminalWidth(s.app.streams.Out) == 0 {
		return s.work.WriteWeights(s.app.out)
	}
	// A file must hold each name as it is, but a terminal must not be sent that.
	var sheet strings.Builder
	err := s.work.WriteWeights(&sheet)
	s.newPage().lines(strings.TrimPrefix(sheet.String(), "\ufeff"))
	return err
}
