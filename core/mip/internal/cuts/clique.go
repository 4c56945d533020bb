package cuts

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
)

// literal is a column x (even) or its complement 1 − x (odd).
type literal int

func literalOf(t model.Term, sign float64) literal {
	if sign*t.Coef < 0 {
		return literal(2*t.Col + 1)
	}
	return literal(2 * t.Col)
}

func (l literal) col() int { return int(l / 2) }

// packing is a set of literals of which a side of a row lets no two sum to more than 1.
type packing struct {
	side     model.Member
	literals []literal
	// direct says that the side states just that, so it holds without bounds or integrality.
	direct bool
}

// conflictGraph joins the literals that share a packing.
type conflictGraph struct {
	*Separator
	packings   []packing
	packingsOf [][]int32
	// mark holds, by literal, the last pass that reached it.
	mark []int
	pass int
}

// Cliques finds sets of literals that conflict in pairs, and so sum to at most 1.
//
// That needs no bounds, and two of the literals need not be integers. If an
// integer literal is k ≥ 1, all others are at most 1 − k. If none is, the
// integers are at most 0, and the other two sum to at most 1. It stops at the given Work.
func (s *Separator) Cliques(mostWork int64) {
	g := conflictGraph{Separator: s, packingsOf: make([][]int32, 2*len(s.X)), mark: make([]int, 2*len(s.X))}
	for i := range s.Rows[:s.ModelRows] {
		g.addSide(model.RowMember(i, model.Lower), -1, -s.Rows[i].Lower)
		g.addSide(model.RowMember(i, model.Upper), 1, s.Rows[i].Upper)
	}
	var seeds []literal
	for l, packings := range g.packingsOf {
		if value := g.value(literal(l)); len(packings) > 1 && math.Abs(value-math.Round(value)) > numeric.CutAtBound {
			seeds = append(seeds, literal(l))
		}
	}
	g.sortByValue(seeds)
	covered := make([]bool, len(g.mark))
	for _, seed := range seeds {
		if covered[seed] || s.Work > mostWork {
			continue
		}
		if clique := g.grow(seed); len(clique) > 2 && s.keep(g.cutOf(clique)) {
			for _, l := range clique {
				covered[l] = s.Integer[l.col()]
			}
		}
	}
}

func (g *conflictGraph) value(l literal) float64 {
	if l%2 == 1 {
		return 1 - g.X[l.col()]
	}
	return g.X[l.col()]
}

func (g *conflictGraph) sortByValue(literals []literal) {
	slices.SortStableFunc(literals, func(a, b literal) int { return cmp.Compare(g.value(b), g.value(a)) })
	g.Work += int64(8 * len(literals))
}

// addSide adds the packing of sign × row ≤ limit: its heaviest binaries, as long as any two overfill it.
func (g *conflictGraph) addSide(side model.Member, sign, limit float64) {
	terms := g.Rows[side.Index].Terms
	if limit == model.Inf || len(terms) < 2 {
		return
	}
	g.Work += int64(len(terms))
	if a, b := sign*terms[0].Coef, sign*terms[1].Coef; len(terms) == 2 && math.Abs(a) == math.Abs(b) && limit-min(a, 0)-min(b, 0) <= math.Abs(a) {
		g.add(packing{side, []literal{literalOf(terms[0], sign), literalOf(terms[1], sign)}, true})
		return
	}
	var binaries []model.Term
	var least numeric.Extreme
	for _, t := range terms {
		v := &g.variables[t.Col]
		if least.Add(min(sign*t.Coef*v.lower, sign*t.Coef*v.upper)); v.binary() && v.lower == 0 {
			binaries = append(binaries, t)
		}
	}
	if least.Infinite > 0 {
		return
	}
	slack := limit - least.Sum + numeric.CutLeastEfficacy*max(math.Abs(limit), 1) + numeric.PaddingShare*least.Size
	slices.SortStableFunc(binaries, func(a, b model.Term) int { return cmp.Compare(math.Abs(b.Coef), math.Abs(a.Coef)) })
	found := packing{side: side}
	for k, t := range binaries {
		if k > 0 && math.Abs(t.Coef)+math.Abs(binaries[k-1].Coef) <= slack {
			break
		}
		found.literals = append(found.literals, literalOf(t, sign))
	}
	if len(found.literals) > 1 {
		g.add(found)
	}
}

func (g *conflictGraph) add(p packing) {
	for _, l := range p.literals {
		g.packingsOf[l] = append(g.packingsOf[l], int32(len(g.packings)))
	}
	g.packings = append(g.packings, p)
}

// markNeighbours starts a pass that marks the literals in conflict with l, and appends them to the list if there is one.
func (g *conflictGraph) markNeighbours(l literal, list *[]literal) {
	g.pass++
	for _, p := range g.packingsOf[l] {
		g.Work += int64(len(g.packings[p].literals))
		for _, other := range g.packings[p].literals {
			if other.col() != l.col() && g.mark[other] != g.pass {
				if g.mark[other] = g.pass; list != nil {
					*list = append(*list, other)
				}
			}
		}
	}
}

// grow greedily extends the seed to a maximal clique. It returns nil if the point meets that.
// A literal below 0 is taken too: such a clique cuts less deep, but needs no bound to be of use.
func (g *conflictGraph) grow(seed literal) (clique []literal) {
	candidates := []literal{seed}
	g.markNeighbours(seed, &candidates)
	g.sortByValue(candidates[1:])
	total, continuous := 0.0, 0
	for len(candidates) > 0 {
		l := candidates[0]
		if g.value(l) <= numeric.CutAtBound && total <= 1+numeric.CutLeastEfficacy {
			break
		}
		if clique, total = append(clique, l), total+g.value(l); !g.Integer[l.col()] {
			continuous++
		}
		g.markNeighbours(l, nil)
		candidates = slices.DeleteFunc(candidates, func(other literal) bool {
			return g.mark[other] != g.pass || (continuous == 2 && !g.Integer[other.col()])
		})
	}
	if total <= 1+numeric.CutLeastEfficacy {
		return nil
	}
	return clique
}

func (g *conflictGraph) cutOf(clique []literal) Cut {
	cut := Cut{Limit: 1, Clique: true}
	// The continuous literals come first, and so are among the two that need not be integers.
	rank := func(l literal) int {
		if g.Integer[l.col()] {
			return int(l)
		}
		return -1
	}
	slices.SortFunc(clique, func(a, b literal) int { return cmp.Compare(rank(a), rank(b)) })
	used := map[int32]bool{}
	for k, l := range clique {
		cut.Terms, cut.Limit = append(cut.Terms, model.Term{Col: l.col(), Coef: float64(1 - 2*(l%2))}), cut.Limit-float64(l%2)
		if k >= 2 {
			cut.Premises = append(cut.Premises, model.ColumnMember(l.col(), model.Integer))
		}
		for _, p := range g.packingsJoining(l, clique[:k]) {
			if !used[p] {
				cut.Premises, used[p] = g.appendPacking(cut.Premises, &g.packings[p], clique), true
			}
		}
	}
	return cut
}

// packingsJoining returns packings that between them put l in conflict with each of the others.
func (g *conflictGraph) packingsJoining(l literal, others []literal) (joining []int32) {
	g.pass++
	for _, other := range others {
		g.mark[other] = g.pass
	}
	for _, p := range g.packingsOf[l] {
		g.Work += int64(len(g.packings[p].literals))
		joins := false
		for _, other := range g.packings[p].literals {
			if g.mark[other] == g.pass {
				g.mark[other], joins = 0, true
			}
		}
		if joins {
			joining = append(joining, p)
		}
	}
	return joining
}

// appendPacking adds the premises of the conflicts that the packing gives the clique.
func (g *conflictGraph) appendPacking(premises []model.Member, p *packing, clique []literal) []model.Member {
	if premises = append(premises, p.side); p.direct {
		return premises
	}
	for _, t := range g.Rows[p.side.Index].Terms {
		l := literalOf(t, -numeric.Direction(p.side.Side))
		premises = append(premises, model.ColumnMember(t.Col, model.Side(l%2)))
		if slices.Contains(clique, l) {
			premises = append(premises, model.ColumnMember(t.Col, model.Side(1-l%2)), model.ColumnMember(t.Col, model.Integer))
		}
	}
	return premises
}
