package farkas

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"infeas/core/farkas/internal/propagate"
	"infeas/core/model"
	"infeas/core/progress"
)

// Decide returns the verdict on a model of any kind. The objective plays no part.
//
// Feasible comes with a point that is checked against m within the tolerance.
// For a linear programme the point is refined until it holds to rounding, so
// one that is infeasible by less than the tolerance is called infeasible and
// borderline. If the linear relaxation is infeasible, the certificate's
// members are irreducible.
func Decide(ctx context.Context, m *model.Model, o Options) Verdict {
	return NewSession(m, o).Decide(ctx)
}

// Session decides one model many times, while members are dropped and
// restored. Each solve starts from the last basis. It is not safe for
// concurrent use.
type Session struct {
	options Options
	// current is the original without the dropped members, and linear is its
	// relaxation. They share the original's memory until the first drop.
	original, current, linear *model.Model
	polyhedral                bool
	propagator                *propagate.Propagator
	simplex                   *simplex
	// work leaves out that of the simplex.
	work int64
	// edits counts the drops and restores since its last solve.
	edits int
}

// NewSession starts with every member of m in force. It never changes m.
func NewSession(m *model.Model, o Options) *Session {
	o.Tolerance = cmp.Or(o.Tolerance, model.DefaultTolerance)
	s := &Session{options: o, original: m, current: m, polyhedral: m.Polyhedral(), linear: new(model.Model)}
	*s.linear = *relaxation(m)
	s.simplex = &simplex{m: s.linear, tolerance: o.Tolerance}
	return s
}

// Model returns the model without the dropped members; indices keep their
// meaning. It must not be changed, and holds until the next drop or restore.
func (s *Session) Model() *model.Model { return s.current }

// Work returns a measure of the effort so far, roughly in matrix entries
// read. It is the same on every run.
func (s *Session) Work() int64 { return s.work + s.simplex.work() }

// Drop withdraws members.
func (s *Session) Drop(members ...model.Member) {
	for _, k := range members {
		if s.current == s.original {
			s.current = s.original.Clone()
			*s.linear = *relaxation(s.current)
		}
		s.current.Drop(k)
		s.mirror(k)
	}
}

// Restore puts dropped members back in force.
func (s *Session) Restore(members ...model.Member) {
	if s.current == s.original {
		return
	}
	for _, k := range members {
		switch k.Side {
		case model.Lower, model.Upper:
			s.current.SetBound(k, s.original.Bound(k))
			s.mirror(k)
		case model.Integer:
			s.current.Columns[k.Index].Integer = s.original.Columns[k.Index].Integer
		case model.Semicontinuous:
			s.current.Columns[k.Index].Threshold = s.original.Columns[k.Index].Threshold
		default:
			s.current.Sets[k.Index] = s.original.Sets[k.Index]
		}
	}
}

// mirror copies a bound into the relaxation.
func (s *Session) mirror(k model.Member) {
	s.edits++
	if k.Side.IsBound() && (k.Kind == model.KindColumn || s.current.Rows[k.Index].Linear()) {
		s.linear.SetBound(k, s.current.Bound(k))
	}
}

// Decide is the package's [Decide] on the model without the dropped members.
func (s *Session) Decide(ctx context.Context) Verdict {
	v := s.Test(ctx)
	if v.Certificate == nil {
		return v
	}
	if forced := v.Certificate.forced(); forced <= s.options.Tolerance && !v.Certificate.HasTangents() {
		s.measure(ctx, &v, forced)
	}
	if v.Borderline || s.options.Exact {
		if proved, err := Prove(ctx, s.linear, v.Certificate); err == nil {
			v.Certificate = proved
		} else if v.Stopped = ctx.Err() != nil; !v.Stopped {
			v.Note = "The certificate holds in floating point, but has no exact proof: " + err.Error() + "."
		}
	}
	return v
}

// measure finds out whether an infeasible model is borderline.
func (s *Session) measure(ctx context.Context, v *Verdict, forced float64) {
	point := s.simplex.nearest(ctx, forced)
	if point != nil && !s.polyhedral && !s.current.Feasible(point, s.options.Tolerance) {
		point = s.search(ctx).Point
	}
	if point != nil {
		v.Borderline, v.Point = true, point
		v.Margin = min(max(largestViolation(s.current, point), forced, math.SmallestNonzeroFloat64), s.options.Tolerance)
	}
	v.Stopped = ctx.Err() != nil
}

// Test is [Session.Decide] without the work of measuring a borderline model or of proving a clear one.
func (s *Session) Test(ctx context.Context) Verdict {
	if ctx.Err() != nil {
		return stopped
	}
	const readingsPerTest = 12
	s.work += readingsPerTest * entries(s.original)
	if k, found := unreachable(s.current); found {
		return Verdict{Status: model.Infeasible, Note: fmt.Sprintf("The bound of %s is infinite, so no value meets it.", describe(s.current, k))}
	}
	v := s.testLinear(ctx)
	if v.Status != model.Infeasible && !s.polyhedral && ctx.Err() == nil {
		v = s.testBeyondLinear(ctx, v.Point)
	} else if v.Status == model.Feasible && !s.polyhedral {
		v = Verdict{}
	}
	if v.Status == model.Undecided && ctx.Err() != nil {
		return stopped
	}
	return v
}

var stopped = Verdict{Stopped: true, Note: "The work was stopped before a verdict."}

// entries measures a model, for bounding effort.
func entries(m *model.Model) int64 { return int64(m.Nonzeros() + len(m.Rows) + len(m.Columns)) }

// unreachable finds a lower bound of +∞ or an upper bound of −∞.
func unreachable(m *model.Model) (model.Member, bool) {
	for i := range m.Rows {
		if row := &m.Rows[i]; row.When == nil && (row.Lower == model.Inf || row.Upper == -model.Inf) {
			return model.RowMember(i, sideOf(row.Lower)), true
		}
	}
	for j := range m.Columns {
		if column := &m.Columns[j]; column.Lower == model.Inf || column.Upper == -model.Inf {
			return model.ColumnMember(j, sideOf(column.Lower)), true
		}
	}
	return model.Member{}, false
}

// testLinear decides the relaxation.
func (s *Session) testLinear(ctx context.Context) Verdict {
	if c := crossed(s.linear); c != nil {
		if c.Check(s.linear) != nil {
			c = c.asItStands(s.linear)
		}
		return Verdict{Status: model.Infeasible, Certificate: c}
	}
	if s.propagator == nil && ctx.Err() == nil {
		s.propagator = propagate.New(s.linear)
	}
	if ctx.Err() != nil {
		return Verdict{}
	}
	var rays []ray
	for _, r := range s.propagator.Rays(ctx) {
		rays = append(rays, r)
	}
	if c, err := bestOf(ctx, s.linear, s.options.Tolerance, rays, nil); err == nil {
		return Verdict{Status: model.Infeasible, Certificate: c}
	}
	progress.Report(ctx, "looking for a feasible point", "")
	s.dropStaleBasis()
	if s.simplex.solver == nil && len(s.linear.Rows) >= regionFrom && ctx.Err() == nil {
		c, work := searchRegion(ctx, s.linear, s.propagator.Holders, s.options.Tolerance)
		if s.work += work; c != nil {
			return Verdict{Status: model.Infeasible, Certificate: c}
		}
	}
	if ctx.Err() != nil {
		return Verdict{}
	}
	return s.simplex.decide(ctx)
}

// dropStaleBasis lets a large model start afresh after many edits, as presolve then does more for it than its old basis.
func (s *Session) dropStaleBasis() {
	const many = 50 // one line in this many
	if many*s.edits > len(s.linear.Rows)+len(s.linear.Columns) && s.linear.Nonzeros() >= presolveFrom {
		s.simplex.restart()
	}
	s.edits = 0
}
