package cause

import (
	"math"
	"slices"

	"infeas/core/internal/phrase"
	"infeas/core/model"
	"infeas/internal/member"
	"infeas/internal/text"
)

// This file holds the analysers of bounds that cross.

// guessCrossedBounds proposes to exchange bounds that cross.
func guessCrossedBounds(p *pass, k model.Member) {
	lower, upper := boundsOf(p.m, k)
	if lower <= upper || k.Side != model.Lower {
		return
	}
	h := p.newHypothesis(p.labels.Family(k), Number, []Edit{boundsEdit(k, upper, lower)})
	h.says("has bounds that cross: at least "+text.Number(lower)+" and at most "+text.Number(upper), "with the two exchanged")
	p.observe([]model.Member{k}, 1, h.remark)
	if ratio := lower / upper; ordinary(lower) && ordinary(upper) {
		h.features.For("unlike its siblings", indicator(isRange(ratio)))
		h.odd = true
		p.proposeObserved(h, 1)
	}
}

// isRange reports whether two bounds with some ratio look like the ends of a range: more than a near miss, and less than a unit.
func isRange(ratio float64) bool {
	const narrowest, widest = 1.5, 20
	return ratio > 0 && narrowest <= max(ratio, 1/ratio) && max(ratio, 1/ratio) <= widest
}

// guessSwappedSeries looks at two rows that say opposite things about one sum, and proposes
// to exchange their bounds, and those of each such pair that the two families have.
func guessSwappedSeries(p *pass) {
	a, b, opposed := p.opposed()
	if !opposed || !isNamed(p.labels.Family(a)) {
		return
	}
	for _, pair := range [...][2]model.Member{{a, b}, {b, a}} {
		p.observe([]model.Member{rowAt(pair[0].Index)}, remarkable, func() string {
			return "says the opposite of " + p.labels.Label(pair[1]) + " about the same sum"
		})
	}
	f, g := p.labels.Family(a), p.labels.Family(b)
	h := p.newHypothesis(f, Series, nil)
	for _, i := range f.Members {
		twin, found := p.find(g, keyOf(p.labels.Index(rowAt(i))))
		if ratio := p.proportion(i, twin); found && ratio != 0 && twin != i {
			h.Edits = append(h.Edits, p.exchange(model.RowMember(i, a.Side), model.RowMember(twin, b.Side), ratio)...)
		}
	}
	ratio := p.m.Bound(b) / p.proportion(a.Index, b.Index) / p.m.Bound(a)
	if len(h.Edits) == 0 || !isRange(ratio) {
		return
	}
	state := func(k model.Member) string {
		return p.labels.Label(k) + " is " + phrase.Relation(boundsOf(p.m, k)) + " " + text.Number(p.m.Bound(k))
	}
	h.says("crosses "+g.Name+": "+state(a)+" and "+state(b), "with the bounds of the two exchanged")
	// Any need that is above its limit crosses it. A swap shows in that a least and a most cross
	// throughout, or in that each value belongs among the other's siblings.
	first, _ := meaningOf(f)
	second, _ := meaningOf(g)
	throughout := len(h.Edits) == 2*len(f.Members) && min(first, second) == atMost && max(first, second) == atLeast
	if throughout || p.fallInLine(h.Edits) {
		p.proposeObserved(h, 1)
	}
}

// fallInLine reports whether each new bound is within those that the edits leave alone in its family.
func (s *survey) fallInLine(edits []Edit) bool {
	edited := editedMembers(edits)
	return !slices.ContainsFunc(edits, func(e Edit) bool {
		value, low, high := sideOf(&model.Row{Lower: e.Lower, Upper: e.Upper}), model.Inf, -model.Inf
		for _, i := range s.labels.Family(e.Member).Members {
			if !member.Among(edited, rowAt(i)) {
				low, high = min(low, sideOf(&s.m.Rows[i])), max(high, sideOf(&s.m.Rows[i]))
			}
		}
		return value < low || value > high
	})
}

// opposed returns the two rows that the trouble is made of, if they bound one sum.
func (p *pass) opposed() (a, b model.Member, opposed bool) {
	if len(p.members) != 2 || p.members[1].Kind != model.KindRow || p.members[0].Index == p.members[1].Index {
		return a, b, false
	}
	return p.members[0], p.members[1], p.proportion(p.members[0].Index, p.members[1].Index) != 0
}

// proportion returns the factor by which the terms of one row give those of another, or 0.
func (s *survey) proportion(from, to int) float64 {
	a, b := &s.m.Rows[from], &s.m.Rows[to]
	if len(a.Terms) != len(b.Terms) || len(a.Terms) == 0 || !a.Linear() || !b.Linear() {
		return 0
	}
	coefs := make(map[int]float64, len(b.Terms))
	for _, t := range b.Terms {
		coefs[t.Col] = t.Coef
	}
	ratio := coefs[a.Terms[0].Col] / a.Terms[0].Coef
	return ratio * indicator(!slices.ContainsFunc(a.Terms, func(t model.Term) bool { return tidy(t.Coef*ratio) != tidy(coefs[t.Col]) }))
}

// exchange returns the edits that swap the bounds of two one-sided rows, the second of which is ratio times the first, if they cross.
func (s *survey) exchange(a, b model.Member, ratio float64) (edits []Edit) {
	values := [...]float64{tidy(s.m.Bound(b) / ratio), tidy(s.m.Bound(a) * ratio)}
	if math.IsInf(values[0], 0) || math.IsInf(values[1], 0) || (values[0] < s.m.Bound(a)) != (a.Side == model.Lower) || values[0] == s.m.Bound(a) {
		return nil
	}
	for at, k := range [...]model.Member{a, b} {
		if senseOf(&s.m.Rows[k.Index]) > below {
			return nil
		}
		bounds := [...]float64{-model.Inf, model.Inf}
		bounds[k.Side] = values[at]
		edits = append(edits, boundsEdit(k, bounds[model.Lower], bounds[model.Upper]))
	}
	return edits
}
