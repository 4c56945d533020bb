package numeric

import "infeas/core/model"

// Direction is the sign of a multiplier on a lower or upper side: the member
// reads Direction × level ≥ Direction × bound.
func Direction(side model.Side) float64 { return 1 - 2*float64(side) }

// SideOf returns the side on which a multiplier stands.
func SideOf(multiplier float64) model.Side {
	if multiplier > 0 {
		return model.Lower
	}
	return model.Upper
}

// Sense is the factor that turns the objective of m into one to minimise.
func Sense(m *model.Model) float64 {
	if m.Maximize {
		return -1
	}
	return 1
}

// NoBound is the bound on the objective of m that says nothing.
func NoBound(m *model.Model) float64 { return -Sense(m) * model.Inf }
