package mip

import (
	"math"

	"infeas/core/internal/conic"
	"infeas/core/internal/factorable"
	"infeas/core/internal/numeric"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
)

// maxTangentPasses limits the solves of a node whose point lacks only the quadratic parts.
const maxTangentPasses = 60

// integerSquare is a column of linear that stands for the square of an integer
// column in the objective. It is held up by the chords between neighbouring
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
	rest.Quad = nil
	var squares []model.QuadTerm
	for _, q := range p.base.Quad {
		if column := &p.base.Columns[q.I]; column.Integer && !inProduct[q.I] && column.Lower > -model.Inf {
			squares = append(squares, q)
		} else {
			rest.Quad = append(rest.Quad, q)
		}
	}
	p.outer = conic.NewOuter(rest)
	p.linear = p.outer.Master().Clone()
	for _, q := range squares {
		w := integerSquare{q.I, len(p.linear.Columns)}
		p.squares = append(p.squares, w)
		p.linear.Columns = append(p.linear.Columns, model.Column{Upper: model.Inf, Cost: q.Coef})
		p.linear.Rows = append(p.linear.Rows, w.chord(0))
	}
}

// addTangents adds the tangents and chords that cut off the point, and reports whether there were any.
func (s *search) addTangents() bool {
	if s.outer == nil {
		return s.lifting != nil && s.addEstimators()
	}
	found := s.outer.Separate(s.x[:len(s.outer.Master().Columns)], s.strictTolerance())
	for _, w := range s.squares {
		if chord := w.chord(math.Floor(s.x[w.of])); chord.Level(s.x) > chord.Upper*(1+numeric.SameShare)+s.strictTolerance() {
			found = append(found, chord)
		}
	}
	s.addCuts(found)
	return len(found) > 0
}

// touch adds the tangents and chords at a point of base. If it is the best for
// its discrete choices, they show the relaxation that.
func (s *search) touch(x []float64) {
	found := s.outer.Tangents(x)
	for _, w := range s.squares {
		if k := math.Floor(x[w.of]); k != 0 && k != 1 {
			found = append(found, w.chord(k-1), w.chord(k))
		}
	}
	s.addCuts(found)
}

func (s *search) addCuts(cuts []model.Row) {
	for _, cut := range cuts {
		s.addCut(cut, nil)
	}
}

// seedTangents solves the continuous relaxation of a quadratic model. The
// tangents at its optimum give the approximation the same optimum.
func (s *search) seedTangents() {
	found := conic.Solve(s.ctx, relaxed(s.base), conic.Options{Tolerance: s.Tolerance, Brief: true, MaxWork: s.workLeft()})
	if found.Status == model.Infeasible {
		s.close(s.tree.root, s.domain.BlameAll(0))
	}
	if found.Point != nil {
		s.touch(found.Point)
	}
}

// propagateIntervals narrows the root's bounds by the quadratic rows.
func (s *search) propagateIntervals() {
	lower, upper := s.baseBounds()
	if !factorable.Tighten(s.base, lower, upper) {
		s.close(s.tree.root, s.domain.BlameAll(0))
		return
	}
	for j := range lower {
		s.domain.Assert(domain.AtLeast(j, lower[j]), nil)
		s.domain.Assert(domain.AtMost(j, upper[j]), nil)
	}
}

// cutInTree adds tangents to a node with a fractional point, and reports whether to solve it again.
func (s *search) cutInTree(n *node, pass int) bool {
	return (pass < 2 || (n.depth == 0 && pass < maxTangentPasses)) && s.addTangents()
}
