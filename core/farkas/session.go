package farkas

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/solve"
	"infeas/internal/lists"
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

// Session is a [solve.Oracle] whose answers come with certificates. It is not safe for concurrent use.
type Session struct {
	options Options
	oracle  *solve.Oracle
}

// NewSession starts with every member of m in force. It never changes m.
func NewSession(m *model.Model, o Options) *Session {
	o.Tolerance = cmp.Or(o.Tolerance, model.DefaultTolerance)
	return &Session{options: o, oracle: solve.NewOracle(m, o.Tolerance)}
}

// Oracle returns the oracle that the session asks.
func (s *Session) Oracle() *solve.Oracle { return s.oracle }

// Model is [solve.Oracle.Model].
func (s *Session) Model() *model.Model { return s.oracle.Model() }

// Work is [solve.Oracle.Work].
func (s *Session) Work() int64 { return s.oracle.Work() }

// Drop withdraws members.
func (s *Session) Drop(members ...model.Member) { s.oracle.Drop(members...) }

// Restore puts dropped members back in force.
func (s *Session) Restore(members ...model.Member) { s.oracle.Restore(members...) }

// Decide is the package's [Decide] on the model without the dropped members.
func (s *Session) Decide(ctx context.Context) Verdict {
	v, a := s.ask(ctx)
	if v.Basis = s.oracle.Basis(); v.Status != model.Infeasible {
		return v
	}
	if point := s.oracle.Nearest(ctx, a); v.Solver != "" && v.Certificate == nil && point != nil && s.Model().Feasible(point, numeric.SimplexFeasibility) {
		return Verdict{Status: model.Feasible, Point: point, Basis: v.Basis, Note: v.Solver + " calls the model infeasible, but this point meets it."}
	} else if point != nil {
		v.Borderline, v.Point = true, point
		v.Margin = min(max(phase1.LargestViolation(s.Model(), point), v.Certificate.forced()), s.options.Tolerance)
	}
	v.Stopped = ctx.Err() != nil && v.Certificate.forced() <= s.options.Tolerance
	if v.Certificate != nil && (s.options.Exact || v.Borderline && !v.Certificate.HasTangents()) {
		if proved, err := Prove(ctx, s.Model(), v.Certificate); err == nil {
			v.Certificate = proved
		} else if v.Stopped = ctx.Err() != nil; !v.Stopped {
			v.Note = "The certificate holds in floating point, but has no exact proof: " + err.Error() + "."
		}
	}
	return v
}

// forced returns the violation that the certificate, which may be nil, forces on some member at every point.
func (c *Certificate) forced() float64 {
	if c == nil {
		return math.SmallestNonzeroFloat64
	}
	weight := lists.Sum(c.Terms, func(t Term) float64 { return math.Abs(t.Multiplier) })
	return max(c.Gap/weight, math.SmallestNonzeroFloat64)
}

// Test is [Session.Decide] without the work of measuring a borderline model or of proving a clear one.
func (s *Session) Test(ctx context.Context) Verdict {
	v, _ := s.ask(ctx)
	return v
}

// ask lets the oracle end only on a ray that gives a certificate.
func (s *Session) ask(ctx context.Context) (Verdict, solve.Answer) {
	m := s.Model()
	var c *Certificate
	a := s.oracle.Ask(ctx, solve.Question{Accept: func(ray []float64, basis func() lp.Basis) bool {
		c, _ = certify(ctx, phase1.Relaxation(m), phase1.Sparse(ray), basis)
		return c != nil
	}})
	v := Verdict{Status: a.Status, Point: a.Point, Certificate: c, Relaxed: a.Relaxed, Local: a.Local, Solver: a.Solver, Stopped: a.Stopped, Note: a.Note}
	switch {
	case a.Status != model.Infeasible || c != nil:
	case len(a.Used) == 1 && math.IsInf(m.Bound(a.Used[0]), 0):
		v.Note = fmt.Sprintf("The bound of %s is infinite, so no value meets it.", describe(m, a.Used[0]))
	case a.Used != nil:
		v.Certificate = crossed(m, a.Used)
	default:
		if v.Certificate = tangentCertificate(ctx, m, s.options); v.Certificate != nil {
			v.Note = ""
		}
	}
	return v, a
}
