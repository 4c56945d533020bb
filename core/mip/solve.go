package mip

import (
	"cmp"
	"context"

	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/mip/internal/lattice"
	"infeas/core/model"
)

// Solve optimises the model. With no objective it returns the first point that it finds.
// Optimal means within a millionth of the best value, relatively.
func Solve(ctx context.Context, m *model.Model, o Options) Result {
	return solveExpanded(ctx, m, o, func(ctx context.Context, m *model.Model, o Options) Result {
		return solveEitherSense(ctx, m, settings{Options: o})
	})
}

const stoppedNote = "branch and bound was stopped"

// technique is a part of the solver that can be left out.
type technique uint8

const (
	gomoryCuts      technique = 1 << iota
	roundingCuts              // with covers and zero-half cuts
	implicationCuts           // with cliques and tightened rows
	mpecHeuristic
	neighbourhoods
)

// settings adds to the options what the package asks of its own searches.
type settings struct {
	Options
	// explain asks which members a proof of infeasibility used.
	explain bool
	// pseudocosts, if set, has the model's columns and carries over between searches.
	pseudocosts *pseudocosts
	// recalled, if set, is what earlier searches learnt that holds in this model.
	recalled *recalled
	// steering, if set, settles which row is the surrogate.
	steering *steering
	// hardestProof, if not 0, is the most work that a proof on the same model has taken.
	hardestProof int64
	// below, if set, asks only for points whose objective is at most this.
	below   *float64
	without technique
}

func (set settings) tolerance() float64 { return cmp.Or(set.Tolerance, model.DefaultTolerance) }

// strictTolerance is for deductions. A loose tolerance forgives points more; it does not blur whole numbers.
func (set settings) strictTolerance() float64 { return min(set.tolerance(), model.DefaultTolerance) }

// outcome is a result with what the package itself wants to know.
type outcome struct {
	Result
	// used, with the recalled lemmas numbered in given, is what a proof rests on.
	used   []model.Member
	given  []int
	learnt learnt
}

// count adds the effort of another search.
func (r *Result) count(other Result) {
	r.Nodes, r.Iterations, r.Work = r.Nodes+other.Nodes, r.Iterations+other.Iterations, r.Work+other.Work
}

// after returns the settings with the limits that are left after a search.
func (set settings) after(spent Result) settings {
	set.MaxNodes, set.MaxWork = numeric.Left(set.MaxNodes, spent.Nodes), numeric.Left(set.MaxWork, spent.Work)
	return set
}

// solveEitherSense solves a model of either sense.
func solveEitherSense(ctx context.Context, m *model.Model, set settings) Result {
	turned, sign := shape.Minimising(m), numeric.Sense(m)
	if improved := set.Improved; improved != nil {
		set.Improved = func(point []float64, bound float64) { improved(point, sign*bound) }
	}
	result := minimiseByRowGeneration(ctx, turned, set).Result
	if local := result; local.Status == model.Undecided {
		result = minimiseAny(ctx, turned, set.after(local)).Result
		result.count(local)
		if result.Status == model.Feasible || result.Status == model.Undecided {
			result.Bound = max(result.Bound, local.Bound)
		}
	}
	result.Objective, result.Bound = sign*result.Objective+0, sign*result.Bound+0
	return result
}

// minimise searches once, and again with directions to branch on if the first
// search drifts off along integers that have no bounds.
func minimise(ctx context.Context, m *model.Model, set settings) outcome {
	p := prepare(ctx, m, set)
	if p == nil {
		return outcome{Result: Result{Status: model.Infeasible, Bound: model.Inf}}
	}
	if ctx.Err() != nil {
		return outcome{Result: Result{Bound: -model.Inf, Stopped: true, Note: stoppedNote}}
	}
	s := newSearch(ctx, p, set)
	s.run()
	if s.drifted {
		first := s
		p.addDirections(lattice.Directions(ctx, p.linear))
		s = newSearch(ctx, p, set)
		s.inherit(first)
		s.run()
	}
	result := s.outcome()
	if p.anyPoint && result.Status != model.Infeasible {
		result.Objective, result.Bound = m.Offset, m.Offset
	}
	return result
}

// outcome says what the search has proved.
func (s *search) outcome() outcome {
	s.incumbent.polish()
	found := outcome{Result: Result{
		Point: s.incumbent.point, Objective: s.incumbent.value, Bound: s.incumbent.bound(), Borderline: s.borderline,
		Nodes: s.nodes, Iterations: s.iterations(), Work: s.work(),
	}}
	found.learnt = s.memory.learnt()
	settled := s.tree.proof != nil && (s.tree.unresolved == model.Inf || !s.anyPoint && s.tree.unresolved > s.cutoff-s.leastGap)
	switch {
	case s.unbounded:
		found.Status, found.Bound = model.Unbounded, -model.Inf
	case s.incumbent.point != nil && (settled || s.anyPoint):
		found.Status, found.Bound = model.Optimal, s.incumbent.value
	case settled:
		found.Status, found.Bound = model.Infeasible, model.Inf
		found.used, found.given = s.domain.Members(s.tree.proof.Support)
		found.used = s.originalMembers(found.used)
	default:
		found.Stopped = s.tree.proof == nil && (s.ctx.Err() != nil || s.atNodeLimit() || s.atWorkLimit())
		found.Local, found.Note = s.lifting != nil, s.whyUnsettled()
		if s.incumbent.point != nil {
			found.Status = model.Feasible
		}
	}
	return found
}

func (s *search) whyUnsettled() string {
	switch {
	case s.tree.proof == nil && s.ctx.Err() != nil:
		return stoppedNote
	case s.tree.proof == nil && s.atNodeLimit():
		return "branch and bound reached its node limit"
	case s.tree.proof == nil && s.atWorkLimit():
		return "branch and bound reached its work limit"
	case s.lifting != nil && s.incumbent.point == nil:
		return "local solves found no point, and branch and bound found no proof that there is none"
	case s.lifting != nil:
		return "this is a local optimum: branch and bound did not prove that no better one exists"
	default:
		return "part of the search could not be settled in floating point"
	}
}
