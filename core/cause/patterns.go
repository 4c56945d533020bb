package cause

import (
	"cmp"
	"slices"

	"infeas/core/internal/phrase"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/text"
)

// patterns compares the rows of a family along one dimension. Two rows of a line
// have the same pattern if their terms are on analogous columns.
type patterns struct {
	along int
	// of and lineOf are by place in the family.
	of     []key
	lineOf []*rowLine
	pooled tally
}

// rowLine is the rows of one line, by pattern, the commonest first.
type rowLine struct {
	size  int
	alike []*alike
	tally tally
}

// alike is the rows of a line that have one pattern.
type alike struct {
	pattern key
	rows    []int
}

func (s *survey) patternsOf(f *labels.Family) []*patterns {
	return remember(s.patterns, f, func() (all []*patterns) {
		for _, along := range varying(f) {
			all = append(all, s.patternsAlong(f, along))
		}
		return all
	})
}

func (s *survey) patternsAlong(f *labels.Family, along int) *patterns {
	p := &patterns{along: along, of: make([]key, len(f.Members)), lineOf: make([]*rowLine, len(f.Members))}
	for _, b := range s.blocksOf(f).list {
		place := 0
		for _, e := range b.terms {
			if f.Members[place] != e.owner {
				place = placeOf(f, e.owner)
			}
			p.of[place] += s.analogy(b, e, along)
		}
	}
	lines, groups := map[key]*rowLine{}, map[[2]key]*alike{}
	for place, i := range f.Members {
		lineKey := keyWithout(s.labels.Index(rowAt(i)), along)
		l := remember(lines, lineKey, func() *rowLine { return &rowLine{} })
		a := remember(groups, [2]key{lineKey, p.of[place]}, func() *alike {
			l.alike = append(l.alike, &alike{pattern: p.of[place]})
			return l.alike[len(l.alike)-1]
		})
		p.lineOf[place], l.size, a.rows = l, l.size+1, append(a.rows, i)
	}
	for _, l := range lines {
		slices.SortStableFunc(l.alike, func(a, b *alike) int { return cmp.Compare(len(b.rows), len(a.rows)) })
		for _, a := range l.alike {
			if len(a.rows) > 1 {
				l.tally[same] += float64(len(a.rows))
			} else if l.size > 1 && !s.atAnEnd(a.rows[0], along) {
				l.tally[far]++
			}
		}
		p.pooled.add(l.tally)
	}
	return p
}

// atAnEnd reports whether a row is the first or the last in time, where formulas have their special cases.
func (s *survey) atAnEnd(row, along int) bool {
	d, position := s.labels.Family(rowAt(row)).Dimensions[along], int(s.labels.Index(rowAt(row))[along])
	return d.Kind != labels.Plain && len(d.Values) >= fewestInTime && (position == 0 || position == len(d.Values)-1)
}

// guessTerms proposes that a row should have the pattern of its siblings: that a term is missing, or on the wrong column.
func guessTerms(p *pass, row int) {
	const mostPatterns, endShare, emptyOdds = 3, 0.02, 12
	f := p.labels.Family(rowAt(row))
	place := placeOf(f, row)
	for _, compared := range p.patternsOf(f) {
		l := compared.lineOf[place]
		if l.alike[0].pattern == compared.of[place] && len(l.alike[0].rows) > 1 {
			continue
		}
		own := l.alike[slices.IndexFunc(l.alike, func(a *alike) bool { return a.pattern == compared.of[place] })]
		if !p.first(f, keyPart(compared.along, int32(own.rows[0]))) {
			continue
		}
		// An odd pattern that a few rows share is one oddity.
		mine, pooled := l.tally, compared.pooled
		if len(own.rows) == 1 {
			mine, pooled = mine.without(far), pooled.without(far)
		}
		rates := mine.rates(pooled.rates(tally{same: 0.5, far: 0.5}, 1), 4)
		for _, usual := range l.alike[:min(len(l.alike), mostPatterns)] {
			if usual == own {
				continue
			}
			ratio := rates[same] * float64(len(usual.rows)) / float64(l.size) / rates[far]
			if len(own.rows) > 1 {
				ratio = min(ratio, float64(len(usual.rows))/float64(len(own.rows))*float64(len(f.Members))/float64(l.size))
			} else if p.atAnEnd(row, compared.along) {
				ratio *= endShare
			}
			if p.isEmpty(row) {
				ratio *= emptyOdds
			}
			p.guessLike(compared, own.rows, usual.rows, ratio)
		}
	}
}

// guessLike proposes that some rows should have the terms of others in their
// line, and that the same holds of the series through them.
func (p *pass) guessLike(compared *patterns, odd, usual []int, evidence float64) {
	f := p.labels.Family(rowAt(odd[0]))
	nearest, _ := slices.BinarySearch(usual, odd[0])
	example := usual[min(nearest, len(usual)-1)]
	offer := func(rows []int, exampleOf func(row int) (int, bool), chance float64) {
		var all []Edit
		for _, row := range rows {
			if like, found := exampleOf(row); found {
				edits := p.conform(row, like)
				if edits == nil && row == odd[0] {
					return
				}
				all = append(all, edits...)
			}
		}
		if len(all) > 0 && (len(rows) == 1 || all[0].Member != all[len(all)-1].Member) {
			p.proposeOdd(p.withTerms(all, len(usual)), evidence, chance)
		}
	}
	offer(odd, func(int) (int, bool) { return example, true }, 1/float64(len(f.Members)))
	if len(odd) > 1 || p.conform(odd[0], example) == nil {
		return
	}
	for _, across := range p.patternsOf(f) {
		l := across.lineOf[placeOf(f, odd[0])]
		if across == compared || l.size < 2 || !p.first(f, keyPart(across.along, int32(l.alike[0].rows[0]))) {
			continue
		}
		var series []int
		for _, a := range l.alike {
			series = append(series, a.rows...)
		}
		offer(series, func(row int) (int, bool) {
			return p.find(f, keyWithout(p.labels.Index(rowAt(row)), compared.along)+keyPart(compared.along, p.labels.Index(rowAt(example))[compared.along]))
		}, float64(l.size)/float64(len(f.Members)))
	}
}

// withTerms returns the hypothesis that adds or moves some terms, as so many sibling rows suggest.
func (p *pass) withTerms(edits []Edit, siblings int) *hypothesis {
	var added, removed []entry
	for _, e := range edits {
		if term := (entry{e.Member.Index, e.Term.Col, e.Term.Coef}); term.value == 0 {
			removed = append(removed, term)
		} else {
			added = append(added, term)
		}
	}
	rows := editedMembers(edits)
	h := p.newHypothesis(p.labels.Family(rows[0]), Number, edits)
	if len(rows) > 1 {
		h.Scope = Series
	}
	h.Evidence.Columns, h.Evidence.Siblings.Count = p.labels.Family(columnAt(added[0].column)), siblings
	h.features.Either(h.own("of a switch"), indicator(p.m.Columns[added[0].column].Binary()))
	where := phrase.InHowMany(p.labels, rows)
	if removed == nil {
		return h.says("has no term in "+p.columnsOf(added)+where+unlike(siblings, "has one", "have one"), "with the coefficient "+text.Number(added[0].value))
	}
	h.Kind = Index
	return h.says("has a term in "+p.columnsOf(removed)+where+", where the pattern of "+text.Count(siblings)+" like it calls for "+p.columnsOf(added), "with the term moved")
}

// conform returns the edits that give a row the pattern of an example: a term
// or two added, or one moved within its family. It returns nil if it would take more.
func (s *survey) conform(row, example int) []Edit {
	const mostAdded = 2
	extra := map[int]float64{}
	for _, t := range s.m.Rows[row].Terms {
		extra[t.Col] = t.Coef
	}
	var edits []Edit
	for _, t := range s.m.Rows[example].Terms {
		column, found := s.translate(entry{owner: example, column: t.Col}, row)
		if _, has := extra[column]; found && has {
			delete(extra, column)
		} else if found {
			if edits = append(edits, termEdit(row, column, t.Coef)); len(edits) > mostAdded {
				return nil
			}
		}
	}
	if len(extra) == 0 {
		return edits
	}
	for column, coef := range extra {
		if len(extra) == 1 && len(edits) == 1 && s.labels.Family(columnAt(column)) == s.labels.Family(columnAt(edits[0].Term.Col)) {
			edits[0].Term = model.Term{Col: edits[0].Term.Col, Coef: coef}
			return append(edits, termEdit(row, column, 0))
		}
	}
	return nil
}

// guessUnusedColumn proposes that a row should have a term in a column which, unlike
// nearly all of its family, has none in the row's family, and whose index fits the row's.
func guessUnusedColumn(p *pass, row int) {
	for _, b := range p.blocksOf(p.labels.Family(rowAt(row))).list {
		if len(b.absent) == 0 {
			continue
		}
		fits, time := p.fitsOf(b), b.columns.TimeDimension()
		// Those that differ in time alone went missing together.
		seriesOf := func(j int) key {
			if time < 0 {
				return key(j)
			}
			return key(b.columns.Members[0]) + keyWithout(p.labels.Index(columnAt(j)), time)
		}
		for _, j := range fits.columns[row] {
			if !p.first(b.rows, seriesOf(j)) {
				continue
			}
			first, _ := b.termsOf(row)
			var edits []Edit
			for _, other := range b.absent {
				if i, found := fits.row[other]; found && seriesOf(other) == seriesOf(j) {
					edits = append(edits, termEdit(i, other, b.terms[min(first, len(b.terms)-1)].value))
				}
			}
			present := float64(len(b.columns.Members) - len(b.absent))
			p.proposeOdd(p.withTerms(edits, int(present)), present/float64(len(b.absent)), float64(len(edits))/present)
		}
	}
}

// fits pairs the absent columns of a block with the rows that their indices call for.
type fits struct {
	row     map[int]int
	columns map[int][]int
}

func (s *survey) fitsOf(b *block) *fits {
	if b.fits != nil {
		return b.fits
	}
	b.fits = &fits{map[int]int{}, map[int][]int{}}
	rowKey := func(i int) (k key) {
		for dimension, ties := range b.ties {
			if len(ties) == 1 && ties[0].share >= closeShare {
				k += keyPart(dimension, ties[0].positions[s.labels.Index(rowAt(i))[ties[0].dimension]])
			}
		}
		return k
	}
	rows := map[key][]int{}
	for _, i := range b.rows.Members {
		rows[rowKey(i)] = append(rows[rowKey(i)], i)
	}
	for _, j := range b.absent {
		var k key
		for dimension, ties := range b.ties {
			if len(ties) == 1 && ties[0].share >= closeShare {
				k += keyPart(dimension, s.labels.Index(columnAt(j))[dimension])
			}
		}
		if fitting := rows[k]; len(fitting) == 1 {
			b.fits.row[j], b.fits.columns[fitting[0]] = fitting[0], append(b.fits.columns[fitting[0]], j)
		}
	}
	return b.fits
}
