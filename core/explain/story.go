package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"infeas/core/cause"
	"infeas/core/diagnose"
	"infeas/core/farkas"
	"infeas/core/iis"
	"infeas/core/internal/numeric"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/text"
)

const (
	// mostSpelledOut is the size up to which a conflict or a row counts as small.
	mostSpelledOut = 10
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
	*Wording
	finding *diagnose.Finding
	// multiplier and stake, which is the multiplier times the bound, are empty if the conflict has no certificate.
	multiplier, stake map[model.Member]float64
	// blamed holds the members in which a likely cause finds a wrong number.
	blamed map[model.Member]bool
	// zeros holds the series of limits that are 0, and inZeros their members.
	zeros   []zeroSeries
	inZeros map[model.Member]bool
	lead    Group
	// rest holds the other members, and groups the lead and then those.
	rest   []model.Member
	groups []Group
	// scope leaves out of labels what the members share, and brief writes with it.
	scope labels.Scope
	brief writer
}

func (w *Wording) newStory(finding *diagnose.Finding, groups []Group, suspects []Suspect, c *cause.Cause) *story {
	s := &story{Wording: w, finding: finding, multiplier: map[model.Member]float64{}, stake: map[model.Member]float64{}}
	if finding.Certificate != nil {
		for _, t := range finding.Certificate.Terms {
			bound := w.model.Bound(t.Member)
			if t.Tangent != nil {
				_, bound = t.Inequality(w.model)
			}
			s.multiplier[t.Member], s.stake[t.Member] = t.Multiplier, t.Multiplier*bound
		}
	}
	if c != nil && c.Likely && c.Scope != cause.Formula && c.Scope != cause.File {
		changed := lists.Set(c.Members(w.model))
		s.blamed = lists.Set(lists.Keep(finding.Members, func(k model.Member) bool { return changed[k] }))
	}
	s.findZeros(groups)
	s.lead = s.chooseLead(groups, suspects)
	leads := lists.Set(s.lead.Members)
	s.rest = slices.DeleteFunc(slices.Clone(finding.Members), func(k model.Member) bool { return leads[k] })
	s.groups = append([]Group{s.lead}, s.foldRest()...)
	if !s.isSmall() && finding.Certificate != nil {
		weights := lists.Index(s.groups, func(g Group) (model.Member, float64) { return g.Members[0], s.weight(g.Members...) })
		slices.SortStableFunc(s.groups[1:], func(a, b Group) int { return cmp.Compare(weights[b.Members[0]], weights[a.Members[0]]) })
	}
	s.setScope()
	return s
}

func (s *story) isSmall() bool { return len(s.finding.Members) <= mostSpelledOut }

// setScope finds the index values that long labels may leave out: those that all members share, and in a small conflict the columns of its rows too.
func (s *story) setScope() {
	mentioned := slices.Concat(s.lead.Members, s.rest)
	for _, k := range s.finding.Members {
		if k.Kind == model.KindRow && s.isSmall() {
			mentioned = append(mentioned, columnsOf(&s.model.Rows[k.Index])...)
		}
	}
	if !s.anyLong(mentioned) {
		mentioned = nil
	}
	s.scope = s.labels.Scope(mentioned)
	s.brief = writer{s.model, s.scope.Label}
}

// algebraWriter returns the writer for the columns of a member's row, with labels as short as the context allows.
func (s *story) algebraWriter(k model.Member) writer {
	if !s.isSmall() || k.Kind != model.KindRow {
		return s.beside(k)
	}
	columns := columnsOf(&s.model.Rows[k.Index])
	if slices.ContainsFunc(columns, func(k model.Member) bool { return len(s.brief.name(k)) > longestWhole }) {
		return writer{s.model, s.scope.Beside(k, columns).Label}
	}
	return s.brief
}

// foldRest folds the rest by family, and keeps what is blamed and the series of zeros apart.
// A family that is only a numbering means nothing, so its members stand alone if they carry much of the proof.
func (s *story) foldRest() []Group {
	const largeShare = 0.08
	total := s.weight(s.rest...)
	alone, others := lists.Partition(s.rest, func(k model.Member) bool { return !s.isSmall() && s.isNumbered(k) && s.weight(k) > largeShare*total })
	groups := lists.Map(alone, func(k model.Member) Group { return newGroup(s.labels, k) })
	blamed, others := lists.Partition(others, func(k model.Member) bool { return s.blamed[k] })
	zeros, others := lists.Partition(others, func(k model.Member) bool { return s.inZeros[k] })
	return slices.Concat(groups, fold(s.labels, blamed), fold(s.labels, zeros), fold(s.labels, others))
}

func (s *story) isNumbered(k model.Member) bool { return s.labels.Family(k).Numbered }

func (s *story) multiplierRange(members []model.Member) (least, most float64) {
	least = model.Inf
	for _, k := range members {
		size := math.Abs(s.multiplier[k])
		least, most = min(least, size), max(most, size)
	}
	return least, most
}

// isEven reports whether multipliers differ only by rounding.
func isEven(least, most float64) bool { return least >= most*(1-numeric.SameShare) }

func (s *story) sentences() []string {
	k := s.lead.Members[0]
	switch {
	case len(s.rest) == 0 && s.canLead(k):
		return []string{fmt.Sprintf("%s has no terms, so it is always 0, yet it must be %s %s.", s.lead.Label, limitWords(k.Side), text.Number(s.model.Bound(k)))}
	case s.isCrossed():
		return []string{s.crossed()}
	case !s.hasFigures():
		return s.withoutProof()
	}
	return slices.DeleteFunc([]string{s.asks(), s.forces(), s.rounding(), s.tangents(), s.zeroSentence()}, isEmpty)
}

// hasFigures reports whether a certificate says by how much the lead is missed.
func (s *story) hasFigures() bool {
	return s.canLead(s.lead.Members[0]) && s.multiplier[s.lead.Members[0]] != 0
}

func (s *story) isCrossed() bool {
	members := s.finding.Members
	return len(members) == 2 && members[0].Side.IsBound() && members[1] == member.Opposite(members[0])
}

func limitWords(side model.Side) string { return choose(side == model.Lower, "at least", "at most") }

func (s *story) crossed() string {
	lower, upper := s.model.Bound(s.finding.Members[0]), s.model.Bound(s.finding.Members[1])
	return fmt.Sprintf("%s must be at least %s and at most %s: its bounds cross by %s.", s.lead.Label,
		text.Near(lower, upper, 10), text.Near(upper, lower, 10), text.Digits(lower-upper, computedDigits))
}

// total returns the sum of the lead's bounds.
func (s *story) total() float64 {
	var total numeric.Sum
	for _, k := range s.lead.Members {
		total.Add(s.model.Bound(k))
	}
	return total.Value()
}

// number writes a bound, with more digits than usual if the miss lies in those.
func (s *story) number(bound float64) string {
	if !s.hasFigures() || len(s.figure(bound)) <= len(text.Number(bound)) {
		return text.Number(bound)
	}
	return s.figure(bound)
}

// told returns the lead's side and total as the sentences give them. A row with a negative
// bound and some negative term is multiplied by -1, since "a - b ≤ -5" is said as "b - a ≥ 5".
func (s *story) told() (side model.Side, total float64, negated bool) {
	k, total := s.lead.Members[0], s.total()
	if k.Kind == model.KindRow && len(s.lead.Members) == 1 && total < 0 && slices.ContainsFunc(s.model.Rows[k.Index].Terms, func(t model.Term) bool { return t.Coef < 0 }) {
		return member.Opposite(k).Side, -total, true
	}
	return k.Side, total, false
}

// asks says what the lead demands.
func (s *story) asks() string {
	k, size := s.lead.Members[0], len(s.lead.Members)
	side, total, negated := s.told()
	demand := choose(isEquality(s.model, k), "exactly", limitWords(side)) + " " + s.number(total)
	switch {
	case size > 1:
		each := choose(total == 0, "", " ("+boundRange(s.model, s.lead.Members)+" each)")
		if k.Kind == model.KindColumn {
			return fmt.Sprintf("The %s columns %s must add up to %s%s.", text.Count(size), s.lead.Label, demand, each)
		}
		return fmt.Sprintf("The %s rows %s require a total of %s%s.", text.Count(size), s.lead.Label, demand, each)
	case k.Kind == model.KindColumn:
		return fmt.Sprintf("%s must be %s.", s.lead.Label, demand)
	default:
		return fmt.Sprintf("%s requires %s to be %s.", s.lead.Label, s.sum(k, negated), demand)
	}
}

// miss is how far the rest push the lead past its bound.
func (s *story) miss() float64 {
	_, most := s.multiplierRange(s.lead.Members)
	return s.finding.Certificate.Gap / most
}

// forces says where the rest push the lead, and by how much that misses.
func (s *story) forces() string {
	side, total, _ := s.told()
	given, one := s.name(s.rest), owners(s.rest) == 1 && s.rest[0].Kind == s.rest[len(s.rest)-1].Kind
	by := choose(side == model.Lower, "short", "over") + " by " + text.Digits(s.miss(), computedDigits)
	if !isEven(s.multiplierRange(s.lead.Members)) {
		// With uneven multipliers the total is not bounded as such, but the moves must still add up to this.
		return fmt.Sprintf("But with %s, they cannot all hold: in all they are %s or more.", strings.TrimSuffix(given, ","), by)
	}
	reach := total - tightness(side, s.miss())
	if math.Abs(reach) <= numeric.SameShare*s.miss() { // what is left when the two cancel is rounding
		reach = 0
	}
	verb := choose(side == model.Lower, "limit", "force") + choose(one, "s", "")
	return fmt.Sprintf("But %s %s it to %s %s: %s.", given, verb, limitWords(model.Upper-side), text.Near(reach, total, computedDigits), by)
}

// wholeReach gives the bound at which the lead cures the whole model, if that lies
// noticeably beyond the one at which it ends this conflict.
func (s *story) wholeReach(remedies []iis.Remedy) string {
	const noticeable = 1.01
	k := s.lead.Members[0]
	at := slices.IndexFunc(remedies, func(r iis.Remedy) bool { return r.Member == k && r.Cures })
	if at < 0 || len(s.lead.Members) > 1 || !s.hasFigures() || s.isSmall() || !(math.Abs(remedies[at].CureAt-s.total()) > noticeable*s.miss()) {
		return ""
	}
	side, total, negated := s.told()
	cure := remedies[at].CureAt
	if negated {
		cure = -cure
	}
	_, reach := text.Move(total, cure)
	return fmt.Sprintf("The whole %s %s it to %s %s.", choose(s.model.Fragment, "fragment", "model"),
		choose(side == model.Lower, "limits", "forces"), limitWords(model.Upper-side), reach)
}

// weight is Σ |multiplier × bound| over some members.
func (s *story) weight(members ...model.Member) float64 {
	return lists.Sum(members, func(k model.Member) float64 { return math.Abs(s.stake[k]) })
}

// sortByWeight puts the members of most weight first, and keeps the order of equals.
func (s *story) sortByWeight(members []model.Member) {
	order, weights := lists.Places(len(members)), lists.Map(members, func(k model.Member) float64 { return math.Abs(s.stake[k]) })
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(weights[b], weights[a]), a-b) })
	copy(members, lists.Pick(members, order))
}

const roundingRemark = "So small a difference suggests numbers that were rounded."

// rounding points out a miss so small that the data was probably meant to agree.
func (s *story) rounding() string {
	if s.miss() > numeric.LastDigitsShare*math.Abs(s.total()) {
		return ""
	}
	return roundingRemark
}

// tangents says how a curved row took part in a linear proof.
func (s *story) tangents() string {
	curved := lists.Keep(s.finding.Certificate.Terms, func(t farkas.Term) bool { return t.Tangent != nil })
	names := slices.Compact(lists.Map(curved, func(t farkas.Term) string { return s.brief.name(t.Member) }))
	if len(names) == 0 {
		return ""
	}
	return fmt.Sprintf("This uses a tangent in place of the curved %s %s, so the true gap may be wider.", choose(len(names) == 1, "row", "rows"), text.SomeOf(names, mostNamed))
}
