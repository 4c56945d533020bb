package iis

import (
	"cmp"
	"context"
	"slices"

	"infeas/core/farkas"
	"infeas/core/internal/deletion"
	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/core/solve"
	"infeas/core/solve/external"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/parallel"
)

// ByFamily returns families of members that cannot all hold, although they can
// without any one family. It is the deletion filter with a family for a member.
// The families come in the order of the model.
func ByFamily(ctx context.Context, m *model.Model, familyOf func(model.Member) string, o Options) FamilyResult {
	f := newFinder(ctx, m, o)
	v := f.result.Verdict
	if v.Status != model.Infeasible {
		return FamilyResult{Verdict: v, Stopped: v.Stopped}
	}
	s := newFamilyFilter(ctx, f.session.Oracle(), familyOf, v)
	s.filter.Run(ctx, s.order(o.Protected))
	result := FamilyResult{Verdict: v, Families: lists.Map(s.filter.Kept(), s.nameOf), Irreducible: s.filter.Irreducible()}
	if o.FoundFamilies != nil {
		o.FoundFamilies(result)
	}
	result.Conflict = s.conflict(ctx, f)
	result.Conflict.Least = len(result.Conflict.Members) == 1
	result.Conflict = f.report(ctx, result.Conflict)
	result.Verdict, result.Stopped = f.result.Verdict, f.finish(ctx).Stopped
	return result
}

// familyFilter is the deletion filter on families.
type familyFilter struct {
	families [][]model.Member
	familyOf func(model.Member) string
	filter   *deletion.Filter
	// oracle has the kept families in force.
	oracle *solve.Oracle
	// lead, if set, is the member that carries most of a ray which spans much of a
	// large model. A trial then approaches it from the point that meets all the others.
	lead *model.Member
	// proofs are the answers that named their members, and hint is a point that misses few.
	proofs []solve.Answer
	hint   []float64
}

func newFamilyFilter(ctx context.Context, oracle *solve.Oracle, familyOf func(model.Member) string, v farkas.Verdict) *familyFilter {
	const width, leadFrom = 2, 1000
	m := oracle.Model()
	s := &familyFilter{families: lists.Group(m.Members(), familyOf), familyOf: familyOf, oracle: oracle}
	options := deletion.Options{Test: s.test, Deleted: s.deleted, Width: width}
	if !m.Polyhedral() {
		options.FirstWork, options.MostWork = numeric.FirstTrialBudget.For(m), numeric.MostTrialWork
	} else if isRay(v.Certificate) && len(v.Certificate.Terms) >= leadFrom && external.From(ctx) == nil {
		s.lead = &v.Certificate.Terms[byShare(m, v.Certificate)[0]].Member
		startAtCap(oracle, v, *s.lead)
	}
	s.filter = deletion.New(len(s.families), options)
	if v.Certificate != nil {
		s.filter.Assume(deletion.Outcome{Status: model.Infeasible, Used: s.familiesOf(suspects(m, v))})
	}
	return s
}

func (s *familyFilter) nameOf(item int) string { return s.familyOf(s.families[item][0]) }

// order puts protected families last, and otherwise large ones first, so that those left are small.
func (s *familyFilter) order(protected func(model.Member) bool) []int {
	weight := func(item int) int {
		if protected == nil || !lists.Every(s.families[item], protected) {
			return len(s.families[item])
		}
		return 0
	}
	order := s.filter.Kept()
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(weight(b), weight(a)) })
	return order
}

// familiesOf lists the families that have any of the sorted members.
func (s *familyFilter) familiesOf(members []model.Member) []int {
	return slices.DeleteFunc(s.filter.Kept(), func(item int) bool {
		return !slices.ContainsFunc(s.families[item], func(k model.Member) bool { return member.Among(members, k) })
	})
}

func (s *familyFilter) deleted(items []int) {
	s.oracle.Drop(slices.Concat(lists.Pick(s.families, items)...)...)
}

func (s *familyFilter) test(ctx context.Context, trials []deletion.Trial) []deletion.Outcome {
	progress.Report(ctx, "filtering families", s.nameOf(trials[0].Without[0]))
	quiet := progress.With(ctx, nil)
	if s.lead != nil && s.hint == nil {
		s.hint = s.oracle.Approach(quiet, *s.lead, solve.Question{}).Point
	}
	outcomes := make([]deletion.Outcome, len(trials))
	answers := askEach(s.oracle, len(trials), func(at int, fork *solve.Oracle) solve.Answer {
		fork.Drop(s.families[trials[at].Without[0]]...)
		return s.ask(quiet, fork, trials[at].MaxWork)
	})
	for at, a := range answers {
		outcomes[at] = deletion.Outcome{Status: a.Status, Stopped: a.Stopped, Work: a.Work}
		switch {
		case a.Status == model.Feasible && s.lead == nil:
			s.hint = a.Point
		case a.Status == model.Infeasible && a.Used != nil:
			outcomes[at].Used, s.proofs = s.familiesOf(a.Used), append(s.proofs, a)
		}
	}
	return outcomes
}

func (s *familyFilter) ask(ctx context.Context, oracle *solve.Oracle, work int64) solve.Answer {
	q := solve.Question{MaxWork: work, Hint: s.hint}
	if m := oracle.Model(); s.lead != nil && m.Has(*s.lead) {
		a := oracle.Approach(ctx, *s.lead, q)
		if a.Ray != nil {
			a.Status, a.Point = model.Infeasible, nil
			return a
		}
		q.Hint = a.Point
	}
	a := oracle.Ask(ctx, q)
	a.Work = oracle.Work()
	return a
}

// conflict returns a conflict of the kept families. It solves again only if no proof at hand serves.
func (s *familyFilter) conflict(ctx context.Context, f *finder) Conflict {
	m, v := f.session.Model(), f.result.Verdict
	if v.Certificate != nil && lists.Every(suspects(m, v), m.Has) {
		return f.conflict(ctx, v)
	}
	v.Certificate = nil
	if at := slices.IndexFunc(s.proofs, func(a solve.Answer) bool { return lists.Every(a.Used, m.Has) }); at >= 0 {
		if v.Certificate, _ = farkas.Certify(ctx, m, s.proofs[at].Ray); ctx.Err() != nil {
			return Conflict{Members: s.proofs[at].Used}
		}
	}
	if v.Certificate == nil && (m.Polyhedral() || m.HasQuadraticRows()) {
		v.Certificate = f.session.Test(ctx).Certificate
	}
	return f.conflict(ctx, v)
}

// askEach runs count questions side by side, each on a fork of the oracle.
func askEach(oracle *solve.Oracle, count int, ask func(at int, fork *solve.Oracle) solve.Answer) []solve.Answer {
	answers, forks := make([]solve.Answer, count), lists.Of(count, func(int) *solve.Oracle { return oracle.Fork() })
	parallel.Each(count, func(at int) { answers[at] = ask(at, forks[at]) })
	for _, fork := range forks {
		oracle.Join(fork)
	}
	return answers
}
