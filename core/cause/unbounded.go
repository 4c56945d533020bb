package cause

import (
	"context"
	"math"
	"slices"

	"infeas/core/cause/internal/score"
	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/solve"
)

// FindUnbounded names the likeliest mistakes in a model whose objective improves
// without end along a ray, which lists columns with their directions. A cause cures if the model with its edits has an optimum.
func FindUnbounded(ctx context.Context, m *model.Model, ray []model.Term, o Options) Result {
	s, r := newSearch(m, o), newRecession(m, ray)
	s.decide = s.decideOptimum
	p := newPass(s.survey, r, r.members())
	p.overMembers(ctx)
	for _, t := range ray {
		p.overNumbers(s.costTable(s.labels.Family(columnAt(t.Col))), placeOf(s.labels.Family(columnAt(t.Col)), t.Col))
	}
	p.overFamilies(ctx, false)
	s.tryInTurn(ctx, p.hypotheses)
	c := s.weighed()
	return Result{Causes: s.shown(ctx, score.Fitted.Judge(&c)), Stopped: ctx.Err() != nil}
}

// recession is a direction that no bound stops and that improves the objective.
type recession struct {
	m *model.Model
	// rates gives how fast each row and each column moves along it.
	rates [model.KindSet][]numeric.Sum
	gain  numeric.Sum
}

func newRecession(m *model.Model, ray []model.Term) *recession {
	r := &recession{m: m, rates: [...][]numeric.Sum{model.KindRow: make([]numeric.Sum, len(m.Rows)), model.KindColumn: make([]numeric.Sum, len(m.Columns))}}
	for _, t := range ray {
		r.rates[model.KindColumn][t.Col].Add(t.Coef)
		r.gain.AddProduct(t.Coef, m.Columns[t.Col].Cost)
	}
	for i := range m.Rows {
		for _, t := range m.Rows[i].Terms {
			r.rates[model.KindRow][i].AddProduct(t.Coef, r.direction(t.Col))
		}
	}
	return r
}

func (r *recession) direction(column int) float64 { return r.rates[model.KindColumn][column].Value() }

func (r *recession) involves(k model.Member) bool { return r.rates[k.Kind][k.Index].Size() > 0 }

// A ray has no gap to close.
func (r *recession) needed([]Edit) float64 { return math.NaN() }

// survives reports whether the model with the edits still runs away in this direction.
func (r *recession) survives(edits []Edit) bool {
	stops := func(rate numeric.Sum, lower, upper float64) bool {
		return uncancelled(rate) < 0 && lower > -model.Inf || uncancelled(rate) > 0 && upper < model.Inf
	}
	gain, maximize, rows := r.gain, r.m.Maximize, map[int]numeric.Sum{}
	for _, e := range edits {
		switch k := e.Member; e.Op {
		case SetBounds:
			if stops(r.rates[k.Kind][k.Index], e.Lower, e.Upper) {
				return false
			}
		case SetCoefficient:
			rate := remember(rows, k.Index, func() numeric.Sum { return r.rates[model.KindRow][k.Index] })
			rate.AddProduct(e.Term.Coef-Coefficient(r.m, k.Index, e.Term.Col), r.direction(e.Term.Col))
			rows[k.Index] = rate
		case SetCost:
			gain.AddProduct(e.Term.Coef-r.m.Columns[k.Index].Cost, r.direction(k.Index))
		case SetSense:
			maximize = e.Maximize
		}
	}
	for i, rate := range rows {
		if stops(rate, r.m.Rows[i].Lower, r.m.Rows[i].Upper) {
			return false
		}
	}
	return uncancelled(gain) != 0 && uncancelled(gain) > 0 == maximize
}

// members lists the rows and columns that move along the ray, each by the side that could stop it.
func (r *recession) members() (members []model.Member) {
	for kind, rates := range r.rates {
		for index, rate := range rates {
			if rate.Size() > 0 {
				members = append(members, model.Member{Kind: model.Kind(kind), Side: numeric.SideOf(-rate.Value()), Index: index})
			}
		}
	}
	return members
}

// guessObjectiveSense proposes the other sense, if every cost has one sign and the objective drives most of its columns to no bound.
// A model that maximises by design has a cost of the other sign somewhere, or rows to hold it.
func guessObjectiveSense(p *pass) {
	if _, unbounded := p.trouble.(*recession); !unbounded {
		return
	}
	var priced, loose float64
	for _, c := range p.m.Columns {
		if c.Cost != 0 {
			rising := c.Cost > 0 == p.m.Maximize
			priced, loose = priced+1, loose+indicator(rising && c.Upper == model.Inf || !rising && c.Lower == -model.Inf)
		}
	}
	senses := map[bool]string{false: "minimised", true: "maximised"}
	h := p.newHypothesis(nil, File, []Edit{{Op: SetSense, Maximize: !p.m.Maximize}}).says("The objective is "+senses[p.m.Maximize], senses[!p.m.Maximize])
	if !slices.ContainsFunc(p.m.Columns, func(c model.Column) bool { return c.Cost < 0 }) {
		h.features.For("unlike its siblings", loose/max(priced, 1))
	}
	p.propose(h)
}

// decideOptimum tries whether some edits give the model an optimum. It says Feasible if they do, and else Infeasible.
func (s *search) decideOptimum(ctx context.Context, edits []Edit) solve.Answer {
	r := solve.Solve(ctx, Apply(s.m, edits), solve.Options{Tolerance: s.tolerance, MaxWork: max(1, min(s.left, s.each))})
	s.left -= r.Work + s.setUp
	if bounded := r.Point != nil && !math.IsInf(r.Bound, 0); r.Status == model.Optimal || r.Status == model.Feasible && bounded {
		return solve.Answer{Status: model.Feasible, Point: r.Point}
	}
	return solve.Answer{Status: model.Infeasible}
}
