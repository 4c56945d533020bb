package relax

import (
	"context"
	"slices"

	"infeas/core/farkas"
	"infeas/core/internal/coupling"
	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/lp"
	"infeas/core/model"
)

// Presolve can do nothing with a model whose every bound may move. So a large repair
// starts from the basis of a nearby problem with hard bounds, which it can shrink.
//
// If a cap is a little too tight, that problem is to minimise the cap's row. Its
// optimum is a first repair, and its basis is the optimal one for a small enough
// weight on the cap. Otherwise it is the model without the rows of its conflicts.

// startSolver gives the session a simplex for the problem, if it has none.
func (a *attempt) startSolver(ctx context.Context) {
	if a.session.hasSolver(a.problem, a.Metric) {
		return
	}
	if k, ok := a.tightCap(); ok {
		if solver, status := a.approach(ctx, k, a.Verdict); status == lp.Optimal {
			a.offer(outcome{status: model.Feasible, point: solver.Point(), bound: -model.Inf}, a.reach)
			phase1.MovePlace(solver, solver.Basis(), k, phase1.Beyond(k.Side), lp.Basic)
			a.session.solvers[a.Metric == Max] = solver
			return
		}
	}
	basis := a.Basis
	// Without a known conflict, that basis takes two solves, and the elastic problem only one.
	known := a.Verdict != nil && a.Verdict.Certificate != nil
	if len(basis.Rows) == 0 && known && len(a.model.Rows) >= numeric.RepairPresolveRows && a.Objective != Blend {
		basis = a.basisWithoutConflicts(ctx)
	}
	if solver := a.session.solver(a.problem, a.Metric); len(basis.Rows) > 0 && ctx.Err() == nil {
		solver.SetBasis(basis)
	}
}

// basisWithoutConflicts returns a basis that meets all but the rows of the verdict's
// conflict and of a few more small ones, or an empty one.
func (a *attempt) basisWithoutConflicts(ctx context.Context) lp.Basis {
	const mostSolves, rowsPerDropped = 4, 100
	rest, dropped := a.model.WithoutObjective(), 0
	drop := func(i int) { rest.Rows[i].Lower, rest.Rows[i].Upper, dropped = -model.Inf, model.Inf, dropped+1 }
	for _, term := range a.Verdict.Certificate.Terms {
		if term.Member.Kind == model.KindRow {
			drop(term.Member.Index)
		}
	}
	for solves := 0; solves < mostSolves && dropped*rowsPerDropped < len(rest.Rows); solves++ {
		solver, status := lp.OptimizeWithin(ctx, rest, a.budget.allow(0))
		if a.budget.charge(solver.Work()); status == lp.Optimal {
			return solver.Basis()
		}
		before := dropped
		for i, y := range solver.Ray() {
			if y != 0 {
				drop(i)
			}
		}
		if dropped == before {
			break
		}
	}
	return lp.Basis{}
}

// tightCap returns the coupling row of a large model, unless the conflict is known to lie elsewhere.
func (a *attempt) tightCap() (model.Member, bool) {
	k, coupled := coupling.Member(a.model)
	if !coupled || a.model.Nonzeros() < numeric.RepairCoupledNonzeros || a.Objective == Blend {
		return k, false
	}
	if a.Verdict == nil || a.Verdict.Certificate == nil {
		return k, a.Verdict == nil || a.Verdict.Status == model.Infeasible
	}
	return k, slices.Contains(a.Verdict.Certificate.Members(), k)
}

// approach minimises the violation of bound k, with every other bound hard. The verdict may be nil.
func (p *problem) approach(ctx context.Context, k model.Member, verdict *farkas.Verdict) (*lp.Solver, lp.Status) {
	plain := p.model.WithoutObjective()
	var solver *lp.Solver
	if verdict != nil && len(verdict.Basis.Rows) > 0 {
		solver = lp.New(plain)
		solver.SetBasis(verdict.Basis)
	} else {
		solver, _ = lp.OptimizeWithin(ctx, plain, p.budget.allow(0))
		p.budget.charge(solver.Work())
	}
	phase1.Loosen(solver, k)
	phase1.MovePlace(solver, solver.Basis(), k, lp.Basic, phase1.Beyond(k.Side))
	solver.SetTolerance(p.accuracy)
	return solver, p.budget.solve(ctx, solver, 0)
}
