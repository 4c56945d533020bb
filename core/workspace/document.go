package workspace

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"infeas/core/cause"
	"infeas/core/internal/numeric"
	"infeas/core/model"
)

const (
	formatName = "infeas-workspace"
	// Version 2 adds terms and the sense. Version 3 adds rules, groups, priorities, caps in per cent, the
	// scale, fairness and scenarios. A file is saved in the earliest version that holds it.
	firstVersion, latestVersion = 1, 3
)

// document is a workspace told by names instead of indices, as its file has it.
type document struct {
	modelName   string
	mode        mode
	members     []entry
	definitions []definition
	terms       []term
	// maximize is nil unless the objective has a what-if sense.
	maximize *bool
}

// address is a member by name.
type address struct {
	Kind string `json:"kind"`
	Name string `json:"name"`
	Side string `json:"side"`
}

// entry holds the edits to one member.
type entry struct {
	address
	settings
	Bound spelled `json:"bound,omitempty"`
	Off   bool    `json:"off,omitempty"`
}

type definition struct {
	Row    string `json:"row"`
	Column string `json:"column"`
}

// term is a what-if coefficient, or with no row a cost.
type term struct {
	Row    string   `json:"row,omitempty"`
	Column string   `json:"column"`
	Value  *float64 `json:"value"`
}

// spelled is a number, or a word that stands for one, such as never or -inf.
type spelled string

// MarshalJSON writes a number bare and a word in quotes.
func (s spelled) MarshalJSON() ([]byte, error) {
	if value, ok := parseNumber(string(s)); ok && !math.IsInf(value, 0) {
		return []byte(s), nil
	}
	return json.Marshal(string(s))
}

// UnmarshalJSON takes either form.
func (s *spelled) UnmarshalJSON(data []byte) error {
	if data[0] == '"' || data[0] == 'n' {
		return json.Unmarshal(data, (*string)(s))
	}
	*s = spelled(data)
	return nil
}

func (w *Workspace) addressOf(k model.Member) address {
	return address{k.Kind.String(), w.original.NameOf(k), k.Side.String()}
}

// member returns the kind and the side. The index is not yet known.
func (a *address) member() (k model.Member, err error) {
	if a.Name == "" {
		return k, errors.New("a member needs a name")
	}
	kind := slices.Index([]string{"row", "column", "set"}, a.Kind)
	if kind < 0 {
		return k, fmt.Errorf("kind is %q; expected row, column or set", a.Kind)
	}
	sides := [...][]model.Side{
		model.KindRow:    {model.Lower, model.Upper},
		model.KindColumn: {model.Lower, model.Upper, model.Integer, model.Semicontinuous},
		model.KindSet:    {model.Ordered},
	}[kind]
	side := slices.IndexFunc(sides, func(side model.Side) bool { return side.String() == a.Side })
	if side < 0 {
		return k, fmt.Errorf("side is %q; a %s has the sides %v", a.Side, a.Kind, sides)
	}
	return model.Member{Kind: model.Kind(kind), Side: sides[side]}, nil
}

func (e *entry) check() error {
	k, err := e.member()
	switch {
	case err != nil:
		return err
	case !k.Side.IsBound() && (e.settings != settings{} || e.Bound != ""):
		return fmt.Errorf("the %s side of %q can only be switched off", e.Side, e.Name)
	case strings.Contains(string(e.Weight), "*"):
		return errors.New("only a rule can multiply a weight")
	case e.Bound != "":
		_, err = ParseBound(string(e.Bound))
	}
	return cmp.Or(e.each(func(Setting, value) {}), err)
}

// version returns the earliest version of the format that holds the document.
func (d *document) version() int {
	isNew := func(e entry) bool { return e.Priority != "" || strings.HasSuffix(string(e.Cap), "%") }
	switch m := d.mode; {
	case m.relative, m.fair, len(m.policy.rules)+len(m.policy.groups) > 0, m.scenarios != nil && len(*m.scenarios) > 0, slices.ContainsFunc(d.members, isNew):
		return 3
	case len(d.terms) > 0 || d.maximize != nil:
		return 2
	default:
		return 1
	}
}

// ownSettings returns the settings that a bound has in spite of the rules.
func (w *Workspace) ownSettings(slot int32) (own settings) {
	for s := range settingCount {
		*own.of(s) = s.spell(value{number: w.layers[s].at(slot)})
	}
	return own
}

func (w *Workspace) document() *document {
	m := w.original
	doc := &document{modelName: m.Name, mode: w.mode}
	for slot := range int32(slotCount(m)) {
		if e := (entry{settings: w.ownSettings(slot), Bound: spell(w.layers[bounds].at(slot)), Off: w.layers[switchedOff].at(slot) != 0}); e != (entry{}) {
			e.address = w.addressOf(memberAt(m, slot))
			doc.members = append(doc.members, e)
		}
	}
	for slot, column := range w.layers[definitions].all() {
		doc.definitions = append(doc.definitions, definition{m.NameOf(memberAt(m, slot)), m.Columns[int(column)].Name})
	}
	for _, e := range w.Coefficients() {
		t := term{Column: m.Columns[e.Term.Col].Name, Value: &e.Term.Coef}
		if e.Op == cause.SetCoefficient {
			t.Row = m.NameOf(e.Member)
		}
		doc.terms = append(doc.terms, t)
	}
	if w.layers[reversed].filled > 0 {
		doc.maximize = new(!m.Maximize)
	}
	return doc
}

// open returns a workspace on m with the document's edits, and what m lacks.
func (d *document) open(m *model.Model) (w *Workspace, gone []string) {
	w = New(m)
	w.Batch("", func() { gone = d.applyTo(w) })
	w.ClearHistory()
	return w, gone
}

// applyTo gives the document's edits to a workspace that has none, as part of the open batch, and returns what its model lacks.
func (d *document) applyTo(w *Workspace) (gone []string) {
	w.mode = d.mode
	for _, e := range d.members {
		if !e.applyTo(w) {
			gone = append(gone, fmt.Sprintf("%s %q", e.Kind, e.Name))
		}
	}
	gone = append(gone, d.applyTerms(w)...)
	for _, def := range d.definitions {
		row, hasRow := w.directory().Find(model.KindRow, def.Row)
		column, hasColumn := w.directory().Find(model.KindColumn, def.Column)
		if !hasRow || !hasColumn || w.checkHolds(row, column) != nil {
			gone = append(gone, fmt.Sprintf("definition of %q by %q", def.Column, def.Row))
			continue
		}
		w.set(definitions, model.RowMember(row, model.Lower), float64(column))
	}
	return slices.Compact(gone)
}

// applyTo gives w the edits of an entry that has been checked, and reports whether its model has the member.
func (e *entry) applyTo(w *Workspace) (found bool) {
	k, _ := e.member()
	if k.Index, found = w.directory().Find(k.Kind, e.Name); !found {
		return false
	}
	_ = e.each(func(s Setting, v value) {
		if v.number != defaults[s] || len(w.mode.policy.rules) > 0 {
			w.set(layerID(s), k, v.number)
		}
	})
	if bound, err := ParseBound(string(e.Bound)); err == nil {
		w.setBound(k, bound)
	}
	w.set(switchedOff, k, numeric.OneIf[float64](e.Off))
	return true
}

// applyTerms gives w the document's coefficients, costs and sense, and returns what its model lacks.
func (d *document) applyTerms(w *Workspace) (gone []string) {
	for _, t := range d.terms {
		row, hasRow := w.directory().Find(model.KindRow, t.Row)
		what := fmt.Sprintf("coefficient of %q in %q", t.Column, t.Row)
		if t.Row == "" {
			row, hasRow, what = objective, true, fmt.Sprintf("cost of %q", t.Column)
		}
		if column, hasColumn := w.directory().Find(model.KindColumn, t.Column); hasRow && hasColumn {
			w.setCoefficient(row, column, *t.Value)
		} else {
			gone = append(gone, what)
		}
	}
	if d.maximize != nil {
		w.setSense(*d.maximize)
	}
	return gone
}
