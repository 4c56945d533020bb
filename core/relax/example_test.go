package relax_test

import (
	"context"
	"fmt"
	"strings"

	"infeas/core/format"
	"infeas/core/model"
	"infeas/core/relax"
)

const workshop = `Minimize
 obj: -10 x1 - 9 x2
Subject To
 cutting: 0.7 x1 + x2 <= 630
 sewing: 0.5 x1 + 0.8333333333333334 x2 <= 600
 finishing: x1 + 0.6666666666666666 x2 <= 708
 packing: 0.1 x1 + 0.25 x2 <= 135
Bounds
 x2 >= 650
End`

func parse(text string) *model.Model {
	m, _, err := format.Read(context.Background(), strings.NewReader(text), "test.lp", format.Options{})
	if err != nil {
		panic(err)
	}
	return m
}

func describe(m *model.Model, r *relax.Repair) string {
	text := fmt.Sprintf("%.6g", r.Value)
	for _, move := range r.Moves {
		text += fmt.Sprintf(", %s %v → %.6g", m.NameOf(move.Member), move.Bound, move.NewBound)
	}
	return text
}

func ExampleSolve() {
	m := parse(workshop)
	fmt.Println(describe(m, relax.Solve(context.Background(), m, relax.Options{}).Repair))
	// Output: 42.5, packing 135 → 157.5, x2 650 → 630
}

func ExampleSession() {
	m, session := parse(workshop), relax.NewSession()
	o := relax.Options{Weights: model.NewTable(m, 1)}
	session.Solve(context.Background(), m, o)

	relax.ProtectBounds.Apply(m, o.Weights)
	fmt.Println(describe(m, session.Solve(context.Background(), m, o).Repair))
	// Output: 47.5, cutting 630 → 650, packing 135 → 162.5
}

func ExampleAnother() {
	m, o := parse(workshop), relax.Options{}
	first := relax.Solve(context.Background(), m, o).Repair
	fmt.Println(describe(m, relax.Another(context.Background(), m, o, []*relax.Repair{first}).Repair))
	// Output: 47.5, cutting 630 → 650, packing 135 → 162.5
}
