package format

import (
	"cmp"
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
)

// nlLayout puts a model in the order that a .nl file demands.
type nlLayout struct {
	header nlHeader
	// rows and columns list the model's in the file's order; placeOf inverts columns.
	rows, columns, placeOf []int
	// bodies holds the nonlinear part of each of the model's rows, or nil.
	bodies    []*model.Expr
	objective *model.Expr
}

// The runs of columns, in the file's order.
const (
	runBoth = iota
	runRows
	runObjective
	runLinear
)

func layOutNL(m *model.Model) *nlLayout {
	l := &nlLayout{objective: nonlinearPart(m.Quad, m.Expr), header: nlHeader{columns: len(m.Columns), rows: len(m.Rows), objectives: 1, flags: 1}}
	runs := slices.Repeat([]int{runLinear}, len(m.Columns))
	l.bodies = lists.Map(m.Rows, func(row model.Row) *model.Expr { return nonlinearPart(row.Quad, row.Expr) })
	for i := range m.Rows {
		row := &m.Rows[i]
		for _, j := range l.bodies[i].Columns() {
			runs[j] = runRows
		}
		if row.Lower == row.Upper {
			l.header.equations++
		} else if row.Upper-row.Lower < model.Inf {
			l.header.ranges++
		}
	}
	for _, j := range l.objective.Columns() {
		runs[j]-- // from runRows to runBoth, or from runLinear to runObjective
		l.header.nonlinearObjectives = 1
	}
	nonlinear, linear := lists.Partition(lists.Places(len(m.Rows)), func(i int) bool { return l.bodies[i] != nil })
	l.header.nonlinearRows, l.rows = len(nonlinear), append(nonlinear, linear...)
	l.orderColumns(m, runs)
	return l
}

func nonlinearPart(quad []model.QuadTerm, e *model.Expr) *model.Expr {
	if len(quad) == 0 {
		return e
	}
	var terms []*model.Expr
	for _, q := range quad {
		term := model.Apply(model.OpProduct, model.Variable(q.I), model.Variable(q.J))
		if q.I == q.J {
			term = power(model.Variable(q.I), 2)
		}
		terms = append(terms, times(q.Coef, term))
	}
	if e != nil {
		terms = append(terms, e)
	}
	return model.Apply(model.OpSum, terms...)
}

func (l *nlLayout) orderColumns(m *model.Model, runs []int) {
	const continuous, binary, integer = 0, 1, 2
	var counts [runLinear + 1][integer + 1]int
	kinds := make([]int, len(m.Columns))
	for j := range m.Columns {
		if c := &m.Columns[j]; c.Binary() && runs[j] == runLinear {
			kinds[j] = binary
		} else if c.Integer {
			kinds[j] = integer
		}
		counts[runs[j]][kinds[j]]++
		l.columns = append(l.columns, j)
	}
	slices.SortStableFunc(l.columns, func(a, b int) int { return cmp.Or(runs[a]-runs[b], kinds[a]-kinds[b]) })
	l.placeOf = make([]int, len(l.columns))
	for place, j := range l.columns {
		l.placeOf[j] = place
	}
	h, size := &l.header, func(run int) int { return counts[run][continuous] + counts[run][integer] }
	h.endOfBoth, h.endOfRows = size(runBoth), size(runBoth)+size(runRows)
	if h.endOfObjectives = h.endOfBoth; size(runObjective) > 0 {
		h.endOfObjectives = h.endOfRows + size(runObjective)
	}
	h.integersInBoth, h.integersInRows, h.integersInObjectives = counts[runBoth][integer], counts[runRows][integer], counts[runObjective][integer]
	h.binaries, h.integers = counts[runLinear][binary], counts[runLinear][integer]
}

// entries returns the linear terms in the file's numbering and order, with a zero for each column that only body uses.
func (l *nlLayout) entries(terms []model.Term, body *model.Expr) []model.Term {
	entries := lists.Map(terms, func(t model.Term) model.Term { return model.Term{Col: l.placeOf[t.Col], Coef: t.Coef} })
	for _, j := range body.Columns() {
		entries = append(entries, model.Term{Col: l.placeOf[j]})
	}
	slices.SortStableFunc(entries, func(a, b model.Term) int { return a.Col - b.Col })
	return slices.CompactFunc(entries, func(a, b model.Term) bool { return a.Col == b.Col })
}

// shared lists the operations that are used more than once, each after those that it uses.
func (l *nlLayout) shared() []*model.Expr {
	uses := map[*model.Expr]int{}
	var order []*model.Expr
	var visit func(*model.Expr)
	visit = func(e *model.Expr) {
		if e == nil || len(e.Args()) == 0 {
			return
		}
		if uses[e]++; uses[e] == 1 {
			for _, arg := range e.Args() {
				visit(arg)
			}
			order = append(order, e)
		}
	}
	for _, body := range l.bodies {
		visit(body)
	}
	visit(l.objective)
	return slices.DeleteFunc(order, func(e *model.Expr) bool { return uses[e] == 1 })
}
