package presolve

import (
	"context"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/mip/internal/sparse"
	"infeas/core/model"
)

// mostFill is how many coefficients a substitution may add to the model.
const mostFill = 4

// definition gives the value of a column that an equation was solved for.
type definition struct {
	col      int
	terms    []model.Term
	constant float64
}

// singletonsToBounds moves each row of one term into the bounds of its column.
// It leaves a row that the bounds contradict, or that magnifies their tolerance much.
func (p *presolver) singletonsToBounds() {
	for i := range p.Rows {
		if row := &p.Rows[i]; len(row.Terms) == 1 && row.When == nil && p.narrow(row.Terms[0], row.Lower, row.Upper) {
			*row, p.changed = freeRow, true
		}
	}
}

var freeRow = model.Row{Lower: -model.Inf, Upper: model.Inf}

// narrow states lower ≤ term ≤ upper as bounds on a continuous column, and reports whether it could.
func (p *presolver) narrow(t model.Term, lower, upper float64) bool {
	column := &p.Columns[t.Col]
	lower, upper = max(column.Lower, min(lower/t.Coef, upper/t.Coef)), min(column.Upper, max(lower/t.Coef, upper/t.Coef))
	if column.Integer || p.pinned[t.Col] || lower > upper || math.Abs(t.Coef) > 1/numeric.TreeLeastPivotShare {
		return false
	}
	column.Lower, column.Upper = lower, upper
	return true
}

// substituter solves equations for continuous columns, and puts the result in their place.
type substituter struct {
	*presolver
	// rowsOf lists the rows that have, or once had, each column.
	rowsOf [][]int
	sum    *sparse.Vector
}

// substitute removes a column by each equation where that makes the model no larger.
func (p *presolver) substitute(ctx context.Context) {
	s := substituter{p, make([][]int, len(p.Columns)), sparse.New(len(p.Columns))}
	var equations []int
	for i := range p.Rows {
		row := &p.Rows[i]
		for _, t := range row.Terms {
			s.rowsOf[t.Col] = append(s.rowsOf[t.Col], i)
		}
		if row.Lower == row.Upper && row.When == nil {
			equations = append(equations, i)
		}
	}
	slices.SortStableFunc(equations, func(a, b int) int { return len(p.Rows[a].Terms) - len(p.Rows[b].Terms) })
	// A long row, such as a total of costs, would be rewritten for each of its columns.
	work := numeric.TreeAllowancePerEntry * numeric.Entries(p.Model)
	for _, i := range equations {
		if pivot, found := s.choosePivot(&p.Rows[i]); found && work > 0 && ctx.Err() == nil {
			work -= s.eliminate(i, pivot)
		}
	}
}

// choosePivot returns the term whose substitution adds the fewest coefficients.
// The equation must go on as a row of the column's bounds, unless it implies them.
func (s *substituter) choosePivot(equation *model.Row) (best model.Term, found bool) {
	largest, least := numeric.LargestCoef(equation.Terms), mostFill+1
	activity, others := numeric.ActivityOf(equation.Terms, s.bounds), len(equation.Terms)-1
	for _, t := range equation.Terms {
		column := &s.Columns[t.Col]
		if column.Integer || s.pinned[t.Col] || column.Lower == column.Upper || math.Abs(t.Coef) < numeric.TreeLeastPivotShare*largest {
			continue
		}
		uses := len(s.rowsOf[t.Col])
		fill := (uses-1)*(others-1) - others - 1
		if lower, upper := s.ownBounds(equation, t, activity); others > 1 && uses > 1 && (lower > -model.Inf || upper < model.Inf) {
			continue
		}
		if fill < least {
			best, found, least = t, true, fill
		}
	}
	return best, found
}

// ownBounds returns the bounds of a term's column that the rest of its equation does not imply.
func (s *substituter) ownBounds(equation *model.Row, t model.Term, all numeric.Activity) (lower, upper float64) {
	column := &s.Columns[t.Col]
	least, greatest := numeric.TermRange(t.Coef, column.Lower, column.Upper)
	least, greatest = numeric.Activity{Least: all.Least.Without(least), Greatest: all.Greatest.Without(greatest)}.Range()
	a, b := (equation.Upper-least)/t.Coef, (equation.Upper-greatest)/t.Coef
	if lower = column.Lower; min(a, b) >= lower {
		lower = -model.Inf
	}
	if upper = column.Upper; max(a, b) <= upper {
		upper = model.Inf
	}
	return lower, upper
}

// eliminate solves equation i for the pivot's column, and returns its work.
func (s *substituter) eliminate(i int, pivot model.Term) (work int64) {
	equation, column := &s.Rows[i], &s.Columns[pivot.Col]
	lower, upper := s.ownBounds(equation, pivot, numeric.ActivityOf(equation.Terms, s.bounds))
	def := definition{col: pivot.Col, constant: equation.Upper / pivot.Coef}
	for _, t := range equation.Terms {
		if t.Col != pivot.Col {
			def.terms = append(def.terms, model.Term{Col: t.Col, Coef: -t.Coef / pivot.Coef})
			s.Columns[t.Col].Cost -= column.Cost * t.Coef / pivot.Coef
		}
	}
	s.Offset += column.Cost * def.constant
	*column = model.Column{} // fixed at 0 and in no row, so that it goes with the other fixed columns
	*equation = model.Row{Terms: def.terms, Lower: lower, Upper: upper}
	s.subtract(equation, def.constant, math.Abs(def.constant))
	if len(def.terms) == 1 && s.narrow(def.terms[0], equation.Lower, equation.Upper) || (lower == -model.Inf && upper == model.Inf) {
		*equation = freeRow
		for _, t := range def.terms {
			s.rowsOf[t.Col] = slices.DeleteFunc(s.rowsOf[t.Col], func(other int) bool { return other == i })
			work += int64(len(s.rowsOf[t.Col]))
		}
	}
	for _, other := range s.rowsOf[pivot.Col] {
		work += int64(len(s.Rows[other].Terms))
		s.replace(other, def)
	}
	s.definitions, s.changed = append(s.definitions, def), true
	return work
}

// replace puts the definition in the place of its column in row i.
func (s *substituter) replace(i int, def definition) {
	row := &s.Rows[i]
	s.sum.Clear()
	s.sum.AddTerms(row.Terms, 1)
	coef := s.sum.At(def.col)
	if coef == 0 {
		return
	}
	for _, t := range def.terms {
		if s.sum.At(t.Col) == 0 {
			s.rowsOf[t.Col] = append(s.rowsOf[t.Col], i)
		}
	}
	s.sum.Add(def.col, -coef)
	s.sum.AddTerms(def.terms, coef)
	row.Terms = s.sum.Terms()
	s.subtract(row, coef*def.constant, math.Abs(coef*def.constant))
}
