package format

import (
	"slices"

	"infeas/core/model"
)

// rankedObjective is one of several, as Gurobi and CPLEX write them.
type rankedObjective struct {
	name             string
	priority, weight float64
	expression
}

func (o *rankedObjective) isEmpty() bool {
	return o.weight == 0 || len(o.quad) == 0 && !slices.ContainsFunc(o.terms, func(t model.Term) bool { return t.Coef != 0 })
}

// blendObjectives makes the model's objective the weighted sum of those of the highest
// priority. An empty objective ranks no point above another, so it is passed over.
func (b *builder) blendObjectives(objectives []rankedObjective) {
	top := -model.Inf
	for k := range objectives {
		if o := &objectives[k]; !o.isEmpty() {
			top = max(top, o.priority)
		}
	}
	for k := range objectives {
		switch o := &objectives[k]; {
		case o.priority == top, top == -model.Inf && k == 0:
			b.addObjective(o)
		case !o.isEmpty():
			b.warnings.add(0, "the objective %s is left out: only those of the highest priority, %v, are optimised", quote(o.name), top)
		}
	}
}

func (b *builder) addObjective(o *rankedObjective) {
	m := b.model
	if m.ObjectiveName == "" {
		m.ObjectiveName = o.name
	}
	weighted := func(coef float64) float64 {
		if coef = withSign(1, o.weight*coef); !isCoefficient(coef) {
			b.unusable.add(badNumber{line: 1, role: "a weighted cost", name: o.name, found: "too large"})
			return 0
		}
		return coef
	}
	for _, t := range o.terms {
		m.Columns[t.Col].Cost = decimalSum(m.Columns[t.Col].Cost, weighted(t.Coef))
	}
	for _, q := range o.quad {
		m.Quad = append(m.Quad, product(q.I, q.J, weighted(q.Coef)))
	}
	m.Offset = decimalSum(m.Offset, weighted(o.constant))
}

// piecewiseCost is how Gurobi names a column's piecewise-linear cost in an LP objective.
func piecewiseCost(column string) string { return "__pwl(" + column + ")" }

// piecewiseObjective returns the constraint that makes a new column, of cost 1, a function of the named one.
func (b *builder) piecewiseObjective(line int, column string, points []string) (model.Row, *Error) {
	j, _ := b.column(piecewiseCost(column))
	name := "cost_of(" + column + ")"
	b.model.Columns[j] = model.Column{Name: name, Lower: -model.Inf, Upper: model.Inf, Cost: 1}
	return b.functionRow(&call{line: line, name: name, function: "PWL", result: j, operands: append([]string{column}, points...)})
}
