package domain

import (
	"math/bits"
	"slices"

	"infeas/core/model"
)

// MemberSet is a set of a model's members, a bit each.
type MemberSet []uint64

// SetOf returns the set of some members of m.
func SetOf(m *model.Model, members []model.Member) MemberSet {
	set := make(MemberSet, (codesOf(m)+63)/64)
	for _, k := range members {
		set.Add(k)
	}
	return set
}

// Add adds a member.
func (s MemberSet) Add(k model.Member) { s[codeOf(k)/64] |= 1 << (codeOf(k) % 64) }

// Members lists the set in the order of [model.Member.Compare].
func (s MemberSet) Members() []model.Member {
	var byKind [3][]model.Member
	for w, word := range s {
		for ; word != 0; word &= word - 1 {
			k := code(64*w + bits.TrailingZeros64(word)).member()
			byKind[k.Kind] = append(byKind[k.Kind], k)
		}
	}
	return slices.Concat(byKind[:]...)
}

// PackedSet is a set without its empty words.
type PackedSet []packedWord

type packedWord struct {
	place int
	bits  uint64
}

// Pack returns the set in the form that is kept.
func (s MemberSet) Pack() (packed PackedSet) {
	for w, word := range s {
		if word != 0 {
			packed = append(packed, packedWord{w, word})
		}
	}
	return packed
}

// AddAll adds the members of another set.
func (s MemberSet) AddAll(other PackedSet) {
	for _, word := range other {
		s[word.place] |= word.bits
	}
}

// HasAll reports whether the other set is a subset.
func (s MemberSet) HasAll(other PackedSet) bool {
	return !slices.ContainsFunc(other, func(word packedWord) bool { return word.bits&^s[word.place] != 0 })
}
