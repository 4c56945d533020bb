package model

import "slices"

// Table holds one number, such as a weight or a cap, for each side of every
// row and column. Each pair is indexed by [Lower] and [Upper].
type Table struct {
	Rows, Columns [][2]float64
}

// NewTable returns a table for m with every entry set to value.
func NewTable(m *Model, value float64) *Table {
	pair := [][2]float64{{value, value}}
	return &Table{Rows: slices.Repeat(pair, len(m.Rows)), Columns: slices.Repeat(pair, len(m.Columns))}
}

// At returns the entry of a lower or upper member.
func (t *Table) At(k Member) float64 { return *t.entry(k) }

// Set changes the entry of a lower or upper member.
func (t *Table) Set(k Member, value float64) { *t.entry(k) = value }

// Clone returns an independent copy.
func (t *Table) Clone() *Table {
	return &Table{Rows: slices.Clone(t.Rows), Columns: slices.Clone(t.Columns)}
}

func (t *Table) entry(k Member) *float64 {
	if k.Kind == KindRow {
		return &t.Rows[k.Index][k.Side]
	}
	return &t.Columns[k.Index][k.Side]
}
