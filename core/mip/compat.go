package mip

import (
	"context"

	"infeas/core/model"
)

// Test decides the members within a limit on nodes.
//
// Deprecated: Use [Tester.Ask].
func (t *Tester) Test(ctx context.Context, members []model.Member, hint []float64, maxNodes int) Trial {
	return t.Ask(ctx, Question{Members: members, Hint: hint, MaxNodes: maxNodes})
}
