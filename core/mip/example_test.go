package mip_test

import (
	"context"
	"fmt"

	"infeas/core/mip"
	"infeas/core/model"
)

// knapsack maximises 5a + 4b + 3c over binaries with 4a + 3b + 2c ≤ 5.
func knapsack() *model.Model {
	return &model.Model{
		Maximize: true,
		Columns: []model.Column{
			{Name: "a", Upper: 1, Cost: 5, Integer: true},
			{Name: "b", Upper: 1, Cost: 4, Integer: true},
			{Name: "c", Upper: 1, Cost: 3, Integer: true},
		},
		Rows: []model.Row{{
			Name: "weight", Lower: -model.Inf, Upper: 5,
			Terms: []model.Term{{Col: 0, Coef: 4}, {Col: 1, Coef: 3}, {Col: 2, Coef: 2}},
		}},
	}
}

func ExampleSolve() {
	result := mip.Solve(context.Background(), knapsack(), mip.Options{})
	fmt.Println(result.Status, result.Objective, result.Point)
	// Output: optimal 7 [0 1 1]
}

func ExampleTester() {
	m := knapsack()
	m.Rows[0].Lower, m.Rows[0].Upper = 1, 1
	trial := mip.NewTester(m, 0).Test(context.Background(), m.Members(), nil, 0)
	fmt.Println(trial.Status)
	// Output: infeasible
}
