package lp

import (
	"context"

	"infeas/core/model"
)

// Optimize solves m from cold, and returns a solver that holds m and the final basis.
func Optimize(ctx context.Context, m *model.Model) (*Solver, Status) {
	s := New(m)
	return s, s.Solve(ctx)
}
