// Package sparse holds the storage shared by the simplex and its factors.
package sparse

import "slices"

// Entry is one nonzero of a vector or matrix.
type Entry struct {
	Index int32
	// Link is a second index, whose meaning is the holder's. It fills padding.
	Link  int32
	Value float64
}

type span struct{ start, end, limit int32 }

// Lists is a family of growable lists in one backing array. A list that
// outgrows its room moves to the end; Reset reclaims the holes.
type Lists[T Entry | int32] struct {
	spans []span
	data  []T
}

// Reset makes one empty list for each size, with room for that many items.
func (l *Lists[T]) Reset(sizes []int32) {
	l.spans = Resized(l.spans, len(sizes))
	at := int32(0)
	for k, size := range sizes {
		l.spans[k] = span{at, at, at + size}
		at += size
	}
	l.data = Resized(l.data, int(at))
}

// At returns list k. It is valid until the next Push or Extend.
func (l *Lists[T]) At(k int32) []T {
	s := &l.spans[k]
	return l.data[s.start:s.end]
}

// Len returns the length of list k.
func (l *Lists[T]) Len(k int32) int32 { return l.spans[k].end - l.spans[k].start }

// Put appends to list k, which must have room.
func (l *Lists[T]) Put(k int32, item T) {
	s := &l.spans[k]
	l.data[s.end] = item
	s.end++
}

// Push appends to list k.
func (l *Lists[T]) Push(k int32, item T) {
	if s := &l.spans[k]; s.end == s.limit {
		l.relocate(s)
	}
	l.Put(k, item)
}

func (l *Lists[T]) relocate(s *span) {
	size, start := s.end-s.start, int32(len(l.data))
	room := 2*size + 4
	l.data = slices.Grow(l.data, int(room))[:start+room]
	copy(l.data[start:], l.data[s.start:s.end])
	*s = span{start, start + size, start + room}
}

// Remove deletes the item at a place in list k; the last item takes the place.
func (l *Lists[T]) Remove(k int32, place int) {
	s := &l.spans[k]
	s.end--
	l.data[int(s.start)+place] = l.data[s.end]
}

// Extend adds a list that holds a copy of items.
func (l *Lists[T]) Extend(items []T) {
	start := int32(len(l.data))
	l.data = append(l.data, items...)
	end := int32(len(l.data))
	l.spans = append(l.spans, span{start, end, end})
}

// Resized returns a slice of n items with any content, reusing s if it can.
func Resized[S ~[]T, T any](s S, n int) S {
	if cap(s) < n {
		return make(S, n, n+n/8)
	}
	return s[:n]
}

// Filled returns a slice of n copies of value, reusing s if it can.
func Filled[S ~[]T, T any](s S, n int, value T) S {
	s = Resized(s, n)
	for k := range s {
		s[k] = value
	}
	return s
}
