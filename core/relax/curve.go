package relax

// The optimum is a convex, piecewise-linear function f of how far one bound moves.
// A solve gives a point of f, and the bound's dual a tangent there. Between two
// points f lies above both tangents and below the chord, so the next solve goes
// where the tangents meet: either that is a breakpoint, or it splits the interval
// (Eisner and Severance). The widest gap goes first, so a curve that is cut short is still even.

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/progress"
)

// mostCurveSolves is about as many points as a terminal can tell apart.
const mostCurveSolves = 64

// CurvePoint is a point of a [Curve].
type CurvePoint struct{ X, Y float64 }

// Curve is a piecewise-linear function.
type Curve struct {
	// Points are by rising X. Each is attained.
	Points []CurvePoint
	// Complete says that the points are all the breakpoints. Otherwise the true
	// curve may be better than the lines between them.
	Complete bool
	// Stopped says that the context ended the work early.
	Stopped bool
	// Note says in one sentence why there are no points.
	Note string
}

// BoundCurve returns what it costs to meet bound k of a polyhedral model, as that
// bound moves outward until it costs nothing more. X is the bound. Y is the least
// Σ w·v of the other bounds, whatever the metric; or, unless the objective is
// [Ignore], the model's optimum with no other bound moved. The slope is the bound's price.
// Here and in [WeightCurve], the sum is of k's own priority, with the higher ones held at their least sums.
func BoundCurve(ctx context.Context, m *model.Model, k model.Member, o Options) Curve {
	curve := traceMoves(ctx, m, k, o)
	for at := range curve.Points {
		point := &curve.Points[at]
		if point.X = m.Bound(k) - numeric.Direction(k.Side)*point.X; o.Objective != Ignore && m.Maximize {
			point.Y = -point.Y
		}
	}
	if k.Side == model.Lower {
		slices.Reverse(curve.Points)
	}
	return curve
}

// WeightCurve returns the least Σ w·v of a polyhedral model, as Y, against the
// weight of bound k, as X. The slope is how far k moves, and at each breakpoint the
// repair changes. The last point is past the last breakpoint, and the curve goes straight on.
func WeightCurve(ctx context.Context, m *model.Model, k model.Member, o Options) Curve {
	o.Objective = Ignore
	curve := traceMoves(ctx, m, k, o)
	moves := curve.Points
	if len(moves) == 0 {
		return curve
	}
	for at := 0; at < len(moves) && o.Relative; at++ {
		moves[at].X /= sizeOf(m.Bound(k))
	}
	// This is the conjugate of the curve of moves: each of its slopes is a breakpoint.
	at := func(weight float64, move CurvePoint) CurvePoint { return CurvePoint{weight, move.Y + weight*move.X} }
	curve.Points = []CurvePoint{at(0, moves[len(moves)-1])}
	for n := len(moves) - 1; n > 0; n-- {
		curve.Points = append(curve.Points, at((moves[n-1].Y-moves[n].Y)/(moves[n].X-moves[n-1].X), moves[n]))
	}
	curve.Points = append(curve.Points, at(cmp.Or(1.25*curve.Points[len(moves)-1].X, 1), moves[0]))
	return curve
}

// tangent is a point of f with a slope that f does not fall below.
type tangent struct {
	CurvePoint
	slope float64
}

// tracer finds the optimum as a function of how far one soft moves.
type tracer struct {
	*linear
	soft      int
	cost      []float64
	objective bool
	reach     []float64
}

// traceMoves returns the least cost of the rest, as Y, against the move of bound k, as X.
func traceMoves(ctx context.Context, m *model.Model, k model.Member, o Options) Curve {
	if err := o.Check(m); err != nil {
		return Curve{Note: err.Error()}
	}
	o.Metric = Sum
	p := newProblem(m, o.freeing(m, k))
	if _, movable := p.find(k); !movable || !m.Polyhedral() || o.Objective != Ignore && (len(m.Quad) > 0 || m.Expr != nil) {
		return Curve{Note: "A curve needs a linear model without integers, and a bound that can move."}
	}
	working := p.budget.begin(ctx)
	defer p.budget.end()
	a := &attempt{problem: p, Options: Options{Verdict: o.Verdict, Basis: o.Basis}, session: NewSession(), reach: p.reaches()}
	if p = a.atLevelOf(working, k, o); p == nil {
		return Curve{Stopped: ctx.Err() != nil, Note: "No repair of the higher priorities was found that lets this bound move."}
	}
	soft, _ := p.find(k)
	a.startSolver(working)
	t := &tracer{linear: a.session.linear(p, Sum), soft: soft, cost: p.weights(), objective: o.Objective != Ignore, reach: p.reaches()}
	curve := t.trace(working)
	if curve.Stopped = !curve.Complete && ctx.Err() != nil; curve.Stopped && len(curve.Points) == 0 {
		curve.Note = "Stopped before any point of the curve was found."
	}
	return curve
}

// atLevelOf returns the problem in which the priorities above k's are held and those below are free, or nil if k cannot move there.
func (a *attempt) atLevelOf(ctx context.Context, k model.Member, o Options) *problem {
	l := &ladder{attempt: a, held: a.problem}
	for _, priority := range a.priorities(o) {
		if priority > o.priority(k) {
			s := l.minimise(ctx, goal{weight: o.weightAt(priority)})
			if !s.optimal() {
				return nil
			}
			l.hold(s)
		}
	}
	if _, movable := l.held.find(k); !movable {
		return nil
	}
	return l.held.weighted(o.weightAt(o.priority(k)))
}

// freeing returns the options under which k moves at no cost, and alone if the objective counts.
func (o Options) freeing(m *model.Model, k model.Member) Options {
	switch {
	case o.Objective != Ignore:
		o.Weights = model.NewTable(m, Never)
	case o.Weights == nil:
		o.Weights = model.NewTable(m, 1)
	default:
		o.Weights = o.Weights.Clone()
	}
	if o.Weights.Set(k, 0); o.Caps != nil {
		o.Caps = o.Caps.Clone()
		o.Caps.Set(k, model.Inf)
	}
	return o
}

func (t *tracer) trace(ctx context.Context) Curve {
	last, status := t.at(ctx, model.Inf)
	if status == model.Optimal {
		t.keepOptimal()
		last.X, status = t.leastMove(ctx)
	}
	switch status {
	case model.Optimal:
	case model.Infeasible:
		return Curve{Note: "The model stays infeasible however far this bound moves."}
	case model.Unbounded:
		return Curve{Note: "The objective is unbounded as this bound moves."}
	default:
		return Curve{Note: "The curve could not be worked out within the limit on work."}
	}
	first, status := t.at(ctx, 0)
	if status == model.Infeasible {
		t.reach[t.soft] = model.Inf
		t.confine(t.reach)
		if first.X, status = t.leastMove(ctx); status == model.Optimal {
			first, status = t.at(ctx, first.X*(1+numeric.PaddingShare))
		}
	}
	if status != model.Optimal || last.X-first.X <= numeric.SameShare*last.X {
		return Curve{Points: []CurvePoint{last.CurvePoint}, Complete: status == model.Optimal}
	}
	return t.refine(ctx, []tangent{first, last})
}

// at solves with the soft free to move so far.
func (t *tracer) at(ctx context.Context, move float64) (tangent, model.Status) {
	t.reach[t.soft] = move
	t.confine(t.reach)
	found := t.minimise(ctx, t.cost, t.objective)
	if found.status != model.Optimal {
		return tangent{}, found.status
	}
	value := t.value(Sum, t.realAmounts(found.point))
	if t.objective {
		value = t.minimised(t.model.Objective(found.point))
	}
	return tangent{CurvePoint{move, value}, -t.shadowPrice(t.soft) / t.scale}, found.status
}

// leastMove returns how far the soft must move within the engine's present limits.
func (t *tracer) leastMove(ctx context.Context) (float64, model.Status) {
	cost, s := make([]float64, len(t.softs)), &t.softs[t.soft]
	cost[t.soft] = 1
	found := t.minimise(ctx, cost, false)
	if found.status != model.Optimal {
		return 0, found.status
	}
	return s.excess(t.model.Level(s.Member, found.point)), found.status
}

// refine adds points until the chords are the curve, and leaves out those that are no breakpoints.
func (t *tracer) refine(ctx context.Context, known []tangent) Curve {
	exact := numeric.OptimalGap*(known[0].Y-known[1].Y) + numeric.CancelShare*math.Abs(known[1].Y)
	var curve Curve
	for range mostCurveSolves {
		place, next, widest := 0, 0.0, exact
		for n := 1; n < len(known); n++ {
			if x, gap := meet(known[n-1], known[n]); gap > widest {
				place, next, widest = n, x, gap
			}
		}
		if curve.Complete = place == 0; curve.Complete {
			break
		}
		progress.Report(ctx, "tracing the curve", fmt.Sprintf("%d points", len(known)))
		point, status := t.at(ctx, next)
		if status != model.Optimal {
			break
		}
		known = slices.Insert(known, place, point)
	}
	for n, point := range known {
		if n == 0 || n == len(known)-1 || chordAt(curve.Points[len(curve.Points)-1], known[n+1].CurvePoint, point.X)-point.Y > exact {
			curve.Points = append(curve.Points, point.CurvePoint)
		}
	}
	return curve
}

// meet returns where two tangents meet, and how far that is below the chord.
func meet(left, right tangent) (x, gap float64) {
	x = left.X + (right.Y-right.slope*(right.X-left.X)-left.Y)/(left.slope-right.slope)
	if !(left.X < x && x < right.X) {
		return x, 0
	}
	return x, chordAt(left.CurvePoint, right.CurvePoint, x) - (left.Y + left.slope*(x-left.X))
}

func chordAt(left, right CurvePoint, x float64) float64 {
	return left.Y + (right.Y-left.Y)*(x-left.X)/(right.X-left.X)
}
