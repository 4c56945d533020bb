package labels

import (
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// draft is a family whose index is still being learnt.
type draft struct {
	Family
	style     style
	separator byte
	// indices holds the text of each member's index.
	indices []string
	// commas says that some name parts its values by commas or has a serial number.
	commas bool
	fields []*field
}

func (d *draft) add(member int, index string) {
	d.Members, d.indices = append(d.Members, member), append(d.indices, index)
}

// drafts finds or starts families by name, and keeps them in order.
type drafts struct {
	kind   model.Kind
	byName map[string]*draft
	list   []*draft
}

func (all *drafts) named(p parts) *draft {
	d := all.byName[p.family]
	if d == nil {
		d = &draft{Family: Family{Name: p.family, Kind: all.kind}, style: p.style, separator: p.separator}
		all.byName[p.family], all.list = d, append(all.list, d)
	} else if d.style < p.style && len(d.Members) == 1 && d.indices[0] == "" { // x, and then x[1]
		d.style = p.style
	}
	return d
}

func sortIntoFamilies(m *model.Model, kind model.Kind, names []string, by writer) []*draft {
	parsed := lists.Map(names, func(name string) parts { return parse(by.unwrap(text.Printable(name))) })
	findWordIndices(parsed, func(index int) string { return by.unwrap(text.Printable(names[index])) })
	all := drafts{kind: kind, byName: map[string]*draft{}}
	var d *draft
	for index, p := range parsed {
		if d == nil || d.Name != p.family || d.style != p.style {
			d = all.named(p)
		}
		d.add(index, p.index)
		d.commas = d.commas || p.style == rounded && (by.linopy || strings.Contains(p.index, ","))
	}
	var families []*draft
	for _, d := range all.list {
		d.chooseNotation(by)
		if d.nameless = d.isNumbering(len(names)); d.nameless && len(d.Members) >= fewestShaped {
			families = append(families, d.byStructure(m)...)
		} else {
			families = append(families, d)
		}
	}
	slices.SortFunc(families, func(a, b *draft) int { return a.Members[0] - b.Members[0] })
	return families
}

func (d *draft) chooseNotation(by writer) {
	separator := string(rune(d.separator))
	switch {
	case d.style == rounded && !by.pyomo: // Pyomo's modeller wrote square brackets
		d.notation = notation{before: d.Name + "(", between: ",", after: ")", bracketed: true}
	case d.style >= delimited:
		d.notation = notation{before: d.Name + "[", between: ",", after: "]", bracketed: true}
	case d.style == numbered:
		d.notation, d.Numbered = notation{before: d.Name, between: separator}, true
	case strings.HasPrefix(d.Name, anyStart+separator):
		d.notation = notation{between: separator, after: d.Name[len(anyStart):]}
	default:
		d.notation = notation{before: d.Name + separator, between: separator}
	}
}

const (
	// fewestAlike is how many names must differ in one word for it to count as an index.
	fewestAlike = 3
	// fewestEndingAlike is the same for names that share only their last word.
	fewestEndingAlike = 12
	// mostFamilyWords bounds the search for where the name of a family ends.
	mostFamilyWords = 8
	// anyStart stands for the index in the name of a family that shares an ending: *_c.
	anyStart = "*"
)

// findWordIndices finds indices that are words. demand_Paris, demand_Rome and
// demand_Oslo have the same form and differ after "demand", so they are one
// family, while ramp_up and ramp_down are too few to tell. Names that are then
// still alone are gathered by their last word, if many share it.
func findWordIndices(parsed []parts, nameOf func(index int) string) {
	starts := commonStarts(parsed)
	sizes := map[string]int{}
	for index := range parsed {
		p := &parsed[index]
		if p.style != worded {
			continue
		}
		if start, found := starts[p.family]; found {
			p.family, p.index = start, nameOf(index)[len(start)+1:]
		}
		sizes[p.family]++
	}
	endings, alone := map[string][]int{}, map[string]int{}
	for index, p := range parsed {
		if p.style != worded || sizes[p.family] >= fewestEndingAlike {
			continue
		}
		name := nameOf(index)
		if at := strings.LastIndexByte(name, p.separator); at > 0 && at < len(name)-1 && !strings.ContainsAny(name[at:], digits) {
			endings[name[at:]] = append(endings[name[at:]], index)
			if sizes[p.family] == 1 {
				alone[name[at:]]++
			}
		}
	}
	for ending, alike := range endings {
		if alone[ending] < fewestEndingAlike {
			continue
		}
		for _, index := range alike {
			parsed[index].family, parsed[index].index = anyStart+ending, strings.TrimSuffix(nameOf(index), ending)
		}
	}
}

// commonStarts maps the names of worded families to the first words that they share with others.
func commonStarts(parsed []parts) map[string]string {
	type form struct {
		start        string
		words, arity int
	}
	type variety struct {
		count   int
		next    string
		differs bool
	}
	var distinct []parts
	seen := map[string]bool{}
	for _, p := range parsed {
		if p.style == worded && !seen[p.family] {
			seen[p.family], distinct = true, append(distinct, p)
		}
	}
	eachStart := func(p parts, visit func(f form, next string)) {
		words, arity := wordsOf(nil, p.family, p.separator), len(wordsOf(nil, p.index, p.separator))
		for n := min(len(words), mostFamilyWords) - 1; n > 0; n-- {
			visit(form{p.family[:words[n-1].to], len(words), arity}, words[n].of(p.family))
		}
	}
	varieties := map[form]variety{}
	for _, p := range distinct {
		eachStart(p, func(f form, next string) {
			v := varieties[f]
			varieties[f] = variety{count: v.count + 1, next: next, differs: v.differs || v.count > 0 && v.next != next}
		})
	}
	starts, isStart := map[string]string{}, map[form]bool{}
	for _, p := range distinct {
		eachStart(p, func(f form, _ string) {
			if v := varieties[f]; v.count >= fewestAlike && v.differs && !isQualifier(f.start) {
				starts[p.family], isStart[form{start: f.start, arity: f.arity}] = f.start, true
			}
		})
	}
	for _, p := range distinct { // demand_New_York joins them, though it has a word more
		if _, found := starts[p.family]; !found {
			eachStart(p, func(f form, _ string) {
				if isStart[form{start: f.start, arity: f.arity}] {
					starts[p.family] = f.start
				}
			})
		}
	}
	return starts
}

// isQualifier reports whether a word says what sort of limit a row is, and not
// what it limits: max_fat and max_salt have nothing in common.
func isQualifier(word string) bool {
	return slices.Contains([]string{"min", "max", "minimum", "maximum", "total", "no", "c", "con", "eq"}, strings.ToLower(word))
}

// finish orders the values of each field, and returns the family.
func (d *draft) finish() *Family {
	f := d.Family
	var fields []*field
	for _, whole := range d.fields {
		fields = whole.appendLeaves(fields)
	}
	f.positions = make([]int32, len(f.Members)*len(fields))
	for at, field := range fields {
		dimension, positions := newDimension(field.values)
		f.Dimensions = append(f.Dimensions, dimension)
		for place, value := range field.of {
			f.positions[place*len(fields)+at] = positions[value]
		}
	}
	return &f
}
