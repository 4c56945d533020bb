package cause

import (
	"cmp"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"

	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/member"
)

// Aspect says what differs between two versions of a row, column or set.
type Aspect string

// The aspects.
const (
	Added   Aspect = "added"
	Removed Aspect = "removed"
	Bounds  Aspect = "bounds"
	Terms   Aspect = "terms"
	Cost    Aspect = "cost"
	// Integrality is also a semi-continuous threshold.
	Integrality Aspect = "integrality"
	// Form is all that is not linear in a row, or the content of a set.
	Form Aspect = "form"
)

// Difference is what changed from one version of a model to the next.
type Difference struct {
	Old, New *model.Model
	// OldLabels is nil unless something was removed.
	OldLabels, NewLabels *labels.Labels
	// Groups has the largest changes first.
	Groups []Group
	// Sense says that the objective changed its sense, and Objective that its offset or nonlinear part changed.
	Sense, Objective bool
	// Reordered says that what both versions have is in another order, and
	// Renumbered that names which are mere numbers were matched by structure.
	Reordered, Renumbered bool

	matching *matching
}

// Group is changes of one aspect, and of about one size, to one family.
type Group struct {
	Aspect Aspect
	// Family, and the members of the changes, are those of the old version if they
	// were removed and otherwise of the new. For terms, Columns holds their columns.
	Family, Columns *labels.Family
	Changes         []Revision

	manner manner
}

// weight orders groups: first the changes that no factor describes, then the large factors, and last the slight ones, which weigh 0.
func (g *Group) weight() int {
	if g.Aspect == Bounds || g.Aspect == Terms || g.Aspect == Cost {
		return g.manner.size()
	}
	return appeared.size()
}

// Revision is the change to one row, column or set.
type Revision struct {
	Member model.Member
	// Undo gives the new version the old numbers. Where that is not possible, as for
	// the form of a row, it withdraws the member. It is empty if the change only loosens what is not a number.
	Undo []Edit
}

// Empty reports whether the two versions are the same model, in whatever order.
func (d *Difference) Empty() bool { return len(d.Groups) == 0 && !d.Sense && !d.Objective }

// Compare returns the difference of two versions. The labels, which may be nil, are those of the new one.
func Compare(old, now *model.Model, l *labels.Labels) *Difference {
	if l == nil {
		l = labels.New(now)
	}
	d := compare(matchByName(old, now, func(model.Member) bool { return true }), l)
	stems := map[string]bool{}
	for _, f := range slices.Concat(l.Families(model.KindRow), l.Families(model.KindColumn)) {
		if f.Numbered {
			stems[stemOf(now, memberOf(f, f.Members[0]))] = true
		}
	}
	if len(stems) > 0 && slices.ContainsFunc(d.Groups, func(g Group) bool { return g.Aspect != Bounds && g.Aspect != Cost }) {
		t := matchByName(old, now, func(k model.Member) bool { return k.Kind == model.KindSet || !l.Family(k).Numbered })
		t.matchByStructure(func(version int, k model.Member) bool { return stems[stemOf(t.models[version], k)] })
		if other := compare(t, l); other.size() < d.size() {
			d, other.Renumbered = other, true
		}
	}
	d.groupRemoved()
	slices.SortStableFunc(d.Groups, func(a, b Group) int { return cmp.Compare(b.weight(), a.weight()) })
	return d
}

// stemOf returns a name's kind and what stands before its number.
func stemOf(m *model.Model, k model.Member) string {
	return k.Kind.String() + strings.TrimRight(labels.Key(m.NameOf(k)), "0123456789_")
}

// size counts the numbers that differ.
func (d *Difference) size() (size int) {
	for _, g := range d.Groups {
		for _, c := range g.Changes {
			size += max(1, len(c.Undo))
		}
	}
	for version, m := range d.matching.models {
		for i := range d.matching.single(version, model.KindRow) {
			size += len(m.Rows[i].Terms) + 1
		}
		for range d.matching.single(version, model.KindColumn) {
			size++
		}
	}
	return size
}

// manner is the rough size of a change: 2 log₁₀ of its factor, rounded, or one of the constants below.
type manner int

const (
	slight manner = 0
	// The rest are beyond any factor.
	negated manner = 1000 + iota
	vanished
	appeared
)

func mannerOf(old, now float64) manner {
	switch {
	case old == now:
		return slight
	case !ordinary(now):
		return vanished
	case !ordinary(old):
		return appeared
	case old*now < 0:
		return negated
	default:
		return manner(math.Round(2 * math.Log10(now/old)))
	}
}

func (a manner) size() int { return max(int(a), -int(a)) }

// comparer sorts changes into groups.
type comparer struct {
	*Difference
	at map[groupKey]int
}

type groupKey struct {
	aspect          Aspect
	family, columns *labels.Family
	manner          manner
}

func compare(t *matching, l *labels.Labels) *Difference {
	old, now := t.models[earlier], t.models[later]
	c := comparer{&Difference{Old: old, New: now, NewLabels: l, matching: t, Sense: old.Maximize != now.Maximize}, map[groupKey]int{}}
	c.Objective = old.Offset != now.Offset || !c.sameForm(&model.Row{Quad: old.Quad, Expr: old.Expr}, &model.Row{Quad: now.Quad, Expr: now.Expr})
	for kind, compareOne := range [...]func(old, now int){model.KindRow: c.row, model.KindColumn: c.column, model.KindSet: c.set} {
		last := unmatched
		for index, twin := range t.twin[later][kind] {
			if k := (model.Member{Kind: model.Kind(kind), Index: index}); twin == unmatched {
				c.note(groupKey{aspect: Added}, k, withdrawal(now, k)...)
			} else {
				compareOne(twin, index)
				c.Reordered, last = c.Reordered || twin < last, twin
			}
		}
	}
	return c.Difference
}

// withdrawal returns the edits that leave a model as if it lacked a row, column or set.
func withdrawal(m *model.Model, k model.Member) []Edit {
	switch k.Kind {
	case model.KindRow:
		return []Edit{boundsEdit(k, -model.Inf, model.Inf)}
	case model.KindColumn:
		if lower, upper := boundsOf(m, k); lower <= 0 && 0 <= upper {
			return nil
		}
		return []Edit{boundsEdit(k, 0, 0)}
	default:
		return []Edit{{Op: Drop, Member: model.SetMember(k.Index)}}
	}
}

func (c *comparer) note(key groupKey, k model.Member, undo ...Edit) {
	if key.family == nil {
		key.family = c.NewLabels.Family(k)
	}
	g := &c.Groups[remember(c.at, key, func() int {
		c.Groups = append(c.Groups, Group{Aspect: key.aspect, Family: key.family, Columns: key.columns, manner: key.manner})
		return len(c.Groups) - 1
	})]
	g.Changes = append(g.Changes, Revision{k, undo})
}

func (c *comparer) bounds(old, now model.Member) {
	wasLower, wasUpper := boundsOf(c.Old, old)
	if lower, upper := boundsOf(c.New, now); lower != wasLower || upper != wasUpper {
		both := []manner{mannerOf(wasLower, lower), mannerOf(wasUpper, upper)}
		larger := slices.MaxFunc(both, func(a, b manner) int { return a.size() - b.size() })
		c.note(groupKey{aspect: Bounds, manner: larger}, now, boundsEdit(now, wasLower, wasUpper))
	}
}

func (c *comparer) column(old, now int) {
	was, is, k := &c.Old.Columns[old], &c.New.Columns[now], columnAt(now)
	c.bounds(columnAt(old), k)
	if was.Cost != is.Cost {
		c.note(groupKey{aspect: Cost, manner: mannerOf(was.Cost, is.Cost)}, k, costEdit(now, was.Cost))
	}
	if was.Integer == is.Integer && was.Threshold == is.Threshold {
		return
	}
	var undo []Edit
	if is.Integer && !was.Integer {
		undo = append(undo, Edit{Op: Drop, Member: member.On(k, model.Integer)})
	}
	if math.Abs(is.Threshold) > math.Abs(was.Threshold) {
		undo = append(undo, Edit{Op: Drop, Member: member.On(k, model.Semicontinuous)})
	}
	c.note(groupKey{aspect: Integrality}, k, undo...)
}

func (c *comparer) set(old, now int) {
	was, is := &c.Old.Sets[old], &c.New.Sets[now]
	if was.Order != is.Order || !slices.EqualFunc(was.Terms, is.Terms, func(a, b model.Term) bool { return c.newColumn(a.Col) == b.Col }) {
		c.note(groupKey{aspect: Form}, model.SetMember(now), withdrawal(c.New, model.SetMember(now))...)
	}
}

// newColumn gives an old column its new index, or one beyond the new model if it was removed.
func (d *Difference) newColumn(old int) int {
	if twin := d.matching.twin[earlier][model.KindColumn][old]; twin != unmatched {
		return twin
	}
	return len(d.New.Columns) + old
}

func (c *comparer) row(old, now int) {
	was, is, k := &c.Old.Rows[old], &c.New.Rows[now], rowAt(now)
	if !c.sameForm(was, is) {
		c.note(groupKey{aspect: Form}, k, withdrawal(c.New, k)...)
		return
	}
	c.bounds(rowAt(old), k)
	if slices.EqualFunc(was.Terms, is.Terms, func(a, b model.Term) bool { return c.newColumn(a.Col) == b.Col && a.Coef == b.Coef }) {
		return
	}
	// The terms of a column that came or went are part of that change.
	coefs := map[int][2]float64{}
	for _, t := range was.Terms {
		if j := c.newColumn(t.Col); j < len(c.New.Columns) {
			coefs[j] = [2]float64{earlier: t.Coef}
		}
	}
	for _, t := range is.Terms {
		if c.matching.twin[later][model.KindColumn][t.Col] != unmatched {
			coefs[t.Col] = [2]float64{coefs[t.Col][earlier], t.Coef}
		}
	}
	var keys []groupKey
	undo := map[groupKey][]Edit{}
	for _, j := range slices.Sorted(maps.Keys(coefs)) {
		if both := coefs[j]; both[earlier] != both[later] {
			// A term that moved both vanishes and appears, and is one change.
			key := groupKey{aspect: Terms, columns: c.NewLabels.Family(columnAt(j)), manner: min(mannerOf(both[earlier], both[later]), vanished)}
			if undo[key] == nil {
				keys = append(keys, key)
			}
			undo[key] = append(undo[key], termEdit(now, j, both[earlier]))
		}
	}
	for _, key := range keys {
		c.note(key, k, undo[key]...)
	}
}

// sameForm reports whether an old row and a new one agree in all that is not linear.
func (d *Difference) sameForm(was, is *model.Row) bool {
	if was.Linear() && is.Linear() {
		return true
	}
	products := func(terms []model.QuadTerm) map[[2]int]float64 {
		sums := map[[2]int]float64{}
		for _, q := range terms {
			sums[[2]int{min(q.I, q.J), max(q.I, q.J)}] += q.Coef
		}
		return sums
	}
	moved := was.Renumbered(d.newColumn)
	return maps.Equal(products(moved.Quad), products(is.Quad)) &&
		reflect.DeepEqual(moved.When, is.When) && reflect.DeepEqual(moved.General, is.General) && reflect.DeepEqual(moved.Expr, is.Expr)
}

// groupRemoved adds what only the old version has.
func (d *Difference) groupRemoved() {
	c := comparer{d, map[groupKey]int{}}
	for kind := model.KindRow; kind <= model.KindSet; kind++ {
		for index := range d.matching.single(earlier, kind) {
			if d.OldLabels == nil {
				d.OldLabels = labels.New(d.Old)
			}
			k := model.Member{Kind: kind, Index: index}
			c.note(groupKey{aspect: Removed, family: d.OldLabels.Family(k)}, k)
		}
	}
}
