package workspace

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// Group is a set of members that the user has named, such as "labour law".
// The selector group:NAME picks whatever any of its selectors does.
type Group struct {
	Name      string   `json:"name"`
	Selectors []string `json:"select"`
}

func (g *Group) check() error {
	if _, side := cutSide(g.Name); g.Name == "" || g.Name != strings.TrimSpace(text.Printable(g.Name)) || side != "" {
		return fmt.Errorf("%q is no name for a group; expected plain text, such as labour law", g.Name)
	}
	if slices.ContainsFunc(g.Selectors, func(selector string) bool { return strings.HasPrefix(selector, groupPrefix) }) {
		return errors.New("a group cannot hold another group")
	}
	return nil
}

// Groups lists the groups in the order in which they were made. They must not be changed.
func (w *Workspace) Groups() []Group { return w.mode.policy.groups }

func (w *Workspace) findGroup(name string) int {
	return slices.IndexFunc(w.Groups(), func(g Group) bool { return g.Name == name })
}

// AddToGroup adds a selector, which must match something, to a group. It makes the group if there is none.
func (w *Workspace) AddToGroup(name, selector string) error {
	next, err := w.withinGroup(name, selector)
	w.Batch("group "+strings.TrimSpace(name), func() { w.mode.policy = next })
	return err
}

// withinGroup returns the policy with a selector added to a group, or after an error as it is.
func (w *Workspace) withinGroup(name, selector string) (*policy, error) {
	added, now := Group{strings.TrimSpace(name), []string{selector}}, w.mode.policy
	if err := added.check(); err != nil {
		return now, err
	}
	if _, err := w.Match(selector); err != nil {
		return now, err
	}
	groups := slices.Clone(now.groups)
	switch at := w.findGroup(added.Name); {
	case at < 0:
		groups = append(groups, added)
	case slices.Contains(groups[at].Selectors, selector):
		return now, nil
	default:
		groups[at].Selectors = append(slices.Clip(groups[at].Selectors), selector)
	}
	return &policy{now.rules, groups}, nil
}

// RemoveGroup takes away a group, if there is one of that name, and the rules that name it.
func (w *Workspace) RemoveGroup(name string) {
	if w.findGroup(name) < 0 {
		return
	}
	rules := lists.Keep(w.mode.policy.rules, func(r rule) bool {
		selector, _ := cutSide(r.Select)
		return selector != groupPrefix+name
	})
	groups := lists.Keep(w.Groups(), func(g Group) bool { return g.Name != name })
	w.Batch("removing the group "+name, func() { w.mode.policy = &policy{rules, groups} })
}

// matchGroup returns the members of a group, in order.
func (w *Workspace) matchGroup(name string) ([]model.Member, error) {
	at := w.findGroup(name)
	if at < 0 {
		return nil, fmt.Errorf("there is no group %q%s", name, among("groups", lists.Map(w.Groups(), func(g Group) string { return g.Name })))
	}
	members := lists.Flat(w.Groups()[at].Selectors, func(selector string) []model.Member {
		if _, known := w.names.grouped[selector]; !known {
			w.names.grouped[selector], _ = w.Match(selector) // Unmatched reports one that matches nothing
		}
		return w.names.grouped[selector]
	})
	slices.SortFunc(members, model.Member.Compare)
	return slices.Compact(members), nil
}

// among ends an error about an unknown name with the names that there are.
func among(what string, names []string) string {
	if len(names) == 0 {
		return ""
	}
	return fmt.Sprintf("; the %s are %s", what, text.SomeOf(names, 8))
}

// Unmatched describes each rule, and each selector of a group, that matches nothing in this version of the model.
func (w *Workspace) Unmatched() (idle []string) {
	for _, r := range w.mode.policy.rules {
		if r.Preset == "" && len(w.reached(r.Select)) == 0 {
			idle = append(idle, fmt.Sprintf("the rule %q", r.String()))
		}
	}
	for _, g := range w.Groups() {
		for _, selector := range g.Selectors {
			if _, err := w.Match(selector); err != nil {
				idle = append(idle, fmt.Sprintf("%q of the group %q", selector, g.Name))
			}
		}
	}
	return idle
}

// FamilyOf returns a function that names a member's group, or else its family: the units of a
// conflict by family. Of two groups that hold a member, the later has it. Edits do not reach the function.
func (w *Workspace) FamilyOf() func(model.Member) string {
	l := w.Labels()
	return w.groupOr(func(k model.Member) string { return l.Family(k).Name })
}

// KindOf is [Workspace.FamilyOf] for [relax.Options.KindOf]. Members that are only numbered, as R17 is, are each a kind of their own.
func (w *Workspace) KindOf() func(model.Member) string {
	l := w.Labels()
	return w.groupOr(func(k model.Member) string {
		if f := l.Family(k); !f.Numbered && f.Shape == "" && len(f.Members) > 1 {
			return k.Kind.String() + " " + f.Name
		}
		return fmt.Sprint(k.Kind, k.Index, k.Side)
	})
}

func (w *Workspace) groupOr(otherwise func(model.Member) string) func(model.Member) string {
	groupOf := map[model.Member]string{}
	for _, g := range w.Groups() {
		name := g.Name
		if w.matchFamily(name) != nil {
			name += " (group)"
		}
		members, _ := w.matchGroup(g.Name)
		for _, k := range members {
			groupOf[k] = name
		}
	}
	return func(k model.Member) string {
		if name, grouped := groupOf[k]; grouped {
			return name
		}
		return otherwise(k)
	}
}
