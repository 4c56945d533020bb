package model

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"infeas/internal/lists"
)

const (
	mostSuggestions = 3
	// longestCompared cuts names short, which bounds the cost of comparing each.
	longestCompared = 80
)

// noMatch says why s selects nothing in m, and what was probably meant.
func (s Selector) noMatch(m *Model) error {
	if s.glob != s.whole && s.collect(m, false, func(name string) bool { return matchGlob(s.glob, name) }) != nil {
		return fmt.Errorf("%q matches nothing: %q has no %s side", s.text, s.glob, s.side)
	}
	near := s.nearestNames(m)
	if len(near) == 0 {
		return fmt.Errorf("%q matches nothing: the model is empty", s.text)
	}
	return fmt.Errorf("%q matches nothing; nearest: %s", s.text, strings.Join(near, ", "))
}

// nearestNames returns the quoted names that the fewest edits would make the
// glob match. One of another kind than the selector's carries its prefix.
func (s Selector) nearestNames(m *Model) []string {
	type candidate struct {
		distance int
		text     string
	}
	var best []candidate
	pattern := strings.ToLower(s.glob)
	pattern = pattern[:min(len(pattern), longestCompared)]
	for kind, prefix := range [...]string{KindRow: "row:", KindColumn: "col:", KindSet: "set:"} {
		if slices.Contains(s.kinds, Kind(kind)) {
			prefix = ""
		}
		for index := range m.count(Kind(kind)) {
			name := m.NameOf(Member{Kind: Kind(kind), Index: index})
			limit := 2 * longestCompared
			if len(best) == mostSuggestions {
				limit = best[mostSuggestions-1].distance
			}
			if distance := globDistance(pattern, name[:min(len(name), longestCompared)], limit); distance < limit {
				best = append(best, candidate{distance, prefix + name})
				slices.SortStableFunc(best, func(a, b candidate) int { return a.distance - b.distance })
				best = best[:min(len(best), mostSuggestions)]
			}
		}
	}
	near := lists.Keep(best, func(c candidate) bool { return c.distance <= best[0].distance+1 })
	return lists.Map(near, func(c candidate) string { return strconv.Quote(c.text) })
}

// globDistance returns the Levenshtein distance from a lower-case pattern to
// name, or limit if it is at least that. Wildcards match for free, and so does
// the index of a name, so that a bare family name finds its members.
func globDistance(pattern, name string, limit int) int {
	var row [longestCompared + 1]int // row[p]: from pattern[:p] to the part of name read so far
	for p := range len(pattern) {
		row[p+1] = row[p] + one(pattern[p] != '*')
	}
	for n := range len(name) {
		letter := name[n]
		if 'A' <= letter && letter <= 'Z' {
			letter += 'a' - 'A'
		}
		if letter == '[' || letter == '(' {
			limit = min(limit, row[len(pattern)]+1)
		}
		diagonal := row[0]
		row[0]++
		least := row[0]
		for p := range len(pattern) {
			step := one(pattern[p] != '*')
			replace := diagonal + one(pattern[p] != letter && pattern[p] != '?')
			diagonal = row[p+1]
			row[p+1] = min(replace, row[p]+step, row[p+1]+step)
			least = min(least, row[p+1])
		}
		if least >= limit {
			return limit
		}
	}
	return min(limit, row[len(pattern)])
}

func one(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
