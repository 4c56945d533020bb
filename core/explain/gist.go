package explain

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
)

// gist writes a row in about a line: term by term, or else with one sum for each family and sign.
func (w *Wording) gist(names writer, k model.Member, demand string) string {
	row := &w.model.Rows[k.Index]
	if row.Class() != model.ClassLinear && row.Class() != model.ClassIndicator {
		return names.constraint(row, names.expression(row, mostNamed), demand)
	}
	if len(row.Terms) <= mostSpelledOut {
		if whole := names.expression(&model.Row{Terms: plusFirst(row.Terms)}, 0); len(whole) <= longestInline || len(row.Terms) <= 2 {
			return names.constraint(row, whole, demand)
		}
	}
	return names.constraint(row, writeBlocks(w.blocks([]model.Member{k}, true), func(b *block) string {
		if label := names.column(b.first.Col); b.terms == 1 && (len(label) <= longestWhole || b.family.Numbered) {
			return label
		}
		return b.name()
	}), demand)
}

// gistOfMany writes the commonest form of some linear rows of one family, by the
// families of their columns. The note says if other forms are among them.
func (w *Wording) gistOfMany(members []model.Member) (terms, note string) {
	const mostCompared = 200
	members = members[:min(len(members), mostCompared)]
	// A lag that few rows have is a chance neighbour in a dimension that is not time.
	lagged := 2*lists.Count(members, func(k model.Member) bool {
		return slices.ContainsFunc(w.blocks([]model.Member{k}, true), func(b *block) bool { return b.step != "" })
	}) > len(members)
	alike := commonest(members, func(k model.Member) string {
		form := lists.Map(w.blocks([]model.Member{k}, lagged), func(b *block) string { return choose(b.first.Coef < 0, "-", "+") + b.name() })
		return strings.Join(slices.Compact(slices.Sorted(slices.Values(form))), "\x00")
	})
	if len(alike) < len(members) {
		note = choose(2*len(alike) > len(members), "most", "some") + " of this form"
	}
	return writeBlocks(w.blocks(alike, lagged), (*block).name), note
}

// commonest returns the largest class of the items that have one form, and of equal classes the first to be complete.
func commonest[T any](items []T, formOf func(T) string) (largest []T) {
	classes := map[string][]T{}
	for _, item := range items {
		form := formOf(item)
		if classes[form] = append(classes[form], item); len(classes[form]) > len(largest) {
			largest = classes[form]
		}
	}
	return largest
}

// bySign orders terms with a plus before those with a minus.
func bySign(a, b model.Term) int {
	return cmp.Compare(math.Copysign(1, b.Coef), math.Copysign(1, a.Coef))
}

func plusFirst(terms []model.Term) []model.Term {
	return slices.SortedStableFunc(slices.Values(terms), bySign)
}

// block is the terms that have one family of columns and one sign.
type block struct {
	family *labels.Family
	first  model.Term
	// terms is the most that any one row has.
	terms int
	// varies says that their coefficients differ.
	varies bool
	// step is "t-1" or "t+1" if the terms lie a step in time from their rows.
	step string
}

func (b *block) name() string { return b.family.Write([]string{b.step}) }

// step returns "t-1" or "t+1" if a column's time is next to a row's, and otherwise nothing.
func (w *Wording) step(row, column model.Member) string {
	rows, columns := w.labels.Family(row), w.labels.Family(column)
	from, to := rows.TimeDimension(), columns.TimeDimension()
	if from < 0 || to < 0 {
		return ""
	}
	now, times := rows.Dimensions[from].Values[w.labels.Index(row)[from]], columns.Dimensions[to].Values
	switch at := int(w.labels.Index(column)[to]); {
	case at+1 < len(times) && times[at+1] == now:
		return "t-1"
	case at > 0 && times[at-1] == now:
		return "t+1"
	default:
		return ""
	}
}

// blocks gathers the terms of some rows, those with a plus first. If lagged, terms a step
// from their row stand apart. In a single row, columns that are only numbered each stand alone.
func (w *Wording) blocks(rows []model.Member, lagged bool) (blocks []*block) {
	type key struct {
		signedFamily
		step string
	}
	byKey := map[key]*block{}
	for _, k := range rows {
		counts := map[*block]int{}
		terms, uses := w.model.Rows[k.Index].Terms, map[*labels.Family]int{}
		for _, t := range terms {
			uses[w.labels.Family(model.ColumnMember(t.Col, model.Lower))]++
		}
		for _, t := range terms {
			column := model.ColumnMember(t.Col, model.Lower)
			id := key{signedFamily: signedFamily{w.labels.Family(column), t.Coef < 0}}
			if lagged && uses[id.columns] <= 2 { // more are a sum over time
				id.step = w.step(k, column)
			}
			b := byKey[id]
			if b == nil || id.columns.Numbered && len(rows) == 1 {
				b = &block{family: id.columns, first: t, step: id.step}
				byKey[id], blocks = b, append(blocks, b)
			}
			counts[b]++
			b.terms, b.varies = max(b.terms, counts[b]), b.varies || t.Coef != b.first.Coef
		}
	}
	slices.SortStableFunc(blocks, func(a, b *block) int { return bySign(a.first, b.first) })
	return blocks
}

// writeBlocks writes as many blocks as a line holds, and counts the terms of the rest.
func writeBlocks(blocks []*block, nameOf func(*block) string) string {
	var out sum
	more, written := 0, map[string]bool{}
	for at, b := range blocks {
		coef, name := b.first.Coef, nameOf(b)
		if written[name] { // other columns of the same family
			name += "′"
		}
		written[name] = true
		if b.varies {
			coef, name = math.Copysign(1, coef), "c·"+name
		}
		if b.terms > 1 {
			name = "Σ " + name
		}
		if more > 0 || at > 1 && at < len(blocks)-1 && out.Len()+len(name) > longestInline {
			more += b.terms
			continue
		}
		out.add(coef, name)
	}
	return out.close(more)
}
