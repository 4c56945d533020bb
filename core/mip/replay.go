package mip

import (
	"slices"

	"infeas/core/mip/internal/domain"
)

// mostRecordedLeaves limits the tree that is kept for later searches.
const mostRecordedLeaves = 10_000

// refutation is the tree of a proof. It is a split of an integer with a refutation
// of each side, or else a leaf. Nil stands for a part that was not recorded.
//
// Most members are in few of its leaves. So a later search, which lacks some
// members, takes over the splits and solves only the leaves that rested on those.
type refutation struct {
	isSplit bool
	// literals holds the two sides of the split, or the decisions that the leaf needs.
	literals []domain.Literal
	sides    [2]*refutation
	// A leaf rests on the support, until it is kept; then it rests on the members.
	support domain.Support
	members domain.PackedSet
	// kept says that it is in the columns of a tester's model, and never changes.
	kept bool
}

// recordLeaf returns the leaf for a conflict at n, or nil.
func (t *tree) recordLeaf(n *node, c domain.Conflict) *refutation {
	if t.leaves++; !t.remembers() || t.leaves > mostRecordedLeaves {
		return nil
	}
	leaf := &refutation{support: c.Support}
	for _, level := range slices.Backward(c.Levels) {
		for n.depth > level {
			n = n.parent
		}
		if n.parent.split.kind != integral {
			return nil
		}
		leaf.literals = append(leaf.literals, n.parent.split.literal(n.side))
	}
	return leaf
}

// recordSplit joins the refutations of the two sides of n's split.
func (t *tree) recordSplit(n *node) *refutation {
	if !t.remembers() || n.split.kind != integral {
		return nil
	}
	return &refutation{isSplit: true, literals: []domain.Literal{n.split.literal(0), n.split.literal(1)}, sides: n.refuted}
}

// keep returns the refutation in the terms of the tester's model.
func (m *memoryLink) keep(r *refutation) *refutation {
	if r == nil || r.kept {
		return r
	}
	whole := &refutation{isSplit: r.isSplit, kept: true, literals: renumberLiterals(r.literals, m.recalled.sub.Columns)}
	if r.isSplit {
		whole.sides = [2]*refutation{m.keep(r.sides[0]), m.keep(r.sides[1])}
	} else if whole.members = m.lasting(r.support); whole.members == nil {
		return nil
	}
	return whole
}

// splitOf returns the recorded split in this search's columns, if it can still be made.
func (m *memoryLink) splitOf(r *refutation) (split, bool) {
	if r == nil || !r.isSplit {
		return split{}, false
	}
	j, below := m.recalled.place[r.literals[0].Var.Col()], -r.literals[0].Value
	return splitAround(integral, j, below, below+1, below+0.5), j >= 0 && m.linear.Columns[j].Integer
}

func (m *memoryLink) stillHolds(r *refutation) bool {
	return r != nil && !r.isSplit && m.recalled.asked.HasAll(r.members)
}

// countLeaves returns how many leaves of the refutation still hold, and how many must be solved again.
func (m *memoryLink) countLeaves(r *refutation) (closed, open int) {
	if _, splits := m.splitOf(r); splits {
		closed, open = m.countLeaves(r.sides[0])
		moreClosed, moreOpen := m.countLeaves(r.sides[1])
		return closed + moreClosed, open + moreOpen
	}
	if m.stillHolds(r) {
		return 1, 0
	}
	return 0, 1
}

func (m *memoryLink) hasTreeToReplay() bool {
	return m.remembers() && m.recalled.proof != nil && m.recalled.proof.isSplit
}

// replayIfDue starts the round from the tree of the last proof, and returns how
// many more nodes the round may solve. That happens in the first round if few
// leaves are open, and otherwise in the second, since a dive may find a point sooner.
func (m *memoryLink) replayIfDue(round int) (nodes int) {
	const nodesPerLeaf = 8
	if m.over() || round > 1 || !m.hasTreeToReplay() {
		return 0
	}
	closed, open := m.countLeaves(m.recalled.proof)
	if closed+open == 1 || (round == 0 && open > closed) {
		return 0
	}
	m.tree.current = nil
	m.replay(m.tree.root, m.recalled.proof)
	m.recalled.proof = nil
	return nodesPerLeaf * open
}

// replay splits n as the refutation did, closes the leaves that still hold, and queues the others.
func (m *memoryLink) replay(n *node, r *refutation) {
	if at, splits := m.splitOf(r); splits {
		n.split, n.replayed = at, true
		for side, below := range r.sides {
			if n.alive() {
				m.replay(n.child(side), below)
			}
		}
		return
	}
	if !m.stillHolds(r) {
		m.tree.add(n)
		return
	}
	c := domain.Conflict{Support: m.domain.Given(m.recalled.give(r.members))}
	needed := renumberLiterals(r.literals, m.recalled.place)
	for above := n; above.parent != nil; above = above.parent {
		if slices.Contains(needed, above.parent.split.literal(above.side)) {
			c.Levels = append(c.Levels, above.depth)
		}
	}
	if slices.Reverse(c.Levels); len(c.Levels) != len(r.literals) {
		m.tree.add(n) // the leaf says nothing unless all its decisions are above it
		return
	}
	m.outsideWork += int64(len(r.members) + n.depth*len(needed))
	m.tree.leaves++
	m.tree.closeBy(n, c, r)
}
