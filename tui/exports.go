package tui

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"infeas/core/format"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/atomicfile"
	"infeas/internal/text"
)

// writer writes a snapshot to a file, in the background.
type writer func(ctx context.Context, path string, overwrite bool) ([]format.Warning, error)

func (s *session) weightsName() string { return s.stem() + "-weights.csv" }

func (s *session) offerExports() {
	m, options := s.work.Model(), s.relaxOptions()
	shown, noRepair := s.repairs.shown, s.noRepair()
	analysed, finding := s.analysis.Model, s.analysis.Finding()
	s.choose("Export",
		offer("r", "the repaired model", "with the repair's new bounds", func() {
			repair := shown.Repair
			s.exportModel("-repaired.lp", func() (*model.Model, error) { return repair.Apply(m), nil })
		}).unless(noRepair != "", noRepair),
		offer("e", "the edited model", "with your what-if edits", func() {
			s.exportModel("-edited.lp", func() (*model.Model, error) { return m, nil })
		}),
		offer("c", "the conflict", "as a model of its own", func() {
			members := finding.Members
			s.exportModel("-conflict.ilp", func() (*model.Model, error) { return analysed.Subset(members).Model, nil })
		}).unless(finding == nil || s.analysis.Outdated, "there is no conflict on show"),
		offer("f", "the feasibility problem", "for another solver to find the repair", func() {
			s.exportModel("-elastic.lp", func() (*model.Model, error) { return relax.Elastic(m, options, relax.Names{}) })
		}),
		offer("w", "the weights", "as CSV, to edit in a spreadsheet", s.exportWeights),
		offer("m", "a report", "in Markdown", s.exportReport).unless(s.analysis.Verdict == nil || s.analysis.Outdated, "there is no verdict yet"))
}

// export asks for a path and writes to it.
func (s *session) export(label, suggestion string, check func(path string) error, write writer) {
	s.askTarget(label, suggestion, check, func(path string, overwrite bool) { s.write(path, overwrite, write) })
}

func (s *session) write(path string, overwrite bool, write writer) {
	s.jobs.start(exporting, "writing "+path, func(ctx context.Context, _ courier) func() {
		warnings, err := write(ctx, path, overwrite)
		return func() {
			switch {
			case err != nil:
				s.fail(fmt.Errorf("not written: %w", err))
			case len(warnings) > 0:
				s.warn(fmt.Sprintf("Wrote %s, with %s: %s", path, text.Counted(len(warnings), "warning"), warnings[0]))
			default:
				s.confirm("Wrote " + path + ".")
			}
		}
	})
}

func (s *session) exportModel(ending string, build func() (*model.Model, error)) {
	knownFormat := func(path string) error {
		_, err := format.KindOf(path)
		return err
	}
	s.export("write .lp or .mps", s.stem()+ending, knownFormat, func(_ context.Context, path string, overwrite bool) ([]format.Warning, error) {
		m, err := build()
		if err != nil {
			return nil, err
		}
		return format.WriteFile(path, m, overwrite)
	})
}

func writeText(path string, overwrite bool, content string) error {
	return atomicfile.Write(path, overwrite, func(out io.Writer) error {
		_, err := io.WriteString(out, content)
		return err
	})
}

func (s *session) exportWeights() {
	var sheet bytes.Buffer
	if err := s.work.WriteWeights(&sheet); err != nil {
		s.fail(err)
		return
	}
	s.export("write the weights to", s.weightsName(), nil, func(_ context.Context, path string, overwrite bool) ([]format.Warning, error) {
		return nil, writeText(path, overwrite, sheet.String())
	})
}

// exportReport writes the diagnosis and the repair that are on show. It solves nothing.
func (s *session) exportReport() {
	s.askTarget("write the report to", s.stem()+"-report.md", nil, func(path string, overwrite bool) {
		d, words, options := *s.analysis.Diagnosis, s.analysis.Wording, s.analysis.Report.Options
		options.Warnings, options.Evidence = s.warnings, s.evidence
		d.Stopped = d.Stopped || s.jobs.running(analysing)
		if shown := s.repairs.shown; shown != nil && !shown.Outdated {
			d.Repair, options.Alternative = &shown.Result, shown.Rank
		} else {
			d.Repair, d.NonNegative = &relax.Result{Stopped: true}, nil
		}
		s.write(path, overwrite, func(_ context.Context, path string, overwrite bool) ([]format.Warning, error) {
			return nil, writeText(path, overwrite, words.Report(&d, options).Markdown())
		})
	})
}
