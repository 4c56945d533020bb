package mip

import "infeas/core/mip/internal/lattice"

// prepareRoot draws the conclusions that need no simplex, and tries the hint.
func (s *search) prepareRoot() {
	s.memory.recall()
	if s.lifting != nil {
		// Deductions are exact and a point need only meet the tolerance, so a local solve gets its turn anyway.
		refuted := !s.domain.Propagate() && s.incumbent.point == nil // an inherited point has lowered the cutoff
		s.finisher.startLocally()
		if s.borderline = refuted && s.incumbent.point != nil; s.over() {
			return
		}
	}
	s.arithmetic.roundByDivisors()
	if s.outer != nil {
		s.tangents.propagateIntervals()
	}
	if !s.tree.propagateRoot() {
		return
	}
	if s.lifting != nil {
		s.estimators.addOuterTangents(1)
	} else if len(s.Start) == len(s.original.Columns) {
		if s.incumbent.target = s.project(s.Start); !s.incumbent.offer(s.incumbent.target) || !s.anyPoint {
			s.finisher.complete(s.incumbent.target)
		}
	}
	if s.outer != nil && !s.over() {
		s.tangents.seed()
	}
	if !s.over() && !s.domain.Probe(s.ctx, s.allowance()) {
		s.tree.close(s.tree.root, s.domain.Analyse())
	}
	s.measureWidths()
}

// tightenRoot alternates estimators and bound tightening for as long as ranges shrink.
func (s *search) tightenRoot() {
	const rounds, passes = 8, 5
	for round, shrank := 0, true; shrank && round < rounds && !s.over(); round++ {
		found := s.relaxation.solve(0)
		for pass := 0; pass < passes && found == solved && s.estimators.refine(); pass++ {
			found = s.relaxation.solve(0)
		}
		if found == refuted {
			s.tree.close(s.tree.root, s.relaxation.conflict)
		}
		shrank = (found == solved || found == unboundedLP) && s.estimators.tightenByOptimisation()
	}
	s.rangeSplitter.rootRanges = nil
	if !s.over() {
		s.finisher.restartLocally()
		s.tree.propagateRoot()
	}
}

// measureWidths marks the integers of very wide range, and sets how many splits on them make a drift.
func (s *search) measureWidths() {
	limit := 20
	for _, j := range s.integers {
		if s.wide[j] = s.domain.Upper(j)-s.domain.Lower(j) > lattice.Wide; s.wide[j] {
			limit += 2
		}
	}
	s.tree.open.driftLimit = limit
}
