// Package workspace holds a model together with what a person has decided
// about it: weights, caps and priorities with the rules and groups that give
// them, what-if bounds and coefficients, members switched off, definitions, the
// metric and the objective mode, and repairs pinned as scenarios.
//
// Every edit is one step that can be undone. The model itself is never
// changed. A workspace is saved by name, so it outlives a regenerated model,
// and its weights can be exchanged with a spreadsheet as CSV.
package workspace

import (
	"maps"
	"math"
	"slices"

	"infeas/core/cause"
	"infeas/core/model"
	"infeas/core/relax"
)

// Workspace is a model with its edits. It is not safe for concurrent use, but
// the snapshots that [Workspace.Model] and [Workspace.RelaxOptions] return are.
type Workspace struct {
	original *model.Model
	layers   [layerCount]layer
	cells    cells
	mode     mode
	history  history
	names    names

	// Snapshots, built on demand and dropped by the edits that outdate them.
	edited      *model.Model
	ruling      ruling
	tables      [settingCount]*model.Table
	definitions map[int]int
	hashed      string
}

// mode is the part of a workspace that belongs to no member.
type mode struct {
	metric         relax.Metric
	objective      relax.Objective
	relative, fair bool
	policy         *policy
	// scenarios may be nil. Like the policy, it is replaced and never changed.
	scenarios *[]scenario
}

// New returns a workspace on m with unit weights and no edits.
func New(m *model.Model) *Workspace {
	w := &Workspace{original: m, edited: m, mode: mode{policy: &policy{}}}
	w.UseLabels(nil)
	for id, blank := range blanks {
		w.layers[id] = layer{blank: blank}
	}
	return w
}

// Original returns the model as it was read.
func (w *Workspace) Original() *model.Model { return w.original }

// Model returns the model with its what-if bounds and coefficients, and without
// the members that are switched off. It has the original's indices, and must not
// be changed. The pointer stays the same until such an edit is made or undone.
func (w *Workspace) Model() *model.Model {
	if w.edited != nil {
		return w.edited
	}
	if !slices.ContainsFunc(whatIfLayers, func(id layerID) bool { return w.layers[id].filled > 0 }) {
		w.edited = w.original
		return w.edited
	}
	w.edited = cause.Apply(w.original, w.Coefficients())
	w.edited.Maximize = w.original.Maximize != (w.layers[reversed].filled > 0)
	for slot, value := range w.layers[bounds].all() {
		w.edited.SetBound(memberAt(w.original, slot), value)
	}
	for slot := range w.layers[switchedOff].all() {
		w.edited.Drop(memberAt(w.original, slot))
	}
	return w.edited
}

// RelaxOptions returns the repair that the workspace asks for. Later edits do
// not reach it, and its tables must not be changed.
func (w *Workspace) RelaxOptions() relax.Options {
	if w.definitions == nil {
		w.definitions = map[int]int{}
		for slot, column := range w.layers[definitions].all() {
			// A what-if may have taken the column out of the row.
			if row := memberAt(w.original, slot).Index; cause.Coefficient(w.Model(), row, int(column)) != 0 {
				w.definitions[row] = int(column)
			}
		}
	}
	return relax.Options{
		Metric: w.mode.metric, Objective: w.mode.objective,
		Relative: w.mode.relative, Fair: w.mode.fair,
		Weights: w.table(Weight), Caps: w.table(Cap), Priorities: w.table(Priority), Definitions: maps.Clone(w.definitions),
	}
}

// table returns a snapshot of a setting, or nil if it is the default everywhere.
func (w *Workspace) table(s Setting) *model.Table {
	if w.ruled()[s].filled+w.layers[s].filled > 0 && w.tables[s] == nil {
		w.tables[s] = w.newTable(s)
	}
	return w.tables[s]
}

func (w *Workspace) newTable(s Setting) *model.Table {
	if s == Cap {
		return w.tableOf(func(slot int32) float64 { return w.Cap(memberAt(w.original, slot)) })
	}
	return w.tableOf(func(slot int32) float64 { return w.setting(s, slot) })
}

func (w *Workspace) tableOf(number func(slot int32) float64) *model.Table {
	table := model.NewTable(w.original, 0)
	for k, slot := range w.sides() {
		table.Set(k, number(slot))
	}
	return table
}

// outdate drops the snapshots that depend on a layer.
func (w *Workspace) outdate(id layerID) {
	switch id {
	case bounds:
		w.edited, w.tables[Cap] = nil, nil // a cap may be a share of its bound
	case switchedOff, reversed:
		w.edited = nil
	case coefficients:
		w.edited, w.definitions = nil, nil
	case definitions:
		w.definitions = nil
	default:
		w.tables[id] = nil
	}
}

func (w *Workspace) at(id layerID, k model.Member) float64 {
	return w.layers[id].at(slotOf(w.original, k))
}

// Metric returns the metric of the repair.
func (w *Workspace) Metric() relax.Metric { return w.mode.metric }

// Objective returns the part that the model's objective plays in the repair.
func (w *Workspace) Objective() relax.Objective { return w.mode.objective }

// Relative reports whether moves count as shares of their bounds.
func (w *Workspace) Relative() bool { return w.mode.relative }

// Fair reports whether the repair is to be fair when its metric is [relax.Max].
func (w *Workspace) Fair() bool { return w.mode.fair }

// Weight returns the cost of moving k, which is [relax.Never] if k is
// protected or is not a bound.
func (w *Workspace) Weight(k model.Member) float64 {
	if !k.Side.IsBound() {
		return relax.Never
	}
	return w.setting(Weight, slotOf(w.original, k))
}

// Cap returns the furthest that k may move, which is +Inf if there is no limit.
// A cap in per cent is that share of the size of [Workspace.Bound].
func (w *Workspace) Cap(k model.Member) float64 {
	amount := w.setting(Cap, slotOf(w.original, k))
	if amount < 0 {
		return -amount * math.Abs(w.Bound(k)) / 100
	}
	return amount
}

// IsOff reports whether k is switched off.
func (w *Workspace) IsOff(k model.Member) bool { return w.at(switchedOff, k) != 0 }

// Edited reports whether k has a what-if bound.
func (w *Workspace) Edited(k model.Member) bool { return !math.IsNaN(w.at(bounds, k)) }

// Bound returns k's what-if bound, or else its original one, whether or not k is switched off.
func (w *Workspace) Bound(k model.Member) float64 {
	if w.Edited(k) {
		return w.at(bounds, k)
	}
	return w.original.Bound(k)
}

// Definition returns the column that a row is marked as defining.
func (w *Workspace) Definition(row int) (column int, ok bool) {
	column = int(w.at(definitions, model.RowMember(row, model.Lower)))
	return column, column != NoColumn
}
