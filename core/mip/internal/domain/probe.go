package domain

import (
	"context"
	"slices"

	"infeas/core/model"
)

// Probe tries both values of each binary, until about so much Work has
// gained nothing. A contradiction is learnt, and so fixes a column; a bound that
// both values imply holds everywhere. It returns false on a contradiction at the root.
func (d *Domain) Probe(ctx context.Context, mostWork int64) bool {
	const successShare = 50 // each success adds the work divided by this to the budget
	budget := d.Work + mostWork
	for j, integer := range d.integer {
		if !integer || d.Upper(j)-d.Lower(j) != 1 {
			continue
		}
		if d.Work > budget || ctx.Err() != nil {
			break
		}
		before := len(d.trail)
		if d.probe(j); !d.Propagate() {
			return false
		}
		if len(d.trail) > before {
			budget += mostWork / successShare
			mostWork -= mostWork / (10 * successShare)
		}
	}
	return true
}

// Probed reports whether probing has moved a bound of the column, which the rows alone then need not imply.
func (d *Domain) Probed(col int) bool { return d.probed[col] }

// Deduction is a bound with what it rests on.
type Deduction struct {
	Literal
	Support Support
}

func (d *Domain) probe(j int) {
	down, up := AtMost(j, d.Lower(j)), AtLeast(j, d.Upper(j))
	common := d.impliedBy(down, nil, true)
	if common == nil {
		return
	}
	// Supports cost more than bounds, so they are traced only for the bounds that both values move.
	if common = d.impliedBy(up, common, false); d.track && len(common) > 0 {
		common = d.impliedBy(down, common, false)
	}
	for _, found := range common {
		v := found.Var
		if v.Col() != j && (d.integer[v.Col()] || worthwhile(d.low[v.Opposite()], -d.low[v], -found.Value)) {
			d.probed[v.Col()] = true
			d.Assert(found.Literal, d.Justify(nil, found.Support, d.Support(model.ColumnMember(j, model.Integer))))
		}
	}
}

// impliedBy assumes the literal, and returns nil if that fails. If first, it returns
// the bounds that have moved. Otherwise it weakens the known bounds to what
// holds now too, and keeps those that are tighter than the root's.
func (d *Domain) impliedBy(l Literal, known []Deduction, first bool) []Deduction {
	defer d.Backtrack(0)
	if !d.Decide(l) {
		d.Analyse()
		return nil
	}
	if first {
		for at := d.levels[0]; at < len(d.trail); at++ {
			if e := &d.trail[at]; int(d.latest[e.Var]) == at {
				known = append(known, Deduction{Literal: e.Literal})
			}
		}
		return known
	}
	known = slices.DeleteFunc(known, func(found Deduction) bool { return d.latest[found.Var] < d.rootLength() })
	for k, found := range known {
		known[k] = Deduction{Literal{found.Var, min(found.Value, d.low[found.Var])}, d.Justify([]Var{found.Var}, found.Support)}
	}
	return known
}
