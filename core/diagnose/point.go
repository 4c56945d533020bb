package diagnose

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"infeas/core/farkas"
	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// Point is a plan that the user holds to be feasible.
type Point struct {
	// Values has one number for each column, which is NaN where the column is left free.
	Values []float64
	// Digits is the number of significant digits to which a solver rounded the
	// values when it wrote them, or 0 if they are exact.
	Digits int
}

// PointCheck is what a model makes of a [Point].
type PointCheck struct {
	// Given counts the columns that are fixed. If those are not all, the verdict says whether the rest can be filled in.
	Given int
	// Values are the given ones, with those of integer columns rounded.
	Values []float64
	// Violations lists the members that the given values alone break, the worst first.
	Violations []model.Violation
	// ByRounding holds those of them that were met before the integers were rounded.
	ByRounding map[model.Member]bool
	// Adjusted says that the point is feasible only once its values move within their last printed digit.
	Adjusted bool
	// Nearest is nil until it is sought. Its repair moves nothing but the fixings.
	Nearest *relax.Result
}

// Fix returns a copy of m with one more row for each given column, which fixes
// it at its value, rounded if it is an integer. So a conflict can name the
// fixings, and a repair can move them. The row of x is called fixed_x.
func (p *Point) Fix(m *model.Model) *model.Model {
	prefix := "fixed_"
	for slices.ContainsFunc(m.Rows, func(r model.Row) bool { return strings.HasPrefix(r.Name, prefix) }) {
		prefix = "point_" + prefix
	}
	fixed := m.Clone()
	for j, value := range p.Values {
		if !math.IsNaN(value) {
			row := model.Row{Name: prefix + m.Columns[j].Name, Terms: []model.Term{{Col: j, Coef: 1}}}
			row.Lower, row.Upper = p.interval(m, j)
			fixed.Rows = append(fixed.Rows, row)
		}
	}
	return fixed
}

// interval returns the values of a column that would be written as the given one.
func (p *Point) interval(m *model.Model, j int) (lower, upper float64) {
	value := p.Values[j]
	if m.Columns[j].Integer {
		return math.Round(value) + 0, math.Round(value) + 0
	}
	if p.Digits == 0 || value == 0 || p.Digits > numeric.MostRoundedDigits {
		return value, value
	}
	half := math.Pow10(int(math.Floor(math.Log10(math.Abs(value))))+1-p.Digits) / 2
	return value - half, value + half
}

// ownRows counts the rows of a model from [Point.Fix] that are not fixings.
func (p *Point) ownRows(fixed *model.Model) int {
	return len(fixed.Rows) - len(p.Values) + lists.Count(p.Values, math.IsNaN)
}

// inForce returns the given values, less those whose fixing has been edited since.
func (p *Point) inForce(fixed *model.Model) (values []float64, given int) {
	values = slices.Repeat([]float64{math.NaN()}, len(fixed.Columns))
	for _, row := range fixed.Rows[p.ownRows(fixed):] {
		if len(row.Terms) != 1 {
			continue
		}
		j := row.Terms[0].Col
		if lower, upper := p.interval(fixed, j); row.Lower == lower && row.Upper == upper {
			values[j], given = p.Values[j], given+1
		}
	}
	return values, given
}

// check finds what the given values break by arithmetic alone.
func (p *Point) check(fixed *model.Model, tolerance float64) *PointCheck {
	written, given := p.inForce(fixed)
	c := &PointCheck{Given: given, Values: roundedIntegers(fixed, written), ByRounding: map[model.Member]bool{}}
	own := *fixed
	own.Rows = fixed.Rows[:p.ownRows(fixed)]
	broken := map[model.Member]bool{}
	for _, v := range givenViolations(&own, written, tolerance) {
		if broken[v.Member] = true; v.Member.Side == model.Integer && v.Amount > numeric.RoundableFraction {
			c.Violations = append(c.Violations, v)
		}
	}
	for _, v := range givenViolations(&own, c.Values, tolerance) {
		if c.Violations = append(c.Violations, v); !broken[v.Member] {
			c.ByRounding[v.Member] = true
		}
	}
	slices.SortStableFunc(c.Violations, func(a, b model.Violation) int { return cmp.Compare(math.Abs(b.Amount), math.Abs(a.Amount)) })
	return c
}

func roundedIntegers(m *model.Model, values []float64) []float64 {
	rounded := slices.Clone(values)
	for j := range rounded {
		if m.Columns[j].Integer {
			rounded[j] = math.Round(rounded[j]) + 0
		}
	}
	return rounded
}

// givenViolations lists the violated members all of whose columns have a value.
func givenViolations(m *model.Model, values []float64, tolerance float64) []model.Violation {
	return slices.DeleteFunc(m.Violations(values, tolerance), func(v model.Violation) bool {
		return slices.ContainsFunc(lists.Pick(values, member.Columns(m, v.Member)), math.IsNaN)
	})
}

// decide gives the verdict on a model with fixings. Unlike a model, a point is
// judged within the tolerance: no solver's own solution holds more exactly.
func (p *Point) decide(ctx context.Context, fixed *model.Model, o farkas.Options) (farkas.Verdict, *PointCheck) {
	c := p.check(fixed, o.Tolerance)
	whole := c.Given == len(fixed.Columns)
	if whole && len(c.Violations) == 0 {
		return farkas.Verdict{Status: model.Feasible, Point: c.Values}, c
	}
	v := farkas.Decide(ctx, fixed, o)
	fractional := slices.ContainsFunc(c.Violations, func(v model.Violation) bool { return v.Member.Side == model.Integer })
	switch refuted := fractional || (p.Digits == 0 && len(c.Violations) > 0); {
	case refuted && v.Status != model.Infeasible:
		return farkas.Verdict{Status: model.Infeasible}, c
	case !refuted && v.Point != nil && fixed.Feasible(roundedIntegers(fixed, v.Point), o.Tolerance):
		c.Adjusted, c.Violations, c.ByRounding = len(c.Violations) > 0, nil, nil
		return farkas.Verdict{Status: model.Feasible, Point: roundedIntegers(fixed, v.Point)}, c
	default:
		v.Borderline, v.Margin = false, 0
		return v, c
	}
}

// FindNearest looks for the feasible point nearest to [Options.Point], by the
// repair's metric and the weights of the fixings. The effort is bounded.
func (a *Analysis) FindNearest(ctx context.Context) {
	a.Decide(ctx)
	d, o := a.state()
	if o.Point == nil {
		return
	}
	asked := a.boundedRepair()
	asked.Weights = model.NewTable(d.Model, relax.Never)
	for i := o.Point.ownRows(d.Model); i < len(d.Model.Rows); i++ {
		if asked.Weights.Rows[i] = [2]float64{1, 1}; d.weights != nil {
			asked.Weights.Rows[i] = d.weights.Rows[i]
		}
	}
	result := relax.Solve(ctx, d.Model, asked)
	a.update(ctx, func(d *Diagnosis) {
		check := *d.Point
		check.Nearest, d.Point = &result, &check
	})
}
