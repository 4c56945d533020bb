package cause

import (
	"maps"
	"math"
	"slices"

	"infeas/core/iis"
	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/member"
)

// proof is a known reason why a model is infeasible. It refutes, without a
// solve, each hypothesis under which it would still hold.
//
// With multipliers y on the rows, and d = −Aᵀy on the columns, the bounds that
// their signs pick add up to 0 ≥ gap. An edit changes a few terms of that sum,
// so the gap under a hypothesis costs one pass over its edits. A proof that has
// no multipliers, as for an integer conflict, holds while none of its members is loosened.
type proof struct {
	m *model.Model
	// members are in the order of [model.Member.Compare].
	members []model.Member
	rows    map[int]float64
	columns map[int]numeric.Sum
	sum     boundSum
	// given holds the edits that were in force when a proof without multipliers was found, and that it rests on.
	given map[Edit]bool
}

// boundSum is a sum of multiplier × bound. Absent bounds are counted apart, so that they can be taken out again.
type boundSum struct {
	finite numeric.Sum
	absent int
}

// add adds (times = 1) or takes out (times = −1) the bound that the multiplier's sign picks.
func (s *boundSum) add(times int, multiplier, lower, upper float64) {
	bound := lower
	if multiplier < 0 {
		bound = upper
	}
	switch {
	case multiplier == 0:
	case math.IsInf(bound, 0):
		s.absent += times
	default:
		s.finite.AddProduct(float64(times)*multiplier, bound)
	}
}

func (s *boundSum) gap() float64 {
	if s.absent > 0 {
		return -model.Inf
	}
	return s.finite.Value()
}

// contradicts reports whether the gap is more than rounding can explain.
func (s *boundSum) contradicts() bool { return s.gap() > numeric.ScreenShare*s.finite.Size() }

// uncancelled returns a column's multiplier: zero if its terms cancel but for rounding.
func uncancelled(s numeric.Sum) float64 {
	if math.Abs(s.Value()) <= numeric.ScreenShare*s.Size() {
		return 0
	}
	return s.Value()
}

// rayProof returns the sum that the rows' multipliers give in m. It need not be a contradiction there.
func rayProof(m *model.Model, rows map[int]float64) *proof {
	p := &proof{m: m, rows: rows, columns: map[int]numeric.Sum{}}
	for _, i := range slices.Sorted(maps.Keys(rows)) {
		row := &m.Rows[i]
		p.sum.add(1, rows[i], row.Lower, row.Upper)
		p.members = append(p.members, model.RowMember(i, numeric.SideOf(rows[i])))
		for _, t := range row.Terms {
			d := p.columns[t.Col]
			d.AddProduct(-rows[i], t.Coef)
			p.columns[t.Col] = d
		}
	}
	for _, j := range slices.Sorted(maps.Keys(p.columns)) {
		if d := uncancelled(p.columns[j]); d != 0 {
			p.sum.add(1, d, m.Columns[j].Lower, m.Columns[j].Upper)
			p.members = append(p.members, model.ColumnMember(j, numeric.SideOf(d)))
		}
	}
	return p
}

func memberProof(m *model.Model, members []model.Member) *proof {
	return &proof{m: m, members: slices.SortedFunc(slices.Values(members), model.Member.Compare)}
}

func conflictProof(m *model.Model, c iis.Conflict) *proof {
	if c.Certificate != nil && !c.Certificate.HasTangents() {
		rows := map[int]float64{}
		for _, t := range c.Certificate.Terms {
			if t.Member.Kind == model.KindRow {
				rows[t.Member.Index] += t.Multiplier
			}
		}
		// Bounds that cross are not a sum of this form.
		if p := rayProof(m, rows); p.sum.contradicts() {
			return p
		}
	}
	return memberProof(m, c.Members)
}

// in returns the proof as it stands in an edited version of its model.
func (p *proof) in(m *model.Model) *proof {
	if p.rows == nil {
		return &proof{m: m, members: p.members}
	}
	return rayProof(m, p.rows)
}

func (p *proof) has(k model.Member) bool {
	_, found := slices.BinarySearchFunc(p.members, k, model.Member.Compare)
	return found
}

// survives reports whether the proof holds for the model with the edits.
func (p *proof) survives(edits []Edit) bool {
	if p.rows == nil {
		kept := 0
		for _, e := range edits {
			if p.given[e] {
				kept++
			} else if p.loosens(e) {
				return false
			}
		}
		return kept == len(p.given)
	}
	sum := p.sumAfter(edits)
	return sum.contradicts()
}

// touches reports whether the edit is to a row, column or set of the proof.
func (p *proof) touches(e Edit) bool {
	return p.has(e.Member) || p.has(member.On(e.Member, model.Upper))
}

func (p *proof) involves(k model.Member) bool { return p.touches(Edit{Member: k}) }

// loosens reports whether the edit may weaken one of the proof's members.
func (p *proof) loosens(e Edit) bool {
	lower, upper := member.On(e.Member, model.Lower), member.On(e.Member, model.Upper)
	if e.Op == SetBounds {
		return p.has(lower) && e.Lower < p.m.Bound(lower) || p.has(upper) && e.Upper > p.m.Bound(upper)
	}
	return p.touches(e)
}

// editedColumn is a column's part in a sum, under some edits.
type editedColumn struct {
	index        int
	multiplier   numeric.Sum
	lower, upper float64
}

// sumAfter returns the sum under edits that change nothing twice.
func (p *proof) sumAfter(edits []Edit) boundSum {
	sum := p.sum
	var touched []editedColumn
	at := map[int]int{}
	column := func(j int) *editedColumn {
		if _, known := at[j]; !known {
			c := editedColumn{j, p.columns[j], p.m.Columns[j].Lower, p.m.Columns[j].Upper}
			sum.add(-1, uncancelled(c.multiplier), c.lower, c.upper)
			at[j], touched = len(touched), append(touched, c)
		}
		return &touched[at[j]]
	}
	for _, e := range edits {
		index := e.Member.Index
		switch {
		case e.Op == SetBounds && e.Member.Kind == model.KindColumn:
			c := column(index)
			c.lower, c.upper = e.Lower, e.Upper
		case e.Op == SetBounds:
			sum.add(-1, p.rows[index], p.m.Rows[index].Lower, p.m.Rows[index].Upper)
			sum.add(1, p.rows[index], e.Lower, e.Upper)
		case e.Op == SetCoefficient && p.rows[index] != 0:
			column(e.Term.Col).multiplier.AddProduct(p.rows[index], Coefficient(p.m, index, e.Term.Col)-e.Term.Coef)
		}
	}
	for _, c := range touched {
		sum.add(1, uncancelled(c.multiplier), c.lower, c.upper)
	}
	return sum
}

func (p *proof) needed(edits []Edit) float64 {
	if len(p.members) == 2 && len(edits) == 1 && edits[0].Op == SetBounds && p.members[0] == edits[0].Member {
		if lower, upper := boundsOf(p.m, p.members[0]); lower > upper {
			return (lower - upper) / (lower - upper + edits[0].Upper - edits[0].Lower)
		}
	}
	if p.rows == nil {
		return math.NaN()
	}
	if after := p.sumAfter(edits); after.absent == 0 {
		return p.sum.gap() / (p.sum.gap() - after.gap())
	}
	return math.NaN()
}

// gapAfter returns the gap under some edits: hugely negative if they take away a bound, and 0 for a proof that has no multipliers.
func (p *proof) gapAfter(edits []Edit) float64 {
	if p.rows == nil {
		return 0
	}
	sum := p.sumAfter(edits)
	return max(sum.gap(), -math.MaxFloat64/2)
}
