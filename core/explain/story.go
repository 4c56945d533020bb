package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"infeas/core/iis"
	"infeas/core/model"
	"infeas/internal/text"
)

const (
	// mostSpelledOut is the size of conflict up to which members are listed one by one.
	mostSpelledOut = 8
	// mostNamed is how many members or families one sentence names.
	mostNamed = 4
	// longestInline is the most bytes of algebra that a sentence holds.
	longestInline = 60
)

// story puts a conflict into sentences. It sets a lead, one member or a few of
// one family, against the rest. Given a certificate Σ yₖ·(member k) ⇒ 0 ≥ gap,
// the rest alone force the lead's level gap/|y| past its bound, so every figure
// comes from the proof, with no further solve.
type story struct {
	m        *model.Model
	families *Families
	conflict iis.Conflict
	// multiplier is empty if the conflict has no certificate.
	multiplier map[model.Member]float64
	lead       Group
	// rest holds the other members, and groups the lead and then those.
	rest   []model.Member
	groups []Group
}

func newStory(m *model.Model, f *Families, c iis.Conflict, groups []Group, suspects []Suspect) *story {
	s := &story{m: m, families: f, conflict: c, multiplier: map[model.Member]float64{}, groups: groups}
	if c.Certificate != nil {
		for _, t := range c.Certificate.Terms {
			s.multiplier[t.Member] = t.Multiplier
		}
	}
	s.lead = s.chooseLead(suspects)
	leads := map[model.Member]bool{}
	for _, k := range s.lead.Members {
		leads[k] = true
	}
	s.rest = slices.DeleteFunc(slices.Clone(c.Members), func(k model.Member) bool { return leads[k] })
	s.groups = append([]Group{s.lead}, f.Fold(s.rest)...)
	if len(c.Members) > mostSpelledOut && c.Certificate != nil {
		slices.SortStableFunc(s.groups[1:], func(a, b Group) int { return cmp.Compare(s.weight(b.Members...), s.weight(a.Members...)) })
	}
	return s
}

// chooseLead prefers the top suspect, and then the rows that put most into the
// contradiction, since their right sides are what is asked for.
func (s *story) chooseLead(suspects []Suspect) Group {
	if len(suspects) > 0 && suspects[0].Score >= doubt && s.canLead(suspects[0].Member) {
		return s.narrow(suspects[0].Alike)
	}
	merit := func(g Group) (rank int, stake float64) {
		for _, k := range g.Members {
			if s.conflict.Certificate == nil && k.Kind == model.KindRow && len(s.m.Rows[k.Index].Quad) > 0 {
				return 5, 0
			}
			if !s.canLead(k) {
				return 0, 0
			}
			stake += cmp.Or(s.multiplier[k], tightness(k.Side, 1)) * s.m.Bound(k)
		}
		switch k := g.Members[0]; {
		case stake == 0:
			return 1, -float64(k.Kind)
		case k.Kind == model.KindRow && len(g.Members) == 1 && len(s.m.Rows[k.Index].Terms) > 1 && len(s.conflict.Members) <= mostNamed:
			return 4, math.Abs(stake)
		case k.Kind == model.KindRow:
			return 3, math.Abs(stake)
		default:
			return 2, math.Abs(stake)
		}
	}
	return s.narrow(slices.MaxFunc(s.candidates(), func(a, b Group) int {
		rankA, stakeA := merit(a)
		rankB, stakeB := merit(b)
		return cmp.Or(rankA-rankB, cmp.Compare(stakeA, stakeB))
	}))
}

// candidates returns the groups that may lead. Merely numbered rows stand alone,
// since a total over them means nothing.
func (s *story) candidates() []Group {
	var candidates []Group
	for _, g := range s.groups {
		if s.families.familyOf(g.Members[0]).style != numbered && len(g.Members) < len(s.conflict.Members) && s.canLead(g.Members[0]) {
			candidates = append(candidates, g)
			continue
		}
		for _, k := range g.Members {
			candidates = append(candidates, s.alone(k))
		}
	}
	return candidates
}

func (s *story) alone(k model.Member) Group {
	return Group{Family: s.families.Of(k), Label: nameOf(s.m, k), Members: []model.Member{k}}
}

// canLead reports whether the member is a plain linear bound. The certificate
// speaks of a tangent in place of a quadratic row, and not of the row itself.
func (s *story) canLead(k model.Member) bool {
	if k.Kind == model.KindRow {
		return len(s.m.Rows[k.Index].Quad) == 0 && s.m.Rows[k.Index].When == nil
	}
	return k.Side.IsBound()
}

// evenWithin is how far multipliers may differ for their members to be told as one total.
const evenWithin = 0.05

// narrow keeps a group whole if a total over it is meaningful, and otherwise picks its weightiest member.
func (s *story) narrow(g Group) Group {
	least, most := s.multiplierRange(g)
	first := g.Members[0]
	if s.conflict.Certificate != nil && least >= (1-evenWithin)*most && len(g.Members) < len(s.conflict.Members) &&
		s.families.familyOf(first).style != numbered && !slices.ContainsFunc(g.Members, func(k model.Member) bool { return !s.canLead(k) }) {
		return g
	}
	stake := func(k model.Member) float64 { return math.Abs(cmp.Or(s.multiplier[k], 1) * s.m.Bound(k)) }
	return s.alone(slices.MaxFunc(g.Members, func(a, b model.Member) int { return cmp.Compare(stake(a), stake(b)) }))
}

func (s *story) multiplierRange(g Group) (least, most float64) {
	least = model.Inf
	for _, k := range g.Members {
		size := math.Abs(s.multiplier[k])
		least, most = min(least, size), max(most, size)
	}
	return least, most
}

func (s *story) sentences() []string {
	k := s.lead.Members[0]
	switch {
	case len(s.rest) == 0 && s.canLead(k):
		return []string{fmt.Sprintf("%s has no terms, so it is always 0, yet it must be %s %s.", s.lead.Label, limitWords(k.Side), text.Number(s.m.Bound(k)))}
	case len(s.rest) == 1 && s.rest[0].Kind == k.Kind && s.rest[0].Index == k.Index && s.rest[0].Side.IsBound() && k.Side.IsBound():
		return []string{s.crossed()}
	case s.conflict.Certificate == nil || !s.canLead(k) || s.multiplier[k] == 0:
		return s.withoutProof()
	}
	return slices.DeleteFunc([]string{s.asks(), s.allows(), s.ledger(), s.tangents()}, isEmpty)
}

func limitWords(side model.Side) string { return choose(side == model.Lower, "at least", "at most") }

func (s *story) crossed() string {
	lower, upper := s.conflict.Members[0], s.conflict.Members[1]
	return fmt.Sprintf("%s must be at least %s and at most %s: its bounds cross by %s.", s.lead.Label,
		near(s.m.Bound(lower), s.m.Bound(upper), 10), near(s.m.Bound(upper), s.m.Bound(lower), 10), text.Digits(s.m.Bound(lower)-s.m.Bound(upper), computedDigits))
}

// total returns the sum of the lead's bounds.
func (s *story) total() (total float64) {
	for _, k := range s.lead.Members {
		total += s.m.Bound(k)
	}
	return total
}

// asks says what the lead demands.
func (s *story) asks() string {
	k, size := s.lead.Members[0], len(s.lead.Members)
	total := text.Number(s.total())
	if size > 1 {
		each := choose(s.total() == 0, "", " ("+boundRange(s.m, s.lead.Members)+" each)")
		if k.Kind == model.KindColumn {
			return fmt.Sprintf("The %s columns %s must add up to %s %s%s.", count(size), s.lead.Label, limitWords(k.Side), total, each)
		}
		return fmt.Sprintf("The %s rows %s %s %s in total%s.", count(size), s.lead.Label, choose(k.Side == model.Lower, "require", "allow"), total, each)
	}
	if k.Kind == model.KindColumn {
		return fmt.Sprintf("%s must be %s %s.", s.lead.Label, limitWords(k.Side), total)
	}
	row := &s.m.Rows[k.Index]
	verb := choose(k.Side == model.Lower, "requires at least", "allows at most")
	if row.Lower == row.Upper {
		verb = "requires exactly"
	}
	if s.total() <= 0 || slices.ContainsFunc(row.Terms, func(t model.Term) bool { return t.Coef < 0 }) {
		return fmt.Sprintf("%s requires %s to be %s %s.", s.lead.Label, s.sum(row), choose(row.Lower == row.Upper, "exactly", limitWords(k.Side)), total)
	}
	return fmt.Sprintf("%s %s %s of %s.", s.lead.Label, verb, total, s.sum(row))
}

// sum writes a row's terms, or names their families if they are too long to read.
func (s *story) sum(row *model.Row) string {
	if len(row.Terms) <= mostSpelledOut {
		if algebra := Expression(s.m, row, 0); len(algebra) <= longestInline || len(row.Terms) <= 2 {
			return algebra
		}
	}
	columns, unweighted := make([]model.Member, len(row.Terms)), true
	for at, t := range row.Terms {
		columns[at], unweighted = model.ColumnMember(t.Col, model.Lower), unweighted && t.Coef == 1
	}
	groups := s.families.Fold(columns)
	if len(groups) == 1 {
		return choose(unweighted, "the sum of ", "a weighted sum of ") + groups[0].Label
	}
	var names []string
	for _, g := range groups {
		names = append(names, s.shortName(g))
	}
	return fmt.Sprintf("a sum of %s terms in %s", count(len(row.Terms)), shortList(names, mostNamed))
}

// shortName is a group's family, or its label where the family alone says nothing.
func (s *story) shortName(g Group) string {
	if f := s.families.familyOf(g.Members[0]); f.style == numbered || len(f.members) == 1 || len(f.name) <= 2 {
		return g.Label
	}
	return text.Printable(g.Family)
}

// allows says what the rest permit, and by how much that misses.
func (s *story) allows() string {
	k := s.lead.Members[0]
	least, most := s.multiplierRange(s.lead)
	miss := s.conflict.Certificate.Gap / most
	reach := s.total() - tightness(k.Side, miss)
	if math.Abs(reach) <= 1e-9*miss { // what is left when the two cancel is rounding
		reach = 0
	}
	subject := choose(k.Kind == model.KindColumn && len(s.lead.Members) == 1, "it", "that")
	verdict := choose(k.Side == model.Lower, "short", "over") + " by " + text.Digits(miss, computedDigits)
	if least < most*(1-1e-9) {
		// With uneven multipliers the total is not bounded as such, but the moves must still add up to this.
		return fmt.Sprintf("With %s, they cannot all be met: together they are %s or more.", s.name(s.rest), verdict)
	}
	given := s.name(s.rest)
	return fmt.Sprintf("With %s%s %s is %s %s: %s.", given, choose(len(given) > longestInline/2, ",", ""), subject,
		limitWords(model.Upper-k.Side), near(reach, s.total(), computedDigits), verdict)
}

// name names members: one by one, by family, or only by number.
func (s *story) name(members []model.Member) string {
	pairs, others := equalities(s.m, members)
	slices.SortStableFunc(others, func(a, b model.Member) int { return cmp.Compare(s.weight(b), s.weight(a)) })
	if len(pairs)+len(others) <= mostNamed {
		var items []string
		for _, k := range pairs {
			items = append(items, asEquality(s.inline(k)))
		}
		for _, k := range others {
			items = append(items, s.inline(k))
		}
		if named := list(items); len(items) == 1 || len(named) <= 2*longestInline {
			return named
		}
	}
	var rows, columns []model.Member
	for _, k := range slices.Concat(pairs, others) {
		if k.Kind == model.KindColumn {
			columns = append(columns, k)
		} else {
			rows = append(rows, k)
		}
	}
	phrases := slices.DeleteFunc([]string{s.nameRows(rows), s.nameBounds(columns)}, isEmpty)
	return strings.Join(phrases, choose(strings.Contains(phrases[0], " and "), ", and ", " and "))
}

func (s *story) nameRows(rows []model.Member) string {
	switch names := s.familyNames(rows); {
	case len(rows) == 0:
		return ""
	case len(rows) == len(names) && len(rows) <= mostNamed:
		return list(names)
	case len(names) > mostNamed || s.families.familyOf(rows[0]).style == numbered:
		return counted(len(rows), choose(s.lead.Members[0].Kind == model.KindRow, "other row", "row"))
	default:
		return "the " + list(names) + " rows"
	}
}

func (s *story) nameBounds(bounds []model.Member) string {
	switch names := s.familyNames(bounds); {
	case len(bounds) == 0:
		return ""
	case len(bounds) == 1:
		return stated(s.m, bounds[0])
	case len(names) > mostNamed || len(bounds) > mostNamed && s.families.familyOf(bounds[0]).style == numbered:
		return counted(len(bounds), "bound")
	default:
		return "the bounds on " + list(names)
	}
}

// weight is the size of what members put into the contradiction.
func (s *story) weight(members ...model.Member) (weight float64) {
	for _, k := range members {
		if y := s.multiplier[k]; y != 0 {
			weight += math.Abs(y * s.m.Bound(k))
		}
	}
	return weight
}

// inline writes a member within a sentence: a short row with its algebra, a long one with its bound.
func (s *story) inline(k model.Member) string {
	if k.Kind == model.KindRow && len(s.m.Rows[k.Index].Terms)+len(s.m.Rows[k.Index].Quad) <= mostNamed {
		if algebra := Algebra(s.m, k, 0); len(algebra) <= longestInline*2/3 {
			return nameOf(s.m, k) + " (" + algebra + ")"
		}
	}
	return stated(s.m, k)
}

func (s *story) familyNames(members []model.Member) []string {
	var names []string
	seen := map[string]bool{}
	for _, g := range s.families.Fold(members) {
		name := s.shortName(g)
		if len(members) <= mostNamed && len(g.Members) == 1 {
			name = g.Label
		}
		if !seen[name] {
			seen[name], names = true, append(names, name)
		}
	}
	return names
}

// ledger breaks what the rest allow into the share of each group, in the lead's units.
func (s *story) ledger() string {
	type entry struct {
		name  string
		share float64
	}
	least, most := s.multiplierRange(s.lead)
	scale := -tightness(s.lead.Members[0].Side, most)
	var entries []entry
	for _, g := range s.families.Fold(s.rest) {
		share := 0.0
		for _, k := range g.Members {
			if !s.canLead(k) {
				return ""
			}
			share += s.multiplier[k] * s.m.Bound(k) / scale
		}
		name := s.shortName(g)
		if s.families.familyOf(g.Members[0]).style == numbered && len(g.Members) > 1 {
			name = tally(g.Members)
		}
		if at := slices.IndexFunc(entries[:min(len(entries), mostFamiliesInRow)], func(e entry) bool { return e.name == name }); at >= 0 {
			entries[at].share += share
		} else if share != 0 {
			entries = append(entries, entry{name, share})
		}
	}
	if len(s.rest) <= mostNamed || len(entries) == 0 {
		return ""
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(math.Abs(b.share), math.Abs(a.share)) })
	if len(entries) > mostNamed {
		others := entry{name: "the rest"}
		for _, e := range entries[mostNamed-1:] {
			others.share += e.share
		}
		entries = append(entries[:mostNamed-1], others)
	}
	exact := least >= most*(1-1e-9)
	if len(entries) == 1 && exact {
		return "That limit comes from " + entries[0].name + "."
	}
	var plus, minus []string
	for _, e := range entries {
		amount := choose(exact, text.Digits(math.Abs(e.share), 4), text.Digits(math.Abs(e.share), 2)) + " from " + e.name
		if e.share > 0 {
			plus = append(plus, amount)
		} else {
			minus = append(minus, amount)
		}
	}
	opening := choose(exact, "That limit is ", "Their limit is about ")
	switch {
	case len(minus) == 0:
		return opening + list(plus) + "."
	case len(plus) == 0:
		return opening + "0, less " + list(minus) + "."
	default:
		return opening + list(plus) + ", less " + list(minus) + "."
	}
}

// tangents says how a curved row took part in a linear proof.
func (s *story) tangents() string {
	var names []string
	for _, t := range s.conflict.Certificate.Terms {
		if t.Tangent != nil {
			names = append(names, nameOf(s.m, t.Member))
		}
	}
	if names = slices.Compact(names); len(names) == 0 {
		return ""
	}
	return fmt.Sprintf("This uses a tangent in place of the curved %s %s, so the true gap may be wider.", choose(len(names) == 1, "row", "rows"), shortList(names, mostNamed))
}
