// Package factorable rewrites a model as linear rows over its columns and some
// auxiliary ones, each defined by one operation: w = x·y, w = x/y or w = f(x)
// (McCormick, 1976). Each definition can narrow intervals and give linear
// estimators on a box, and both say which bounds they rest on. That is all that
// spatial branch and bound needs.
package factorable

import (
	"math"
	"slices"

	"infeas/core/internal/interval"
	"infeas/core/internal/shape"
	"infeas/core/model"
	"infeas/internal/lists"
)

// Lifting is a model in that form.
type Lifting struct {
	// Model is linear. The original's rows and columns come first, in their places,
	// and all that is discrete is kept. The later rows and bounds demand nothing.
	Model *model.Model
	// Definitions has one for each later column, in order. Each uses only earlier columns.
	Definitions []Definition
	cones       []cone
}

// lifter builds a lifting. Equal operations get one column.
type lifter struct {
	*Lifting
	// premise is a side of the row being lifted, and empty for the objective.
	premise []model.Member
	// ranges encloses each column under the model's bounds.
	ranges   []interval.Interval
	lifted   map[*model.Expr]polynomial
	summed   map[*model.Expr]bool
	columnOf map[operation]int
}

// Lift returns the lifting of a minimisation that has no general constraints.
func Lift(m *model.Model) *Lifting {
	l := &lifter{
		Lifting: &Lifting{Model: m.Clone()},
		lifted:  map[*model.Expr]polynomial{}, summed: map[*model.Expr]bool{}, columnOf: map[operation]int{},
	}
	l.ranges = lists.Of(len(m.Columns), interval.Bounds(m))
	for i := range m.Rows {
		if row := &m.Rows[i]; len(row.Quad) > 0 || row.Expr != nil {
			l.liftRow(i, *row)
		}
	}
	l.premise, l.Model.Quad, l.Model.Expr = nil, nil, nil
	objective := l.linearise(l.polynomialOf(&model.Row{Quad: m.Quad, Expr: m.Expr}), [2]bool{model.Upper: true})
	if !moderate(objective) {
		objective = shape.Single(l.define(Definition{kind: unrelated}))
	}
	for _, t := range objective.Terms {
		l.Model.Columns[t.Col].Cost += t.Coef
	}
	l.Model.Offset += objective.Constant
	l.markEnforced()
	return l.Lifting
}

func (l *lifter) liftRow(i int, row model.Row) {
	sides := [2]bool{row.Lower > -model.Inf, row.Upper < model.Inf}
	l.premise = nil
	if side := slices.Index(sides[:], true); side >= 0 {
		l.premise = []model.Member{model.RowMember(i, model.Side(side))}
	}
	lifted := model.Row{Name: row.Name, Lower: -model.Inf, Upper: model.Inf, When: row.When}
	if l.premise != nil {
		p := l.polynomialOf(&row)
		if row.When == nil {
			l.addCones(p, row.Lower, row.Upper, i)
		}
		if level := l.linearise(p, sides); moderate(level) {
			lifted.Terms, lifted.Lower, lifted.Upper = level.Terms, row.Lower-level.Constant, row.Upper-level.Constant
		}
	}
	l.Model.Rows[i] = lifted
}

// largestLifted is the size from which a number is of no use to the simplex method.
const largestLifted = 1e19

// moderate reports whether a function can be a row. One that cannot is left out, which only relaxes the model.
func moderate(a shape.Affine) bool {
	return math.Abs(a.Constant) < largestLifted && !slices.ContainsFunc(a.Terms, func(t model.Term) bool { return !(math.Abs(t.Coef) < largestLifted) })
}

// define adds a column for a definition.
func (l *lifter) define(d Definition) int {
	d.Col = len(l.Model.Columns)
	if !d.total() {
		d.Premise = l.premise
	}
	reach := d.Image(func(j int) interval.Interval { return l.ranges[j] })
	if reach.IsEmpty() {
		reach = interval.Entire
	}
	l.Model.Columns = append(l.Model.Columns, model.Column{Lower: -model.Inf, Upper: model.Inf})
	l.Definitions, l.ranges = append(l.Definitions, d), append(l.ranges, reach)
	return d.Col
}

// operation identifies a definition.
type operation struct {
	kind     kind
	function interval.Function
	x, y     int
	sum      string
}

// apply returns the column of an operation on one or two columns.
func (l *lifter) apply(k kind, f interval.Function, args ...int) int {
	key := operation{kind: k, function: f, x: args[0], y: args[len(args)-1]}
	if _, ok := l.columnOf[key]; !ok {
		l.columnOf[key] = l.define(Definition{kind: k, function: f, Args: args})
	}
	return l.columnOf[key]
}

// Extend returns the point of the lifted model that belongs to a point of the
// original. An auxiliary column is NaN where its operation is undefined.
func (l *Lifting) Extend(x []float64) []float64 {
	lifted := make([]float64, len(l.Model.Columns))
	copy(lifted, x)
	for k := range l.Definitions {
		d := &l.Definitions[k]
		lifted[d.Col] = d.At(lifted)
	}
	return lifted
}

// markEnforced finds which sides of each definition can matter: w ≥ f(x) does if
// a row or the objective gains from a smaller w. For a convex model all those sides are convex.
func (l *lifter) markEnforced() {
	m := l.Model
	enforced, weights := make([][2]bool, len(m.Columns)), make([]float64, len(m.Columns))
	pass := func(j int, sides [2]bool, direction, weight float64) {
		enforced[j][model.Lower] = enforced[j][model.Lower] || sides[model.Lower] && direction >= 0 || sides[model.Upper] && direction <= 0
		enforced[j][model.Upper] = enforced[j][model.Upper] || sides[model.Upper] && direction >= 0 || sides[model.Lower] && direction <= 0
		weights[j] = max(weights[j], weight)
	}
	for j, c := range m.Columns {
		if c.Cost != 0 {
			pass(j, [2]bool{model.Lower: true}, c.Cost, math.Abs(c.Cost))
		}
	}
	for i := range m.Rows {
		if row := &m.Rows[i]; row.Name != definingRow {
			for _, t := range row.Terms {
				pass(t.Col, [2]bool{row.Upper < model.Inf, row.Lower > -model.Inf}, t.Coef, math.Abs(t.Coef))
			}
		}
	}
	for k := len(l.Definitions) - 1; k >= 0; k-- {
		d := &l.Definitions[k]
		d.Enforced, d.Weight = enforced[d.Col], weights[d.Col]
		for place, j := range d.Args {
			pass(j, d.Enforced, d.direction(place, l.ranges), d.Weight*d.sensitivity(place))
			if d.kind == univariate {
				domain := d.function.Domain()
				pass(j, [2]bool{l.ranges[j].High > domain.High, l.ranges[j].Low < domain.Low}, 1, 0)
			}
		}
	}
}
