package cause

import (
	"fmt"
	"math"
	"slices"

	"infeas/core/internal/phrase"
	"infeas/core/model"
	"infeas/internal/text"
)

// This file words the numbers of a group and of its siblings.

// siblings gives the range of the numbers to show beside a group: those with most weight, or their
// whole line if the group is as far from that as from its neighbours. It leaves out zeros beside a zero.
func (gr *group) siblings() Siblings {
	best := gr.forecast[max(0, slices.IndexFunc(gr.forecast, func(w weighted) bool { return w.places != nil && w.size() > fewestAlike }))]
	if best.places == nil {
		return Siblings{}
	}
	shown := best.siblings
	if line := best.wider; line != nil && line.size() == len(best.places)-1 && line.likeness(gr.level) > next {
		shown = line.siblings
	}
	values := slices.DeleteFunc(slices.Clone(shown.values()), func(v float64) bool { return math.IsInf(v, 0) || v == 0 && !ordinary(gr.level) })
	if len(values) == 0 {
		return Siblings{}
	}
	return Siblings{Count: len(values), Low: values[0], High: values[len(values)-1], Series: gr.among != nil}
}

// describe is a remark that gives a group's values.
func (s *survey) describe(gr *group) string {
	t, entries, members := gr.table, gr.entries(), gr.members()
	where := phrase.InHowMany(s.labels, members)
	if t.op == SetCoefficient {
		return s.gives(entries) + where
	}
	noun := t.side.String() + " bound"
	if lower, upper := boundsOf(s.m, members[0]); t.op == SetCost {
		noun = "cost"
	} else if lower == upper && t.family.Kind == model.KindRow {
		noun = "right side"
	}
	if math.IsInf(gr.level, 0) {
		return "has no " + noun + where
	}
	return "has " + amountOf(noun, entries) + where
}

// amountOf gives the range of some entries: "the cost 3", or "costs of 2 to 5".
func amountOf(noun string, entries []entry) string {
	low, high := model.Inf, -model.Inf
	for _, e := range entries {
		low, high = min(low, e.value), max(high, e.value)
	}
	return phrase.Choose(low == high, "the "+noun+" ", noun+"s of ") + text.Range(low, high)
}

// gives is a remark that names the columns and the coefficients of some terms.
func (s *survey) gives(terms []entry) string {
	return "gives " + s.columnsOf(terms) + " " + amountOf("coefficient", terms)
}

// columnsOf names the columns of some terms, or of those in the family of the first.
func (s *survey) columnsOf(terms []entry) string {
	f := s.labels.Family(columnAt(terms[0].column))
	var columns []model.Member
	for _, e := range terms {
		if s.labels.Family(columnAt(e.column)) == f {
			columns = append(columns, columnAt(e.column))
		}
	}
	slices.SortFunc(columns, model.Member.Compare)
	if columns = slices.Compact(columns); len(columns) > 1 && 2*len(columns) > len(f.Members) {
		return f.Name
	}
	return phrase.Part(s.labels, columns)
}

// contrast is a clause on what the siblings of one number, or of several, are like.
func contrast(s Siblings, one bool) string {
	others := text.Count(s.Count) + phrase.Choose(one, " like it", " others")
	if s.Series {
		others = text.Count(s.Count) + " other series"
	}
	clause := fmt.Sprintf(", where %s %s %s%s", others, phrase.Choose(s.Count == 1, "has", "have"), phrase.Choose(s.Series, "about ", ""), text.Range(s.Low, s.High))
	return phrase.Choose(s.Count == 0, "", clause)
}

// unlike is a clause on what so many siblings do, in the singular or the plural.
func unlike(count int, one, many string) string {
	return phrase.Choose(count == 0, "", fmt.Sprintf(", where %s like it %s", text.Count(count), phrase.Choose(count == 1, one, many)))
}
