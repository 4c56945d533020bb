package iis

import (
	"cmp"
	"context"
	"slices"

	"infeas/core/farkas"
	"infeas/core/model"
	"infeas/core/progress"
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
	families, irreducible := groupFamilies(m, familyOf, o.Protected), true
	f.dropUnused(families, v)
	for _, family := range trialOrder(families) {
		if family.dropped {
			continue
		}
		progress.Report(ctx, "filtering families", family.name)
		f.session.Drop(family.members...)
		if without := f.session.Test(ctx); without.Status == model.Infeasible {
			v, family.dropped = without, true
			f.dropUnused(families, v)
		} else {
			f.session.Restore(family.members...)
			irreducible = irreducible && without.Status == model.Feasible
		}
	}
	v.Borderline = f.result.Verdict.Borderline
	c := f.conflict(ctx, v)
	c.Least = len(c.Members) == 1
	f.report(c)
	result := FamilyResult{Verdict: f.result.Verdict, Conflict: c, Irreducible: irreducible, Stopped: f.finish(ctx).Stopped}
	for _, family := range families {
		if !family.dropped {
			result.Families = append(result.Families, family.name)
		}
	}
	return result
}

type family struct {
	name             string
	members          []model.Member
	movable, dropped bool
}

func groupFamilies(m *model.Model, familyOf func(model.Member) string, protected func(model.Member) bool) []*family {
	var families []*family
	named := map[string]*family{}
	for _, k := range m.Members() {
		name := familyOf(k)
		group := named[name]
		if group == nil {
			group = &family{name: name}
			named[name], families = group, append(families, group)
		}
		group.members = append(group.members, k)
		group.movable = group.movable || protected == nil || !protected(k)
	}
	return families
}

// trialOrder puts protected families last, and otherwise large ones first, so that those left are small.
func trialOrder(families []*family) []*family {
	weight := func(f *family) int {
		if f.movable {
			return len(f.members)
		}
		return 0
	}
	order := slices.Clone(families)
	slices.SortStableFunc(order, func(a, b *family) int { return cmp.Compare(weight(b), weight(a)) })
	return order
}

// dropUnused drops the families that the verdict's proof does without.
func (f *finder) dropUnused(families []*family, v farkas.Verdict) {
	if v.Certificate == nil {
		return
	}
	used := suspects(f.session.Model(), v)
	for _, family := range families {
		if !family.dropped && !slices.ContainsFunc(family.members, func(k model.Member) bool { return contains(used, k) }) {
			family.dropped = true
			f.session.Drop(family.members...)
		}
	}
}
