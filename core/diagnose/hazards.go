package diagnose

import (
	"cmp"
	"context"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/core/solve"
	"infeas/internal/lists"
)

// HazardKind says how the numbers of a model may mislead a solver.
type HazardKind string

// The kinds of hazard.
const (
	// BigM is a coefficient on an integer column so large that a value within a
	// solver's integer tolerance of 0 switches the row on.
	BigM HazardKind = "big-m"
	// RowRange is a row whose coefficients lie so far apart that the small ones are lost.
	RowRange HazardKind = "row-range"
	// ColumnRange is the same of a column.
	ColumnRange HazardKind = "column-range"
	// Thin is a set of members that leave less room than the tolerance.
	Thin HazardKind = "thin"
)

// Hazard is a feature of a feasible model on which solvers may disagree.
type Hazard struct {
	Kind HazardKind
	// Members has the worst case first, and then the others of its family. For
	// Thin it has all that close in on each other.
	Members []model.Member
	// Large and Small are the terms at fault in the worst case. For ColumnRange, Col names a row.
	Large, Small model.Term
	// Amount is, for BigM, how far Small's column can move while Large's counts
	// as 0; for a range, the ratio; and for Thin, the room.
	Amount float64
	// Tighter is, for BigM, a smaller coefficient that cuts off no point, or 0 if none was found.
	Tighter float64
}

// FindHazards looks for what would make solvers disagree on a feasible model.
func (a *Analysis) FindHazards(ctx context.Context) {
	point := a.Decide(ctx).Point
	d := a.Diagnosis()
	if d.Status() != model.Feasible {
		return
	}
	progress.Report(ctx, "looking at the model's numbers", "")
	quiet, m := progress.With(ctx, nil), d.Model
	var found []Hazard
	for i := range m.Rows {
		if h, ok := rowHazard(m, i); ok {
			found = append(found, h)
		}
	}
	found = d.worstOfEachFamily(append(found, columnRanges(m, found)...))
	for at := range found[:min(len(found), numeric.HazardSolves)] {
		if found[at].Kind == BigM {
			found[at].Tighter = tighterM(quiet, m, found[at], d.Tolerance)
		}
	}
	if h, ok := thinRegion(quiet, m, point, d.Tolerance); ok {
		found = slices.Insert(found, 0, h)
	}
	a.update(ctx, func(d *Diagnosis) { d.Hazards = found })
}

// rowHazard returns the gravest hazard of one row.
func rowHazard(m *model.Model, i int) (Hazard, bool) {
	row := &m.Rows[i]
	k := model.RowMember(i, model.Upper)
	if !m.Has(k) {
		k.Side = model.Lower
	}
	if !m.Has(k) || len(row.Terms) < 2 {
		return Hazard{}, false
	}
	h := Hazard{Members: []model.Member{k}, Large: slices.MaxFunc(row.Terms, bySize), Small: slices.MinFunc(row.Terms, bySize)}
	if gated, ok := gatedTerm(m, row, h.Large); ok {
		h.Kind, h.Small, h.Amount = BigM, gated, numeric.SolversIntegrality*math.Abs(h.Large.Coef/gated.Coef)
		return h, true
	}
	h.Kind, h.Amount = RowRange, math.Abs(h.Large.Coef/h.Small.Coef)
	return h, h.Amount >= numeric.ExtremeRange
}

func bySize(a, b model.Term) int { return cmp.Compare(math.Abs(a.Coef), math.Abs(b.Coef)) }

// gatedTerm returns the largest of the other terms, if the largest term of a row is a big M that leaks past it.
func gatedTerm(m *model.Model, row *model.Row, large model.Term) (gated model.Term, leaks bool) {
	for _, t := range row.Terms {
		if t.Col != large.Col && bySize(t, gated) > 0 && (bySize(t, large) < 0 || !m.Columns[t.Col].Integer) {
			gated = t
		}
	}
	return gated, m.Columns[large.Col].Integer && gated.Coef != 0 &&
		numeric.SolversIntegrality*math.Abs(large.Coef) >= numeric.NotableLeak*math.Abs(gated.Coef)
}

// columnRanges finds the columns of extreme range, but for those that a row's hazard names already.
func columnRanges(m *model.Model, known []Hazard) []Hazard {
	extremes := make([]struct{ large, small model.Term }, len(m.Columns))
	for i := range m.Rows {
		if row := &m.Rows[i]; row.Lower == -model.Inf && row.Upper == model.Inf {
			continue
		}
		for _, t := range m.Rows[i].Terms {
			e, entry := &extremes[t.Col], model.Term{Col: i, Coef: t.Coef}
			if bySize(entry, e.large) > 0 {
				e.large = entry
			}
			if e.small.Coef == 0 || bySize(entry, e.small) < 0 {
				e.small = entry
			}
		}
	}
	named := lists.Index(known, func(h Hazard) (int, bool) { return h.Members[0].Index, true })
	var found []Hazard
	for j, e := range extremes {
		if ratio := math.Abs(e.large.Coef / e.small.Coef); ratio >= numeric.ExtremeRange && !named[e.large.Col] && !named[e.small.Col] {
			found = append(found, Hazard{
				Kind: ColumnRange, Members: []model.Member{model.ColumnMember(j, model.Lower)}, Large: e.large, Small: e.small, Amount: ratio,
			})
		}
	}
	return found
}

// worstOfEachFamily merges the hazards of one kind in one family, and puts the gravest kinds first.
func (d *Diagnosis) worstOfEachFamily(hazards []Hazard) []Hazard {
	gravity := []HazardKind{BigM, RowRange, ColumnRange}
	slices.SortStableFunc(hazards, func(a, b Hazard) int {
		return cmp.Or(slices.Index(gravity, a.Kind)-slices.Index(gravity, b.Kind), cmp.Compare(b.Amount, a.Amount))
	})
	type group struct {
		kind   HazardKind
		family string
	}
	groups := lists.Group(hazards, func(h Hazard) group { return group{h.Kind, d.Labels().Family(h.Members[0]).Name} })
	return lists.Map(groups, func(alike []Hazard) Hazard {
		worst := alike[0]
		worst.Members = lists.Flat(alike, func(h Hazard) []model.Member { return h.Members })
		return worst
	})
}

// tighterM returns the least coefficient at which a row of the form  terms − M·z ≤ b,
// with z binary, still never binds at z = 1: the most that the relaxation allows terms − b.
// A row that binds at z = 1, terms + M·z ≤ b, would need a new b too, and is left alone.
func tighterM(ctx context.Context, m *model.Model, h Hazard, tolerance float64) float64 {
	k := h.Members[0]
	row, towards := &m.Rows[k.Index], -numeric.Direction(k.Side)
	if !m.Columns[h.Large.Col].Binary() || !row.Linear() || row.Lower > -model.Inf && row.Upper < model.Inf || towards*h.Large.Coef > 0 {
		return 0
	}
	reach := phase1.Relaxation(m).WithoutObjective()
	reach.Maximize, reach.Offset = true, -towards*m.Bound(k)
	for _, t := range row.Terms {
		if t.Col != h.Large.Col {
			reach.Columns[t.Col].Cost = towards * t.Coef
		}
	}
	most := solve.Solve(ctx, reach, solve.Options{Tolerance: tolerance, MaxWork: numeric.HazardWork.For(m)})
	if most.Status != model.Optimal || most.Objective <= 0 || 2*most.Objective > math.Abs(h.Large.Coef) {
		return 0
	}
	return math.Copysign(most.Objective, h.Large.Coef)
}
