package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/internal/atomicfile"
	"infeas/internal/lists"
)

const (
	// amplFlag is how AMPL, Pyomo and JuMP call a solver: "infeas STUB -AMPL keyword=value ...".
	amplFlag = "-AMPL"
	// amplVariable is the environment variable in which they may pass the keywords too.
	amplVariable = "infeas_options"
)

// commandFor returns the command that a command line calls for, and the arguments to give it.
func (a *app) commandFor(args []string) (*cobra.Command, []string) {
	at := slices.Index(args, amplFlag)
	if at < 0 {
		return a.rootCommand(), args
	}
	translated := slices.Clone(args[:at])
	for _, keyword := range append(amplKeywords(os.Getenv(amplVariable)), args[at+1:]...) {
		name, value, hasValue := strings.Cut(strings.TrimLeft(keyword, "-"), "=")
		if name = "--" + strings.ReplaceAll(name, "_", "-"); hasValue {
			name += "=" + value
		}
		// Pyomo gives each keyword in both places.
		if !slices.Contains(translated, name) {
			translated = append(translated, name)
		}
	}
	return a.amplCommand(), translated
}

var amplKeyword = regexp.MustCompile(`([^\s=]+)(?:\s*(=)\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?`)

// amplKeywords splits "a=1 b = 'x y' c" into a=1, b=x y and c.
func amplKeywords(line string) []string {
	return lists.Map(amplKeyword.FindAllStringSubmatch(line, -1), func(parts []string) string { return strings.Join(parts[1:], "") })
}

// amplOptions are the keywords that only the solver has.
type amplOptions struct {
	limit int
	quiet bool
}

func (a *app) amplCommand() *cobra.Command {
	o, own := &options{}, &amplOptions{}
	cmd := &cobra.Command{
		Use: "infeas STUB -AMPL", Args: needs("STUB"), SilenceErrors: true, SilenceUsage: true,
		Long: "Act as a solver for AMPL, Pyomo or JuMP: explain STUB.nl, and write STUB.sol.\nAfter -AMPL, a flag is written keyword=value, such as time_limit=30.",
	}
	cmd.SetUsageFunc(printUsage)
	cmd.SetFlagErrorFunc(func(_ *cobra.Command, err error) error {
		return fmt.Errorf("infeas %s: %w\nSee 'infeas %[1]s help'", amplFlag, err)
	})
	addFlag(cmd, &own.limit, "limit", fmt.Sprint(explain.DefaultLimit), parseCount, "report at most `N` conflicts")
	cmd.Flags().BoolVar(&own.quiet, "quiet", false, "leave the report to STUB.sol, whose message AMPL prints")
	o.registerMode(cmd)
	o.registerAnalysis(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := onlyWith(cmd, false, "a command such as explain", "json", "point"); err != nil {
			return err
		}
		return a.runOn(cmd.Context(), strings.TrimSuffix(args[0], ".nl")+".nl", o, own.run)
	}
	return cmd
}

// run ends well whatever the verdict: the caller takes any other exit status for a crash.
func (o *amplOptions) run(ctx context.Context, s *session) exit {
	d := diagnose.Run(ctx, s.model, s.analysisOptions(), cmp.Or(o.limit, explain.DefaultLimit))
	const title = "infeas" // the stub is a temporary name
	r := explain.NewReport(d, explain.Options{Title: title, Full: s.full, Warnings: s.warnings})
	p := s.newPage()
	report := r.Text(p.width)
	if !o.quiet {
		p.lines(report)
		report = "" // callers print the message too
	}
	s.failure = atomicfile.WriteString(strings.TrimSuffix(s.source, ".nl")+".sol", true, solutionFile(d, report))
	return exitYes
}
