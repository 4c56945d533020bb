package ldl

import "gonum.org/v1/gonum/floats"

// Solve replaces b by the solution of the factored system.
func (f *Factors) Solve(b []float64) {
	if f.wide != nil {
		f.solveWide(b)
		return
	}
	x := f.permuted
	for k, i := range f.order {
		x[k] = b[i]
	}
	for s := range f.nodes {
		f.nodes[s].forward(x)
	}
	floats.Div(x, f.pivots)
	for s := len(f.nodes) - 1; s >= 0; s-- {
		f.nodes[s].backward(x)
	}
	for k, i := range f.order {
		b[i] = x[k]
	}
}

func (node *supernode) forward(x []float64) {
	width, rows := node.width, node.rows
	if width == 1 {
		own, values := x[node.first], node.values[1:]
		for place, i := range rows[1:] {
			x[i] -= values[place] * own
		}
		return
	}
	own := x[node.first : node.first+width]
	for place := 1; place < len(rows); place++ {
		if place < width || place+tileRows > len(rows) {
			x[rows[place]] -= dot(own[:min(place, width)], node.values[place*width:])
			continue
		}
		a, b, c, d := fourRows(node.values[place*width:], width, width)
		sumA, sumB, sumC, sumD := dots(own, a, b, c, d)
		at := rows[place:][:tileRows]
		x[at[0]], x[at[1]], x[at[2]], x[at[3]] = x[at[0]]-sumA, x[at[1]]-sumB, x[at[2]]-sumC, x[at[3]]-sumD
		place += tileRows - 1
	}
}

func (node *supernode) backward(x []float64) {
	width, rows := node.width, node.rows
	if width == 1 {
		x[node.first] -= gatheredDot(node.values[1:], x, rows[1:])
		return
	}
	own, end := x[node.first:node.first+width], len(rows)
	for ; end-tileRows >= width; end -= tileRows {
		at := rows[end-tileRows : end]
		a, b, c, d := fourRows(node.values[(end-tileRows)*width:], width, len(own))
		xA, xB, xC, xD := x[at[0]], x[at[1]], x[at[2]], x[at[3]]
		for j := range own {
			own[j] -= (a[j]*xA + b[j]*xB) + (c[j]*xC + d[j]*xD)
		}
	}
	for place := end - 1; place > 0; place-- {
		value := x[rows[place]]
		for j, entry := range node.values[place*width:][:min(place, width)] {
			own[j] -= entry * value
		}
	}
}

// Entry is a nonzero of a column of L, at an original index.
type Entry struct {
	Index int
	Value float64
}

// Column returns the k-th pivot and its column of L, which starts with the 1 on the diagonal.
func (f *Factors) Column(k int) (pivot float64, column []Entry) {
	node := &f.nodes[f.nodeOf[k]]
	j := k - node.first
	column = append(column, Entry{int(f.order[k]), 1})
	for place := j + 1; place < len(node.rows); place++ {
		if value := node.values[place*node.width+j]; value != 0 {
			column = append(column, Entry{int(f.order[node.rows[place]]), value})
		}
	}
	return f.pivots[k], column
}
