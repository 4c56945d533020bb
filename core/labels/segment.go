package labels

import (
	"cmp"
	"slices"

	"infeas/internal/lists"
)

// field is one place in the index of a family, which may yet prove to be several.
type field struct {
	// values are distinct, and of gives each member's.
	values []string
	of     []int32
	// separator is the character that may part values, or lie within one.
	separator byte
	isTime    bool
	// fewest, most and mean count the words in a value.
	fewest, most int
	mean         float64
	// left and right are set once the field is split.
	left, right *field
}

func (f *field) appendLeaves(leaves []*field) []*field {
	if f.left == nil {
		return append(leaves, f)
	}
	return f.right.appendLeaves(f.left.appendLeaves(leaves))
}

// segmenter decides which underscores part two values. It splits a field only on
// evidence that holds for every one of its values, since a value left whole is
// still the modeller's own text, and one cut wrongly is not.
type segmenter struct {
	// lexicon holds the values of the settled fields that are not all numbers.
	lexicon map[string]bool
	// dated says that the model counts time in dates. A number beside a word is
	// then taken for part of a name, as in Gas_2, unless it is a year.
	dated bool
}

// learnIndices gives every family its fields.
func learnIndices(families []*draft) {
	s := segmenter{lexicon: map[string]bool{}}
	commas := slices.ContainsFunc(families, func(d *draft) bool { return d.commas })
	var fields []*field
	for _, d := range families {
		underscores := d.style == worded || d.style == rounded && !commas
		s.dated = d.cut(underscores) || s.dated
		for _, f := range d.fields {
			if underscores && !f.isTime {
				fields = append(fields, f)
			}
		}
	}
	s.segmentAll(fields)
	// Values learnt from later fields may split earlier ones, so the parts get a second pass.
	var leaves []*field
	for _, f := range fields {
		leaves = f.appendLeaves(leaves)
	}
	clear(s.lexicon)
	s.segmentAll(leaves)
}

// segmentAll takes short fields first, since their values are what the long ones are made of.
func (s *segmenter) segmentAll(fields []*field) {
	for _, f := range fields {
		f.measure()
	}
	slices.SortStableFunc(fields, func(a, b *field) int {
		return cmp.Or(a.fewest-b.fewest, cmp.Compare(a.mean, b.mean), len(b.values)-len(a.values))
	})
	for _, f := range fields {
		s.segment(f)
	}
}

func (f *field) measure() {
	var words []span
	total := 0
	for at, value := range f.values {
		words = wordsOf(words[:0], value, f.separator)
		if at == 0 || len(words) < f.fewest {
			f.fewest = len(words)
		}
		f.most, total = max(f.most, len(words)), total+len(words)
	}
	f.mean = float64(total) / float64(len(f.values))
}

// rule returns how many of a value's words go to the left, or 0 if it does not split the value.
type rule func(value string, words []span) int

func (s *segmenter) segment(f *field) {
	if f.fewest > 1 && !s.knowsMost(f) && s.split(f) {
		s.segment(f.left)
		s.segment(f.right)
		return
	}
	if slices.ContainsFunc(f.values, func(value string) bool { return !isDigits(value) }) {
		for _, value := range f.values {
			s.lexicon[value] = true
		}
	}
}

// knowsMost reports whether other families have most of the field's values whole.
func (s *segmenter) knowsMost(f *field) bool {
	const sampleSize = 64
	known, asked := 0, 0
	for at := 0; at < len(f.values); at += 1 + len(f.values)/sampleSize {
		if asked++; s.lexicon[f.values[at]] {
			known++
		}
	}
	return 2*known > asked
}

// split tries the rules, the surest first. If none applies and all values have
// equally many words, it splits where the two parts recombine freely.
func (s *segmenter) split(f *field) bool {
	for _, r := range []rule{s.lastNumber, s.firstNumber(f), s.knownColumn(f), s.knownStart, s.knownEnd, s.knownEitherEnd} {
		if f.left, f.right = f.splitBy(r); f.left != nil {
			return true
		}
	}
	words := wordsOf(nil, f.values[0], f.separator)
	for at := 1; f.fewest == f.most && at < len(words); at++ {
		if isDigits(words[at-1].of(f.values[0])) || isDigits(words[at].of(f.values[0])) {
			continue
		}
		if left, right := f.splitBy(func(string, []span) int { return at }); recombine(len(f.values), len(left.values), len(right.values)) {
			f.left, f.right = left, right
			return true
		}
	}
	return s.splitByOwnParts(f)
}

// splitByOwnParts is for the arcs of a network of which only some nodes are known.
// If those split half of the values, their other ends are taken as known too.
func (s *segmenter) splitByOwnParts(f *field) bool {
	own, split := segmenter{lexicon: map[string]bool{}}, 0
	var words []span
	for _, value := range f.values {
		words = wordsOf(words[:0], value, f.separator)
		if at := s.knownEitherEnd(value, words); at > 0 {
			own.lexicon[value[:words[at-1].to]], own.lexicon[value[words[at].from:]] = true, true
			split++
		}
	}
	if 2*split >= len(f.values) {
		f.left, f.right = f.splitBy(own.knownEitherEnd)
	}
	return f.left != nil
}

// recombine reports whether so many pairs show two sets of values to be
// independent: they fill half of the product, and are too many to form a tree.
func recombine(pairs, left, right int) bool { return pairs >= left+right && 2*pairs >= left*right }

// splitBy returns the two fields that the rule makes, or nil if it fails on any value.
func (f *field) splitBy(r rule) (left, right *field) {
	var halves [2]fieldBuilder
	var words []span
	for _, value := range f.values {
		words = wordsOf(words[:0], value, f.separator)
		at := r(value, words)
		if at == 0 {
			return nil, nil
		}
		halves[0].add(value[:words[at-1].to])
		halves[1].add(value[words[at].from:])
	}
	half := func(b fieldBuilder) *field {
		of := lists.Map(f.of, func(value int32) int32 { return b.of[value] })
		part := &field{values: b.values, of: of, separator: f.separator}
		part.measure()
		return part
	}
	return half(halves[0]), half(halves[1])
}

// standsAlone reports whether a word is a number that is a value of its own beside its neighbour.
func (s *segmenter) standsAlone(word, neighbour string) bool {
	return isDigits(word) && (!s.dated || isYear(word) || isDigits(neighbour))
}

func (s *segmenter) lastNumber(value string, words []span) int {
	if last := len(words) - 1; s.standsAlone(words[last].of(value), words[last-1].of(value)) {
		return last
	}
	return 0
}

// firstNumber returns the rule that splits at the first number, if every value
// has it at the start, or else has as many numbers and none at the start.
func (s *segmenter) firstNumber(f *field) rule {
	find := func(value string, words []span) (first, count int) {
		for at := len(words) - 2; at >= 0; at-- {
			if s.standsAlone(words[at].of(value), words[at+1].of(value)) {
				first, count = at, count+1
			}
		}
		return first, count
	}
	usualFirst, usualCount := find(f.values[0], wordsOf(nil, f.values[0], f.separator))
	return func(value string, words []span) int {
		first, count := find(value, words)
		if count == 0 || (first == 0) != (usualFirst == 0) || first > 0 && count != usualCount {
			return 0
		}
		return max(first, 1)
	}
}

// knownColumn returns the rule that splits every value after the same number of
// words, if the values are equally long and all those starts are in the lexicon.
func (s *segmenter) knownColumn(f *field) rule {
	at := 0
	if f.fewest == f.most {
		at = f.most - 1
	}
	var words []span
	for ; at > 0; at-- {
		if !slices.ContainsFunc(f.values, func(value string) bool {
			words = wordsOf(words[:0], value, f.separator)
			return !s.lexicon[value[:words[at-1].to]]
		}) {
			break
		}
	}
	return func(string, []span) int { return at }
}

// knownStart splits after the longest start that is in the lexicon.
func (s *segmenter) knownStart(value string, words []span) int {
	for at := len(words) - 1; at > 0; at-- {
		if s.lexicon[value[:words[at-1].to]] {
			return at
		}
	}
	return 0
}

// knownEnd splits before the longest ending that is in the lexicon.
func (s *segmenter) knownEnd(value string, words []span) int {
	for at := 1; at < len(words); at++ {
		if s.lexicon[value[words[at].from:]] {
			return at
		}
	}
	return 0
}

// knownEitherEnd splits off the start or the ending in the lexicon, whichever has more words.
func (s *segmenter) knownEitherEnd(value string, words []span) int {
	start, end := s.knownStart(value, words), s.knownEnd(value, words)
	if end > 0 && len(words)-end > start {
		return end
	}
	return start
}
