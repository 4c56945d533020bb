package tui

import (
	"cmp"
	"context"

	"infeas/core/explain"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/views"
)

// inspectAll opens the Model screen on the rows and columns of the selection. If it is only one, its neighbours are listed with it.
func (f focus) inspectAll() {
	c := f.catalogue
	next := &stop{listing: listing{scope: lists.Distinct(c.ids(f.chosen.owners))}, title: c.label(f.chosen)}
	if len(next.scope) == 1 {
		next.owner, next.title = c.owner(next.scope[0]), ""
		next.scope = append(next.scope, c.ids(c.neighbours(f.work.Model(), next.owner))...)
	}
	if f.tab != onModel {
		f.browser.trail, f.browser.from, f.tab = f.browser.trail[:1], f.tab, onModel
	}
	f.browser.trail = append(f.browser.trail, next)
}

// goBack leaves the last stop of the trail, and after the first returns to the screen that it began on.
func (s *session) goBack() {
	b := &s.browser
	if b.trail = b.trail[:len(b.trail)-1]; len(b.trail) == 1 {
		s.tab, b.from = cmp.Or(b.from, onModel), 0
	}
}

var destinations = map[views.Destination]screenSet{
	views.ToRepair: onRepair, views.ToConflict: onConflict, views.ToProof: onProof, views.ToModel: onModel, views.ToWhere: onWhere,
}

// enterEntry goes where the cursor's entry of the Overview leads.
func (f focus) enterEntry() {
	switch entry := f.page().entry(); entry.Opens {
	case views.Nowhere:
		f.inspectAll()
	case views.ToCauses:
		f.openCauses()
	default:
		if f.tab = destinations[entry.Opens]; f.tab&(onConflict|onProof) != 0 && entry.Index != f.analysis.Current {
			f.showFinding(entry.Index)
		}
	}
}

// page returns the Overview, or the causes if they are in its place.
func (s *session) page() *page {
	if s.causes != nil {
		return &s.causes.page
	}
	return &s.overview.page
}

// list returns the listing of the Repair screen, or else of the Model screen.
func (s *session) list() *listing {
	if s.tab == onRepair {
		return &s.bench.listing
	}
	return &s.browser.here().listing
}

// narrowed returns what the filter of the screen on show narrows.
func (s *session) narrowed() filtered {
	if s.tab == onConflict {
		return &s.conflict
	}
	return s.list()
}

// askFilter lets the user type a filter, which applies at each key. A screen with no list to narrow gives way to the whole model.
func (s *session) askFilter() {
	if s.front().id&onFiltered == 0 {
		s.browser.trail, s.browser.from, s.tab = s.browser.trail[:1], 0, onModel
	}
	list := s.narrowed()
	before := list.currentFilter()
	p := s.ask("filter", before.text, filterHint, func(string) error { return nil })
	p.changed = func(typed string) { list.setFilter(parseFilter(typed)) }
	p.cancelled = func() { list.setFilter(before) }
}

// describeFamily has the formula worked out for the family that the inspector is on, if one is in sight.
func (s *session) describeFamily() {
	var owners []model.Member
	if here := s.browser.here(); s.tab == onModel && here.isAbout(here.owner) {
		owners = append(owners, here.owner)
	}
	if chosen := s.screen().selection(); (s.size.Width >= wideEnough && chosen.single()) || (chosen.group != nil && chosen.group.Family != nil) {
		owners = append(owners, chosen.owners[0])
	}
	words, formulas := s.inquiry.wording, s.inquiry.formulas
	for _, owner := range owners {
		family := s.catalogue.labels.Family(owner)
		if _, known := formulas[family]; !known && !s.jobs.running(describing) {
			formulas[family] = explain.Formula{}
			s.jobs.start(describing, "reading a family", func(context.Context, courier) func() {
				formula := words.Formula(owner)
				return func() { formulas[family] = formula }
			}).extra = true
		}
	}
}
