// Package diagnose is the one analysis of a model: its verdict, the conflicts
// and proofs behind it, its causes and cures, and its repair or its optimum.
//
// [Steps] lists the steps, and [Run] walks them. A caller that schedules them
// itself runs each on an [Analysis]. Either way each finding is published as
// soon as it is known, and what has been found is kept when the context ends.
package diagnose

import (
	"infeas/core/cause"
	"infeas/core/farkas"
	"infeas/core/iis"
	"infeas/core/internal/coupling"
	"infeas/core/labels"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/nlp"
	"infeas/core/relax"
	"infeas/core/solve"
)

// Options steers an analysis. The zero value is the default.
type Options struct {
	// Tolerance is the violation that counts as none; 0 means that of Repair.
	Tolerance float64
	// Repair describes the repair that is wanted. Conflicts avoid the members
	// that it leaves free to move, and no cure moves a member that it protects.
	Repair relax.Options
	// Limit is the most independent conflicts that [Steps] looks for; 0 means [iis.DefaultLimit].
	Limit int
	// Exact asks for each certificate in rational arithmetic.
	Exact bool
	// Smallest searches harder for small conflicts.
	Smallest bool
	// Witnesses asks for a witness of each member of a linear conflict too.
	Witnesses bool
	// Labels, if set, gives the model's labels. It is called once at most, when they are first needed.
	Labels func() *labels.Labels
	// Since, if set, is an earlier version that was feasible. Causes are then the changes to undo.
	Since *model.Model
	// Point, if set, is the point to check. The model must come from its [Point.Fix].
	Point *Point
	// Changed, if set, receives each new state of the diagnosis, in order. It must
	// return quickly, and must not call the analysis.
	Changed func(*Diagnosis)
}

// Diagnosis is what is known of a model at one moment. It never changes, so
// it may be kept and shared between goroutines.
type Diagnosis struct {
	Model *model.Model
	// Tolerance is the violation that counted as none.
	Tolerance float64
	// Verdict is nil until it is reached.
	Verdict *farkas.Verdict
	// Findings are the conflicts, in the order that they were found.
	Findings []*Finding
	// Separate says that the findings include every independent conflict: the
	// model is feasible without their members. Exhausted says that they include every conflict.
	Separate, Exhausted bool
	// Families is the conflict among whole families, once it was asked for.
	Families *iis.FamilyResult
	// Causes are edits that may undo the mistake, the likeliest first. CausesSought tells "none stands out" from "not yet".
	Causes       []cause.Cause
	CausesSought bool
	// Places says where to look, best first. NoSlip says that no slip stands out, so the data may simply ask too much.
	Places []cause.Place
	NoSlip bool
	// Earlier is the verdict on [Options.Since], once causes were sought.
	Earlier model.Status
	// Repair is nil until one was sought.
	Repair *relax.Result
	// NonNegative is the repair that keeps each column's bound of 0. It is sought only if Repair does not.
	NonNegative *relax.Result
	// Optimum is nil unless the model is feasible and has been solved.
	Optimum *solve.Result
	// Ray proves the model unbounded, or else the repaired model if the repair says so. It may be nil even then.
	Ray *Ray
	// Hazards are, for a feasible model, the reasons why other solvers may disagree, the gravest first.
	Hazards []Hazard
	// Undefined lists the terms of a nonlinear model that have no value at its starting
	// point, or at the point given; and Overdetermined its equations that outnumber their unknowns.
	Undefined      []nlp.DomainError
	Overdetermined []nlp.Block
	// Point is the check of [Options.Point]. It comes with the verdict.
	Point *PointCheck
	// Stopped says that a context ended some step early.
	Stopped bool

	// cured is the simplex's basis at the cure of some cause. Later solves start from it.
	cured   lp.Basis
	weights *model.Table
	labels  func() *labels.Labels
}

// Finding is a conflict with what is known of it.
type Finding struct {
	iis.Conflict
	// Remedies is nil until they are worked out, and then has one for each member, in order.
	Remedies []iis.Remedy
	// Fractional is, for a conflict that needs its integers, a point that meets
	// its members once those may be fractions. It is nil if none was found.
	Fractional []float64
	// Cap, if set, is the long row, such as a budget, that makes this a conflict of most of the model.
	Cap *model.Member
	// Shrinking says that this is the best so far of a search that goes on.
	Shrinking bool
	// Overlaps says that it may share members with earlier findings.
	Overlaps bool
	// Unproved says why exact arithmetic did not confirm the certificate.
	Unproved string

	remediesStopped bool
}

// NewFinding returns a conflict of m as a finding, without solving anything.
func NewFinding(m *model.Model, c iis.Conflict) *Finding {
	f := &Finding{Conflict: c}
	if k, found := coupling.Among(m, c.Members); found {
		f.Cap = &k
	}
	return f
}

// Status returns the verdict, which is Undecided until there is one.
func (d *Diagnosis) Status() model.Status {
	if d.Verdict == nil {
		return model.Undecided
	}
	return d.Verdict.Status
}

// Conflicted reports whether the model has conflicts and a repair to look for: it
// is infeasible, or local solves make it seem so.
func (d *Diagnosis) Conflicted() bool {
	return d.Verdict != nil && (d.Verdict.Status == model.Infeasible || d.Verdict.Local)
}

// Labels returns the model's families and labels, which are learnt when first needed.
func (d *Diagnosis) Labels() *labels.Labels { return d.labels() }

// Protects reports whether the user's weights forbid the member to move.
func (d *Diagnosis) Protects(k model.Member) bool {
	return d.weights != nil && k.Side.IsBound() && d.weights.At(k) < 0
}
