package views

import (
	"cmp"
	"encoding/binary"
	"slices"

	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/grid"
)

// Trouble is a member with the amount by which a map shades it.
type Trouble struct {
	Member model.Member
	Amount float64
}

// Layer is trouble by one measure, such as "violation".
type Layer struct {
	Measure string
	Trouble []Trouble
}

// Map shows where trouble lies. In each layer a family has a block, in which one
// dimension runs across and each value of the others has a strip. Members that have no
// dimension to run across are bars, in a block of their own.
type Map struct {
	labels *labels.Labels
	strips []*strip
}

type block struct {
	// family is nil for the block of bars.
	family  *labels.Family
	across  int
	measure string
	strips  []*strip
	// members counts those in trouble, and total adds up their amounts.
	members int
	total   float64
}

type strip struct {
	*block
	// spots are in the order of their positions.
	spots []placed
	total float64
}

// placed is trouble at a position among the values that run across.
type placed struct {
	Trouble
	position int
}

// NewMap sorts each layer into blocks and strips, the worst first.
func NewMap(l *labels.Labels, layers ...Layer) *Map {
	m := &Map{labels: l}
	for _, layer := range layers {
		m.add(layer)
	}
	return m
}

func (m *Map) add(layer Layer) {
	l := m.labels
	blockOf, stripOf := map[*labels.Family]*block{}, map[*block]map[string]*strip{}
	var blocks []*block
	var key []byte
	for _, t := range layer.Trouble {
		family := l.Family(t.Member)
		across, position := grid.Across(family), 0
		if across < 0 {
			family, key = nil, binary.AppendUvarint(append(key[:0], byte(t.Member.Kind)), uint64(t.Member.Index))
		} else {
			key, position = indexKey(key[:0], l.Index(t.Member), across), int(l.Index(t.Member)[across])
		}
		b := blockOf[family]
		if b == nil {
			b = &block{family: family, across: across, measure: layer.Measure}
			blockOf[family], stripOf[b], blocks = b, map[string]*strip{}, append(blocks, b)
		}
		s := stripOf[b][string(key)]
		if s == nil {
			s = &strip{block: b}
			stripOf[b][string(key)], b.strips = s, append(b.strips, s)
		}
		s.spots, s.total = append(s.spots, placed{t, position}), s.total+t.Amount
		b.members, b.total = b.members+1, b.total+t.Amount
	}
	slices.SortStableFunc(blocks, func(a, b *block) int { return cmp.Or(cmp.Compare(a.rank(), b.rank()), cmp.Compare(b.total, a.total)) })
	for _, b := range blocks {
		slices.SortStableFunc(b.strips, func(s, t *strip) int { return cmp.Compare(t.total, s.total) })
		for _, s := range b.strips {
			slices.SortStableFunc(s.spots, func(p, q placed) int { return p.position - q.position })
		}
		m.strips = append(m.strips, b.strips...)
	}
}

// indexKey appends an index without one of its dimensions.
func indexKey(key []byte, index []int32, without int) []byte {
	for at, position := range index {
		if at != without {
			key = binary.AppendUvarint(key, uint64(position))
		}
	}
	return key
}

// rank puts rows before columns, and bars last.
func (b *block) rank() model.Kind {
	if b.family == nil {
		return model.KindSet + 1
	}
	return b.family.Kind
}

// Strips counts the lines that a cursor can rest on.
func (m *Map) Strips() int { return len(m.strips) }

// Spread reports whether the map is worth a look: whether the first block, or if
// there is room for more then any block, has trouble at several places.
func (m *Map) Spread(roomy bool) bool {
	strips := m.strips[:min(1, len(m.strips))]
	if roomy {
		strips = m.strips
	}
	return slices.ContainsFunc(strips, func(s *strip) bool { return s.family != nil && s.members > 2 })
}
