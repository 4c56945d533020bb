package workspace_test

import (
	"fmt"
	"os"
	"strings"

	"infeas/core/model"
	"infeas/core/workspace"
)

func Example() {
	x := []model.Term{{Col: 0, Coef: 1}}
	w := workspace.New(&model.Model{
		Rows: []model.Row{
			{Name: "demand", Lower: 10, Upper: model.Inf, Terms: x},
			{Name: "supply", Lower: -model.Inf, Upper: 7, Terms: x},
		},
		Columns: []model.Column{{Name: "x", Upper: model.Inf}},
	})
	if _, err := w.ReadWeights(strings.NewReader("name;weight\ndemand;2,5\ncol:*@lower;never\n"), "weights.csv"); err != nil {
		fmt.Println(err)
	}
	w.SetBound([]model.Member{model.RowMember(1, model.Upper)}, 12)
	what, _ := w.Undo()
	fmt.Println("undid", what)
	_ = w.WriteWeights(os.Stdout)
	// Output:
	// undid bound of supply
	// name,lower,upper
	// row:demand,2.5,2.5
	// row:supply,,1
	// col:x,never,
}
