package iis

import (
	"context"
	"iter"

	"infeas/core/farkas"
	"infeas/core/internal/deletion"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// Filter runs the plain deletion filter on members that cannot all hold, one
// step at a time: drop a member, and keep it out if the rest still cannot
// hold. The members that stay are a conflict. It tries them in the order
// given, but protected ones last. Once the context ends, the remaining steps
// are undecided.
func Filter(ctx context.Context, m *model.Model, members []model.Member, o Options) iter.Seq[Step] {
	return func(yield func(Step) bool) {
		part, members := m.Subset(members), lists.First(members, func(k model.Member) bool { return !o.protects(k) })
		session := farkas.NewSession(part.Model, farkas.Options{Tolerance: o.Tolerance})
		steps, stop := context.WithCancel(context.WithoutCancel(ctx))
		defer stop()
		// A member outside the last ray can go without a solve.
		var ray []model.Member
		test := func(trial deletion.Trial) deletion.Outcome {
			k := members[trial.Without[0]]
			local, v := localMember(part, k), farkas.Verdict{Status: model.Infeasible}
			if session.Drop(local); ray == nil || member.Among(ray, local) {
				if v = session.Test(ctx); v.Status != model.Infeasible {
					session.Restore(local)
				} else if ray = nil; isRay(v.Certificate) {
					ray = v.Certificate.Members()
				}
			}
			step := Step{Member: k, Needed: v.Status != model.Infeasible, Decided: v.Status != model.Undecided}
			if v.Point != nil {
				step.Point = densePoint(m, nonzeros(part, v.Point))
			}
			if !yield(step) {
				stop()
			}
			return deletion.Outcome{Status: v.Status}
		}
		deletion.New(len(members), deletion.Options{Test: deletion.OneByOne(test)}).Run(steps)
	}
}
