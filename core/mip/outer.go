package mip

import (
	"math"

	"infeas/core/internal/conic"
	"infeas/core/internal/factorable"
	"infeas/core/internal/numeric"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
	"infeas/internal/lists"
)

// maxTangentPasses limits the solves of a node whose point lacks only the quadratic parts.
const maxTangentPasses = 60

// integerSquare is a column of linear that stands for the square of an integer
// column in the objective. It is bounded below by the chords between neighbouring
// whole numbers, which are tighter than tangents and exact where it matters.
type integerSquare struct{ of, column int }

// chord returns z ≥ (2k + 1)x − k(k + 1), which meets x² at k and k + 1.
func (w integerSquare) chord(k float64) model.Row {
	terms := []model.Term{{Col: w.of, Coef: 2*k + 1}, {Col: w.column, Coef: -1}}
	return model.Row{Terms: terms, Lower: -model.Inf, Upper: k * (k + 1)}
}

// approximate makes linear the outer approximation of base.
func (p *problem) approximate() {
	inProduct := make([]bool, len(p.base.Columns))
	for _, q := range p.base.Quad {
		if q.I != q.J || q.Coef < 0 {
			inProduct[q.I], inProduct[q.J] = true, true
		}
	}
	rest := p.base.Clone()
	squares, others := lists.Partition(p.base.Quad, func(q model.QuadTerm) bool {
		return p.base.Columns[q.I].Integer && !inProduct[q.I] && p.base.Columns[q.I].Lower > -model.Inf
	})
	rest.Quad = others
	p.outer = conic.NewOuter(rest)
	p.linear = p.outer.Master().Clone()
	for _, q := range squares {
		w := integerSquare{q.I, len(p.linear.Columns)}
		p.squares = append(p.squares, w)
		p.linear.Columns = append(p.linear.Columns, model.Column{Upper: model.Inf, Cost: q.Coef})
		p.linear.Rows = append(p.linear.Rows, w.chord(0))
	}
}

// refiner adds rows for the quadratic and nonlinear parts that cut off the relaxation's point, and reports whether there were any.
type refiner func() bool

// tangents is the refiner of a convex quadratic problem.
type tangents struct {
	*shared
	relaxation *relaxation
	tree       *tree
}

func (t *tangents) refine() bool {
	found := t.outer.Separate(t.relaxation.x[:len(t.outer.Master().Columns)], t.strictTolerance())
	for _, w := range t.squares {
		if chord := w.chord(math.Floor(t.relaxation.x[w.of])); chord.Level(t.relaxation.x) > chord.Upper*(1+numeric.SameShare)+t.strictTolerance() {
			found = append(found, chord)
		}
	}
	t.relaxation.addCuts(found)
	return len(found) > 0
}

// touch adds the tangents and chords at a point of base. If it is optimal for its
// discrete choices, they give the relaxation the same optimum there.
func (t *tangents) touch(x []float64) {
	found := t.outer.Tangents(x)
	for _, w := range t.squares {
		if k := math.Floor(x[w.of]); k != 0 && k != 1 {
			found = append(found, w.chord(k-1), w.chord(k))
		}
	}
	t.relaxation.addCuts(found)
}

// seed solves the continuous relaxation of a quadratic model. The
// tangents at its optimum give the approximation the same optimum.
func (t *tangents) seed() {
	found := conic.Solve(t.ctx, relaxed(t.base), conic.Options{Tolerance: t.Tolerance, Brief: true, MaxWork: t.workLeft()})
	if found.Status == model.Infeasible {
		t.tree.close(t.tree.root, t.domain.BlameAll(0))
	}
	if found.Point != nil {
		t.touch(found.Point)
	}
}

// propagateIntervals narrows the root's bounds by the quadratic rows.
func (t *tangents) propagateIntervals() {
	lower, upper := t.baseBounds()
	if !factorable.Tighten(t.base, lower, upper) {
		t.tree.close(t.tree.root, t.domain.BlameAll(0))
		return
	}
	for j := range lower {
		t.domain.Assert(domain.AtLeast(j, lower[j]), nil)
		t.domain.Assert(domain.AtMost(j, upper[j]), nil)
	}
}
