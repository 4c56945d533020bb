package mip

// incumbent is the best point so far. Each new one lowers the cutoff.
type incumbent struct {
	*shared
	tree *tree
	// point belongs to the original, and target is the point of base that dives lean towards.
	point, target []float64
	value         float64
}

// bound returns a value that no point improves on.
func (b *incumbent) bound() float64 {
	if b.point == nil {
		return b.tree.bound()
	}
	return min(b.tree.bound(), b.value)
}

// offer rounds a point of base or linear and keeps it if it is feasible and
// better than the best. It reports whether the point is feasible.
func (b *incumbent) offer(x []float64) bool {
	point := b.restore(x)
	b.outsideWork += int64(len(point))
	if !b.original.Feasible(point, b.tolerance()) || b.original.Expr.Undefined(point) != nil {
		return false
	}
	b.improve(point)
	return true
}

func (b *incumbent) improve(point []float64) {
	value := b.original.Objective(point)
	if b.point != nil && value >= b.value {
		return
	}
	b.point, b.value, b.target = point, value, b.project(point)
	if b.anyPoint {
		b.ended = true
		return
	}
	if b.lowerCutoff(value - max(b.gapAt(value), b.step/2)); b.Improved != nil {
		b.Improved(point, b.bound())
	}
}

// polish solves the original for the continuous columns of the best point,
// which clears the traces that presolve and cuts leave in the last digits.
func (b *incumbent) polish() {
	if b.point == nil || b.anyPoint || !b.isLinear() || b.ctx.Err() != nil {
		return
	}
	found := solveLP(b.ctx, withChoicesAt(b.original, b.point))
	if found.Point != nil && found.Objective <= b.value+b.gapAt(b.value) && b.original.Feasible(found.Point, b.tolerance()) {
		b.point, b.value = found.Point, found.Objective
	}
}
