package lattice

import (
	"context"
	"math/big"
	"slices"
	"strconv"

	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/lp"
	"infeas/core/model"
	"infeas/internal/lists"
)

const (
	// Wide is the range past which branching on a column is as hopeless as if it had no end.
	Wide = 1e3
	// maxCells limits the dense matrix that is worked on in exact arithmetic.
	maxCells = 40000
	// largestCoefficient is the size past which a direction is of no use in floating point.
	largestCoefficient = 1e6
)

// Directions finds what to branch on when integers have no bounds.
//
// A polyhedron is bounded along exactly those directions that are combinations
// of the constraints that its recession cone meets with equality. Branching on
// a basis of the integer directions among them must end, and once they are all
// whole the cone has room for the remaining integers.
//
// It returns such a basis, as sums of integer columns, and marks the columns
// that are bounded by themselves. The objective counts as bounded above. Any
// sum with whole coefficients is sound to branch on, so an error here can only
// cost time.
func Directions(ctx context.Context, m *model.Model) (directions [][]model.Term, bounded []bool) {
	held, bounded := boundedInCone(ctx, m)
	unbounded := lists.Where(len(m.Columns), func(j int) bool { return !bounded[j] })
	integer, continuous := lists.Partition(unbounded, func(j int) bool { return m.Columns[j].Integer })
	columns := slices.Concat(continuous, integer)
	if len(integer) == 0 || len(held)*len(columns) > maxCells || len(integer)*len(integer) > maxCells {
		return nil, bounded
	}
	rows := eliminate(ctx, wholeRows(held, columns), len(continuous))
	for _, vector := range shorten(saturate(ctx, rows, len(integer))) {
		if numeric.Largest(vector) <= largestCoefficient {
			used := lists.Where(len(vector), func(k int) bool { return vector[k] != 0 })
			directions = append(directions, lists.Map(used, func(k int) model.Term { return model.Term{Col: integer[k], Coef: vector[k]} }))
		}
	}
	return directions, bounded
}

// boundedInCone returns the rows, and marks the columns, that no recession
// direction moves. One LP finds them all: it gives every one-sided constraint a
// slack of up to 1 and maximises their sum.
func boundedInCone(ctx context.Context, m *model.Model) (held [][]model.Term, bounded []bool) {
	constraints := make([]model.Row, 0, len(m.Columns)+len(m.Rows)+1)
	objective := model.Row{Terms: shape.Objective(m).Terms, Lower: -model.Inf}
	cone := &model.Model{}
	for j, column := range m.Columns {
		constraints = append(constraints, model.Row{Lower: column.Lower, Upper: column.Upper, Terms: []model.Term{{Col: j, Coef: 1}}})
		if column.Integer && column.Upper-column.Lower > Wide && column.Upper-column.Lower < model.Inf {
			constraints[j].Lower, constraints[j].Upper = -model.Inf, model.Inf
		}
		cone.Columns = append(cone.Columns, model.Column{Lower: -model.Inf, Upper: model.Inf})
	}
	constraints = append(append(constraints, m.Rows...), objective)
	slackOf := lists.Of(len(constraints), func(k int) int { return addToCone(cone, &constraints[k]) })
	solver, status := lp.Optimize(ctx, cone)
	bounded = make([]bool, len(m.Columns))
	for k, slack := range slackOf {
		switch {
		case status != lp.Optimal || slack == absent || (slack != twoSided && solver.Value(slack) > 0.5):
		case k < len(bounded):
			bounded[k] = true
		default:
			held = append(held, constraints[k].Terms)
		}
	}
	return held, bounded
}

const absent, twoSided = -1, -2

// addToCone adds the homogeneous form of the row and returns its slack column.
func addToCone(cone *model.Model, row *model.Row) int {
	below, above := row.Lower > -model.Inf, row.Upper < model.Inf
	if row.When != nil || (!below && !above) {
		return absent
	}
	if below && above {
		cone.Rows = append(cone.Rows, model.Row{Terms: row.Terms})
		return twoSided
	}
	slack := model.Term{Col: len(cone.Columns), Coef: 1}
	homogeneous := model.Row{Lower: -model.Inf}
	if below {
		slack.Coef, homogeneous = -1, model.Row{Upper: model.Inf}
	}
	homogeneous.Terms = append(slices.Clone(row.Terms), slack)
	cone.Rows = append(cone.Rows, homogeneous)
	cone.Columns = append(cone.Columns, model.Column{Upper: 1, Cost: -1})
	return slack.Col
}

// wholeRows returns the rows over the given columns, read as decimals and scaled to whole numbers.
func wholeRows(rows [][]model.Term, columns []int) []vector {
	place := lists.Index(lists.Places(len(columns)), func(k int) (int, int) { return columns[k], k })
	return lists.Map(rows, func(terms []model.Term) vector {
		row, scale := make(vector, len(columns)), big.NewInt(1)
		for _, t := range terms {
			k, ok := place[t.Col]
			coef, finite := new(big.Rat).SetString(strconv.FormatFloat(t.Coef, 'g', 14, 64))
			if ok && finite {
				coef.Mul(coef, new(big.Rat).SetInt(scale))
				row.scale(coef.Denom())
				scale.Mul(scale, coef.Denom())
				row[k].Set(coef.Num())
			}
		}
		return row
	})
}
