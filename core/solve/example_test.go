package solve_test

import (
	"context"
	"fmt"

	"infeas/core/model"
	"infeas/core/solve"
)

// The whole-number point of the disc x² + y² ≤ 30 with the largest 2x + y.
func ExampleSolve() {
	m := &model.Model{
		Maximize: true,
		Columns: []model.Column{
			{Name: "x", Upper: model.Inf, Cost: 2, Integer: true},
			{Name: "y", Upper: model.Inf, Cost: 1, Integer: true},
		},
		Rows: []model.Row{{Lower: -model.Inf, Upper: 30, Quad: []model.QuadTerm{{I: 0, J: 0, Coef: 1}, {I: 1, J: 1, Coef: 1}}}},
	}
	r := solve.Solve(context.Background(), m, solve.Options{})
	fmt.Println(r.Status, r.Objective, r.Point)
	// Output: optimal 12 [5 2]
}
