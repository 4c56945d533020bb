package model

// Status is a verdict on a model. The zero value claims nothing.
type Status uint8

// The verdicts.
const (
	// Undecided means that a limit, an interrupt or rounding left the question open.
	Undecided Status = iota
	// Feasible means that a point was found and checked.
	Feasible
	// Optimal means that the point found is also proven best.
	Optimal
	// Infeasible means that no point exists.
	Infeasible
	// Unbounded means that feasible points improve the objective without end.
	Unbounded
)

// String returns the verdict as one word in lower case.
func (s Status) String() string {
	return [...]string{"undecided", "feasible", "optimal", "infeasible", "unbounded"}[s]
}
