package cli

import (
	"infeas/core/model"
	"infeas/internal/source"
	"infeas/internal/text"
)

// statementJSON writes a statement, unless it is nil.
func statementJSON(j *jsonWriter, key string, s *source.Statement) {
	if s == nil {
		return
	}
	j.record(key, func() {
		j.text("file", s.Path())
		j.integer("line", s.Line)
		j.text("text", s.Text)
		statementJSON(j, "see", s.See)
	})
}

// solveJSON tells of the call that a recorded model comes from.
func (s *session) solveJSON(j *jsonWriter) {
	if solve := s.given.solve; solve != nil && solve.Library != "" {
		j.record("solve", func() {
			j.text("library", solve.Library)
			j.text("status", solve.Status)
			statementJSON(j, "source", solve.At)
		})
	}
}

func changesJSON(j *jsonWriter, script *source.Script) {
	if script.Since.IsZero() {
		return
	}
	records(j, "source_changes", script.Changes, func(c source.Change) {
		j.text("file", source.Statement{File: c.File}.Path())
		j.integer("line", c.Line)
		j.text("was", c.Was)
		j.text("now", c.Now)
	})
}

// statementsText lists the statements behind the members, if the model was recorded.
func (p *page) statementsText(m *model.Model, members []model.Member) {
	parts := shown(p, p.script.Parts(m, members))
	if len(parts) > 0 {
		p.paragraph("Source")
	}
	for _, part := range parts {
		for _, line := range text.Code(part.Place(), 0, text.Printable(part.Text), p.width-len(gutter), p.mostListed(2)) {
			p.line("%s", gutter+line)
		}
	}
}
