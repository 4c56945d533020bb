package cause

import (
	"math"
	"slices"

	"infeas/core/internal/phrase"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/member"
)

// This file holds the analysers of how a family of columns was declared.

// redeclaring returns the hypothesis that edits those of a family's columns that have some property. It is nil if none has.
func (p *pass) redeclaring(f *labels.Family, has func(*model.Column) bool, edit func(j int) Edit, remark, mended string) *hypothesis {
	var edits []Edit
	for _, j := range f.Members {
		if has(&p.m.Columns[j]) {
			edits = append(edits, edit(j))
		}
	}
	if edits == nil {
		return nil
	}
	h := p.newHypothesis(f, Formula, edits).says(remark+phrase.InHowMany(p.labels, editedMembers(edits)), mended)
	h.features.Against(h.own("part of a family"), indicator(len(edits) < len(f.Members)))
	return h
}

// use is how the rows of a model treat a family of columns.
type use struct {
	// switches says that some row has one of it, with a larger coefficient than all others, as a switch has.
	switches bool
	// dwarfed is the share of its rows in trouble in which the bound, or another column's coefficient, exceeds all that the family can give at 1.
	dwarfed float64
	// fractions counts the equalities in which only it has terms, with whole coefficients, and whose right side is not whole.
	fractions float64
}

func (p *pass) useOf(f *labels.Family) (u use) {
	const large = 2
	var rows float64
	for i := range p.m.Rows {
		row := &p.m.Rows[i]
		var own, count, others float64
		whole := true
		for _, t := range row.Terms {
			if p.labels.Family(columnAt(t.Col)) != f {
				others = max(others, math.Abs(t.Coef))
				continue
			}
			own, count, whole = own+math.Abs(t.Coef), count+1, whole && t.Coef == math.Trunc(t.Coef)
		}
		if count == 0 {
			continue
		}
		bound := sideOf(row)
		u.switches = u.switches || count == 1 && len(row.Terms) > 1 && own > large*others
		if p.involves(rowAt(i)) {
			rows, u.dwarfed = rows+1, u.dwarfed+indicator(max(others, math.Abs(bound)) > own)
		}
		u.fractions += indicator(others == 0 && whole && row.Lower == row.Upper && bound != math.Trunc(bound))
	}
	u.dwarfed /= max(1, rows)
	return u
}

// guessNotBinary proposes that binary columns stand for a quantity.
func guessNotBinary(p *pass, f *labels.Family, side model.Side) {
	if side == model.Lower || !p.first(f, 0) {
		return
	}
	unstated := p.m.Columns[f.Members[0]].DefaultUpper
	h := p.redeclaring(f, (*model.Column).Binary, func(j int) Edit { return boundsEdit(columnAt(j), 0, model.Inf) },
		phrase.Choose(unstated, "has the default upper bound 1", "is binary"), "with no upper bound")
	if h == nil {
		return
	}
	u, members := p.useOf(f), editedMembers(h.Edits)
	// A quantity need not be whole either.
	h.tries(func(fractional float64) []Edit {
		edits := make([]Edit, 0, 2*len(members))
		for _, k := range members {
			if edits = append(edits, boundsEdit(k, 0, model.Inf)); fractional == 1 {
				edits = append(edits, Edit{Op: Drop, Member: member.On(k, model.Integer)})
			}
		}
		return edits
	}, 0, 1)
	h.mended = func() string {
		return phrase.Choose(h.amount == 1, "as continuous, with no upper bound", "with no upper bound")
	}
	h.features.Against(h.own("used as a switch"), indicator(u.switches))
	strength := ramp(u.dwarfed, 0, 0.5) * indicator(!u.switches)
	if remark := h.remark(); strength > 0 && !unstated {
		h.remark = func() string { return remark + ", though its rows hold numbers that it cannot reach" }
	}
	p.proposeObserved(h, max(strength, indicator(unstated)))
}

// guessNotInteger proposes that integer columns stand for a quantity that may be a fraction.
func guessNotInteger(p *pass, f *labels.Family, side model.Side) {
	if side != model.Integer {
		return
	}
	h := p.redeclaring(f, func(c *model.Column) bool { return c.Integer && !c.Binary() },
		func(j int) Edit { return Edit{Op: Drop, Member: model.ColumnMember(j, model.Integer)} }, "is integer", "as continuous")
	if h == nil {
		return
	}
	remark, asked := h.remark(), p.useOf(f).fractions
	p.proposeObserved(h.says(remark+phrase.Choose(asked > 0, ", though equalities ask it for fractions", ""), h.mended()), patternStrength(max(1, int(asked))))
}

// guessFree proposes that columns were not meant to have the lower bound 0, which formats and modelling languages give by default.
func guessFree(p *pass, f *labels.Family, side model.Side) {
	if side != model.Lower {
		return
	}
	h := p.redeclaring(f, func(c *model.Column) bool { return c.Lower == 0 && !c.Binary() },
		func(j int) Edit { return boundsEdit(columnAt(j), -model.Inf, p.m.Columns[j].Upper) }, "has the lower bound 0", "without it")
	if h == nil {
		return
	}
	var bounded, priced float64
	for _, e := range h.Edits {
		bounded, priced = bounded+indicator(e.Upper < model.Inf), priced+indicator(p.m.Columns[e.Member.Index].Cost != 0)
	}
	h.features.Against(h.own("has an upper bound"), bounded/float64(len(h.Edits)))
	h.features.Against(h.own("has a cost"), priced/float64(len(h.Edits)))
	h.features.Against(h.own("one of a pair"), indicator(p.isHalfOfPair(f)))
	if meaning, word := meaningOf(f); meaning == signed {
		h.Evidence.Word = word
		h.features.For("its name agrees", 1)
		p.observe(editedMembers(h.Edits), remarkable, func() string { return h.remark() + nameSays(word) })
	}
	p.propose(h)
}

// isHalfOfPair reports whether the rows surveyed so far set a family of columns against one of the same size
// that is not negative either. Such a pair, like charge and discharge, is a signed quantity that was split on purpose.
func (s *survey) isHalfOfPair(f *labels.Family) bool {
	for _, all := range s.blocks {
		own := all.of[f]
		if own != nil && slices.ContainsFunc(all.list, func(b *block) bool {
			return len(b.columns.Members) == len(f.Members) && len(b.terms) == len(own.terms) && len(all.list) > 2 &&
				b.terms[0].value*own.terms[0].value < 0 && s.m.Columns[b.terms[0].column].Lower == 0
		}) {
			return true
		}
	}
	return false
}

// observeDefaultBound notes a bound that the file did not state, unless it is an ordinary bound of 0 in a large conflict.
func observeDefaultBound(p *pass, k model.Member) {
	const smallConflict = 6
	if k.Kind != model.KindColumn || p.m.Fragment { // a solver leaves out the bounds that a fragment does not need
		return
	}
	switch c := &p.m.Columns[k.Index]; {
	case k.Side == model.Upper && c.DefaultUpper:
		p.observe([]model.Member{columnAt(k.Index)}, 1, func() string {
			return "has an upper bound that is not in the file: MPS gives 1 by default to an integer column with no bounds"
		})
	case k.Side == model.Lower && c.DefaultLower && len(p.members) <= smallConflict:
		p.observe([]model.Member{k}, max(remarkable, indicator(c.Upper < 0)), func() string { return "has the lower bound 0 as a default of the format, not stated in the file" })
	}
}
