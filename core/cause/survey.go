package cause

import (
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/labels"
	"infeas/core/model"
)

// survey measures the regularities of a model. It looks at a family when first
// asked, and remembers. It is not safe for concurrent use.
type survey struct {
	m      *model.Model
	labels *labels.Labels

	finders  map[*labels.Family]map[key]int
	blocks   map[*labels.Family]*blocks
	bounds   map[familySide]*table
	lone     map[model.Member]*line
	costs    map[*labels.Family]*table
	patterns map[*labels.Family][]*patterns
	anyBound *predictor
	idle     *idleness
	sizes    map[*labels.Family][]opinion
}

type familySide struct {
	family *labels.Family
	side   model.Side
}

func newSurvey(m *model.Model, l *labels.Labels) *survey {
	return &survey{
		m: m, labels: l, finders: map[*labels.Family]map[key]int{}, blocks: map[*labels.Family]*blocks{},
		bounds: map[familySide]*table{}, lone: map[model.Member]*line{}, costs: map[*labels.Family]*table{}, patterns: map[*labels.Family][]*patterns{},
	}
}

func remember[K comparable, V any](known map[K]V, k K, find func() V) V {
	v, found := known[k]
	if !found {
		v = find()
		known[k] = v
	}
	return v
}

func rowAt(i int) model.Member    { return model.RowMember(i, model.Lower) }
func columnAt(j int) model.Member { return model.ColumnMember(j, model.Lower) }

func memberOf(f *labels.Family, index int) model.Member {
	return model.Member{Kind: f.Kind, Index: index}
}

// placeOf returns where a member stands among those of its family.
func placeOf(f *labels.Family, index int) int {
	place, _ := slices.BinarySearch(f.Members, index)
	return place
}

// key is a hash of some parts of an index. It is the sum of one hash for each
// part, so a part can be taken out or exchanged.
type key uint64

// keyPart hashes a position in a dimension, by the finaliser of SplitMix64.
func keyPart(dimension int, position int32) key {
	return scramble(key(dimension+1)<<32 | key(uint32(position)))
}

func scramble(k key) key {
	k = (k ^ k>>30) * 0xbf58476d1ce4e5b9
	k = (k ^ k>>27) * 0x94d049bb133111eb
	return k ^ k>>31
}

func keyOf(index []int32) (k key) {
	for dimension, position := range index {
		k += keyPart(dimension, position)
	}
	return k
}

// keyWithout hashes an index but for one dimension. The members that share it form a line along that dimension.
func keyWithout(index []int32, dimension int) key {
	return keyOf(index) - keyPart(dimension, index[dimension])
}

// find returns the family's row or column whose index has the key.
func (s *survey) find(f *labels.Family, k key) (index int, found bool) {
	index, found = remember(s.finders, f, func() map[key]int {
		finder := make(map[key]int, len(f.Members))
		for _, member := range f.Members {
			finder[keyOf(s.labels.Index(memberOf(f, member)))] = member
		}
		return finder
	})[k]
	return index, found
}

// varying lists the dimensions of a family that have more than one value.
func varying(f *labels.Family) (dimensions []int) {
	for at, d := range f.Dimensions {
		if len(d.Values) > 1 {
			dimensions = append(dimensions, at)
		}
	}
	return dimensions
}

// positionsIn gives each value of a dimension its position in another, or −1, and counts those that have one.
func positionsIn(from, to *labels.Dimension) (positions []int32, shared int) {
	at := make(map[string]int32, len(to.Values))
	for position, value := range to.Values {
		at[value] = int32(position) + 1
	}
	positions = make([]int32, len(from.Values))
	for position, value := range from.Values {
		if positions[position] = at[value] - 1; positions[position] >= 0 {
			shared++
		}
	}
	return positions, shared
}

// spread yields at most count places out of total, evenly apart.
func spread(total, count int) func(yield func(int) bool) {
	return func(yield func(int) bool) {
		count = min(count, total)
		for k := range count {
			if !yield((2*k + 1) * total / (2 * count)) {
				return
			}
		}
	}
}

func indicator(holds bool) float64 { return numeric.OneIf[float64](holds) }
