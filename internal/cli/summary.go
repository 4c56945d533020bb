package cli

import (
	"cmp"
	"strings"

	"infeas/core/diagnose"
	"infeas/core/workspace"
	"infeas/internal/grid"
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
	rows := grid.Compare(&summary)
	p.paragraph("The repairs by family")
	p.table("l"+strings.Repeat("r", len(summary.Repairs)), rows[0], len(rows)-1, func(i int) []string { return rows[i+1] })
	if !lists.Every(summary.Repairs, func(o diagnose.Outcome) bool { return o.Optimised }) {
		p.paragraph("%s --objective=then looks for it.", grid.UnoptimisedLegend)
	}
}

// settingsText lists the groups, and the families that have settings.
func settingsText(p *page, families []diagnose.FamilyLine) {
	rows := lists.Map(families, func(f diagnose.FamilyLine) []string {
		priority, weight, limit := grid.Settings(&f)
		return []string{f.Name, priority, unless(weight == "1", weight), limit}
	})
	rows = lists.Pick(rows, lists.Where(len(rows), func(i int) bool { return families[i].Group || cmp.Or(rows[i][1:]...) != "" }))
	if len(rows) > 0 {
		p.paragraph("The settings now")
		p.table("lrrr", []string{"family", "priority", "weight", "cap"}, len(rows), func(i int) []string { return rows[i] })
	}
}

func unless(condition bool, mark string) string {
	if condition {
		return ""
	}
	return mark
}

// percent writes a signed share.
func percent(share float64) string { return unless(share <= 0, "+") + text.Digits(100*share, 3) + "%" }
