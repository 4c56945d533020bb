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

// This file holds the analysers of a formula's sense, signs and indices.

// guessDirection proposes the other direction for a family's rows of each direction, and for both at once.
func guessDirection(p *pass, f *labels.Family) {
	for _, rows := range p.formulasOf(f) {
		up, down := p.proposeSense(f, rows, above, below), p.proposeSense(f, rows, below, above)
		if up != nil && down != nil {
			p.propose(p.newHypothesis(f, Formula, slices.Concat(up, down)).says("is ≥ in "+text.Count(len(up))+" rows and ≤ in "+text.Count(len(down)), "with each reversed"))
		}
	}
}

// guessEquality proposes that a family's equalities were meant as limits.
func guessEquality(p *pass, f *labels.Family) {
	for _, rows := range p.formulasOf(f) {
		p.proposeSense(f, rows, equal, below)
		p.proposeSense(f, rows, equal, above)
	}
}

// formulasOf returns a family's rows, and each half of them if a writer gave a range two rows with one index.
func (s *survey) formulasOf(f *labels.Family) [][]int {
	var firsts, seconds []int
	seen := map[key]bool{}
	for _, i := range f.Members {
		if !firstTime(seen, keyOf(s.labels.Index(rowAt(i)))) {
			firsts, seconds = append(firsts, f.Members[placeOf(f, i)-1]), append(seconds, i)
		}
	}
	return [][]int{f.Members, firsts, seconds}
}

// proposeSense proposes to change the sense of those rows that have one, and returns the edits.
func (p *pass) proposeSense(f *labels.Family, rows []int, from, to sense) (edits []Edit) {
	var constants, oneSigned float64
	for _, i := range rows {
		if row := &p.m.Rows[i]; senseOf(row) == from {
			bounds := [...]float64{above: -model.Inf, below: model.Inf}
			if bounds[to] = row.Lower; from == below {
				bounds[to] = row.Upper
			}
			edits = append(edits, boundsEdit(rowAt(i), bounds[above], bounds[below]))
			constants += indicator(bounds[to] != 0)
			oneSigned += indicator(!slices.ContainsFunc(row.Terms, func(t model.Term) bool { return t.Coef*row.Terms[0].Coef < 0 }))
		}
	}
	if edits == nil {
		return nil
	}
	h, count := p.newHypothesis(f, Formula, edits), float64(len(edits))
	meaning, word := meaningOf(f)
	if (meaning == 0 || meaning == resource) && from == equal && p.isStockBalance(f) {
		meaning = equation
	}
	orientation := p.orientation(f)
	ratio := senseProbability(meaning, to, orientation) / senseProbability(meaning, from, orientation)
	if ratio > 2 {
		h.Evidence.Word = word
	}
	h.features.For("its name agrees", ratioFeature(ratio))
	h.features.Against(h.own("part of a family"), 1-count/float64(len(f.Members)))
	h.features.Either(h.own("one row"), indicator(count == 1))
	h.features.Either(h.own("a sum against a constant"), min(constants, oneSigned)/count)
	if blocks := p.blocksOf(f).list; from == equal && len(blocks) == 1 {
		// In an assignment each column is in one row.
		h.features.For(h.own("sums that overlap"), oneSigned/count*ramp(repeats(blocks[0].terms), 1, 2))
	}
	h.features.Either(h.own("to an upper limit"), orientation*(2*indicator(to == below)-1))
	h.says("is "+[...]string{above: "≥", below: "≤", equal: "an equality"}[from]+phrase.InHowMany(p.labels, editedMembers(edits)), "as "+phrase.Relation(edits[0].Lower, edits[0].Upper))
	if p.propose(h) && h.Evidence.Word != "" {
		p.observe(editedMembers(edits), remarkable, func() string { return h.remark() + nameSays(word) })
	}
	return edits
}

func nameSays(word string) string {
	return phrase.Choose(word == "", "", ", though its name says “"+text.Printable(word)+"”")
}

// namedBlocks returns the blocks of a family that a term of its formula may have made.
func (s *survey) namedBlocks(f *labels.Family) []*block {
	all := s.blocksOf(f).list
	return slices.DeleteFunc(slices.Clone(all), func(b *block) bool { return b.columns.Numbered && len(all) > 1 && !f.Numbered })
}

// isStockBalance reports whether a family carries a quantity over from one time to the next, with flows in and out.
func (s *survey) isStockBalance(f *labels.Family) bool {
	var stocks, flows int
	for _, b := range s.blocksOf(f).list {
		switch e := b.terms[len(b.terms)-1]; {
		case s.m.Columns[e.column].Integer:
		case s.neighbourCoefficient(b, e) != 0:
			stocks++
		default:
			flows++
		}
	}
	return stocks == 1 && flows >= 2
}

// neighbourCoefficient returns what a term's row gives its column a step earlier or later, or 0.
func (s *survey) neighbourCoefficient(b *block, e entry) float64 {
	for dimension := range b.ties {
		for _, steps := range [...]int32{-1, 1} {
			if b.inTime(dimension) == nil {
				continue
			}
			if neighbour, found := s.shifted(e.column, dimension, steps); found && Coefficient(s.m, e.owner, neighbour) != 0 {
				return Coefficient(s.m, e.owner, neighbour)
			}
		}
	}
	return 0
}

// parts returns the sets of a block's terms that one term of a formula may have made: all of them, each role, and each sign.
func (s *survey) parts(b *block) [][]entry {
	const mostRoles = 4
	parts := [][]entry{b.terms}
	for _, classOf := range []func(entry) key{
		func(e entry) key { return s.role(b, e) },
		func(e entry) key { return key(indicator(e.value > 0)) },
	} {
		var classes [][]entry
		at := map[key]int{}
		for _, e := range b.terms {
			class := remember(at, classOf(e), func() int {
				classes = append(classes, nil)
				return len(classes) - 1
			})
			classes[class] = append(classes[class], e)
		}
		for _, class := range classes {
			if len(classes) <= mostRoles && !slices.ContainsFunc(parts, func(part []entry) bool { return slices.Equal(part, class) }) {
				parts = append(parts, class)
			}
		}
	}
	return parts
}

// guessFormulaSign proposes the other sign for each part of each block.
func guessFormulaSign(p *pass, f *labels.Family) {
	blocks := p.namedBlocks(f)
	for _, b := range blocks {
		parts := p.parts(b)
		for _, part := range parts {
			// To negate every term of a row is to change its direction, or the sign of its bound.
			if len(part) == len(b.terms) && len(p.blocksOf(f).list) == 1 {
				continue
			}
			h := p.newHypothesis(f, Formula, nil)
			for _, e := range part {
				h.Edits = append(h.Edits, termEdit(e.owner, e.column, -e.value))
			}
			h.Evidence.Columns, h.Evidence.Factor = b.columns, -1
			// A stock that a row carries over, as in soc[t] − soc[t−1], has opposite signs at its two times.
			last, observed, because := part[len(part)-1], 0.0, ""
			if product := last.value * p.neighbourCoefficient(b, last); product != 0 && len(part) < len(b.terms) {
				h.features.Against(h.own("turns a stock against itself"), indicator(product < 0))
				observed, because = indicator(product > 0 && senseOf(&p.m.Rows[last.owner]) == equal && !p.m.Columns[last.column].Integer), ", with the same sign at both of its times"
			} else if product == 0 && !slices.ContainsFunc(part[len(part)/2:], func(e entry) bool { return sideOf(&p.m.Rows[e.owner]) != 0 }) {
				// This does not say which flow is the wrong one. If the rows have a constant, that is the likelier.
				observed, because = ramp(p.shareOneWay(editedMembers(h.Edits)), 0.5, 1)/2, ", so that all flows move its stock the same way"
			}
			h.says("", "with the other sign").remark = func() string {
				return p.gives(part) + phrase.InHowMany(p.labels, editedMembers(h.Edits)) + phrase.Choose(observed > 0, because, "")
			}
			h.features.Either(h.own("of a switch"), indicator(p.m.Columns[part[0].column].Binary()))
			h.features.Either(h.own("in a balance"), indicator(senseOf(&p.m.Rows[part[0].owner]) == equal))
			h.features.Against(h.own("one term among many"), patternStrength(len(blocks)*len(parts)))
			p.proposeObserved(h, observed*patternStrength(len(part)))
		}
	}
}

// guessShift proposes that part of a block should be a step earlier or later.
func guessShift(p *pass, f *labels.Family) {
	for _, b := range p.namedBlocks(f) {
		for dimension := range b.ties {
			t := b.inTime(dimension)
			if t == nil {
				continue
			}
			byLag := map[int32][]entry{}
			for _, e := range b.terms {
				lag := p.lagUnder(t, e, dimension)
				byLag[lag] = append(byLag[lag], e)
			}
			for lag := int32(-1); lag <= 1; lag++ {
				p.proposeShifts(b, byLag[lag], dimension, lag)
			}
		}
	}
}

// proposeShifts proposes that terms which look back or ahead should be in the present, or that those which look ahead should look back.
func (p *pass) proposeShifts(b *block, part []entry, dimension int, lag int32) {
	for _, to := range map[int32][]int32{-1: {0}, 1: {0, -1}}[lag] {
		if len(part) == 0 {
			continue
		}
		h := p.newHypothesis(b.rows, Formula, p.shift(b, part, dimension, lag, to))
		h.Evidence.Columns, h.Evidence.Shift = b.columns, int(to-lag)
		h.says("takes "+b.columns.Name+" from the step "+phrase.Choose(lag < 0, "before", "after")+phrase.InHowMany(p.labels, membersOf(b.rows, ownersOf(part))),
			"with "+phrase.Choose(to == 0, "its own step", "the step before"))
		h.features.For(h.own("looks ahead"), indicator(lag > 0))
		p.propose(h)
	}
}

func ownersOf(terms []entry) []int {
	return slices.Compact(lists.Map(terms, ownerOf))
}

// shift returns the edits that move terms from one lag to another, or nil if
// they would meet other terms. A row at the end of time loses or gains its term.
func (s *survey) shift(b *block, part []entry, dimension int, from, to int32) (edits []Edit) {
	t := b.inTime(dimension)
	add := func(row, column int, coef float64) bool {
		edits = append(edits, termEdit(row, column, coef))
		return Coefficient(s.m, row, column) == 0
	}
	for _, e := range part {
		edits = append(edits, termEdit(e.owner, e.column, 0))
		index := s.labels.Index(rowAt(e.owner))
		position := t.positions[index[t.dimension]]
		moved, found := s.shifted(e.column, dimension, position+to-s.labels.Index(columnAt(e.column))[dimension])
		if found && !add(e.owner, moved, e.value) {
			return nil
		}
		// The next row has no such term if this one's is on the last column.
		if _, inner := s.shifted(e.column, dimension, from); inner {
			continue
		}
		next, hasRow := s.find(b.rows, keyWithout(index, t.dimension)+keyPart(t.dimension, index[t.dimension]+from))
		gained, hasColumn := s.shifted(e.column, dimension, to)
		if hasRow && hasColumn && len(part) < len(b.rows.Members) && !add(next, gained, e.value) {
			return nil
		}
	}
	return edits
}

// guessMissingBlock proposes that the formula lacks a term in a family of columns whose
// index fits its own. Only idleness tells such a slip from a guess.
func guessMissingBlock(p *pass, rows *labels.Family) {
	const mostlyIdle = 0.5
	if rows.Numbered {
		return
	}
	rowsIdle := p.idleness().share(rows) > mostlyIdle
	for _, columns := range p.labels.Families(model.KindColumn) {
		if p.blocksOf(rows).of[columns] != nil || columns.Numbered || len(varying(columns)) < len(varying(rows))-1 {
			continue
		}
		columnsIdle := p.idleness().share(columns) > mostlyIdle
		if !rowsIdle && !columnsIdle {
			continue
		}
		terms, fit := p.matchIndices(rows, columns)
		for _, sign := range [...]float64{1, -1} {
			h := p.newHypothesis(rows, Formula, nil)
			for _, e := range terms {
				h.Edits = append(h.Edits, termEdit(e.owner, e.column, sign))
			}
			h.Evidence.Columns = columns
			h.says("has no term in "+columns.Name, "with the coefficient "+text.Number(sign))
			h.features.For(h.own("the indices agree"), fit)
			h.features.For(h.own("the columns are idle"), indicator(columnsIdle))
			p.propose(h)
		}
	}
}

// matchIndices pairs each row with the columns that agree with it in all the
// dimensions that the two families share. Fit is 1 if they share every dimension and row, and less otherwise.
func (s *survey) matchIndices(rows, columns *labels.Family) (terms []entry, fit float64) {
	const unsharedShare, mostPerMember = 0.3, 2
	ties := map[int]tie{}
	for _, followed := range varying(rows) {
		best, most := -1, len(rows.Dimensions[followed].Values)/2
		var bestTie tie
		for dimension, d := range columns.Dimensions {
			if _, taken := ties[dimension]; !taken {
				if positions, shared := positionsIn(rows.Dimensions[followed], d); shared > most {
					best, most, bestTie = dimension, shared, tie{dimension: followed, positions: positions}
				}
			}
		}
		if best >= 0 {
			ties[best] = bestTie
		}
	}
	if len(ties) == 0 && len(rows.Members) > 1 {
		return nil, 0
	}
	agreeing := map[key][]int{}
	for _, j := range columns.Members {
		var k key
		for dimension := range ties {
			k += keyPart(dimension, s.labels.Index(columnAt(j))[dimension])
		}
		agreeing[k] = append(agreeing[k], j)
	}
	matched := 0.0
	for _, i := range rows.Members {
		var k key
		for dimension, t := range ties {
			k += keyPart(dimension, t.positions[s.labels.Index(rowAt(i))[t.dimension]])
		}
		matched += indicator(len(agreeing[k]) > 0)
		for _, j := range agreeing[k] {
			terms = append(terms, entry{owner: i, column: j})
		}
		if len(terms) > mostPerMember*(len(rows.Members)+len(columns.Members)) {
			return nil, 0
		}
	}
	unshared := max(0, len(varying(rows))+len(varying(columns))-2*len(ties))
	return terms, matched / float64(len(rows.Members)) * math.Pow(unsharedShare, float64(unshared))
}
