package mip

import (
	"context"
	"slices"

	"infeas/core/internal/conic"
	"infeas/core/internal/factorable"
	"infeas/core/internal/numeric"
	"infeas/core/mip/internal/presolve"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// problem is a model prepared for the search.
type problem struct {
	// original is the minimisation that points are checked against.
	original *model.Model
	// base is the original after presolve, and reduced leads back from it.
	base    *model.Model
	reduced *presolve.Reduced
	// linear is what the tree works on: base, or its outer approximation, and
	// then one integer column for each direction that is to be branched on.
	linear *model.Model
	outer  *conic.Outer
	// lifting takes the place of outer where the model is not convex quadratic.
	lifting    *factorable.Lifting
	squares    []integerSquare
	directions [][]model.Term
	// roundable gives, for each continuous column that is taken to be an integer, the rows that allow it.
	roundable map[int][]int
	// bounded, if set, marks the columns to branch on before all others.
	bounded []bool
	// anyPoint says that the first point ends the search. The objective is then only the surrogate, if there is one.
	anyPoint  bool
	surrogate *surrogate

	// integers lists the integer columns, and integral also marks those that may be taken to be.
	integers []int
	integral []bool
	// nonlinear marks the columns of the lifting's nonlinear definitions.
	nonlinear []bool
	disjunctions
	size int64
}

func isQuadratic(m *model.Model) bool { return len(m.Quad) > 0 || m.HasQuadraticRows() }

// prepare returns nil if presolve proves the model infeasible.
func prepare(ctx context.Context, m *model.Model, set settings) *problem {
	p := &problem{original: m, base: m, linear: m, anyPoint: !m.HasObjective()}
	if needsLifting(m) {
		p.lifting = factorable.Lift(m)
		if p.linear = p.lifting.Model; p.anyPoint {
			p.linear, p.surrogate = withSurrogate(p.linear, nil)
		}
		return p
	}
	if p.anyPoint && !isQuadratic(m) {
		m, p.surrogate = withSurrogate(m, set.steering)
		p.original, p.base, p.linear = m, m, m
	}
	if !set.explain && !m.HasQuadraticRows() {
		reduced, possible := presolve.Reduce(ctx, m, set.strictTolerance())
		if !possible {
			return nil
		}
		p.base, p.linear, p.reduced = reduced.Model, reduced.Model, &reduced
	}
	if isQuadratic(p.base) {
		p.approximate()
	}
	return p
}

// classify finds what is discrete about the columns of linear. A proof that names its members takes no slack for an integer.
func (p *problem) classify(explain bool) {
	p.integral, p.disjunctions, p.size = presolve.Integers(p.linear), findDisjunctions(p.linear), numeric.Entries(p.linear)
	p.integers = lists.Where(len(p.linear.Columns), p.isInteger)
	if p.isLinear() {
		if p.roundable = presolve.Roundable(p.linear); !explain {
			p.integral = presolve.ImpliedIntegers(p.linear)
		}
	}
	for j := range p.roundable {
		p.integral[j] = true
	}
	for _, w := range p.squares {
		p.integral[w.column] = true
	}
	p.nonlinear = make([]bool, len(p.linear.Columns))
	for d := range p.definitions {
		for _, j := range append(slices.Clip(d.Args), d.Col) {
			p.nonlinear[j] = true
		}
	}
}

// isLinear reports whether linear is the whole of base, and not an approximation of it.
func (p *problem) isLinear() bool { return p.outer == nil && p.lifting == nil }

// exact reports whether a point of linear that no tangent or chord cuts off is exactly a point of base.
func (p *problem) exact() bool {
	return p.lifting == nil && !p.base.HasQuadraticRows() && len(p.base.Quad) == len(p.squares)
}

// addDirections gives each direction an integer column that equals it.
func (p *problem) addDirections(directions [][]model.Term, bounded []bool) {
	p.linear, p.directions, p.bounded = p.linear.Clone(), directions, bounded
	for _, terms := range directions {
		equation := append(slices.Clone(terms), model.Term{Col: len(p.linear.Columns), Coef: -1})
		p.linear.Rows = append(p.linear.Rows, model.Row{Terms: equation})
		p.linear.Columns = append(p.linear.Columns, model.Column{Lower: -model.Inf, Upper: model.Inf, Integer: true})
		p.bounded = append(p.bounded, true)
	}
}

// restore turns a point of linear or base into one of the original, with its discrete columns rounded.
func (p *problem) restore(x []float64) []float64 {
	point := p.base.Rounded(x[:len(p.base.Columns)])
	if p.reduced != nil {
		return p.original.Rounded(p.reduced.Restore(point))
	}
	return point
}

// project turns a point of the original into one of base.
func (p *problem) project(point []float64) []float64 {
	if p.reduced == nil {
		return point
	}
	return lists.Pick(point, p.reduced.Kept)
}

// originalMembers names members of linear as the original does. A direction is
// whole because its columns are, and its defining row demands nothing, nor does a lifted column.
func (p *problem) originalMembers(members []model.Member) []model.Member {
	var named []model.Member
	for _, k := range members {
		switch direction := k.Index - len(p.linear.Columns) + len(p.directions); {
		case k.Kind == model.KindRow && k.Index >= len(p.original.Rows):
		case k.Kind == model.KindColumn && direction >= 0:
			named = append(named, member.Integralities(p.directions[direction])...)
		case k.Kind == model.KindColumn && k.Index >= len(p.original.Columns):
		case p.isAssumed(k):
			for _, i := range p.roundable[k.Index] {
				named = append(named, slices.DeleteFunc(member.Integralities(p.linear.Rows[i].Terms), func(other model.Member) bool { return other == k })...)
			}
		case p.original.Has(k):
			named = append(named, k)
		}
	}
	slices.SortFunc(named, model.Member.Compare)
	return slices.Compact(named)
}

// isAssumed reports whether k is the integrality of a roundable column. What
// rests on it leaves the model a point if it has one, but may cut off others.
func (p *problem) isAssumed(k model.Member) bool {
	return k.Side == model.Integer && p.roundable[k.Index] != nil
}

func (p *problem) isInteger(j int) bool { return p.linear.Columns[j].Integer }
