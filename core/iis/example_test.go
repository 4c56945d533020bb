package iis_test

import (
	"context"
	"fmt"

	"infeas/core/iis"
	"infeas/core/model"
)

func ExampleFind() {
	both := []model.Term{{Col: 0, Coef: 1}, {Col: 1, Coef: 1}}
	m := &model.Model{
		Columns: []model.Column{{Name: "north", Upper: 40}, {Name: "south", Upper: 50}},
		Rows: []model.Row{
			{Name: "demand", Lower: 100, Upper: model.Inf, Terms: both},
			{Name: "trucks", Lower: -model.Inf, Upper: 120, Terms: both},
		},
	}
	ctx := context.Background()
	conflict := iis.Find(ctx, m, iis.Options{}).Conflicts[0]
	for _, r := range iis.Remedies(ctx, m, conflict, iis.Options{}) {
		fmt.Println(m.NameOf(r.Member), r.Member.Side, m.Bound(r.Member), "→", r.CureAt)
	}
	// Output:
	// demand lower 100 → 90
	// north upper 40 → 50
	// south upper 50 → 60
}
