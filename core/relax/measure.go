package relax

import (
	"math"
	"strconv"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/lists"
)

// shortDigits and moveDigits are the significant digits of a move in a
// new bound: one that is a short decimal, and one that is rounded outward.
const shortDigits, moveDigits = 6, 9

// value returns the metric of the amounts.
func (p *problem) value(metric Metric, amounts []float64) float64 {
	value := 0.0
	for k, v := range amounts {
		switch w := p.softs[k].weight; {
		case v == 0:
		case metric == Sum:
			value += w * v
		case metric == Max:
			value = max(value, w*v)
		case metric == Squared:
			value += w * v * v
		default:
			value += w
		}
	}
	return value
}

// realAmounts returns how far the point lies beyond each soft bound, with
// noise taken for zero. Noise is small both in itself and beside every real
// amount, so a borderline model keeps its tiny moves.
func (p *problem) realAmounts(point []float64) []float64 {
	amounts, largest := p.amounts(point), 0.0
	for k, v := range amounts {
		if v > 0 && v <= p.rounding(&p.softs[k], point) {
			amounts[k] = 0
		}
		largest = max(largest, amounts[k])
	}
	noise := p.tolerance
	if p.polyhedral {
		if noise = min(noise, numeric.RepairNoise); p.borderline {
			noise = min(noise, largest*numeric.RepairNoiseShare)
		}
		for above := model.Inf; noise < above; {
			above = noise
			for _, v := range amounts {
				if v > above {
					noise = min(noise, v*numeric.RepairNoiseShare)
				}
			}
		}
	}
	for k, v := range amounts {
		if v <= noise {
			amounts[k] = 0
		}
	}
	return amounts
}

// rounding returns how far the level of a soft's row or column may be off from rounding alone.
func (p *problem) rounding(s *soft, point []float64) float64 {
	size := math.Abs(s.bound)
	if s.Kind == model.KindRow {
		row := &p.model.Rows[s.Index]
		size += math.Abs(row.Expr.At(point))
		for _, t := range row.Terms {
			size += math.Abs(t.Coef * point[t.Col])
		}
		for _, q := range row.Quad {
			size += math.Abs(q.Coef * point[q.I] * point[q.J])
		}
	}
	return numeric.LevelShare * size
}

// measure turns an outcome into a repair by the model alone. Only bounds with
// a reach are taken to move. It returns nil if the point breaks any other
// demand, or passes a reach, by more than the tolerance.
func (p *problem) measure(found outcome, reach []float64, o Options) *Repair {
	r := &Repair{Metric: o.Metric, Local: found.local, Point: p.admitted(found.point, reach)}
	if r.Point == nil {
		return nil
	}
	r.Objective = p.model.Objective(r.Point)
	amounts := p.realAmounts(r.Point)
	for k, v := range amounts {
		if reach[k] == 0 {
			amounts[k] = 0
		} else if v > 0 {
			r.Moves = append(r.Moves, p.move(&p.softs[k], v, r.Point, o))
		}
	}
	r.Value = p.value(o.Metric, amounts)
	r.LowerBound = min(r.Value, max(0, found.bound))
	gap, size := r.Value-r.LowerBound, r.Value
	if o.Objective == Blend {
		gap, size = r.Value+p.minimised(r.Objective)-found.bound, r.Value+math.Abs(r.Objective)
		r.LowerBound = max(0, r.Value-max(0, gap))
	}
	r.Optimal = !found.local && gap <= numeric.OptimalGap*size+p.slack(o.Metric, amounts, found.status)
	if r.Optimal {
		r.LowerBound = r.Value
	}
	r.Levels = p.levels(o, amounts, r.Optimal)
	return r
}

// levels returns the value of each priority, or nil if none is set.
func (p *problem) levels(o Options, amounts []float64, optimal bool) []Level {
	if o.Priorities == nil {
		return nil
	}
	return lists.Map(p.priorities(o), func(priority int) Level {
		return Level{priority, p.value(o.Metric, p.amountsAt(o, priority, amounts)), optimal}
	})
}

// amountsAt returns the amounts with all but those of one priority at zero.
func (p *problem) amountsAt(o Options, priority int, amounts []float64) []float64 {
	return lists.Of(len(amounts), func(k int) float64 { return amounts[k] * indicator(o.priority(p.softs[k].Member) == priority) })
}

// moved returns how far a repair moves each soft.
func (p *problem) moved(r *Repair) []float64 {
	amounts := make([]float64, len(p.softs))
	for _, move := range r.Moves {
		if k, ok := p.find(move.Member); ok {
			amounts[k] = math.Abs(move.Violation)
		}
	}
	return amounts
}

// admitted returns the point with its discrete columns rounded, if that meets
// the model once each soft has moved by its reach. Otherwise it returns nil.
func (p *problem) admitted(point, reach []float64) []float64 {
	if point == nil || len(point) != len(p.model.Columns) {
		return nil
	}
	point = p.model.Rounded(point)
	for _, v := range p.model.Violations(point, p.tolerance) {
		if k, ok := p.find(v.Member); !ok || !(math.Abs(v.Amount) <= reach[k]+p.tolerance+p.rounding(&p.softs[k], point)) {
			return nil
		}
	}
	return point
}

// slack returns the gap that tolerances explain in a solve that ran to its
// end: what the value would gain if each move were longer by the tolerance.
func (p *problem) slack(metric Metric, amounts []float64, status model.Status) float64 {
	if status != model.Optimal {
		return 0
	}
	longer := make([]float64, len(amounts))
	for k, v := range amounts {
		if v > 0 {
			longer[k] = v + p.tolerance
		}
	}
	return p.value(metric, longer) - p.value(metric, amounts) + numeric.RepairNoise
}

// minimised returns a value of the model's objective with the sign that makes less better.
func (p *problem) minimised(objective float64) float64 {
	return numeric.Sense(p.model) * objective
}

func (p *problem) move(s *soft, amount float64, point []float64, o Options) Move {
	move := Move{Member: s.Member, Weight: entry(o.Weights, s.Member, 1), Bound: s.bound, Violation: s.outward() * amount, Defines: -1}
	// Mirroring a lower bound makes outward mean upward.
	level := s.outward() * p.model.Level(s.Member, point)
	limit := max(level, s.outward()*s.bound+s.reach)
	move.NewBound = s.outward()*min(roundUp(level, amount, p.rounding(s, point)), limit) + 0
	if j, ok := o.Definitions[s.Index]; ok && s.Kind == model.KindRow {
		move.Defines = j
	}
	return move
}

// roundUp returns a decimal just above a level, with enough digits to show
// the amount that it moved. A level that is a short decimal but for its
// rounding error is taken to be that decimal; any other is cleared by more
// than that error, so that the new bound holds in exact arithmetic too.
func roundUp(level, amount, rounding float64) float64 {
	leading := int(math.Floor(math.Log10(amount))) + 1
	if short := toDecimal(level, shortDigits-leading, math.Round); math.Abs(short-level) <= min(rounding/10, amount*numeric.RepairDecimalShare) {
		return short
	}
	return max(toDecimal(level+rounding, moveDigits-leading, math.Ceil), level+rounding)
}

// toDecimal rounds x to a number of decimal places, which may be negative.
func toDecimal(x float64, places int, round func(float64) float64) float64 {
	units := round(x * math.Pow10(places))
	if !(math.Abs(units) < 1e15) {
		return x
	}
	const exactPowers = 22 // of ten, in a float
	if 0 <= places && places <= exactPowers {
		return units / math.Pow10(places)
	}
	// Parsing gives the float nearest to the decimal, which an inexact power would miss.
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(units, 'f', 0, 64)+"e"+strconv.Itoa(-places), 64)
	return rounded
}
