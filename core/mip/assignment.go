package mip

import (
	"context"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/internal/lists"
)

// mostAssignments limits the assignments kept, and assignmentTries those tried on one question.
const mostAssignments, assignmentTries = 12, 3

// assignment is an earlier point of a tester's model, of which the integers are of use again.
type assignment struct {
	point []float64
	// basis, if known, is where the simplex last completed it.
	basis lp.Basis
	// answered counts the questions that it answered. merit is the number of the last, plus a credit for each.
	merit, answered int
}

// assignments are in order of merit.
type assignments []assignment

// with returns the list with a among them, in the place of any lesser record of the same point.
func (list assignments) with(a assignment) assignments {
	at := slices.IndexFunc(list, func(other assignment) bool { return &other.point[0] == &a.point[0] })
	if at < 0 {
		list = append(list, a)
	} else if a.merit > list[at].merit {
		list[at] = a
	}
	slices.SortStableFunc(list, func(a, b assignment) int { return b.merit - a.merit })
	return list[:min(len(list), mostAssignments)]
}

// keep adds a point to the assignments.
func (mem *memory) keep(a assignment) {
	const credit, mostCredited = 8, 8 // each question that it answered counts as this many more recent ones
	if a.merit = mem.questions + credit*min(a.answered, mostCredited); len(a.point) > 0 {
		mem.assignments = mem.assignments.with(a)
	}
}

// tryAssignments looks for a point without a tree: it holds the integers at the values
// of an earlier point, and solves for the rest from a basis nearby. Close to an
// irreducible set that answers most questions. The best assignment misses the
// set narrowly, and without one member a few pivots close the gap.
func (t *Tester) tryAssignments(ctx context.Context, q Question, sub model.Subset) (x []float64, work int64) {
	m, known := sub.Model, t.memory.assignments
	tries := slices.Clone(known[:min(len(known), assignmentTries)])
	if q.Hint != nil {
		tries = slices.Insert(tries, min(len(tries), 1), assignment{point: slices.Clone(q.Hint)})
	}
	if len(tries) == 0 || !m.Continuous().Polyhedral() {
		return nil, 0
	}
	c := newCompleter(m, t.memory.steeringIn(sub), t.tolerance)
	var tried [][]float64
	for k, a := range tries {
		fixed := lists.Map(c.integers, func(j int) float64 { return nearestWhole(&m.Columns[j], a.point[sub.Columns[j]]) })
		if slices.ContainsFunc(tried, func(other []float64) bool { return slices.Equal(other, fixed) }) || (q.MaxWork > 0 && c.work() > q.MaxWork/2) {
			continue
		}
		if tried = append(tried, fixed); a.basis.Columns != nil {
			c.solver.SetBasis(gatherBasis(a.basis, sub))
		} else if k == 0 && t.memory.basis.Columns != nil {
			c.solver.SetBasis(gatherBasis(t.memory.basis, sub))
		}
		if x = c.complete(ctx, fixed); x != nil {
			a.basis, a.answered = scatterBasis(t.model, c.solver.Basis(), sub), a.answered+1
			t.memory.keep(a)
			break
		}
	}
	return x, c.work()
}

func nearestWhole(column *model.Column, x float64) float64 {
	return min(max(math.Round(x), math.Ceil(column.Lower)), math.Floor(column.Upper))
}

// completer solves a linear model for its continuous columns. The surrogate's
// row is elastic, which keeps the simplex at the point that comes nearest to it.
type completer struct {
	model     *model.Model
	integers  []int
	tolerance float64
	solver    *lp.Solver
}

func newCompleter(m *model.Model, steered steering, tolerance float64) completer {
	solver := lp.New(m)
	solver.SetTolerance(min(tolerance, model.DefaultTolerance) / 10)
	solver.SetWorkLimit(numeric.TreeRepairBudget.For(m))
	if steered.found {
		phase1.Loosen(solver, steered.side)
	}
	return completer{m, lists.Where(len(m.Columns), func(j int) bool { return m.Columns[j].Integer }), tolerance, solver}
}

func (c completer) work() int64 {
	return numeric.TreeSetupPerEntry*numeric.Entries(c.model) + c.solver.Work()
}

// complete returns a checked point with these values of the integers, or nil.
func (c completer) complete(ctx context.Context, values []float64) []float64 {
	for k, j := range c.integers {
		c.solver.SetColumnBounds(j, values[k], values[k])
	}
	if c.solver.Solve(ctx) != lp.Optimal {
		return nil
	}
	x := c.solver.Point()
	for j := range x {
		lower, upper := c.solver.ColumnBounds(j)
		x[j] = min(max(x[j], lower), upper) + 0
	}
	if !c.model.Feasible(x, c.tolerance) {
		return nil
	}
	return x
}
