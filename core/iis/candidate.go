package iis

import (
	"math"

	"infeas/core/farkas"
	"infeas/core/internal/numeric"
	"infeas/core/internal/phase1"
	"infeas/core/model"
	"infeas/internal/lists"
)

// candidate is a ray as floating point shows it. It is cheap to make and to
// compare, and becomes a conflict only through [farkas.Certify].
type candidate struct {
	ray   []float64
	terms []farkas.Term
	gap   float64
	size  size
}

// size orders conflicts: first by the members that the user could move, then by all.
type size struct{ movable, all int }

func (a size) less(b size) bool {
	return a.movable < b.movable || (a.movable == b.movable && a.all < b.all)
}

func sizeOf(terms []farkas.Term, protected func(model.Member) bool) size {
	movable := func(t farkas.Term) bool { return protected == nil || !protected(t.Member) }
	return size{movable: lists.Count(terms, movable), all: len(terms)}
}

// newCandidate scales the ray so that its largest multiplier is 1, and adds the
// bounds that it needs. Multipliers below noise are not counted.
func newCandidate(m *model.Model, ray []float64, protected func(model.Member) bool) *candidate {
	largest := numeric.Largest(ray)
	for i := range ray {
		if ray[i] /= largest; !(math.Abs(ray[i]) > numeric.NoiseShare) {
			ray[i] = 0
		}
	}
	sum := phase1.Sparse(ray).Combine(m)
	terms := lists.Of(len(sum.Members), func(at int) farkas.Term { return farkas.Term{Member: sum.Members[at], Multiplier: sum.Multipliers[at]} })
	return &candidate{ray: ray, terms: terms, gap: sum.Gap, size: sizeOf(terms, protected)}
}
