package relax

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"infeas/core/internal/shape"
	"infeas/core/model"
	"infeas/internal/lists"
)

// Names sets the names of what [Elastic] adds to a model. An empty field takes
// the default given here. A name that is already taken gets a suffix, ~2 or above.
type Names struct {
	// Title names the model: "Feasibility problem of " and the original's name.
	Title string
	// Lower and Upper go before a row's name to name its elastic columns: "LO*" and "UP*".
	Lower, Upper string
	// BoundRow goes before a column's name to name the row that its bounds become: "MSK-".
	BoundRow string
	// Total and TotalRow name the column that holds the metric under Sum and
	// Count, and the row that defines it: "WSUMVIOLVAR" and "WSUMVIOLCON".
	Total, TotalRow string
	// Maximum names the column that holds the metric under Max: "MaximumViolation".
	Maximum string
	// Limit goes before an elastic column's name to name the row that limits
	// it, under Max and Count: "LIM*".
	Limit string
	// Switch goes before an elastic column's name to name the binary that lets
	// it move, under Count: "ON*".
	Switch string
}

func (n Names) withDefaults(m *model.Model) Names {
	return Names{
		Title:    cmp.Or(n.Title, "Feasibility problem of "+cmp.Or(m.Name, "model")),
		Lower:    cmp.Or(n.Lower, "LO*"),
		Upper:    cmp.Or(n.Upper, "UP*"),
		BoundRow: cmp.Or(n.BoundRow, "MSK-"),
		Total:    cmp.Or(n.Total, "WSUMVIOLVAR"),
		TotalRow: cmp.Or(n.TotalRow, "WSUMVIOLCON"),
		Maximum:  cmp.Or(n.Maximum, "MaximumViolation"),
		Limit:    cmp.Or(n.Limit, "LIM*"),
		Switch:   cmp.Or(n.Switch, "ON*"),
	}
}

// Elastic returns the feasibility problem of m: a model for any solver, whose
// optimum is the value of the cheapest repair. The rows and columns of m come
// first, in their order. Each bound that may move gets an elastic column, and
// a column's bounds become a row for the purpose.
//
// Under Count, a binary lets each elastic column move: through its cap if it
// has one, and otherwise through an indicator row, so there is no big M.
// [Blend] keeps the objective of m beside the metric. [Then] takes two solves,
// and this is the first. So it is with fairness and with priorities, of which only the highest has a cost.
func Elastic(m *model.Model, o Options, names Names) (*model.Model, error) {
	if err := o.Check(m); err != nil {
		return nil, err
	}
	o = o.resolved()
	p := newProblem(m, o)
	if levels := p.priorities(o); len(levels) > 1 {
		p, o.Objective = p.weighted(o.weightAt(levels[0])), Ignore
	}
	form := newElasticForm(p, p.reaches(), names)
	penalty := form.penalty(o.Metric)
	if o.Metric == Sum || o.Metric == Count {
		penalty = form.total(penalty)
	}
	if o.Objective == Blend {
		penalty = penalty.plus(objectiveOf(m))
	}
	form.aim(penalty)
	if o.Objective == Blend && m.Maximize {
		form.model = shape.Reversed(form.model)
	}
	form.makeNamesUnique()
	return form.model, nil
}

// expression is a function of columns, in the form of a model's objective.
type expression struct {
	terms  []model.Term
	quad   []model.QuadTerm
	expr   *model.Expr
	offset float64
}

// objectiveOf returns the objective of m as something to minimise.
func objectiveOf(m *model.Model) expression {
	m = shape.Minimising(m)
	return expression{shape.Objective(m).Terms, m.Quad, m.Expr, m.Offset}
}

// plus returns the sum of two expressions that share no column, and of which at most one has an expr.
func (e expression) plus(other expression) expression {
	return expression{slices.Concat(other.terms, e.terms), slices.Concat(other.quad, e.quad), cmp.Or(other.expr, e.expr), e.offset + other.offset}
}

// elasticForm is a problem written out with a column for each amount.
type elasticForm struct {
	*problem
	// model hides the problem's own, which it extends.
	model *model.Model
	names Names
	// amount holds the elastic column of each soft, or -1 if it may not move.
	amount []int
}

// newElasticForm lets each soft move by up to its reach. It sets no objective.
func newElasticForm(p *problem, reach []float64, names Names) *elasticForm {
	f := &elasticForm{
		problem: p, model: p.widened(reach).WithoutObjective(), names: names.withDefaults(p.model),
		amount: slices.Repeat([]int{-1}, len(p.softs)),
	}
	f.model.Name = f.names.Title
	last, row := model.Member{Index: -1}, 0
	for k := range p.softs {
		if s := &p.softs[k]; reach[k] > 0 {
			if s.Kind != last.Kind || s.Index != last.Index {
				row = f.rowOf(s.Member)
			}
			f.soften(k, row, reach[k])
			last = s.Member
		}
	}
	return f
}

// rowOf returns the row that is to carry the elastic columns of the member's row or column.
func (f *elasticForm) rowOf(k model.Member) int {
	if k.Kind == model.KindRow {
		return k.Index
	}
	return f.addRow(model.Row{
		Name: f.names.BoundRow + f.model.NameOf(k), Lower: -model.Inf, Upper: model.Inf,
		Terms: []model.Term{{Col: k.Index, Coef: 1}},
	})
}

// soften gives soft k an elastic column in the row.
func (f *elasticForm) soften(k, row int, reach float64) {
	s := &f.softs[k]
	prefix := [...]string{f.names.Lower, f.names.Upper}[s.Side]
	f.amount[k] = f.addColumn(model.Column{Name: prefix + f.model.Rows[row].Name, Upper: reach})
	side := model.RowMember(row, s.Side)
	f.model.SetBound(side, s.bound)
	if alone := f.model.Rows[row]; alone.Lower > alone.Upper {
		// No level lies between crossed bounds, so this side needs a row to itself.
		f.model.Drop(side)
		alone.Name, alone.Lower, alone.Upper = prefix+alone.Name, -model.Inf, model.Inf
		alone.Terms = slices.DeleteFunc(slices.Clone(alone.Terms), func(t model.Term) bool {
			return t.Col >= len(f.problem.model.Columns)
		})
		side.Index = f.addRow(alone)
		f.model.SetBound(side, s.bound)
	}
	terms := &f.model.Rows[side.Index].Terms
	*terms = append(slices.Clip(*terms), model.Term{Col: f.amount[k], Coef: -s.outward()})
}

func (f *elasticForm) addRow(row model.Row) int {
	f.model.Rows = append(f.model.Rows, row)
	return len(f.model.Rows) - 1
}

func (f *elasticForm) addColumn(column model.Column) int {
	f.model.Columns = append(f.model.Columns, column)
	return len(f.model.Columns) - 1
}

// priced returns Σ cost·v over the elastic columns. A nil cost is zero.
func (f *elasticForm) priced(cost []float64) expression {
	var sum expression
	for k, j := range f.amount {
		if j >= 0 && cost != nil && cost[k] > 0 {
			sum.terms = append(sum.terms, model.Term{Col: j, Coef: cost[k]})
		}
	}
	return sum
}

// penalty returns the metric as an expression, and adds the rows and columns that it needs.
func (f *elasticForm) penalty(metric Metric) expression {
	sum := f.priced(f.weights())
	switch metric {
	case Max:
		most := f.addColumn(model.Column{Name: f.names.Maximum, Upper: model.Inf})
		for _, t := range sum.terms {
			f.limit(nil, t, model.Term{Col: most, Coef: -1})
		}
		return expression{terms: shape.Single(most).Terms}
	case Squared:
		return expression{quad: lists.Map(sum.terms, func(t model.Term) model.QuadTerm { return model.QuadTerm{I: t.Col, J: t.Col, Coef: t.Coef} })}
	case Count:
		return expression{terms: lists.Map(sum.terms, func(t model.Term) model.Term { return model.Term{Col: f.addSwitch(t.Col), Coef: t.Coef} })}
	default:
		return sum
	}
}

// addSwitch adds a binary without which elastic column j stays at 0.
func (f *elasticForm) addSwitch(j int) int {
	on := f.addColumn(model.Column{Name: f.names.Switch + f.model.Columns[j].Name, Upper: 1, Integer: true})
	amount := model.Term{Col: j, Coef: 1}
	if reach := f.model.Columns[j].Upper; math.IsInf(reach, 1) {
		f.limit(&model.Indicator{Col: on, Value: 0}, amount)
	} else {
		f.limit(nil, amount, model.Term{Col: on, Coef: -reach})
	}
	return on
}

// limit adds the row Σ terms ≤ 0, named after the elastic column of its first term.
func (f *elasticForm) limit(when *model.Indicator, terms ...model.Term) {
	name := f.names.Limit + f.model.Columns[terms[0].Col].Name
	f.addRow(model.Row{Name: name, Lower: -model.Inf, Terms: terms, When: when})
}

// total adds a column that equals a linear expression, and returns it in its place.
func (f *elasticForm) total(sum expression) expression {
	total := f.addColumn(model.Column{Name: f.names.Total, Upper: model.Inf})
	f.addRow(model.Row{Name: f.names.TotalRow, Terms: append(sum.terms, model.Term{Col: total, Coef: -1})})
	return expression{terms: []model.Term{{Col: total, Coef: 1}}}
}

// aim makes the expression the objective.
func (f *elasticForm) aim(goal expression) {
	f.model = f.model.WithoutObjective()
	f.model.Quad, f.model.Expr, f.model.Offset = goal.quad, goal.expr, goal.offset
	for _, t := range goal.terms {
		f.model.Columns[t.Col].Cost = t.Coef
	}
}

// makeNamesUnique renames the added rows and columns whose names are taken.
func (f *elasticForm) makeNamesUnique() {
	rows, columns := nameSet{f.model.ObjectiveName: true}, nameSet{}
	for i := range f.model.Rows {
		rows.claim(&f.model.Rows[i].Name, i >= len(f.problem.model.Rows))
	}
	for j := range f.model.Columns {
		columns.claim(&f.model.Columns[j].Name, j >= len(f.problem.model.Columns))
	}
}

type nameSet map[string]bool

func (taken nameSet) claim(name *string, mayChange bool) {
	for base, n := *name, 2; mayChange && taken[*name]; n++ {
		*name = fmt.Sprintf("%s~%d", base, n)
	}
	taken[*name] = true
}
