package diagnose

import (
	"context"
	"slices"

	"infeas/core/farkas"
	"infeas/core/iis"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/core/solve"
	"infeas/internal/lists"
)

// searchOptions returns what every search for conflicts needs.
func (a *Analysis) searchOptions(ctx context.Context) (*model.Model, iis.Options) {
	v := a.Decide(ctx)
	d, o := a.state()
	search := iis.Options{Tolerance: o.Tolerance, Exact: o.Exact, Smallest: o.Smallest, Witnesses: o.Witnesses, From: &v, Basis: d.cured, Hint: d.curedPoint()}
	if d.weights != nil {
		search.Protected = d.Protects
	}
	return d.Model, search
}

// FindOne finds one conflict, and publishes it as it shrinks.
func (a *Analysis) FindOne(ctx context.Context) { a.search(ctx, iis.Find, 1, false) }

// FindSeparate finds up to limit conflicts that share no member, and publishes
// the first as it shrinks. Those that are listed already count towards the limit.
func (a *Analysis) FindSeparate(ctx context.Context, limit int) {
	complete := a.search(ctx, iis.Disjoint, limit, false)
	a.update(ctx, func(d *Diagnosis) { d.Separate = d.Separate || complete })
}

// FindAll finds up to limit conflicts, which may overlap.
func (a *Analysis) FindAll(ctx context.Context, limit int) {
	complete := a.search(ctx, iis.All, limit, true)
	a.update(ctx, func(d *Diagnosis) { d.Separate, d.Exhausted = d.Separate || complete, d.Exhausted || complete })
}

// search lists each conflict that find gives, and reports whether it ran to its end.
func (a *Analysis) search(ctx context.Context, find func(context.Context, *model.Model, iis.Options) iis.Result, limit int, overlaps bool) bool {
	m, o := a.searchOptions(ctx)
	o.Limit = limit
	for _, f := range a.Diagnosis().Findings {
		if !f.Overlaps && !f.Shrinking {
			o.Known = append(o.Known, f.Conflict)
		}
	}
	o.Found = func(c iis.Conflict) { a.list(ctx, c, overlaps) }
	o.Shrunk = func(draft iis.Conflict) {
		if found := a.Diagnosis().Findings; len(found) == 0 || found[0].Shrinking {
			draft.Members = slices.Clone(draft.Members)
			f := NewFinding(m, draft)
			f.Shrinking = true
			a.update(ctx, func(d *Diagnosis) { d.Findings = []*Finding{f} })
		}
	}
	result := find(ctx, m, o)
	for _, c := range result.Conflicts { // a stop may have cut one short
		a.list(ctx, c, overlaps)
	}
	a.update(ctx, func(d *Diagnosis) {
		d.Verdict = &result.Verdict
		if len(d.Findings) > 0 && d.Findings[0].Shrinking {
			d.Findings[0] = NewFinding(m, d.Findings[0].Conflict)
		}
	})
	return result.Complete
}

// list adds a conflict to the findings unless it is there.
func (a *Analysis) list(ctx context.Context, c iis.Conflict, overlaps bool) {
	d := a.Diagnosis()
	if d.lists(c.Members) {
		return
	}
	finding := Examine(ctx, d.Model, c, d.Tolerance)
	a.update(ctx, func(d *Diagnosis) {
		if !d.lists(c.Members) {
			d.Findings = slices.DeleteFunc(d.Findings, func(f *Finding) bool { return f.Shrinking })
			finding.Overlaps = overlaps && len(d.Findings) > 0
			d.Findings = append(d.Findings, finding)
		}
	})
}

func (d *Diagnosis) lists(members []model.Member) bool {
	return slices.ContainsFunc(d.Findings, func(f *Finding) bool { return !f.Shrinking && slices.Equal(f.Members, members) })
}

// Examine makes a finding of a conflict of m that was found elsewhere.
func Examine(ctx context.Context, m *model.Model, c iis.Conflict, tolerance float64) *Finding {
	const mostMembers = 500 // more fractions than anyone reads
	f := NewFinding(m, c)
	if c.Certificate != nil || !c.Irreducible || len(c.Members) > mostMembers {
		return f
	}
	part := m.Subset(c.Members)
	if relaxed := part.Model.Continuous(); relaxed.Polyhedral() {
		if point := solve.Solve(progress.With(ctx, nil), relaxed, solve.Options{Tolerance: tolerance}).Point; len(point) > 0 {
			f.Fractional = lists.Scatter(make([]float64, len(m.Columns)), point, part.Columns)
		}
	}
	return f
}

// FindSmaller searches harder, and returns the place of the smallest finding, or -1 if there is none.
func (a *Analysis) FindSmaller(ctx context.Context) int {
	m, o := a.searchOptions(ctx)
	o.Smallest = true
	for _, best := range iis.Find(ctx, m, o).Conflicts {
		if !slices.ContainsFunc(a.Diagnosis().Findings, func(f *Finding) bool { return len(f.Members) <= len(best.Members) }) {
			a.list(ctx, best, true)
		}
		for place, f := range a.Diagnosis().Findings {
			if best.Least && len(f.Members) == len(best.Members) {
				a.amend(ctx, place, f, func(f *Finding) { f.Least = true })
			}
		}
	}
	findings := a.Diagnosis().Findings
	if len(findings) == 0 {
		return -1
	}
	return slices.Index(findings, slices.MinFunc(findings, func(f, g *Finding) int { return len(f.Members) - len(g.Members) }))
}

// FindFamilies finds a few families that cannot all hold. If there is no finding yet, a conflict among them becomes the first.
func (a *Analysis) FindFamilies(ctx context.Context, familyOf func(model.Member) string) {
	m, o := a.searchOptions(ctx)
	o.FoundFamilies = func(early iis.FamilyResult) { a.update(ctx, func(d *Diagnosis) { d.Families = &early }) }
	result := iis.ByFamily(ctx, m, familyOf, o)
	if len(result.Conflict.Members) > 0 && len(a.Diagnosis().Findings) == 0 {
		a.list(ctx, result.Conflict, false)
	}
	a.update(ctx, func(d *Diagnosis) { d.Families = &result })
}

// amend changes a copy of a finding, unless another conflict has taken its place.
func (a *Analysis) amend(ctx context.Context, place int, was *Finding, change func(*Finding)) {
	a.update(ctx, func(d *Diagnosis) {
		if place < len(d.Findings) && slices.Equal(d.Findings[place].Members, was.Members) {
			amended := *d.Findings[place]
			change(&amended)
			d.Findings[place] = &amended
		}
	})
}

// FindRemedies works out what moving each member of a finding alone can do, unless that is known.
func (a *Analysis) FindRemedies(ctx context.Context, place int) {
	m, o := a.searchOptions(ctx)
	if f := a.Diagnosis().Findings[place]; (f.Remedies == nil || f.remediesStopped) && !f.Shrinking {
		remedies := iis.Remedies(ctx, m, f.Conflict, o)
		a.amend(ctx, place, f, func(f *Finding) { f.Remedies, f.remediesStopped = remedies, ctx.Err() != nil })
	}
}

// Prove confirms a finding's certificate in rational arithmetic, unless that was tried.
// If the exact proof rests on other members than rounding suggested, those become the finding.
func (a *Analysis) Prove(ctx context.Context, place int) {
	d := a.Diagnosis()
	f := d.Findings[place]
	if f.Certificate == nil || f.Certificate.Exact || f.Unproved != "" || f.Shrinking {
		return
	}
	exact, err := farkas.Prove(ctx, d.Model, f.Certificate)
	a.amend(ctx, place, f, func(f *Finding) {
		switch {
		case err == nil && slices.Equal(exact.Members(), f.Members):
			f.Certificate = exact
		case err == nil:
			proved := NewFinding(d.Model, iis.Conflict{Members: exact.Members(), Certificate: exact, Irreducible: true})
			proved.Overlaps = f.Overlaps
			*f = *proved
		case ctx.Err() == nil:
			f.Unproved = err.Error()
		}
	})
}
