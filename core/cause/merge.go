package cause

import (
	"math"

	"infeas/core/model"
)

// This file tells which hypotheses say the same.

// resizes reports whether a hypothesis changes only the size of some numbers.
func (h *hypothesis) resizes() bool {
	return h.Kind == Unit || h.Kind == Value || h.Kind == Inverse || h.Kind == Doubled
}

// agrees reports whether another hypothesis makes the same kind of change to much the same rows or columns.
func (h *hypothesis) agrees(other *hypothesis) bool {
	if other.ordinary != h.ordinary || other.Evidence.Family != h.Evidence.Family || other.Kind != h.Kind && (!h.resizes() || !other.resizes()) {
		return false
	}
	// A bound that is too small is the same slip as coefficients that are too large.
	a, b := editedMembers(other.Edits), editedMembers(h.Edits)
	return (covers(a, b) || covers(b, a)) && (other.Evidence.Columns == h.Evidence.Columns || other.amount*h.amount == 1)
}

// fingerprint hashes what some edits make of the model. Each edited row is scaled by its
// first coefficient, so that every route to one constraint gives the same hash.
func (s *survey) fingerprint(edits []Edit) (sum key) {
	mix := func(k key, values ...float64) key {
		for _, v := range values {
			k = scramble(k + key(math.Float64bits(tidy(v))))
		}
		return k
	}
	byRow := map[int][]Edit{}
	for _, e := range edits {
		if e.Member.Kind == model.KindRow && (e.Op == SetBounds || e.Op == SetCoefficient) {
			byRow[e.Member.Index] = append(byRow[e.Member.Index], e)
		} else {
			sum += mix(keyPart(int(e.Op), int32(e.Member.Index)), e.Lower, e.Upper, e.Term.Coef)
		}
	}
	for i, own := range byRow {
		row, changes := s.m.Rows[i], []model.Term(nil)
		for _, e := range own {
			if e.Op == SetBounds {
				row.Lower, row.Upper = e.Lower, e.Upper
			} else {
				changes = append(changes, e.Term)
			}
		}
		terms, scale := mergeTerms(row.Terms, changes), 1.0
		if len(terms) > 0 && row.Linear() {
			scale = 1 / terms[0].Coef
		}
		k := mix(key(i), min(row.Lower*scale, row.Upper*scale), max(row.Lower*scale, row.Upper*scale))
		for _, t := range terms {
			k += mix(key(t.Col), t.Coef*scale)
		}
		sum += scramble(k)
	}
	return sum
}
