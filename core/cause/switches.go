package cause

import (
	"math"
	"slices"

	"infeas/core/internal/phrase"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// guessBigM proposes that the binary column which switches a row off does not switch it off far enough.
//
// In a row a·y + … ≤ b, a negative a loosens the row when y is 1, and only a grows.
// A positive a loosens it when y is 0, and b grows with a, so that the row stays the same when y is 1.
func guessBigM(p *pass, f *labels.Family) {
	const mostGrowth = 1000
	for _, b := range p.blocksOf(f).list {
		terms := p.switchTerms(b)
		if terms == nil {
			continue
		}
		own, sizes := terms, switchSizes(terms)
		// The two halves of an either-or pair are often two families.
		for _, g := range p.labels.Families(model.KindRow) {
			if g == f || len(g.Members) != len(f.Members) || p.isLarge(g) {
				continue
			}
			if twin := p.switchTerms(p.blocksOf(g).of[b.columns]); twin != nil && slices.Equal(switchSizes(twin), sizes) && p.first(g, key(b.columns.Members[0])) {
				terms = slices.Concat(terms, twin)
			}
		}
		if !p.first(f, key(b.columns.Members[0])) {
			continue
		}
		size, uniform := sizes[len(sizes)-1], len(sizes) == 1
		h := p.newHypothesis(f, Formula, nil).tries(func(m float64) []Edit { return p.withBigM(terms, m) }, 1.2*size, 2*size, 5*size, 30*size, mostGrowth*size)
		h.least, h.short, h.amount, h.Evidence.Columns = true, size, mostGrowth*size, b.columns
		h.Edits = h.all()
		h.remark = func() string {
			return "is switched by " + b.columns.Name + " with an M of " + text.Range(sizes[0], size) + phrase.InHowMany(p.labels, editedMembers(p.withBigM(own, mostGrowth*size)))
		}
		h.mended = func() string {
			return "with an M of " + text.Number(h.amount) + phrase.Choose(h.short == size, "", " ("+text.Number(h.short)+" is not enough)")
		}
		h.features.For(h.own("an either-or pair"), indicator(len(terms) > len(own) || terms[0].value*terms[len(terms)-1].value < 0))
		h.tried = func() bool {
			h.features.For(h.own("must grow much"), ramp(h.short/size, 1, 2))
			return true
		}
		p.proposeObserved(h, indicator(uniform)*patternStrength(len(terms))/math.Pow(2, float64(digits(size)-1)))
	}
}

// guessSwitchSign proposes the other sign for a big M that can only tighten its rows, since their bounds hold no M to offset it.
func guessSwitchSign(p *pass, f *labels.Family) {
	const dwarfs = 5
	for _, b := range p.blocksOf(f).list {
		terms := p.switchTerms(b)
		// A least output, such as x ≥ 30·on, has this form too, but with one other term.
		if terms == nil || len(switchSizes(terms)) > 1 || !lists.Every(terms, func(e entry) bool {
			row := &p.m.Rows[e.owner]
			return len(row.Terms) > 2 && sideOf(row) != 0 && e.value > dwarfs*math.Abs(sideOf(row))
		}) {
			continue
		}
		h := p.newHypothesis(f, Formula, lists.Map(terms, func(e entry) Edit { return termEdit(e.owner, e.column, -Coefficient(p.m, e.owner, e.column)) }))
		h.Evidence.Columns, h.Evidence.Factor = b.columns, -1
		p.proposeObserved(h.says(p.gives(b.terms)+phrase.InHowMany(p.labels, editedMembers(h.Edits))+", which can tighten them but never switch them off", "with the other sign"), patternStrength(len(terms)))
	}
}

// switchTerms returns the terms of a block if they are switches: binary columns, one to a row, with a coefficient
// above 1, in inequalities that have other terms. Each value is the coefficient in the row's ≤ form.
func (s *survey) switchTerms(b *block) (terms []entry) {
	if b == nil || b.rows.Numbered {
		return nil
	}
	for at, e := range b.terms {
		row := &s.m.Rows[e.owner]
		if !s.m.Columns[e.column].Binary() || senseOf(row) > below || at > 0 && b.terms[at-1].owner == e.owner {
			return nil
		}
		if senseOf(row) == above {
			e.value = -e.value
		}
		if len(row.Terms) > 1 && math.Abs(e.value) > 1 {
			terms = append(terms, e)
		}
	}
	return terms
}

// switchSizes lists the distinct sizes of some terms, rising.
func switchSizes(terms []entry) []float64 {
	return slices.Compact(newSample(lists.Map(terms, func(e entry) float64 { return tidy(math.Abs(e.value)) })))
}

// withBigM returns the edits that give some switches a larger size.
func (s *survey) withBigM(terms []entry, size float64) (edits []Edit) {
	size = tidy(size)
	for _, e := range terms {
		row, growth := &s.m.Rows[e.owner], size-math.Abs(e.value)
		edits = append(edits, termEdit(e.owner, e.column, math.Copysign(size, Coefficient(s.m, e.owner, e.column))))
		if e.value > 0 {
			edits = append(edits, boundsEdit(rowAt(e.owner), tidy(row.Lower-growth), tidy(row.Upper+growth)))
		}
	}
	return edits
}
