package cause

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/member"
	"infeas/internal/text"
)

// A number that was written with few digits stands for an interval. With the
// signs of the columns known, the points that meet a row for some numbers in
// those intervals are those that meet two linear rows (Oettli and Prager, 1964).

// precision is the number of significant digits that a file's fractions most often have.
type precision int

// fewestCut is the number of digits from which a fraction may have been cut, and surelyCut that from which any number may.
const fewestCut, surelyCut = 3, 6

// written returns the significant digits of the shortest decimal for a number, and the power of ten of the first.
func written(v float64) (count, exponent int) {
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'e', -1, 64), "e")
	exponent, _ = strconv.Atoi(power)
	return max(1, len(mantissa)-1), exponent
}

func precisionOf(m *model.Model) precision {
	const sampled = 2000
	var counts [18]int
	seen := map[float64]bool{}
	note := func(v float64) {
		if ordinary(v) && firstTime(seen, math.Abs(v)) {
			if count, _ := written(v); count >= surelyCut || count >= fewestCut && v != math.Trunc(v) {
				counts[count]++
			}
		}
	}
	for i := range spread(len(m.Rows), sampled) {
		note(m.Rows[i].Lower)
		note(m.Rows[i].Upper)
		for _, t := range m.Rows[i].Terms {
			note(t.Coef)
		}
	}
	for j := range spread(len(m.Columns), sampled) {
		note(m.Columns[j].Lower)
		note(m.Columns[j].Upper)
	}
	slices.Reverse(counts[:]) // the longer of two that are as common
	return precision(len(counts) - 1 - slices.Index(counts[:], slices.Max(counts[:])))
}

// radius returns how far a number may be from the one that was meant: a unit of its last
// digit, as it may have been cut or rounded either way, or 0 if it looks exact.
func (p precision) radius(v float64) float64 {
	if !ordinary(v) {
		return 0
	}
	count, exponent := written(v)
	switch whole := v == math.Trunc(v); {
	case count == int(p)-1 && count >= fewestCut && !whole: // the last digit may have been a zero
		count++
	case count < surelyCut && (whole || count < int(p)):
		return 0
	}
	return math.Pow(10, float64(exponent-count+1))
}

// widen returns the model in which the numbers of some rows, and the bounds of their columns, may be anywhere in their intervals.
func (p precision) widen(m *model.Model, chosen func(model.Member) bool) (wide *model.Model, cut int) {
	wide = m.Clone()
	outward := func(v, direction float64) float64 {
		cut += int(indicator(p.radius(v) > 0))
		return v + direction*p.radius(v)
	}
	for j := range m.Columns {
		if c := &wide.Columns[j]; chosen(columnAt(j)) {
			c.Lower, c.Upper = outward(c.Lower, -1), outward(c.Upper, 1)
		}
	}
	for i, row := range m.Rows {
		if !chosen(rowAt(i)) || !row.Linear() {
			continue
		}
		high, low := row, row
		high.Terms, low.Terms = slices.Clone(row.Terms), slices.Clone(row.Terms)
		for place, t := range row.Terms {
			sign := signOf(&m.Columns[t.Col])
			high.Terms[place].Coef, low.Terms[place].Coef = outward(t.Coef, sign), outward(t.Coef, -sign)
		}
		high.Lower, high.Upper, low.Lower, low.Upper = outward(row.Lower, -1), model.Inf, -model.Inf, outward(row.Upper, 1)
		wide.Rows[i], wide.Rows = high, append(wide.Rows, low)
	}
	return wide, cut
}

// signOf returns the sign that a column's bounds give it, or 0.
func signOf(c *model.Column) float64 {
	return indicator(c.Lower >= 0) - indicator(c.Lower < 0 && c.Upper <= 0)
}

// fitTo returns edits within the intervals that make m hold at a point of its widened version.
func (p precision) fitTo(m *model.Model, x []float64) (edits []Edit) {
	for _, v := range m.Violations(x, numeric.NoiseShare) {
		k := v.Member
		if !k.Side.IsBound() || k.Kind == model.KindRow && !m.Rows[k.Index].Linear() {
			continue
		}
		var terms []model.Term
		if k.Kind == model.KindRow {
			terms = m.Rows[k.Index].Terms
		}
		// The bound moves first. The coefficients share what is left, each in proportion to what it can do.
		bound, reach := m.Bound(k), 0.0
		moved := math.Copysign(min(math.Abs(v.Amount), p.radius(bound)), v.Amount)
		for _, t := range terms {
			reach += p.radius(t.Coef) * signOf(&m.Columns[t.Col]) * x[t.Col]
		}
		for _, t := range terms {
			if change := p.radius(t.Coef) * signOf(&m.Columns[t.Col]) * (moved - v.Amount) / reach; reach > 0 && change*x[t.Col] != 0 {
				edits = append(edits, termEdit(k.Index, t.Col, t.Coef+change))
			}
		}
		if lower, upper := boundsOf(m, k); moved != 0 && lower == upper {
			edits = append(edits, boundsEdit(k, bound+moved, bound+moved))
		} else if moved != 0 {
			bounds := [...]float64{lower, upper}
			bounds[k.Side] += math.Copysign(p.radius(bound), moved)
			edits = append(edits, boundsEdit(k, bounds[model.Lower], bounds[model.Upper]))
		}
	}
	return edits
}

// rounding tries the hypothesis that digits were cut when the file was written. No other slip
// is likely to leave so small a gap, so it has no rivals.
func (s *search) rounding(ctx context.Context, first *proof) (c Cause, found bool) {
	const rounds = 4
	p := precisionOf(s.m)
	everywhere := func(model.Member) bool { return true }
	if wide, cut := p.widen(s.withSigns(first.members), everywhere); cut == 0 || s.tryPart(ctx, wide) != model.Feasible {
		return c, false
	}
	// To keep the edits few, widen the conflicts alone while that may be enough.
	chosen := map[model.Member]bool{}
	members := first.members
	for round := 0; round <= rounds; round++ {
		for _, k := range members {
			chosen[member.On(k, model.Lower)] = true
		}
		wide, _ := p.widen(s.m, func(k model.Member) bool { return chosen[k] || round == rounds })
		a := s.try(ctx, wide)
		if a.Status == model.Feasible {
			c = Cause{Kind: Rounding, Scope: File, Edits: p.fitTo(s.m, a.Point), Point: a.Point, Likely: true, Slip: "Rounding"}
			c.Fact = fmt.Sprintf("The file has numbers of %d digits, and the digits that were cut can explain the gap", p)
			c.Mended = "with " + text.Counted(len(c.Edits), "number") + " moved by at most a unit of the last digit"
			c.Cures, c.Evidence.Digits = Apply(s.m, c.Edits).Feasible(c.Point, s.tolerance), int(p)
			return c, c.Cures && len(c.Edits) > 0
		}
		if a.Status != model.Infeasible {
			break
		}
		members = a.Used
	}
	return c, false
}

// withSigns returns the model of some members and the bounds of the columns that they use.
func (s *survey) withSigns(members []model.Member) *model.Model {
	part := s.m.Subset(members)
	for j, whole := range part.Columns {
		part.Model.Columns[j].Lower, part.Model.Columns[j].Upper = boundsOf(s.m, columnAt(whole))
	}
	return part.Model
}
