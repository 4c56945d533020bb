package explain

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
)

// The ranks of a candidate for the lead, from the worst.
const (
	cannotLead = iota
	// The bounds of a binary, and bounds of 0, are seldom data.
	binaryBound
	zeroBound
	zeroRow
	// Without a certificate: a bound, a row that 0 meets, and a row that it does not.
	limitingBound
	limitingRow
	demandingRow
	// With a certificate: any member whose multiplier × bound is not 0.
	staked
	// A row that is the only one of its family and spans many columns, such as a budget.
	targetRow
	curvedRow
)

// chooseLead finds what drives the conflict. It prefers a cap, then what a cause blames, then in a small
// conflict the top suspect, and then the rows that put most into the contradiction,
// since their right sides are what is asked for.
func (s *story) chooseLead(groups []Group, suspects []Suspect) Group {
	// A row that relates columns, with a bound of 0, gives no figure to lead with.
	hasFigure := func(k model.Member) bool {
		return s.canLead(k) && (k.Kind == model.KindColumn || s.model.Bound(k) != 0 || !hasBothSigns(&s.model.Rows[k.Index]))
	}
	// A cap that ties the model together makes a conflict of all of it, in which any other lead is arbitrary.
	if k := s.finding.Cap; k != nil && hasFigure(*k) {
		return s.narrow([]model.Member{*k})
	}
	for _, g := range groups {
		if blamed := lists.Keep(g.Members, func(k model.Member) bool { return s.blamed[k] && hasFigure(k) }); len(blamed) == 1 || s.weight(blamed...) > 0 {
			return s.narrow(blamed)
		}
	}
	if len(s.blamed) == 0 && s.isSmall() && len(suspects) > 0 && suspects[0].Score >= doubt && hasFigure(suspects[0].Member) {
		return s.narrow(suspects[0].Alike.Members)
	}
	var best []model.Member
	bestRank, bestStake := -1, 0.0
	for _, members := range s.candidates(groups) {
		if rank, stake := s.merit(members); rank > bestRank || rank == bestRank && stake > bestStake {
			best, bestRank, bestStake = members, rank, stake
		}
	}
	return s.narrow(best)
}

// candidates returns the sets that may lead. Merely numbered rows stand alone,
// since a total over them means nothing.
func (s *story) candidates(groups []Group) (candidates [][]model.Member) {
	for _, g := range groups {
		if !s.isNumbered(g.Members[0]) && len(g.Members) < len(s.finding.Members) && s.finding.Certificate != nil && lists.Every(g.Members, s.canLead) {
			candidates = append(candidates, g.Members)
			continue
		}
		for at := range g.Members {
			candidates = append(candidates, g.Members[at:at+1:at+1])
		}
	}
	return candidates
}

// merit ranks a candidate for the lead. Of equal ranks the larger stake wins, and a row's counts for more than a bound's.
func (s *story) merit(members []model.Member) (rank int, stake float64) {
	const rowPreference = 3
	k, proved := members[0], s.finding.Certificate != nil
	isRow := k.Kind == model.KindRow
	if !s.canLead(k) {
		if isRow && !proved && s.model.Rows[k.Index].Class() != model.ClassIndicator && s.model.GeneralOf(k) == nil {
			return curvedRow, math.Abs(s.model.Bound(k))
		}
		return cannotLead, -float64(k.Kind)
	}
	for _, k := range members {
		stake += cmp.Or(s.multiplier[k], tightness(k.Side, 1)) * s.model.Bound(k)
	}
	demands, stake := stake > 0, math.Abs(stake)
	switch {
	case !isRow && s.model.Columns[k.Index].Binary() && (stake == 0 || !proved):
		return binaryBound, stake
	case stake == 0 && isRow:
		return zeroRow, 0
	case stake == 0:
		return zeroBound, 0
	case isRow && len(members) == 1 && s.isTarget(k):
		return targetRow, stake
	case isRow && proved:
		return staked, rowPreference * stake
	case proved:
		return staked, stake
	case isRow && demands:
		return demandingRow, stake
	case isRow:
		return limitingRow, stake
	default:
		return limitingBound, stake
	}
}

// isTarget reports whether a row sums several columns in a tiny conflict, or many as the only one of its family.
func (s *story) isTarget(k model.Member) bool {
	terms := len(s.model.Rows[k.Index].Terms)
	if len(s.finding.Members) <= mostNamed {
		return terms > 1
	}
	f := s.labels.Family(k)
	return terms >= fewestTied && (len(f.Members) == 1 || f.Numbered && 2*terms > len(s.model.Columns))
}

// canLead reports whether the member is a plain linear bound. The certificate
// speaks of a tangent in place of a curved row, and not of the row itself.
func (s *story) canLead(k model.Member) bool {
	if k.Kind == model.KindRow {
		return s.model.Rows[k.Index].Linear()
	}
	return k.Side.IsBound()
}

// evenWithin is how far multipliers may differ for their members to be told as one total.
const evenWithin = 0.05

// narrow makes the lead of some members. Those whose bounds are not 0 lead together if their
// multipliers are about equal, or if they are blamed. Otherwise the one of most weight leads alone.
func (s *story) narrow(members []model.Member) Group {
	if driving := slices.DeleteFunc(slices.Clone(members), func(k model.Member) bool { return s.model.Bound(k) == 0 }); len(driving) > 0 {
		members = driving
	}
	least, most := s.multiplierRange(members)
	if s.finding.Certificate != nil && (least >= (1-evenWithin)*most || s.blamed[members[0]]) && len(members) < len(s.finding.Members) && !s.isNumbered(members[0]) && lists.Every(members, s.canLead) {
		g := newGroup(s.labels, members...)
		if len(g.Label) > longestInline {
			g.Label = s.briefSpan(members)
		}
		return g
	}
	stake := func(k model.Member) float64 { return math.Abs(cmp.Or(s.multiplier[k], 1) * s.model.Bound(k)) }
	return newGroup(s.labels, slices.MaxFunc(members, func(a, b model.Member) int { return cmp.Compare(stake(a), stake(b)) }))
}

// fewestTied is how many columns a row must span to be taken for a target.
const fewestTied = 8
