package mip

import (
	"cmp"
	"slices"

	"infeas/core/lp"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
	"infeas/internal/lists"
)

const (
	// lemmaLife is for how many searches a lemma is kept after the last that had a use for it.
	lemmaLife = 30
	// mostLemmas limits the lemmas kept, and mostNogoods those that one search adds as nogoods.
	mostLemmas, mostNogoods = 5000, 100
	// longestKeptNogood is the length past which a nogood seldom serves another search.
	longestKeptNogood = 8
)

// lemma is a cut or a nogood in the columns of a tester's model. It holds
// wherever its members do, and is never changed, so that forks can share it.
type lemma struct {
	terms    []model.Term
	limit    float64
	clique   bool
	literals []domain.Literal
	members  domain.PackedSet
}

// keptLemma is a lemma with its record.
type keptLemma struct {
	*lemma
	// lastUsed is the number of the last search that used it.
	lastUsed int
	// binding says that the memory's basis rests on the cut.
	binding bool
}

// memory is what a tester's searches have learnt, in the terms of its whole model.
type memory struct {
	// steering is chosen on the first question. Later ones may lack the rows through which it reaches.
	steering    *steering
	pseudocosts pseudocosts
	lemmas      []keptLemma
	// basis is that of the root in the last proof. Later questions differ little from it.
	basis lp.Basis
	// proof is the tree of the last proof.
	proof *refutation
	// searches counts the searches, and provedAt is the number of the last proof.
	searches, provedAt int
	hardestProof       int64
	// questions also counts those that an assignment answered.
	questions   int
	assignments assignments
}

func (mem *memory) clone() memory {
	clone := *mem
	clone.pseudocosts.gains, clone.lemmas = slices.Clone(mem.pseudocosts.gains), slices.Clone(mem.lemmas)
	clone.assignments = slices.Clone(mem.assignments)
	return clone
}

// join takes over the pseudocosts and lemmas of a clone, and its basis if that is the later.
func (mem *memory) join(other *memory) {
	later := other.provedAt > mem.provedAt
	placeOf := make(map[*lemma]int, len(mem.lemmas))
	for k := range mem.lemmas {
		placeOf[mem.lemmas[k].lemma], mem.lemmas[k].binding = k, mem.lemmas[k].binding && !later
	}
	for _, theirs := range other.lemmas {
		theirs.binding = theirs.binding && later
		if k, known := placeOf[theirs.lemma]; known {
			ours := &mem.lemmas[k]
			ours.lastUsed, ours.binding = max(ours.lastUsed, theirs.lastUsed), ours.binding || theirs.binding
		} else {
			mem.lemmas = append(mem.lemmas, theirs)
		}
	}
	if later {
		mem.basis, mem.proof, mem.provedAt = other.basis, other.proof, other.provedAt
	}
	mem.steering = cmp.Or(mem.steering, other.steering)
	mem.pseudocosts = pseudocosts{slices.Clone(other.pseudocosts.gains), other.pseudocosts.overall}
	mem.hardestProof = max(mem.hardestProof, other.hardestProof)
	mem.searches, mem.questions = max(mem.searches, other.searches), max(mem.questions, other.questions)
	for _, a := range other.assignments {
		mem.assignments = mem.assignments.with(a)
	}
	mem.forget()
}

func (mem *memory) forget() {
	for life := lemmaLife; life == lemmaLife || (len(mem.lemmas) > mostLemmas && life > 0); life /= 2 {
		mem.lemmas = slices.DeleteFunc(mem.lemmas, func(l keptLemma) bool { return !l.binding && l.lastUsed < mem.searches-life })
	}
}

// steeringIn returns the surrogate's side in a subset.
func (mem *memory) steeringIn(sub model.Subset) steering {
	if mem.steering == nil {
		first := farthestReaching(sub.Model)
		if first.found {
			first.side = sub.Original(first.side)
		}
		mem.steering = &first
	}
	return mem.steering.within(sub)
}

// recalled is the part of a memory that holds in a subset. Its lemmas and basis are in the subset's columns.
type recalled struct {
	sub model.Subset
	// asked has the subset's members, and place the number in it of each column, or -1.
	asked, scratch domain.MemberSet
	place          []int
	lemmas         []recalledLemma
	basis          lp.Basis
	proof          *refutation
	// given lists what each given fact rests on: first the memory's lemmas, then leaves of the proof.
	given []domain.PackedSet
}

// give returns the number of a new given fact.
func (r *recalled) give(members domain.PackedSet) int {
	r.given = append(r.given, members)
	return len(r.given) - 1
}

// membersOf returns the members of the whole model behind some of the subset's,
// and behind the numbered facts. The set is valid until the next call.
func (r *recalled) membersOf(used []model.Member, given []int) domain.MemberSet {
	clear(r.scratch)
	for _, k := range used {
		r.scratch.Add(r.sub.Original(k))
	}
	for _, number := range given {
		r.scratch.AddAll(r.given[number])
	}
	return r.scratch
}

type recalledLemma struct {
	keptLemma
	// number is the lemma's place in the memory.
	number int
}

// recall returns what holds wherever the members, which make up the subset, do.
func (mem *memory) recall(sub model.Subset, members domain.MemberSet) (*recalled, *pseudocosts) {
	place := slices.Repeat([]int{-1}, len(mem.pseudocosts.gains))
	found := &recalled{sub: sub, asked: members, scratch: slices.Clone(members), place: place, proof: mem.proof}
	costs := &pseudocosts{overall: mem.pseudocosts.overall, gains: make([]sides, len(sub.Columns))}
	for k, j := range sub.Columns {
		place[j], costs.gains[k] = k, mem.pseudocosts.gains[j].damped()
	}
	for number, kept := range mem.lemmas {
		if found.give(kept.members); !members.HasAll(kept.members) {
			continue
		}
		if kept.lemma = kept.renumbered(place); kept.lemma != nil {
			found.lemmas = append(found.lemmas, recalledLemma{kept, number})
		}
	}
	if mem.basis.Columns != nil {
		found.basis = gatherBasis(mem.basis, sub)
	}
	return found, costs
}

// renumbered returns the lemma with each column j at place[j], or nil if one has no place.
func (l *lemma) renumbered(place []int) *lemma {
	moved := &lemma{terms: slices.Clone(l.terms), limit: l.limit, clique: l.clique, literals: renumberLiterals(l.literals, place)}
	for k, t := range l.terms {
		if moved.terms[k].Col = place[t.Col]; place[t.Col] < 0 {
			return nil
		}
	}
	if len(moved.literals) < len(l.literals) {
		return nil
	}
	return moved
}

// learnt is what a search leaves for later ones. Only its basis is in the subset's terms.
type learnt struct {
	lemmas []*lemma
	proof  *refutation
	// basis is that of the root, and binding numbers the recalled cuts that it rests on.
	basis   lp.Basis
	binding []int
}

// learn takes in what a search of a subset of m found.
func (mem *memory) learn(m *model.Model, sub model.Subset, costs *pseudocosts, found outcome) {
	mem.searches++
	mem.pseudocosts.overall = costs.overall
	lists.Scatter(mem.pseudocosts.gains, costs.gains, sub.Columns)
	rebase := found.learnt.basis.Columns != nil && (found.Status == model.Infeasible || mem.basis.Columns == nil)
	if rebase {
		mem.provedAt, mem.basis = mem.searches, scatterBasis(m, found.learnt.basis, sub)
		for k := range mem.lemmas {
			mem.lemmas[k].binding = false
		}
	}
	for _, number := range found.learnt.binding {
		mem.lemmas[number].binding = mem.lemmas[number].binding || rebase
	}
	for _, number := range slices.Concat(found.learnt.binding, found.given) {
		if number < len(mem.lemmas) {
			mem.lemmas[number].lastUsed = mem.searches
		}
	}
	for _, l := range found.learnt.lemmas {
		mem.lemmas = append(mem.lemmas, keptLemma{l, mem.searches, rebase && l.literals == nil})
	}
	if rebase && found.learnt.proof != nil && (found.learnt.proof.isSplit || mem.proof == nil) {
		mem.proof = found.learnt.proof
	}
	mem.forget()
}
