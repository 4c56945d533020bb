package workspace

import (
	"iter"
	"math"

	"infeas/core/model"
)

// Every edit is a number in one of a few layers, so that one
// mechanism serves to undo, save and carry over them all.
type layerID int

const (
	// The first three are by [Setting]. They hold the numbers that single bounds have in spite of the rules.
	weights layerID = iota
	caps
	priorities
	bounds
	switchedOff  // 1 if so
	definitions  // the defined column, on the row's lower side
	coefficients // by cell, where the others are by member
	reversed     // 1 in the only slot if the objective has the other sense
	layerCount
)

// blanks holds the value that means "not edited" in each layer.
var blanks = [layerCount]float64{
	weights: math.NaN(), caps: math.NaN(), priorities: math.NaN(),
	bounds: math.NaN(), switchedOff: 0, definitions: NoColumn, coefficients: math.NaN(),
}

// layer holds one number for each slot. It grows as it is written to.
type layer struct {
	blank  float64
	values []float64
	filled int // how many values are not blank
}

func (l *layer) at(slot int32) float64 {
	if int(slot) >= len(l.values) {
		return l.blank
	}
	return l.values[slot]
}

// swap stores a value and returns the one that it replaces.
func (l *layer) swap(slot int32, value float64) float64 {
	for int(slot) >= len(l.values) {
		l.values = append(l.values, l.blank)
	}
	old := l.values[slot]
	l.values[slot] = value
	if !same(old, l.blank) {
		l.filled--
	}
	if !same(value, l.blank) {
		l.filled++
	}
	return old
}

// all yields the slots that are not blank, with their values.
func (l *layer) all() iter.Seq2[int32, float64] {
	return func(yield func(int32, float64) bool) {
		for slot, value := range l.values {
			if !same(value, l.blank) && !yield(int32(slot), value) {
				return
			}
		}
	}
}

func same(a, b float64) bool { return a == b || (math.IsNaN(a) && math.IsNaN(b)) }

// Slots number the possible members in the order of [model.Member.Compare].
const (
	rowSides    = int(model.Upper) + 1
	columnSides = int(model.Semicontinuous) + 1
)

func slotCount(m *model.Model) int { return int(slotOf(m, model.SetMember(len(m.Sets)))) }

// sides yields both sides of every row and column, with their slots.
func (w *Workspace) sides() iter.Seq2[model.Member, int32] {
	return func(yield func(model.Member, int32) bool) {
		for slot := range int32(slotCount(w.original)) {
			if k := memberAt(w.original, slot); k.Side.IsBound() && !yield(k, slot) {
				return
			}
		}
	}
}

func slotOf(m *model.Model, k model.Member) int32 {
	switch k.Kind {
	case model.KindRow:
		return int32(rowSides*k.Index + int(k.Side))
	case model.KindColumn:
		return int32(rowSides*len(m.Rows) + columnSides*k.Index + int(k.Side))
	default:
		return int32(rowSides*len(m.Rows) + columnSides*len(m.Columns) + k.Index)
	}
}

func memberAt(m *model.Model, slot int32) model.Member {
	place := int(slot)
	if place < rowSides*len(m.Rows) {
		return model.RowMember(place/rowSides, model.Side(place%rowSides))
	}
	if place -= rowSides * len(m.Rows); place < columnSides*len(m.Columns) {
		return model.ColumnMember(place/columnSides, model.Side(place%columnSides))
	}
	return model.SetMember(place - columnSides*len(m.Columns))
}
