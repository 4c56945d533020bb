package mip

import (
	"slices"

	"infeas/core/lp"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
	"infeas/internal/lists"
)

// gatherBasis returns the part of a basis that is in a subset.
func gatherBasis(whole lp.Basis, sub model.Subset) lp.Basis {
	return lp.Basis{Rows: lists.Pick(whole.Rows, sub.Rows), Columns: lists.Pick(whole.Columns, sub.Columns)}
}

// scatterBasis extends the basis of a subset to m, in which the other rows are basic.
func scatterBasis(m *model.Model, part lp.Basis, sub model.Subset) lp.Basis {
	return lp.Basis{
		Rows:    lists.Scatter(make([]lp.Place, len(m.Rows)), part.Rows, sub.Rows),
		Columns: lists.Scatter(slices.Repeat([]lp.Place{lp.AtLower}, len(m.Columns)), part.Columns, sub.Columns),
	}
}

// renumberLiterals leaves out those whose column has no place.
func renumberLiterals(literals []domain.Literal, place []int) (moved []domain.Literal) {
	for _, l := range literals {
		if j := place[l.Var.Col()]; j >= 0 {
			moved = append(moved, domain.Literal{Var: domain.VarOf(j, l.Var.Side()), Value: l.Value})
		}
	}
	return moved
}
