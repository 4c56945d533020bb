package cli

import (
	"fmt"
	"slices"
	"strings"

	"infeas/core/explain"
	"infeas/core/iis"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// shownConflict is a conflict with all that its report needs.
type shownConflict struct {
	iis.Conflict
	model *model.Model
	// remedies has one entry for each member, or none.
	remedies    []iis.Remedy
	soughtLeast bool
	witnesses   bool
}

func conflictsJSON(j *jsonWriter, conflicts []shownConflict) {
	objects(j, "conflicts", conflicts, func(c shownConflict) { c.json(j) })
}

func (c shownConflict) json(j *jsonWriter) {
	j.boolean("irreducible", c.Irreducible)
	j.boolean("least", c.Least)
	if c.Local {
		j.boolean("local", true)
	}
	j.boolean("exact", c.Certificate != nil && c.Certificate.Exact)
	if c.Certificate != nil {
		j.number("gap", c.Certificate.Gap)
	} else {
		j.null("gap")
	}
	j.array("members", func() {
		for i, k := range c.Members {
			j.record("", func() {
				if c.Certificate != nil {
					termJSON(j, c.model, c.Certificate.Terms[i])
				} else {
					memberJSON(j, c.model, k)
				}
				if i < len(c.remedies) {
					remedyJSON(j, c.remedies[i])
				}
				c.witnessJSON(j, i)
			})
		}
	})
}

func remedyJSON(j *jsonWriter, r iis.Remedy) {
	j.number("ends_at", r.Ends)
	if r.Known {
		j.boolean("cures", r.Cures)
	} else {
		j.null("cures")
	}
	j.number("cures_at", r.CureAt)
}

func (c shownConflict) text(p *page, title string) {
	facts := text.Counted(len(c.Members), "member") + ", irreducible"
	if !c.Irreducible {
		facts = text.Counted(len(c.Members), "member") + ", not yet irreducible"
	}
	if c.Least {
		facts += ", proven smallest"
	} else if c.soughtLeast {
		facts += ", not proven smallest"
	}
	if c.Certificate != nil && c.Certificate.Exact {
		facts += ", proved exactly"
	}
	switch {
	case c.repeats(p, title, facts):
		return
	case p.shortens(len(c.Members)):
		c.foldedText(p, title+": "+facts)
	default:
		names, where := p.memberNames(c.Members, p.nameRoom())
		p.paragraph("%s: %s%s", title, facts, afterComma(where))
		p.fittedTable("l", nil, len(c.Members),
			func(i int) []string { return names[i : i+1] },
			func(i, room int) string { return p.says(c.model, c.Members[i], room) })
	}
	p.statementsText(c.model, c.Members)
	if c.witnesses {
		c.witnessesText(p)
	}
	if len(c.remedies) > 0 {
		c.remediesText(p)
	}
}

func afterComma(phrase string) string {
	if phrase == "" {
		return ""
	}
	return "," + phrase
}

// listedConflict is a conflict that a page has set out.
type listedConflict struct {
	title  string
	shared []string
}

// repeats gives one line to a conflict that differs from an earlier one only in its index.
func (c shownConflict) repeats(p *page, title, facts string) bool {
	parts := lists.Map(p.labels().Fold(c.Members), func(group []model.Member) string {
		return fmt.Sprint(group[0].Kind, group[0].Side, len(group), p.labels().Family(group[0]).Name)
	})
	slices.Sort(parts)
	pattern, shared := strings.Join(parts, "\n"), p.labels().Scope(c.Members).Shared
	first, seen := p.patterns[pattern]
	if !seen {
		p.patterns[pattern] = listedConflict{title, shared}
	}
	if !seen || p.full || c.witnesses || len(c.remedies) > 0 || len(shared) == 0 || len(shared) != len(first.shared) || slices.Equal(shared, first.shared) {
		return false
	}
	p.paragraph("%s: %s, like %s but at %s", title, facts, strings.ToLower(first.title), strings.Join(shared, ", "))
	return true
}

// foldedText gives each family of a long conflict one line.
func (c shownConflict) foldedText(p *page, heading string) {
	l := p.labels()
	groups, scope := l.Fold(c.Members), l.Scope(nil)
	span := func(members []model.Member) string {
		if len(members) == 1 {
			return scope.Label(members[0])
		}
		return scope.Write(l.Family(members[0]), l.Spans(members))
	}
	room := p.width / 2
	if slices.ContainsFunc(shown(p, groups), func(members []model.Member) bool { return len(span(members)) > room }) {
		if scope = l.Scope(c.Members); len(scope.Shared) > 0 {
			heading += ", at " + strings.Join(scope.Shared, ", ")
		}
	}
	names := p.fit(lists.Map(shown(p, groups), span), room)
	p.paragraph("%s", heading)
	p.fittedTable("lr", nil, len(groups), func(i int) []string {
		if len(groups[i]) == 1 {
			return []string{names[i], ""}
		}
		return []string{names[i], "× " + text.Count(len(groups[i]))}
	}, func(i, room int) string {
		if len(groups[i]) == 1 {
			return p.says(c.model, groups[i][0], room)
		}
		return explain.Demand(c.model, groups[i]...)
	})
	if !p.shortens(len(groups)) {
		p.line("  (--full lists each member)")
	}
}

// remediesText lists first the members that cure the whole model, and among them those that a person could accept.
func (c shownConflict) remediesText(p *page) {
	w := p.words(c.model)
	remedies := w.Acceptable(c.remedies)
	header := []string{"member", "ends this conflict", "cures the whole model"}
	var members []model.Member
	var cells [][]string
	for _, r := range shown(p, remedies) {
		ends, cure := w.Move(r.Member, r.Ends), "not worked out"
		if r.Cures {
			cure = w.Move(r.Member, r.CureAt).Amount
		} else if r.Known {
			cure = "no"
		}
		members, cells = append(members, r.Member), append(cells, []string{ends.Says, ends.Amount, cure})
	}
	names, where := p.moveNames(members, append(cells, header))
	p.paragraph("Moving one member alone%s:", afterComma(where))
	p.table("lll", header, len(remedies), func(i int) []string { return []string{names[i] + " " + cells[i][0], cells[i][1], cells[i][2]} })
}
