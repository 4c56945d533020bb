package mip

import (
	"cmp"
	"slices"

	"infeas/core/lp"
	"infeas/core/mip/internal/cuts"
	"infeas/core/mip/internal/domain"
)

// remembers reports whether the search works in the columns of a memory's subset.
func (s *shared) remembers() bool { return s.recalled != nil && s.isLinear() && s.bounded == nil }

// memoryLink carries what earlier searches learnt into this one, and collects what this one leaves for later ones.
type memoryLink struct {
	*shared
	relaxation *relaxation
	tree       *tree
	pool       *pool
	// root is the basis of the root, and rootCuts are the cuts that it rests on.
	root     lp.Basis
	rootCuts []*pooledCut
}

// recall takes over the lemmas and the basis of earlier searches.
func (m *memoryLink) recall() {
	if !m.remembers() {
		return
	}
	basis := m.recalled.basis
	for _, l := range m.recalled.lemmas {
		m.outsideWork += int64(len(l.terms) + len(l.literals))
		support := m.domain.Given(l.number)
		if l.literals != nil {
			m.domain.AddNogood(l.literals, support)
			continue
		}
		cut := m.pool.add(cuts.Cut{Terms: l.terms, Limit: l.limit, Clique: l.clique}, support)
		if cut.given = l.number; l.binding {
			m.pool.activate(cut)
			basis.Rows = append(basis.Rows, lp.AtUpper)
		}
	}
	if basis.Columns != nil {
		m.relaxation.lp.SetBasis(basis)
	}
}

// rememberRoot notes the present basis, which must be the root's, and its cuts.
func (m *memoryLink) rememberRoot() {
	if !m.remembers() {
		return
	}
	m.root, m.rootCuts = m.relaxation.lp.Basis(), nil
	for k, cut := range m.relaxation.cuts {
		if cut.pooled != nil && m.root.Rows[len(m.linear.Rows)+k] != lp.Basic {
			m.rootCuts = append(m.rootCuts, cut.pooled)
		}
	}
}

// lasting returns the members of the tester's model behind a support, or nil if what rests on it may not outlast the search.
func (m *memoryLink) lasting(support domain.Support) domain.PackedSet {
	used, given := m.domain.Members(support)
	if len(m.roundable) > 0 && slices.ContainsFunc(used, m.isAssumed) {
		return nil
	}
	return m.recalled.membersOf(used, given).Pack()
}

// learnt returns the cuts that bind at the root, and the shortest new nogoods.
func (m *memoryLink) learnt() (found learnt) {
	if !m.remembers() {
		return found
	}
	add := func(l lemma, support domain.Support) {
		whole := l.renumbered(m.recalled.sub.Columns)
		if whole.members = m.lasting(support); whole.members != nil {
			found.lemmas = append(found.lemmas, whole)
		}
	}
	found.basis, found.proof = m.root, m.keep(m.tree.refutation)
	for _, cut := range m.rootCuts {
		if cut.given >= 0 {
			found.binding = append(found.binding, cut.given)
		} else {
			add(lemma{terms: cut.Terms, limit: cut.Limit, clique: cut.Clique}, cut.support)
		}
	}
	type nogood struct {
		literals []domain.Literal
		support  domain.Support
	}
	var nogoods []nogood
	m.domain.Nogoods(func(literals []domain.Literal, support domain.Support, given bool) {
		if !given && len(literals) <= longestKeptNogood {
			nogoods = append(nogoods, nogood{literals, support})
		}
	})
	slices.SortStableFunc(nogoods, func(a, b nogood) int { return cmp.Compare(len(a.literals), len(b.literals)) })
	for _, n := range nogoods[:min(len(nogoods), mostNogoods)] {
		add(lemma{literals: n.literals}, n.support)
	}
	return found
}

// recalledCuts reports, before the first round of cuts, whether earlier searches left any.
func (m *memoryLink) recalledCuts() bool { return len(m.pool.cuts) > 0 }
