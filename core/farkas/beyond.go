package farkas

import (
	"context"
	"slices"

	"infeas/core/model"
	"infeas/core/qp"
	"infeas/core/solve"
)

// relaxation returns the linear part of m: the columns' bounds, and the rows
// with quadratic and indicator ones left empty. It may share memory with m.
func relaxation(m *model.Model) *model.Model {
	if m.Polyhedral() {
		return m
	}
	linear := &model.Model{Rows: slices.Clone(m.Rows), Columns: slices.Clone(m.Columns)}
	for i := range linear.Rows {
		if row := &linear.Rows[i]; !row.Linear() {
			*row = model.Row{Name: row.Name, Lower: -model.Inf, Upper: model.Inf}
		}
	}
	for j := range linear.Columns {
		linear.Columns[j].Integer, linear.Columns[j].Threshold = false, 0
	}
	return linear
}

func (s *Session) search(ctx context.Context) solve.Result {
	return solve.Solve(ctx, s.current.WithoutObjective(), solve.Options{Tolerance: s.options.Tolerance})
}

// testBeyondLinear decides a model whose linear relaxation has the point relaxed, or is undecided.
func (s *Session) testBeyondLinear(ctx context.Context, relaxed []float64) Verdict {
	m := s.current
	if m.Feasible(relaxed, negligible) {
		return Verdict{Status: model.Feasible, Point: relaxed}
	}
	result := s.search(ctx)
	switch {
	case result.Status == model.Infeasible:
		v := Verdict{Status: model.Infeasible, Relaxed: relaxed, Certificate: s.tangentCertificate(ctx)}
		if v.Certificate == nil {
			v.Note = result.Note
		}
		return v
	case m.Feasible(result.Point, s.options.Tolerance):
		return Verdict{Status: model.Feasible, Point: result.Point}
	default:
		return Verdict{Stopped: result.Stopped, Note: result.Note}
	}
}

// tangentCertificate returns the certificate of the relaxation with a tangent
// in place of each convex quadratic row, or nil if there is none.
func (s *Session) tangentCertificate(ctx context.Context) *Certificate {
	if !s.current.HasQuadraticRows() {
		return nil
	}
	tangents, refuted := qp.Refute(ctx, s.current, s.options.Tolerance)
	if !refuted {
		return nil
	}
	outer := s.linear.Clone()
	for _, t := range tangents {
		outer.Rows = append(outer.Rows, t.Row)
	}
	linear := NewSession(outer, s.options).Test(ctx).Certificate
	if linear == nil {
		return nil
	}
	c := &Certificate{Gap: linear.Gap}
	for _, t := range linear.Terms {
		if at := t.Member.Index - len(s.linear.Rows); t.Member.Kind == model.KindRow && at >= 0 {
			t.Member, t.Tangent = tangents[at].Member, &tangents[at].Row
		}
		t.Exact = nil
		c.Terms = append(c.Terms, t)
	}
	c.sort()
	if c.Check(s.current) != nil {
		return nil
	}
	return c
}
