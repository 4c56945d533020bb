package mip

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/model"
	"infeas/internal/lists"
)

const (
	// leastReach is the share of the columns, or of the integers, that a row must reach to be a surrogate.
	leastReach = 0.2
	// indirectShare discounts what a row reaches through another.
	indirectShare = 0.8
)

// surrogate is a side of a row, such as a budget, that stands in for a missing
// objective, with its limit as the cutoff. Minimising it leads to feasible
// points, and gives cuts and branching a measure of progress.
type surrogate struct {
	member model.Member
	limit  float64
}

// withSurrogate returns the model with its surrogate as the objective, or the model itself and nil. A nil steering is chosen here.
func withSurrogate(m *model.Model, chosen *steering) (*model.Model, *surrogate) {
	if chosen == nil {
		chosen = new(farthestReaching(m))
	}
	side := chosen.side
	if !chosen.found {
		return m, nil
	}
	sign, steered := -numeric.Direction(side.Side), m.Clone()
	steered.Offset = 0
	for _, t := range m.Rows[side.Index].Terms {
		steered.Columns[t.Col].Cost = sign * t.Coef
	}
	return steered, &surrogate{side, sign * m.Bound(side)}
}

// steering names the side that is to be the surrogate, if one was found.
type steering struct {
	side  model.Member
	found bool
}

// within returns the steering in a subset's numbering. It is none if the subset lacks the side.
func (s steering) within(sub model.Subset) steering {
	i, has := slices.BinarySearch(sub.Rows, s.side.Index)
	s.side.Index = i
	return steering{s.side, s.found && has && sub.Model.Has(s.side) && !sub.Model.Has(model.RowMember(i, 1-s.side.Side))}
}

// farthestReaching returns the one-sided row that reaches the most, provided that
// it reaches a good share. A side reaches its own columns. Where it pushes a
// continuous column against one other side alone, as it does a column that sums
// some costs, it also reaches what that side does.
func farthestReaching(m *model.Model) (best steering) {
	r := reaches{model: m, locks: make([][2][]model.Member, len(m.Columns)), through: make([][2]*reach, len(m.Columns))}
	integers := 1 + lists.Count(m.Columns, func(c model.Column) bool { return c.Integer })
	var oneSided []model.Member
	for i := range m.Rows {
		sides := r.addLocks(i)
		if len(sides) == 1 && m.Rows[i].Linear() {
			oneSided = append(oneSided, sides[0])
		}
	}
	most := 0.0
	for _, side := range oneSided {
		reached := r.of(side, -1)
		columns, discrete := reached.columns/float64(len(m.Columns)), reached.integers/float64(integers)
		if max(columns, discrete) > leastReach && columns+discrete > most {
			best, most = steering{side, true}, columns+discrete
		}
	}
	return best
}

// reach counts columns, and the integers among them, some perhaps twice.
type reach struct{ columns, integers float64 }

type reaches struct {
	model *model.Model
	// locks lists, for each continuous column, the first three sides that keep it from falling and from rising.
	locks [][2][]model.Member
	// through holds what is reached beyond each column, either way, once that is known.
	through [][2]*reach
}

// pushed returns the way in which a side pushes the column of a term.
func pushed(side model.Side, t model.Term) model.Side {
	return numeric.SideOf(-numeric.Direction(side) * t.Coef)
}

// addLocks records the sides of row i, and returns them.
func (r *reaches) addLocks(i int) (sides []model.Member) {
	for _, side := range [...]model.Side{model.Lower, model.Upper} {
		k := model.RowMember(i, side)
		if !r.model.Has(k) {
			continue
		}
		sides = append(sides, k)
		for _, t := range r.model.Rows[i].Terms {
			if locks := &r.locks[t.Col][1-pushed(side, t)]; len(*locks) < 3 && !r.model.Columns[t.Col].Integer {
				*locks = append(*locks, k)
			}
		}
	}
	return sides
}

// isCandidate reports whether a side is long enough to be the surrogate by itself, in which case no other side reaches through it.
func (r *reaches) isCandidate(side model.Member) bool {
	row := &r.model.Rows[side.Index]
	return row.Upper-row.Lower == model.Inf && float64(len(row.Terms)) > leastReach*float64(len(r.model.Columns))
}

// of returns what a side reaches, leaving out the column by which it was itself reached.
func (r *reaches) of(side model.Member, from int) (total reach) {
	for _, t := range r.model.Rows[side.Index].Terms {
		if t.Col == from {
			continue
		}
		if total.columns++; r.model.Columns[t.Col].Integer {
			total.integers++
		}
		locks := slices.DeleteFunc(slices.Clone(r.locks[t.Col][pushed(side.Side, t)]), func(k model.Member) bool { return k.Index == side.Index })
		if len(locks) != 1 || r.isCandidate(locks[0]) {
			continue
		}
		through := &r.through[t.Col][pushed(side.Side, t)]
		if *through == nil {
			*through = &reach{} // a cycle adds nothing
			**through = r.of(locks[0], t.Col)
		}
		total.columns, total.integers = total.columns+indirectShare*(*through).columns, total.integers+indirectShare*(*through).integers
	}
	return total
}

// surrogateRow returns the row of linear that the cutoff stands for, or -1 if presolve has changed it.
func (p *problem) surrogateRow() int {
	if p.surrogate == nil {
		return -1
	}
	sign, length := -numeric.Direction(p.surrogate.member.Side), len(shape.Objective(p.linear).Terms)
	for i := range p.linear.Rows {
		row := &p.linear.Rows[i]
		differs := func(t model.Term) bool { return p.linear.Columns[t.Col].Cost != sign*t.Coef }
		limit, other := row.Upper, row.Lower
		if sign < 0 {
			limit, other = -row.Lower, -row.Upper
		}
		if len(row.Terms) == length && row.When == nil && other == -model.Inf && !slices.ContainsFunc(row.Terms, differs) &&
			math.Abs(limit+p.linear.Offset-p.surrogate.limit) <= numeric.SameShare*math.Abs(limit) {
			return i
		}
	}
	return -1
}
