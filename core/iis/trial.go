package iis

import (
	"context"
	"fmt"
	"slices"

	"infeas/core/internal/deletion"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/core/solve"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// test runs the trials side by side.
func (s *memberFilter) test(ctx context.Context, trials []deletion.Trial) []deletion.Outcome {
	kept, quiet := s.filter.Kept(), progress.With(ctx, nil)
	progress.Report(ctx, "shrinking the conflict", fmt.Sprintf("%d members, %d shown to be needed", len(kept), len(s.witnesses.of)))
	derived := make([]*derivation, len(trials))
	answers := askEach(s.oracle, len(trials), func(at int, fork *solve.Oracle) solve.Answer {
		a := s.ask(quiet, fork, trials[at])
		if a.Status == model.Feasible {
			derived[at] = derive(quiet, s.part.Model.Subset(lists.Pick(s.members, kept)), a, s.witnesses.has, s.oracle.Tolerance())
		}
		return a
	})
	if s.afterBatch != nil {
		s.afterBatch()
	}
	outcomes := make([]deletion.Outcome, len(trials))
	for at, a := range answers {
		outcomes[at] = deletion.Outcome{Status: a.Status, Stopped: a.Stopped, Work: a.Work}
		switch {
		case a.Status == model.Feasible:
			outcomes[at].Missed, outcomes[at].Needed = placesOf(s.members, derived[at].missed), s.keepWitnesses(derived[at], trials[at])
		case a.Local && s.local:
			outcomes[at].Status = model.Infeasible
		case a.Status == model.Infeasible && a.Used != nil:
			outcomes[at].Used, outcomes[at].Implied = s.premises(a.Used, kept, trials[at].Without)
		case a.Status == model.Undecided && len(trials[at].Without) == 1:
			s.failures[trials[at].Without[0]]++
		}
	}
	return outcomes
}

// ask puts one trial to a fork of the oracle. A single member's negation usually
// helps, but it may lead the search off along integers without bounds, so every second attempt goes without.
func (s *memberFilter) ask(ctx context.Context, fork *solve.Oracle, trial deletion.Trial) solve.Answer {
	without := lists.Pick(s.members, trial.Without)
	fork.Drop(without...)
	if len(without) == 1 && s.failures[trial.Without[0]]%2 == 0 && !s.local {
		if n, found := s.negations[without[0]]; found && lists.Every(n.needs, fork.Model().Has) {
			fork.Restore(n.row)
		}
	}
	return fork.Ask(ctx, solve.Question{MaxWork: trial.MaxWork, Hint: s.witnesses.near(without), Explain: true, Local: s.local})
}

// premises returns the items to keep for a proof that used the given members. If
// it used a negation, they are not infeasible, but imply the member left out.
func (s *memberFilter) premises(used []model.Member, kept, without []int) (items []int, implied bool) {
	own := slices.DeleteFunc(slices.Clone(used), s.isNegation)
	if len(own) < len(used) {
		return placesOf(s.members, append(own, s.negations[s.members[without[0]]].needs...)), true
	}
	return s.withIntegerBounds(s.withProtected(placesOf(s.members, own), kept, without), without), false
}

func (s *memberFilter) isNegation(k model.Member) bool {
	return k.Kind == model.KindRow && k.Index >= len(s.part.Rows)
}

// keepWitnesses stores what a feasible trial gave, and returns the items that it shows to be needed.
func (s *memberFilter) keepWitnesses(d *derivation, trial deletion.Trial) (needed []int) {
	if s.witnesses.latest = densePoint(s.part.Model, d.start); len(trial.Without) == 1 {
		s.witnesses.add(s.members[trial.Without[0]], d.start)
	}
	for _, w := range d.witnesses {
		s.witnesses.add(w.member, w.point)
		needed = append(needed, placeOf(s.members, w.member))
	}
	return needed
}

// withIntegerBounds adds the bounds of the integer columns that a proof used, until
// the turn of rows and bounds has come: integers without bounds make trials far harder.
func (s *memberFilter) withIntegerBounds(used, without []int) []int {
	if len(without) > 0 && s.members[without[0]].Side.IsBound() && s.begun {
		return used
	}
	for _, k := range lists.Pick(s.members, used) {
		if k.Side == model.Integer {
			used = append(used, placesOf(s.members, lists.Keep(member.Bounds(k.Kind, k.Index), s.oracle.Model().Has))...)
		}
	}
	return used
}

// withProtected adds the protected members that a proof did without, unless it is their
// turn: they may yet stand in for one that can move. Those of columns in no row cannot.
func (s *memberFilter) withProtected(used, kept, without []int) []int {
	if s.options.Protected == nil || (len(without) > 0 && s.protects(without[0])) {
		return used
	}
	spared := lists.Keep(kept, s.protects)
	onRows := slices.DeleteFunc(slices.Clone(spared), func(item int) bool { return s.members[item].Kind == model.KindColumn })
	columns := s.part.Model.Subset(lists.Pick(s.members, slices.Concat(used, onRows))).Columns
	return append(used, slices.DeleteFunc(spared, func(item int) bool {
		_, found := slices.BinarySearch(columns, s.members[item].Index)
		return s.members[item].Kind == model.KindColumn && !found
	})...)
}
