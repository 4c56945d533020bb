package explain

import (
	"strings"

	"infeas/core/model"
)

// Families sorts the rows, columns and sets of a model by the family in their
// names. It also serves any model with the same names, such as one whose bounds
// were edited, and is safe for concurrent use.
type Families struct {
	model *model.Model
	// of holds, by kind and index, the family of each part.
	of [3][]*family
}

type family struct {
	name  string
	kind  model.Kind
	style style
	// arity is the length of the first member's index.
	arity int
	// words is the number of words in the name, if likeness to other families has shortened it.
	words int
	// members lists the indices of the family's rows, columns or sets.
	members []int
}

// NewFamilies finds the families of m.
func NewFamilies(m *model.Model) *Families {
	f := &Families{model: m}
	for kind, count := range [...]int{model.KindRow: len(m.Rows), model.KindColumn: len(m.Columns), model.KindSet: len(m.Sets)} {
		f.of[kind] = sortIntoFamilies(m, model.Kind(kind), count)
	}
	return f
}

func sortIntoFamilies(m *model.Model, kind model.Kind, count int) []*family {
	of := make([]*family, count)
	byName := map[string]*family{}
	var all []*family
	var p parts
	for index := range of {
		p = split(m.NameOf(model.Member{Kind: kind, Index: index}), 0, p.index[:0])
		if of[index] = byName[p.family]; of[index] == nil {
			of[index] = &family{name: p.family, kind: kind, style: p.style, arity: len(p.index)}
			byName[p.family], all = of[index], append(all, of[index])
		}
	}
	merged := mergeByWords(all, byName)
	for index, own := range of {
		if wider := merged[own]; wider != nil {
			of[index] = wider
		}
		of[index].members = append(of[index].members, index)
	}
	return of
}

// fewestAlike is how many names must differ in one word for it to count as an index.
const fewestAlike = 3

// mergeByWords finds indices that are words. demand_Paris, demand_Rome and
// demand_Oslo have the same form and differ after "demand", so they are one
// family, while ramp_up and ramp_down are too few to tell.
func mergeByWords(all []*family, byName map[string]*family) map[*family]*family {
	const mostWords = 8
	type form struct {
		start        string
		words, arity int
	}
	type variety struct {
		count   int
		next    string
		differs bool
	}
	varieties := map[form]variety{}
	eachStart := func(f *family, visit func(start form, words int, next string) (done bool)) {
		words := appendFields(nil, f.name, span{0, len(f.name)}, "_,")
		for n := 1; f.style == plain && n < min(len(words), mostWords); n++ {
			if visit(form{f.name[:words[n-1].to], len(words), f.arity}, n, words[n].of(f.name)) {
				return
			}
		}
	}
	for _, f := range all {
		eachStart(f, func(start form, _ int, next string) bool {
			v := varieties[start]
			varieties[start] = variety{count: v.count + 1, next: next, differs: v.differs || v.count > 0 && v.next != next}
			return false
		})
	}
	merged := map[*family]*family{}
	for _, f := range all {
		eachStart(f, func(start form, words int, _ string) bool {
			if v := varieties[start]; v.count < fewestAlike || !v.differs || isQualifier(start.start) {
				return false
			}
			if byName[start.start] == nil {
				byName[start.start] = &family{name: start.start, kind: f.kind}
			}
			merged[f] = byName[start.start]
			merged[f].words = words
			return true
		})
	}
	return merged
}

// isQualifier reports whether a word says what sort of limit a row is, and not
// what it limits: max_fat and max_salt have nothing in common.
func isQualifier(word string) bool {
	switch strings.ToLower(word) {
	case "min", "max", "minimum", "maximum", "total", "no", "c", "con", "eq":
		return true
	default:
		return false
	}
}

// Of returns the name of the member's family.
func (f *Families) Of(k model.Member) string { return f.familyOf(k).name }

func (f *Families) familyOf(k model.Member) *family { return f.of[k.Kind][k.Index] }

// index returns the member's name, and its index appended to buffer.
func (f *Families) index(k model.Member, buffer []span) (name string, index []span) {
	name = f.model.NameOf(k)
	return name, split(name, f.familyOf(k).words, buffer).index
}
