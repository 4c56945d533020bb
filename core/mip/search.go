package mip

import (
	"context"
	"fmt"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/mip/internal/domain"
	"infeas/core/mip/internal/lattice"
	"infeas/core/mip/internal/presolve"
	"infeas/core/model"
	"infeas/core/progress"
)

// plungeShare is how far into the gap a child's bound may lie and still be solved next.
const plungeShare = 0.3

// search is one run of branch and cut. Its objective values include the offset.
type search struct {
	settings
	*problem
	ctx context.Context

	domain *domain.Domain
	relaxation
	incumbent
	heuristics
	cutPool
	spatial
	tree    *tree
	current *node
	// path lists the nodes whose decisions are in force, and moves counts the jumps between paths.
	path  []*node
	moves int
	costs *pseudocosts

	// integral marks the integers, with the columns that may be taken to be.
	integral []bool
	integers []int
	disjunctions
	// wide marks the integers whose range gives branching no end in sight.
	wide       []bool
	candidates []split

	// unresolved is the least bound of a part that could be neither solved nor refuted.
	unresolved         float64
	givenUp            int
	unbounded, drifted bool
	// borderline says that there is a point, although propagation refutes the root.
	borderline bool

	nodes, outsideIterations            int
	outsideWork, strongWork, nextReport int64
}

func newSearch(ctx context.Context, p *problem, set settings, anyPoint bool, g *surrogate) *search {
	s := &search{
		settings: set, problem: p, ctx: ctx, integral: presolve.Integers(p.linear), costs: set.pseudocosts,
		disjunctions: findDisjunctions(p.linear), wide: make([]bool, len(p.linear.Columns)), unresolved: model.Inf,
	}
	for j, integer := range s.integral {
		if integer {
			s.integers = append(s.integers, j)
		}
	}
	if !set.explain && p.isLinear() {
		s.integral = presolve.ImpliedIntegers(p.linear)
	}
	if p.isLinear() {
		p.roundable = presolve.Roundable(p.linear)
	}
	for j := range p.roundable {
		s.integral[j] = true
	}
	for _, w := range p.squares {
		s.integral[w.column] = true
	}
	if s.pseudocosts == nil {
		s.pseudocosts = &pseudocosts{}
	}
	s.pseudocosts.grow(len(p.linear.Columns))
	s.domain = domain.New(p.linear, s.integral, set.strictTolerance(), set.explain)
	s.tree = newTree(-model.Inf, 1)
	s.current = s.tree.root
	s.surrogate, s.uncutValue = g, model.Inf
	s.startSpatial()
	s.startRelaxation()
	s.startObjective(anyPoint)
	return s
}

// inherit takes over the best point and the counts of an abandoned search.
func (s *search) inherit(from *search) {
	s.nodes, s.outsideWork, s.outsideIterations = from.nodes, from.work(), from.iterations()
	s.tree.root.bound = from.bound()
	if from.best != nil {
		s.improve(from.best)
	}
}

func (s *search) work() int64     { return s.lp.Work() + s.domain.Work + s.outsideWork }
func (s *search) iterations() int { return s.lp.Iterations() + s.outsideIterations }

// over reports whether the search has its answer or must stop.
func (s *search) over() bool {
	return s.tree.proof != nil || s.unbounded || s.drifted || (s.anyPoint && s.best != nil) || s.atWorkLimit() || s.ctx.Err() != nil
}

func (s *search) atWorkLimit() bool { return s.MaxWork > 0 && s.work() >= s.MaxWork }

// workLeft returns the limit for a part of the search: 0 if there is none.
func (s *search) workLeft() int64 { return s.after(Result{Work: s.work()}).MaxWork }

func (s *search) outOfNodes() bool { return s.atNodeLimit() || s.pastSpatialEffort() }

func (s *search) atNodeLimit() bool { return s.MaxNodes > 0 && s.nodes >= s.MaxNodes }

// run searches in rounds. Each begins at the root with what the last one
// learnt, and is allowed more nodes: early choices of split are the worst
// informed and the most costly.
func (s *search) run() {
	const firstRound, growth = 40, 8
	s.prepareRoot()
	for round, nodes := 0, firstRound; !s.over() && !s.outOfNodes(); round, nodes = round+1, nodes*growth {
		if round == 1 && s.isLinear() {
			s.solveEquations()
			s.solveKnapsacks()
		}
		// Without an objective, most models are settled before cuts could repay their cost.
		if round > 0 {
			s.tightenRoot()
		}
		if s.learnClauses(max(2*s.allowance(), s.work()/2)); round > 0 || len(s.objective) > 0 || len(s.pool) > 0 {
			// The cuts of an earlier proof's tree have had their patient rounds.
			s.cutLoop(!s.anyPoint || round > 1 || (round == 1 && !s.hasTreeToReplay()))
		}
		if round > 1 {
			nodes = math.MaxInt / (2 * growth)
		}
		s.explore(s.nodes + nodes + s.replayIfDue(round))
		if !s.over() && !s.outOfNodes() {
			s.restart()
		}
	}
}

func (s *search) restart() {
	s.tree = newTree(s.bound(), s.tree.open.driftLimit)
	s.current, s.unresolved = s.tree.root, model.Inf
	s.moveTo(s.tree.root)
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

// explore solves nodes until the count reaches the limit.
func (s *search) explore(limit int) {
	for !s.over() && !s.outOfNodes() && s.nodes < limit {
		if s.current == nil {
			if s.current = s.tree.next(); !s.moveTo(s.current) {
				s.current = nil
				continue
			}
		}
		s.nodes++
		s.current = s.expand(s.current)
		s.report()
	}
}

// moveTo puts the decisions that lead to the node in force, and reports whether
// it is still open. It keeps those that it shares with the last node, but now
// and then starts from the root, so that what has been learnt applies everywhere.
func (s *search) moveTo(n *node) bool {
	const rootEvery = 16
	if n.bound > s.cutoff && !s.anyPoint {
		s.close(n, s.domain.BlameAll(n.depth))
		return false
	}
	if s.moves++; s.moves%rootEvery == 0 {
		s.path = s.path[:0]
	}
	var missing []*node
	shared := n
	for ; shared.depth > 0 && (shared.depth > len(s.path) || s.path[shared.depth-1] != shared); shared = shared.parent {
		missing = append(missing, shared)
	}
	s.domain.Backtrack(shared.depth)
	s.path = s.path[:shared.depth]
	consistent := s.domain.Propagate()
	for _, at := range slices.Backward(missing) {
		consistent = consistent && s.follow(at)
	}
	if !consistent {
		s.close(n, s.domain.Analyse())
		return false
	}
	s.restoreBasis(n.start)
	n.start = nil
	s.purgeIfMany()
	return true
}

// follow enters a child of the last node on the path, and reports whether propagation leaves it open.
func (s *search) follow(child *node) bool {
	s.path = append(s.path, child)
	return s.decide(child.parent.split, child.side)
}

// expand solves a node and closes or splits it. It returns the child to solve
// next, with its decision in force, or nil. If the search stops, it returns n.
func (s *search) expand(n *node) *node {
	for pass := 0; !s.over(); pass++ {
		if found := s.relax(0); found == refuted {
			s.updatePseudocost(n, pass)
			s.close(n, s.conflict)
			return nil
		} else if found != solved {
			if next, done := s.expandUnsolved(n, pass, found); done {
				return next
			}
			continue
		}
		s.updatePseudocost(n, pass)
		n.value, n.bound = s.value, max(n.bound, s.provenValue())
		if !s.tighten() {
			s.close(n, s.conflict)
			return nil
		}
		if s.boundsCutOffPoint() {
			continue
		}
		if n.depth == 0 && pass == 0 {
			s.rememberRoot()
		}
		if s.findFractional(); s.tryRounding() {
			continue
		}
		if s.dropRoundable(); len(s.candidates) == 0 {
			if next, done := s.expandIntegral(n, pass); done {
				return next
			}
		} else if !s.cutInTree(n, pass) && !s.tryHeuristics(n) {
			return s.branch(n)
		}
	}
	return n
}

// descend splits n, queues the sides that are open, and enters the preferred one if it is worth it.
func (s *search) descend(n *node, chosen split, children [2]childBound) *node {
	n.split = chosen
	var open []*node
	first := s.preferredSide(chosen, children)
	for _, side := range [...]int{first, 1 - first} {
		child := n.child(side)
		child.bound = max(child.bound, children[side].bound)
		if chosen.kind == integral && s.wide[chosen.col] {
			child.drift++
		}
		if children[side].conflict == nil {
			open = append(open, child)
		} else if n.alive() {
			s.close(child, *children[side].conflict)
		}
	}
	if !n.alive() {
		return nil
	}
	next, driftsFurther := open[0], s.tree.open.driftClass(open[0]) > s.tree.open.driftClass(n)
	s.drifted = driftsFurther && s.bounded == nil
	if plunge := !driftsFurther && s.shouldPlunge(next); plunge {
		open = open[1:]
	} else {
		next = nil
	}
	s.enqueue(open)
	if next != nil && !s.follow(next) {
		s.close(next, s.domain.Analyse())
		return nil
	}
	return next
}

func (s *search) enqueue(nodes []*node) {
	const mostPlaces = 100_000_000 // in all the bases kept
	var start *savedBasis
	if len(nodes) > 0 && s.tree.open.Len()*(len(s.x)+len(s.rows)) < mostPlaces {
		start = s.saveBasis()
	}
	for _, n := range nodes {
		n.start = start
		s.tree.add(n)
	}
}

func (s *search) shouldPlunge(n *node) bool {
	if s.best == nil || s.tree.open.Len() == 0 {
		return true
	}
	least := s.tree.open.nodes[0].bound
	return n.bound <= least+plungeShare*(s.cutoff-least)
}

// giveUp closes a node that could not be settled, and keeps its bound.
func (s *search) giveUp(n *node) {
	s.unresolved, s.givenUp = min(s.unresolved, n.bound), s.givenUp+1
	s.close(n, s.domain.BlameAll(n.depth))
}

// bound returns a value that no point improves on.
func (s *search) bound() float64 {
	least := min(s.tree.leastBound(), s.unresolved)
	if s.current != nil && s.current.alive() {
		least = min(least, s.current.bound)
	}
	if s.step > 0 && !math.IsInf(least, 0) {
		least = s.linear.Offset + s.step*math.Ceil((least-s.linear.Offset)/s.step-numeric.TreeStepShare)
	}
	if s.best != nil {
		least = min(least, s.bestValue)
	}
	return least
}

func (s *search) report() {
	if s.work() < s.nextReport {
		return
	}
	s.nextReport = s.work() + numeric.TreeReportWork
	detail := fmt.Sprintf("%d nodes, no point yet", s.nodes)
	if s.best != nil {
		gap := (s.bestValue - s.bound()) / max(math.Abs(s.bestValue), numeric.TreeAbsoluteGap)
		detail = fmt.Sprintf("%d nodes, gap %.3g%%", s.nodes, 100*min(gap, 1))
	}
	progress.Report(s.ctx, "branch and bound", detail)
}
