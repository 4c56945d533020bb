package lp

import (
	"slices"

	"infeas/core/lp/internal/simplex"
	"infeas/core/model"
)

// NumRows counts the rows.
func (s *Solver) NumRows() int { return len(s.rows) }

// NumColumns counts the columns.
func (s *Solver) NumColumns() int { return len(s.columns) }

// RowBounds returns the bounds of row i.
func (s *Solver) RowBounds(i int) (lower, upper float64) { return s.rows[i].lower, s.rows[i].upper }

// ColumnBounds returns the bounds of column j.
func (s *Solver) ColumnBounds(j int) (lower, upper float64) {
	return s.columns[j].lower, s.columns[j].upper
}

// Cost returns the cost of column j.
func (s *Solver) Cost(j int) float64 { return s.columns[j].cost }

// SetRowBounds changes the bounds of row i. They may cross.
func (s *Solver) SetRowBounds(i int, lower, upper float64) { s.setBounds(s.index(i), lower, upper) }

// SetColumnBounds changes the bounds of column j. They may cross.
func (s *Solver) SetColumnBounds(j int, lower, upper float64) { s.setBounds(j, lower, upper) }

// SetRowElastic says how row i may pass its bounds.
func (s *Solver) SetRowElastic(i int, elastic Elastic) { s.setElastic(s.index(i), elastic) }

// SetColumnElastic says how column j may pass its bounds.
func (s *Solver) SetColumnElastic(j int, elastic Elastic) { s.setElastic(j, elastic) }

// SetCost changes the cost of column j.
func (s *Solver) SetCost(j int, cost float64) {
	if v := &s.columns[j]; v.cost != cost {
		v.cost = cost
		s.changed(j, v.isEmpty())
	}
}

// ClearCosts sets the cost of every column to zero. Elastic costs stay.
func (s *Solver) ClearCosts() {
	for j := range s.columns {
		s.SetCost(j, 0)
	}
}

func (s *Solver) setBounds(k int, lower, upper float64) {
	if v := s.variable(k); v.lower != lower || v.upper != upper {
		wasEmpty := v.isEmpty()
		v.lower, v.upper = lower, upper
		s.changed(k, wasEmpty)
	}
}

func (s *Solver) setElastic(k int, elastic Elastic) {
	if v := s.variable(k); v.elastic != elastic {
		wasEmpty := v.isEmpty()
		v.elastic = elastic
		s.changed(k, wasEmpty)
	}
}

// changed passes an edit of variable k on to the engine.
func (s *Solver) changed(k int, wasEmpty bool) {
	v := s.variable(k)
	if wasEmpty {
		s.empty--
	}
	if v.isEmpty() {
		s.empty++
	}
	if s.hasRay = false; s.loaded {
		shape, cost := v.scaled()
		s.engine.Change(k, shape, cost)
	}
}

// AddRow adds lower ≤ terms ≤ upper, basic, and returns its index. The terms
// must name each column at most once.
func (s *Solver) AddRow(terms []model.Term, lower, upper float64) int {
	s.unload()
	v := s.newVariable(lower, upper, 0, simplex.Basic)
	v.unit = s.rowUnit(terms)
	for _, t := range terms {
		v.value += t.Coef * s.columns[t.Col].value
	}
	s.terms, s.rows = append(s.terms, slices.Clone(terms)), append(s.rows, v)
	return len(s.rows) - 1
}

// RemoveRows removes each row for which drop is true; later rows move up. The
// basis survives best when the rows removed are basic. drop may read the last solution.
func (s *Solver) RemoveRows(drop func(i int) bool) {
	var kept []int
	for i := range s.rows {
		if !drop(i) {
			kept = append(kept, i)
		} else if s.rows[i].isEmpty() {
			s.empty--
		}
	}
	if len(kept) == len(s.rows) {
		return
	}
	s.unload()
	for to, from := range kept {
		s.terms[to], s.rows[to] = s.terms[from], s.rows[from]
	}
	s.terms, s.rows = s.terms[:len(kept)], s.rows[:len(kept)]
}

// AddColumn adds a nonbasic column and returns its index. In entries, Col names a row.
func (s *Solver) AddColumn(lower, upper, cost float64, entries []model.Term) int {
	s.unload()
	j := len(s.columns)
	v := s.newVariable(lower, upper, cost, nearerZero(lower, upper))
	v.unit = s.columnUnit(entries)
	for _, e := range entries {
		s.terms[e.Col] = append(slices.Clip(s.terms[e.Col]), model.Term{Col: j, Coef: e.Coef})
	}
	s.columns = append(s.columns, v)
	return j
}
