package mip

import (
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
)

// prepareRoot draws the conclusions that need no simplex, and tries the hint.
func (s *search) prepareRoot() {
	s.size = s.linear.Nonzeros() + len(s.linear.Rows) + len(s.linear.Columns)
	s.recall()
	if s.lifting != nil {
		// Deductions are exact and a point need only meet the tolerance, so a local solve gets its turn anyway.
		consistent := s.domain.Propagate()
		s.startLocally()
		if s.borderline = !consistent && s.best != nil; s.over() {
			return
		}
	}
	s.roundByDivisors()
	if s.outer != nil {
		s.propagateIntervals()
	}
	if !s.propagateRoot() {
		return
	}
	if s.lifting != nil {
		s.addOuterTangents(1)
	} else if len(s.Start) == len(s.original.Columns) {
		if s.target = s.project(s.Start); !s.offer(s.target) || !s.anyPoint {
			s.complete(s.target)
		}
	}
	if s.outer != nil && !s.over() {
		s.seedTangents()
	}
	if !s.over() && !s.domain.Probe(s.ctx, s.allowance()) {
		s.close(s.tree.root, s.domain.Analyse())
	}
	s.measureWidths()
}

// propagateRoot reports whether the root is still open.
func (s *search) propagateRoot() bool {
	if !s.domain.Propagate() {
		s.close(s.tree.root, s.domain.Analyse())
	}
	return s.tree.proof == nil
}

// roundByDivisors applies divisibility to each row. Its integer terms sum to a
// multiple of their common divisor, so the room that the other terms leave them
// can be rounded down to one. That alone refutes 2k − 4j = 5.
func (s *search) roundByDivisors() {
	for i := range s.linear.Rows {
		row := &s.linear.Rows[i]
		var whole, rest []model.Term
		for _, t := range row.Terms {
			if s.linear.Columns[t.Col].Integer {
				whole = append(whole, t)
			} else {
				rest = append(rest, t)
			}
		}
		step := stepOf(whole, s.integral)
		if step == 0 || len(whole) < 2 || row.When != nil {
			continue
		}
		below := s.roundSide(model.RowMember(i, model.Lower), whole, rest, step)
		above := s.roundSide(model.RowMember(i, model.Upper), whole, rest, step)
		if below.limit+above.limit < -step/2 {
			s.close(s.tree.root, domain.Conflict{Support: s.domain.Justify(nil, below.support, above.support)})
			return
		}
	}
}

// roundedSide is the most that a row's integer terms, signed by the side, can sum to.
type roundedSide struct {
	limit   float64
	support domain.Support
}

// roundSide rounds one side of a row, and adds the result as a cut if that gained anything.
func (s *search) roundSide(side model.Member, whole, rest []model.Term, step float64) roundedSide {
	sign := float64(2*int(side.Side) - 1)
	room, size := sign*s.linear.Bound(side), math.Abs(s.linear.Bound(side))
	var vars []domain.Var
	for _, t := range domain.TermsOf(rest, sign) {
		least := t.Weight * s.domain.Low(t.Var)
		room, size, vars = room-least, size+math.Abs(least), append(vars, t.Var)
	}
	if size > 1e9*step {
		return roundedSide{limit: model.Inf}
	}
	premises := []model.Member{side}
	for _, t := range whole {
		premises = append(premises, model.ColumnMember(t.Col, model.Integer))
	}
	rounded := roundedSide{
		limit:   step * math.Floor((room+s.strictTolerance()+numeric.PaddingShare*size)/step),
		support: s.domain.Justify(vars, s.domain.Support(premises...)),
	}
	if len(rest) == 0 && room-rounded.limit > numeric.TreeNear*step {
		cut := model.Row{Terms: whole, Lower: -model.Inf, Upper: rounded.limit}
		if sign < 0 {
			cut.Lower, cut.Upper = -rounded.limit, model.Inf
		}
		s.addCut(cut, rounded.support)
	}
	return rounded
}

func (s *search) isBinary(j int) bool { return s.domain.Upper(j)-s.domain.Lower(j) == 1 }
