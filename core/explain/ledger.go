package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"infeas/core/internal/numeric"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// entry is the members of one family in a large conflict, the weightiest first.
type entry struct {
	members []model.Member
	// amount is Σ multiplier × bound, in the units of the lead. What
	// is needed is positive, what is available is negative, and all add up to the miss.
	amount float64
}

// pool makes one entry of several.
func pool(entries []entry) (all entry) {
	for _, e := range entries {
		all = entry{append(all.members, e.members...), all.amount + e.amount}
	}
	return all
}

// The roles in a ledger.
const (
	needs = "needs"
	gives = "gives"
	via   = "via"
)

// setOutByFamily fills in the lines of a large conflict.
func (s *story) setOutByFamily(a *Account, mostLines int) {
	period := s.period()
	if period != "" {
		a.Where = strings.TrimPrefix(a.Where+", during "+period, ", ")
	}
	entries, signs := s.entries()
	var others []entry
	if len(entries)+min(1, len(signs)) > mostLines { // one line then holds all that is not named
		entries, others, signs = entries[:mostLines-1], slices.Concat(entries[mostLines-1:], signs), nil
	}
	s.orderByRole(entries)
	needed, available, figures := totals(entries, others)
	weighted := slices.ContainsFunc(slices.Concat(entries, others), func(e entry) bool { return e.amount != 0 && s.factor(e.members) != "" })
	for at, e := range entries {
		line := s.entryLine(e, period != "")
		if k := s.lead.Members[0]; at > 0 && e.amount != 0 && figures > 2 && k.Kind == model.KindRow && s.isTarget(k) {
			line.Says, line.Note = percent(max(e.amount/needed, -e.amount/available)), line.Says
		}
		a.Lines = append(a.Lines, line)
	}
	if len(others) > 0 {
		a.Lines = append(a.Lines, s.lump(others, ""))
	}
	if len(signs) > 0 {
		a.Lines = append(a.Lines, s.lump(signs, "≥ 0"))
	}
	if figures > 2 || weighted && len(others) > 0 { // fewer add up at a glance
		a.Closing = fmt.Sprintf("Together%s: %s needed and %s available, a gap of %s.", choose(weighted, ", weighted", ""),
			text.Near(needed, available, computedDigits), text.Near(available, needed, computedDigits), text.Digits(s.miss(), computedDigits))
	}
}

// period gives the first and last dates of the members, if they differ.
func (s *story) period() string {
	first, last := "", ""
	for _, k := range s.finding.Members {
		for at, position := range s.labels.Index(k) {
			if d := s.labels.Family(k).Dimensions[at]; d.Kind == labels.Time && d.Values[position] != "" {
				first, last = min(cmp.Or(first, d.Values[position]), d.Values[position]), max(last, d.Values[position])
			}
		}
	}
	if first == last {
		return ""
	}
	ends := labels.Dimension{Kind: labels.Time, Values: []string{first, last}}
	return ends.Span([]int32{0, 1})
}

// entries returns the lead and then the families by their stakes. Columns that
// are only kept from going negative are set apart.
func (s *story) entries() (entries, signs []entry) {
	type key struct {
		family       *labels.Family
		side         model.Side
		blamed, zero bool
	}
	const bothSides = model.Ordered
	places := map[key]int{}
	for at, g := range s.groups {
		k := g.Members[0]
		id := key{s.labels.Family(k), k.Side, s.blamed[k], s.inZeros[k]}
		// A family's two sides share a line if they are equalities, or both give (as with -c ≤ flow ≤ c), or have no figures.
		limits := lists.Every(g.Members, func(k model.Member) bool { return s.stake[k] < 0 })
		if isEquality(s.model, k) || limits || !s.hasFigures() && k.Kind == model.KindColumn {
			id.side = bothSides
		}
		place, seen := places[id]
		if !seen || id.family.Numbered && s.hasFigures() {
			place, entries = len(entries), append(entries, entry{})
		}
		if at > 0 || !s.hasFigures() && len(s.lead.Members) > 1 {
			places[id] = place
		}
		for _, k := range g.Members {
			to := place
			if at > 0 && k.Kind == s.lead.Members[0].Kind && k.Index == s.lead.Members[0].Index && !s.hasFigures() {
				to = 0 // the lead's other side
			}
			entries[to].members = append(entries[to].members, k)
		}
	}
	entries = slices.DeleteFunc(entries, func(e entry) bool { return len(e.members) == 0 })
	for at := range entries {
		s.weigh(&entries[at])
	}
	signs, rest := lists.Partition(entries[1:], func(e entry) bool {
		return lists.Every(e.members, func(k model.Member) bool { return s.isSign(k) && !s.blamed[k] })
	})
	size := func(e entry) float64 {
		if k := e.members[0]; s.blamed[k] || s.inZeros[k] {
			return model.Inf
		}
		return math.Abs(e.amount)
	}
	slices.SortStableFunc(rest, func(a, b entry) int { return cmp.Compare(size(b), size(a)) })
	return append(entries[:1], rest...), signs
}

func (s *story) weigh(e *entry) {
	if !s.hasFigures() {
		return
	}
	var stake numeric.Sum
	for _, k := range e.members {
		stake.Add(s.stake[k])
	}
	if _, most := s.multiplierRange(s.lead.Members); math.Abs(stake.Value()) > numeric.CancelShare*stake.Size() {
		e.amount = stake.Value() / most
	}
	s.sortByWeight(e.members)
}

// orderByRole puts the lead's side of the ledger first, and what has no stake last.
func (s *story) orderByRole(entries []entry) {
	leadNeeds := entries[0].amount > 0
	rank := func(e entry) int {
		switch {
		case e.amount == 0 && !s.inZeros[e.members[0]]:
			return 2
		case e.amount > 0 == leadNeeds:
			return 0
		default:
			return 1
		}
	}
	slices.SortStableFunc(entries[1:], func(a, b entry) int { return rank(a) - rank(b) })
}

// figure writes an amount to enough digits that the miss shows in it.
func (s *story) figure(amount float64) string {
	return text.Near(amount, amount+s.miss(), computedDigits)
}

func (s *story) figures(amount float64) (role, figure string) {
	switch {
	case !s.hasFigures():
		return "", ""
	case amount == 0:
		return via, ""
	default:
		return choose(amount > 0, needs, gives), s.figure(math.Abs(amount))
	}
}

func (s *story) entryLine(e entry, periodIsSaid bool) Line {
	k, count := e.members[0], owners(e.members)
	line := Line{Name: s.spanOf(s.scope, e.members, periodIsSaid), Says: s.demands(e.members), Members: e.members}
	line.Role, line.Amount = s.figures(e.amount)
	if line.Role == via && k == s.lead.Members[0] { // its 0 is the figure that the sentences give
		line.Role, line.Amount = choose(k.Side == model.Lower, needs, gives), "0"
	}
	if line.Role != "" && e.amount == 0 && s.inZeros[k] {
		line.Role, line.Amount = gives, "0"
	}
	if count > 1 {
		line.Note = text.Counted(count, k.Kind.String())
	}
	switch f := s.labels.Family(k); {
	case e.amount != 0:
		if count > 1 { // the amount has the numbers
			line.Says, line.Note = line.Note, choose(s.sameBound(e.members), "each "+line.Says, "")
		}
		line.Says = commas(line.Says, s.factor(e.members))
	case k.Kind != model.KindRow:
	case count == 1 || !s.model.Rows[k.Index].Linear(): // a bound of 0 says little without the terms
		line.Says = s.gist(s.beside(k), k, line.Says)
	case f.Numbered:
		line.Says = cmp.Or(f.Shape, line.Says)
	default:
		terms, form := s.gistOfMany(e.members)
		line.Says, line.Note = terms+" "+line.Says, commas(line.Note, form)
	}
	return line
}

func (w *Wording) sameBound(members []model.Member) bool {
	return lists.Every(members, func(k model.Member) bool { return w.model.Bound(k) == w.model.Bound(members[0]) })
}

// factor says what the proof multiplies some bounds by, unless that is 1. It goes in
// Says, since a note is left out where there is no room, and the amount would then look like the bounds' sum.
func (s *story) factor(members []model.Member) string {
	least, most := s.multiplierRange(members)
	_, unit := s.multiplierRange(s.lead.Members)
	switch factor := text.Digits(most/unit, 3); {
	case !isEven(least, most):
		return "weighted"
	case factor != "1":
		return "× " + factor
	default:
		return ""
	}
}

// owners counts the rows, columns or sets that members of one kind belong to.
func owners(members []model.Member) int {
	return len(lists.Set(lists.Map(members, func(k model.Member) int { return k.Index })))
}

// spanOf labels some members briefly. Of the dimensions that have too many words
// to list, the first names its weightiest values, and the others are a star.
func (w *Wording) spanOf(scope labels.Scope, members []model.Member, periodIsSaid bool) string {
	f := w.labels.Family(members[0])
	if owners(members) == 1 {
		return scope.Label(members[0])
	}
	spans, named := w.labels.Spans(members), false
	for at, d := range f.Dimensions {
		isLong := strings.HasPrefix(spans[at], "{") && (len(spans[at]) > longestWhole/2 && named || len(spans[at]) > longestWhole || strings.Contains(spans[at], ",…,"))
		switch {
		case d.Kind == labels.Time && periodIsSaid:
			spans[at] = ""
		case len(spans[at]) > longestWhole && len(d.Values) > 1 && len(w.positions(members, at)) == len(d.Values):
			spans[at] = "*"
		case d.Kind != labels.Plain || f.Numbered || !isLong:
		case named:
			spans[at] = "*"
		default:
			spans[at], named = w.firstValues(members, at), true
		}
	}
	return scope.Write(f, spans)
}

// briefSpan labels some members outside any scope, in the shorter of the two ways.
func (w *Wording) briefSpan(members []model.Member) string {
	brief, plain := w.spanOf(w.labels.Scope(nil), members, false), w.labels.Span(members)
	return choose(len(brief) <= max(longestInline, len(plain)), brief, plain)
}

// firstValues lists the values that the first members have in a dimension, as many as are quick to read, in the dimension's order.
func (w *Wording) firstValues(members []model.Member, dimension int) string {
	var first []int
	d, length, more := w.labels.Family(members[0]).Dimensions[dimension], 0, ""
	for _, position := range w.positions(members, dimension) {
		value := d.Values[position]
		if value == "" {
			continue
		}
		if length += len(value + ","); length > 3*longestWhole/2 && len(first) > 0 {
			more = ",…"
			break
		}
		first = append(first, int(position))
	}
	slices.Sort(first)
	return "{" + strings.Join(lists.Pick(d.Values, first), ",") + more + "}"
}

// positions lists the values that some members of one family have in a dimension, each where it first occurs.
func (w *Wording) positions(members []model.Member, dimension int) []int32 {
	return lists.Distinct(lists.Map(members, func(k model.Member) int32 { return w.labels.Index(k)[dimension] }))
}

// lump gives several entries one line.
func (s *story) lump(entries []entry, says string) Line {
	all := pool(entries)
	line := Line{Says: says, Members: all.members}
	var names []string
	for _, e := range entries {
		if len(names) <= mostSpelledOut {
			names = lists.Distinct(append(names, s.familyName(newGroup(s.labels, e.members...))))
		}
	}
	line.Role, line.Amount = s.figures(all.amount)
	line.Name, line.Note = strings.Join(names, ", "), tally(line.Members)
	if len(line.Name) > 2*longestWhole && len(entries) > 1 {
		line.Name = text.Counted(len(entries), choose(says == "", "other family", "family"))
		line.Name = choose(says == "", line.Name, line.Name+" of columns")
	}
	return line
}

// totals adds up each side of a ledger, in which the others count as one entry, and counts its figures.
func totals(entries, others []entry) (needed, available float64, figures int) {

	for _, e := range append(slices.Clip(entries), pool(others)) {
		needed, available = needed+max(e.amount, 0), available-min(e.amount, 0)
		if e.amount != 0 {
			figures++
		}
	}
	return needed, available, figures
}
