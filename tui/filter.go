package tui

import (
	"regexp"
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/core/workspace"
	"infeas/internal/member"
	"infeas/views"
)

// filter is what the user typed after the slash. Every word of it must hold:
// part of a label in any case, with * for any text; row: or col:; or a state
// such as is:moved. Exact names are searched only for a word that no label has.
type filter struct {
	text  string
	tests []test
}

// filtered is a list that a filter narrows.
type filtered interface {
	currentFilter() filter
	setFilter(filter)
}

// test keeps the catalogue numbers that pass it, in place.
type test func(s scene, ids []int32) []int32

const filterHint = "part of a name, *, row:, col:, is:moved, is:conflict, is:edited"

var states = []struct {
	name  string
	holds func(s scene, owner model.Member) bool
}{
	{"moved", func(s scene, owner model.Member) bool { return s.facts.Marks.Of(owner)&views.IsMoved != 0 }},
	{"conflict", func(s scene, owner model.Member) bool { return s.facts.Marks.Of(owner)&views.InConflict != 0 }},
	{"ray", func(s scene, owner model.Member) bool { return s.facts.Marks.Of(owner)&views.InRay != 0 }},
	{"edited", func(s scene, owner model.Member) bool {
		return s.facts.Marks.Of(owner)&views.WhatIf != 0 ||
			s.anyBound(owner, func(k model.Member) bool {
				return s.facts.Work.Weight(k) != 1 || s.facts.Work.Cap(k) < model.Inf || s.facts.Work.Typed(k, workspace.Priority) != "0"
			})
	}},
	{"protected", func(s scene, owner model.Member) bool {
		return s.anyBound(owner, func(k model.Member) bool { return s.facts.Work.Weight(k) < 0 })
	}},
}

// anyBound reports whether a bound of owner that could move passes the test.
func (s scene) anyBound(owner model.Member, test func(model.Member) bool) bool {
	passes := func(k model.Member) bool { return s.facts.Work.Model().Relaxable(k) && test(k) }
	return owner.Kind != model.KindSet && (passes(member.On(owner, model.Lower)) || passes(member.On(owner, model.Upper)))
}

func parseFilter(text string) filter {
	f := filter{text: strings.TrimSpace(text)}
	for word := range strings.FieldsSeq(strings.ToLower(text)) {
		if test := stateTest(word); test != nil {
			f.tests = append(f.tests, test)
			continue
		}
		for kind, prefix := range kindPrefixes {
			if rest, ok := strings.CutPrefix(word, prefix); ok {
				word = rest
				f.tests = append(f.tests, ownerTest(func(_ scene, owner model.Member) bool { return owner.Kind == model.Kind(kind) }))
			}
		}
		f.tests = append(f.tests, textTest(strings.Split(word, "*")))
	}
	return f
}

func ownerTest(holds func(scene, model.Member) bool) test {
	return func(s scene, ids []int32) []int32 {
		return slices.DeleteFunc(ids, func(id int32) bool { return !holds(s, s.catalogue.owner(id)) })
	}
}

func textTest(pieces []string) test {
	return func(s scene, ids []int32) []int32 {
		if kept := s.catalogue.searchLabels.keep(ids, pieces); len(kept) > 0 {
			return kept
		}
		return s.catalogue.searchNames.keep(ids, pieces)
	}
}

// stateTest returns the test for a word such as is:moved, or its start, or else nil.
func stateTest(word string) test {
	if start, ok := strings.CutPrefix(word, "is:"); ok {
		for _, state := range states {
			if strings.HasPrefix(state.name, start) {
				return ownerTest(state.holds)
			}
		}
	}
	return nil
}

// glob is the filter's words as the pattern of a selector, which may match more or less than the filter does.
func (f filter) glob() string {
	words := strings.Fields(f.text)
	for at := range words {
		for _, prefix := range kindPrefixes {
			words[at] = strings.TrimPrefix(words[at], prefix)
		}
	}
	return starRun.ReplaceAllString("*"+strings.Join(words, "*")+"*", "*")
}

var starRun = regexp.MustCompile(`\*+`)

func (f filter) active() bool { return len(f.tests) > 0 }

// narrow keeps the catalogue numbers that the filter shows, in place.
func (f filter) narrow(s scene, ids []int32) []int32 {
	for _, keep := range f.tests {
		ids = keep(s, ids)
	}
	return ids
}
