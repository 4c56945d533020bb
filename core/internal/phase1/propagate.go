package phase1

import (
	"context"
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/model"
)

const (
	// passes bounds the effort, in readings of the whole matrix, beyond leastWork entries.
	passes    = 8
	leastWork = 20_000
	// hugeBound is the size beyond which a derived bound would only spread rounding errors.
	hugeBound = 1e12
	// mostClashes is the number of rows that cannot be met after which the search ends.
	mostClashes = 200
)

// tightening records that a side of a row gave a column a better bound.
type tightening struct {
	value, coef float64
	row, col    int32
	previous    int32 // the tightening that this one replaced, or original
	rowSide     model.Side
	wanted      bool // the explanation in progress has yet to replace it by its reasons
}

// original stands for a bound that the model itself gives.
const original = -1

// clash is a side of a row that the first known tightenings put out of reach by excess.
type clash struct {
	row, known int32
	side       model.Side
	excess     float64
}

// propagator finds conflicts by tightening column bounds from rows. Each
// tightening is a row plus multiples of the bounds of its other columns. So when
// some row can no longer be met, the reasons, traced back, add up to a ray.
type propagator struct {
	m *model.Model
	// The rows that hold column j are holders[start[j]:start[j+1]].
	start, holders []int32

	bounds  [][2]float64
	reasons [][2]int32
	trail   []tightening
	clashes []clash
	queued  []bool
	next    []int32
	work    int
}

// newPropagator prepares to propagate the linear terms and bounds of m. The bounds may
// change between calls of rays, and must not be crossed.
func newPropagator(m *model.Model) *propagator {
	n := len(m.Columns)
	p := &propagator{
		m: m, start: make([]int32, n+2), holders: make([]int32, m.Nonzeros()),
		bounds: make([][2]float64, n), reasons: make([][2]int32, n), queued: make([]bool, len(m.Rows)),
	}
	for i := range m.Rows {
		for _, t := range m.Rows[i].Terms {
			p.start[t.Col+2]++
		}
	}
	for j := range n {
		p.start[j+2] += p.start[j+1]
	}
	for i := range m.Rows {
		for _, t := range m.Rows[i].Terms {
			p.holders[p.start[t.Col+1]] = int32(i)
			p.start[t.Col+1]++
		}
	}
	return p
}

// rays returns a ray for each of some rows that propagation shows cannot be
// met. They are worked out in floating point, and need not be irreducible.
func (p *propagator) rays(ctx context.Context) []Ray {
	budget := leastWork + passes*len(p.holders)
	p.propagate(ctx, budget)
	var rays []Ray
	p.work = 0
	for _, c := range p.clashes {
		if p.work > budget/passes || ctx.Err() != nil {
			break
		}
		rays = append(rays, p.explain(c))
	}
	return rays
}

// propagate visits rows in rounds, so that short chains of reasons come first.
func (p *propagator) propagate(ctx context.Context, budget int) {
	p.trail, p.clashes, p.next, p.work = p.trail[:0], p.clashes[:0], p.next[:0], 0
	for j := range p.bounds {
		p.bounds[j] = [2]float64{p.m.Columns[j].Lower, p.m.Columns[j].Upper}
		p.reasons[j] = [2]int32{original, original}
	}
	// A row that clashes with the bounds as given is found before any is tightened.
	for i := range p.m.Rows {
		if p.queued[i] = true; p.visit(int32(i), false) {
			p.next = append(p.next, int32(i))
		}
	}
	const rowsBetweenChecks, roundsAfterClash = 4096, 2
	var round []int32
	for spare := roundsAfterClash; len(p.next) > 0 && spare > 0; {
		round, p.next = p.next, round[:0]
		for at, i := range round {
			if p.work > budget || len(p.clashes) >= mostClashes || (at%rowsBetweenChecks == 0 && ctx.Err() != nil) {
				return
			}
			p.queued[i] = !p.visit(i, true) // a row that clashed stays marked, and so is not visited again
		}
		if len(p.clashes) > 0 {
			spare--
		}
	}
}

// helpful returns the side of a column that takes a row furthest towards meeting rowSide.
func helpful(rowSide model.Side, coef float64) model.Side {
	if coef > 0 {
		return 1 - rowSide
	}
	return rowSide
}

// visit reports whether both sides of the row can still be met.
func (p *propagator) visit(i int32, tighten bool) bool {
	row := &p.m.Rows[i]
	for side, bound := range [2]float64{row.Lower, row.Upper} {
		if math.IsInf(bound, 0) {
			continue
		}
		side := model.Side(side)
		room, size, open := p.room(row.Terms, side, bound)
		if open == 0 && room < -numeric.PropagationExcessShare*size {
			p.clashes = append(p.clashes, clash{row: i, side: side, known: int32(len(p.trail)), excess: -room})
			return false
		}
		if tighten && open <= 1 {
			p.tighten(i, side, room, open)
		}
	}
	return true
}

// room returns how far the row can pass the bound with every column at its
// most helpful, and the size of those terms. It leaves out the open columns,
// which can help without limit, and stops counting them at two.
func (p *propagator) room(terms []model.Term, side model.Side, bound float64) (room, size float64, open int) {
	var end numeric.Extreme
	p.work += len(terms)
	for _, t := range terms {
		if end.Add(t.Coef * p.bounds[t.Col][helpful(side, t.Coef)]); end.Infinite > 1 {
			break
		}
	}
	return numeric.Direction(side) * (end.Sum - bound), end.Size + math.Abs(bound), end.Infinite
}

// tighten bounds each column by the room that the others leave it.
func (p *propagator) tighten(i int32, rowSide model.Side, room float64, open int) {
	if open == 0 {
		room = max(room, 0)
	}
	for _, t := range p.m.Rows[i].Terms {
		best := helpful(rowSide, t.Coef)
		from, side := p.bounds[t.Col][best], 1-best
		if open == 1 {
			if !math.IsInf(from, 0) {
				continue
			}
			from = 0
		}
		value, old := from-numeric.Direction(rowSide)*room/t.Coef, p.bounds[t.Col][side]
		span := math.Abs(old - from)
		if gain := numeric.Direction(side) * (value - old); (gain > numeric.PropagationGainShare*span || math.IsInf(old, 0)) && math.Abs(value) < hugeBound {
			p.record(side, tightening{value: value, coef: t.Coef, row: i, col: int32(t.Col), rowSide: rowSide})
		}
	}
}

func (p *propagator) record(side model.Side, t tightening) {
	t.previous = p.reasons[t.col][side]
	p.bounds[t.col][side], p.reasons[t.col][side] = t.value, int32(len(p.trail))
	p.trail = append(p.trail, t)
	holders := p.rowsOf(int(t.col))
	p.work += len(holders) / 4
	for _, i := range holders {
		if !p.queued[i] {
			p.queued[i], p.next = true, append(p.next, i)
		}
	}
}

// rowsOf lists the rows that hold column j. The list must not be changed.
func (p *propagator) rowsOf(j int) []int32 { return p.holders[p.start[j]:p.start[j+1]] }
