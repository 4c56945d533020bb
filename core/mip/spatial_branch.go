package mip

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"infeas/core/internal/interval"
	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/lists"
)

// rangeSplitter finds the splits that enforce the definitions of a lifted problem.
type rangeSplitter struct {
	*shared
	// x is the relaxation's point, and rootRanges are the columns' ranges when branching began.
	x          []float64
	rootRanges []interval.Interval
}

// find lists the splits of the arguments that most of the violation
// is due to. Those of convex definitions, which tangents should settle, count only if asked.
func (r *rangeSplitter) find(convexToo bool) (candidates []split) {
	const mostCandidates, leastShare = 5, 0.1
	scores := map[int]float64{}
	for d := range r.definitions {
		amount, side := violation(d, r.x)
		if amount == 0 || !convexToo && d.Convex(side, r.box) {
			continue
		}
		total := 0.0
		for _, j := range d.Args {
			total += r.relativeWidth(j)
		}
		for _, j := range d.Args {
			if width := r.relativeWidth(j); width > 0 {
				scores[j] += amount / (1 + math.Abs(r.x[d.Col]) + amount) * math.Sqrt(width) * width / total
			}
		}
	}
	columns := slices.SortedFunc(maps.Keys(scores), func(a, b int) int { return cmp.Or(cmp.Compare(scores[b], scores[a]), a-b) })
	for _, j := range columns[:min(len(columns), mostCandidates)] {
		if share := scores[j] / scores[columns[0]]; !(share < leastShare) {
			candidates = append(candidates, r.splitOfRange(j, min(1, max(share, leastShare))))
		}
	}
	return candidates
}

// relativeWidth returns the share of its range at the root that a column has
// left: 1 if it is unbounded, and 0 if it is too narrow or too far out to split.
func (r *rangeSplitter) relativeWidth(j int) float64 {
	if r.rootRanges == nil {
		r.rootRanges = lists.Of(len(r.x), r.box)
	}
	reach := r.box(j)
	size, nearest := reach.FiniteSize(), math.Abs(reach.Clamp(0))
	if reach.Width() <= numeric.SpatialNarrowest*(1+size) || nearest > numeric.EnvelopeLargestSlope {
		return 0
	}
	if reach.Width() == model.Inf {
		return 1
	}
	if whole := r.rootRanges[j].Width(); whole < model.Inf {
		return reach.Width() / max(whole, reach.Width())
	}
	return reach.Width() / (1 + 2*size)
}

// splitOfRange splits a column's range. distance stands for how far that moves the point.
func (r *rangeSplitter) splitOfRange(j int, distance float64) split {
	reach := r.box(j)
	at := splitPoint(reach, r.x[j])
	if r.integral[j] {
		below := min(math.Floor(at), reach.High-1)
		return split{kind: integral, col: j, limit: [2]float64{below, below + 1}, distance: [2]float64{distance, distance}}
	}
	return split{kind: continuous, col: j, limit: [2]float64{at, at}, distance: [2]float64{distance, distance}}
}

// splitPoint lies between x and the middle of a finite range, and moves outward by a factor each time in an unbounded one.
func splitPoint(reach interval.Interval, x float64) float64 {
	const growth, towardsMiddle, vast = 10, 0.5, 1e5
	nearest := reach.Clamp(0)
	switch scale := 1 + math.Abs(nearest); {
	case reach.Width() < vast*scale:
		return (1-towardsMiddle)*reach.Clamp(x) + towardsMiddle*(reach.Low+reach.High)/2
	case reach.Low < 0 && reach.High > 0:
		return 0
	case reach.Low >= 0:
		return min(max(growth*scale, min(2*x, vast*scale)), reach.Low+reach.Width()/2)
	default:
		return max(min(-growth*scale, max(2*x, -vast*scale)), reach.High-reach.Width()/2)
	}
}

// widest returns the argument with the widest range that can still be split, or -1.
func (r *rangeSplitter) widest() int {
	widest := -1
	for d := range r.definitions {
		for _, j := range d.Args {
			if r.relativeWidth(j) > 0 && (widest < 0 || wider(r.box(j), r.box(widest))) {
				widest = j
			}
		}
	}
	return widest
}

// wider prefers, of two unbounded ranges, the one that starts nearer to 0.
func wider(a, b interval.Interval) bool {
	return cmp.Or(cmp.Compare(a.Width(), b.Width()), cmp.Compare(b.FiniteSize(), a.FiniteSize())) > 0
}
