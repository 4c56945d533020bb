package cause

import (
	"math"
	"slices"

	"infeas/core/labels"
	"infeas/core/model"
)

// The two versions of a model.
const (
	earlier = iota
	later
)

const unmatched = -1

// matching pairs the rows, columns and sets of two versions of a model.
type matching struct {
	models [2]*model.Model
	// twin gives, by version, kind and index, the index in the other version.
	twin [2][model.KindSet + 1][]int
}

func countOf(m *model.Model, kind model.Kind) int {
	return [...]int{model.KindRow: len(m.Rows), model.KindColumn: len(m.Columns), model.KindSet: len(m.Sets)}[kind]
}

func (t *matching) pair(kind model.Kind, old, now int) {
	t.twin[earlier][kind][old], t.twin[later][kind][now] = now, old
}

// matchByName pairs the rows, columns and sets that pass and have the same name, less what writers add to it.
func matchByName(old, now *model.Model, passes func(model.Member) bool) *matching {
	t := &matching{models: [2]*model.Model{old, now}}
	exact := func(name string) string { return name }
	keys := [...][2]func(string) string{{exact, exact}, {earlier: labels.KeysOf(old), later: labels.KeysOf(now)}}
	for kind := model.KindRow; kind <= model.KindSet; kind++ {
		for version, m := range t.models {
			t.twin[version][kind] = slices.Repeat([]int{unmatched}, countOf(m, kind))
		}
		// Most keep their place, which saves the look-up.
		for index := range min(countOf(old, kind), countOf(now, kind)) {
			if k := (model.Member{Kind: kind, Index: index}); old.NameOf(k) == now.NameOf(k) && passes(k) {
				t.pair(kind, index, index)
			}
		}
		for _, nameKey := range keys {
			waiting := map[string][]int{}
			for index := range t.single(earlier, kind) {
				name := nameKey[earlier](old.NameOf(model.Member{Kind: kind, Index: index}))
				waiting[name] = append(waiting[name], index)
			}
			for index := range t.single(later, kind) {
				k := model.Member{Kind: kind, Index: index}
				if name := nameKey[later](now.NameOf(k)); len(waiting[name]) > 0 && passes(k) {
					t.pair(kind, waiting[name][0], index)
					waiting[name] = waiting[name][1:]
				}
			}
		}
	}
	return t
}

// single yields the indices in one version that have no twin yet.
func (t *matching) single(version int, kind model.Kind) func(yield func(int) bool) {
	return func(yield func(int) bool) {
		for index, twin := range t.twin[version][kind] {
			if twin == unmatched && !yield(index) {
				return
			}
		}
	}
}

// detail says how much of a row or column its signature holds.
type detail int

const (
	// byPartners is only the paired rows or columns that it meets.
	byPartners detail = iota
	// byShape adds the number of its terms and the sides that it has.
	byShape
	// byTerms adds its coefficients and its cost.
	byTerms
	// byNumbers adds its bounds.
	byNumbers
)

// matchByStructure pairs the rows and columns whose names are only numbers, which
// shift when one is added. It is colour refinement: those with a signature that
// is unique in both versions are paired, and become part of their neighbours'
// signatures. When that stalls, equal numbers of alike ones are paired in order.
func (t *matching) matchByStructure(eligible func(version int, k model.Member) bool) {
	const mostPasses = 60
	type rule struct {
		detail  detail
		inOrder bool
	}
	rules := []rule{{byNumbers, false}, {byTerms, false}, {byNumbers, true}, {byTerms, true}, {byPartners, false}, {byShape, true}}
	for pass, at := 0, 0; pass < mostPasses && at < len(rules); pass++ {
		paired := 0
		for _, kind := range [...]model.Kind{model.KindColumn, model.KindRow} {
			paired += t.pairAlike(kind, rules[at].detail, rules[at].inOrder, eligible)
		}
		// A long chain is followed one link a pass, so each rule has only its share of the passes.
		if paired == 0 || pass >= (at+1)*mostPasses/len(rules) {
			at++
		}
	}
}

func (t *matching) pairAlike(kind model.Kind, d detail, inOrder bool, eligible func(int, model.Member) bool) (paired int) {
	alike := map[key]*[2][]int{}
	for version := range t.models {
		signatures := t.signatures(version, kind, d)
		for index := range t.single(version, kind) {
			if signatures[index] != 0 && eligible(version, model.Member{Kind: kind, Index: index}) {
				both := remember(alike, signatures[index], func() *[2][]int { return new([2][]int) })
				both[version] = append(both[version], index)
			}
		}
	}
	for _, both := range alike {
		if count := len(both[earlier]); count == len(both[later]) && (count == 1 || inOrder) {
			for at := range count {
				t.pair(kind, both[earlier][at], both[later][at])
			}
			paired += count
		}
	}
	return paired
}

// signatures hashes each row or each column of one version.
func (t *matching) signatures(version int, kind model.Kind, d detail) []key {
	m := t.models[version]
	hash := func(v float64) key { return scramble(key(math.Float64bits(v + 0))) }
	signatures := make([]key, countOf(m, kind))
	for i := range m.Rows {
		for _, term := range m.Rows[i].Terms {
			ends := [...]int{model.KindRow: i, model.KindColumn: term.Col}
			partner := ends[model.KindColumn-kind]
			if twin := t.twin[version][model.KindColumn-kind][partner]; version == earlier || twin == unmatched {
				partner = twin
			}
			switch identity := scramble(key(partner - unmatched)); {
			case d >= byTerms:
				signatures[ends[kind]] += scramble(identity + hash(term.Coef))
			case d == byShape:
				signatures[ends[kind]] += identity + 1
			default:
				signatures[ends[kind]] += identity
			}
		}
	}
	for index := range signatures {
		lower, upper := boundsOf(m, model.Member{Kind: kind, Index: index})
		if d < byNumbers {
			lower, upper = indicator(lower > -model.Inf), indicator(upper < model.Inf)
		}
		if d >= byShape {
			signatures[index] += scramble(hash(lower)+1) + scramble(hash(upper)+2)
		}
		if d >= byTerms && kind == model.KindColumn {
			signatures[index] += hash(m.Columns[index].Cost)
		}
	}
	return signatures
}
