package cause

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/labels"
	"infeas/core/model"
)

// The least set of changes that cures is seldom all that the modeller changed:
// one edit of a script alters a whole formula, and a few of its rows make the
// conflict. This file widens the least set to the edit that it came from.

// origin is what one expression in a script sets: one aspect of a family, or its terms in one family of columns.
type origin struct {
	aspect          Aspect
	family, columns *labels.Family
}

func (g *Group) origin() origin { return origin{g.Aspect, g.Family, g.Columns} }

// byOrigin parts the steps, and keeps their order.
func byOrigin(steps []*step) (parts [][]*step) {
	places := map[origin]int{}
	for _, s := range steps {
		at := remember(places, s.group.origin(), func() int {
			parts = append(parts, nil)
			return len(parts) - 1
		})
		parts[at] = append(parts[at], s)
	}
	return parts
}

// widen returns the needed steps and those that seem to come from the same edit.
func widen(needed, all []*step) (whole []*step) {
	isNeeded, known := map[*step]bool{}, map[trait]bool{}
	for _, s := range needed {
		isNeeded[s] = true
	}
	take := func(steps []*step) {
		whole = append(whole, steps...)
		for _, s := range steps {
			for _, t := range s.traits() {
				known[t] = true
			}
		}
	}
	var others [][]*step
	for _, part := range byOrigin(all) {
		slices.SortStableFunc(part, func(a, b *step) int { return cmp.Compare(b.size, a.size) })
		last := len(part) - 1
		for last >= 0 && !isNeeded[part[last]] {
			last--
		}
		if last >= 0 {
			take(withoutDrift(part, last))
		} else {
			others = append(others, withoutDrift(part, 0))
		}
	}
	isRelated := func(part []*step) bool {
		count := 0
		for _, s := range part {
			if slices.ContainsFunc(s.traits(), func(t trait) bool { return known[t] }) {
				count++
			}
		}
		return 2*count > len(part)
	}
	for at := slices.IndexFunc(others, isRelated); at >= 0; at = slices.IndexFunc(others, isRelated) {
		take(others[at])
		others = slices.Delete(others, at, at+1)
	}
	return whole
}

// withoutDrift cuts off, from steps in falling order of size, the routine updates of data: slight
// changes that lie well below the rest, unless they are too few to be that. It keeps those up to last.
func withoutDrift(steps []*step, last int) []*step {
	const gap, fewest = 3, 0.1
	for at := last + 1; at < len(steps) && float64(len(steps)-at) > fewest*float64(at); at++ {
		if steps[at].group.weight() == 0 && gap*steps[at].size < steps[at-1].size {
			return steps[:at]
		}
	}
	return steps
}

// trait is something that changes from one edit tend to share. One field is set.
type trait struct {
	// factor is the size of the logarithm of a factor, in millionths, so that a factor and its inverse agree.
	factor int
	// row and column are counted from 1.
	row, column int
	// index is that of something new.
	index string
}

// traits lists a step's index and factor and, unless the change is slight, its rows and columns.
func (s *step) traits() (traits []trait) {
	g := s.group
	if g.Aspect == Removed {
		return nil
	}
	if s.index != "" {
		traits = append(traits, trait{index: s.index})
	}
	if factor := math.Round(1e6 * s.size); factor > 0 && s.size != changeInKind {
		traits = append(traits, trait{factor: int(factor)})
	}
	if g.weight() == 0 {
		return traits
	}
	if s.member.Kind == model.KindColumn {
		return append(traits, trait{column: s.member.Index + 1})
	}
	for _, e := range s.edits {
		if e.Op == SetCoefficient {
			traits = append(traits, trait{column: e.Term.Col + 1})
		}
	}
	return append(traits, trait{row: s.member.Index + 1})
}

// changeInKind is the size of a change that no positive factor describes. It ranks with a factor of about 20.
const changeInKind = 3

// sizeOf returns the size of the logarithm of the largest factor between the numbers of m and those of some edits to one row or column.
func sizeOf(m *model.Model, edits []Edit) (size float64) {
	measure := func(now, was float64) {
		if factor := now / was; factor > 0 && factor < model.Inf {
			size = max(size, math.Abs(math.Log(factor)))
		} else if now != was {
			size = max(size, changeInKind)
		}
	}
	coefs := map[int]float64{}
	if len(edits) > 0 && edits[0].Op == SetCoefficient {
		for _, t := range m.Rows[edits[0].Member.Index].Terms {
			coefs[t.Col] = t.Coef
		}
	}
	for _, e := range edits {
		switch e.Op {
		case SetBounds:
			lower, upper := boundsOf(m, e.Member)
			measure(lower, e.Lower)
			measure(upper, e.Upper)
		case SetCoefficient:
			measure(coefs[e.Term.Col], e.Term.Coef)
		case SetCost:
			measure(m.Columns[e.Term.Col].Cost, e.Term.Coef)
		default:
			size = changeInKind
		}
	}
	return size
}
