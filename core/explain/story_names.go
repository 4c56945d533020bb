package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// sum writes the terms of the member's row, or names their families if they are too long to read.
func (s *story) sum(k model.Member, negated bool) (sum string) {
	row := &model.Row{Terms: slices.Clone(s.model.Rows[k.Index].Terms)}
	for at := 0; negated && at < len(row.Terms); at++ {
		row.Terms[at].Coef *= -1
	}
	slices.SortStableFunc(row.Terms, bySign)
	if len(row.Terms) <= mostSpelledOut {
		if algebra := s.beside(k).expression(row, 0); len(algebra) <= longestInline || len(row.Terms) == 1 {
			return algebra
		}
	}
	groups := fold(s.labels, columnsOf(row))
	if len(groups) == 1 {
		sum = "the sum of "
		if slices.ContainsFunc(row.Terms, func(t model.Term) bool { return t.Coef != 1 }) {
			sum = choose(slices.ContainsFunc(row.Terms, func(t model.Term) bool { return math.Abs(t.Coef) != 1 }), "a weighted sum of ", "a net sum of ")
		}
		return sum + choose(len(groups[0].Label) <= longestWhole, groups[0].Label, s.familyName(groups[0]))
	}
	names := lists.Map(groups, s.familyName)
	if in := text.SomeOf(names, mostNamed-1); len(in) <= longestInline && !s.isNumbered(groups[0].Members[0]) {
		return fmt.Sprintf("a sum of %s terms in %s", text.Count(len(row.Terms)), in)
	}
	return fmt.Sprintf("a sum of %s terms", text.Count(len(row.Terms)))
}

// name names members as fully as a line has room for: one by one, by family, or by the weightiest alone.
func (s *story) name(members []model.Member) string {
	const longest = 3 * longestInline / 2
	pairs, others := equalities(s.model, members)
	s.sortByWeight(others)
	members = slices.Concat(pairs, others)
	if len(members) <= mostNamed {
		items := lists.Of(len(members), func(at int) string { return s.inline(members[at], at < len(pairs)) })
		if named := text.List(items, "and"); len(items) == 1 || len(named) <= longest {
			return named
		}
	}
	columns, rows := lists.Partition(members, func(k model.Member) bool { return k.Kind == model.KindColumn })
	phrases := slices.DeleteFunc([]string{s.nameRows(rows), s.nameBounds(columns)}, isEmpty)
	named := strings.Join(phrases, choose(strings.Contains(phrases[0], " and "), ", with ", " and "))
	if strings.Contains(named, ", with ") {
		named += ","
	}
	if onlyCounts := len(rows) > 0 && len(s.familyNames(rows)) > mostNamed; len(named) <= longest && !onlyCounts {
		return named
	}
	return s.nameWeightiest(members)
}

// nameWeightiest names the family that weighs most against the lead, and calls the others "the rest".
func (s *story) nameWeightiest(members []model.Member) string {
	against := func(g Group) float64 {
		stake := lists.Sum(g.Members, func(k model.Member) float64 { return s.stake[k] })
		if lead := s.lead.Members[0]; cmp.Or(s.stake[lead], s.multiplier[lead]) > 0 {
			return -stake
		}
		return stake
	}
	g := slices.MaxFunc(fold(s.labels, members), func(a, b Group) int { return cmp.Compare(against(a), against(b)) })
	name := s.familyName(g)
	switch k := g.Members[0]; {
	case s.weight(g.Members...) == 0 || s.isNumbered(k) && len(g.Members) > 1:
		if owners := s.owners(); len(owners) > len(s.lead.Members)+1 {
			return s.brief.name(owners[len(s.lead.Members)][0]) + " and the rest"
		}
		if s.weight(g.Members...) == 0 && !s.isNumbered(k) && len(members) > len(g.Members) && k.Kind == model.KindRow {
			return "the " + s.other(k) + name + " rows and the rest"
		}
		return "the other " + tally(members)
	case len(g.Members) == 1:
		name = s.brief.stated(k)
	case k.Kind == model.KindColumn:
		name = "the " + s.other(k) + "bounds on " + name
	default:
		name = "the " + s.other(k) + name + " rows"
	}
	return name + " and the rest"
}

// other is the word for more of the lead's own family.
func (s *story) other(k model.Member) string {
	return choose(s.labels.Family(k) == s.labels.Family(s.lead.Members[0]), "other ", "")
}

func (s *story) nameRows(rows []model.Member) string {
	switch names := s.familyNames(rows); {
	case len(rows) == 0:
		return ""
	case len(rows) == len(names) && len(rows) <= mostNamed:
		return text.List(names, "and")
	case len(names) > mostNamed || s.isNumbered(rows[0]):
		return text.Counted(len(rows), choose(s.lead.Members[0].Kind == model.KindRow, "other row", "row"))
	default:
		return "the " + s.other(rows[0]) + text.List(names, "and") + " rows"
	}
}

func (s *story) nameBounds(bounds []model.Member) string {
	switch names := s.familyNames(bounds); {
	case len(bounds) == 0:
		return ""
	case len(bounds) == 1:
		return s.brief.stated(bounds[0])
	case len(names) < mostNamed && !s.isNumbered(bounds[0]) && lists.Every(bounds, s.isSign):
		return strings.Join(names, ", ") + " ≥ 0"
	case len(names) > mostNamed+2 || len(names) > mostNamed && len(bounds) < 2*len(names) || len(bounds) > mostNamed && s.isNumbered(bounds[0]):
		return text.Counted(len(bounds), "bound")
	default:
		return "the bounds on " + text.List(names, "and")
	}
}

// isSign reports whether the member only keeps a column from going negative.
func (w *Wording) isSign(k model.Member) bool {
	return k.Kind == model.KindColumn && k.Side == model.Lower && w.model.Bound(k) == 0 && !isEquality(w.model, k)
}

// inline writes a member, or both sides of an equality, within a sentence: a
// short row with its algebra, and a long one with its bound.
func (s *story) inline(k model.Member, bothSides bool) string {
	demand := predicate(s.model, k)
	if bothSides {
		demand = asWritten(s.model, k)
	}
	if k.Kind == model.KindRow && len(s.model.Rows[k.Index].Terms)+len(s.model.Rows[k.Index].Quad) <= mostNamed {
		row, w := &s.model.Rows[k.Index], s.algebraWriter(k)
		if algebra := w.constraint(row, w.expression(row, 0), demand); len(algebra) <= longestInline*2/3 {
			return s.brief.name(k) + " (" + algebra + ")"
		}
	}
	if s.model.GeneralOf(k) != nil {
		return s.brief.name(k)
	}
	return s.brief.name(k) + " " + demand
}

func (s *story) familyNames(members []model.Member) []string {
	return lists.Distinct(lists.Map(fold(s.labels, members), func(g Group) string {
		if len(members) <= mostNamed && len(g.Members) == 1 {
			return s.brief.name(g.Members[0])
		}
		return s.familyName(g)
	}))
}
