package explain

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// A limit of 0 adds nothing to the sum in a certificate, so a ledger would pass
// over it. Yet a whole series of them is often data that failed to load.

// zeroSeries is the limits of one family that are 0 wherever a dimension has certain values.
type zeroSeries struct {
	family *labels.Family
	// values is empty if all the family's limits are 0. size counts the limits in the whole model.
	values []string
	size   int
	// members are those that are in the conflict.
	members []model.Member
}

// isZeroLimit reports whether a member keeps a column, or a sum of terms of one sign, from rising above 0.
func isZeroLimit(m *model.Model, k model.Member) bool {
	if !k.Side.IsBound() || m.Bound(k) != 0 {
		return false
	}
	if k.Kind == model.KindColumn {
		return k.Side == model.Upper && m.Columns[k.Index].Lower == 0
	}
	row := &m.Rows[k.Index]
	return row.Linear() && len(row.Terms) > 0 && !slices.ContainsFunc(row.Terms, func(t model.Term) bool { return tightness(k.Side, t.Coef) > 0 })
}

// findZeroSeries returns the series that has most of some members, which are of one family and side.
func (w *Wording) findZeroSeries(members []model.Member) (best zeroSeries) {
	const shortest = 3
	zeros := lists.Keep(members, func(k model.Member) bool { return isZeroLimit(w.model, k) })
	f := w.labels.Family(members[0])
	if len(zeros) == 0 || f.Numbered || len(f.Members) < shortest {
		return best
	}
	sizes, mixed := map[indexValue]int{}, map[indexValue]bool{}
	for _, index := range f.Members {
		k := model.Member{Kind: f.Kind, Side: members[0].Side, Index: index}
		isZero := isZeroLimit(w.model, k)
		for place, position := range w.labels.Index(k) {
			at := indexValue{place, position}
			sizes[at], mixed[at] = sizes[at]+1, mixed[at] || !isZero
		}
	}
	if !slices.Contains(slices.Collect(maps.Values(mixed)), true) {
		// Rows that all say "= 0" are bans by design.
		if k := zeros[0]; k.Kind == model.KindRow && w.model.Rows[k.Index].Lower == 0 && w.model.Rows[k.Index].Upper == 0 {
			return best
		}
		return zeroSeries{family: f, size: len(f.Members), members: zeros}
	}
	for place, d := range f.Dimensions {
		series := zeroSeries{family: f}
		for _, k := range zeros {
			at := indexValue{place, w.labels.Index(k)[place]}
			if mixed[at] || sizes[at] < shortest || d.Kind == labels.Time {
				continue
			}
			if series.members = append(series.members, k); !slices.Contains(series.values, d.Values[at.position]) {
				series.values, series.size = append(series.values, d.Values[at.position]), series.size+sizes[at]
			}
		}
		if len(series.members) > len(best.members) {
			best = series
		}
	}
	return best
}

// findZeros notes the series of zeros that the conflict's groups draw on, the longest first.
func (s *story) findZeros(groups []Group) {
	s.inZeros = map[model.Member]bool{}
	for _, g := range groups {
		if series := s.findZeroSeries(g.Members); series.size > 0 {
			s.zeros = append(s.zeros, series)
			maps.Copy(s.inZeros, lists.Set(series.members))
		}
	}
	slices.SortStableFunc(s.zeros, func(a, b zeroSeries) int { return b.size - a.size })
}

// zeroSentence names the longest series of zeros.
func (s *story) zeroSentence() string {
	const mostSaid = 2
	var clauses []string
	for _, z := range s.zeros[:min(len(s.zeros), mostSaid)] {
		clause := fmt.Sprintf("%s %s %s", text.Count(z.size), choose(z.family.Kind == model.KindRow, "limits in", "upper bounds of"), z.family.Name)
		if len(z.values) > 0 {
			clause += " for " + text.SomeOf(z.values, mostNamed)
		}
		clauses = append(clauses, clause)
	}
	if len(clauses) == 0 {
		return ""
	}
	clauses[0] += " are 0"
	return "All " + strings.Join(clauses, ", and so are all ") + "."
}

// indexValue is one value at one place of an index, such as bus3 in the first.
type indexValue struct {
	place    int
	position int32
}
