package solve_test

import (
	"math"
	"strings"
	"testing"

	"infeas/core/format"
	"infeas/core/model"
	"infeas/core/solve"
)

func readLines(t *testing.T, text string) *model.Model {
	t.Helper()
	m, _, err := format.Read(t.Context(), strings.NewReader(strings.ReplaceAll(text, ";", "\n")+"\nend\n"), "test.lp", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestVerdictsAtExtremeValues(t *testing.T) {
	for _, c := range []struct {
		name, text           string
		feasible, borderline bool
	}{
		{name: "a tangent of slope 2e-16", text: "min;x;st;y >= 36;general constraints;g: y = LOG ( x )", feasible: true},
		{name: "a binary at 1e-14", text: "min;b;st;x - 1e14 b <= 0;x >= 1;b <= 0.5;binary;b"},
		{name: "a semi-continuous column at 1e-14", text: "min;x;st;1e14 x >= 1;x <= 1;bounds;5 <= x <= 9;semi-continuous;x"},
		{name: "a set with a member at 1e-14", text: "min;x;st;1e14 x >= 1;y >= 1;sos;s: S1:: x:1 y:2"},
		{name: "a logarithm at its pole", text: "min;y;st;x <= 0;bounds;y free;general constraints;g: y = LOG ( x )", feasible: true, borderline: true},
		{name: "a fixed column in a large row", text: "min;b;st;5e6 a - 0.3 b + 2e13 x = 59999999999999.7;bounds;x = 3;binary;a b", feasible: true},
		{name: "a bound of -1e-9", text: "min;b;st;1e5 x + b <= 0.9999;b >= 0.5;bounds;x >= -1e-9;binary;b", feasible: true},
	} {
		m := readLines(t, c.text)
		a, r := solve.NewOracle(m, 0).Ask(t.Context(), solve.Question{}), solve.Solve(t.Context(), m, solve.Options{})
		if (a.Point != nil) != c.feasible || (a.Status == model.Infeasible) == c.feasible || strings.Contains(a.Note, "borderline") != c.borderline {
			t.Errorf("%s: the oracle says %v (%s)", c.name, a.Status, a.Note)
		}
		if (r.Point != nil) != c.feasible || (r.Status == model.Infeasible) == c.feasible || r.Borderline != c.borderline {
			t.Errorf("%s: Solve says %v (%s)", c.name, r.Status, r.Note)
		}
	}
}

// sin((x − y)·x) has a zero every 2e-8, and the last of them, at x = 0, is the best.
func TestAFastSineHidesNoBetterPoint(t *testing.T) {
	x, y := model.Variable(0), model.Variable(1)
	wave := model.Apply(model.OpSin, model.Apply(model.OpProduct, model.Apply(model.OpSum, x, model.Apply(model.OpNegate, y)), x))
	m := &model.Model{
		Maximize: true, Expr: model.Apply(model.OpExp, model.Apply(model.OpSum, model.Apply(model.OpProduct, model.Constant(2), x), model.Constant(-2))),
		Columns: []model.Column{{Lower: -model.Inf}, {Lower: -2.565e8, Upper: model.Inf}},
		Rows: []model.Row{
			{Lower: 0.907980720595368, Upper: model.Inf, Terms: []model.Term{{Col: 0, Coef: 1}}, Expr: model.Apply(model.OpTanh, model.Apply(model.OpAbs, model.Apply(model.OpAcos, x)))},
			{Lower: -128250008.55, Upper: model.Inf, Expr: model.Apply(model.OpProduct, model.Constant(-0.5), model.Apply(model.OpAbs, y))},
			{Expr: wave},
			{Lower: -1.71e8, Upper: -1.71e8, Terms: []model.Term{{Col: 1, Coef: 1}}},
		},
	}
	if r := solve.Solve(t.Context(), m, solve.Options{MaxWork: 5e6}); r.Bound < math.Exp(-2)-1e-6 {
		t.Errorf("%v at %g with bound %g, but x = 0 gives %g", r.Status, r.Objective, r.Bound, math.Exp(-2))
	}
}

func TestACostBelowTheDualToleranceIsNotOverlooked(t *testing.T) {
	m := readLines(t, "min;4e10 x - 8e-10 y;st;7e-10 y >= 3500;bounds;5e-10 <= x <= 80;y <= 1e13")
	if r := solve.Solve(t.Context(), m, solve.Options{}); r.Point == nil || r.Bound > -7979 {
		t.Errorf("%v at %g, but y = 1e13 gives -7980", r.Status, r.Objective)
	}
}
