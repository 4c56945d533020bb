package explain

import (
	"fmt"
	"slices"

	"infeas/core/diagnose"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// RayTopic says which columns run away together, and at what gain. If repaired
// is set, the ray is that of the model once a repair has been made.
func (w *Wording) RayTopic(ray *diagnose.Ray, repaired bool, mostLines int) Topic {
	t := Topic{Title: "Unbounded", Closing: w.rayProof(ray), subject: AboutRay, columns: [2]string{"Column and step", "Effect"}}
	t.Intro = fmt.Sprintf("%s%s can move %swithout end, and each unit %s the objective by %s:",
		choose(repaired, "Once it is repaired, ", ""), text.Counted(len(ray.Steps), "column"), choose(len(ray.Steps) > 1, "together ", ""),
		choose(w.model.Maximize, "raises", "lowers"), text.Number(ray.Gain))
	steps := lists.Index(ray.Steps, func(step diagnose.Step) (int, float64) { return step.Col, step.Coef })
	groups := lists.Map(ray.Steps, func(step diagnose.Step) []model.Member {
		return []model.Member{{Kind: model.KindColumn, Index: step.Col}}
	})
	if len(groups) > mostLines {
		groups = w.labels.Fold(slices.Concat(groups...))
	}
	for _, group := range groups {
		least, most, cost := model.Inf, -model.Inf, 0.0
		for _, k := range group {
			least, most, cost = min(least, steps[k.Index]), max(most, steps[k.Index]), cost+steps[k.Index]*w.model.Columns[k.Index].Cost
		}
		line := Line{Name: w.labels.Span(group), Says: choose(least > 0, "+", "") + text.Range(least, most), Members: group}
		if cost != 0 {
			line.Note = "objective " + signed(cost)
		}
		t.Lines = append(t.Lines, line)
	}
	slices.SortStableFunc(t.Lines, func(a, b Line) int { return min(len(b.Note), 1) - min(len(a.Note), 1) })
	t.Lines = cut(t.Lines, mostLines)
	return t
}

// rayProof says why no row stops the ray, and how that was checked.
func (w *Wording) rayProof(ray *diagnose.Ray) string {
	still, receding := lists.Partition(ray.Rates, func(rate model.Term) bool { return rate.Coef == 0 })
	row := func(rate model.Term) model.Member { return model.RowMember(rate.Col, model.Lower) }
	var clauses []string
	if len(still) > 0 {
		clauses = append(clauses, "the steps cancel in "+w.spanned(lists.Map(still, row)))
	}
	if len(receding) > 0 {
		clauses = append(clauses, "there is no limit that way in "+w.spanned(lists.Map(receding, row)))
	}
	if len(clauses) == 0 {
		clauses = append(clauses, "no row holds it")
	}
	proof := text.Sentence(text.List(clauses, "and")) + choose(ray.Exact, " Proved exactly", " Checked in floating point")
	if len(ray.Steps) == 1 {
		return proof + "."
	}
	return proof + choose(ray.Irreducible, "; every column is needed.", "; fewer columns may do.")
}
