package ldl

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"infeas/internal/lists"
)

// Regularize is given every pivot with its index, and returns the one to use,
// which must not be zero. Several goroutines may call it at once, for different indices.
type Regularize func(index int, pivot float64) float64

// Factor computes the factors of the matrix with the given diagonal, and one
// value for each place given to [Analyse]. It reports false if the context ended it.
func (f *Factors) Factor(ctx context.Context, diagonal, values []float64, regularize Regularize) bool {
	f.clearValues()
	for k, slot := range f.slots {
		f.values[slot] += values[k]
	}
	for s := range f.nodes {
		node := &f.nodes[s]
		for j := range node.width {
			node.values[j*node.width+j] = diagonal[f.order[node.first+j]]
		}
	}
	if f.wide != nil {
		return f.factorWide(ctx, regularize)
	}
	return f.leftLooking(ctx, (*worker).update, func(w *worker, node *supernode) { w.factorPanel(node, regularize) })
}

func (f *Factors) clearValues() {
	if f.values != nil {
		clear(f.values)
		return
	}
	f.values = make([]float64, f.size)
	pool := f.values
	for s := range f.nodes {
		size := len(f.nodes[s].rows) * f.nodes[s].width
		f.nodes[s].values, pool = pool[:size], pool[size:]
	}
}

// Inertia counts the positive and the negative pivots of the last factors, as
// regularised. By Sylvester's law these are the signs of the matrix's eigenvalues.
// A pivot that is not a number counts as neither.
func (f *Factors) Inertia() (positive, negative int) {
	return lists.Count(f.pivots, func(pivot float64) bool { return pivot > 0 }), lists.Count(f.pivots, func(pivot float64) bool { return pivot < 0 })
}

// update subtracts from target the part of L·D·Lᵀ that comes from rows from:to of source.
// What lands above the diagonal is never read.
func (w *worker) update(target, source *supernode, from, to int) {
	const leastDepth = 3 // below it, packing for the kernel costs more than it saves
	width, first := source.width, int32(target.first)
	if width >= leastDepth && to-from > 1 && len(source.rows)-from >= tileRows {
		w.updateByTiles(target, source, width, from, to)
		return
	}
	columns, scaled := source.rows[from:to], w.scaled[:(to-from)*width]
	for k := range columns {
		for j, pivot := range w.pivots[source.first : source.first+width] {
			scaled[k*width+j] = source.values[(from+k)*width+j] * pivot
		}
	}
	for i := from; i < len(source.rows); i++ {
		row, own := w.row(target, source.rows[i]), source.values[i*width:][:width]
		reached := columns[:min(len(columns), i-from+1)]
		switch width {
		case 1:
			for k, j := range reached {
				row[j-first] -= own[0] * scaled[k]
			}
		case 2:
			for k, j := range reached {
				row[j-first] -= own[0]*scaled[2*k] + own[1]*scaled[2*k+1]
			}
		default:
			for k, j := range reached {
				row[j-first] -= dot(own, scaled[k*width:])
			}
		}
	}
}

// row returns row i of L in the supernode that the worker is at.
func (w *worker) row(node *supernode, i int32) []float64 {
	return node.values[int(w.relative[i])*node.width:]
}

// updateByTiles is update by the dense kernel, with the first depth columns of source.
func (w *worker) updateByTiles(target, source *supernode, depth, from, to int) {
	width, first, columns := source.width, int32(target.first), source.rows[from:to]
	tiles := (len(columns) + tileColumns - 1) / tileColumns
	scaled := w.scaled[:tiles*depth*tileColumns]
	clear(scaled[(tiles-1)*depth*tileColumns:])
	for k := range columns {
		lane, own := scaled[k/tileColumns*depth*tileColumns+k%tileColumns:], source.values[(from+k)*width:][:depth]
		for j, pivot := range w.pivots[source.first:][:depth] {
			lane[j*tileColumns] = own[j] * pivot
		}
	}
	contiguous := int(columns[len(columns)-1]-columns[0]) == len(columns)-1 && len(columns) >= tileColumns
	for i := from; i < len(source.rows); i += tileRows {
		top := min(i, len(source.rows)-tileRows) // the last strip overlaps the one before
		multiplyStrip(source.values[top*width:][:tileRows*width], width, depth, scaled, &w.strip)
		for at := i; at < top+tileRows; at++ {
			row, products := w.row(target, source.rows[at]), w.strip[at-top][:len(columns)]
			if contiguous {
				floats.AddScaled(row[columns[0]-first:][:len(columns)], -1, products)
				continue
			}
			for k, j := range columns {
				row[j-first] -= products[k]
			}
		}
	}
}

// factorPanel finishes a supernode that has had all its updates, a tile's width at a time.
func (w *worker) factorPanel(node *supernode, regularize Regularize) {
	for from := 0; from < node.width; from += tileColumns {
		to := min(from+tileColumns, node.width)
		if from > 0 {
			w.updateByTiles(node, node, from, from, to)
		}
		w.factorColumns(node, from, to, regularize)
	}
}

// factorColumns finishes columns from:to of a supernode, row by row.
func (w *worker) factorColumns(node *supernode, from, to int, regularize Regularize) {
	width, pivots := node.width, w.pivots[node.first+from:node.first+to]
	block, rows := node.values[from*width+from:], len(node.rows)-from
	for i := 0; i < rows; i++ {
		if i >= len(pivots) && i+tileRows <= rows {
			solveRows(block[i*width:], block, width, pivots)
			i += tileRows - 1
			continue
		}
		row, known := block[i*width:], min(i, len(pivots))
		for j := 1; j < known; j++ {
			row[j] -= dot(row[:j], block[j*width:])
		}
		used := 0.0
		for j, scaled := range row[:known] {
			row[j] = scaled / pivots[j]
			used += scaled * row[j]
		}
		if i < len(pivots) {
			pivots[i] = regularize(int(w.order[node.first+from+i]), row[i]-used)
		}
	}
}

// solveRows divides four rows by D·Lᵀ, where L is the unit triangle of a diagonal block.
func solveRows(rows, block []float64, stride int, pivots []float64) {
	a, b, c, d := fourRows(rows, stride, len(pivots))
	for j := 1; j < len(pivots); j++ {
		sumA, sumB, sumC, sumD := dots(block[j*stride:][:j], a, b, c, d)
		a[j], b[j], c[j], d[j] = a[j]-sumA, b[j]-sumB, c[j]-sumC, d[j]-sumD
	}
	for j, pivot := range pivots {
		reciprocal := 1 / pivot
		a[j], b[j], c[j], d[j] = a[j]*reciprocal, b[j]*reciprocal, c[j]*reciprocal, d[j]*reciprocal
	}
}
