package interior

// Each Newton direction solves AΘAᵀ·Δy = r, for a positive diagonal Θ. A dense
// column would fill that matrix, so it stays a node of its own in
//
//	[ AₛΘₛAₛᵀ   A_d   ]
//	[  A_dᵀ   −Θ_d⁻¹ ],
//
// which is quasi-definite and has the normal matrix as its Schur complement. A
// dense row needs no care: the ordering puts it last. The factors are
// regularised, so they serve as the preconditioner of conjugate gradients.

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"infeas/core/internal/kkt"
	"infeas/core/internal/numeric"
	"infeas/core/lp/internal/sparse"
)

const (
	// denseLength is the number of entries from which a column stays out of the product.
	denseLength = 40
	// mostGradientSteps limits the conjugate gradients of one solve, and mostIdleSteps those in a row that gain nothing.
	mostGradientSteps, mostIdleSteps = 12, 3
)

type normalEquations struct {
	columns [][]sparse.Entry // empty for a column that cannot move
	rows    int
	entries int
	// byRow lists the sparse columns of each row; Link is the row's place in the column.
	byRow sparse.Lists[sparse.Entry]
	dense []int32

	// Row i of the product's lower triangle is at starts[i]:starts[i+1]. The dense columns follow.
	starts   []int32
	places   []kkt.Place
	products int64
	*kkt.System

	theta                    []float64 // by column
	sums, residual, response []float64 // by row
	preconditioned, search   []float64 // by node
	prices                   []float64 // by column
	heldY, heldPrices        []float64
	work                     int64
}

func newNormalEquations(ctx context.Context, columns [][]sparse.Entry, rows int) (*normalEquations, error) {
	n := &normalEquations{columns: columns, rows: rows, theta: make([]float64, len(columns)), prices: make([]float64, len(columns))}
	n.sums, n.residual, n.response = make([]float64, rows), make([]float64, rows), make([]float64, rows)
	n.heldY, n.heldPrices = make([]float64, rows), make([]float64, len(columns))
	n.indexRows()
	n.findPattern()
	nodes := rows + len(n.dense)
	n.preconditioned, n.search = make([]float64, nodes), make([]float64, nodes)
	var err error
	if n.System, err = kkt.New(ctx, rows, len(n.dense), n.places, kkt.Method{Pivot: n.regularize}); err != nil {
		return nil, err
	}
	n.work += 60*int64(len(n.places)+nodes) + 10*n.Fill()
	return n, nil
}

func (n *normalEquations) indexRows() {
	sizes := make([]int32, n.rows)
	for j, column := range n.columns {
		if n.entries += len(column); len(column) >= denseLength {
			n.dense = append(n.dense, int32(j))
			continue
		}
		n.products += int64(len(column) * (len(column) + 1) / 2)
		for _, e := range column {
			sizes[e.Index]++
		}
	}
	n.byRow.Reset(sizes)
	for j, column := range n.columns {
		for place := 0; place < len(column) && len(column) < denseLength; place++ {
			n.byRow.Put(column[place].Index, sparse.Entry{Index: int32(j), Link: int32(place), Value: column[place].Value})
		}
	}
}

func (n *normalEquations) findPattern() {
	seenFrom := sparse.Filled([]int32(nil), n.rows, -1)
	n.starts = make([]int32, n.rows+1)
	for i := range int32(n.rows) {
		for _, a := range n.byRow.At(i) {
			for _, e := range n.columns[a.Index][:a.Link] {
				if seenFrom[e.Index] != i {
					seenFrom[e.Index], n.places = i, append(n.places, kkt.Place{I: i, J: e.Index})
				}
			}
		}
		n.starts[i+1] = int32(len(n.places))
	}
	for node, j := range n.dense {
		for _, e := range n.columns[j] {
			n.places = append(n.places, kkt.Place{I: int32(n.rows + node), J: e.Index})
		}
	}
}

// factorWork and solveWork are the costs of a factorisation and of a step of conjugate gradients.
func (n *normalEquations) factorWork() int64 {
	return n.Multiplications()/25 + 5*n.Fill() + 2*n.products + 15*int64(len(n.Diagonal))
}

func (n *normalEquations) solveWork() int64 {
	return n.Fill()/2 + int64(n.entries+3*len(n.columns)+8*n.rows)
}

// factor factors the matrix for the present theta. It reports false if the context ended it.
func (n *normalEquations) factor(ctx context.Context) bool {
	for i := range int32(n.rows) {
		diagonal := 0.0
		for _, a := range n.byRow.At(i) {
			scaled := n.theta[a.Index] * a.Value
			diagonal += scaled * a.Value
			for _, e := range n.columns[a.Index][:a.Link] {
				n.sums[e.Index] += scaled * e.Value
			}
		}
		for k := n.starts[i]; k < n.starts[i+1]; k++ {
			n.Values[k], n.sums[n.places[k].J] = n.sums[n.places[k].J], 0
		}
		n.Diagonal[i] = diagonal * (1 + numeric.NoiseShare)
	}
	// The rows of a dense column are eliminated before it, and may have nothing else to pivot on.
	place := n.starts[n.rows]
	for node, j := range n.dense {
		n.Diagonal[n.rows+node] = -1 / n.theta[j]
		for _, e := range n.columns[j] {
			n.Values[place], place = e.Value, place+1
			n.Diagonal[e.Index] += numeric.InteriorRegularisation * e.Value * e.Value
		}
	}
	return n.Factor(ctx)
}

// regularize replaces a pivot that rounding has spoilt. A row's belongs to a row
// that depends on the others, and making it large leaves that row's dual alone.
func (n *normalEquations) regularize(node int, pivot float64) float64 {
	switch own := n.Diagonal[node]; {
	case node >= n.rows:
		return min(pivot, own)
	case own == 0:
		return 1
	case pivot > numeric.Epsilon*own:
		return pivot
	default:
		return own
	}
}

// multiply sets out to Ax.
func (n *normalEquations) multiply(x, out []float64) {
	clear(out)
	for j, column := range n.columns {
		value := x[j]
		for _, e := range column {
			out[e.Index] += value * e.Value
		}
	}
}

// price sets out to Aᵀy.
func (n *normalEquations) price(y, out []float64) {
	for j, column := range n.columns {
		sum := 0.0
		for _, e := range column {
			sum += y[e.Index] * e.Value
		}
		out[j] = sum
	}
}

// applyNormal sets prices to Aᵀ·search and response to AΘ·prices. A dense column's
// price comes from its own node, since Θ would magnify the rounding of the sum.
func (n *normalEquations) applyNormal() {
	clear(n.response)
	nodes := n.search[n.rows:]
	for j, column := range n.columns {
		sum := 0.0
		if len(column) >= denseLength {
			sum, nodes = nodes[0]/n.theta[j], nodes[1:]
		} else {
			for _, e := range column {
				sum += n.search[e.Index] * e.Value
			}
		}
		n.prices[j], sum = sum, sum*n.theta[j]
		for _, e := range column {
			n.response[e.Index] += sum * e.Value
		}
	}
}

// solve solves for the right side in residual, until no row is off by more than accuracy or
// the steps stop helping. It sets y, and prices to the Aᵀy that the residual was worked out with,
// and returns the largest residual left.
func (n *normalEquations) solve(y, prices []float64, accuracy float64) float64 {
	clear(y)
	clear(prices)
	clear(n.search)
	last, least, idle := 1.0, math.Inf(1), 0
	for step := 0; step == 0 || step < mostGradientSteps && least > accuracy && idle < mostIdleSteps; step++ {
		clear(n.preconditioned[copy(n.preconditioned, n.residual):])
		n.Precondition(n.preconditioned)
		product := floats.Dot(n.preconditioned[:n.rows], n.residual)
		floats.AddScaledTo(n.search, n.preconditioned, product/last, n.search)
		n.applyNormal()
		n.work += n.solveWork()
		length := product / floats.Dot(n.search[:n.rows], n.response)
		if last = product; !(length > 0 && length < math.Inf(1)) {
			return min(least, largest(n.residual))
		}
		// The residual need not fall at every step, so steps are held back until it does.
		if idle == 0 {
			floats.ScaleTo(n.heldY, length, n.search[:n.rows])
			floats.ScaleTo(n.heldPrices, length, n.prices)
		} else {
			floats.AddScaled(n.heldY, length, n.search[:n.rows])
			floats.AddScaled(n.heldPrices, length, n.prices)
		}
		floats.AddScaled(n.residual, -length, n.response)
		size := largest(n.residual)
		if idle++; size < 0.9*least {
			floats.Add(y, n.heldY)
			floats.Add(prices, n.heldPrices)
			least, idle = size, 0
		}
	}
	return least
}

func largest(values []float64) float64 {
	size := 0.0
	for _, value := range values {
		if value = math.Abs(value); value > size {
			size = value
		}
	}
	return size
}
