package mip

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/mip/internal/domain"
	"infeas/core/mip/internal/presolve"
	"infeas/core/model"
	"infeas/internal/lists"
)

// offMargin is how far a continuous switch must be from its value for the row to be off.
const offMargin = 10 * model.DefaultTolerance

// kind says which demand a split enforces.
type kind uint8

const (
	integral kind = iota
	switched
	semicontinuous
	ordered
	// continuous splits the range of a column in a nonconvex term.
	continuous
)

// split divides a node in two. Side 0 lowers an upper bound and side 1 raises a lower one.
type split struct {
	kind kind
	// col is the column that is split; for a set, the one at the dividing place.
	col int
	// limit holds the new bound of each side, and distance how far the point is from it.
	limit, distance [2]float64
	// Of a set, side 0 zeroes the columns from place on, and side 1 those before
	// place, save the last one if two neighbours may be positive.
	set, place int
}

// disjunctions lists what is discrete about a model, integrality aside.
type disjunctions struct {
	indicatorRows, semicontinuous []int
	switchedBy                    [][]int
	inDisjunction                 []bool
}

func findDisjunctions(m *model.Model) disjunctions {
	found := disjunctions{switchedBy: make([][]int, len(m.Columns)), inDisjunction: presolve.InDisjunctions(m)}
	for i := range m.Rows {
		if when := m.Rows[i].When; when != nil {
			found.indicatorRows = append(found.indicatorRows, i)
			found.switchedBy[when.Col] = append(found.switchedBy[when.Col], i)
		}
	}
	found.semicontinuous = lists.Where(len(m.Columns), func(j int) bool { return m.Columns[j].Threshold != 0 })
	return found
}

// decide enters one side of a split, and reports whether propagation leaves it open.
func (s *shared) decide(at split, side int) bool {
	if at.kind != ordered {
		return s.domain.Decide(at.literal(side))
	}
	set := &s.linear.Sets[at.set]
	zeroed := set.Terms[at.place:]
	if side == 1 {
		zeroed = set.Terms[:at.place+1-set.Order]
	}
	zero := func(t model.Term) []domain.Literal {
		return []domain.Literal{domain.AtMost(t.Col, 0), domain.AtLeast(t.Col, 0)}
	}
	return s.domain.Decide(lists.Flat(zeroed, zero)...)
}

// premises returns the members by which the two sides of a split leave nothing out.
func (p *problem) premises(at split) []model.Member {
	var members []model.Member
	switch at.kind {
	case ordered:
		return append(members, model.SetMember(at.set))
	case semicontinuous:
		members = append(members, model.ColumnMember(at.col, model.Semicontinuous))
	}
	if p.integral[at.col] {
		members = append(members, model.ColumnMember(at.col, model.Integer))
	}
	return members
}

func splitAround(k kind, col int, below, above, x float64) split {
	return split{kind: k, col: col, limit: [2]float64{below, above}, distance: [2]float64{x - below, above - x}}
}

// splitter finds the splits that enforce what is discrete.
type splitter struct {
	*shared
	// x is the relaxation's point, and candidates are the splits that cut it off.
	x          []float64
	candidates []split
}

// findFractional lists the splits that cut off the relaxation's point.
func (s *splitter) findFractional() {
	found, tolerance := s.candidates[:0], s.strictTolerance()
	for _, j := range s.integers {
		if below := math.Floor(s.x[j]); s.x[j]-below > tolerance && below+1-s.x[j] > tolerance {
			found = append(found, splitAround(integral, j, below, below+1, s.x[j]))
		}
	}
	for _, i := range s.indicatorRows {
		row := &s.linear.Rows[i]
		if at, open := s.splitOfSwitch(row.When); open && row.Applies(s.x) {
			if level := row.Level(s.x); level < row.Lower-tolerance || level > row.Upper+tolerance {
				found = append(found, at)
			}
		}
	}
	for _, j := range s.semicontinuous {
		if at, open := s.splitOfGap(j); open && min(at.distance[0], at.distance[1]) > tolerance {
			found = append(found, at)
		}
	}
	for k := range s.linear.Sets {
		if at, open := s.splitOfSet(k, func(j int) bool { return math.Abs(s.x[j]) > tolerance && s.mayBeNonzero(j) }); open {
			found = append(found, at)
		}
	}
	s.candidates = found
	s.outsideWork += int64(len(s.x))
}

// splitOfSwitch separates the value that switches a row on from the values on one side of it.
func (s *splitter) splitOfSwitch(when *model.Indicator) (at split, open bool) {
	lower, upper, margin := s.domain.Lower(when.Col), s.domain.Upper(when.Col), offMargin
	if s.integral[when.Col] {
		margin = 1
	}
	at = split{kind: switched, col: when.Col, limit: [2]float64{when.Value, when.Value + margin}, distance: [2]float64{1, 1}}
	if lower < when.Value {
		at.limit = [2]float64{when.Value - margin, when.Value}
	}
	near := lower <= when.Value+model.DefaultTolerance && upper >= when.Value-model.DefaultTolerance
	return at, near && lower < upper
}

// splitOfGap separates the two pieces of a semi-continuous column.
func (s *splitter) splitOfGap(j int) (at split, open bool) {
	threshold := s.linear.Columns[j].Threshold
	below, above := min(threshold, 0), max(threshold, 0)
	if s.integral[j] {
		below, above = math.Floor(below+s.strictTolerance()), math.Ceil(above-s.strictTolerance())
	}
	return splitAround(semicontinuous, j, below, above, s.x[j]), s.domain.Upper(j) > below && s.domain.Lower(j) < above
}

func (s *splitter) mayBeNonzero(j int) bool { return s.domain.Lower(j) < 0 || s.domain.Upper(j) > 0 }

// splitOfSet divides a set at the point's centre of mass, so that each side loses one of the counted columns.
func (s *splitter) splitOfSet(k int, counts func(j int) bool) (at split, open bool) {
	set := &s.linear.Sets[k]
	first, last, mass, moment := -1, -1, 0.0, 0.0
	for place, t := range set.Terms {
		if counts(t.Col) {
			if last = place; first < 0 {
				first = place
			}
			size := math.Abs(s.x[t.Col]) + numeric.FineFeasibility
			mass, moment = mass+size, moment+size*float64(place)
		}
	}
	if last-first < set.Order {
		return split{}, false
	}
	place := min(max(int(moment/mass)+1, first+set.Order), last)
	return split{kind: ordered, col: set.Terms[place].Col, set: k, place: place, distance: [2]float64{1, 1}}, true
}

// unsettled returns a split of something discrete that the bounds leave open,
// whether or not the point meets it, or nil. With unbounded set, it looks only
// at disjunctions that can stop a ray: those with a column that lacks a bound.
func (s *splitter) unsettled(unbounded bool) *split {
	matters := func(terms ...model.Term) bool {
		return !unbounded || slices.ContainsFunc(terms, func(t model.Term) bool {
			return s.domain.Upper(t.Col)-s.domain.Lower(t.Col) == model.Inf
		})
	}
	for _, i := range s.indicatorRows {
		if at, open := s.splitOfSwitch(s.linear.Rows[i].When); open && matters(s.linear.Rows[i].Terms...) {
			return &at
		}
	}
	for _, j := range s.semicontinuous {
		if at, open := s.splitOfGap(j); open && matters(model.Term{Col: j}) {
			return &at
		}
	}
	for k := range s.linear.Sets {
		if at, open := s.splitOfSet(k, s.mayBeNonzero); open && matters(s.linear.Sets[k].Terms...) {
			return &at
		}
	}
	if unbounded {
		return nil
	}
	return s.mostFractionalUnfixed()
}

// mostFractionalUnfixed splits the unfixed integer that is furthest from whole, however slightly.
func (s *splitter) mostFractionalUnfixed() *split {
	var found *split
	furthest := -1.0
	for _, j := range s.integers {
		if off := math.Abs(s.x[j] - math.Round(s.x[j])); off > furthest && !s.domain.Fixed(j) {
			below := min(max(math.Floor(s.x[j]), s.domain.Lower(j)), s.domain.Upper(j)-1)
			at := splitAround(integral, j, below, below+1, below+0.5)
			found, furthest = &at, off
		}
	}
	return found
}

// mostFractional returns the candidates that are integers, those nearest to a half first.
func (s *splitter) mostFractional() []split {
	found := slices.DeleteFunc(slices.Clone(s.candidates), func(at split) bool { return at.kind != integral })
	slices.SortStableFunc(found, func(a, b split) int {
		return cmp.Compare(math.Abs(a.distance[0]-0.5), math.Abs(b.distance[0]-0.5))
	})
	return found
}

func (at split) literal(side int) domain.Literal {
	if side == 0 {
		return domain.AtMost(at.col, at.limit[0])
	}
	return domain.AtLeast(at.col, at.limit[1])
}
