package mip

import (
	"context"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/mip/internal/presolve"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/internal/lists"
)

// generatedShare is the share of the rows past which row generation gives up.
const generatedShare = 0.25

// penaltyColumns returns the columns of the objective if it is a penalty: one
// that only slacks and continuous columns pay, and that is least where they all are zero.
func penaltyColumns(m *model.Model) []int {
	paying := lists.Where(len(m.Columns), func(j int) bool { return m.Columns[j].Cost != 0 })
	for _, q := range m.Quad {
		if paying = append(paying, q.I); q.I != q.J || q.Coef < 0 {
			return nil
		}
	}
	uses := presolve.Uses(m)
	for _, j := range paying {
		if column := &m.Columns[j]; (column.Integer && uses[j] > 1) || column.Cost < 0 || (column.Cost > 0 && column.Lower != 0) {
			return nil
		}
	}
	return paying
}

// minimiseByRowGeneration solves a model whose objective is a penalty, as a repair's is.
//
// There the relaxation is often at zero while only a few rows conflict,
// and most splits leave the bound unchanged. So it optimises over a
// few rows alone, which gives a bound, and asks whether the whole model has a
// point with those very penalties. If so the point is optimal; if not, the
// proof names more rows. It gives up, with its bound, when they become many.
func minimiseByRowGeneration(ctx context.Context, m *model.Model, set settings) outcome {
	total := outcome{Result: Result{Bound: -model.Inf}}
	paying := penaltyColumns(m)
	if len(paying) == 0 || m.HasQuadraticRows() || needsLifting(m) {
		return total
	}
	inner := settings{Options: Options{Tolerance: set.Tolerance, Start: set.Start, MaxNodes: numeric.TreeGenerationNodes}, without: set.without}
	run := func(part *model.Model, explain bool) outcome {
		if inner.explain = explain; set.MaxNodes > 0 {
			inner.MaxNodes = max(min(numeric.TreeGenerationNodes, set.MaxNodes/2-total.Nodes), 1)
		}
		if set.MaxWork > 0 {
			inner.MaxWork = max(set.MaxWork/2-total.Work, 1)
		}
		found := minimise(progress.With(ctx, nil), part, inner)
		total.count(found.Result)
		return found
	}
	few, taken := m.Clone(), make([]bool, len(m.Rows))
	few.Rows = nil
	for round := 0; round < numeric.TreeGenerationRounds && (set.MaxNodes == 0 || total.Nodes < set.MaxNodes/2); round++ {
		progress.Report(ctx, "branch and bound", "looking for the rows that matter")
		least := run(withoutIdle(few, paying), false)
		if total.Bound = max(total.Bound, least.Bound); least.Status != model.Optimal {
			if least.Status == model.Infeasible {
				total.Status = model.Infeasible
			}
			break
		}
		whole := run(fixedAt(m.WithoutObjective(), paying, least.Point), true)
		if whole.Point != nil && m.Feasible(whole.Point, set.tolerance()) {
			total.Status, total.Point, total.Objective = model.Optimal, whole.Point, m.Objective(whole.Point)
			total.Bound = total.Objective
			break
		}
		before := len(few.Rows)
		for _, k := range whole.used {
			if k.Kind == model.KindRow && !taken[k.Index] {
				few.Rows, taken[k.Index] = append(few.Rows, m.Rows[k.Index]), true
			}
		}
		if len(few.Rows) == before || float64(len(few.Rows)) > generatedShare*float64(len(m.Rows)) {
			break
		}
	}
	return total
}

// withoutIdle returns the model with the paying columns that no row uses fixed at zero, their best value.
func withoutIdle(m *model.Model, paying []int) *model.Model {
	uses, tied := presolve.Uses(m), presolve.InDisjunctions(m)
	idle := slices.DeleteFunc(slices.Clone(paying), func(j int) bool {
		return uses[j] > 0 || tied[j] || m.Columns[j].Lower > 0 || m.Columns[j].Upper < 0
	})
	part := fixedAt(m, idle, make([]float64, len(m.Columns)))
	part.Quad = slices.DeleteFunc(slices.Clone(m.Quad), func(q model.QuadTerm) bool {
		return part.Columns[q.I].Lower == 0 && part.Columns[q.I].Upper == 0
	})
	return part
}
