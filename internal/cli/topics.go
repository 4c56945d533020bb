package cli

import (
	"strings"

	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/core/model"
	"infeas/core/nlp"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/text"
)

// topicsJSON writes what a diagnosis holds on a point, a ray, a nonlinear model's structure and its numbers.
func (s *session) topicsJSON(j *jsonWriter, d *diagnose.Diagnosis) {
	if d.Point != nil {
		s.pointCheckJSON(j, d.Point)
	}
	s.rayJSON(j, d.Ray)
	if len(d.Hazards) > 0 {
		s.hazardsJSON(j, d)
	}
	if len(d.Undefined)+len(d.Overdetermined) > 0 {
		s.structureJSON(j, d)
	}
}

func (s *session) rayText(p *page, ray *diagnose.Ray, repaired bool) {
	topicText(p, explain.NewWording(s.model, s.labels()).RayTopic(ray, repaired, p.mostListed(mostTableRows)))
}

// rayJSON writes nothing if there is no ray.
func (s *session) rayJSON(j *jsonWriter, ray *diagnose.Ray) {
	if ray == nil {
		return
	}
	j.object("ray", func() {
		for _, step := range ray.Steps {
			j.number(s.columnName(step.Col), step.Coef)
		}
	})
	j.number("ray_gain", ray.Gain)
	j.boolean("ray_irreducible", ray.Irreducible)
	if ray.Exact {
		j.object("ray_exact", func() {
			for _, step := range ray.Steps {
				j.text(s.columnName(step.Col), step.Exact.String())
			}
		})
	}
}

func (s *session) hazardsJSON(j *jsonWriter, d *diagnose.Diagnosis) {
	wording := explain.NewWording(s.model, s.labels())
	objects(j, "hazards", d.Hazards, func(h diagnose.Hazard) {
		j.text("kind", string(h.Kind))
		j.text("reason", wording.Hazard(h, d.Tolerance))
		j.number("amount", h.Amount)
		if h.Tighter != 0 {
			j.number("tighter", h.Tighter)
		}
		membersJSON(j, "members", s.model, h.Members)
	})
}

func (s *session) structureJSON(j *jsonWriter, d *diagnose.Diagnosis) {
	records(j, "undefined", d.Undefined, func(e nlp.DomainError) {
		if e.Row >= 0 {
			j.text("row", s.model.Rows[e.Row].Name)
		} else {
			j.null("row")
		}
		j.text("term", e.Term.Formula(s.columnName, nil))
		j.array("arguments", func() {
			for _, value := range e.Arguments {
				j.number("", value)
			}
		})
		j.boolean("everywhere", e.Everywhere)
	})
	objects(j, "overdetermined", d.Overdetermined, func(b nlp.Block) {
		j.texts("rows", s.namesAt(model.KindRow, b.Rows))
		j.texts("columns", s.namesAt(model.KindColumn, b.Columns))
		j.texts("fixed", s.namesAt(model.KindColumn, b.Fixed))
	})
}

func (s *session) columnName(j int) string { return s.model.Columns[j].Name }

func (s *session) namesAt(kind model.Kind, indices []int) []string {
	return lists.Map(member.Owners(kind, indices), s.model.NameOf)
}

// topicsText is topicsJSON in words.
func (s *session) topicsText(p *page, d *diagnose.Diagnosis) {
	if d.Point == nil && d.Ray == nil && len(d.Hazards)+len(d.Undefined)+len(d.Overdetermined) == 0 {
		return // and spare learning the labels
	}
	for _, topic := range explain.NewWording(s.model, s.labels()).Topics(d, p.mostListed(mostTableRows/2)) {
		topicText(p, topic)
	}
}

// topicText lays a topic out as a table, or as paragraphs if its lines are only words.
func topicText(p *page, t explain.Topic) {
	p.paragraph("%s", t.Intro)
	if len(t.Lines) > 0 && t.Lines[0].Says == "" {
		for _, line := range t.Lines {
			for at, part := range text.Wrap(line.Name+" "+line.Note, p.width-2*len(gutter)) {
				p.line("%s%s", strings.Repeat(gutter, min(at+1, 2)), part)
			}
		}
	} else {
		p.table("llll", nil, len(t.Lines), func(i int) []string {
			return []string{t.Lines[i].Name, t.Lines[i].Says, t.Lines[i].Amount, t.Lines[i].Note}
		})
	}
	if t.Closing != "" {
		p.paragraph("%s", t.Closing)
	}
}
