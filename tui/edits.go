package tui

import (
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/workspace"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/text"
)

func (f focus) label() string { return f.catalogue.label(f.chosen) }

// onMovable runs a command on the bounds of the selection that a repair could move.
func onMovable(run func(focus, []model.Member)) func(focus) {
	return func(f focus) {
		members := slices.DeleteFunc(f.chosen.members(f.work), func(k model.Member) bool { return !f.work.Model().Relaxable(k) })
		if len(members) == 0 {
			f.tell(f.label() + " has no bound here that a repair could move.")
			return
		}
		run(f, members)
	}
}

func scaleWeight(factor float64) func(focus) {
	return onMovable(func(f focus, members []model.Member) {
		if !slices.ContainsFunc(members, func(k model.Member) bool { return f.work.Weight(k) > 0 }) {
			f.tell(f.label() + " has no weight above 0 to scale; e types one.")
			return
		}
		f.edit(func() { f.work.ScaleWeight(members, factor) })
		f.tellWeight(members)
	})
}

// tellWeight reports a new weight on the screens that do not show weights.
func (f focus) tellWeight(members []model.Member) {
	switch weight := f.work.Weight(members[0]); {
	case f.tab == onRepair:
	case weight < 0:
		f.tell(f.label() + " is protected.")
	default:
		f.tell(f.label() + " has weight " + text.Number(weight) + ".")
	}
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

// askNumber asks for a number and makes an edit with it.
func (s *session) askNumber(label, placeholder string, parse func(string) (float64, error), use func(float64)) {
	s.askEdit(label, placeholder, func(answer string) error {
		value, err := parse(answer)
		if err == nil {
			s.edit(func() { use(value) })
		}
		return err
	})
}

func (f focus) askWeight(members []model.Member) {
	f.askNumber("weight of "+f.label(), "cost of a unit moved; 0 is free, or never", workspace.ParseWeight, func(weight float64) {
		f.work.SetWeight(members, weight)
		f.tellWeight(members)
	})
}

func (f focus) askCap(members []model.Member) {
	f.askNumber("cap on "+f.label(), "the most it may move, or inf", workspace.ParseCap, func(amount float64) { f.work.SetCap(members, amount) })
}

func (f focus) toggleNever(members []model.Member) {
	weight := 1.0
	if slices.ContainsFunc(members, func(k model.Member) bool { return f.work.Weight(k) >= 0 }) {
		weight = relax.Never
	}
	f.edit(func() { f.work.SetWeight(members, weight) })
	f.tellWeight(members)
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
