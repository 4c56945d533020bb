package diagnose

import (
	"context"
	"math"
	"math/big"

	"infeas/core/farkas"
	"infeas/core/iis"
	"infeas/core/internal/deletion"
	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// Ray proves a feasible model unbounded: from any of its points, the columns may
// move by any multiple of their steps, and the objective improves all the way.
type Ray struct {
	// Steps are in the order of the columns. The largest is 1 in size.
	Steps []Step
	// Rates holds, for each row that a step touches, the change of its level in
	// one unit. None moves towards a bound. Col names the row.
	Rates []model.Term
	// Gain is how much one unit improves the objective. It is positive.
	Gain float64
	// Irreducible says that no ray exists among fewer of these columns.
	Irreducible bool
	// Exact says that the ray was checked in rational arithmetic.
	Exact bool
}

// Step is how far one column moves in one unit of a ray.
type Step struct {
	model.Term
	// Exact is Coef as a fraction, if the ray is exact.
	Exact *big.Rat
}

// FindRay returns a ray of few columns along which the objective of m improves
// without end, or nil if it finds none. It says nothing of whether m is feasible.
// Integers do not matter, as some multiple of a rational ray is whole.
//
// A ray is a Farkas certificate of the dual problem, so this is the search for a
// small conflict among the dual's rows, which stand for the columns of m.
func FindRay(ctx context.Context, m *model.Model, tolerance float64) *Ray {
	progress.Report(ctx, "looking for an unbounded ray", "")
	ctx = progress.With(ctx, nil)
	dual := dualOf(m)
	search := iis.Options{Tolerance: tolerance, Protected: func(k model.Member) bool { return k.Kind == model.KindColumn }}
	found := iis.Find(ctx, dual, search).Conflicts
	if len(found) == 0 || found[0].Certificate == nil {
		return nil
	}
	certificate, irreducible := fewestRows(ctx, dual, found[0].Certificate, tolerance)
	if exact, err := farkas.Prove(ctx, dual, certificate); err == nil {
		certificate = exact
	}
	ray := rayOf(certificate)
	if ray.Irreducible = irreducible; !ray.measure(m) {
		return nil
	}
	return ray
}

// dualOf returns the constraints of the dual of m: a column y for each row of m,
// and for each column of m that has no bound on some side, that side of Aᵀy ≤ c or ≥ c.
// A column in any term that is not linear is held still, and an indicator row is
// taken to apply, so that each ray that remains is one of m.
func dualOf(m *model.Model) *model.Model {
	dual := &model.Model{Rows: make([]model.Row, len(m.Columns)), Columns: make([]model.Column, len(m.Rows))}
	for j, still := range heldStill(m) {
		column, row := &m.Columns[j], &dual.Rows[j]
		*row = model.Row{Name: column.Name, Lower: -model.Inf, Upper: model.Inf}
		if column.Upper == model.Inf && !still {
			row.Upper = minimisedCost(m, j)
		}
		if column.Lower == -model.Inf && !still {
			row.Lower = minimisedCost(m, j)
		}
	}
	for i := range m.Rows {
		row, y := &m.Rows[i], &dual.Columns[i]
		*y = model.Column{Name: row.Name, Lower: -model.Inf, Upper: model.Inf}
		if row.Upper == model.Inf {
			y.Lower = 0
		}
		if row.Lower == -model.Inf {
			y.Upper = 0
		}
		for _, t := range row.Terms {
			if open := &dual.Rows[t.Col]; open.Lower > -model.Inf || open.Upper < model.Inf {
				open.Terms = append(open.Terms, model.Term{Col: i, Coef: t.Coef})
			}
		}
	}
	return dual
}

func minimisedCost(m *model.Model, j int) float64 { return numeric.Sense(m) * m.Columns[j].Cost }

// heldStill marks the columns on which m depends other than linearly.
func heldStill(m *model.Model) []bool {
	still := make([]bool, len(m.Columns))
	hold := func(curved model.Row) {
		curved.Terms = nil
		for j := range curved.Columns() {
			still[j] = true
		}
	}
	hold(model.Row{Quad: m.Quad, Expr: m.Expr})
	for i := range m.Rows {
		if !m.Rows[i].Linear() {
			hold(m.Rows[i])
		}
	}
	for _, set := range m.Sets {
		for _, t := range set.Terms {
			still[t.Col] = true
		}
	}
	return still
}

// fewestRows is the deletion filter on the rows of the dual's certificate, with the signs
// of all the dual's columns in force. It reports whether every row left is needed.
func fewestRows(ctx context.Context, dual *model.Model, c *farkas.Certificate, tolerance float64) (*farkas.Certificate, bool) {
	inRay := lists.Set(c.Members())
	rows := lists.Keep(dual.Members(), func(k model.Member) bool { return k.Kind == model.KindRow && (inRay[k] || inRay[member.Opposite(k)]) })
	members := append(rows, lists.Keep(member.Bounds(model.KindColumn, dual.Subset(rows).Columns...), dual.Has)...)
	if len(members) == len(c.Terms) {
		return c, true // the conflict is irreducible, and no column of the dual has a sign that it does not use
	}
	part := dual.Subset(members)
	session := farkas.NewSession(part.Model, farkas.Options{Tolerance: tolerance})

	filter := deletion.New(len(part.Rows), deletion.Options{Test: deletion.OneByOne(func(t deletion.Trial) deletion.Outcome {
		if session.Work() > numeric.RayFilterWork.For(dual) {
			return deletion.Outcome{}
		}
		sides := member.Bounds(model.KindRow, t.Without[0])
		session.Drop(sides...)
		v := session.Test(ctx)
		if v.Status == model.Infeasible { // and the dual is linear, so there is a certificate
			c = v.Certificate
			c.Renumber(part)
		} else {
			session.Restore(sides...)
		}
		return deletion.Outcome{Status: v.Status}
	})})
	filter.Run(ctx)
	return c, filter.Irreducible()
}

// rayOf reads the steps off a certificate of the dual, as minus the multipliers
// of its rows. A certificate is scaled so that the largest of those is 1 in size.
func rayOf(c *farkas.Certificate) *Ray {
	ray := &Ray{Exact: c.Exact}
	for _, t := range c.Terms {
		if t.Member.Kind == model.KindRow {
			step := Step{Term: model.Term{Col: t.Member.Index, Coef: -t.Multiplier}}
			if c.Exact {
				step.Exact = new(big.Rat).Neg(t.Exact)
			}
			ray.Steps = append(ray.Steps, step)
		}
	}
	return ray
}

// measure works out the rates and the gain from m itself, and reports whether the ray holds.
func (r *Ray) measure(m *model.Model) bool {
	direction := make([]float64, len(m.Columns))
	var cost numeric.Sum
	for _, step := range r.Steps {
		column := &m.Columns[step.Col]
		if !recedes(step.Coef, column.Lower, column.Upper) {
			return false
		}
		direction[step.Col] = step.Coef
		cost.AddProduct(minimisedCost(m, step.Col), step.Coef)
	}
	for i := range m.Rows {
		var sum numeric.Sum
		for _, t := range m.Rows[i].Terms {
			sum.AddProduct(t.Coef, direction[t.Col])
		}
		rate := sum.Value()
		if math.Abs(rate) <= numeric.CancelShare*sum.Size() {
			rate = 0
		}
		if !recedes(rate, m.Rows[i].Lower, m.Rows[i].Upper) {
			return false
		}
		if sum.Size() > 0 {
			r.Rates = append(r.Rates, model.Term{Col: i, Coef: rate})
		}
	}
	r.Gain = -cost.Value()
	return r.Gain > 0
}

// recedes reports whether a level may change at this rate for ever.
func recedes(rate, lower, upper float64) bool {
	return rate == 0 || rate > 0 && upper == model.Inf || rate < 0 && lower == -model.Inf
}

// Terms returns the steps as columns with their coefficients.
func (r *Ray) Terms() []model.Term {
	return lists.Map(r.Steps, func(step Step) model.Term { return step.Term })
}
