package mip

import (
	"math"
	"slices"

	"infeas/core/internal/factorable"
	"infeas/core/internal/interval"
	"infeas/core/internal/numeric"
	"infeas/core/lp"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
)

// localCut is what makes a cut local: it is in force only while its literals hold.
type localCut struct {
	when  []domain.Literal
	limit float64
}

// switchLocalCuts frees the local cuts whose literals do not hold, and puts the
// others in force. At the root all are free, so that no global cut derives from one.
func (s *search) switchLocalCuts() {
	for cut := range s.cuts {
		local := s.cuts[cut].local
		if local == nil {
			continue
		}
		limit, i := local.limit, len(s.linear.Rows)+cut
		if s.domain.Level() == 0 || slices.ContainsFunc(local.when, func(l domain.Literal) bool { return !s.domain.Holds(l) }) {
			limit = model.Inf
		}
		if s.rows[i].Upper != limit {
			s.rows[i].Upper = limit
			s.lp.SetRowBounds(i, -model.Inf, limit)
		}
	}
}

// conditionOf returns the literals under which row i holds.
func (s *search) conditionOf(i int) []domain.Literal {
	if cut := i - len(s.linear.Rows); cut >= 0 && s.cuts[cut].local != nil {
		return s.cuts[cut].local.when
	}
	return domain.Condition(s.rows[i].When)
}

// addEstimator adds a cut, multiplied by scale. At the root the bounds that it
// rests on are part of its support; elsewhere they are its condition.
func (s *search) addEstimator(cut factorable.Cut, scale float64) {
	row := model.Row{Terms: cut.Terms, Lower: -model.Inf, Upper: scale * cut.Limit}
	for k := range row.Terms {
		row.Terms[k].Coef *= scale
	}
	var vars []domain.Var
	var when []domain.Literal
	for _, k := range cut.Bounds {
		if literal, matters := s.domain.Standing(k.Index, k.Side); matters && s.domain.Level() == 0 {
			vars = append(vars, literal.Var)
		} else if matters {
			when = append(when, literal)
		}
	}
	s.addCut(row, s.domain.Justify(vars, s.domain.Support(cut.Premises...)))
	if when != nil {
		s.cuts[len(s.cuts)-1].local = &localCut{when, row.Upper}
	}
}

func (s *search) isInteger(j int) bool { return s.linear.Columns[j].Integer }

// weightOf returns the factor by which an error in a definition is measured, and its cuts are scaled.
func weightOf(d *factorable.Definition) float64 {
	const heaviest = 1e4
	return min(max(d.Weight, 1), heaviest)
}

// violation returns by how much the point misses a definition, and on which side.
// It is 0 if that is too little, or on a side that does not matter.
func (s *search) violation(d *factorable.Definition) (amount float64, side model.Side) {
	value, w := d.At(s.x), s.x[d.Col]
	if math.IsNaN(value) {
		if side = model.Upper; d.Enforced[model.Lower] {
			side = model.Lower
		}
		return 1 + math.Abs(w), side
	}
	if amount = math.Abs(w - value); w > value {
		side = model.Upper
	}
	if !d.Enforced[side] || amount*weightOf(d) <= numeric.SpatialLeastError || amount <= numeric.CancelShare*math.Abs(w) {
		return 0, side
	}
	return amount, side
}

// addEstimators adds the estimators that cut off the point by a fair share of its violation, and reports whether there were any.
func (s *search) addEstimators() bool {
	const fairShare = 0.01
	before := len(s.rows)
	for d := range s.definitions {
		amount, side := s.violation(d)
		if amount == 0 {
			continue
		}
		cut, ok := d.Estimate(side, s.x, s.box, s.isInteger)
		if excess := cut.Excess(s.x); ok && excess*weightOf(d) > numeric.SpatialLeastError && excess > fairShare*min(amount, 1) {
			s.addEstimator(cut, weightOf(d))
		}
	}
	for _, cut := range s.lifting.ConeTangents(s.x) {
		if cut.Excess(s.x) > numeric.SpatialLeastError {
			s.addEstimator(cut, 1)
		}
	}
	s.outsideWork += relationWork * int64(len(s.lifting.Definitions))
	return len(s.rows) > before
}

// addConvexTangents adds the tangents at a point of the lifted model, on the sides that are convex.
func (s *search) addConvexTangents(x []float64) {
	for d := range s.definitions {
		for side, enforced := range d.Enforced {
			if !enforced || !d.Convex(model.Side(side), s.box) {
				continue
			}
			if cut, ok := d.Estimate(model.Side(side), x, s.box, s.isInteger); ok && len(cut.Terms) > 1 {
				s.addEstimator(cut, weightOf(d))
			}
		}
	}
}

// addOuterTangents adds tangents at the ends of each range, or at the given distance from 0 where that is nearer.
func (s *search) addOuterTangents(radius float64) {
	x := make([]float64, len(s.x))
	for _, far := range [...]float64{-radius, radius} {
		for j := range x {
			reach := s.box(j)
			x[j] = reach.Clamp(reach.Clamp(0) + far)
		}
		s.addConvexTangents(x)
	}
}

// relaxWithEstimators is relax with one round of estimators, without which a narrower box would seem to gain nothing.
func (s *search) relaxWithEstimators(iterations int) state {
	found := s.relax(iterations)
	if found == solved && s.lifting != nil && s.addEstimators() {
		return s.relax(iterations)
	}
	return found
}

// tightenByOptimisation minimises and maximises each argument of a nonconvex
// definition over the relaxation (OBBT). The duals give a row that implies the
// new bound, so that has a reason like any other. It reports whether a range shrank much.
func (s *search) tightenByOptimisation() (shrank bool) {
	solver, budget := s.lp.Clone(), s.work()+max(s.work()/2, 100*s.allowance())
	solver.ClearCosts()
	solver.SetCutoff(model.Inf)
	solver.SetIterationLimit(0)
	if s.cutoff < model.Inf {
		solver.AddRow(s.objective, -model.Inf, s.cutoff-s.linear.Offset)
	}
	for pending := s.nonconvexBounds(); len(pending) > 0 && s.work() < budget && !s.over(); {
		k, before := pending[0], solver.Work()
		old := s.box(k.Index)
		solver.SetCost(k.Index, numeric.Direction(k.Side))
		solver.SetWorkLimit(budget - s.work())
		status := solver.Solve(s.ctx)
		if s.outsideWork, pending = s.outsideWork+solver.Work()-before, pending[1:]; status == lp.Optimal {
			// A bound that this point rests on cannot be tightened.
			pending = slices.DeleteFunc(pending, func(k model.Member) bool {
				return math.Abs(solver.Value(k.Index)-boundOf(s.box(k.Index), k.Side)) <= s.strictTolerance()
			})
			if !s.domain.Apply(s.dualRow(solver.Duals())) {
				s.close(s.tree.root, s.domain.Analyse())
			}
		}
		reach := s.box(k.Index)
		shrank = shrank || reach.Width() < 0.8*old.Width()
		solver.SetCost(k.Index, 0)
		solver.SetColumnBounds(k.Index, reach.Low, reach.High)
	}
	return shrank
}

func boundOf(reach interval.Interval, side model.Side) float64 {
	return [...]float64{reach.Low, reach.High}[side]
}

// nonconvexBounds lists both sides of each column on whose range an estimator depends.
func (s *search) nonconvexBounds() []model.Member {
	var bounds []model.Member
	for d := range s.definitions {
		if (!d.Enforced[model.Lower] || d.Convex(model.Lower, s.box)) && (!d.Enforced[model.Upper] || d.Convex(model.Upper, s.box)) {
			continue
		}
		for _, j := range d.Args {
			if !s.domain.Fixed(j) && (!s.isInteger(j) || !s.isBinary(j)) {
				bounds = append(bounds, model.ColumnMember(j, model.Lower), model.ColumnMember(j, model.Upper))
			}
		}
	}
	slices.SortFunc(bounds, model.Member.Compare)
	return slices.Compact(bounds)
}

// dualRow sums the rows with their duals. One dual more than there are rows belongs to the cutoff.
func (s *search) dualRow(y []float64) *domain.Row {
	onCutoff := 0.0
	if len(y) > len(s.rows) {
		y, onCutoff = y[:len(s.rows)], -y[len(s.rows)]
	}
	withCutoff := onCutoff > numeric.FineFeasibility
	for i := 0; withCutoff && i < len(y); i++ {
		y[i] /= onCutoff
	}
	return s.combine(y, withCutoff)
}

// tightenRoot alternates estimators and bound tightening for as long as ranges shrink.
func (s *search) tightenRoot() {
	const rounds, passes = 8, 5
	for round, shrank := 0, s.lifting != nil; shrank && round < rounds && !s.over(); round++ {
		found := s.relax(0)
		for pass := 0; pass < passes && found == solved && s.addEstimators(); pass++ {
			found = s.relax(0)
		}
		if found == refuted {
			s.close(s.tree.root, s.conflict)
		}
		shrank = (found == solved || found == unboundedLP) && s.tightenByOptimisation()
	}
	s.rootRanges = nil
	s.restartLocally()
}
