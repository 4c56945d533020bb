package mip

import (
	"cmp"
	"context"
	"slices"

	"infeas/core/internal/general"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/internal/lists"
)

// Tester decides, one after another, whether sets of a model's members can
// hold together. What one trial learns serves the next. It is not safe for
// concurrent use: see [Tester.Fork].
type Tester struct {
	// source is the caller's model, and model its expansion.
	source, model *model.Model
	expansion     *general.Expansion
	tolerance     float64
	memory        memory
}

// Question asks whether some members can hold together.
type Question struct {
	Members []model.Member
	// Hint, if not nil, is a point of the model that comes close to meeting them.
	Hint []float64
	// MaxWork and MaxNodes limit the trial; 0 means no limit.
	MaxWork  int64
	MaxNodes int
}

// Trial is a verdict on a set of members.
type Trial struct {
	// Status is Feasible, Infeasible or Undecided.
	Status model.Status
	// Point meets the members, if they are feasible. It has every column of the model.
	Point []float64
	// Used lists, in order, the members that the proof of infeasibility needed.
	// They are infeasible by themselves.
	Used []model.Member
	// Nodes counts the nodes solved.
	Nodes int
	// Work is the effort, as in [Result].
	Work int64
	// Local says that the trial is undecided because the members are not convex.
	Local bool
}

// NewTester returns a tester for m. A tolerance of 0 means [model.DefaultTolerance].
func NewTester(m *model.Model, tolerance float64) *Tester {
	expansion := general.Expand(m)
	t := &Tester{source: m, model: expansion.Model, expansion: expansion, tolerance: cmp.Or(tolerance, model.DefaultTolerance)}
	t.memory.pseudocosts.grow(len(t.model.Columns))
	return t
}

// Fork returns a tester that knows what t does, and may run beside it.
func (t *Tester) Fork() *Tester {
	fork := *t
	fork.memory = t.memory.clone()
	return &fork
}

// Join takes over what a fork has learnt. Joining forks in a fixed order keeps results repeatable.
func (t *Tester) Join(fork *Tester) {
	t.memory.join(&fork.memory)
}

// Ask decides the members within the question's limits.
func (t *Tester) Ask(ctx context.Context, q Question) Trial {
	if t.model == t.source {
		return t.decide(ctx, q)
	}
	expanded := q
	expanded.Members = lists.Flat(q.Members, t.expansion.Parts)
	if q.Hint != nil {
		expanded.Hint = padded(q.Hint, len(t.model.Columns))
	}
	trial := t.decide(ctx, expanded)
	trial.Point, trial.Used = t.expansion.Point(trial.Point), t.expansion.Originals(trial.Used)
	asked := func(v model.Violation) bool { return slices.Contains(q.Members, v.Member) }
	if trial.Point != nil && slices.ContainsFunc(t.source.Violations(trial.Point, t.tolerance), asked) {
		trial.Status, trial.Point = model.Undecided, nil
	}
	return trial
}

// decide is Ask in the members and columns of the expansion.
func (t *Tester) decide(ctx context.Context, q Question) Trial {
	sub := t.model.Subset(q.Members)
	if t.memory.questions++; len(q.Hint) != len(t.model.Columns) {
		q.Hint = nil
	}
	inWhole := func(x []float64) []float64 {
		return lists.Scatter(padded(q.Hint, len(t.model.Columns)), x, sub.Columns)
	}
	x, work := t.tryAssignments(ctx, q, sub)
	if x != nil {
		return Trial{Status: model.Feasible, Point: inWhole(x), Work: work}
	}
	set := settings{
		Options:  Options{Tolerance: t.tolerance, MaxNodes: q.MaxNodes, MaxWork: q.MaxWork},
		explain:  !sub.Model.HasQuadraticRows() || needsLifting(sub.Model),
		steering: new(t.memory.steeringIn(sub)),
	}.after(Result{Work: work})
	known, costs := t.memory.recall(sub, domain.SetOf(t.model, q.Members))
	if set.pseudocosts = costs; set.explain {
		set.recalled = known
	}
	if q.Hint != nil {
		set.Start = lists.Pick(q.Hint, sub.Columns)
	}
	set.hardestProof = t.memory.hardestProof
	found := minimiseAny(progress.With(ctx, nil), sub.Model, set)
	trial := Trial{Nodes: found.Nodes, Work: work + found.Work, Local: found.Local}
	switch found.Status {
	case model.Optimal:
		trial.Status, trial.Point = model.Feasible, inWhole(found.Point)
		t.memory.keep(assignment{point: inWhole(found.Point)})
	case model.Infeasible:
		t.memory.hardestProof = max(t.memory.hardestProof, found.Work)
		if trial.Status = model.Infeasible; !set.explain {
			found.used = sub.Model.Members()
		}
		trial.Used = known.membersOf(found.used, found.given).Members()
	}
	t.memory.learn(t.model, sub, set.pseudocosts, found)
	return trial
}
