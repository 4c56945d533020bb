package lp_test

import (
	"fmt"
	"math"

	"infeas/core/lp"
	"infeas/core/model"
)

// checkVerdict proves the solver's answer from m alone: an optimum by a feasible
// point and duals that bound it, infeasibility by its ray.
func checkVerdict(m *model.Model, s *lp.Solver, status lp.Status) error {
	switch status {
	case lp.Optimal, lp.Unbounded:
		if missed := m.Violations(s.Point(), 1e-6); len(missed) > 0 {
			return fmt.Errorf("the point misses %v", missed[0])
		}
		if status == lp.Unbounded {
			return nil
		}
		bound := dualBound(m, s.Duals(), true)
		if !(math.Abs(bound-s.Objective()) <= 1e-6*(1+math.Abs(bound))) {
			return fmt.Errorf("objective %g, but the duals prove %g", s.Objective(), bound)
		}
	case lp.Infeasible:
		if s.Ray() == nil && !hasCrossedBounds(m) {
			return fmt.Errorf("no ray")
		}
		for ray := range s.Rays() {
			if gap := dualBound(m, ray, false); !(gap > 0) {
				return fmt.Errorf("a ray has gap %g", gap)
			}
		}
	default:
		return fmt.Errorf("status %v", status)
	}
	return nil
}

func hasCrossedBounds(m *model.Model) bool {
	for _, k := range m.Members() {
		if k.Side == model.Lower && m.Bound(k) > m.Bound(model.Member{Kind: k.Kind, Side: model.Upper, Index: k.Index}) {
			return true
		}
	}
	return false
}

// dualBound returns the least of cᵀx − yᵀ(Ax − level) over the bounds, with c = 0 for a ray.
func dualBound(m *model.Model, y []float64, withCosts bool) float64 {
	reduced, size := make([]float64, len(m.Columns)), make([]float64, len(m.Columns))
	noise, total := 0.0, 0.0
	if withCosts {
		noise = 1e-6
		for j, column := range m.Columns {
			if reduced[j] = column.Cost; m.Maximize {
				reduced[j] = -column.Cost
			}
		}
	}
	add := func(rate, noise, lower, upper float64) {
		bound := lower
		if rate < 0 {
			bound = upper
		}
		if math.Abs(rate) > noise || !math.IsInf(bound, 0) {
			total += rate * bound
		}
	}
	for i, row := range m.Rows {
		add(y[i], noise, row.Lower, row.Upper)
		for _, t := range row.Terms {
			reduced[t.Col] -= y[i] * t.Coef
			size[t.Col] += math.Abs(y[i] * t.Coef)
		}
	}
	for j, column := range m.Columns {
		add(reduced[j], noise+1e-9*size[j], column.Lower, column.Upper)
	}
	return total
}
