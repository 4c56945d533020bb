package relax

import (
	"math"

	"infeas/core/model"
)

// Preset is a common way to set many weights at once.
type Preset int

// The presets.
const (
	// ProtectBounds protects every column bound, so that only rows move.
	ProtectBounds Preset = iota
	// ProtectNonNegativity protects every column's lower bound of 0.
	ProtectNonNegativity
	// RelativeChange weighs each bound by 1/max(1, |bound|), so that a move is
	// measured as a share of its bound. Protected bounds stay protected.
	RelativeChange
)

var presetNames = []string{"protect-bounds", "protect-nonnegativity", "relative"}

// Presets lists every preset.
func Presets() []Preset { return []Preset{ProtectBounds, ProtectNonNegativity, RelativeChange} }

// String returns "protect-bounds", "protect-nonnegativity" or "relative".
func (p Preset) String() string { return presetNames[p] }

// ParsePreset is the inverse of [Preset.String].
func ParsePreset(name string) (Preset, error) {
	place, err := parseChoice("preset", name, presetNames)
	return Preset(place), err
}

// Apply changes the weights that the preset covers and leaves the others.
func (p Preset) Apply(m *model.Model, weights *model.Table) {
	for _, k := range m.Members() {
		if !m.Relaxable(k) {
			continue
		}
		column, bound := k.Kind == model.KindColumn, m.Bound(k)
		switch {
		case p == ProtectBounds && column,
			p == ProtectNonNegativity && column && k.Side == model.Lower && bound == 0:
			weights.Set(k, Never)
		case p == RelativeChange && weights.At(k) >= 0:
			weights.Set(k, 1/max(1, math.Abs(bound)))
		}
	}
}
