package tui

import (
	"slices"

	"infeas/views"
)

var planIdea = []string{
	"The plan is the value of each column at the repair. Each family is a grid, with one index across and the others down. A family of 0/1 columns with three indices is a roster: its cells name the choice that is 1.",
	"A * marks the cell, line or heading in which the repair moves a row or a bound, and the line below the grids says how. E exports the plan as CSV.",
}

// planScreen shows the columns' values as grids.
type planScreen struct {
	base
	plan views.Plan
}

func (p *planScreen) update(sc scene) {
	// Facts change with every result, and laying out a large plan takes longer than a frame.
	if p.facts != sc.facts && (p.facts == nil || !slices.Equal(p.facts.Point, sc.facts.Point) || !slices.Equal(p.facts.PointMoves, sc.facts.PointMoves)) {
		position := p.plan.Position
		p.plan = views.NewPlan(sc.facts.Plan())
		p.plan.Position = position
		p.resize(p.plan.Lines())
	}
	p.scene = sc
}

func (p *planScreen) step(by int) { p.plan.Position = p.plan.Beside(p.Cursor, by) }

func (p *planScreen) selection() selection {
	if p.Count == 0 || len(p.plan.Cell(p.Cursor).Members) == 0 {
		return selection{}
	}
	columns := p.plan.Cell(p.Cursor).Members
	chosen := selectMembers(columns, p.catalogue.labels.Span(columns))
	chosen.exact = false
	return chosen
}

func (p *planScreen) view(size views.Size) []views.Line { return p.plan.Screen(p.facts, p.List, size) }
