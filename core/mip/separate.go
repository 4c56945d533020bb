package mip

import (
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/lp"
	"infeas/core/mip/internal/cuts"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
	"infeas/internal/lists"
)

const (
	// mostTableauRows limits the Gomory cuts tried in a round.
	mostTableauRows = 100
	// largestSwitchedRange is the greatest ratio of a row's excess to its
	// coefficients at which a cut for its indicator is of any use.
	largestSwitchedRange = 1e5
)

// separator finds the cuts of one round, and chooses those that enter the relaxation.
type separator struct {
	*shared
	relaxation *relaxation
	refine     refiner
	splitter   *splitter
	pool       *pool
	// found holds the candidates of this round. A new one rests on its support and its premises in the system.
	found  []*pooledCut
	system *cuts.System
	// nextAggregated is the row from which the last sum of rows began.
	nextAggregated int
	// cliquesAdded says that the last round added a clique.
	cliquesAdded bool
}

// offer adds a cut that has yet to be checked for safety and depth.
func (s *separator) offer(cut cuts.Cut, support domain.Support) {
	if s.system.Finish(&cut) {
		s.found = append(s.found, &pooledCut{Cut: cut, support: support})
	}
}

// round adds one round of cuts, and reports whether it found any. Those
// of the pool compete with new ones, or with poolFirst set, go before them.
func (s *separator) round(poolFirst bool) bool {
	if len(s.splitter.candidates) == 0 {
		return s.refine()
	}
	s.found = s.pool.violated()
	pooled := len(s.found)
	if !poolFirst || pooled == 0 {
		s.findCuts()
	}
	candidates := lists.Map(s.found, func(cut *pooledCut) cuts.Cut { return cut.Cut })
	chosen := cuts.Select(candidates, len(s.relaxation.x), 50+min(len(s.linear.Rows)/5, 450), 500+int(s.size)/10)
	entering := lists.Map(chosen, func(k int) *pooledCut {
		if k < pooled {
			return s.found[k]
		}
		return s.pool.add(candidates[k], s.supportOfCut(candidates[k].Premises, s.found[k].support))
	})
	s.relaxation.purgeCuts(1)
	s.cliquesAdded = slices.ContainsFunc(entering, func(cut *pooledCut) bool { return cut.Clique })
	for _, cut := range entering {
		s.pool.activate(cut)
	}
	return s.refine() || len(chosen) > 0
}

// findCuts runs each separator, within its share of the work.
func (s *separator) findCuts() {
	s.system = s.rootSystem()
	finder := cuts.NewSeparator(s.system)
	if s.without&gomoryCuts == 0 {
		s.findGomoryCuts(finder)
	}
	if s.without&roundingCuts == 0 {
		// A round that runs out of work leaves the other rows to the next.
		budget := finder.Work + s.allowance()
		for k := 0; k < len(s.linear.Rows) && finder.Work < budget && s.ctx.Err() == nil; k++ {
			s.nextAggregated = (s.nextAggregated + 1) % len(s.linear.Rows)
			finder.Aggregate(s.nextAggregated)
		}
		finder.ZeroHalf(finder.Work + s.allowance()/4)
	}
	if s.without&implicationCuts == 0 {
		finder.Cliques(finder.Work + s.allowance()/2)
		finder.Tighten(s.domain.Bounds)
		s.findIndicatorCuts()
		s.findNogoodCuts()
		s.findImpliedBounds()
	}
	for _, cut := range finder.Found {
		s.found = append(s.found, &pooledCut{Cut: cut})
	}
	s.outsideWork += finder.Work
}

// rootSystem returns what holds everywhere. No decision may be in force.
func (s *separator) rootSystem() *cuts.System {
	system := &cuts.System{
		Rows: slices.Clone(s.relaxation.rows), ModelRows: len(s.linear.Rows), Integer: s.integral, X: s.relaxation.x,
		Lower: make([]float64, len(s.relaxation.x)), Upper: make([]float64, len(s.relaxation.x)),
	}
	for j := range s.relaxation.x {
		system.Lower[j], system.Upper[j] = s.relaxation.lp.ColumnBounds(j)
	}
	for _, i := range s.indicatorRows {
		system.Rows[i].Lower, system.Rows[i].Upper = s.relaxation.lp.RowBounds(i)
	}
	return system
}

// supportOfCut traces a cut's premises back to members of the model.
func (s *separator) supportOfCut(premises []model.Member, more domain.Support) domain.Support {
	if !s.explain {
		return nil
	}
	var vars []domain.Var
	support := slices.Clone(more)
	for _, k := range premises {
		switch {
		case k.Kind == model.KindRow:
			support = s.relaxation.withSide(support, k.Index, k.Side)
			for _, l := range domain.Condition(s.relaxation.rows[k.Index].When) {
				vars = append(vars, l.Var)
			}
		case k.Side.IsBound():
			vars = append(vars, domain.VarOf(k.Index, k.Side))
		default:
			support = support.With(k)
		}
	}
	return s.domain.Justify(vars, support)
}

func (s *separator) findGomoryCuts(finder *cuts.Separator) {
	longest, places := 100+len(s.relaxation.x)/10, s.relaxation.lp.Basis().Columns
	for k, at := range s.splitter.mostFractional() {
		if k == mostTableauRows || s.ctx.Err() != nil {
			return
		}
		if places[at.col] != lp.Basic {
			continue
		}
		_, levels := s.relaxation.lp.TableauRow(at.col)
		finder.Gomory(levels, longest)
	}
}

// switchedCut returns "terms ≤ limit once the binary variable v is raised, and
// at most excess more before", as one inequality.
func (s *separator) switchedCut(terms []domain.Term, limit, excess float64, v domain.Var) cuts.Cut {
	s.relaxation.sum.Clear()
	for _, t := range terms {
		s.relaxation.sum.Add(t.Var.Col(), t.Var.Sign()*t.Weight)
	}
	s.relaxation.sum.Add(v.Col(), v.Sign()*excess)
	return cuts.Cut{Terms: s.relaxation.sum.Terms(), Limit: limit + excess*(s.domain.Low(v)+1), Premises: []model.Member{
		model.ColumnMember(v.Col(), model.Lower), model.ColumnMember(v.Col(), model.Upper), model.ColumnMember(v.Col(), model.Integer),
	}}
}

// findIndicatorCuts ties indicator rows to their switches where the bounds
// limit a row's excess. The tree enforces the rows with or without these.
func (s *separator) findIndicatorCuts() {
	for _, i := range s.indicatorRows {
		row := &s.relaxation.rows[i]
		on := domain.VarOf(row.When.Col, model.Lower)
		if row.When.Value == s.domain.Lower(row.When.Col) {
			on = on.Opposite()
		}
		if !s.integral[on.Col()] || !s.isBinary(on.Col()) || on.Sign()*row.When.Value != s.domain.Low(on)+1 {
			continue
		}
		for side, limit := range [...]float64{-row.Lower, row.Upper} {
			terms, excess, largest := domain.TermsOf(row.Terms, float64(2*side-1)), -limit, 0.0
			var vars []domain.Var
			for _, t := range terms {
				excess, largest = excess-t.Weight*s.domain.Low(t.Var.Opposite()), max(largest, t.Weight)
				vars = append(vars, t.Var.Opposite())
			}
			if excess > 0 && excess < largestSwitchedRange*largest {
				s.offer(s.switchedCut(terms, limit, excess, on), s.domain.Justify(vars, s.relaxation.withSide(nil, i, model.Side(side))))
			}
		}
	}
}

// findNogoodCuts states learnt clauses over binaries as "at least one".
func (s *separator) findNogoodCuts() {
	s.domain.Nogoods(func(literals []domain.Literal, support domain.Support, _ bool) {
		cut, met := cuts.Cut{Limit: -1}, 0.0
		for _, l := range literals {
			if s.domain.Excludes(l) {
				cut.Premises = append(cut.Premises, model.ColumnMember(l.Var.Col(), l.Var.Opposite().Side()))
				continue
			}
			low := s.domain.Low(l.Var)
			if met += l.Var.Sign()*s.relaxation.x[l.Var.Col()] - low; l.Value != low+1 || met > 0.99 {
				return
			}
			cut.Terms, cut.Limit = append(cut.Terms, model.Term{Col: l.Var.Col(), Coef: -l.Var.Sign()}), cut.Limit-low
			cut.Premises = append(cut.Premises, model.ColumnMember(l.Var.Col(), l.Var.Side()))
		}
		s.offer(cut, support)
	})
}

// findImpliedBounds probes the fractional binaries. Each bound that one of them
// implies gives a cut in two columns.
func (s *separator) findImpliedBounds() {
	budget := s.work() + s.allowance()/4
	for _, at := range s.splitter.mostFractional() {
		for side := 0; side < 2 && s.isBinary(at.col) && s.work() < budget; side++ {
			v := domain.VarOf(at.col, model.Side(1-side))
			for _, implied := range s.implications(at, side) {
				excess := implied.Value - s.domain.Low(implied.Var)
				cut := s.switchedCut([]domain.Term{{Var: implied.Var.Opposite(), Weight: 1}}, -implied.Value, excess, v)
				cut.Premises = append(cut.Premises, model.ColumnMember(implied.Var.Col(), implied.Var.Side()))
				s.offer(cut, implied.Support)
			}
		}
	}
}

// implications returns the bounds that one side of a binary implies, where the point does not honour them in proportion.
func (s *separator) implications(at split, side int) (found []domain.Deduction) {
	defer s.domain.Backtrack(0)
	if !s.decide(at, side) {
		s.domain.Analyse()
		return nil
	}
	for _, v := range s.domain.Implied() {
		was, now := s.system.Lower[v.Col()], s.domain.Low(v)
		if v.Side() == model.Upper {
			was = -s.system.Upper[v.Col()]
		}
		if due := now - (now-was)*at.distance[side]; v.Col() != at.col && v.Sign()*s.relaxation.x[v.Col()] < due-numeric.TreeNear {
			found = append(found, domain.Deduction{Literal: domain.Literal{Var: v, Value: now}, Support: s.domain.Justify([]domain.Var{v})})
		}
	}
	return found
}
