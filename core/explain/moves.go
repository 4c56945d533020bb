package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"infeas/core/iis"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// harm says how hard it is for a person to accept the move of a bound, from the easiest.
type harm uint8

const (
	// A number of the data changes.
	harmless harm = iota
	// A row that only relates columns, or a demand that has no number, gives way.
	breaksRelation
	// A quantity takes a sign that it cannot have.
	changesSign
)

func (w *Wording) harmOf(k model.Member, bound float64) harm {
	if math.IsNaN(bound) || !w.model.Relaxable(k) {
		return breaksRelation
	}
	old := w.model.Bound(k)
	// A bound that is given up whole may pass 0 in its last digit, as a new bound is rounded outward.
	const lastDigit = 1e-8
	crosses := tightness(k.Side, old) >= 0 && tightness(k.Side, bound) < -lastDigit*math.Abs(old)
	if k.Kind == model.KindColumn {
		if crosses && (k.Side == model.Lower || old == 0 && w.model.Columns[k.Index].Lower < 0) {
			return changesSign
		}
		return harmless
	}
	row := &w.model.Rows[k.Index]
	adds := slices.ContainsFunc(row.Terms, func(t model.Term) bool { return t.Coef > 0 })
	switch {
	case old == 0 && hasBothSigns(row):
		return breaksRelation
	case crosses && row.Linear() && k.Side == model.Lower && adds:
		return changesSign
	default:
		return harmless
	}
}

func hasBothSigns(row *model.Row) bool {
	return slices.ContainsFunc(row.Terms, func(t model.Term) bool { return t.Coef*row.Terms[0].Coef < 0 })
}

// Move is the line for a member whose bound moves. The new bound works as it is
// written. NaN or an infinity drops the member.
func (w *Wording) Move(k model.Member, bound float64) Line {
	line := Line{Name: w.labels.Label(k), Members: []model.Member{k}, Bound: bound}
	line.Says, line.Amount = moved(w.model, k, bound)
	if w.harmOf(k, bound) == changesSign {
		line.Note = choose(bound < 0, "negative", "positive")
	}
	return line
}

// cures lists the members of an account's first conflict that make the model
// feasible if moved alone. If there are none, cures is false, and the lines end
// only that conflict. Those that a person could accept come first.
func (w *Wording) cures(remedies []iis.Remedy, a Account, conflicts int, protects func(model.Member) bool) (list List, cures bool) {
	usable := slices.DeleteFunc(slices.Clone(remedies), func(r iis.Remedy) bool {
		k := r.Member
		return protects(k) || k.Side.IsBound() && !w.model.Relaxable(k) && w.model.GeneralOf(k) == nil
	})
	cures = slices.ContainsFunc(usable, func(r iis.Remedy) bool { return r.Cures })
	for _, r := range usable {
		switch {
		case r.Cures:
			list.Lines = append(list.Lines, w.Move(r.Member, r.CureAt))
		case !cures && !math.IsNaN(r.Ends):
			list.Lines = append(list.Lines, w.Move(r.Member, r.Ends))
		}
	}
	w.orderByAcceptance(list.Lines, a)
	a.abbreviate(list.Lines)
	list.Best = slices.IndexFunc(list.Lines, func(l Line) bool { return w.harmOf(l.Members[0], l.Bound) != harmless })
	switch {
	case list.Best < 0 || len(list.Lines) < mostNamed:
		list.Best = len(list.Lines)
	case list.Best == 0:
		list.Best = 2
	}
	switch {
	case cures && w.model.Fragment:
		list.Intro = "Any one of these makes this fragment feasible:"
	case cures:
		list.Intro = "Any one of these makes the whole model feasible:"
	case conflicts > 1:
		list.Intro = "Any one of these ends this conflict, though not the others:"
	case slices.ContainsFunc(usable, func(r iis.Remedy) bool { return !r.Known }):
		list.Intro = "Any one of these ends this conflict; others may remain:"
	default:
		list.Intro = "Any one of these ends this conflict, though not all of the trouble:"
	}
	return list, cures
}

// Acceptable orders remedies: those that cure the whole model first, and then by how readily a person could accept them.
func (w *Wording) Acceptable(remedies []iis.Remedy) []iis.Remedy {
	rank := func(r iis.Remedy) harm {
		if r.Cures {
			return w.harmOf(r.Member, r.CureAt)
		}
		return changesSign + 1 + w.harmOf(r.Member, r.Ends)
	}
	ranks := lists.Index(remedies, func(r iis.Remedy) (model.Member, harm) { return r.Member, rank(r) })
	return slices.SortedStableFunc(slices.Values(remedies), func(a, b iis.Remedy) int { return cmp.Compare(ranks[a.Member], ranks[b.Member]) })
}

// orderByAcceptance puts moves in order of their harm. Among equals what is blamed or
// suspected comes first, and then the bounds that move by the least share of themselves.
func (w *Wording) orderByAcceptance(moves []Line, a Account) {
	type rank struct {
		harm  harm
		share float64
	}
	ranks := map[model.Member]rank{}
	for _, line := range moves {
		k := line.Members[0]
		r := rank{w.harmOf(k, line.Bound), math.Abs(line.Bound/w.model.Bound(k) - 1)}
		if math.IsNaN(r.share) {
			r.share = model.Inf
		}
		if a.story.blamed[k] || len(a.story.blamed) == 0 && len(a.Suspects) > 0 && slices.Contains(a.Suspects[0].Members, k) {
			r.share = -1
		}
		if limit := a.story.finding.Cap; limit != nil && k == *limit && len(a.story.blamed) == 0 {
			r.share = -2
		}
		ranks[k] = r
	}
	slices.SortStableFunc(moves, func(a, b Line) int {
		x, y := ranks[a.Members[0]], ranks[b.Members[0]]
		return cmp.Or(cmp.Compare(x.harm, y.harm), cmp.Compare(x.share, y.share))
	})
}

// Moves lists a repair's moves, the largest first. If they are more than most,
// those of one family and side share a line, whose Amount is their total.
func (w *Wording) Moves(repair *relax.Repair, most int) []Line {
	moves := longestFirst(repair)
	of := make(map[model.Member]relax.Move, len(moves))
	var groups [][]model.Member
	var folded []model.Member
	for _, move := range moves {
		if of[move.Member] = move; len(moves) <= most || w.labels.Family(move.Member).Numbered {
			groups = append(groups, []model.Member{move.Member})
		} else {
			folded = append(folded, move.Member)
		}
	}
	var lines []Line
	totals := map[model.Member]float64{}
	for _, members := range append(groups, w.labels.Fold(folded)...) {
		k := members[0]
		line := w.Move(k, of[k].NewBound)
		totals[k] = lists.Sum(members, func(other model.Member) float64 { return math.Abs(of[other].Violation) })
		if len(members) > 1 {
			line = Line{
				Name: w.spanOf(w.labels.Scope(nil), members, false), Says: "× " + text.Count(len(members)), Members: members, Bound: math.NaN(), Note: line.Note,
				Amount: choose(k.Side == model.Lower, "-", "+") + text.Digits(totals[k], computedDigits) + " in all",
			}
		}
		lines = append(lines, line)
	}
	slices.SortStableFunc(lines, func(a, b Line) int { return cmp.Compare(totals[b.Members[0]], totals[a.Members[0]]) })
	return lines
}

func longestFirst(repair *relax.Repair) []relax.Move {
	return slices.SortedStableFunc(slices.Values(repair.Moves), func(a, b relax.Move) int { return cmp.Compare(math.Abs(b.Violation), math.Abs(a.Violation)) })
}

// Caution says which quantities a repair makes negative, or whose definitions it
// breaks. It is empty if the repair does neither.
func (w *Wording) Caution(repair *relax.Repair) string {
	var negative, positive, defined []model.Member
	for _, move := range repair.Moves {
		switch harm := w.harmOf(move.Member, move.NewBound); {
		case harm == changesSign && move.NewBound < 0:
			negative = append(negative, move.Member)
		case harm == changesSign:
			positive = append(positive, move.Member)
		case harm == breaksRelation && move.Defines >= 0:
			defined = append(defined, model.ColumnMember(move.Defines, model.Lower))
		}
	}
	var clauses []string
	add := func(format string, members []model.Member) {
		slices.SortStableFunc(members, func(a, b model.Member) int { return cmp.Compare(b.Kind, a.Kind) })
		names := lists.Map(fold(w.labels, members), func(g Group) string {
			return choose(g.Members[0].Kind == model.KindRow, "the right side of ", "") + choose(len(g.Label) <= longestWhole, g.Label, w.familyName(g))
		})
		if len(names) > 0 {
			clauses = append(clauses, fmt.Sprintf(format, text.SomeOf(names, 2)))
		}
	}
	add("makes %s negative", negative)
	add("makes %s positive", positive)
	add("breaks the definition of %s", defined)
	if len(clauses) == 0 {
		return ""
	}
	return "It " + strings.Join(clauses, ", and ") + "."
}

// tightness returns the bound with the sign that makes a harder demand larger.
func tightness(side model.Side, bound float64) float64 {
	if side == model.Upper {
		return -bound
	}
	return bound
}
