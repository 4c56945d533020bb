package iis

import (
	"context"
	"fmt"
	"slices"

	"infeas/core/farkas"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/internal/parallel"
)

// The effort of shrinking, in the simplex's units of work, of which a core does some 5e8 a second.
const (
	// Each of two walks does quickWorkPerMember for each member of the conflict,
	// but at most quickWork and a little more for each entry of the model.
	quickWorkPerMember           = 2e4
	quickWork, quickWorkPerEntry = 1.5e6, 60
	quickPatience                = 8
	// walkWorkPerMember is the least work in which a walk can hope to move.
	walkWorkPerMember = 1500
	// A search for the smallest conflict has this many rounds of two walks.
	hardRounds                               = 12
	hardWork, hardWorkPerEntry, mostHardWork = 2e7, 1500, 3e8
	hardPatience                             = 600
	// The proof of least size is tried briefly before those rounds, and at length after them.
	briefProofWork, longProofWork = 2e7, 5e8
	// Protected members are put in the place of others with this work, among this many coefficients.
	protectedWork, protectedRoom = 2e7, 20_000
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
	s := &shrinker{m: m, options: o}
	if c.Gap > o.Tolerance && !o.Smallest {
		s.leastGap = o.Tolerance
	}
	s.offer(ctx, c)
	if o.Protected != nil {
		s.preferProtected(ctx)
	}
	members := len(s.best.Terms)
	work := min(quickWorkPerMember*int64(members), quickWork+quickWorkPerEntry*int64(entries(m)))
	s.walk(ctx,
		tour{seed: 1, room: min(10*members, 1000), work: work, patience: quickPatience},
		tour{seed: 2, room: min(40*members, 6000), work: work, patience: quickPatience})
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

// walk takes the tours side by side from the best conflict.
func (s *shrinker) walk(ctx context.Context, tours ...tour) {
	found := slices.Repeat([]*farkas.Certificate{s.best}, len(tours))
	parallel.Each(len(tours), func(at int) {
		t, members := tours[at], len(s.best.Terms)
		if t.leastGap = s.leastGap; members > 2 && walkWorkPerMember*int64(members) <= t.work {
			found[at] = t.walk(progress.With(ctx, nil), s.m, s.best, s.options.Protected)
		}
	})
	for _, c := range found {
		s.offer(ctx, c)
	}
}

// searchHard walks further and wider, and reports whether the size is then proven least.
func (s *shrinker) searchHard(ctx context.Context) bool {
	if s.proveLeast(ctx, briefProofWork) {
		return true
	}
	work, whole := min(hardWork+hardWorkPerEntry*int64(entries(s.m)), mostHardWork), s.m.Nonzeros()
	rooms := [...]int{whole, 500, 2000, whole, 8000, 30_000}
	for round := 0; round < hardRounds && ctx.Err() == nil; round++ {
		var tours [2]tour
		for at := range tours {
			number := 2*round + at
			tours[at] = tour{seed: uint64(10 + number), room: rooms[number%len(rooms)], work: work, patience: hardPatience, restless: true}
		}
		s.walk(ctx, tours[:]...)
	}
	return s.proveLeast(ctx, longProofWork)
}

// preferProtected is the deletion filter on the conflict's movable members,
// with the protected members around it in force.
func (s *shrinker) preferProtected(ctx context.Context) {
	start := s.best.Members()
	part := nearby(s.m, start, protectedRoom)
	session := farkas.NewSession(part.Model, farkas.Options{Tolerance: s.options.Tolerance})
	session.Drop(slices.DeleteFunc(part.Model.Members(), func(k model.Member) bool {
		return s.options.Protected(part.Original(k)) || contains(start, part.Original(k))
	})...)
	inUse := start
	for _, k := range slices.DeleteFunc(slices.Clone(start), s.options.Protected) {
		if session.Work() >= protectedWork || ctx.Err() != nil {
			return
		}
		if session.Drop(localMember(part, k)); !contains(inUse, k) {
			continue
		}
		if c := session.Test(ctx).Certificate; c != nil && c.Gap > s.leastGap {
			c.Renumber(part)
			inUse = c.Members()
			s.offer(ctx, c)
		} else {
			session.Restore(localMember(part, k))
		}
	}
}
