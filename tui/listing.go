package tui

import (
	"slices"

	"infeas/core/diagnose"
	"infeas/core/model"
	"infeas/internal/member"
	"infeas/views"
)

// fewEntries is the most rows and columns that are easy to take in unsorted and unfolded.
const fewEntries = 20

// mostFamilies is the most with which Repair starts by family. Families keep their places, so among more the moves would be out of sight.
const mostFamilies = 100

// listing is the order of a table: filtered, perhaps sorted, perhaps folded by family.
type listing struct {
	base
	// scope, if set, lists the catalogue numbers to show instead of all.
	scope      []int32
	filter     filter
	movedFirst bool
	folded     bool
	// summarised says that the folded list has the lines of the workspace's summary, unless it is filtered.
	summarised bool
	// toggled marks the families that the user has opened or closed.
	toggled map[int32]bool
	// side is the side that edits apply to; nil means both.
	side *model.Side

	items []item
	// sorted counts the first items, which were put there for their marks or have kept their places.
	sorted int
	// ids and owners are the room in which items are made, which each key of a filter would otherwise ask for anew.
	ids    []int32
	owners []model.Member
	// built is the facts that the items were made from.
	built *views.Facts
}

// item is a line of a listing. For a group, id is its family, or allMatches.
type item struct {
	group  *views.Group
	id     int32
	nested bool
	line   *diagnose.FamilyLine
}

const allMatches = -1

// update brings the items up to date. The cursor stays on what it was on,
// unless it has never left the top.
func (l *listing) update(sc scene) {
	if l.scene = sc; l.built == sc.facts {
		return
	}
	var was item
	follow := l.Count > 0 && (l.wanted > 0 || l.edited)
	if follow {
		was = l.items[l.Cursor]
	}
	if l.built = sc.facts; l.byFamily() {
		l.listSummary()
	} else {
		l.listEntries(l.order(follow))
	}
	l.resize(len(l.items))
	// A row may be listed both in its family and in a group.
	same := func(i item) bool { return i.id == was.id && (i.group == nil) == (was.group == nil) }
	if follow && l.Count > 0 && !same(l.items[l.Cursor]) {
		if at := slices.IndexFunc(l.items, same); at >= 0 {
			l.moveTo(at)
		}
	}
}

func (l *listing) byFamily() bool { return l.summarised && l.folded && !l.filter.active() }

// listSummary lists the user's groups and the families, each with its rows or columns if it is open.
func (l *listing) listSummary() {
	lines := l.built.Summary().Families
	l.items = l.items[:0]
	for at := range lines {
		line := &lines[at]
		group := &views.Group{Label: line.Name, Fold: views.Fold(l.toggled[int32(at)])}
		if line.Group {
			group.Owners = slices.CompactFunc(slices.Clone(line.Members), func(a, b model.Member) bool { return a.Kind == b.Kind && a.Index == b.Index })
		} else if group.Family = l.catalogue.named[line.Kind][line.Name]; group.Family != nil {
			group.Owners = member.Owners(line.Kind, group.Family.Members)
		}
		if len(group.Owners) == 1 && !line.Group {
			l.items = append(l.items, item{id: l.catalogue.id(group.Owners[0]), line: line})
		} else if l.items = append(l.items, item{group: group, id: int32(at), line: line}); l.toggled[int32(at)] {
			l.addEach(l.catalogue.ids(group.Owners), true)
		}
	}
}

func (l *listing) listEntries(ids []int32) {
	l.items = slices.Grow(l.items[:0], len(ids)+1)
	if l.owners = l.owners[:0]; l.folded || l.filter.active() {
		l.owners = slices.Grow(l.owners, len(ids))[:len(ids)]
	}
	if l.filter.active() && len(ids) > 1 {
		l.items = append(l.items, item{group: &views.Group{Label: "all that match", Fold: "=", Owners: l.owners}, id: allMatches})
	}
	if l.folded {
		l.addFamilies(ids)
	} else {
		for place := range l.owners {
			l.owners[place] = l.catalogue.owner(ids[place])
		}
		l.addEach(ids, false)
	}
}

// order lists what the filter shows. Families never change places. Where moved lines come first, those
// that an earlier repair moved come next, and each family keeps together. Once the user is at work, those
// lines and all up to the cursor stay where they are, so that a key typed ahead finds the line that was seen.
func (l *listing) order(atWork bool) []int32 {
	all := l.catalogue.inOrder
	if l.scope != nil {
		all = l.scope
	} else if l.movedFirst {
		all = l.catalogue.byFamily
	}
	l.ids = l.filter.narrow(l.scene, append(l.ids[:0], all...))
	if !l.movedFirst || l.folded {
		return l.ids
	}
	places := map[int32]int{}
	if atWork {
		for place, i := range l.items[:max(l.Cursor+1, min(l.sorted, l.Count))] {
			places[i.id] = place
		}
	}
	var staying []int32
	var tiers [3][]int32
	rest := len(l.ids)
	for _, id := range slices.Backward(l.ids) {
		if _, stays := places[id]; stays {
			staying = append(staying, id)
		} else if mark := l.built.Marks.Of(l.catalogue.owner(id)); mark&(views.IsMoved|views.OnceMoved|views.InConflict) != 0 {
			tiers[l.tier(mark)] = append(tiers[l.tier(mark)], id)
		} else {
			rest--
			l.ids[rest] = id
		}
	}
	first := slices.Concat(tiers[2], tiers[1], tiers[0])
	slices.Reverse(first)
	slices.SortFunc(staying, func(a, b int32) int { return places[a] - places[b] })
	if l.sorted = copy(l.ids, append(staying, first...)); l.filter.active() {
		l.sorted++ // the line of all matches
	}
	return l.ids
}

func (l *listing) tier(mark views.Mark) int {
	switch {
	case mark&views.IsMoved != 0 || (mark&views.InConflict != 0 && l.repairs.blocked() != nil):
		return 0
	case mark&views.OnceMoved != 0:
		return 1
	}
	return 2
}

func (l *listing) addEach(ids []int32, nested bool) {
	for _, id := range ids {
		l.items = append(l.items, item{id: id, nested: nested})
	}
}

// addFamilies sorts the owners by family, with the families in the order of their first members.
func (l *listing) addFamilies(ids []int32) {
	c := l.catalogue
	var order []int32
	sizes, members := make([]int, len(c.familyNames)), make([][]model.Member, len(c.familyNames))
	for _, id := range ids {
		if sizes[c.families[id]]++; sizes[c.families[id]] == 1 {
			order = append(order, c.families[id])
		}
	}
	room := l.owners
	for _, family := range order {
		members[family], room = room[:0:sizes[family]], room[sizes[family]:]
	}
	for _, id := range ids {
		members[c.families[id]] = append(members[c.families[id]], c.owner(id))
	}
	for _, family := range order {
		open, several := l.toggled[family] != (l.filter.active() && len(ids) <= fewEntries), sizes[family] > 1
		if several {
			group := &views.Group{Label: c.familyNames[family], Family: c.labels.Family(members[family][0]), Fold: views.Fold(open), Owners: members[family]}
			l.items = append(l.items, item{group: group, id: family})
		}
		if open || !several {
			l.addEach(c.ids(members[family]), several)
		}
	}
}

// restart rebuilds the items after a change of filter or folding, with the cursor at the top.
func (l *listing) restart() {
	l.built, l.toggled, l.cursor = nil, nil, cursor{}
}

func (l *listing) currentFilter() filter { return l.filter }

func (l *listing) setFilter(f filter) {
	l.filter = f
	l.restart()
}

func (l *listing) table() views.Table {
	return views.Table{Facts: l.built, List: l.List, LongestName: l.catalogue.longestName, Side: l.side, Item: l.item}
}

func (l *listing) item(place int) views.Item {
	if i := l.items[place]; i.group == nil {
		return views.Item{Owner: l.catalogue.owner(i.id), Nested: i.nested, Line: i.line}
	}
	return views.Item{Group: l.items[place].group, Line: l.items[place].line}
}

func (l *listing) selection() selection {
	if l.Count == 0 {
		return selection{}
	}
	current := l.item(l.Cursor)
	if current.Group != nil {
		return selection{group: current.Group, owners: current.Group.Owners, side: l.side, line: current.Line}
	}
	return selection{owners: []model.Member{current.Owner}, side: l.side}
}

// toggleFamily opens or closes the family under the cursor.
func (l *listing) toggleFamily() {
	if l.toggled == nil {
		l.toggled = map[int32]bool{}
	}
	family := l.items[l.Cursor].id
	l.toggled[family], l.built = !l.toggled[family], nil
}

func (l *listing) refold() {
	l.folded = !l.folded
	l.restart()
}

// turnSide moves towards one side, through both.
func (l *listing) turnSide(side model.Side) {
	if l.side == nil || *l.side == side {
		l.side = &side
	} else {
		l.side = nil
	}
}

func (l *listing) status() views.Line {
	matches := l.Count
	if matches > 0 && l.items[0].id == allMatches {
		matches = len(l.items[0].group.Owners)
	}
	return views.Narrowed(l.filter.text, matches, l.side)
}
