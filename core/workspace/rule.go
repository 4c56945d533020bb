package workspace

import (
	"errors"
	"math"
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// Rule gives settings to whatever a selector picks, in this version of the model and in
// later ones. Rules apply in order, and the settings of single bounds outrank them all.
type Rule struct {
	// Selector is empty for a preset.
	Selector string
	// Says is the whole rule, as in "demand*: priority 3, cap 20%" or "preset relative".
	Says string
	// Matched counts the bounds of the model that the rule reaches.
	Matched int
}

// rule is a selector with its settings, or a preset.
type rule struct {
	Select string `json:"select,omitempty"`
	settings
	Preset string `json:"preset,omitempty"`
}

func (r *rule) isEmpty() bool { return r.settings == settings{} && r.Preset == "" }

func (r *rule) check() error {
	if r.Preset != "" && *r == (rule{Preset: r.Preset}) {
		_, err := relax.ParsePreset(r.Preset)
		return err
	}
	if r.Select == "" || r.Preset != "" || r.isEmpty() {
		return errors.New("a rule needs either a preset, or select with a weight, cap or priority")
	}
	return r.each(func(Setting, value) {})
}

func (r *rule) String() string {
	if r.Preset != "" {
		return "preset " + r.Preset
	}
	var parts []string
	_ = r.each(func(s Setting, v value) { parts = append(parts, s.String()+" "+string(s.spell(v))) }) // a workspace holds only rules that parse
	return text.Printable(r.Select) + ": " + strings.Join(parts, ", ")
}

// policy is the rules, and the groups that they may name. Steps of the history share it, so it is replaced and never changed.
type policy struct {
	rules  []rule
	groups []Group
}

// ruling is what the rules make of the original model, worked out when it is first needed.
type ruling struct {
	policy *policy
	layers [settingCount]layer
}

// Weigh gives a [Setting], as a person types it, to the bounds that a selector picks, as one step.
// Unless the selector is the name of one row or column, the edit is kept as a [Rule].
func (w *Workspace) Weigh(selector string, s Setting, typed string) error {
	v, err := s.parse(typed)
	if err != nil {
		return err
	}
	members, err := w.Match(selector)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(members, w.takesNumber) {
		return errors.New("only a bound takes a number; any other member can only be switched off")
	}
	w.weigh(selector, members, s, v)
	return nil
}

func (w *Workspace) takesNumber(k model.Member) bool {
	return k.Side.IsBound() && w.original.GeneralOf(k) == nil
}

// weigh is Weigh once the selector has been matched.
func (w *Workspace) weigh(selector string, members []model.Member, s Setting, v value) {
	if w.isName(selector, members[0]) {
		w.weighMembers(members, s, v)
		return
	}
	slots := w.remember(selector, members)
	w.Batch(s.String()+" of "+text.Printable(selector), func() {
		w.addRule(selector, s, v)
		for _, slot := range slots {
			if own := w.layers[s].at(slot); !math.IsNaN(own) && v.times {
				w.setOwn(s, slot, v.after(own))
			} else {
				w.setSlot(layerID(s), slot, blanks[s])
			}
		}
	})
}

// addRule appends a setting to the rules, and drops those that it makes idle.
func (w *Workspace) addRule(selector string, s Setting, v value) {
	rules := slices.Clone(w.mode.policy.rules)
	for at := len(rules) - 1; at >= 0 && v.times; at-- {
		// A factor joins the last weight, if that is of the same selector.
		if r := &rules[at]; r.Weight != "" || r.Preset != "" {
			if last, _ := Weight.parse(string(r.Weight)); r.Select == selector {
				v, r.Weight = value{v.after(last.number), last.times && v.after(last.number) > 0}, ""
			}
			break
		}
	}
	for at := range rules {
		if rules[at].Select == selector && !v.times {
			*rules[at].of(s) = ""
		}
	}
	rules = slices.DeleteFunc(rules, func(r rule) bool { return r.isEmpty() })
	if v.number == defaults[s] {
		ruled := &w.replay(rules)[s]
		if v.times || lists.Every(w.reached(selector), func(slot int32) bool { return ruled.at(slot) == v.number }) {
			w.setRules(rules)
			return
		}
	}
	if last := len(rules) - 1; last < 0 || rules[last].Select != selector || *rules[last].of(s) != "" {
		rules = append(rules, rule{Select: selector})
	}
	*rules[len(rules)-1].of(s) = s.spell(v)
	w.setRules(rules)
}

func (w *Workspace) setRules(rules []rule) {
	if !slices.Equal(rules, w.mode.policy.rules) {
		w.mode.policy = &policy{rules, w.mode.policy.groups}
	}
}

// ApplyPreset changes the weights that the preset covers, and keeps it as a [Rule].
func (w *Workspace) ApplyPreset(preset relax.Preset) {
	wanted, added := w.newTable(Weight), rule{Preset: preset.String()}
	preset.Apply(w.Model(), wanted)
	w.Batch(added.String(), func() {
		w.setRules(append(lists.Keep(w.mode.policy.rules, func(r rule) bool { return r != added }), added))
		// The rule sees neither what-if bounds nor the weights of single bounds.
		for k, slot := range w.sides() {
			w.setOwn(Weight, slot, plainWeight(wanted.At(k)))
		}
	})
}

// Rules lists the rules in order, with what each matches.
func (w *Workspace) Rules() []Rule {
	return lists.Map(w.mode.policy.rules, func(r rule) Rule {
		shown := Rule{Selector: r.Select, Says: r.String()}
		if r.Preset == "" {
			shown.Matched = lists.Count(w.reached(r.Select), func(slot int32) bool { return w.original.Has(memberAt(w.original, slot)) })
			return shown
		}
		preset, _ := relax.ParsePreset(r.Preset)
		changed := model.NewTable(w.original, model.Inf)
		preset.Apply(w.original, changed)
		for k := range w.sides() {
			if changed.At(k) != model.Inf {
				shown.Matched++
			}
		}
		return shown
	})
}

// RemoveRule takes away the rule at a place in [Workspace.Rules].
func (w *Workspace) RemoveRule(place int) {
	rules := w.mode.policy.rules
	w.Batch("removing the rule "+rules[place].String(), func() { w.setRules(slices.Delete(slices.Clone(rules), place, place+1)) })
}

// ResetWeighing takes away every rule, weight, cap and priority. Groups stay.
func (w *Workspace) ResetWeighing() {
	w.Batch("resetting the weights", func() {
		w.setRules(nil)
		w.clear(weights, caps, priorities)
	})
}

// ruled returns the settings that the present rules give.
func (w *Workspace) ruled() *[settingCount]layer {
	if w.ruling.policy != w.mode.policy {
		w.ruling, w.tables = ruling{w.mode.policy, *w.replay(w.mode.policy.rules)}, [settingCount]*model.Table{}
	}
	return &w.ruling.layers
}

// replay applies rules to the original model.
func (w *Workspace) replay(rules []rule) *[settingCount]layer {
	var layers [settingCount]layer
	for s := range layers {
		layers[s].blank = defaults[s]
	}
	for _, r := range rules {
		_ = r.each(func(s Setting, v value) { // a workspace holds only rules that parse
			for _, slot := range w.reached(r.Select) {
				layers[s].swap(slot, v.after(layers[s].at(slot)))
			}
		})
		if preset, err := relax.ParsePreset(r.Preset); err == nil {
			table := w.tableOf(layers[Weight].at)
			preset.Apply(w.original, table)
			for k, slot := range w.sides() {
				layers[Weight].swap(slot, table.At(k))
			}
		}
	}
	return &layers
}

// reached returns the slots of the bounds that a selector picks, which may be none.
func (w *Workspace) reached(selector string) []int32 {
	if slots, known := w.names.reached[selector]; known {
		return slots
	}
	members, _ := w.Match(selector) // Rules reports one that matches nothing
	return w.remember(selector, members)
}

// remember keeps the bounds that a selector has matched, unless they depend on a group, and returns their slots.
func (w *Workspace) remember(selector string, members []model.Member) []int32 {
	slots := lists.Map(lists.Keep(members, w.takesNumber), func(k model.Member) int32 { return slotOf(w.original, k) })
	if !strings.HasPrefix(selector, groupPrefix) {
		w.names.reached[selector] = slots
	}
	return slots
}
