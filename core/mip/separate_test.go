package mip

import (
	"slices"
	"testing"

	"infeas/core/mip/internal/domain"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

// onlyWith returns the model with just the members of the support, in their places.
func (s *search) onlyWith(support domain.Support) *model.Model {
	m := s.original
	part := m.WithoutObjective()
	part.Rows = append(part.Rows, model.Row{Terms: s.objective, Lower: -model.Inf, Upper: s.cutoff - m.Offset - 1e-3})
	kept, _ := s.domain.Members(support)
	for _, k := range kept {
		if s.isAssumed(k) {
			part.Columns[k.Index].Integer = true
		}
	}
	for _, k := range m.Members() {
		if !slices.Contains(kept, k) {
			part.Drop(k)
		}
	}
	return part
}

// A conflict is only as sound as the supports of its cuts and nogoods: no point
// may meet the members that one of them names, and yet break it.
func TestDeductionsFollowFromTheirSupport(t *testing.T) {
	cuts, nogoods := 0, 0
	for seed := range 800 {
		rng := testmodels.Seeded(seed)
		m := testmodels.RandomMIP(rng, 6, 10)
		if m.Maximize = false; seed%2 == 0 {
			testmodels.AddDisjunctions(rng, m)
		}
		set := settings{explain: true}
		p := prepare(t.Context(), m, set)
		s := newSearch(t.Context(), p, set)
		s.prepareRoot()
		s.cutLoop.run(true)
		mustBeEmpty := func(what string, part *model.Model) {
			if Solve(t.Context(), part, Options{MaxNodes: 300}).Point != nil {
				t.Fatalf("seed %d: a %s does not follow from its support", seed, what)
			}
		}
		for k, active := range s.relaxation.cuts {
			part, cut := s.onlyWith(active.support), s.relaxation.rows[len(m.Rows)+k]
			broken := model.Row{Terms: cut.Terms, Lower: cut.Upper + 1e-3, Upper: model.Inf}
			if cut.Upper == model.Inf {
				broken.Lower, broken.Upper = -model.Inf, cut.Lower-1e-3
			}
			part.Rows = append(part.Rows, broken)
			mustBeEmpty("cut", part)
			cuts++
		}
		s.domain.Nogoods(func(literals []domain.Literal, support domain.Support, _ bool) {
			part := s.onlyWith(support)
			for _, l := range literals {
				terms := []model.Term{{Col: l.Var.Col(), Coef: l.Var.Sign()}}
				part.Rows = append(part.Rows, model.Row{Terms: terms, Lower: -model.Inf, Upper: l.Value - 0.5})
			}
			mustBeEmpty("nogood", part)
			nogoods++
		})
	}
	if cuts < 300 || nogoods < 100 {
		t.Errorf("only %d cuts and %d nogoods were checked", cuts, nogoods)
	}
}
