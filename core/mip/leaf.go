package mip

import (
	"infeas/core/internal/conic"
	"infeas/core/internal/numeric"
	"infeas/core/model"
)

// expandIntegral deals with a point that meets everything discrete, to the
// tolerance. That need not end the node: a large coefficient may turn the
// rounding into a violation, and quadratic parts are only approximated.
// Unless done, the node is to be solved again.
func (s *search) expandIntegral(n *node, pass int) (next *node, done bool) {
	if s.lifting != nil {
		return s.expandSpatial(n, pass)
	}
	tangents := s.addTangents()
	if tangents && pass < maxTangentPasses {
		if pass%4 == 1 {
			s.complete(s.x)
		}
		return nil, false
	}
	finished := func() bool { return s.value > s.cutoff || s.over() }
	if s.exact() && s.offer(s.x) && finished() {
		return nil, false
	}
	open := s.unsettled(false)
	if open == nil {
		s.solveLeaf(n)
		return nil, true
	}
	if s.complete(s.x); !s.exact() {
		s.offer(s.x)
	}
	if finished() {
		return nil, false
	}
	return s.branchWithoutLP(n, open), true
}

// expandUnsolved deals with a node whose relaxation has no optimum. Unless done, it is to be solved again.
func (s *search) expandUnsolved(n *node, pass int, found state) (next *node, done bool) {
	if found == unconfirmed {
		n.bound = s.value // it came from the same simplex
	}
	switch {
	case s.over():
		return n, true
	case s.lifting != nil:
		return s.expandWithoutBound(n, pass, found == unboundedLP)
	case found == unboundedLP:
		return s.expandUnbounded(n), true
	case found == unconfirmed && s.isLinear() && !s.anyPoint && s.unsettled(false) == nil:
		lower, upper := s.baseBounds()
		s.completeWithin(lower, upper, conic.Options{Start: s.x}) // this may give a point, but no better proof
		s.giveUp(n)
		return nil, true
	default:
		return s.branchWithoutLP(n, s.unsettled(false)), true
	}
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
	lower, upper := s.baseBounds()
	found := s.completeWithin(lower, upper, conic.Options{Start: s.x})
	switch found.Status {
	case model.Optimal, model.Infeasible:
		s.close(n, s.domain.BlameAll(n.depth))
	case model.Unbounded:
		s.unbounded = true
	default:
		n.bound = max(n.bound, found.Bound)
		s.giveUp(n)
	}
}

// expandUnbounded deals with a node whose relaxation is unbounded. Once no
// disjunction can stop its rays, the model is unbounded if the node has a
// point, since rational data give every ray a multiple in whole numbers.
func (s *search) expandUnbounded(n *node) *node {
	if at := s.unsettled(true); at != nil {
		return s.descend(n, *at, unknownChildren())
	}
	lower, upper := s.baseBounds()
	found := s.subsolve(within(s.base, lower, upper).WithoutObjective(), numeric.TreeUnboundedNodes, nil)
	switch {
	case found.Status == model.Infeasible:
		s.close(n, s.domain.BlameAll(n.depth))
	case found.Point == nil:
		s.giveUp(n)
	case s.outer == nil:
		if s.unbounded = s.offer(found.Point); !s.unbounded {
			s.giveUp(n)
		}
	default:
		// The quadratic parts may bound what their approximation does not.
		s.offer(found.Point)
		if s.unbounded = s.complete(found.Point).Status == model.Unbounded; !s.unbounded {
			return s.branchWithoutLP(n, s.unsettled(false))
		}
	}
	return nil
}
