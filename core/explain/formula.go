package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/text"
)

// Formula is a family as its modeller may have written it.
type Formula struct {
	// Head is the family with letters for its index, and Body what most of its rows
	// or columns say: "storage[i,t]" and "soc[i,t] - soc[i,t-1] - 0.9 charge[i,t] = 0".
	// A star stands for a value that is not the row's own.
	Head, Body string
	// Legend gives the values of each letter: "t is 1..168", "b is 20 to 60".
	Legend []string
	// Exceptions say how some members differ, the fewest first. Name labels them,
	// Says tells the difference, and Note counts them.
	Exceptions []Line
}

// Formula returns the formula of the member's family. Its Body is empty if the
// family has one member, is a mere numbering, or is not linear.
func (w *Wording) Formula(k model.Member) Formula {
	f := w.labels.Family(k)
	return w.formulas.get(f, func() Formula {
		isCurved := func(i int) bool { return f.Kind == model.KindRow && !w.model.Rows[i].Linear() }
		if len(f.Members) == 1 || f.Numbered || f.Kind == model.KindSet || slices.ContainsFunc(f.Members, isCurved) {
			return Formula{}
		}
		return newGeneraliser(w, f).formula()
	})
}

// generaliser finds what the members of a family have in common.
type generaliser struct {
	*Wording
	family *labels.Family
	// letters holds, for each dimension, its letter or else its only value.
	letters []string
	out     Formula
	// symbols are the letters that coefficients may still take.
	symbols []string
}

func newGeneraliser(w *Wording, f *labels.Family) *generaliser {
	g := &generaliser{Wording: w, family: f, symbols: strings.Split("a c d e f g h", " ")}
	free, time := strings.Split("i j k l m n p q r s", " "), f.TimeDimension()
	for at, d := range f.Dimensions {
		letter := "t"
		switch {
		case len(d.Values) == 1:
			g.letters = append(g.letters, d.Values[0])
			continue
		case at != time:
			letter, free = free[0], append(free[1:], free[0]+"'")
		}
		positions := lists.Of(len(d.Values), func(position int) int32 { return int32(position) })
		g.letters, g.out.Legend = append(g.letters, letter), append(g.out.Legend, letter+" is "+d.Span(positions))
	}
	g.out.Head = f.Write(g.letters)
	return g
}

func (g *generaliser) member(index int) model.Member {
	return model.Member{Kind: g.family.Kind, Index: index}
}

func (g *generaliser) formula() Formula {
	left := g.out.Head
	if g.family.Kind == model.KindRow {
		left = g.terms()
	}
	g.out.Body = g.bounds(left)
	slices.SortStableFunc(g.out.Exceptions, func(a, b Line) int { return len(a.Members) - len(b.Members) })
	return g.out
}

// except records a difference that some of the family have.
func (g *generaliser) except(indices []int, says string) {
	if len(indices) == 0 {
		return
	}
	members := make([]model.Member, len(indices))
	for at, index := range indices {
		if members[at] = g.member(index); !g.model.Has(members[at]) {
			members[at].Side = model.Upper
		}
	}
	g.out.Exceptions = append(g.out.Exceptions, Line{
		Name: g.spanOf(g.labels.Scope(nil), members, false), Says: says, Note: text.Counted(len(indices), g.family.Kind.String()), Members: members,
	})
}

// datum is a number, and the row or column that has it.
type datum struct {
	index int
	value float64
}

// usual returns the value that nearly all the data have, and records the others as exceptions.
func (g *generaliser) usual(data []datum, differs func(values string) string) (value float64, found bool) {
	counts := map[float64]int{}
	for _, d := range data {
		if counts[d.value]++; counts[d.value] > counts[value] {
			value = d.value
		}
	}
	if odd := len(data) - counts[value]; odd > 0 && !rare(odd, len(data)) {
		return 0, false
	}
	odd := lists.Keep(data, func(d datum) bool { return d.value != value })
	if indices := lists.Map(odd, func(d datum) int { return d.index }); len(odd) > 0 {
		g.except(slices.Compact(indices), differs(rangeOf(odd)))
	}
	return value, true
}

func rangeOf(data []datum) string {
	byValue := func(a, b datum) int { return cmp.Compare(a.value, b.value) }
	return text.Range(slices.MinFunc(data, byValue).value, slices.MaxFunc(data, byValue).value)
}

// bounds puts the commonest sense, and its numbers, around the left side.
func (g *generaliser) bounds(left string) string {
	senseAt := func(index int) string {
		k := g.member(index)
		if key := g.labels.Key(k); strings.HasSuffix(key, ".lb") || strings.HasSuffix(key, ".ub") { // Pyomo's two rows for one range
			return ranged
		}
		return senseOf(g.model.Bound(k), g.model.Bound(member.Opposite(k)))
	}
	alike := commonest(g.family.Members, senseAt)
	usual := senseAt(alike[0])
	for _, sense := range []string{"=", "≤", "≥", ranged, unbounded} {
		if sense != usual && len(alike) < len(g.family.Members) {
			g.except(lists.Keep(g.family.Members, func(index int) bool { return senseAt(index) == sense }), "is "+sense)
		}
	}
	bound := func(side model.Side, symbol string) string {
		var data []datum
		for _, index := range alike {
			if k := (model.Member{Kind: g.family.Kind, Side: side, Index: index}); g.model.Has(k) {
				data = append(data, datum{index, g.model.Bound(k)})
			}
		}
		if len(data) == 0 {
			return text.Number(-tightness(side, model.Inf))
		}
		if value, found := g.usual(data, func(values string) string { return "has the bound " + values }); found {
			return text.Number(value)
		}
		g.out.Legend = append(g.out.Legend, symbol+" is "+rangeOf(data))
		return symbol
	}
	switch usual {
	case unbounded:
		return left + " " + unbounded
	case ranged:
		return bound(model.Lower, "low") + " ≤ " + left + " ≤ " + bound(model.Upper, "high")
	case "≤":
		return left + " ≤ " + bound(model.Upper, "b")
	default:
		return left + " " + usual + " " + bound(model.Lower, "b")
	}
}

const ranged, unbounded = "bounded on both sides", "free"

func senseOf(low, high float64) string {
	switch lower, upper := low > -model.Inf, high < model.Inf; {
	case low == high:
		return "="
	case lower && upper:
		return ranged
	case lower:
		return "≥"
	case upper:
		return "≤"
	default:
		return unbounded
	}
}

// termKind is the terms of a family's rows that have one family of columns, one sign and one relative index.
type termKind struct {
	columns *labels.Family
	// index has the letter of each dimension that follows the row. In any other
	// it has the value that all the terms have, or a star.
	index []string
	free  []int
	sign  float64
	// sizes holds each coefficient's size, and rows each row that has any.
	sizes []datum
	rows  []int
}

func (kind *termKind) isIn(row int) bool {
	_, found := slices.BinarySearch(kind.rows, row)
	return found
}

// terms writes the commonest form of the rows, and records what others have or lack as exceptions.
func (g *generaliser) terms() string {
	kinds, forms := g.termKinds(), map[int][]byte{}
	for at, kind := range kinds {
		for _, i := range kind.rows {
			forms[i] = fmt.Append(forms[i], at, " ")
		}
	}
	typical := commonest(g.family.Members, func(i int) string { return string(forms[i]) })[0]
	var out sum
	for _, kind := range kinds {
		name := kind.columns.Write(kind.index)
		if len(kind.sizes) > len(kind.rows) {
			name = "Σ " + name
		}
		if !kind.isIn(typical) {
			g.except(kind.rows, "has "+choose(kind.sign > 0, "+ ", "- ")+name)
			continue
		}
		g.except(slices.DeleteFunc(slices.Clone(g.family.Members), kind.isIn), "lacks "+choose(kind.sign > 0, "+ ", "- ")+name)
		size, found := g.usual(kind.sizes, func(values string) string { return fmt.Sprintf("has %s for the factor of %s", values, name) })
		if !found {
			symbol := g.symbols[0]
			g.symbols, g.out.Legend = append(g.symbols[1:], symbol+"'"), append(g.out.Legend, symbol+" is "+rangeOf(kind.sizes))
			rest, summed := strings.CutPrefix(name, "Σ ")
			size, name = 1, choose(summed, "Σ ", "")+symbol+"·"+rest
		}
		out.add(kind.sign*size, name)
	}
	return out.close(0)
}

// termKinds sorts every term of the family, those with a plus first.
func (g *generaliser) termKinds() []*termKind {
	type key struct {
		signedFamily
		offsets [mostLinked]int8
	}
	var kinds []*termKind
	byKey, links := map[key]*termKind{}, g.links()
	for _, i := range g.family.Members {
		own := g.labels.Index(g.member(i))
		for _, t := range g.model.Rows[i].Terms {
			column := model.ColumnMember(t.Col, model.Lower)
			id := key{signedFamily: signedFamily{g.labels.Family(column), t.Coef < 0}}
			for at, l := range links[id.signedFamily] {
				id.offsets[at] = l.offset(own, g.labels.Index(column)[at])
			}
			kind := byKey[id]
			if kind == nil {
				kind = &termKind{columns: id.columns, sign: math.Copysign(1, t.Coef), index: g.labels.Values(column)}
				g.relate(kind, links[id.signedFamily], id.offsets)
				byKey[id], kinds = kind, append(kinds, kind)
			}
			for _, at := range kind.free {
				if kind.index[at] != id.columns.Dimensions[at].Values[g.labels.Index(column)[at]] {
					kind.index[at] = "*"
				}
			}
			if kind.sizes = append(kind.sizes, datum{i, math.Abs(t.Coef)}); len(kind.rows) == 0 || kind.rows[len(kind.rows)-1] != i {
				kind.rows = append(kind.rows, i)
			}
		}
	}
	slices.SortStableFunc(kinds, func(a, b *termKind) int { return cmp.Compare(b.sign, a.sign) })
	return kinds
}

// relate puts letters in a kind's index where it follows the row's.
func (g *generaliser) relate(kind *termKind, links []link, offsets [mostLinked]int8) {
	for at := range kind.index {
		switch {
		case at >= len(links) || offsets[at] == unrelated:
			kind.free = append(kind.free, at)
		case offsets[at] == 0:
			kind.index[at] = g.letters[links[at].from]
		default:
			kind.index[at] = fmt.Sprintf("%s%+d", g.letters[links[at].from], offsets[at])
		}
	}
}

// rare reports whether so few of so many stand out.
func rare(few, all int) bool {
	const fewestUsual = 3
	return all > fewestUsual && few <= max(1, all/20)
}
