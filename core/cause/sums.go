package cause

import (
	"maps"
	"math"
	"slices"

	"infeas/core/internal/phrase"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// This file holds the analysers of which columns a formula sums.

// guessWrongSet proposes that a sum runs over an index that should be its row's, as when an inner loop hides the outer.
func guessWrongSet(p *pass, f *labels.Family) {
	if f.Numbered {
		return
	}
	for _, along := range varying(f) {
		var all []Edit
		var first *block
		for _, b := range p.blocksOf(f).list {
			if edits := p.narrowed(b, along); edits != nil {
				if all = append(all, edits...); first == nil {
					first = b
				}
			}
		}
		if first == nil {
			continue
		}
		rows, values := editedMembers(all), f.Dimensions[along].Values
		over := text.Counted(len(values), "value") + " " + f.Dimensions[along].Span(lists.Of(len(values), func(at int) int32 { return int32(at) }))
		h := p.newHypothesis(f, Formula, all).says("sums "+first.columns.Name+" over all "+over+phrase.InHowMany(p.labels, rows)+", though each row is for one of them", "with each row summing its own")
		h.Evidence.Columns = first.columns
		p.proposeObserved(h, (1+indicator(p.sameColumns(first, along)))/2*ramp(repeats(first.terms)/float64(len(values)), 0.2, 0.5))
	}
}

// sameColumns reports whether a block's rows that differ only in one dimension have the same columns.
func (s *survey) sameColumns(b *block, along int) bool {
	sums, lines := map[int]key{}, map[key]key{}
	for _, e := range b.terms {
		sums[e.owner] += keyPart(0, int32(e.column))
	}
	for i, sum := range sums {
		if remember(lines, keyWithout(s.labels.Index(rowAt(i)), along), func() key { return sum }) != sum {
			return false
		}
	}
	return true
}

// repeats returns the mean number of some terms that one column has.
func repeats(terms []entry) float64 {
	return float64(len(terms)) / float64(len(lists.Set(lists.Map(terms, columnOf))))
}

// narrowed returns the edits that keep a block's terms to the columns that have their row's value of one
// dimension. It returns nil unless most rows sum over most of its values, with one sign: a row that sets
// its own item against all, as a share does, has two. Unless the rows have the same columns, each must treat its own value like the others.
func (s *survey) narrowed(b *block, along int) []Edit {
	const most = 0.75
	values, rows, same := b.rows.Dimensions[along], ownersOf(b.terms), s.sameColumns(b, along)
	var found []Edit
	for _, dimension := range varying(b.columns) {
		summed := b.columns.Dimensions[dimension]
		positions, shared := positionsIn(values, summed)
		// Two counts, such as days and shifts, share values by chance.
		if float64(shared) < most*float64(len(values.Values)) || values.Kind != labels.Plain && float64(shared) < most*float64(len(summed.Values)) {
			continue
		}
		// A row for a pair of items rightly has terms in both.
		if slices.ContainsFunc(b.rows.Dimensions, func(other *labels.Dimension) bool {
			_, common := positionsIn(other, summed)
			return other != values && other.Kind == labels.Plain && common > 0
		}) {
			return nil
		}
		var edits []Edit
		wide := 0.0
		for _, i := range rows {
			from, to := b.termsOf(i)
			own, met, mixed := positions[s.labels.Index(rowAt(i))[along]], map[int32]int{}, false
			for _, e := range b.terms[from:to] {
				position := s.labels.Index(columnAt(e.column))[dimension]
				if met[position], mixed = met[position]+1, mixed || e.value*b.terms[from].value < 0; position != own {
					edits = append(edits, termEdit(i, e.column, 0))
				}
			}
			wide += indicator(!mixed && met[own] > 0 && (same || met[own]*len(met) == to-from) && float64(len(met)) >= max(2, most*float64(shared)))
		}
		// Where two dimensions of the columns have these values, as the ends of an arc do, a row rightly keeps to one and sums over the other.
		if wide < most*float64(len(rows)) {
			return nil
		}
		found = edits
	}
	return found
}

// guessWrapAround proposes that the first period should not look back to the last. A model that is
// cyclic on purpose has no opening value besides, so its first right side is like the others.
func guessWrapAround(p *pass) {
	for _, f := range p.rowFamilies() {
		terms, opening := p.wrapping(f)
		if !slices.ContainsFunc(terms, func(e entry) bool { return p.involves(rowAt(e.owner)) }) {
			continue
		}
		// A pair of rules, such as ramping up and down, looks back in the same way.
		columns, all := p.labels.Family(columnAt(terms[0].column)), terms
		for _, g := range p.labels.Families(model.KindRow) {
			if g != f && len(g.Members) == len(f.Members) && !p.isLarge(g) {
				others, _ := p.wrapping(g)
				all = slices.Concat(all, slices.DeleteFunc(others, func(e entry) bool { return p.labels.Family(columnAt(e.column)) != columns }))
			}
		}
		h := p.newHypothesis(f, Series, nil)
		for _, e := range all {
			h.Edits = append(h.Edits, termEdit(e.owner, e.column, 0))
		}
		h.says("takes "+columns.Name+" from the last period into the first"+phrase.Choose(opening > 0.5, ", and has an opening value as well", ""), "without the last period's term")
		p.proposeObserved(h, max(remarkable, opening))
	}
}

// wrapping returns the terms by which a family's first period looks back to the last, and the share
// of their rows whose right side is beyond those of all later periods.
func (s *survey) wrapping(f *labels.Family) (terms []entry, opening float64) {
	along := 0
	for _, b := range s.blocksOf(f).list {
		for dimension := range b.ties {
			t := b.inTime(dimension)
			for _, e := range b.terms {
				if t != nil && b.columns.Dimensions[dimension].Kind != labels.Plain && s.labels.Index(columnAt(e.column))[dimension] == t.steps-1 && t.positions[s.labels.Index(rowAt(e.owner))[t.dimension]] == 0 {
					terms, along = append(terms, e), t.dimension
				}
			}
		}
	}
	later := map[key]map[float64]bool{}
	side := func(i int) float64 { return sideOf(&s.m.Rows[i]) }
	for _, i := range f.Members {
		if index := s.labels.Index(rowAt(i)); terms != nil && index[along] > 0 {
			remember(later, keyWithout(index, along), func() map[float64]bool { return map[float64]bool{} })[side(i)] = true
		}
	}
	for _, e := range terms {
		if sides := slices.Sorted(maps.Keys(later[keyWithout(s.labels.Index(rowAt(e.owner)), along)])); len(sides) > 0 {
			opening += indicator(side(e.owner) < sides[0] || side(e.owner) > sides[len(sides)-1]) / float64(len(terms))
		}
	}
	return terms, opening
}

// guessDoubledTerms proposes that a count takes each item twice, as a loop over ordered pairs does:
// whole columns all have the coefficient 2, against a bound that is odd.
func guessDoubledTerms(p *pass, f *labels.Family) {
	blocks := p.blocksOf(f).list
	if len(blocks) != 1 || !lists.Every(blocks[0].terms, func(e entry) bool {
		return e.value == 2 && p.m.Columns[e.column].Integer && math.Abs(math.Mod(sideOf(&p.m.Rows[e.owner]), 2)) == 1
	}) {
		return
	}
	h := p.newHypothesis(f, Formula, lists.Map(blocks[0].terms, func(e entry) Edit { return termEdit(e.owner, e.column, 1) }))
	h.Evidence.Columns, h.Evidence.Factor, h.amount = blocks[0].columns, 0.5, 0.5
	p.proposeObserved(h.says(p.gives(blocks[0].terms)+phrase.InHowMany(p.labels, editedMembers(h.Edits))+", against a bound that is odd", "divided by 2"), patternStrength(len(f.Members)))
}
