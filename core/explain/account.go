package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"infeas/core/diagnose"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/text"
)

// Account tells one pattern of conflicts: those that have the same families of
// rows on the same sides. The first conflict stands for all.
type Account struct {
	// Findings holds the places of the pattern's conflicts among the findings.
	Findings []int
	// Title counts the conflicts and gives their indices: "3 conflicts of one
	// pattern, for Oslo, Rome and Paris". It is empty for a single conflict.
	Title string
	// Sentences say what drives the conflict, what the rest allows, and by how much they differ.
	Sentences []string
	// Tally counts the members: "7 rows and 13 bounds". Where gives the values
	// that the lines leave out, as in "at 2011-01-01 00:00", and may be empty.
	Tally, Where string
	// Lines hold each member of a small conflict, in the order of the argument. For a
	// large one they hold families, as a ledger if it has a certificate.
	Lines []Line
	// Spelled says that the sentences hold all that the lines do.
	Spelled bool
	// Closing sums the lines up, as in "Together: 5 ≤ build ≤ suspend ≤ 0". It may be empty.
	Closing string
	// Suspects are the members of all the pattern's conflicts that look like mistakes, with the reason in Note.
	Suspects []Line

	story *story
}

func (w *Wording) findings(d *diagnose.Diagnosis) []Finding {
	return lists.Map(d.Findings, func(f *diagnose.Finding) Finding {
		return Finding{Conflict: f.Conflict, Explanation: w.explainBy(f, likeliest(d)), Remedies: f.Remedies}
	})
}

// accounts is told whether the findings are all the model's conflicts.
func (w *Wording) accounts(findings []Finding, complete bool, mostLines int) []Account {
	var accounts []Account
	for _, places := range w.patterns(findings) {
		first := findings[places[0]]
		s := first.story
		a := Account{Findings: places, Sentences: first.Sentences, Tally: tally(s.finding.Members), story: s}
		if reach := s.wholeReach(first.Remedies); reach != "" {
			a.Sentences = slices.Insert(slices.DeleteFunc(slices.Clone(a.Sentences), func(said string) bool { return said == roundingRemark }), min(2, len(a.Sentences)), reach)
		}
		if len(s.scope.Shared) > 0 {
			a.Where = "at " + strings.Join(s.scope.Shared, ", ")
		}
		if lines := s.memberLines(); len(lines) <= mostLines && s.isSmall() && !s.hasLongRepeats(lines) {
			a.Lines, a.Closing, a.Spelled = lines, s.chain(), s.spellsOut(first.Sentences, lines)
		} else {
			s.setOutByFamily(&a, max(mostLines, 2))
		}
		alike := lists.Map(places, func(place int) Explanation { return findings[place].Explanation })
		if len(places) > 1 {
			a.Title = choose(complete, "", "at least ") + text.Count(len(places)) + " conflicts of one pattern" + w.indices(alike)
		}
		a.Suspects = w.suspectLines(alike)
		a.abbreviate(a.Suspects)
		accounts = append(accounts, a)
	}
	return accounts
}

// hasLongRepeats reports whether long rows of one family would fill several of the lines.
func (s *story) hasLongRepeats(lines []Line) bool {
	long := lists.Keep(lines, func(l Line) bool {
		return l.Members[0].Kind == model.KindRow && !s.isNumbered(l.Members[0]) && len(l.Name+l.Says) > longestInline
	})
	byFamily := lists.Group(long, func(l Line) *labels.Family { return s.labels.Family(l.Members[0]) })
	return slices.ContainsFunc(byFamily, func(alike []Line) bool { return len(alike) > 2 })
}

// spellsOut reports whether sentences give every line after the lead's in full.
func (s *story) spellsOut(sentences []string, lines []Line) bool {
	told := strings.Join(sentences, " ")
	return len(s.lead.Members) == 1 && !slices.ContainsFunc(lines[1:], func(l Line) bool {
		return !strings.Contains(told, l.Name+" "+l.Says) && !strings.Contains(told, l.Name+" ("+l.Says+")")
	})
}

// abbreviate gives a Brief name to each line about one member of the account's first conflict.
func (a Account) abbreviate(lines []Line) {
	for at, line := range lines {
		if member.Among(a.story.finding.Members, line.Members[0]) && len(line.Members) == 1 {
			lines[at].Brief = a.story.brief.name(line.Members[0])
		}
	}
}

// patterns groups the places of conflicts that have the same shape.
func (w *Wording) patterns(findings []Finding) [][]int {
	told := lists.Where(len(findings), func(place int) bool { return findings[place].story != nil })
	return lists.Group(told, func(place int) string { return cmp.Or(w.shape(findings[place].Explanation), fmt.Sprint(place)) })
}

// shape lists the families and sides of a conflict's lead and rows. It leaves out the other
// bounds, which vary with the data. It is empty if the names give no families.
func (w *Wording) shape(e Explanation) string {
	var parts []string
	for at, g := range e.Groups {
		k := g.Members[0]
		if f := w.labels.Family(k); f.Numbered && f.Shape == "" && at == 0 {
			return ""
		}
		if at == 0 || k.Kind != model.KindColumn {
			parts = append(parts, fmt.Sprintf("%v %v %q", k.Kind, choose(isEquality(w.model, k), "=", k.Side.String()), g.Family))
		}
	}
	return strings.Join(slices.Compact(slices.Sorted(slices.Values(parts))), " ")
}

// indices says where the conflicts of a pattern lie, by the values in which their leads differ.
func (w *Wording) indices(alike []Explanation) string {
	f := w.labels.Family(alike[0].Groups[0].Members[0])
	var leads [][]model.Member
	for _, e := range alike {
		if at := slices.IndexFunc(e.Groups, func(g Group) bool { return w.labels.Family(g.Members[0]) == f }); at >= 0 {
			leads = append(leads, e.Groups[at].Members)
		}
	}
	slices.SortFunc(leads, func(a, b []model.Member) int { return a[0].Compare(b[0]) })
	spans := lists.Map(leads, w.labels.Spans)
	varying := lists.Where(len(f.Dimensions), func(at int) bool {
		return slices.ContainsFunc(spans, func(own []string) bool { return own[at] != spans[0][at] })
	})
	items := lists.Map(spans, func(own []string) string {
		return strings.Join(slices.DeleteFunc(lists.Pick(own, varying), isEmpty), ",")
	})
	listed := text.SomeOf(items, 2)
	if all := text.SomeOf(items, mostNamed); len(all) <= longestInline {
		listed = all
	}
	switch {
	case len(varying) == 0:
		return ""
	case len(varying) > 1 || f.Numbered || f.Dimensions[varying[0]].Kind == labels.Number || f.Dimensions[varying[0]].Kind == labels.Range:
		return ", in " + w.briefSpan(slices.Concat(leads...))
	case f.Dimensions[varying[0]].Kind == labels.Time:
		return ", at " + w.labels.Spans(slices.Concat(leads...))[varying[0]]
	default:
		return ", for " + listed
	}
}

// suspectLines lists the suspects of one conflict, or the first of each of several, the likeliest first.
func (w *Wording) suspectLines(alike []Explanation) (lines []Line) {
	var suspects []Suspect
	for _, e := range alike {
		for at, suspect := range e.Suspects {
			if at == 0 && suspect.Score >= doubt || len(alike) == 1 {
				suspects = append(suspects, suspect)
			}
		}
	}
	slices.SortStableFunc(suspects, func(a, b Suspect) int { return cmp.Compare(b.Score, a.Score) })
	for _, suspect := range suspects {
		k, members := suspect.Member, suspect.Alike.Members
		line := Line{Name: suspect.Alike.Label, Says: predicate(w.model, k), Note: suspect.Reason, Members: members}
		if len(members) > 1 && !w.sameBound(members) {
			line.Name, line.Says = w.labels.Label(k), line.Says+" and "+text.Count(len(members)-1)+" more"
		}
		lines = append(lines, line)
	}
	return lines
}
