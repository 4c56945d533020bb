package tui

import (
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/workspace"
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
}

func selectMember(k model.Member) selection {
	return selection{owners: []model.Member{k}, exact: true}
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
	var members []model.Member
	for _, owner := range c.owners {
		for _, k := range views.Sides(w, owner) {
			if c.side == nil || k.Side == *c.side {
				members = append(members, k)
			}
		}
	}
	return members
}

func (s *session) label(c selection) string {
	if c.group != nil {
		return c.group.Label + " (" + text.Counted(len(c.owners), "name") + ")"
	}
	return s.catalogue.labels.Label(c.owners[0])
}

const nothingSelected = "Move to a row or a column first."

// weightActions change what it costs to move the selection.
func (s *session) weightActions(chosen selection) (weight, double, never action, others []action) {
	movable := func(run func(members []model.Member, label string)) func() {
		return func() {
			m := s.work.Model()
			members := slices.DeleteFunc(chosen.members(s.work), func(k model.Member) bool { return !m.Relaxable(k) })
			if len(members) == 0 {
				s.tell(s.label(chosen) + " has no bound here that a repair could move.")
				return
			}
			run(members, s.label(chosen))
		}
	}
	scale := func(factor float64) func() {
		return movable(func(members []model.Member, label string) {
			if !slices.ContainsFunc(members, func(k model.Member) bool { return s.work.Weight(k) > 0 }) {
				s.tell(label + " has no weight above 0 to scale; e types one.")
				return
			}
			s.edit(func() { s.work.ScaleWeight(members, factor) })
			s.tellWeight(members, label)
		})
	}
	guard := func(a action) action { return a.unless(len(chosen.owners) == 0, nothingSelected) }
	return guard(on(keyWeight, movable(s.askWeight)).hinted("weight")),
		guard(on(keyDouble, scale(2)).hintedAs("+/-", "×2, ÷2")),
		guard(on(keyNever, movable(s.toggleNever)).hinted("never")),
		[]action{
			guard(on(keyHalve, scale(0.5))), guard(on(keyCap, movable(s.askCap))),
			guard(on(keyPrice, movable(s.showPrice)).hinted("price")).unless(!chosen.single(), "Move to one row or column first."),
		}
}

// tellWeight reports a new weight on the screens that do not show weights.
func (s *session) tellWeight(members []model.Member, label string) {
	switch weight := s.work.Weight(members[0]); {
	case s.tab == repairID:
	case weight < 0:
		s.tell(label + " is protected.")
	default:
		s.tell(label + " has weight " + text.Number(weight) + ".")
	}
}

// askNumber asks for a number and makes an edit with it. An empty answer changes nothing.
func (s *session) askNumber(label, placeholder string, parse func(string) (float64, error), use func(float64)) {
	s.ask(label, "", placeholder, func(answer string) error {
		if strings.TrimSpace(answer) == "" {
			return nil
		}
		value, err := parse(answer)
		if err == nil {
			s.edit(func() { use(value) })
		}
		return err
	})
}

func (s *session) askWeight(members []model.Member, label string) {
	s.askNumber("weight of "+label, "cost of a unit moved; 0 is free, or never", workspace.ParseWeight, func(weight float64) {
		s.work.SetWeight(members, weight)
		s.tellWeight(members, label)
	})
}

func (s *session) askCap(members []model.Member, label string) {
	s.askNumber("cap on "+label, "the most it may move, or inf", workspace.ParseCap, func(amount float64) { s.work.SetCap(members, amount) })
}

func (s *session) toggleNever(members []model.Member, label string) {
	weight := 1.0
	if slices.ContainsFunc(members, func(k model.Member) bool { return s.work.Weight(k) >= 0 }) {
		weight = relax.Never
	}
	s.edit(func() { s.work.SetWeight(members, weight) })
	s.tellWeight(members, label)
}

// whatIfActions change the model itself, though never its file.
func (s *session) whatIfActions(chosen selection) (bound, off action) {
	empty := len(chosen.owners) == 0
	return on(keyBound, func() { s.askBound(chosen) }).hinted("bound").unless(empty, nothingSelected),
		on(keyOff, func() { s.toggleOff(chosen) }).hinted("off").unless(empty, nothingSelected)
}

// memberActions is every edit of the selection, with none on the bottom line.
func (s *session) memberActions(chosen selection) []action {
	weight, double, never, others := s.weightActions(chosen)
	bound, off := s.whatIfActions(chosen)
	actions := slices.Concat([]action{weight, double}, others, []action{never, bound, off})
	for i := range actions {
		actions[i].hint = views.Hint{}
	}
	return actions
}

func (s *session) toggleOff(chosen selection) {
	members, label := chosen.members(s.work), s.label(chosen)
	if len(members) == 0 {
		s.tell(label + " demands nothing here to switch off.")
		return
	}
	off := !slices.ContainsFunc(members, s.work.IsOff)
	s.edit(func() { s.work.SetOff(members, off) })
	if off {
		s.tell("Switched " + label + " off. u undoes it.")
	} else {
		s.tell("Switched " + label + " on again.")
	}
}

// takeAction moves one bound to where the screen suggests, or switches the member off if that is NaN.
func (s *session) takeAction(k *model.Member, bound float64) action {
	return on(keyTake, func() {
		member, arrow := s.facts.Wording.Moved(*k, bound)
		s.edit(func() { s.work.ApplyCure(*k, bound) })
		s.tell("Took " + member + " " + arrow + " as a what-if. u undoes it.")
	}).hinted("take").unless(k == nil, "No bound is suggested here.").unless(s.analysis.Outdated, "That suggestion is outdated.")
}

// defineAction marks an equality row as the definition of one of its columns, or takes the mark away.
func (s *session) defineAction(chosen selection) action {
	return on(keyDefine, func() {
		row := chosen.owners[0]
		define := func(column int) {
			if err := s.work.Define(row.Index, column); err != nil {
				s.fail(err)
				return
			}
			s.edit(func() {})
		}
		switch _, marked := s.work.Definition(row.Index); {
		case marked:
			define(workspace.NoColumn)
		case s.work.Model().Rows[row.Index].Lower != s.work.Model().Rows[row.Index].Upper:
			s.tell("Only an equality can be the definition of a column.")
		default:
			s.chooseColumn("Which column does "+s.label(chosen)+" define?", columnsOf(s.work.Model(), row), define)
		}
	}).unless(!chosen.single() || chosen.owners[0].Kind != model.KindRow, "Move to an equality row first.")
}
