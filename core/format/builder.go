package format

import (
	"cmp"
	"slices"
	"strconv"

	"infeas/core/model"
)

// mostReserved limits the entries that a list gets room for on a guess, before the lines are known to be sound.
const mostReserved = 1 << 22

// builder holds what the readers share while they make a model.
type builder struct {
	options  Options
	model    *model.Model
	columns  nameIndex
	warnings warningLog
	unusable badNumbers
	// declaresByUse says that any mention of a name makes it a column, as in LP.
	declaresByUse bool
	// foldsRanges says that a column may stand for a row's range; see foldRangeColumns.
	foldsRanges bool
	// semi marks the columns that the file declares semi-continuous.
	semi map[int]bool
	// inSet marks pairs of a set's number and a column in it.
	inSet map[[2]int]bool
	place []int32
}

func newBuilder(o Options) *builder {
	return &builder{options: o, model: &model.Model{}, semi: map[int]bool{}, inSet: map[[2]int]bool{}}
}

// column returns the index of the named column, which it adds if need be.
func (b *builder) column(name string) (j int, added bool) {
	j, added = b.columns.add(name)
	if added {
		b.model.Columns = append(withRoom(b.model.Columns),
			model.Column{Name: b.columns.names[j], Upper: model.Inf, DefaultLower: true})
	}
	return j, added
}

// withRoom doubles a full slice. Append adds only a quarter to a long one, and
// so copies a large model five times over.
func withRoom[T any](list []T) []T {
	if len(list) < cap(list) {
		return list
	}
	return append(make([]T, 0, max(64, 2*len(list))), list...)
}

// unsupported refuses a part of the file, or warns that it is left out.
func (b *builder) unsupported(line int, what string) *Error {
	if b.options.SkipUnsupported {
		b.warnings.add(line, "%s is not supported and was left out, so results are about a different model", what)
		return nil
	}
	return &Error{Line: line, Message: what + " is not supported", cause: ErrUnsupported}
}

// places returns a zero for each column, as scratch that the caller must clear again.
func (b *builder) places() []int32 {
	if len(b.place) < len(b.model.Columns) {
		b.place = make([]int32, cap(b.model.Columns))
	}
	return b.place
}

// mergeTerms sums the terms of each column and drops zeros, in place.
func (b *builder) mergeTerms(terms []model.Term) []model.Term {
	merged, place := terms[:0], b.places()
	for _, t := range terms {
		if at := place[t.Col]; at > 0 {
			merged[at-1].Coef = decimalSum(merged[at-1].Coef, t.Coef)
		} else {
			merged = append(merged, t)
			place[t.Col] = int32(len(merged))
		}
	}
	kept := merged[:0]
	for _, t := range merged {
		place[t.Col] = 0
		if t.Coef != 0 {
			kept = append(kept, t)
		}
	}
	return slices.Clip(kept)
}

func product(i, j int, coef float64) model.QuadTerm {
	return model.QuadTerm{I: min(i, j), J: max(i, j), Coef: coef}
}

// mergeProducts sorts the terms, sums those of each pair and drops zeros.
func mergeProducts(quad []model.QuadTerm) []model.QuadTerm {
	slices.SortStableFunc(quad, func(a, b model.QuadTerm) int { return cmp.Or(a.I-b.I, a.J-b.J) })
	var merged []model.QuadTerm
	for _, q := range quad {
		if last := len(merged) - 1; last >= 0 && merged[last].I == q.I && merged[last].J == q.J {
			merged[last].Coef = decimalSum(merged[last].Coef, q.Coef)
		} else {
			merged = append(merged, q)
		}
	}
	return slices.DeleteFunc(merged, func(q model.QuadTerm) bool { return q.Coef == 0 })
}

// finish completes the parts of the model that depend on the whole file.
func (b *builder) finish(source string) {
	m := b.model
	for j := range b.semi {
		makeSemicontinuous(&m.Columns[j])
	}
	m.Quad = mergeProducts(m.Quad)
	for i := range m.Rows {
		row := &m.Rows[i]
		if row.Quad != nil {
			row.Quad = mergeProducts(row.Quad)
		}
		if row.When != nil {
			if switcher := &m.Columns[row.When.Col]; !switcher.Integer || switcher.Lower < 0 || switcher.Upper > 1 {
				b.warnings.add(0, "%s switches the row %s but is not binary; the row applies only where it is exactly %v",
					quote(switcher.Name), quote(row.Name), row.When.Value)
			}
		}
	}
	b.finishSets()
	b.undoNotes(source)
	if b.foldsRanges {
		foldRangeColumns(m)
	}
}

// makeSemicontinuous turns "0, or between the bounds" into bounds that admit 0 and a threshold.
func makeSemicontinuous(c *model.Column) {
	switch {
	case c.Lower > 0:
		c.Threshold, c.Lower, c.Upper = c.Lower, 0, max(c.Upper, 0)
	case c.Upper < 0:
		c.Threshold, c.Upper = c.Upper, 0
	}
}

func (b *builder) finishSets() {
	m := b.model
	m.Sets = slices.DeleteFunc(m.Sets, func(s model.Set) bool { return len(s.Terms) == 0 })
	var names nameIndex
	for k := range m.Sets {
		set := &m.Sets[k]
		set.Name = names.addUnique(cmp.Or(set.Name, "sos"+strconv.Itoa(k+1)))
		slices.SortStableFunc(set.Terms, func(a, b model.Term) int { return cmp.Compare(a.Coef, b.Coef) })
	}
}

// addToSet appends a column to the last set.
func (b *builder) addToSet(line, j int, weight float64) *Error {
	set := &b.model.Sets[len(b.model.Sets)-1]
	key := [2]int{len(b.model.Sets), j}
	if b.inSet[key] {
		return errorAt(line, "%s is in this set twice; expected each column once", quote(b.model.Columns[j].Name))
	}
	b.inSet[key] = true
	set.Terms = append(set.Terms, model.Term{Col: j, Coef: weight})
	return nil
}
