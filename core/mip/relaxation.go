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
	*shared
	// beforeDroppingSurrogate is called when the surrogate proves unbounded.
	beforeDroppingSurrogate func()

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
	// sum holds the terms that combine last added up, and limitSize is the size of those in its limit.
	sum       *sparse.Vector
	limitSize float64
}

type savedBasis struct {
	basis     lp.Basis
	numbering int
}

func newRelaxation(s *shared) *relaxation {
	r := &relaxation{shared: s, rows: slices.Clone(s.linear.Rows)}
	if i := r.surrogateRow(); i >= 0 {
		r.rows[i] = model.Row{Lower: -model.Inf, Upper: model.Inf} // the cutoff stands for it
	}
	r.lp = lp.New(&model.Model{Rows: r.rows, Columns: r.linear.Columns})
	r.lp.SetTolerance(r.strictTolerance() / 10)
	r.x, r.sum = make([]float64, len(r.linear.Columns)), sparse.New(len(r.linear.Columns))
	r.passAllBounds()
	s.simplexWork = r.lp.Work
	return r
}

func (r *relaxation) passAllBounds() {
	for j := range r.x {
		r.passBounds(j)
	}
}

// passBounds gives the simplex the column's bounds and the rows that it
// switches. Bounds derived for an ordinary continuous column follow from the
// rows and would only add degeneracy, so they are passed only if they fix it.
func (r *relaxation) passBounds(j int) {
	lower, upper := r.domain.Lower(j), r.domain.Upper(j)
	if column := &r.linear.Columns[j]; !r.integral[j] && !r.inDisjunction[j] && !r.nonlinear[j] && !r.domain.Probed(j) && lower < upper {
		lower, upper = column.Lower, column.Upper
	}
	r.lp.SetColumnBounds(j, min(lower, upper), upper)
	for _, i := range r.switchedBy[j] {
		if row := &r.rows[i]; lower == row.When.Value && upper == lower {
			r.lp.SetRowBounds(i, row.Lower, row.Upper)
		} else {
			r.lp.SetRowBounds(i, -model.Inf, model.Inf)
		}
	}
}

// solve solves the relaxation under the present bounds, in at most the given iterations (0: any number).
func (r *relaxation) solve(iterations int) state {
	for _, j := range r.domain.TakeChanged() {
		r.passBounds(j)
	}
	r.switchLocalCuts()
	r.lp.SetCutoff(r.cutoff - r.linear.Offset)
	r.lp.SetIterationLimit(iterations)
	r.lp.SetWorkLimit(r.workLeft())
	status := r.lp.Solve(r.ctx)
	if status == lp.Failed && iterations == 0 {
		r.lp.SetBasis(lp.New(r.linear).Basis())
		status = r.lp.Solve(r.ctx)
	}
	r.value = r.lp.Objective() + r.linear.Offset
	switch {
	case status == lp.Infeasible:
		r.value = max(r.value, r.cutoff)
		return r.refute(r.combine(r.lp.Ray(), false))
	case status == lp.Cutoff || (status == lp.Optimal && r.value > r.cutoff):
		return r.refute(r.combine(r.lp.Duals(), true))
	case status == lp.Optimal:
		r.readPoint()
		return solved
	case (status == lp.Unbounded || status == lp.Failed) && r.anyPoint && r.cutoff < model.Inf:
		r.beforeDroppingSurrogate()
		r.dropSurrogate()
		return r.solve(iterations)
	case status == lp.Unbounded:
		return unboundedLP
	default:
		return unsolved
	}
}

// provenValue returns the optimum of a solved relaxation as a bound. In a lifted
// model, whose ranges can be vast, that is no more than the duals prove.
func (r *relaxation) provenValue() float64 {
	if r.lifting != nil && !r.anyPoint {
		if proven := r.dualBound(r.combine(r.lp.Duals(), true)); proven < r.value-r.gapAt(r.value)/2 {
			return proven
		}
	}
	return r.value
}

// dualBound returns the bound on the objective that the latest result of combine gives. An
// optimum needs less rigour than a refutation: there is less padding, and a
// column without a bound need cancel only to the simplex's tolerance.
func (r *relaxation) dualBound(sum *domain.Row) float64 {
	least := numeric.Extreme{Sum: numeric.PaddingShare*r.limitSize - sum.Limit, Size: r.limitSize}
	for _, t := range sum.Terms {
		if low := r.domain.Low(t.Var); low > -model.Inf || t.Weight > numeric.SimplexFeasibility*r.sum.Size(t.Var.Col()) {
			least.Add(t.Weight * low)
		}
	}
	if r.outsideWork += int64(len(sum.Terms)); least.Infinite > 0 {
		return -model.Inf
	}
	return least.Sum - numeric.NoiseShare*least.Size
}

func (r *relaxation) readPoint() {
	for j := range r.x {
		r.x[j] = r.lp.Value(j)
	}
	for _, j := range r.integers {
		r.x[j] = min(max(r.x[j], r.domain.Lower(j)), r.domain.Upper(j))
	}
}

// refute has propagation confirm the simplex's proof, and finds out which decisions
// it needs. The simplex alone is no proof: its tolerances hide small terms on large columns.
// A cutoff that only dualBound confirms blames all decisions.
func (r *relaxation) refute(proof *domain.Row) state {
	if !r.domain.Apply(proof) {
		r.conflict = r.domain.Analyse()
		return refuted
	}
	if !proof.Objective {
		return unsolved
	}
	if r.value = r.dualBound(proof); r.anyPoint || r.value <= r.cutoff {
		return unconfirmed
	}
	r.conflict = r.domain.BlameAll(r.domain.Level())
	return refuted
}

// combine sums the rows with the multipliers y, and with the objective if asked:
// (c − Aᵀy)x ≤ cutoff − yᵀb. The result is valid for any y. A column that
// lacks the bound it would need is held to the standard of a ray: it must cancel but for rounding.
func (r *relaxation) combine(y []float64, objective bool) *domain.Row {
	proof := &domain.Row{Objective: objective, Tolerance: numeric.FineFeasibility}
	r.sum.Clear()
	if objective {
		r.sum.AddTerms(r.objective, 1)
		proof.Limit, proof.Support = -r.linear.Offset, slices.Clone(r.objectiveSupport)
	}
	r.limitSize = 0
	for i, multiplier := range y {
		if math.Abs(multiplier) < numeric.TreeLeastMultiplier {
			continue
		}
		row, side := &r.rows[i], numeric.SideOf(multiplier)
		bound, upper := r.lp.RowBounds(i)
		if side == model.Upper {
			bound = upper
		}
		if math.IsInf(bound, 0) {
			continue
		}
		r.sum.AddTerms(row.Terms, -multiplier)
		proof.Limit, r.limitSize = proof.Limit-multiplier*bound, r.limitSize+math.Abs(multiplier*bound)
		proof.When = append(proof.When, r.conditionOf(i)...)
		if r.explain {
			proof.Support = r.withSide(proof.Support, i, side)
		}
		r.outsideWork += int64(len(row.Terms))
	}
	proof.Limit += numeric.PaddingShare * r.limitSize
	proof.Terms = make([]domain.Term, 0, r.sum.Touched())
	for j, coef := range r.sum.All() {
		if t := domain.TermOf(j, coef); r.domain.Low(t.Var) > -model.Inf || t.Weight > numeric.RayNoiseShare*r.sum.Size(j) {
			proof.Terms = append(proof.Terms, t)
		}
	}
	return proof
}

// withSide appends the support of a side of a row or cut.
func (r *relaxation) withSide(support domain.Support, i int, side model.Side) domain.Support {
	if cut := i - len(r.linear.Rows); cut >= 0 {
		return append(support, r.cuts[cut].support...)
	}
	return support.With(model.RowMember(i, side))
}

// tighten narrows the bounds by reduced costs. It returns false, with a conflict, if nothing is left.
func (r *relaxation) tighten() bool {
	if r.cutoff == model.Inf {
		return true
	}
	// Unless the search branches on continuous columns, their bounds are not worth the propagation.
	integersOnly := r.isLinear() && len(r.indicatorRows)+len(r.semicontinuous)+len(r.linear.Sets) == 0
	moves := func(j int) bool {
		return math.Abs(r.lp.ReducedCost(j))*(r.domain.Upper(j)-r.domain.Lower(j)) > r.cutoff-r.value
	}
	if integersOnly && !slices.ContainsFunc(r.integers, moves) {
		return true
	}
	proof := r.combine(r.lp.Duals(), true)
	if proof.IntegersOnly = integersOnly; !r.domain.Apply(proof) {
		r.conflict = r.domain.Analyse()
		return false
	}
	return true
}

// boundsCutOffPoint reports whether bounds found since the last solve call for another.
func (r *relaxation) boundsCutOffPoint() bool {
	excluded := false
	for _, j := range r.domain.TakeChanged() {
		r.passBounds(j)
		lower, upper := r.lp.ColumnBounds(j)
		excluded = excluded || r.x[j] < lower-r.strictTolerance() || r.x[j] > upper+r.strictTolerance() ||
			(len(r.switchedBy[j]) > 0 && lower == upper)
	}
	return excluded
}

func (r *relaxation) saveBasis() *savedBasis { return &savedBasis{r.lp.Basis(), r.numbering} }

func (r *relaxation) restoreBasis(saved *savedBasis) {
	if saved != nil && saved.numbering == r.numbering {
		r.lp.SetBasis(saved.basis)
	}
}

// dropSurrogate goes on without an objective, since the surrogate can be improved without end.
func (r *relaxation) dropSurrogate() {
	if i := r.surrogateRow(); i >= 0 {
		r.addCut(r.linear.Rows[i], r.objectiveSupport).permanent = true
	}
	r.objective, r.cutoff, r.step = nil, model.Inf, 0
	r.lp.ClearCosts()
}

// dualRow sums the rows with their duals. One dual more than there are rows belongs to the cutoff.
func (r *relaxation) dualRow(y []float64) *domain.Row {
	onCutoff := 0.0
	if len(y) > len(r.rows) {
		y, onCutoff = y[:len(r.rows)], -y[len(r.rows)]
	}
	withCutoff := onCutoff > numeric.FineFeasibility
	for i := 0; withCutoff && i < len(y); i++ {
		y[i] /= onCutoff
	}
	return r.combine(y, withCutoff)
}
