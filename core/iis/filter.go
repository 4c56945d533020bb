package iis

import (
	"context"
	"iter"
	"slices"

	"infeas/core/farkas"
	"infeas/core/model"
)

// Filter runs the plain deletion filter on members that cannot all hold, one
// step at a time: drop a member, and keep it out if the rest still cannot
// hold. The members that stay are a conflict. It tries them in the order
// given, but protected ones last. Once the context ends, the remaining steps
// are undecided.
func Filter(ctx context.Context, m *model.Model, members []model.Member, o Options) iter.Seq[Step] {
	return func(yield func(Step) bool) {
		part := m.Subset(members)
		session := farkas.NewSession(part.Model, farkas.Options{Tolerance: o.Tolerance})
		// A member outside the last ray can go without a solve.
		var ray []model.Member
		for _, k := range protectedLast(members, o.Protected) {
			local, step := localMember(part, k), Step{Member: k, Decided: true}
			session.Drop(local)
			if ray == nil || contains(ray, local) {
				v := session.Test(ctx)
				step.Needed, step.Decided = v.Status != model.Infeasible, v.Status != model.Undecided
				switch {
				case step.Needed:
					session.Restore(local)
					step.Point = wholePoint(m, part, v.Point)
				case isRay(v.Certificate):
					ray = v.Certificate.Members()
				default:
					ray = nil
				}
			}
			if !yield(step) {
				return
			}
		}
	}
}

func protectedLast(members []model.Member, protected func(model.Member) bool) []model.Member {
	if protected == nil {
		return members
	}
	movable := slices.DeleteFunc(slices.Clone(members), protected)
	for _, k := range members {
		if protected(k) {
			movable = append(movable, k)
		}
	}
	return movable
}

// localMember returns the member of a subset that stands for k.
func localMember(part model.Subset, k model.Member) model.Member {
	k.Index, _ = slices.BinarySearch([...][]int{part.Rows, part.Columns, part.Sets}[k.Kind], k.Index)
	return k
}

// wholePoint extends a point of a subset, if there is one, with zeros.
func wholePoint(m *model.Model, part model.Subset, point []float64) []float64 {
	if point == nil {
		return nil
	}
	whole := make([]float64, len(m.Columns))
	for j, value := range point {
		whole[part.Columns[j]] = value
	}
	return whole
}
