package relax

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/lists"
)

// hold narrows the ladder's problem to the points that do as well as a stage.
// Where it can, it only narrows bounds: a row is met no better than the tolerance.
func (l *ladder) hold(s *stage) {
	simplex, isLinear := s.engine.(*linear)
	switch value := s.best.Value; {
	case s.Metric == Sum && isLinear && s.optimal() && s.found.status == model.Optimal:
		simplex.keepOptimal()
		l.held = l.held.limitedTo(simplex)
	case s.Metric == Sum && s.Objective == Blend:
		l.holdByRow(s.problem, Sum, true)
	case s.Metric == Max || value == 0:
		l.holdReach(s.problem, func(k int) float64 { return value / s.softs[k].weight })
	case s.Metric == Count && !s.optimal():
		// A row on the count makes the later stages far harder, and could not make them proven.
		reach := s.opening(s.choose(l.point, s.reach).softs)
		l.held = l.held.within(reach)
	case s.Metric == Squared && (s.polyhedral || s.Objective == Blend), !s.optimal() && (s.Metric == Squared || s.polyhedral):
		// The amounts of a convex Σ w·v² are unique. Otherwise this loses points, but there is no proof to lose.
		l.holdAmounts(s.problem)
	default:
		l.holdByRow(s.problem, s.Metric, false)
	}
}

// holdReach lets no soft with a weight in p, which is the held problem at other weights, move further than given.
func (l *ladder) holdReach(p *problem, furthest func(k int) float64) {
	l.held = l.held.within(lists.Of(len(p.softs), func(k int) float64 {
		s := &p.softs[k]
		if s.weight == 0 {
			return s.reach
		}
		return min(s.reach, s.pastRounding(furthest(k)))
	}))
}

func (l *ladder) holdAmounts(p *problem) {
	amounts := p.realAmounts(l.point)
	l.holdReach(p, func(k int) float64 { return amounts[k] })
}

// pastRounding lengthens a move so that bounds which meet from both sides cannot cross by rounding.
func (s *soft) pastRounding(amount float64) float64 {
	return amount + indicator(amount > 0)*numeric.RepairLastDigitShare*(math.Abs(s.bound)+amount)
}

// within returns the problem with other reaches. A soft with none becomes hard.
func (p *problem) within(reach []float64) *problem {
	narrow := *p
	narrow.softs = make([]soft, 0, len(p.softs))
	for k, s := range p.softs {
		if s.reach = reach[k]; s.reach > 0 {
			narrow.softs = append(narrow.softs, s)
		}
	}
	return &narrow
}

// limitedTo returns the problem within the limits of an engine's lines. The matrix stays, so the simplex stays warm.
func (p *problem) limitedTo(e *linear) *problem {
	m, reach := p.model.Clone(), p.reaches()
	for n := range e.lines {
		owner := model.RowMember(n, model.Lower)
		if j := n - len(m.Rows); j >= 0 {
			owner = model.ColumnMember(j, model.Lower)
		}
		for side, limit := range e.lines[n].limit {
			owner.Side = model.Side(side)
			if k := e.softAt[n][side]; k >= 0 {
				s := &p.softs[k]
				if reach[k] = min(s.reach, s.pastRounding(s.excess(limit))); reach[k] > 0 {
					continue
				}
			}
			m.SetBound(owner, limit)
		}
	}
	narrow := p.within(reach)
	narrow.model = m
	return narrow
}

// holdByRow adds a row that keeps a metric at p's weights, plus the objective if asked, to its value at the ladder's point.
func (l *ladder) holdByRow(p *problem, metric Metric, objective bool) {
	f := l.writeOut(p)
	moves := f.priced(p.weights()).terms
	sum := f.penalty(metric)
	if metric == Count {
		for _, t := range moves { // their switches have been added in this order
			l.point = append(l.point, indicator(l.point[t.Col] > 0))
		}
	}
	if objective {
		sum = sum.plus(objectiveOf(p.model))
	}
	row := model.Row{Lower: -model.Inf, Terms: sum.terms, Quad: sum.quad, Expr: sum.expr}
	level := row.Level(l.point)
	row.Upper = level + numeric.SameShare*math.Abs(level)
	if f.addRow(row); metric == Squared {
		f.boundSquares(sum.quad, level)
	}
	l.held.polyhedral = f.model.Polyhedral()
}

// writeOut gives the held problem a column in the place of each soft that has a weight in p. Whatever is added to the form is held too.
func (l *ladder) writeOut(p *problem) *elasticForm {
	e := &explicit{problem: p}
	e.confine(p.each(func(s *soft) float64 {
		if s.weight == 0 {
			return 0
		}
		return s.reach
	}))
	f, reach := e.form, l.held.reaches()
	f.aim(objectiveOf(p.model))
	amounts := p.realAmounts(l.point)
	l.point = append(slices.Clip(l.point), make([]float64, len(f.model.Columns)-len(l.point))...)
	for k, j := range f.amount {
		if j >= 0 {
			l.point[j], reach[k] = amounts[k], 0
		}
	}
	l.held = l.held.within(reach)
	l.held.model = f.model
	return f
}

// extended returns the problem with more columns, and more rows whose upper bounds are softs.
// It also returns the weighting under which those have the given weights, and the rest none.
func (p *problem) extended(rows []model.Row, weights []float64, columns []model.Column) (*problem, func(*soft) float64) {
	wider, first := *p, len(p.model.Rows)
	wider.model, wider.softs = p.model.Clone(), slices.Clone(p.softs)
	for at, row := range rows {
		wider.softs = append(wider.softs, soft{Member: model.RowMember(first+at, model.Upper), bound: row.Upper, reach: model.Inf})
	}
	slices.SortFunc(wider.softs, func(a, b soft) int { return a.Compare(b.Member) })
	wider.model.Rows, wider.model.Columns = append(wider.model.Rows, rows...), append(wider.model.Columns, columns...)
	return &wider, func(s *soft) float64 {
		if s.Kind == model.KindRow && s.Index >= first {
			return weights[s.Index-first]
		}
		return 0
	}
}
