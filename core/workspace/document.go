package workspace

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"infeas/core/cause"
	"infeas/core/internal/numeric"
	"infeas/core/model"
)

const (
	formatName = "infeas-workspace"
	// Version 2 adds terms and the sense. A file without them is saved as version 1, which every release opens.
	firstVersion, latestVersion = 1, 2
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

// entry holds the edits to one member.
type entry struct {
	Kind   string  `json:"kind"`
	Name   string  `json:"name"`
	Side   string  `json:"side"`
	Weight spelled `json:"weight,omitempty"`
	Cap    spelled `json:"cap,omitempty"`
	Bound  spelled `json:"bound,omitempty"`
	Off    bool    `json:"off,omitempty"`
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

func spell(id layerID, value float64) spelled {
	switch {
	case same(value, blanks[id]):
		return ""
	case id == weights && value < 0:
		return "never"
	case value == model.Inf:
		return "inf"
	case value == -model.Inf:
		return "-inf"
	default:
		return spelled(strconv.FormatFloat(value, 'g', -1, 64))
	}
}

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

// edits is an entry with its words read. The member's index is not yet known.
type edits struct {
	member model.Member
	values [switchedOff + 1]float64
}

func (e *entry) read() (edits, error) {
	var read edits
	if e.Name == "" {
		return read, errors.New("a member needs a name")
	}
	kind := slices.Index([]string{"row", "column", "set"}, e.Kind)
	if kind < 0 {
		return read, fmt.Errorf("kind is %q; expected row, column or set", e.Kind)
	}
	sides := [...][]model.Side{
		model.KindRow:    {model.Lower, model.Upper},
		model.KindColumn: {model.Lower, model.Upper, model.Integer, model.Semicontinuous},
		model.KindSet:    {model.Ordered},
	}[kind]
	side := slices.IndexFunc(sides, func(side model.Side) bool { return side.String() == e.Side })
	if side < 0 {
		return read, fmt.Errorf("side is %q; a %s has the sides %v", e.Side, e.Kind, sides)
	}
	read.member = model.Member{Kind: model.Kind(kind), Side: sides[side]}
	copy(read.values[:], blanks[:])
	read.values[switchedOff] = numeric.OneIf[float64](e.Off)
	parsers := [...]func(string) (float64, error){weights: ParseWeight, caps: ParseCap, bounds: ParseBound}
	for id, word := range [...]spelled{weights: e.Weight, caps: e.Cap, bounds: e.Bound} {
		if word == "" {
			continue
		}
		if !read.member.Side.IsBound() {
			return read, fmt.Errorf("the %s side of %q can only be switched off", e.Side, e.Name)
		}
		var err error
		if read.values[id], err = parsers[id](string(word)); err != nil {
			return read, err
		}
	}
	return read, nil
}

func (w *Workspace) document() *document {
	m := w.original
	doc := &document{modelName: m.Name, mode: w.mode}
	for slot := range int32(slotCount(m)) {
		word := func(id layerID) spelled { return spell(id, w.layers[id].at(slot)) }
		if e := (entry{Weight: word(weights), Cap: word(caps), Bound: word(bounds), Off: word(switchedOff) != ""}); e != (entry{}) {
			k := memberAt(m, slot)
			e.Kind, e.Name, e.Side = k.Kind.String(), m.NameOf(k), k.Side.String()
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

// applyTo returns a workspace on m with the document's edits, and what m lacks.
func (d *document) applyTo(m *model.Model) (*Workspace, []string) {
	w := New(m)
	w.mode = d.mode
	if len(d.members)+len(d.definitions)+len(d.terms) == 0 && d.maximize == nil {
		return w, nil
	}
	var gone []string
	directory := model.NewDirectory(m)
	w.Batch("", func() {
		for _, e := range d.members {
			read, _ := e.read() // a document holds only entries that read
			k, found := read.member, false
			if k.Index, found = directory.Find(k.Kind, e.Name); !found {
				gone = append(gone, fmt.Sprintf("%s %q", e.Kind, e.Name))
				continue
			}
			if k.Side.IsBound() {
				w.set(weights, k, read.values[weights])
				w.set(caps, k, read.values[caps])
				w.setBound(k, read.values[bounds])
			}
			w.set(switchedOff, k, read.values[switchedOff])
		}
		gone = append(gone, d.applyTerms(w, directory)...)
	})
	for _, def := range d.definitions {
		row, hasRow := directory.Find(model.KindRow, def.Row)
		column, hasColumn := directory.Find(model.KindColumn, def.Column)
		if !hasRow || !hasColumn || w.checkHolds(row, column) != nil {
			gone = append(gone, fmt.Sprintf("definition of %q by %q", def.Column, def.Row))
			continue
		}
		w.layers[definitions].swap(slotOf(m, model.RowMember(row, model.Lower)), float64(column))
	}
	w.ClearHistory()
	return w, slices.Compact(gone)
}

// applyTerms gives w the document's coefficients, costs and sense, and returns what its model lacks.
func (d *document) applyTerms(w *Workspace, directory *model.Directory) (gone []string) {
	for _, t := range d.terms {
		row, hasRow := directory.Find(model.KindRow, t.Row)
		what := fmt.Sprintf("coefficient of %q in %q", t.Column, t.Row)
		if t.Row == "" {
			row, hasRow, what = objective, true, fmt.Sprintf("cost of %q", t.Column)
		}
		if column, hasColumn := directory.Find(model.KindColumn, t.Column); hasRow && hasColumn {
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
