package iis

import (
	"context"
	"math"
	"slices"

	"infeas/core/internal/deletion"
	"infeas/core/internal/numeric"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/core/solve"
	"infeas/internal/lists"
)

// trialWidth is the most trials that run side by side. It is fixed, so that every machine gets the same result.
const trialWidth = 8

// search finds a conflict among members that are infeasible and have no ray.
func search(ctx context.Context, m *model.Model, members []model.Member, o Options) Conflict {
	published := math.MaxInt
	publish := func(c Conflict) {
		if len(c.Members) < published && o.Shrunk != nil {
			published, c.Irreducible = len(c.Members), false
			o.Shrunk(c)
		}
	}
	publish(Conflict{Members: members})
	s := newMemberFilter(m, members, o, publish)
	s.localise(ctx)
	seed, allowed := s.conflict().Members, numeric.OrderWork+numeric.OrderProofs*s.oracle.Work()
	const few = 4 // a model this many times smaller is worth a new oracle, which has learnt nothing
	if few*len(seed) < len(members) {
		s = newMemberFilter(m, seed, o, publish)
	}
	s.deleteFamilies(ctx)
	best := s.runWithin(ctx, deletionOrders[0], allowed)
	// The other orders start from nothing, so one that has shown 99 in 100 to be needed gets their allowance first.
	const shorter = 4
	if !best.Irreducible && 100*len(s.witnesses.of) >= 99*len(best.Members) {
		best = s.runWithin(ctx, deletionOrders[0], s.oracle.Work()+allowed/shorter)
	}
	// One unlucky deletion can make all later trials hard, so the other orders get a short try.
	for _, order := range deletionOrders[1:] {
		if !best.Irreducible && ctx.Err() == nil {
			if other := newMemberFilter(m, seed, o, func(Conflict) {}).runWithin(ctx, order, allowed/shorter); other.Irreducible {
				best = other
			}
		}
	}
	if !best.Irreducible {
		best = s.run(ctx, deletionOrders[0])
	}
	for _, order := range deletionOrders[1:] {
		if !o.Smallest || !best.Irreducible {
			break
		}
		if other := newMemberFilter(m, seed, o, publish).run(ctx, order); other.Irreducible && len(other.Members) < len(best.Members) {
			best = other
		}
	}
	return best
}

// searchLocal finds members on which local solves end with a violation, although
// they find a point without any one. It starts from those that bind at the minimum of the violation.
func searchLocal(ctx context.Context, m *model.Model, o Options) Conflict {
	members, q := m.Members(), solve.Question{Local: true}
	if active := solve.NewOracle(m, o.Tolerance).Ask(ctx, q).Used; active != nil && solve.NewOracle(m.Subset(active).Model, o.Tolerance).Ask(ctx, q).Local {
		members = active
	}
	s := newMemberFilter(m, members, o, func(Conflict) {})
	s.local = true
	return s.run(ctx, deletionOrders[0])
}

// deletionOrder ranks discrete members, rows and bounds for deletion.
type deletionOrder struct{ discrete, row, bound int }

// deletionOrders lists the default, then those tried if it stalls or a smaller conflict is wanted.
// Integrality goes first by default, as each integer less makes all later trials easier.
var deletionOrders = [...]deletionOrder{{0, 1, 2}, {1, 0, 2}, {2, 1, 0}}

func (o deletionOrder) rank(k model.Member) int {
	switch {
	case !k.Side.IsBound():
		return o.discrete
	case k.Kind == model.KindRow:
		return o.row
	default:
		return o.bound
	}
}

// memberFilter is the deletion filter on members, each trial of which is a search.
// A proof deletes every member that it did not use, and a point gives witnesses for many.
type memberFilter struct {
	options Options
	part    model.Subset
	// members are those of the part, and the filter's items are their places.
	members []model.Member
	filter  *deletion.Filter
	// oracle has the kept members in force.
	oracle    *solve.Oracle
	negations map[model.Member]negation
	witnesses witnessTable
	// failures counts the undecided trials of each item.
	failures []int
	// begun says that single members are being tried, and no longer whole families.
	begun bool
	// local lets a local minimum of the violation count as a proof.
	local   bool
	publish func(Conflict)
	// afterBatch, if set, is called when some trials have ended.
	afterBatch func()
}

func newMemberFilter(m *model.Model, members []model.Member, o Options, publish func(Conflict)) *memberFilter {
	part := m.Subset(members)
	s := &memberFilter{options: o, part: part, members: part.Model.Members(), publish: publish}
	s.witnesses = witnessTable{part: part, of: map[model.Member][]model.Term{}, byColumn: make([][]model.Term, len(part.Columns))}
	s.failures = make([]int, len(s.members))
	extended, negations := withNegations(part.Model, s.members)
	s.oracle, s.negations = solve.NewOracle(extended, o.Tolerance), negations
	for _, n := range negations {
		s.oracle.Drop(n.row)
	}
	s.filter = deletion.New(len(s.members), deletion.Options{
		Test: s.test, Deleted: s.deleted, Blocks: true, Width: trialWidth,
		FirstWork: numeric.FirstTrialBudget.For(part.Model), MostWork: numeric.MostTrialWork,
	})
	return s
}

// localise cuts the members down to those of a proof, for as long as that removes many.
func (s *memberFilter) localise(ctx context.Context) {
	for before := len(s.members); ctx.Err() == nil; {
		s.filter.Refine(ctx)
		after := len(s.filter.Kept())
		if 10*after > 9*before || after == 0 {
			return
		}
		before = after
	}
}

// deleteFamilies tries each family of rows as one block, the largest first.
func (s *memberFilter) deleteFamilies(ctx context.Context) {
	names := labels.New(s.part.Model)
	if names.Nameless() {
		return
	}
	rows := lists.Keep(s.filter.Kept(), func(item int) bool { return s.members[item].Kind == model.KindRow && !s.protects(item) })
	blocks := lists.Group(rows, func(item int) *labels.Family { return names.Family(s.members[item]) })
	blocks = slices.DeleteFunc(blocks, func(block []int) bool { return len(block) == 1 })
	slices.SortStableFunc(blocks, func(a, b []int) int { return len(b) - len(a) })
	s.filter.TryBlocks(ctx, blocks)
}

// run deletes members in the given order, protected ones last.
func (s *memberFilter) run(ctx context.Context, order deletionOrder) Conflict {
	const ranks = 3
	s.begun = true
	stages := make([][]int, 2*ranks)
	for _, item := range s.filter.Kept() {
		stage := order.rank(s.members[item])
		if s.protects(item) {
			stage += ranks
		}
		stages[stage] = append(stages[stage], item)
	}
	s.filter.Run(ctx, stages...)
	return s.conflict()
}

// runWithin is run, which ends after the batch of trials in which its work passes the limit.
func (s *memberFilter) runWithin(ctx context.Context, order deletionOrder, work int64) Conflict {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s.afterBatch = func() {
		if s.oracle.Work() > work {
			stop()
		}
	}
	return s.run(ctx, order)
}

func (s *memberFilter) protects(item int) bool {
	return s.options.protects(s.part.Original(s.members[item]))
}

// conflict returns the kept members, in the numbering of the whole model.
func (s *memberFilter) conflict() Conflict {
	c := Conflict{Irreducible: s.filter.Irreducible(), Local: s.local}
	for _, item := range s.filter.Kept() {
		k := s.members[item]
		c.Members, c.Witnesses = append(c.Members, s.part.Original(k)), append(c.Witnesses, s.witnesses.of[k])
	}
	return c
}

func (s *memberFilter) deleted(items []int) {
	s.oracle.Drop(lists.Pick(s.members, items)...)
	s.publish(s.conflict())
}
