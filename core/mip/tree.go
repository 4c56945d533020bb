package mip

import (
	"cmp"
	"container/heap"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
)

// node is the part of the model on one side of each split above it.
type node struct {
	parent *node
	// side is the side of the parent's split that the node takes.
	side  int
	depth int
	// bound is a value that no point in the node improves on, and value the
	// optimum of the node's own relaxation.
	bound, value float64
	// drift counts the splits above it on columns of very wide range.
	drift int
	start *savedBasis

	split split
	// half explains the child that was refuted first.
	half    *domain.Conflict
	refuted [2]*refutation
	closed  bool
	// replayed says that the split is an earlier search's, and the node was never solved.
	replayed bool
}

// tree holds the open nodes, and folds the refutations of leaves into one proof.
type tree struct {
	*shared
	// current is the node that is being solved, if any. It is not in the queue.
	root, current *node
	open          queue
	// proof is set once the root is refuted.
	proof      *domain.Conflict
	refutation *refutation
	leaves     int
	// unresolved is the least bound of the nodes that were given up, and givenUp counts them.
	unresolved float64
	givenUp    int
}

func newTree(s *shared) *tree {
	t := &tree{shared: s, open: queue{driftLimit: 1}}
	t.restart(-model.Inf)
	return t
}

// restart replaces all nodes by a root with the given bound.
func (t *tree) restart(bound float64) {
	t.root = &node{bound: bound}
	t.current, t.open.nodes, t.leaves, t.unresolved = t.root, nil, 0, model.Inf
}

// child returns a new node on one side of n's split.
func (n *node) child(side int) *node {
	return &node{parent: n, side: side, depth: n.depth + 1, bound: n.bound, drift: n.drift}
}

// alive reports whether neither the node nor any above it is refuted.
func (n *node) alive() bool {
	for ; n != nil; n = n.parent {
		if n.closed {
			return false
		}
	}
	return true
}

// close refutes the highest node above n that the conflict still applies to,
// and with it all the open nodes below that one. When both sides
// of a split are refuted, their conflicts combine into one for the parent.
func (t *tree) close(n *node, c domain.Conflict) { t.closeBy(n, c, t.recordLeaf(n, c)) }

// closeBy is close for a conflict with its record.
func (t *tree) closeBy(n *node, c domain.Conflict, record *refutation) {
	for len(c.Levels) > 0 {
		last := len(c.Levels) - 1
		for n.depth > c.Levels[last] {
			n = n.parent
		}
		n.closed, c.Levels = true, c.Levels[:last]
		n.parent.refuted[n.side] = record
		if n = n.parent; n.half == nil {
			n.half = &c
			return
		}
		levels := slices.Concat(c.Levels, n.half.Levels)
		slices.Sort(levels)
		support := t.domain.Justify(nil, c.Support, n.half.Support, t.domain.Support(t.premises(n.split)...))
		c = domain.Conflict{Levels: slices.Compact(levels), Support: support}
		record = t.recordSplit(n)
	}
	t.root.closed, t.ended, t.proof, t.refutation = true, true, &c, record
}

// next removes and returns the best open node, or nil.
func (t *tree) next() *node {
	for len(t.open.nodes) > 0 {
		if n := heap.Pop(&t.open).(*node); n.alive() {
			return n
		}
	}
	return nil
}

func (t *tree) add(n *node) { heap.Push(&t.open, n) }

// queue orders nodes by bound, then deepest first. Before either it puts off
// nodes that have drifted further, so that no endless branch starves the rest.
type queue struct {
	nodes      []*node
	driftLimit int
}

func (q *queue) Len() int      { return len(q.nodes) }
func (q *queue) Swap(i, k int) { q.nodes[i], q.nodes[k] = q.nodes[k], q.nodes[i] }
func (q *queue) Push(n any)    { q.nodes = append(q.nodes, n.(*node)) }

func (q *queue) Less(i, k int) bool {
	a, b := q.nodes[i], q.nodes[k]
	return cmp.Or(cmp.Compare(q.driftClass(a), q.driftClass(b)), cmp.Compare(coarse(a.bound), coarse(b.bound)), cmp.Compare(b.depth, a.depth)) < 0
}

func (q *queue) Pop() any {
	last := len(q.nodes) - 1
	n := q.nodes[last]
	q.nodes[last], q.nodes = nil, q.nodes[:last]
	return n
}

func (q *queue) driftClass(n *node) int { return n.drift / q.driftLimit }

// coarse keeps rounding noise from breaking ties between bounds.
func coarse(bound float64) float32 { return float32(bound+0.01) - 0.01 }

// giveUp closes a node that could not be settled, and keeps its bound.
func (t *tree) giveUp(n *node) {
	t.unresolved, t.givenUp = min(t.unresolved, n.bound), t.givenUp+1
	t.close(n, t.domain.BlameAll(n.depth))
}

// bound returns a value that no point in an open or given-up node improves on.
func (t *tree) bound() float64 {
	least := t.unresolved
	for _, n := range t.open.nodes {
		if n.bound < least && n.alive() {
			least = n.bound
		}
	}
	if t.current != nil && t.current.alive() {
		least = min(least, t.current.bound)
	}
	if t.step > 0 && !math.IsInf(least, 0) {
		least = t.linear.Offset + t.step*math.Ceil((least-t.linear.Offset)/t.step-numeric.TreeStepShare)
	}
	return least
}

// propagateRoot reports whether the root is still open.
func (t *tree) propagateRoot() bool {
	if !t.domain.Propagate() {
		t.close(t.root, t.domain.Analyse())
	}
	return t.proof == nil
}

// unsolvedAbove reports whether the last few splits above the node were all made without a relaxation.
func (n *node) unsolvedAbove() bool {
	const patience = 4
	for range patience {
		if n = n.parent; n == nil || n.value > -model.Inf {
			return false
		}
	}
	return true
}
