package mip

import (
	"math"

	"infeas/core/internal/numeric"
	"infeas/core/model"
)

// expand solves a node and closes or splits it. It returns the child to solve
// next, with its decision in force, or nil. If the search stops, it returns n.
func (s *search) expand(n *node) *node {
	for pass := 0; !s.over(); pass++ {
		if found := s.relaxation.solve(0); found == refuted {
			s.updatePseudocost(n, pass)
			s.tree.close(n, s.relaxation.conflict)
			return nil
		} else if found != solved {
			if next, done := s.expandUnsolved(n, pass, found); done {
				return next
			}
			continue
		}
		s.updatePseudocost(n, pass)
		n.value, n.bound = s.relaxation.value, max(n.bound, s.relaxation.provenValue())
		if !s.relaxation.tighten() {
			s.tree.close(n, s.relaxation.conflict)
			return nil
		}
		if s.relaxation.boundsCutOffPoint() {
			continue
		}
		if n.depth == 0 && pass == 0 {
			s.memory.rememberRoot()
		}
		if s.splitter.findFractional(); s.rounder.try() {
			continue
		}
		if s.rounder.dropRoundable(); len(s.splitter.candidates) == 0 {
			if next, done := s.expandIntegral(n, pass); done {
				return next
			}
		} else if !s.cutInTree(n, pass) && !s.heuristics.try(n) {
			return s.branch(n, s.splitter.candidates)
		}
	}
	return n
}

// updatePseudocost records what the split above a node gained, on the node's first solve.
func (s *search) updatePseudocost(n *node, pass int) {
	if pass == 0 && n.parent != nil && !n.parent.replayed && n.parent.bound > -model.Inf {
		s.pseudocosts.record(n.parent.split, n.side, s.relaxation.value-n.parent.value)
	}
}

// cutInTree adds tangents to a node with a fractional point, and reports whether to solve it again.
func (s *search) cutInTree(n *node, pass int) bool {
	return (pass < 2 || (n.depth == 0 && pass < maxTangentPasses)) && s.refine()
}

// branch splits the node at the best of the candidates. If the search stops first, it returns n.
func (s *search) branch(n *node, candidates []split) *node {
	at, children, chosen := s.brancher.choose(candidates)
	if !chosen {
		return n
	}
	return s.descend(n, at, children)
}

// expandIntegral deals with a point that meets everything discrete, to the
// tolerance. That need not end the node: a large coefficient may turn the
// rounding into a violation, and quadratic parts are only approximated.
// Unless done, the node is to be solved again.
func (s *search) expandIntegral(n *node, pass int) (next *node, done bool) {
	if s.lifting != nil {
		return s.expandSpatial(n, pass)
	}
	if s.refine() && pass < maxTangentPasses {
		if pass%4 == 1 {
			s.finisher.complete(s.relaxation.x)
		}
		return nil, false
	}
	finished := func() bool { return s.relaxation.value > s.cutoff || s.over() }
	if s.exact() && s.incumbent.offer(s.relaxation.x) && finished() {
		return nil, false
	}
	open := s.splitter.unsettled(false)
	if open == nil {
		s.solveLeaf(n)
		return nil, true
	}
	if s.finisher.complete(s.relaxation.x); !s.exact() {
		s.incumbent.offer(s.relaxation.x)
	}
	if finished() {
		return nil, false
	}
	return s.branchWithoutLP(n, open), true
}

// expandUnsolved deals with a node whose relaxation has no optimum. Unless done, it is to be solved again.
func (s *search) expandUnsolved(n *node, pass int, found state) (next *node, done bool) {
	if found == unconfirmed {
		n.bound = s.relaxation.value // its old bound came from the same simplex
	}
	switch {
	case s.over():
		return n, true
	case s.lifting != nil:
		return s.expandWithoutBound(n, pass, found == unboundedLP)
	case found == unboundedLP:
		return s.expandUnbounded(n), true
	}
	switch at := s.splitter.unsettled(false); {
	case s.finisher.refutesNode():
		s.tree.close(n, s.domain.BlameAll(n.depth))
	case at == nil && found == unconfirmed && s.isLinear() && !s.anyPoint:
		s.finisher.completeNode(s.relaxation.x) // this may give a point, but no better proof
		s.tree.giveUp(n)
	case at != nil && s.wide[at.col] && n.unsolvedAbove():
		s.tree.giveUp(n) // splits without a relaxation would never exhaust the column
	default:
		n.value = -model.Inf
		return s.branchWithoutLP(n, at), true
	}
	return nil, true
}

// branchWithoutLP splits a node whose relaxation is no help, or settles it if there is nothing to split.
func (s *search) branchWithoutLP(n *node, at *split) *node {
	if at == nil {
		s.solveLeaf(n)
		return nil
	}
	return s.descend(n, *at, unknownChildren())
}

// solveLeaf closes a node that has no discrete choice left, by a solve of its own.
func (s *search) solveLeaf(n *node) {
	switch found := s.finisher.completeNode(s.relaxation.x); found.Status {
	case model.Optimal, model.Infeasible:
		s.tree.close(n, s.domain.BlameAll(n.depth))
	case model.Unbounded:
		s.unbounded = true
	default:
		n.bound = max(n.bound, found.Bound)
		s.tree.giveUp(n)
	}
}

// expandUnbounded deals with a node whose relaxation is unbounded. Once no
// disjunction can stop its rays, the model is unbounded if the node has a
// point, since rational data give every ray a multiple in whole numbers.
func (s *search) expandUnbounded(n *node) *node {
	if at := s.splitter.unsettled(true); at != nil {
		return s.descend(n, *at, unknownChildren())
	}
	found := s.subsolve(s.atNode().WithoutObjective(), numeric.TreeUnboundedNodes, settings{})
	switch {
	case found.Status == model.Infeasible:
		s.tree.close(n, s.domain.BlameAll(n.depth))
	case found.Point == nil:
		s.tree.giveUp(n)
	case s.outer == nil:
		if s.unbounded = s.incumbent.offer(found.Point); !s.unbounded {
			s.tree.giveUp(n)
		}
	default:
		// The quadratic parts may bound what their approximation does not.
		s.incumbent.offer(found.Point)
		if s.unbounded = s.finisher.complete(found.Point).Status == model.Unbounded; !s.unbounded {
			return s.branchWithoutLP(n, s.splitter.unsettled(false))
		}
	}
	return nil
}

// spatialPasses limits the rounds of estimators at a node that only a split can settle.
const spatialPasses = 4

// expandSpatial is expandIntegral for a lifted model: the point meets all that
// is discrete, and perhaps not the definitions.
func (s *search) expandSpatial(n *node, pass int) (next *node, done bool) {
	finished := func() bool { return s.relaxation.value > s.cutoff || s.over() }
	if s.incumbent.offer(s.relaxation.x); !finished() && s.finisher.localSolveIsDue() {
		s.finisher.complete(s.relaxation.x)
	}
	if finished() {
		return nil, false
	}
	candidates := s.rangeSplitter.find(false)
	if (pass < spatialPasses || pass < maxTangentPasses && (len(candidates) == 0 || n.depth == 0)) && s.estimators.refine() {
		return nil, false
	}
	if len(candidates) == 0 {
		if open := s.splitter.unsettled(false); open != nil {
			return s.descend(n, *open, unknownChildren()), true
		}
		candidates = s.rangeSplitter.find(true)
	}
	if len(candidates) > 0 {
		return s.branch(n, candidates), true
	}
	if s.finisher.complete(s.relaxation.x); finished() {
		return nil, false
	}
	s.tree.giveUp(n)
	return nil, true
}

// expandWithoutBound deals with a node of a lifted model whose relaxation is
// unbounded or unsolved. Tangents further out may bound it; otherwise the
// widest range is split. Unless done, the node is to be solved again.
func (s *search) expandWithoutBound(n *node, pass int, unbounded bool) (next *node, done bool) {
	const radii = 4
	if before := len(s.relaxation.rows); unbounded && pass < radii {
		if s.estimators.addOuterTangents(math.Pow(100, float64(pass))); len(s.relaxation.rows) > before {
			return nil, false
		}
	}
	s.relaxation.readPoint()
	if before := s.cutoff; unbounded && s.finisher.localSolveIsDue() {
		if s.finisher.complete(s.relaxation.x); s.cutoff < before && !s.domain.Propagate() {
			s.tree.close(n, s.domain.Analyse())
			return nil, true
		}
	}
	if at := s.splitter.unsettled(true); at != nil {
		return s.descend(n, *at, unknownChildren()), true
	}
	widest := s.rangeSplitter.widest()
	if widest < 0 || unbounded && s.box(widest).Width() < 1 || !unbounded && n.unsolvedAbove() {
		s.tree.giveUp(n)
		return nil, true
	}
	n.value = math.Inf(-1)
	return s.descend(n, s.rangeSplitter.splitOfRange(widest, 1), unknownChildren()), true
}
