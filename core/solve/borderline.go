package solve

import (
	"context"
	"fmt"
	"math"
	"strings"

	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/core/solve/external"
	"infeas/internal/lists"
)

// Nearest returns a point that misses no member in force by more than the
// tolerance, although a was the answer that they are infeasible: they are then
// borderline. It returns nil if it finds none. For a linear model the point's
// largest violation is the least possible.
func (o *Oracle) Nearest(ctx context.Context, a Answer) []float64 {
	if a.Ray == nil && a.Relaxed != nil {
		point := o.searchWidened(ctx, min(a.Work, numeric.BorderlineWork)+numeric.BorderlineWork/10)
		if point != nil && a.Solver != "" { // a point that needs no widening shows the other program wrong
			if exact := polish(ctx, o.current.WithoutObjective(), point, numeric.SimplexFeasibility); exact != nil {
				return exact
			}
		}
		return point
	}
	forced := o.forced(a)
	if !(forced <= o.tolerance) {
		return nil
	}
	o.phase1.Allow(0)
	point := o.phase1.Nearest(ctx, forced)
	if point == nil || o.current.Polyhedral() || o.current.Feasible(point, o.tolerance) {
		return point
	}
	return o.searchWidened(ctx, 10*numeric.BorderlineWork)
}

// forced returns the violation that the refuted relaxation forces on some member at every point.
func (o *Oracle) forced(a Answer) float64 {
	if a.Ray != nil {
		return phase1.Sparse(a.Ray).Combine(o.linear).Forced()
	}
	if a.Used == nil {
		return model.Inf
	}
	gap := lists.Sum(a.Used, func(k model.Member) float64 { return numeric.Direction(k.Side) * o.current.Bound(k) })
	return gap / float64(len(a.Used))
}

// searchWidened looks for a point with every bound widened by nearly the tolerance.
func (o *Oracle) searchWidened(ctx context.Context, work int64) []float64 {
	const widthShare = 0.9 // the rest of the tolerance is for the engine
	width, wide := widthShare*o.tolerance, o.current.Clone()
	for i := range wide.Rows {
		wide.Rows[i].Lower -= width
		wide.Rows[i].Upper += width
	}
	for j := range wide.Columns {
		// The engines know a binary by its bounds, and widening whole bounds admits nothing new.
		column := &wide.Columns[j]
		if column.Threshold == 0 && !(column.Integer && column.Lower == math.Round(column.Lower) && column.Upper == math.Round(column.Upper)) {
			column.Lower, column.Upper = column.Lower-width, column.Upper+width
		}
	}
	r, _ := optimise(external.With(progress.With(ctx, nil), nil), wide.WithoutObjective(), Options{Tolerance: o.tolerance - width, MaxWork: work})
	if o.work += r.Work; o.current.Feasible(r.Point, o.tolerance) {
		return r.Point
	}
	return nil
}

// markBorderline says so if the point of a result holds only thanks to the
// tolerance: the tree has found that, or the oracle refutes the linear relaxation.
// A simplex that has just solved the model, if there is one, is used up.
func markBorderline(ctx context.Context, m *model.Model, r *Result, tolerance float64, simplex *lp.Solver) {
	if r.Point != nil && !r.Borderline && !phase1.Relaxation(m).Feasible(r.Point, numeric.NegligibleViolation) {
		o := NewOracle(m, tolerance)
		if simplex != nil {
			o.phase1.Resume(simplex)
		}
		r.Borderline = o.Ask(external.With(progress.With(ctx, nil), nil), Question{Relaxation: true}).Status == model.Infeasible
	}
	if r.Borderline {
		r.Note = strings.TrimSuffix("the "+borderlineNote(m, r.Point)+"; "+r.Note, "; ")
	}
}

func borderlineNote(m *model.Model, point []float64) string {
	return fmt.Sprintf("model is borderline: strictly it is infeasible, and this point misses a bound by %.2g, which is within the tolerance", phase1.LargestViolation(m, point))
}
