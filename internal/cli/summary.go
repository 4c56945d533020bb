package cli

import (
	"cmp"
	"fmt"
	"slices"

	"infeas/core/diagnose"
	"infeas/core/relax"
	"infeas/core/workspace"
	"infeas/internal/lists"
	"infeas/internal/text"
)

func rulesJSON(j *jsonWriter, rules []workspace.Rule) {
	if len(rules) > 0 {
		records(j, "rules", rules, func(r workspace.Rule) {
			j.text("rule", r.Says)
			j.integer("matched", r.Matched)
		})
	}
}

func rulesText(p *page, rules []workspace.Rule) {
	if len(rules) == 0 {
		return
	}
	p.paragraph("Rules, and the bounds that they match")
	p.table("lr", nil, len(rules), func(i int) []string { return []string{rules[i].Says, text.Count(rules[i].Matched)} })
}

func summaryJSON(j *jsonWriter, summary diagnose.Summary) {
	j.object("summary", func() {
		records(j, "repairs", summary.Repairs, func(o diagnose.Outcome) {
			j.text("name", o.Name)
			j.text("metric", o.Metric.String())
			j.text("objective_mode", o.Mode.String())
			j.boolean("relative", o.Relative)
			j.boolean("fair", o.Fair)
			j.number("value", o.Value)
			j.boolean("optimal", o.Optimal)
			j.integer("moved", o.Moved)
			j.number("objective", o.Objective)
			j.boolean("objective_optimised", o.Optimised)
			j.boolean("stale", o.Stale)
		})
		records(j, "families", summary.Families, func(f diagnose.FamilyLine) {
			j.text("name", f.Name)
			j.text("selector", f.Selector)
			j.boolean("group", f.Group)
			j.integer("bounds", len(f.Members))
			j.integer("protected", f.Protected)
			j.text("weight", f.Weight)
			j.text("cap", f.Cap)
			j.text("priority", f.Priority)
			records(j, "moves", f.Moves, func(t diagnose.Tally) {
				j.integer("count", t.Count)
				j.number("total", t.Total)
				j.number("worst", t.Worst)
				j.number("worst_share", t.WorstShare)
				j.text("worst_label", t.WorstLabel)
			})
		})
	})
}

// summaryText sets the repairs side by side, for the families that any of them moves.
func summaryText(p *page, summary diagnose.Summary) {
	if len(summary.Repairs) == 0 {
		return
	}
	settingsText(p, summary.Families)
	var rows [][]string
	for _, f := range summary.Families {
		if slices.ContainsFunc(f.Moves, func(t diagnose.Tally) bool { return t.Count > 0 }) {
			rows = append(rows,
				across(f.Name, "moved", f.Moves, func(t diagnose.Tally) string { return fmt.Sprintf("%d of %d", t.Count, max(t.Count, len(f.Members))) }),
				across("", "total", f.Moves, func(t diagnose.Tally) string { return text.Digits(t.Total, 6) }),
				across("", "worst", f.Moves, func(t diagnose.Tally) string { return percent(t.WorstShare) }))
		}
	}
	repairs := summary.Repairs
	header := across("", "", repairs, func(o diagnose.Outcome) string { return cmp.Or(o.Name, "now") })
	align := "ll" + string(slices.Repeat([]byte{'r'}, len(repairs)))
	p.paragraph("The repairs by family")
	rows = append([][]string{
		across("metric", "", repairs, metricName),
		across("value", "", repairs, func(o diagnose.Outcome) string { return text.Number(o.Value) + unless(o.Optimal, " ?") }),
		across("objective", "", repairs, func(o diagnose.Outcome) string { return text.Digits(o.Objective, 10) + unless(o.Optimised, " *") }),
	}, rows...)
	p.table(align, header, len(rows), func(i int) []string { return rows[i] })
	if !lists.Every(repairs, func(o diagnose.Outcome) bool { return o.Optimal }) {
		p.paragraph("? Not proven best.")
	}
	if !lists.Every(repairs, func(o diagnose.Outcome) bool { return o.Optimised }) {
		p.paragraph("* Not optimised: an equally cheap repair may have a far better objective. --objective=then looks for it.")
	}
	if stale := lists.Keep(repairs, func(o diagnose.Outcome) bool { return o.Stale }); len(stale) > 0 {
		p.paragraph("Pinned on another version of the model: %s.", text.List(lists.Map(stale, func(o diagnose.Outcome) string { return o.Name }), "and"))
	}
}

// settingsText lists the groups, and the families that have settings.
func settingsText(p *page, families []diagnose.FamilyLine) {
	rows := lists.Map(families, func(f diagnose.FamilyLine) []string {
		return []string{f.Name, unless(f.Priority == "0", f.Priority), unless(f.Weight == "1", f.Weight), unless(f.Cap == "inf", f.Cap)}
	})
	rows = lists.Pick(rows, lists.Where(len(rows), func(i int) bool { return families[i].Group || cmp.Or(rows[i][1:]...) != "" }))
	if len(rows) > 0 {
		p.paragraph("The settings now")
		p.table("lrrr", []string{"family", "priority", "weight", "cap"}, len(rows), func(i int) []string { return rows[i] })
	}
}

func across[T any](title, subtitle string, items []T, cell func(T) string) []string {
	return append([]string{title, subtitle}, lists.Map(items, cell)...)
}

func unless(condition bool, mark string) string {
	if condition {
		return ""
	}
	return mark
}

func metricName(o diagnose.Outcome) string {
	return unless(!o.Fair || o.Metric != relax.Max, "fair ") + o.Metric.String() + unless(!o.Relative, " of shares")
}

// percent writes a signed share.
func percent(share float64) string { return unless(share <= 0, "+") + text.Digits(100*share, 3) + "%" }
