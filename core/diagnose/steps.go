package diagnose

import (
	"context"

	"infeas/core/model"
)

// Task is one step of the analysis.
type Task struct {
	// Name says what the step is doing, as in "finding a conflict".
	Name  string
	Phase Phase
	// Needs reports whether what is known calls for the step.
	Needs func(*Diagnosis) bool
	Run   func(*Analysis, context.Context)
}

// Phase says what a step contributes, for a caller that shows results as they come.
type Phase uint8

// The phases.
const (
	// Deciding gives the verdict and the first conflict.
	Deciding Phase = iota
	// Blaming gives the causes, whose cures are warm starts for all that follows.
	Blaming
	// Detailing gives the rest of the account.
	Detailing
	// Repairing gives the repairs, which depend on the weights. A caller that lets
	// those change may search by itself, and call [Analysis.AdoptRepair].
	Repairing
)

// Steps lists the steps of the analysis in order. Each is run if its needs are met when its turn comes.
func Steps() []Task {
	var (
		always     = func(*Diagnosis) bool { return true }
		conflicted = (*Diagnosis).Conflicted
		feasible   = func(d *Diagnosis) bool { return d.Status() == model.Feasible && d.Point == nil }
		unbounded  = func(d *Diagnosis) bool { return feasible(d) && d.Ray != nil }
		infeasible = func(d *Diagnosis) bool { return d.Conflicted() && d.Point == nil }
		badPoint   = func(d *Diagnosis) bool { return d.Conflicted() && d.Point != nil }
	)
	return []Task{
		{"deciding", Deciding, always, func(a *Analysis, ctx context.Context) { a.Decide(ctx) }},
		{"finding a conflict", Deciding, conflicted, (*Analysis).FindOne},
		{"looking for the cause", Blaming, infeasible, (*Analysis).FindCauses},
		{"looking for the nearest feasible point", Blaming, badPoint, (*Analysis).FindNearest},
		{"trying each member as a cure", Detailing, infeasible, (*Analysis).findAllRemedies},
		{"looking for other conflicts", Detailing, conflicted, func(a *Analysis, ctx context.Context) { a.FindSeparate(ctx, a.limit()) }},
		{"trying the other conflicts' members", Detailing, infeasible, (*Analysis).findAllRemedies},
		{"repairing", Repairing, infeasible, (*Analysis).FindRepair},
		{"repairing with nothing negative", Repairing, infeasible, (*Analysis).FindNonNegativeRepair},
		{"checking the numbers", Detailing, feasible, (*Analysis).FindHazards},
		{"optimising", Detailing, feasible, (*Analysis).Optimise},
		{"looking for the cause of the ray", Detailing, unbounded, (*Analysis).FindCauses},
		{"looking at the equations", Detailing, func(d *Diagnosis) bool { return d.Model.Nonlinear() }, (*Analysis).FindStructure},
	}
}

// Run analyses a model by walking [Steps]. If it is infeasible, that gives at most limit independent
// conflicts, the causes, the cures and a repair; and otherwise the optimum and the hazards.
func Run(ctx context.Context, m *model.Model, o Options, limit int) *Diagnosis {
	o.Limit = limit
	a := New(m, o)
	for _, step := range Steps() {
		if step.Needs(a.Diagnosis()) {
			step.Run(a, ctx)
		}
	}
	return a.Diagnosis()
}

func (a *Analysis) limit() int {
	_, o := a.state()
	return o.Limit
}

func (a *Analysis) findAllRemedies(ctx context.Context) {
	for place := range a.Diagnosis().Findings {
		a.FindRemedies(ctx, place)
	}
}
