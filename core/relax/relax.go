// Package relax finds the cheapest way to move bounds so that an infeasible
// model becomes feasible.
//
// Each bound k of a row or column may move outward by an amount v ≥ 0 at a
// weight w, and a [Metric] turns the amounts into one value. Integrality,
// the 0 and 1 of a binary, semi-continuity and ordered sets never move.
//
// Whatever method finds the point, the moves and their value are measured
// afresh from that point against the original model.
package relax

import (
	"math"

	"infeas/core/iis"
	"infeas/core/model"
)

// Move is one bound that a repair moves.
type Move struct {
	Member model.Member
	Weight float64
	// Bound is the bound as it stands, and NewBound is the point's level rounded outward.
	Bound, NewBound float64
	// Violation is positive above an upper bound and negative below a lower one.
	Violation float64
	// Defines is the column whose definition the member's row is, or -1.
	Defines int
}

// Share returns the signed move as a share of its bound's size, or of 1 if that is more.
func (m Move) Share() float64 { return m.Violation / sizeOf(m.Bound) }

func sizeOf(bound float64) float64 { return max(1, math.Abs(bound)) }

// Level is the part of a repair that has one priority.
type Level struct {
	Priority int
	// Value is the metric of the level's moves.
	Value float64
	// Optimal says that the value is proven least, as are those of all higher levels.
	Optimal bool
}

// Repair is a set of moves, with a point that is feasible once they are made.
type Repair struct {
	Metric Metric
	// Value is the metric of the moves. No repair has a value below LowerBound;
	// under [Blend], none is better by more than the difference of the two.
	Value, LowerBound float64
	// Optimal says that the repair is proven best. Under [Blend], best means
	// for the objective and the metric together.
	Optimal bool
	// Local says that the model is not convex, and a better repair may lie elsewhere.
	Local bool
	// Stopped says that the context ended the search early.
	Stopped bool
	// Objective is the model's own objective at Point.
	Objective float64
	// Unbounded says that, under [Then] or [Blend], the objective improves
	// without end. The repair is then the one that ignores the objective.
	Unbounded bool
	Point     []float64
	// Moves is in the order of [model.Member.Compare].
	Moves []Move
	// Levels holds each priority that a movable bound has, highest first, if [Options.Priorities] is set.
	// Optimal and LowerBound then speak of the repairs that respect the priorities.
	Levels []Level
}

// Apply returns a copy of m with the moves made.
func (r *Repair) Apply(m *model.Model) *model.Model {
	repaired := m.Clone()
	for _, move := range r.Moves {
		repaired.SetBound(move.Member, move.NewBound)
	}
	return repaired
}

// Result is the answer to a request for a repair.
type Result struct {
	// Status is the verdict on the model as it stands: Feasible, Infeasible or Undecided.
	Status model.Status
	// Repair is nil if none exists, or none was found in time.
	Repair *Repair
	// Conflict, when no repair exists, holds protected and capped members that clash.
	Conflict *iis.Conflict
	// Widest is the model that Conflict belongs to: the given one, with the
	// same indices, and with every bound moved as far as it may go.
	Widest *model.Model
	// Endless, when the repair is Unbounded, is the model to look for the ray in: the
	// repaired one, without the bounds that may move further at no cost. Under
	// [Blend] it is bounded if only moves that are paid for let the objective run away.
	Endless *model.Model
	// Stopped says that the context ended the work early.
	Stopped bool
	// Note says in one sentence why the answer is missing or limited. It is usually empty.
	Note string
}
