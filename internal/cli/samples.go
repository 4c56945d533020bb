package cli

import (
	"io"
	"strings"

	"github.com/spf13/cobra"

	"infeas/internal/lists"
	samples "infeas/sample-models"
)

func (a *app) samplesCommand() *cobra.Command {
	known := lists.Map(samples.All(), func(sample samples.Sample) string { return sample.Name })
	return &cobra.Command{
		Use:   "samples [NAME]",
		Short: "List the built-in sample models, or print one",
		Example: `  infeas samples
  infeas samples workshop > workshop.lp`,
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: known,
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				all, p := samples.All(), &page{options: &options{full: true}, out: a.out}
				p.table("ll", nil, len(all), func(i int) []string { return []string{samples.Prefix + all[i].Name, all[i].Lesson} })
				return nil
			}
			sample, err := samples.Open(strings.TrimPrefix(args[0], samples.Prefix))
			if err == nil {
				_, err = io.Copy(a.out, sample)
			}
			return err
		},
	}
}
