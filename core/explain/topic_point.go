package explain

import (
	"fmt"
	"math"
	"slices"

	"infeas/core/diagnose"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// pointTopic gives the verdict on a point, and what it breaks: the worst first, by family if there is much.
func (w *Wording) pointTopic(d *diagnose.Diagnosis, mostLines int) Topic {
	c, t := d.Point, Topic{Title: "Point", columns: [2]string{"Member", "At the point"}}
	given := "The point"
	if columns := len(w.model.Columns); c.Given < columns {
		given = fmt.Sprintf("The point gives %s of %s, and", text.Count(c.Given), text.Counted(columns, "column"))
	}
	switch {
	case len(c.Violations) > 0:
		t.Intro = given + " breaks " + tally(violated(c.Violations)) + ":"
	case d.Status() == model.Infeasible:
		t.Intro = given + " no values of the others complete it."
	case d.Status() == model.Undecided:
		t.Intro = given + " whether it can be completed is not decided."
	case c.Given < len(w.model.Columns):
		t.Intro = given + " the others can be filled in so that every row and bound holds."
	case c.Adjusted:
		t.Intro = given + " meets every row and bound, once its values move within the last digit that its file gives."
	default:
		t.Intro = given + " meets every row and bound."
	}
	if d.Verdict != nil && d.Status() == model.Feasible {
		t.Intro += " The objective there is " + text.Digits(w.model.Objective(d.Verdict.Point), 10) + "."
	}
	t.Lines = cut(w.violationLines(c, mostLines), mostLines)
	if len(c.ByRounding) > 0 {
		t.Closing = "Rounding the integers is what breaks " + choose(len(c.ByRounding) == len(c.Violations), "this", "those marked") +
			": a solver takes a value near 0 for 0, and a large coefficient lets it count."
	}
	return t
}

func violated(violations []model.Violation) []model.Member {
	return lists.Map(violations, func(v model.Violation) model.Member { return v.Member })
}

func (w *Wording) violationLines(c *diagnose.PointCheck, mostLines int) []Line {
	amounts := lists.Index(c.Violations, func(v model.Violation) (model.Member, float64) { return v.Member, v.Amount })
	members := violated(c.Violations)
	groups := slices.Collect(slices.Chunk(members, 1))
	if len(groups) > mostLines {
		groups = w.labels.Fold(members)
	}
	var lines []Line
	for _, group := range groups {
		k := group[0]
		line := Line{Name: w.labels.Label(k), Says: predicate(w.model, k), Members: group}
		switch miss := text.Number(math.Abs(amounts[k])); {
		case math.IsNaN(amounts[k]):
			line.Amount = "has no value"
		case k.Side.IsBound() && w.model.GeneralOf(k) == nil:
			line.Amount = "is " + text.Near(w.model.Level(k, c.Values), w.model.Bound(k), computedDigits)
			line.Note = choose(k.Side == model.Lower, "short by ", "over by ") + miss
		default:
			line.Note = "off by " + miss
		}
		if c.ByRounding[k] {
			line.Note += ", once rounded"
		}
		if len(group) > 1 {
			line.Note += "; " + text.Count(len(group)-1) + " more in " + w.labels.Span(group[1:])
		}
		lines = append(lines, line)
	}
	return lines
}

// nearestTopic says which values must change, and to what, for the point to be feasible.
func (w *Wording) nearestTopic(c *diagnose.PointCheck, mostLines int) Topic {
	t, repair := Topic{Title: "Nearest", columns: [2]string{"Column", "New value"}}, c.Nearest.Repair
	switch {
	case repair == nil && c.Nearest.Conflict != nil:
		t.Intro = "No values of the given columns would do: the model is infeasible by itself, or their weights forbid the change."
		return t
	case repair == nil:
		t.Intro = "No feasible point was found near it. " + text.Sentence(c.Nearest.Note)
		return t
	case len(repair.Moves) == 0:
		t.Intro = "With its integers rounded, the point is feasible to within the tolerance."
		return t
	}
	t.Intro = fmt.Sprintf("The nearest feasible point%s (%s = %s) changes %s:", choose(repair.Optimal, "", " found, not proven nearest"),
		repair.Metric, text.Digits(repair.Value, computedDigits), text.Counted(len(repair.Moves), "value"))
	for _, move := range longestFirst(repair) {
		j := w.model.Rows[move.Member.Index].Terms[0].Col
		t.Lines = append(t.Lines, Line{
			Name: w.columnLabel(j), Says: "= " + text.Near(c.Values[j], repair.Point[j], computedDigits),
			Amount: "→ " + text.Near(repair.Point[j], c.Values[j], computedDigits), Members: []model.Member{move.Member}, Bound: move.NewBound,
		})
	}
	t.Lines = cut(t.Lines, mostLines)
	return t
}
