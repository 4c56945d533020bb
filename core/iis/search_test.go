package iis

import (
	"context"
	"math"
	"reflect"
	"slices"
	"testing"

	"infeas/core/farkas"
	"infeas/core/lp"
	"infeas/core/mip"
	"infeas/core/model"
	"infeas/internal/member"
	"infeas/internal/testmodels"
)

// enumerationFindsPoint tries every setting of the discrete parts, with integers from -4 to 4.
func enumerationFindsPoint(m *model.Model, members []model.Member) (found bool) {
	testmodels.Enumerate(m.Subset(members).Model, 4, func(part *model.Model) {
		found = found || lp.New(part).Solve(context.Background()) == lp.Optimal
	})
	return found
}

// raylessModels calls visit with small models that only their discrete parts make infeasible.
func raylessModels(t *testing.T, count int, visit func(seed int, m *model.Model)) {
	for seed := 0; count > 0; seed++ {
		rng := testmodels.Seeded(seed)
		m := testmodels.RandomMIP(rng, 5, 4).WithoutObjective()
		if seed%2 == 0 {
			testmodels.AddDisjunctions(rng, m)
		}
		if v := farkas.Decide(t.Context(), m, farkas.Options{}); v.Status == model.Infeasible && v.Certificate == nil {
			visit(seed, m)
			count--
		}
	}
}

func TestDiscreteConflictsAreInfeasibleAndIrreducible(t *testing.T) {
	raylessModels(t, 200, func(seed int, m *model.Model) {
		size := len(m.Members()) + 1
		c := search(t.Context(), m, m.Members(), Options{Smallest: seed%3 == 0, Shrunk: func(c Conflict) {
			if len(c.Members) >= size || c.Irreducible {
				t.Fatalf("seed %d: streamed %+v after %d members", seed, c, size)
			}
			size = len(c.Members)
		}})
		if !c.Irreducible || enumerationFindsPoint(m, c.Members) {
			t.Fatalf("seed %d: %+v is no conflict", seed, c)
		}
		for k, dropped := range c.Members {
			rest := m.Subset(slices.Delete(slices.Clone(c.Members), k, k+1)).Model
			if point := mip.Solve(t.Context(), rest, mip.Options{MaxNodes: 1e5}).Point; !rest.Feasible(point, model.DefaultTolerance) {
				t.Fatalf("seed %d: no point without %v", seed, dropped)
			}
		}
	})
}

func TestAStoppedSearchKeepsAnInfeasibleSet(t *testing.T) {
	raylessModels(t, 40, func(seed int, m *model.Model) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		left := 1 + seed%2
		c := search(ctx, m, m.Members(), Options{Shrunk: func(Conflict) {
			if left--; left == 0 {
				cancel()
			}
		}})
		if proven := checkWitnesses(t, m, c); c.Irreducible != (proven == len(c.Members)) || enumerationFindsPoint(m, c.Members) {
			t.Fatalf("seed %d: %+v", seed, c)
		}
	})
}

func TestProtectedMembersAreKeptInADiscreteConflict(t *testing.T) {
	// Either of the first two rows clashes with the third over an integer.
	x := []model.Term{{Col: 0, Coef: 1}}
	m := &model.Model{
		Columns: []model.Column{{Lower: -model.Inf, Upper: model.Inf, Integer: true}},
		Rows: []model.Row{
			{Terms: x, Lower: 0.2, Upper: model.Inf}, {Terms: x, Lower: 0.3, Upper: model.Inf}, {Terms: x, Lower: -model.Inf, Upper: 0.8},
		},
	}
	for i := range 2 {
		protected := model.RowMember(i, model.Lower)
		c := search(t.Context(), m, m.Members(), Options{Protected: func(k model.Member) bool { return k == protected }})
		if len(c.Members) != 3 || !slices.Contains(c.Members, protected) {
			t.Errorf("with row %d protected: %v", i, c.Members)
		}
	}
}

// checkWitnesses fails unless each witness that the conflict has meets all the other members, and returns their number.
func checkWitnesses(t *testing.T, m *model.Model, c Conflict) (count int) {
	t.Helper()
	for place, values := range c.Witnesses {
		if values == nil {
			continue
		}
		count++
		for _, v := range m.Violations(densePoint(m, values), model.DefaultTolerance) {
			if v.Member != c.Members[place] && member.Among(c.Members, v.Member) {
				t.Fatalf("the witness of %v misses %v", c.Members[place], v.Member)
			}
		}
	}
	return count
}

func TestEveryMemberHasAWitnessAndTheSearchIsRepeatable(t *testing.T) {
	linear, searched := 0, 0
	for seed := 0; min(linear, searched) < 60; seed++ {
		m := testmodels.RandomMIP(testmodels.Seeded(seed), 6, 5)
		if seed%3 == 0 {
			m = testmodels.RandomGeneralModel(testmodels.Seeded(seed), 3, 4)
		}
		for _, c := range Find(t.Context(), m, Options{Witnesses: true}).Conflicts {
			if c.Certificate != nil {
				linear++
			} else {
				searched++
			}
			if !c.Irreducible || checkWitnesses(t, m, c) != len(c.Members) {
				t.Fatalf("seed %d: %+v", seed, c)
			}
			if again := Find(t.Context(), m, Options{Witnesses: true}).Conflicts[0]; !reflect.DeepEqual(again, c) {
				t.Fatalf("seed %d: %+v, and then %+v", seed, c, again)
			}
			if point := Witness(t.Context(), m, Conflict{Members: c.Members}, 0, Options{}); len(point) != len(m.Columns) {
				t.Fatalf("seed %d: no witness on demand", seed)
			}
		}
	}
}

func TestEachCureOfADiscreteModelPassesTheVerdict(t *testing.T) {
	cures := 0
	raylessModels(t, 60, func(seed int, m *model.Model) {
		for _, r := range Remedies(t.Context(), m, Find(t.Context(), m, Options{}).Conflicts[0], Options{}) {
			if !r.Cures {
				continue
			}
			cured := m.Clone()
			if cured.Drop(r.Member); !math.IsNaN(r.CureAt) {
				cured.SetBound(r.Member, r.CureAt)
			}
			if cures++; farkas.Decide(t.Context(), cured, farkas.Options{}).Status != model.Feasible || !cured.Feasible(r.Point(), model.DefaultTolerance) {
				t.Fatalf("seed %d: %+v does not cure", seed, r)
			}
		}
	})
	if cures == 0 {
		t.Error("nothing cured")
	}
}

func TestALocalConflictIsMarkedAndProvesNothing(t *testing.T) {
	x := model.Variable(0)
	m := &model.Model{
		Columns: []model.Column{{Lower: -model.Inf, Upper: model.Inf}, {Upper: 5}},
		Rows: []model.Row{
			{Expr: model.Apply(model.OpSum, model.Apply(model.OpExp, x), model.Apply(model.OpExp, model.Apply(model.OpNegate, x))), Lower: -model.Inf, Upper: 1},
			{Terms: []model.Term{{Col: 1, Coef: 1}}, Lower: 1, Upper: model.Inf},
		},
	}
	r := Find(t.Context(), m, Options{From: &farkas.Verdict{Local: true}})
	if len(r.Conflicts) != 1 || !r.Conflicts[0].Local || !slices.Equal(r.Conflicts[0].Members, []model.Member{model.RowMember(0, model.Upper)}) || r.Verdict.Status != model.Undecided {
		t.Errorf("%+v", r)
	}
}
