package cause

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"infeas/core/internal/deletion"
	"infeas/core/model"
	"infeas/core/solve"
)

// step is one change that can be undone.
type step struct {
	group *Group
	// member is the row, column or set, in the version that the group's family is of.
	member model.Member
	edits  []Edit
	// size is that of [sizeOf].
	size float64
	// index holds the index values of a member that was added.
	index string
	// helps says that undoing it may loosen the model.
	helps bool
}

func editsOf(steps []*step) (edits []Edit) {
	for _, s := range steps {
		edits = append(edits, s.edits...)
	}
	return edits
}

// undoer looks for a least set of changes whose undoing cures: first among whole groups, then within them.
type undoer struct {
	*trials
	difference *Difference
	// m is the new version with each removed column put back and fixed at zero, so
	// that to restore one is to change its bounds. restored lists their old indices.
	m        *model.Model
	restored []int
	proofs   proofs
	// steps holds every change that can be undone, and groups those that may help.
	steps  []*step
	groups [][]*step
	// cure is the point of the last set that cured.
	cure []float64
}

// undo returns the change since an earlier version that makes the model
// infeasible, and then the least part of it whose undoing cures, if that is less.
func (s *search) undo(ctx context.Context, old *model.Model) (r Result) {
	u := &undoer{trials: s.trials, difference: Compare(old, s.m, s.labels)}
	u.collect()
	u.proofs = s.proofs.in(u.m, nil)
	switch steps, cured := u.leastGroups(ctx); {
	case cured:
		steps, least := u.leastSteps(ctx, steps)
		r.Causes = []Cause{u.cause(steps, least)}
		if whole := u.wholeChange(ctx, steps); whole != nil {
			r.Causes[0].Evidence.Within = len(editsOf(whole))
			r.Causes = slices.Insert(r.Causes, 0, u.cause(whole, false))
		}
	case len(steps) > 0 && ctx.Err() == nil:
		r.Causes = []Cause{u.cause(widen(steps, u.steps), false)}
	}
	if r.Earlier = u.decideEarlier(ctx); len(r.Causes) > 0 && r.Earlier != model.Infeasible {
		r.Causes[0].Likely = true
	} else if len(r.Causes) > 0 && !r.Causes[0].Cures {
		r.Causes = nil
	}
	return r
}

// wholeChange returns more steps than the needed ones, which come from the same edit and cure too, or nil.
// To undo a change that loosened the model may make another conflict. Those are then left as they are.
func (u *undoer) wholeChange(ctx context.Context, needed []*step) []*step {
	whole := widen(needed, u.steps)
	for _, steps := range [][]*step{whole, slices.DeleteFunc(slices.Clone(whole), func(s *step) bool { return !s.helps })} {
		if len(steps) == len(needed) {
			break
		}
		u.left = max(u.left, u.each) // the search for the least part may have spent all
		if _, cured := u.obstacle(ctx, steps); cured {
			return steps
		}
	}
	return nil
}

func (u *undoer) collect() {
	d := u.difference
	var putBack []Edit
	for at := range d.Groups {
		var helping []*step
		for _, c := range d.Groups[at].Changes {
			s := &step{group: &d.Groups[at], member: c.Member, edits: c.Undo, size: sizeOf(d.New, c.Undo)}
			s.helps = slices.ContainsFunc(c.Undo, func(e Edit) bool { return mayLoosen(d.New, e) })
			if s.group.Aspect == Removed && c.Member.Kind == model.KindColumn {
				column := d.Old.Columns[c.Member.Index]
				s.edits, s.helps = []Edit{boundsEdit(columnAt(len(d.New.Columns)+len(u.restored)), column.Lower, column.Upper)}, true
				column.Lower, column.Upper = 0, 0
				putBack, u.restored = append(putBack, Edit{Op: AddColumn, Added: &column}), append(u.restored, c.Member.Index)
			}
			if s.group.Aspect == Added {
				s.index = strings.Join(d.NewLabels.Values(c.Member), "\x00")
			}
			if len(s.edits) > 0 {
				u.steps = append(u.steps, s)
			}
			if s.helps {
				helping = append(helping, s)
			}
		}
		if helping != nil {
			u.groups = append(u.groups, helping)
		}
	}
	u.m = Apply(d.New, append(putBack, d.termsOf(u.restored)...))
}

func mayLoosen(m *model.Model, e Edit) bool {
	if e.Op != SetBounds {
		return e.Op != SetCost
	}
	lower, upper := boundsOf(m, e.Member)
	return e.Lower < lower || e.Upper > upper
}

// termsOf returns the terms that some removed columns had in the rows that remain, as if they were appended in this order.
func (d *Difference) termsOf(removed []int) (edits []Edit) {
	at := map[int]int{}
	for place, old := range removed {
		at[old] = len(d.New.Columns) + place
	}
	for old, now := range d.matching.twin[earlier][model.KindRow] {
		for _, t := range d.Old.Rows[old].Terms {
			if j, wanted := at[t.Col]; wanted && now != unmatched {
				edits = append(edits, termEdit(now, j, t.Coef))
			}
		}
	}
	return edits
}

// obstacle returns a proof that the model stays infeasible with the steps undone. If there is none, cured says whether it is feasible.
func (u *undoer) obstacle(ctx context.Context, steps []*step) (p *proof, cured bool) {
	edits := editsOf(steps)
	if p = u.proofs.refuting(edits); p != nil {
		return p, false
	}
	switch a := u.try(ctx, Apply(u.m, edits)); a.Status {
	case model.Feasible:
		u.cure = a.Point
		return nil, true
	case model.Infeasible:
		u.proofs.learn(u.m, edits, a)
		return u.proofs.refuting(edits), false
	default:
		return nil, false
	}
}

// touching returns the steps that bear on a proof.
func touching(p *proof, steps []*step) []*step {
	return slices.DeleteFunc(slices.Clone(steps), func(s *step) bool { return !slices.ContainsFunc(s.edits, p.touches) })
}

// leastGroups adds the group that does most against each proof until the model is cured, and then leaves out those that it can.
// If the trials are not decided, it returns the first groups that ended every known proof, if any did.
func (u *undoer) leastGroups(ctx context.Context) (steps []*step, cured bool) {
	var chosen [][]*step
	left := slices.Clone(u.groups)
	for {
		p, cured := u.obstacle(ctx, slices.Concat(chosen...))
		if cured {
			break
		}
		if p != nil {
			steps = nil
		} else if steps == nil {
			steps = slices.Concat(chosen...)
		}
		if len(left) == 0 || u.spent(ctx) {
			return steps, false
		}
		best := bestAgainst(p, slices.Concat(chosen...), left)
		if best < 0 {
			chosen, left = append(chosen, left...), nil
			continue
		}
		chosen, left = append(chosen, left[best]), slices.Delete(left, best, best+1)
	}
	steps, _ = u.filter(ctx, chosen)
	return steps, len(steps) > 0
}

// filter returns as few of some sets of steps as cure, given that all do. It tries to leave out the last first.
func (u *undoer) filter(ctx context.Context, sets [][]*step) (steps []*step, least bool) {
	var f *deletion.Filter
	kept := func(without []int) (steps []*step) {
		for _, item := range f.Kept() {
			if !slices.Contains(without, item) {
				steps = append(steps, sets[len(sets)-1-item]...)
			}
		}
		return steps
	}
	// The filter keeps a set "infeasible", so here that status stands for "cures".
	f = deletion.New(len(sets), deletion.Options{Test: deletion.OneByOne(func(t deletion.Trial) deletion.Outcome {
		switch p, cured := u.obstacle(ctx, kept(t.Without)); {
		case cured:
			return deletion.Outcome{Status: model.Infeasible}
		case p != nil:
			return deletion.Outcome{Status: model.Feasible}
		default:
			return deletion.Outcome{}
		}
	})})
	f.Run(ctx)
	return kept(nil), f.Irreducible()
}

// bestAgainst returns the group that ends a proof with the fewest or the largest changes, or else narrows its gap most, or −1.
func bestAgainst(p *proof, chosen []*step, groups [][]*step) (best int) {
	if p == nil {
		return -1
	}
	base := editsOf(touching(p, chosen))
	best = -1
	var most []float64
	for at, group := range groups {
		steps := touching(p, group)
		if len(steps) == 0 {
			continue
		}
		edits := append(editsOf(steps), base...)
		ends, gain := !p.survives(edits), p.gapAfter(base)-p.gapAfter(edits)
		if ends {
			gain /= float64(len(steps))
		}
		if merit := []float64{indicator(ends), gain, float64(group[0].group.manner.size())}; slices.Compare(merit, most) > 0 {
			best, most = at, merit
		}
	}
	return best
}

// leastSteps finds a few of some steps that cure, given that all do. In each round it adds
// those that end the latest proof. If the rounds run out, a whole series or formula is
// at fault, and it takes the series that the steps so far lie in, or else all the steps.
func (u *undoer) leastSteps(ctx context.Context, all []*step) (steps []*step, least bool) {
	const mostRounds, mostFiltered = 12, 32
	found := false
	for round := 0; round < mostRounds && len(steps) < len(all); round++ {
		var p *proof
		if p, found = u.obstacle(ctx, steps); p == nil {
			break
		}
		steps = against(p, steps, all)
	}
	if !found {
		if steps = u.seriesOf(steps, all); len(steps) < len(all) {
			_, found = u.obstacle(ctx, steps)
		}
	}
	if !found {
		steps = all
	}
	if len(steps) > mostFiltered {
		return steps, false
	}
	return u.filter(ctx, slices.Collect(slices.Chunk(steps, 1)))
}

// against adds to the chosen steps those that narrow a proof's gap most, until it ends.
func against(p *proof, chosen, all []*step) []*step {
	taken, gaps := map[*step]bool{}, map[*step]float64{}
	for _, s := range chosen {
		taken[s] = true
	}
	candidates := slices.DeleteFunc(touching(p, all), func(s *step) bool { return taken[s] })
	for _, s := range candidates {
		gaps[s] = p.gapAfter(s.edits)
	}
	slices.SortStableFunc(candidates, func(a, b *step) int { return cmp.Compare(gaps[a], gaps[b]) })
	for count := 1; count < len(candidates); count *= 2 {
		if more := slices.Concat(chosen, candidates[:count]); !p.survives(editsOf(more)) {
			return more
		}
	}
	return slices.Concat(chosen, candidates)
}

// seriesOf returns the steps that have each index value that the chosen ones of their group share.
func (u *undoer) seriesOf(chosen, all []*step) []*step {
	const varies = -1
	indexOf := func(s *step) []int32 {
		if s.group.Aspect == Removed {
			return u.difference.OldLabels.Index(s.member)
		}
		return u.difference.NewLabels.Index(s.member)
	}
	shared := map[*Group][]int32{}
	for _, s := range chosen {
		values := remember(shared, s.group, func() []int32 { return slices.Clone(indexOf(s)) })
		for dimension, position := range indexOf(s) {
			if values[dimension] != position {
				values[dimension] = varies
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(s *step) bool {
		values, known := shared[s.group]
		return known && !slices.EqualFunc(values, indexOf(s), func(want, has int32) bool { return want == varies || want == has })
	})
}

// cause gives the steps as edits of the new version, with a part for each origin. It cures if the last point found holds for it.
func (u *undoer) cause(steps []*step, least bool) Cause {
	d, columns := u.difference, len(u.difference.New.Columns)
	c := Cause{Kind: Change, Scope: File, Evidence: Evidence{Least: least}}
	changes, removed := map[origin]int{}, map[string]int{}
	for _, g := range d.Groups {
		if g.Aspect == Removed && g.Family.Kind == model.KindRow {
			removed[g.Family.Name] += len(g.Changes)
		}
		changes[g.origin()] += len(g.Changes)
		c.Evidence.Changes += len(g.Changes)
	}
	var restored, places []int // of the columns that come back, in the old version and in u.m
	for _, own := range byOrigin(steps) {
		g := own[0].group
		part := Cause{Kind: Change, Scope: Series, Evidence: Evidence{Family: g.Family, Columns: g.Columns, Aspect: g.Aspect, Changes: changes[g.origin()]}}
		if g.Aspect == Added && g.Family.Kind == model.KindRow {
			part.Evidence.Replaced = removed[g.Family.Name]
		}
		slices.SortStableFunc(own, func(a, b *step) int { return a.member.Compare(b.member) })
		if part.Edits = editsOf(own); g.Aspect == Removed {
			before := len(restored)
			for at, s := range own {
				part.Edits[at] = Edit{Op: AddColumn, Member: columnAt(columns + len(restored)), Added: &d.Old.Columns[s.member.Index]}
				restored, places = append(restored, s.member.Index), append(places, s.edits[0].Member.Index)
			}
			part.Edits = append(part.Edits, slices.DeleteFunc(d.termsOf(restored), func(e Edit) bool { return e.Term.Col < columns+before })...)
		}
		switch len(slices.CompactFunc(own, func(a, b *step) bool { return a.member == b.member })) {
		case 1:
			part.Scope = Number
		case len(g.Family.Members):
			part.Scope = Formula
		}
		c.Parts, c.Edits = append(c.Parts, part), append(c.Edits, part.Edits...)
	}
	if len(c.Parts) == 1 {
		c.Scope = c.Parts[0].Scope
	}
	if u.cure != nil {
		c.Point = slices.Clone(u.cure[:columns])
		for _, j := range places {
			c.Point = append(c.Point, u.cure[j])
		}
		c.Cures = Apply(d.New, c.Edits).Feasible(c.Point, u.tolerance)
	}
	return c
}

// decideEarlier gives the verdict on the old version, which often takes the point that cured the new one.
func (u *undoer) decideEarlier(ctx context.Context) model.Status {
	d := u.difference
	q := solve.Question{MaxWork: u.each}
	if u.cure != nil {
		q.Hint = make([]float64, len(d.Old.Columns))
		for now, old := range slices.Concat(d.matching.twin[later][model.KindColumn], u.restored) {
			if old != unmatched {
				q.Hint[old] = u.cure[now]
			}
		}
	}
	if d.Reordered {
		return solve.NewOracle(d.Old, u.tolerance).Ask(ctx, q).Status
	}
	return u.warm.For(d.Old).Ask(ctx, q).Status
}
