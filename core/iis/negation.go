package iis

import (
	"math"
	"slices"

	"infeas/core/farkas"
	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/member"
)

// negation is a row that every point meets which misses some member. The kept
// members are infeasible, so a point that meets all but one must miss that one.
// Saying so spares its trial the part of the search that is refuted already.
type negation struct {
	row model.Member
	// needs lists the integralities that let the row keep a whole step from the member's bound.
	needs []model.Member
}

// withNegations returns m with one more row for each linear row side and bound among the members.
func withNegations(m *model.Model, members []model.Member) (*model.Model, map[model.Member]negation) {
	extended, negations := m.Clone(), map[model.Member]negation{}
	for _, k := range members {
		if !k.Side.IsBound() || (k.Kind == model.KindRow && !m.Rows[k.Index].Linear()) {
			continue
		}
		terms, bound := farkas.Term{Member: k}.Inequality(m)
		n := negation{row: model.RowMember(len(extended.Rows), model.Upper-k.Side)}
		if !slices.ContainsFunc(terms, func(t model.Term) bool { return !m.Columns[t.Col].Integer || t.Coef != math.Round(t.Coef) }) {
			sign := numeric.Direction(k.Side)
			bound = sign * (math.Ceil(sign*bound) - 1)
			n.needs = member.Integralities(terms)
		}
		extended.Rows = append(extended.Rows, model.Row{Lower: -model.Inf, Upper: model.Inf, Terms: terms})
		extended.SetBound(n.row, bound)
		negations[k] = n
	}
	return extended, negations
}
