package grid

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"infeas/core/diagnose"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// Unoptimised goes before an objective that the repair did not optimise, and UnoptimisedLegend explains it.
const (
	Unoptimised       = "~"
	UnoptimisedLegend = Unoptimised + " marks an objective that was not optimised: an equally cheap repair may have a better one."
)

// Objective writes the model's own objective at a repair.
func Objective(o diagnose.Outcome) string {
	const digits = 6
	switch {
	case math.IsNaN(o.Objective):
		return "none"
	case o.Optimised:
		return text.Digits(o.Objective, digits)
	}
	return Unoptimised + text.Digits(o.Objective, digits)
}

// Metric names what a repair minimises, as in "fair max of shares".
func Metric(metric relax.Metric, fair, relative bool) string {
	name := metric.String()
	if fair && metric == relax.Max {
		name = "fair " + name
	}
	if relative && metric != relax.Count {
		name += " of shares"
	}
	return name
}

// Share writes a move as a share of its bound, in few characters. It is empty for a bound of less than 1 in size, which is most often 0.
func Share(move, bound float64) string {
	switch percent := 100 * move / math.Abs(bound); {
	case math.Abs(bound) < 1:
		return ""
	case math.Abs(percent) < 0.1:
		return "<0.1%"
	case math.Abs(percent) < 1:
		return text.Signed(percent, 1) + "%"
	default:
		return text.Signed(percent, 2) + "%"
	}
}

// Figures writes how many of a family's bounds move, how far in all, and the worst share. They are blank if none moves.
func Figures(line *diagnose.FamilyLine, repair int) (moved, total, worst string) {
	const digits = 4
	tally := line.Moves[repair]
	if tally.Count == 0 {
		return "", "", ""
	}
	return text.Count(tally.Count), text.Digits(tally.Total, digits), cmp.Or(Share(tally.Worst, tally.WorstBound), text.Signed(tally.Worst, 2))
}

// Settings writes a family's priority, weight and cap. A priority of 0 and no cap are blank.
func Settings(line *diagnose.FamilyLine) (priority, weight, limit string) {
	blank := func(typed, usual string) string {
		if typed == usual {
			return ""
		}
		return typed
	}
	return blank(line.Priority, "0"), line.Weight, blank(line.Cap, "inf")
}

// Kind tells a group and a family of columns from a family of rows, for which it is empty.
func Kind(line *diagnose.FamilyLine) string {
	switch {
	case line.Group:
		return " (group)"
	case line.Kind == model.KindColumn:
		return " (bounds)"
	}
	return ""
}

// Compare sets repairs side by side. The first row names them, and each family that any of them moves has three rows.
func Compare(s *diagnose.Summary) (rows [][]string) {
	add := func(name string, cell func(diagnose.Outcome) string) {
		rows = append(rows, append([]string{name}, lists.Map(s.Repairs, cell)...))
	}
	either := func(name, yes, no string, holds func(diagnose.Outcome) bool) {
		add(name, func(o diagnose.Outcome) string { return map[bool]string{true: yes, false: no}[holds(o)] })
	}
	add("", func(o diagnose.Outcome) string { return cmp.Or(o.Name, "now") })
	add("objective", Objective)
	add("metric", func(o diagnose.Outcome) string { return Metric(o.Metric, o.Fair, false) })
	either("moves count as", "shares", "amounts", func(o diagnose.Outcome) bool { return o.Relative })
	either("proven best", "yes", "no", func(o diagnose.Outcome) bool { return o.Optimal })
	if stale := func(o diagnose.Outcome) bool { return o.Stale }; slices.ContainsFunc(s.Repairs, stale) {
		either("version of the model", "another", "this", stale)
	}
	for at := range s.Families {
		line := &s.Families[at]
		counts, totals, worst := []string{"bounds moved"}, []string{line.Name + Kind(line) + ", total move"}, []string{"worst"}
		for repair := range s.Repairs {
			count, total, share := Figures(line, repair)
			counts, totals, worst = append(counts, count), append(totals, cmp.Or(total, "0")), append(worst, share)
		}
		if strings.Join(counts[1:], "") != "" {
			counts[0], worst[0] = Indent+counts[0], Indent+worst[0]
			rows = append(rows, totals, counts, worst)
		}
	}
	return rows
}

// Indent starts the rows of a comparison that belong to the one before.
const Indent = "· "
