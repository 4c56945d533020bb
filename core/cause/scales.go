package cause

import (
	"math"
	"slices"

	"infeas/core/labels"
	"infeas/core/model"
)

// The rows of a sound model hold a column to about the same size: a·x ≤ b says that x is of the
// order of b/a. A family in the wrong unit disagrees with all the others, which tells it from the
// family that it clashes with. Sizes here are in powers of ten.

// opinion is the size that one family of rows, or its own bounds, gives a family of columns.
type opinion struct {
	of   *labels.Family
	size float64
}

const sampledRows = 24

func median(values []float64) float64 { return newSample(values)[len(values)/2] }

// opinions returns, for each family of columns, the sizes that it is given.
func (s *survey) opinions() map[*labels.Family][]opinion {
	if s.sizes != nil {
		return s.sizes
	}
	s.sizes = map[*labels.Family][]opinion{}
	for _, f := range slices.Concat(s.labels.Families(model.KindRow), s.labels.Families(model.KindColumn)) {
		given := map[*labels.Family][]float64{}
		for at := range spread(len(f.Members), sampledRows) {
			row := s.asRow(s.m, memberOf(f, f.Members[at]))
			constant := s.constantOf(row)
			for _, t := range row.Terms {
				if columns := s.labels.Family(columnAt(t.Col)); constant > 0 && (!s.m.Columns[t.Col].Binary() || constant > math.Abs(t.Coef)) {
					given[columns] = append(given[columns], math.Log10(constant/math.Abs(t.Coef)))
				}
			}
		}
		for columns, sizes := range given {
			s.sizes[columns] = append(s.sizes[columns], opinion{f, median(sizes)})
		}
	}
	return s.sizes
}

// asRow returns a row of m, or the bounds of a column as one.
func (s *survey) asRow(m *model.Model, k model.Member) *model.Row {
	if k.Kind == model.KindRow {
		return &m.Rows[k.Index]
	}
	return &model.Row{Lower: m.Columns[k.Index].Lower, Upper: m.Columns[k.Index].Upper, Terms: []model.Term{{Col: k.Index, Coef: 1}}}
}

// sideOf returns a bound of a row that has a size, or 0.
func sideOf(row *model.Row) float64 {
	if side := (sample{row.Lower, row.Upper}).level(); ordinary(side) {
		return side
	}
	return 0
}

// constantOf returns the size of a row's bound, or of the coefficient of a binary column if that is more.
func (s *survey) constantOf(row *model.Row) float64 {
	constant := math.Abs(sideOf(row))
	for _, t := range row.Terms {
		if s.m.Columns[t.Col].Binary() {
			constant = max(constant, math.Abs(t.Coef))
		}
	}
	return constant
}

// imbalance returns how far the largest part of a row of family f is above the next, when its columns have the
// sizes that other families give them. Its parts are its bound and its terms in each family. It is NaN if that is not known.
func (s *survey) imbalance(row *model.Row, f *labels.Family) float64 {
	largest := map[*labels.Family]float64{}
	for _, t := range row.Terms {
		columns := s.labels.Family(columnAt(t.Col))
		largest[columns] = max(largest[columns], math.Abs(t.Coef))
	}
	var parts []float64
	if side := sideOf(row); side != 0 {
		parts = append(parts, math.Log10(math.Abs(side)))
	}
	for columns, coef := range largest {
		var sizes []float64
		for _, o := range s.opinions()[columns] {
			if o.of != f {
				sizes = append(sizes, o.size)
			}
		}
		// A binary column has the size 1, unless it stands where a quantity would.
		if s.m.Columns[columns.Members[0]].Binary() && (coef != 1 || sizes == nil) {
			sizes = []float64{0}
		}
		if sizes != nil {
			sorted := newSample(sizes)
			parts = append(parts, math.Log10(coef)+(sorted[len(sorted)/2]+sorted[(len(sorted)-1)/2])/2)
		}
	}
	if slices.Sort(parts); len(parts) < 2 {
		return math.NaN()
	}
	return parts[len(parts)-1] - parts[len(parts)-2]
}

// noteScale adds the features that say whether a hypothesis brings its rows to the scale of the others, or takes them from it.
func (s *survey) noteScale(h *hypothesis, edited *model.Model) {
	// Sound rows are often out by a factor of three or so, and a unit by a hundred or more.
	const usual, gross = 0.5, 2
	members := editedMembers(h.Edits)
	var changes []float64
	for at := range spread(len(members), sampledRows) {
		if k := members[at]; k.Kind != model.KindSet {
			f := s.labels.Family(k)
			if change := ramp(s.imbalance(s.asRow(s.m, k), f), usual, gross) - ramp(s.imbalance(s.asRow(edited, k), f), usual, gross); !math.IsNaN(change) {
				changes = append(changes, change)
			}
		}
	}
	if changes == nil {
		return
	}
	gain := median(changes)
	h.features.For("brings its rows to the scale of the others", max(0, gain))
	h.features.Against("takes its rows from the scale of the others", max(0, -gain))
	if strength := gain * ramp(math.Abs(math.Log10(h.amount)), 1, gross); h.Kind == Unit && h.short != 0 && strength > 0 {
		h.observed = strength
		h.features.For("rests on an observation", strength)
		remark := h.remark
		h.remark = func() string { return remark() + ", out of scale with the other rows on the same columns" }
	}
}
