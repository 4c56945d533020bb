package member

import (
	"reflect"
	"testing"

	"infeas/core/model"
)

func TestMembersOfRowsColumnsAndSets(t *testing.T) {
	m := &model.Model{
		Rows: []model.Row{{Terms: []model.Term{{Col: 2, Coef: 1}, {Col: 0, Coef: 1}}}},
		Sets: []model.Set{{Terms: []model.Term{{Col: 1, Coef: 1}, {Col: 2, Coef: 2}}}},
	}
	lower, upper := model.ColumnMember(4, model.Lower), model.ColumnMember(4, model.Upper)
	for at, c := range []struct{ got, want any }{
		{Opposite(lower), upper},
		{Opposite(upper), lower},
		{Bounds(model.KindColumn, 4, 4), []model.Member{lower, upper, lower, upper}},
		{Owners(model.KindColumn, []int{4}), []model.Member{lower}},
		{Among(Bounds(model.KindColumn, 1, 4), upper), true},
		{Among(Bounds(model.KindRow, 1, 4), upper), false},
		{Columns(m, model.RowMember(0, model.Upper)), []int{2, 0}},
		{Columns(m, upper), []int{4}},
		{Integralities(m.Rows[0].Terms), []model.Member{model.ColumnMember(2, model.Integer), model.ColumnMember(0, model.Integer)}},
		{Columns(m, model.SetMember(0)), []int{1, 2}},
	} {
		if !reflect.DeepEqual(c.got, c.want) {
			t.Errorf("case %d: got %v, want %v", at, c.got, c.want)
		}
	}
}
