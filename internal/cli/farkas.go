package cli

import (
	"context"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"infeas/core/explain"
	"infeas/core/farkas"
	"infeas/core/model"
	"infeas/core/qp"
	"infeas/internal/lists"
	"infeas/internal/text"
)

func (a *app) farkasCommand() *cobra.Command {
	o, exact := &options{}, false
	cmd := modelCommand("farkas MODEL", "Prove a model infeasible with a Farkas certificate",
		`Prove a model infeasible: find multipliers under which some of its members add
up to 0 ≥ gap, with a gap above 0. Exit status 1 means that there are none,
because the model is feasible, or is infeasible only in integers.`,
		`  infeas farkas sample:workshop
  infeas farkas sample:borderline --exact --json`)
	cmd.Flags().BoolVar(&exact, "exact", false, "prove the certificate in rational arithmetic")
	o.registerAnalysis(cmd)
	return a.bind(cmd, o, func(ctx context.Context, s *session) exit { return s.prove(ctx, exact) }, nil)
}

func (s *session) prove(ctx context.Context, exact bool) exit {
	v := s.decide(ctx, exact)
	c := v.Certificate
	if c == nil {
		return s.withoutCertificate(v)
	}
	s.warnOfDefaults(c.Members())
	s.report(v, func(j *jsonWriter) {
		j.object("certificate", func() {
			j.number("gap", c.Gap)
			j.boolean("exact", c.Exact)
			records(j, "members", c.Terms, func(t farkas.Term) { termJSON(j, s.model, t) })
		})
	}, func(p *page) { certificateText(p, s.model, c) })
	if v.Stopped || (exact && !c.Exact) {
		return exitUnfinished
	}
	return exitYes
}

func termJSON(j *jsonWriter, m *model.Model, t farkas.Term) {
	memberJSON(j, m, t.Member)
	j.number("multiplier", t.Multiplier)
	if t.Exact != nil {
		j.text("exact", t.Exact.String())
	}
	if t.Tangent != nil {
		coefficients, bound := t.Inequality(m)
		j.record("tangent", func() {
			termsJSON(j, "terms", m, coefficients)
			j.number("bound", bound)
			membersJSON(j, "relies_on", m, reliedOn(m, t))
		})
	}
}

// reliedOn returns the bounds without which a term's tangent would not hold.
func reliedOn(m *model.Model, t farkas.Term) []model.Member {
	if t.Tangent == nil {
		return nil
	}
	bounds, _ := qp.Supports(m, t.Member, t.Tangent)
	return bounds
}

// longestFraction is the most characters of an exact multiplier that text shows.
const longestFraction = 16

func certificateText(p *page, m *model.Model, c *farkas.Certificate) {
	terms := c.Terms
	if p.shortens(len(terms)) {
		terms = largestFirst(terms, func(t farkas.Term) float64 { return t.Multiplier })
	}
	members := lists.Map(shown(p, terms), func(t farkas.Term) model.Member { return t.Member })
	names, where := p.memberNames(members, p.nameRoom())
	p.paragraph("Multiply and add %s%s:", text.Counted(len(terms), "member"), afterComma(where))
	p.fittedTable("rl", nil, len(terms), func(i int) []string {
		t := terms[i]
		multiplier, name := text.Number(t.Multiplier), names[i]
		if t.Exact != nil && (p.full || len(t.Exact.RatString()) <= longestFraction) {
			multiplier = t.Exact.RatString()
		}
		if t.Tangent != nil {
			name = "tangent of " + name
		}
		return []string{multiplier + " ×", name}
	}, func(i, room int) string {
		t := terms[i]
		if t.Tangent == nil {
			return p.says(m, t.Member, room)
		}
		demand := explain.Demand(&model.Model{Rows: []model.Row{*t.Tangent}}, model.RowMember(0, t.Member.Side))
		return p.fitTerms(room, func(terms int) string { return p.words(m).Expression(t.Tangent, terms) + " " + demand })
	})
	p.paragraph("Every column cancels, which leaves 0 ≥ %s. The sum is %s.", text.Number(c.Gap), checkedHow(c))
	if bounds := lists.Flat(c.Terms, func(t farkas.Term) []model.Member { return reliedOn(m, t) }); len(bounds) > 0 {
		p.paragraph("The tangents rely on %s.", text.SomeOf(lists.Map(bounds, p.words(m).Stated), p.mostListed(5)))
	}
}

// withoutCertificate says why there is none, and shows the point that rules one out.
func (s *session) withoutCertificate(v farkas.Verdict) exit {
	switch {
	case v.Status == model.Feasible:
		v.Note = "No certificate exists, because some point meets every constraint."
	case v.Status == model.Infeasible && v.Relaxed != nil:
		v.Note = "No certificate exists: a point meets every linear row and bound, so no sum of them is a contradiction. " +
			"The model is infeasible only through " + beyondLinear(s.model) + "."
	}
	s.report(v, func(j *jsonWriter) {
		j.null("certificate")
		if v.Relaxed != nil {
			pointJSON(j, "relaxed_point", s.model, v.Relaxed)
		}
	}, func(p *page) {
		if v.Relaxed != nil {
			s.relaxedPointText(p, v.Relaxed)
		}
	})
	if v.Stopped || v.Status == model.Undecided {
		return exitUnfinished
	}
	return exitNo
}

// beyondLinear names what a model demands besides linear rows and bounds.
func beyondLinear(m *model.Model) string {
	var parts []string
	add := func(has bool, part string) {
		if has {
			parts = append(parts, part)
		}
	}
	add(integerColumns(m) > 0, "integer columns")
	add(slices.ContainsFunc(m.Columns, func(c model.Column) bool { return c.Threshold != 0 }), "semi-continuous columns")
	add(slices.ContainsFunc(m.Rows, func(r model.Row) bool { return r.When != nil }), "indicator rows")
	add(len(m.Sets) > 0, "ordered sets")
	add(m.HasQuadraticRows(), "quadratic rows")
	add(m.HasRows(model.ClassGeneral), "general constraints")
	add(m.HasRows(model.ClassNonlinear), "nonlinear rows")
	return "its " + text.List(parts, "or")
}

func (s *session) relaxedPointText(p *page, point []float64) {
	missed := s.model.Violations(point, s.tolerance)
	p.paragraph("That point misses:")
	p.table("ll", nil, len(missed), func(i int) []string {
		k, level := missed[i].Member, ""
		if math.IsNaN(missed[i].Amount) {
			level = "has no value there"
		} else if k.Kind != model.KindSet && s.model.GeneralOf(k) == nil {
			level = "at " + text.Number(s.model.Level(k, point))
		}
		return []string{p.words(s.model).Stated(k), level}
	})
	p.paragraph("'infeas iis' finds the members that clash.")
}
