package qp_test

import (
	"context"
	"fmt"

	"infeas/core/model"
	"infeas/core/qp"
)

// A disc and a half-plane that miss each other: one tangent separates them.
func ExampleRefute() {
	free := model.Column{Lower: -model.Inf, Upper: model.Inf}
	m := &model.Model{
		Columns: []model.Column{free, free},
		Rows: []model.Row{
			{Name: "disc", Lower: -model.Inf, Upper: 1, Quad: []model.QuadTerm{{I: 0, J: 0, Coef: 1}, {I: 1, J: 1, Coef: 1}}},
			{Name: "line", Lower: 3, Upper: model.Inf, Terms: []model.Term{{Col: 0, Coef: 1}}},
		},
	}
	tangents, _ := qp.Refute(context.Background(), m, 0)
	row := tangents[0].Row
	fmt.Printf("%s implies %.3g x ≤ %.3g\n", row.Name, row.Terms[0].Coef, row.Upper)
	// Output: disc implies 2 x ≤ 2
}

// The bounds 5 ≤ x ≤ 2 meet nearer the one that is dearer to move.
func ExampleLeastSquares() {
	m := &model.Model{Columns: []model.Column{{Lower: 5, Upper: 2}}}
	r := qp.LeastSquares(context.Background(), m, []qp.Soft{
		{Member: model.ColumnMember(0, model.Lower), Weight: 2, Reach: model.Inf},
		{Member: model.ColumnMember(0, model.Upper), Weight: 1, Reach: model.Inf},
	}, qp.Options{})
	fmt.Printf("%v: x = %.6g at a price of %.6g\n", r.Status, r.Point[0], r.Objective)
	// Output: optimal: x = 4 at a price of 6
}
