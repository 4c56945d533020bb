package relax

import (
	"context"

	"infeas/core/model"
	"infeas/core/qp"
	"infeas/internal/lists"
)

// leastSquares minimises Σ weight·v² over a polyhedral problem that has a
// repair, plus the model's objective if blend is set. It falls back on start,
// a repair that may be nil, if it is stopped before it has a better one.
func leastSquares(ctx context.Context, p *problem, blend bool, start []float64) outcome {
	m := p.model
	if !blend {
		m = m.WithoutObjective()
	}
	softs := lists.Map(p.softs, func(s soft) qp.Soft { return qp.Soft{Member: s.Member, Weight: s.weight, Reach: s.reach} })
	r := qp.LeastSquares(ctx, m, softs, qp.Options{Tolerance: p.tolerance, Start: start, MaxWork: p.budget.allow(0)})
	p.budget.charge(r.Work)
	found := outcome{status: r.Status, point: r.Point, bound: r.Bound, local: r.Local}
	if r.Status == model.Unbounded {
		found.point = start
	}
	return found
}
