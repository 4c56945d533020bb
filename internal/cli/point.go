package cli

import (
	"context"
	"fmt"
	"strings"

	"infeas/core/diagnose"
	"infeas/core/format"
	"infeas/core/model"
	"infeas/internal/text"
	samples "infeas/sample-models"
)

// givenPoint is the point of --point.
type givenPoint struct {
	diagnose.Point
	// unmatched lists the names in its file that are no column's, and ownRows counts the model's rows without the fixings.
	unmatched []string
	ownRows   int
}

func (o *options) readPoint(ctx context.Context, m *model.Model, warnings *[]string) (*givenPoint, error) {
	read, err := o.readPointSource(ctx, m)
	if err != nil {
		return nil, err
	}
	*warnings = append(*warnings, placed(o.pointFile, read.Warnings)...)
	if len(read.Unmatched) > 0 {
		*warnings = append(*warnings, fmt.Sprintf("%s: not a column of the model, so left out: %s", o.pointFile, text.SomeOf(read.Unmatched, o.mostListed(5))))
	}
	return &givenPoint{Point: diagnose.Point{Values: read.Values, Digits: read.Digits}, unmatched: read.Unmatched, ownRows: len(m.Rows)}, nil
}

func (o *options) readPointSource(ctx context.Context, m *model.Model) (*format.Point, error) {
	name, isSample := strings.CutPrefix(o.pointFile, samples.Prefix)
	if !isSample {
		return format.ReadPointFile(ctx, o.pointFile, m, o.reading)
	}
	sample, err := samples.OpenPoint(name)
	if err != nil {
		return nil, err
	}
	return format.ReadPoint(ctx, sample, o.pointFile, m, o.reading)
}

func (s *session) pointCheckJSON(j *jsonWriter, c *diagnose.PointCheck) {
	j.integer("given", c.Given)
	j.texts("unmatched", s.point.unmatched)
	records(j, "violations", c.Violations, func(v model.Violation) {
		memberJSON(j, s.model, v.Member)
		j.number("violation", v.Amount)
		j.boolean("by_rounding", c.ByRounding[v.Member])
	})
	if c.Nearest != nil && c.Nearest.Repair != nil {
		s.repairJSON(j, "nearest", c.Nearest.Repair)
	}
}
