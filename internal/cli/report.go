package cli

import (
	"fmt"
	"path/filepath"
	"strings"

	"infeas/core/explain"
	"infeas/core/farkas"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// jsonVersion rises when a key of the JSON changes its meaning or goes.
const jsonVersion = 1

// report prints a command's result: the model and the verdict, then the
// command's own part in the form that was asked for. Either part may be nil.
func (s *session) report(v farkas.Verdict, asJSON func(*jsonWriter), asText func(*page)) {
	s.stream(&v, asJSON, asText)
}

// stream is report for a part that prints while it works. If that work is cut
// short it sets v.Stopped, which is read afterwards.
func (s *session) stream(v *farkas.Verdict, asJSON func(*jsonWriter), asText func(*page)) {
	if s.json {
		s.envelope(v, asJSON)
		return
	}
	p := s.newPage()
	s.verdictText(p, *v)
	if asText != nil {
		asText(p)
	}
	if v.Stopped {
		p.paragraph("Unfinished: the time limit or an interrupt stopped the work.")
	}
	s.listWritten(p)
}

func (s *session) listWritten(p *page) {
	for _, file := range s.written {
		p.paragraph("Wrote %s to %s.", file.what, file.path)
	}
}

// envelope writes the one JSON object of a run around the command's own keys.
func (s *session) envelope(v *farkas.Verdict, fill func(*jsonWriter)) {
	j := &jsonWriter{out: s.app.out, script: s.given.script}
	j.object("", func() {
		j.integer("version", jsonVersion)
		s.modelJSON(j)
		s.solveJSON(j)
		j.text("status", v.Status.String())
		j.boolean("borderline", v.Borderline)
		if v.Solver != "" {
			j.text("solver", v.Solver)
		}
		if v.Local {
			j.boolean("locally_infeasible", true)
		}
		if v.Borderline {
			j.number("margin", v.Margin)
		}
		if fill != nil {
			fill(j)
		}
		j.boolean("stopped", v.Stopped)
		if v.Note != "" {
			j.text("note", v.Note)
		}
		for _, file := range s.written {
			j.text("written", file.path)
		}
		j.texts("warnings", s.warnings)
	})
}

func (s *session) modelJSON(j *jsonWriter) {
	if s.model == nil {
		j.null("model")
		return
	}
	j.record("model", func() {
		j.text("name", s.model.Name)
		j.integer("rows", s.ownRows())
		j.integer("columns", len(s.model.Columns))
		j.integer("nonzeros", s.model.Nonzeros()-(len(s.model.Rows)-s.ownRows()))
		j.integer("integers", integerColumns(s.model))
		j.integer("sets", len(s.model.Sets))
		j.integer("general", rowsOf(s.model, model.ClassGeneral))
		j.integer("nonlinear", rowsOf(s.model, model.ClassNonlinear))
		j.text("writer", s.model.Writer)
		j.boolean("fragment", s.model.Fragment)
	})
}

func rowsOf(m *model.Model, class model.Class) int {
	return lists.Count(m.Rows, func(r model.Row) bool { return r.Class() == class })
}

// ownRows counts the model's rows, without the fixings of a point.
func (s *session) ownRows() int {
	if s.point != nil {
		return s.point.ownRows
	}
	return len(s.model.Rows)
}

func integerColumns(m *model.Model) int {
	return lists.Count(m.Columns, func(c model.Column) bool { return c.Integer })
}

// title names the model and gives its size.
func (s *session) title() string {
	if s.model == nil {
		return sourceName(s.source)
	}
	size := text.Counted(s.ownRows(), "row") + ", " + text.Counted(len(s.model.Columns), "column")
	if integers := integerColumns(s.model); integers > 0 {
		size += fmt.Sprintf(" (%s integer)", text.Count(integers))
	}
	if s.model.Writer != "" {
		size += ", from " + s.model.Writer
	}
	if s.model.Fragment {
		size += ", a fragment of a larger model"
	}
	if s.point != nil {
		size += ", " + text.Count(len(s.model.Rows)-s.ownRows()) + " fixed by the point"
	}
	if s.continuous {
		size += ", integrality ignored"
	}
	if s.model != s.work.Original() {
		size += ", with what-if edits"
	}
	return filepath.Base(sourceName(s.source)) + afterComma(strings.TrimRight(" "+s.given.which, " ")) + ": " + size
}

func (s *session) verdictText(p *page, v farkas.Verdict) {
	for _, line := range explain.Header(s.title(), v, p.width) {
		p.line("%s", line)
	}
	if v.Borderline {
		p.paragraph("%s", explain.Margin(v, s.tolerance))
	}
	if s.model != nil && s.model.Fragment && v.Status != model.Infeasible {
		p.paragraph("%s", explain.Fragment(s.model, v.Status))
	}
	if word := restsOnSolver(v); word != "" {
		p.paragraph("%s", word)
	}
	if v.Local {
		p.paragraph("%s", explain.LocalNote)
	}
	if v.Note != "" {
		p.paragraph("%s", text.Sentence(v.Note))
	}
}

// memberJSON writes the keys that every member has.
func memberJSON(j *jsonWriter, m *model.Model, k model.Member) {
	j.text("kind", k.Kind.String())
	j.text("name", m.NameOf(k))
	j.text("side", k.Side.String())
	j.number("bound", m.Bound(k))
	statementJSON(j, "source", j.script.Of(m, k))
}

func membersJSON(j *jsonWriter, key string, m *model.Model, members []model.Member) {
	records(j, key, members, func(k model.Member) { memberJSON(j, m, k) })
}

// termsJSON writes coefficients by the names of their columns.
func termsJSON(j *jsonWriter, key string, m *model.Model, terms []model.Term) {
	j.record(key, func() {
		for _, t := range terms {
			j.number(m.Columns[t.Col].Name, t.Coef)
		}
	})
}

// pointJSON writes every column's value by name, or null if there is no point.
func pointJSON(j *jsonWriter, key string, m *model.Model, point []float64) {
	if point == nil && len(m.Columns) > 0 {
		j.null(key)
		return
	}
	j.object(key, func() {
		for column, value := range point {
			j.number(m.Columns[column].Name, value)
		}
	})
}

// pointText lists the columns that are not zero.
func pointText(p *page, l *labels.Labels, point []float64) {
	shown := lists.Where(len(point), func(column int) bool { return point[column] != 0 })
	p.table("ll", nil, len(shown), func(i int) []string {
		return []string{l.Label(model.ColumnMember(shown[i], model.Lower)), "= " + text.Number(point[shown[i]])}
	})
	if zeros := len(point) - len(shown); zeros > 0 {
		p.line("  %s at 0", text.Counted(zeros, "column"))
	}
}
