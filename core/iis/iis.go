// Package iis finds conflicts: irreducible infeasible subsets of a model's
// members, which cannot all hold although they can if any one is dropped.
package iis

import (
	"infeas/core/farkas"
	"infeas/core/lp"
	"infeas/core/model"
)

// Conflict is a set of members that cannot all hold.
type Conflict struct {
	// Members are in the order of [model.Member.Compare].
	Members []model.Member
	// Certificate has one term for each member, in the same order. It is nil
	// if the conflict has no ray, as when it needs integrality.
	Certificate *farkas.Certificate
	// Irreducible says that every member is shown to be needed.
	Irreducible bool
	// Least says that the model is proven to have no conflict with fewer members.
	Least bool
	// Local says that nothing but local solves speaks against the members, so they are not proven infeasible.
	Local bool
	// Witnesses, if not nil, has for each member a point that meets all the others,
	// by its nonzero values. It is nil for a member that is not yet shown to be
	// needed. A linear conflict has them only with [Options.Witnesses].
	Witnesses [][]model.Term
}

// Options steers the searches. The zero value is the default.
type Options struct {
	// Tolerance is the violation that counts as none; 0 means [model.DefaultTolerance].
	Tolerance float64
	// Smallest searches harder for a small conflict, and tries to prove its size least.
	Smallest bool
	// Exact proves each certificate in rational arithmetic.
	Exact bool
	// Witnesses gives linear conflicts their witnesses too.
	Witnesses bool
	// Protected, if set, marks members that the user cannot move. They are
	// dropped last, so that a conflict holds few members that could move.
	// It may be called from several goroutines at once.
	Protected func(model.Member) bool
	// Limit is the most conflicts that [Disjoint] and [All] report; 0 means [DefaultLimit].
	Limit int
	// From, if set, is the verdict on the same model, and saves deciding again.
	From *farkas.Verdict
	// Basis and Hint, if set, are a basis and a point of a feasible model that
	// differs little from this one. [Disjoint], [All] and [Remedies] start from them.
	Basis lp.Basis
	Hint  []float64
	// Known lists conflicts that share no member. [Disjoint] and [All] report them first, without a search.
	Known []Conflict
	// Found, if set, receives each conflict as soon as it is final.
	Found func(Conflict)
	// Shrunk, if set, receives the best conflict so far whenever it improves.
	Shrunk func(Conflict)
	// FoundFamilies, if set, receives the families of [ByFamily] before it looks for a conflict among them.
	FoundFamilies func(FamilyResult)
}

func (o Options) protects(k model.Member) bool { return o.Protected != nil && o.Protected(k) }

// DefaultLimit is the number of conflicts after which a search for several ends.
const DefaultLimit = 100

// Result is a verdict and the conflicts behind it.
type Result struct {
	Verdict   farkas.Verdict
	Conflicts []Conflict
	// Complete says that no further conflict exists: none at all after [All],
	// and none apart from these after [Disjoint]. After [Find] it holds only for a feasible model.
	Complete bool
	// Stopped says that the context ended the work early.
	Stopped bool
}

// FamilyResult is a set of families of members that cannot all hold.
type FamilyResult struct {
	Verdict  farkas.Verdict
	Families []string
	// Conflict is a conflict among the members of those families.
	Conflict Conflict
	// Irreducible says that every family is shown to be needed.
	Irreducible bool
	// Stopped says that the context ended the work early.
	Stopped bool
}

// Remedy says what moving one member of a conflict, and nothing else, can do.
type Remedy struct {
	Member model.Member
	// Ends is the nearest bound at which the conflict is gone. It is NaN for a
	// member that has no bound, or if that bound was not worked out.
	Ends float64
	// Known says that Cures was worked out; effort is limited on huge conflicts.
	Known bool
	// Cures says that the whole model is feasible without the member.
	Cures bool
	// CureAt is the nearest bound that makes the whole model feasible. It is
	// NaN unless the member cures and has a bound. Where the model is not linear,
	// it is the nearest that a bounded search found.
	CureAt float64

	point *[]float64 // a pointer, so that remedies stay comparable
}

// Point returns a point of the model with the member cured, or nil if it does not cure. It must not be changed.
func (r Remedy) Point() []float64 {
	if r.point == nil {
		return nil
	}
	return *r.point
}

// Step is one trial of the deletion filter: the model without Member, and
// without all that earlier steps found needless.
type Step struct {
	Member model.Member
	// Needed says that the member stays.
	Needed bool
	// Decided is false if the trial proved nothing; the member then stays.
	Decided bool
	// Point meets all the remaining members but this one, when it is needed.
	Point []float64
}
