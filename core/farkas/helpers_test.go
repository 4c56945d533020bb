package farkas_test

import (
	"context"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"infeas/core/farkas"
	"infeas/core/format"
	"infeas/core/model"
)

// parse reads the constraints of an LP file, and any sections after them.
func parse(constraints string) *model.Model {
	text := "Minimize\n obj:\nSubject To\n" + constraints + "\nEnd\n"
	m, _, err := format.Read(context.Background(), strings.NewReader(text), "test.lp", format.Options{})
	if err != nil {
		panic(err)
	}
	return m
}

func names(m *model.Model, c *farkas.Certificate) string {
	var words []string
	for _, k := range c.Members() {
		words = append(words, m.NameOf(k)+"@"+k.Side.String())
	}
	return strings.Join(words, " ")
}

func spelled(v float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'g', -1, 64))
	return r
}

// addsUp checks an exact certificate without the package's own arithmetic.
func addsUp(t *testing.T, m *model.Model, c *farkas.Certificate) {
	t.Helper()
	if c == nil || !c.Exact {
		t.Fatalf("no exact certificate: %+v", c)
	}
	columns, gap := make([]big.Rat, len(m.Columns)), new(big.Rat)
	for _, term := range c.Terms {
		if want := map[model.Side]int{model.Lower: 1, model.Upper: -1}[term.Member.Side]; term.Exact.Sign() != want {
			t.Fatalf("%v has multiplier %v", term.Member, term.Exact)
		}
		coefficients, bound := term.Inequality(m)
		gap.Add(gap, new(big.Rat).Mul(term.Exact, spelled(bound)))
		for _, a := range coefficients {
			columns[a.Col].Add(&columns[a.Col], new(big.Rat).Mul(term.Exact, spelled(a.Coef)))
		}
	}
	for j := range columns {
		if columns[j].Sign() != 0 {
			t.Fatalf("column %s does not cancel", m.Columns[j].Name)
		}
	}
	if gap.Sign() <= 0 {
		t.Fatalf("the gap is %v", gap)
	}
	if err := c.Check(m); err != nil {
		t.Fatal(err)
	}
}

// evidenced decides a linear model, and checks the evidence for the verdict.
func evidenced(t *testing.T, m *model.Model) farkas.Verdict {
	t.Helper()
	v := farkas.Decide(t.Context(), m, farkas.Options{Exact: true})
	switch v.Status {
	case model.Infeasible:
		addsUp(t, m, v.Certificate)
	case model.Feasible:
		if !m.Feasible(v.Point, 1e-9) {
			t.Fatalf("the point violates %v", m.Violations(v.Point, 1e-9))
		}
	default:
		t.Fatalf("%v: %s", v.Status, v.Note)
	}
	return v
}
