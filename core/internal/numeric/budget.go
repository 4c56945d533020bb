package numeric

import "infeas/core/model"

// Second is about the work that one core does in a second. Work is counted in
// matrix entries touched, as the simplex method counts it.
const Second = 5e8

// Entries measures a model for budgets: its coefficients, rows and columns.
func Entries(m *model.Model) int64 { return int64(m.Nonzeros() + len(m.Rows) + len(m.Columns)) }

// Budget is an amount of work that grows with the model.
type Budget struct {
	Base, PerEntry int64
}

// For returns the work allowed on m.
func (b Budget) For(m *model.Model) int64 { return b.Base + b.PerEntry*Entries(m) }

// Left returns what remains of a limit, and at least 1. A limit of 0 means none, and stays so.
func Left[N int | int64](limit, spent N) N {
	if limit <= 0 {
		return limit
	}
	return max(limit-spent, 1)
}
