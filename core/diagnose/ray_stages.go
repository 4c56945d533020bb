package diagnose

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/lists"
)

// Stage is a ray as far as one of its steps, for a reader who takes one column at a time.
type Stage struct {
	Step Step
	// Eases is the bound that the earlier steps run into, and that this one is there for. It is nil for the first.
	Eases *model.Member
	// Gain is how much one unit of the steps so far improves the objective.
	Gain float64
	// Blocked counts the bounds that the steps so far run into, and Next is the one that the next step eases.
	Blocked int
	Next    *model.Member
}

// Stages orders the steps of a ray of m. The column that gains most comes first,
// and each next one eases a bound that those before it would run into.
func (r *Ray) Stages(m *model.Model) []Stage {
	u := newUnfolding(m, r)
	gain := func(s Step) float64 { return -minimisedCost(m, s.Col) * s.Coef }
	byGain := slices.SortedStableFunc(slices.Values(r.Steps), func(a, b Step) int { return cmp.Compare(gain(b), gain(a)) })
	var stages []Stage
	var total numeric.Sum
	for len(u.left) > 0 {
		step, eases := u.remedy()
		for eases == nil {
			if step, byGain = byGain[0], byGain[1:]; u.left[step.Col].Coef != 0 {
				break
			}
		}
		if len(stages) > 0 {
			stages[len(stages)-1].Next = eases
		}
		u.take(step)
		total.Add(gain(step))
		stages = append(stages, Stage{Step: step, Eases: eases, Gain: total.Value(), Blocked: u.blocked})
	}
	return stages
}

// unfolding holds the rates of the rows under some of a ray's steps.
type unfolding struct {
	model *model.Model
	// left holds the steps not yet taken, and rowsOf their terms, both by column. In rowsOf, Col names a row.
	left   map[int]Step
	rowsOf map[int][]model.Term
	rates  map[int]*numeric.Sum
	// pending lists rows that ran into a bound, the latest last, and blocked counts those that still do.
	pending []int
	blocked int
}

func newUnfolding(m *model.Model, r *Ray) *unfolding {
	u := &unfolding{model: m, rowsOf: map[int][]model.Term{}, rates: map[int]*numeric.Sum{}}
	u.left = lists.Index(r.Steps, func(step Step) (int, Step) { return step.Col, step })
	for _, rate := range r.Rates {
		u.rates[rate.Col] = &numeric.Sum{}
		for _, t := range m.Rows[rate.Col].Terms {
			if _, moves := u.left[t.Col]; moves {
				u.rowsOf[t.Col] = append(u.rowsOf[t.Col], model.Term{Col: rate.Col, Coef: t.Coef})
			}
		}
	}
	return u
}

func (u *unfolding) isBlocked(i int) bool {
	rate, row := u.rates[i], &u.model.Rows[i]
	return math.Abs(rate.Value()) > numeric.CancelShare*rate.Size() && !recedes(rate.Value(), row.Lower, row.Upper)
}

func (u *unfolding) take(step Step) {
	delete(u.left, step.Col)
	for _, t := range u.rowsOf[step.Col] {
		if u.isBlocked(t.Col) {
			u.blocked--
		}
		if u.rates[t.Col].AddProduct(t.Coef, step.Coef); u.isBlocked(t.Col) {
			u.blocked, u.pending = u.blocked+1, append(u.pending, t.Col)
		}
	}
}

// remedy returns a step that eases the bound that was last run into, or a nil bound if none is.
func (u *unfolding) remedy() (Step, *model.Member) {
	for ; len(u.pending) > 0; u.pending = u.pending[:len(u.pending)-1] {
		i := u.pending[len(u.pending)-1]
		if !u.isBlocked(i) {
			continue
		}
		rate := u.rates[i].Value()
		for _, t := range u.model.Rows[i].Terms {
			if step := u.left[t.Col]; step.Coef*t.Coef*rate < 0 {
				return step, new(model.RowMember(i, numeric.SideOf(-rate)))
			}
		}
	}
	return Step{}, nil
}
