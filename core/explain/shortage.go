package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"infeas/core/iis"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// shortage opens the report if nothing is out of line. It says what is short, by what share, where and when.
func (o outliner) shortage(accounts []Account) []Section {
	if !o.d.NoSlip || likeliest(o.d) != nil {
		return nil
	}
	said := []string{"No slip stands out, so the data may simply ask too much."}
	if len(accounts) > 0 {
		findings := o.explained(o.w)
		stories := lists.Map(accounts[0].Findings, func(place int) *story { return findings[place].story })
		remedy := stories[0].leastCure(findings[accounts[0].Findings[0]].Remedies)
		if remedy == "" && o.Repair.Repair != nil {
			remedy = o.w.repairShare(o.Repair.Repair)
		}
		said = append(said, o.w.shortfall(stories), remedy)
	}
	return []Section{{Subject: AboutShortage, Label: "Shortage", Prose: asPhrase(said...)}}
}

// shortfall sums up the ledgers of the conflicts of one pattern. A conflict's share is its gap over
// all that it needs: if every need were less by that share, that conflict would end.
func (w *Wording) shortfall(stories []*story) string {
	var needing, giving, zeros []entry
	var shares []float64
	for _, s := range stories {
		if !s.hasFigures() {
			continue
		}
		entries, _ := s.entries()
		needed, available, _ := totals(entries, nil)
		shares = append(shares, (needed-available)/needed)
		for _, e := range entries {
			if e.amount > 0 {
				needing = append(needing, entry{e.members, e.amount / needed})
			} else if e.amount < 0 {
				giving = append(giving, entry{e.members, -e.amount / available})
			}
			if outage := lists.Keep(e.members, s.isOutage); len(outage) > 0 {
				zeros = append(zeros, entry{outage, float64(len(outage))})
			}
		}
	}
	if len(shares) == 0 || len(needing) == 0 {
		return ""
	}
	needs, _ := w.largestFamilies(needing)
	share := "at least " + strings.Join(slices.Compact([]string{percent(slices.Min(shares)), percent(slices.Max(shares))}), " to ") + " cannot"
	if len(giving) == 0 {
		share = "nothing can"
	}
	said := fmt.Sprintf("Of what %s %s, %s be met", text.List(w.placed(needs, nil), "and"), choose(len(needs) == 1, "needs", "need"), share)
	if gives, all := w.largestFamilies(giving); len(gives) > 0 {
		limits := w.placed(gives, needs[0])
		if !all {
			limits = append(limits, "the rest")
		}
		said += " within " + text.List(limits, "and")
	}
	if outages, _ := w.largestFamilies(zeros); len(outages) > 0 && w.spanIsExact(outages[0]) {
		said += ", while " + w.labels.Span(outages[0]) + " is 0"
	}
	return said + "."
}

// spanIsExact reports whether some members of one family have a short label that covers no others.
func (w *Wording) spanIsExact(members []model.Member) bool {
	combinations := 1.0
	for at := range w.labels.Family(members[0]).Dimensions {
		combinations *= float64(len(w.positions(members, at)))
	}
	span := w.labels.Span(members)
	return combinations == float64(owners(members)) && len(span) <= longestInline && !strings.ContainsAny(span, "…*")
}

// isOutage reports whether the member is a limit that is 0 at some times only.
func (s *story) isOutage(k model.Member) bool {
	return !s.inZeros[k] && s.labels.Family(k).TimeDimension() >= 0 && isZeroLimit(s.model, k)
}

// largestFamilies pools entries by family, and returns the members of the one or two with the largest amounts, and whether those are all.
func (w *Wording) largestFamilies(entries []entry) (largest [][]model.Member, all bool) {
	const mostFamilies, leastShare = 2, 0.2
	byFamily := lists.Group(entries, func(e entry) *labels.Family { return w.labels.Family(e.members[0]) })
	pooled := lists.Map(byFamily, pool)
	slices.SortStableFunc(pooled, func(a, b entry) int { return cmp.Compare(b.amount, a.amount) })
	for _, p := range pooled[:min(len(pooled), mostFamilies)] {
		if p.amount >= leastShare*pooled[0].amount {
			largest = append(largest, p.members)
		}
	}
	return largest, len(largest) == len(pooled)
}

// placed names some sets of members, each of one family, with where they lie. It does not repeat what holds for the members said before.
func (w *Wording) placed(sets [][]model.Member, before []model.Member) (names []string) {
	var said []string
	if before != nil {
		said = w.place(before)
	}
	for _, members := range sets {
		if f := w.labels.Family(members[0]); f.Numbered || owners(members) == 1 {
			names = append(names, w.briefSpan(members))
		} else {
			news := slices.DeleteFunc(w.place(members), func(part string) bool { return slices.Contains(said, part) })
			names, said = append(names, asPhrase(f.Name, bracketed(strings.Join(news, "; ")))), append(said, news...)
		}
	}
	return names
}

// place says where and when some members of one family lie, for each dimension that narrows it down.
func (w *Wording) place(members []model.Member) (parts []string) {
	for at, d := range w.labels.Family(members[0]).Dimensions {
		positions := w.positions(members, at)
		values := lists.Map(positions, func(position int32) string { return d.Values[position] })
		switch first, last := slices.Min(positions), slices.Max(positions); {
		case len(values) == len(d.Values):
		case d.Kind != labels.Plain && (int(last-first) < len(positions) || len(positions) <= mostNamed):
			parts = append(parts, "at "+strings.Trim(d.Span(positions), "{}"))
		case len(values) <= mostNamed:
			parts = append(parts, text.List(values, "and"))
		case d.Kind != labels.Plain && int(last-first)+1 < len(d.Values):
			parts = append(parts, "between "+d.Values[first]+" and "+d.Values[last])
		case d.Kind == labels.Plain && 2*len(values) <= len(d.Values):
			parts = append(parts, text.SomeOf(values, 2))
		}
	}
	return parts
}

// leastCure words the bound that cures the whole model alone by moving the least share of itself.
// It passes over bounds that are not amounts: negative ones, those of binaries, and of rows that relate columns, as with a big M.
func (s *story) leastCure(remedies []iis.Remedy) string {
	share := func(r iis.Remedy) float64 { return math.Abs(r.CureAt/s.model.Bound(r.Member) - 1) }
	cures := lists.Keep(remedies, func(r iis.Remedy) bool {
		k := r.Member
		isAmount := k.Kind == model.KindRow && !hasBothSigns(&s.model.Rows[k.Index]) || k.Kind == model.KindColumn && !s.model.Columns[k.Index].Binary()
		return r.Cures && isAmount && s.model.Bound(k) > 0 && share(r) < 1
	})
	if len(cures) == 0 {
		return ""
	}
	best := slices.MinFunc(cures, func(a, b iis.Remedy) int { return cmp.Compare(share(a), share(b)) })
	bound := s.model.Bound(best.Member)
	from, to := text.Move(bound, best.CureAt)
	return fmt.Sprintf("It would be enough to %s %s by %s, from %s to %s.", choose(best.CureAt > bound, "raise", "lower"), s.labels.Label(best.Member), percent(share(best)), from, to)
}

// repairShare says how far the repair moves the family that it moves most, also as a share of all that family's bounds.
func (w *Wording) repairShare(repair *relax.Repair) string {
	var entries []entry
	moved := map[*labels.Family]float64{}
	for _, move := range repair.Moves {
		entries = append(entries, entry{[]model.Member{move.Member}, math.Abs(move.Violation)})
		moved[w.labels.Family(move.Member)] += math.Abs(move.Violation)
	}
	largest, _ := w.largestFamilies(entries)
	if len(largest) == 0 {
		return ""
	}
	k, total := largest[0][0], 0.0
	f := w.labels.Family(k)
	for _, k.Index = range f.Members {
		if w.model.Has(k) {
			total += math.Abs(w.model.Bound(k))
		}
	}
	if f.Numbered || !(moved[f] <= total) { // a share of bounds that are 0 means nothing
		return ""
	}
	return fmt.Sprintf("The repair moves %s by %s, which is %s of all %s.", w.placed(largest[:1], nil)[0], text.Digits(moved[f], computedDigits), percent(moved[f]/total), f.Name)
}
