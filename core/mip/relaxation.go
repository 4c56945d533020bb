package mip

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/lp"
	"infeas/core/mip/internal/domain"
	"infeas/core/mip/internal/sparse"
	"infeas/core/model"
)

// state is what solving a relaxation showed.
type state uint8

const (
	solved      state = iota // x and value hold its optimum
	refuted                  // it has no point within the cutoff, and conflict says why
	unboundedLP              // it is unbounded
	unsolved                 // a limit or rounding got in the way
	unconfirmed              // the simplex's proof does not hold, and value is the bound that its duals do prove
)

// relaxation is the linear programme of the present node.
type relaxation struct {
	lp *lp.Solver
	// rows are the model's and then the cuts; cuts says more of the latter.
	rows []model.Row
	cuts []activeCut
	// numbering changes whenever rows are removed, which outdates saved bases.
	numbering int
	purgeAt   int

	x        []float64
	value    float64
	conflict domain.Conflict
	sum      *sparse.Vector
}

// activeCut is what the search knows of a cut in the relaxation.
type activeCut struct {
	support domain.Support
	// pooled is nil unless the pool keeps the cut too.
	pooled *pooledCut
	// idle counts the purges in a row that found it slack.
	idle int
	// permanent marks a row of the model that came back as a cut.
	permanent bool
	// local is nil if the cut holds everywhere.
	local *localCut
}

type savedBasis struct {
	basis     lp.Basis
	numbering int
}

func (s *search) startRelaxation() {
	s.rows = slices.Clone(s.linear.Rows)
	if i := s.surrogateRow(); i >= 0 {
		s.rows[i] = model.Row{Lower: -model.Inf, Upper: model.Inf} // the cutoff stands for it
	}
	s.lp = lp.New(&model.Model{Rows: s.rows, Columns: s.linear.Columns})
	s.lp.SetTolerance(s.strictTolerance() / 10)
	s.x, s.sum = make([]float64, len(s.linear.Columns)), sparse.New(len(s.linear.Columns))
	s.passAllBounds()
}

func (s *search) passAllBounds() {
	for j := range s.x {
		s.passBounds(j)
	}
}

// passBounds gives the simplex the column's bounds and the rows that it
// switches. Bounds derived for an ordinary continuous column follow from the
// rows and would only add degeneracy, so they are passed only if they fix it.
func (s *search) passBounds(j int) {
	lower, upper := s.domain.Lower(j), s.domain.Upper(j)
	if column := &s.linear.Columns[j]; !s.integral[j] && !s.inDisjunction[j] && !s.isNonlinear(j) && !s.domain.Probed(j) && lower < upper {
		lower, upper = column.Lower, column.Upper
	}
	s.lp.SetColumnBounds(j, min(lower, upper), upper)
	for _, i := range s.switchedBy[j] {
		if row := &s.rows[i]; lower == row.When.Value && upper == lower {
			s.lp.SetRowBounds(i, row.Lower, row.Upper)
		} else {
			s.lp.SetRowBounds(i, -model.Inf, model.Inf)
		}
	}
}

// relax solves the relaxation under the present bounds, in at most the given iterations (0: any number).
func (s *search) relax(iterations int) state {
	for _, j := range s.domain.TakeChanged() {
		s.passBounds(j)
	}
	s.switchLocalCuts()
	s.lp.SetIterationLimit(iterations)
	s.lp.SetWorkLimit(s.workLeft())
	status := s.lp.Solve(s.ctx)
	if status == lp.Failed && iterations == 0 {
		s.lp.SetBasis(lp.New(s.linear).Basis())
		status = s.lp.Solve(s.ctx)
	}
	s.value = s.lp.Objective() + s.linear.Offset
	switch {
	case status == lp.Infeasible:
		s.value = max(s.value, s.cutoff)
		return s.refute(s.combine(s.lp.Ray(), false))
	case status == lp.Cutoff || (status == lp.Optimal && s.value > s.cutoff):
		return s.refute(s.combine(s.lp.Duals(), true))
	case status == lp.Optimal:
		s.readPoint()
		return solved
	case (status == lp.Unbounded || status == lp.Failed) && s.anyPoint && s.cutoff < model.Inf:
		s.searchAboveFloor()
		s.dropSurrogate()
		return s.relax(iterations)
	case status == lp.Unbounded:
		return unboundedLP
	default:
		return unsolved
	}
}

// provenValue returns the optimum of a solved relaxation as a bound. In a lifted
// model, whose ranges can be vast, that is no more than the duals prove.
func (s *search) provenValue() float64 {
	if s.lifting != nil && !s.anyPoint {
		if proven := s.domain.Excess(s.combine(s.lp.Duals(), true)); proven < s.value-s.gapAt(s.value)/2 {
			return proven
		}
	}
	return s.value
}

func (s *search) readPoint() {
	for j := range s.x {
		s.x[j] = s.lp.Value(j)
	}
	for _, j := range s.integers {
		s.x[j] = min(max(s.x[j], s.domain.Lower(j)), s.domain.Upper(j))
	}
}

// refute has propagation confirm the simplex's proof, and finds out which decisions
// it needs. The simplex alone is no proof: its tolerances hide small terms on large columns.
func (s *search) refute(proof *domain.Row) state {
	if !s.domain.Apply(proof) {
		s.conflict = s.domain.Analyse()
		return refuted
	}
	if !proof.Objective {
		return unsolved
	}
	s.value = s.domain.Excess(proof)
	return unconfirmed
}

// combine sums the rows with the multipliers y, and with the objective if asked:
// (c − Aᵀy)x ≤ cutoff − yᵀb. The result is valid for any y.
func (s *search) combine(y []float64, objective bool) *domain.Row {
	proof := &domain.Row{Objective: objective, Tolerance: numeric.FineFeasibility}
	s.sum.Clear()
	if objective {
		s.sum.AddTerms(s.objective, 1)
		proof.Limit, proof.Support = -s.linear.Offset, slices.Clone(s.objectiveSupport)
	}
	size := 0.0
	for i, multiplier := range y {
		if math.Abs(multiplier) < numeric.TreeLeastMultiplier {
			continue
		}
		row, side := &s.rows[i], model.Lower
		bound, upper := s.lp.RowBounds(i)
		if multiplier < 0 {
			side, bound = model.Upper, upper
		}
		if math.IsInf(bound, 0) {
			continue
		}
		s.sum.AddTerms(row.Terms, -multiplier)
		proof.Limit, size = proof.Limit-multiplier*bound, size+math.Abs(multiplier*bound)
		proof.When = append(proof.When, s.conditionOf(i)...)
		if s.explain {
			proof.Support = s.withSide(proof.Support, i, side)
		}
		s.outsideWork += int64(len(row.Terms))
	}
	proof.Limit += numeric.PaddingShare * size
	proof.Terms = make([]domain.Term, 0, s.sum.Touched())
	for j, coef := range s.sum.All() {
		proof.Terms = append(proof.Terms, domain.TermOf(j, coef))
	}
	return proof
}

// withSide appends the support of a side of a row or cut.
func (s *search) withSide(support domain.Support, i int, side model.Side) domain.Support {
	if cut := i - len(s.linear.Rows); cut >= 0 {
		return append(support, s.cuts[cut].support...)
	}
	return support.With(model.RowMember(i, side))
}

// tighten narrows the bounds by reduced costs. It returns false, with a conflict, if nothing is left.
func (s *search) tighten() bool {
	if s.cutoff == model.Inf {
		return true
	}
	// Unless the search branches on continuous columns, their bounds are not worth the propagation.
	integersOnly := s.isLinear() && len(s.indicatorRows)+len(s.semicontinuous)+len(s.linear.Sets) == 0
	moves := func(j int) bool {
		return math.Abs(s.lp.ReducedCost(j))*(s.domain.Upper(j)-s.domain.Lower(j)) > s.cutoff-s.value
	}
	if integersOnly && !slices.ContainsFunc(s.integers, moves) {
		return true
	}
	proof := s.combine(s.lp.Duals(), true)
	if proof.IntegersOnly = integersOnly; !s.domain.Apply(proof) {
		s.conflict = s.domain.Analyse()
		return false
	}
	return true
}

// baseBounds returns the present bounds of the columns of base.
func (s *search) baseBounds() (lower, upper []float64) { return s.boundsOf(len(s.base.Columns)) }

// boundsOf returns the present bounds of the first columns.
func (s *search) boundsOf(columns int) (lower, upper []float64) {
	lower, upper = make([]float64, columns), make([]float64, columns)
	for j := range lower {
		lower[j], upper[j] = s.domain.Bounds(j)
	}
	return lower, upper
}

// boundsCutOffPoint reports whether bounds found since the last solve call for another.
func (s *search) boundsCutOffPoint() bool {
	excluded := false
	for _, j := range s.domain.TakeChanged() {
		s.passBounds(j)
		lower, upper := s.lp.ColumnBounds(j)
		excluded = excluded || s.x[j] < lower-s.strictTolerance() || s.x[j] > upper+s.strictTolerance() ||
			(len(s.switchedBy[j]) > 0 && lower == upper)
	}
	return excluded
}

func (s *search) saveBasis() *savedBasis { return &savedBasis{s.lp.Basis(), s.numbering} }

func (s *search) restoreBasis(saved *savedBasis) {
	if saved != nil && saved.numbering == s.numbering {
		s.lp.SetBasis(saved.basis)
	}
}

func (s *search) addCut(cut model.Row, support domain.Support) {
	s.lp.AddRow(cut.Terms, cut.Lower, cut.Upper)
	s.rows, s.cuts = append(s.rows, cut), append(s.cuts, activeCut{support: s.domain.Lemma(support)})
}

// purgeCuts removes the cuts that have been slack at more than so many purges in a row.
func (s *search) purgeCuts(patience int) {
	places, first := s.lp.Basis().Rows, len(s.linear.Rows)
	for k := range s.cuts {
		if s.cuts[k].idle++; places[first+k] != lp.Basic {
			s.cuts[k].idle = 0
		}
	}
	s.removeCuts(func(cut activeCut) bool { return cut.idle > patience })
}

func (s *search) removeCuts(remove func(activeCut) bool) {
	first := len(s.linear.Rows)
	removed, kept := make([]bool, len(s.rows)), 0
	for k, cut := range s.cuts {
		if removed[first+k] = remove(cut) && !cut.permanent; !removed[first+k] {
			s.rows[first+kept], s.cuts[kept] = s.rows[first+k], cut
			kept++
		} else if cut.pooled != nil {
			cut.pooled.active = false
		}
	}
	if kept < len(s.cuts) {
		s.lp.RemoveRows(func(i int) bool { return removed[i] })
		s.rows, s.cuts = s.rows[:first+kept], s.cuts[:kept]
		s.numbering++
	}
	s.purgeAt = 2*len(s.cuts) + len(s.linear.Rows)/4 + 50
}

// purgeIfMany keeps cuts made in the tree from swamping the model.
func (s *search) purgeIfMany() {
	if len(s.cuts) > s.purgeAt {
		s.purgeCuts(0)
	}
}
