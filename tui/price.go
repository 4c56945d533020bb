package tui

import (
	"cmp"
	"context"
	"slices"

	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/text"
	"infeas/views"
)

// priceSheet plots what one bound costs, and lets the user take a breakpoint.
type priceSheet struct {
	*session
	cursor
	views.Price
	curves [views.Tradeoffs]*relax.Curve
}

// showPrice opens the plot for one of a row's or column's bounds: the one in trouble, if there is one.
func (s *session) showPrice(members []model.Member) {
	at := slices.IndexFunc(members, func(k model.Member) bool {
		_, moves := s.facts.Moves[k]
		return moves || s.facts.Conflict[k]
	})
	p := &priceSheet{session: s, Price: views.Price{Model: s.work.Model(), Member: members[max(0, at)]}}
	p.Weight = s.work.Weight(p.Member)
	s.overlay = p
	p.trace(views.BoundAgainstRepair)
}

func (p *priceSheet) trace(tradeoff views.Tradeoff) {
	show := func(curve *relax.Curve) {
		if p.Tradeoff, p.Curve, p.cursor = tradeoff, curve, (cursor{}); curve != nil {
			p.curves[tradeoff] = curve
			p.resize(len(curve.Points))
			p.moveTo(p.Present())
		}
	}
	p.jobs.drop(pricing)
	if show(p.curves[tradeoff]); p.Curve != nil {
		return
	}
	m, k, options, trace := p.Model, p.Member, p.inquiry.steps.RepairOptions(), relax.BoundCurve
	switch options.Objective = relax.Ignore; tradeoff {
	case views.BoundAgainstObjective:
		options.Objective = relax.Then
	case views.WeightAgainstRepair:
		trace = relax.WeightCurve
	}
	p.jobs.start(pricing, "tracing the curve", func(ctx context.Context, _ courier) func() {
		curve := trace(ctx, m, k, options)
		if tradeoff == views.WeightAgainstRepair {
			curve.Points = withPointAt(curve.Points, p.Weight)
		}
		return func() { show(&curve) }
	})
}

// withPointAt adds the point at x to a curve that goes straight on past its last point. It adds none before the first.
func withPointAt(points []relax.CurvePoint, x float64) []relax.CurvePoint {
	at, found := slices.BinarySearchFunc(points, x, func(p relax.CurvePoint, x float64) int { return cmp.Compare(p.X, x) })
	if found || at == 0 || len(points) < 2 {
		return points
	}
	from, to := points[min(at, len(points)-1)-1], points[min(at, len(points)-1)]
	return slices.Insert(points, at, relax.CurvePoint{X: x, Y: from.Y + (x-from.X)*(to.Y-from.Y)/(to.X-from.X)})
}

func (p *priceSheet) actions() []action {
	leave := on("esc q", func() {
		p.jobs.drop(pricing)
		p.dismiss()
	}).hinted("back")
	if running := p.jobs.current[pricing]; running != nil && !running.stopping {
		leave = on("esc", running.stop).hinted("stop")
	}
	turn := func(by views.Tradeoff) func() { return func() { p.trace((p.Tradeoff + by) % views.Tradeoffs) } }
	return append([]action{
		on("j down", func() { p.moveBy(1) }).hintedAs("j/k", "breakpoint"),
		on("right l", turn(1)).hintedAs("←→", "plot"), on("left h", turn(views.Tradeoffs-1)),
		on("t", p.takeBreakpoint).hinted("take it").unless(p.Count == 0, "There is no breakpoint to take."),
		leave,
	}, p.moves()...)
}

func (p *priceSheet) takeBreakpoint() {
	p.dismiss()
	members, at := []model.Member{p.Member}, p.Curve.Points[p.Cursor].X
	if p.Tradeoff != views.WeightAgainstRepair {
		p.take(p.Member, at)
		return
	}
	p.edit(func() { p.work.SetWeight(members, at) })
	p.tell(p.catalogue.labels.Label(p.Member) + " has weight " + text.Number(at) + ". u undoes it.")
}

func (p *priceSheet) draw(_ []views.Line, size views.Size) []views.Line {
	return p.Screen(p.facts, p.List, size)
}
