package cause

import (
	"slices"

	"infeas/core/labels"
)

// blocks holds the linear terms of a family of rows, by family of columns.
type blocks struct {
	list []*block
	of   map[*labels.Family]*block
}

// block is the terms that one family of rows gives one family of columns.
type block struct {
	rows, columns *labels.Family
	// terms are in the order of their rows.
	terms []entry
	// ties lists, for each dimension of the columns, those of the rows that it follows.
	ties [][]*tie
	// tableOf and placeIn give each term's table, which is that of its role, and its place there.
	tableOf []*table
	placeIn []int
	// absent lists the family's columns that have no term here.
	absent []int
	fits   *fits
}

// tie says that a dimension of a block's columns follows one of its rows, as the
// t of soc[t−1] follows that of balance[t].
type tie struct {
	dimension int
	// positions gives each value of the rows' dimension its position in the columns', or −1.
	positions []int32
	// steps is the length of the columns' dimension if the terms keep within a step of their row, and otherwise 0.
	steps int32
	// share is about that of the terms which keep the tie.
	share float64
}

// apart is the lag of a column whose value has nothing to do with its row's.
const apart = 2

// lag returns how far a column's value is after its row's: −1, 0, 1 or apart. The last value precedes the first.
func (t *tie) lag(row, column int32) int32 {
	from := t.positions[row]
	switch lag := column - from; {
	case from < 0 || lag != 0 && t.steps == 0:
		return apart
	case -1 <= lag && lag <= 1:
		return lag
	case lag == t.steps-1 || lag == 1-t.steps:
		return -lag / (t.steps - 1)
	default:
		return apart
	}
}

func (s *survey) blocksOf(rows *labels.Family) *blocks {
	return remember(s.blocks, rows, func() *blocks {
		all := &blocks{of: map[*labels.Family]*block{}}
		for _, i := range rows.Members {
			for _, t := range s.m.Rows[i].Terms {
				columns := s.labels.Family(columnAt(t.Col))
				b := all.of[columns]
				if b == nil {
					b = &block{rows: rows, columns: columns}
					all.of[columns], all.list = b, append(all.list, b)
				}
				b.terms = append(b.terms, entry{owner: i, column: t.Col, value: t.Coef})
			}
		}
		for _, b := range all.list {
			b.ties = make([][]*tie, len(b.columns.Dimensions))
			for _, dimension := range varying(b.columns) {
				s.findTies(b, dimension)
			}
			b.absent = absentFrom(b)
		}
		return all
	})
}

func (s *survey) blockAt(row, column int) *block {
	return s.blocksOf(s.labels.Family(rowAt(row))).of[s.labels.Family(columnAt(column))]
}

// findTies finds the dimension of the rows that one of the columns follows most
// closely, and a second that the rest of the terms follow, as in x[i,j] − x[j,i].
func (s *survey) findTies(b *block, dimension int) {
	const sampled, leastShare = 199, 0.3 // an arc follows a node at one end only
	var terms []entry
	for place := range spread(len(b.terms), sampled) {
		terms = append(terms, b.terms[place])
	}
	for _, share := range [...]float64{leastShare, closeShare} {
		t := s.closestTie(b, dimension, terms, share)
		if t == nil {
			return
		}
		b.ties[dimension] = append(b.ties[dimension], t)
		all := len(terms)
		terms = slices.DeleteFunc(terms, func(e entry) bool { return s.lagUnder(t, e, dimension) != apart })
		if float64(len(terms)) < leastShare*float64(all) {
			return
		}
	}
}

// closeShare is the share of its terms that makes a rule hold for a block.
const closeShare = 0.9

func (s *survey) closestTie(b *block, dimension int, terms []entry, leastShare float64) (best *tie) {
	const fewestSteps = 4 // among fewer values, every one is a neighbour
	values, all := b.columns.Dimensions[dimension], float64(len(terms))
	for _, followed := range varying(b.rows) {
		positions, shared := positionsIn(b.rows.Dimensions[followed], values)
		if shared == 0 {
			continue
		}
		t := &tie{dimension: followed, positions: positions, steps: int32(len(values.Values))}
		var level, within float64
		for _, e := range terms {
			lag := s.lagUnder(t, e, dimension)
			level, within = level+indicator(lag == 0), within+indicator(lag != apart)
		}
		if t.share = level / all; t.steps >= fewestSteps && within >= closeShare*all {
			t.share = max(t.share, closeShare*within/all)
		} else {
			t.steps = 0
		}
		if t.share > leastShare {
			best, leastShare = t, t.share
		}
	}
	return best
}

// absentFrom lists the columns of a block's family that have no term in it, if they are few.
func absentFrom(b *block) (absent []int) {
	if float64(len(b.terms)) < closeShare*float64(len(b.columns.Members)) {
		return nil
	}
	first := b.columns.Members[0]
	used := make([]bool, b.columns.Members[len(b.columns.Members)-1]-first+1)
	for _, e := range b.terms {
		used[e.column-first] = true
	}
	absent = slices.DeleteFunc(slices.Clone(b.columns.Members), func(j int) bool { return used[j-first] })
	if 4*len(absent) > len(b.columns.Members) {
		return nil
	}
	return absent
}

func (s *survey) lagUnder(t *tie, e entry, dimension int) int32 {
	return t.lag(s.labels.Index(rowAt(e.owner))[t.dimension], s.labels.Index(columnAt(e.column))[dimension])
}

// follow returns the tie that a term keeps in one dimension of its column, and its lag. It may keep none.
func (s *survey) follow(b *block, e entry, dimension int) (*tie, int32) {
	for _, t := range b.ties[dimension] {
		if lag := s.lagUnder(t, e, dimension); lag != apart {
			return t, lag
		}
	}
	return nil, apart
}

// inTime returns the tie along which a dimension of the block's columns keeps within a step of its rows, or nil.
func (b *block) inTime(dimension int) *tie {
	if ties := b.ties[dimension]; len(ties) > 0 && ties[0].steps > 0 {
		return ties[0]
	}
	return nil
}

// role hashes a term's ties and lags. The terms of one role come from one term of a formula.
func (s *survey) role(b *block, e entry) (k key) {
	for dimension := range b.ties {
		if t, lag := s.follow(b, e, dimension); t != nil {
			k += scramble(keyPart(dimension, lag) + key(t.dimension))
		}
	}
	return k
}

// analogy hashes a term's column as seen from its row, so that it is the same
// for the like term of each row in a line along a dimension.
func (s *survey) analogy(b *block, e entry, along int) key {
	k := key(b.columns.Members[0])
	for dimension, position := range s.labels.Index(columnAt(e.column)) {
		if t, lag := s.follow(b, e, dimension); t != nil && t.dimension == along {
			position = -apart + lag
		}
		k += keyPart(dimension, position)
	}
	return scramble(k)
}

// translate returns the column that is to a row what a term's column is to its own row, in the same family.
func (s *survey) translate(e entry, row int) (column int, found bool) {
	b := s.blockAt(e.owner, e.column)
	var k key
	for dimension, position := range s.labels.Index(columnAt(e.column)) {
		if t, lag := s.follow(b, e, dimension); t != nil {
			if position = t.positions[s.labels.Index(rowAt(row))[t.dimension]]; position < 0 {
				return 0, false
			}
			position += lag
		}
		k += keyPart(dimension, position)
	}
	return s.find(b.columns, k)
}

// shifted returns the column that lies some steps from another in one dimension.
func (s *survey) shifted(column, dimension int, steps int32) (int, bool) {
	k := columnAt(column)
	index := s.labels.Index(k)
	return s.find(s.labels.Family(k), keyWithout(index, dimension)+keyPart(dimension, index[dimension]+steps))
}

// termsOf returns the places of a row's terms in the block.
func (b *block) termsOf(row int) (from, to int) {
	byOwner := func(e entry, row int) int { return e.owner - row }
	from, _ = slices.BinarySearchFunc(b.terms, row, byOwner)
	to, _ = slices.BinarySearchFunc(b.terms, row+1, byOwner)
	return from, to
}
