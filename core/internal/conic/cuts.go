package conic

import (
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/model"
	"infeas/internal/lists"
)

// steepestCut bounds the slope of a tangent, whose square is a coefficient or a bound.
const steepestCut = 1e7

// cut is the tangent z ≥ 2·slope·leg − slope²·Head of one square.
type cut struct {
	group, leg int
	slope      float64
}

// Separate returns tangents that cut off x, a point of the master. They are
// valid everywhere. There are none once the convex parts hold to the tolerance.
func (o *Outer) Separate(x []float64, tolerance float64) []model.Row {
	return o.rowsOf(o.separate(x, tolerance))
}

// Tangents returns the tangents that touch at x, a point of the model. Those
// at an optimum make the master's optimum the same.
func (o *Outer) Tangents(x []float64) []model.Row {
	return o.rowsOf(o.touching(x))
}

func (o *Outer) separate(x []float64, tolerance float64) []cut {
	var cuts []cut
	for index := range o.groups {
		g := &o.groups[index]
		if g.row >= 0 && o.excess(g.member, x) <= tolerance {
			continue
		}
		candidates, head := o.cutsAt(index, x), g.cone.Head.At(x)
		depths, total, size := make([]float64, len(candidates)), 0.0, 0.0
		for k, c := range candidates {
			height := c.slope * (2*g.cone.Legs[c.leg].At(x) - c.slope*head)
			depths[k] = max(0, height-x[g.first+c.leg])
			total, size = total+depths[k], size+math.Abs(height)
		}
		if total*max(1, head) <= tolerance/2 || total <= numeric.PaddingShare*size {
			continue
		}
		for k, c := range candidates {
			if depths[k] > total/float64(10*len(candidates)) {
				cuts = append(cuts, c)
			}
		}
	}
	return cuts
}

func (o *Outer) touching(x []float64) []cut {
	lifted := o.Lift(x)
	var cuts []cut
	for index, g := range o.groups {
		if g.row < 0 || o.excess(g.member, x) > -numeric.TangentTight*(1+math.Abs(o.source.Bound(g.member))) {
			cuts = append(cuts, o.cutsAt(index, lifted)...)
		}
	}
	return cuts
}

// cutsAt leaves out the tangents so flat that z ≥ 0 says as much.
func (o *Outer) cutsAt(index int, x []float64) []cut {
	var cuts []cut
	for leg, slope := range o.groups[index].cone.Slopes(x) {
		if math.Abs(slope) > numeric.FineFeasibility {
			cuts = append(cuts, cut{index, leg, max(-steepestCut, min(slope, steepestCut))})
		}
	}
	return cuts
}

// excess returns how far x passes a side of a row; a row that is switched off is far from it.
func (o *Outer) excess(k model.Member, x []float64) float64 {
	if !o.source.Rows[k.Index].Applies(x) {
		return -model.Inf
	}
	return shape.Sign(k.Side) * (o.source.Level(k, x) - o.source.Bound(k))
}

func (o *Outer) rowsOf(cuts []cut) []model.Row {
	return lists.Map(cuts, func(c cut) model.Row {
		g := &o.groups[c.group]
		var sum shape.Sum
		sum.Add(2*c.slope, g.cone.Legs[c.leg])
		sum.Add(-c.slope*c.slope, g.cone.Head)
		sum.Add(-1, shape.Single(g.first+c.leg))
		return sum.Affine().AtMostZero(model.Upper)
	})
}
