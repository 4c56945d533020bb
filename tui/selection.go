package tui

import (
	"slices"

	"infeas/core/diagnose"
	"infeas/core/model"
	"infeas/core/workspace"
	"infeas/internal/lists"
	"infeas/internal/text"
	"infeas/views"
)

// selection is what an edit applies to: rows, columns and sets, on one side or on all.
type selection struct {
	owners []model.Member
	side   *model.Side
	// exact says that the owners are the very members meant.
	exact bool
	// group is set if the owners are a family, or a filter's matches.
	group *views.Group
	// line is set if they are a line of Repair by family.
	line *diagnose.FamilyLine
}

func selectMember(k model.Member) selection {
	return selection{owners: []model.Member{k}, exact: true}
}

// selectAt selects the member at a place, or nothing if there is none.
func selectAt(members []model.Member, place int) selection {
	if place < 0 || place >= len(members) {
		return selection{}
	}
	return selectMember(members[place])
}

// selectMembers selects the very members, as a group under the label if they are of several rows or columns.
func selectMembers(members []model.Member, label string) selection {
	chosen := selection{owners: members, exact: true}
	if slices.ContainsFunc(members, func(k model.Member) bool { return k.Kind != members[0].Kind || k.Index != members[0].Index }) {
		chosen.group = &views.Group{Label: label, Owners: members}
	}
	return chosen
}

// single reports whether the selection is all of one row, column or set.
func (c selection) single() bool { return c.group == nil && len(c.owners) > 0 }

// members lists the selected members that the model has, or has switched off.
func (c selection) members(w *workspace.Workspace) []model.Member {
	if c.exact {
		return slices.Clone(c.owners)
	}
	members := lists.Flat(c.owners, func(owner model.Member) []model.Member { return views.Sides(w, owner) })
	return lists.Keep(members, func(k model.Member) bool { return c.side == nil || k.Side == *c.side })
}

func (c *catalogue) label(chosen selection) string {
	if chosen.group != nil {
		return chosen.group.Label + " (" + text.Counted(len(chosen.owners), "name") + ")"
	}
	return c.labels.Label(chosen.owners[0])
}
