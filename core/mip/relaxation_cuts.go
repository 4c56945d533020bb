package mip

import (
	"infeas/core/lp"
	"infeas/core/mip/internal/domain"
	"infeas/core/model"
	"infeas/internal/lists"
)

// activeCut is what the search knows of a cut in the relaxation.
type activeCut struct {
	support domain.Support
	// pooled is nil unless the pool keeps the cut too.
	pooled *pooledCut
	// idle counts the purges in a row that found it slack.
	idle int
	// permanent marks a row of the model that came back as a cut.
	permanent bool
	// A cut that has literals is local: it is in force, with this limit, only while they hold.
	when  []domain.Literal
	limit float64
}

// addCut returns the cut's record, which is valid until the cuts next change.
func (r *relaxation) addCut(cut model.Row, support domain.Support) *activeCut {
	r.lp.AddRow(cut.Terms, cut.Lower, cut.Upper)
	r.rows, r.cuts = append(r.rows, cut), append(r.cuts, activeCut{support: r.domain.Lemma(support), limit: cut.Upper})
	return &r.cuts[len(r.cuts)-1]
}

func (r *relaxation) addCuts(cuts []model.Row) {
	for _, cut := range cuts {
		r.addCut(cut, nil)
	}
}

// switchLocalCuts frees the local cuts whose literals do not hold, and puts the
// others in force. At the root all are free, so that no global cut derives from one.
func (r *relaxation) switchLocalCuts() {
	for k, cut := range r.cuts {
		limit, i := cut.limit, len(r.linear.Rows)+k
		if r.domain.Level() == 0 || !lists.Every(cut.when, r.domain.Holds) {
			limit = model.Inf
		}
		if cut.when != nil && r.rows[i].Upper != limit {
			r.rows[i].Upper = limit
			r.lp.SetRowBounds(i, -model.Inf, limit)
		}
	}
}

// conditionOf returns the literals under which row i holds.
func (r *relaxation) conditionOf(i int) []domain.Literal {
	if cut := i - len(r.linear.Rows); cut >= 0 && r.cuts[cut].when != nil {
		return r.cuts[cut].when
	}
	return domain.Condition(r.rows[i].When)
}

// purgeCuts removes the cuts that have been slack at more than so many purges in a row.
func (r *relaxation) purgeCuts(patience int) {
	places, first := r.lp.Basis().Rows, len(r.linear.Rows)
	for k := range r.cuts {
		if r.cuts[k].idle++; places[first+k] != lp.Basic {
			r.cuts[k].idle = 0
		}
	}
	r.removeCuts(func(cut activeCut) bool { return cut.idle > patience })
}

func (r *relaxation) removeCuts(remove func(activeCut) bool) {
	first := len(r.linear.Rows)
	removed, kept := make([]bool, len(r.rows)), 0
	for k, cut := range r.cuts {
		if removed[first+k] = remove(cut) && !cut.permanent; !removed[first+k] {
			r.rows[first+kept], r.cuts[kept] = r.rows[first+k], cut
			kept++
		} else if cut.pooled != nil {
			cut.pooled.active = false
		}
	}
	if kept < len(r.cuts) {
		r.lp.RemoveRows(func(i int) bool { return removed[i] })
		r.rows, r.cuts = r.rows[:first+kept], r.cuts[:kept]
		r.numbering++
	}
	r.purgeAt = 2*len(r.cuts) + len(r.linear.Rows)/4 + 50
}

// purgeIfMany keeps cuts made in the tree from swamping the model.
func (r *relaxation) purgeIfMany() {
	if len(r.cuts) > r.purgeAt {
		r.purgeCuts(0)
	}
}
