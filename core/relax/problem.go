package relax

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/lists"
)

// soft is a bound that may move.
type soft struct {
	model.Member
	bound float64
	// weight is finite and not negative. It takes in the scale.
	weight float64
	// reach is the furthest that the bound may move: above zero, maybe +Inf.
	reach float64
}

// outward is +1 for an upper bound and -1 for a lower one.
func (s *soft) outward() float64 { return -numeric.Direction(s.Side) }

// excess returns how far a level lies beyond the bound, or 0.
func (s *soft) excess(level float64) float64 {
	return max(0, s.outward()*(level-s.bound))
}

// problem is a model with its options resolved. Bounds that are not in softs are hard.
type problem struct {
	model *model.Model
	// softs is in the order of [model.Member.Compare]. Methods name a soft by its place here.
	softs     []soft
	tolerance float64
	// accuracy is the simplex's own tolerance, well inside the other.
	accuracy float64
	// infeasible says that the model is known to need a move, and borderline that it may be very short.
	infeasible, borderline bool
	// brief keeps a search to its fixed effort although there is a deadline.
	brief bool
	// polyhedral saves asking the model, which takes a pass over it.
	polyhedral bool
	budget     *budget
}

// outcome is what a method makes of a problem.
type outcome struct {
	// status is Optimal, Feasible (a point that is not proven best),
	// Infeasible (no repair exists), Unbounded or Undecided (no point).
	status model.Status
	// point holds the columns of the problem's model.
	point []float64
	// bound is a proven lower bound on what the method minimised.
	bound float64
	// local says that only a local search was possible.
	local bool
}

func newProblem(m *model.Model, o Options) *problem { return newProblemIn(nil, m, o) }

// newProblemIn takes over the memory of an earlier problem's softs.
func newProblemIn(room []soft, m *model.Model, o Options) *problem {
	p := &problem{model: m, tolerance: cmp.Or(o.Tolerance, model.DefaultTolerance), budget: &budget{limit: o.MaxWork}}
	p.accuracy, p.polyhedral = min(p.tolerance/10, numeric.RepairPrimal), m.Polyhedral()
	members := m.Members()
	p.softs = slices.Grow(room[:0], len(members))
	for _, k := range members {
		if !m.Relaxable(k) || isSemicontinuousZero(m, k) {
			continue
		}
		s := soft{Member: k, bound: m.Bound(k), weight: entry(o.Weights, k, 1), reach: entry(o.Caps, k, model.Inf)}
		if s.weight >= 0 && !math.IsInf(s.weight, 1) && s.reach > 0 {
			if o.Relative {
				s.weight /= math.Pow(sizeOf(s.bound), o.Metric.degree())
			}
			p.softs = append(p.softs, s)
		}
	}
	return p
}

func entry(table *model.Table, k model.Member, otherwise float64) float64 {
	if table == nil {
		return otherwise
	}
	return table.At(k)
}

// isSemicontinuousZero reports whether k is the bound that stands for "off"
// in a semi-continuous column. Like the 0 of a binary, it never moves.
func isSemicontinuousZero(m *model.Model, k model.Member) bool {
	return k.Kind == model.KindColumn && m.Columns[k.Index].Threshold != 0 && m.Bound(k) == 0
}

// find returns the place of a member among the softs, if it is one.
func (p *problem) find(member model.Member) (int, bool) {
	return slices.BinarySearchFunc(p.softs, member, func(s soft, k model.Member) int { return s.Compare(k) })
}

// each returns f of every soft.
func (p *problem) each(f func(s *soft) float64) []float64 {
	return lists.Of(len(p.softs), func(k int) float64 { return f(&p.softs[k]) })
}

func (p *problem) weights() []float64 { return p.each(func(s *soft) float64 { return s.weight }) }

func (p *problem) reaches() []float64 { return p.each(func(s *soft) float64 { return s.reach }) }

// widened returns the model with each soft bound moved outward by its reach.
func (p *problem) widened(reach []float64) *model.Model {
	wide := p.model.Clone()
	for k := range p.softs {
		if s := &p.softs[k]; reach[k] > 0 {
			wide.SetBound(s.Member, s.bound+s.outward()*reach[k])
		}
	}
	return wide
}

// amounts returns how far the point lies beyond each soft bound.
func (p *problem) amounts(point []float64) []float64 {
	amounts := make([]float64, len(p.softs))
	level := 0.0
	for k := range p.softs {
		s := &p.softs[k]
		if s.Kind == model.KindColumn || p.model.Rows[s.Index].Applies(point) {
			if k == 0 || s.Index != p.softs[k-1].Index || s.Kind != p.softs[k-1].Kind {
				level = p.model.Level(s.Member, point)
			}
			amounts[k] = s.excess(level)
		}
	}
	return amounts
}
