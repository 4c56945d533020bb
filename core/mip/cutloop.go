package mip

import "infeas/core/model"

// cutLoop adds rounds of cuts for as long as they move the bound. Unless
// patient it asks more of them, since a small tree may yet be cheaper.
func (s *search) cutLoop(patient bool) {
	const mostRounds, poolRounds, allowances = 200, 3, 100
	root, budget, known := s.tree.root, s.work()+allowances*s.allowance(), s.activeCuts()
	var values []float64
	for round := 0; !s.over(); round++ {
		switch s.relax(0) {
		case refuted:
			s.rememberRoot()
			s.close(root, s.conflict)
			return
		case unboundedLP, unsolved, unconfirmed:
			return
		}
		root.bound, values = max(root.bound, s.provenValue()), append(values, s.value)
		if s.findFractional(); s.tryRounding() {
			continue
		}
		if round >= mostRounds || (s.stalled(values, patient) && !s.cliquesGoOn(round)) || s.work() > budget || !s.separateRoot(round < poolRounds) {
			break
		}
		s.propagateRoot()
	}
	if !s.over() && s.relax(0) == solved {
		s.purgeCuts(0)
		if !s.anyPoint {
			// The gap shrinks with each better point, so earlier cuts are judged again.
			s.uncutValue = min(s.uncutValue, values[0])
			known, values[0] = nil, s.uncutValue
		}
		s.dropUnprofitable(known, values[0])
	}
	if !s.over() && s.relax(0) == solved {
		s.rememberRoot()
	}
}

// stalled reports whether the last rounds have closed little of the gap to the
// cutoff or, where that is wider, little beside what all rounds have gained.
func (s *search) stalled(values []float64, patient bool) bool {
	window, leastShare := 4, 0.02
	if !patient {
		window, leastShare = 2, 0.1
	}
	if len(values) <= window {
		return false
	}
	gap := min(s.cutoff-s.value, s.value-values[0])
	if s.anyPoint && s.cutoff < model.Inf {
		gap = s.cutoff - s.value
	}
	return s.value-values[len(values)-1-window] <= leastShare*gap+s.gapAt(s.value)
}

// cliquesGoOn reports whether the last round added a clique, which without an objective is the one sign of progress.
func (s *search) cliquesGoOn(round int) bool {
	const mostRounds = 20
	return len(s.objective) == 0 && round < mostRounds && s.cliquesAdded
}

func (s *search) activeCuts() map[*pooledCut]bool {
	active := make(map[*pooledCut]bool, len(s.cuts))
	for _, cut := range s.cuts {
		active[cut.pooled] = true
	}
	return active
}

// dropUnprofitable removes the cuts that are not among the known ones, if they
// slow every pivot by more than their gain since the given value is worth. Cliques stay.
func (s *search) dropUnprofitable(known map[*pooledCut]bool, before float64) {
	const price = 0.3       // the share of the gap that cuts as large as the model must close
	const usualShare = 0.25 // what they are taken to close while the gap is unknown
	isNew := func(cut activeCut) bool { return cut.pooled != nil && !known[cut.pooled] && !cut.pooled.Clique }
	terms := 0
	for _, cut := range s.cuts {
		if isNew(cut) {
			terms += len(cut.pooled.Terms)
		}
	}
	closed := (s.value - before) / (s.cutoff - before)
	if !s.anyPoint && s.cutoff == model.Inf {
		closed = usualShare
	}
	if !s.anyPoint && s.value > 0 && before > -s.value {
		// A poor incumbent makes any gain look small, so cuts that make most of the bound stay.
		closed = max(closed, (s.value-before)/s.value)
	}
	if s.isLinear() && closed < price*float64(terms)/float64(s.size) {
		s.removeCuts(isNew)
	}
}
