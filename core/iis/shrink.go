package iis

import (
	"context"
	"fmt"
	"slices"

	"infeas/core/farkas"
	"infeas/core/internal/deletion"
	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/core/solve/external"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/parallel"
)

const (
	// A local search ends after this many moves that gain nothing.
	quickPatience, hardPatience = 8, 600
	// hardRounds is the number of rounds, of two local searches each, when the smallest conflict is wanted.
	hardRounds = 12
	// protectedRoom is the number of coefficients among which protected members are put in the place of others.
	protectedRoom = 20_000
)

// shrinker keeps the smallest conflict found so far.
type shrinker struct {
	m       *model.Model
	options Options
	best    *farkas.Certificate
	// leastGap keeps a clear conflict from giving way to one that may only show how the data were rounded.
	leastGap float64
}

// shrink returns a conflict of m that is no larger than that of the certificate.
// Its effort is counted in work, not time, so the result is the same on every run.
func shrink(ctx context.Context, m *model.Model, c *farkas.Certificate, o Options) Conflict {
	if o.Protected != nil && !slices.ContainsFunc(m.Members(), o.Protected) {
		o.Protected = nil
	}
	ctx = external.With(ctx, nil) // these solves are small and warm
	s := &shrinker{m: m, options: o}
	if c.Gap > o.Tolerance && !o.Smallest {
		s.leastGap = o.Tolerance
	}
	s.offer(ctx, c)
	if o.Protected != nil {
		s.preferProtected(ctx)
	}
	members := len(s.best.Terms)
	work := min(numeric.ShrinkWorkPerMember*int64(members), numeric.ShrinkBudget.For(m))
	s.searchLocally(ctx,
		searchPlan{seed: 1, room: min(10*members, 1000), work: work, patience: quickPatience},
		searchPlan{seed: 2, room: min(40*members, 6000), work: work, patience: quickPatience})
	least := o.Smallest && s.searchHard(ctx)
	conflict := certified(s.best)
	conflict.Least = conflict.Least || least
	return conflict
}

func (s *shrinker) offer(ctx context.Context, c *farkas.Certificate) {
	if s.best != nil && !sizeOf(c.Terms, s.options.Protected).less(sizeOf(s.best.Terms, s.options.Protected)) {
		return
	}
	s.best = c
	progress.Report(ctx, "shrinking the conflict", fmt.Sprintf("%d members", len(c.Terms)))
	if s.options.Shrunk != nil {
		s.options.Shrunk(certified(c))
	}
}

// searchLocally runs the plans side by side from the best conflict.
func (s *shrinker) searchLocally(ctx context.Context, plans ...searchPlan) {
	found := slices.Repeat([]*farkas.Certificate{s.best}, len(plans))
	parallel.Each(len(plans), func(at int) {
		t, members := plans[at], len(s.best.Terms)
		if t.leastGap = s.leastGap; members > 2 && numeric.LeastShrinkWorkPerMember*int64(members) <= t.work {
			found[at] = t.run(progress.With(ctx, nil), s.m, s.best, s.options.Protected)
		}
	})
	for _, c := range found {
		s.offer(ctx, c)
	}
}

// searchHard searches further and wider, and reports whether the size is then proven least.
func (s *shrinker) searchHard(ctx context.Context) bool {
	if s.proveLeast(ctx, numeric.BriefMinimumWork) {
		return true
	}
	work, whole := min(numeric.SmallestBudget.For(s.m), numeric.MostSmallestWork), s.m.Nonzeros()
	rooms := [...]int{whole, 500, 2000, whole, 8000, 30_000}
	for round := 0; round < hardRounds && ctx.Err() == nil; round++ {
		plan := func(number int) searchPlan {
			return searchPlan{seed: uint64(10 + number), room: rooms[number%len(rooms)], work: work, patience: hardPatience, restarts: true}
		}
		s.searchLocally(ctx, plan(2*round), plan(2*round+1))
	}
	return s.proveLeast(ctx, numeric.LongMinimumWork)
}

// preferProtected is the deletion filter on the conflict's movable members,
// with the protected members around it in force.
func (s *shrinker) preferProtected(ctx context.Context) {
	start := s.best.Members()
	part := neighbourhood(s.m, start, protectedRoom)
	session := farkas.NewSession(part.Model, farkas.Options{Tolerance: s.options.Tolerance})
	session.Drop(slices.DeleteFunc(part.Model.Members(), func(k model.Member) bool {
		return s.options.Protected(part.Original(k)) || member.Among(start, part.Original(k))
	})...)
	movable := slices.DeleteFunc(slices.Clone(start), s.options.Protected)
	test := func(trial deletion.Trial) deletion.Outcome {
		if session.Work() >= numeric.ProtectedWork {
			return deletion.Outcome{}
		}
		k := localMember(part, movable[trial.Without[0]])
		session.Drop(k)
		defer session.Restore(k)
		c := session.Test(ctx).Certificate
		if c == nil || c.Gap <= s.leastGap {
			return deletion.Outcome{}
		}
		c.Renumber(part)
		s.offer(ctx, c)
		return deletion.Outcome{Status: model.Infeasible, Used: placesOf(movable, slices.DeleteFunc(c.Members(), s.options.Protected))}
	}
	deletion.New(len(movable), deletion.Options{Test: deletion.OneByOne(test), Deleted: func(items []int) {
		for _, k := range lists.Pick(movable, items) {
			session.Drop(localMember(part, k))
		}
	}}).Run(ctx)
}
