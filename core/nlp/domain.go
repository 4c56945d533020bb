package nlp

import (
	"iter"

	"infeas/core/internal/interval"
	"infeas/core/model"
	"infeas/core/nlp/internal/barrier"
	"infeas/internal/lists"
)

// DomainError is a function that has no value at a point.
type DomainError struct {
	// Row is the row that holds the function, or −1 for the objective.
	Row int
	// Term is the function with its arguments, such as log(x − 1), and Arguments are their values.
	Term      *model.Expr
	Arguments []float64
	// Everywhere says that the columns' bounds leave the term no value at any point.
	Everywhere bool
}

// DomainErrors lists the first function that has no value at x in each row that
// has a bound, and then in the objective.
func DomainErrors(m *model.Model, x []float64) []DomainError {
	var found []DomainError
	for i, e := range demandedExprs(m, x) {
		if term := e.Undefined(x); term != nil {
			arguments := lists.Map(term.Args(), func(arg *model.Expr) float64 { return arg.At(x) })
			found = append(found, DomainError{Row: i, Term: term, Arguments: arguments, Everywhere: interval.Range(term, interval.Bounds(m)).IsEmpty()})
		}
	}
	return found
}

// demandedExprs yields the expressions that must have a value at x, with their rows; the objective's is −1.
func demandedExprs(m *model.Model, x []float64) iter.Seq2[int, *model.Expr] {
	return func(yield func(int, *model.Expr) bool) {
		for i := range m.Rows {
			row := &m.Rows[i]
			if row.Expr != nil && (row.Lower > -model.Inf || row.Upper < model.Inf) && (x == nil || row.Applies(x)) && !yield(i, row.Expr) {
				return
			}
		}
		if m.Expr != nil {
			yield(-1, m.Expr)
		}
	}
}

// domainOf returns the argument of a term that is restricted, and its range. A
// divisor is taken to be positive, and the argument of a function that overflows to be moderate.
func domainOf(term *model.Expr) (*model.Expr, interval.Interval) {
	const moderate = 20
	args := term.Args()
	f, elementary := interval.FunctionOf(term)
	switch op := term.Op(); {
	case op == model.OpQuotient || op == model.OpRemainder:
		return args[1], interval.Nonnegative
	case op == model.OpPower:
		return args[0], interval.Nonnegative
	case elementary && !f.Total():
		return args[0], f.Domain()
	default:
		return args[0], interval.Interval{Low: -moderate, High: moderate}
	}
}

// intoDomain moves a start to where every function has a value, if it can. Each
// round asks the arguments of the undefined functions to lie inside their domains.
func (s *multistart) intoDomain(start []float64) []float64 {
	const rounds, margin = 8, 0.01
	demands := s.model.WithoutObjective()
	demands.Rows = nil
	for range rounds {
		before := len(demands.Rows)
		for _, e := range demandedExprs(s.model, start) {
			if term := e.Undefined(start); term != nil && len(term.Args()) > 0 {
				argument, allowed := domainOf(term)
				demands.Rows = append(demands.Rows, model.Row{Expr: argument, Lower: allowed.Low + margin, Upper: allowed.High - margin})
			}
		}
		if len(demands.Rows) == before {
			break
		}
		answer := barrier.New(demands).Solve(s.ctx, start, barrier.Options{Tolerance: margin, MaxWork: s.MaxWork - s.work})
		if s.work += answer.Work; answer.Point == nil {
			break
		}
		start = answer.Point
	}
	return start
}

// withDomainRows returns the model with a bound or a row for each linear argument
// of a function such as log or sqrt. Steps then bend at the edge of its domain
// instead of stalling there.
func withDomainRows(m *model.Model) *model.Model {
	guarded := m.Clone()
	linear := map[*model.Expr]bool{}
	var visit func(*model.Expr) bool
	visit = func(e *model.Expr) bool {
		isLinear, seen := linear[e]
		if seen || e.Op() == model.OpIf {
			return isLinear
		}
		_, rest := e.Multiple()
		isLinear = len(e.Args()) == 0 || e.Op() == model.OpSum || rest != e
		for _, arg := range e.Args() {
			isLinear = visit(arg) && isLinear
		}
		if f, ok := interval.FunctionOf(e); ok && f.Domain() != interval.Entire && linear[e.Args()[0]] {
			confine(guarded, e.Args()[0], f.Domain())
		}
		linear[e] = isLinear
		return isLinear
	}
	for _, e := range demandedExprs(m, nil) {
		visit(e)
	}
	return guarded
}

// confine keeps a linear expression within a range, unless the bounds do.
func confine(m *model.Model, e *model.Expr, allowed interval.Interval) {
	reach := interval.Range(e, interval.Bounds(m))
	switch within := reach.Meet(allowed); {
	case within == reach || within.IsEmpty():
	case e.Op() == model.OpVariable:
		m.Columns[e.Col()].Lower, m.Columns[e.Col()].Upper = within.Low, within.High
	default:
		m.Rows = append(m.Rows, model.Row{Expr: e, Lower: allowed.Low, Upper: allowed.High})
	}
}
