package tui

import (
	"errors"
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/workspace"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// offerPolicy is the menu of what holds for the whole repair.
func (f focus) offerPolicy() {
	edit := func(change func()) func() { return func() { f.edit(change) } }
	preset := func(p relax.Preset) func() { return edit(func() { f.work.ApplyPreset(p) }) }
	state := map[bool]string{true: "[x] ", false: "[ ] "}
	fair, rules := f.work.Fair() && f.work.Metric() == relax.Max, f.work.Rules()
	f.choose("Policy",
		offer("b", "protect all column bounds", "only rows move", preset(relax.ProtectBounds)),
		offer("n", "protect non-negativity", "no column goes below 0", preset(relax.ProtectNonNegativity)),
		offer("%", state[f.work.Relative()]+"count moves as shares", "of their bounds, to compare unlike units", edit(func() { f.work.SetRelative(!f.work.Relative()) })),
		offer("f", state[fair]+"share fairly", "the worst move least, then the next worst", edit(func() {
			f.work.Batch("fairness", func() {
				if f.work.SetFair(!fair); !fair {
					f.work.SetMetric(relax.Max)
				}
			})
		})),
		offer("g", "put this line in a group", "to weigh or protect as one", f.askGroup).unless(len(f.chosen.owners) == 0, "move to a family or a row first"),
		offer("l", "list the rules and groups", text.Counted(len(rules), "rule")+", with what each matches", f.listRules).
			unless(len(rules)+len(f.work.Groups()) == 0, "there are none yet"),
		offer("r", "weigh by relative change", "replaces each weight by 1/|bound|", preset(relax.RelativeChange)),
		offer("1", "start afresh", "no rules, weights, caps or priorities", edit(f.work.ResetWeighing)))
}

func (s *session) listRules() {
	var options []option
	add := func(says string, matched int, remove func()) {
		note := text.Counted(matched, "bound")
		if matched == 0 {
			note = "! matches nothing"
		}
		options = append(options, offer("", says, note, func() {
			s.choose("Remove "+says+"?", offer("n", "keep it", "", s.listRules), offer("y", "remove it", "u undoes that", func() { s.edit(remove) }))
		}))
	}
	for place, rule := range s.work.Rules() {
		add(rule.Says, rule.Matched, func() { s.work.RemoveRule(place) })
	}
	for _, group := range s.work.Groups() {
		members, _ := s.work.Match("group:" + group.Name) // a group that matches nothing is listed as such
		add("group "+group.Name+" = "+strings.Join(group.Selectors, " + "), lists.Count(members, s.work.Model().Relaxable), func() { s.work.RemoveGroup(group.Name) })
	}
	s.choose("Rules, of which the later wins. Choose one to remove it", numbered(options)...)
}

// askGroup adds the selection to a group, which is made if it is new. The last group is suggested.
func (f focus) askGroup() {
	var suggestion string
	if groups := f.work.Groups(); len(groups) > 0 {
		suggestion = groups[len(groups)-1].Name
	}
	selector := f.selectorFor(f.movable())
	if k := f.chosen.owners[0]; f.chosen.single() {
		selector = kindPrefixes[k.Kind] + f.work.Model().NameOf(k)
	}
	f.ask("put "+f.label()+" in the group", suggestion, "a name, such as labour law", func(name string) error {
		if selector == "" {
			return errors.New("no selector picks just these; use a family, one row, or a filter on names")
		}
		if err := f.work.AddToGroup(name, selector); err != nil {
			return err
		}
		f.resummarise()
		f.bench.restart()
		f.tell("The group " + strings.TrimSpace(name) + " is now a line of Repair by family.")
		return nil
	})
}

var kindPrefixes = []string{model.KindRow: "row:", model.KindColumn: "col:", model.KindSet: "set:"}

// selectorFor returns a selector for the selection's family, group or filter that picks just these movable bounds, or "".
func (f focus) selectorFor(members []model.Member) string {
	if f.chosen.group == nil || len(members) == 0 {
		return ""
	}
	first := members[0]
	family, prefix := f.catalogue.labels.Family(first).Name, kindPrefixes[first.Kind]
	var candidates []string
	if f.front().id&onFiltered != 0 && filtering(f) {
		glob := f.narrowed().currentFilter().glob()
		candidates = []string{glob, prefix + glob, prefix + family + glob}
	}
	if f.chosen.line != nil {
		candidates = append(candidates, f.chosen.line.Selector)
	}
	members = slices.SortedFunc(slices.Values(members), model.Member.Compare)
	for _, selector := range append(candidates, "family:"+strings.TrimPrefix(prefix, "row:")+family) {
		if f.chosen.side != nil {
			selector += "@" + f.chosen.side.String()
		}
		if picked, err := f.work.Match(selector); err == nil && slices.Equal(slices.SortedFunc(slices.Values(lists.Keep(picked, f.work.Model().Relaxable)), model.Member.Compare), members) {
			return selector
		}
	}
	return ""
}

// weigh gives the selection's bounds a setting as it was typed: by a rule, if a selector picks just them.
func (f focus) weigh(members []model.Member, setting workspace.Setting, typed string) (err error) {
	selector := f.selectorFor(members)
	if selector != "" {
		err = f.work.Weigh(selector, setting, typed)
	} else {
		err = f.work.WeighMembers(members, setting, typed)
	}
	if err != nil {
		return err
	}
	f.edit(func() {})
	now := f.work.Typed(members[0], setting)
	switch {
	case selector != "":
		f.tell("Rule for " + selector + ": " + setting.String() + " " + strings.TrimSpace(typed) + ". It will reach new rows too.")
	case f.chosen.group != nil:
		f.tell("Set for these " + text.Counted(len(members), "bound") + " only, as no rule picks just them.")
	case f.tab == onRepair:
	case now == "never":
		f.tell(f.label() + " is protected.")
	default:
		f.tell(f.label() + " has " + setting.String() + " " + now + ".")
	}
	return nil
}
