package mip

import (
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/mip/internal/domain"
	"infeas/core/mip/internal/lattice"
	"infeas/core/mip/internal/sparse"
	"infeas/core/model"
	"infeas/internal/lists"
)

// solveEquations decides the model's equations in integers, bounds aside. If they have
// no solution the root closes. If they have and integers lack bounds, branching
// would find one only by luck, so it searches over their parameters instead.
func (a *arithmetic) solveEquations() {
	equations := lattice.NewEquations(a.linear, a.tolerance())
	if equations == nil || a.over() {
		return
	}
	status, used := equations.Eliminate(numeric.TreeExactWork)
	if status == model.Infeasible {
		a.tree.close(a.tree.root, domain.Conflict{Support: a.domain.Support(used...)})
	}
	if status == model.Feasible && a.anyPoint && equations.TiesWideIntegers(a.wide) && !a.linear.Continuous().Discrete() && a.without&neighbourhoods == 0 {
		columns := equations.Solutions()
		if t := a.subsolve(inParameters(a.linear, columns), numeric.TreeSubMIPNodes, settings{}).Point; t != nil {
			t = append(t, 1)
			a.incumbent.offer(lists.Map(columns, func(terms []model.Term) float64 { return (&model.Row{Terms: terms}).Level(t) }))
		}
	}
	a.outsideWork += equations.Work
}

// inParameters returns the rows and bounds of m with each column replaced by
// its affine function of parameters, whose constant is the term after the last.
func inParameters(m *model.Model, columns [][]model.Term) *model.Model {
	part, sum := &model.Model{}, sparse.New(len(columns)+1)
	add := func(terms []model.Term, lower, upper float64) {
		sum.Clear()
		for _, t := range terms {
			sum.AddTerms(columns[t.Col], t.Coef)
		}
		constant := sum.At(len(columns))
		terms = slices.DeleteFunc(sum.Terms(), func(t model.Term) bool { return t.Col == len(columns) })
		part.Rows = append(part.Rows, model.Row{Terms: terms, Lower: lower - constant, Upper: upper - constant})
	}
	for j, column := range m.Columns {
		part.Columns = append(part.Columns, model.Column{Lower: -model.Inf, Upper: model.Inf, Integer: column.Integer})
		if column.Lower > -model.Inf || column.Upper < model.Inf {
			add([]model.Term{{Col: j, Coef: 1}}, column.Lower, column.Upper)
		}
	}
	for i := range m.Rows {
		add(m.Rows[i].Terms, m.Rows[i].Lower, m.Rows[i].Upper)
	}
	return part
}
