package tui

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"infeas/core/explain"
	"infeas/core/format"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/atomicfile"
	"infeas/internal/grid"
	"infeas/internal/text"
)

// writer writes a snapshot to a file, in the background.
type writer func(path string, overwrite bool) ([]format.Warning, error)

func (s *session) weightsName() string { return s.stem() + "-weights.csv" }

func (s *session) offerExports() {
	a, noRepair := s.analysis, s.noRepair()
	report := func(key, label, note, ending string, write func(*explain.Report) (string, error)) option {
		return offer(key, label, note, s.export("write the report to", s.stem()+ending, nil, func() (writer, error) { return s.reportWriter(write), nil })).
			unless(a.Verdict == nil || a.Outdated, "there is no verdict yet")
	}
	options := []option{
		report("h", "a page", "in HTML, to send or to print", "-report.html", func(r *explain.Report) (string, error) {
			var page strings.Builder
			err := r.WriteHTML(&page)
			return page.String(), err
		}),
		report("m", "a report", "the same in Markdown", "-report.md", func(r *explain.Report) (string, error) { return r.Markdown(), nil }),
		offer("p", "the plan", "as CSV, a grid for each family", s.export("write the plan to", s.stem()+"-plan.csv", nil, s.planWriter)).
			unless(s.noPlan() != nil, "there is no up-to-date plan"),
		offer("r", "the repaired model", "with the repair's new bounds", s.exportModel("-repaired.lp", func() (*model.Model, error) {
			if reason := s.noRepair(); reason != "" {
				return nil, errors.New(reason)
			}
			return s.repairs.shown.Repair.Apply(s.work.Model()), nil
		})).unless(noRepair != "", noRepair),
		offer("e", "the edited model", "with your what-if edits", s.exportModel("-edited.lp", func() (*model.Model, error) {
			return s.work.Model(), nil
		})),
		offer("c", "the conflict", "as a model of its own", s.exportModel("-conflict.ilp", func() (*model.Model, error) {
			return a.Model.Subset(a.Finding().Members).Model, nil
		})).unless(a.Finding() == nil || a.Outdated, "there is no conflict on show"),
		offer("f", "the feasibility problem", "for another solver to find the repair", s.exportModel("-elastic.lp", func() (*model.Model, error) {
			return relax.Elastic(s.work.Model(), s.relaxOptions(), relax.Names{})
		})),
		offer("w", "the rules", "weights, caps and priorities as CSV", s.exportTable(s.work.WriteRules)),
		offer("W", "every weight", "the same with a line for each bound", s.exportTable(s.work.WriteWeights)),
	}
	if s.isScript() {
		options = append(options, offer("s", "the script's model", "with its sources, to open without Python", s.export("save it as", s.stem()+".capture", nil, s.captureWriter)))
	}
	s.choose("Export", options...)
}

// export returns what asks for a path and writes to it. Results go on arriving while
// the user types, so the snapshot of the screens is taken only once the path is given.
func (s *session) export(label, suggestion string, check func(path string) error, snapshot func() (writer, error)) func() {
	return func() {
		s.askTarget(label, suggestion, check, func(path string, overwrite bool) {
			write, err := snapshot()
			s.jobs.start(exporting, "writing "+path, func(context.Context, courier) func() {
				var warnings []format.Warning
				if err == nil {
					warnings, err = write(path, overwrite)
				}
				return func() { s.tellWritten(path, warnings, err) }
			})
		})
	}
}

func (s *session) tellWritten(path string, warnings []format.Warning, err error) {
	switch {
	case err != nil:
		s.fail(fmt.Errorf("not written: %w", err))
	case len(warnings) > 0:
		s.warn(fmt.Sprintf("Wrote %s, with %s: %s", path, text.Counted(len(warnings), "warning"), warnings[0]))
	default:
		s.confirm("Wrote " + path + ".")
	}
}

func (s *session) exportModel(ending string, build func() (*model.Model, error)) func() {
	knownFormat := func(path string) error {
		_, err := format.KindOf(path)
		return err
	}
	return s.export("write .lp or .mps", s.stem()+ending, knownFormat, func() (writer, error) {
		m, err := build()
		return func(path string, overwrite bool) ([]format.Warning, error) {
			return format.WriteFile(path, m, overwrite)
		}, err
	})
}

func textWriter(content func() (string, error)) writer {
	return func(path string, overwrite bool) ([]format.Warning, error) {
		written, err := content()
		if err != nil {
			return nil, err
		}
		return nil, atomicfile.WriteString(path, overwrite, written)
	}
}

func (s *session) exportTable(write func(io.Writer) error) func() {
	return s.export("write the table to", s.weightsName(), nil, func() (writer, error) {
		var sheet strings.Builder
		err := write(&sheet)
		return textWriter(func() (string, error) { return sheet.String(), nil }), err
	})
}

func (s *session) noPlan() error {
	if shown := s.repairs.shown; s.facts.Point == nil || shown != nil && shown.Outdated {
		return errors.New("there is no up-to-date plan")
	}
	return nil
}

func (s *session) planWriter() (writer, error) {
	m, l, point, moves := s.work.Model(), s.catalogue.labels, s.facts.Point, s.facts.PointMoves
	return textWriter(func() (string, error) { return grid.CSV(grid.Plan(m, l, point, moves), grid.Map(l, moves)), nil }), s.noPlan()
}

// reportWriter writes the diagnosis and the repair that are on show. It solves nothing.
func (s *session) reportWriter(write func(*explain.Report) (string, error)) writer {
	d, words, options := *s.analysis.Diagnosis, s.analysis.Wording, s.analysis.Report.Options
	options.Warnings, options.Evidence, options.Repair = s.facts.Warnings, s.evidence, s.relaxOptions()
	options.Title = s.fileName() + ": " + text.Counted(len(d.Model.Rows), "row") + ", " + text.Counted(len(d.Model.Columns), "column")
	if d.Model != s.work.Original() {
		options.Title += ", with what-if edits"
	}
	d.Stopped = d.Stopped || s.jobs.running(analysing)
	if shown := s.repairs.shown; shown != nil && !shown.Outdated {
		d.Repair, options.Alternative = &shown.Result, shown.Rank
	} else {
		d.Repair, d.NonNegative = &relax.Result{Stopped: true}, nil
	}
	options.Summary = new(s.work.Summary(d.Repair.Repair))
	return textWriter(func() (string, error) { return write(words.Report(&d, options)) })
}
