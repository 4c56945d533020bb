package cli

import (
	"infeas/core/cause"
	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/core/model"
	"infeas/internal/member"
)

func causesJSON(j *jsonWriter, d *diagnose.Diagnosis) {
	objects(j, "causes", d.Causes, func(c cause.Cause) {
		j.text("summary", explain.Summary(d, c))
		j.text("kind", string(c.Kind))
		j.text("scope", string(c.Scope))
		j.boolean("likely", c.Likely)
		j.boolean("cures", c.Cures)
		j.boolean("partial", c.Partial)
		if c.Kind == cause.Change {
			j.boolean("least", c.Evidence.Least)
		}
		records(j, "evidence", c.Features, func(f cause.Feature) {
			j.text("name", f.Name)
			j.number("share", f.Share)
		})
		editsJSON(j, d.Model, c.Edits)
	})
}

func (s *session) placesJSON(j *jsonWriter, places []cause.Place) {
	objects(j, "places", places, func(p cause.Place) {
		j.text("title", p.Title)
		j.texts("rows", s.namesAt(model.KindRow, p.Rows))
		j.texts("columns", s.namesAt(model.KindColumn, p.Columns))
		j.texts("observations", p.Observations)
	})
}

// editsJSON writes edits of m. Each has the new values, and under "now" keys those of m.
func editsJSON(j *jsonWriter, m *model.Model, edits []cause.Edit) {
	var added []string
	columnName := func(column int) string {
		if column >= len(m.Columns) {
			return added[column-len(m.Columns)]
		}
		return m.Columns[column].Name
	}
	records(j, "edits", edits, func(e cause.Edit) {
		if e.Op == cause.AddColumn {
			added = append(added, e.Added.Name)
		}
		editJSON(j, m, e, columnName)
	})
}

func editJSON(j *jsonWriter, m *model.Model, e cause.Edit, columnName func(int) string) {
	switch k := e.Member; e.Op {
	case cause.SetBounds:
		j.text("kind", k.Kind.String())
		j.text("name", m.NameOf(k))
		j.number("lower", e.Lower)
		j.number("upper", e.Upper)
		j.number("now_lower", m.Bound(k))
		j.number("now_upper", m.Bound(member.On(k, model.Upper)))
	case cause.SetCoefficient:
		j.text("kind", "term")
		j.text("name", m.NameOf(k))
		j.text("column", columnName(e.Term.Col))
		j.number("value", e.Term.Coef)
		j.number("now", cause.Coefficient(m, k.Index, e.Term.Col))
	case cause.Drop:
		j.text("kind", k.Kind.String())
		j.text("name", m.NameOf(k))
		if k.Kind == model.KindColumn {
			j.number("lower", m.Columns[k.Index].Lower)
			j.number("upper", m.Columns[k.Index].Upper)
		}
		j.text("drop", k.Side.String())
	case cause.AddColumn:
		j.text("kind", "column")
		j.text("name", e.Added.Name)
		j.number("lower", e.Added.Lower)
		j.number("upper", e.Added.Upper)
		j.boolean("added", true)
	case cause.SetCost:
		j.text("kind", "cost")
		j.text("name", m.NameOf(k))
		j.number("value", e.Term.Coef)
		j.number("now", m.Columns[k.Index].Cost)
	case cause.SetSense:
		j.text("kind", "sense")
		j.boolean("maximize", e.Maximize)
	}
}
