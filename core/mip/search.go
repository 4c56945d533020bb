package mip

import (
	"context"
	"fmt"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/progress"
)

// plungeShare is how far into the gap a child's bound may lie and still be solved next.
const plungeShare = 0.3

// search is one run of branch and cut. It walks the tree, and decides which part has its turn.
type search struct {
	*shared
	relaxation *relaxation
	tree       *tree
	incumbent  *incumbent
	finisher   *finisher
	splitter   *splitter
	brancher   *brancher
	rounder    *rounder
	heuristics *heuristics
	cutLoop    *cutLoop
	arithmetic *arithmetic
	clauses    *clauseSearch
	memory     *memoryLink
	// A convex quadratic problem has tangents, and a lifted one the other two. Either then refines.
	refine        refiner
	tangents      *tangents
	estimators    *estimators
	rangeSplitter *rangeSplitter

	// path lists the nodes whose decisions are in force, and moves counts the jumps between paths.
	path  []*node
	moves int
	// borderline says that there is a point, although propagation refutes the root.
	borderline bool
	nextReport int64
}

// newSearch makes the parts, and hands each those that it needs.
func newSearch(ctx context.Context, p *problem, set settings) *search {
	c := newShared(ctx, p, set)
	addRelations(c)
	lp, tree := newRelaxation(c), newTree(c)
	c.startObjective()
	s := &search{shared: c, relaxation: lp, tree: tree, refine: func() bool { return false }}
	s.incumbent, s.splitter = &incumbent{shared: c, tree: tree}, &splitter{shared: c, x: lp.x}
	if p.outer != nil {
		s.tangents = &tangents{c, lp, tree}
		s.refine = s.tangents.refine
	} else if p.lifting != nil {
		s.estimators = &estimators{c, lp, tree}
		s.refine, s.rangeSplitter = s.estimators.refine, &rangeSplitter{shared: c, x: lp.x}
	}
	s.finisher = &finisher{shared: c, incumbent: s.incumbent, tangents: s.tangents, estimators: s.estimators}
	s.brancher = &brancher{shared: c, relaxation: lp, estimators: s.estimators}
	s.rounder = &rounder{shared: c, relaxation: lp, splitter: s.splitter, incumbent: s.incumbent}
	s.heuristics = &heuristics{shared: c, relaxation: lp, refine: s.refine, splitter: s.splitter, rounder: s.rounder, incumbent: s.incumbent, finisher: s.finisher}
	s.arithmetic = &arithmetic{c, lp, tree, s.incumbent, s.finisher}
	s.clauses = &clauseSearch{shared: c, tree: tree, incumbent: s.incumbent, finisher: s.finisher}
	pool := &pool{shared: c, relaxation: lp}
	s.memory = &memoryLink{shared: c, relaxation: lp, tree: tree, pool: pool}
	separator := &separator{shared: c, relaxation: lp, refine: s.refine, splitter: s.splitter, pool: pool}
	s.cutLoop = &cutLoop{shared: c, relaxation: lp, tree: tree, splitter: s.splitter, rounder: s.rounder, separator: separator, memory: s.memory, uncutValue: model.Inf}
	lp.beforeDroppingSurrogate = s.heuristics.searchAboveFloor
	return s
}

// inherit takes over the best point and the counts of an abandoned search.
func (s *search) inherit(from *search) {
	s.nodes, s.outsideWork, s.outsideIterations = from.nodes, from.work(), from.iterations()
	s.tree.root.bound = from.incumbent.bound()
	if from.incumbent.point != nil {
		s.incumbent.improve(from.incumbent.point)
	}
}

func (s *search) iterations() int { return s.relaxation.lp.Iterations() + s.outsideIterations }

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
			s.arithmetic.solveEquations()
			s.arithmetic.solveKnapsacks()
		}
		if round > 0 && s.lifting != nil {
			s.tightenRoot()
		}
		if !s.over() && s.clauses.suits() {
			s.clauses.run(max(2*s.allowance(), s.work()/2))
			s.relaxation.passAllBounds()
		}
		// Without an objective, most models are settled before cuts could repay their cost.
		if round > 0 || len(s.objective) > 0 || s.memory.recalledCuts() {
			// A tree that is replayed comes with the cuts of its earlier search, so few rounds do.
			s.cutLoop.run(!s.anyPoint || round > 1 || (round == 1 && !s.memory.hasTreeToReplay()))
		}
		if round > 1 {
			nodes = math.MaxInt / (2 * growth)
		}
		s.explore(s.nodes + nodes + s.memory.replayIfDue(round))
		if !s.over() && !s.outOfNodes() {
			s.restart()
		}
	}
}

func (s *search) restart() {
	s.tree.restart(s.incumbent.bound())
	s.moveTo(s.tree.root)
}

// explore solves nodes until the count reaches the limit.
func (s *search) explore(limit int) {
	for !s.over() && !s.outOfNodes() && s.nodes < limit {
		if s.tree.current == nil {
			if s.tree.current = s.tree.next(); !s.moveTo(s.tree.current) {
				s.tree.current = nil
				continue
			}
		}
		s.nodes++
		s.tree.current = s.expand(s.tree.current)
		s.report()
	}
}

// moveTo puts the decisions that lead to the node in force, and reports whether
// it is still open. It keeps those that it shares with the last node, but now
// and then starts from the root, so that what has been learnt applies everywhere.
func (s *search) moveTo(n *node) bool {
	const rootEvery = 16
	if n.bound > s.cutoff && !s.anyPoint {
		s.tree.close(n, s.domain.BlameAll(n.depth))
		return false
	}
	if s.moves++; s.moves%rootEvery == 0 {
		s.path = s.path[:0]
	}
	var missing []*node
	common := n
	for ; common.depth > 0 && (common.depth > len(s.path) || s.path[common.depth-1] != common); common = common.parent {
		missing = append(missing, common)
	}
	s.domain.Backtrack(common.depth)
	s.path = s.path[:common.depth]
	consistent := s.domain.Propagate()
	for _, at := range slices.Backward(missing) {
		consistent = consistent && s.follow(at)
	}
	if !consistent {
		s.tree.close(n, s.domain.Analyse())
		return false
	}
	s.relaxation.restoreBasis(n.start)
	n.start = nil
	s.relaxation.purgeIfMany()
	return true
}

// follow enters a child of the last node on the path, and reports whether propagation leaves it open.
func (s *search) follow(child *node) bool {
	s.path = append(s.path, child)
	return s.decide(child.parent.split, child.side)
}

// descend splits n, queues the sides that are open, and enters the preferred one if it is worth it.
func (s *search) descend(n *node, chosen split, children [2]childBound) *node {
	n.split = chosen
	var open []*node
	first := s.pseudocosts.preferredSide(chosen, children)
	for _, side := range [...]int{first, 1 - first} {
		child := n.child(side)
		child.bound = max(child.bound, children[side].bound)
		if chosen.kind == integral && s.wide[chosen.col] {
			child.drift++
		}
		if children[side].conflict == nil {
			open = append(open, child)
		} else if n.alive() {
			s.tree.close(child, *children[side].conflict)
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
		s.tree.close(next, s.domain.Analyse())
		return nil
	}
	return next
}

func (s *search) enqueue(nodes []*node) {
	const mostPlaces = 100_000_000 // in all the bases kept
	var start *savedBasis
	if len(nodes) > 0 && s.tree.open.Len()*(len(s.relaxation.x)+len(s.relaxation.rows)) < mostPlaces {
		start = s.relaxation.saveBasis()
	}
	for _, n := range nodes {
		n.start = start
		s.tree.add(n)
	}
}

func (s *search) shouldPlunge(n *node) bool {
	if s.incumbent.point == nil || s.tree.open.Len() == 0 {
		return true
	}
	least := s.tree.open.nodes[0].bound
	return n.bound <= least+plungeShare*(s.cutoff-least)
}

func (s *search) report() {
	if s.work() < s.nextReport {
		return
	}
	s.nextReport = s.work() + numeric.TreeReportWork
	detail := fmt.Sprintf("%d nodes, no point yet", s.nodes)
	if s.incumbent.point != nil {
		gap := (s.incumbent.value - s.incumbent.bound()) / max(math.Abs(s.incumbent.value), numeric.TreeAbsoluteGap)
		detail = fmt.Sprintf("%d nodes, gap %.3g%%", s.nodes, 100*min(gap, 1))
	}
	progress.Report(s.ctx, "branch and bound", detail)
}

// pastSpatialEffort ends the search of a nonconvex model, whose tree may never give a proof.
func (s *search) pastSpatialEffort() bool {
	const mostGivenUp = 30
	if s.lifting == nil {
		return false
	}
	limit := numeric.SpatialVerdictWork + 200*s.allowance()
	if s.incumbent.point != nil {
		limit = numeric.SpatialOptimumWork + 100*s.allowance()
	} else if s.hardestProof > 0 {
		limit = min(limit, max(numeric.SpatialTrialWork, numeric.SpatialTrialMargin*s.hardestProof))
	}
	return s.tree.givenUp >= mostGivenUp || s.work() > limit
}
