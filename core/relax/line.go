package relax

import (
	"math"

	"infeas/core/lp"
	"infeas/core/model"
)

// line is the level of one row or column as the simplex sees it. Each pair is
// indexed by side. The level must lie within limit, and each unit beyond a
// bound has a cost, so the cost is convex and piecewise linear in the level.
type line struct {
	bound, limit, cost [2]float64
}

// elastic returns the line as bounds that can give. Its cost differs from the line's by a constant.
func (l *line) elastic() (bounds [2]float64, give lp.Elastic) {
	bounds = l.limit
	if l.limit[model.Lower] > l.limit[model.Upper] {
		return bounds, give
	}
	for side, cost := range l.cost {
		if kink := l.clamp(l.bound[side]); cost > 0 && kink != l.limit[side] {
			bounds[side], give.Cost[side], give.Reach[side] = kink, cost, math.Abs(kink-l.limit[side])
		}
	}
	return bounds, give
}

func (l *line) clamp(level float64) float64 {
	return min(max(level, l.limit[model.Lower]), l.limit[model.Upper])
}

// penalty returns the cost of a level.
func (l *line) penalty(level float64) float64 {
	return l.cost[model.Lower]*max(0, l.bound[model.Lower]-level) +
		l.cost[model.Upper]*max(0, level-l.bound[model.Upper])
}

// cheapest returns the levels from which penalty + dual·level is least, taking
// a slope within flat of zero as zero. By complementary slackness, the optima
// of the whole problem are the points that keep every line within these.
func (l *line) cheapest(dual, flat float64) (from, to float64) {
	first, second := model.Lower, model.Upper
	if l.bound[first] > l.bound[second] {
		first, second = second, first
	}
	kinks := [4]float64{-model.Inf, l.bound[first], l.bound[second], model.Inf}
	slopes := [3]float64{dual - l.cost[model.Lower]}
	slopes[1] = slopes[0] + l.cost[first]
	slopes[2] = slopes[1] + l.cost[second]
	falling, level := 0, 0
	for _, slope := range slopes {
		if slope < -flat {
			falling++
		}
		if slope <= flat {
			level++
		}
	}
	return l.clamp(kinks[falling]), l.clamp(kinks[level])
}
