// Package buckets files the items 0..n−1 by a rank from 0 to n, in one doubly
// linked list for each rank. The pivot searches of both factorisations use it.
package buckets

import "slices"

// Queue holds each item at most once. Call [Queue.Reset] before use.
type Queue struct {
	first, next []int32
	previous    []int32 // the head of a list holds the complement of its rank
	least       int32
}

// Reset empties the queue, and makes room for n items.
func (q *Queue) Reset(n int) {
	q.first, q.next, q.previous = slices.Grow(q.first[:0], n+1)[:n+1], slices.Grow(q.next[:0], n)[:n], slices.Grow(q.previous[:0], n)[:n]
	for rank := range q.first {
		q.first[rank] = -1
	}
	q.least = 0
}

// First returns the newest item of a rank, or −1.
func (q *Queue) First(rank int32) int32 { return q.first[rank] }

// Next returns the next older item of the same rank, or −1.
func (q *Queue) Next(item int32) int32 { return q.next[item] }

// Insert adds an item that the queue does not hold.
func (q *Queue) Insert(item, rank int32) {
	head := q.first[rank]
	q.first[rank], q.next[item], q.previous[item], q.least = item, head, ^rank, min(q.least, rank)
	if head >= 0 {
		q.previous[head] = item
	}
}

// Remove takes out an item that the queue holds.
func (q *Queue) Remove(item int32) {
	previous, next := q.previous[item], q.next[item]
	if previous >= 0 {
		q.next[previous] = next
	} else {
		q.first[^previous] = next
	}
	if next >= 0 {
		q.previous[next] = previous
	}
}

// PopLeast removes and returns the newest item of the least rank. The queue must not be empty.
func (q *Queue) PopLeast() int32 {
	for q.first[q.least] < 0 {
		q.least++
	}
	item := q.first[q.least]
	q.Remove(item)
	return item
}
