package exact

import (
	"context"
	"math"
	"slices"

	"infeas/internal/lists"
)

// cell is a coefficient of an equation, modulo the prime.
type cell struct {
	unknown int32
	value   residue
}

// pivot says that an equation, as elimination left it, gives an unknown:
// the unknown is inverse × (right side − rest).
type pivot struct {
	equation, unknown int32
	inverse           residue
	rest              []cell
}

// subtraction records that factor × the source equation was taken from the target.
type subtraction struct {
	source, target int32
	factor         residue
}

// elimination is Gaussian elimination in progress. With no rounding to fear,
// it chooses pivots for sparsity alone, by Markowitz's count.
type elimination struct {
	*Kernel
	active  [][]cell  // by equation; nil once it is a pivot, or while it is put off
	holders [][]int32 // by unknown, the equations that hold it or once did
	count   []int32   // by unknown, the active equations that hold it
	// byLength and byCount file equations and unknowns anew at each change; stale entries are skipped.
	byLength, byCount buckets
	// place is 1 + the unknown's place in the pivot's rest, and 0 between pivots.
	place []int32
	met   []bool
	work  int
}

// workBetweenChecks is the number of cells touched between looks at the context.
const workBetweenChecks = 1 << 18

func (k *Kernel) eliminate(ctx context.Context, unknowns int) error {
	e := &elimination{
		Kernel: k, active: make([][]cell, len(k.equations)), holders: make([][]int32, unknowns),
		count: make([]int32, unknowns), place: make([]int32, unknowns), met: make([]bool, unknowns),
	}
	// A long equation would be rewritten by nearly every pivot, so it waits and catches up in one pass.
	long, putOff := 100+10*int(math.Sqrt(float64(unknowns))), []int32(nil)
	for i, form := range k.equations {
		if len(form) > long {
			putOff = append(putOff, int32(i))
		} else {
			e.activate(int32(i), cellsOf(form))
		}
	}
	if err := e.run(ctx); err != nil {
		return err
	}
	for _, i := range putOff {
		if err := ctx.Err(); err != nil {
			return err
		}
		e.activate(i, e.catchUp(i))
	}
	return e.run(ctx)
}

func cellsOf(form []Entry) []cell {
	return lists.Map(form, func(e Entry) cell { return cell{e.Unknown, decimalOf(e.Coef).residue()} })
}

func (e *elimination) activate(i int32, cells []cell) {
	for _, c := range cells {
		e.holders[c.unknown] = append(e.holders[c.unknown], i)
		e.count[c.unknown]++
	}
	e.store(i, cells)
}

// store files an equation. One that holds only the lead contradicts lead = 1.
func (e *elimination) store(i int32, cells []cell) {
	switch {
	case len(cells) == 0:
		e.active[i] = nil
	case len(cells) == 1 && cells[0].unknown == e.lead:
		e.active[i], e.contradicted = nil, true
	default:
		e.active[i] = cells
		e.byLength.add(len(cells), i)
	}
}

func (e *elimination) run(ctx context.Context) error {
	for unknown := range e.count {
		e.recount(int32(unknown), 0)
	}
	for {
		i, unknown, found := e.choose()
		if !found {
			return nil
		}
		e.pivotOn(i, unknown)
		if e.work > workBetweenChecks {
			if e.work = 0; ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
}

func (e *elimination) recount(unknown, change int32) {
	if e.count[unknown] += change; e.count[unknown] > 0 && unknown != e.lead {
		e.byCount.add(int(e.count[unknown]), unknown)
	}
}

// choose takes the better of the shortest equation and the rarest unknown.
func (e *elimination) choose() (equation, unknown int32, found bool) {
	equation, found = e.byLength.least(func(i int32) int { return len(e.active[i]) })
	if !found {
		return 0, 0, false
	}
	fill := math.MaxInt
	for _, c := range e.active[equation] {
		if cost := int(e.count[c.unknown]-1) * (len(e.active[equation]) - 1); c.unknown != e.lead && cost < fill {
			unknown, fill = c.unknown, cost
		}
	}
	if fill == 0 {
		return equation, unknown, true
	}
	rare, _ := e.byCount.least(func(u int32) int { return int(e.count[u]) })
	for _, i := range e.holders[rare] {
		if cost := int(e.count[rare]-1) * (len(e.active[i]) - 1); cost < fill && find(e.active[i], rare) >= 0 {
			equation, unknown, fill = i, rare, cost
		}
	}
	return equation, unknown, true
}

func find(cells []cell, unknown int32) int {
	return slices.IndexFunc(cells, func(c cell) bool { return c.unknown == unknown })
}

// without removes a cell, and returns its value and the others.
func without(cells []cell, place int) (residue, []cell) {
	value, last := cells[place].value, len(cells)-1
	cells[place] = cells[last]
	return value, cells[:last]
}

func (e *elimination) pivotOn(i, unknown int32) {
	value, rest := without(e.active[i], find(e.active[i], unknown))
	p := pivot{equation: i, unknown: unknown, inverse: value.inverse(), rest: rest}
	e.active[i], e.count[unknown] = nil, 0
	for place, c := range rest {
		e.place[c.unknown] = int32(place + 1)
	}
	for _, target := range e.holders[unknown] {
		if place := find(e.active[target], unknown); place >= 0 {
			e.subtract(&p, target, place)
		}
	}
	for _, c := range rest {
		e.place[c.unknown] = 0
		e.recount(c.unknown, -1)
	}
	e.holders[unknown], e.pivots = nil, append(e.pivots, p)
	e.work += len(rest) + 1
}

// subtract removes the pivot's unknown, which stands at place, from the target equation.
func (e *elimination) subtract(p *pivot, target int32, place int) {
	value, cells := without(e.active[target], place)
	factor := value.times(p.inverse)
	e.subtractions = append(e.subtractions, subtraction{p.equation, target, factor})
	kept := cells[:0]
	for _, c := range cells {
		if at := e.place[c.unknown]; at > 0 {
			e.met[at-1] = true
			if c.value = c.value.minus(factor.times(p.rest[at-1].value)); c.value == 0 {
				e.count[c.unknown]--
				continue
			}
		}
		kept = append(kept, c)
	}
	for at, c := range p.rest {
		if !e.met[at] {
			kept = append(kept, cell{c.unknown, residue(0).minus(factor.times(c.value))})
			e.holders[c.unknown] = append(e.holders[c.unknown], target)
			e.count[c.unknown]++
		}
		e.met[at] = false
	}
	e.work += len(kept) + len(p.rest)
	e.store(target, kept)
}

// catchUp applies every pivot so far to an equation that was put off.
func (e *elimination) catchUp(i int32) []cell {
	dense := make([]residue, len(e.count))
	for _, c := range cellsOf(e.equations[i]) {
		dense[c.unknown] = c.value
	}
	for _, p := range e.pivots {
		if dense[p.unknown] == 0 {
			continue
		}
		factor := dense[p.unknown].times(p.inverse)
		dense[p.unknown], e.subtractions = 0, append(e.subtractions, subtraction{p.equation, i, factor})
		for _, c := range p.rest {
			dense[c.unknown] = dense[c.unknown].minus(factor.times(c.value))
		}
	}
	left := lists.Where(len(dense), func(unknown int) bool { return dense[unknown] != 0 })
	return lists.Map(left, func(unknown int) cell { return cell{int32(unknown), dense[unknown]} })
}

// buckets is a priority queue of items with small positive keys.
type buckets struct {
	items  [][]int32
	lowest int
}

func (b *buckets) add(key int, item int32) {
	for len(b.items) <= key {
		b.items = append(b.items, nil)
	}
	b.items[key], b.lowest = append(b.items[key], item), min(b.lowest, key)
}

// least returns an item of least key, discarding entries whose key has since changed.
func (b *buckets) least(keyOf func(int32) int) (item int32, found bool) {
	for ; b.lowest < len(b.items); b.lowest++ {
		for bucket := &b.items[b.lowest]; len(*bucket) > 0; *bucket = (*bucket)[:len(*bucket)-1] {
			if item = (*bucket)[len(*bucket)-1]; keyOf(item) == b.lowest {
				return item, true
			}
		}
	}
	return 0, false
}
