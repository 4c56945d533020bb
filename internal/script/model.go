package script

import (
	"cmp"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/source"
	"infeas/internal/text"
)

// document is a model as the recorder writes it: see python/infeas/model.py.
type document struct {
	Name       string              `json:"name"`
	Maximize   bool                `json:"maximize"`
	Offset     packed[float64]     `json:"offset"`
	Statements []*source.Statement `json:"statements"`
	Rows       items               `json:"rows"`
	Columns    items               `json:"columns"`
	Sets       items               `json:"sets"`
	RowLower   packed[float64]     `json:"row_lower"`
	RowUpper   packed[float64]     `json:"row_upper"`
	Lower      packed[float64]     `json:"lower"`
	Upper      packed[float64]     `json:"upper"`
	Costs      packed[float64]     `json:"costs"`
	Kinds      packed[int32]       `json:"kinds"`
	ByColumn   bool                `json:"by_column"`
	Ends       packed[int32]       `json:"ends"`
	Indices    packed[int32]       `json:"indices"`
	Values     packed[float64]     `json:"values"`
	Extras     []extra             `json:"extras"`
	SetMembers []struct {
		Order   int   `json:"order"`
		Columns []int `json:"columns"`
	} `json:"set_members"`
}

type items struct {
	Names      []string      `json:"names"`
	Statements packed[int32] `json:"statements"`
}

// The bits of a column's kind.
const (
	kindInteger = 1 << iota
	kindSemicontinuous
)

// infiniteBound is the size from which solvers take a bound for none.
const infiniteBound = 1e20

// packed is little-endian numbers in base 64.
type packed[T int32 | float64] []T

// UnmarshalText decodes the numbers.
func (p *packed[T]) UnmarshalText(encoded []byte) error {
	raw, err := base64.StdEncoding.AppendDecode(nil, encoded)
	if err != nil {
		return err
	}
	*p = make([]T, len(raw)/binary.Size(T(0)))
	_, err = binary.Decode(raw, binary.LittleEndian, []T(*p))
	return err
}

var errDamaged = errors.New("its parts do not fit together")

// Model reads the model of the solve, and the statements behind it.
func (s *Solve) Model() (*model.Model, *source.Script, error) {
	line, err := s.document()
	if err != nil {
		return nil, nil, err
	}
	var d document
	if err = json.Unmarshal(line, &d); err == nil && !d.fits() {
		err = errDamaged
	}
	var m *model.Model
	if err == nil {
		m, err = d.model()
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s: the captured model is damaged: %w", s.in.path, err)
	}
	m.Writer = text.Printable(s.Library)
	var made [model.KindSet + 1][]*source.Statement
	for kind, of := range [...]items{model.KindRow: d.Rows, model.KindColumn: d.Columns, model.KindSet: d.Sets} {
		made[kind] = lists.Map(of.Statements, func(at int32) *source.Statement { return d.Statements[at] })
	}
	script := source.New(m, s.in.sources, made)
	if !s.Solved {
		script.Failure = s.Status
	}
	return m, script, checkNumbers(m, script)
}

func within[T int | int32](places []T, count int) bool {
	return lists.Every(places, func(at T) bool { return at >= 0 && int(at) < count })
}

// fits reports whether every list has its length, every place is in range, and no name comes twice.
func (d *document) fits() bool {
	rows, columns := len(d.Rows.Names), len(d.Columns.Names)
	outer, inner := rows, columns
	if d.ByColumn {
		outer, inner = columns, rows
	}
	ends := append([]int32{0}, d.Ends...)
	itemsFit := func(of items) bool {
		return len(of.Statements) == len(of.Names) && within(of.Statements, len(d.Statements)) && len(lists.Set(of.Names)) == len(of.Names)
	}
	return lists.Every([]items{d.Rows, d.Columns, d.Sets}, itemsFit) &&
		lists.Every(d.Statements, func(s *source.Statement) bool { return s == nil || s.Line > 0 }) &&
		len(d.Offset) == 1 && len(d.RowLower) == rows && len(d.RowUpper) == rows && len(d.SetMembers) == len(d.Sets.Names) &&
		len(d.Lower) == columns && len(d.Upper) == columns && len(d.Costs) == columns && len(d.Kinds) == columns &&
		len(d.Ends) == outer && slices.IsSorted(ends) && int(ends[outer]) == len(d.Indices) && len(d.Values) == len(d.Indices) && within(d.Indices, inner)
}

func (d *document) model() (*model.Model, error) {
	m := &model.Model{Name: d.Name, Maximize: d.Maximize, Offset: d.Offset[0], Columns: lists.Of(len(d.Lower), d.column)}
	m.Rows = lists.Of(len(d.RowLower), func(i int) model.Row {
		return model.Row{Name: d.Rows.Names[i], Lower: bound(d.RowLower[i]), Upper: bound(d.RowUpper[i])}
	})
	entry := int32(0)
	for outer, end := range d.Ends {
		for ; entry < end; entry++ {
			i, j := outer, int(d.Indices[entry])
			if d.ByColumn {
				i, j = j, i
			}
			m.Rows[i].Terms = append(m.Rows[i].Terms, model.Term{Col: j, Coef: d.Values[entry]})
		}
	}
	place := make([]int, len(m.Columns))
	for i := range m.Rows {
		m.Rows[i].Terms = merged(m.Rows[i].Terms, place)
	}
	for k, set := range d.SetMembers {
		if (set.Order != 1 && set.Order != 2) || !within(set.Columns, len(m.Columns)) || len(lists.Set(set.Columns)) < len(set.Columns) {
			return nil, errDamaged
		}
		if terms := lists.Of(len(set.Columns), func(at int) model.Term { return model.Term{Col: set.Columns[at], Coef: float64(at + 1)} }); len(terms) > 0 {
			m.Sets = append(m.Sets, model.Set{Name: d.Sets.Names[k], Order: set.Order, Terms: terms})
		}
	}
	for _, e := range d.Extras {
		if !e.addTo(m) {
			return nil, errDamaged
		}
	}
	return m, nil
}

func bound(value float64) float64 {
	if math.Abs(value) >= infiniteBound {
		return value * model.Inf
	}
	return value + 0 // −0 + 0 is 0
}

func (d *document) column(j int) model.Column {
	c := model.Column{Name: d.Columns.Names[j], Lower: bound(d.Lower[j]), Upper: bound(d.Upper[j]), Cost: d.Costs[j] + 0, Integer: d.Kinds[j]&kindInteger != 0}
	switch {
	case d.Kinds[j]&kindSemicontinuous == 0:
	case c.Lower > 0:
		c.Threshold, c.Lower, c.Upper = c.Lower, 0, max(c.Upper, 0)
	case c.Upper < 0:
		c.Threshold, c.Upper = c.Upper, 0
	}
	return c
}

// merged sums the terms of each column and drops zeros, in place. place is scratch, with a zero for each column.
func merged(terms []model.Term, place []int) []model.Term {
	sums := terms[:0]
	for _, t := range terms {
		if at := place[t.Col]; at > 0 {
			sums[at-1].Coef += t.Coef
		} else {
			sums = append(sums, t)
			place[t.Col] = len(sums)
		}
	}
	for _, t := range sums {
		place[t.Col] = 0
	}
	return slices.Clip(slices.DeleteFunc(sums, func(t model.Term) bool { return t.Coef == 0 }))
}

// checkNumbers refuses what no solver can take, as a failed join leaves behind, and names the statement.
func checkNumbers(m *model.Model, script *source.Script) error {
	isBad := func(coefficient float64) bool { return math.IsNaN(coefficient) || math.IsInf(coefficient, 0) }
	refuse := func(k model.Member, lower, upper float64, otherFault string) error {
		fault := otherFault
		if !(lower < model.Inf && upper > -model.Inf) {
			fault = fmt.Sprintf("the bounds %v and %v", lower, upper)
		}
		if fault == "" {
			return nil
		}
		at := cmp.Or(script.Of(m, k), &source.Statement{File: m.Name})
		return fmt.Errorf("%s: %s has %s, which no solver can take; look for missing data\n  %s", at.Place(), m.NameOf(k), fault, at.Text)
	}
	for i, row := range m.Rows {
		fault := ""
		if at := slices.IndexFunc(row.Terms, func(t model.Term) bool { return isBad(t.Coef) }); at >= 0 {
			fault = fmt.Sprintf("the coefficient %v on %s", row.Terms[at].Coef, m.Columns[row.Terms[at].Col].Name)
		}
		if err := refuse(model.RowMember(i, model.Lower), row.Lower, row.Upper, fault); err != nil {
			return err
		}
	}
	for j, c := range m.Columns {
		fault := ""
		if isBad(c.Cost) {
			fault = fmt.Sprintf("the cost %v", c.Cost)
		}
		if err := refuse(model.ColumnMember(j, model.Lower), c.Lower, c.Upper, fault); err != nil {
			return err
		}
	}
	if isBad(m.Offset) {
		return fmt.Errorf("the objective has the constant %v; look for missing data", m.Offset)
	}
	return nil
}
