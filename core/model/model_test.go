package model_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"infeas/core/model"
	"infeas/internal/testmodels"
)

// mixed has one demand of every kind.
func mixed() *model.Model {
	return &model.Model{
		Columns: []model.Column{
			{Name: "x", Lower: 0, Upper: 10, Threshold: 2},
			{Name: "y", Lower: -model.Inf, Upper: model.Inf},
			{Name: "on", Lower: 0, Upper: 1, Integer: true},
		},
		Rows: []model.Row{
			{Name: "disc", Lower: -model.Inf, Upper: 25, Quad: []model.QuadTerm{{I: 1, J: 1, Coef: 1}}},
			{Name: "when", Lower: 3, Upper: model.Inf, Terms: []model.Term{{Col: 0, Coef: 1}}, When: &model.Indicator{Col: 2, Value: 1}},
		},
		Sets: []model.Set{{Name: "either", Order: 1, Terms: []model.Term{{Col: 0, Coef: 1}, {Col: 1, Coef: 2}}}},
	}
}

func TestViolationsOfEveryKind(t *testing.T) {
	for _, c := range []struct {
		point []float64
		want  []model.Violation
	}{
		{[]float64{0, 5, 0}, nil},
		{[]float64{0, 6, 0}, []model.Violation{{Member: model.RowMember(0, model.Upper), Amount: 11}}},
		{[]float64{2, 0, 1}, []model.Violation{{Member: model.RowMember(1, model.Lower), Amount: -1}}},
		{[]float64{1.5, 0, 0}, []model.Violation{{Member: model.ColumnMember(0, model.Semicontinuous), Amount: 0.5}}},
		{[]float64{0, 0, 0.25}, []model.Violation{{Member: model.ColumnMember(2, model.Integer), Amount: 0.25}}},
		{[]float64{4, 1, 1}, []model.Violation{{Member: model.SetMember(0), Amount: 1}}},
	} {
		if got := mixed().Violations(c.point, 1e-6); !slices.Equal(got, c.want) {
			t.Errorf("at %v: %v, want %v", c.point, got, c.want)
		}
	}
	if mixed().Feasible([]float64{math.NaN(), 0, 0}, 1e-6) {
		t.Error("a point that is not a number is called feasible")
	}
}

func TestDroppingAMemberLeavesTheOthersAndTheOriginal(t *testing.T) {
	m := mixed()
	all := m.Members()
	for place, k := range all {
		edited := m.Clone()
		edited.Drop(k)
		if want := slices.Delete(slices.Clone(all), place, place+1); !slices.Equal(edited.Members(), want) || !m.Has(k) {
			t.Errorf("dropping %v leaves %v", k, edited.Members())
		}
	}
}

func TestASubsetMakesExactlyItsDemands(t *testing.T) {
	for seed := range 200 {
		rng := testmodels.Seeded(seed)
		m := testmodels.RandomLP(rng, 6, 6)
		if seed%4 == 0 {
			m = mixed()
		}
		chosen := slices.DeleteFunc(m.Members(), func(model.Member) bool { return rng.IntN(2) == 0 })
		sub := m.Subset(chosen)
		whole, part := make([]float64, len(m.Columns)), make([]float64, len(sub.Columns))
		for j, from := range sub.Columns {
			part[j] = float64(rng.IntN(13) - 6)
			whole[from] = part[j]
		}
		want := slices.DeleteFunc(m.Violations(whole, 0), func(v model.Violation) bool { return !slices.Contains(chosen, v.Member) })
		got := sub.Model.Violations(part, 0)
		for k := range got {
			got[k].Member = sub.Original(got[k].Member)
		}
		if !slices.Equal(got, want) || len(sub.Model.Members()) != len(chosen) {
			t.Fatalf("seed %d: the subset finds %v, the whole %v", seed, got, want)
		}
	}
}

func ExampleModel_Violations() {
	m := &model.Model{
		Columns: []model.Column{{Name: "x", Lower: 0, Upper: 5}},
		Rows:    []model.Row{{Name: "demand", Lower: 12, Upper: model.Inf, Terms: []model.Term{{Col: 0, Coef: 2}}}},
	}
	for _, v := range m.Violations([]float64{5}, model.DefaultTolerance) {
		fmt.Println(v.Member.Kind, m.NameOf(v.Member), v.Member.Side, v.Amount)
	}
	// Output: row demand lower -2
}
