// Package presolve shrinks a linear programme before a cold solve, and turns
// the basis of the small one into a basis of the original.
//
// It never gives a verdict. Whatever looks infeasible or unbounded is left for
// the simplex, and the restored basis is only a starting point for a solve of
// the original. So a ray found after presolve is a ray of the user's own rows.
package presolve

import (
	"context"
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/model"
)

// cell is a nonzero. One that is deleted has the value zero, and leaves its lists lazily.
type cell struct {
	row, column int32
	value       float64
}

// line is a row or a column.
type line struct {
	lower, upper float64
	cells        []int32
	count        int32 // of live cells
	gone, queued bool
}

// Problem is a linear programme under reduction.
type Problem struct {
	cells         []cell
	rows, columns []line
	costs         []float64
	offset        float64    // what the removed columns add to the objective
	activities    []activity // by row

	rowQueue, columnQueue []int32
	workLeft              int

	steps []step
	saved []cell // the cells that steps refer to

	keptRows, keptColumns []int32
}

// Reduce presolves the linear part of m, as a minimisation.
func Reduce(ctx context.Context, m *model.Model) *Problem {
	p := load(m)
	for len(p.rowQueue)+len(p.columnQueue) > 0 && p.workLeft > 0 && ctx.Err() == nil {
		p.drain(ctx, &p.rowQueue, p.rows, p.reduceRow)
		p.drain(ctx, &p.columnQueue, p.columns, p.reduceColumn)
	}
	return p
}

func load(m *model.Model) *Problem {
	nonzeros := m.Nonzeros()
	p := &Problem{
		cells: make([]cell, 0, nonzeros+nonzeros/8), rows: make([]line, len(m.Rows)), columns: make([]line, len(m.Columns)),
		costs: make([]float64, len(m.Columns)), activities: make([]activity, len(m.Rows)),
		workLeft: numeric.PresolveWorkPerEntry * (nonzeros + len(m.Rows) + len(m.Columns)),
	}
	for i := range m.Rows {
		p.rows[i] = line{lower: m.Rows[i].Lower, upper: m.Rows[i].Upper, count: int32(len(m.Rows[i].Terms))}
		for _, t := range m.Rows[i].Terms {
			p.columns[t.Col].count++
		}
	}
	for j := range m.Columns {
		p.columns[j].lower, p.columns[j].upper = m.Columns[j].Lower, m.Columns[j].Upper
		p.costs[j] = numeric.Sense(m) * m.Columns[j].Cost
	}
	p.rowQueue, p.columnQueue = allot(p.rows, nonzeros), allot(p.columns, nonzeros)
	for i := range m.Rows {
		for _, t := range m.Rows[i].Terms {
			if t.Coef != 0 {
				p.insert(int32(i), int32(t.Col), t.Coef)
			}
		}
	}
	return p
}

// allot gives each line empty room for its count of cells, and returns a queue of them all.
func allot(lines []line, nonzeros int) []int32 {
	room, queue := make([]int32, nonzeros), make([]int32, len(lines))
	for k := range lines {
		l := &lines[k]
		l.cells, room = room[:0:l.count], room[l.count:]
		l.count, l.queued, queue[k] = 0, true, int32(k)
	}
	return queue
}

func (p *Problem) drain(ctx context.Context, queue *[]int32, lines []line, reduce func(int32)) {
	batch := *queue
	*queue = nil
	for done, k := range batch {
		if done%4096 == 0 && ctx.Err() != nil {
			return
		}
		if lines[k].queued = false; !lines[k].gone && p.workLeft > 0 {
			reduce(k)
		}
	}
}

func (p *Problem) touchRow(i int32) {
	if p.activities[i].known = false; !p.rows[i].queued {
		p.rows[i].queued, p.rowQueue = true, append(p.rowQueue, i)
	}
}

func (p *Problem) touchColumn(j int32) {
	if !p.columns[j].queued {
		p.columns[j].queued, p.columnQueue = true, append(p.columnQueue, j)
	}
}

func (p *Problem) insert(i, j int32, value float64) {
	id := int32(len(p.cells))
	p.cells = append(p.cells, cell{i, j, value})
	for _, l := range [...]*line{&p.rows[i], &p.columns[j]} {
		l.cells = append(l.cells, id)
		l.count++
	}
}

func (p *Problem) erase(id int32) {
	c := &p.cells[id]
	c.value = 0
	p.rows[c.row].count--
	p.columns[c.column].count--
	p.touchRow(c.row)
	p.touchColumn(c.column)
}

// live returns the line's cells, without the deleted ones.
func (p *Problem) live(l *line) []int32 {
	p.workLeft -= len(l.cells)
	if len(l.cells) > int(l.count) {
		kept := l.cells[:0]
		for _, id := range l.cells {
			if p.cells[id].value != 0 {
				kept = append(kept, id)
			}
		}
		l.cells = kept
	}
	return l.cells
}

// add changes the coefficient of column j in row i by an amount.
func (p *Problem) add(i, j int32, amount float64) {
	shorter := &p.rows[i]
	if p.columns[j].count < shorter.count {
		shorter = &p.columns[j]
	}
	p.touchColumn(j)
	for _, id := range p.live(shorter) {
		if c := &p.cells[id]; c.row == i && c.column == j {
			if c.value += amount; math.Abs(c.value) <= numeric.PresolveShare*math.Abs(amount) {
				p.erase(id)
			}
			return
		}
	}
	p.insert(i, j, amount)
}

// Model returns what is left of the problem.
func (p *Problem) Model() *model.Model {
	p.keptRows, p.keptColumns = remaining(p.rows), remaining(p.columns)
	m := &model.Model{Offset: p.offset, Rows: make([]model.Row, len(p.keptRows)), Columns: make([]model.Column, len(p.keptColumns))}
	place, nonzeros := make([]int, len(p.columns)), 0
	for k, j := range p.keptColumns {
		m.Columns[k] = model.Column{Lower: p.columns[j].lower, Upper: p.columns[j].upper, Cost: p.costs[j]}
		place[j] = k
		nonzeros += int(p.columns[j].count)
	}
	terms := make([]model.Term, 0, nonzeros)
	for k, i := range p.keptRows {
		first := len(terms)
		for _, id := range p.live(&p.rows[i]) {
			terms = append(terms, model.Term{Col: place[p.cells[id].column], Coef: p.cells[id].value})
		}
		m.Rows[k] = model.Row{Lower: p.rows[i].lower, Upper: p.rows[i].upper, Terms: terms[first:len(terms):len(terms)]}
	}
	return m
}

// Steps counts the reductions made.
func (p *Problem) Steps() int { return len(p.steps) }

func remaining(lines []line) []int32 {
	var kept []int32
	for k := range lines {
		if !lines[k].gone {
			kept = append(kept, int32(k))
		}
	}
	return kept
}
