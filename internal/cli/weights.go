package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"infeas/core/workspace"
	"infeas/internal/atomicfile"
	samples "infeas/sample-models"
)

func (a *app) weightsCommand() *cobra.Command {
	o, output := &options{}, ""
	cmd := modelCommand("weights MODEL", "Write the weights as CSV, to edit in a spreadsheet",
		`Write the groups, the rules and the settings of single bounds, as CSV that
--weights reads back. With --full, or if there are no rules, write the settings
of every bound that a repair could move.`,
		`  infeas weights sample:workshop --preset=protect-nonnegativity
  infeas weights plan.mps --workspace=plan.infeas.json -o penalties.csv`)
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `FILE`, not to standard output")
	cmd.Flags().BoolVar(&o.full, "full", false, "list every bound, in the place of the rules")
	o.registerWorkspace(cmd)
	return a.bind(cmd, o, func(_ context.Context, s *session) exit {
		s.failure = s.writeWeights(output)
		return exitYes
	}, nil)
}

// mentionWorkspace tells of a saved workspace beside the model, if none was named.
func (s *session) mentionWorkspace() {
	if s.workspace+s.saveWorkspace != "" || s.source == standardStream || strings.HasPrefix(s.source, samples.Prefix) {
		return
	}
	if path := workspace.Beside(s.source); path != "" {
		s.app.console.tell("note: a saved workspace lies beside the model; --workspace=" + path + " uses it")
	}
}

func (s *session) writeWeights(path string) error {
	s.mentionWorkspace()
	write := s.work.WriteRules
	if s.full || len(s.work.Rules()) == 0 {
		write = s.work.WriteWeights
	}
	if path != "" {
		return withForceHint(atomicfile.Write(path, s.force, write))
	}
	if terminalWidth(s.app.streams.Out) == 0 {
		return write(s.app.out)
	}
	// A file must hold each name as it is, but a terminal must not be sent that.
	var sheet strings.Builder
	err := write(&sheet)
	s.newPage().lines(strings.TrimPrefix(sheet.String(), "\ufeff"))
	return err
}
