// Package lists holds the operations on slices that package slices lacks. None
// but Scatter changes its argument, and a list with no items is returned as nil.
package lists

import "slices"

// Of returns item(0) to item(count−1).
func Of[T any](count int, item func(at int) T) []T {
	items := slices.Grow([]T(nil), count)
	for at := range count {
		items = append(items, item(at))
	}
	return items
}

// Places returns 0 to count−1.
func Places(count int) []int { return Of(count, func(at int) int { return at }) }

// Map returns what each item turns into.
func Map[T, U any](items []T, turn func(T) U) []U {
	return Of(len(items), func(at int) U { return turn(items[at]) })
}

// Flat joins the lists that the items turn into.
func Flat[T, U any](items []T, turn func(T) []U) []U { return slices.Concat(Map(items, turn)...) }

// Pick returns the items at the places.
func Pick[T any](items []T, places []int) []T {
	return Map(places, func(at int) T { return items[at] })
}

// Scatter is the inverse of Pick: it writes the items into those places of the whole, and returns the whole.
func Scatter[T any](whole, items []T, places []int) []T {
	for at, place := range places {
		whole[place] = items[at]
	}
	return whole
}

// Where returns those of the places 0 to count−1 that pass.
func Where(count int, passes func(at int) bool) (places []int) {
	for at := range count {
		if passes(at) {
			places = append(places, at)
		}
	}
	return places
}

// Keep returns the items that pass.
func Keep[T any](items []T, passes func(T) bool) []T {
	return Pick(items, Where(len(items), func(at int) bool { return passes(items[at]) }))
}

// Partition returns the items that pass and the others.
func Partition[T any](items []T, passes func(T) bool) (passed, others []T) {
	return Keep(items, passes), Keep(items, func(item T) bool { return !passes(item) })
}

// First moves the items that pass before the others.
func First[T any](items []T, passes func(T) bool) []T { return slices.Concat(Partition(items, passes)) }

// Every reports whether all the items pass.
func Every[T any](items []T, passes func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !passes(item) })
}

// Count returns how many items pass.
func Count[T any](items []T, passes func(T) bool) (count int) {
	for _, item := range items {
		if passes(item) {
			count++
		}
	}
	return count
}

// Sum adds up the amounts of the items, in order.
func Sum[T any, N int | float64](items []T, amount func(T) N) (sum N) {
	for _, item := range items {
		sum += amount(item)
	}
	return sum
}

// Most returns the greatest amount of an item, and at least 0.
func Most[T any, N int | float64](items []T, amount func(T) N) (most N) {
	for _, item := range items {
		most = max(most, amount(item))
	}
	return most
}

// Index returns a map with the entry of each item. A later entry replaces an earlier one.
func Index[T any, K comparable, V any](items []T, entry func(T) (K, V)) map[K]V {
	index := make(map[K]V, len(items))
	for _, item := range items {
		key, value := entry(item)
		index[key] = value
	}
	return index
}

// Set returns a map that is true at each item.
func Set[T comparable](items []T) map[T]bool {
	return Index(items, func(item T) (T, bool) { return item, true })
}

// Group parts the items by key. The groups are in the order of their first items.
func Group[T any, K comparable](items []T, keyOf func(T) K) (groups [][]T) {
	places := map[K]int{}
	for _, item := range items {
		key := keyOf(item)
		place, seen := places[key]
		if !seen {
			place, places[key], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[place] = append(groups[place], item)
	}
	return groups
}

// Distinct keeps the first of the items that are equal.
func Distinct[T comparable](items []T) []T {
	seen := make(map[T]bool, len(items))
	return Keep(items, func(item T) bool {
		first := !seen[item]
		seen[item] = true
		return first
	})
}
