package lp_test

import (
	"context"
	"fmt"

	"infeas/core/lp"
	"infeas/core/model"
)

// Demand of 10 cannot be met within a capacity of 7, until the capacity may be
// passed at a price.
func Example() {
	x := []model.Term{{Col: 0, Coef: 1}}
	solver := lp.New(&model.Model{
		Columns: []model.Column{{Name: "x", Upper: model.Inf, Cost: 4}},
		Rows: []model.Row{
			{Name: "demand", Terms: x, Lower: 10, Upper: model.Inf},
			{Name: "capacity", Terms: x, Lower: -model.Inf, Upper: 7},
		},
	})
	fmt.Println(solver.Solve(context.Background()), solver.Ray())

	var overtime lp.Elastic
	overtime.Cost[model.Upper], overtime.Reach[model.Upper] = 2, model.Inf
	solver.SetRowElastic(1, overtime)
	fmt.Println(solver.Solve(context.Background()), solver.Point(), solver.Objective())
	// Output:
	// infeasible [1 -1]
	// optimal [10] 46
}
