package relax

import (
	"context"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
)

// polish solves a repair again as a linear one, with its discrete choices
// fixed and its slack nonlinear rows left out. The other engines meet rows
// only to the tolerance, and each stage that breaks a tie spends some of it; a
// vertex spends none.
func (a *attempt) polish(ctx context.Context, primary outcome, rough *Repair, unbounded bool) *Repair {
	if a.polyhedral || ctx.Err() != nil || a.bindsNonlinearRow(rough.Point) {
		return rough
	}
	inner := a.fixedAt(rough.Point, unbounded)
	if !inner.simplexWillDo() {
		return rough
	}
	first := outcome{status: model.Feasible, point: rough.Point}
	if a.Metric == Count {
		inner.engine = inner.session.linear(inner.problem, Sum)
		inner.engine.confine(inner.reach)
	} else if first = inner.primary(ctx); first.status == model.Unbounded {
		return rough
	}
	exact := inner.breakTies(ctx, first)
	if exact == nil || inner.doubt != "" {
		return rough
	}
	primary.point = exact.Point
	r := a.measure(primary, a.reach, a.Options)
	if r == nil || !r.Optimal && (rough.Optimal || r.Value-r.LowerBound > (rough.Value-rough.LowerBound)*(1+numeric.OptimalGap)) {
		return rough
	}
	return r
}

// fixedAt returns the same repair of the linear model that is left once the discrete choices are those of a point.
func (a *attempt) fixedAt(point []float64, unbounded bool) *attempt {
	fixed := *a.problem
	fixed.model, fixed.softs, fixed.polyhedral = withChoicesOf(a.model, point, a.tolerance), nil, true
	for k, s := range a.softs {
		if a.reach[k] > 0 && fixed.model.Has(s.Member) {
			fixed.softs = append(fixed.softs, s)
		}
	}
	o := Options{Metric: a.Metric, Caps: a.Caps, Priorities: a.Priorities, Relative: a.Relative, Fair: a.Fair}
	if !unbounded {
		o.Objective = a.Objective
	}
	return &attempt{problem: &fixed, Options: o, session: NewSession(), reach: fixed.reaches(), hold: func() {}}
}

// bindsNonlinearRow reports whether the point is at or beyond a bound of any quadratic or nonlinear row.
func (p *problem) bindsNonlinearRow(point []float64) bool {
	margin := clearMove * p.tolerance
	return slices.ContainsFunc(p.model.Rows, func(row model.Row) bool {
		if len(row.Quad) == 0 && row.Expr == nil || !row.Applies(point) {
			return false
		}
		level := row.Level(point)
		return level < row.Lower+margin || level > row.Upper-margin
	})
}

// withChoicesOf returns the linear model that is left once every discrete
// choice is made as at the point. Added rows hold the choices, so that the
// bounds of columns can still move. A general constraint holds all its columns.
func withChoicesOf(m *model.Model, point []float64, tolerance float64) *model.Model {
	fixed := m.Continuous()
	hold := func(j int, lower, upper float64) {
		fixed.Rows = append(fixed.Rows, model.Row{Lower: lower, Upper: upper, Terms: []model.Term{{Col: j, Coef: 1}}})
	}
	var pinned []int
	for i := range m.Rows {
		row := &fixed.Rows[i]
		binds := row.Applies(point)
		switch row.Class() {
		case model.ClassLinear, model.ClassIndicator:
		case model.ClassQuadratic, model.ClassNonlinear:
			binds = false
		case model.ClassGeneral:
			binds = false
			pinned = slices.AppendSeq(pinned, row.Columns())
		}
		if row.When = nil; !binds {
			*row = model.Row{Lower: -model.Inf, Upper: model.Inf}
		}
	}
	for _, j := range pinned {
		if !m.Columns[j].Integer {
			hold(j, point[j], point[j])
		}
	}
	for j, x := range point {
		switch threshold := m.Columns[j].Threshold; {
		case m.Columns[j].Integer:
			hold(j, math.Round(x), math.Round(x))
		case threshold == 0:
		case math.Abs(x) <= tolerance:
			hold(j, 0, 0)
		case x > 0:
			hold(j, max(0, threshold), model.Inf)
		default:
			hold(j, -model.Inf, min(0, threshold))
		}
		fixed.Columns[j].Threshold = 0
	}
	for _, set := range m.Sets {
		for _, t := range set.Terms {
			if math.Abs(point[t.Col]) <= tolerance {
				hold(t.Col, 0, 0)
			}
		}
	}
	fixed.Sets = nil
	return fixed
}
