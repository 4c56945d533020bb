// Package labels reads the names of a model as families and indices, and writes
// them for people: c_e_power_balance(_400__2011_01_01_00_00_00)_ becomes
// power_balance[400,2011-01-01 00:00].
//
// The index of a family is learnt from all the names together, since one name
// cannot tell an underscore that parts two values from one inside a value.
// Every string that the package returns for showing is free of control characters.
package labels

import (
	"slices"
	"strings"
	"sync"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// Labels holds what the names of a model say. It also serves any model with the
// same rows, columns and sets, such as one whose numbers were edited, and is safe
// for concurrent use. Callers must not change what it returns.
type Labels struct {
	kinds [kinds]catalogue
	by    writer
	// all returns every label, by kind and index.
	all func() [kinds][]string
}

const kinds = int(model.KindSet) + 1

// catalogue holds the rows, the columns or the sets.
type catalogue struct {
	// names are the file's names, or the user's own where a table gives them.
	names    []string
	families []*Family
	// family and place give each one's family, and its place among the Members.
	family []*Family
	place  []int32
	// marks tell apart those that would otherwise have the same label.
	marks map[int]string
}

// Family is the rows, columns or sets that one formula or declaration made.
type Family struct {
	// Name is unique among the families of its kind.
	Name string
	Kind model.Kind
	// Members lists the indices of its rows, columns or sets, rising.
	Members []int
	// Dimensions is the same for every member, and empty if there is no index.
	Dimensions []*Dimension
	// Numbered says that the index is a mere count, as in R17, so that the
	// members may have nothing in common.
	Numbered bool
	// Shape, such as "equalities of 3 terms", is set if the names say nothing
	// and the members were grouped by their structure.
	Shape string

	nameless bool
	notation notation
	// positions holds the index of each member in turn.
	positions []int32
}

// New learns the families of m.
func New(m *model.Model) *Labels { return learn(m, namesOf(m)) }

func namesOf(m *model.Model) (names [kinds][]string) {
	for kind, count := range [kinds]int{model.KindRow: len(m.Rows), model.KindColumn: len(m.Columns), model.KindSet: len(m.Sets)} {
		names[kind] = lists.Of(count, func(index int) string { return m.NameOf(model.Member{Kind: model.Kind(kind), Index: index}) })
	}
	return names
}

// Families lists the families of one kind, in the order of their first members.
func (l *Labels) Families(kind model.Kind) []*Family { return l.kinds[kind].families }

// Family returns the family of the member's row, column or set.
func (l *Labels) Family(k model.Member) *Family { return l.kinds[k.Kind].family[k.Index] }

// Name returns the exact name, or the user's own if a table gave one.
// It may hold control characters.
func (l *Labels) Name(k model.Member) string { return l.kinds[k.Kind].names[k.Index] }

// Key is what [KeysOf] gives for the member's name, or for the user's own name for it.
func (l *Labels) Key(k model.Member) string { return l.by.key(l.Name(k)) }

// Index returns, for each dimension of the member's family, the position of the
// member's value among the dimension's Values. It does not allocate.
func (l *Labels) Index(k model.Member) []int32 {
	return l.Family(k).index(int(l.kinds[k.Kind].place[k.Index]))
}

func (f *Family) index(place int) []int32 {
	arity := len(f.Dimensions)
	return f.positions[place*arity : (place+1)*arity : (place+1)*arity]
}

// Values returns the member's index as text, one value for each dimension.
func (l *Labels) Values(k model.Member) []string {
	f := l.Family(k)
	values := make([]string, len(f.Dimensions))
	for at, position := range l.Index(k) {
		values[at] = f.Dimensions[at].Values[position]
	}
	return values
}

// Label returns the name of the member's row, column or set without the writer's
// wrapping. No two of one kind have the same label.
func (l *Labels) Label(k model.Member) string {
	return l.unmarked(k) + l.kinds[k.Kind].marks[k.Index]
}

func (l *Labels) unmarked(k model.Member) string {
	if f := l.Family(k); f.notation.bracketed {
		return f.Write(l.Values(k))
	}
	name := l.by.unwrap(l.Name(k))
	if strings.Trim(name, digits) == "" { // it would pass for a number
		return `"` + name + `"`
	}
	return text.Printable(name)
}

// Write writes the family's name with any texts in the places of its index, as
// in soc[s,t−1]. Empty texts are left out.
func (f *Family) Write(index []string) string {
	n := f.notation
	var out strings.Builder
	out.Grow(len(n.before) + len(n.after) + 12*len(index))
	out.WriteString(n.before)
	written := false
	for _, value := range index {
		if value == "" {
			continue
		}
		if written {
			out.WriteString(n.between)
		}
		out.WriteString(value)
		written = true
	}
	if !written {
		return f.Name
	}
	out.WriteString(n.after)
	return out.String()
}

// TimeDimension returns the place of the dimension that most likely counts time:
// dates, or else ranges, or else the numbers with most values. It is -1 if there is none.
func (f *Family) TimeDimension() int {
	rank := [...]int{Number: 1, Range: 2, Time: 3}
	best := -1
	for at, d := range f.Dimensions {
		switch {
		case d.Kind == Plain || f.Numbered:
		case best < 0, rank[d.Kind] > rank[f.Dimensions[best].Kind]:
			best = at
		case d.Kind == f.Dimensions[best].Kind && len(d.Values) > len(f.Dimensions[best].Values):
			best = at
		}
	}
	return best
}

// Nameless reports whether the rows have names that say nothing, such as c123.
func (l *Labels) Nameless() bool {
	return slices.ContainsFunc(l.Families(model.KindRow), func(f *Family) bool { return f.nameless })
}

func learn(m *model.Model, names [kinds][]string) *Labels {
	l := &Labels{by: writerOf(m, names[model.KindRow])}
	var drafts []*draft
	for kind := range l.kinds {
		drafts = append(drafts, sortIntoFamilies(m, model.Kind(kind), names[kind], l.by)...)
		l.kinds[kind] = catalogue{names: names[kind], family: make([]*Family, len(names[kind])), place: make([]int32, len(names[kind]))}
	}
	learnIndices(drafts)
	for _, d := range drafts {
		f := d.finish()
		c := &l.kinds[f.Kind]
		c.families = append(c.families, f)
		for place, index := range f.Members {
			c.family[index], c.place[index] = f, int32(place)
		}
	}
	for kind := range l.kinds {
		l.markTwins(model.Kind(kind))
	}
	l.all = sync.OnceValue(func() (all [kinds][]string) {
		for kind := range all {
			all[kind] = lists.Of(len(names[kind]), func(index int) string { return l.Label(model.Member{Kind: model.Kind(kind), Index: index}) })
		}
		return all
	})
	return l
}
