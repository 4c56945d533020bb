package iis

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"infeas/core/farkas"
	"infeas/core/mip"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/core/qp"
)

// The nodes allowed to one trial: at first, as a multiple of the last proof's, and at most.
const (
	firstEffort = 500
	proofEffort = 6
	lastEffort  = 2_000_000
)

// search finds a conflict in an infeasible model that has no ray.
//
// It is a deletion filter in which each trial is a branch and bound. An
// infeasible trial also discards every member that its proof did not use, which
// finds a small conflict in a large model at the first step. A feasible trial
// gives a point, from which others are derived without solving. A trial that
// meets its limit proves nothing: the member stays, and is tried again with
// more effort once the rest is smaller.
func search(ctx context.Context, m *model.Model, verdict farkas.Verdict, o Options) Conflict {
	s := &sieve{ctx: ctx, options: o, effort: firstEffort, whole: m, members: suspects(m, verdict), tolerance: cmp.Or(o.Tolerance, model.DefaultTolerance)}
	s.tester = mip.NewTester(m, s.tolerance)
	s.publish()
	s.sparing = o.Protected != nil
	s.localise()
	seed := s.members
	best := s.filter(sieveOrders[0])
	for _, order := range sieveOrders[1:] {
		if !o.Smallest || !best.Irreducible {
			break
		}
		s.members = seed
		if other := s.filter(order); other.Irreducible && len(other.Members) < len(best.Members) {
			best = other
		}
	}
	return best
}

// sieve is the state of that search.
type sieve struct {
	ctx       context.Context
	options   Options
	tolerance float64
	whole     *model.Model
	tester    *mip.Tester

	// members are in order, and proven infeasible. Each of the needed ones has
	// had a point that meets all the others.
	members []model.Member
	needed  map[model.Member]bool
	// sparing says that protected members are not yet to be dropped.
	sparing bool
	// hint is the last such point.
	hint              []float64
	effort, published int
}

// sieveOrder ranks members for deletion, the lowest first.
type sieveOrder func(model.Member) int

// sieveOrders lists the default, then those tried in search of a smaller conflict.
// Integrality goes first by default, as each integer less makes all later trials easier.
var sieveOrders = [...]sieveOrder{rankedAs(0, 1, 2), rankedAs(1, 0, 2), rankedAs(2, 1, 0)}

func rankedAs(discrete, row, bound int) sieveOrder {
	return func(k model.Member) int {
		switch {
		case !k.Side.IsBound():
			return discrete
		case k.Kind == model.KindRow:
			return row
		default:
			return bound
		}
	}
}

// localise cuts the members down to those of a proof, for as long as that removes many.
func (s *sieve) localise() {
	for effort := 0; ; effort = s.effort {
		before := len(s.members)
		if trial := s.test(s.members, effort); trial.Status == model.Infeasible {
			s.keep(trial)
		}
		if 10*len(s.members) > 9*before || len(s.members) == 0 {
			return
		}
	}
}

// filter deletes members until each is needed or beyond the greatest effort.
func (s *sieve) filter(order sieveOrder) Conflict {
	s.needed = map[model.Member]bool{}
	pending := slices.Clone(s.members)
	slices.SortStableFunc(pending, func(a, b model.Member) int { return cmp.Compare(order(a), order(b)) })
	groups := [...][]model.Member{pending, nil}
	if protected := s.options.Protected; protected != nil {
		groups[1] = slices.DeleteFunc(slices.Clone(pending), func(k model.Member) bool { return !protected(k) })
		groups[0] = slices.DeleteFunc(pending, protected)
	}
	for last := false; !last && len(groups[0])+len(groups[1]) > 0; s.raiseEffort(4 * s.effort) {
		last = s.effort == lastEffort
		for g := range groups {
			s.sparing = g == 0 && len(groups[1]) > 0
			groups[g] = s.pass(groups[g])
		}
	}
	return Conflict{Members: s.members, Irreducible: !slices.ContainsFunc(s.members, s.isOpen)}
}

// isOpen reports whether the member is still there and not yet known to be needed.
func (s *sieve) isOpen(k model.Member) bool {
	return contains(s.members, k) && !s.needed[k]
}

// pass tries to delete each pending member, in blocks that grow while that
// succeeds. It returns those whose trial ran out of effort.
func (s *sieve) pass(pending []model.Member) (putOff []model.Member) {
	for size, streak := 1, 0; s.ctx.Err() == nil; {
		if pending = slices.DeleteFunc(pending, func(k model.Member) bool { return !s.isOpen(k) }); len(pending) == 0 {
			break
		}
		block := pending[:min(size, len(pending))]
		trial := s.test(s.allBut(block), s.effort)
		if trial.Status == model.Infeasible {
			s.keep(trial)
			if streak++; streak > 1 {
				size *= 2
			}
			continue
		}
		if trial.Status == model.Feasible {
			s.learnFrom(trial.Point, block)
		} else if len(block) == 1 {
			if trial.Nodes >= s.effort {
				putOff = append(putOff, block[0])
				s.raiseEffort(s.effort + s.effort/4)
			}
			pending = pending[1:]
		}
		size, streak = max(len(block)/4, 1), 0
	}
	return putOff
}

func (s *sieve) allBut(block []model.Member) []model.Member {
	block = slices.SortedFunc(slices.Values(block), model.Member.Compare)
	return slices.DeleteFunc(slices.Clone(s.members), func(k model.Member) bool { return contains(block, k) })
}

// test decides a set of members. Without anything discrete, quadratic rows go to their own solver.
func (s *sieve) test(members []model.Member, effort int) mip.Trial {
	if !s.whole.HasQuadraticRows() {
		return s.tester.Test(s.ctx, members, s.hint, effort)
	}
	sub := s.whole.Subset(members)
	if sub.Model.Discrete() || !sub.Model.HasQuadraticRows() {
		return s.tester.Test(s.ctx, members, s.hint, effort)
	}
	switch found := s.solveCurved(sub.Model); {
	case found.Status == model.Infeasible:
		if few := onRows(sub, found.Suspects); len(few) < len(members) && s.solveCurved(s.whole.Subset(few).Model).Status == model.Infeasible {
			members = few
		}
		return mip.Trial{Status: model.Infeasible, Used: members}
	case found.Point != nil:
		point := make([]float64, len(s.whole.Columns))
		for k, j := range sub.Columns {
			point[j] = found.Point[k]
		}
		return mip.Trial{Status: model.Feasible, Point: point}
	default:
		return mip.Trial{}
	}
}

func (s *sieve) solveCurved(m *model.Model) qp.Result {
	return qp.Solve(progress.With(s.ctx, nil), m, qp.Options{Tolerance: s.tolerance})
}

// onRows returns the members of the whole model that belong to the given sorted rows of a subset, or to their columns.
func onRows(sub model.Subset, rows []int) []model.Member {
	members := slices.DeleteFunc(sub.Model.Members(), func(k model.Member) bool {
		_, chosen := slices.BinarySearch(rows, k.Index)
		return k.Kind != model.KindRow || !chosen
	})
	for _, j := range sub.Model.Subset(members).Columns {
		members = append(members, model.ColumnMember(j, model.Lower), model.ColumnMember(j, model.Upper))
	}
	members = slices.DeleteFunc(members, func(k model.Member) bool { return !sub.Model.Has(k) })
	for place, k := range members {
		members[place] = sub.Original(k)
	}
	return members
}

func (s *sieve) raiseEffort(nodes int) { s.effort = min(max(s.effort, nodes), lastEffort) }

// keep replaces the members by those of a proof. The next proof will be about as long, or longer.
func (s *sieve) keep(proof mip.Trial) {
	kept := proof.Used
	if s.sparing {
		kept = s.withProtected(kept)
	}
	s.members = kept
	s.raiseEffort(proofEffort * proof.Nodes)
	s.publish()
}

// withProtected adds the protected members that a proof did without, since they
// may yet stand in for one that can move. Those of columns in no row cannot.
func (s *sieve) withProtected(used []model.Member) []model.Member {
	kept := slices.DeleteFunc(slices.Clone(s.members), func(k model.Member) bool {
		return !contains(used, k) && !s.options.Protected(k)
	})
	inRows := s.whole.Subset(slices.DeleteFunc(slices.Clone(kept), func(k model.Member) bool {
		return k.Kind == model.KindColumn && !contains(used, k)
	})).Columns
	return slices.DeleteFunc(kept, func(k model.Member) bool {
		_, found := slices.BinarySearch(inRows, k.Index)
		return k.Kind == model.KindColumn && !found
	})
}

func (s *sieve) publish() {
	if s.published == 0 || len(s.members) < s.published {
		s.published = len(s.members)
		if s.options.Shrunk != nil {
			s.options.Shrunk(Conflict{Members: slices.Clone(s.members)})
		}
	}
	s.report()
}

func (s *sieve) report() {
	progress.Report(s.ctx, "shrinking the conflict", fmt.Sprintf("%d members, %d shown to be needed", len(s.members), len(s.needed)))
}

// learnFrom takes a point that meets every member outside the block.
func (s *sieve) learnFrom(point []float64, block []model.Member) {
	s.hint = point
	if len(block) == 1 {
		s.needed[block[0]] = true
	}
	newRotation(s.whole.Subset(s.members), point, s.tolerance, s.needed).run(s.ctx)
	s.report()
}
