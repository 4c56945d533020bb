package explain

import (
	"infeas/core/diagnose"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// Topic is a titled list on one of the questions beside "why is it infeasible?".
type Topic struct {
	Title string
	List
	// Closing follows the lines. It may be empty.
	Closing string

	subject Subject
	columns [2]string
}

// Topics words what a diagnosis holds on a given point, an unbounded ray, the
// structure of a nonlinear model and numerical hazards, with at most so many
// lines each. Most infeasible models have none.
func (w *Wording) Topics(d *diagnose.Diagnosis, mostLines int) []Topic {
	var topics []Topic
	if d.Point != nil {
		topics = append(topics, w.pointTopic(d, mostLines))
		if d.Point.Nearest != nil {
			topics = append(topics, w.nearestTopic(d.Point, mostLines))
		}
	}
	if d.Ray != nil {
		topics = append(topics, w.RayTopic(d.Ray, d.Status() != model.Feasible, mostLines))
	}
	if len(d.Undefined) > 0 {
		topics = append(topics, w.domainTopic(d, mostLines))
	}
	if len(d.Overdetermined) > 0 {
		topics = append(topics, w.overdeterminedTopic(d.Overdetermined, mostLines))
	}
	if len(d.Hazards) > 0 {
		topics = append(topics, w.hazardTopic(d.Hazards, d.Tolerance, mostLines))
	}
	return topics
}

// topics sets the topics out as sections of the report.
func (o outliner) topics() (sections []Section) {
	for _, t := range o.w.Topics(o.d, o.mostLines) {
		s := Section{Subject: t.subject, Label: t.Title, Prose: t.Intro, Lines: t.Lines, Closing: t.Closing, form: ofMoves, columns: t.columns, whole: true}
		if len(t.Lines) > 0 && t.Lines[0].Says == "" {
			s.form = ofReasons
		}
		sections = append(sections, s)
	}
	return sections
}

// cut keeps at most so many lines, and counts the others in a last one.
func cut(lines []Line, most int) []Line {
	if most = max(most, 2); len(lines) <= most {
		return lines
	}
	return append(lines[:most-1:most-1], Line{Name: "… and " + text.Count(len(lines)-most+1) + " more"})
}

func (w *Wording) columnLabel(j int) string {
	return w.labels.Label(model.ColumnMember(j, model.Lower))
}
func (w *Wording) rowLabel(i int) string { return w.labels.Label(model.RowMember(i, model.Lower)) }

// spanned names some members by family, as in "buy[1..4] and sell[2]".
func (w *Wording) spanned(members []model.Member) string {
	return text.SomeOf(lists.Map(w.labels.Fold(members), w.labels.Span), mostNamed)
}

// signed writes a change with its sign.
func signed(change float64) string { return choose(change > 0, "+", "") + text.Number(change) }
