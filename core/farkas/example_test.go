package farkas_test

import (
	"context"
	"fmt"

	"infeas/core/farkas"
	"infeas/core/model"
)

func ExampleDecide() {
	m := &model.Model{
		Columns: []model.Column{{Name: "x1", Upper: model.Inf}, {Name: "x2", Lower: 650, Upper: model.Inf}},
		Rows: []model.Row{
			{Name: "packing", Lower: -model.Inf, Upper: 135, Terms: []model.Term{{Col: 0, Coef: 0.1}, {Col: 1, Coef: 0.25}}},
		},
	}
	v := farkas.Decide(context.Background(), m, farkas.Options{Exact: true})
	fmt.Println(v.Status)
	for _, t := range v.Certificate.Terms {
		fmt.Println(t.Exact.RatString(), "×", m.NameOf(t.Member), t.Member.Side)
	}
	fmt.Println("0 ≥", v.Certificate.Gap)
	// Output:
	// infeasible
	// -1 × packing upper
	// 1/10 × x1 lower
	// 1/4 × x2 lower
	// 0 ≥ 27.5
}
