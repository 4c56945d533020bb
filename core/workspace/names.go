package workspace

import (
	"fmt"
	"slices"
	"strings"

	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
)

// names finds members by name or by label. Each part is built when it is first needed.
type names struct {
	directory *model.Directory
	labels    *labels.Labels
	// byLabel is the directory of the model with labels for names.
	byLabel *model.Directory
	// reached holds the slots that each rule's selector picks, and grouped the members that each selector of a group does.
	reached map[string][]int32
	grouped map[string][]model.Member
}

// The prefixes of the selectors that only a workspace knows.
const groupPrefix, familyPrefix = "group:", "family:"

// UseLabels gives the workspace the labels of its model, such as those with the user's own names.
func (w *Workspace) UseLabels(l *labels.Labels) {
	w.names = names{directory: w.names.directory, labels: l, reached: map[string][]int32{}, grouped: map[string][]model.Member{}}
	w.ruling = ruling{} // a rule may match by label
}

// Labels returns the labels of the model, which it learns unless [Workspace.UseLabels] gave them.
func (w *Workspace) Labels() *labels.Labels {
	if w.names.labels == nil {
		w.names.labels = labels.New(w.original)
	}
	return w.names.labels
}

func (w *Workspace) directory() *model.Directory {
	if w.names.directory == nil {
		w.names.directory = model.NewDirectory(w.original)
	}
	return w.names.directory
}

// Match returns the members that a selector picks: by their exact names, or else as [labels.Labels.Match] does.
// It also takes group:NAME for a [Group] and family:NAME for the bounds of a family, each with or without @lower or @upper.
func (w *Workspace) Match(selector string) (members []model.Member, err error) {
	whole, side := cutSide(selector)
	group, isGroup := strings.CutPrefix(whole, groupPrefix)
	family, isFamily := strings.CutPrefix(whole, familyPrefix)
	switch {
	case !isGroup && !isFamily || w.isOwnName(whole):
		if members, err = w.matchNames(selector); err != nil && w.findGroup(whole) >= 0 {
			err = fmt.Errorf("%w; the group is %s%s", err, groupPrefix, whole)
		}
		return members, err
	case isGroup:
		members, err = w.matchGroup(group)
	default:
		members = w.matchFamily(family)
	}
	members = lists.Keep(members, func(k model.Member) bool { return side == "" || k.Side.String() == side })
	if err == nil && len(members) == 0 {
		err = fmt.Errorf("nothing matches %q", selector)
	}
	return members, err
}

// cutSide parts a selector from its @lower or @upper.
func cutSide(selector string) (whole, side string) {
	if at := strings.LastIndexByte(selector, '@'); at > 0 {
		if side = strings.ToLower(selector[at+1:]); side == "lower" || side == "upper" {
			return selector[:at], side
		}
	}
	return selector, ""
}

// matchFamily returns the bounds of the family of rows with this very name, or else of columns. col: before the name skips the rows.
func (w *Workspace) matchFamily(name string) []model.Member {
	for _, f := range slices.Concat(w.Labels().Families(model.KindRow), w.Labels().Families(model.KindColumn)) {
		if name == f.Name || f.Kind == model.KindColumn && name == "col:"+f.Name {
			return lists.Keep(boundsOf(f), w.takesNumber)
		}
	}
	return nil
}

// familySelector returns the selector of a family, which for a lone name is that name.
func (w *Workspace) familySelector(f *labels.Family) string {
	switch {
	case len(f.Members) == 1 && len(f.Dimensions) == 0:
		return w.selectorOf(model.Member{Kind: f.Kind, Index: f.Members[0]})
	case f.Kind == model.KindColumn:
		return familyPrefix + "col:" + f.Name
	default:
		return familyPrefix + f.Name
	}
}

// selectorOf returns the selector of a member's row or column.
func (w *Workspace) selectorOf(k model.Member) string {
	return [...]string{model.KindRow: "row:", model.KindColumn: "col:"}[k.Kind] + w.original.NameOf(k)
}

func (w *Workspace) isOwnName(name string) bool {
	_, isRow := w.directory().Find(model.KindRow, name)
	_, isColumn := w.directory().Find(model.KindColumn, name)
	return isRow || isColumn
}

// isName reports whether a selector has matched a member by its whole name or label.
func (w *Workspace) isName(selector string, k model.Member) bool {
	if prefix, rest, _ := strings.Cut(selector, ":"); slices.Contains([]string{"row", "col", "column"}, strings.ToLower(prefix)) {
		selector = rest
	}
	unsided, _ := cutSide(selector)
	is := func(name string) bool { return name == selector || name == unsided }
	return is(w.original.NameOf(k)) || w.names.byLabel != nil && is(w.Labels().Label(k))
}

func (w *Workspace) matchNames(selector string) ([]model.Member, error) {
	s, err := model.ParseSelector(selector)
	if err != nil {
		return nil, err
	}
	// A file of labels would otherwise cost a pass over the model for each line.
	if w.names.byLabel != nil && !holds(w.directory(), selector) && holds(w.names.byLabel, selector) {
		return w.names.byLabel.Match(s)
	}
	if members, err := w.directory().Match(s); err == nil {
		return members, nil
	}
	if w.names.byLabel == nil {
		w.names.byLabel = model.NewDirectory(w.Labels().Relabel(w.original))
	}
	return w.Labels().Match(w.original, s)
}

// holds reports whether a selector is a whole name of a row or column, with or without a prefix. One with a wildcard never is.
func holds(d *model.Directory, selector string) bool {
	_, unprefixed, _ := strings.Cut(selector, ":")
	for _, name := range [...]string{selector, unprefixed} {
		_, isRow := d.Find(model.KindRow, name)
		if _, isColumn := d.Find(model.KindColumn, name); isRow || isColumn {
			return !strings.ContainsAny(name, "*?")
		}
	}
	return false
}
