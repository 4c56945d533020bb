package iis

import (
	"context"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/internal/shape"
	"infeas/core/model"
	"infeas/core/solve"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// derivation gets witnesses from one point of a trial, without another search.
type derivation struct {
	// part has the members that are kept.
	part      model.Subset
	tolerance float64
	// known reports whether a member has a witness already.
	known func(model.Member) bool
	// seen marks the members of the part that some point has missed alone.
	seen map[model.Member]bool
	// rowsOf lists the entries of each column; Col holds the row.
	rowsOf [][]model.Term
	// rotationLeft is the work that rotation may still do.
	rotationLeft int64

	// The results are in the numbering of the whole: the point, the members that it misses, and the new witnesses.
	start     []model.Term
	missed    []model.Member
	witnesses []witness
}

type witness struct {
	member model.Member
	point  []model.Term
}

// fewMissed is the most members that a point may miss, for reoptimise to be tried.
const fewMissed = 2

// derive starts from a feasible answer on most of the part's members.
func derive(ctx context.Context, part model.Subset, a solve.Answer, known func(model.Member) bool, tolerance float64) *derivation {
	m, x := part.Model, lists.Pick(a.Point, part.Columns)
	d := &derivation{
		part: part, tolerance: tolerance, known: known, seen: map[model.Member]bool{}, start: nonzeros(part, x),
		missed: lists.Map(m.Violations(x, tolerance), func(v model.Violation) model.Member { return part.Original(v.Member) }),
		rowsOf: shape.ByColumn(m.Rows, len(m.Columns)), rotationLeft: numeric.RotationBudget.For(m),
	}
	d.rotate(ctx, x)
	if len(d.missed) <= fewMissed {
		d.reoptimise(ctx, x, a.Work)
	}
	return d
}

// rotate is model rotation (Belov and Marques-Silva). A point that misses one
// member alone is its witness. Moving one column to meet that member often gives
// a point that misses one other member alone, and so on. x is left as it was.
func (d *derivation) rotate(ctx context.Context, x []float64) {
	m := d.part.Model
	d.rotationLeft -= numeric.Entries(m)
	x = slices.Clone(x)
	for j, value := range x {
		// A large coefficient can make much of an integer that is only nearly whole.
		if whole := math.Round(value); m.Columns[j].Integer && math.Abs(value-whole) <= d.tolerance {
			x[j] = whole
		}
	}
	missed := m.Violations(x, d.tolerance)
	if len(missed) != 1 || d.seen[missed[0].Member] {
		return
	}
	k, amount := missed[0].Member, missed[0].Amount
	if d.seen[k] = true; !d.known(d.part.Original(k)) {
		d.witnesses = append(d.witnesses, witness{d.part.Original(k), nonzeros(d.part, x)})
		d.rotationLeft += numeric.RotationRewardPerEntry * numeric.Entries(m)
	}
	switch {
	case k.Kind == model.KindRow:
		for _, t := range m.Rows[k.Index].Terms {
			d.move(ctx, x, t.Col, -amount/t.Coef)
		}
	case k.Side.IsBound():
		d.move(ctx, x, k.Index, -amount)
	case k.Side == model.Integer:
		d.move(ctx, x, k.Index, math.Floor(x[k.Index])-x[k.Index])
		d.move(ctx, x, k.Index, math.Ceil(x[k.Index])-x[k.Index])
	}
}

// move tries one column at exactly the step and at the step rounded away, and puts it back.
func (d *derivation) move(ctx context.Context, x []float64, j int, step float64) {
	from := x[j]
	targets := []float64{from + step}
	if whole := math.Round(from + step); d.part.Model.Columns[j].Integer && math.Abs(from+step-whole) > d.tolerance {
		targets = append(targets, math.Round(from+step+math.Copysign(0.5, step)))
	}
	for _, x[j] = range targets {
		if d.rotationLeft > 0 && ctx.Err() == nil && d.promising(x, j) {
			d.rotate(ctx, x)
		}
	}
	x[j] = from
}

// promising looks at the moved column and its rows only, which rules out most
// moves: at most one member there may be missed, and not one that was seen.
func (d *derivation) promising(x []float64, j int) bool {
	m, count := d.part.Model, 0
	spoils := func(k model.Member, excess float64) bool {
		if excess > d.tolerance {
			count++
			return count > 1 || d.seen[k]
		}
		return false
	}
	column := &m.Columns[j]
	if spoils(model.ColumnMember(j, model.Lower), column.Lower-x[j]) || spoils(model.ColumnMember(j, model.Upper), x[j]-column.Upper) ||
		column.Integer && spoils(model.ColumnMember(j, model.Integer), math.Abs(x[j]-math.Round(x[j]))) {
		return false
	}
	return !slices.ContainsFunc(d.rowsOf[j], func(entry model.Term) bool {
		i, row := entry.Col, &m.Rows[entry.Col]
		level := row.Level(x)
		d.rotationLeft -= int64(len(row.Terms))
		return row.Applies(x) && (spoils(model.RowMember(i, model.Lower), row.Lower-level) || spoils(model.RowMember(i, model.Upper), level-row.Upper))
	})
}

// reoptimise holds the integers where x has them, which leaves an infeasible
// linear programme. A member without which that has a point is needed. It is
// then in every ray, so few members have to be tried, each by a warm solve.
func (d *derivation) reoptimise(ctx context.Context, x []float64, trialWork int64) {
	held, holding := holdIntegers(d.part.Model, x)
	if held == nil {
		return
	}
	oracle := solve.NewOracle(held, d.tolerance)
	allowed := trialWork + numeric.ReoptimiseBudget.For(held)
	candidates := oracle.Ask(ctx, solve.Question{MaxWork: allowed}).Used
	for len(candidates) > 0 && oracle.Work() < allowed && ctx.Err() == nil {
		k := candidates[0]
		candidates = candidates[1:]
		demand := k
		if k.Kind == model.KindRow && k.Index >= len(d.part.Rows) {
			demand = model.ColumnMember(holding[k.Index-len(d.part.Rows)], model.Integer)
		}
		if d.seen[demand] || d.known(d.part.Original(demand)) {
			continue
		}
		oracle.Drop(k)
		a := oracle.Ask(ctx, solve.Question{MaxWork: allowed - oracle.Work()})
		oracle.Restore(k)
		if a.Status == model.Feasible {
			if d.rotate(ctx, a.Point); d.seen[demand] {
				allowed += a.Work + numeric.ReoptimiseBudget.For(held)/10
			}
		} else if a.Used != nil {
			candidates = slices.DeleteFunc(candidates, func(k model.Member) bool { return !member.Among(a.Used, k) })
		}
	}
}

// holdIntegers returns the linear relaxation of m with one more row for each
// integer column, which holds it at its rounded value, and lists those columns.
// It returns nil if all columns are integers, or none.
func holdIntegers(m *model.Model, x []float64) (held *model.Model, columns []int) {
	columns = lists.Where(len(m.Columns), func(j int) bool { return m.Columns[j].Integer })
	if len(columns) == 0 || len(columns) == len(m.Columns) {
		return nil, nil
	}
	held = phase1.Relaxation(m).Clone()
	for _, j := range columns {
		held.Rows = append(held.Rows, model.Row{Lower: math.Round(x[j]), Upper: math.Round(x[j]), Terms: shape.Single(j).Terms})
	}
	return held, columns
}
