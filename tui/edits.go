package tui

import (
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/core/workspace"
	"infeas/internal/lists"
	"infeas/internal/member"
)

func (f focus) label() string { return f.catalogue.label(f.chosen) }

// movable lists the bounds of the selection that a repair could move.
func (f focus) movable() []model.Member {
	members := f.chosen.members(f.work)
	if line := f.chosen.line; line != nil && line.Group { // a group may hold one side of a row
		members = lists.Keep(members, func(k model.Member) bool { return member.Among(line.Members, k) })
	}
	return lists.Keep(members, f.work.Model().Relaxable)
}

// onMovable runs a command on the bounds of the selection that a repair could move.
func onMovable(run func(focus, []model.Member)) func(focus) {
	return func(f focus) {
		members := f.movable()
		if len(members) == 0 {
			f.tell(f.label() + " has no bound here that a repair could move.")
			return
		}
		run(f, members)
	}
}

func scaleWeight(factor string) func(focus) {
	return onMovable(func(f focus, members []model.Member) {
		if !slices.ContainsFunc(members, func(k model.Member) bool { return f.work.Weight(k) > 0 }) {
			f.tell(f.label() + " has no weight above 0 to scale; e types one.")
		} else if err := f.weigh(members, workspace.Weight, factor); err != nil {
			f.fail(err)
		}
	})
}

// askEdit asks for an edit. An empty answer changes nothing.
func (s *session) askEdit(label, placeholder string, accept func(answer string) error) {
	s.ask(label, "", placeholder, func(answer string) error {
		if strings.TrimSpace(answer) == "" {
			return nil
		}
		return accept(answer)
	})
}

func askSetting(setting workspace.Setting, placeholder string) func(focus) {
	return onMovable(func(f focus, members []model.Member) {
		f.askEdit(setting.String()+" of "+f.label(), placeholder, func(typed string) error { return f.weigh(members, setting, typed) })
	})
}

func (f focus) toggleNever(members []model.Member) {
	weight := "1"
	if slices.ContainsFunc(members, func(k model.Member) bool { return f.work.Weight(k) >= 0 }) {
		weight = "never"
	}
	if err := f.weigh(members, workspace.Weight, weight); err != nil {
		f.fail(err)
	}
}

func (f focus) toggleOff() {
	members := f.chosen.members(f.work)
	if len(members) == 0 {
		f.tell(f.label() + " demands nothing here to switch off.")
		return
	}
	off := !slices.ContainsFunc(members, f.work.IsOff)
	if f.edit(func() { f.work.SetOff(members, off) }); off {
		f.tell("Switched " + f.label() + " off. u undoes it.")
	} else {
		f.tell("Switched " + f.label() + " on again.")
	}
}

// take moves one bound to where a screen suggests, or switches the member off if that is NaN.
func (s *session) take(k model.Member, bound float64) {
	stated, arrow := s.facts.Wording.Moved(k, bound)
	s.edit(func() { s.work.ApplyCure(k, bound) })
	s.tell("Took " + stated + " " + arrow + " as a what-if. u undoes it.")
}

func (f focus) takeOffer() { f.take(f.chosen.owners[0], f.overview.entry().Offer) }

func (f focus) takeRemedy() {
	bound, _ := f.conflict.suggestion()
	f.take(f.chosen.owners[0], bound)
}

// toggleDefinition marks an equality row as the definition of one of its columns, or takes the mark away.
func (f focus) toggleDefinition() {
	row := f.chosen.owners[0]
	define := func(column int) {
		if err := f.work.Define(row.Index, column); err != nil {
			f.fail(err)
			return
		}
		f.edit(func() {})
	}
	switch _, marked := f.work.Definition(row.Index); {
	case marked:
		define(workspace.NoColumn)
	case f.work.Model().Rows[row.Index].Lower != f.work.Model().Rows[row.Index].Upper:
		f.tell("Only an equality can be the definition of a column.")
	default:
		f.chooseColumn("Which column does "+f.label()+" define?", lists.Distinct(member.Columns(f.work.Model(), row)), define)
	}
}
