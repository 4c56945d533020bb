package solve

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/lp"
	"infeas/core/mip"
	"infeas/core/model"
)

// Oracle answers one question, many times: can the members of a model that are
// in force hold together? Each answer starts from what earlier ones left. The
// objective plays no part. It is not safe for concurrent use.
type Oracle struct {
	tolerance float64
	// current is the original without the dropped members, and linear is its
	// relaxation. They share the original's memory until the first drop.
	original, current, linear *model.Model
	phase1                    *phase1.Solver
	tester                    *mip.Tester
	// relaxed is the last point of the relaxation.
	relaxed []float64
	// work leaves out that of phase1, and edits counts the changes since it last ran.
	work  int64
	edits int
}

// Question steers one answer. The zero value is the default.
type Question struct {
	// MaxWork limits the effort, in the unit of [Oracle.Work]; 0 means no limit.
	MaxWork int64
	// Hint is a value for every column, which comes close to meeting the members.
	Hint []float64
	// Relaxation asks about the linear relaxation in the place of the model.
	Relaxation bool
	// Explain asks a search to find out, at some cost, which members its proof
	// uses. The relaxation is then not tried by itself, so there may be no ray.
	Explain bool
	// Local asks for local solves alone, which can find a point but prove nothing.
	Local bool
	// Accept, if set, replaces the floating-point check of a ray, and the search
	// goes on until it takes one. If the ray is a row of the inverse of a basis,
	// basis returns that; otherwise basis is nil.
	Accept func(ray []float64, basis func() lp.Basis) bool
}

// Answer is a verdict with its evidence.
type Answer struct {
	// Status is Feasible, Infeasible or Undecided. Infeasible always has a proof behind it.
	Status model.Status
	// Point meets every member in force, if they are feasible.
	Point []float64
	// Ray has a multiplier for each row, if that is how the relaxation was refuted.
	Ray []float64
	// Used lists, in order, members that are infeasible by themselves. It is nil
	// after a search that was not asked to explain. In a local answer it lists those that bind at the minimum of the violation.
	Used []model.Member
	// Relaxed is a point of the linear relaxation, if only a search refuted the members.
	Relaxed []float64
	// Local says of an undecided answer that local solves ended at a minimum of
	// the violation above zero, which is evidence of infeasibility and no proof.
	Local bool
	// Stopped says that the context or the limit on work left the answer undecided.
	Stopped bool
	// Note says in words what is unusual about the answer.
	Note string
	// Solver names the other program that answered, if one did. Its points and
	// rays are checked, but Infeasible without Used rests on its word.
	Solver string
	// Work is the effort that the answer took.
	Work int64

	// borderline says that Note tells of a point which holds only thanks to the tolerance.
	borderline bool
}

// NewOracle starts with every member of m in force. It never changes m. A
// tolerance of 0 means [model.DefaultTolerance].
func NewOracle(m *model.Model, tolerance float64) *Oracle {
	o := &Oracle{tolerance: cmp.Or(tolerance, model.DefaultTolerance), original: m, current: m, linear: new(*phase1.Relaxation(m))}
	o.phase1 = phase1.New(o.linear, o.tolerance)
	return o
}

// For returns an oracle for a model with the same rows and columns, but any
// other bounds, coefficients or integrality. It starts from the basis of o, and
// leaves o as it was. Several calls may run at once.
func (o *Oracle) For(edited *model.Model) *Oracle {
	next := NewOracle(edited, o.tolerance)
	if len(edited.Rows) != len(o.linear.Rows) || len(edited.Columns) != len(o.linear.Columns) {
		return next
	}
	sameMatrix := true
	next.relaxed, next.edits = o.relaxed, o.edits
	for i := range o.linear.Rows {
		was, is := &o.linear.Rows[i], &next.linear.Rows[i]
		sameTerms := slices.Equal(was.Terms, is.Terms)
		if sameMatrix = sameMatrix && sameTerms; !sameTerms || was.Lower != is.Lower || was.Upper != is.Upper {
			next.edits++
		}
	}
	for j := range o.linear.Columns {
		if was, is := &o.linear.Columns[j], &next.linear.Columns[j]; was.Lower != is.Lower || was.Upper != is.Upper {
			next.edits++
		}
	}
	next.phase1 = o.phase1.For(next.linear, sameMatrix)
	return next
}

// Fork returns an oracle that knows what o does, and may run beside it.
func (o *Oracle) Fork() *Oracle {
	fork := &Oracle{tolerance: o.tolerance, original: o.original, current: o.original, relaxed: o.relaxed, edits: o.edits}
	if o.current != o.original {
		fork.current = o.current.Clone()
	}
	fork.linear = new(*phase1.Relaxation(fork.current))
	fork.phase1 = o.phase1.For(fork.linear, true)
	if o.tester != nil {
		fork.tester = o.tester.Fork()
	}
	return fork
}

// Join takes over what the searches of a fork have learnt, and counts its work.
// The fork is used up. Joining forks in a fixed order keeps results repeatable.
func (o *Oracle) Join(fork *Oracle) {
	if o.work += fork.Work(); o.relaxed == nil {
		o.relaxed = fork.relaxed
	}
	switch {
	case fork.tester == nil:
	case o.tester == nil:
		o.tester = fork.tester
	default:
		o.tester.Join(fork.tester)
	}
}

// Model returns the model without the dropped members; indices keep their
// meaning. It must not be changed, and holds until the next drop or restore.
func (o *Oracle) Model() *model.Model { return o.current }

// Work returns the effort so far, roughly in matrix entries read. It is the same on every run.
func (o *Oracle) Work() int64 { return o.work + o.phase1.Work() }

// Basis returns the simplex's last basis for the linear relaxation. It is empty if the simplex has not run.
func (o *Oracle) Basis() lp.Basis { return o.phase1.Basis() }

// SetBasis makes the simplex start from a nearly feasible basis of the linear relaxation, unless that is empty.
func (o *Oracle) SetBasis(basis lp.Basis) { o.phase1.SetBasis(basis) }

// Tolerance returns the violation that counts as none.
func (o *Oracle) Tolerance() float64 { return o.tolerance }

// Drop withdraws members.
func (o *Oracle) Drop(members ...model.Member) {
	for _, k := range members {
		if o.current == o.original {
			o.current = o.original.Clone()
			*o.linear = *phase1.Relaxation(o.current)
		}
		o.current.Drop(k)
		o.mirror(k)
	}
}

// Restore puts dropped members back in force.
func (o *Oracle) Restore(members ...model.Member) {
	if o.current == o.original {
		return
	}
	for _, k := range members {
		switch k.Side {
		case model.Lower, model.Upper:
			o.current.SetBound(k, o.original.Bound(k))
			o.mirror(k)
		case model.Integer:
			o.current.Columns[k.Index].Integer = o.original.Columns[k.Index].Integer
		case model.Semicontinuous:
			o.current.Columns[k.Index].Threshold = o.original.Columns[k.Index].Threshold
		case model.Ordered:
			o.current.Sets[k.Index] = o.original.Sets[k.Index]
		}
	}
}

// mirror copies a bound into the relaxation.
func (o *Oracle) mirror(k model.Member) {
	if k.Side.IsBound() && (k.Kind == model.KindColumn || o.current.Rows[k.Index].Linear()) {
		o.linear.SetBound(k, o.current.Bound(k))
		o.edits++
	}
}

// Ask decides the members in force. The linear relaxation comes first, so the
// answer has a ray wherever one exists. A linear model's point is refined until
// it holds to rounding: the tolerance does not make an infeasible one feasible.
func (o *Oracle) Ask(ctx context.Context, q Question) Answer {
	before := o.Work()
	var a Answer
	linear := q.Relaxation || o.current.Polyhedral()
	if linear || !q.Explain || phase1.Crossed(o.linear) != nil {
		a = o.askRelaxation(ctx, q)
	}
	if a.Status != model.Infeasible && !linear {
		q.MaxWork = numeric.Left(q.MaxWork, o.Work()-before)
		a = o.askBeyondRelaxation(ctx, q, a)
	}
	if a.Status == model.Undecided && (a.Stopped || ctx.Err() != nil) {
		if a.Stopped = true; !a.Local {
			a.Note = "The work was stopped before a verdict."
		}
	}
	a.Work = o.Work() - before
	return a
}

func (o *Oracle) askRelaxation(ctx context.Context, q Question) Answer {
	if ctx.Err() != nil {
		return Answer{Stopped: true}
	}
	if members := phase1.Crossed(o.linear); members != nil {
		return Answer{Status: model.Infeasible, Used: members}
	}
	for _, known := range [...][]float64{q.Hint, o.relaxed} {
		if known != nil && o.meets(o.linear, known) {
			return Answer{Status: model.Feasible, Point: slices.Clone(known)}
		}
	}
	var proof Answer
	accept := func(r phase1.Ray, basis func() lp.Basis) bool {
		sum := r.Combine(o.linear)
		if proof.Ray, proof.Used = r.Usable(o.linear).Dense(o.linear), sum.Members; q.Accept != nil {
			return q.Accept(proof.Ray, basis)
		}
		return sum.Holds
	}
	a := o.askLinearEngine(ctx, q, accept)
	switch a.Status {
	case model.Infeasible:
		a.Ray, a.Used = proof.Ray, proof.Used
	case model.Feasible:
		o.relaxed, a.Note = slices.Clone(a.Point), missNote(o.linear, a.Point, numeric.NegligibleViolation)
	default:
	}
	return a
}

// askLinearEngine keeps questions with a limit on work for the simplex, since they count on its warm start.
func (o *Oracle) askLinearEngine(ctx context.Context, q Question, accept phase1.Accept) Answer {
	if outside := outsideFor(ctx, o.linear); outside != nil && q.MaxWork == 0 && !q.Explain {
		if a := o.askOutside(ctx, outside, accept); a.Solver != "" {
			return a
		}
	}
	o.phase1.Edited(o.edits)
	o.phase1.Allow(q.MaxWork)
	status, point := o.phase1.Decide(ctx, accept)
	if o.edits = 0; status == model.Undecided {
		return Answer{Stopped: o.phase1.Exhausted(), Note: "Rounding errors left neither a feasible point nor a certificate that holds."}
	}
	return Answer{Status: status, Point: point}
}

// meets reports whether the point meets m to rounding.
func (o *Oracle) meets(m *model.Model, point []float64) bool {
	o.work += numeric.Entries(m)
	return m.Feasible(point, numeric.NegligibleViolation)
}

// missNote says so if a point within the tolerance misses m by more than is usual.
func missNote(m *model.Model, point []float64, usual float64) string {
	if m.Feasible(point, usual) {
		return ""
	}
	return fmt.Sprintf("The point misses a bound by %.2g, which is within the tolerance.", phase1.LargestViolation(m, point))
}
