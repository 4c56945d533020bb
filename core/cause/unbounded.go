package cause

import (
	"context"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/solve"
)

// FindUnbounded names the likeliest mistakes in a model whose objective improves
// without end along a ray, which lists columns with their directions. A cause cures if the model with its edits has an optimum.
func FindUnbounded(ctx context.Context, m *model.Model, ray []model.Term, o Options) Result {
	s := newSearch(m, o)
	s.tryInTurn(ctx, s.guessUnbounded(ctx, newRecession(m, ray)), mostCauses, s.testOptimum)
	causes := s.best(mostCauses)
	if len(causes) > 0 {
		causes[0].Likely = true
	}
	return Result{Causes: causes, Stopped: ctx.Err() != nil}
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
func (r *recession) needed([]Edit) float64                        { return math.NaN() }
func (r *recession) closing(model.Member, []Edit) (float64, bool) { return 0, false }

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

func (s *survey) guessUnbounded(ctx context.Context, r *recession) []*hypothesis {
	g := newGuesser(s, r)
	formulas := map[familySide]bool{}
	for kind, rates := range r.rates {
		for index, rate := range rates {
			if rate.Size() == 0 || ctx.Err() != nil {
				continue
			}
			k := model.Member{Kind: model.Kind(kind), Side: numeric.SideOf(-rate.Value()), Index: index}
			f := s.labels.Family(k)
			if uncancelled(rate) != 0 {
				g.guessNumber(s.boundTable(k), placeOf(f, index))
			}
			if k.Kind == model.KindColumn {
				g.guessNumber(s.costTable(f), placeOf(f, index))
			} else if g.guessRow(index); firstTime(formulas, familySide{family: f}) {
				g.guessRowFormula(f)
			}
		}
	}
	return append(g.found, s.guessObjectiveSense())
}

// guessObjectiveSense proposes the other sense, which is likely if the objective now drives most of its columns to no bound.
func (s *survey) guessObjectiveSense() *hypothesis {
	const unlikely, likely = 0.1, 20.0
	var priced, loose float64
	for _, c := range s.m.Columns {
		if c.Cost != 0 {
			rising := c.Cost > 0 == s.m.Maximize
			priced, loose = priced+1, loose+indicator(rising && c.Upper == model.Inf || !rising && c.Lower == -model.Inf)
		}
	}
	c := Cause{Kind: Sense, Scope: File, Edits: []Edit{{Op: SetSense, Maximize: !s.m.Maximize}}}
	c.Score = math.Log(priorSense * unlikely * math.Pow(likely/unlikely, loose/max(priced, 1)))
	// A model that maximises by design has a cost of the other sign somewhere, or rows to hold it.
	if slices.ContainsFunc(s.m.Columns, func(c model.Column) bool { return c.Cost < 0 }) {
		c.Score += math.Log(unlikely)
	}
	return &hypothesis{Cause: c, support: c.Score - math.Log(priorSense)}
}

// testOptimum tries whether a hypothesis gives the model an optimum.
func (s *search) testOptimum(ctx context.Context, h *hypothesis) (done bool) {
	if h.widespread && h.Scope == Formula {
		h.weigh(math.Log(widespreadOdds) * (patternStrength(len(h.Edits)) - 1))
		h.widespread = false
		return false
	}
	r := solve.Solve(ctx, Apply(s.m, h.Edits), solve.Options{Tolerance: s.tolerance, MaxWork: min(s.left, s.each)})
	s.left -= r.Work + s.setUp
	if bounded := r.Point != nil && !math.IsInf(r.Bound, 0); r.Status == model.Optimal || r.Status == model.Feasible && bounded {
		h.Cures, h.Point = true, r.Point
		s.keep(h.Cause)
	}
	return true
}
