package tui

import (
	"math"
	"slices"

	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/core/model"
	"infeas/views"
)

var conflictIdea = []string{
	"A conflict, or irreducible infeasible subset (IIS), is a set of members that cannot all hold, although they can if any one is dropped. Every cure must touch at least one of them.",
	"\"Ends it at\" is the bound at which one member, moving alone, ends this conflict. \"Cures all\" is the bound at which the whole model is feasible; it says no if another conflict would remain.",
}

// longConflict is the number of members above which a conflict starts folded by family.
const longConflict = 12

// conflictScreen lists the members of a conflict.
type conflictScreen struct {
	base
	filter filter
	// refolded reverses the folding that the size calls for, and opened marks the open groups.
	refolded bool
	opened   map[*explain.Group]bool
	items    []views.ConflictItem
	// listed and built are the finding and the facts that the items were made from.
	listed *diagnose.Finding
	built  *views.Facts
}

func (c *conflictScreen) update(sc scene) {
	c.scene = sc
	finding := c.analysis.Finding()
	if c.built == c.facts {
		return
	}
	if finding == nil || c.listed == nil || !slices.Equal(finding.Members, c.listed.Members) {
		c.opened = map[*explain.Group]bool{}
		// The cursor stays while one conflict shrinks into the next.
		if c.listed == nil || !c.listed.Shrinking {
			c.cursor = cursor{}
		}
	}
	c.listed, c.built, c.items = finding, c.facts, nil
	if finding != nil {
		c.list(finding)
	}
	c.resize(len(c.items))
}

func (c *conflictScreen) list(finding *diagnose.Finding) {
	add := func(members []model.Member, nested bool) {
		shown := c.filter.narrow(c.scene, c.catalogue.ids(members))
		for _, k := range members {
			if len(shown) > 0 && shown[0] == c.catalogue.id(k) {
				shown = shown[1:]
				c.items = append(c.items, views.ConflictItem{Member: k, Nested: nested})
			}
		}
	}
	if c.filter.active() || (len(finding.Members) > longConflict) == c.refolded {
		add(finding.Members, false)
		return
	}
	for place := range c.analysis.Explanation().Groups {
		group := &c.analysis.Explanation().Groups[place]
		if len(group.Members) > 1 {
			c.items = append(c.items, views.GroupItem(c.facts, c.analysis, group, c.opened[group]))
		}
		if len(group.Members) == 1 || c.opened[group] {
			add(group.Members, len(group.Members) > 1)
		}
	}
}

func (c *conflictScreen) selection() selection {
	if c.Count == 0 {
		return selection{}
	}
	item := c.items[c.Cursor]
	if item.Group == nil {
		return selectMember(item.Member)
	}
	members := item.Group.Members
	return selection{owners: members, exact: true, group: &views.Group{Label: item.Group.Label, Family: c.catalogue.labels.Family(members[0]), Owners: members}}
}

// suggestion returns the bound at which the cursor's member cures the model, or else
// ends this conflict. It is NaN for a member that can only be switched off.
func (c *conflictScreen) suggestion() (bound float64, known bool) {
	chosen := c.selection()
	if !chosen.single() {
		return 0, false
	}
	remedy, known := views.RemedyOf(c.listed, chosen.owners[0])
	if remedy.Cures {
		return remedy.CureAt, true
	}
	return remedy.Ends, known && (!math.IsNaN(remedy.Ends) || !remedy.Member.Side.IsBound())
}

func (c *conflictScreen) refold() { c.refolded, c.built = !c.refolded, nil }

func (c *conflictScreen) toggleGroup() {
	group := c.items[c.Cursor].Group
	c.opened[group], c.built = !c.opened[group], nil
}

func (c *conflictScreen) currentFilter() filter { return c.filter }
func (c *conflictScreen) setFilter(f filter)    { c.filter, c.built, c.cursor = f, nil, cursor{} }
func (c *conflictScreen) status() views.Line    { return views.Narrowed(c.filter.text, c.Count, nil) }

func (c *conflictScreen) view(size views.Size) []views.Line {
	var detail []views.Line
	switch chosen := c.selection(); {
	case chosen.group != nil:
		detail = c.facts.GroupDetail(chosen.group, size.Width)
	case chosen.single():
		detail = views.RemedyDetail(c.analysis, chosen.owners[0], size.Width)
	}
	size.Height -= len(detail)
	return append(views.Conflict(c.facts, c.analysis, c.items, c.List, size), detail...)
}
